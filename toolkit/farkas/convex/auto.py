"""The "auto" rule: the weighted analytic centre of a level set of the relaxation.

A level near the lower bound gives deep cuts close to the optimum, and the barrier's Hessian is a
metric learnt from the cuts, so the query keeps as far from them as the level allows.
"""

import math

import numpy as np

from farkas.convex import thresholds
from farkas.convex.frame import norm
from farkas.convex.kelley import KelleyRule
from farkas.convex.model import Minimisation
from farkas.engines.analytic_centre import Centre
from farkas.floating.stack import Doubles


class Auto:
    def __init__(self, model: Minimisation) -> None:
        self._model = model
        model.slack = 0.0  # the level is set from the relaxation's true minimum
        self._restart()
        self._calls, self._stalled, self._risen = 0, 0, False
        self._lower, self._rise = -math.inf, 0.0
        self._kelley = KelleyRule(model)

    def next(self) -> Doubles:
        self._calls += 1
        if self._bound_has_stalled():
            return self._kelley.next()
        level = self._level()
        for _ in range(3):
            if self._move_to(level):
                return self._centre.y
            # The set is empty or flat: the lower bound was loose, or the rows imply equations.
            self._restart()
            level = (level + self._ceiling()) / 2
        return self._kelley.next()

    def _bound_has_stalled(self) -> bool:
        """Then it is likely optimal, and a vertex violates fewer unseen rows than a centre does."""
        model = self._model
        self._rise = model.lower - self._lower if math.isfinite(self._lower) else 0.0
        rose = self._rise > 1e-6 * model.gap
        self._risen |= rose
        self._stalled = 0 if rose or model.accepted else self._stalled + 1
        self._lower = model.lower
        return self._risen and self._stalled >= thresholds.STALL_CUTS and model.c is not None

    def _ceiling(self) -> float:
        model = self._model
        if model.c is None:
            return model.upper
        return min(model.upper, model.constant + model.radius * norm(model.c))

    def _level(self) -> float:
        model = self._model
        if not math.isfinite(span := self._ceiling() - model.lower):
            return model.upper
        share = thresholds.LEVEL
        if model.best is None:  # the level rises over ten calls, until a point is accepted
            late = self._calls - thresholds.EARLY_CALLS * model.n
            share = 0 if late <= 0 else thresholds.LEVEL * 1.5 ** min(late - 9, 0)
            if span > 0:
                share = max(share, min(thresholds.MOMENTUM * self._rise / span, thresholds.LEVEL))
        return model.lower + max(share * span, thresholds.LAST_LEVEL * model.gap)

    def _restart(self) -> None:
        self._centre = Centre(self._model.n, self._model.radius)
        self._rows: list[int] = []
        self._tangents: list[int] = []
        """Where the model's rows, and the objective's, stand among the centre's."""

    def _move_to(self, level: float) -> bool:
        """Bring the level set up to date, and find its centre."""
        model, centre = self._model, self._centre
        if model.c is not None:
            slopes, sides = model.c[None], np.array([level - model.constant])
        else:
            slopes = model.gradients
            sides = level - model.values + (slopes * model.points).sum(axis=1)
        slopes, sides = _scaled_rows(slopes, sides, model.radius)
        for places, normals, bounds in (
            (self._tangents, slopes, sides),
            (self._rows, model.A, model.b),
        ):
            places += centre.add(normals[len(places) :], bounds[len(places) :])
        centre.sides[self._tangents] = sides
        ages = np.arange(len(model.b) - model.known)[::-1]
        growing = 1 - (1 - thresholds.NEW_WEIGHT) * np.exp(-2 * ages / model.n)
        centre.importance[self._rows] = np.append(
            np.full(model.known, thresholds.KNOWN_WEIGHT), growing
        )
        return centre.move(thresholds.LEVEL_CENTRED, np.inf, thresholds.LEVEL_STEPS)


def _scaled_rows(normals: Doubles, sides: Doubles, radius: float) -> tuple[Doubles, Doubles]:
    """Each row times the power of two that brings its normal near 1, so that squares are floats."""
    shifts = -np.frexp(abs(normals).max(axis=1))[1]
    sloped = normals.any(axis=1)
    limits = np.where(sloped, np.ldexp(thresholds.FAR_ROW, -shifts) * radius, np.inf)
    return np.ldexp(normals, shifts[:, None]), np.ldexp(np.clip(sides, -limits, limits), shifts)
