"""Two exercises for each lesson, in a function named like its module. Answers are checked."""

import math
from collections.abc import Iterator, Sequence
from itertools import count
from typing import TypeAlias

import numpy as np
from gmpy2 import mpq

from farkas.certificates.proofs import Optimal
from farkas.classroom.lessons.plane import label_spots, program
from farkas.classroom.lessons.thin_cone import NAMES, region
from farkas.classroom.scene import Arrow, Dots, Exercise, Line, Picture, Region, Shape, View
from farkas.classroom.wording import inequality, number, row_name
from farkas.cones import Orthant
from farkas.interfaces.solving import solve
from farkas.model.errors import FarkasError
from farkas.model.row import Row
from farkas.perceptron import width
from farkas.rational.continued_fractions import best_above, strictly_below

_Table: TypeAlias = Sequence[Sequence[int | mpq]]
"""Rows (a, b) of a·x ≤ b, which are named A, B, C, …"""
_Pair: TypeAlias = tuple[int, int]


def ellipsoid() -> Iterator[Exercise]:
    rows: _Table = (-2, 2, -1), (0, -1, 2), (2, 2, 1)
    proof = _optimum(rows, (1, 3))
    yield _by_proof(
        f"P is {_written(rows)}. We ask whether P has a point with x + 3y ≥ γ. What is the "
        "largest γ for which it has?",
        proof,
        _plane(rows, (-2, -3), (3, 1)),
    )
    rows = (2, 1, 1), (1, 2, 1), (-1, -1, -1)
    proof = _optimum([(a, b, -1, c) for a, b, c in rows], (0, 0, -1))
    yield Exercise(
        f"No point has {_written(rows)}. Relaxing must not change that. What is the least ε "
        "that, added to each right-hand side, lets a point in?",
        -proof.value,
        f"{-proof.value}. The sum {_sum(proof)} reads 0 ≤ ε − {-proof.value}. So 1/λ must stay "
        "below that.",
        _plane(rows, (-1, -1), (2, 2)),
    )


def exact_lp() -> Iterator[Exercise]:
    rows: _Table = (2, -5, -5), (2, 1, 25), (1, 1, 16), (-2, 1, 1)
    yield _by_weight(
        f"Maximise 5x + 3y, given {_written(rows)}. What weight has B in the proof?",
        _optimum(rows, (5, 3)),
        "B",
        _plane(rows, (-1, 0), (12, 12)),
    )
    rows = (1, 0, 2), (1, 1, 4), (1, 3, 8)
    yield _by_weight(
        f"Here are {_written(rows)}. The sum 2·B − A is x + 2y ≤ 6, but a negative weight "
        "proves nothing. Get the same sum from B and C. What weight has C?",
        _optimum([(0, 0, 0), *rows[1:]], (1, 2)),
        "C",
        _plane(rows, (0, 0), (4, 4)),
    )


def float_vs_exact() -> Iterator[Exercise]:
    rows, slack = ((1, -1, 0), (-10, 11, 2)), mpq(1, 10)
    yield _by_proof(
        f"A blunter wedge has {_written(rows)}. What is the largest x + y in it?",
        _optimum(rows, (1, 1)),
        _plane(rows, (-1, -1), (3, 3)),
    )
    loose = [(a, b, c + slack) for a, b, c in rows]
    yield _by_proof(
        f"A solver forgives a violation of {slack} in each row, so it accepts {_written(loose)}. "
        "How large can x + y now get?",
        _optimum(loose, (1, 1)),
        _plane(loose, (-1, -1), (4, 4)),
    )


def continued_fractions() -> Iterator[Exercise]:
    alpha, most = mpq(43, 30), 6
    short = sorted({mpq(p, q) for q in range(1, most + 1) for p in range(q, 2 * q + 1)})
    shapes = [
        Line(Row([1, 0], alpha), role="aim", label="α"),
        Dots([(q, q.denominator) for q in short], label="fractions"),
    ]
    alt = f"The fractions from 1 to 2 with denominators up to {most}, and α among them."
    picture = Picture(shapes, View((0.9, 0.5), (2.1, 6.5), True), alt, ("value", "denominator"))
    above, below = best_above(alpha, most), strictly_below(alpha, most)
    _require(below < alpha < above == short[short.index(below) + 1])
    neighbours = f"{below} and {above} are neighbours: their mediant has a larger denominator."
    yield Exercise(
        f"Which is the least fraction above α = {alpha} with a denominator up to {most}?",
        above,
        f"{above}. {neighbours}",
        picture,
    )
    yield Exercise(
        f"An oracle says x + y < {alpha}, and each corner has a common denominator up to {most}. "
        "The cut is rounded to x + y ≤ β. What is the least β that is sure to be safe?",
        below,
        f"{below}. {neighbours}",
        picture,
    )


def perceptron() -> Iterator[Exercise]:
    square = _squared_width((0, 1), (3, -4))
    yield Exercise(
        "A cone has the rows x₂ > 0 and 3x₁ − 4x₂ > 0. Its width τ is the sine of half its "
        "angle. What is τ²?",
        square,
        f"{square}. The unit normals have the product −4/5, and τ² = (1 − 4/5)/2.",
        _cone((0, 1), (3, -4)),
    )
    square = _squared_width((0, 1), (7, -24))
    bound = mpq(math.floor(1 / square))
    yield Exercise(
        "A thinner cone has the rows x₂ > 0 and 7x₁ − 24x₂ > 0. How many updates does the "
        "bound of this lesson allow?",
        bound,
        f"{bound}. Here τ² = {square}, and kτ ≤ √k holds up to k = 1/τ².",
        _cone((0, 1), (7, -24)),
    )


