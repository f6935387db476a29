"""The search for a proven bound after a limit, from the cheapest source to the dearest."""

import math
from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import cached_property, partial

from gmpy2 import mpq

from farkas.lp.methods import has_highs
from farkas.lp.safe_bounds import DualRepair
from farkas.lp.thresholds import PIVOT_SHARE, STEP_SHARE
from farkas.model.goal import DualSource
from farkas.model.isolation import isolated
from farkas.model.numbers import ZERO, Sparse
from farkas.model.outcomes import LimitReached, Multipliers, Reason
from farkas.model.row import Row
from farkas.model.run import Run, seconds_left, tick
from farkas.simplex import thresholds
from farkas.simplex.form import RowForm


@isolated
def within(seconds: float, step: Callable[[], object]) -> None:
    """Do the step, and give it up if it takes longer."""
    try:
        with Run(max(seconds, 0)):
            step()
    except LimitReached as limit:
        if limit.reason == Reason.INTERNAL:
            raise


class BoundSearch:
    """Multipliers on the given valid rows that add up to c. Each set of them goes to `keep`."""

    def __init__(
        self, n: int, c: Sparse, rows: Sequence[Row], keep: Callable[[Multipliers], None]
    ) -> None:
        self._n, self._c, self._rows, self._keep = n, c, rows, keep
        self._repair = DualRepair(c, rows)
        self._best: mpq | None = None
        tiny = sum(len(row.terms) for row in rows) <= thresholds.TINY_LP
        self._use_highs = not tiny and has_highs()

    def from_bounds(self) -> None:
        """Use no duals: only the variables' bounds, stated or implied."""
        within(STEP_SHARE * seconds_left(), lambda: self._try(()))

    def from_duals(self, sources: Sequence[DualSource]) -> bool:
        """Repair float duals, in the order given. Returns whether any gave a bound."""
        proven = False

        def polish(weights: Multipliers) -> None:
            nonlocal proven
            proven |= self._solve_on_support(weights)

        for source in sources:
            if not (weights := self._valid(source)):
                continue
            had_bound, proven = proven, self._try(weights) or proven
            # Earlier duals are seldom better, and a vertex's support has at most n rows.
            if self._use_highs and not had_bound and (not proven or len(weights) <= self._n):
                within(STEP_SHARE * seconds_left(), partial(polish, weights))
        return proven

    def from_pivots(self) -> None:
        """Run the dual simplex method on all the rows, for as long as time allows."""
        if self._use_highs:
            within(seconds_left(), lambda: self._pivot(self._rows))

    def _try(self, weights: Multipliers) -> bool:
        if (multipliers := self._repair.repaired(weights)) is None:
            return False
        value = _right_side(multipliers)
        if self._best is None or value < self._best:
            self._keep(multipliers)
            self._best = value
        return True

    @cached_property
    def _objects(self) -> set[int]:
        return set(map(id, self._rows))

    @cached_property
    def _copies(self) -> dict[Row, Row]:
        return {row: row for row in self._rows}

    def _valid(self, source: DualSource) -> Multipliers:
        """The duals, without those of rows that only steer."""
        tick()
        objects, weights = self._objects, []
        for row, y in source():
            valid = row if id(row) in objects else self._copies.get(row)
            if valid is not None and 0 < abs(y) < math.inf:
                weights.append((valid, mpq(y)))
        return tuple(weights)

    def _solve_on_support(self, weights: Multipliers) -> bool:
        """Exact duals for the weighted rows, which need no bounds to absorb rounding errors."""
        support = {id(row) for row, _ in weights}
        rows = [r for r in self._rows if id(r) in support or r.equation or len(r.terms) == 1]
        return self._pivot(rows, weights)

    def _pivot(self, rows: Sequence[Row], start: Multipliers = ()) -> bool:
        from farkas.simplex.dual_bases import DualSimplex  # NumPy and HiGHS take a while to load
        from farkas.simplex.highs import HighsRefusal

        proven = False
        with suppress(HighsRefusal, OverflowError):
            simplex = DualSimplex(RowForm(self._n, self._c, rows))
            if start:
                simplex.start_from(start)
            while not (proven or simplex.finished):
                simplex.advance(PIVOT_SHARE * seconds_left())
                proven = not start and self._try(simplex.float_duals())
                proven |= self._try(simplex.exact_duals())
        return proven


def _right_side(weights: Multipliers) -> mpq:
    return sum([y * row.b for row, y in weights], ZERO)
