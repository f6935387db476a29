"""The rows that an engine may cut with before it asks the oracle."""

from typing import Any

import gmpy2
import numpy as np
from gmpy2 import mpfr, mpq

from farkas.floating.arithmetic import Arithmetic
from farkas.kernels.jit import Array
from farkas.model.isolation import isolated
from farkas.model.numbers import ZERO, Sparse
from farkas.model.run import tick
from farkas.rational.sparse import norm_above


class Pool:
    """Nonzero rows m·x + u ≥ 0, held exactly and as unit rows at any precision.

    A cone's rows have u = 0. Rows are scaled before they are rounded, so 1e400 does not overflow.
    """

    def __init__(self, n: int) -> None:
        self.n = n
        self.rows: list[Sparse] = []
        self.offsets: list[mpq] = []
        self.norms: list[mpq] = []
        self.live = np.zeros(0, dtype=np.bool_)
        """False for rows that were withdrawn; a new run must not use them."""
        self.last_weights: Sparse = {}
        """Where the last run ended, for an engine that can start from there."""
        self.skipped_engines: set[str] = set()
        """Engines that ran out of queries on these rows, and that the relay does not try again."""
        self._rounded: dict[Arithmetic, tuple[Array, Array, int]] = {}

    def __len__(self) -> int:
        return len(self.rows)

    def add(self, row: Sparse, offset: mpq = ZERO) -> int:
        """Append a row and return its number."""
        self.rows.append(row)
        self.offsets.append(offset)
        self.norms.append(norm_above(row))
        self.live = np.append(self.live, True)
        return len(self.rows) - 1

    @isolated
    def rounded(self, arithmetic: Arithmetic) -> tuple[Array, Array]:
        """The matrix of unit rows and their offsets."""
        count = len(self.rows)
        empty = arithmetic.zeros(0, self.n), arithmetic.zeros(0), 0
        matrix, offsets, done = self._rounded.get(arithmetic, empty)
        if len(matrix) < count:
            matrix = np.vstack([matrix, arithmetic.zeros(2 * count - len(matrix), self.n)])
            offsets = np.append(offsets, arithmetic.zeros(2 * count - len(offsets)))
        with gmpy2.context(precision=arithmetic.bits):
            for i in range(done, count):
                tick()
                row, norm = self.rows[i], mpfr(self.norms[i])
                matrix[i, list(row)] = [value / norm for value in row.values()]
                # A row that misses the unit ball by far says no more than one that just misses.
                offsets[i] = max(mpfr(self.offsets[i]) / norm, mpfr(-2))
        self._rounded[arithmetic] = matrix, offsets, count
        return matrix[:count], offsets[:count]

    def residual(self, arithmetic: Arithmetic, numbers: Array, weights: Array) -> Any:
        """Σ λu + ‖Σ λm‖ over these unit rows: the maximum of the weighted slacks on the ball."""
        rows, offsets = self.rounded(arithmetic)
        return weights @ offsets[numbers] + arithmetic.norms(weights @ rows[numbers])
