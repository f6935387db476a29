"""Findings about the optimum as a function of one parameter: curves, shadow prices and ranges.

All three rest on one rule, `Trace.check`. The optimum is convex or concave in t. So if a line that
bounds it everywhere meets it at two values of t, it equals that line between them. And if a line
of another slope meets it at one of the two, it leaves the first line right there.
"""

from collections.abc import Callable
from dataclasses import dataclass, field
from itertools import pairwise
from typing import ClassVar, TypeVar

from gmpy2 import mpq

from farkas.certificates.analysis import AnalysisFinding, Claims
from farkas.certificates.checker import check_exact, row_name
from farkas.certificates.parametric import Affine, Family, MovingCosts, MovingSides, Witness
from farkas.certificates.proofs import Statement
from farkas.certificates.verdict import Refusal
from farkas.model.numbers import ONE, ZERO, Sparse, brief, quoted

_T = TypeVar("_T")
WAYS = (-1, 1)
OPEN, BEND, WALL, LINEAR = "open", "bend", "wall", "linear"
_MOST_SHOWN = 12
"""A verdict lists this many points of a curve, or terms of its direction."""


@dataclass(frozen=True)
class Knot:
    """The optimum at one t. The witness bounds it on the side that lines do not."""

    t: mpq
    value: mpq
    witness: Witness = field(repr=False)


@dataclass(frozen=True)
class End:
    """What is claimed beyond an outer knot.

    `open`: nothing. `bend`: the line of this slope through the knot bounds the optimum.
    `wall`: there is no optimum. `linear`: the optimum keeps this slope for ever.
    """

    kind: str
    slope: mpq | None = None
    witness: Witness = field(default=Witness(), repr=False)
    """For `wall` and `linear`."""


@dataclass(frozen=True)
class Trace:
    """The optimum is linear between neighbouring knots, and goes on as the two ends say."""

    knots: tuple[Knot, ...]
    left: End
    right: End
    lines: tuple[Witness, ...] = field(repr=False)

    def end(self, way: int) -> tuple[Knot, End]:
        """The outer knot in that direction, and what lies beyond it."""
        return (self.knots[0], self.left) if way < 0 else (self.knots[-1], self.right)

    @property
    def slopes(self) -> tuple[mpq | None, ...]:
        """The slope before each knot and after the last. An outer one is None unless `linear`."""
        left, right = (end.slope if end.kind == LINEAR else None for end in (self.left, self.right))
        inner = [(b.value - a.value) / (b.t - a.t) for a, b in pairwise(self.knots)]
        return (left, *inner, right)

    def check(self, family: Family) -> None:
        """Raise `Refusal` unless the trace is true of the family."""
        knots = self.knots
        check_exact([number for knot in knots for number in (knot.t, knot.value)], "the curve")
        if not knots or any(a.t >= b.t for a, b in pairwise(knots)):
            raise Refusal("the points of a curve must be in rising order, and there must be one")
        lines = {family.check_line(witness) for witness in self.lines}

        def check_touches(knot: Knot, slope: mpq) -> None:
            check_exact([slope], "the curve's slope")
            if Affine(knot.value - slope * knot.t, slope) not in lines:
                where = f"at t = {brief(knot.t)} with the slope {brief(slope)}"
                raise Refusal(f"no proven line meets the curve {where}")

        for knot in knots:
            family.check_value(knot.witness, knot.t, knot.value)
        for knot, slope in zip(knots, self.slopes[1:-1], strict=False):
            check_touches(knot, slope)
        if len(knots) == 1 and all(line.at(knots[0].t) != knots[0].value for line in lines):
            raise Refusal("no proven line meets the curve's only point")
        for way in WAYS:
            knot, end = self.end(way)
            if end.kind in (BEND, LINEAR):
                check_touches(knot, end.slope)
            if end.kind == LINEAR:
                family.check_last_slope(end.witness, way, end.slope)
            elif end.kind == WALL:
                wall = family.check_wall(end.witness)
                if wall.at(knot.t) != 0 or way * wall.slope <= 0:
                    what = f"is not shown to be {family.beyond} right beyond t = {brief(knot.t)}"
                    raise Refusal(f"the problem {what}")

    def reach(self, way: int, start: mpq) -> mpq | None:
        """start + t at the outer knot; None if the last piece has no end."""
        knot, end = self.end(way)
        return None if end.kind == LINEAR else start + knot.t


