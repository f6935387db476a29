"""The "lsw" engine: Lee, Sidford and Wong's method, with the certificate of DVZ, Theorem 6.2."""

from typing import Any

import numpy as np

from farkas.engines.polytope import PolytopeEngine
from farkas.engines.pool import Pool
from farkas.engines.thresholds import LOG_BARRIER_SHARE, MAX_CERTIFICATE_STEPS
from farkas.floating.arithmetic import Arithmetic
from farkas.kernels import lsw
from farkas.kernels.jit import Array
from farkas.kernels.lsw import HELD, SLACK, SPREAD, TAU, WEIGHT

_REGULARISER = 1 / lsw.CUT_LEVERAGE
"""The paper's λ = 1/(c_a·R²), in the box of radius R = 1."""
_SEED = 20150819
"""Every run draws the same signs, so it can be repeated. No answer's truth depends on them."""


class HybridBarrier(PolytopeEngine):
    """A polytope and a point near the minimum of LSW's barrier (§5.2), for e = τ - ψ:

    p(x) = -Σ (c_e + eᵢ)·log sᵢ + ½·log det(AᵀS⁻²A + λI) + ½·λ‖x‖².
    """

    name = "lsw"

    def __init__(self, pool: Pool, arithmetic: Arithmetic) -> None:
        super().__init__(pool, arithmetic)
        n, axes = pool.n, arithmetic.identity(pool.n)
        self._centre, self._m = arithmetic.zeros(n), 3 * n
        self._local = np.vstack([axes, axes, -axes])
        self._numbers = np.arange(-3 * n, 0)
        """Pool rows by number; the last 2n negative numbers are the sides of the box."""
        self._table = arithmetic.zeros(5, 3 * n) + 1
        self._table[WEIGHT, :n] *= _REGULARISER
        self._table[TAU] /= 2 + _REGULARISER
        self._random = np.array([_SEED], dtype=np.int64)
        self._refresh()

    def _refresh(self) -> None:
        """The estimates τ stay as they are."""
        arithmetic, m, n = self.arithmetic, self._m, self.pool.n
        weight = self._table[WEIGHT, :m]
        change = self._whitening(self._local[:m] * arithmetic.sqrt(weight)[:, None])
        self._local[:m] = self._local[:m] @ change
        self._inverse = arithmetic.identity(n)
        self._table[HELD, :m], self._table[SPREAD, :m] = weight, (self._local[:m] ** 2).sum(axis=1)
        if room := n + int(n / self._least_leverage) + 2 - len(self._local):
            self._numbers = np.append(self._numbers, np.full(room, -1))
            self._local = np.vstack([self._local, arithmetic.zeros(room, n)])
            self._table = np.hstack([self._table, arithmetic.zeros(5, room)])

    def _cut(self) -> tuple[int, int]:
        arithmetic, n = self.arithmetic, self.pool.n
        c_d = arithmetic.number(self._least_leverage)
        status, self._m, cuts = arithmetic.kernel(lsw.iterate)(
            *(*self.pool.rounded(arithmetic), self.pool.live, self._centre, self._numbers),
            *(self._local, self._table, self._inverse, self._m, self._random),
            *(c_d, c_d * LOG_BARRIER_SHARE),
            min(self._cuts_left, arithmetic.budget(n * (len(self.pool) + 400 * self._m))),
        )
        return status, cuts

    def _is_valid(self) -> bool:
        values = self._table[[SLACK, WEIGHT], : self._m]
        return bool(((values > 0) & (values < np.inf)).all())

    def _is_thin(self, aim: Any) -> bool:
        least = self._table[SLACK, self.pool.n : self._m].min()
        if least > aim:
            return False
        return bool(least < 2 * self.arithmetic.unit) or self._reaches(aim)

    def centre(self) -> Array:
        return self._centre

    def polytope(self) -> tuple[Array, Array, Array]:
        """The unit rows that are kept, their slacks at the centre, and their estimates τ."""
        kept = slice(self.pool.n, self._m)
        return self._sides()[0], self._table[SLACK, kept], self._table[TAU, kept]

    def _sides(self) -> tuple[Array, Array]:
        """The kept rows and their offsets, as the pool and the box have them."""
        arithmetic, n = self.arithmetic, self.pool.n
        (rows, offsets), numbers = self.pool.rounded(arithmetic), self._numbers[n : self._m]
        rows = np.vstack([rows, arithmetic.identity(n), -arithmetic.identity(n)])
        return rows[numbers], np.append(offsets, arithmetic.zeros(2 * n) + 1)[numbers]

    def weights(self) -> tuple[Array, Array]:
        """LSW's Lemma 28. The box contains the ball, so it needs no weight."""
        kept = self._numbers[self.pool.n : self._m]
        if kept.max() < 0 or not self._is_valid():
            return kept[:0], self._centre[:0]
        return self._merged(kept[kept >= 0], np.maximum(self._multipliers()[kept >= 0], 0))

    def _multipliers(self) -> Array:
        """tᵢ = (c_e + τᵢ)/sᵢ at the centre, where Σ tᵢaᵢ = λx and Σ tᵢsᵢ = O(n).

        Newton's method finds the centre for the present τ. Its last steps move t and not s, since
        the equation is linear in t.
        """
        arithmetic, n = self.arithmetic, self.pool.n
        (rows, slack, tau), x, local = self.polytope(), self._centre, self._local[: self._m]
        gamma = np.maximum(tau, 0) + self._least_leverage * LOG_BARRIER_SHARE

        def newton_step(t: Array) -> tuple[Array, Array]:
            moves = local @ ((t @ rows - x * _REGULARISER) @ local[:n])
            return moves[:n], moves[n:] / slack

        for _ in range(MAX_CERTIFICATE_STEPS):
            curvature = np.append(self._table[WEIGHT, :n], gamma / slack**2)
            local = local @ arithmetic.whitening(local * arithmetic.sqrt(curvature)[:, None])
            move, rates = newton_step(gamma / slack)
            if not (fastest := abs(rates).max()) > 1 / 4:
                break
            x, slack = x + move / (1 + fastest), slack * (1 + rates / (1 + fastest))
        t = gamma / slack
        for _ in range(3):
            move, rates = newton_step(t)
            x, t = x + move, t - gamma / slack * rates
        return t

    def raise_precision(self, arithmetic: Arithmetic) -> None:
        """Keep the polytope, loosening any row that rounding errors have made too tight."""
        if not self._is_valid():
            HybridBarrier.__init__(self, self.pool, arithmetic)
            return
        self.arithmetic, n, m = arithmetic, self.pool.n, self._m
        self._centre, self._local, self._table = map(
            arithmetic.array, (self._centre, self._local, self._table)
        )
        rows, offsets = self._sides()
        self._local[n:m] = rows @ self._local[:n]
        slack = np.maximum(self._table[SLACK, n:m], rows @ self._centre + offsets)
        self._table[SLACK, n:m], self._table[WEIGHT, n:m] = slack, 1 / slack**2
        self._refresh()
        self._table[TAU, :m] = self._table[WEIGHT, :m] * self._table[SPREAD, :m]
