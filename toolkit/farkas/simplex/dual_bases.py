"""HiGHS's dual simplex method as a source of bounds: each of its bases is dual feasible."""

import math
import time
from collections.abc import Iterable
from itertools import chain

import highspy
import numpy as np
from gmpy2 import mpq

from farkas.model.numbers import ZERO
from farkas.model.outcomes import Multipliers
from farkas.model.row import Row
from farkas.simplex import thresholds
from farkas.simplex.float_solvers import highs_without_presolve, rounded_bound
from farkas.simplex.form import BasisStatus, RowForm
from farkas.simplex.highs import basis_of, limit_pivots, pivots_of, run_highs
from farkas.simplex.vertex import Vertex


class DualSimplex:
    """It uses no presolve and no perturbed costs, so that its duals are of use wherever it stops.

    Raises OverflowError or HighsRefusal if the numbers do not suit doubles.
    """

    def __init__(self, form: RowForm) -> None:
        self._form, n = form, form.n
        lower = np.array([rounded_bound(b, -math.inf) if b != ZERO else 0.0 for b in form.lower])
        upper = np.array([rounded_bound(b, math.inf) if b != ZERO else 0.0 for b in form.upper])
        self._costs = np.zeros(n)
        self._costs[list(form.c)] = list(map(float, form.c.values()))
        self._highs = highs = highs_without_presolve(self._costs, lower[:n], upper[:n])
        highs.setOptionValue("dual_simplex_cost_perturbation_multiplier", 0.0)
        self._starts = starts = np.cumsum([0, *map(len, form.rows)], dtype=np.int32)
        self._columns = np.fromiter(chain.from_iterable(form.rows), np.int32)
        self._values = np.fromiter(chain.from_iterable(row.values() for row in form.rows), float)
        entries = starts[:-1], self._columns, self._values
        highs.addRows(len(form.rows), lower[n:], upper[n:], len(self._values), *entries)
        self.finished = False

    def start_from(self, weights: Iterable[tuple[Row, mpq]]) -> None:
        """Start where the weighted rows are tight. HiGHS completes that to a basis."""
        form, residual = self._form, self._costs.copy()
        tight = {id(row.terms): float(y) for row, y in weights}
        duals = np.array([tight.get(id(terms), 0.0) for terms in form.rows])
        terms = np.repeat(duals, np.diff(self._starts)) * self._values
        residual -= np.bincount(self._columns, terms, form.n)
        sizes = abs(self._costs) + np.bincount(self._columns, abs(terms), form.n)
        basic = (abs(residual) <= thresholds.ZERO_REDUCED_COST * sizes) & (sizes > 0)
        sides = np.where(np.append(residual, duals) > 0, BasisStatus.UPPER, BasisStatus.LOWER)
        basis = np.where(np.append(basic, duals == 0), BasisStatus.BASIC, sides).tolist()
        kinds = [highspy.HighsBasisStatus(status) for status in BasisStatus]
        statuses = [kinds[status] for status in form.valid_statuses(basis)]
        given = highspy.HighsBasis()
        given.col_status, given.row_status = statuses[: form.n], statuses[form.n :]
        self._highs.setBasis(given)

    def advance(self, seconds: float) -> None:
        """Pivot for about that long, in batches that are sized by the pace so far."""
        highs, end, batch = self._highs, time.monotonic() + seconds, thresholds.FIRST_PIVOT_BATCH
        while not self.finished and (started := time.monotonic()) < end:
            limit_pivots(highs, len(self._form.lower), batch)
            run_highs(highs)
            self.finished = highs.getModelStatus() != highspy.HighsModelStatus.kIterationLimit
            now = time.monotonic()
            fitting = pivots_of(highs) * (end - now) / max(now - started, thresholds.SHORTEST_BATCH)
            if (batch := int(min(2 * batch, fitting))) < thresholds.FIRST_PIVOT_BATCH // 2:
                return

    def float_duals(self) -> Multipliers:
        solution = self._highs.getSolution()
        duals = enumerate(solution.row_dual if solution.dual_valid else (), self._form.n)
        return self._form.valid_multipliers(
            {v: mpq(-y) for v, y in duals if y and math.isfinite(y)}
        )

    def exact_duals(self) -> Multipliers:
        basis = basis_of(self._highs)
        return (
            self._form.valid_multipliers(Vertex(self._form, basis).dual.divided()) if basis else ()
        )
