"""The feasibility loop: central cuts until the centre is inside or the volume is too small."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self

import gmpy2
from gmpy2 import mpfr, mpq

from farkas.engines.lecture.bounds import SLACK_BITS, Bounds
from farkas.model.events import EllipsoidCut
from farkas.model.isolation import isolated
from farkas.model.numbers import Sparse, Vector, over_common_denominator
from farkas.model.outcomes import FeasiblePoint, Infeasibility
from farkas.model.row import Row
from farkas.model.run import Run, tick


def ellipsoid_method(
    rows: Sequence[Row], bounds: Bounds, run: Run | None = None
) -> FeasiblePoint | Infeasibility[frozenset[int]]:
    """The lecture's Algorithm 1 on the rows of P_λ. Each centre is tested exactly.

    The lecture prescribes this loop, at a fixed precision; `engines.search` has DVZ's.
    Every step shrinks the volume by a known factor, so counting steps stands for testing det Q.
    `Infeasibility` names the rows that leave no room for a ball of radius r within B(0, R).
    """
    ellipsoid, used, run = _Ellipsoid.ball(bounds), set(), run or Run()
    for step in range(bounds.steps):
        tick()
        centre = _exact(ellipsoid.centre)
        numerators, denominator = over_common_denominator(centre)
        i = next((i for i, row in enumerate(rows) if row.cuts_off(numerators, denominator)), None)
        if i is None:
            return FeasiblePoint(centre)
        if not rows[i].terms:  # 0 ≤ b < 0 has no direction to cut in
            return Infeasibility(frozenset([i]))
        used.add(i)
        smaller = ellipsoid.cut(rows[i].terms)
        if run.listener:
            old, new = (tuple(map(_exact, each.Q)) for each in (ellipsoid, smaller))
            run.emit(EllipsoidCut(step, centre, old, rows[i], _exact(smaller.centre), new))
        ellipsoid = smaller
    return Infeasibility(frozenset(used))


@dataclass(frozen=True)
class _Ellipsoid:
    """{x : (x - centre)ᵀ Q⁻¹ (x - centre) ≤ 1}, in floats of `bits` bits.

    The lecture prescribes this update of Q itself; all other methods cut with `kernels.ellipsoid`.
    """

    centre: list[mpfr]
    Q: list[list[mpfr]]
    bits: int

    @classmethod
    def ball(cls, bounds: Bounds) -> Self:
        n, bits = bounds.n, bounds.precision
        zero, square = mpfr(0, bits), mpfr(bounds.R**2, bits)
        Q = [[square if i == j else zero for j in range(n)] for i in range(n)]
        return cls([zero] * n, Q, bits)

    @isolated
    def cut(self, a: Sparse) -> "_Ellipsoid":
        """The smallest ellipsoid around the half with a·x ≤ a·centre, widened by the slack."""
        n = len(self.centre)
        with gmpy2.context(precision=self.bits):
            Qa = [sum([row[j] * value for j, value in a.items()]) for row in self.Q]
            root = gmpy2.sqrt(sum([Qa[j] * value for j, value in a.items()]))
            g = [value / root for value in Qa]  # from the centre to where a·x is largest
            centre = [c - step / (n + 1) for c, step in zip(self.centre, g, strict=True)]
            # For n = 1 the general formula reads ∞·0; the interval is halved.
            stretch, squeeze = (mpq(n * n, n * n - 1), mpq(2, n + 1)) if n > 1 else (mpq(1, 4), 0)
            stretch *= 1 + mpq(1, 2**SLACK_BITS)
            Q = [row.copy() for row in self.Q]
            for i in range(n):
                h = squeeze * g[i]
                for j in range(i + 1):
                    Q[i][j] = Q[j][i] = stretch * (Q[i][j] - h * g[j])
        return _Ellipsoid(centre, Q, self.bits)


def _exact(values: Sequence[mpfr]) -> Vector:
    return tuple(map(mpq, values))
