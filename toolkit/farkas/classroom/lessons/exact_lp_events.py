"""A slide for each event of the conic method."""

from collections.abc import Iterator, Sequence
from itertools import groupby

from gmpy2 import sqrt

from farkas.classroom.lessons.exact_lp_state import SolverState, cone_row, listed, name
from farkas.classroom.lessons.plane import excess, weighted_sum
from farkas.classroom.scene import Line, Shape, Step, View
from farkas.classroom.wording import number, point
from farkas.model import events
from farkas.model.numbers import ONE, ZERO, dot, sparse
from farkas.model.row import Row
from farkas.rational.pull_back import Failure
from farkas.rational.sparse import norm_above, plus

_ZOOM = 3


def narrate(state: SolverState, recorded: Sequence[events.Event]) -> Iterator[Step]:
    """The run in order. Accepted queries that follow one another share a slide."""
    silent = events.EngineAdvanced, events.PrecisionRaised, events.Compiling, events.PhaseStarted
    previous: events.Event | None = None
    shown = [event for event in recorded if not isinstance(event, silent)]
    for accepted, run in groupby(shown, _is_acceptance):
        if accepted:
            yield _accepted(state, list(run))
            continue
        for event in run:
            match event:
                case events.OracleAnswered(recession=True):
                    yield _direction(state, event)
                case events.OracleAnswered():
                    yield _refused(state, event)
                case events.ApproximateCertificate():
                    yield from _zoom(state)
                    yield _approximate(state, event)
                case events.RowsFixed():
                    yield _fixed(state, event, previous)
                case events.DualSolved():
                    yield _dual(state, event)
                case events.PulledBack():
                    yield _pulled_back(state, event)
                case events.EstimateFailed():
                    yield _failed(state, event, previous)
            previous = event


def _zoom(state: SolverState) -> Iterator[Step]:
    if state.best and state.view is state.overview and state.best in state.view:
        half = [h / _ZOOM for h in state.view.half]
        state.view = View.centred(state.best, half, state.view.stretched)
        yield state.step(
            f"We look {_ZOOM} times closer, around the best point. The engine works only to a set "
            "accuracy, and will stop when the room beyond the dashed line is too thin for it.",
            [("best point", point(state.best, 8))],
            "A closer view, with the best point in the middle.",
            [state.mark(state.best, "current", "best point")],
        )


def _approximate(state: SolverState, event: events.ApproximateCertificate) -> Step:
    weighted = state.weighted(event.combination, event.tau or ONE)
    rows, numbers = [row for row, _ in weighted], state.table(weighted)
    summed = weighted_sum(weighted)
    wanted = Row.from_terms(state.c, dot(state.c, state.best or (ZERO, ZERO)))
    error = norm_above(plus(sparse(cone_row(summed)), -1, sparse(cone_row(wanted))))
    near = 2 * error < norm_above(sparse(cone_row(wanted)))
    near &= 2 * norm_above(plus(summed.terms, -1, state.c)) < norm_above(state.c)
    if event.tau and near and not state.levels:
        sentence = (
            f"The engine stops with an approximate certificate: weights on {listed(rows)} whose "
            "sum nearly says that no point beats the best one. But nearly is no proof."
        )
        if state.error is not None:
            sentence = (
                f"Another approximate certificate, on {listed(rows)}. Its error is "
                f"{number(error, 6, 2)}, against {number(state.error, 6, 2)} before. The smaller "
                "the error, the better the weights tell which rows matter."
            )
        state.error = error
        numbers += [("sum", state.written(summed)), ("wanted", state.written(wanted))]
        numbers += [("error", number(error, 6, 2))]
    else:
        where = " on the equations" * bool(state.levels)
        sentence = (
            f"In place of a point{where}, the engine gives weights on {listed(rows)}: an "
            "approximate certificate that little or no room is left to search."
        )
    lines = [Line(row, role="good", label="weighted row") for row in rows]
    return state.step(sentence, numbers, f"Highlighted: {listed(rows)}.", lines)


