"""The fast steps of the "volumetric" engine, certified afterwards by Lemma 6.9 (DVZ §6.4).

They are Vaidya's with practical constants. If they fall behind, `farkas.engines.vaidya` takes over.
"""

from typing import Any

import numpy as np

from farkas.engines.forms import QuadraticForm
from farkas.engines.polytope import PolytopeEngine
from farkas.engines.pool import Pool
from farkas.engines.thresholds import MAX_CERTIFICATE_STEPS, MAX_SLACK_DRIFT, MIXED_PRECISION_FROM
from farkas.floating.arithmetic import Arithmetic
from farkas.kernels import volumetric
from farkas.kernels.jit import BUSY, Array
from farkas.model.run import tick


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
        is_fresh = self._cuts_left == 2 * n + 4
        is_worth_it = arithmetic == Arithmetic().higher() and n >= MIXED_PRECISION_FROM
        if is_fresh and is_worth_it and (cuts := self._cut_in_doubles(rows, offsets)):
            return BUSY, cuts
        status, self._m, cuts = arithmetic.kernel(volumetric.iterate)(
            *(rows, offsets, self.pool.live, self._centre, self._axes, self._numbers),
            *(self._local, self._slack, self._stale, self._spread, self._inverse, self._m),
            *(arithmetic.zeros(len(rows)), self._by_row, arithmetic.zeros(3, n)),
            self._least_leverage,
            min(self._cuts_left, arithmetic.budget(n * (len(rows) + 20 * self._m))),
        )
        return status, cuts

    def _cut_in_doubles(self, rows: Array, offsets: Array) -> int:
        """Cut in local coordinates, where doubles suffice after a refresh; returns the cuts made.

        The rows and the old slacks are then recomputed at full precision. If that shows that the
        doubles went astray, nothing is changed.
        """
        precise, doubles, n, old = self.arithmetic, Arithmetic(), self.pool.n, self._m
        pool_local, pool_slack = precise.zeros(len(rows), n), offsets.copy()
        for i, row in enumerate(self.pool.rows):
            tick()
            entries = rows[i, support := list(row)]
            pool_local[i] = entries @ self._axes[support]
            pool_slack[i] += entries @ self._centre[support]
        state = self._local, self._slack, self._stale, self._spread, self._inverse
        local, slack, stale, spread, inverse = map(doubles.array, state)
        # A new cut gets its number in the pool, and a row of the polytope comes after those.
        sources, move = len(rows) + np.arange(len(slack)), doubles.zeros(n)
        _, m, cuts = doubles.kernel(volumetric.iterate)(
            *(doubles.array(pool_local), doubles.array(pool_slack), self.pool.live),
            *(move, doubles.identity(n), sources, local, slack, stale, spread, inverse, old),
            *(doubles.zeros(len(rows)), doubles.zeros(2, len(slack)), doubles.zeros(3, n)),
            self._least_leverage,
            min(self._cuts_left, doubles.budget(n * (len(rows) + 20 * old))),
        )
        if not cuts:
            return 0
        sources, move, slack = sources[:m], precise.array(move), precise.array(slack[:m])
        local = np.vstack([pool_local, self._local[:old]])[sources]
        moved = np.append(pool_slack, self._slack[:old])[sources] + local @ move
        new_slack = np.where(sources < len(rows), np.maximum(slack, moved), moved)
        if not ((abs(new_slack - slack) < MAX_SLACK_DRIFT * slack) & (spread[:m] > 0)).all():
            return 0
        self._numbers[:m] = np.append(np.arange(len(rows)), self._numbers[:old])[sources]
        self._m, self._local[:m], self._slack[:m] = m, local, new_slack
        self._stale, self._spread, self._inverse = map(precise.array, (stale, spread, inverse))
        self._centre = self._centre + self._axes @ move
        return int(cuts)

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
