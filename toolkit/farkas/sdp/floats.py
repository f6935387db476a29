"""Rows and pencils in doubles."""

from collections.abc import Sequence
from typing import NamedTuple, Self

import numpy as np
from scipy.sparse import csr_array

from farkas.model.numbers import Sparse
from farkas.model.run import tick
from farkas.model.semidefinite import Pencil, Symmetric


def float_rows(rows: Sequence[Sparse], n: int) -> csr_array:
    starts = np.cumsum([0, *map(len, rows)])
    columns = np.array([j for row in rows for j in row], dtype=np.int64)
    values = np.array([float(a) for row in rows for a in row.values()])
    return csr_array((values, columns, starts), shape=(len(rows), n))


def float_vector(terms: Sparse, n: int) -> np.ndarray:
    return float_rows([terms], n).toarray()[0]


def _flattened(matrices: dict[int, Symmetric], order: int, n: int) -> csr_array:
    """Column j holds both triangles of matrix j."""
    entries = []
    for j, matrix in matrices.items():
        tick()
        entries += [(i, k, j, float(a)) for (i, k), a in matrix.items()]
    table = np.array(entries).reshape(-1, 4)
    table = np.vstack([table, table[table[:, 0] != table[:, 1]][:, [1, 0, 2, 3]]])
    i, k, j = table[:, :3].T.astype(np.int64)
    return csr_array((table[:, 3], (i * order + k, j)), shape=(order * order, n))


class FloatPencil(NamedTuple):
    """A pencil whose matrices are flattened."""

    order: int
    constant: np.ndarray
    terms: csr_array

    @classmethod
    def of(cls, pencil: Pencil, n: int) -> Self:
        constant = _flattened({0: pencil.constant}, pencil.order, 1).toarray().ravel()
        return cls(pencil.order, constant, _flattened(pencil.terms, pencil.order, n))

    def at(self, x: np.ndarray) -> np.ndarray:
        return (self.constant + self.terms @ x).reshape(self.order, self.order)
