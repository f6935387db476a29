"""TSPLIB's distance functions (Reinelt, "TSPLIB 95"), with every rounding decided in integers."""

from bisect import bisect_right
from collections.abc import Callable, Sequence
from functools import cache
from math import isqrt
from typing import NamedTuple, TypeAlias

import gmpy2
from gmpy2 import mpq

from farkas.formats.thresholds import CACHED_DISTANCE_ROWS
from farkas.model.errors import InputError
from farkas.model.isolation import isolated
from farkas.model.numbers import Vector, over_common_denominator

Point: TypeAlias = tuple[int, ...]
Rule: TypeAlias = Callable[[Point, Sequence[Point], int], list[int]]
"""The distances from one point to others. Coordinates are in units of 1/q, the last argument."""


def _nearest(numerator: int, denominator: int) -> int:
    return (2 * numerator + denominator) // (2 * denominator)


def _squares(p: Point, others: Sequence[Point]) -> list[int]:
    x, y, z = p
    return [(x - a) ** 2 + (y - b) ** 2 + (z - c) ** 2 for a, b, c in others]


def _gaps(p: Point, others: Sequence[Point]) -> list[Point]:
    x, y, z = p
    return [(abs(x - a), abs(y - b), abs(z - c)) for a, b, c in others]


def _euclidean(p: Point, others: Sequence[Point], q: int) -> list[int]:
    return [(isqrt(4 * square) + q) // (2 * q) for square in _squares(p, others)]


def _ceiling(divisor: int) -> Rule:
    """⌈√(d²/divisor)⌉. ATT's recipe, to round and add 1 if that fell short, is this with 10."""
    return lambda p, others, q: [
        isqrt((square - 1) // divisor) // q + 1 if square else 0 for square in _squares(p, others)
    ]


def _norm(combine: Callable[[Point], int]) -> Rule:
    return lambda p, others, q: [_nearest(combine(gap), q) for gap in _gaps(p, others)]


def _xray(*speeds: int) -> Rule:
    """The time of the slowest of three motors, with speeds in hundredths. The first goes round."""

    def time(phi: int, chi: int, theta: int, q: int) -> int:
        turns = min(phi, abs(phi - 360 * q)), chi, theta
        return max([_nearest(10_000 * t, s * q) for t, s in zip(turns, speeds, strict=True)])

    return lambda p, others, q: [time(a, b, c, q) for a, b, c in _gaps(p, others)]


_PI, _RADIUS = mpq(3141592, 10**6), mpq(6378388, 1000)
_HALF_WAY_ROUND = range(1, 20039)
"""The whole kilometres below π times the radius, where the cosine still falls."""
_BITS = 256
_ERROR_BOUND = 2 ** (_BITS + 8)
"""Unit vectors are right to 2 units of 2^-_BITS, so their products err by far less than this."""


@isolated
def _on_the_sphere(place: Vector) -> Point:
    """The unit vector, in fixed point, of a latitude and a longitude written DDD.MM."""
    angles = [_PI * (int(x) + (x - int(x)) * 5 / 3) / 180 for x in place]
    with gmpy2.context(precision=2 * _BITS):
        (north, level), (sine, cosine) = map(gmpy2.sin_cos, angles)
        return tuple([int(x * 2**_BITS) for x in (level * cosine, level * sine, north)])


@cache
@isolated
def _minus_cosine(kilometres: int) -> int:
    with gmpy2.context(precision=3 * _BITS):
        return -int(gmpy2.cos(kilometres / _RADIUS) * 4**_BITS)


def _great_circle(p: Point, others: Sequence[Point], q: int) -> list[int]:
    """1 + the whole kilometres of the arc, which are counted by comparing cosines."""
    x, y, z = p
    distances = []
    for a, b, c in others:
        arc = -(x * a + y * b + z * c)
        whole = bisect_right(_HALF_WAY_ROUND, arc - _ERROR_BOUND, key=_minus_cosine)
        if whole + 1 in _HALF_WAY_ROUND and _minus_cosine(whole + 1) <= arc + _ERROR_BOUND:
            raise InputError(f"a GEO distance is too close to {whole + 1} km to be rounded")
        distances.append(whole + 1)
    return distances


class Metric(NamedTuple):
    """An EDGE_WEIGHT_TYPE."""

    coordinates: int
    rule: Rule


METRICS = {
    "EUC_2D": Metric(2, _euclidean),
    "EUC_3D": Metric(3, _euclidean),
    "MAN_2D": Metric(2, _norm(sum)),
    "MAN_3D": Metric(3, _norm(sum)),
    "MAX_2D": Metric(2, _norm(max)),
    "MAX_3D": Metric(3, _norm(max)),
    "CEIL_2D": Metric(2, _ceiling(1)),
    "ATT": Metric(2, _ceiling(10)),
    "GEO": Metric(2, _great_circle),
    "XRAY1": Metric(3, _xray(100, 100, 100)),
    "XRAY2": Metric(3, _xray(125, 150, 115)),
}


class Distances(Sequence[Sequence[int]]):
    """The lower triangle of the distances between places. Rows are computed when asked for."""

    def __init__(self, metric: str, places: Sequence[Vector]) -> None:
        self._rule = METRICS[metric].rule
        self._kept: dict[int, list[int]] = {}
        if metric == "GEO":
            self._points, self._unit = list(map(_on_the_sphere, places)), 1
        else:
            flat, unit = over_common_denominator([x for p in places for x in (*p, mpq(0))[:3]])
            self._points = [tuple(map(int, flat[i : i + 3])) for i in range(0, len(flat), 3)]
            self._unit = int(unit)

    def __len__(self) -> int:
        return len(self._points)

    def __getitem__(self, v: int) -> list[int]:  # type: ignore[override]
        row = self._kept.get(v) or self._rule(self._points[v], self._points[:v], self._unit)
        if v < CACHED_DISTANCE_ROWS:
            self._kept[v] = row
        return row
