"""The optimum as the costs move. Each optimal point gives a tangent, and each ray a wall.

A whole curve is found by the method of Eisner and Severance: solve where two tangents cross, which
either proves a breakpoint or gives a tangent between them. The end of one piece is found by
Newton's method, which does the same with one of the two tangents held fixed.
"""

from typing import NamedTuple

from gmpy2 import mpq

from farkas.analysis.pieces import Branch, SupportingLine, breakpoints, part, traced
from farkas.analysis.session import Session
from farkas.certificates.curves import BEND, LINEAR, OPEN, WALL, WAYS, End, Knot, Trace
from farkas.certificates.parametric import MovingCosts, Witness
from farkas.model.numbers import ZERO, Sparse
from farkas.model.outcomes import Multipliers, Optimum, UnboundedRay, refused
from farkas.model.run import Run


class Probe(NamedTuple):
    """The optimum at one t, or for t = None that of the last costs in some direction."""

    t: mpq | None
    tangent: SupportingLine
    bound: Witness

    @property
    def knot(self) -> Knot:
        """The point of the curve, for a finite t."""
        return Knot(self.t, self.tangent.line.at(self.t), self.bound)

    def meets(self, tangent: SupportingLine) -> bool:
        """Whether the tangent is optimal here too; at infinity, whether it has the last slope."""
        if self.t is None:
            return bool(tangent.line.slope == self.tangent.line.slope)
        return bool(tangent.line.at(self.t) == self.tangent.line.at(self.t))


class CostSearch:
    """Solves the LP with the objective c + t·rates."""

    def __init__(self, session: Session, run: Run, rates: Sparse) -> None:
        self._session, self._run = session, run
        self._family = MovingCosts(session.claims, rates)
        self._done: list[Probe] = []

    def so_far(self) -> Trace | None:
        """The pieces that an interrupted `curve` had found."""
        knots = [probe.knot for probe in self._done if probe.t is not None]
        return part(knots, [probe.tangent for probe in self._done])

    def at_zero(self) -> Probe:
        """The LP's own optimum. It takes no solve."""
        return self._found(ZERO, self._session.optimum)

    def branch(self, own: SupportingLine, way: int) -> Branch:
        """How far from t = 0 the tangent's point stays optimal, by Newton's method."""
        found = self._at_bound(own, way) or self._probe(None, way)
        if isinstance(found, Probe) and found.meets(own):
            return Branch(End(LINEAR, own.line.slope, found.bound))
        while True:
            if isinstance(found, Probe):
                t = own.line.crossing(found.tangent.line)
                branch = Branch(End(BEND, found.tangent.line.slope), tangents=[found.tangent])
            else:
                t, branch = self._family.wall(found).root, Branch(End(WALL, None, found))
            found = self._probe(t)
            if isinstance(found, Probe) and found.meets(own):
                branch.knots += [found.knot] if t else []
                return branch

    def curve(self, lower: mpq | None, upper: mpq | None) -> Trace | tuple[Witness, ...]:
        """The optimum over the interval, or the walls which show that it has none."""
        limits, walls, outer = {-1: lower, 1: upper}, dict[int, Witness](), dict[int, Probe]()
        for way in WAYS:
            while not isinstance(found := self._probe(limits[way], way), Probe):
                wall, other = self._family.wall(found), limits[-way]
                if way * wall.slope <= 0 or (other is not None and wall.at(other) > 0):
                    return (found, *walls.values())
                limits[way], walls[way] = wall.root, found
            outer[way] = found
        inside = all(t is None or way * t > 0 for way, t in limits.items())
        probes = [outer[-1], outer[1]]
        if limits[-1] is not None and limits[-1] == limits[1]:
            del probes[1]
        elif inside and (self._is_solved or limits[-1] is limits[1] is None):
            if not isinstance(found := self._probe(ZERO), Probe):
                return (found,)  # no ray changes with t, so this one is a wall before every t
            probes.insert(1, found)
        probes = self._refined(probes)
        left, right = (
            End(LINEAR, outer[way].tangent.line.slope, outer[way].bound)
            if limits[way] is None
            else End(WALL, None, walls[way])
            if way in walls
            else End(OPEN)
            for way in WAYS
        )
        knots = tuple([probe.knot for probe in probes if probe.t is not None])
        tangents = [probe.tangent for probe in probes]
        return traced(breakpoints(knots, left, right), left, right, tangents)

    def _refined(self, probes: list[Probe]) -> list[Probe]:
        """Add probes until the tangent of one of any two neighbours is optimal at both."""
        done, waiting = probes[:1], probes[:0:-1]
        self._done = done
        while waiting:
            left, right = done[-1], waiting[-1]
            if left.meets(right.tangent) or right.meets(left.tangent):
                done.append(waiting.pop())
                continue
            self._session.progress(f"point {len(done) + len(waiting)} of the curve")
            found = self._probe(left.tangent.line.crossing(right.tangent.line))
            if not isinstance(found, Probe):
                raise refused("an LP was found to be unbounded between two bounded ones")
            waiting.append(found)
        return done

    @property
    def _is_solved(self) -> bool:
        return isinstance(self._session.claims.outcome, Optimum)

    def _at_bound(self, own: SupportingLine, way: int) -> Probe | None:
        """Without a solve: the optimum at infinity, if one variable moves and is at its bound."""
        [(j, cost)] = self._family.last_costs(way).items()
        for row in self._session.statement.rows:
            a = row.terms.get(j) if len(row.terms) == 1 else None
            if a and a * own.witness.vector[j] == row.b and (row.equation or a * cost > 0):
                return Probe(None, own, Witness(multipliers=((row, cost / a),)))
        return None

    def _probe(self, t: mpq | None, way: int = 0) -> Probe | Witness:
        """Solve at t, or for None at way·∞. An unbounded LP gives its ray."""
        if t == 0 and self._is_solved:
            return self.at_zero()
        costs = self._family.last_costs(way) if t is None else self._family.costs(t)
        match self._session.resolver.solve(self._run, costs):
            case Optimum() as optimum:
                return self._found(t, optimum)
            case UnboundedRay(ray=ray):
                return Witness(ray)
        raise refused("an LP with a known feasible point was found to have none")

    def _found(self, t: mpq | None, optimum: Optimum[Multipliers]) -> Probe:
        point = Witness(optimum.x)
        tangent = SupportingLine(self._family.line(point), point)
        return Probe(t, tangent, Witness(multipliers=optimum.weights))
