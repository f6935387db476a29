"""The width τ of a system Ax ∈ int K (BFV, Definition 2.1).

By Lemma 2.2, τ is the distance from 0 to the convex hull of the unit vectors of F*, and the nearest
point lies on the centre's ray. A system with no solution has width 0.
"""

from contextlib import suppress
from dataclasses import dataclass, field
from itertools import combinations_with_replacement
from typing import Any

import numpy as np
from gmpy2 import mpq

from farkas.cones import Cone, system
from farkas.model.arguments import positive_integer
from farkas.model.errors import InputError
from farkas.model.isolation import isolated
from farkas.model.numbers import ONE, ZERO, Sparse, Vector, exact_vector
from farkas.model.outcomes import LimitReached
from farkas.model.public_types import MaybeNone, Rational, Rationals
from farkas.model.run import Run
from farkas.perceptron.balls import radius_squared
from farkas.perceptron.cuts import curved_normals, flat_normals
from farkas.perceptron.hull import least_norm, nearly_unit, solved
from farkas.perceptron.roots import Surds, collected, is_negative, root_bounds
from farkas.perceptron.thresholds import MIN_CUT_SHARE, NORMAL_BITS
from farkas.rational.sparse import magnitude, primitive


@dataclass(frozen=True)
class Width:
    """Proven bounds lower ≤ τ ≤ upper.

    Attributes
    ----------
    lower : mpq
        The lower bound.
    upper : mpq
        The upper bound.
    squared : Any
        τ² if it is known exactly: an `mpq` if it is rational, else a SymPy expression.
    centre : Vector or None
        If lower > 0, a solution x whose ball of radius lower·‖x‖ lies in F.
    """

    lower: Rational
    upper: Rational
    squared: Any = field(default=None, repr=False)
    centre: Rationals | MaybeNone = field(default=None, repr=False)


_EMPTY = Width(ZERO, ZERO, ZERO)


@isolated
def width(
    A: Any, cone: Cone, *, point: Any = None, rounds: int = 200, time_limit: float | None = None
) -> Width:
    """The width of {x : Ax ∈ cone}: exactly for half-spaces, and as an interval otherwise.

    Parameters
    ----------
    A : matrix
        The matrix, with a row for each coordinate of the cone.
    cone : Cone
        The cone, built in or your own.
    point : sequence
        A known solution, which makes the lower bound positive.
    rounds : int
        A limit on the search for normals of curved blocks.
    time_limit : float
        Seconds. At either limit, the bounds reached so far come back.

    Returns
    -------
    Width
        Proven bounds on the width.

    Raises
    ------
    InputError
        If A does not fit the cone, or `point` is no solution.

    Examples
    --------
    >>> from farkas.cones import Orthant
    >>> width([[1, 0], [3, 4]], Orthant(2)).squared
    mpq(4,5)
    """
    matrix, rounds = np.array(system(A, cone)), positive_integer(rounds, "rounds")
    bounds = _Bounds(matrix, cone)
    if point is not None:
        x = np.array(exact_vector(point, "point"))
        if len(x) != matrix.shape[1] or not cone.contains_interior(tuple(matrix @ x)):
            raise InputError("point must be a solution of the system")
    flat = flat_normals(matrix, cone)
    if not all(row.any() for row in flat):
        return _EMPTY
    with suppress(LimitReached), Run(time_limit):
        if point is not None:
            bounds.try_centre(x)
        if len(flat) == len(matrix):
            return _polyhedral(np.array([primitive(row) for row in flat]) * ONE, bounds)
        _outer_approximation(bounds, flat, rounds)
    return bounds.result()


class _Bounds:
    """The best that is proven so far."""

    def __init__(self, matrix: Any, cone: Cone) -> None:
        self.matrix, self.cone = matrix, cone
        self.lower, self.upper = ZERO, ONE
        self.centre: Vector | None = None

    def try_centre(self, x: Any) -> None:
        if x.any() and self.cone.contains_interior(tuple(self.matrix @ x)):
            lower = root_bounds(radius_squared(self.matrix, self.cone, x) / (x @ x), NORMAL_BITS)[0]
            if lower > self.lower:
                self.lower, self.centre = lower, tuple(x)

    def nearest(self, normals: Any, weights: Sparse) -> tuple[Any, Sparse]:
        """The least point of the hull of vectors of F*. None is shorter than 1, so it bounds τ."""
        x, weights = least_norm(normals, weights)
        self.upper = min(self.upper, root_bounds(x @ x, NORMAL_BITS)[1])
        return _shortened(x), weights

    def result(self, squared: Any = None) -> Width:
        return Width(self.lower, self.upper, squared, self.centre) if self.upper else _EMPTY


