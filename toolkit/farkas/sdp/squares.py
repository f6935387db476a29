"""Proofs that a rational matrix is semidefinite, in the form that the checker takes."""

import math

import gmpy2
import numpy as np
from gmpy2 import mpq, mpz

from farkas.certificates.semidefinite import Squares
from farkas.model.numbers import ZERO, over_common_denominator
from farkas.model.run import tick
from farkas.model.semidefinite import Symmetric
from farkas.rational.sparse import magnitude
from farkas.sdp import thresholds
from farkas.sdp.floats import float_matrix


def squares_of(matrix: Symmetric, order: int) -> Squares | None:
    """Squares that leave a diagonally dominant rest.

    None if the matrix is not semidefinite, or is nearly singular and too large to factor exactly.
    """
    used = sorted({i for place, a in matrix.items() if a for i in place})
    if any(matrix.get((i, i), ZERO) <= 0 for i in used):
        return None
    if len(used) <= thresholds.SMALL_ORDER:
        return exact_squares(matrix, order)
    unit = mpq(2) ** (2 * (max(map(magnitude, matrix.values())) // 2))
    floats = float_matrix(matrix, used, unit)
    if floats.diagonal().min() > thresholds.LEAST_DIAGONAL:
        if (rounded := _rounded_factor(floats)) is not None:
            step, rows = rounded
            placed = dict(zip(used, rows, strict=True))
            weights = (unit * step * step,) * len(used)
            return Squares(weights, tuple([placed.get(i, ()) for i in range(order)]))
        roots = np.sqrt(floats.diagonal())
        if np.linalg.eigvalsh(floats / np.outer(roots, roots))[0] < thresholds.CLEARLY_NEGATIVE:
            return None
    return exact_squares(matrix, order)


def shift_of(diagonal: np.ndarray) -> np.ndarray:
    """What each diagonal entry must spare, to dominate the errors of a rounded factor in its row.

    The error at (i, j) is at most about (n + 1)·2⁻⁵³·√(aᵢᵢaⱼⱼ), and this allows for twice that.
    """
    roots = np.sqrt(diagonal)
    return (len(roots) + 4) * 2.0**-52 * roots * roots.sum()


def _rounded_factor(matrix: np.ndarray) -> tuple[mpq, list[tuple[int, ...]]] | None:
    """The Cholesky factor of the shifted matrix, as a step and whole multiples of it."""
    try:
        factor = np.linalg.cholesky(matrix - np.diag(shift_of(matrix.diagonal())))
    except np.linalg.LinAlgError:
        return None
    bits = 54 - math.frexp(math.sqrt(matrix.diagonal().min()))[1]
    whole = np.rint(np.ldexp(factor, bits))
    return mpq(2) ** -bits, [tuple(map(int, np.trim_zeros(row, "b").tolist())) for row in whole]


def exact_squares(matrix: Symmetric, order: int) -> Squares | None:
    """An LDLᵀ that leaves no rest, by Bareiss's elimination."""
    numerators, denominator = over_common_denominator(list(matrix.values()))
    upper = [[mpz(0)] * (order - i) for i in range(order)]
    for (i, j), a in zip(matrix, numerators, strict=True):
        upper[i][j - i] = a
    weights: list[mpq] = []
    rows: list[list[int]] = [[] for _ in range(order)]
    previous, bits = mpz(1), 0
    for k, row in enumerate(upper):
        if (pivot := row[0]) <= 0:
            if any(row):
                return None
            continue
        common = gmpy2.gcd(*row)
        weights.append(mpq(common * common, pivot * previous * denominator))
        if (
            bits := bits + weights[-1].denominator.bit_length()
        ) * order**2 > thresholds.CHECKING_WORK:
            return None
        for i, a in enumerate(row):
            tick()
            rows[k + i].append(int(a // common))
            if i:
                pairs = zip(upper[k + i], row[i:], strict=True)
                upper[k + i] = [(pivot * b - a * c) // previous for b, c in pairs]
        previous = pivot
    for entries in rows:
        while entries and not entries[-1]:
            entries.pop()
    return Squares(tuple(weights), tuple(map(tuple, rows)))
