"""What the conic method knows at one moment, in the LP's own variables and row names.

With no known rows the solver scales nothing, so a·x ≤ b is the cone's row m = (−a, b).
"""

from collections.abc import Sequence
from dataclasses import replace
from itertools import chain, combinations, starmap

from gmpy2 import mpq

from farkas.classroom.lessons.plane import (
    Weighted,
    crossing,
    excess,
    label_spots,
    names,
    view_of,
    weighted_sum,
)
from farkas.classroom.scene import Arrow, Dots, Line, Picture, Region, Role, Shape, Step
from farkas.classroom.thresholds import MAX_VIEW_ASPECT
from farkas.classroom.wording import inequality, number, row_name, shortened
from farkas.model.events import Combination, RowsFixed
from farkas.model.numbers import ONE, ZERO, Vector, dense, dot, sparse
from farkas.model.program import LinearProgram
from farkas.model.row import Row
from farkas.rational.sparse import norm_above, scaled

MOST_NAMED = 6
"""With more rows than this, only those that a step is about are named."""


def cone_row(row: Row) -> Vector:
    """m = (−a, b)."""
    return (*dense(scaled(row.terms, -1), 2), row.b)


def name(row: Row) -> str:
    """A row's name, short enough for a sentence that has three."""
    return shortened(row_name(row), 14)


def listed(rows: Sequence[Row]) -> str:
    """A, B and C."""
    *others, last = sorted(map(name, rows)) or ["no rows"]
    return f"{', '.join(others)} and {last}" if others else last


class SolverState:
    """The rows seen, the equations in force and the best point, and a slide that shows them."""

    def __init__(self, lp: LinearProgram) -> None:
        self.lp, self.names = lp, names(lp)
        self.c = scaled(lp.objective or {}, 1 if lp.maximize else -1)
        """What is maximised."""
        self.seen: list[Row] = []
        self.levels: list[RowsFixed] = []
        self.best: Vector | None = None
        self.has_guessed = False
        self.dual: Weighted = []
        """The latest exact weights."""
        self.error: mpq | None = None
        """Of the last approximate certificate in the whole plane."""
        self._rows = {(ZERO, ZERO, ONE): Row.from_terms({}, ONE, "t ≥ 0")}
        view = view_of(lp)
        stretched = max(view.half) > MAX_VIEW_ASPECT * min(view.half)
        self.view = self.overview = replace(view, stretched=stretched)

    def learn(self, row: Row) -> None:
        """Note a row from the oracle. To the cone, an equation is two inequalities."""
        self.seen += [row] * (row not in self.seen)
        for sign, mark in ((1, ""), (-1, "−"))[: 1 + row.equation]:
            side = Row.from_terms(scaled(row.terms, sign), sign * row.b, mark + row_name(row))
            self._rows.setdefault(cone_row(side), side)

    def weighted(self, combination: Combination, divisor: mpq = ONE) -> Weighted:
        """An event's rows as inequalities in the plane, by name."""
        pairs = [(self._rows[m], y / divisor) for m, y in combination]
        return sorted(pairs, key=lambda pair: (not pair[0].terms, name(pair[0])))

    def rows(self, *levels: RowsFixed) -> list[Row]:
        """The rows that became equations at these levels."""
        return [row for level in levels for row, _ in self.weighted(level.combination)]

    def return_to(self, dimension: int) -> list[Row]:
        """Forget the levels below this dimension, and return their rows."""
        undone = [level for level in self.levels if level.dimension < dimension]
        self.levels = [level for level in self.levels if level.dimension >= dimension]
        return self.rows(*undone)

    def meeting(self) -> Vector | None:
        """The one point at which all equations hold, if there is exactly one."""
        rows = self.rows(*self.levels)
        x = next(filter(None, starmap(crossing, combinations(rows, 2))), None)
        return None if x is None or any(excess(row, x) for row in rows) else x

    def value(self, x: Vector) -> mpq:
        """The objective as the user stated it."""
        return dot(self.lp.objective or {}, x) + self.lp.constant

    def written(self, row: Row) -> str:
        """An inequality in the variables' names."""
        return inequality(row, self.names, 7)

    def table(self, weighted: Weighted) -> list[tuple[str, str]]:
        """A line for each row with its weight."""
        return [(name(row), f"{number(y, 7, 3)} · ({self.written(row)})") for row, y in weighted]

    def mark(self, x: Vector, role: Role, label: str) -> Shape:
        """A dot; for a point outside the view, an arrow at the edge that points to it."""
        if x in self.view:
            return Dots([x], role=role, label=label)
        far, middle = max(map(abs, self.view.relative(x))), self.view.middle
        tail, head = (
            tuple(m + k * (v - m) / far for v, m in zip(x, middle, strict=True))
            for k in (mpq(3, 4), mpq(49, 50))
        )
        return Arrow(tail, head, role=role, label=f"{label} (far)")

    def arrow(self, x: Vector, direction: Vector, role: Role, label: str) -> list[Shape]:
        """An arrow of a standard length, unless the direction is zero."""
        half = self.view.half if self.view.stretched else [min(self.view.half)] * 2
        length = norm_above(sparse([d / h for d, h in zip(direction, half, strict=True)]))
        if not length:
            return []
        head = [v + d / length * 3 / 5 for v, d in zip(x, direction, strict=True)]
        return [Arrow(x, head, role=role, label=label)]

    def normals(self, x: Vector | None, weighted: Weighted) -> list[Shape]:
        """Normals that add up to the objective, at x. A stretched view would bend them."""
        if x is None or self.view.stretched or weighted_sum(weighted).terms != self.c:
            return []
        arrows = [self.arrow(x, dense(row.terms, 2), "good", "normal") for row, _ in weighted]
        return [*chain(*arrows), *self.arrow(x, dense(self.c, 2), "aim", "objective")]

    def step(
        self,
        sentence: str,
        numbers: Sequence[tuple[str, str]],
        alt: str,
        shapes: Sequence[Shape] = (),
    ) -> Step:
        """The present state, with the step's own shapes on top."""
        lines = [Line(row, role="past", label="row seen") for row in self.seen]
        lines += [Line(row, role="current", label="equation") for row in self.rows(*self.levels)]
        on_top = {_boundary(each): each for each in [*lines, *shapes] if isinstance(each, Line)}
        drawn: list[Shape] = [Region(self.lp.rows, role="set", label="feasible set")]
        rows = [line.row for line in on_top.values()]
        named = [e.row for e in on_top.values() if e.role != "past" or len(rows) <= MOST_NAMED]
        spots = dict(zip(named, label_spots(self.view, named, rows), strict=True))
        for line in on_top.values():
            spot = spots.get(line.row)
            drawn.append(replace(line, tag=name(line.row), tag_at=spot) if spot else line)
        if self.best is not None and self.c:
            level = Row.from_terms(self.c, dot(self.c, self.best))
            drawn.append(Line(level, role="aim", label="best value"))
            numbers = [*numbers, ("best value", number(self.value(self.best), 10))]
        drawn += [shape for shape in shapes if not isinstance(shape, Line)]
        return Step(sentence, numbers, [Picture(drawn, self.view, alt, self.names)])


def _boundary(line: Line) -> Vector:
    """The same for both sides of an equation."""
    m = cone_row(line.row)
    return max(m, tuple([-v for v in m]))