def _fixed(state: SolverState, event: events.RowsFixed, previous: events.Event | None) -> Step:
    state.levels.append(event)
    rows = state.rows(event)
    become = f"{listed(rows)} {'become equations' if rows[1:] else 'becomes an equation'}"
    numbers = []
    if event.proven:
        where = " on the earlier equations" * (len(state.levels) > 1)
        sentence = (
            f"Some rows cancel exactly{where}, with positive weights, so none can have any "
            f"slack: {become}. This is a proof, and does not rest on δ̂."
        )
    else:
        assert isinstance(previous, events.ApproximateCertificate)
        sentence = (
            "A row is heavy if its mass, weight × length, exceeds error/δ̂. If δ̂ ≤ δ, heavy rows "
            f"are tight at an optimum. The solver trusts δ̂ and takes the heaviest: {become}."
        )
        if state.has_guessed:
            sentence = f"The solver guesses again, by the masses in the new certificate: {become}."
        state.has_guessed = True
        for row, y in state.weighted(previous.combination, previous.tau):
            mass = number(y * norm_above(sparse(cone_row(row))), 0, 2)
            numbers.append((f"mass of {name(row)}", mass + ", chosen" * (row in rows)))
    numbers += [(name(row), state.written(row).replace(" ≤ ", " = ")) for row in rows]
    shapes: list[Shape] = []
    if (x := state.meeting()) is not None:
        numbers += [("they meet at", point(x, 8)), ("value there", number(state.value(x), 10))]
        shapes = [state.mark(x, "current", "meeting point")]
    return state.step(sentence, numbers, f"Solid lines show equality in {listed(rows)}.", shapes)


def _dual(state: SolverState, event: events.DualSolved) -> Step:
    state.return_to(event.dimension)
    weighted = state.dual = state.weighted(event.combination)
    if negative := [row for row, y in weighted if y < 0]:
        verdict = (
            f"But it takes a negative weight on {listed(negative)}. An equation allows that; "
            "an inequality would be turned round."
        )
    else:
        verdict = "No weight is negative."
    arrows = state.normals(state.meeting(), weighted)
    if len(arrows) == 3:
        if not negative:
            verdict += " In the picture, the objective points between the two normals."
        elif any(row.terms for row in negative):
            verdict += " The objective points outside the two normals."
    return state.step(
        f"Exact algebra gives a sum with no error. {verdict}",
        [*state.table(weighted), ("sum", state.written(weighted_sum(weighted)))],
        f"The rows with exact weights. {verdict}",
        arrows,
    )


def _pulled_back(state: SolverState, event: events.PulledBack) -> Step:
    x, level = state.meeting(), state.levels.pop()
    rows, weighted = listed(state.rows(level)), state.weighted(event.combination)
    before, state.dual = state.dual, weighted
    numbers = [*state.table(weighted), ("sum", state.written(weighted_sum(weighted)))]
    negative = [(row, y) for row, y in before if y < 0 and row in state.rows(level)]
    if x is None and state.best and all(dot(r.terms, state.best) == r.b for r, _ in weighted):
        x = state.best
    shapes = state.normals(x, weighted)
    if event.repaired:
        how = (
            "Adding the weights that cancel"
            if level.proven
            else "By Lemma 4.4, moving towards the approximate certificate's weights"
        )
        how += f" repairs the weight of {listed([row for row, _ in negative])}. The sum stays."
        numbers[:0] = [(f"{name(row)} had", number(y, 7, 3)) for row, y in before]
        shapes += [Line(row, role="good", label="row of proof") for row, _ in weighted]
    elif any(y < 0 for _, y in weighted):
        how = "No weight there is negative. The negative one is on a row that was fixed earlier."
    else:
        how = "No weight there is negative, so the same sum holds for the inequalities."
    return state.step(
        f"The pull-back gives up equality in {rows}, on which a proof must not rest. {how}",
        numbers,
        f"Equality in {rows} is no longer assumed.",
        shapes,
    )


