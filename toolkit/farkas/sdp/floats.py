"""Rows, pencils and answers in doubles."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from gmpy2 import mpq
from scipy.sparse import csr_array

from farkas.model.numbers import ONE, Sparse
from farkas.model.run import tick
from farkas.model.semidefinite import Pencil, Symmetric


def float_rows(rows: Sequence[Sparse], n: int) -> csr_array:
    starts = np.cumsum([0, *map(len, rows)])
    columns = np.array([j for row in rows for j in row], dtype=np.int64)
    values = np.array([float(a) for row in rows for a in row.values()])
    return csr_array((values, columns, starts), shape=(len(rows), n))


def float_vector(terms: Sparse, n: int) -> np.ndarray:
    return float_rows([terms], n).toarray()[0]


def float_matrix(matrix: Symmetric, used: Sequence[int], unit: mpq = ONE) -> np.ndarray:
    """The dense submatrix on the rows and columns `used`, divided by `unit`."""
    number, array = {i: k for k, i in enumerate(used)}, np.zeros((len(used), len(used)))
    for (i, j), a in matrix.items():
        if i in number and j in number:
            array[number[i], number[j]] = array[number[j], number[i]] = float(a / unit)
    return array


class FloatPencil:
    """A pencil divided by `scale`. Only the used entries of the upper triangle are stored."""

    def __init__(self, pencil: Pencil, n: int, scale: mpq = ONE) -> None:
        self.order, self.scale = pencil.order, scale
        places: dict[tuple[int, int], int] = {}
        values, rows, columns = [], [], []
        for j, matrix in {**pencil.terms, n: pencil.constant}.items():
            tick()
            values += [float(a / scale) for a in matrix.values()]
            rows += [places.setdefault(place, len(places)) for place in matrix]
            columns += [j] * len(matrix)
        self._i, self._j = np.array(list(places), dtype=int).reshape(-1, 2).T
        self._entries = csr_array((values, (rows, columns)), (len(places), n + 1), dtype=float)
        self._transposed = self._entries.T.tocsr()
        self._counts = np.where(self._i == self._j, 1.0, 2.0)[:, None]

    def at(self, x: np.ndarray) -> np.ndarray:
        """The dense matrix constant + Σ x[j]·terms[j]."""
        matrix = np.zeros((self.order, self.order))
        matrix[self._i, self._j] = matrix[self._j, self._i] = self._entries @ np.append(x, 1)
        return matrix

    def forms(self, vectors: np.ndarray) -> np.ndarray:
        """For each column v a row: vᵀ·terms[j]·v for every j, and then vᵀ·constant·v."""
        return (self._transposed @ (vectors[self._i] * vectors[self._j] * self._counts)).T

    def products(self, matrix: np.ndarray) -> np.ndarray:
        """The trace of terms[j]·matrix, for every j."""
        return (self._transposed @ (matrix[self._i, self._j] * self._counts[:, 0]))[:-1]

    def flattened(self) -> csr_array:
        """Column j holds both triangles of terms[j], and the last column those of the constant."""
        k, below = self.order, np.flatnonzero(self._i != self._j)
        places = np.append(self._i * k + self._j, (self._j * k + self._i)[below])
        sources = np.append(np.arange(len(self._i)), below)
        spread = csr_array((np.ones(len(places)), (places, sources)), (k * k, len(self._i)))
        return spread @ self._entries


class FloatAnswer(NamedTuple):
    """A point and a dual solution, neither of which need be feasible. None is no guess.

    For an infeasible side, the other holds the direction that shows it.
    """

    x: np.ndarray | None
    row_duals: np.ndarray | None
    """One for each constraint of `linear`. Solvers differ on signs, so only their sizes count."""
    duals: Sequence[np.ndarray] | None
    """A dense semidefinite matrix for each pencil."""
