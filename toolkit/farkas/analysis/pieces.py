"""The parts from which the searches along costs and sides build a trace."""

from dataclasses import dataclass, field
from typing import NamedTuple

from gmpy2 import mpq

from farkas.certificates.curves import LINEAR, OPEN, End, Knot, Trace
from farkas.certificates.parametric import Affine, Witness


class SupportingLine(NamedTuple):
    """A line that bounds the optimum for every t, with its proof."""

    line: Affine
    witness: Witness


@dataclass
class Branch:
    """The curve on one side of a knot, listed outwards."""

    end: End
    knots: list[Knot] = field(default_factory=list)
    tangents: list[SupportingLine] = field(default_factory=list)
    """At least those of its pieces, and the one that `end` refers to."""


def joined(middle: Knot, tangent: SupportingLine, left: Branch, right: Branch) -> Trace:
    """The trace of two branches from one knot, which the tangent meets."""
    knots = (*reversed(left.knots), middle, *right.knots)
    return traced(knots, left.end, right.end, [tangent, *left.tangents, *right.tangents])


def traced(knots: tuple[Knot, ...], left: End, right: End, tangents: list[SupportingLine]) -> Trace:
    """The trace through the knots, with only those of the tangents that its check needs."""
    witnesses = dict(reversed(tangents))
    inner = Trace(knots, left, right, ()).slopes[1:-1]
    through = [(knots[0], left.slope), *zip(knots, inner, strict=False), (knots[-1], right.slope)]
    lines = [_through(knot, slope) for knot, slope in through if slope is not None]
    lines = lines or [next(line for line in witnesses if line.at(knots[0].t) == knots[0].value)]
    return Trace(knots, left, right, tuple([witnesses[line] for line in dict.fromkeys(lines)]))


def part(knots: list[Knot], tangents: list[SupportingLine]) -> Trace | None:
    """The trace of neighbouring knots, which says nothing beyond them; None without a piece."""
    if len(knots) < 2:
        return None
    end, ordered = End(OPEN), tuple(sorted(knots, key=lambda knot: knot.t))
    return traced(breakpoints(ordered, end, end), end, end, tangents)


def _through(knot: Knot, slope: mpq) -> Affine:
    return Affine(knot.value - slope * knot.t, slope)


def breakpoints(knots: tuple[Knot, ...], left: End, right: End) -> tuple[Knot, ...]:
    """The knots at which the curve ends or bends. Of a line without ends, the first stays."""
    slopes = Trace(knots, left, right, ()).slopes
    kept = [knot for k, knot in enumerate(knots) if slopes[k] is None or slopes[k] != slopes[k + 1]]
    assert kept or left.kind == right.kind == LINEAR
    return tuple(kept) or knots[:1]
