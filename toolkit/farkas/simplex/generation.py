"""Row generation: solve over the rows known so far, and ask the oracle about the solution.

`cutting.py` does that in doubles. What doubles cannot settle (rays, conflicts, rows that are too
close to tell apart) is settled here, with an exact solve in every round.
"""

from collections.abc import Iterable, Sequence
from typing import Any

from gmpy2 import mpq

from farkas.model.events import PhaseStarted
from farkas.model.goal import Goal
from farkas.model.numbers import ONE, Sparse, Vector, dot
from farkas.model.outcomes import FeasiblePoint, Infeasibility, Optimum, Outcome, UnboundedRay
from farkas.model.row import Row
from farkas.model.store import RowStore
from farkas.oracles.polyhedron import Polyhedron
from farkas.rational.square_systems import Scaled
from farkas.simplex.finisher import finish, finish_unaided
from farkas.simplex.form import RowForm
from farkas.simplex.patience import Patience

_FIRST_STRETCH, _LONGEST_STRETCH = 2**10, 2**256
"""A box is so many times as large as the point or the rows. The next box squares the factor."""
_KEPT = 3
"""Pruning spares this many of the newest rows for each variable."""


def solve_simplex(polyhedron: Polyhedron, goal: Goal, patience: Patience) -> Outcome | None:
    """None once patience has run out."""
    polyhedron.run.emit(PhaseStarted("simplex"))
    if polyhedron.n and not (polyhedron.oracle is None and polyhedron.float_oracle is None):
        from farkas.simplex.cutting import solve_in_doubles

        form = RowForm(polyhedron.n, goal.c or {}, polyhedron.known)
        if form.contradiction is None and (
            outcome := solve_in_doubles(polyhedron, goal, form, patience)
        ):
            return outcome
    if polyhedron.oracle is None:
        patience = Patience(polyhedron.n, endless=True)  # there are no calls to save
    return _exactly(polyhedron, goal, patience)


def _exactly(polyhedron: Polyhedron, goal: Goal, patience: Patience) -> Outcome | None:
    c, start, stretch = goal.c or {}, goal.best, _FIRST_STRETCH
    relaxation = _Relaxation(polyhedron, c, polyhedron.known, polyhedron.found)
    while isinstance(solution := relaxation.tighten(patience), UnboundedRay):
        if start is None and not (rows := polyhedron.ask(solution.x)):
            goal.offer(start := solution.x)
        if start is not None and not (rows := polyhedron.stop_ray(start, solution.ray)):
            return UnboundedRay(start, solution.ray)
        # Rays are poor guides to the rows that matter. Vertices within a box are good ones.
        relaxation.add(rows)
        box = _box(start or solution.x, rows, stretch)
        stretch = min(stretch**2, _LONGEST_STRETCH)
        boxed = _Relaxation(polyhedron, c, [*polyhedron.known, *relaxation.added, *box])
        if isinstance(inside := boxed.tighten(patience), Optimum) and start is None:
            goal.offer(start := inside.x)
        relaxation.add(boxed.added)
    if isinstance(solution, Optimum):
        goal.offer(solution.x)
        return FeasiblePoint(solution.x) if goal.c is None else solution
    return solution


def _box(x: Vector, rows: list[Row], stretch: int) -> list[Row]:
    """A cube that holds x and reaches well past the rows, however far off they are."""
    distances = [abs(row.b) / max(map(abs, row.terms.values())) for row in rows if row.terms]
    radius = mpq(stretch * int(max(1, *map(abs, x), *distances)))
    return [Row.from_terms({j: sign}, radius) for j in range(len(x)) for sign in (ONE, -ONE)]


class _Relaxation:
    """An explicit LP that gains the oracle's rows, and is solved again from its last basis."""

    def __init__(
        self, polyhedron: Polyhedron, c: Sparse, given: Sequence[Row], found: Iterable[Row] = ()
    ) -> None:
        self._polyhedron, self._run, self._c, self._given = polyhedron, polyhedron.run, c, given
        self._value_when_pruned: mpq | None = None
        self._start_with(list(found))

    def _start_with(self, rows: list[Row]) -> None:
        self._form = RowForm(self._polyhedron.n, self._c, [*self._given, *rows])
        self._proposer: Any = None
        self.added = RowStore(rows)

    def add(self, rows: Iterable[Row]) -> None:
        self._form.extend(self.added.add_new(rows))

    def tighten(self, patience: Patience) -> Optimum | Infeasibility | UnboundedRay | None:
        """Add rows until the oracle accepts the optimum, or the relaxation has none."""
        while (form := self._form).contradiction is None:
            if not patience.lasts():
                return None
            match self._solve():
                case Infeasibility(duals):
                    return Infeasibility(form.multipliers(duals.divided()))
                case UnboundedRay() as endless:
                    return endless
                case Optimum(x, duals):
                    if not (rows := self._polyhedron.ask(x)):
                        return Optimum(x, form.multipliers(duals.divided()))
                    self._prune(x)
                    self.add(rows)
        return Infeasibility(form.contradiction)

    def _solve(self) -> Optimum[Scaled] | Infeasibility[Scaled] | UnboundedRay:
        if self._proposer is None:
            if self._polyhedron.oracle is None and (tiny := finish_unaided(self._form, self._run)):
                return tiny
            from farkas.simplex.proposer import Proposer  # NumPy and HiGHS take a while to load

            self._proposer = Proposer(self._form, self._run)
        return finish(self._form, self._proposer.propose(), self._run)

    def _prune(self, x: Vector) -> None:
        """Forget old rows that are slack, since every exact round reads all rows.

        The optimum stays; and as it must have fallen since the last time, no LP comes twice.
        """
        recent, value = _KEPT * (len(x) + 10), dot(self._c, x)
        if len(self.added) > 2 * recent and value != self._value_when_pruned:
            rows, self._value_when_pruned = list(self.added), value
            tight = [row for row in rows[:-recent] if dot(row.terms, x) == row.b]
            self._start_with(tight + rows[-recent:])
