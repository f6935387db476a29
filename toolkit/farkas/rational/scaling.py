"""Balancing a matrix by powers of two, which is exact and works for entries of any size."""

from collections.abc import Sequence

import numpy as np

from farkas.model.numbers import Sparse
from farkas.rational.sparse import magnitude
from farkas.rational.thresholds import BALANCING_SWEEPS


def column_exponents(rows: Sequence[Sparse], n: int) -> list[int]:
    """Exponents s that, with some r, bring the entries 2^rᵢ·aᵢⱼ·2^sⱼ near 1 in geometric mean."""
    rows = [row for row in rows if sum(map(bool, row.values())) > 1]  # rᵢ alone balances the others
    entries = [(i, j, magnitude(a)) for i, row in enumerate(rows) for j, a in row.items() if a]
    at_row, at_column, size = np.array(entries, dtype=np.int64).reshape(-1, 3).T

    def means(at: np.ndarray, values: np.ndarray, count: int) -> np.ndarray:
        return np.bincount(at, values, count) / np.maximum(np.bincount(at, minlength=count), 1)

    by_row, by_column = np.zeros(len(rows)), np.zeros(n)
    for _ in range(BALANCING_SWEEPS):
        by_row = -means(at_row, size + by_column[at_column], len(rows))
        by_column = -means(at_column, size + by_row[at_row], n)
    return list(map(round, by_column.tolist()))
