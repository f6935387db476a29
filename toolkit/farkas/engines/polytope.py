"""What Vaidya's method and LSW's share: a polytope whose rows of little leverage are dropped."""

from abc import abstractmethod
from typing import Any

import numpy as np

from farkas.engines.pool import Pool
from farkas.engines.search import EngineState
from farkas.engines.thresholds import MIN_LEVERAGE, REFRESHES_PER_HALVING
from farkas.floating.arithmetic import Arithmetic
from farkas.kernels.jit import BUSY, THIN, Array


class PolytopeEngine(EngineState):
    """It starts from the unit box. Every 2n + 4 cuts, a refresh computes its Hessian H anew."""

    takes_offsets = True

    def __init__(self, pool: Pool, arithmetic: Arithmetic) -> None:
        super().__init__(pool, arithmetic)
        self._least_leverage, self._shrinkage, self._refreshes = MIN_LEVERAGE, 0.0, 0

    @abstractmethod
    def _refresh(self) -> None:
        """Change to coordinates in which H is the identity, by `_whitening`."""

    @abstractmethod
    def _cut(self) -> tuple[int, int]:
        """Run the kernel for at most `_cuts_left` cuts; returns its status and their number."""

    @abstractmethod
    def _is_valid(self) -> bool:
        """False if rounding errors have left a NaN, or a slack that is not positive."""

    @abstractmethod
    def _is_thin(self, aim: Any) -> bool:
        """Whether the certificate reaches `aim`, or cannot get better at this precision."""

    def iterate(self, aim: Any) -> tuple[int, int]:
        if not self._cuts_left:
            if not self._is_valid():
                return THIN, 0
            self._refresh()
            if self._is_thin(aim):
                return THIN, 0
        status, cuts = self._cut()
        self._cuts_left -= cuts
        return (status if self._cuts_left else BUSY), cuts

    def _whitening(self, rows: Array) -> Array:
        """A refresh's change of coordinates, for H = rowsᵀ·rows. It also adapts the threshold."""
        change = self.arithmetic.whitening(rows)
        self._shrinkage -= np.log2(abs(change.diagonal().astype(float))).sum()
        self._refreshes += 1
        if self._shrinkage >= 1 or self._refreshes == REFRESHES_PER_HALVING:
            if not self._shrinkage >= 1:
                self._least_leverage /= 2
            self._shrinkage, self._refreshes = 0.0, 0
        self._cuts_left: int = 2 * self.pool.n + 4
        return change

    def _reaches(self, aim: Any) -> bool:
        numbers, weights = self.weights()
        return bool(self.pool.residual(self.arithmetic, numbers, weights) < aim * weights.sum())

    def _merged(self, numbers: Array, weights: Array) -> tuple[Array, Array]:
        """One weight for each pool row, though the polytope may hold it several times."""
        distinct, positions = np.unique(numbers, return_inverse=True)
        totals = self.arithmetic.zeros(len(distinct))
        np.add.at(totals, positions, weights)
        return distinct, totals
