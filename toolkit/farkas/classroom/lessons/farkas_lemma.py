"""Farkas' lemma: a point satisfies the rows, or the rows add up to 0 ≤ −1, and never both.

The rows (a, b) span a cone in three dimensions. The picture shows its slice in which the second
variable has cancelled, which holds (0, −1) exactly if the system is infeasible.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

from gmpy2 import mpq

from farkas.certificates.proofs import Feasible, Infeasible, Optimal
from farkas.classroom.lessons.plane import program, view_of
from farkas.classroom.live.document import LiveStep
from farkas.classroom.live.system import Lettered, letter, proof_of, weights_of
from farkas.classroom.scene import Arrow, Dots, Line, Picture, Region, Shape, Step, View
from farkas.classroom.wording import inequality, number, point
from farkas.model.errors import InputError
from farkas.model.numbers import ONE, ZERO, Vector, dense
from farkas.model.program import LinearProgram
from farkas.model.row import Row
from farkas.rational.sparse import scaled

WEDGE = program({"A": (-2, 1, 1), "B": (0, -1, 1), "C": (2, 1, 5)}, 1, 1)
MOST_ROWS = 8
FALSE = Row([0, 0], -1)


def steps(lp: LinearProgram | None = None) -> Iterator[LiveStep]:
    """Both alternatives, the multipliers of a contradiction and of an optimum, and exercises."""
    given = Lettered.of(lp or WEDGE, view_of(lp or WEDGE), MOST_ROWS)
    loose = _loosened(given)
    limits = _least_sides(loose)
    k = max(limits)
    clash = given.with_sides({}) if loose is not given else _beyond_limit(loose, k, limits[k])
    ends = [(limits.get(i, row.b), row.b, clash.rows[i].b) for i, row in enumerate(loose.rows)]
    stops = [_stops(2 * min(b) - max(b), 2 * max(b) - min(b), *b) for b in ends]
    both = View.around([loose.view.low, loose.view.high, clash.view.low, clash.view.high], "1/50")
    yield _alternatives(replace(loose, view=both), stops)
    yield _alternatives(replace(clash, view=both), stops)
    yield _multipliers(clash, _contradiction(clash), FALSE, None)
    if loose.c and isinstance(best := proof_of(loose.rows, loose.c), Optimal):
        bound = Row.from_terms(loose.c, best.value)
        yield _multipliers(loose, weights_of(best, len(loose.rows)), bound, best.point)
    k, everything = min(limits), range(len(loose.rows))
    yield loose.exercise(
        f"Exercise 1. Lower the right-hand side of {letter(k)}, and keep the others. What is the "
        "least value at which some point still satisfies every row?",
        [limits[k]],
        everything,
    )
    other = _beyond_limit(loose, k, limits[k] - _unit(loose.rows[k].b - limits[k]))
    question = "Exercise 2. These rows have no common point. Prove it: add them up to 0 ≤ −1."
    yield other.exercise(question, _contradiction(other), everything, FALSE)


def _loosened(system: Lettered) -> Lettered:
    """The system itself if it is feasible; else with right-hand sides raised until it is."""
    while isinstance(proof := proof_of(system.rows), Infeasible):
        weights = weights_of(proof, len(system.rows))
        k = weights.index(max(weights))
        system = system.with_sides({k: system.rows[k].b + 2 / weights[k]})
    return system


def _least_sides(system: Lettered) -> dict[int, mpq]:
    """For each row that has one, the least right-hand side that leaves a point."""
    limits = {}
    for k, row in enumerate(system.rows):
        if not row.terms:
            limits[k] = ZERO
        elif isinstance(least := proof_of(system.rows, scaled(row.terms, -ONE)), Optimal):
            limits[k] = -least.value
    if not limits:
        raise InputError("no right-hand sides make its rows clash; add a row that bounds the set")
    return limits


def _unit(span: mpq) -> mpq:
    """A power of ten between a twentieth and a half of the span."""
    unit = ONE
    while span and not span / 20 < unit <= span / 2:
        unit = unit * 10 if unit <= span / 20 else unit / 10
    return unit


def _beyond_limit(system: Lettered, k: int, limit: mpq) -> Lettered:
    return system.with_sides({k: limit - _unit(system.rows[k].b - limit)})


def _stops(low: mpq, high: mpq, *needed: mpq) -> list[mpq]:
    """A slider's positions: round numbers, and the values that the lesson is about."""
    low, high = (low, high) if low < high else (low - 4, high + 4)
    step = _unit(high - low) / 4
    return sorted({*needed, *(k * step for k in range(low // step, math.ceil(high / step) + 1))})


def _contradiction(system: Lettered) -> list[mpq]:
    proof = proof_of(system.rows)
    assert isinstance(proof, Infeasible), "a right-hand side is below its proven limit"
    return weights_of(proof, len(system.rows))


def _alternatives(system: Lettered, stops: Sequence[Sequence[mpq]]) -> LiveStep:
    proof, (x, y) = proof_of(system.rows), system.names
    scale = max(abs(system.view.low[0]), abs(system.view.high[0])) / 2
    cone = _cone(system.rows, scale)
    if isinstance(proof, Feasible):
        sentence = (
            f"Either a point satisfies all rows. Then the sums of rows in which {y} cancels form a "
            "cone that misses 0 ≤ −1: the point gives a line that separates them."
        )
        task = "Drag a line, or its slider, until no point is left."
        marks = [Dots([proof.point], role="good", label="a solution")]
        cone.append(Line(Row([proof.point[0], -scale], 0), role="good", label="separating line"))
        numbers = [("point", point(proof.point))]
    else:
        sentence = (
            "Or no point does. Then the cone has opened so far that it holds 0 ≤ −1: some sum of "
            "the rows is false. Farkas' lemma says that exactly one of the two happens."
        )
        task, marks = "Drag back, and find where one turns into the other.", []
        numbers = [("multipliers", point(_contradiction(system), 7))]
    view, alt = View.around([(-1, -1), (1, 1)], "1/5"), "The cone of the sums, and 0 ≤ −1."
    pictures = [
        system.picture(*marks, title="Half-planes"),
        Picture(cone, view, alt, ("", ""), f"Sums α {x} ≤ β, as (α, β)"),
    ]
    scene = system.scene("alternatives", f"{sentence} {task}", stops=stops, scale=scale)
    return LiveStep(Step(sentence, [*system.listed(), *numbers], pictures), scene)


def _cone(rows: Sequence[Row], scale: mpq) -> list[Shape]:
    """The sums without the second variable, with α stretched by `scale`; 0 ≤ 1 is among them."""
    triples = [(*dense(row.terms, 2), row.b) for row in rows]
    sums = [(ZERO, ONE), *((a, c) for a, b, c in triples if not b)]
    sums += [
        (b * d - e * a, b * f - e * c) for a, b, c in triples for d, e, f in triples if b > 0 > e
    ]
    rays = [(a * scale / m, c / m) for a, c in sums if (m := max(abs(a * scale), abs(c)))]
    normals = [normal for u, v in rays for normal in ((v, -u), (-v, u), (-u, -v))]
    sides = [Row(normal, 0) for normal in normals]
    return [
        Region([side for side in sides if not any(map(side.cuts_off, rays))], role="set"),
        *(Arrow((0, 0), ray, label="sums of rows") for ray in rays),
        Dots([(0, -1)], role="cut", tag="0 ≤ −1"),
    ]


def _multipliers(
    system: Lettered, weights: Sequence[mpq], target: Row, best: Vector | None
) -> LiveStep:
    total = inequality(target, system.names)
    shapes: list[Shape] = []
    if best is None:
        lead = "Multiply each row by a number ≥ 0, and add. A solution would satisfy the sum too."
        task = "Move the multipliers until the arrows close up and the sum reads 0 ≤ −1."
        news = "Here the left sides cancel, and the sum is 0 ≤ −1."
    else:
        lead = f"Duality: maximise {system.aim}. A sum of rows with that left side is a bound."
        task = "Move the multipliers until the arrows reach the goal, and the sum touches the set."
        news = f"The least such bound, {number(target.b)}, is attained."
        shapes = [Line(target, True, role="cut", label="sum"), Dots([best], role="good")]
    path: list[Vector] = [(ZERO, ZERO)]
    for row, y in zip(system.rows, weights, strict=True):
        path.append(tuple(v + y * a for v, a in zip(path[-1], dense(row.terms, 2), strict=True)))
    chain: list[Shape] = [
        Arrow(*path[i : i + 2], tag=letter(i)) for i, y in enumerate(weights) if y
    ]
    chain.append(Dots(path[-1:], role="good", label="goal"))
    arrows = system.picture(title="Left sides")
    arrows = replace(arrows, shapes=chain, view=View.around(path, "1/3"), alt=news)
    listed = zip(weights, system.listed(), strict=True)
    numbers = [(f"{number(y, 7)} × {name}", text) for y, (name, text) in listed]
    pictures = [system.picture(*shapes, title="The rows"), arrows]
    scene = system.scene(
        "multipliers",
        f"{lead} {task}",
        stops=[_stops(ZERO, 2 * max(weights), y) for y in weights],
        reach=max(abs(v) for spot in path for v in spot) or ONE,
        answer=weights,
        target=target,
        best=best,
    )
    return LiveStep(Step(f"{lead} {news}", [*numbers, ("sum", total)], pictures), scene)
