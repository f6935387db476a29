"""The primal simplex method at a rising precision, each time from the last basis.

Eifler, Nicolas-Thouvenin and Gleixner, "Combining precision boosting with LP iterative refinement
for exact linear optimization". The pivots are those of `pivots.py`, by steepest edges.
"""

from collections.abc import Mapping
from enum import Enum, auto
from typing import Any

import flint
import numpy as np
from gmpy2 import mpq

from farkas.floating.thresholds import PIVOTS_PER_VARIABLE
from farkas.model.events import PhaseStarted, PrecisionRaised
from farkas.model.isolation import isolated
from farkas.model.numbers import ONE, ZERO, Sparse
from farkas.model.run import Run, tick
from farkas.rational.scaling import column_exponents
from farkas.rational.sparse import magnitude
from farkas.simplex import thresholds
from farkas.simplex.balls import BallTableau, ball, precision, rounded
from farkas.simplex.form import BasisStatus, BoundedForm
from farkas.simplex.pivots import LastPivot, pivot
from farkas.simplex.vertex import Vertex


class Halt(Enum):
    NO_PIVOT = auto()
    """The basis seems to be optimal, or to show a conflict or a ray."""
    INACCURATE = auto()
    """The next pivot has too few correct bits."""


@isolated
def boost(
    form: BoundedForm, basis: list[int], run: Run, bits: int = thresholds.FIRST_BITS
) -> LastPivot:
    """From any basis to an exact answer, beginning at this precision."""
    run.emit(PhaseStarted("precision boosting"))
    scales, basis = variable_scales(form), form.valid_statuses(basis)
    while bits <= thresholds.MAX_BITS:
        run.emit(PrecisionRaised("simplex", bits))
        with precision(bits):
            simplex = BallSimplex(form, scales, basis)
        if _pivot_at_precision(simplex, bits, run):
            ray = simplex.ray
            outcome = pivot(Vertex(form, basis), run, int(ray is not None), ray, scales)
            if not isinstance(outcome, Vertex) or outcome.optimal:
                return outcome
            basis = outcome.basis
        elif simplex.singular:
            basis = Vertex(form, basis).basis
        bits *= 2
    return pivot(Vertex(form, basis), run)


@isolated
def _pivot_at_precision(simplex: "BallSimplex", bits: int, run: Run) -> bool:
    """Pivot until a fresh tableau allows no more. False if this precision is not enough."""
    left = PIVOTS_PER_VARIABLE * len(simplex.basis)
    while left > 0:
        with precision(bits):
            if not simplex.refresh():
                return False
        halt = pivot_until_halt(simplex, bits, left, run)
        if halt is Halt.NO_PIVOT and not simplex.pivots:
            return True
        if halt is Halt.INACCURATE and simplex.pivots < thresholds.MIN_PIVOTS_PER_TABLEAU:
            return False
        left -= simplex.pivots
    return False


@isolated
def pivot_until_halt(simplex: "BallSimplex", bits: int, most: int, run: Run) -> Halt | None:
    """None if the tableau's count of pivots reaches `most` first."""
    halt = None
    while halt is None and simplex.pivots < most:
        before = simplex.pivots
        with precision(bits):
            steps = (simplex.step() for _ in range(thresholds.PIVOTS_PER_REPORT))
            halt = next(filter(None, steps), None)
        run.spend(simplex.pivots - before)
    return halt


def variable_scales(form: BoundedForm) -> list[mpq]:
    """Powers of two by which to divide the variables, so that edges have comparable lengths."""
    sides = [low or up or ZERO for low, up in zip(form.lower, form.upper, strict=True)]
    rows = [row | {form.n: side} for row, side in zip(form.rows, sides[form.n :], strict=True)]
    *exponents, of_sides = column_exponents(rows, form.n + 1)
    scales = [mpq(2) ** (exponent - of_sides) for exponent in exponents]
    return scales + row_scales(form.rows, scales)


