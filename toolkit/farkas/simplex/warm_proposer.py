"""HiGHS's copy of a form whose costs and bounds change between solves."""

import math
from typing import Any, NamedTuple

import numpy as np

from farkas.floating.stack import Doubles
from farkas.model.events import BasisProposed
from farkas.model.numbers import Sparse
from farkas.model.run import Run
from farkas.simplex.editable_form import EditableForm
from farkas.simplex.form import FloatStatus
from farkas.simplex.highs import basis_of, limit_pivots, run_highs, status_of
from farkas.simplex.proposer import Proposer, doubles, entries_of

_DUAL, _PRIMAL = 1, 4
"""Values of `simplex_strategy`."""


class FloatVertex(NamedTuple):
    """HiGHS's solution, in the scale of its copy. The duals are the rows', the rest are of all."""

    values: Doubles
    duals: Doubles
    basic: Any
    at_upper: Any


class WarmProposer(Proposer):
    """A proposer whose costs change too, and which is told what has changed."""

    def __init__(self, form: EditableForm, run: Run) -> None:
        super().__init__(form, run)
        self._costs: Sparse = {}
        self._lower, self._upper = np.empty(0), np.empty(0)

    def solve(self, run: Run, changed: list[int], start: list[int] | None) -> FloatStatus:
        """The primal simplex method if only the costs have changed, and else the dual one."""
        self._run, form = run, self._form
        if self._highs is None:
            status, changed = self.propose(start).status, list(range(len(form.lower)))
            self._costs = form.c
            if self._highs is not None:
                self._round_bounds(changed)
            return status
        highs, new_costs = self._highs, form.c != self._costs
        if changed:
            rows = form.rows[len(self._exponents) - form.n :]
            self._send_rows(rows, entries_of(rows))
            self._round_bounds(changed)
            which = np.array(changed, dtype=np.int32)
            columns, activities = which[which < form.n], which[which >= form.n]
            lower, upper = self._lower, self._upper
            highs.changeColsBounds(len(columns), columns, lower[columns], upper[columns])
            sides = lower[activities], upper[activities]
            highs.changeRowsBounds(len(activities), activities - form.n, *sides)
        if new_costs:
            self._send_costs()
        highs.setOptionValue("simplex_strategy", _PRIMAL if new_costs else _DUAL)
        limit_pivots(highs, len(self._exponents), run.max_iterations - run.iterations + 1)
        pivots = run_highs(highs)
        run.emit(BasisProposed(status := status_of(highs), pivots))
        run.spend(pivots)
        return status

    def _round_bounds(self, which: list[int]) -> None:
        form = self._form
        if new := len(form.lower) - len(self._lower):
            self._lower = np.append(self._lower, np.empty(new))
            self._upper = np.append(self._upper, np.empty(new))
        self._lower[which] = self._bounds(form.lower, which, -math.inf)
        self._upper[which] = self._bounds(form.upper, which, math.inf)

    def _send_costs(self) -> None:
        c = self._form.c
        costs, dropped = doubles(list(c.values())), [j for j in self._costs if j not in c]
        self._scale([c], np.array([0, len(c)]), costs)
        which = np.array([*c, *dropped], dtype=np.int32)
        self._highs.changeColsCost(len(which), which, np.append(-costs, np.zeros(len(dropped))))
        self._costs = c

    def basis(self) -> list[int] | None:
        basis = None if self._highs is None else basis_of(self._highs)
        return basis if len(basis or ()) == len(self._form.lower) else None

    def vertex(self) -> FloatVertex | None:
        """The optimum that was just found."""
        highs, n, m = self._highs, self._form.n, len(self._form.rows)
        if not m:
            return None
        solution, (_, numbers) = highs.getSolution(), highs.getBasicVariables()
        values = np.fromiter(solution.col_value + solution.row_value, float)
        if len(values) != n + m or len(numbers) != m or not np.isfinite(values).all():
            return None
        basic = np.zeros(n + m, bool)
        basic[np.where(numbers < 0, n - 1 - numbers, numbers)] = True  # row i is numbered -1 - i
        at_upper = self._upper - values < values - self._lower
        return FloatVertex(values, np.fromiter(solution.row_dual, float), basic, at_upper)
