"""A vertex of the relaxation's optimal face, by the dual simplex method from the last one.

The variables are the n coordinates, in units of the radius, and then a·y for each row. A row with
one entry is only a bound on its coordinate.
"""

import numpy as np

from farkas.convex import thresholds
from farkas.convex.model import Minimisation
from farkas.floating.stack import Doubles
from farkas.floating.tableau import Tableau


class Vertices:
    """For a linear objective. The LP is over the model's rows and the box around its ball."""

    def __init__(self, model: Minimisation, c: Doubles) -> None:
        self._model, self._c, n = model, c, model.n
        self._tableau, self._seen = Tableau(c, np.full(n, -1.0), np.full(n, 1.0)), 0
        self._bounding: dict[tuple[int, bool], int] = {}
        """The model's row behind a variable's upper (True) or lower bound."""

    def best(self) -> Doubles | None:
        """None if there is no vertex in the ball, which then shapes the relaxation."""
        model = self._model
        for i in range(self._seen, len(model.b)):
            self._add(i, model.A[i], model.b[i] / model.radius)
        self._seen = len(model.b)
        if (self._tableau.lower > self._tableau.upper + thresholds.FEASIBLE).any():
            return None
        y = self._tableau.solve(thresholds.FEASIBLE)
        return y * model.radius if y is not None and y @ y < 1 else None

    def multipliers(self) -> Doubles:
        """The rows' multipliers at the last vertex."""
        y, tableau = np.zeros(self._seen), self._tableau
        costs = tableau.reduced(self._c[None])[0]
        for v, cost in zip(tableau.nonbasic.tolist(), costs.tolist(), strict=True):
            side = tableau.upper[v] if cost < 0 else tableau.lower[v]
            if (
                abs(tableau.values[v] - side) <= thresholds.FEASIBLE
                and (v, cost < 0) in self._bounding
            ):
                y[self._bounding[v, cost < 0]] = abs(cost)
        return y

    def _add(self, i: int, a: Doubles, b: float) -> None:
        """Take in the model's row i, whose normal has length 1 or 0."""
        tableau = self._tableau
        if len(used := np.flatnonzero(a)) == 1:
            j = int(used[0])
            if a[j] > 0 and b < tableau.upper[j]:
                tableau.upper[j], self._bounding[j, True] = b, i
            elif a[j] < 0 and -b > tableau.lower[j]:
                tableau.lower[j], self._bounding[j, False] = -b, i
            return
        self._bounding[len(tableau.values), True] = i
        tableau.add(a[None], np.array([-np.inf]), np.array([b]))
