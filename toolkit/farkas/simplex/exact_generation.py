"""Row generation beyond the precision of doubles.

It settles what `float_generation.py` cannot: rays, conflicts, and rows too close for doubles.
While the vertices are short, each round solves exactly and asks about the vertex. Once they are
long, the rounds ask about `inner_points.py`'s points, and solve exactly when one is accepted.
"""

from collections.abc import Callable, Iterable, Sequence
from enum import Enum, auto
from functools import partial

from gmpy2 import mpq

from farkas.model.numbers import ONE, ZERO, Vector, dot
from farkas.model.outcomes import (
    FeasiblePoint,
    Infeasibility,
    Multipliers,
    Optimum,
    Outcome,
    UnboundedRay,
)
from farkas.model.row import Row
from farkas.model.store import RowStore
from farkas.rational.square_systems import Scaled
from farkas.simplex import thresholds
from farkas.simplex.finisher import finish, has_long_numbers, suits_boosting
from farkas.simplex.form import RowForm
from farkas.simplex.inner_points import InnerPoints, is_long
from farkas.simplex.strategy import Passed, PassReason, SolveState


class _Inside(Enum):
    """How a series of queries at inner points has ended."""

    IMPROVED = auto()
    """With a better feasible point."""
    STUCK = auto()
    """Without one, so the vertex is the next query."""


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
        boxed = _ExactRelaxation(state, [*polyhedron.known, *relaxation.added, *box], in_box=True)
        inside = boxed.tighten()
        if isinstance(inside, Optimum | FeasiblePoint) and start is None:
            goal.offer(start := inside.x)
        relaxation.add(boxed.added)
    if isinstance(solution, Optimum):
        goal.offer(solution.x)
        return FeasiblePoint(solution.x) if goal.c is None else solution
    return solution


def _multipliers(form: RowForm, duals: Scaled) -> Multipliers:
    return form.multipliers(duals.divided())


def _box(x: Vector, rows: list[Row], factor: int) -> list[Row]:
    """A cube that holds x and reaches well past the rows, however far off they are."""
    distances = [abs(row.b) / max(map(abs, row.terms.values())) for row in rows if row.terms]
    radius = mpq(factor * int(max(1, *map(abs, x), *distances)))
    return [Row.from_terms({j: sign}, radius) for j in range(len(x)) for sign in (ONE, -ONE)]


class _ExactRelaxation:
    """An explicit LP that gains the oracle's rows, and is solved again from its last basis."""

    def __init__(
        self,
        state: SolveState,
        given: Sequence[Row],
        found: Iterable[Row] = (),
        in_box: bool = False,
    ) -> None:
        """`in_box` says that a box is among the given rows, so that the optimum is no bound."""
        self._polyhedron, self._budget = state.polyhedron, state.budget
        self._c, self._given, self._in_box = state.goal.c or {}, given, in_box
        self._goal = state.goal
        self._value_when_pruned: mpq | None = None
        self._start_with(list(found))
        self._inner = InnerPoints(self._form, self._goal)

    def _start_with(self, rows: list[Row]) -> None:
        from farkas.simplex.proposer import Proposer  # NumPy and HiGHS take a while to load

        self._form = RowForm(self._polyhedron.n, self._c, [*self._given, *rows])
        self._proposer = Proposer(self._form, self._polyhedron.run)
        self.added = RowStore(rows)

    @property
    def _has_gap(self) -> bool:
        return self._goal.gap is not None and self._goal.c is not None

    def add(self, rows: Iterable[Row]) -> bool:
        """Returns whether any row is new."""
        self._form.extend(new := self.added.add_new(rows))
        return bool(new)

    def tighten(self) -> Outcome | Passed:
        """Add rows until the oracle accepts the optimum, or the relaxation has none.

        Inner points stand in for a long vertex until the oracle accepts one. With a gap they have
        their own allowance of rounds, and in a box the first accepted one ends the search.
        """
        goal, inside, cut_off = self._goal, None, False
        is_inner = goal.gap is not None and not self._in_box
        while (form := self._form).contradiction is None:
            if not self._take_round(is_inner):
                return Passed(PassReason.BUDGET_SPENT)
            solved = None if inside is None else self._inner.solve_exactly()
            match solved or finish(form, self._proposer.propose(), self._polyhedron.run):
                case Infeasibility(duals):
                    return Infeasibility(form.multipliers(duals.divided()))
                case UnboundedRay() as unbounded:
                    return unbounded
                case Optimum(x, duals):
                    self._estimate(bound := dot(self._c, x))
                    if not self._in_box:
                        goal.offer_duals(partial(_multipliers, form, duals))
                    if self._in_box and goal.best is not None and goal.is_within_gap(bound):
                        return FeasiblePoint(goal.best)
                    if self._goes_inside(x, bound, inside, cut_off):
                        best, is_inner = goal.best, self._has_gap
                        point = self._ask_inside(bound)
                        if point and (goal.c is None or (self._in_box and self._has_gap)):
                            return FeasiblePoint(point)
                        inside = _Inside.STUCK if goal.best is best else _Inside.IMPROVED
                    elif rows := self._polyhedron.ask(x):
                        inside, is_inner, cut_off = None, False, True
                        self._prune(bound, ZERO, partial(_is_tight, x))
                        self.add(rows)
                    else:
                        return Optimum(x, form.multipliers(duals.divided()))
        return Infeasibility(form.contradiction)

    def _take_round(self, is_inner: bool) -> bool:
        return self._budget.take_inner_round() if is_inner else self._budget.take_round()

    def _estimate(self, bound: mpq) -> None:
        if self._goal.c is not None and not self._in_box:
            self._goal.estimate(bound)

    def _goes_inside(self, x: Vector, bound: mpq, last: _Inside | None, cut_off: bool) -> bool:
        """Whether inner points come before the vertex x. `last` is how they have just ended.

        Without a gap they pay only if boosting spares the exact solves, and more rounds are likely.
        """
        goal = self._goal
        is_closed = goal.is_within_gap(bound) or (goal.best is not None and goal.value >= bound)
        if is_closed or last is _Inside.STUCK or not is_long(x):
            return False
        if self._has_gap:
            return True
        form = self._form
        return last is None and suits_boosting(form) and (cut_off or has_long_numbers(form))

    def _ask_inside(self, bound: mpq) -> Vector | None:
        """Ask about inner points until one is accepted. `bound` is the relaxation's optimum.

        None if there is no inner point, no new row or no round left.
        """
        while self._form.contradiction is None and (inner := self._inner.next(bound)):
            self._estimate(bound := inner.bound)
            if not (rows := self._polyhedron.separate(inner.x)):
                self._goal.offer(inner.x)
                return inner.x
            self._prune(bound, inner.loss, self._inner.rests_on)
            if not self.add(rows) or not self._take_round(self._has_gap):
                break
        return None

    def _prune(self, value: mpq, error: mpq, is_needed: Callable[[Row], bool]) -> None:
        """Forget old rows that are slack, since every round reads all rows.

        The optimum stays. Its value, known up to `error`, must have fallen since the last pruning,
        so no LP recurs.
        """
        recent = thresholds.RECENT_ROWS_PER_VARIABLE * (self._form.n + 10)
        has_fallen = self._value_when_pruned is None or value + error < self._value_when_pruned
        if len(self.added) > 2 * recent and has_fallen:
            rows, self._value_when_pruned = list(self.added), value
            self._start_with([*filter(is_needed, rows[:-recent]), *rows[-recent:]])
            self._inner.move_to(self._form)


def _is_tight(x: Vector, row: Row) -> bool:
    return bool(dot(row.terms, x) == row.b)
