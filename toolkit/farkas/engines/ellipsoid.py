"""The "ellipsoid" engine: the certified ellipsoid method (DVZ §6.3)."""

from typing import Any

import numpy as np

from farkas.engines.forms import QuadraticForm, aligned
from farkas.engines.pool import Pool
from farkas.engines.search import EngineState
from farkas.floating.arithmetic import Arithmetic
from farkas.kernels import ellipsoid
from farkas.kernels.jit import BUSY, CENTRE, THIN, Array


def run_kernel(
    form: QuadraticForm, deep: bool, aim: Any, budget: int, chosen: int = -1
) -> tuple[int, int, Array]:
    """`farkas.kernels.ellipsoid.iterate` on a form: its status, cuts and proof."""
    arithmetic, m = form.arithmetic, len(form.numbers)
    proof, limit = arithmetic.zeros(m), arithmetic.number(ellipsoid.DEEPEST if deep else 0)
    status, cuts = arithmetic.kernel(ellipsoid.iterate)(
        *(form.centre, form.axes, form.slack, form.local),
        *(form.gamma, form.width, form.mu, form.linear, form.theta, form.scalars),
        *(proof, arithmetic.zeros(3, m), aligned(arithmetic.zeros(2, form.pool.n))),
        *(chosen, limit, aim, budget),
    )
    return status, cuts, proof


class Ellipsoid(EngineState):
    """Cuts along the violated row itself, which is deeper than the centre."""

    name = "ellipsoid"
    takes_offsets = True
    deep = True

    def __init__(self, pool: Pool, arithmetic: Arithmetic) -> None:
        super().__init__(pool, arithmetic)
        self.form = QuadraticForm(pool, arithmetic)
        self.proof = arithmetic.zeros(0)

    def iterate(self, aim: Any) -> tuple[int, int]:
        form, n = self.form, self.pool.n
        if form.has_drifted():
            form.refresh()
        # An axis grows by at most e in 2n² cuts.
        budget = min(self.arithmetic.budget((len(form.numbers) + 2 * n) ** 2), 4 * n * n + 4)
        status, cuts, proof = run_kernel(form, self.deep, aim, budget)
        self.proof = proof if status == THIN else proof[:0]
        if status == CENTRE and self._admit_violated():
            return BUSY, cuts
        return status, cuts

    def _admit_violated(self) -> bool:
        """Bring pool rows that cut the centre into the form; False if there are none."""
        form, n = self.form, self.pool.n
        waiting, (rows, offsets) = form.unused(), self.pool.rounded(self.arithmetic)
        slack, grazing = rows @ form.centre + offsets, ellipsoid.GRAZING / (2 * n)
        # No radius exceeds the norm of the axes, which spares most rows the n² work for theirs.
        near = waiting[slack[waiting] <= grazing * self.arithmetic.norms(form.axes.ravel())]
        depths = -slack[near] / self.arithmetic.norms(rows[near] @ form.axes)
        deepest = np.argsort(-depths, kind="stable")[:n]
        violated = near[deepest[depths[deepest] >= -grazing]]
        if len(violated):
            form.compact()
            form.admit(violated)
        return bool(len(violated))

    def centre(self) -> Array:
        return self.form.centre

    def weights(self) -> tuple[Array, Array]:
        return self.form.numbers[: len(self.proof)], self.proof

    def raise_precision(self, arithmetic: Arithmetic) -> None:
        self.arithmetic = arithmetic
        self.form.raise_precision(arithmetic)


class CentralEllipsoid(Ellipsoid):
    """Cuts through the centre: the update (27) of the paper."""

    name = "central-ellipsoid"
    deep = False
