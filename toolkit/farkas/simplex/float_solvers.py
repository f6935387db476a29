"""Two solvers for an LP in doubles that gains rows: HiGHS for sparse ones, a tableau for dense."""

import math
from collections.abc import Callable, Sequence
from contextlib import suppress
from itertools import chain, pairwise
from typing import Any, NamedTuple, Protocol

import numpy as np
from gmpy2 import mpq

from farkas.floating.stack import Doubles
from farkas.model.numbers import Sparse
from farkas.model.row import Row
from farkas.rational.sparse import magnitude, scaled
from farkas.simplex import thresholds
from farkas.simplex.form import BasisStatus, FloatStatus
from farkas.simplex.highs import (
    basis_of,
    limit_pivots,
    new_highs,
    run_highs,
    status_of,
    use_interior_point,
)

_CHOOSE, _DEVEX = -1, 1
"""Values of `simplex_dual_edge_weight_strategy`."""


class UnitRow(NamedTuple):
    """lower ≤ a·x ≤ upper, with ‖a‖ = 1."""

    columns: Any
    values: Doubles
    lower: float
    upper: float


def unit_row(terms: Sparse, lower: mpq | None, upper: mpq | None) -> UnitRow:
    """Any nonzero row, however large or small its numbers."""
    try:
        values = np.fromiter(terms.values(), float, len(terms))
        largest = abs(values).max()
    except OverflowError:
        largest = math.inf
    if not 1 / thresholds.UNSCALED_ROW_RANGE < largest < thresholds.UNSCALED_ROW_RANGE:
        factor = mpq(2) ** -magnitude(max(map(abs, terms.values())))
        return unit_row(scaled(terms, factor), lower and lower * factor, upper and upper * factor)
    length = math.sqrt(values @ values)
    sides = rounded_bound(lower, -math.inf, length), rounded_bound(upper, math.inf, length)
    return UnitRow(np.fromiter(terms, np.int32, len(terms)), values / length, *sides)


def unit_rows(rows: Sequence[Row]) -> list[UnitRow]:
    """The same as `unit_row` for each, but several times quicker for many rows."""
    if len(rows) >= thresholds.ROWS_SCALED_AT_ONCE:
        with suppress(OverflowError):
            if units := _scaled_at_once(rows):
                return units
    return [unit_row(row.terms, row.b if row.equation else None, row.b) for row in rows]


def _scaled_at_once(rows: Sequence[Row]) -> list[UnitRow] | None:
    """None if some row has numbers of an extreme size."""
    terms = [row.terms for row in rows]
    starts = np.cumsum([0, *map(len, terms)])
    values = np.fromiter(chain.from_iterable(map(dict.values, terms)), float)
    largest, limit = np.maximum.reduceat(abs(values), starts[:-1]), thresholds.UNSCALED_ROW_RANGE
    if not ((largest > 1 / limit) & (largest < limit)).all():
        return None
    lengths = np.sqrt(np.add.reduceat(values * values, starts[:-1]))
    values /= np.repeat(lengths, np.diff(starts))
    columns, reach = (
        np.fromiter(chain.from_iterable(terms), np.int32),
        thresholds.LARGEST_BOUND * lengths,
    )
    sides = np.clip(np.array([float(row.b) for row in rows]), -reach, reach) / lengths
    return [
        UnitRow(columns[i:j], values[i:j], b if row.equation else -math.inf, b)
        for row, (i, j), b in zip(rows, pairwise(starts.tolist()), sides.tolist(), strict=True)
    ]


def rounded_bound(bound: mpq | None, absent: float, divisor: float = 1.0) -> float:
    """bound/divisor, cut off at the largest size that HiGHS takes for finite."""
    if bound is None:
        return absent
    limit = thresholds.LARGEST_BOUND * divisor
    return float(max(-limit, min(bound, limit))) / divisor


