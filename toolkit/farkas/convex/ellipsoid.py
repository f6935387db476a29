"""The ellipsoid method with deep cuts, as a point rule: query the ellipsoid's centre."""

import numpy as np

from farkas.convex import thresholds
from farkas.convex.localisation import Localisation, no_interior
from farkas.convex.model import Minimisation
from farkas.floating.arithmetic import Arithmetic
from farkas.floating.stack import Doubles
from farkas.kernels.ellipsoid import DEEPEST, GRAZING, cut
from farkas.model.run import tick


class EllipsoidRule:
    """Keeps centre + axes·(unit ball) around every feasible point that is better than the best."""

    def __init__(self, model: Minimisation) -> None:
        self._radius = model.radius
        self._cuts = Localisation(model, deep=True)
        self._A, self._b = np.empty((0, model.n)), np.empty(0)
        self.centre, self.axes = np.zeros(model.n), model.radius * np.identity(model.n)
        self._cut = Arithmetic().kernel(cut)

    def next(self) -> Doubles:
        """Cut until the centre obeys all that is known; such cuts cost no oracle call."""
        normals, sides = self._cuts.fresh()
        self._A, self._b = np.vstack([self._A, normals]), np.concatenate([self._b, sides])
        while (worst := self._most_violated()) is not None and self._cut_with(*worst):
            tick()
        return self.centre.copy()

    def _most_violated(self) -> tuple[Doubles, float] | None:
        """A unit normal and the centre's excess over its half-space, which may be the ball's."""
        distance = float(np.linalg.norm(self.centre))
        if distance > self._radius:
            return self.centre / distance, distance - self._radius
        if not len(self._b):
            return None
        excess = self._A @ self.centre - self._b
        worst = excess.argmax()
        return self._A[worst], excess[worst]

    def _cut_with(self, normal: Doubles, excess: float) -> bool:
        """Shrink to the least ellipsoid around the part kept, unless the centre is well inside."""
        local = -normal @ self.axes
        width = float(np.linalg.norm(local))
        if excess < -width * GRAZING / len(local):
            return False
        if excess >= width or width <= thresholds.ZERO_LENGTH * self._radius:
            raise no_interior("the ellipsoid method")
        direction = local / width
        depth = min(excess / width, DEEPEST)
        self._cut(self.centre, self.axes, direction, depth, self.axes @ direction)
        return True
