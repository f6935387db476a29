"""A piecewise linear function as a small, self-contained SVG picture."""

import html
from collections.abc import Sequence
from dataclasses import dataclass

from gmpy2 import mpq

from farkas.model.numbers import ONE, ZERO, approximately

_WIDTH, _HEIGHT = 560, 320
_LEFT, _RIGHT, _TOP, _BOTTOM = 88, 540, 34, 276
"""The frame of the plot, in pixels."""
_CHARACTER, _LINE = 7, 15
"""The room for one character and for one line of text, in pixels."""
_MOST_DOTS = 60
"""More points than this would hide the line, so they get no dots."""
_LONGEST_TITLE = 76
_INK, _CURVE, _GRID, _SHADE = "#222", "#0b62a4", "#e2e2e2", "#f6e3dc"


@dataclass(frozen=True)
class _Axis:
    """Maps [low, high] to pixels. It computes in rationals, so no magnitude overflows."""

    low: mpq
    high: mpq
    start: int
    stop: int

    def __call__(self, value: mpq) -> float:
        share = (value - self.low) / (self.high - self.low)
        return round(self.start + float(share) * (self.stop - self.start), 1)

    def label(self, value: mpq) -> str:
        """The fraction if it is short, else a decimal."""
        if abs(value.numerator) < 10**7 and abs(value.numerator) * value.denominator < 10**7:
            return str(value)
        return f"≈{approximately(value, 4)}"


def svg(
    points: Sequence[tuple[mpq, mpq]],
    beyond: tuple[str | None, str | None],
    tails: tuple[mpq | None, mpq | None],
    title: str,
) -> str:
    """The picture of the line through the points.

    On each side it goes on, dashed, with the slope in `tails`. Without one, a word in `beyond`
    names a shaded region where there is no optimum.
    """
    if len(title) > _LONGEST_TITLE:
        title = f"{title[: _LONGEST_TITLE - 1]}…"
    parts = _plot(points, beyond, tails) if points else _nothing(beyond[0])
    return "\n".join(
        [
            f'<svg xmlns="http://www.w3.org/2000/svg" width="{_WIDTH}" height="{_HEIGHT}" '
            f'viewBox="0 0 {_WIDTH} {_HEIGHT}" font-family="sans-serif" font-size="12" role="img">',
            f"<title>{_escaped(title)}</title>",
            f'<rect width="{_WIDTH}" height="{_HEIGHT}" fill="white"/>',
            *parts,
            f'<path d="M{_LEFT} {_TOP}V{_BOTTOM}H{_RIGHT}" fill="none" stroke="{_INK}"/>',
            _text(_WIDTH / 2, _TOP - 14, title),
            _text((_LEFT + _RIGHT) / 2, _HEIGHT - 8, "t"),
            "</svg>",
        ]
    )


def _nothing(word: str | None) -> list[str]:
    middle = (_LEFT + _RIGHT) / 2, (_TOP + _BOTTOM) / 2
    return [_shade(_LEFT, _RIGHT), _text(*middle, f"{word} on the whole interval")]


def _plot(
    points: Sequence[tuple[mpq, mpq]],
    beyond: tuple[str | None, str | None],
    tails: tuple[mpq | None, mpq | None],
) -> list[str]:
    ends = points[0], points[-1]
    margin = (ends[1][0] - ends[0][0]) / 4 or ONE
    steps = [
        way * (margin if word else margin / 8) for way, word in zip((-1, 1), beyond, strict=True)
    ]
    far = [
        (t + step, value + step * (slope or ZERO))
        for (t, value), step, slope in zip(ends, steps, tails, strict=True)
    ]
    values = [value for _, value in (*points, *far)]
    padding = (max(values) - min(values)) / 12 or ONE
    x = _Axis(far[0][0], far[1][0], _LEFT, _RIGHT)
    y = _Axis(min(values) - padding, max(values) + padding, _BOTTOM, _TOP)

    def line(through: Sequence[tuple[mpq, mpq]], style: str = "") -> str:
        pixels = " ".join(dict.fromkeys(f"{x(t)},{y(value)}" for t, value in through))
        return (
            f'<polyline points="{pixels}" fill="none" stroke="{_CURVE}" stroke-width="2"{style}/>'
        )

    parts = _ticks(points, x, y)
    for end, edge, word, slope in zip(ends, far, beyond, tails, strict=True):
        if slope is not None:
            parts.append(line([end, edge], ' stroke-dasharray="6 4"'))
        elif word:
            start, stop = sorted([x(end[0]), x(edge[0])])
            parts += [_shade(start, stop), _text((start + stop) / 2, _TOP + _LINE + 2, word)]
    parts.append(line(points))
    for t, value in points if len(points) <= _MOST_DOTS else ends:
        parts.append(
            f'<circle cx="{x(t)}" cy="{y(value)}" r="3.5" fill="{_CURVE}">'
            f"<title>t = {x.label(t)}: {y.label(value)}</title></circle>"
        )
    return parts


def _ticks(points: Sequence[tuple[mpq, mpq]], x: _Axis, y: _Axis) -> list[str]:
    """A grid line and a label at each point's coordinates, as far as the labels have room."""
    parts: list[str] = []
    taken: list[tuple[float, float]] = []

    def has_room(middle: float, size: float) -> bool:
        if free := all(abs(middle - other) >= (size + room) / 2 for other, room in taken):
            taken.append((middle, size))
        return free

    for t, _ in (points[0], points[-1], *points):
        if has_room(x(t), _CHARACTER * (len(x.label(t)) + 1)):
            parts.append(f'<path d="M{x(t)} {_TOP}V{_BOTTOM + 4}" stroke="{_GRID}"/>')
            parts.append(_text(x(t), _BOTTOM + _LINE + 2, x.label(t)))
    taken.clear()
    values = [value for _, value in points]
    for value in (min(values), max(values), *values):
        if has_room(y(value), _LINE):
            parts.append(f'<path d="M{_LEFT - 4} {y(value)}H{_RIGHT}" stroke="{_GRID}"/>')
            parts.append(_text(_LEFT - 7, y(value) + 4, y.label(value), "end"))
    return parts


def _shade(start: float, stop: float) -> str:
    return f'<path d="M{start} {_TOP}H{stop}V{_BOTTOM}H{start}Z" fill="{_SHADE}"/>'


def _text(x: float, y: float, text: str, anchor: str = "middle") -> str:
    place = f'x="{x:.1f}" y="{y:.1f}" text-anchor="{anchor}"'
    return f'<text {place} fill="{_INK}">{_escaped(text)}</text>'


def _escaped(text: str) -> str:
    """Text for XML, which allows no control characters."""
    return html.escape("".join(each if each.isprintable() else "?" for each in text))
