"""Kelley's rule, the "standard cut loop" of DHHW §3.1: query a minimiser of the relaxation."""

from farkas.convex import thresholds
from farkas.convex.frame import norm
from farkas.convex.model import Minimisation
from farkas.convex.nearest import NOISE, Nearest
from farkas.convex.vertices import Vertices
from farkas.floating.stack import Doubles


class KelleyRule:
    """Minimisers lie on the boundary, where a float oracle may refuse them for rounding alone.

    After such a refusal the next query lies a small margin inside the rows, which grows each time.
    """

    def __init__(self, model: Minimisation) -> None:
        self.model = model
        self._last: Doubles | None = None
        self._margin = thresholds.LEAST_DEPTH
        self._vertices = None if model.c is None or not model.n else Vertices(model, model.c)

    def next(self) -> Doubles:
        model, last = self.model, self._last
        self._last = y = self._minimiser()
        if last is None or model.accepted or norm(y - last) > thresholds.LEAST_DEPTH * model.radius:
            self._margin = self._first_margin()
            return y
        nearest = Nearest(model.n)
        for a, slack in zip(model.A, model.b - model.A @ y, strict=True):
            nearest.add(a, slack / model.radius - self._margin)
        self._margin = min(4 * self._margin, 1.0)
        step = nearest.solve()
        return y if step is None else y + model.radius * step

    def _first_margin(self) -> float:
        model = self.model
        slopes = model.gradients[-1:] if model.c is None else model.c
        span = model.radius * norm(slopes.ravel())
        return (
            min(thresholds.LEAST_DEPTH, max(thresholds.MARGIN_COST * model.gap / span, 10 * NOISE))
            if span
            else thresholds.LEAST_DEPTH
        )

    def _minimiser(self) -> Doubles:
        """A vertex of the LP over the rows if that is in the ball, and then no point is better.

        Where the costs differ widely in size, the simplex method's tolerances can stop it short.
        That shows in a vertex within the gap of the upper bound: a true one would end the run.
        """
        model = self.model
        if self._vertices and (vertex := self._vertices.best()) is not None:
            assert model.c is not None
            if model.constant + model.c @ vertex < model.upper - model.gap:
                return vertex
        slack = model.slack
        model.tighten()
        model.slack = slack if self._vertices else 0.0
        return model.relaxed
