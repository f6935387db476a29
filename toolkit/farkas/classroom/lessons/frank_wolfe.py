"""DHHW's Frank-Wolfe method and the standard cut loop, call by call on the same oracle."""

import math
from collections.abc import Iterator
from dataclasses import replace

from gmpy2 import mpq

from farkas.classroom.lessons import frank_wolfe_words as words
from farkas.classroom.lessons.convex_runs import Attempt, Race, race
from farkas.classroom.lessons.plane import names, program
from farkas.classroom.scene import (
    Chart,
    Dots,
    Ellipse,
    Line,
    Picture,
    Region,
    Role,
    Series,
    Shape,
    Step,
    View,
)
from farkas.classroom.wording import bounds_text, linear, number, point, row_name
from farkas.model.outcomes import Status
from farkas.model.program import LinearProgram
from farkas.model.row import Row
from farkas.model.wording import counted

MOST_STEPS = 26
"""Of a longer run, the calls in the middle are skipped."""
ZOOM = 2
"""The view stands still until what is left to see is smaller by this factor."""


def polygon(sides: int = 24) -> LinearProgram:
    """Nearly the disc of radius 2 around (2, −1), with the objective x + 2y."""
    rows = {}
    for i in range(sides):
        a, b = (round(100 * wave(2 * math.pi * i / sides)) for wave in (math.cos, math.sin))
        rows[f"side {i + 1}"] = a, b, 2 * a - b + 200
    return program(rows, 1, 2)


def steps(lp: LinearProgram | None = None) -> Iterator[Step]:
    """The problem, one step for each oracle call, and the proven intervals."""
    both = race(lp or polygon())
    view = View.around([(-both.radius, -both.radius), (both.radius, both.radius)], mpq(1, 20))
    yield from _problem(both, view)
    count = max(len(run.calls) for run in both.runs)
    skipped = range(MOST_STEPS - 4, count - 4)
    for k in (k for k in range(count) if k not in skipped):
        notes = [words.of_frank_wolfe(both, k), words.of_cut_loop(both, k)]
        if skipped and k == skipped.stop:
            notes.insert(0, f"Calls {skipped.start + 1} to {skipped.stop} are skipped.")
        if k and ZOOM * max((closer := _still_to_see(both, k)).half) <= max(view.half):
            view, notes = closer, ["We zoom in.", *notes]
        pictures = [_picture(both, run, k, view) for run in both.runs]
        yield Step(" ".join(filter(None, notes)), _numbers(both, k), pictures, _chart(both, k))
    yield from _conclusion(both, count, view)


def _still_to_see(both: Race, k: int) -> View:
    """A square around the queries from call k on, and wide enough for several gaps."""
    queries = [call.query.tolist() for run in both.runs for call in run.calls[k:] or run.calls[-1:]]
    box = View.around(queries, 0) if len(set(map(tuple, queries))) > 1 else View(*queries[:1] * 2)
    least = 4 * both.gap / max(map(abs, (both.lp.objective or {}).values()))
    return View.centred(box.middle, [max(max(box.half) * 3 / 2, least)] * 2)


def _background(both: Race) -> list[Shape]:
    square = both.radius**2
    ball = Ellipse((0, 0), ((square, 0), (0, square)), role="past")
    return [ball, Region(both.lp.rows, role="set")]


def _problem(both: Race, view: View) -> Iterator[Step]:
    lp, radius = both.lp, number(both.radius)
    aim = "maximise" if lp.maximize else "minimise"
    objective = linear(lp.objective or {}, names(lp))
    numbers = [(aim, objective), ("rows", str(len(lp.rows))), ("radius of the ball", radius)]
    numbers += [("stop at a gap of", number(both.gap))]
    numbers += [("constant left out", number(both.constant))] if both.constant else []
    ball, region = _background(both)
    shapes = [replace(ball, label="known ball"), replace(region, label="feasible set")]
    alt = f"The feasible set, inside a ball of radius {radius}."
    yield Step(
        f"Two methods {aim} {objective} over a set inside a known ball. They cannot see the set: "
        "an oracle accepts a point that they ask about, or returns a row that cuts it off.",
        numbers,
        [Picture(shapes, view, alt, names(lp), run.title) for run in both.runs],
    )
    pictures = []
    for run in both.runs:
        first = Dots([run.calls[0].query], label="query")
        alt = f"{run.title} first asks about {point(run.calls[0].query, 6, 3)}."
        pictures.append(Picture([*shapes, first], view, alt, names(lp), run.title))
    yield Step(
        "They differ only in where they ask. The cut loop takes the best point not yet ruled out. "
        "Frank-Wolfe finds the shortest average of its inequalities, which yields a point inside "
        "them all.",
        numbers,
        pictures,
    )


