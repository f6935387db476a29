"""Vaidya's method with proven constants, which finishes a run when the fast steps fall behind.

The steps and constants are those of Bubeck, *Convex Optimization: Algorithms and Complexity*, §2.3.
docs/engines.md proves from them that O(n log(n/ε)) cuts give a certificate.
"""

import math
from typing import Any

import numpy as np

from farkas.engines.pool import Pool
from farkas.engines.search import EngineState
from farkas.floating.arithmetic import Arithmetic
from farkas.kernels.jit import BUSY, CENTRE, THIN, Array
from farkas.model.run import tick

DROP_BELOW = 0.006
"""A row of less leverage is dropped. The proof needs this value and the next two."""
CUT_LEVERAGE = math.sqrt(DROP_BELOW) / 5
"""A cut is placed where a·H⁻¹·a/slack² has this value, about 8 Dikin radii behind the centre."""
DECREMENT_SHARE = 1 / 6
"""A point is centred if its Newton decrement is at most this share of min(DROP_BELOW, scores)."""
STEP_LENGTH = 2 / 5
"""The barrier's Hessian lies between Q and 3Q, so near the centre this step leaves at most 3/5."""
MAX_NEWTON_STEPS = 100
"""About 10 suffice, so more than this many mean that the precision is too low."""


class Vaidya(EngineState):
    """The polytope slack + local·y ≥ 0, where x = centre + axes·y. It starts as the unit box.

    The box's rows have the numbers -2n to -1. They are dropped and added like the pool's rows.
    """

    name = "vaidya"
    takes_offsets = True

    def __init__(self, pool: Pool, arithmetic: Arithmetic) -> None:
        super().__init__(pool, arithmetic)
        n = pool.n
        self._centre, self._axes = arithmetic.zeros(n), arithmetic.identity(n)
        self._box = np.vstack([self._axes, -self._axes])
        self._numbers = np.arange(-2 * n, 0)
        self._local, self._slack = self._box.copy(), arithmetic.zeros(2 * n) + 1
        self._centred = self._recentre()

    def iterate(self, aim: Any) -> tuple[int, int]:
        """One step: drop the row of least leverage if it is below the threshold, or else cut."""
        if not self._centred:
            return THIN, 0
        cuts = 0
        if self._leverage.min() < DROP_BELOW:
            self._drop(self._leverage.argmin())
        elif self.pool.n < aim * self._multipliers[self._numbers >= 0].sum():
            return THIN, 0
        elif self._cut():
            cuts = 1
        else:
            return CENTRE, 0
        self._centred = self._recentre()
        return BUSY, cuts

    def _drop(self, position: int) -> None:
        keep = np.arange(len(self._slack)) != position
        self._numbers, self._slack = self._numbers[keep], self._slack[keep]
        self._local = self._local[keep]

    def _cut(self) -> bool:
        """Add a known row, loosened to the leverage CUT_LEVERAGE; False if none is that tight."""
        rows, offsets = self.pool.rounded(self.arithmetic)
        live = np.flatnonzero(self.pool.live)
        numbers = np.append(np.arange(-len(self._box), 0), live)
        rows = np.vstack([self._box, rows[live]])
        true_slack = rows @ self._centre + np.append([1] * len(self._box), offsets[live])
        local = rows @ self._axes
        slack = self.arithmetic.norms(local) / math.sqrt(CUT_LEVERAGE)
        best = (true_slack / slack).argmin()
        if not true_slack[best] <= slack[best]:
            return False
        self._numbers = np.append(self._numbers, numbers[best])
        self._local = np.vstack([self._local, local[best]])
        self._slack = np.append(self._slack, slack[best])
        return True

    def _recentre(self) -> bool:
        """Newton's method on ½ log det H, to axes in which H = I. False if rounding defeats it."""
        arithmetic = self.arithmetic
        for _ in range(MAX_NEWTON_STEPS):
            tick()
            if not self._slack.min() > 0:
                return False
            change = arithmetic.whitening(self._local / self._slack[:, None])
            self._axes, self._local = self._axes @ change, self._local @ change
            scaled = self._local / self._slack[:, None]
            self._leverage = (scaled * scaled).sum(axis=1)
            root = arithmetic.whitening(scaled * arithmetic.sqrt(self._leverage)[:, None])
            pull = self._leverage @ scaled @ root  # Q⁻¹ = root·rootᵀ, so the decrement is ‖pull‖
            step = root @ pull
            if arithmetic.norms(pull) <= DECREMENT_SHARE * min(DROP_BELOW, self._leverage.min()):
                # With the Newton step's correction, the rows cancel under these multipliers.
                self._multipliers = self._leverage * (1 - scaled @ step) / self._slack
                return True
            self._centre = self._centre + self._axes @ step * STEP_LENGTH
            self._slack = self._slack + self._local @ step * STEP_LENGTH
        return False

    def centre(self) -> Array:
        return self._centre

    def weights(self) -> tuple[Array, Array]:
        """The multipliers at the centre. The box contains the ball, so it needs no weight."""
        totals = self.arithmetic.zeros(len(self.pool))
        if self._centred:
            cuts = self._numbers >= 0
            np.add.at(totals, self._numbers[cuts], self._multipliers[cuts])
        return np.arange(len(totals)), totals

    def raise_precision(self, arithmetic: Arithmetic) -> None:
        """Start again from the box. The pool stays, so its rows cost no second call."""
        Vaidya.__init__(self, self.pool, arithmetic)
