"""A change of coordinates, for a picture that would otherwise be too thin to see."""

from dataclasses import dataclass, replace

from farkas.classroom.lessons.plane import excess
from farkas.classroom.scene import Arrow, Dots, Ellipse, Line, Point, Region, Shape
from farkas.model.numbers import Vector, dense, dot, sparse
from farkas.model.row import Row


@dataclass(frozen=True)
class Frame:
    """The new coordinates of x are its excesses a·x − b over two independent rows."""

    first: Row
    second: Row

    def point(self, x: Point) -> Vector:
        return excess(self.first, x), excess(self.second, x)

    def row(self, row: Row) -> Row:
        (a, b), (c, d), (p, q) = (dense(each.terms, 2) for each in (self.first, self.second, row))
        u, v = (p * d - q * c) / (a * d - b * c), (q * a - p * b) / (a * d - b * c)
        side = row.b - u * self.first.b - v * self.second.b
        return Row.from_terms(sparse([u, v]), side, row.label, row.equation)

    def shape(self, shape: Shape) -> Shape:
        match shape:
            case Region(rows):
                return replace(shape, rows=list(map(self.row, rows)))
            case Line(row):
                return replace(shape, row=self.row(row))
            case Dots(points):
                return replace(shape, points=list(map(self.point, points)))
            case Arrow(tail, head):
                return replace(shape, tail=self.point(tail), head=self.point(head))
        assert isinstance(shape, Ellipse)
        M = self.first.terms, self.second.terms
        Q = tuple(tuple(dot(a, [dot(b, line) for line in shape.Q]) for b in M) for a in M)
        return replace(shape, centre=self.point(shape.centre), Q=Q)
