"""Pictures and charts on matplotlib figures. Pages, slides and notebooks all draw here.

Lengths are in points, and a point is a pixel of a 1280 × 720 screen.
"""

import math
from collections.abc import Sequence
from typing import Any, NamedTuple

from gmpy2 import log10, mpfr, mpq
from matplotlib.lines import Line2D
from matplotlib.patches import Patch, Polygon
from matplotlib.ticker import FuncFormatter, MaxNLocator

from farkas.classroom.scene import Arrow, Chart, Dots, Ellipse, Line, Picture, Region, Role, Shape
from farkas.classroom.window import Spot, Window
from farkas.classroom.wording import number, power_of_ten, shortened
from farkas.model.row import Row

SETTINGS = {
    "font.size": 22,
    "axes.titlesize": 22,
    "axes.linewidth": 1.2,
    "text.parse_math": False,  # a name such as $\x is text
    "svg.fonttype": "none",
    "svg.hashsalt": "farkas",
    "pdf.fonttype": 42,
}


class Box(NamedTuple):
    """A part of a figure, from its bottom left corner."""

    left: float
    bottom: float
    width: float
    height: float


class _Style(NamedTuple):
    colour: str
    dashes: Any
    marker: str
    size: float


# The colours follow Okabe and Ito's palette. No role needs its hue: lines differ by their dashes
# or, if solid, by lightness, and points by their marker or its size.
_LOOKS: dict[Role, _Style] = {
    "set": _Style("#56B4E9", "-", "s", 11),
    "current": _Style("#004488", "-", "o", 14),
    "cut": _Style("#D55E00", (0, (5, 1.5)), "X", 16),
    "past": _Style("#707070", (0, (1, 1.5)), "o", 9),
    "good": _Style("#007050", (0, (5, 1, 1, 1)), "*", 24),
    "aim": _Style("#000000", (0, (2.5, 2.5)), "D", 11),
}
_LEGEND_ROW = 30
_AXIS_MARGIN = 108
"""The margin for a vertical axis's tick labels and name."""
_INK_WIDTH = 0.02
"""A length in the window that a line or a marker would cover."""
_THIN_OUTLINE = 13
"""The line width for a thin region, so that a row drawn along it does not hide it."""


def draw_pictures(figure: Any, box: Box, pictures: Sequence[Picture]) -> None:
    """Pictures side by side, under one legend. Those with the same view share a vertical axis."""
    shared = len({(repr(each.view), each.axes) for each in pictures}) == 1
    lefts = [
        _AXIS_MARGIN if each.axes[1] and not (i and shared) else 8
        for i, each in enumerate(pictures)
    ]
    width, height = (box.width - sum(lefts)) / len(pictures), box.height - 2 * _LEGEND_ROW
    entries: dict[str, Any] = {}
    for i, (picture, left) in enumerate(zip(pictures, lefts, strict=True)):
        place = Box(box.left + i * width + sum(lefts[:i]), box.bottom, left + width, height)
        entries |= _draw_picture(figure, place, picture, left)
    entries.pop("", None)
    _legend(figure, box, entries, max(2, math.ceil(len(entries) / 2)))


def _draw_picture(figure: Any, box: Box, picture: Picture, left: float) -> dict[str, Any]:
    """Draw a picture, and return the samples for the legend by label."""
    narrow, (across, up) = box.width < 500, picture.axes
    up = up if left == _AXIS_MARGIN else ""
    title = 32 if picture.title else 0
    margins = (left, 62 if across else 8, 16, title + 8)
    axes, inner = _axes(figure, box, *margins)
    window = Window(picture.view, inner.width / inner.height)
    entries = {}
    for order, shape in enumerate(picture.shapes):
        if (sample := _draw_shape(axes, window, shape, order)) is not None:
            entries[shape.label] = sample
    axes.set(xlim=(-1, 1), ylim=(-1, 1))
    for index, axis, name in (0, axes.xaxis, across), (1, axes.yaxis, up):
        ticks = window.ticks(index, shortened(name, 16), 4 if narrow else 6)
        axis.set_ticks(*([ticks.places, ticks.labels] if name else [[]]))
        room = inner.height if index else box.width
        axis.labelpad = 10 if index and max(map(len, ticks.labels), default=0) < 4 else 4
        axis.set_label_text(
            name and ticks.name, fontsize=min(22, 1.8 * room / len(ticks.name or " "))
        )
    if title:
        place = (inner.left + inner.width / 2, box.bottom + box.height - 12)
        figure.text(*_fraction(figure, *place), picture.title, ha="center", va="top", weight="bold")
    return entries


