"""Changes of coordinates that cost O(log(n/δ)) bits at most, as the bound on oracle calls needs."""

from collections.abc import Sequence

from gmpy2 import mpq

from farkas.conic.thresholds import FREE_SCALING_BITS, MAX_AXIS_ENTRY, WITNESS_WORK
from farkas.model.numbers import ONE, Sparse
from farkas.model.run import tick
from farkas.rational.echelon import Echelon, TooMuchWork
from farkas.rational.scaling import column_exponents
from farkas.rational.sparse import add_multiple, magnitude, squared_norm


def safe_exponents(rows: Sequence[Sparse], n: int) -> list[int]:
    """Column exponents that balance the rows, or zeros if those could ruin δ.

    Exponents that span R bits divide δ by 2^R at most. So R may exceed a constant only by
    log₂(1/φ²), for a φ ≥ δ that these rows prove.
    """
    exponents = column_exponents(rows, n)
    excess = max(exponents) - min(exponents) - FREE_SCALING_BITS
    if excess > 0 and excess > -magnitude(_delta_squared_above(rows)):
        return [0] * n
    return exponents


def _delta_squared_above(rows: Sequence[Sparse]) -> mpq:
    """An upper bound on δ², from one elimination. It is 1 if that takes too long."""
    try:
        echelon = Echelon(dict(enumerate(rows)), budget=WITNESS_WORK)
    except TooMuchWork:
        return ONE
    squares, least = [squared_norm(row) for row in rows], ONE
    # A reduced row is no shorter than the row's distance from the span of the earlier ones.
    for i, (_, pivot, rest) in echelon.pivots.items():
        least = min(least, pivot**2 * (1 + squared_norm(rest)) / squares[i])
    # Without its lightest term, a circuit is independent and sums to minus that term.
    for i in echelon.dependent:
        if squares[i]:
            terms = [y * y * squares[k] for k, y in echelon.dependency(i).items() if y]
            least = min(least, min(terms) / max(terms))
    return least


def bound_axes(basis: list[Sparse], free: list[int]) -> None:
    """Exchange free columns, in place, until no entry of a kernel's basis exceeds MAX_AXIS_ENTRY.

    `basis` is given by rows, and row free[k] is the k-th unit vector, before and after. An exchange
    multiplies the determinant of the pivot columns by the entry, so no choice of columns recurs.
    """
    while large := [
        (abs(a), j, k)
        for j, row in enumerate(basis)
        for k, a in row.items()
        if abs(a) > MAX_AXIS_ENTRY
    ]:
        _, j, k = max(large)
        pivot = basis[j][k]
        old_coordinate = {i: -a / pivot for i, a in basis[j].items()} | {k: 1 / pivot}
        for row in basis:
            if k in row:
                tick()
                add_multiple(row, row.pop(k), old_coordinate)
        free[k] = j
