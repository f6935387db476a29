"""The visible part of the plane. Shapes are clipped exactly, and only then become floats."""

import math
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from gmpy2 import mpq, sqrt

from farkas.classroom.scene import Point, View
from farkas.classroom.wording import exponent_of_ten, power_of_ten
from farkas.model.numbers import Vector, approximately, dot
from farkas.model.row import Row

FAR = 10**4
"""A point more than FAR half-widths from the middle is drawn at that distance."""
TICK_LENGTH = 5
"""If a tick label needs more characters, the axis shows offsets in units of a power of ten."""

Spot = tuple[float, float]
"""A place in the window, which is [−1, 1]²."""


class Ticks(NamedTuple):
    places: list[float]
    labels: list[str]
    name: str


class Window:
    """A view, in a frame of a given ratio of width to height."""

    def __init__(self, view: View, ratio: float) -> None:
        self.view = view
        if not view.stretched:
            height = max(view.half[1], view.half[0] / mpq(ratio))
            self.view = View.centred(view.middle, (height * mpq(ratio), height))

    def spot(self, point: Point) -> Spot:
        x, y = self.view.relative(point)
        shrink = max(1, abs(x) / FAR, abs(y) / FAR)
        return float(x / shrink), float(y / shrink)

    def polygon(self, rows: Iterable[Row], reach: float = 1.1) -> list[Spot]:
        """The corners of what the rows leave of the window, enlarged by `reach`."""
        return [self.spot(corner) for corner in clipped(self.view.corners(reach), rows)]

    def ellipse(self, centre: Point, Q: Sequence[Point], corners: int = 180) -> list[Spot]:
        """Points of the boundary, by a Cholesky factor whose determinant is taken exactly."""
        a, b, c = mpq(Q[0][0]), mpq(Q[0][1]), mpq(Q[1][1])
        first, second = mpq(sqrt(a)), mpq(sqrt(max(c - b * b / a, 0)))
        angles = (2 * math.pi * k / corners for k in range(corners))
        circle = ((mpq(math.cos(angle)), mpq(math.sin(angle))) for angle in angles)
        x, y = map(mpq, centre)
        return [self.spot((x + first * u, y + b / first * u + second * v)) for u, v in circle]

    def ticks(self, axis: int, name: str, most: int) -> Ticks:
        """Up to `most` round numbers along an axis."""
        middle, half = self.view.middle[axis], self.view.half[axis]
        power = exponent_of_ten(2 * half / most)
        unit = mpq(10) ** power
        step = next(k * unit for k in (1, 2, 5, 10, 20) if 2 * half <= most * k * unit)
        counts = range(-int((half - middle) // step), int((middle + half) // step) + 1)
        values = [k * step for k in counts]
        labels = [approximately(value) for value in values]
        too_long = any(len(label) > TICK_LENGTH or "e" in label for label in labels)
        if too_long or len(set(labels)) < len(labels):
            origin = 0 if 0 in values else values[len(values) // 2]
            labels = [str((value - origin) / unit) for value in values]
            shift = f" {'−' if origin > 0 else '+'} {_origin(abs(origin), unit)}" if origin else ""
            name += shift + (f", in units of {power_of_ten(power)}" if power else "")
        places = [float((value - middle) / half) for value in values]
        return Ticks(places, [label.replace("-", "−") for label in labels], name)


def _origin(value: mpq, unit: mpq) -> str:
    """The origin of an axis's offsets; an ellipsis marks digits that were left out."""
    text = approximately(value)
    return text if value / unit < 10**12 or mpq(text) == value else f"({approximately(value, 8)}…)"


def clipped(corners: Sequence[Vector], rows: Iterable[Row]) -> list[Vector]:
    """The corners of a convex polygon's part that satisfies the rows."""
    polygon = list(corners)
    for row in rows:
        for sign in (1, -1) if row.equation else (1,):
            excess = [sign * (dot(row.terms, corner) - row.b) for corner in polygon]
            kept = []
            for i, (q, after) in enumerate(zip(polygon, excess, strict=True)):
                p, before = polygon[i - 1], excess[i - 1]
                if before * after < 0:
                    share = before / (before - after)
                    kept.append((p[0] + share * (q[0] - p[0]), p[1] + share * (q[1] - p[1])))
                if after <= 0:
                    kept.append(q)
            polygon = list(dict.fromkeys(kept))
    return polygon
