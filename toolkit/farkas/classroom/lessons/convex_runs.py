"""Recorded runs of `farkas.convex` on a polygon, and the race of Frank-Wolfe and the cut loop."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

from gmpy2 import mpq, sqrt

from farkas import convex
from farkas.checking.verifying import verify
from farkas.classroom.lessons.plane import corners, most_violated
from farkas.classroom.scene import View
from farkas.classroom.thresholds import FRANK_WOLFE_CALLS, FRANK_WOLFE_RANGE
from farkas.classroom.window import clipped
from farkas.classroom.wording import exponent_of_ten
from farkas.convex.answers import ConvexResult
from farkas.interfaces.solving import solve
from farkas.model.errors import InputError
from farkas.model.events import ConvexRound, Event
from farkas.model.numbers import ZERO, Sparse, Vector, dense, dot
from farkas.model.outcomes import Status
from farkas.model.program import LinearProgram
from farkas.model.row import Row

METHODS = {"frank-wolfe": "Frank-Wolfe", "cut-loop": "Cut loop"}


@dataclass(frozen=True)
class Attempt:
    """One method's oracle calls, and its checked result."""

    title: str
    calls: list[ConvexRound]
    result: ConvexResult
    trusted: tuple[str, ...] = ()


def attempt(title: str, solver: Callable[..., ConvexResult], *arguments: Any) -> Attempt:
    """Call the solver, and keep the rounds in which it queried the oracle."""
    events: list[Event] = []
    result = solver(*arguments, callback=events.append)
    return Attempt(title, [e for e in events if isinstance(e, ConvexRound) and e.asked], result)


def power_below(value: mpq) -> mpq:
    """The largest power of ten up to the value."""
    return mpq(10) ** exponent_of_ten(value)


def gap_for(c: Sparse, vertices: Sequence[Vector]) -> mpq:
    """A round number that is at most 1% of the objective's range."""
    values = [dot(c, x) for x in vertices]
    return power_below((max(values) - min(values)) / 100)


@dataclass(frozen=True)
class Race:
    """Both runs, on an LP whose constant is left out."""

    lp: LinearProgram
    constant: mpq
    radius: mpq
    gap: mpq
    runs: list[Attempt]


def race(lp: LinearProgram) -> Race:
    """Run both methods in a ball with room to spare, to at most 1% of the objective's range."""
    vertices = _vertices(lp)
    if len({dot(lp.objective or {}, x) for x in vertices}) < 2:
        raise InputError("all feasible points are equally good, so there is nothing to optimise")
    reach = mpq(sqrt(max(x * x + y * y for x, y in vertices))) * mpq(9, 8)
    unit = power_below(reach) / 2
    radius, gap = (reach // unit + 1) * unit, gap_for(lp.objective or {}, vertices)
    if not all(1 / FRANK_WOLFE_RANGE < size < FRANK_WOLFE_RANGE for size in (radius, gap)):
        raise InputError("both methods work in floats, and its scale is beyond them; rescale it")
    plain = replace(lp, constant=ZERO)
    runs = [_run(plain, method, radius, gap) for method in METHODS]
    return Race(plain, lp.constant, radius, gap, runs)


def _vertices(lp: LinearProgram) -> list[Vector]:
    vertices = corners(lp)
    if not vertices and solve(replace(lp, objective=None)).status == Status.INFEASIBLE:
        raise InputError("it is infeasible, so there is no optimum for the bounds to close in on")
    box = View((-1, -1), (1, 1)).corners()
    cone = [Row.from_terms(row.terms, ZERO, equation=row.equation) for row in lp.rows]
    if any(any(ray) for ray in clipped(box, cone)):
        raise InputError("both methods need a bounded set; give each variable two bounds")
    return vertices


def _run(lp: LinearProgram, method: str, radius: mpq, gap: mpq) -> Attempt:
    oracle = partial(most_violated, [row for row in lp.rows if row.terms and not row.equation])
    known = [row for row in lp.rows if row.equation]
    task = dense(lp.objective or {}, 2), oracle, radius, known, gap, method, FRANK_WOLFE_CALLS
    run = attempt(METHODS[method], convex.maximize if lp.maximize else convex.minimize, *task)
    proof = run.result.certificate
    if proof is None or proof.claim != "interval" or not run.calls:
        raise InputError(f"{method} proved no interval in floats: {run.result.message}")
    if not (verdict := verify(proof, lp)):
        raise InputError(f"the interval of {method} was refused: {verdict.reason}")
    return replace(run, trusted=verdict.trusted)
