"""Proven radii of balls around x within F = {x : Ax ∈ K}. Arrays hold `mpq`, and Ax is interior."""

from typing import Any

import numpy as np
from gmpy2 import mpq

from farkas.certificates.interior import ORTHANT, SECOND_ORDER, failing_pivot, spans
from farkas.cones import Cone, blocks
from farkas.model.numbers import ONE, ZERO
from farkas.model.run import tick
from farkas.perceptron.hull import solved
from farkas.perceptron.roots import root_bounds
from farkas.perceptron.thresholds import RADIUS_BITS
from farkas.rational.sparse import magnitude


def radius_squared(A: Any, cone: Cone, x: Any) -> mpq:
    """An r² > 0 with B(x, r) ⊂ F: the largest, or nearly, unless a block is semidefinite."""
    if (parts := blocks(cone)) is None:
        return _by_cross_polytope(A, cone, x)
    radii = []
    for kind, size, span in spans(parts):
        if kind == ORTHANT or size == 1:
            radii += [(a @ x) ** 2 / (a @ a) for a in A[span]]
        elif kind == SECOND_ORDER:
            radii.append(_second_order(A[span], x))
        else:
            radii.append(_semidefinite(A[span].reshape(size, size, -1), x))
    return min(radii)


def _second_order(A: Any, x: Any) -> mpq:
    """The S-lemma, for Q = a₀a₀ᵀ − Σ aᵢaᵢᵀ.

    If μ > 0, Q + μI ≻ 0 and y = (Q + μI)⁻¹x, then zᵀQz ≥ 0 for ‖z − x‖² ≤ xᵀQy. That bound
    rises with μ while yᵀQy < 0, and falls afterwards.
    """
    form, n = np.outer(A[0], A[0]) - A[1:].T @ A[1:], len(x)
    scale = (A * A).sum()
    reach = 2 * (RADIUS_BITS + abs(magnitude(x @ form @ x / (scale * (x @ x)))))
    low, high, best = scale / 2**reach, scale * 2**reach, ZERO
    while (high - low) * 2**RADIUS_BITS > low:
        tick()
        mu = root_bounds(low * high, 2 * RADIUS_BITS)[0]
        shifted, rising = form + np.diag([mu] * n), True
        if failing_pivot(shifted.ravel(), n, definite=True) is None:
            y = solved(shifted, x)
            best, rising = max(best, x @ form @ y), y @ form @ y < 0
        low, high = (mu, high) if rising else (low, mu)
    return min(best, (A[0] @ x) ** 2 / (A[0] @ A[0]))  # the ball must stay in the upper nappe


def _semidefinite(A: Any, x: Any) -> mpq:
    """The better of two bounds on ‖Σ uⱼBⱼ‖² for unit u, where Bⱼ = Z^−½·Aⱼ·Z^−½ and Z = Ax.

    They are the greatest eigenvalues of Σ Bⱼ² and of the Gram matrix of the Bⱼ.
    """
    Z, k, n = A @ x, len(A), len(x)
    similar = solved(Z, A.reshape(k, -1)).reshape(A.shape).transpose(2, 0, 1)
    squares = sum(A[:, :, j] @ similar[j] for j in range(n))
    gram = similar.reshape(n, -1) @ similar.transpose(0, 2, 1).reshape(n, -1).T
    return max(
        _largest_multiple(squares, Z, 1 / gram.trace()),
        _largest_multiple(gram, np.diag([ONE] * n), 1 / gram.trace()),
    )


def _largest_multiple(matrix: Any, upper: Any, start: mpq) -> mpq:
    """Nearly the largest t with t·matrix ≼ upper, for `start` = 1/trace(upper⁻¹·matrix)."""
    low, high = start, start * len(upper)
    while (high - low) * 2**RADIUS_BITS > low:
        tick()
        t = root_bounds(low * high, 2 * RADIUS_BITS)[0]
        fits = failing_pivot((upper - t * matrix).ravel(), len(upper)) is None
        low, high = (t, high) if fits else (low, t)
    return low


def _by_cross_polytope(A: Any, cone: Cone, x: Any) -> mpq:
    """If F holds all x ± t·eⱼ, it holds a ball of radius t/√n."""
    z, t = A @ x, abs(x).sum()
    while not all(cone.contains_interior(tuple(z + s * a)) for a in A.T for s in (t, -t)):
        tick()
        t /= 2
    return t * t / len(x)
