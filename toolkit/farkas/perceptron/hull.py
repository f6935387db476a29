"""The point of least norm in a convex hull, by Wolfe's method in rationals. Arrays hold `mpq`.

A width is proven with this point, so the floating-point `engines.min_norm` cannot serve.
"""

from typing import Any

import numpy as np
from gmpy2 import mpq

from farkas.model.numbers import ONE, Sparse, over_common_denominator
from farkas.model.run import tick
from farkas.perceptron.roots import root_bounds


def solved(matrix: Any, right: Any) -> Any:
    """matrix⁻¹·right, for a nonsingular matrix and a vector or a matrix."""
    from flint import fmpq, fmpq_mat

    def convert(array: Any) -> Any:
        entries = [fmpq(int(a.numerator), int(a.denominator)) for a in array.ravel()]
        return fmpq_mat(len(array), array.size // len(array), entries)

    entries = convert(matrix).solve(convert(right)).entries()
    return np.array([mpq(int(a.p), int(a.q)) for a in entries]).reshape(right.shape)


def nearly_unit(row: Any, bits: int) -> Any:
    """A positive multiple of a nonzero row, with a norm in [1, 1 + 2^−bits]."""
    return row * root_bounds(1 / (row @ row), bits)[1]


def least_norm(points: Any, weights: Sparse) -> tuple[Any, Sparse]:
    """The point, and its positive weights on affinely independent points. Starts from `weights`."""
    while True:
        tick()
        x = np.array(list(weights.values())) @ points[list(weights)]
        numerators, denominator = over_common_denominator(x)
        heights = points @ np.array(numerators, dtype=object)
        lowest = int(heights.argmin())
        if heights[lowest] >= x @ x * denominator:
            return x, weights
        weights = _minor_cycle(points, {**weights, lowest: mpq(0)})


def _minor_cycle(points: Any, weights: Sparse) -> Sparse:
    """Walk towards the least point of the affine hull, dropping each weight that reaches zero."""
    while True:
        corral = points[list(weights)]
        target = solved(corral @ corral.T + 1, np.full(len(corral), ONE))
        moves = list(zip(weights.items(), target / target.sum(), strict=True))
        step = min([w / (w - to) for (_, w), to in moves if to < 0], default=ONE)
        weights = {i: moved for (i, w), to in moves if (moved := w + step * (to - w))}
        if step == 1:
            return weights
