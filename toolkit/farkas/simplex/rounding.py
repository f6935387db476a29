"""From a point in doubles to a short rational one that satisfies the known rows exactly.

An oracle pays for every bit of a query. An exact vertex can have hundreds; these have about thirty.
"""

import math
from fractions import Fraction
from typing import NamedTuple

import numpy as np
from gmpy2 import mpq

from farkas.floating.stack import Doubles
from farkas.model.numbers import ZERO, Sparse, Vector
from farkas.rational.square_systems import SquareSystem
from farkas.simplex import thresholds
from farkas.simplex.float_solvers import dense_matrix
from farkas.simplex.relaxation import FloatRelaxation


class GridPoint(NamedTuple):
    """A rational point, whose integer numerators are held as doubles."""

    numerators: Doubles
    denominator: int

    @property
    def x(self) -> Doubles:
        return self.numerators / self.denominator


def simple_point(x: Doubles, noise: float) -> GridPoint | None:
    """The point with a small common denominator that x stands for, if there is one."""
    denominator = 1
    while denominator * noise < 2.0**-16:
        numerators = np.rint(x * denominator)
        errors = abs(x * denominator - numerators)
        if errors.max() <= denominator * noise / 4:
            return GridPoint(numerators, denominator)
        worst = Fraction(x[errors.argmax()] * denominator)
        factor = worst.limit_denominator(thresholds.SMALL_DENOMINATOR // denominator).denominator
        if factor == 1:
            break
        denominator *= factor
    return None


def on_grid(x: Doubles, error: float) -> GridPoint:
    """x on the coarsest grid of a power of two that moves it by less than `error`."""
    spacing = error / math.sqrt(int(np.count_nonzero(x != np.rint(x))) or 1)
    denominator = 2 ** max(0, math.ceil(-math.log2(spacing)))
    return GridPoint(np.rint(x * denominator), denominator)


def exact_query(relaxation: FloatRelaxation, point: GridPoint, error: float) -> Vector | None:
    """The point, moved back onto the bounds and rows within `error`; None if that fails."""
    form, x, noise = relaxation.form, point.x, relaxation.noise
    exact = [ZERO] * relaxation.n
    used, unit = np.flatnonzero(point.numerators), mpq(1, point.denominator)
    for j, numerator in zip(used.tolist(), point.numerators[used].tolist(), strict=True):
        exact[j] = int(numerator) * unit
    room = np.minimum(x - relaxation.lower, relaxation.upper - x)
    for j in np.flatnonzero((room <= noise) & ((x != 0) | (room != 0))).tolist():
        exact[j] = _clipped(exact[j], form.lower[j], form.upper[j])
    for j in relaxation.out_of_range_bounds:
        exact[j] = _clipped(exact[j], form.lower[j], form.upper[j])
    margin = 2 * error + relaxation.tolerance
    close = np.flatnonzero(relaxation.slacks(x)[: len(form.rows)] <= margin).tolist()
    residuals = _residuals(relaxation, close, exact)
    if any(residuals.values()):
        if (steps := _correction(relaxation, residuals, np.where(room > margin, room, 0))) is None:
            return None
        for j, step in steps.items():
            exact[j] += step
            if exact[j] != _clipped(exact[j], form.lower[j], form.upper[j]):
                return None
        margin += float(min(sum(map(abs, steps.values())), mpq(2) ** 100))
        close = np.flatnonzero(relaxation.slacks(x)[: len(form.rows)] <= margin).tolist()
        if any(_residuals(relaxation, close, exact).values()):
            return None
    return tuple(exact)


def _clipped(value: mpq, lower: mpq | None, upper: mpq | None) -> mpq:
    if lower is not None and value < lower:
        return lower
    return upper if upper is not None and value > upper else value


def _residuals(relaxation: FloatRelaxation, rows: list[int], x: list[mpq]) -> Sparse:
    """For each of these known rows, the change in its activity that would satisfy it."""
    form, n = relaxation.form, relaxation.n
    used = {j for j, value in enumerate(x) if value} if rows else set()
    values = {i: sum([form.rows[i][j] * x[j] for j in used & form.rows[i].keys()]) for i in rows}
    return {i: _clipped(v, form.lower[n + i], form.upper[n + i]) - v for i, v in values.items()}


def _correction(relaxation: FloatRelaxation, residuals: Sparse, room: Doubles) -> Sparse | None:
    """Steps that remove the residuals, in basic columns that are far from their bounds."""
    free, numbers = np.flatnonzero(room), list(residuals)
    table = dense_matrix([relaxation.rows[i] for i in numbers], relaxation.n)[:, free]
    table *= np.minimum(room[free] / relaxation.size, 1) ** 0.25
    pivots = {}
    for k, line in enumerate(table if len(free) else ()):
        if abs(line[j := abs(line).argmax()]) > thresholds.SMALLEST_PIVOT:
            pivots[numbers[k]] = int(free[j])
            below = k + 1 + np.flatnonzero(table[k + 1 :, j])
            table[below] -= np.outer(table[below, j] / line[j], line)
    columns, rows = set(pivots.values()), relaxation.form.rows
    square = {i: {j: rows[i][j] for j in columns & rows[i].keys()} for i in pivots}
    system = SquareSystem(square, list(columns))
    return None if system.spare_rows else system.solve(residuals).divided()
