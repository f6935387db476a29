"""One solve of an LP in doubles by HiGHS's interior-point method, on its quotient if it folds.

There is no crossover, so the point lies deep inside the optimal face. It has the same value in all
the columns of a class.
"""

from typing import Any, NamedTuple

import numpy as np

from farkas.floating.stack import Doubles
from farkas.simplex import thresholds
from farkas.simplex.float_solvers import highs_without_presolve
from farkas.simplex.form import FloatStatus
from farkas.simplex.highs import run_highs, status_of, use_interior_point
from farkas.simplex.symmetry import Partition, equitable_partition


class FloatLp(NamedTuple):
    """Maximise costs·x within the bounds of the columns and the rows. The matrix is in CSR form."""

    costs: Doubles
    lower: Doubles
    upper: Doubles
    starts: Any
    columns: Any
    values: Doubles
    row_lower: Doubles
    row_upper: Doubles

    def partition(self) -> Partition | None:
        return equitable_partition(
            self.starts,
            self.columns,
            _rounded(self.values),
            _colours(self.row_lower, self.row_upper),
            _colours(self.costs, self.lower, self.upper),
        )

    def quotient(self, partition: Partition) -> "FloatLp":
        """One row of each class, with the entries of each class of columns added up."""
        rows = np.unique(partition.rows, return_index=True)[1]
        columns = np.unique(partition.columns, return_index=True)[1]
        n, lengths, chosen = len(columns), np.diff(self.starts), np.zeros(len(partition.rows), bool)
        chosen[rows] = True
        entries = np.repeat(chosen, lengths)
        owners = np.repeat(partition.rows[rows], lengths[rows])
        cells = owners * n + partition.columns[self.columns[entries]]
        cells, cell_of = np.unique(cells, return_inverse=True)
        return FloatLp(
            np.bincount(partition.columns, self.costs).astype(np.float64, copy=False),
            self.lower[columns],
            self.upper[columns],
            np.searchsorted(cells, n * np.arange(len(rows) + 1)),
            cells % n,
            np.bincount(cell_of, self.values[entries]).astype(np.float64, copy=False),
            self.row_lower[rows],
            self.row_upper[rows],
        )


class CentralSolution(NamedTuple):
    status: FloatStatus
    iterations: int
    x: Doubles
    duals: Doubles
    """Of the rows; positive at an upper bound."""


def solve_centrally(program: FloatLp, partition: Partition | None) -> CentralSolution:
    """The point and the duals mean nothing unless the status is optimal."""
    lp = program if partition is None else program.quotient(partition)
    # Presolve would move the point to the boundary of the face.
    highs, n = highs_without_presolve(lp.costs, lp.lower, lp.upper), len(lp.costs)
    matrix = lp.starts[:-1].astype(np.int32), lp.columns.astype(np.int32), lp.values
    highs.addRows(len(lp.row_lower), lp.row_lower, lp.row_upper, len(lp.values), *matrix)
    highs.setOptionValue("run_crossover", "off")
    for side in "primal", "dual":
        highs.setOptionValue(f"{side}_feasibility_tolerance", thresholds.CENTRAL_NOISE)
    use_interior_point(highs, dualize=len(lp.row_lower) > n)
    run_highs(highs)
    status, solution = status_of(highs), highs.getSolution()
    x, duals = np.array(solution.col_value), -np.array(solution.row_dual)
    if partition is not None and status == FloatStatus.OPTIMAL:
        x, duals = x[partition.columns], (duals / np.bincount(partition.rows))[partition.rows]
    return CentralSolution(status, max(highs.getInfo().ipm_iteration_count, 0), x, duals)


def _rounded(values: Doubles) -> Doubles:
    """Without the last bits, in which rows differ that were scaled by sums in another order."""
    mantissas, exponents = np.frexp(values)
    bits = thresholds.COLOUR_BITS
    return np.ldexp(np.rint(np.ldexp(mantissas, bits)), exponents - bits)


def _colours(*attributes: Doubles) -> Any:
    """Integers that are equal where all the attributes are."""
    colours = np.zeros(len(attributes[0]), dtype=np.int64)
    for values in attributes:
        distinct, codes = np.unique(_rounded(values), return_inverse=True)
        colours = colours * len(distinct) + codes
    return colours
