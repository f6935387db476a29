"""Short queries inside a relaxation, for runs that may stop at a gap.

With infinitely many rows, every vertex is cut off and each is longer than the last. A point with
room around it can be rounded, and is accepted once the rows are close enough to the set.
"""

from collections.abc import Iterable

from gmpy2 import mpq

from farkas.model.goal import Goal
from farkas.model.numbers import ONE, Sparse, Vector
from farkas.model.outcomes import Multipliers, Optimum
from farkas.model.row import Row
from farkas.model.run import Run
from farkas.rational.sparse import magnitude, scaled
from farkas.simplex import thresholds
from farkas.simplex.finisher import finish
from farkas.simplex.form import RowForm


def wants_inner_point(goal: Goal, vertex: Vector) -> bool:
    """Whether the run has a gap to stop at, and the vertex is too long to be a query."""
    if goal.gap is None or goal.c is None:
        return False
    longest = max([max(abs(v.numerator), v.denominator) for v in vertex], default=0)
    return bool(longest >> thresholds.LONG_NUMBER_BITS)


def inner_point(n: int, rows: Iterable[Row], goal: Goal, bound: mpq) -> Vector:
    """A short point of the rows that would close most of the gap. `bound` is their optimum."""
    gap = max(ONE, abs(bound)) if goal.best is None else bound - goal.value
    level = bound - max(gap / thresholds.INNER_POINT_GAIN, goal.allowed_gap(bound, bound) / 2)
    rows = [*rows, Row.from_terms(scaled(goal.c or {}, -1), -level)]
    centre, radius, equations = _largest_cube(n, rows, goal.run)
    step = mpq(2) ** (magnitude(radius) - 2)
    corner = tuple([value // step * step for value in centre])
    if not equations:
        return corner
    # At a vertex of this cell, each entry is on the grid or follows from the equations.
    cell = [Row.from_terms({j: -ONE}, -low) for j, low in enumerate(corner)]
    cell += [Row.from_terms({j: ONE}, low + step) for j, low in enumerate(corner)]
    return _optimum(n, {}, [*equations, *cell], goal.run).x


def _largest_cube(n: int, rows: list[Row], run: Run) -> tuple[Vector, mpq, list[Row]]:
    """A Chebyshev centre in the ∞-norm, its radius in (0, 1], and the rows that leave no room."""
    equations = [row for row in rows if row.equation]
    padded = {
        Row.from_terms(row.terms | {n: sum(map(abs, row.terms.values()))}, row.b): row
        for row in rows
        if row.terms and not row.equation
    }
    while True:
        best = _optimum(n + 1, {n: ONE}, [*equations, *padded, Row.from_terms({n: ONE}, ONE)], run)
        if best.x[n] > 0:
            return best.x[:n], best.x[n], equations
        tight = [padded.pop(row) for row, y in best.weights if y and row in padded]
        equations += [Row.from_terms(row.terms, row.b, None, True) for row in tight]


def _optimum(n: int, c: Sparse, rows: list[Row], run: Run) -> Optimum[Multipliers]:
    """For an LP that is known to have an optimum."""
    from farkas.simplex.proposer import Proposer  # NumPy and HiGHS take a while to load

    form = RowForm(n, c, rows)
    best = finish(form, Proposer(form, run).propose(), run)
    assert isinstance(best, Optimum)
    return Optimum(best.x, form.multipliers(best.weights.divided()))