class FloatSolver(Protocol):
    """Maximises; it is built from the costs and the bounds of the columns."""

    @property
    def matrix(self) -> Any:
        """The rows, as something that `@` takes."""

    def add(self, rows: Sequence[UnitRow]) -> None: ...

    def keep(self, mask: Any) -> None:
        """Forget the other rows, which are basic."""

    def solve(self, upper: Doubles, tolerance: float) -> tuple[FloatStatus, Doubles | None, int]:
        """With these upper bounds on the rows: the status, the vertex, and the pivots taken."""

    def basis(self) -> list[int] | None:
        """The last basis."""

    def duals(self) -> Callable[[], Doubles]:
        """Gives the rows' present duals, also after later solves. Positive at an upper bound."""


def highs_without_presolve(costs: Doubles, lower: Doubles, upper: Doubles) -> Any:
    """A model that maximises costs·x within these bounds, and has no rows yet."""
    highs, n = new_highs(), len(costs)
    highs.addVars(n, lower, upper)
    highs.changeColsCost(n, np.arange(n, dtype=np.int32), -costs)
    highs.setOptionValue("presolve", "off")
    return highs


class SparseSolver:
    def __init__(self, costs: Doubles, lower: Doubles, upper: Doubles) -> None:
        self._highs, self._n = highs_without_presolve(costs, lower, upper), len(costs)
        self._lower, self._upper = np.empty(0), np.empty(0)
        self.matrix = _Compressed()
        self._crossing_over = False
        self._last_pivots, self._last_rows = math.inf, -1

    def cross_over(self) -> None:
        """Get the next basis by the interior-point method, as the last one is of no use."""
        self._crossing_over = True

    def add(self, rows: Sequence[UnitRow]) -> None:
        columns, values, lower, upper = zip(*rows, strict=True)
        starts = np.cumsum([0, *map(len, columns)], dtype=np.int32)
        flat = starts[:-1], np.concatenate(columns), np.concatenate(values)
        self._highs.addRows(len(rows), np.array(lower), np.array(upper), int(starts[-1]), *flat)
        self._lower, self._upper = np.append(self._lower, lower), np.append(self._upper, upper)
        self.matrix.extend(*flat)

    def keep(self, mask: Any) -> None:
        gone = np.flatnonzero(~mask).astype(np.int32)
        self._highs.deleteRows(len(gone), gone)
        self._lower, self._upper = self._lower[mask], self._upper[mask]
        self.matrix.keep(mask)

    def solve(self, upper: Doubles, tolerance: float) -> tuple[FloatStatus, Doubles | None, int]:
        highs, which = self._highs, np.flatnonzero(upper != self._upper).astype(np.int32)
        if len(which):
            highs.changeRowsBounds(len(which), which, self._lower[which], upper[which])
            self._upper = upper.copy()
        limit_pivots(highs, self._n + len(upper))
        few = self._last_pivots < thresholds.DEVEX_PIVOTS_PER_ROW * len(upper)
        devex = few and len(upper) >= thresholds.LARGE_RELAXATION_ROWS
        highs.setOptionValue("simplex_dual_edge_weight_strategy", _DEVEX if devex else _CHOOSE)
        if self._crossing_over:
            use_interior_point(highs, dualize=len(upper) > self._n)
        pivots = run_highs(highs)
        # A second solve of the same rows belongs to the same round.
        same = len(upper) == self._last_rows
        self._last_pivots, self._last_rows = pivots + (self._last_pivots if same else 0), len(upper)
        if self._crossing_over:
            highs.setOptionValue("solver", "simplex")
            self._crossing_over = False
        found = (status := status_of(highs)) == FloatStatus.OPTIMAL
        return status, np.array(highs.getSolution().col_value) if found else None, pivots

    def basis(self) -> list[int] | None:
        return basis_of(self._highs)

    def duals(self) -> Callable[[], Doubles]:
        if self._highs.is_running:
            return lambda: np.empty(0)
        solution = self._highs.getSolution()  # a copy
        return lambda: -np.array(solution.row_dual if solution.dual_valid else [])


