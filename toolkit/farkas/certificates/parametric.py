"""An LP whose costs or sides move with a parameter t, and what single claims say of its optimum.

The optimum is convex or concave in t. Four kinds of witness describe it, and the two families of
LPs are dual to each other:

    what the witness shows                  moving costs    moving sides
    a line that bounds it for every t       a point         multipliers
    the opposite bound at one t             multipliers     a point
    the opposite bound on its last slope    multipliers     a ray
    a half-line of t without an optimum     a ray           multipliers

`way` is -1 for the direction of falling t, and 1 for that of rising t.
"""

from dataclasses import dataclass
from typing import NamedTuple, TypeAlias

from gmpy2 import mpq

from farkas.certificates.analysis import Claims
from farkas.certificates.checker import check_exact
from farkas.certificates.verdict import Refusal, mismatch
from farkas.model.numbers import ONE, ZERO, Sparse, Vector, dot
from farkas.model.outcomes import Infeasibility, Multipliers


@dataclass(frozen=True)
class Witness:
    """A point or a ray, or else multipliers."""

    vector: Vector = ()
    multipliers: Multipliers = ()


class Affine(NamedTuple):
    """offset + slope·t. As a *wall*, it says that there is no optimum where it is positive."""

    offset: mpq
    slope: mpq

    def at(self, t: mpq) -> mpq:
        """The value at t."""
        return self.offset + self.slope * t

    def crossing(self, other: "Affine") -> mpq:
        """The t at which two lines of different slopes meet."""
        return (other.offset - self.offset) / (self.slope - other.slope)

    @property
    def root(self) -> mpq:
        """The t at which a sloping line is zero."""
        return -self.offset / self.slope


class MovingCosts:
    """The LP with the objective c + t·rates."""

    beyond = "unbounded"
    """What the LP is behind a wall."""

    def __init__(self, claims: Claims, rates: Sparse) -> None:
        check_exact(list(rates.values()), "a move of the costs")
        if not all(0 <= j < claims.statement.n for j in rates):
            raise Refusal("a finding moves the cost of a variable that does not exist")
        self.claims, self.statement, self.rates = claims, claims.statement, rates

    def costs(self, t: mpq) -> Sparse:
        """What is maximised at t."""
        costs = dict(self.claims.costs)
        for j, rate in self.last_costs(1).items():
            costs[j] = costs.get(j, ZERO) + t * rate
        return {j: cost for j, cost in costs.items() if cost}

    def last_costs(self, way: int) -> Sparse:
        """What is maximised as way·t grows without end."""
        return {j: way * self.statement.sign * rate for j, rate in self.rates.items() if rate}

    def line(self, witness: Witness) -> Affine:
        """The objective at the witness's point."""
        return Affine(self.statement.value_at(witness.vector), dot(self.rates, witness.vector))

    def wall(self, witness: Witness) -> Affine:
        """The gain along the witness's ray."""
        return Affine(
            dot(self.claims.costs, witness.vector), dot(self.last_costs(1), witness.vector)
        )

    def check_line(self, witness: Witness) -> Affine:
        """The optimum is nowhere worse than the returned line."""
        self.claims.point(witness.vector)
        return self.line(witness)

    def check_value(self, witness: Witness, t: mpq, value: mpq) -> None:
        """The optimum at t is no better than the value."""
        bound = self.statement.sign * self.claims.bound(witness.multipliers, self.costs(t))
        if (bound := bound + self.statement.constant) != value:
            raise mismatch("the bound at a point of the curve", "=", value, bound)

    def check_last_slope(self, witness: Witness, way: int, slope: mpq) -> None:
        """Towards way·∞ the optimum nowhere does better than with this slope."""
        bound = self.claims.bound(witness.multipliers, self.last_costs(way))
        if (derived := way * self.statement.sign * bound) != slope:
            raise mismatch("the curve's last slope", "=", slope, derived)

    def check_wall(self, witness: Witness) -> Affine:
        """The LP is unbounded wherever the returned line is positive."""
        if isinstance(self.claims.outcome, Infeasibility):
            raise Refusal("an infeasible problem is unbounded for no costs")
        self.claims.point(witness.vector, is_ray=True)
        return self.wall(witness)


class MovingSides:
    """The LP in which known row i has the side b + t·rates[i].

    Its rays and multipliers are about the variant in which t is one more variable, of index n.
    """

    beyond = "infeasible"

    def __init__(self, claims: Claims, rates: Sparse) -> None:
        claims.check_moves(rates)
        self.claims, self.statement, self.rates = claims, claims.statement, rates

    def line(self, witness: Witness) -> Affine:
        """The bound on the objective that the multipliers give."""
        sign, side = self.statement.sign, self._right_side(witness)
        return Affine(sign * side.offset + self.statement.constant, sign * side.slope)

    def wall(self, witness: Witness) -> Affine:
        """By how much the multipliers' sum, with 0 on its left side, fails."""
        side = self._right_side(witness)
        return Affine(-side.offset, -side.slope)

    def check_line(self, witness: Witness) -> Affine:
        """The optimum is nowhere better than the returned line."""
        self._check_sum(witness, self.claims.costs)
        return self.line(witness)

    def check_value(self, witness: Witness, t: mpq, value: mpq) -> None:
        """The optimum at t is no worse than the value."""
        self.claims.point(witness.vector, shifts={i: t * rate for i, rate in self.rates.items()})
        if (attained := self.statement.value_at(witness.vector)) != value:
            raise mismatch("the objective at a point of the curve", "=", value, attained)

    def check_last_slope(self, witness: Witness, way: int, slope: mpq) -> None:
        """Towards way·∞ the LP stays feasible, and does no worse than with this slope."""
        ray = witness.vector
        self.claims.point(ray, is_ray=True, parameter=self.rates)
        if way * ray[-1] <= 0:
            raise Refusal("the ray of the curve's last piece does not lead outwards")
        if (derived := dot(self.statement.objective or {}, ray) / ray[-1]) != slope:
            raise mismatch("the curve's last slope", "=", slope, derived)

    def check_wall(self, witness: Witness) -> Affine:
        """The LP is infeasible wherever the returned line is positive."""
        self._check_sum(witness, {})
        return self.wall(witness)

    def check_no_optimum(self, witness: Witness) -> Affine:
        """The ray is one of the LP for every t, and improves it. Returns a wall before every t."""
        self.claims.point(witness.vector, is_ray=True)
        if (gain := dot(self.claims.costs, witness.vector)) <= 0:
            raise mismatch("the objective along the ray", ">", ZERO, gain)
        return Affine(ONE, ZERO)

    def _right_side(self, witness: Witness) -> Affine:
        """The right side of the multipliers' sum, with the terms in t moved there."""
        n, pairs = self.statement.n, witness.multipliers
        rate = -sum((y * row.terms[n] for row, y in pairs if n in row.terms), ZERO)
        return Affine(sum((y * row.b for row, y in pairs), ZERO), rate)

    def _check_sum(self, witness: Witness, left: Sparse) -> None:
        check_exact([y for _, y in witness.multipliers], "the list of multipliers")
        rate = self._right_side(witness).slope
        wanted = {**left, self.statement.n: -rate} if rate else left
        self.claims.bound(witness.multipliers, wanted, parameter=self.rates)


Family: TypeAlias = MovingCosts | MovingSides
