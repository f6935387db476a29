"""Row generation in doubles, with one exact finish.

Each round solves the relaxation over the rows found so far, and asks the oracle about a short
rational point: next to the vertex while that makes progress, else at the centre of the points that
would close most of the gap. Only when the gap seems closed is the basis solved exactly.
Large or symmetric rounds use the interior-point method instead (`large_rounds.py`).
Steering rows (`steering.py`) on which the optimum rests are replaced, and the rounds start again.
"""

import math
import time
from enum import Enum, auto

import numpy as np

from farkas.floating.stack import Doubles
from farkas.floating.threads import ONE_THREAD
from farkas.model.isolation import isolated
from farkas.model.numbers import Vector, dot
from farkas.model.outcomes import FeasiblePoint, Infeasibility, Multipliers, Optimum, Outcome
from farkas.model.row import Row
from farkas.simplex import thresholds
from farkas.simplex.centres import Centres
from farkas.simplex.finisher import finish
from farkas.simplex.form import RowForm
from farkas.simplex.highs import HighsRefusal
from farkas.simplex.inner_points import wants_inner_point
from farkas.simplex.large_rounds import LargeRounds, finish_near
from farkas.simplex.relaxation import FloatRelaxation
from farkas.simplex.rounding import GridPoint, exact_query, on_grid, simple_point
from farkas.simplex.steering import Query, Steering
from farkas.simplex.strategy import Passed, PassReason, RoundBudget, SolveState


class _Reply(Enum):
    """What came of a query."""

    CUT_OFF = auto()
    ACCEPTED = auto()
    INCONCLUSIVE = auto()
    """It could not be put on the known rows, or the new rows do not visibly cut it off."""


@isolated
def generate_rows(state: SolveState) -> Outcome | Passed:
    form = RowForm(state.polyhedron.n, state.goal.c or {}, state.polyhedron.known)
    if form.contradiction is not None:
        return Infeasibility(form.contradiction)
    steering, end = Steering(form.n), None
    try:
        while end is None:
            generation = _FloatRowGeneration(state, form, steering)
            with ONE_THREAD:
                end = generation.solve(state.budget)
        return end
    except HighsRefusal:
        return Passed(PassReason.HIGHS_REFUSED)


