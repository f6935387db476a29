"""What a step of a lesson shows. Coordinates are rationals, so a view can be of any size."""

from collections.abc import Iterable, Sequence
from dataclasses import KW_ONLY, dataclass
from typing import Any, Literal, TypeAlias

from gmpy2 import mpq

from farkas.model.numbers import Vector
from farkas.model.row import Row

Point: TypeAlias = Sequence[Any]
"""Two rationals, or two floats."""
Role: TypeAlias = Literal["set", "current", "cut", "past", "good", "aim"]
"""What a thing is to the viewer. Each role has its own colour, dashes and marker."""


@dataclass(frozen=True)
class Shape:
    _: KW_ONLY
    role: Role = "current"
    label: str = ""
    """An entry in the legend, which has room for four of 20 letters, or six of 14."""
    tag: str = ""
    """A word written at the shape itself."""


@dataclass(frozen=True)
class Region(Shape):
    """The points that satisfy all rows. It may be unbounded, a segment or a point."""

    rows: Sequence[Row]


@dataclass(frozen=True)
class Line(Shape):
    """The boundary of a row; if `shaded`, the side that the row cuts off is hatched."""

    row: Row
    shaded: bool = False
    tag_at: Point | None = None
    """A point of the line for the tag to sit on, in place of the line's upper end."""


@dataclass(frozen=True)
class Ellipse(Shape):
    """{x : (x − centre)ᵀQ⁻¹(x − centre) ≤ 1}."""

    centre: Point
    Q: Sequence[Point]


@dataclass(frozen=True)
class Dots(Shape):
    """Points. A tag stands at the last one."""

    points: Sequence[Point]
    joined: bool = False


@dataclass(frozen=True)
class Arrow(Shape):
    tail: Point
    head: Point


@dataclass(frozen=True)
class View:
    """A box that must be visible. Unless `stretched`, it is widened to keep angles true."""

    low: Point
    high: Point
    stretched: bool = False

    @classmethod
    def around(
        cls, points: Iterable[Point], margin: Any = "1/8", stretched: bool = False
    ) -> "View":
        """The points' box, with a margin as a share of its size. A lone point gets a unit box."""
        axes = [[mpq(v) for v in axis] for axis in zip(*points, strict=True)]
        sizes = [max(axis) - min(axis) for axis in axes]
        rooms = [size * mpq(margin) if size else max(sizes) / 8 or mpq(1) for size in sizes]
        low = [min(axis) - room for axis, room in zip(axes, rooms, strict=True)]
        high = [max(axis) + room for axis, room in zip(axes, rooms, strict=True)]
        return cls(tuple(low), tuple(high), stretched)

    @classmethod
    def centred(cls, middle: Point, half: Point, stretched: bool = False) -> "View":
        """The box with this middle and these half-widths."""
        low, high = zip(*[(m - h, m + h) for m, h in zip(middle, half, strict=True)], strict=True)
        return cls(low, high, stretched)

    @property
    def middle(self) -> Vector:
        return tuple((mpq(a) + mpq(b)) / 2 for a, b in zip(self.low, self.high, strict=True))

    @property
    def half(self) -> Vector:
        return tuple((mpq(b) - mpq(a)) / 2 for a, b in zip(self.low, self.high, strict=True))

    def relative(self, x: Point) -> Vector:
        """The coordinates of x in which the box is [−1, 1]²."""
        return tuple((mpq(v) - m) / h for v, m, h in zip(x, self.middle, self.half, strict=True))

    def corners(self, scale: Any = 1) -> list[Vector]:
        """Those of the box scaled about its middle, anticlockwise."""
        (x, y), (w, h) = self.middle, (half * mpq(scale) for half in self.half)
        return [(x - w, y - h), (x + w, y - h), (x + w, y + h), (x - w, y + h)]

    def __contains__(self, x: Point) -> bool:
        return all(low <= v <= high for low, v, high in zip(self.low, x, self.high, strict=True))


@dataclass(frozen=True)
class Picture:
    """Shapes in the plane, later ones on top."""

    shapes: Sequence[Shape]
    view: View
    alt: str
    """What someone who cannot see the picture should be told."""
    axes: tuple[str, str] = "x", "y"
    """An axis with no name has no ticks."""
    title: str = ""


@dataclass(frozen=True)
class Series:
    """Values from x = `start` on, None being a gap. A `bound` is known ahead, and drawn whole."""

    label: str
    values: Sequence[Any]
    role: Role = "current"
    bound: bool = False
    start: int = 0


@dataclass(frozen=True)
class Chart:
    """Quantities over the whole run, revealed up to x = `now`."""

    series: Sequence[Series]
    now: int
    alt: str
    axes: tuple[str, str]
    log: bool = False
    """Whether to plot by powers of ten; a value that is not positive is then a gap."""


@dataclass(frozen=True)
class Exercise:
    """A question whose answer is one rational number."""

    question: str
    answer: mpq
    solution: str
    """The answer and its reason."""
    picture: Picture


@dataclass(frozen=True)
class Step:
    """One slide."""

    sentence: str
    """What happened and why, in at most about 200 characters."""
    numbers: Sequence[tuple[str, str]]
    """Names and values: room for 6 lines of 36 characters beside a chart, and 13 without."""
    pictures: Sequence[Picture]
    """One, or two side by side."""
    chart: Chart | None = None
    _: KW_ONLY
    exercises: Sequence[Exercise] = ()
    """Those of a lesson's last step follow it, each on a slide of its own."""
