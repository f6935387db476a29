"""The dual bound in floats: minimise the objective's tangents over the rows and the ball.

Weights λ ≥ 0 on rows and μ ≥ 0 on tangents g·y + h, with Σμ = 1, give the bound
Σμh − Σλb − radius·‖Σμg + Σλa‖. To find the best, take the shortest point that satisfies the rows
and keeps the tangents just above the bound. If it is in the ball, it is a minimiser. If not, its
multipliers give a higher bound: a step of Newton's method.

Each step costs many pivots, so the level of the tangents stands some way above the bound, and the
bound moves only when the rows have cut off that whole level. The level is never above upper − gap,
so the gap closes in the same round as it would with the relaxation's true minimum.
"""

from dataclasses import dataclass, field

import numpy as np

from farkas.convex import thresholds
from farkas.convex.frame import norm
from farkas.convex.model import Minimisation
from farkas.convex.nearest import NOISE, Nearest
from farkas.convex.vertices import Vertices
from farkas.floating.stack import Doubles, Stack


@dataclass(frozen=True)
class Weights:
    """Multipliers by position in the model. A linear objective is its own tangent 0."""

    rows: dict[int, float] = field(default_factory=dict)
    tangents: dict[int, float] = field(default_factory=dict)


class Relaxation:
    """Keeps `model.lower` and `model.relaxed` up to date. It works in units of the radius."""

    def __init__(self, model: Minimisation, accuracy: float = 0.0) -> None:
        """Even a tight bound may fall short by the share `accuracy` of upper − lower."""
        self.model, model.tighten, self._accuracy = model, self.tighten, accuracy
        self.bounding: Weights | None = None
        """What gives `model.lower`."""
        self.refuting: Weights | None = None
        """What shows that the rows miss the ball, once they do."""
        self._nearest = Nearest(model.n)
        self._positions: list[int] = []
        self._rates = Stack()  # how fast each right-hand side grows with the level; 0 for a row
        self._level, self._noise = 0.0, 0.0
        self._ceiling = -np.inf  # the tangents' maximum over the ball
        self._rows = self._tangents = 0
        self._vertices: Vertices | None = None
        self._wait, self._pause = 0, 1
        if model.c is not None:
            self._add_tangent(model.c, model.constant)

    def tighten(self) -> None:
        """Raise the bound to the relaxation's minimum."""
        self.model.slack = 0.0
        self.update()

    def update(self) -> None:
        """Take in what the model has gained."""
        model = self.model
        for i in range(self._rows, len(model.b)):
            self._add(model.A[i], model.b[i] / model.radius, 0.0, i)
        self._rows = len(model.b)
        for i in range(self._tangents, len(model.values)):
            gradient = model.gradients[i]
            self._add_tangent(gradient, model.values[i] - gradient @ model.points[i])
        if self._solved_by_simplex():
            return
        if self._level > self._highest_level():
            self._set_level(0.5)  # with room to spare, for upper will go on falling
        for _ in range(thresholds.BOUND_STEPS):
            point = self._nearest.solve()
            length = np.inf if point is None else float(np.linalg.norm(point))
            if point is not None:
                model.relaxed = point * (model.radius / max(length, 1))
            if length <= 1 or not self._improve():
                return

    def _solved_by_simplex(self) -> bool:
        """Where the ball plays no part, the dual simplex method takes fewer pivots to a minimum."""
        model, self._wait = self.model, self._wait - 1
        if (
            model.c is None
            or model.slack
            or model.n <= thresholds.SMALL_DIMENSION
            or self._wait > 0
        ):
            return False
        self._vertices = self._vertices or Vertices(model, model.c)
        if (vertex := self._vertices.best()) is not None:
            y = self._vertices.multipliers()
            reach = model.radius * norm(model.c + y @ model.A)
            bound = model.constant - float(y @ model.b) - reach
            if model.constant + model.c @ vertex - bound <= self._noise:
                if bound > model.lower:
                    rows = {int(i): float(y[i]) for i in np.flatnonzero(y)}
                    self._raise_to(bound, Weights(rows, {0: 1.0}), model.radius * y.sum())
                model.relaxed, self._pause = vertex, 1
                return True
        self._wait = self._pause = min(2 * self._pause, 16)
        return False

    def _add(self, a: Doubles, b: float, rate: float, position: int) -> None:
        self._nearest.add(a, b)
        self._rates.push(rate)
        self._positions.append(position)

    def _add_tangent(self, gradient: Doubles, offset: float) -> None:
        radius, length = self.model.radius, norm(gradient)
        self._ceiling = max(self._ceiling, offset + radius * length)
        if (alone := offset - radius * length) > self.model.lower:
            self._raise_to(alone, Weights({}, {self._tangents: 1.0}), radius * length)
        if radius * length > thresholds.FLAT_TANGENT * self._noise:
            rate = 1 / (length * radius)
            self._add(gradient / length, (self._level - offset) * rate, rate, self._tangents)
        self._tangents += 1

    def _improve(self) -> bool:
        """Take the bound that the present multipliers give; False if it is no better."""
        active, weights = np.array(self._nearest.active, dtype=int), self._nearest.weights
        rows, rates = self._nearest.rows.view[active], self._rates.view[active]
        plain = rates == 0
        if _margin(weights[plain] @ rows[plain]) > 100 * NOISE * weights[plain].sum():
            self.refuting = Weights(self._by_position(active[plain], weights[plain]))
            return False
        if not (total := float(weights @ rates)):
            return False
        bound = self._level + _margin(weights @ rows) / total
        if not bound > self.model.lower:
            return False
        on_rows = self._by_position(active[plain], weights[plain] / (total * self.model.radius))
        on_tangents = self._by_position(active[~plain], (weights * rates)[~plain] / total)
        self._raise_to(bound, Weights(on_rows, on_tangents), weights.sum() / total)
        return True

    def _by_position(self, active: Doubles, weights: Doubles) -> dict[int, float]:
        return {self._positions[i]: float(w) for i, w in zip(active, weights, strict=True)}

    def _raise_to(self, bound: float, weights: Weights, size: float) -> None:
        """`size` is that of the terms that were added up to the bound, and sets its noise."""
        self.model.lower, self.bounding = float(bound), weights
        self._noise = max(thresholds.ACCURACY * self.model.gap, 10 * NOISE * (size + abs(bound)))
        self._set_level(1.0)

    def _highest_level(self, share: float = 1.0) -> float:
        model = self.model
        if self.bounding is None:
            return self._level
        width = min(model.upper, self._ceiling) - model.lower
        slack = (
            share * max(model.slack, self._accuracy)
            if model.n > thresholds.SMALL_DIMENSION
            else 0.0
        )
        return model.lower + max(self._noise, min(slack * width, width - model.gap))

    def _set_level(self, share: float) -> None:
        level = self._highest_level(share)
        self._nearest.loosen((level - self._level) * self._rates.view)
        self._level = level


def _margin(row: Doubles) -> float:
    """By how much the row (a, b) misses the unit ball."""
    return float(-row[-1] - np.linalg.norm(row[:-1]))
