"""The "min-norm" engine: Wolfe's fully corrective method.

The point p of least norm in the convex hull of the unit rows is both answers at once. Its
weights are a ‖p‖-approximate certificate, and every pooled row has m·p ≥ ‖p‖².
"""

import math
from typing import Any

import numpy as np
from gmpy2 import get_exp, mpfr, mpq

from farkas.engines.pool import Pool
from farkas.engines.search import EngineState
from farkas.engines.thresholds import IDLE_CYCLES, MARGIN_SHARE, MIN_DECREASE
from farkas.floating.arithmetic import Arithmetic
from farkas.kernels import min_norm
from farkas.kernels.jit import BUSY, THIN, Array
from farkas.model.isolation import isolated
from farkas.model.run import tick


class Corral:
    """Wolfe's corral: the rows with weight in the point of least norm, and their QR factors."""

    def __init__(self, n: int, arithmetic: Arithmetic) -> None:
        self.arithmetic = arithmetic
        self.size = 0
        self.point = arithmetic.zeros(n)
        self._numbers = np.zeros(n + 1, dtype=np.int64)
        self._weights = arithmetic.zeros(n + 1)
        self._q, self._r = arithmetic.identity(n + 1), arithmetic.zeros(n + 1, n + 1)
        self._work = arithmetic.zeros(3, n + 1)
        self._noise = 4 * arithmetic.unit

    @property
    def numbers(self) -> Array:
        return self._numbers[: self.size]

    @property
    def weights(self) -> Array:
        """Positive, and proportional to the convex weights."""
        return self._weights[: self.size]

    def start_from(self, rows: Array, weights: dict[int, Any]) -> None:
        """Begin with these rows, or as many of them as form a corral."""
        enter = self.arithmetic.kernel(min_norm.enter)
        settle = self.arithmetic.kernel(min_norm.settle)
        for i, weight in weights.items():
            tick()
            if enter(rows[i], self._q, self._r, self.size, self._work, self._noise):
                self._numbers[self.size] = i
                self._weights[self.size] = self.arithmetic.number(weight)
                self.size += 1
        self.size = settle(self._numbers, self._weights, self._q, self._r, self.size, self._work)

    def improve(self, rows: Array, live: Array, share: float, aim: Any) -> tuple[int, int]:
        """Run major cycles for a short while; returns the kernel's status and their number."""
        n = len(self.point)
        status, self.size, cycles = self.arithmetic.kernel(min_norm.iterate)(
            *(rows, live, self._numbers, self._weights, self._q, self._r, self.size, self.point),
            *(self.arithmetic.zeros(len(rows)), self._work, share, aim, self._noise),
            self.arithmetic.budget(n * (len(rows) + 8 * n)),
        )
        return status, cycles


class MinNorm(EngineState):
    name = "min-norm"
    finishes_exactly = True

    def __init__(self, pool: Pool, arithmetic: Arithmetic) -> None:
        super().__init__(pool, arithmetic)
        self._restart({i: y for i, y in pool.last_weights.items() if pool.live[i]})

    def _restart(self, weights: dict[int, Any]) -> None:
        self.corral = Corral(self.pool.n, self.arithmetic)
        self.corral.start_from(self.pool.rounded(self.arithmetic)[0], weights)
        self._least, self._idle = math.inf, 0

    def iterate(self, aim: Any) -> tuple[int, int]:
        rows, _ = self.pool.rounded(self.arithmetic)
        status, cycles = self.corral.improve(rows, self.pool.live, MARGIN_SHARE, aim)
        if status == BUSY:  # the norm falls in every cycle, unless rounding errors make a loop
            norm = self.arithmetic.norms(self.corral.point)
            if norm < self._least * (1 - mpfr(MIN_DECREASE)):
                self._least, self._idle = norm, 0
            elif (idle := self._idle + cycles) > IDLE_CYCLES * (len(rows) + self.pool.n):
                return THIN, cycles
            else:
                self._idle = idle
        return status, cycles

    @isolated
    def norm(self) -> Any:
        with self.arithmetic.active():
            return self.arithmetic.norms(self.corral.point) if self.corral.size else 1

    def centre(self) -> Array:
        """The point, on the coarsest grid that keeps most of its margin."""
        self._save_warm_start()
        point = self.corral.point
        if not self.corral.size:
            return self.arithmetic.identity(self.pool.n)[0]
        grid = mpq(2) ** (2 * get_exp(mpfr(self.arithmetic.norms(point))) - 5)
        grid /= 2 ** (self.pool.n.bit_length() // 2)
        return np.array([round(mpq(value) / grid) for value in point.tolist()], dtype=object)

    def weights(self) -> tuple[Array, Array]:
        self._save_warm_start()
        return self.corral.numbers, self.corral.weights

    def _save_warm_start(self) -> None:
        pairs = zip(self.corral.numbers.tolist(), self.corral.weights.tolist(), strict=True)
        self.pool.last_weights = dict(pairs)

    def raise_precision(self, arithmetic: Arithmetic) -> None:
        self.arithmetic = arithmetic
        self._restart(self.pool.last_weights)
