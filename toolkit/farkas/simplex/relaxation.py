"""The LP over the known rows and those found so far, in doubles. It only guides the queries."""

import math
from collections.abc import Callable, Iterable
from itertools import compress
from typing import Any

import numpy as np
from gmpy2 import mpfr, mpq

from farkas.floating.stack import Doubles
from farkas.model.events import BasisProposed
from farkas.model.goal import Goal
from farkas.model.numbers import ONE, Sparse
from farkas.model.outcomes import LimitReached
from farkas.model.row import Row
from farkas.model.store import RowStore
from farkas.oracles.polyhedron import Polyhedron
from farkas.rational.sparse import magnitude, scaled
from farkas.simplex import thresholds
from farkas.simplex.float_solvers import (
    DenseSolver,
    FloatSolver,
    SparseSolver,
    UnitRow,
    rounded_bound,
    unit_row,
    unit_rows,
    violations,
)
from farkas.simplex.form import BasisStatus, FloatStatus, Proposal, RowForm
from farkas.simplex.interior_point import FloatLp, solve_centrally
from farkas.simplex.strategy import Passed, PassReason
from farkas.simplex.symmetry import Partition


class FloatRelaxation:
    """Its rows are those of the known form, and then `found`: exact rows and steering rows."""

    def __init__(self, polyhedron: Polyhedron, goal: Goal, form: RowForm) -> None:
        self._polyhedron, self._goal, self.form, self.n = polyhedron, goal, form, form.n
        self.unit = mpq(2) ** magnitude(max(map(abs, form.c.values()), default=ONE))
        """c is this times `costs`."""
        self.costs = np.zeros(n := form.n)
        self.costs[list(form.c)] = [float(value / self.unit) for value in form.c.values()]
        self.lower = np.array([rounded_bound(b, -math.inf) for b in form.lower[:n]])
        self.upper = np.array([rounded_bound(b, math.inf) for b in form.upper[:n]])
        self.out_of_range_bounds = [
            j for j in range(n) if _out_of_range(form.lower[j]) or _out_of_range(form.upper[j])
        ]
        self.rows = list(map(_with_upper_side, form.rows, form.lower[n:], form.upper[n:]))
        self.found = RowStore[Row]()
        self.size, self.rounds, self._widenings, self._highs_until = 1.0, 0, 0, 0
        """`size` is the largest entry of the last vertex. HiGHS serves up to `_highs_until`."""
        self._pool_size = max(thresholds.MIN_POOL, 4 * min(n, thresholds.MIN_POOL))
        self._bound_when_pruned = math.nan
        self.is_inner, self._inner_until = False, 0
        """Whether the last vertex is that of the rows tightened by `margin`, an inner vertex."""
        self.centre: Doubles | None = None
        """The latest central query."""
        self.pivots = 0
        """The pivots that the last vertex took."""
        self.taken = 0
        """How many rows were ever added, including those since forgotten."""
        self.is_central = False
        """Whether the last optimum is the interior-point method's."""
        rises_freely = np.isinf(np.where(self.costs > 0, self.upper, self.lower))[self.costs != 0]
        if len(self.rows) >= thresholds.LARGE_RELAXATION_ROWS and rises_freely.any():
            self._widenings = 1  # start with the box, which spares a solve that finds only a ray
        self._restart(SparseSolver)
        self.add(polyhedron.found)

    def _restart(self, solver_type: type[SparseSolver | DenseSolver]) -> None:
        sides = abs(np.concatenate([self.lower, self.upper, [row.upper for row in self.rows]]))
        scale = 2.0 ** math.ceil(math.log2(sides[sides < math.inf].max(initial=1)))
        reach = scale * thresholds.BOX_FACTOR**self._widenings if self._widenings else math.inf
        self.box = np.maximum(self.lower, -reach), np.minimum(self.upper, reach)
        self._solver_type, rows, self.rows = solver_type, self.rows, []
        self._solver: FloatSolver = solver_type(self.costs, *self.box)
        self._row_lower, self._row_upper, self._last_tight = np.empty(0), np.empty(0), np.empty(0)
        self._nonzeros = 0
        self._extend(rows)

    def _extend(self, rows: list[UnitRow]) -> None:
        if rows:
            self._solver.add(rows)
            self.rows += rows
            self._row_lower = np.append(self._row_lower, [row.lower for row in rows])
            self._row_upper = np.append(self._row_upper, [row.upper for row in rows])
            self._last_tight = np.append(self._last_tight, np.full(len(rows), self.rounds - 1))
            self._nonzeros += sum(len(row.values) for row in rows)

    def add(self, rows: Iterable[Row], cutting: Doubles | None = None) -> int:
        """Add the new rows. Returns how many of them visibly cut off the given point.

        Of the rows for a central point, only those that do so are added.
        """
        if self.is_central and cutting is not None:
            return self._add_violated(rows, cutting)
        new = self.found.add_new(row for row in rows if row.terms)
        units = unit_rows(new)
        self._extend(units)
        self.taken += len(units)
        if cutting is None:
            return 0
        return int((violations(units, cutting) > self.tolerance).sum())

    def _add_violated(self, rows: Iterable[Row], x: Doubles) -> int:
        new = list(dict.fromkeys(row for row in rows if row.terms and row not in self.found))
        units = unit_rows(new)
        taken = (violations(units, x) > thresholds.CENTRAL_VIOLATION * self.size).tolist()
        self.found.add_new(compress(new, taken))
        self._extend(list(compress(units, taken)))
        self.taken += sum(taken)
        return sum(taken)

    @property
    def noise(self) -> float:
        return thresholds.RELATIVE_NOISE * self.size

    @property
    def tolerance(self) -> float:
        """A row is visibly violated, or visibly slack, by more than this."""
        return 4 * self.noise

    @property
    def margin(self) -> float:
        """How far inside its rows an inner vertex lies."""
        return 2**7 * self.noise

    @property
    def is_equation(self) -> Any:
        return self._row_lower == self._row_upper

    def slacks(self, x: Doubles) -> Doubles:
        """For each row, the distance to its nearer side; negative if x is beyond that."""
        activities = self._solver.matrix @ x
        return np.minimum(self._row_upper - activities, activities - self._row_lower)

    def on_box(self, x: Doubles) -> bool:
        """Whether x stands on a bound that is not the problem's."""
        low, high = self.box
        return bool((((x <= low) & (low > self.lower)) | ((x >= high) & (high < self.upper))).any())

    def widen(self) -> bool:
        """Put a box, or a larger one, around the free variables. False if that cannot help."""
        free = np.isinf(self.lower).any() or np.isinf(self.upper).any()
        if wider := free and self._widenings < thresholds.MAX_WIDENINGS:
            self._widenings += 1
            self._restart(self._solver_type)
        return bool(wider)

    def vertex(self) -> Doubles | Passed:
        """An optimal vertex within the box, unless there is none or doubles cannot find it."""
        self._choose_solver()
        self.rounds, self.pivots, self.is_central = self.rounds + 1, 0, False
        self.is_inner = self.rounds <= self._inner_until
        while True:
            status, x = self._solve(self._tightened() if self.is_inner else self._row_upper)
            if x is not None:
                before, self.size = self.size, max(float(abs(x).max()), thresholds.LEAST_POINT_SIZE)
                if before < 4 * self.size:  # or else the tolerance was too coarse
                    close = 2 * self.margin if self.is_inner else self.tolerance
                    self._last_tight[self.slacks(x) <= close] = self.rounds
                    if len(self.found) > 2 * self._pool_size:
                        self._prune(x)
                    return x
            elif self.is_inner:
                self.is_inner, self._inner_until = False, 0
            elif status == FloatStatus.INFEASIBLE and not self._widenings:
                return Passed(PassReason.NO_FLOAT_OPTIMUM)
            elif self._solver_type is DenseSolver:  # HiGHS is more robust, so it takes a turn
                self._restart(SparseSolver)
                turn = max(thresholds.TABLEAU_AFTER_ROUNDS, self.rounds // 2)
                self._highs_until = self.rounds + turn
            elif not self.widen():
                return Passed(PassReason.NO_FLOAT_OPTIMUM)

    @property
    def is_dense(self) -> bool:
        """Whether the tableau holds the rows."""
        return self._solver_type is DenseSolver

    def program(self) -> FloatLp:
        """The LP as it stands. It must not be dense."""
        (lower, upper), (starts, columns, values) = self.box, self._solver.matrix.arrays()
        sides = self._row_lower, self._row_upper
        return FloatLp(self.costs, lower, upper, starts, columns, values, *sides)

    def central_point(self, partition: Partition | None) -> Doubles | None:
        """A point deep inside the optimal face, if the interior-point method finds one."""
        run, boxed = self._polyhedron.run, self._widenings > 0
        status, iterations, x, duals = solve_centrally(self.program(), partition)
        run.emit(BasisProposed(status, iterations))
        run.spend(iterations)
        if status != FloatStatus.OPTIMAL or not np.isfinite(x).all():
            # The box treats alike the variables of a class, so the partition still holds.
            unbounded = status != FloatStatus.INFEASIBLE and not boxed and self.widen()
            return self.central_point(partition) if unbounded else None
        self._offer_duals(lambda: duals)
        self.rounds, self.is_inner, self.is_central = self.rounds + 1, False, True
        self.size = max(float(abs(x).max()), thresholds.LEAST_POINT_SIZE)
        self._last_tight[self.slacks(x) <= thresholds.CENTRAL_VIOLATION * self.size] = self.rounds
        return x

    def cross_over(self) -> None:
        """Get the next vertex from the interior-point method, and go on from its basis."""
        if isinstance(self._solver, SparseSolver):
            self._solver.cross_over()
            self._highs_until = self.rounds + thresholds.TABLEAU_AFTER_ROUNDS

    def inner_vertex(self) -> Doubles | None:
        """The vertex with every inequality tighter by the margin, which rounding cannot undo."""
        if (x := self._solve(self._tightened())[1]) is not None:
            self._inner_until = self.rounds + thresholds.INNER_ROUNDS
        return x

    def _tightened(self) -> Doubles:
        return np.maximum(self._row_upper - self.margin, (self._row_lower + self._row_upper) / 2)

    def _solve(self, sides: Doubles) -> tuple[FloatStatus, Doubles | None]:
        try:
            status, x, pivots = self._solver.solve(sides, self.noise / 4)
        except LimitReached:
            if not self.is_dense:  # HiGHS's dual simplex method holds a bound at every step
                self._offer_duals(self._solver.duals())
            raise
        if x is not None:
            self._offer_duals(self._solver.duals())
        self.pivots += pivots
        self._polyhedron.run.emit(BasisProposed(status, pivots))
        self._polyhedron.run.spend(pivots)
        return status, x if x is not None and np.isfinite(x).all() else None

    def _offer_duals(self, duals: Callable[[], Doubles]) -> None:
        # Later rounds only append to these lists, or replace them.
        form, units, found, unit = self.form, self.rows, self.found, self.unit

        def weighted_rows() -> list[tuple[Row, float]]:
            values, known = duals(), len(form.rows)
            on_form, pairs = {}, []
            sizes = np.where(np.isfinite(values), abs(values), 0)
            support = np.flatnonzero(sizes > thresholds.NEGLIGIBLE_DUAL * sizes.max(initial=0))
            for i, value in zip(support.tolist(), values[support].tolist(), strict=True):
                terms = form.rows[i] if i < known else found[i - known].terms
                columns, entries = units[i].columns, units[i].values.tolist()
                k = entries.index(max(entries, key=abs))
                y = unit * mpq(value * entries[k]) / terms[columns.item(k)]
                if i >= known:
                    if y > 0 or found[i - known].equation:
                        pairs.append((found[i - known], y))
                else:
                    on_form[form.n + i] = y
            return [(row, float(mpfr(y))) for row, y in (*form.valid_multipliers(on_form), *pairs)]

        self._goal.offer_duals(weighted_rows)

    @property
    def tight(self) -> int:
        """How many of the rows that were found are tight at the last vertex."""
        return int((self._last_tight[len(self.form.rows) :] == self.rounds).sum())

    def _choose_solver(self) -> None:
        live = len(self.form.rows) + self.tight
        hysteresis = 2 if self._solver_type is DenseSolver else 1
        small = live * self.n <= thresholds.TABLEAU_ENTRIES * hysteresis
        suits = small or self._nonzeros >= thresholds.TABLEAU_DENSITY * self.n * len(self.rows)
        long_run = (
            self.rounds > thresholds.TABLEAU_AFTER_ROUNDS
            or self._nonzeros > thresholds.TABLEAU_AFTER_NONZEROS
        )
        dense = suits and long_run and self.rounds > self._highs_until
        solver_type = DenseSolver if dense else SparseSolver
        if solver_type is not self._solver_type:
            self._widenings = max(self._widenings, 1)
            self._restart(solver_type)

    def _prune(self, vertex: Doubles) -> None:
        """Keep half of the pool: the rows that were tight most lately, or are near the centre.

        If the bound has not moved since the last time, the pool may grow, so that no LP recurs.
        """
        known, bound, kept = len(self.form.rows), float(self.costs @ vertex), np.arange(0)
        if math.isclose(bound, self._bound_when_pruned):
            self._pool_size += self._pool_size // 2
        self._pool_size, self._bound_when_pruned = max(self._pool_size, 2 * self.tight), bound
        if self.centre is not None:
            kept = np.argsort(self.slacks(self.centre))[: self._pool_size // 2]
        mask = np.array((self._solver.basis() or [])[self.n :]) != BasisStatus.BASIC
        if len(mask) == len(self.rows):
            latest = len(mask) - 1 - np.argsort(-self._last_tight[::-1], kind="stable")
            mask[:known] = mask[kept] = mask[latest[: self._pool_size]] = True
            self._solver.keep(mask)
            self.found = RowStore(compress(self.found, mask[known:]))
            self.rows = list(compress(self.rows, mask))
            self._row_lower, self._row_upper = self._row_lower[mask], self._row_upper[mask]
            self._last_tight = self._last_tight[mask]
            self._nonzeros = sum(len(row.values) for row in self.rows)
            self._polyhedron.keep_only(self.found)

    def near(self, x: Doubles) -> list[Row]:
        """The exact rows found that x violates, or satisfies by too little to be sure."""
        return [row for row in self._close(x) if row in self._polyhedron.found]

    def steering_near(self, x: Doubles) -> list[Row]:
        """The same for the steering rows."""
        return [row for row in self._close(x) if row not in self._polyhedron.found]

    def _close(self, x: Doubles) -> list[Row]:
        margin = thresholds.CENTRAL_VIOLATION * self.size if self.is_central else 2 * self.margin
        close = self.slacks(x)[len(self.form.rows) :] <= margin
        return [self.found[i] for i in np.flatnonzero(close).tolist()]

    def within_reach(self, x: Doubles, radius: float) -> list[Row]:
        """The exact rows found that may be tight if each entry of x moves by at most `radius`."""
        starts = self.program().starts
        reach = radius * (1 + np.sqrt(np.diff(starts)))  # above radius·‖a‖₁, for a unit row
        close = (self.slacks(x) <= reach)[len(self.form.rows) :].tolist()
        return [row for row in compress(self.found, close) if row in self._polyhedron.found]

    def exact_start(self, vertex: Doubles) -> tuple[RowForm, Proposal, Doubles]:
        """The exact LP over the rows tight at an optimal basis, that basis, and its vertex.

        If there is no such basis without a steering row, the LP has all exact rows, and the slack
        basis.
        """
        form, first, exact = self.form.copy(), len(self.form.lower), self._polyhedron.found
        x = self._solve(self._row_upper)[1]
        basis = [] if x is None else self._solver.basis() or []
        statuses = zip(self.found, basis[first:], strict=False)
        if not basis or any(s != BasisStatus.BASIC and row not in exact for row, s in statuses):
            x, basis = None, [*form.slack_basis(), *[BasisStatus.BASIC] * len(self.found)]
        close = exact if x is None else set(self.near(x))
        kept = basis[:first]
        for row, status in zip(self.found, basis[first:], strict=True):
            if status != BasisStatus.BASIC or row in close:
                form.append(row)
                kept.append(status)
        if x is None:
            return form, Proposal(FloatStatus.UNKNOWN, kept), vertex
        return form, Proposal(FloatStatus.OPTIMAL, kept), x


def _out_of_range(bound: mpq | None) -> bool:
    """Whether rounding may underflow it, or clip it to the largest bound that HiGHS takes."""
    return bool(bound) and not -900 < magnitude(bound) < 58


def _with_upper_side(terms: Sparse, lower: mpq | None, upper: mpq | None) -> UnitRow:
    if upper is None and lower is not None:
        return unit_row(scaled(terms, -1), None, -lower)
    return unit_row(terms, lower, upper)
