"""The "lsw" engine: Lee, Sidford and Wong's method, with the certificate of DVZ, Theorem 6.2.

Numbered results are those of LSW, Part I. The polytope is slack + local·y ≥ 0 around the centre.
The first n rows of `local` are no constraints: they map y to the move in x, and give the
regulariser. The polytope is held at the working precision. Leverage scores, their estimates and
directions need few digits, so they are doubles at every precision.
"""

from typing import Any

import numpy as np

from farkas.engines.polytope import PolytopeEngine
from farkas.engines.pool import Pool
from farkas.engines.thresholds import LOG_BARRIER_SHARE, MAX_CERTIFICATE_STEPS
from farkas.floating.arithmetic import Arithmetic
from farkas.kernels.jit import BUSY, CENTRE, THIN, Array
from farkas.kernels.volumetric import GRAZING
from farkas.model.run import tick

_CUT_LEVERAGE = 9.0
"""The paper's c_a: a cut is placed 1/√c_a radii of the Dikin ellipsoid behind the centre."""
_REGULARISER = 1 / _CUT_LEVERAGE
"""The paper's λ = 1/(c_a·R²), in the box of radius R = 1."""
_MAX_ERROR = 1 / 4
"""The bound on ‖τ - ψ‖∞/c_e. The centring needs 1/3; the rest is room for rounding errors."""
_MAX_CENTRALITY = 1 / 11
"""The bound on δ/√(c_e + μ) that ends a centring. Lemma 19 needs 1/10."""
_MAX_CENTRING_STEPS = 200
"""The paper's number. About five suffice, so only rounding errors can use them up."""
_MAX_SLACK_CHANGE = 1 / 2
"""No step changes a slack by more than this part of itself, which keeps the sketch accurate."""
_MAX_STRETCH = 1e5
"""A refresh comes early once the axes are stretched by this factor, so that doubles suffice."""
_PROBES = 48
"""The rows of each random sketch."""
_SEED = 20150819
"""Every run draws the same signs, so it can be repeated. No answer's truth depends on them."""
_DOUBLES = Arithmetic()


def estimated_change(rows: Array, old: Array, random: np.random.Generator, probes: int) -> Array:
    """An unbiased estimate of ψ(1) - ψ(old) whose error is proportional to the change.

    ψ(v) are the scores of the rows aᵢ with weights v, and `rows` has orthonormal columns. By (7.1)
    the change is (1 - v)·d + v·f, with dᵢ = ‖aᵢ‖². Algorithm 3 expands f in a series, whose sum
    fᵢ = aᵢ·Aᵀ(V - I)A·(AᵀVA)⁻¹·aᵢ is sketched here with random signs.
    """
    signs = np.copysign(1, random.random((len(rows), probes)) - 0.5)
    roots = np.sqrt(abs(old - 1))
    left = (rows.T * roots) @ signs
    right = np.linalg.solve((rows.T * old) @ rows, (rows.T * np.copysign(roots, old - 1)) @ signs)
    f = ((rows @ left) * (rows @ right)).sum(axis=1) / probes
    return (1 - old) * (rows**2).sum(axis=1) + old * f


