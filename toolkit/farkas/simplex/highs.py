"""Running HiGHS with every return status checked, in a thread that can be cancelled."""

import math
import os
from collections.abc import Callable
from contextlib import suppress
from typing import Any

import highspy
import numpy as np

from farkas.floating.background import Job, interruptibly, race
from farkas.model.errors import FarkasError
from farkas.model.run import seconds_left, tick
from farkas.simplex import thresholds
from farkas.simplex.form import FloatStatus

_STATUSES = {
    highspy.HighsModelStatus.kOptimal: FloatStatus.OPTIMAL,
    highspy.HighsModelStatus.kInfeasible: FloatStatus.INFEASIBLE,
    highspy.HighsModelStatus.kUnbounded: FloatStatus.UNBOUNDED,
}
_BREAKDOWNS = (
    highspy.HighsModelStatus.kNotset,
    highspy.HighsModelStatus.kSolveError,
    highspy.HighsModelStatus.kUnknown,
)
"""Where rounding errors stop the simplex method, the interior-point method often gets through."""


class HighsRefusal(FarkasError):
    """HiGHS did not carry out a call, so its model is no longer the caller's."""


class _CheckedHighs:
    """The methods of a `highspy.Highs`. One that returns the status kError raises HighsRefusal.

    A warning passes: it says that tiny entries were dropped, or that a solve met a limit.
    """

    def __init__(self) -> None:
        self._highs = highspy.Highs()
        self.is_running = False
        """A cancelled solve may go on for a moment, and its solution must not be read then."""

    def __getattr__(self, name: str) -> Callable[..., Any]:
        method = getattr(self._highs, name)

        def checked(*arguments: Any) -> Any:
            answer = method(*arguments)
            if isinstance(answer, highspy.HighsStatus) and answer == highspy.HighsStatus.kError:
                raise HighsRefusal(f"HiGHS refused {name}")
            return answer

        setattr(self, name, checked)
        return checked

    def allow_cancelling(self) -> None:
        self._highs.HandleUserInterrupt = True


def new_highs() -> Any:
    """The only way in which the solvers get a HiGHS."""
    highs = _CheckedHighs()
    highs.setOptionValue("output_flag", False)
    highs.setOptionValue("threads", 1)  # its simplex method is serial
    highs.setOptionValue("primal_feasibility_tolerance", thresholds.HIGHS_TOLERANCE)
    highs.setOptionValue("dual_feasibility_tolerance", thresholds.HIGHS_TOLERANCE)
    highs.setOptionValue("small_matrix_value", thresholds.HIGHS_SMALLEST_ENTRY)
    highs.setOptionValue("allow_unbounded_or_infeasible", False)
    return highs


def limit_pivots(highs: Any, variables: int, most: float = math.inf) -> None:
    """Stop the next solve at `most` pivots, or sooner if it must be cycling."""
    cycling = thresholds.HIGHS_BASE_PIVOTS + thresholds.HIGHS_PIVOTS_PER_VARIABLE * variables
    highs.setOptionValue("simplex_iteration_limit", int(min(cycling, most)))


def run_highs(highs: Any) -> int:
    """Solve by the simplex method. Returns the pivots."""
    _prepare(highs)
    interruptibly(lambda: _solved(highs), highs.cancelSolve)
    tick()
    return pivots_of(highs)


def first_solve(highs: Any, alone: bool) -> Any:
    """Solve from nothing. Returns `highs`, or a copy that the interior-point method solved sooner.

    Either method can take a hundred times as long as the other, and an LP does not show which.
    With `alone`, the simplex method has no rival. On a tall degenerate LP, where it stalls, it
    runs only if the other finds no optimum.
    """
    _prepare(highs)
    _choose_presolve(highs)
    pivots = highs.getOptionValue("simplex_iteration_limit")[1]
    if alone or highs.getNumNz() < thresholds.QUICK_NONZEROS:
        winner = interruptibly(lambda: _solved(highs), highs.cancelSolve)
    elif _is_tall_and_degenerate(highs):
        job = _interior_point(highs.getLp(), pivots, dualize=True)
        winner = interruptibly(job.work, job.cancel)
        winner = winner or first_solve(highs, alone=True)
    else:
        lp, head_start = highs.getLp(), _head_start(highs.getNumNz())
        simplex = Job(lambda: _solved(highs), highs.cancelSolve)
        winner = race(simplex, head_start, lambda: _interior_point(lp, pivots))
    if winner.getModelStatus() in _BREAKDOWNS and not alone:
        rival = _interior_point(highs.getLp(), pivots)
        winner = interruptibly(rival.work, rival.cancel) or winner
    tick()
    return winner


