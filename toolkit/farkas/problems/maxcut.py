"""The semidefinite relaxation of the maximum cut: oracles in floats (DHHW §3.3)."""

from typing import Any

import numpy as np
from gmpy2 import mpq

from farkas.certificates.interior import failing_pivot
from farkas.certificates.problems.maxcut import DIRECTION_GRID, MaxCutRelaxation
from farkas.model.numbers import ONE, Vector
from farkas.model.row import Row
from farkas.problems.convex_base import ConvexProblem
from farkas.problems.thresholds import GRID, ORACLE_TOLERANCE


class MaxCut(MaxCutRelaxation, ConvexProblem):
    """The relaxation for edges (u, v, weight), or (u, v) for weight 1.

    The variables are all n² entries of X, row by row. Symmetry, the diagonal and the box
    -1 ≤ X ≤ 1 are known; the oracle gives hᵀXh ≥ 0 for a vector h of dyadic rationals.

    Parameters
    ----------
    edges : iterable
        Triples (u, v, weight), or pairs (u, v) for weight 1.

    Examples
    --------
    >>> len(MaxCut([(1, 2), (2, 3)]).names)
    9
    """

    def oracle(self, x: Any) -> Row | None:
        """The row of an eigenvector of the least eigenvalue, if that is negative."""
        least, h = _least_eigenpair(self._matrix(x))
        return self._row_along(h) if least < -ORACLE_TOLERANCE else None

    def smart_oracle(self, x: Any) -> Any:
        """Also (X - λI)/(1 - λ) for a least eigenvalue λ < 0; DHHW print it with the wrong sign."""
        from farkas.convex import Answer

        matrix = self._matrix(x)
        least, h = _least_eigenpair(matrix)
        point = matrix.ravel() / (1 - min(least, 0.0))
        point[:: self._n + 1] = 1
        return Answer(self._row_along(h), point, least >= -ORACLE_TOLERANCE)

    def feasible_near(self, x: Any) -> Vector:
        """Move towards the identity, twice as far each time, until LDLᵀ succeeds exactly."""
        matrix = self._matrix(x)
        shift = max(-_least_eigenpair(matrix)[0], 0.0)
        margin = 0.0
        while True:
            entries = [
                mpq(round(value * GRID), GRID) for value in matrix.ravel() / (1 + shift + margin)
            ]
            entries[:: self._n + 1] = [ONE] * self._n
            if failing_pivot(tuple(entries), self._n) is None:
                return tuple(entries)
            margin = 2 * margin or 1 / GRID

    def _row_along(self, h: Any) -> Row:
        """Rounding h by ε moves hᵀXh by about ε², which is far below `ORACLE_TOLERANCE`."""
        units = tuple(round(value * DIRECTION_GRID) for value in h.tolist())
        return self.row_of(("semidefinite", units))

    def _matrix(self, x: Any) -> Any:
        """x as a symmetric float matrix with a unit diagonal."""
        square = np.asarray(x, dtype=float).reshape(self._n, self._n)
        matrix = (square + square.T) / 2
        np.fill_diagonal(matrix, 1)
        return matrix


def _least_eigenpair(matrix: Any) -> tuple[float, Any]:
    values, vectors = np.linalg.eigh(matrix)
    return float(values[0]), vectors[:, 0]