@dataclass(frozen=True)
class CurveFinding(AnalysisFinding):
    """The optimum for lower ≤ t ≤ upper, as t·rates is added to the costs or to the rows' b."""

    kind: ClassVar[str] = "curve"
    of_costs: bool
    rates: Sparse
    lower: mpq | None
    upper: mpq | None
    trace: Trace | None
    """None if the interval holds no t with an optimum."""
    walls: tuple[Witness, ...] = field(default=(), repr=False)
    """Without a trace: these rule out every t of the interval."""

    @property
    def beyond(self) -> str:
        """What the LP is where it has no optimum."""
        if self.of_costs:
            return MovingCosts.beyond
        by_ray = self.trace is None and any(witness.vector for witness in self.walls)
        return "infeasible or unbounded" if by_ray else MovingSides.beyond

    def check(self, claims: Claims) -> None:
        """The trace spans all of the interval that has an optimum, with no needless knot."""
        family = (MovingCosts if self.of_costs else MovingSides)(claims, self.rates)
        check_exact([end for end in (self.lower, self.upper) if end is not None], "the interval")
        if (trace := self.trace) is None:
            self._check_empty(family)
            return
        trace.check(family)
        for way, limit in zip(WAYS, (self.lower, self.upper), strict=True):
            knot, end = trace.end(way)
            if limit is None:
                spans = end.kind in (WALL, LINEAR)
            else:
                spans = (
                    way * knot.t < way * limit
                    if end.kind == WALL
                    else (end.kind == OPEN and knot.t == limit)
                )
            if not spans:
                raise Refusal("the curve does not end where its interval or its optimum does")
        if len(trace.knots) > 1 and any(a == b for a, b in pairwise(trace.slopes)):
            raise Refusal("a point of the curve is no breakpoint")

    def _check_empty(self, family: Family) -> None:
        """The walls, with the interval's ends, leave no t."""
        lowers = [] if self.lower is None else [self.lower]
        uppers = [] if self.upper is None else [self.upper]
        everywhere = False
        for witness in self.walls:
            if isinstance(family, MovingSides) and witness.vector:
                wall = family.check_no_optimum(witness)
            else:
                wall = family.check_wall(witness)
            if wall.slope:
                (uppers if wall.slope > 0 else lowers).append(wall.root)
            else:
                everywhere |= wall.offset > 0
        if not (everywhere or (lowers and uppers and max(lowers) > min(uppers))):
            raise Refusal("the curve is empty, but its proof leaves a t that may have an optimum")

    def describe(self, statement: Statement) -> str:
        """The direction, the points, and what lies beyond them."""
        start = f"as t times ({self._direction(statement)}) is added, for t in "
        start += _interval(self.lower, self.upper)
        if (trace := self.trace) is None:
            return f"{start}, the problem is {self.beyond}"
        points = _abridged(trace.knots, lambda knot: f"({brief(knot.t)}, {brief(knot.value)})")
        clauses = [f"{start}, the optimum is linear between the points (t, optimum) = {points}"]
        for way, relation in zip(WAYS, "<>", strict=True):
            knot, end = trace.end(way)
            if end.kind == WALL:
                clauses.append(f"the problem is {self.beyond} for t {relation} {brief(knot.t)}")
            elif end.kind == LINEAR:
                clauses.append(f"its slope is {brief(end.slope)} for t {relation} {brief(knot.t)}")
        return ", and ".join(clauses)

    def _direction(self, statement: Statement) -> str:
        def term(k: int) -> str:
            if self.of_costs:
                return f"{brief(self.rates[k])} to the cost of {quoted(statement.column_name(k))}"
            relation = "=" if (row := statement.rows[k]).equation else "<="
            return f"{brief(self.rates[k])} to b in {row_name(row)} written as a.x {relation} b"

        return _abridged(tuple(self.rates), term) or "nothing"


