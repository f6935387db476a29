"""Linear programs as conic problems (DVZ §2.1, Theorem 1.3)."""

from gmpy2 import mpq

from farkas.conic.cone import PolyhedralCone
from farkas.conic.coordinates import safe_exponents
from farkas.conic.descent import Descent
from farkas.conic.feasibility import strong_feasibility
from farkas.conic.held_bounds import HeldBounds
from farkas.conic.levels import Ratio
from farkas.conic.policy import PRACTICAL, Policy
from farkas.conic.ratio import minimum_ratio
from farkas.engines.search import Searcher
from farkas.model.events import PhaseStarted
from farkas.model.goal import Goal
from farkas.model.numbers import ONE, Sparse, Vector, dot
from farkas.model.outcomes import (
    FeasiblePoint,
    Infeasibility,
    Multipliers,
    Optimum,
    Outcome,
    UnboundedRay,
)
from farkas.model.row import Row
from farkas.model.run import tick
from farkas.oracles.polyhedron import Polyhedron
from farkas.rational.sparse import scaled


class Embedding:
    """The cone {(z, t) : t·b - A·D·z ≥ 0, t ≥ 0} over a polyhedron, where x = D·z/t.

    D holds powers of two that balance the known rows, within the limit of `safe_exponents`.
    """

    def __init__(self, polyhedron: Polyhedron, policy: Policy = PRACTICAL) -> None:
        self._polyhedron, n = polyhedron, polyhedron.n
        self.start: Vector | None = None
        """A feasible point, from which directions are probed."""
        balanced = polyhedron.known if policy.presolves else ()
        rows = [row.terms | {n: -row.b} if row.b else row.terms for row in balanced]
        *of_x, of_t = safe_exponents([*rows, {n: ONE}], n + 1)
        self._scales = [mpq(2) ** (exponent - of_t) for exponent in of_x]
        self.cone = PolyhedralCone(n + 1, self._separate)
        self.t = self.cone.add({n: ONE})
        self._origins: dict[int, tuple[Row, int]] = {}
        self.known = [(row, self._add(row)[0]) for row in polyhedron.known]
        """Each with its number in the cone."""
        self.top = policy.face(self.cone, [number for row, number in self.known if row.equation])
        for row in polyhedron.found:
            self._add(row)

    def _add(self, row: Row) -> list[int]:
        """The numbers of a row's halfspaces."""
        tick()
        homogeneous = self.function(scaled(row.terms, -1))
        if row.b:
            homogeneous[self._polyhedron.n] = row.b
        numbers = []
        for sign in (1, -1) if row.equation else (1,):
            numbers.append(self.cone.add(scaled(homogeneous, sign)))
            if row.equation or numbers[-1] not in self._origins:
                self._origins[numbers[-1]] = row, sign
        return numbers

    def _separate(self, z: Vector) -> list[int]:
        if z[-1] < 0:
            return [self.t]
        if z[-1] > 0:
            rows = self._polyhedron.separate(self.point(z))
        else:
            assert self.start is not None
            rows = self._polyhedron.stop_ray(self.start, self.direction(z))
        numbers = [i for row in rows for i in self._add(row)]
        return [i for i in numbers if dot(self.cone.rows[i], z) < 0]

    def function(self, c: Sparse) -> Sparse:
        """c·x as a function of z."""
        return {j: value * self._scales[j] for j, value in c.items()}

    def direction(self, z: Vector) -> Vector:
        return tuple([value * scale for value, scale in zip(z, self._scales, strict=False)])

    def point(self, z: Vector) -> Vector:
        return tuple([value / z[-1] for value in self.direction(z)])

    def homogenised(self, x: Vector) -> Vector:
        """The point of the cone with t = 1 that stands for x."""
        return (*[value / scale for value, scale in zip(x, self._scales, strict=True)], ONE)

    def multipliers(self, weights: Sparse) -> Multipliers:
        """Weights on the cone's rows as multipliers of the user's; t ≥ 0 needs none."""
        total: dict[Row, mpq] = {}
        for i, y in sorted(weights.items()):
            if i != self.t or y < 0:
                row, sign = self._origins[i]
                total[row] = total.get(row, 0) + sign * y
        return tuple((row, y) for row, y in total.items() if y)


def solve_conic(
    polyhedron: Polyhedron, goal: Goal, search: Searcher, policy: Policy = PRACTICAL
) -> Outcome:
    """Theorem 1.3, on ever larger faces until the answer holds without the bounds that are held.

    It starts from the rows that the polyhedron has found, and from the goal's best point.
    """
    embedding = Embedding(polyhedron, policy)
    bounds = embedding.known if policy.presolves else []
    held = HeldBounds(polyhedron.n, bounds, goal.c or {}, goal.best)
    while True:
        face = (
            policy.face(embedding.cone, [*embedding.top.fixed, *held.rows]) if held.rows else None
        )
        descent = Descent(face or embedding.top, search, policy)
        match _solve_on_face(embedding, goal, descent, whole=not held.rows):
            case Infeasibility(weights):
                if not held.release(weights):
                    return Infeasibility(embedding.multipliers(weights))
            case Optimum(z, weights):
                if not held.release(weights):
                    return Optimum(embedding.point(z), embedding.multipliers(weights))
            case FeasiblePoint() | UnboundedRay() as outcome:
                return outcome


def _solve_on_face(
    embedding: Embedding, goal: Goal, descent: Descent, whole: bool
) -> FeasiblePoint | UnboundedRay | Infeasibility[Sparse] | Optimum[Sparse]:
    """A point by strong feasibility, unless there is one, then the best by a minimum ratio."""
    if goal.best is None:
        descent.run.emit(PhaseStarted("primal feasibility"))
        match strong_feasibility(descent, embedding.t):
            case Infeasibility() as empty:
                return empty
            case FeasiblePoint(z):
                goal.offer(embedding.point(z))
    assert goal.best is not None
    start = embedding.start = embedding.start or goal.best
    if goal.c is None:
        return FeasiblePoint(start)

    def bounded(gamma: mpq) -> None:
        if whole and descent.is_proven:  # else it may bound the face alone
            goal.estimate(gamma)

    # Circuits do not depend on δ̂, so the descent may continue from its present face.
    if not descent.policy.warm_starts:
        descent = descent.fresh()
    descent.run.emit(PhaseStarted("optimisation"))
    descent.reset_estimate()
    cost, t = embedding.function(scaled(goal.c, -1)), embedding.cone.rows[embedding.t]
    z = embedding.homogenised(goal.best)
    ratio = Ratio(cost, t, {embedding.t: ONE}, z, lambda z: goal.offer(embedding.point(z)), bounded)
    match minimum_ratio(descent, ratio):
        case UnboundedRay(_, ray):
            return UnboundedRay(start, embedding.direction(ray))
        case best:
            return best
