"""Algorithm 1 of DHHW, with the norm and the potential of its Theorem 2.

There ‖(a, b)‖* = ‖(Ra, b)‖/√2 and Φ(a, b) = ‖(Ra, b)‖²/4. An inequality is kept here as the
Euclidean unit vector along (Ra, b), which is (Ra, b)/√2 when ‖(a, b)‖* = 1. In these
coordinates Φ is half the squared length, so line 3 asks for a point of least norm.
"""

import math
from abc import ABC, abstractmethod

import numpy as np

from farkas.convex import thresholds
from farkas.convex.localisation import Localisation, no_interior
from farkas.convex.model import Minimisation
from farkas.engines.min_norm import Corral
from farkas.floating.arithmetic import Arithmetic
from farkas.floating.stack import Doubles
from farkas.kernels import frank_wolfe
from farkas.kernels.jit import BUSY
from farkas.kernels.von_neumann import MARGIN
from farkas.model.events import FrankWolfeRound
from farkas.model.run import tick

_DOUBLES = Arithmetic()
_SATISFIED = MARGIN / 4
"""Steps aim for a wider margin than this, so the rows that they leave out mostly keep it."""


class _Algorithm1(ABC):
    """Everything but the update of p in line 3."""

    def __init__(self, model: Minimisation) -> None:
        self._model, self._t = model, 0
        self._cuts = Localisation(model, deep=False)
        self._rows = np.eye(1, model.n + 1, model.n)  # 0.y ≤ 1

    @abstractmethod
    def _update(self) -> Doubles:
        """A point of the rows' convex hull that has a positive product with each row."""

    def next(self) -> Doubles:
        """The gradient of Φ at p, dehomogenised (line 5)."""
        radius = self._model.radius
        normals, sides = self._cuts.fresh()
        lifted = np.column_stack([radius * normals, sides])
        self._rows = np.vstack([self._rows, lifted / np.hypot(radius, sides)[:, None]])
        point = self._update()
        if point[-1] <= 0 or np.linalg.norm(point) <= thresholds.ZERO_LENGTH:
            raise no_interior("the Frank-Wolfe method")
        query = -radius * point[:-1] / point[-1]
        self._t += 1
        if self._model.run.listener:
            p = math.sqrt(2) * np.append(point[:-1] / radius, point[-1])
            potential = float(point @ point) / 2
            self._model.run.emit(
                FrankWolfeRound(self._t, (*p.tolist(),), potential, (*query.tolist(),), radius)
            )
        return query


class FrankWolfe(_Algorithm1):
    """The fully corrective update: p minimises Φ, by Wolfe's method from the last round's p."""

    def __init__(self, model: Minimisation) -> None:
        super().__init__(model)
        self._corral = Corral(model.n + 1, _DOUBLES)
        self._corral.start_from(self._rows, {0: 1})

    def _update(self) -> Doubles:
        live = np.ones(len(self._rows), dtype=bool)
        status, allowed = BUSY, thresholds.WOLFE_CYCLES * sum(self._rows.shape)
        while status == BUSY and allowed > 0:
            tick()
            status, cycles = self._corral.improve(self._rows, live, 1.0, thresholds.ZERO_LENGTH)
            allowed -= cycles
        # The corral's point is p/(1 + ‖p‖²), and its weights are p's times the same factor.
        return self._corral.point / self._corral.weights.sum()


class SimpleFrankWolfe(_Algorithm1):
    """The simple update: p moves along a segment to one inequality, as far as lowers Φ most.

    Steps towards known inequalities need no oracle, so they go on until the query obeys them all.
    They number about 1/‖p‖², so they are taken in batches among the rows of least product with p.
    """

    def __init__(self, model: Minimisation) -> None:
        super().__init__(model)
        self._point = self._rows[0].copy()

    def _update(self) -> Doubles:
        steps = _DOUBLES.kernel(frank_wolfe.steps)
        while (square := self._point @ self._point) > thresholds.ZERO_LENGTH**2:
            tick()
            products = self._rows @ self._point
            if products.min() >= _SATISFIED * square:
                break
            near = np.argsort(products)[: 2 * len(self._point)]
            rows, weights = self._rows[near], np.zeros(len(near))
            budget = _DOUBLES.budget(len(near))
            kept = steps(rows @ rows.T, products[near], weights, square, budget)
            self._point = kept * (self._point + weights @ rows)
        return self._point
