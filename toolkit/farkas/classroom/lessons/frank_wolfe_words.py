"""What the lesson frank-wolfe says of each oracle call, and of the outcome."""

import math

from gmpy2 import mpq

from farkas.classroom.lessons.convex_runs import Attempt, Race
from farkas.classroom.lessons.plane import squared_distance
from farkas.classroom.thresholds import INVISIBLE_DISTANCE
from farkas.classroom.wording import number
from farkas.model.numbers import approximately
from farkas.model.wording import counted


def sides(race: Race) -> tuple[str, str]:
    """The bound that comes from accepted points, and the one that comes from cuts."""
    return ("lower", "upper") if race.lp.maximize else ("upper", "lower")


def _moved(run: Attempt, k: int, side: str, race: Race) -> bool:
    """Whether call k moved a bound by more than rounding error."""
    before = getattr(run.calls[k - 1], side) if k else math.inf
    return bool(abs(getattr(run.calls[k], side) - before) > float(race.gap) / 10**6)


def of_frank_wolfe(race: Race, k: int) -> str:
    """Call k, counted from 0."""
    run, (primal, dual) = race.runs[0], sides(race)
    if k >= len(run.calls):
        return ""
    call, accepted_before = run.calls[k], any(each.accepted for each in run.calls[:k])
    if k == 0:
        if call.accepted:
            return f"Frank-Wolfe's first point is accepted, so its value is the {primal} bound."
        return "Frank-Wolfe's first point is cut off: nothing on the hatched side is feasible."
    if not call.accepted:
        if _moved(run, k, dual, race):
            gain = number(abs(getattr(call, dual) - getattr(run.calls[k - 1], dual)), 4, 2)
            return f"Frank-Wolfe overshoots, but the new cut tightens its {dual} bound by {gain}."
        return "Frank-Wolfe is cut off. No bound moves, but later queries will obey this cut too."
    if not accepted_before:
        return f"Frank-Wolfe hits the set. That point's value is its first {primal} bound."
    gain = number(abs(getattr(call, primal) - getattr(run.calls[k - 1], primal)), 4, 2)
    if run.calls[k - 1].accepted:
        return (
            "Frank-Wolfe treats its best value as one more cut, so it asks at a better point. "
            f"Accepted: a gain of {gain}."
        )
    return f"Frank-Wolfe steps back behind its last cut. Accepted: its {primal} bound gains {gain}."


def of_cut_loop(race: Race, k: int) -> str:
    """Call k, counted from 0."""
    run, (primal, dual) = race.runs[1], sides(race)
    if k >= len(run.calls):
        return "The cut loop has stopped." if k == len(run.calls) else ""
    call = run.calls[k]
    if call.accepted:
        closed = call.upper - call.lower <= race.gap
        return "The cut loop is accepted" + (f" at its {dual} bound: done." if closed else ".")
    if (
        call.cut
        and squared_distance(call.cut, call.query) < (INVISIBLE_DISTANCE * race.radius) ** 2
    ):
        return "The cut loop violates a row only slightly, but this oracle is exact."
    if k == 0:
        return f"The cut loop is cut off; the best value left in the ball is its {dual} bound."
    if any(each.accepted for each in run.calls[:k]):
        return "The cut loop is cut off."
    if k % 2:
        return "The cut loop tries the best point that its cuts leave: outside the set again."
    return f"The cut loop is cut off again, and still has no point and no {primal} bound."


def of_both(race: Race) -> str:
    """Each method's number of calls, and when it found its first feasible point."""
    firsts = [
        next((f"at call {k}" for k, call in enumerate(run.calls, 1) if call.accepted), "never")
        for run in race.runs
    ]
    return (
        f"Frank-Wolfe took {counted(len(race.runs[0].calls), 'call')} "
        f"and the cut loop {len(race.runs[1].calls)}. "
        "A run that is stopped early also needs a feasible point to show: "
        f"Frank-Wolfe's first came {firsts[0]}, the cut loop's {firsts[1]}."
    )


def of_proofs(race: Race) -> str:
    """What the checker did."""
    primal, dual = sides(race)
    point = f"A point that satisfies every row proves the {primal} bound."
    if any(run.result.x is None for run in race.runs):
        point = f"A run without an exactly feasible point has no {primal} bound."
    return (
        "So far, floats. Now farkas.verify checks both intervals in fractions. "
        f"A weighted sum of cuts, with the ball, proves the {dual} bound. {point}"
    )


def interval(race: Race, run: Attempt) -> str:
    """The proven bounds, rounded outwards to a hundredth of the gap."""
    unit, lower, upper = race.gap / 100, run.result.lower, run.result.upper
    low = "−∞" if lower is None else _decimal(lower // unit, unit)
    high = "∞" if upper is None else _decimal(-(-upper // unit), unit)
    return f"[{low}, {high}]"


def _decimal(count: mpq, unit: mpq) -> str:
    return approximately(count * unit, len(str(count)) + 1).replace("-", "−")
