"""HiGHS as a source of bases, which the exact finish then checks."""

import math
from collections.abc import Sequence
from typing import Any

import highspy
import numpy as np
from gmpy2 import mpq

from farkas.model.events import BasisProposed
from farkas.model.numbers import Sparse
from farkas.model.run import Run, tick
from farkas.rational.scaling import column_exponents
from farkas.rational.sparse import magnitude
from farkas.simplex import thresholds
from farkas.simplex.float_solvers import rounded_bound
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


_STATUSES = [highspy.HighsBasisStatus(status) for status in BasisStatus]


class Proposer:
    """A rounded copy of a form inside HiGHS, which follows the form as it gains rows."""

    def __init__(self, form: BoundedForm, run: Run, prescaled: bool = False) -> None:
        """With `prescaled`, the caller has chosen the scale of the columns and the costs."""
        self._form, self._run, self._prescaled = form, run, prescaled
        self._highs: Any = None

    def _load_columns(self) -> None:
        form, prescaled = self._form, self._prescaled
        self._highs = highs = new_highs()
        self._exponents = [0] * form.n if prescaled else _column_exponents(form)
        """A variable is 2^exponent times its copy."""
        self._balanced = any(self._exponents)
        self._sent: tuple[list[mpq | None], list[mpq | None]] = [], []
        highs.addVars(form.n, np.zeros(form.n), np.zeros(form.n))
        cost = list(map(float, form.c.values())) if prescaled else self._rounded(form.c)[0]
        highs.changeColsCost(len(cost), np.array(list(form.c), dtype=np.int32), -np.array(cost))

    def propose(self, start: Sequence[int] | None = None) -> Proposal:
        """Solve from the given basis, or else from the last one. A refusal proposes nothing."""
        try:
            return self._propose(start)
        except HighsRefusal:
            self._highs = None  # its model is incomplete, so the next call builds a new one
            return Proposal(FloatStatus.UNKNOWN, None)

    def _propose(self, start: Sequence[int] | None) -> Proposal:
        if self._highs is None:
            self._load_columns()
        highs = self._highs
        cold = start is None and not self._sent[0]
        self._send_changes()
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

    def _send_changes(self) -> None:
        """Send the rows that are new, and the bounds that are new or have changed."""
        form, highs, n = self._form, self._highs, self._form.n
        starts, columns, values = [], list[int](), list[float]()
        for row in form.rows[len(self._exponents) - n :]:
            tick()
            rounded, exponent = self._rounded(row)
            starts.append(len(columns))
            columns += row
            values += rounded
            self._exponents.append(exponent)
        if starts:
            free = np.full(len(starts), math.inf)
            indices = np.array(starts, dtype=np.int32), np.array(columns, dtype=np.int32)
            highs.addRows(len(starts), -free, free, len(values), *indices, np.array(values))
        old = len(self._sent[0])
        pairs = enumerate(zip(form.lower, form.upper, *self._sent, strict=False))
        changed = [
            v for v, (low, up, was_low, was_up) in pairs if low is not was_low or up is not was_up
        ]
        which = np.array([*changed, *range(old, len(form.lower))], dtype=np.int32)
        lower = np.array([self._bound(form.lower[v], v, -math.inf) for v in which.tolist()])
        upper = np.array([self._bound(form.upper[v], v, math.inf) for v in which.tolist()])
        at = which < n
        highs.changeColsBounds(int(at.sum()), which[at], lower[at], upper[at])
        highs.changeRowsBounds(int((~at).sum()), which[~at] - n, lower[~at], upper[~at])
        self._sent = list(form.lower), list(form.upper)

    def _rounded(self, row: Sparse) -> tuple[list[float], int]:
        """A row's entries as doubles of moderate size, and the power of two taken out of them."""
        if self._balanced:
            row = {j: a * mpq(2) ** self._exponents[j] for j, a in row.items()}
        exponent = magnitude(max(map(abs, row.values()))) if row else 0
        if abs(exponent) <= thresholds.UNSCALED_ROW_BITS and not self._balanced:
            return list(map(float, row.values())), 0
        return [float(a / mpq(2) ** exponent) for a in row.values()], exponent

    def _bound(self, bound: mpq | None, v: int, absent: float) -> float:
        if bound is None:
            return absent
        if not bound:
            return 0.0
        if self._exponents[v]:
            bound /= mpq(2) ** self._exponents[v]
        return rounded_bound(bound, absent)


def _column_exponents(form: BoundedForm) -> list[int]:
    """Exponents that balance the matrix together with its bounds; zeros for moderate data."""
    # A reader makes one object for equal numbers, and an id is quicker to hash than a value.
    entries = [a for row in form.rows for a in row.values()]
    sizes = list(map(abs, dict(zip(map(id, entries), entries, strict=True)).values()))
    bounds = [abs(b) for b in (*form.lower, *form.upper) if b]
    extremes = [pick(sizes) for pick in (min, max) if sizes] + [max(bounds, default=mpq(1))]
    if all(abs(magnitude(size)) <= thresholds.UNSCALED_LP_BITS for size in extremes):
        return [0] * form.n
    lines = [{j: mpq(1)} for j in range(form.n)] + form.rows
    sides = [low or up or mpq(0) for low, up in zip(form.lower, form.upper, strict=True)]
    rows = [line | {form.n: side} for line, side in zip(lines, sides, strict=True)]
    *exponents, of_bounds = column_exponents(rows, form.n + 1)
    return [exponent - of_bounds for exponent in exponents]
