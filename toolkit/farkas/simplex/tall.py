"""Row generation for a listed LP with many rows to a column, of which few decide the optimum.

HiGHS holds only the rows that an earlier point violated. Its last basis, with the other rows basic,
is a basis of the whole LP, and goes to the exact finish like any other.
"""

import math
from functools import partial
from itertools import chain

import numpy as np
from gmpy2 import mpq
from numpy.typing import NDArray

from farkas.floating.stack import Doubles
from farkas.model.events import BasisProposed, PhaseStarted
from farkas.model.goal import Goal
from farkas.model.numbers import dense
from farkas.model.outcomes import Multipliers
from farkas.model.run import Run
from farkas.simplex import thresholds
from farkas.simplex.float_solvers import highs_without_presolve
from farkas.simplex.form import BasisStatus, FloatStatus, Proposal, RowForm
from farkas.simplex.highs import HighsRefusal, basis_of, limit_pivots, run_highs, status_of
from farkas.simplex.proposer import doubles, entries_of
from farkas.simplex.strategy import Passed, PassReason


def propose_by_generation(form: RowForm, run: Run, goal: Goal) -> Proposal | Passed:
    """A basis that seems optimal. It passes on data that doubles cannot hold without scaling."""
    if not (lp := _RoundedForm(form)).is_moderate():
        return Passed(PassReason.NOT_APPLICABLE)
    run.emit(PhaseStarted("row generation"))
    try:
        return _generate(lp, run, goal)
    except HighsRefusal:
        return Passed(PassReason.HIGHS_REFUSED)


class _RoundedForm:
    """A form in doubles, with its rows in CSR form. No row may be empty."""

    def __init__(self, form: RowForm) -> None:
        self._form, self.n, self.m = form, form.n, len(form.rows)
        self.cost = doubles(dense(form.c, form.n))
        lower, upper = bounds = np.array([doubles(form.lower), doubles(form.upper)])
        self.largest_bound = np.abs(bounds[~np.isnan(bounds)]).max(initial=1.0)
        self.lower = np.where(np.isnan(lower), -math.inf, lower)
        self.upper = np.where(np.isnan(upper), math.inf, upper)
        self.lengths = np.fromiter(map(len, form.rows), np.intp)
        self.starts = np.cumsum(self.lengths) - self.lengths
        self.indices = np.fromiter(chain.from_iterable(form.rows), np.int32)
        self.values = entries_of(form.rows)

    def is_moderate(self) -> bool:
        sizes, limit = np.abs(self.values), 2.0**thresholds.UNSCALED_ROW_BITS
        largest = max(sizes.max(), np.abs(self.cost).max(), self.largest_bound)
        return bool(largest <= limit and np.maximum.reduceat(sizes, self.starts).min() >= 1 / limit)

    def violations(self, x: Doubles) -> Doubles:
        """How far each row's activity is outside its bounds; negative if it is inside."""
        activities = np.add.reduceat(self.values * x[self.indices], self.starts)
        return np.maximum(self.lower[self.n :] - activities, activities - self.upper[self.n :])

    def rows(self, which: NDArray[np.intp]) -> tuple[object, ...]:
        """The arguments of HiGHS's `addRows`."""
        lengths = self.lengths[which]
        starts = np.cumsum(lengths) - lengths
        entries = np.arange(lengths.sum()) + np.repeat(self.starts[which] - starts, lengths)
        sides = self.lower[self.n + which], self.upper[self.n + which]
        matrix = starts.astype(np.int32), self.indices[entries], self.values[entries]
        return len(which), *sides, len(entries), *matrix

    def multipliers(self, which: NDArray[np.intp], duals: list[float]) -> Multipliers:
        """HiGHS's duals of these rows, without those whose sign selects a missing bound."""
        pairs = zip((self.n + which).tolist(), duals, strict=True)
        return self._form.valid_multipliers({v: -mpq(y) for v, y in pairs if y})


def _generate(lp: _RoundedForm, run: Run, goal: Goal) -> Proposal | Passed:
    """Free columns are boxed, so that each round has an optimum unless its rows conflict."""
    n, box = lp.n, thresholds.TALL_BOX_FACTOR * lp.largest_bound
    lower, upper = np.maximum(lp.lower[:n], -box), np.minimum(lp.upper[:n], box)
    highs = highs_without_presolve(lp.cost, lower, upper)
    norms = np.sqrt(np.add.reduceat(lp.values**2, lp.starts))
    # The first rows are evenly spaced, since the first point says little about which matter.
    new, held, pivots = np.arange(0, lp.m, max(1, lp.m // n)), np.empty(0, np.intp), 0
    while len(new):
        held = np.concatenate([held, new])
        if len(held) > thresholds.TALL_HELD_SHARE * lp.m:
            return Passed(PassReason.BUDGET_SPENT)
        highs.addRows(*lp.rows(new))
        left = thresholds.TALL_PIVOTS_PER_COLUMN * n - pivots
        limit_pivots(highs, n + len(held), min(left, run.max_iterations - run.iterations + 1))
        pivots += (spent := run_highs(highs))
        run.spend(spent)
        if (status := status_of(highs)) != FloatStatus.OPTIMAL:
            return Passed(PassReason.BUDGET_SPENT if spent >= left else PassReason.NO_FLOAT_OPTIMUM)
        solution = highs.getSolution()
        goal.offer_duals(partial(lp.multipliers, held, solution.row_dual))
        x = np.array(solution.col_value)
        violations = lp.violations(x)
        violations[held] = 0
        new = np.flatnonzero(violations > thresholds.HIGHS_TOLERANCE)
        new = new[np.argsort(-violations[new] / norms[new], kind="stable")[:n]]
    if (statuses := basis_of(highs)) is None or np.abs(x).max() >= box:
        return Passed(PassReason.NO_FLOAT_OPTIMUM)
    run.emit(BasisProposed(status, pivots))
    basis = np.full(n + lp.m, BasisStatus.BASIC)
    basis[:n], basis[n + held] = statuses[:n], statuses[n:]
    return Proposal(status, basis.tolist())
