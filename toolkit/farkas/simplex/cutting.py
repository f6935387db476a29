"""Row generation as it runs in practice: floats between the calls, and one exact finish.

Each round solves the LP over the rows found so far in doubles, and asks the oracle about a short
point: next to the vertex while vertices pay, else at the centre of the points that would close
most of the gap. Only when the gap seems closed is the basis solved exactly.
"""

import math
from contextlib import suppress

import numpy as np

from farkas.floating.stack import Doubles
from farkas.floating.threads import ONE_THREAD
from farkas.model.goal import Goal
from farkas.model.isolation import isolated
from farkas.model.numbers import Vector, dot
from farkas.model.outcomes import FeasiblePoint, Infeasibility, Multipliers, Optimum, Outcome
from farkas.model.row import Row
from farkas.oracles.polyhedron import Polyhedron
from farkas.simplex.centres import Centres
from farkas.simplex.finisher import finish
from farkas.simplex.form import RowForm
from farkas.simplex.highs import HighsRefusal
from farkas.simplex.patience import Patience
from farkas.simplex.rounding import GridPoint, exact_query, on_grid, simple_point
from farkas.simplex.sketch import Sketch

_WASTE = 2.5
"""Vertices pay while there have been fewer rounds than this for each row that is still tight."""
_LEVEL = 0.8
"""A centre is sought beyond this share of the gap. Lower down, too many would be accepted."""
_MISSES = 2
"""After so many centres whose rows leave the vertex standing, it is asked about itself."""
_STALL = 2
"""After so many rounds that leave the bound where it was, it is time for a hint."""


class _Lost(Exception):
    """Doubles cannot see what is left to do."""


def solve_in_doubles(
    polyhedron: Polyhedron, goal: Goal, form: RowForm, patience: Patience
) -> Outcome | None:
    """None if the rest is for exact arithmetic, or patience has run out."""
    with suppress(_Lost, HighsRefusal):
        return CuttingLoop(polyhedron, goal, form).solve(patience)
    return None