def row_scales(rows: list[Sparse], column_scales: list[mpq]) -> list[mpq]:
    """For each row, a power of two near its largest scaled entry."""
    exponents = list(map(magnitude, column_scales))
    return [
        mpq(2) ** max([magnitude(a) + exponents[j] for j, a in row.items()], default=0)
        for row in rows
    ]


class BallSimplex:
    """It changes `basis` in place. A ball that holds 0 counts as 0."""

    def __init__(self, form: BoundedForm, scales: list[mpq], basis: list[int]) -> None:
        self.basis, self._n, self._scales = basis, form.n, scales
        self._rows = self._scaled_rows(form, 0)
        self._set_bounds(form)
        self._unit = unit = max([abs(c) * scales[v] for v, c in form.c.items()], default=ONE)
        self._costs = {v: ball(c * scales[v] / unit) for v, c in form.c.items()}
        self.singular, self.pivots = False, 0
        self.ray: int | None = None
        """The variable along whose edge the objective seems to grow for ever."""

    def _scaled_rows(self, form: BoundedForm, first: int) -> list[list[Any]]:
        n, zero, lines = form.n, flint.arb(0), []
        factors = list(map(ball, self._scales[:n]))
        for row, scale in zip(form.rows[first:], map(ball, self._scales[n + first :]), strict=True):
            tick()
            lines.append(line := [zero] * n)
            for j, a in row.items():
                line[j] = ball(a) * factors[j] / scale
        return lines

    def _set_bounds(self, form: BoundedForm) -> None:
        self._lower, self._upper = (
            [None if b is None else ball(b / s) for b, s in zip(side, self._scales, strict=True)]
            for side in (form.lower, form.upper)
        )
        self._fixed = [b is not None and b == form.upper[v] for v, b in enumerate(form.lower)]

    def refresh(self) -> bool:
        """Compute the tableau from the rows, which shrinks its balls."""
        n, basis = self._n, self.basis
        columns = [j for j in range(n) if basis[j] == BasisStatus.BASIC]
        tight = [i for i, status in enumerate(basis[n:]) if status != BasisStatus.BASIC]
        try:
            self._tableau = BallTableau(self._rows, n, columns, tight)
        except (ZeroDivisionError, ValueError):
            self.singular = True
            return False
        self.pivots = 0
        self._start()
        return True

    def _start(self) -> None:
        """Compute the vertex from the tableau and the bounds."""
        tableau = self._tableau
        self._values = tableau.times([self._nonbasic_value(v) for v in tableau.nonbasic])
        self._signs: dict[int, int] | None = None
        self._stalled, self.ray = 0, None

    def _nonbasic_value(self, v: int) -> Any:
        return flint.arb(0) if self.basis[v] == BasisStatus.ZERO else self._bound(v, self.basis[v])

    def _bound(self, v: int, status: int) -> Any:
        return (self._upper if status == BasisStatus.UPPER else self._lower)[v]

    def step(self) -> Halt | None:
        """One pivot. While bounds are violated, the objective is to lessen the violations."""
        tick()
        self._price()
        if (j := self._entering()) is None:
            return Halt.NO_PIVOT
        column, price = self._tableau.column(j), self._prices[j]
        if price.rel_accuracy_bits() < thresholds.PIVOT_ACCURACY_BITS:
            return Halt.INACCURATE
        if (block := self._ratio_test(j, column, 1 if price > 0 else -1)) is None:
            self.ray = self._tableau.nonbasic[j]
            return Halt.NO_PIVOT
        length, i, status = block
        if i is not None and column[i].rel_accuracy_bits() < thresholds.PIVOT_ACCURACY_BITS:
            return Halt.INACCURATE
        self._move(j, column, length if price > 0 else -length, i, status)
        self.pivots += 1
        self._stalled = 0 if length > 0 else self._stalled + 1
        return None

    def _price(self) -> None:
        signs = {} if self._signs == {} else self._violations()  # no step makes a new violation
        if signs != self._signs:
            self._signs, self._prices = signs, self._reduced(signs or self._costs)

    def _violations(self) -> dict[int, int]:
        """For each variable outside its bounds, the sign of the way back."""
        signs = {}
        for v, value in zip(self._tableau.basic, self._values, strict=True):
            if (lower := self._lower[v]) is not None and value < lower:
                signs[v] = 1
            elif (upper := self._upper[v]) is not None and value > upper:
                signs[v] = -1
        return signs

    def _reduced(self, costs: Mapping[int, Any]) -> list[Any]:
        tableau = self._tableau
        through = tableau.weighted_sum([costs.get(v, 0) for v in tableau.basic])
        return [p + costs.get(v, 0) for p, v in zip(through, tableau.nonbasic, strict=True)]

    def _movable(self, rates: list[Any]) -> list[int]:
        """The nonbasic positions whose bounds allow a move that raises this linear form."""
        basis = self.basis
        return [
            j
            for j, (v, rate) in enumerate(zip(self._tableau.nonbasic, rates, strict=True))
            if not self._fixed[v]
            and (
                (rate > 0 and basis[v] != BasisStatus.UPPER)
                or (rate < 0 and basis[v] != BasisStatus.LOWER)
            )
        ]

    @property
    def _may_cycle(self) -> bool:
        """Whether so many pivots in a row were degenerate that Bland's rule takes over."""
        return self._stalled >= thresholds.DEGENERATE_PIVOTS + self._n

    @isolated
    def _entering(self) -> int | None:
        nonbasic, improving = self._tableau.nonbasic, self._movable(self._prices)
        if not improving or self._may_cycle:
            return min(improving, key=nonbasic.__getitem__, default=None)
        with np.errstate(all="ignore"):
            edges = self._tableau.approximate[:, improving]
            lengths = np.sqrt(1 + (edges * edges).sum(axis=0))
            slopes = abs(rounded(self._prices)[improving]) / lengths
        return improving[int(np.nan_to_num(slopes).argmax())]

    def _ratio_test(
        self, j: int, column: list[Any], direction: int
    ) -> tuple[Any, int | None, int] | None:
        """The step's length, the row that blocks it (None for its own bound), and at which side."""
        tableau, blocks = self._tableau, list[tuple[Any, int | None, int]]()
        own = tableau.nonbasic[j]
        if (low := self._lower[own]) is not None and (high := self._upper[own]) is not None:
            status = BasisStatus.UPPER if direction > 0 else BasisStatus.LOWER
            blocks.append((high - low, None, status))
        for i, (v, rate) in enumerate(zip(tableau.basic, column, strict=True)):
            if rate > 0 or rate < 0:
                rises, sign = (rate > 0) == (direction > 0), (self._signs or {}).get(v, 0)
                if sign and (sign > 0) != rises:
                    continue
                status = BasisStatus.UPPER if rises != bool(sign) else BasisStatus.LOWER
                if (bound := self._bound(v, status)) is not None:
                    blocks.append(((bound - self._values[i]) / rate * direction, i, status))
        if not blocks:
            return None
        least = min(blocks, key=lambda block: block[0].mid())[0]
        ties = [block for block in blocks if not block[0] > least]
        if self._may_cycle:
            return min(ties, key=lambda tie: own if tie[1] is None else tableau.basic[tie[1]])
        return max(ties, key=lambda tie: np.inf if tie[1] is None else abs(float(column[tie[1]])))

    def _move(self, j: int, column: list[Any], step: Any, i: int | None, status: int) -> None:
        tableau, entering = self._tableau, self._tableau.nonbasic[j]
        if step > 0 or step < 0:
            self._values = [x + step * rate for x, rate in zip(self._values, column, strict=True)]
        if i is None:
            self.basis[entering] = status
            return
        self._values[i] = self._nonbasic_value(entering) + step
        self.basis[entering], self.basis[tableau.basic[i]] = BasisStatus.BASIC, status
        row, factor = tableau.row(i), self._prices[j] / column[i]
        self._prices = [p - factor * entry for p, entry in zip(self._prices, row, strict=True)]
        self._prices[j] = factor
        tableau.exchange(i, j, row, column)
