"""The fast steps of the "volumetric" engine, certified afterwards by Lemma 6.9 (DVZ §6.4).

They are Vaidya's with practical constants. If they fall behind, `farkas.engines.vaidya` takes over.
"""

from typing import Any

import numpy as np

from farkas.engines.forms import QuadraticForm
from farkas.engines.polytope import PolytopeEngine
from farkas.engines.pool import Pool
from farkas.engines.thresholds import MAX_CERTIFICATE_STEPS
from farkas.floating.arithmetic import Arithmetic
from farkas.kernels import volumetric
from farkas.kernels.jit import Array


class Volumetric(PolytopeEngine):
    name = "volumetric"

    def __init__(self, pool: Pool, arithmetic: Arithmetic) -> None:
        super().__init__(pool, arithmetic)
        n, self._m = pool.n, 2 * pool.n
        self._centre, self._axes = arithmetic.zeros(n), arithmetic.identity(n)
        self._numbers = np.full(2 * n, -1)
        self._local, self._slack = np.vstack([self._axes, -self._axes]), arithmetic.zeros(2 * n) + 1
        self._refresh()

    def _refresh(self) -> None:
        arithmetic, m, n = self.arithmetic, self._m, self.pool.n
        change = self._whitening(self._local[:m] / self._slack[:m, None])
        self._axes = self._axes @ change
        self._local[:m] = self._local[:m] @ change
        room = 2 * n + int(n / self._least_leverage) + 2 - len(self._slack)
        if room:
            self._numbers = np.append(self._numbers, np.full(room, -1))
            self._local = np.vstack([self._local, arithmetic.zeros(room, n)])
            self._slack = np.append(self._slack, arithmetic.zeros(room))
        self._inverse, self._stale = arithmetic.identity(n), self._slack.copy()
        self._spread = arithmetic.zeros(len(self._slack))
        self._spread[:m] = (self._local[:m] ** 2).sum(axis=1)
        self._by_row = arithmetic.zeros(2, len(self._slack))
        self._weights: tuple[Array, Array] | None = None
        """The certificate of this polytope, once built. It costs as much as many cuts."""

    def _is_valid(self) -> bool:
        return bool(self._slack[: self._m].min() > 0)

    def _cut(self) -> tuple[int, int]:
        arithmetic, n = self.arithmetic, self.pool.n
        rows, offsets = self.pool.rounded(arithmetic)
        self._weights = None
        status, self._m, cuts = arithmetic.kernel(volumetric.iterate)(
            *(rows, offsets, self.pool.live, self._centre, self._axes, self._numbers),
            *(self._local, self._slack, self._stale, self._spread, self._inverse, self._m),
            *(arithmetic.zeros(len(rows)), self._by_row, arithmetic.zeros(3, n)),
            self._least_leverage,
            min(self._cuts_left, arithmetic.budget(n * (len(rows) + 20 * self._m))),
        )
        return status, cuts

    def _is_thin(self, aim: Any) -> bool:
        spread = self._spread[2 * self.pool.n : self._m]
        if not len(spread) or spread.min() > aim * aim:
            return False
        return bool(spread.min() < (4 * self.arithmetic.unit) ** 2) or self._reaches(aim)

    def centre(self) -> Array:
        return self._centre

    def weights(self) -> tuple[Array, Array]:
        """Theorem 6.10 along the thinnest cut. The box contains the ball, so it needs no weight."""
        box, m = 2 * self.pool.n, self._m
        if m == box or not self._is_valid():
            return self._numbers[:0], self._slack[:0]
        if self._weights is None:
            form = self._certified_form()
            thinnest = form.local[box + self.arithmetic.norms(form.local[box:]).argmin()]
            both_sides = form.certify(thinnest) + form.certify(-thinnest)
            self._weights = self._merged(self._numbers[box:m], both_sides[box:])
        return self._weights

    def _certified_form(self) -> QuadraticForm:
        """Lemma 6.9, with the leverage scores as weights, in coordinates where R = I."""
        arithmetic, m = self.arithmetic, self._m
        local, slack = self._local[:m], self._slack[:m]
        gamma = np.maximum(self._spread[:m] / self._stale[:m] ** 2, arithmetic.unit)
        for _ in range(MAX_CERTIFICATE_STEPS):
            local = local @ arithmetic.whitening(local * (arithmetic.sqrt(gamma) / slack)[:, None])
            a = -local / slack[:, None]
            w = gamma @ a
            phi, rho = arithmetic.norms(a).max(), arithmetic.norms(w)
            if phi * rho <= 0.5:
                break
            slack = slack - local @ w / (1 + abs(a @ w).max())
        c = 3 * phi**2 * gamma.sum()
        peak = c * gamma.sum() + (1 - c) ** 2 * rho**2 / 4
        form = QuadraticForm(self.pool, arithmetic)
        form.numbers, form.theta = self._numbers[:m], arithmetic.zeros(m)
        form.mu = np.outer(slack, gamma / slack) * (2 * phi**2 * (1 - a @ w) - a @ a.T)
        form.gamma, form.width = gamma / slack**2 / peak, slack * (1 + c)
        form.slack, form.local = slack + local @ w * ((1 - c) / 2), local * arithmetic.sqrt(peak)
        return form

    def raise_precision(self, arithmetic: Arithmetic) -> None:
        """Keep the polytope, loosening any row that rounding errors have made too tight."""
        n, m = self.pool.n, self._m
        if not self._is_valid():
            Volumetric.__init__(self, self.pool, arithmetic)
            return
        self.arithmetic = arithmetic
        for name in ("_centre", "_axes", "_local", "_slack"):
            setattr(self, name, arithmetic.array(getattr(self, name)))
        rows, offsets = (part[self._numbers[2 * n : m]] for part in self.pool.rounded(arithmetic))
        rows = np.vstack([arithmetic.identity(n), -arithmetic.identity(n), rows])
        offsets = np.append(arithmetic.zeros(2 * n) + 1, offsets)
        self._local[:m] = rows @ self._axes
        self._slack[:m] = np.maximum(self._slack[:m], rows @ self._centre + offsets)
        self._refresh()
