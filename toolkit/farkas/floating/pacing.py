"""Keeping the time limit around dense matrix steps, which cannot be interrupted."""

import functools
import math
import time
from collections.abc import Iterable

import numpy as np

from farkas.floating.thresholds import SHORT_STEP_SECONDS, TIMED_ORDER
from farkas.model.outcomes import LimitReached, Reason
from farkas.model.run import seconds_left, tick


def need_seconds(seconds: float, step: str) -> None:
    """Stop the run now if a long step would end after its time limit."""
    tick()
    if seconds > max(SHORT_STEP_SECONDS, seconds_left()):
        cause = f"{step} would take about {seconds:.0f} s"
        raise LimitReached(Reason.TIME, f"the time limit would be passed: {cause}")


def need_time_to_factor(orders: Iterable[int], times: float = 1) -> None:
    """The same for a step that costs `times` eigendecompositions at each of these orders."""
    tick()
    if (large := [order for order in orders if order > TIMED_ORDER]) and seconds_left() < math.inf:
        seconds = times * _sample_seconds() * sum([(order / TIMED_ORDER) ** 3 for order in large])
        need_seconds(seconds, f"one step on a matrix of order {max(large)}")


@functools.cache
def _sample_seconds() -> float:
    matrix = np.random.default_rng(0).random((TIMED_ORDER, TIMED_ORDER))
    start = time.thread_time()
    np.linalg.eigh(matrix)
    return time.thread_time() - start
