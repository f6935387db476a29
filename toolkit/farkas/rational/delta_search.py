"""Local search for rows at a small angle. Floats only propose: each basis is measured exactly."""

import random
from collections import defaultdict
from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from farkas.rational.directions import Direction, norm_squared
from farkas.rational.thresholds import (
    FLOAT_ZERO,
    MAX_SWAPS,
    NEIGHBOURHOOD_ENTRIES,
    NEIGHBOURHOOD_ROWS,
    SEARCH_STARTS,
)


def proposed_bases(rows: dict[int, Direction]) -> Iterator[list[int]]:
    """Sets of rows that are probably independent, before and after exchanges that lessen δ."""
    rng = random.Random(0)
    rows_of_column = defaultdict(list)
    for i, row in rows.items():
        for j in row:
            rows_of_column[j].append(i)
    skewed = sorted(rows, key=lambda i: norm_squared(rows[i]), reverse=True)[: SEARCH_STARTS // 2]
    for seed in skewed + rng.choices(list(rows), k=SEARCH_STARTS // 2):
        near = _neighbourhood(seed, rows, rows_of_column, rng)
        basis, coordinates = _first_basis(_unit_rows([rows[i] for i in near]))
        yield [near[k] for k in basis]
        yield [near[k] for k in _sharpened(basis, coordinates)]


def _neighbourhood(
    seed: int, rows: dict[int, Direction], rows_of_column: dict[int, list[int]], rng: random.Random
) -> list[int]:
    """Rows reached from the seed through shared columns, those of large entries first."""
    near, columns = [seed], set(rows[seed])
    for i in near:
        share = max(2, NEIGHBOURHOOD_ROWS // len(rows[i]))
        for j in sorted(rows[i], key=lambda j: -abs(rows[i][j]))[:NEIGHBOURHOOD_ROWS]:
            for k in rng.sample(rows_of_column[j], min(share, len(rows_of_column[j]))):
                if k not in near:
                    near.append(k)
                    columns.update(rows[k])
                    entries = len(near) * len(columns)
                    if len(near) == NEIGHBOURHOOD_ROWS or entries > NEIGHBOURHOOD_ENTRIES:
                        return near
    return near


def _unit_rows(rows: list[Direction]) -> NDArray[np.float64]:
    position = {j: k for k, j in enumerate({j for row in rows for j in row})}
    matrix = np.zeros((len(rows), len(position)))
    for line, row in zip(matrix, rows, strict=True):
        largest = int(max(map(abs, row.values())))
        line[[position[j] for j in row]] = [int(entry) / largest for entry in row.values()]
        line /= np.linalg.norm(line)
    return matrix


def _first_basis(matrix: NDArray[np.float64]) -> tuple[list[int], NDArray[np.float64]]:
    """A greedy basis, and all rows in orthonormal coordinates of its span. Overwrites `matrix`."""
    basis, coordinates = [], []
    for k, row in enumerate(matrix):
        if (length := np.linalg.norm(row)) > FLOAT_ZERO:
            axis = row / length
            basis.append(k)
            coordinates.append(matrix @ axis)
            matrix -= np.outer(coordinates[-1], axis)
    return basis, np.array(coordinates).T


def _sharpened(basis: list[int], rows: NDArray[np.float64]) -> list[int]:
    """Exchange a row of the sharpest angle's hyperplane and the row outside it, while it pays."""
    for _ in range(MAX_SWAPS):
        inverse = np.linalg.pinv(rows[basis])
        products, tableau = inverse.T @ inverse, rows @ inverse
        squares = products.diagonal()
        i = squares.argmax()
        pivots = np.where(abs(tableau) > FLOAT_ZERO * np.sqrt(squares[i]), tableau, np.inf)
        # Row k in position j turns the normal xᵢ, a column of the inverse, into xᵢ - xⱼ·Tₖᵢ/Tₖⱼ.
        ratios = tableau[:, [i]] / pivots
        lengths = np.sqrt(squares[i] + ratios**2 * squares)  # bounds what rounding does to it
        heights = abs(tableau[:, i, None, None] - ratios * tableau[:, None, :])
        normals = abs(squares[i] - 2 * ratios * products[i] + ratios**2 * squares)
        gains = normals / np.where(heights > FLOAT_ZERO * lengths, heights, np.inf) ** 2
        v, k, j = np.unravel_index(gains.argmax(), gains.shape)
        if gains[v, k, j] <= squares[i] * (1 + FLOAT_ZERO):
            break
        if ratios[k, j]:
            basis[j] = int(k)
        basis[i] = int(v)
    return basis