def _draw_shape(axes: Any, window: Window, shape: Shape, order: int) -> Any:
    """Draw a shape, and return its sample for the legend; None for a region that is not there."""
    look = _LOOKS[shape.role]
    ink = {"color": look.colour, "zorder": 1 + order / 10**4}
    stroke = {**ink, "linestyle": look.dashes, "linewidth": 2.5 if shape.role == "past" else 3.5}
    marks = {**ink, "marker": look.marker, "markersize": look.size, "markeredgecolor": "white"}
    sample, anchor = Line2D([], [], **stroke), None
    match shape:
        case Region(rows):
            fill = {"facecolor": (look.colour, 0.4), "edgecolor": look.colour, "linewidth": 3}
            if not (corners := window.polygon(rows)):
                return None
            sample = Patch(**fill)
            fill |= {"linewidth": _THIN_OUTLINE, "joinstyle": "round"} if _is_thin(corners) else {}
            axes.add_patch(Polygon(corners, **fill, zorder=ink["zorder"]))
            if all(math.dist(corners[0], corner) < _INK_WIDTH for corner in corners):
                axes.plot(*corners[0], **marks)
            anchor = _middle(window.polygon(rows, 0.9))
        case Line(row, shaded):
            boundary = Row.from_terms(row.terms, row.b, equation=True)
            beyond = Row.from_terms({j: -a for j, a in row.terms.items()}, -row.b)
            if shaded and (corners := window.polygon([beyond])):
                hatch = {"edgecolor": (look.colour, 0.3), "hatch": "/", "linewidth": 0}
                axes.add_patch(Polygon(corners, fill=False, **hatch, zorder=ink["zorder"]))
            if row.terms and (ends := window.polygon([boundary])):
                axes.plot(*zip(min(ends), max(ends), strict=True), **stroke)
                anchor = max(window.polygon([boundary], 0.8), key=lambda p: p[::-1], default=None)
        case Ellipse(centre, Q):
            outline = window.ellipse(centre, Q)
            axes.plot(*zip(*outline, outline[0], strict=True), **stroke)
            anchor = max(outline, key=lambda spot: spot[1])
        case Dots(points, joined):
            line = {"linestyle": "-" if joined else "none", "linewidth": 2}
            sample = Line2D([], [], **marks, **line)
            if spots := [window.spot(point) for point in points]:
                axes.plot(*zip(*spots, strict=True), **marks, **line)
                anchor = spots[-1]
        case Arrow(tail, head):
            sample = Line2D([], [], **stroke, marker=">", markersize=10)
            start, anchor = window.spot(tail), window.spot(head)
            tip = {"arrowstyle": "-|>", "linewidth": 3.5, "shrinkA": 0, "shrinkB": 0}
            tip["linestyle"] = look.dashes
            arrow = axes.annotate("", anchor, start, arrowprops=tip | ink, annotation_clip=False)
            arrow.set_zorder(ink["zorder"])
            arrow.arrow_patch.set_clip_box(axes.bbox)
    if shape.tag and isinstance(shape, Line) and shape.tag_at:
        plate = {"boxstyle": "round,pad=0.15", "facecolor": "white", "edgecolor": look.colour}
        place, text = window.spot(shape.tag_at), shortened(shape.tag, 20)
        axes.text(*place, text, ha="center", va="center", bbox=plate, zorder=5)
    elif shape.tag and anchor:
        _tag(axes, anchor, shape.tag)
    return sample


def _is_thin(corners: Sequence[Spot]) -> bool:
    """Whether a convex polygon is thinner than a drawn line, by its area and perimeter."""
    sides = list(zip(corners, [*corners[1:], corners[0]], strict=True))
    area = abs(sum(p[0] * q[1] - p[1] * q[0] for p, q in sides)) / 2
    return 4 * area <= _INK_WIDTH * sum(math.dist(p, q) for p, q in sides)


def _middle(spots: Sequence[Spot]) -> Spot | None:
    if not spots:
        return None
    return sum(x for x, _ in spots) / len(spots), sum(y for _, y in spots) / len(spots)


