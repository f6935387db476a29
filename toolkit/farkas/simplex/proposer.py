"""HiGHS as a source of bases, which the exact finish then checks."""

import math
from collections.abc import Sequence
from itertools import chain
from typing import Any

import highspy
import numpy as np
from gmpy2 import mpq

from farkas.floating.stack import Doubles
from farkas.model.events import BasisProposed
from farkas.model.numbers import ArrayTerms, Sparse
from farkas.model.run import Run, tick
from farkas.rational.scaling import column_exponents
from farkas.rational.sparse import magnitude
from farkas.simplex import thresholds
from farkas.simplex.form import BasisStatus, BoundedForm, FloatStatus, Proposal
from farkas.simplex.highs import (
    HighsRefusal,
    basis_of,
    first_solve,
    limit_pivots,
    new_highs,
    pivots_of,
    run_highs,
    status_of,
)

_CHOOSE, _DUAL = 0, 1
"""Values of `simplex_strategy`. The first runs the primal method from a feasible basis."""


_TINY = math.ulp(0.0)
"""Stands for a number that is too small for a double, so that it is not taken for 0."""
_STATUSES = [highspy.HighsBasisStatus(status) for status in BasisStatus]


class Proposer:
    """A rounded copy of a form inside HiGHS, which follows the form as it gains rows."""

    def __init__(self, form: BoundedForm, run: Run, prescaled: bool = False) -> None:
        """With `prescaled`, the caller has chosen the scale of the columns and the costs."""
        self._form, self._run, self._prescaled = form, run, prescaled
        self._highs: Any = None

    def _load_columns(self, entries: Doubles) -> None:
        """`entries` are those of the form's rows."""
        form, prescaled = self._form, self._prescaled
        self._highs = highs = new_highs()
        as_given = prescaled or _is_moderate(entries, doubles([*form.lower, *form.upper]))
        self._exponents = [0] * form.n if as_given else _column_exponents(form)
        """A variable is 2^exponent times its copy."""
        self._balanced = any(self._exponents)
        self._sent: tuple[list[mpq | None], list[mpq | None]] = [], []
        highs.addVars(form.n, np.zeros(form.n), np.zeros(form.n))
        cost, self._cost_exponent = doubles(list(form.c.values())), 0
        if not prescaled:
            (self._cost_exponent,) = self._scale([form.c], np.array([0, len(cost)]), cost)
        highs.changeColsCost(len(cost), np.array(list(form.c), dtype=np.int32), -cost)

    def propose(self, start: Sequence[int] | None = None) -> Proposal:
        """Solve from the given basis, or else from the last one. A refusal proposes nothing."""
        try:
            return self._propose(start)
        except HighsRefusal:
            self._highs = None  # its model is incomplete, so the next call builds a new one
            return Proposal(FloatStatus.UNKNOWN, None)

    def _propose(self, start: Sequence[int] | None) -> Proposal:
        first_new = 0 if self._highs is None else len(self._exponents) - self._form.n
        rows = self._form.rows[first_new:]
        entries = entries_of(rows)
        if self._highs is None:
            self._load_columns(entries)
        highs = self._highs
        cold = start is None and not self._sent[0]
        self._send_rows(rows, entries)
        self._send_bounds()
        if start is not None:
            given = highspy.HighsBasis()
            statuses = [_STATUSES[status] for status in start]
            given.col_status, given.row_status = statuses[: self._form.n], statuses[self._form.n :]
            highs.setBasis(given)
        highs.setOptionValue("simplex_strategy", _DUAL if start is None else _CHOOSE)
        left = self._run.max_iterations - self._run.iterations + 1
        limit_pivots(highs, len(self._exponents), left)
        if cold:  # no race under a limit on pivots, which must stop every run at the same basis
            highs = self._highs = first_solve(highs, alone=left < math.inf)
        iterations = pivots_of(highs) if cold else run_highs(highs)
        self._run.emit(BasisProposed(status := status_of(highs), iterations))
        self._run.spend(iterations)
        basis = basis_of(highs)
        return Proposal(status, basis if len(basis or ()) == len(self._exponents) else None)

    def duals(self) -> Sparse:
        """HiGHS's present duals on the rows' bounds, also after a solve that was cut short."""
        form, highs = self._form, self._highs
        if highs is None or highs.is_running or not (solution := highs.getSolution()).dual_valid:
            return {}
        return {
            v: -mpq(y) * mpq(2) ** (self._cost_exponent - self._exponents[v])
            for v, y in enumerate(solution.row_dual, form.n)
            if y and math.isfinite(y) and (form.upper if y < 0 else form.lower)[v] is not None
        }

    def _send_rows(self, rows: list[Sparse], entries: Doubles) -> None:
        if not rows:
            return
        starts = np.cumsum([0, *map(len, rows)], dtype=np.int32)
        columns = np.fromiter(chain.from_iterable(rows), np.int32, len(entries))
        self._exponents += self._scale(rows, starts, entries)
        free = np.full(len(rows), math.inf)
        self._highs.addRows(len(rows), -free, free, len(entries), starts[:-1], columns, entries)

    def _send_bounds(self) -> None:
        """Send the bounds that are new or have changed."""
        form, highs, n = self._form, self._highs, self._form.n
        pairs = enumerate(zip(form.lower, form.upper, *self._sent, strict=False))
        changed = [
            v for v, (low, up, was_low, was_up) in pairs if low is not was_low or up is not was_up
        ]
        changed += range(len(self._sent[0]), len(form.lower))
        lower = self._bounds(form.lower, changed, -math.inf)
        upper = self._bounds(form.upper, changed, math.inf)
        which = np.array(changed, dtype=np.int32)
        at = which < n
        highs.changeColsBounds(int(at.sum()), which[at], lower[at], upper[at])
        highs.changeRowsBounds(int((~at).sum()), which[~at] - n, lower[~at], upper[~at])
        self._sent = list(form.lower), list(form.upper)

    def _scale(self, rows: list[Sparse], starts: Any, entries: Doubles) -> list[int]:
        """Bring the rows' `entries` to a moderate size. Returns the powers of two taken out."""
        exponents, filled = [0] * len(rows), np.flatnonzero(np.diff(starts))
        if len(filled) and not self._balanced:
            largest = np.maximum.reduceat(np.abs(entries), starts[filled])
            limit = 2.0**thresholds.UNSCALED_ROW_BITS
            filled = filled[(largest > limit) | (largest < 1 / limit)]
        for i in filled.tolist():
            tick()
            row = [a * mpq(2) ** self._exponents[j] for j, a in rows[i].items()]
            exponents[i] = magnitude(max(map(abs, row)))
            divisor = mpq(2) ** exponents[i]
            entries[starts[i] : starts[i + 1]] = [float(a / divisor) for a in row]
        return exponents

    def _bounds(self, bounds: list[mpq | None], which: list[int], absent: float) -> Doubles:
        """Those of the copies, cut off at the largest size that HiGHS takes for finite."""
        exponents, largest = self._exponents, float(thresholds.LARGEST_BOUND)
        scaled = [
            b / mpq(2) ** exponents[v] if (b := bounds[v]) and exponents[v] else b for v in which
        ]
        rounded = doubles(scaled).clip(-largest, largest)
        return np.where(np.isnan(rounded), absent, rounded)


