"""The projection onto F = {y : ‖My‖ ≤ g·y}, which solves problem (10) of BFV §6.2.

Q = MᵀM - ggᵀ has at most one negative eigenvalue. If it has one, F is y₀ ≥ ‖a∘y‖ in the
eigenvectors' coordinates. If it has none, F is all or half of the null space of Q.
"""

from collections.abc import Callable
from functools import partial
from itertools import combinations
from typing import Any

import gmpy2
import numpy as np

from farkas.cones.arguments import unit
from farkas.cones.protocol import Array
from farkas.cones.thresholds import CLEAR_EIGENVALUE, EIGENVALUE_BITS, LARGEST_SLOPE
from farkas.model.isolation import isolated
from farkas.model.run import tick


@isolated
def projector(A: Array) -> Callable[[Array], Array]:
    """The projection onto F, for A = (gᵀ; M) of norm at most 1."""
    values, vectors = np.linalg.eigh(_form(A))
    if np.abs(values).min() > CLEAR_EIGENVALUE:
        return _from_spectrum(values, vectors, A[0] @ vectors)
    exponents = np.frexp(A)[1]
    bits = EIGENVALUE_BITS + 2 * int(exponents.max() - exponents.min())
    with gmpy2.context(precision=bits):
        precise = np.frompyfunc(gmpy2.mpfr, 1, 1)(A)
        noise = gmpy2.exp2(32 - bits)
        values, vectors = _jacobi(_form(precise), noise)
        g = precise[0] @ vectors
        values[np.abs(values) <= noise * len(values)] = 0
        g[(values == 0) & (g * g <= noise)] = 0
        return _from_spectrum(values, vectors.astype(float), g)


def _form(A: Array) -> Array:
    return A[1:].T @ A[1:] - np.outer(A[0], A[0])


def _jacobi(Q: Any, noise: Any) -> tuple[Any, Any]:
    """Increasing eigenvalues and their vectors, by rotations that overwrite Q."""
    vectors = np.eye(len(Q), dtype=object)
    pairs = list(combinations(range(len(Q)), 2))
    while large := [[i, j] for i, j in pairs if abs(Q[i, j]) > noise]:
        for i, j in large:
            tick()
            gap = Q[j, j] - Q[i, i]
            angle = gmpy2.atan2(2 * Q[i, j] * (-1 if gap < 0 else 1), abs(gap)) / 2
            sine, cosine = gmpy2.sin_cos(angle)
            for M in (Q, Q.T, vectors.T):
                M[i], M[j] = M[i] * cosine - M[j] * sine, M[i] * sine + M[j] * cosine
    order = np.argsort(Q.diagonal())
    return Q.diagonal()[order], vectors[:, order]


def _from_spectrum(values: Any, vectors: Array, g: Any) -> Callable[[Array], Array]:
    """The projection, given g in the coordinates of the eigenvectors."""
    if values[0] >= 0:
        null = values == 0
        return partial(_onto_flat, vectors[:, null], unit(g[null].astype(float)))
    if g[0] < 0:
        vectors = -vectors
    a = np.minimum(np.maximum(values[1:] / -values[0], 0), LARGEST_SLOPE**2).astype(float) ** 0.5
    return lambda x: vectors @ _onto_elliptic(a, x @ vectors)


def _onto_flat(basis: Array, normal: Array, x: Array) -> Array:
    y = x @ basis
    return basis @ (y - min(float(y @ normal), 0) * normal)


def _onto_elliptic(a: Array, x: Array) -> Array:
    """The projection onto y₀ ≥ ‖a∘y‖.

    It is yᵢ = xᵢy₀/Dᵢ with Dᵢ = y₀ + (y₀ - x₀)aᵢ², for the least y₀ ≥ max(x₀, 0) at which
    u = a∘x/D has length at most 1. As 1/‖u‖ is concave in y₀, Newton's method rises to it.
    """
    y = x.copy()
    moving = np.flatnonzero(a * x[1:])
    top, squares = (a * x[1:])[moving], a[moving] ** 2
    start, slope = max(x[0], 0) + max(-x[0], 0) * squares, 1 + squares
    rise = ((np.abs(top) - start) / slope).max(initial=0.0)  # below this some |uᵢ| exceeds 1
    while True:
        D = start + rise * slope
        u = top / D
        length = np.linalg.norm(u)
        step = (length - 1) * length**2 / (u * u @ (slope / D)) if length > 1 else 0.0
        if not rise + step > rise:
            break
        rise += step
    y[0] = max(x[0], 0) + rise
    y[1 + moving] *= y[0] / D
    return y