def _failed(
    state: SolverState, event: events.EstimateFailed, previous: events.Event | None
) -> Step:
    undone, weighted = state.return_to(event.dimension), state.weighted(event.combination)
    rows = [row for row, _ in weighted]
    vectors = [sparse(cone_row(row)) for row in rows]
    witness = Failure.measure(vectors, {i: y for i, (_, y) in enumerate(weighted)})
    phi = number(sqrt(witness.phi_squared), 0, 2)
    old, new = number(event.estimate, 8, 2), number(event.new_estimate, 8, 2)
    in_pull_back = isinstance(previous, events.DualSolved | events.PulledBack)
    cause = "The pull-back tries to mend the sign, and fails:" if in_pull_back else "A failure:"
    return state.step(
        f"{cause} {listed(rows)} are independent in the cone, yet nearly cancel. So δ̂ = {old} was "
        f"too large. It drops to {new}{', and the guesses are undone' * bool(undone)}.",
        [
            *(
                (name(row), f"{number(y, 7, 3)} · {point(cone_row(row), 6, 3)}")
                for row, y in weighted
            ),
            ("‖sum‖ / longest", phi),
            ("which proves", f"δ < {old}"),
            ("new δ̂", new),
        ],
        f"Highlighted: {listed(rows)}, which refute the estimate.",
        [Line(row, role="cut", label="nearly cancel") for row in rows],
    )


def _is_acceptance(event: events.Event) -> bool:
    """Whether the event is an accepted query, or the better point that follows from one."""
    if isinstance(event, events.OracleAnswered):
        return not event.rows and not event.recession
    return isinstance(event, events.PointFound)


def _accepted(state: SolverState, run: Sequence[events.Event]) -> Step:
    queries = [event.query for event in run if isinstance(event, events.OracleAnswered)]
    found = [event.x for event in run if isinstance(event, events.PointFound)]
    before, state.best = state.best, found[-1] if found else state.best
    if not state.c:
        why = "With nothing to optimise, any feasible point will do."
    elif before is None:
        why = "From now on the engine looks only for better points, beyond the dashed line."
    elif queries and queries[-1] == state.meeting():
        why = "The equations leave just one point, so it is exact: nothing was rounded."
    elif found:
        gain = number(abs(state.value(found[-1]) - state.value(before)), 6, 2)
        why = f"The best value improves by {gain}, and the dashed line moves on: less room is left."
    else:
        why = "The best value stays as it was."
    what = f"{len(queries)} points, one after another" if len(queries) > 1 else "the point"
    return state.step(
        f"The oracle accepts {what}. {why}",
        [("accepted", point(x, 8)) for x in queries[-6:]],
        f"The feasible set, with {what} that the oracle accepted.",
        [state.mark(x, "current", "query") for x in queries[-20:]],
    )


def _refused(state: SolverState, event: events.OracleAnswered) -> Step:
    (row,), x = event.rows, event.query
    if not state.seen and state.best is None:
        why = "The engine, the solver's floating-point part, knows no row yet and tries a point."
    elif state.levels:
        why = f"The engine searches on, with equality in {listed(state.rows(*state.levels))}."
    elif state.best is None:
        why = f"The engine tries a point that satisfies {_all_seen(state)}."
    elif dot(state.c, x) > dot(state.c, state.best):
        value = number(state.value(x), 6, 3)
        why = f"No row seen so far forbids the better value {value}, so the engine tries for it."
    else:
        why = "The engine tries another point."
    amount = number(abs(excess(row, x)), 6, 3)
    state.learn(row)
    return state.step(
        f"{why} The oracle refuses, and reveals row {name(row)}, which is violated by {amount}.",
        [("query", point(x, 8)), (f"row {name(row)}", state.written(row))],
        f"The query lies on the wrong side of row {name(row)}.",
        [
            Line(row, True, role="cut", label="violated row"),
            state.mark(x, "current", "query"),
        ],
    )


def _all_seen(state: SolverState) -> str:
    return listed(state.seen) if len(state.seen) <= 3 else f"all {len(state.seen)} rows seen"


def _direction(state: SolverState, event: events.OracleAnswered) -> Step:
    assert state.best is not None
    answer = f"Row {listed(event.rows)} is in the way." if event.rows else "No row is in the way."
    return state.step(
        "This point of the cone has t = 0, which in the plane is a direction. The solver asks "
        f"whether one can walk along it for ever. {answer}",
        [("direction", point(event.query, 8))],
        f"An arrow from the best point. {answer}",
        state.arrow(state.best, event.query, "current", "direction"),
    )