def rescaled_perceptron() -> Iterator[Exercise]:
    before, after = (_squared_width((a, 8), (a, -8)) for a in (3, 6))
    yield Exercise(
        f"The cone 3x₁ ± 8x₂ > 0 has τ² = {before}. A rescaling along u = (1, 0) turns each row "
        "a into a + (a·u)u. What is τ² then?",
        after,
        f"{after}. The rows become (6, ±8), of length 10, and the centre is still u.",
        _cone((3, 8), (3, -8)),
    )
    k = next(k for k in count() if 4 * _squared_width((2**k, 20), (2**k, -20)) >= 1)
    yield Exercise(
        "Now start from x₁ ± 20x₂ > 0, and rescale along u = (1, 0) again and again. After how "
        "many rescalings is τ at least 1/2?",
        mpq(k),
        f"{k}. After k of them the rows are (2ᵏ, ±20), so τ² = 4ᵏ/(4ᵏ + 400).",
        _cone((1, 20), (1, -20)),
    )


def frank_wolfe() -> Iterator[Exercise]:
    rows: _Table = (1, 1, 3), (-1, 2, 2), (0, 1, 2)
    yield _by_proof(
        f"The cut loop maximises x + 2y, and has the cuts {_written(rows)}. Leaving the ball "
        "aside, what upper bound do they give?",
        _optimum(rows, (1, 2)),
        _plane(rows, (-1, -1), (4, 3)),
    )
    square, ends = _squared_width((0, 1), (4, -3)), [(0, 1), (mpq(4, 5), mpq(-3, 5))]
    shapes: list[Shape] = [Dots(ends, joined=True, role="past", label="averages")]
    shapes += [Arrow((0, 0), end, label="vector") for end in ends]
    yield Exercise(
        "Frank-Wolfe seeks the shortest weighted average of its vectors. What is the squared "
        "length of the shortest average of (0, 1) and (4/5, −3/5)?",
        square,
        f"{square}. Both have length 1, so the midpoint is nearest to the origin.",
        Picture(shapes, View.around(ends), "Two arrows, and the segment between their heads."),
    )


def _require(holds: bool) -> None:
    if not holds:
        raise FarkasError("the answer to an exercise failed its check")


def _optimum(table: _Table, objective: Sequence[int]) -> Optimal:
    """The maximum's proof, which `solve` has had checked."""
    lp = program(dict(zip("ABCD", table, strict=False)), *objective, names="xyε"[: len(objective)])
    proof = solve(lp).certificate
    if not isinstance(proof, Optimal):
        raise FarkasError("an exercise got no proven optimum")
    return proof


def _squared_width(a: _Pair, b: _Pair) -> mpq:
    """τ², checked by 2τ² − 1 being the cosine between the two rows."""
    square = width([a, b], Orthant(2)).squared
    assert square is not None
    cosine, product = 2 * square - 1, a[0] * b[0] + a[1] * b[1]
    lengths = (a[0] ** 2 + a[1] ** 2) * (b[0] ** 2 + b[1] ** 2)
    _require(cosine * abs(cosine) * lengths == product * abs(product))
    return square


def _by_proof(question: str, proof: Optimal, picture: Picture) -> Exercise:
    x, y = map(number, proof.point)
    solution = f"{proof.value}. The sum {_sum(proof)} allows no more, and ({x}, {y}) attains it."
    return Exercise(question, proof.value, solution, picture)


def _by_weight(question: str, proof: Optimal, name: str, picture: Picture) -> Exercise:
    (weight,) = (y for row, y in proof.multipliers if row_name(row) == name)
    solution = f"{weight}. The sum {_sum(proof)} bounds the objective by {number(proof.value)}."
    return Exercise(question, weight, solution, picture)


def _sum(proof: Optimal) -> str:
    weights = sorted((row_name(row), y) for row, y in proof.multipliers)
    return " + ".join(f"{y}·{name}" for name, y in weights)


def _rows(table: _Table) -> dict[str, Row]:
    return {name: Row(a, b) for name, (*a, b) in zip("ABCD", table, strict=False)}


def _written(table: _Table) -> str:
    """The rows with their names. A line does not break inside one."""
    texts = (f"{name}: {inequality(row, 'xy')}" for name, row in _rows(table).items())
    return ", ".join(text.replace(" ", "\N{NO-BREAK SPACE}") for text in texts)


def _plane(table: _Table, low: _Pair, high: _Pair) -> Picture:
    named, view = _rows(table), View(low, high)
    rows = list(named.values())
    shapes: list[Shape] = [Region(rows, role="set", label="feasible set")]
    for name, spot in zip(named, label_spots(view, rows, rows), strict=True):
        shapes.append(Line(named[name], label="row", tag=name, tag_at=spot))
    return Picture(shapes, view, "The rows of the exercise.")


def _cone(a: _Pair, b: _Pair) -> Picture:
    cone = region(np.array([a, b]))
    return Picture([cone], View((-0.2, -1), (2, 1)), "The cone of the exercise.", NAMES)
