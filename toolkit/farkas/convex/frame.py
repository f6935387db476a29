"""Orthonormal coordinates y for the hull of the known equations: x = origin + basis @ y."""

import math
from collections.abc import Sequence

import numpy as np
from gmpy2 import mpq

from farkas.floating.stack import Doubles
from farkas.model.numbers import ONE
from farkas.model.row import Row

FLAT = 1e-12
"""A unit normal shorter than this within the hull is constant on it."""
FAR = mpq(10) ** 150
"""A right-hand side beyond this is cut down to it, so that its square is a float."""


def norm(vector: Doubles) -> float:
    """The Euclidean length, also where its square would overflow or underflow."""
    return math.hypot(*vector.tolist())


def unit_row(row: Row, n: int) -> tuple[Doubles, float, mpq]:
    """The row in floats with a normal of length 1 (or 0), and the factor that makes it so."""
    largest = max(map(abs, row.terms.values()), default=abs(row.b) or ONE)
    a = np.zeros(n)
    a[list(row.terms)] = [float(value / largest) for value in row.terms.values()]
    length = float(np.linalg.norm(a)) or 1.0
    return (
        a / length,
        float(max(-FAR, min(row.b / largest, FAR))) / length,
        1 / (largest * mpq(length)),
    )


class AffineHull:
    """`origin` is the hull's shortest point, so ‖x‖² = ‖origin‖² + ‖y‖²."""

    def __init__(self, n: int, equations: Sequence[Row]) -> None:
        self.equations = equations
        units = [unit_row(row, n) for row in equations]
        self.E = np.array([a for a, _, _ in units]).reshape(len(units), n)
        self.e = np.array([b for _, b, _ in units])
        self.factors = [factor for _, _, factor in units]
        self.n, self.origin, self._inverse = n, np.zeros(n), np.zeros((n, 0))
        self._basis: Doubles | None = None
        if equations:
            U, values, V = np.linalg.svd(self.E)
            rank = int((values > FLAT).sum())
            self._inverse = V[:rank].T / values[:rank] @ U[:, :rank].T
            self.n, self.origin, self._basis = n - rank, self._inverse @ self.e, V[rank:].T.copy()

    def point(self, y: Doubles) -> Doubles:
        """The x of y."""
        return self.origin + (y if self._basis is None else self._basis @ y)

    def along(self, vector: Doubles) -> Doubles:
        """The coordinates of a vector's projection; for a point x of the hull, its y."""
        return vector.copy() if self._basis is None else vector @ self._basis

    def combination(self, vector: Doubles) -> Doubles:
        """Weights with which the unit equations add up to the vector's part across the hull."""
        return vector @ self._inverse