def entries_of(rows: Sequence[Sparse]) -> Doubles:
    """The rows' entries as doubles, in a new array."""
    given = [row.doubles for row in rows if type(row) is ArrayTerms]
    if given and list(map(len, given)) == list(map(len, rows)):
        return np.concatenate(given)
    return doubles(list(chain.from_iterable(map(dict.values, rows))))


def doubles(values: Sequence[mpq | None]) -> Doubles:
    """The nearest doubles, with NaN for None, and an infinity for a number that is too large."""
    # A reader makes one object for equal numbers, and an id is quicker to hash than a value.
    keys = list(map(id, values))
    distinct = dict(zip(keys, values, strict=True))
    tick()
    if len(distinct) == len(keys):
        return np.fromiter(map(_double, values), float, len(keys))
    rounded = dict(zip(distinct, map(_double, distinct.values()), strict=True))
    return np.fromiter(map(rounded.__getitem__, keys), float, len(keys))


def _double(value: mpq | None) -> float:
    if value is None:
        return math.nan
    try:  # twice as quick as float(value), and rounded alike
        return (int(value.numerator) / int(value.denominator) or _TINY) if value else 0.0
    except OverflowError:
        return math.inf if value > 0 else -math.inf


def _is_moderate(entries: Doubles, bounds: Doubles) -> bool:
    """Whether every entry, and the largest bound, has a size that needs no balancing."""
    largest_bound = np.abs(bounds[~np.isnan(bounds)]).max(initial=0.0)
    sizes = np.append(np.abs(entries), largest_bound or 1.0)
    limit = 2.0**thresholds.UNSCALED_LP_BITS
    return bool(sizes.min() >= 1 / limit and sizes.max() <= limit)


def _column_exponents(form: BoundedForm) -> list[int]:
    """Exponents that balance the matrix together with its bounds."""
    lines = [{j: mpq(1)} for j in range(form.n)] + form.rows
    sides = [low or up or mpq(0) for low, up in zip(form.lower, form.upper, strict=True)]
    rows = [line | {form.n: side} for line, side in zip(lines, sides, strict=True)]
    *exponents, of_bounds = column_exponents(rows, form.n + 1)
    return [exponent - of_bounds for exponent in exponents]