class _Compressed:
    """Sparse rows, none of them empty. SciPy's take longer to import than a small LP to solve."""

    def __init__(self) -> None:
        self._starts, self._columns, self._values = np.arange(0), np.arange(0), np.empty(0)

    def extend(self, starts: Any, columns: Any, values: Doubles) -> None:
        self._starts = np.append(self._starts, len(self._values) + starts)
        self._columns = np.append(self._columns, columns)
        self._values = np.append(self._values, values)

    def keep(self, mask: Any) -> None:
        lengths = np.diff(self._starts, append=len(self._values))
        entries = np.repeat(mask, lengths)
        self._columns, self._values = self._columns[entries], self._values[entries]
        self._starts = np.cumsum(lengths[mask]) - lengths[mask]

    def arrays(self) -> tuple[Any, Any, Doubles]:
        """The CSR form."""
        return np.append(self._starts, len(self._values)), self._columns, self._values

    def __matmul__(self, x: Doubles) -> Doubles:
        if not len(self._starts):
            return np.empty(0)
        return np.add.reduceat(self._values * x[self._columns], self._starts)


class DenseSolver:
    """The columns' bounds must be finite."""

    def __init__(self, costs: Doubles, lower: Doubles, upper: Doubles) -> None:
        from farkas.floating.tableau import Tableau  # Numba takes a while to load

        self._tableau, self._costs = Tableau(-costs, lower, upper), costs

    @property
    def matrix(self) -> Doubles:
        return self._tableau.rows

    def add(self, rows: Sequence[UnitRow]) -> None:
        _, _, lower, upper = zip(*rows, strict=True)
        self._tableau.add(dense_matrix(rows, self._tableau.n), np.array(lower), np.array(upper))

    def keep(self, mask: Any) -> None:
        self._tableau.keep(mask)

    def solve(self, upper: Doubles, tolerance: float) -> tuple[FloatStatus, Doubles | None, int]:
        tableau, before = self._tableau, self._tableau.pivots
        tableau.upper[tableau.n :] = upper
        x = tableau.solve(tolerance)
        return FloatStatus.UNKNOWN if x is None else FloatStatus.OPTIMAL, x, tableau.pivots - before

    def basis(self) -> list[int]:
        tableau, v = self._tableau, self._tableau.nonbasic
        basis = np.full(len(tableau.values), BasisStatus.BASIC)
        at_lower = tableau.values[v] == tableau.lower[v]
        basis[v] = np.where(at_lower, BasisStatus.LOWER, BasisStatus.UPPER)
        return basis.tolist()

    def duals(self) -> Callable[[], Doubles]:
        tableau = self._tableau
        duals = np.zeros(len(tableau.values))
        duals[tableau.nonbasic] = tableau.reduced(self._costs[None])[0]
        return lambda: duals[tableau.n :]


def violations(rows: Sequence[UnitRow], x: Doubles) -> Doubles:
    """How far x is beyond each row; negative if it satisfies it."""
    if len(rows) < thresholds.ROWS_SCALED_AT_ONCE:
        values = [row.values @ x[row.columns] for row in rows]
        return np.array([max(v - r.upper, r.lower - v) for r, v in zip(rows, values, strict=True)])
    columns, entries, lower, upper = zip(*rows, strict=True)
    starts = np.cumsum([0, *map(len, columns)])[:-1]
    activities = np.add.reduceat(np.concatenate(entries) * x[np.concatenate(columns)], starts)
    return np.maximum(activities - upper, lower - activities)


def dense_matrix(rows: Sequence[UnitRow], n: int) -> Doubles:
    matrix = np.zeros((len(rows), n))
    for line, row in zip(matrix, rows, strict=True):
        line[row.columns] = row.values
    return matrix