class CuttingLoop:
    def __init__(self, polyhedron: Polyhedron, goal: Goal, form: RowForm) -> None:
        self._polyhedron, self._goal, self._run = polyhedron, goal, polyhedron.run
        self._sketch = Sketch(polyhedron, form)
        self._centres = Centres(self._sketch)
        self._hint = self._run.hint
        self._bound, self._stalled = math.inf, 0
        self._inside: Doubles | None = None
        """The best point that an oracle has accepted."""
        self._vertices_until, self._pause, self._misses = 0, 1, 0
        self._floats_suffice, self._confirmed_at = polyhedron.float_oracle is not None, 0
        self._believe(goal.best)

    @isolated
    def solve(self, patience: Patience) -> Outcome | None:
        with ONE_THREAD:
            while patience.lasts(self._gap) and (vertex := self._sketch.vertex()) is not None:
                self._take_stock(vertex)
                if self._gap and (self._ask_about_centre(vertex) or self._cut_off(vertex)):
                    continue
                if outcome := self._finish(vertex):
                    return outcome
        return None

    @property
    def _value(self) -> float:
        return -math.inf if self._inside is None else float(self._sketch.costs @ self._inside)

    @property
    def _gap(self) -> float:
        """Between the bound and the best point; 0 if it may be a rounding error."""
        gap = self._bound - self._value
        return gap if gap > 16 * self._sketch.noise * abs(self._sketch.costs).sum() else 0.0

    def _take_stock(self, vertex: Doubles) -> None:
        sketch, before = self._sketch, self._bound
        self._bound = float(sketch.costs @ vertex)
        self._centres.note(vertex)
        self._stalled = self._stalled + 1 if math.isclose(before, self._bound) else 0
        if self._run.listener and self._goal.c is not None and not sketch.on_box(vertex):
            self._goal.estimate(sketch.unit * self._bound)
        if self._stalled >= _STALL and self._hint is not None:
            self._take_hint()

    def _take_hint(self) -> None:
        """Cutting off every tied vertex can take hundreds of rounds, and is needless.

        The multipliers of any one of them prove a feasible point of the same value optimal.
        """
        source, self._hint = self._hint, None
        if source is not None and (hint := source()) is not None:
            rows = self._polyhedron.separate(hint.point)
            self._sketch.add(self._polyhedron.remember([*hint.rows, *rows]))
            if not rows:
                self._accept(hint.point)

    def _accept(self, x: Vector) -> None:
        self._goal.offer(x)
        self._believe(self._goal.best)

    def _believe(self, x: Vector | None) -> None:
        try:
            self._inside = None if x is None else np.array(x, dtype=float)
        except OverflowError:
            self._inside = None

    def _ask_about_centre(self, vertex: Doubles) -> bool:
        """False if it is the vertex's turn: it pays, or may end the run, or there is no centre."""
        sketch = self._sketch
        if sketch.rounds <= max(self._vertices_until, _WASTE * (sketch.tight + 2)):
            return False
        level = self._value + _LEVEL * self._gap if self._inside is not None else -math.inf
        if found := self._centres.centre(level):
            x, slack = found
            answer = self._ask(on_grid(x, slack / 8), slack / 8, final=False)
            if answer is not None:
                self._pause = max(1, self._pause - 1)
                spared = sketch.slacks(vertex).min(initial=0) >= -4 * sketch.noise
                self._misses = self._misses + 1 if spared else 0
                self._vertices_until = sketch.rounds + (not answer or self._misses >= _MISSES)
                return True
        self._pause *= 4
        self._vertices_until = sketch.rounds + self._pause
        return False

    def _cut_off(self, vertex: Doubles) -> bool:
        """False if the oracle has nothing against a short point next to the vertex."""
        sketch = self._sketch
        if not sketch.is_inner and (point := simple_point(vertex, sketch.noise)):
            return bool(self._ask(point, 0.0, final=True))
        inner, error = None if sketch.is_inner else sketch.inner_vertex(), sketch.margin / 4
        point = on_grid(vertex if inner is None else inner, error)
        return bool(self._ask(point, error, final=True))

    @isolated
    def _ask(self, point: GridPoint, error: float, final: bool) -> bool | None:
        """True if new rows cut the point off, False if it is accepted, None if neither."""
        polyhedron, sketch, x = self._polyhedron, self._sketch, point.x
        if polyhedron.float_oracle is not None:
            with ONE_THREAD.lifted():
                rows = polyhedron.suggest(np.clip(x, sketch.lower, sketch.upper))
            if self._add(rows, x):
                return True
            overdue = not final and sketch.rounds > 2 * self._confirmed_at
            if polyhedron.oracle is None or (self._floats_suffice and not overdue):
                self._inside = self._inside if final else x
                return False
            self._confirmed_at = sketch.rounds
        if (query := exact_query(sketch, point, error)) is None:
            return None
        if rows := self._ask_exactly(query, x):
            self._floats_suffice = False
            return self._add(rows, x) or None
        self._accept(query)
        return False

    @isolated
    def _ask_exactly(self, query: Vector, rounded: Doubles) -> list[Row]:
        near = self._sketch.near(rounded)
        with ONE_THREAD.lifted():
            return self._polyhedron.ask(query, near)

    def _add(self, rows: list[Row], x: Doubles) -> bool:
        """Whether the rows visibly cut off x."""
        if not all(row.terms for row in rows):
            raise _Lost
        sketch = self._sketch
        cut = sketch.add(rows, x) > 0
        doubted = self._inside if self._polyhedron.float_oracle is not None else None
        if doubted is not None and sketch.slacks(doubted).min(initial=0) < -sketch.margin:
            self._believe(self._goal.best)  # only the float oracle had accepted it
        return cut

    def _finish(self, vertex: Doubles) -> Outcome | None:
        """Solve the basis exactly. None if that shows that the loop has more to do."""
        goal, polyhedron, sketch = self._goal, self._polyhedron, self._sketch
        if goal.c is None and goal.best is not None:
            return FeasiblePoint(goal.best)
        if polyhedron.oracle is None:
            if sketch.on_box(vertex) and sketch.widen():
                return None
            raise _Lost
        form, proposal, vertex = sketch.exact_start(vertex)
        match finish(form, proposal, self._run):
            case Infeasibility(duals):
                return Infeasibility(form.multipliers(duals.divided()))
            case Optimum(x, duals):
                return self._settle(Optimum(x, form.multipliers(duals.divided())), vertex)
        if not sketch.widen():
            raise _Lost
        return None

    def _settle(self, relaxed: Optimum[Multipliers], vertex: Doubles) -> Outcome | None:
        """The relaxation's optimum is the answer if a feasible point attains it."""
        goal, bound = self._goal, dot(self._sketch.form.c, relaxed.x)
        if goal.best is not None and goal.value == bound:
            return Optimum(goal.best, relaxed.weights)
        if not (rows := self._ask_exactly(relaxed.x, vertex)):
            goal.offer(relaxed.x)
            return FeasiblePoint(relaxed.x) if goal.c is None else relaxed
        self._floats_suffice = False
        self._believe(goal.best)
        if not self._add(rows, vertex):
            raise _Lost
        return None
