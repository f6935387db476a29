"""The "rescaling" engine: geometric rescaling with von Neumann's algorithm (DVZ §6.5).

Von Neumann's algorithm runs in the coordinates of an ellipsoid centred at 0, where doubles always
suffice. Only the rescalings need the precision that the ellipsoid's thinness calls for.
"""

from typing import Any

import numpy as np

from farkas.engines.forms import QuadraticForm
from farkas.engines.pool import Pool
from farkas.engines.search import EngineState
from farkas.floating.arithmetic import Arithmetic
from farkas.kernels import forms, von_neumann
from farkas.kernels.jit import BUSY, CENTRE, THIN, Array
from farkas.model.run import tick

_DOUBLE = Arithmetic()
_STRENGTHS = 2.0 ** np.arange(9)
"""Multiples of the paper's update (41) to choose from; the first is the paper's own."""


class Rescaling(EngineState):
    name = "rescaling"

    def __init__(self, pool: Pool, arithmetic: Arithmetic) -> None:
        super().__init__(pool, arithmetic)
        self.form = QuadraticForm(pool, arithmetic)
        self._goal = 1 / (11 * pool.n)
        self._zeta, self._y = np.zeros(0), np.identity(pool.n)[0]

    def iterate(self, aim: Any) -> tuple[int, int]:
        form, status, steps = self.form, CENTRE, 0
        if len(form.numbers):
            lengths = self.arithmetic.norms(form.local)
            if not lengths.min() > aim:
                return THIN, 0
            rows = _DOUBLE.array(form.local / lengths[:, None])
            self._zeta = np.append(self._zeta, np.zeros(len(rows) - len(self._zeta)))
            if not self._zeta.any():
                self._zeta[-1] = 1
            self._y = self._zeta @ rows
            status, steps = _DOUBLE.kernel(von_neumann.iterate)(
                rows,
                self._zeta,
                self._y,
                np.zeros(len(rows)),
                self._goal,
                _DOUBLE.budget(rows.size),
            )
        if status == THIN:
            self._rescale(rows, lengths)
            form.compact()
            if form.has_drifted():
                self._refresh()
            self._zeta = np.zeros(0)
        elif status == CENTRE and not self._admit_violated():
            return CENTRE, steps
        return BUSY, steps

    def _admit_violated(self) -> bool:
        form = self.form
        waiting = form.unused()
        local = self.pool.rounded(self.arithmetic)[0][waiting] @ form.axes
        products = _DOUBLE.array(local / self.arithmetic.norms(local)[:, None]) @ self._y
        worst = np.argsort(products, kind="stable")[: self.pool.n]
        violated = waiting[worst[products[worst] < von_neumann.MARGIN / 2 * (self._y @ self._y)]]
        if len(violated):
            form.admit(violated)
        return bool(len(violated))

    def _rescale(self, rows: Array, lengths: Array) -> None:
        """q ← (q + t·r)/(1 + t‖y‖), where r = ‖y‖ - Σ ζᵢ·ŝᵢ² is certified as in (42)."""
        form, arithmetic, n = self.form, self.arithmetic, self.pool.n
        spectrum = np.linalg.eigvalsh(rows.T @ (rows * self._zeta[:, None])).clip(0)
        gains = np.log1p(np.outer(_STRENGTHS, spectrum)).sum(axis=1)
        gains -= n * np.log1p(_STRENGTHS * np.linalg.norm(self._y))
        zeta = arithmetic.array(self._zeta * _STRENGTHS[gains.argmax()])

        y = (zeta / lengths) @ form.local
        used = np.flatnonzero(zeta).tolist()
        proofs = []
        for i in used:
            tick()
            proofs.append(form.certify(form.local[i]))
        if length := arithmetic.norms(y):
            form.theta += form.certify(y)
        add_term = arithmetic.kernel(forms.add_term)
        for i, proof in zip(used, proofs, strict=True):
            add_term(
                i, zeta[i] / lengths[i] ** 2, lengths[i], proof, form.gamma, form.width, form.mu
            )
        form.linear += zeta / lengths
        form.scalars[1] += length
        form.scale(1 / (1 + length))

        stretched = form.local[used] * (arithmetic.sqrt(zeta[used]) / lengths[used])[:, None]
        change = arithmetic.whitening(np.vstack([stretched, arithmetic.identity(n)]))
        change *= arithmetic.sqrt(1 + length)
        form.axes, form.local = form.axes @ change, form.local @ change

    def _refresh(self) -> None:
        self.form.refresh()
        self.form.centre *= 0
        self.form.slack *= 0

    def centre(self) -> Array:
        return self.form.axes @ self.arithmetic.array(self._y)

    def weights(self) -> tuple[Array, Array]:
        """Theorem 6.21: the thinnest row, plus the certificate of its upper bound."""
        form = self.form
        if not len(form.numbers):
            return form.numbers, form.gamma
        thinnest = self.arithmetic.norms(form.local).argmin()
        proof = form.certify(form.local[thinnest])
        proof[thinnest] += 1
        return form.numbers, proof

    def raise_precision(self, arithmetic: Arithmetic) -> None:
        """The ellipsoid is centred at 0 when the linear term is Σ γᵢwᵢsᵢ; keep it so."""
        form, self.arithmetic = self.form, arithmetic
        form.linear = form.gamma * form.width
        form.raise_precision(arithmetic)
        growth = np.maximum(form.gamma * form.width - form.linear, arithmetic.number(0))
        form.linear = form.gamma * form.width
        if len(growth):
            form.theta += growth @ form.mu
            form.scalars[1] += growth @ form.width
        self._refresh()
        self._zeta = np.zeros(0)
