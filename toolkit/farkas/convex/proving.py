"""From the floats of a run to a certificate. Any weights give a true bound, so none is trusted."""

from dataclasses import replace

import numpy as np
from gmpy2 import isqrt, mpq

from farkas.certificates.checker import add_up
from farkas.certificates.intervals import length_squared, mean_tangent
from farkas.certificates.proofs import EmptyBall, Interval, Statement, Tangent
from farkas.convex import thresholds
from farkas.convex.adapter import OracleAdapter
from farkas.convex.frame import norm
from farkas.convex.projection import onto_rows
from farkas.convex.relaxation import Weights
from farkas.floating.stack import Doubles
from farkas.model.numbers import ZERO, Sparse, Vector, dense, dot, sparse
from farkas.model.outcomes import Multipliers
from farkas.model.row import Row


def prove_interval(adapter: OracleAdapter, weights: Weights | None) -> Interval:
    """The bounds so far; `weights` is None if there is no dual bound yet."""
    task, sign = adapter.task, adapter.task.sign
    tangents = _tangents(adapter, weights) if weights and callable(task.objective) else ()
    statement = _statement(adapter, ())
    slope, offset = mean_tangent(statement, tangents)
    slope = {j: sign * g for j, g in slope.items()}
    multipliers = _multipliers(adapter, weights, slope) if weights else ()
    statement = _statement(adapter, multipliers)
    point, primal = _primal(adapter, statement, tangents)
    radius = task.radius
    if point is not None and (squared := length_squared(point)) > radius**2:
        radius = _root_above(squared)  # a larger ball holds the set too
    dual = None
    if weights:
        total, side = add_up(statement, multipliers, slope)
        reach = radius * _root_above(length_squared(total.values()))
        dual = sign * _short_below(
            sign * offset - side - reach - thresholds.ALLOWANCE * task.gap, task.gap
        )
    lower, upper = (primal, dual) if task.maximize else (dual, primal)
    return Interval(statement, lower, upper, radius, point, multipliers, tangents)


def prove_empty(adapter: OracleAdapter, weights: Weights) -> EmptyBall:
    """That the ball misses the weighted rows."""
    multipliers = _multipliers(adapter, weights, {})
    return EmptyBall(_statement(adapter, multipliers), adapter.task.radius, multipliers)


def refute_equations(adapter: OracleAdapter) -> list[EmptyBall]:
    """Guesses, to be checked: the known equations residual, or their hull passes the ball by."""
    frame = adapter.frame
    residual = frame.E @ frame.origin - frame.e
    residual -= frame.combination(residual @ frame.E)
    guesses = [_on_equations(adapter, y) for y in (residual, frame.combination(-frame.origin))]
    return [EmptyBall(_statement(adapter, ()), adapter.task.radius, y) for y in guesses if y]


def _statement(adapter: OracleAdapter, multipliers: Multipliers) -> Statement:
    task = adapter.task
    rows = {id(row): row for row in (*task.known, *(row for row, _ in multipliers))}
    objective = None if callable(task.objective) else sparse(task.objective)
    statement = Statement(task.n, tuple(rows.values()), False, objective, task.maximize)
    return replace(statement, constant=task.constant, names=task.names, kind=task.kind)


def _tangents(adapter: OracleAdapter, weights: Weights) -> tuple[Tangent, ...]:
    shares = {i: mpq(weight) for i, weight in weights.tangents.items() if weight > 0}
    shares[max(shares, key=shares.__getitem__)] += 1 - sum(shares.values())
    given = [(share, *adapter.tangents[i]) for i, share in shares.items()]
    return tuple(Tangent(share, _binary(x), mpq(value), _binary(g)) for share, x, value, g in given)