def _tag(axes: Any, spot: Spot, text: str) -> None:
    """Above the spot and to its right, unless the frame is in the way."""
    right, above = spot[0] < 0.5, spot[1] < 0.75
    axes.annotate(
        shortened(text, 20),
        spot,
        (10 if right else -10, 10 if above else -10),
        textcoords="offset points",
        ha="left" if right else "right",
        va="bottom" if above else "top",
        bbox={"facecolor": "white", "alpha": 0.8, "edgecolor": "none", "pad": 1.5},
        zorder=5,
    )


def draw_chart(figure: Any, box: Box, chart: Chart) -> None:
    """A chart whose frame fits the whole run, so that it stands still from step to step."""
    columns = 3 if sum(len(each.label) + 6 for each in chart.series) <= 36 else 2
    rows = math.ceil(len(chart.series) / columns)
    axes, _ = _axes(figure, box, 100, 60, 28, rows * _LEGEND_ROW + 4)
    entries = {}
    for series in chart.series:
        look = _LOOKS[series.role]
        ys = [_height(value, chart.log) for value in series.values]
        xs = range(series.start, series.start + len(ys))
        known = [(x, y) for x, y in zip(xs, ys, strict=True) if not math.isnan(y)]
        if known:
            axes.update_datalim(known)
        shown = len(ys) if series.bound else max(0, chart.now - series.start + 1)
        stroke = {"color": look.colour, "linestyle": look.dashes, "linewidth": 3}
        (entries[series.label],) = axes.plot(xs[:shown], ys[:shown], **stroke)
        if not series.bound and (so_far := [spot for spot in known if spot[0] <= chart.now]):
            axes.plot(
                *so_far[-1], color=look.colour, marker=look.marker, markersize=0.8 * look.size
            )
    axes.margins(0.04, 0.1)
    axes.set(xlabel=chart.axes[0], ylabel=chart.axes[1])
    axes.xaxis.set_major_locator(MaxNLocator(5, integer=True))
    axes.yaxis.set_major_locator(MaxNLocator(3, integer=chart.log, min_n_ticks=2))
    axes.yaxis.set_major_formatter(FuncFormatter(_power if chart.log else _decimal))
    axes.spines[["top", "right"]].set_visible(False)
    _legend(figure, box, entries, columns)


def _height(value: Any, log: bool) -> float:
    if value is None or (isinstance(value, float) and not math.isfinite(value)):
        return math.nan
    if log:
        return float(log10(mpfr(mpq(value)))) if value > 0 else math.nan
    return float(value) if abs(value) < 1e300 else math.nan


def _power(exponent: float, _: object) -> str:
    whole = round(exponent)
    if abs(exponent - whole) > 1e-9 and abs(exponent) < 300:
        return number(10**exponent, 0, 2).removeprefix("≈")
    return f"{10**whole:g}" if -2 <= whole <= 3 else power_of_ten(whole)


def _decimal(value: float, _: object) -> str:
    return f"{value:.4g}".replace("-", "−")


def _axes(
    figure: Any, box: Box, left: float, bottom: float, right: float, top: float
) -> tuple[Any, Box]:
    """Axes within these margins of the box."""
    inner = Box(
        box.left + left, box.bottom + bottom, box.width - left - right, box.height - bottom - top
    )
    return figure.add_axes((*_fraction(figure, *inner[:2]), *_fraction(figure, *inner[2:]))), inner


def _fraction(figure: Any, x: float, y: float) -> tuple[float, float]:
    """Lengths in points as fractions of the figure's size."""
    width, height = 72 * figure.get_size_inches()
    return x / width, y / height


def _legend(figure: Any, box: Box, entries: dict[str, Any], columns: int) -> None:
    if not entries:
        return
    legend = figure.legend(
        list(entries.values()),
        ["text"] * len(entries),  # matplotlib would drop a label that starts with "_"
        loc="upper right",
        bbox_to_anchor=_fraction(figure, box.left + box.width - 8, box.bottom + box.height),
        ncols=columns,
        frameon=False,
        borderaxespad=0,
        borderpad=0.1,
        labelspacing=0.25,
        handlelength=1.6,
        handletextpad=0.4,
        columnspacing=1,
    )
    for text, label in zip(legend.get_texts(), entries, strict=True):
        text.set_text(shortened(label, 24))
