"""The half-spaces that hold every feasible point better than the best one known."""

import numpy as np

from farkas.convex.frame import FLAT, norm
from farkas.convex.model import Minimisation
from farkas.floating.stack import Doubles
from farkas.model.outcomes import LimitReached, Reason


class Localisation:
    """Hands a rule each of the model's rows and objective cuts once, with a unit normal."""

    def __init__(self, model: Minimisation, *, deep: bool) -> None:
        """A subgradient cut passes through its point, or if `deep` is moved to the upper bound."""
        self._model, self._deep = model, deep
        self._rows = self._tangents = 0
        self._level = np.inf

    def fresh(self) -> tuple[Doubles, Doubles]:
        """The half-spaces A y ≤ b learnt since the last call."""
        model = self._model
        normals, sides = self._tangent_cuts() if model.c is None else self._level_cut(model.c)
        lengths = np.array(list(map(norm, normals)))
        sloped = lengths * model.radius > FLAT**2 * abs(sides)  # else its side may overflow
        first, self._rows = self._rows, len(model.b)
        return (
            np.vstack([model.A[first:], normals[sloped] / lengths[sloped, None]]),
            np.concatenate([model.b[first:], sides[sloped] / lengths[sloped]]),
        )

    def _level_cut(self, c: Doubles) -> tuple[Doubles, Doubles]:
        """c.y ≤ UB whenever UB has fallen. It starts at R‖c‖ (DHHW, Algorithm 2)."""
        model = self._model
        level = min(model.upper - model.constant, model.radius * norm(c))
        if level >= self._level:
            return np.empty((0, model.n)), np.empty(0)
        self._level = level
        return c[None], np.array([level])

    def _tangent_cuts(self) -> tuple[Doubles, Doubles]:
        model = self._model
        new, self._tangents = slice(self._tangents, None), len(model.values)
        rise = model.upper - model.values[new]
        through = (model.gradients[new] * model.points[new]).sum(axis=1)
        return model.gradients[new], through + (rise if self._deep else np.maximum(rise, 0))


def no_interior(method: str) -> LimitReached:
    """The error for a rule that finds no interior point in the half-spaces."""
    return LimitReached(
        Reason.ITERATIONS,
        f"{method} found no interior point left to ask about: the gap is too small for doubles, "
        "or the set is flat and its equations are not among the known rows",
    )