def _multipliers(adapter: OracleAdapter, weights: Weights, slope: Sparse) -> Multipliers:
    """The weights on the user's rows, and on the equations those that suit the ball best.

    What is left over should point away from the minimiser, which lies `model.radius` from the
    hull's origin. Rows that came from the ball are left out: the ball itself does as well.
    """
    frame, sources = adapter.frame, adapter.sources
    pairs: Multipliers = ()
    for i, y in weights.rows.items():
        if y > 0 and (source := sources[i]):
            row = source[0] if i < adapter.model.known else source[0].read_as("binary")
            pairs += ((row, _short(mpq(y) * source[1])),)
    if not frame.equations:
        return pairs
    total, _ = add_up(_statement(adapter, pairs), pairs, slope)
    left = np.array(dense(total, adapter.task.n), dtype=float)
    pull = norm(frame.along(left)) / adapter.model.radius
    return pairs + _on_equations(adapter, frame.combination(-left - pull * frame.origin))


def _on_equations(adapter: OracleAdapter, weights: Doubles) -> Multipliers:
    triples = zip(adapter.frame.equations, adapter.frame.factors, weights, strict=True)
    return tuple((row, _short(mpq(y) * factor)) for row, factor, y in triples if y)


def _primal(
    adapter: OracleAdapter, statement: Statement, tangents: tuple[Tangent, ...]
) -> tuple[Vector | None, mpq | None]:
    """The best point and its value, or no point and the starting bound if that is better."""
    task, sign = adapter.task, adapter.task.sign
    if task.tolerance:
        return None, _bound_within_tolerance(adapter)
    if (
        adapter.best is None
        or (point := _exact_point(adapter, adapter.best[0], statement.rows)) is None
    ):
        return None, task.bound
    if statement.objective is not None:
        value = dot(statement.objective, point) + task.constant
    else:  # rounding may have put a tangent past the value; the worse of them is the safe one
        values = [mpq(adapter.best[1]), *(tangent.at(point) for tangent in tangents)]
        value = sign * max(sign * value for value in values)
    if task.bound is not None and sign * task.bound < sign * value:
        return None, task.bound
    return point, value


def _bound_within_tolerance(adapter: OracleAdapter) -> mpq | None:
    """The set has a point within the tolerance of x, whose value is within tolerance·‖c‖ of c·x.

    A subgradient does not limit how fast a function rises, so a function gets no such bound.
    """
    task, sign = adapter.task, adapter.task.sign
    if adapter.best is None or callable(task.objective):
        return task.bound
    value = dot(sparse(task.objective), _binary(adapter.best[0])) + task.constant
    distance = task.tolerance + mpq(adapter.rounding(adapter.best[0]))
    value += sign * distance * _root_above(length_squared(task.objective))
    value = -sign * _short_below(-sign * value, task.gap)
    return value if task.bound is None or sign * value < sign * task.bound else task.bound


def _exact_point(adapter: OracleAdapter, x: Doubles, rows: tuple[Row, ...]) -> Vector | None:
    if adapter.task.polish is not None:
        return adapter.task.polish(x.copy())
    if (point := onto_rows(_binary(x), rows)) is None:
        return None
    moved = norm(np.array(point, dtype=float) - x)
    return point if moved <= thresholds.USER_ERROR * adapter.radius else None


def _binary(values: Doubles) -> Vector:
    return tuple(map(mpq, values.tolist()))


def _grid(size: mpq, bits: int) -> mpq:
    """A power of two about `bits` binary places below `size`."""
    return mpq(2) ** (size.numerator.bit_length() - size.denominator.bit_length() - bits)


def _short(value: mpq) -> mpq:
    return _short_below(value, value)


def _short_below(value: mpq, size: mpq) -> mpq:
    """Rounded down to a binary fraction, since sums of those stay short."""
    step = _grid(size, 60)
    return value // step * step


def _root_above(square: mpq) -> mpq:
    if not square:
        return ZERO
    step = _grid(mpq(isqrt(square.numerator), isqrt(square.denominator)), 80)
    return (isqrt(square // step**2) + 1) * step