def _polyhedral(rows: Any, bounds: _Bounds) -> Width:
    """Find the active rows with rounded norms, and confirm them with the true ones.

    There are finitely many sets of rows, so one that is optimal for a fine enough rounding is
    optimal. Whether 0 is in the hull does not depend on the rounding.
    """
    bits = 2 * NORMAL_BITS
    while True:
        x, weights = bounds.nearest(np.array([nearly_unit(a, bits) for a in rows]), {0: ONE})
        if not x.any():
            return _EMPTY
        bounds.try_centre(x)
        if (reciprocal := _confirm(rows, list(weights))) is not None:
            return bounds.result(_reciprocal_of(reciprocal))
        bits *= 2


def _confirm(rows: Any, active: list[int]) -> Surds | None:
    """1/τ² = min ‖x‖² over a·x ≥ ‖a‖, if just these rows carry multipliers at the optimum.

    With their Gram matrix G and norms ν, the multipliers are G⁻¹ν and the minimum is νᵀG⁻¹ν.
    """
    basis, k = rows[active], len(active)
    gram = basis @ basis.T
    inverse, squares = solved(gram, np.diag([ONE] * k)), gram.diagonal()
    multipliers = [list(zip(row, squares, strict=True)) for row in inverse]
    slacks = [[*zip(inverse @ (basis @ a), squares, strict=True), (-ONE, a @ a)] for a in rows]
    if any(map(is_negative, multipliers + slacks)):
        return None
    pairs = combinations_with_replacement(range(k), 2)
    return collected((inverse[i, j] * (1 + (i != j)), squares[i] * squares[j]) for i, j in pairs)


def _reciprocal_of(terms: Surds) -> Any:
    if [q for _, q in terms] == [1]:
        return 1 / terms[0][0]
    import sympy

    def term(c: mpq, q: mpq) -> Any:
        root = sympy.sqrt(int(q), evaluate=q < 2**64)  # evaluating tries to factor q
        return sympy.Mul(
            sympy.Rational(int(c.numerator), int(c.denominator)), root, evaluate=q < 2**64
        )

    short = all(q < 2**64 for _, q in terms)
    return sympy.Pow(sympy.Add(*[term(*t) for t in terms], evaluate=short), -1, evaluate=short)


def _outer_approximation(bounds: _Bounds, flat: list[Any], rounds: int) -> None:
    """Enclose F in ever tighter polyhedral cones, and measure a ball around their centre."""
    rng, n = np.random.default_rng(0), bounds.matrix.shape[1]
    normals, weights = [nearly_unit(a, NORMAL_BITS) for a in flat], {0: ONE}
    x = bounds.nearest(np.array(normals), weights)[0] if flat else np.full(n, ONE)
    for done in range(1, rounds + 1):
        guesses = [np.array(list(map(mpq, u))) for u in rng.standard_normal((2, n)) / n**0.5]
        starts = [*guesses, *[normals[i] for i in weights if normals]]
        found = list(curved_normals(bounds.matrix, bounds.cone, x, starts))
        if not all(d.any() for d in found):
            bounds.upper = ZERO
            return
        units, level = [nearly_unit(d, NORMAL_BITS) for d in found], (1 - MIN_CUT_SHARE) * (x @ x)
        if not (cutting := [d for d in units if not normals or d @ x < level]):
            break
        normals += cutting
        x, weights = bounds.nearest(np.array(normals), weights)
        if not x.any():
            return
        if done % 8 == 0:
            bounds.try_centre(x)
    bounds.try_centre(x)


def _shortened(x: Any) -> Any:
    """x, of norm about τ, rounded far below the radius τ² of its ball."""
    scale = mpq(2) ** (NORMAL_BITS + 8 + abs(magnitude(x @ x)))
    return np.array([round(entry * scale) / scale for entry in x])
