"""One side of a semidefinite program, and the way from a float point near it to an exact one."""

import math
from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np
import scipy.linalg
from gmpy2 import mpq

from farkas.certificates.semidefinite import Squares
from farkas.convex.projection import Projection
from farkas.floating.pacing import need_time_to_factor
from farkas.model.numbers import Sparse, Vector, dot
from farkas.model.row import Row
from farkas.model.run import tick
from farkas.model.semidefinite import Pencil
from farkas.sdp import thresholds
from farkas.sdp.floats import FloatPencil, float_rows, float_vector
from farkas.sdp.squares import shift_of, squares_of


class ExactPoint(NamedTuple):
    """An exact point of a region, with the proof for each pencil."""

    point: Vector
    squares: tuple[Squares, ...]
    value: mpq


class FloatProgram:
    """The points that satisfy rows and pencils. The objective is maximised."""

    def __init__(
        self, n: int, rows: Sequence[Row], pencils: Sequence[Pencil], objective: Sparse
    ) -> None:
        self.n, self.rows, self.pencils, self.objective = n, rows, pencils, objective
        self.equations = [row for row in rows if row.equation]
        self.inequalities = [row for row in rows if not row.equation and (row.terms or row.b < 0)]
        self._A, self._G = (
            float_rows([row.terms for row in each], n)
            for each in (self.equations, self.inequalities)
        )
        self._b = np.array([float(row.b) for row in self.equations])
        self._h = np.array([float(row.b) for row in self.inequalities])
        self._objective = float_vector(objective, n)
        self._pencils = [FloatPencil(pencil, n) for pencil in pencils]

    def value(self, point: np.ndarray) -> float:
        return float(self._objective @ point)

    def residual(self, point: np.ndarray) -> np.ndarray:
        return self._b - self._A @ point

    def slacks(self, point: np.ndarray) -> np.ndarray:
        return self._h - self._G @ point

    def matrices(self, point: np.ndarray) -> list[np.ndarray]:
        return [pencil.at(point) for pencil in self._pencils]

    def projected(self, point: np.ndarray | None) -> np.ndarray | None:
        """A point nearby that satisfies the equations as well as floats can."""
        if point is None or not np.isfinite(point).all():
            return None
        if self.equations:
            sizes = np.abs(point) / (np.abs(point).max(initial=0) or 1)
            weighted = self._A * np.maximum(sizes, thresholds.LEAST_WEIGHT)
            gram = (weighted @ self._A.T).toarray()
            gram += np.diag(thresholds.RIDGE * gram.diagonal() + (gram.diagonal() == 0))
            factors = scipy.linalg.lapack.dgetrf(gram)[:2]  # lu_factor would warn if singular
            for _ in range(thresholds.REFINEMENTS):
                step = scipy.linalg.lu_solve(factors, self.residual(point), check_finite=False)
                point = point + weighted.T @ step
        return (
            point
            if all(np.isfinite(each).all() for each in [point, *self.matrices(point)])
            else None
        )

    def violation(self, point: np.ndarray) -> float:
        """How far the slacks and eigenvalues are from being safely positive."""
        worst = (self._noise(point) - self.slacks(point)).max(initial=-math.inf)
        for matrix in self._shifted(point):
            worst = max(worst, -np.linalg.eigvalsh(matrix)[0])
        return float(worst)

    def is_inside(self, point: np.ndarray) -> bool:
        """Whether the point stays inside under rounding. Zero rows of a matrix are ignored."""
        return not (self.slacks(point) < self._noise(point)).any() and not any(
            scipy.linalg.lapack.dpotrf(matrix)[1] for matrix in self._shifted(point)
        )

    def _noise(self, point: np.ndarray) -> np.ndarray:
        return thresholds.NOISE * (abs(self._G) @ np.abs(point))

    def _shifted(self, point: np.ndarray) -> Iterator[np.ndarray]:
        for matrix in self.matrices(point):
            need_time_to_factor([len(matrix)])
            if len(used := np.flatnonzero(matrix.any(axis=0))):
                part = matrix[np.ix_(used, used)]
                yield part - np.diag(2 * shift_of(np.abs(part.diagonal())))

    def mixed(self, near: np.ndarray, inner: np.ndarray) -> ExactPoint | None:
        """An exact point between two projected points, as close to `near` as possible."""
        if not self.is_inside(inner):
            return None
        low, high = 0, len(thresholds.MIXTURES) - 1
        while low < high:
            middle = (low + high) // 2
            if self.is_inside(near + thresholds.MIXTURES[middle] * (inner - near)):
                high = middle
            else:
                low = middle + 1
        for share in [*thresholds.MIXTURES[high + 1 : -1 : 6][:3], 1.0]:
            if exact_point := self.rounded(near + share * (inner - near)):
                return exact_point
        return None

    def rounded(self, point: np.ndarray) -> ExactPoint | None:
        """An exact point that differs from a projected point by rounding errors."""
        kept = np.abs(point) > thresholds.NEGLIGIBLE * np.abs(point).max(initial=0)
        return self.exact_point(list(map(mpq, (point * kept).tolist())))

    def exact_point(self, near: Sequence[mpq]) -> ExactPoint | None:
        """The exact projection of a point, if that is in the region."""
        if (point := self._projection.of(near)) is None:
            return None
        if any(dot(row.terms, point) > row.b for row in self.inequalities):
            return None
        proofs = []
        for pencil in self.pencils:
            tick()
            if (squares := squares_of(pencil.at(point), pencil.order)) is None:
                return None
            proofs.append(squares)
        return ExactPoint(point, tuple(proofs), dot(self.objective, point))

    @cached_property
    def _projection(self) -> Projection:
        return Projection(self.equations)
