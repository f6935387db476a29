"""Precision boosting for an LP that gains rows: the basis, tableau and precision are kept.

New rows and new sides leave the last basis dual feasible, so a few pivots of the dual simplex
method solve the LP again. The vertices are approximate, and only guide the queries.
"""

from typing import Any

import flint
import numpy as np
from gmpy2 import mpq

from farkas.floating.thresholds import PIVOTS_PER_VARIABLE
from farkas.model.events import PhaseStarted, PrecisionRaised
from farkas.model.isolation import isolated
from farkas.model.numbers import Sparse
from farkas.model.outcomes import Optimum
from farkas.model.run import Run, tick
from farkas.simplex import thresholds
from farkas.simplex.balls import ball, midpoint, precision, rounded
from farkas.simplex.boosting import (
    BallSimplex,
    Halt,
    pivot_until_halt,
    row_scales,
    variable_scales,
)
from farkas.simplex.form import BasisStatus, BoundedForm


class WarmBoosting:
    """Solves a series of forms, each with the costs and the rows of the last, and maybe more."""

    def __init__(self, basis: list[int], run: Run, bits: int = thresholds.FIRST_BITS) -> None:
        self.basis, self.bits, self._run = basis, bits, run
        self._simplex: _DualSimplex | None = None

    def basis_for(self, form: BoundedForm) -> list[int]:
        """The last basis, in which the form's new rows are basic."""
        new = [BasisStatus.BASIC] * (len(form.lower) - len(self.basis))
        return form.valid_statuses([*self.basis, *new])

    @isolated
    def solve(self, form: BoundedForm, errors: list[mpq]) -> Optimum[Sparse] | None:
        """A vertex with its duals, in which variable v is off by less than `errors[v]`.

        None if the form seems to have no optimum, or the basis is singular.
        """
        self.basis[:] = self.basis_for(form)
        if self._simplex is not None:
            with precision(self.bits):
                self._simplex.update(form)
        left = PIVOTS_PER_VARIABLE * len(self.basis)
        while left > 0 and (simplex := self._simplex or self._build(form)):
            before = simplex.pivots
            halt = pivot_until_halt(simplex, self.bits, before + left, self._run)
            left -= simplex.pivots - before + 1
            with precision(self.bits):
                if halt is Halt.NO_PIVOT and simplex.is_accurate(errors):
                    return simplex.optimum()
                if simplex.pivots >= thresholds.MIN_WARM_PIVOTS_PER_TABLEAU and simplex.refresh():
                    continue
            self._simplex, self.bits = None, 2 * self.bits
        self._simplex = None
        return None

    @isolated
    def _build(self, form: BoundedForm) -> "_DualSimplex | None":
        """A fresh tableau. If it seems singular, the precision is doubled once."""
        self._run.emit(PhaseStarted("precision boosting"))
        for bits in (self.bits, 2 * self.bits) if self.bits < thresholds.MAX_BITS else ():
            self._run.emit(PrecisionRaised("simplex", bits))
            with precision(bits):
                simplex = _DualSimplex(form, variable_scales(form), self.basis)
                if simplex.refresh():
                    self._simplex, self.bits = simplex, bits
                    return simplex
        return None


class _DualSimplex(BallSimplex):
    """Dual pivots while the basis is dual feasible, and primal pivots otherwise."""

    def update(self, form: BoundedForm) -> None:
        """Take the form's new rows and its bounds."""
        first = len(self._rows)
        self._scales += row_scales(form.rows[first:], self._scales[: form.n])
        if rows := self._scaled_rows(form, first):
            self._rows += rows
            self._tableau.extend(rows)
        self._set_bounds(form)
        self._start()

    def _start(self) -> None:
        super()._start()
        self._prices = self._reduced(self._costs)
        self._is_dual_feasible = not self._movable(self._prices)

    def step(self) -> Halt | None:
        if not self._is_dual_feasible:
            return super().step()
        tick()
        if not (signs := self._violations()):
            return Halt.NO_PIVOT
        tableau = self._tableau
        gaps = {
            i: (self._lower if signs[v] > 0 else self._upper)[v] - self._values[i]
            for i, v in enumerate(tableau.basic)
            if v in signs
        }
        i = self._leaving(gaps)
        sign = signs[tableau.basic[i]]
        if (j := self._dual_ratio_test([sign * rate for rate in tableau.row(i)])) is None:
            return Halt.NO_PIVOT
        column = tableau.column(j)
        if column[i].rel_accuracy_bits() < thresholds.PIVOT_ACCURACY_BITS:
            return Halt.INACCURATE
        if abs(self._prices[j]) > 0:
            self._stalled = 0
        else:
            self._stalled, self._prices[j] = self._stalled + 1, flint.arb(0)
        status = BasisStatus.LOWER if sign > 0 else BasisStatus.UPPER
        self._move(j, column, gaps[i] / column[i], i, status)
        self.pivots += 1
        return None

    @isolated
    def _leaving(self, gaps: dict[int, Any]) -> int:
        """The violated row with the steepest dual edge."""
        if self._may_cycle:
            return min(gaps, key=self._tableau.basic.__getitem__)
        with np.errstate(all="ignore"):
            edges = self._tableau.approximate[rows := list(gaps)]
            slopes = abs(rounded(list(gaps.values()))) / np.sqrt(1 + (edges * edges).sum(axis=1))
        return rows[int(np.nan_to_num(slopes).argmax())]

    def _dual_ratio_test(self, rates: list[Any]) -> int | None:
        """Of the variables that can raise this form, the one that costs least for each unit."""
        if not (ratios := {j: abs(self._prices[j] / rates[j]) for j in self._movable(rates)}):
            return None
        least = min(ratios.values(), key=lambda ratio: ratio.mid())
        ties = [j for j, ratio in ratios.items() if not ratio > least]
        if self._may_cycle:
            return min(ties, key=self._tableau.nonbasic.__getitem__)
        return max(ties, key=lambda j: abs(rates[j]).mid())

    def is_accurate(self, errors: list[mpq]) -> bool:
        """Whether the values are known up to these errors, and the largest price to many bits."""
        values = zip(self._tableau.basic, self._values, strict=True)
        if not all(x.rad() < ball(errors[v] / self._scales[v]) for v, x in values):
            return False
        total = sum(map(abs, self._prices), flint.arb(0))
        return bool(total.rel_accuracy_bits() >= thresholds.PIVOT_ACCURACY_BITS)

    def optimum(self) -> Optimum[Sparse] | None:
        """The midpoints of the vertex and its duals. None at a ray or a conflict."""
        if self.ray is not None or self._violations():
            return None
        tableau, scales = self._tableau, self._scales
        basic = dict(zip(tableau.basic, self._values, strict=True))
        x = [basic[j] if j in basic else self._nonbasic_value(j) for j in range(self._n)]
        prices = zip(tableau.nonbasic, self._prices, strict=True)
        duals = {v: midpoint(y) * self._unit / scales[v] for v, y in prices if abs(y) > 0}
        return Optimum(tuple([midpoint(value) * scales[j] for j, value in enumerate(x)]), duals)
