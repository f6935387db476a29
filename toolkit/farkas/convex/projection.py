"""Moving a rational point exactly onto rows that it misses by rounding error."""

from collections.abc import Callable, Sequence

import numpy as np
import scipy.linalg
from gmpy2 import mpq

from farkas.convex import thresholds
from farkas.model.numbers import Sparse, Vector, dot
from farkas.model.row import Row
from farkas.model.run import tick
from farkas.rational.echelon import Echelon, TooMuchWork
from farkas.rational.square_systems import SquareSystem


class Projection:
    """Changes one coordinate for each independent equation."""

    def __init__(self, equations: Sequence[Row]) -> None:
        self._equations = equations
        self._solve: Callable[[Sparse], Sparse]
        terms = [row.terms for row in equations]
        try:
            self._solve = Echelon(dict(enumerate(terms)), budget=thresholds.SPARSE_WORK).solve
        except TooMuchWork:
            self._solve = _on_a_basis(terms)

    def of(self, point: Sequence[mpq]) -> Vector | None:
        """The point on all the equations; None if they seem to have no solution."""
        moved = self.on_independent(point)
        return None if self._residual(moved) else moved

    def on_independent(self, point: Sequence[mpq]) -> Vector:
        """The point on a maximal independent set of the equations."""
        moved = list(point)
        if residual := self._residual(moved):
            for j, change in self._solve(residual).items():
                moved[j] += change
        return tuple(moved)

    def _residual(self, point: Sequence[mpq]) -> Sparse:
        tick()
        misses = [row.b - dot(row.terms, point) for row in self._equations]
        return {i: miss for i, miss in enumerate(misses) if miss}


def onto_rows(point: Vector, rows: Sequence[Row]) -> Vector | None:
    """A nearby point that satisfies the rows, or None. Violated inequalities are made tight."""
    tight = {i: row for i, row in enumerate(rows) if row.equation}
    while True:
        point = Projection(list(tight.values())).on_independent(point)
        violated = {i: row for i, row in enumerate(rows) if row.cuts_off(point)}
        if violated.keys() <= tight.keys():
            return None if violated else point
        tight |= violated


def _on_a_basis(terms: Sequence[Sparse]) -> Callable[[Sparse], Sparse]:
    """Solves on a square subsystem, which QR factors with pivoting choose."""
    used = sorted({j for row in terms for j in row})
    matrix = np.zeros((len(terms), len(used)))
    for floats, row in zip(matrix, terms, strict=True):
        largest = max(map(abs, row.values()), default=1)
        floats[np.searchsorted(used, list(row))] = [float(a / largest) for a in row.values()]
    factor, order = scipy.linalg.qr(matrix, mode="r", pivoting=True)
    order = order[: np.count_nonzero(np.abs(factor.diagonal()) > thresholds.RANK)]
    tick()
    rows = scipy.linalg.qr(matrix[:, order].T, mode="r", pivoting=True)[1][: len(order)].tolist()
    columns = [used[k] for k in order]
    system = SquareSystem(
        {i: {j: terms[i][j] for j in columns if j in terms[i]} for i in rows}, columns
    )
    return lambda right: system.solve({i: right[i] for i in rows if i in right}).divided()