class _FloatRowGeneration:
    def __init__(self, state: SolveState, form: RowForm, steering: Steering) -> None:
        polyhedron, goal = state.polyhedron, state.goal
        self._polyhedron, self._goal, self._run = polyhedron, goal, polyhedron.run
        self._relaxation = FloatRelaxation(polyhedron, goal, form)
        self._relaxation.add(steering.rows)
        self._steering, self._needs_vertex = steering, state.vertex
        self._float_oracle = polyhedron.float_oracle is not None and not steering.abandoned
        """Whether the float oracle is called."""
        cheap = self._float_oracle and form.n <= thresholds.FOLDING_COLUMNS_WITH_FLOAT_ORACLE
        self._large_rounds = LargeRounds(self._relaxation, fold=not (state.vertex or cheap))
        self._centres = Centres(self._relaxation)
        self._hint = self._run.hint
        self._bound, self._stalled = math.inf, 0
        self._incumbent: Doubles | None = None
        """The best point that an oracle has accepted."""
        self._vertices_until, self._pause, self._misses = 0, 1, 0
        """The last round without centres; the rounds to wait after a centre fails; and how many
        centres in a row have left the vertex feasible."""
        self._trust_floats, self._confirmed_at = self._float_oracle, 0
        """Whether the exact oracle has always agreed with the float one; its latest round."""
        self._found_zero_row = False
        self._set_incumbent(goal.best)

    def solve(self, budget: RoundBudget) -> Outcome | Passed | None:
        """None if steering rows were withdrawn, so that a new relaxation is needed."""
        steering, last = self._steering, None
        best = self._goal.best
        while not self._found_zero_row:
            if self._goal.best is not best:  # an oracle may have handed in a point
                self._set_incumbent(best := self._goal.best)
            if not (steering.budget if steering.rows else budget).take_round(self._gap):
                return self._pass(Passed(PassReason.BUDGET_SPENT), last)
            central = self._large_rounds.point()
            if isinstance(x := self._relaxation.vertex() if central is None else central, Passed):
                return self._pass(x, last)
            self._record_bound(last := x)
            if self._gap and self._makes_progress(x):
                continue
            if self._replace_steering(x):
                return None
            if (end := self._finish(x)) is not None:
                return self._pass(end, x) if isinstance(end, Passed) else end
        return Passed(PassReason.NO_FLOAT_OPTIMUM)

    def _makes_progress(self, optimum: Doubles) -> bool:
        """Make this round's queries. False if it is time for the exact finish."""
        if not self._relaxation.is_central:
            return self._query_centre(optimum) or self._cut_off(optimum)
        error = thresholds.CENTRAL_NOISE * self._relaxation.size
        point = simple_point(optimum, error) or on_grid(optimum, error)
        return self._query(point, error, at_vertex=True) is _Reply.CUT_OFF

    def _pass(self, passed: Passed, vertex: Doubles | None) -> Passed | None:
        """Pass, unless steering rows may be the cause. Then go on without them."""
        if not self._steering.rows or self._polyhedron.oracle is None:
            return passed
        if vertex is not None:
            self._replace_steering(vertex)
        self._steering.abandon()
        return None

    def _replace_steering(self, vertex: Doubles) -> bool:
        """Ask the exact oracle in place of the steering rows tight at the vertex, if any."""
        steering, relaxation = self._steering, self._relaxation
        if not steering.rows or self._polyhedron.oracle is None:
            return False
        if self._goal.c is None and self._goal.best is not None:
            return False  # a feasible point needs no rows
        if not (tight := relaxation.steering_near(vertex)):
            return False
        steering.keep_only(relaxation.found)
        queries, started = steering.withdraw(tight), time.perf_counter()
        for point, error in queries:
            query = exact_query(relaxation, point, error)
            if query is not None and not self._separate(query):
                self._goal.offer(query)
        steering.abandon_if_slower((time.perf_counter() - started) / len(queries))
        return True

    @isolated
    def _separate(self, query: Vector) -> list[Row]:
        with ONE_THREAD.lifted():
            return self._polyhedron.separate(query)

    @property
    def _value(self) -> float:
        x = self._incumbent
        return -math.inf if x is None else float(self._relaxation.costs @ x)

    @property
    def _gap(self) -> float:
        """Between the bound and the best point; 0 if it may be a rounding error."""
        gap = self._bound - self._value
        return gap if gap > 16 * self._relaxation.noise * abs(self._relaxation.costs).sum() else 0.0

    def _record_bound(self, vertex: Doubles) -> None:
        relaxation, before = self._relaxation, self._bound
        self._bound = float(relaxation.costs @ vertex)
        self._centres.note(vertex)
        self._stalled = self._stalled + 1 if math.isclose(before, self._bound) else 0
        wanted = self._run.listener or self._goal.gap
        if wanted and self._goal.c is not None and not relaxation.on_box(vertex):
            self._goal.estimate(relaxation.unit * self._bound)
        if self._stalled >= thresholds.STALLED_ROUNDS_BEFORE_HINT and self._hint is not None:
            self._take_hint()

    def _take_hint(self) -> None:
        """Try the run's guess at an optimal point, since tied vertices can take many rounds.

        The multipliers of any one of them prove a feasible point of the same value optimal.
        """
        source, self._hint = self._hint, None
        if source is not None and (hint := source()) is not None:
            rows = self._polyhedron.separate(hint.point)
            self._relaxation.add(self._polyhedron.remember([*hint.rows, *rows]))
            if not rows:
                self._accept(hint.point)

    def _accept(self, x: Vector) -> None:
        self._goal.offer(x)
        self._set_incumbent(self._goal.best)

    def _set_incumbent(self, x: Vector | None) -> None:
        try:
            self._incumbent = None if x is None else np.array(x, dtype=float)
        except OverflowError:
            self._incumbent = None

    def _query_centre(self, vertex: Doubles) -> bool:
        """False if it is the vertex's turn, or no centre gives a conclusive reply."""
        relaxation = self._relaxation
        vertex_rounds = thresholds.VERTEX_ROUNDS_PER_TIGHT_ROW * (relaxation.tight + 2)
        if relaxation.rounds <= max(self._vertices_until, vertex_rounds):
            return False
        level = self._value
        if self._incumbent is not None:
            level += thresholds.CENTRE_LEVEL * self._gap
        if found := self._centres.centre(level):
            x, slack = found
            reply = self._query(on_grid(x, slack / 8), slack / 8, at_vertex=False)
            if reply is not _Reply.INCONCLUSIVE:
                self._pause = max(1, self._pause - 1)
                vertex_survives = relaxation.slacks(vertex).min(initial=0) >= -relaxation.tolerance
                self._misses = self._misses + 1 if vertex_survives else 0
                missed = self._misses >= thresholds.MAX_CENTRE_MISSES
                self._vertices_until = relaxation.rounds + (reply is _Reply.ACCEPTED or missed)
                return True
        self._pause *= 4
        self._vertices_until = relaxation.rounds + self._pause
        return False

    def _cut_off(self, vertex: Doubles) -> bool:
        """Whether the oracle cuts off a short point next to the vertex."""
        relaxation = self._relaxation
        if not relaxation.is_inner and (point := simple_point(vertex, relaxation.noise)):
            return self._query(point, 0.0, at_vertex=True) is _Reply.CUT_OFF
        inner = None if relaxation.is_inner else relaxation.inner_vertex()
        error = relaxation.margin / 4
        point = on_grid(vertex if inner is None else inner, error)
        return self._query(point, error, at_vertex=True) is _Reply.CUT_OFF

    @isolated
    def _query(self, point: GridPoint, error: float, at_vertex: bool) -> _Reply:
        """Ask the float oracle, then the exact one unless the first is trusted to accept."""
        polyhedron, relaxation, x = self._polyhedron, self._relaxation, point.x
        if self._float_oracle:
            with ONE_THREAD.lifted():
                started = time.perf_counter()
                rows, steering = polyhedron.suggest(np.clip(x, relaxation.lower, relaxation.upper))
                self._steering.float_seconds.append(time.perf_counter() - started)
            steering = [row for row in steering if row.terms and row not in relaxation.found]
            self._steering.add(steering, Query(point, error))
            if self._add(rows + steering, x):
                return _Reply.CUT_OFF
            overdue = not at_vertex and relaxation.rounds > 2 * self._confirmed_at
            if polyhedron.oracle is None or (self._trust_floats and not overdue):
                self._incumbent = self._incumbent if at_vertex else x
                return _Reply.ACCEPTED
            self._confirmed_at = relaxation.rounds
        if (query := exact_query(relaxation, point, error)) is None:
            return _Reply.INCONCLUSIVE
        if rows := self._call_oracle(query, x):
            self._trust_floats = False
            return _Reply.CUT_OFF if self._add(rows, x) else _Reply.INCONCLUSIVE
        if not (relaxation.is_central and self._needs_vertex):  # it would tie with the vertex
            self._accept(query)
        return _Reply.ACCEPTED

    @isolated
    def _call_oracle(self, query: Vector, rounded: Doubles) -> list[Row]:
        near = self._relaxation.near(rounded)
        with ONE_THREAD.lifted():
            return self._polyhedron.ask(query, near)

    def _add(self, rows: list[Row], x: Doubles) -> bool:
        """Add the rows to the relaxation. Returns whether they visibly cut off x."""
        if not all(row.terms for row in rows):
            self._found_zero_row = True  # such as 0 ≤ -1, which cuts off every point
            return True
        relaxation = self._relaxation
        cut = relaxation.add(rows, x) > 0
        doubted = self._incumbent if self._float_oracle else None
        if doubted is not None and relaxation.slacks(doubted).min(initial=0) < -relaxation.margin:
            self._set_incumbent(self._goal.best)  # only the float oracle had accepted it
        return cut

    def _finish(self, vertex: Doubles) -> Outcome | Passed | None:
        """Solve the basis exactly. None if a wider box or new rows call for another round."""
        goal, polyhedron, relaxation = self._goal, self._polyhedron, self._relaxation
        if goal.c is None and goal.best is not None:
            return FeasiblePoint(goal.best)
        if relaxation.is_central:
            return self._finish_central(vertex)
        if polyhedron.oracle is None:
            if relaxation.on_box(vertex) and relaxation.widen():
                return None
            return Passed(PassReason.NO_EXACT_ORACLE)
        form, proposal, vertex = relaxation.exact_start(vertex)
        match finish(form, proposal, self._run):
            case Infeasibility(duals):
                return Infeasibility(form.multipliers(duals.divided()))
            case Optimum(x, duals):
                return self._confirm(Optimum(x, form.multipliers(duals.divided())), vertex)
        return None if relaxation.widen() else Passed(PassReason.NO_FLOAT_OPTIMUM)

    def _finish_central(self, x: Doubles) -> Outcome | None:
        """None if the oracle has new rows, or if the simplex method must end the solve."""
        if self._polyhedron.oracle is not None and not self._needs_vertex:
            match finish_near(self._relaxation, x, self._run):
                case Infeasibility() as proof:
                    return proof
                case Optimum() as relaxed:
                    end = self._confirm(relaxed, np.array(relaxed.x, dtype=float))
                    if not isinstance(end, Passed):
                        return end
        self._large_rounds.stop()
        return None

    def _confirm(self, relaxed: Optimum[Multipliers], vertex: Doubles) -> Outcome | Passed | None:
        """The relaxation's optimum is the answer if a feasible point attains it."""
        goal, bound = self._goal, dot(self._relaxation.form.c, relaxed.x)
        if goal.best is not None and goal.value == bound:
            return Optimum(goal.best, relaxed.weights)
        if wants_inner_point(goal, relaxed.x):
            return Passed(PassReason.INSUFFICIENT_PRECISION)
        if not (rows := self._call_oracle(relaxed.x, vertex)):
            goal.offer(relaxed.x)
            return FeasiblePoint(relaxed.x) if goal.c is None else relaxed
        self._trust_floats = False
        self._set_incumbent(goal.best)
        return None if self._add(rows, vertex) else Passed(PassReason.INSUFFICIENT_PRECISION)
