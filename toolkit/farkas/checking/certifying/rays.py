"""From an approximate Farkas ray, or approximate dual values, to exact ones."""

from gmpy2 import mpq

from farkas.checking.certifying.faults import active_bound, both_signs, prices_of
from farkas.checking.certifying.truth import multipliers, radius, solve_form
from farkas.model.numbers import ONE, ZERO, Sparse, Vector
from farkas.model.outcomes import Multipliers, Optimum
from farkas.model.program import LinearProgram, Side
from farkas.model.run import Run
from farkas.simplex.form import BoundedForm


def ray_as_written(lp: LinearProgram, form: BoundedForm, ray: Vector) -> Multipliers | None:
    """The proof, if these multiples of the rows contradict the columns' bounds as they stand."""
    for y in both_signs(ray):
        prices = prices_of(form, {}, y)
        sides = [(price, active_bound(form, v, price)) for v, price in prices.items()]
        products = [price * bound for price, bound in sides if bound is not None]
        if len(products) == len(sides) and sum(products) < 0:
            return multipliers(lp, prices)
    return None


def ray_nearby(lp: LinearProgram, ray: Vector, tolerance: mpq, run: Run) -> Multipliers | None:
    """An exact ray within the tolerance of this one, scaled to a largest entry of 1, if any is.

    One that needs no further rows is preferred.
    """
    largest = max(map(abs, ray), default=ZERO) or ONE
    own = [side for side in lp.sides if side.position < lp.n or ray[side.position - lp.n]]
    for sides in [own] if len(own) == len(lp.sides) else [own, list(lp.sides)]:
        for y in both_signs(tuple([value / largest for value in ray])):
            proof = _cheapest(lp.n, sides, {}, y, tolerance, run)
            if proof and bound_of(proof) < 0:
                return proof
    return None


def duals_nearby(
    lp: LinearProgram, cost: Sparse, y: Vector, tolerance: mpq, run: Run
) -> Multipliers | None:
    """The exactly feasible dual values within the tolerance of ±y that prove the best bound."""
    found = [_cheapest(lp.n, [*lp.sides], cost, each, tolerance, run) for each in both_signs(y)]
    return min([proof for proof in found if proof is not None], key=bound_of, default=None)


def bound_of(proof: Multipliers) -> mpq:
    """The right-hand side of the rows' sum."""
    return sum([row.b * value for row, value in proof], ZERO)


def _cheapest(
    n: int, sides: list[Side], cost: Sparse, y: Vector, tolerance: mpq, run: Run
) -> Multipliers | None:
    """Minimise Σ u·b over multipliers u with Σ u·a = cost whose net on each row is near y."""
    if not sides:
        return None if cost else ()
    sums: list[Sparse] = [{} for _ in range(n + len(y))]
    for k, (row, position, sign) in enumerate(sides):
        for j, a in row.terms.items():
            sums[j][k] = a
        if position >= n:
            sums[position][k] = mpq(sign)
    gain = {k: -side.row.b for k, side in enumerate(sides) if side.row.b}
    costs = [cost.get(j, ZERO) for j in range(n)]
    lower = [None if side.row.equation else ZERO for side in sides]
    lower += costs + [value - radius(value, tolerance) for value in y]
    upper = [None] * len(sides) + costs + [value + radius(value, tolerance) for value in y]
    form = BoundedForm(len(sides), gain, lower, upper, sums)
    outcome = solve_form(form, run)
    if not isinstance(outcome, Optimum):
        return None
    return tuple((side.row, value) for side, value in zip(sides, outcome.x, strict=True) if value)