@dataclass(frozen=True)
class SideFinding(AnalysisFinding):
    """The optimum's two slopes in one side, and how far each holds. t is the side's change.

    If an end is `open`, the slope on that side is proven, but not how far it holds.
    """

    kind: ClassVar[str] = "side"
    row: int
    sign: int
    """-1 if the side is the lower one of a·x ≥ side, whose row is negated."""
    trace: Trace

    @property
    def slopes(self) -> tuple[mpq | None, mpq | None]:
        """To the left and to the right; None if a move that way leaves no feasible point."""
        k, slopes = [knot.t for knot in self.trace.knots].index(ZERO), self.trace.slopes
        return slopes[k], slopes[k + 1]

    @property
    def has_range(self) -> bool:
        """Whether both ends are proven."""
        return OPEN not in (self.trace.left.kind, self.trace.right.kind)

    def ends(self, statement: Statement) -> tuple[mpq | None, mpq | None]:
        """The sides down to and up to which the slopes hold, if `has_range`."""
        side = self.sign * statement.rows[self.row].b
        return self.trace.reach(-1, side), self.trace.reach(1, side)

    def check(self, claims: Claims) -> None:
        """On each side of t = 0 the trace has one whole piece, or a wall."""
        if self.sign not in WAYS:
            raise Refusal("a side's sign must be 1 or -1")
        trace = self.trace
        trace.check(MovingSides(claims, {self.row: mpq(self.sign)}))
        ts = [knot.t for knot in trace.knots]
        if ZERO not in ts or any(ts[1:-1]):
            raise Refusal("a side's curve must have a point at t = 0, and one piece on each side")
        for way, slope in zip(WAYS, self.slopes, strict=True):
            knot, end = trace.end(way)
            if end.kind not in ((OPEN, BEND, WALL) if knot.t else (WALL, LINEAR)):
                raise Refusal("a side's curve must have one piece or a wall on each side of t = 0")
            if end.kind == BEND and end.slope == slope:
                raise Refusal("the slope is not shown to change at the end of the side's range")

    def describe(self, statement: Statement) -> str:
        """The slopes, each with the side up to which it holds."""
        row, clauses = statement.rows[self.row], []
        ends = self.ends(statement)
        for slope, end, word in zip(self.slopes, ends, ("down", "up"), strict=True):
            if slope is None:
                clauses.append(f"no move {word} is feasible")
            elif not self.has_range:
                clauses.append(f"the slope {word}wards is {brief(slope)}")
            else:
                reach = "without end" if end is None else f"to exactly {brief(end)}"
                clauses.append(f"the slope is {brief(slope)} {word} {reach}")
        what = "side" if row.equation else "upper side" if self.sign > 0 else "lower side"
        side = f"the {what} {brief(self.sign * row.b)} of {row_name(row)}"
        return f"from {side}, {' and '.join(clauses)}"


@dataclass(frozen=True)
class CostFinding(AnalysisFinding):
    """The costs of one variable for which the LP's optimal point stays so. t is the change."""

    kind: ClassVar[str] = "cost"
    column: int
    trace: Trace

    def ends(self, statement: Statement) -> tuple[mpq | None, mpq | None]:
        """The least and the greatest such cost."""
        cost = (statement.objective or {}).get(self.column, ZERO)
        return self.trace.reach(-1, cost), self.trace.reach(1, cost)

    def check(self, claims: Claims) -> None:
        """The trace follows the point's own line, and leaves it at each end."""
        family, trace = MovingCosts(claims, {self.column: ONE}), self.trace
        trace.check(family)
        line = family.line(Witness(claims.optimum.x))
        if any(line.at(knot.t) != knot.value for knot in trace.knots):
            raise Refusal("the optimal point is not optimal throughout the cost's range")
        for way in WAYS:
            _, end = trace.end(way)
            if end.kind == LINEAR and end.slope != line.slope:
                raise Refusal("the optimal point is not optimal beyond the last cost shown")
            gains = end.kind == BEND and way * claims.statement.sign * (end.slope - line.slope) > 0
            if not (gains or end.kind in (LINEAR, WALL)):
                raise Refusal("no better point is shown beyond the end of the cost's range")

    def describe(self, statement: Statement) -> str:
        """The range."""
        name, ends = quoted(statement.column_name(self.column)), _interval(*self.ends(statement))
        return f"the optimal point stays optimal exactly while the cost of {name} is in {ends}"


def _interval(lower: mpq | None, upper: mpq | None) -> str:
    left = "(-inf" if lower is None else f"[{brief(lower)}"
    return f"{left}, inf)" if upper is None else f"{left}, {brief(upper)}]"


def _abridged(items: tuple[_T, ...], text: Callable[[_T], str]) -> str:
    rest = len(items) - _MOST_SHOWN
    return ", ".join(map(text, items[:_MOST_SHOWN])) + f" and {rest} more" * (rest > 0)