class HybridBarrier(PolytopeEngine):
    """A polytope and a point near the minimum of LSW's barrier (§5.2), for e = τ - ψ:

    p(x) = -Σ (c_e + eᵢ)·log sᵢ + ½·log det(AᵀS⁻²A + λI) + ½·λ‖x‖².

    Whenever τ is used, ‖e‖∞ ≤ c_e/3. At every cut and drop, δ ≤ √(c_e + μ)/10, where δ is the
    centrality of Definition 9 and μ the least score.
    """

    name = "lsw"

    def __init__(self, pool: Pool, arithmetic: Arithmetic) -> None:
        super().__init__(pool, arithmetic)
        n, axes = pool.n, arithmetic.identity(pool.n)
        self._centre, self._slack = arithmetic.zeros(n), arithmetic.zeros(2 * n) + 1
        self._local = np.vstack([axes, axes, -axes])
        self._numbers = np.arange(-2 * n, 0)
        """Pool rows by number; the negative numbers are the sides of the box."""
        self._tau = np.full(2 * n, 1 / (2 + _REGULARISER))
        self._random = np.random.default_rng(_SEED)
        self._refresh()

    @property
    def c_e(self) -> float:
        """The weight of the logarithmic barrier. It is halved whenever c_d is."""
        return self._least_leverage * LOG_BARRIER_SHARE

    def _scaled_rows(self) -> Array:
        """√λ·I above S⁻¹A, in the local coordinates."""
        n = self.pool.n
        return np.vstack(
            [self._local[:n] * _REGULARISER**0.5, self._local[n:] / self._slack[:, None]]
        )

    def _refresh(self) -> None:
        self._local = self._local @ self._whitening(self._scaled_rows())
        self._measure()
        self._recentre()

    def _measure(self) -> None:
        """Find axes in which the scaled rows have orthonormal columns, and so the paper's w."""
        rows = self._scaled_rows().astype(float)
        self._axes = _DOUBLES.whitening(rows)
        self._whitened = rows @ self._axes
        self._scores = (self._whitened[self.pool.n :] ** 2).sum(axis=1)

    def _correct(self) -> None:
        """The player's move in §7.2, repeated until every estimate is within the bound."""
        wrong = abs(self._tau - self._scores) > _MAX_ERROR * self.c_e
        self._tau[wrong] = self._scores[wrong]

    def _recentre(self) -> None:
        """Algorithm 1: steps against Q⁻¹∇p, where ∇p = λx - Σ (c_e + τᵢ)·aᵢ/sᵢ (Lemma 7)."""
        n, self._is_central = self.pool.n, False
        for _ in range(_MAX_CENTRING_STEPS):
            tick()
            self._correct()
            rows, w = self._whitened, self._scores
            pulls = np.append(
                -(_REGULARISER**0.5) * self._centre.astype(float), self.c_e + self._tau
            )
            descent, curvatures = pulls @ rows, np.append(np.ones(n), self.c_e + w)
            if not np.isfinite(descent).all():
                return
            direction = np.linalg.solve((rows.T * curvatures) @ rows, descent)
            squared_centrality = descent @ direction
            if squared_centrality <= _MAX_CENTRALITY**2 * (self.c_e + w.min()):
                self._is_central = True
                return
            # The Hessian of p lies between Q and 3Q (Lemma 6); this is its diagonal in the slacks.
            rates = rows[n:] @ direction
            length = squared_centrality / (squared_centrality + 2 * (w * (1 - w)) @ rates**2)
            length /= max(1, length * abs(rates).max() / _MAX_SLACK_CHANGE)
            self._step(self._axes @ direction * length)

    def _step(self, move: Array) -> None:
        """Move the centre, and add to τ a random estimate of the change of ψ (Algorithm 3)."""
        n, moves, before = self.pool.n, self._local @ self.arithmetic.array(move), self._slack
        self._centre, self._slack = self._centre + moves[:n], before + moves[n:]
        self._measure()
        old = np.append(np.ones(n), (self._slack / before).astype(float) ** 2)
        self._tau += estimated_change(self._whitened, old, self._random, _PROBES)[n:]

    def _add(self, number: int, row: Array, slack: Any) -> None:
        """Add a row. Every τ changes as its ψ does (Lemma 17)."""
        whitened = (row / slack).astype(float) @ self._axes
        own, overlaps = whitened @ whitened, self._whitened[self.pool.n :] @ whitened
        self._tau = np.append(self._tau - overlaps**2 / (1 + own), own / (1 + own))
        self._local, self._slack = np.vstack([self._local, row]), np.append(self._slack, slack)
        self._numbers = np.append(self._numbers, number)
        self._measure()

    def _drop(self, i: int) -> None:
        """Remove a row. Every τ changes as its ψ does (Lemma 18)."""
        n, kept = self.pool.n, np.arange(len(self._slack)) != i
        overlaps = self._whitened[n:] @ self._whitened[n + i]
        self._tau = (self._tau + overlaps**2 / (1 - overlaps[i]))[kept]
        self._local = np.delete(self._local, n + i, axis=0)
        self._slack, self._numbers = self._slack[kept], self._numbers[kept]
        self._measure()

    def _cut(self) -> tuple[int, int]:
        """Algorithm 2: drop a row of leverage below c_d, or cut with the most violated pool row."""
        arithmetic, n, cuts = self.arithmetic, self.pool.n, 0
        rows, offsets = self.pool.rounded(arithmetic)
        live = np.flatnonzero(self.pool.live[: len(rows)])
        budget = arithmetic.budget(n * (len(rows) + 400 * len(self._local)))
        while cuts < min(self._cuts_left, budget):
            if not self._is_central:
                return THIN, cuts
            if np.linalg.norm(self._axes, axis=0).min() < 1 / _MAX_STRETCH:
                self._cuts_left = cuts
            elif len(self._slack) > 1 and self._scores.min() <= self._least_leverage:
                self._drop(int(self._scores.argmin()))
            elif not len(live):
                return CENTRE, cuts
            else:
                products = rows @ self._centre + offsets
                worst = live[products[live].argmin()]
                row = rows[worst] @ self._local[:n]
                size = abs(row).max()  # the row itself may be too short for doubles
                radius = size * float(np.linalg.norm((row / size).astype(float) @ self._axes))
                if not products[worst] <= GRAZING * radius:
                    return CENTRE, cuts
                self._add(worst, row, radius / _CUT_LEVERAGE**0.5)
                cuts += 1
            self._recentre()
        return BUSY, cuts

    def _is_valid(self) -> bool:
        return self._is_central and bool(((self._slack > 0) & (self._slack < np.inf)).all())

    def _is_thin(self, aim: Any) -> bool:
        least = self._slack.min()
        if least > aim:
            return False
        return bool(least < 2 * self.arithmetic.unit) or self._reaches(aim)

    def centre(self) -> Array:
        return self._centre

    def polytope(self) -> tuple[Array, Array, Array]:
        """The unit rows that are kept, their slacks at the centre, and their estimates τ."""
        return self._sides()[0], self._slack, self._tau

    def _sides(self) -> tuple[Array, Array]:
        """The kept rows and their offsets, as the pool and the box have them."""
        arithmetic, n = self.arithmetic, self.pool.n
        (rows, offsets), numbers = self.pool.rounded(arithmetic), self._numbers
        rows = np.vstack([rows, arithmetic.identity(n), -arithmetic.identity(n)])
        return rows[numbers], np.append(offsets, arithmetic.zeros(2 * n) + 1)[numbers]

    def weights(self) -> tuple[Array, Array]:
        """LSW's Lemma 28. The box contains the ball, so it needs no weight."""
        kept = self._numbers
        if kept.max() < 0 or not self._is_valid():
            return kept[:0], self._centre[:0]
        return self._merged(kept[kept >= 0], np.maximum(self._multipliers()[kept >= 0], 0))

    def _multipliers(self) -> Array:
        """tᵢ = (c_e + τᵢ)/sᵢ at the centre, where Σ tᵢaᵢ = λx and Σ tᵢsᵢ = O(n).

        Newton's method finds the centre for the present τ. Its last steps move t and not s, since
        the equation is linear in t.
        """
        arithmetic, n = self.arithmetic, self.pool.n
        (rows, slack, tau), x, local = self.polytope(), self._centre, self._local
        gamma = arithmetic.array(self.c_e + tau)

        def newton_step(t: Array) -> tuple[Array, Array]:
            moves = local @ ((t @ rows - x * _REGULARISER) @ local[:n])
            return moves[:n], moves[n:] / slack

        for _ in range(MAX_CERTIFICATE_STEPS):
            curvature = np.append(arithmetic.zeros(n) + _REGULARISER, gamma / slack**2)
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
        self.arithmetic, n = arithmetic, self.pool.n
        self._centre, self._local, self._slack = map(
            arithmetic.array, (self._centre, self._local, self._slack)
        )
        rows, offsets = self._sides()
        self._local[n:] = rows @ self._local[:n]
        self._slack = np.maximum(self._slack, rows @ self._centre + offsets)
        self._refresh()
