"""Random conic systems of a known width (BFV, Definition 2.1).

With x = (x₀, y), every block reads τ·x₀·e + s·G·y, where e is the cone's identity, s² ≈ 1 − τ²
and no eigenvalue of Gy exceeds ‖y‖ in size. So F holds the circular cone s‖y‖ ≤ τx₀, of width τ.
The bound is attained in directions with 0 in their convex hull, so F holds no wider one.
Exact automorphisms then hide e, and exact reflections hide the axis.
"""

from typing import Any

import numpy as np
from gmpy2 import mpq

from farkas import cones
from farkas.certificates.interior import ORTHANT, SECOND_ORDER, failing_pivot, spans
from farkas.cones.arguments import generator
from farkas.model.arguments import positive_integer
from farkas.model.errors import InputError
from farkas.model.numbers import ONE, ZERO, Vector, brief, exact, quoted, sparse
from farkas.perceptron.roots import root_bounds
from farkas.rational.sparse import norm_above

_BITS = 34
"""Norms are rounded to this many bits, which keeps the width within a factor 1 + 10⁻⁹ of τ."""


def planted(cone: Any, n: int, tau: Any, seed: int = 0) -> tuple[Vector, ...]:
    """Exact rows of an A in n columns: {x : Ax ∈ cone} has a width in [τ, (1 + 10⁻⁹)·τ].

    Parameters
    ----------
    cone : Cone
        A built-in cone.
    n : int
        The number of variables.
    tau : number
        The width τ, strictly between 0 and 1.
    seed : int
        The seed of the random choices.

    Returns
    -------
    tuple
        The rows of A.

    Raises
    ------
    InputError
        If the cone is not built in, τ is out of range, or A would have one row or one column.

    Examples
    --------
    >>> A = planted(cones.Semidefinite(3), 4, "1e-30")
    >>> len(A), len(A[0])
    (9, 4)
    """
    blocks, n, tau = cones.blocks(cone), positive_integer(n, "n"), exact(tau)
    if blocks is None:
        raise InputError(f"a width can be planted only in a built-in cone, not {quoted(cone)}")
    if not 0 < tau < 1:
        raise InputError(f"tau must lie strictly between 0 and 1, not {brief(tau)}")
    if n == 1 or cone.dimension == 1:
        raise InputError("with one row or one column a system has width 0 or 1, and no other")
    rng = generator(seed)
    matrix = _axis_aligned(blocks, cone.dimension, n, rng)
    matrix[:, 0] *= tau
    matrix[:, 1:] *= root_bounds(1 - tau * tau, _BITS)[0]
    for axis in (1, 0):
        matrix = _reflected(matrix, axis, rng)
    return tuple(map(tuple, matrix))


def _axis_aligned(blocks: list[tuple[str, int]], m: int, n: int, rng: Any) -> Any:
    """The matrix (e, G). All half-spaces are drawn together, whichever block they are in."""
    matrix = np.full((m, n), ZERO)
    scalar: list[int] = []
    for kind, size, span in spans(blocks):
        if kind == ORTHANT or size == 1:
            scalar += range(m)[span]
        else:
            draw = _second_order if kind == SECOND_ORDER else _semidefinite
            matrix[span] = draw(size, n, rng)
    if scalar:
        matrix[scalar] = _half_spaces(len(scalar), n, rng)
    return matrix


def _half_spaces(m: int, n: int, rng: Any) -> Any:
    """Rows (1, g) for unit vectors g, of which the last cancels a positive sum of the others."""
    normals = _integers(rng, m, n - 1)
    if m > 1:
        normals[-1] = -abs(_integers(rng, m - 1)) @ normals[:-1]
    return np.array([[ONE, *g / (norm_above(sparse(g), _BITS + 2) or ONE)] for g in normals])


def _second_order(k: int, n: int, rng: Any) -> Any:
    """(x₀, Hy) with ‖H‖ = 1, after a Lorentz boost of velocity 3/5."""
    block = np.full((k, n), ZERO)
    block[0, 0], block[1:, 1:] = ONE, _contraction(_integers(rng, k - 1, n - 1))
    block[:2] = np.array([[5, 3], [3, 5]]) @ block[:2] / 4
    return block


def _semidefinite(k: int, n: int, rng: Any) -> Any:
    """x₀I + y₁·diag(1, −1, 0, …) + R(y₂, …), after a congruence.

    R is zero where the second term is not, and has Frobenius norm at most ‖(y₂, …)‖. For a unit v,
    the gradient of vᵀ(Gy)v in y has a squared norm of at most (v₀² − v₁²)² + 1 − v₀⁴ − v₁⁴ ≤ 1.
    """
    block = np.full((k, k, n), ZERO)
    if n > 2:
        rest = _integers(rng, k, k, n - 2)
        rest = rest + rest.transpose(1, 0, 2)
        rest[0, 0] = rest[1, 1] = ZERO
        block[:, :, 2:] = _contraction(rest.reshape(k * k, -1)).reshape(rest.shape)
    block[range(k), range(k), 0] = ONE
    block[0, 0, 1], block[1, 1, 1] = ONE, -ONE
    mixing = _integers(rng, k, k)
    mixing += np.diag(abs(mixing).sum(axis=1) + 1)  # diagonally dominant, so nonsingular
    mixing /= 2 ** int(mixing.max()).bit_length()
    return np.array([(mixing @ block[:, :, j] @ mixing.T).ravel() for j in range(n)]).T


def _contraction(matrix: Any) -> Any:
    """The matrix over its spectral norm, which is rounded up until LDLᵀ confirms it."""
    gram = matrix.T @ matrix
    norm = norm_above({0: mpq(np.linalg.norm(matrix.astype(float), 2))}, _BITS + 2) or ONE
    size = len(gram)
    while failing_pivot((np.diag([norm * norm] * size) - gram).ravel(), size) is not None:
        norm *= 1 + mpq(1, 2**_BITS)
    return matrix / norm


def _reflected(matrix: Any, axis: int, rng: Any) -> Any:
    """The rows after a Householder reflection that sends an axis to a random direction."""
    normal = _integers(rng, matrix.shape[1])
    normal[axis] += int(norm_above(sparse(normal))) + 1
    return matrix - np.outer(matrix @ normal, 2 * normal / (normal @ normal))


def _integers(rng: Any, *shape: int) -> Any:
    """Nonzero integers, roughly Gaussian, as `mpq`."""
    return (2 * np.floor(500 * rng.standard_normal(shape)).astype(int) + 1).astype(object) * ONE
