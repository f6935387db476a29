"""The working copy of a certified quadratic form, in floating point (DVZ §§6.1-6.2).

`farkas.kernels.forms` explains the representation.
"""

from functools import partial
from typing import Any

import numpy as np

from farkas.engines.pool import Pool
from farkas.engines.thresholds import BALL_WEIGHT_TRIES, MAX_DRIFT
from farkas.floating.arithmetic import Arithmetic
from farkas.kernels import forms
from farkas.kernels.jit import Array
from farkas.model.run import tick


def aligned(matrix: Array) -> Array:
    """A copy of doubles that starts on a cache line, so that fewer vector loads straddle two."""
    if matrix.dtype == object:
        return matrix
    room = np.empty(matrix.size + 8)
    copy = room[-room.ctypes.data % 64 // 8 :][: matrix.size].reshape(matrix.shape)
    copy[:] = matrix
    return copy


class QuadraticForm:
    """A form certified for some of a pool's rows and the unit ball, with its ellipsoid."""

    def __init__(self, pool: Pool, arithmetic: Arithmetic) -> None:
        self.pool, self.arithmetic = pool, arithmetic
        self._reset_to_ball()

    def _reset_to_ball(self) -> None:
        n, zeros = self.pool.n, self.arithmetic.zeros
        self.centre, self.axes = zeros(n), aligned(self.arithmetic.identity(n))
        self.scalars = self.arithmetic.array([1, 0])
        """γ₀ and β."""
        self.numbers = np.zeros(0, dtype=np.int64)
        """The pool rows in use; the arrays below have an entry for each."""
        self.slack, self.local = zeros(0), zeros(0, n)
        self.gamma, self.width, self.mu = zeros(0), zeros(0), zeros(0, 0)
        self.linear, self.theta = zeros(0), zeros(0)
        self._compact_at = (n + 1) * (n + 2)

    def admit(self, numbers: Array) -> None:
        """Take more of the pool's rows into use, with no weight yet."""
        rows, offsets = self.pool.rounded(self.arithmetic)
        old, zeros = len(self.numbers), self.arithmetic.zeros
        self.numbers = np.append(self.numbers, numbers)
        self.slack = np.append(self.slack, rows[numbers] @ self.centre + offsets[numbers])
        self.local = aligned(np.vstack([self.local, rows[numbers] @ self.axes]))
        for name in ("gamma", "width", "linear", "theta"):
            setattr(self, name, np.append(getattr(self, name), zeros(len(numbers))))
        mu, self.mu = self.mu, zeros(len(self.numbers), len(self.numbers))
        self.mu[:old, :old] = mu

    def unused(self) -> Array:
        """The live pool rows that are not in use."""
        waiting = self.pool.live.copy()
        waiting[self.numbers] = False
        return np.flatnonzero(waiting)

    def certify(self, b: Array) -> Array:
        """Lemma 6.8: multipliers that certify b·y ≤ ‖b‖, for b in local coordinates."""
        length = self.arithmetic.norms(b)
        proof, work = self.arithmetic.zeros(2, len(self.numbers))
        terms = self.slack, self.gamma, self.width, self.mu, self.theta
        self.arithmetic.kernel(forms.certify)(proof, length, self.local @ b / length, *terms, work)
        return proof

    def raise_precision(self, arithmetic: Arithmetic, refresh: bool = True) -> None:
        """Go on at a higher precision. The terms are kept and their bounds proven afresh.

        Without `refresh` the ellipsoid stays the same, up to the old rounding errors.
        """
        self.arithmetic = arithmetic
        for name in ("centre", "scalars", "gamma", "width", "mu", "linear", "theta"):
            setattr(self, name, arithmetic.array(getattr(self, name)))
        proven = partial(self.pool.residual, arithmetic, self.numbers)
        if len(self.numbers):
            itself = arithmetic.identity(len(self.numbers))
            self.width = np.maximum(self.width, proven(self.mu + itself))
            self.scalars[1] = max(self.scalars[1], proven(self.theta + self.linear))
        if refresh or not self._rebuild(arithmetic.number(0)):
            self.refresh()

    def has_drifted(self) -> bool:
        """Whether the ellipsoid has grown far beyond the ball, and needs a `refresh`."""
        return bool(
            max(abs(self.axes).max(), abs(self.centre).max()) > MAX_DRIFT * self.pool.n**0.5
        )

    def refresh(self) -> None:
        """Add a little of the ball's term, and compute the ellipsoid again from the terms.

        Axes that no cut touches grow in every step, and would magnify rounding errors. A weight
        of 1/n on the ball bounds them by about √n and costs a factor of at most √e in volume.
        An ellipsoid that has left the ball takes less weight, or nothing would remain of it.
        """
        weight = self.arithmetic.number(1) / self.pool.n
        if not any(self._rebuild(weight / 4**k) for k in range(BALL_WEIGHT_TRIES)):
            self._reset_to_ball()  # rounding errors have ruined the form

    def _rebuild(self, weight: Any) -> bool:
        """Add `weight` to γ₀ and compute the ellipsoid; False, and no change, if it is empty."""
        arithmetic, n = self.arithmetic, self.pool.n
        rows, offsets = (part[self.numbers] for part in self.pool.rounded(arithmetic))
        ball = self.scalars[0] + weight
        weighted = rows * arithmetic.sqrt(self.gamma)[:, None]
        axes = arithmetic.whitening(
            np.vstack([weighted, arithmetic.identity(n) * arithmetic.sqrt(ball)])
        )
        local, slack = rows @ axes, rows @ self.centre + offsets
        pull = (self.gamma * (self.width - 2 * slack) - self.linear) / 2
        step = pull @ local - ball * (self.centre @ axes)
        centre, slack = self.centre + axes @ step, slack + local @ step
        terms = slack @ (self.gamma * (self.width - slack) - self.linear)
        peak = ball * (1 - centre @ centre) + terms + self.scalars[1]
        if not peak > 0:
            return False
        self.centre, self.slack, self.scalars[0] = centre, slack, ball
        self.scale(1 / peak)
        self.axes, self.local = (aligned(part * arithmetic.sqrt(peak)) for part in (axes, local))
        return True

    def scale(self, factor: Any) -> None:
        """Multiply the terms of the form; the caller adjusts the ellipsoid."""
        for part in (self.scalars, self.gamma, self.linear, self.theta):
            part *= factor

    def compact(self, now: bool = False) -> None:
        """Once there are many rows, or `now`, write the same form with few (§6.3.2).

        Quadratics in n variables span (n+1)(n+2)/2 dimensions, so by Carathéodory's theorem that
        many terms suffice, and n + 1 rows for each certificate. Rows left unused are dropped.
        """
        if len(self.numbers) <= (0 if now else self._compact_at):
            return
        affine = np.column_stack([self.slack, self.local])
        beyond = np.column_stack([self.width - self.slack, -self.local])
        products = affine[:, :, None] * beyond[:, None, :]
        upper = np.triu_indices(self.pool.n + 1)
        self.gamma = self._basic((products + products.transpose(0, 2, 1))[:, *upper], self.gamma)
        self.mu[self.gamma == 0] = self.arithmetic.number(0)
        for i in np.flatnonzero(self.gamma):
            self.mu[i] = self._basic(affine, self.mu[i])
        self.linear, self.theta = self._basic(affine, self.linear), self._basic(affine, self.theta)
        kept = (self.gamma + self.linear + self.theta + self.mu.sum(axis=0)) > 0
        for name in ("numbers", "slack", "local", "gamma", "width", "linear", "theta"):
            setattr(self, name, getattr(self, name)[kept])
        self.mu = self.mu[np.ix_(kept, kept)]
        self._compact_at = max(self._compact_at, 2 * len(self.numbers))

    def _basic(self, vectors: Array, weights: Array) -> Array:
        """Nonnegative weights with the same sum, on no more vectors than there are dimensions."""
        arithmetic, dimension = self.arithmetic, vectors.shape[1]
        weights = weights.copy()
        # The kernel's work is cubic in the number of vectors, so it gets them in batches.
        while len(used := np.flatnonzero(weights)[: 2 * dimension + 8]) > dimension:
            tick()
            lengths = arithmetic.norms(vectors[used])
            reduced = weights[used] * lengths
            columns = np.ascontiguousarray(vectors[used].T / lengths)
            scratch = arithmetic.identity(len(used)), arithmetic.zeros(2, len(used))
            arithmetic.kernel(forms.make_basic)(columns, reduced, *scratch)
            if np.count_nonzero(reduced) == len(used):  # only NaN gets here
                break
            weights[used] = reduced / lengths
        return weights