def _picture(both: Race, run: Attempt, k: int, view: View) -> Picture:
    """After call k. A run that has stopped shows its best point."""
    past, now = run.calls[:k], run.calls[min(k, len(run.calls) - 1)]
    shapes = _background(both)
    shapes += [Line(call.cut, role="past", label="old cuts") for call in past if call.cut]
    shapes.append(
        Dots([call.query for call in past], role="past", label="old queries" if past else "")
    )
    roles: tuple[Role, Role] = "good", "aim"
    for side, role in zip(words.sides(both), roles, strict=True):
        if math.isfinite(value := getattr(now, side)):
            level = Row.from_terms(both.lp.objective or {}, mpq(value))
            shapes.append(Line(level, role=role, label=f"{side} bound"))
    if k < len(run.calls):
        shapes += [Line(now.cut, True, role="cut", label="new cut")] if now.cut else []
        shapes.append(Dots([now.query], label="query"))
        state = f"asks about {point(now.query, 6, 3)}: {'accepted' if now.accepted else 'cut off'}"
    else:
        shapes += [Dots([run.result.x], role="good", tag="best")] if run.result.x else []
        state = f"has stopped after {len(run.calls)} calls"
    return Picture(shapes, view, f"{run.title} {state}.", names(both.lp), run.title)


def _numbers(both: Race, k: int) -> list[tuple[str, str]]:
    numbers = [("oracle call", str(k + 1))]
    for run in both.runs:
        call = run.calls[min(k, len(run.calls) - 1)]
        asked = f"asks {point(call.query, 6, 3)}" if k < len(run.calls) else "stopped"
        numbers += [(run.title, asked), ("its bounds", bounds_text(call.lower, call.upper, 4))]
    cuts = [run.calls[k].cut for run in both.runs if k < len(run.calls)]
    if named := [row_name(cut) for cut in cuts if cut is not None]:
        numbers.append(("cut by", ", ".join(dict.fromkeys(named))))
    return numbers


def _chart(both: Race, k: int) -> Chart:
    looks: list[tuple[str, tuple[Role, Role]]] = [
        ("FW", ("good", "aim")),
        ("loop", ("cut", "past")),
    ]
    series = [
        Series(f"{name} {side}", [getattr(call, side) for call in run.calls], role, start=1)
        for run, (name, roles) in zip(both.runs, looks, strict=True)
        for side, role in zip(words.sides(both), roles, strict=True)
    ]
    alt = "The lower and upper bounds of both methods after each oracle call."
    return Chart(series, k + 1, alt, ("oracle calls", "bounds"))


def _conclusion(both: Race, count: int, view: View) -> Iterator[Step]:
    pictures = [_picture(both, run, count, view) for run in both.runs]
    numbers = []
    for run in both.runs:
        ended = "within the gap" if run.result.status == Status.OPTIMAL else "gap not closed"
        numbers += [(run.title, counted(len(run.calls), "call")), ("ended", ended)]
    yield Step(words.of_both(both), numbers, pictures, _chart(both, count - 1))
    numbers = [(run.title, words.interval(both, run)) for run in both.runs]
    numbers += [("constant left out", number(both.constant))] if both.constant else []
    trusted = dict.fromkeys(each for run in both.runs for each in run.trusted)
    numbers += [("checker", "both valid"), ("on trust", "; ".join(trusted) or "nothing")]
    yield Step(words.of_proofs(both), numbers, pictures)
