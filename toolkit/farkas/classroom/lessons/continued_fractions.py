"""Fractions close in on a number; then that number, the side of a cut, is rounded (DVZ §7.1)."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

from gmpy2 import mpq

from farkas.classroom.lessons.rounded_cut import QUERY, level, rounding_steps
from farkas.classroom.scene import Chart, Dots, Line, Picture, Series, Shape, Step, View
from farkas.model.numbers import approximately
from farkas.model.row import Row
from farkas.rational.continued_fractions import best_above, best_below, convergents

Bracket = tuple[mpq, mpq]
"""The best fractions below and above α, for some limit on the denominator."""


def steps() -> Iterator[Step]:
    """The number that is approached first is the one that is rounded afterwards."""
    alpha = level(QUERY)
    yield from closing_in(alpha)
    yield from rounding_steps()


def closing_in(alpha: mpq) -> Iterator[Step]:
    """A slide for each limit on the denominator that brings a better fraction."""
    limits = range(1, alpha.denominator + 1)
    brackets = [(best_below(alpha, most), best_above(alpha, most)) for most in limits]
    gaps = [
        Series("from below", [alpha - low for low, _ in brackets], start=1),
        Series("from above", [high - alpha for _, high in brackets], "cut", start=1),
    ]

    def slide(sentence: str, most: int, ladder: Sequence[Bracket]) -> Step:
        low, high = ladder[-1]
        numbers = [
            ("α", _with_decimal(alpha)),
            ("denominator", f"at most {most}"),
            ("best below", _with_decimal(low)),
            ("best above", _with_decimal(high)),
            ("convergents", ", ".join(str(q) for q in convergents(alpha) if q.denominator <= most)),
        ]
        alt = "The distance to α from each side falls in steps as the denominator grows."
        chart = Chart(gaps, most, alt, ("denominator at most", "distance"), log=True)
        return Step(sentence, numbers, [_ladder(alpha, ladder)], chart)

    ladder = [brackets[0]]
    yield slide(
        f"How near to α = {alpha} can a fraction with a small denominator get, from below and "
        f"from above? With denominator 1 the best are {ladder[0][0]} and {ladder[0][1]}: "
        "the first convergents of α's continued fraction.",
        1,
        ladder,
    )
    for most, (old, new) in enumerate(pairwise(brackets), 2):
        if new != old:
            ladder.append(new)
            yield slide(_news(alpha, ladder, old == brackets[0]), most, ladder)
            if _newcomer(old, new) in convergents(alpha):
                ladder = [new]


def _newcomer(old: Bracket, new: Bracket) -> mpq:
    return new[0] if new[0] != old[0] else new[1]


def _news(alpha: mpq, ladder: Sequence[Bracket], first: bool) -> str:
    """What the last bracket adds. A ladder runs from one convergent to the next."""
    (low, high), count = ladder[-2], len(ladder) - 1
    q = _newcomer(ladder[-2], ladder[-1])
    side, fixed = ("below", high) if q < alpha else ("above", low)
    mediant = f"({low.numerator} + {high.numerator})/({low.denominator} + {high.denominator}) = {q}"
    if q == alpha:
        return (
            f"{mediant} is α itself, the last convergent. Every best fraction on the way, from "
            "either side, was a convergent or a semiconvergent."
        )
    if q in convergents(alpha):
        return (
            f"{q} is the last one {side} α before the side changes: a convergent. It took {count} "
            f"steps, so {count} is the next term of the continued fraction. Its error, "
            f"{abs(alpha - q)}, is below 1/{q.denominator}²."
        )
    if first:
        return (
            f"Add the numerators and add the denominators: {mediant}. No fraction between {low} "
            f"and {high} has a smaller denominator. It lies {side} α, so it replaces that end."
        )
    if count == 1:
        nearer = "nearer" if abs(q - alpha) < abs(fixed - alpha) else "no nearer"
        return (
            f"Zoom in. {mediant} lands {side} α: now the other end moves. It is {nearer} to α "
            f"than the convergent {fixed}, and the best so far from {side}."
        )
    if count == 2:
        return (
            f"{mediant} is {side} α again, and the convergent {fixed} stays put. The fractions on "
            "the way from one convergent to the next are called semiconvergents."
        )
    return (
        f"Once more from {side}: {q}. Euclid's algorithm lists only convergents and jumps over "
        f"it, yet with a denominator up to {q.denominator} nothing {side} α is nearer."
    )


def _ladder(alpha: mpq, ladder: Sequence[Bracket]) -> Picture:
    """Nested intervals, each beneath the one before."""
    shapes: list[Shape] = [Line(Row([1, 0], alpha), role="aim", label="α")]
    known, named = list(convergents(alpha)), set()
    for depth, bracket in enumerate(ladder):
        ends = [(q, -depth) for q in bracket]
        shapes.append(Dots(ends, joined=True, role="past", label="interval around α"))
        for end in ends:
            if (q := end[0]) in named:
                continue
            named.add(q)
            if q in known:
                shapes.append(Dots([end], role="good", label="convergent", tag=str(q)))
            else:
                shapes.append(Dots([end], label="semiconvergent", tag=str(q)))
    (low, high), (inner_low, inner_high) = ladder[0], ladder[-1]
    room = (high - low) / 10
    view = View((low - room, -mpq(9, 2)), (high + room, 1), stretched=True)
    alt = f"Nested intervals around α; the last is from {inner_low} to {inner_high}."
    return Picture(shapes, view, alt, ("value", ""), f"Between {low} and {high}")


def _with_decimal(q: mpq) -> str:
    decimal = approximately(q, 5)
    return str(q) if q.denominator == 1 else f"{q} {'=' if mpq(decimal) == q else '≈'} {decimal}"
