"""Exact geometry of rows and LPs in two variables."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import partial
from itertools import combinations
from typing import Any

from gmpy2 import mpq

from farkas.classroom.scene import Point, View
from farkas.classroom.thresholds import MAX_DRAWN_ROWS
from farkas.classroom.window import clipped
from farkas.model.errors import InputError
from farkas.model.numbers import ONE, ZERO, Vector, dense, dot, sparse
from farkas.model.program import Column, Constraint, LinearProgram
from farkas.model.row import Row
from farkas.rational.sparse import scaled, squared_norm

Weighted = Sequence[tuple[Row, mpq]]


def program(rows: Mapping[str, Sequence[Any]], *c: Any, names: str = "xy") -> LinearProgram:
    """Maximise c·x over free variables, with a·x ≤ b for each named row (*a, b)."""
    constraints = [Constraint(k, dict(enumerate(a)), upper=b) for k, (*a, b) in rows.items()]
    columns = [Column(name, None) for name in names]
    return LinearProgram(tuple(columns), tuple(constraints), dict(enumerate(c)) or None, True)


def excess(row: Row, x: Point) -> mpq:
    """a·x − b, exactly."""
    return dot(row.terms, tuple(map(mpq, x))) - row.b


def squared_distance(row: Row, x: Point) -> mpq:
    """From x to the row's boundary."""
    return excess(row, x) ** 2 / (squared_norm(row.terms) or ONE)


def most_violated(rows: Iterable[Row], x: Point) -> Row | None:
    """The violated row whose boundary is furthest from x, if any row is violated."""
    violated = [row for row in rows if row.cuts_off(tuple(map(mpq, x)))]
    return max(violated, key=lambda row: squared_distance(row, x), default=None)


def weighted_sum(weighted: Weighted) -> Row:
    """The inequality that the weighted rows add up to."""
    a = [sum([y * row.terms.get(j, ZERO) for row, y in weighted], ZERO) for j in (0, 1)]
    return Row.from_terms(sparse(a), sum([y * row.b for row, y in weighted], ZERO))


def crossing(first: Row, second: Row) -> Vector | None:
    """Where two rows' boundaries cross; None if they are parallel."""
    (a, b, c), (d, e, f) = ((*dense(row.terms, 2), row.b) for row in (first, second))
    determinant = a * e - b * d
    return ((c * e - b * f) / determinant, (a * f - c * d) / determinant) if determinant else None


def names(lp: LinearProgram) -> tuple[str, str]:
    """Of the two variables."""
    return str(lp.columns[0].name), str(lp.columns[1].name)


def corners(lp: LinearProgram) -> list[Vector]:
    """The vertices of the feasible set, in their order around it."""
    far = 2 * max((abs(v) for point in _landmarks(lp) for v in point), default=ZERO) + 1
    box = View((-far, -far), (far, far)).corners()
    return [corner for corner in clipped(box, lp.rows) if max(map(abs, corner)) < far]


def view_of(lp: LinearProgram) -> View:
    """Around the vertices; if there are too few to give a scale, around the rows' crossings."""
    points = corners(lp)
    return View.around(points if len(points) > 1 else _landmarks(lp) or [(0, 0)], mpq(1, 8))


def _landmarks(lp: LinearProgram) -> list[Vector]:
    """Where the rows' boundaries cross, and the point of each that is nearest to the origin."""
    if len(lp.rows) > MAX_DRAWN_ROWS:
        raise InputError(
            f"it has {len(lp.rows)} rows, and a picture takes at most {MAX_DRAWN_ROWS}"
        )
    rows = [row for row in lp.rows if row.terms]
    points = [dense(scaled(row.terms, row.b / squared_norm(row.terms)), 2) for row in rows]
    return points + [x for pair in combinations(rows, 2) if (x := crossing(*pair))]


def label_spots(view: View, named: Iterable[Row], rows: Sequence[Row]) -> Iterator[Vector | None]:
    """For each named row a visible point of its line, far from the other lines and labels."""
    taken: list[Vector] = []

    def is_free(x: Vector) -> bool:
        return not any(x in View.centred(y, [h / 4 for h in view.half]) for y in taken)

    def clearance(row: Row, x: Vector) -> mpq:
        others = [each for each in rows if each.terms and each is not row]
        return min([squared_distance(each, x) for each in others], default=ZERO)

    for row in named:
        ends = clipped(view.corners("9/10"), [Row.from_terms(row.terms, row.b, equation=True)])
        spots: list[Vector] = []
        if ends and row.terms:
            (a, b), (c, d) = min(ends), max(ends)
            spots = [(a + (c - a) * i / 8, b + (d - b) * i / 8) for i in range(9)]
        spot = max(filter(is_free, spots), key=partial(clearance, row), default=None)
        taken += [spot] if spot else []
        yield spot
