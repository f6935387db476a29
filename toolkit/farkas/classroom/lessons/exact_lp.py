"""From an approximate certificate to an exact proof: the conic method (DVZ §§2-5) in the plane."""

from collections.abc import Iterator, Sequence
from functools import partial

from gmpy2 import mpq

from farkas.certificates.proofs import Feasible, Infeasible, Optimal, Unbounded
from farkas.classroom.lessons.exact_lp_events import narrate
from farkas.classroom.lessons.exact_lp_state import MOST_NAMED, SolverState, cone_row, listed, name
from farkas.classroom.lessons.plane import most_violated, program, weighted_sum
from farkas.classroom.scene import Line, Step, View
from farkas.classroom.thresholds import CONIC_SECONDS
from farkas.classroom.wording import linear, number, point
from farkas.lp.calls import feasible, maximize
from farkas.lp.result import Result
from farkas.model.errors import InputError
from farkas.model.events import ApproximateCertificate, EstimateFailed, Event, PulledBack
from farkas.model.numbers import ZERO, Vector, dense
from farkas.model.program import LinearProgram
from farkas.model.row import Row

ENGINE = "ellipsoid"
"""It stops at the requested ε. The default engine is more accurate, and seldom guesses wrong."""
_KEPT = 13
"""Of a long run, this many steps are shown from each end."""
_MAX_ROW_SCALE = 20


def example() -> LinearProgram:
    """A polygon on which the first guess is a wrong vertex, which the pull-back exposes."""
    return program({"A": (2, -5, -5), "B": (2, 1, 25), "C": (1, 1, 16), "D": (-2, 1, 1)}, 3, 1)


def crowded_corner(k: int) -> LinearProgram:
    """E, F and G meet in the optimum, and E and G do not prove it. F is scaled by k."""
    rows = {"E": (1, 4, 17), "F": (k, -k, 2 * k), "G": (-1, 4, 7), "H": (0, -1, 0)}
    return program(rows, 1, 2)


def steps(lp: LinearProgram | None = None) -> Iterator[Step]:
    """Hide the rows behind an oracle, solve, and tell what the solver reported."""
    if lp is not None:  # so that Numba compiles before the time limit starts
        _solve(SolverState(example()), None)
    state = SolverState(lp or example())
    result, recorded = _solve(state, None if lp is None else CONIC_SECONDS)
    yield _problem(state)
    yield _cone(state, recorded)
    slides = list(narrate(state, recorded))
    if (skipped := len(slides) - 2 * _KEPT) > 1:
        sentence = f"The run is long, so {skipped} steps are skipped. This is where they lead."
        before, after = slides[_KEPT - 1].pictures, slides[-_KEPT - 1].pictures
        sentence += " The view has moved closer." * (before[0].view != after[0].view)
        slides[_KEPT:-_KEPT] = [Step(sentence, [], after)]
    yield from slides
    if lp is None:
        yield from _detour()
    state.levels, state.view = [], state.overview
    yield _proof(state, result)


def _detour() -> Iterator[Step]:
    """The end of a run on another LP, in which Lemma 4.4 repairs a weight.

    On G's boundary, E and F are equivalent, so rounding decides which of them gets a weight.
    Only a weight on E needs repair, so F is scaled until the engine picks E.
    """
    for k in range(1, _MAX_ROW_SCALE + 1):
        state = SolverState(crowded_corner(k))
        _, recorded = _solve(state, None, deepest=False)
        if any(isinstance(event, PulledBack) and event.repaired for event in recorded):
            break
    else:
        return
    yield state.step(
        "That pull-back had nothing to mend. For one that has, a detour: maximise "
        f"{linear(state.c, state.names)} here, where three rows meet in the best corner. This "
        "oracle reveals the first violated row. We zoom in, and skip to the first certificate.",
        [(name(row), state.written(row)) for row in state.lp.rows],
        "A triangle, and a further row through its top corner.",
        [Line(row, role="past", label="hidden row") for row in state.lp.rows],
    )
    first = next(k for k, event in enumerate(recorded) if isinstance(event, ApproximateCertificate))
    list(narrate(state, recorded[:first]))  # only to bring the state up to date
    state.view = View.centred((mpq(5), mpq(3)), (2, 2))
    yield from narrate(state, recorded[first:])


