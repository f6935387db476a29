"""Keeping the time limit around dense matrix steps, which cannot be interrupted."""

import functools
import math
import time
from collections.abc import Iterable

import numpy as np

from farkas.model.outcomes import LimitReached, Reason
from farkas.model.run import seconds_left, tick

_SHORT = 1.0
"""Seconds. A step this short may run past the time limit."""
_SAMPLE = 400
"""The order at which the machine is timed. Steps on matrices up to this order are short."""


def need_seconds(seconds: float, step: str) -> None:
    """Stop the run now if a long step would end after its time limit."""
    tick()
    if seconds > max(_SHORT, seconds_left()):
        cause = f"{step} would take about {seconds:.0f} s"
        raise LimitReached(Reason.TIME, f"the time limit would be passed: {cause}")


def need_time_to_factor(orders: Iterable[int], times: float = 1) -> None:
    """The same for a step that costs so many eigendecompositions of matrices of these orders."""
    tick()
    if (large := [order for order in orders if order > _SAMPLE]) and seconds_left() < math.inf:
        seconds = times * _sample_seconds() * sum([(order / _SAMPLE) ** 3 for order in large])
        need_seconds(seconds, f"one step on a matrix of order {max(large)}")


@functools.cache
def _sample_seconds() -> float:
    matrix = np.random.default_rng(0).random((_SAMPLE, _SAMPLE))
    start = time.thread_time()
    np.linalg.eigh(matrix)
    return time.thread_time() - start
