"""Circuits and the circuit imbalance κ (DVZ, §1.2 and §8).

A circuit of A is a nonzero g with Ag = 0 and minimal support, and κ is the largest |gⱼ/gᵢ| within
one. A matrix without circuits has κ = 1.
"""

import numbers
import time
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from itertools import combinations
from typing import Any

import gmpy2
from gmpy2 import mpq, mpz

from farkas.model.errors import InputError
from farkas.model.isolation import isolated
from farkas.model.numbers import ONE, ZERO, Sparse, Vector, approximately, dense, quoted
from farkas.model.outcomes import LimitReached
from farkas.model.public_types import MaybeNone, Rational, Rationals
from farkas.model.run import Run, tick
from farkas.rational.echelon import Echelon, TooMuchWork
from farkas.rational.encoding import squared_subdeterminant_bound
from farkas.rational.sparse import primitive, squared_norm
from farkas.rational.tableau import Block, blocks, columns_of, read_matrix
from farkas.rational.thresholds import CIRCUIT_WORK, RANK_SECONDS, RANK_WORK


@dataclass(frozen=True)
class Imbalance:
    """κ, and a circuit in coprime integers that attains it; None if the kernel is trivial.

    Attributes
    ----------
    value : mpq
        κ.
    circuit : Vector or None
        The circuit.
    """

    value: mpq
    circuit: Vector | None


@dataclass(frozen=True)
class KappaBounds:
    """lower ≤ κ ≤ upper. The circuit, if one was found, attains the lower bound.

    Attributes
    ----------
    lower : mpq
        The lower bound.
    upper : mpq
        The upper bound.
    circuit : Vector or None
        The circuit.
    """

    lower: Rational
    upper: Rational
    circuit: Rationals | MaybeNone


def elementary_vectors(matrix: Any) -> list[Vector]:
    """Every circuit once, in coprime integers of which the first is positive.

    Parameters
    ----------
    matrix : matrix
        The matrix A, by rows.

    Returns
    -------
    list
        The circuits, as tuples.

    Raises
    ------
    InputError
        If there are too many circuits to list.

    Examples
    --------
    >>> [[int(v) for v in g] for g in elementary_vectors([[1, 2, 0]])]
    [[2, -1, 0], [0, 0, 1]]
    """
    rows, n = read_matrix(matrix)
    found = [g for block in enumerable_blocks(rows, n) for g in circuits_of(block)]
    return [_dense_primitive(g, n) for g in sorted(found, key=sorted)]


def kappa(matrix: Any) -> mpq:
    """The circuit imbalance of a matrix, whose rows are sequences or {column: value} mappings.

    Parameters
    ----------
    matrix : matrix
        The matrix A, by rows.

    Returns
    -------
    mpq
        κ.

    Raises
    ------
    InputError
        If there are too many circuits to list.

    Examples
    --------
    >>> print(kappa([[1, 0, 2], [0, 1, 3]]))
    3
    """
    return kappa_circuit(matrix).value


def kappa_circuit(matrix: Any) -> Imbalance:
    """κ with a circuit that attains it.

    Parameters
    ----------
    matrix : matrix
        The matrix A, by rows.

    Returns
    -------
    Imbalance
        κ as `value`, and the `circuit`.

    Raises
    ------
    InputError
        If there are too many circuits to list.

    Examples
    --------
    >>> print(*kappa_circuit([[1, 2]]).circuit)
    2 -1
    """
    rows, n = read_matrix(matrix)
    found = (g for block in enumerable_blocks(rows, n) for g in circuits_of(block))
    worst = max(found, key=_imbalance, default=None)
    if worst is None:
        return Imbalance(ONE, None)
    return Imbalance(_imbalance(worst), _dense_primitive(worst, n))