def _solve(
    state: SolverState, seconds: float | None, deepest: bool = True
) -> tuple[Result, list[Event]]:
    def violated(rows: Sequence[Row], x: Vector) -> Row | None:
        return most_violated(rows, x) if deepest else next((r for r in rows if r.cuts_off(x)), None)

    cone = {Row.from_terms(r.terms, ZERO, r.label, r.equation): r for r in state.lp.rows}

    def recession(ray: Vector) -> Row | None:
        row = violated(list(cone), ray)
        return None if row is None else cone[row]

    recorded: list[Event] = []
    solve = partial(maximize, dense(state.c, 2)) if state.c else partial(feasible, 2)
    oracle = partial(violated, state.lp.rows)
    result = solve(oracle, recession, (), "conic", ENGINE, seconds, recorded.append)
    if result.status == "limit":
        raise InputError(f"the conic method did not finish: {result.message}")
    return result, recorded


def _problem(state: SolverState) -> Step:
    lp, shown = state.lp, state.lp.rows[:MOST_NAMED]
    task = "Find a feasible point"
    if lp.objective:
        task = f"{'Maximise' if lp.maximize else 'Minimise'} {linear(lp.objective, state.names, 7)}"
        if lp.constant:
            task += f" {'+' if lp.constant > 0 else '−'} {number(abs(lp.constant), 7)}"
    numbers = [(name(row), state.written(row)) for row in shown]
    return state.step(
        f"{task}, with an exact proof. We can see the rows, but the solver cannot: it may only "
        "show a point to an oracle, which accepts it or reveals a violated row.",
        [*numbers, ("rows in all", str(len(lp.rows)))],
        f"The feasible set of {len(lp.rows)} rows.",
        [Line(row, role="past", label="hidden row") for row in shown],
    )


def _cone(state: SolverState, recorded: Sequence[Event]) -> Step:
    shown = state.lp.rows[:MOST_NAMED]
    estimates = [event.estimate for event in recorded if isinstance(event, EstimateFailed)]
    return state.step(
        "The solver works in a cone: a point is (x, y, t) with t = 1, and a·x ≤ b is the vector "
        "(−a, b). The number δ says how close independent vectors come to cancelling. The solver "
        "has only an estimate, δ̂.",
        [(name(row), point(cone_row(row), 7, 3)) for row in shown]
        + [("t ≥ 0", "(0, 0, 1), the row 0 ≤ 1")]
        + [("first δ̂", number(estimate)) for estimate in estimates[:1]],
        "The same set, which is the slice t = 1 of a cone in three dimensions.",
        [Line(row, role="past", label="hidden row") for row in shown],
    )


def _proof(state: SolverState, result: Result) -> Step:
    calls = ("oracle calls", str(result.oracle_calls))
    match result.certificate:
        case Optimal(point=x, multipliers=weighted):
            rows, bound = [row for row, _ in weighted], state.written(weighted_sum(weighted))
            return state.step(
                f"Our LP, and the proof: by the weighted sum of {listed(rows)}, every "
                f"feasible point has {bound}, and {point(x, 8)} attains this. The check needs "
                "only fractions: no floats, no δ̂.",
                [*state.table(weighted), ("sum", bound), ("optimum at", point(x, 8)), calls],
                f"The objective's line touches the feasible set at {point(x, 8)}.",
                [Line(row, role="good", label="row of proof") for row in rows]
                + [state.mark(x, "good", "optimum")],
            )
        case Infeasible(multipliers=weighted):
            rows, bound = [row for row, _ in weighted], state.written(weighted_sum(weighted))
            return state.step(
                f"The proof: the weighted sum of {listed(rows)} is exactly {bound}, which is "
                "false. So no point is feasible.",
                [*state.table(weighted), ("sum", bound), calls],
                f"No point is left by {listed(rows)}.",
                [Line(row, True, role="good", label="row of proof") for row in rows],
            )
        case Unbounded(point=x, ray=ray):
            return state.step(
                "The proof: this point is feasible, no row stops the ray from it, and the "
                "objective improves along the ray. So the LP is unbounded.",
                [("point", point(x, 8)), ("ray", point(ray, 8)), calls],
                "A ray that stays in the feasible set.",
                [state.mark(x, "good", "point"), *state.arrow(x, ray, "good", "ray")],
            )
    assert isinstance(result.certificate, Feasible)
    x = result.certificate.point
    return state.step(
        "The proof is the point itself: in exact arithmetic it satisfies every row.",
        [("point", point(x, 8)), calls],
        "A point of the feasible set.",
        [state.mark(x, "good", "point")],
    )
