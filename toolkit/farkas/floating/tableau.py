"""An LP in doubles that gains rows, solved again and again by the dual simplex method.

On dense rows a pivot on a tableau is several times cheaper than in a sparse code. The tableau holds
only the active rows: those that were recently tight. Another joins when a vertex violates it.
"""

import numpy as np

from farkas.floating import thresholds
from farkas.floating.arithmetic import Arithmetic
from farkas.floating.stack import Doubles, Stack
from farkas.kernels import dual_simplex
from farkas.kernels.dual_simplex import OPTIMAL
from farkas.kernels.jit import BUSY, Array
from farkas.model.run import tick

_DOUBLES = Arithmetic()


class Tableau:
    """Minimise costs·x. Variables 0 to n - 1 are x, with finite bounds, and n + i is row i.

    `lower` and `upper` may be changed between solves. A row's lower bound may be -inf.
    """

    def __init__(self, costs: Doubles, lower: Doubles, upper: Doubles) -> None:
        self.n = n = len(costs)
        noise = np.random.default_rng(0).uniform(1, 2, n)
        self._costs = costs / (abs(costs).max() or 1) + thresholds.COST_PERTURBATION * noise
        self._rows = Stack(n)
        self._table: Array = np.empty((0, n))
        self._basic, self.nonbasic = np.arange(0), np.arange(n)
        self.values, self.lower, self.upper = np.zeros(n), lower.copy(), upper.copy()
        self._slack_solves = np.zeros(n, dtype=int)
        self.pivots = 0

    @property
    def rows(self) -> Doubles:
        return self._rows.view

    def add(self, rows: Doubles, lower: Doubles, upper: Doubles) -> None:
        """The rows should have a length near 1."""
        for row in rows:
            self._rows.push(row)
        self.lower, self.upper = np.append(self.lower, lower), np.append(self.upper, upper)
        self.values = np.append(self.values, upper)
        self._slack_solves = np.append(self._slack_solves, np.zeros(len(rows), dtype=int))

    def keep(self, rows: Array) -> None:
        """Forget all rows but those of this mask, which must hold the nonbasic ones."""
        kept, old = np.append(np.ones(self.n, dtype=bool), rows), self.rows[rows]
        numbers, active = np.cumsum(kept) - 1, kept[self._basic]
        self._table, self._basic = self._table[active], numbers[self._basic[active]]
        self.nonbasic, self._slack_solves = numbers[self.nonbasic], self._slack_solves[kept]
        self._rows = Stack(self.n)
        self.values, self.lower, self.upper = self.values[kept], self.lower[kept], self.upper[kept]
        for row in old:
            self._rows.push(row)

    def solve(self, tolerance: float) -> Doubles | None:
        """An optimal vertex, checked against the original rows. None if none is found."""
        self._slack_solves[self._basic] += 1
        self._slack_solves[self.nonbasic] = 0
        recent = self._slack_solves[self._basic] <= thresholds.MAX_SLACK_SOLVES
        active = (self._basic < self.n) | recent
        if active.sum() < 0.9 * len(active):
            self._table, self._basic = self._table[active], self._basic[active]
        if not self._solve(tolerance):
            self._rebuild()
            if not self._solve(tolerance):
                return None
        return self.values[: self.n].copy()

    def reduced(self, forms: Doubles) -> Doubles:
        """Linear forms in x, one a row, written in the nonbasic variables."""
        outside, inside = self.nonbasic < self.n, np.flatnonzero(self._basic < self.n)
        weights = np.zeros((len(forms), len(self._basic)))
        weights[:, inside] = forms[:, self._basic[inside]]
        result = weights @ self._table
        result[:, outside] += forms[:, self.nonbasic[outside]]
        return result

    def _solve(self, tolerance: float) -> bool:
        n, values = self.n, self.values
        costs, iterate = self.reduced(self._costs[None])[0], _DOUBLES.kernel(dual_simplex.iterate)
        last, status = self.pivots + thresholds.PIVOTS_PER_VARIABLE * len(values), BUSY
        while self.pivots < last:
            tick()
            activities = self.rows @ values[:n]
            present = np.zeros(len(values), dtype=bool)
            present[self._basic] = present[self.nonbasic] = True
            present = present[n:]
            drift = abs(activities - values[n:])[present].max(initial=0)
            if status == OPTIMAL and not drift <= tolerance:
                return False
            excess = np.maximum(activities - self.upper[n:], self.lower[n:] - activities)
            if len(violated := np.flatnonzero(~present & (excess > tolerance))):
                self._activate(violated[np.argsort(-excess[violated])[: 20 + n // 4]])
            elif status == OPTIMAL:
                return True
            state = self._basic, self.nonbasic, values, self.lower, self.upper
            budget = min(last - self.pivots, _DOUBLES.budget(self._table.size))
            status, pivots = iterate(self._table, costs, *state, tolerance, budget)
            self.pivots += pivots + 1
            if status not in (BUSY, OPTIMAL):
                break
        return False

    def _activate(self, rows: Array) -> None:
        self._table = np.vstack([self._table, self.reduced(self.rows[rows])])
        self._basic = np.append(self._basic, self.n + rows)
        self._slack_solves[self.n + rows] = 0

    def _rebuild(self) -> None:
        """Compute the tableau from the rows, which sheds the rounding errors of all pivots."""
        n, basic, nonbasic = self.n, self._basic, self.nonbasic
        inside, outside = basic < n, nonbasic < n
        tight, columns = self.rows[nonbasic[~outside] - n], basic[inside]
        right = np.zeros((len(columns), n))
        right[:, outside] = -tight[:, nonbasic[outside]]
        right[:, ~outside] = np.identity(len(columns))
        try:
            self._table, self._basic = np.linalg.solve(tight[:, columns], right), columns
        except np.linalg.LinAlgError:
            self._table, self._basic, self.nonbasic = right[:0], columns[:0], np.arange(n)
        self._table = np.ascontiguousarray(self._table)
