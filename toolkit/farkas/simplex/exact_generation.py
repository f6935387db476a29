"""Row generation with an exact solve in every round.

It settles what `float_generation.py` cannot: rays, conflicts, and rows too close for doubles.
"""

from collections.abc import Iterable, Sequence

from gmpy2 import mpq

from farkas.model.numbers import ONE, Vector, dot
from farkas.model.outcomes import FeasiblePoint, Infeasibility, Optimum, Outcome, UnboundedRay
from farkas.model.row import Row
from farkas.model.store import RowStore
from farkas.simplex import thresholds
from farkas.simplex.finisher import finish
from farkas.simplex.form import RowForm
from farkas.simplex.inner_points import inner_point, wants_inner_point
from farkas.simplex.strategy import Passed, PassReason, SolveState


def generate_rows_exactly(state: SolveState) -> Outcome | Passed:
    """Solve over the rows found so far, and ask the oracle about the optimum or the ray."""
    polyhedron, goal = state.polyhedron, state.goal
    start, factor = goal.best, thresholds.FIRST_EXACT_BOX
    relaxation = _ExactRelaxation(state, polyhedron.known, polyhedron.found)
    while isinstance(solution := relaxation.tighten(), UnboundedRay):
        if start is None and not (rows := polyhedron.ask(solution.x)):
            goal.offer(start := solution.x)
        if start is not None and not (rows := polyhedron.stop_ray(start, solution.ray)):
            return UnboundedRay(start, solution.ray)
        # Rays are poor guides to the rows that matter. Vertices within a box are good ones.
        relaxation.add(rows)
        box = _box(start or solution.x, rows, factor)
        factor = min(factor**2, thresholds.LAST_EXACT_BOX)
        boxed = _ExactRelaxation(state, [*polyhedron.known, *relaxation.added, *box])
        inside = boxed.tighten(in_box=True)
        if isinstance(inside, Optimum | FeasiblePoint) and start is None:
            goal.offer(start := inside.x)
        relaxation.add(boxed.added)
    if isinstance(solution, Optimum):
        goal.offer(solution.x)
        return FeasiblePoint(solution.x) if goal.c is None else solution
    return solution


def _box(x: Vector, rows: list[Row], factor: int) -> list[Row]:
    """A cube that holds x and reaches well past the rows, however far off they are."""
    distances = [abs(row.b) / max(map(abs, row.terms.values())) for row in rows if row.terms]
    radius = mpq(factor * int(max(1, *map(abs, x), *distances)))
    return [Row.from_terms({j: sign}, radius) for j in range(len(x)) for sign in (ONE, -ONE)]


class _ExactRelaxation:
    """An explicit LP that gains the oracle's rows, and is solved again from its last basis."""

    def __init__(self, state: SolveState, given: Sequence[Row], found: Iterable[Row] = ()) -> None:
        self._polyhedron, self._budget = state.polyhedron, state.budget
        self._c, self._given = state.goal.c or {}, given
        self._goal = state.goal
        self._value_when_pruned: mpq | None = None
        self._start_with(list(found))

    def _start_with(self, rows: list[Row]) -> None:
        from farkas.simplex.proposer import Proposer  # NumPy and HiGHS take a while to load

        self._form = RowForm(self._polyhedron.n, self._c, [*self._given, *rows])
        self._proposer = Proposer(self._form, self._polyhedron.run)
        self.added = RowStore(rows)

    def add(self, rows: Iterable[Row]) -> None:
        self._form.extend(self.added.add_new(rows))

    def tighten(self, in_box: bool = False) -> Outcome | Passed:
        """Add rows until the oracle accepts the optimum, or the relaxation has none.

        With a gap, inner points stand in for long vertices, and cost no round of the budget.
        `in_box` says that the optimum is no bound; the first accepted inner point then ends it.
        """
        goal, asked_inside = self._goal, self._goal.gap is not None and not in_box
        while (form := self._form).contradiction is None:
            if not asked_inside and not self._budget.take_round():
                return Passed(PassReason.BUDGET_SPENT)
            match finish(form, self._proposer.propose(), self._polyhedron.run):
                case Infeasibility(duals):
                    return Infeasibility(form.multipliers(duals.divided()))
                case UnboundedRay() as unbounded:
                    return unbounded
                case Optimum(x, duals):
                    bound = dot(self._c, x)
                    if goal.gap is not None and goal.c is not None and not in_box:
                        goal.estimate(bound)
                    if asked_inside := wants_inner_point(goal, x) and not goal.is_within_gap(bound):
                        if (accepted := self._ask_inside(x, bound)) is not None and in_box:
                            return FeasiblePoint(accepted)
                    elif in_box and goal.best is not None and goal.is_within_gap(bound):
                        return FeasiblePoint(goal.best)
                    elif rows := self._polyhedron.ask(x):
                        self._prune(x)
                        self.add(rows)
                    else:
                        return Optimum(x, form.multipliers(duals.divided()))
        return Infeasibility(form.contradiction)

    def _ask_inside(self, vertex: Vector, bound: mpq) -> Vector | None:
        """Ask about a short point in place of the vertex. Returns it if the oracle accepts it."""
        point = inner_point(len(vertex), [*self._given, *self.added], self._goal, bound)
        if rows := self._polyhedron.ask(point):
            self.add(rows)
            return None
        self._goal.offer(point)
        self._prune(vertex)
        return point

    def _prune(self, x: Vector) -> None:
        """Forget old rows that are slack, since every exact round reads all rows.

        The optimum stays. Its value must have fallen since the last pruning, so no LP recurs.
        """
        recent, value = thresholds.RECENT_ROWS_PER_VARIABLE * (len(x) + 10), dot(self._c, x)
        if len(self.added) > 2 * recent and value != self._value_when_pruned:
            rows, self._value_when_pruned = list(self.added), value
            tight = [row for row in rows[:-recent] if dot(row.terms, x) == row.b]
            self._start_with(tight + rows[-recent:])
