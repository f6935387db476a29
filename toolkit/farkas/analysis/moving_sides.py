"""The optimum as the sides move, followed piece by piece.

With t as a variable, one LP finds how far the optimum stays on a tangent. The multipliers of that
LP give the next tangent, or show that the problem turns infeasible. So a piece takes one solve, and
a degenerate breakpoint one more for each tangent that meets the curve only there.
"""

from gmpy2 import mpq

from farkas.analysis.pieces import Branch, SupportingLine, breakpoints, part, traced
from farkas.analysis.session import Session
from farkas.certificates.curves import BEND, LINEAR, OPEN, WALL, End, Knot, Trace
from farkas.certificates.parametric import MovingSides, Witness
from farkas.certificates.variants import moved
from farkas.model.numbers import ONE, ZERO, Sparse
from farkas.model.outcomes import (
    Infeasibility,
    Multipliers,
    Optimum,
    Outcome,
    UnboundedRay,
    refused,
)
from farkas.model.row import Row
from farkas.model.run import Run


class SideSearch:
    """Solves the LP in which known row i has the side b + t·rates[i]."""

    def __init__(self, session: Session, run: Run, rates: Sparse) -> None:
        self._session, self._run, self._rates = session, run, rates
        self._family, self._statement = MovingSides(session.claims, rates), session.statement
        self._n = session.statement.n
        self._start: list[Knot] = []
        self._branches: list[Branch] = []

    def so_far(self) -> Trace | None:
        """The pieces that an interrupted `curve` had found."""
        knots = [knot for branch in self._branches for knot in branch.knots]
        tangents = [tangent for branch in self._branches for tangent in branch.tangents]
        return part(self._start + knots, tangents)

    def at_zero(self) -> tuple[Knot, SupportingLine]:
        """The LP's own optimum. It takes no solve."""
        x, weights = self._session.optimum.x, self._session.optimum.weights
        rows = self._statement.rows
        with_t = {rows[i]: moved(rows[i], ZERO, rate, self._n) for i, rate in self._rates.items()}
        tangent = self._tangent(tuple([(with_t.get(row, row), y) for row, y in weights]))
        return Knot(ZERO, tangent.line.offset, Witness(x)), tangent

    def curve(self, lower: mpq | None, upper: mpq | None) -> Trace | tuple[Witness, ...]:
        """The optimum over the interval, or the walls which show that it has none."""
        limits = [self._limit(way, t) for way, t in ((-1, lower), (1, upper)) if t is not None]
        if isinstance(self._session.claims.outcome, Optimum) and all(row.b >= 0 for row in limits):
            start, tangent = self.at_zero()
        else:
            outcome = self._solve(None, limits)
            if isinstance(outcome, Infeasibility):
                return (Witness(multipliers=_without(outcome.weights, limits)),)
            fixed = [Row.from_terms({self._n: ONE}, outcome.x[-1], ("parameter", "fixed"), True)]
            outcome = self._solve(self._session.claims.costs, fixed)
            if isinstance(outcome, UnboundedRay):
                return (Witness(outcome.ray[:-1]),)
            outcome = _optimal(outcome)
            start, tangent = self._knot(outcome), self._tangent(_without(outcome.weights, fixed))
        self._start = [start]
        left = self.branch(start, tangent, -1, lower)
        right = self.branch(start, tangent, 1, upper)
        knots = breakpoints((*reversed(left.knots), start, *right.knots), left.end, right.end)
        return traced(knots, left.end, right.end, [tangent, *left.tangents, *right.tangents])

    def branch(
        self,
        knot: Knot,
        tangent: SupportingLine,
        way: int,
        limit: mpq | None,
        one_piece: bool = False,
    ) -> Branch:
        """Follow the curve from a knot that the tangent meets, at most as far as the limit."""
        self._branches.append(branch := Branch(End(OPEN)))
        limits = [] if limit is None else [self._limit(way, limit)]
        while knot.t != limit:
            branch.tangents.append(tangent)
            if one_piece and branch.knots:
                branch.end = End(BEND, tangent.line.slope)
                break
            if not tangent.line.slope and self._only_relaxes(way):
                if limit is None:
                    branch.end = End(LINEAR, ZERO, Witness((*[ZERO] * self._n, mpq(way))))
                else:
                    branch.knots.append(Knot(limit, knot.value, knot.witness))
                break
            on_tangent = self._on(tangent)
            outcome = self._solve({self._n: mpq(way)}, [on_tangent, *limits])
            if isinstance(outcome, UnboundedRay):
                branch.end = End(LINEAR, tangent.line.slope, Witness(outcome.ray))
                break
            outcome = _optimal(outcome)
            if outcome.x[-1] != knot.t:
                branch.knots.append(knot := self._knot(outcome))
                if not one_piece:
                    self._session.progress(f"piece {len(branch.knots)} of the curve")
            if knot.t == limit:
                break
            rest = _without(outcome.weights, [on_tangent])
            if not (weight := sum(y for row, y in outcome.weights if row == on_tangent)):
                branch.end = End(WALL, None, Witness(multipliers=rest))
                break
            tangent = self._tangent(tuple([(row, y / weight) for row, y in rest]))
        return branch

    def _only_relaxes(self, way: int) -> bool:
        """Whether every point stays feasible as t moves that way."""
        rows = self._statement.rows
        return all(way * rate > 0 and not rows[i].equation for i, rate in self._rates.items())

    def _on(self, tangent: SupportingLine) -> Row:
        """The row which says that the objective is as good as the tangent at t."""
        sign, (offset, slope) = self._statement.sign, tangent.line
        terms = {j: -cost for j, cost in self._session.claims.costs.items()}
        if slope:
            terms[self._n] = sign * slope
        side = sign * (self._statement.constant - offset)
        return Row.from_terms(terms, side, ("parameter", "tangent"))

    def _limit(self, way: int, t: mpq) -> Row:
        return Row.from_terms({self._n: mpq(way)}, way * t, ("parameter", way))

    def _solve(self, costs: Sparse | None, rows: list[Row]) -> Outcome:
        return self._session.resolver.solve(self._run, costs, parameter=self._rates, rows=rows)

    def _knot(self, optimum: Optimum[Multipliers]) -> Knot:
        x = optimum.x[:-1]
        return Knot(optimum.x[-1], self._statement.value_at(x), Witness(x))

    def _tangent(self, multipliers: Multipliers) -> SupportingLine:
        witness = Witness(multipliers=multipliers)
        return SupportingLine(self._family.line(witness), witness)


def _without(multipliers: Multipliers, rows: list[Row]) -> Multipliers:
    return tuple([(row, y) for row, y in multipliers if y and row not in rows])


def _optimal(outcome: Outcome) -> Optimum[Multipliers]:
    if not isinstance(outcome, Optimum):
        raise refused("an LP with a known feasible point was found to have none")
    return outcome