@isolated
def kappa_bounds(matrix: Any, *, seconds: float = 4) -> KappaBounds:
    """A proven interval for κ: from below by a circuit, from above by subdeterminants.

    The search for the circuit stops after `seconds`, so a slower machine may find a weaker one.

    Parameters
    ----------
    matrix : matrix
        The matrix A, by rows.
    seconds : float
        The time for that search.

    Returns
    -------
    KappaBounds
        `lower` ≤ κ ≤ `upper`.

    Examples
    --------
    >>> print(kappa_bounds([{0: 1, 1: -1}, {1: 1, 2: -1}]).upper)
    1
    """
    rows, n = read_matrix(matrix)
    if not (isinstance(seconds, numbers.Real) and seconds >= 0):
        raise InputError(f"seconds must be a number of seconds, not {quoted(seconds)}")
    columns = columns_of(rows, n)
    sparsest = sorted(range(n), key=lambda j: len(columns[j]))
    topmost = sorted(range(n), key=lambda j: max(columns[j], default=0))
    lower, worst, start = ZERO, None, time.monotonic()
    for share, order in (16, topmost), (4, sparsest), (2, sparsest), (1, sparsest):
        with suppress(LimitReached), Run(max(start + float(seconds) / share - time.monotonic(), 0)):
            # A circuit of some of the columns is a circuit of them all.
            echelon = Echelon({j: columns[j] for j in order[: n // share]}, stable=False)
            if share == 1 and not echelon.dependent:
                return KappaBounds(ONE, ONE, None)
            for g in map(echelon.dependency, reversed(echelon.dependent)):
                if (ratio := _imbalance(g)) > lower:
                    lower, worst = ratio, g
        tick()
    circuit = None if worst is None else _dense_primitive(worst, n)
    return KappaBounds(max(lower, ONE), mpq(_subdeterminant_bound(rows, n)), circuit)


@isolated
def enumerable_blocks(rows: Sequence[Sparse], n: int) -> list[Block]:
    """The matrix's blocks, unless listing their circuits would take too long."""
    advice = "farkas.rational.kappa_bounds gives a proven interval"
    try:
        with Run(RANK_SECONDS):
            parts = blocks(rows, n, RANK_WORK)
    except (TooMuchWork, LimitReached):
        tick()  # if the caller's own time limit has passed, report that instead
        size = f"a {len(rows)} by {n} matrix with {sum(map(len, rows))} nonzeros"
        raise InputError(f"{size} is too large to list its circuits; {advice}") from None
    if sum(map(_work, parts)) > CIRCUIT_WORK:
        count = approximately(mpq(sum(map(_candidates, parts))), 9)
        raise InputError(f"listing the circuits means trying {count} sets of columns; {advice}")
    return parts


def circuits_of(block: Block) -> Iterator[Sparse]:
    """Each circuit once: it is the only vector on s free columns that zeroes s - 1 basic ones."""
    from flint import fmpz_mat

    integral = {
        i: list(map(int, primitive([row.get(j, ZERO) for j in block.free])))
        for i, row in block.basic.items()
    }
    seen = set()
    for s in range(1, min(len(block.free), len(integral) + 1) + 1):
        for chosen in combinations(range(len(block.free)), s):
            free = [block.free[k] for k in chosen]
            touched = [part for row in integral.values() if any(part := [row[k] for k in chosen])]
            for zeroed in combinations(touched, s - 1):
                tick()
                kernel, nullity = fmpz_mat(s - 1, s, [v for r in zeroed for v in r]).nullspace()
                weights = [int(kernel[k, 0]) for k in range(s)]
                if nullity == 1 and all(weights):
                    g = block.completed(dict(zip(free, map(mpq, weights), strict=True)))
                    if (support := tuple(g)) not in seen:
                        seen.add(support)
                        yield g
            seen.clear()  # other free columns give other supports


def _candidates(block: Block) -> mpz:
    return gmpy2.comb(len(block.free) + len(block.basic), len(block.basic) + 1)


def _work(block: Block) -> mpz:
    """Candidates times the cost of one: a fixed part, and a product with the tableau."""
    rank, entries = len(block.basic), [v for row in block.basic.values() for v in row.values()]
    bits = max([v.numerator.bit_length() + v.denominator.bit_length() for v in entries], default=0)
    return _candidates(block) * (30 + rank * min(rank + 1, len(block.free))) * (1 + bits // 128)


def _imbalance(g: Sparse) -> mpq:
    sizes = list(map(abs, g.values()))
    return max(sizes) / min(sizes)


def _dense_primitive(g: Sparse, n: int) -> Vector:
    first = g[min(g)]
    return primitive(dense({j: value / first for j, value in g.items()}, n))


def _subdeterminant_bound(rows: Sequence[Sparse], n: int) -> mpz:
    """By Cramer's rule the circuits of an integer matrix are made of its subdeterminants."""
    integral = [dict(zip(row, primitive(list(row.values())), strict=True)) for row in rows if row]
    # Expanding along a unit column leaves a smaller subdeterminant, so slacks do not count.
    columns = [c for c in columns_of(integral, n) if squared_norm(c) > 1]
    integral = [row for row in columns_of(columns, len(integral)) if row]
    order = min(len(integral), len(columns))
    return gmpy2.isqrt(min(squared_subdeterminant_bound(m, order) for m in (integral, columns)))
