"""LPBoost with decision stumps: oracles in floats (DHHW §3.3)."""

from functools import cached_property
from typing import Any

import numpy as np
from gmpy2 import mpq

from farkas.certificates.problems.lpboost import StumpProgram
from farkas.model.numbers import ZERO, Vector
from farkas.model.row import Row
from farkas.problems.convex_base import ConvexProblem
from farkas.problems.graphs import on_grid
from farkas.problems.thresholds import GRID, ORACLE_TOLERANCE


class LPBoost(StumpProgram, ConvexProblem):
    """The LP for samples, each a row of numbers, and their labels, which are of two classes.

    The variables are γ and then λ. The stump ("stump", j, t, s) says s where feature j is at
    most t and -s elsewhere; the greatest t makes it constant. The first sample's class is +1.
    `column` says where a file has its labels; certificates keep it in the name of γ.

    Parameters
    ----------
    samples : iterable
        A row of numbers for each sample.
    labels : iterable
        The class of each sample.
    column : int
        Where a file has its labels, or 0.
    """

    def oracle(self, x: Any) -> Row | None:
        """The row of the best stump under the weights λ, if it is violated."""
        edge, stump = self._best_stump_in_floats(x[1:])
        return self._stump_row(*stump) if x[0] + edge > ORACLE_TOLERANCE else None

    def smart_oracle(self, x: Any) -> Any:
        """Also the point with γ lowered until the best stump's row holds."""
        from farkas.convex import Answer

        edge, stump = self._best_stump_in_floats(x[1:])
        point = x.copy()
        point[0] = min(x[0], -edge)
        return Answer(self._stump_row(*stump), point, bool(x[0] + edge <= ORACLE_TOLERANCE))

    def feasible_near(self, x: Any) -> Vector:
        """Make the weights add up to 1 within their bounds, then take the best γ for them."""
        weights = [min(mpq(units, GRID), self._cap) for units in on_grid(x[1:])]
        missing = 1 - sum(weights, ZERO)
        for i, weight in enumerate(weights):
            weights[i] = min(max(weight + missing, ZERO), self._cap)
            missing -= weights[i] - weight
        return (-self._best_stump(weights)[0], *weights)

    def _best_stump_in_floats(self, weights: Any) -> tuple[float, tuple[int, mpq, int]]:
        signs, orders, ends = self._arrays
        signed = signs * weights
        edges = 2 * signed[orders].cumsum(axis=1) - signed.sum()
        j, place = divmod(int((abs(edges) + ends).argmax()), len(signs))
        return float(abs(edges[j, place])), self._stump(j, place, edges[j, place])

    @cached_property
    def _arrays(self) -> tuple[Any, Any, Any]:
        return np.array(self._signs), np.array(self._orders), np.where(self._ends, 0, -np.inf)