def _is_tall_and_degenerate(highs: Any) -> bool:
    """Whether it is large and tall, and most costs and most inequalities' sides are 0."""
    if highs.getNumRow() < max(thresholds.DEGENERATE_ROWS, highs.getNumCol()):
        return False
    lp, share = highs.getLp(), thresholds.DEGENERATE_SHARE
    zero_sides = (np.array(lp.row_lower_) == 0) ^ (np.array(lp.row_upper_) == 0)
    return bool(np.mean(np.array(lp.col_cost_) == 0) >= share and zero_sides.mean() >= share)


def _interior_point(lp: Any, pivots: int, dualize: bool = False) -> Job[Any]:
    """The interior-point method with crossover. Only an optimal basis counts as an answer."""
    highs = new_highs()
    highs.passModel(lp)
    _choose_presolve(highs)
    use_interior_point(highs, dualize)
    highs.setOptionValue("simplex_iteration_limit", pivots)
    _prepare(highs)

    def work() -> Any:
        optimal = _solved(highs).getModelStatus() == highspy.HighsModelStatus.kOptimal
        highs.setOptionValue("solver", "simplex")  # later solves start from this basis
        return highs if optimal and highs.getBasis().valid else None

    return Job(work, highs.cancelSolve)


def use_interior_point(highs: Any, dualize: bool = False) -> None:
    """Choose the interior-point method for the next solves."""
    highs.setOptionValue("solver", "ipm")
    with suppress(HighsRefusal):  # where HiGHS has two, the one that uses no BLAS
        highs.setOptionValue("solver", "ipx")
    if dualize:  # its linear systems then have the size of the columns, not of the rows
        with suppress(HighsRefusal):
            highs.setOptionValue("ipx_dualize_strategy", 1)
    highs.setOptionValue("ipm_iteration_limit", thresholds.INTERIOR_POINT_ITERATIONS)


def _head_start(nonzeros: int) -> float:
    """The seconds for which the simplex method runs alone."""
    if _cores() == 1:
        return thresholds.HEAD_START_ON_ONE_CORE
    by_size = min(thresholds.HEAD_START_PER_NONZERO * nonzeros, thresholds.LONGEST_HEAD_START)
    return max(thresholds.HEAD_START, by_size)


def _choose_presolve(highs: Any) -> None:
    rows, columns, nonzeros = highs.getNumRow(), highs.getNumCol(), highs.getNumNz()
    wide = columns >= thresholds.PRESOLVE_COLUMNS_PER_ROW * rows
    dense = nonzeros >= thresholds.PRESOLVE_DENSITY * rows * columns > 0
    if dense or (wide and nonzeros >= thresholds.QUICK_NONZEROS):
        highs.setOptionValue("presolve", "off")


def _prepare(highs: Any) -> None:
    tick()
    if highs.getNumNz() >= thresholds.QUICK_NONZEROS:
        highs.allow_cancelling()
    # Its presolve ignores `cancelSolve`, but obeys its own time limit.
    highs.setOptionValue("time_limit", highs.getRunTime() + max(seconds_left(), 0))


def _solved(highs: Any) -> Any:
    """For a thread of its own, since HiGHS fixes a thread's workers at first use."""
    highs.is_running = True
    with suppress(HighsRefusal):  # the model's status then shows a breakdown
        highs.run()
    highs.is_running = False
    highspy.Highs.resetGlobalScheduler(False)  # this thread's, which is about to end
    return highs


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def status_of(highs: Any) -> FloatStatus:
    return _STATUSES.get(highs.getModelStatus(), FloatStatus.UNKNOWN)


def pivots_of(highs: Any) -> int:
    """Those of the last solve, crossover's included."""
    info = highs.getInfo()
    return max(info.simplex_iteration_count, 0) + max(info.crossover_iteration_count, 0)


def basis_of(highs: Any) -> list[int] | None:
    """The `BasisStatus` of each column and then each row."""
    basis = highs.getBasis()
    return list(map(int, (*basis.col_status, *basis.row_status))) if basis.valid else None
