"""From whatever HiGHS says to a proof."""

from gmpy2 import mpq

from farkas.model.events import BasisChecked, PhaseStarted
from farkas.model.numbers import ONE, ZERO, Vector, dot
from farkas.model.outcomes import Infeasibility, Optimum, UnboundedRay
from farkas.model.run import Run
from farkas.rational.sparse import primitive
from farkas.rational.square_systems import Scaled
from farkas.simplex.form import BoundedForm, Guess, Place, Proposal
from farkas.simplex.pivots import pivot
from farkas.simplex.vertex import Vertex, on_columns

_REFINEMENTS = 12
"""Each gains about nine digits. Beyond that, HiGHS is unlikely to help."""
_FEW_REFINEMENTS = 3
"""After these, boosting is the quicker way for an LP that suits it."""
_FEW_PIVOTS = 3
"""An unbounded LP's last basis is usually one pivot from its ray."""
_LARGEST_TABLEAU, _SMALL_TABLEAU, _DENSE = 2_000_000, 10_000, 0.25
"""Boosting holds up to so many entries. It is quick on a small tableau, or if most are needed."""
_TINY = 100
"""The most nonzeros, columns and pivots of an LP that needs no proposal."""
_LONG = 64
"""Doubles do not hold a number with more bits."""


def finish(
    form: BoundedForm, proposal: Proposal, run: Run
) -> Optimum[Scaled] | Infeasibility[Scaled] | UnboundedRay:
    """Prove an answer, with weights on the variables' bounds. The proposal is only a start."""
    return _answer(_last_vertex(form, proposal, run))


def finish_unaided(
    form: BoundedForm, run: Run
) -> Optimum[Scaled] | Infeasibility[Scaled] | UnboundedRay | None:
    """A tiny LP is solved by exact pivots before HiGHS has loaded. None for any other."""
    if sum(map(len, form.rows)) > _TINY or form.n > _TINY or _has_long_numbers(form):
        return None
    outcome = pivot(Vertex(form, form.slack_basis()), run, _TINY)
    return None if isinstance(outcome, Vertex) and not outcome.optimal else _answer(outcome)


def _answer(
    outcome: Vertex | Infeasibility[Scaled] | UnboundedRay,
) -> Optimum[Scaled] | Infeasibility[Scaled] | UnboundedRay:
    if isinstance(outcome, Vertex):
        return Optimum(on_columns(outcome.primal, outcome.form.n), outcome.dual)
    return outcome


def _last_vertex(
    form: BoundedForm, proposal: Proposal, run: Run
) -> Vertex | Infeasibility[Scaled] | UnboundedRay:
    guess, vertex = proposal.guess, None
    if _is_compact(form) and _has_long_numbers(form):
        usable = proposal.places if guess == Guess.OPTIMAL else None
        return _boost(form, usable or form.slack_basis(), run)
    if guess != Guess.INFEASIBLE and proposal.places is not None:
        vertex = Vertex(form, proposal.places)
        if guess != Guess.UNBOUNDED:
            vertex = _polish(vertex, run)
        outcome = pivot(vertex, run, most=_FEW_PIVOTS if guess == Guess.UNBOUNDED else 0)
        if not isinstance(outcome, Vertex) or outcome.optimal:
            return outcome
        vertex = outcome
        if _is_compact(form) and guess != Guess.UNBOUNDED:
            return _boost(form, vertex.places, run)

    # Two LPs that always have an optimum tell whether this one has.
    if vertex is None or vertex.violations:
        if isinstance(least := _least_violation(form, run), Infeasibility):
            return least
        vertex = least
    if not vertex.violations and (ray := _improving_ray(form, run)) is not None:
        return UnboundedRay(on_columns(vertex.primal, form.n), ray)
    return _to_the_end(vertex, run)


def _is_compact(form: BoundedForm) -> bool:
    size = form.n * len(form.rows)
    dense = sum(map(len, form.rows)) >= _DENSE * size
    return 0 < size <= (_LARGEST_TABLEAU if dense else _SMALL_TABLEAU)


def _has_long_numbers(form: BoundedForm) -> bool:
    """Whether they are the rule. A few are mended by refinement at less cost."""
    sample = [a for row in form.rows[:: 1 + len(form.rows) // 20] for a in row.values()]
    long = sum(max(abs(a.numerator), a.denominator).bit_length() > _LONG for a in sample)
    return 4 * long > len(sample)


def _boost(
    form: BoundedForm, places: list[int], run: Run
) -> Vertex | Infeasibility[Scaled] | UnboundedRay:
    from farkas.simplex.boosting import boost

    return boost(form, places, run)


def _to_the_end(vertex: Vertex, run: Run) -> Vertex | Infeasibility[Scaled] | UnboundedRay:
    """Refine while that helps, then pivot: a few times exactly, and else at a rising precision."""
    form, fits = vertex.form, 0 < vertex.form.n * len(vertex.form.rows) <= _LARGEST_TABLEAU
    outcome = pivot(_polish(vertex, run), run, _FEW_PIVOTS if fits else None)
    if isinstance(outcome, Vertex) and not outcome.optimal:
        return _boost(form, outcome.places, run)
    return outcome


def _polish(vertex: Vertex, run: Run) -> Vertex:
    """Refine until the vertex is optimal, or HiGHS has nothing new to say."""
    seen = [vertex.places]
    for done in range(_REFINEMENTS):
        counts = len(vertex.violations), len(vertex.improving(vertex.dual))
        run.emit(BasisChecked(*counts))
        if not any(counts):
            break
        if done == _FEW_REFINEMENTS and _is_compact(vertex.form):
            break
        from farkas.simplex.refinement import refine

        proposal = refine(vertex, run)
        if proposal.guess != Guess.OPTIMAL or proposal.places is None:
            break
        refined = Vertex(vertex.form, proposal.places)
        if refined.places in seen:
            break
        vertex = refined
        seen.append(vertex.places)
    return vertex


def _optimum_of(auxiliary: BoundedForm, run: Run) -> Vertex:
    from farkas.simplex.proposer import Proposer

    places = Proposer(auxiliary, run).propose().places or auxiliary.slack_basis()
    outcome = _to_the_end(Vertex(auxiliary, places), run)
    assert isinstance(outcome, Vertex)  # it is feasible and bounded by construction
    return outcome


def _least_violation(form: BoundedForm, run: Run) -> Infeasibility[Scaled] | Vertex:
    """Let each row be broken at a cost. A positive least cost has duals that prove a conflict."""
    run.emit(PhaseStarted("primal feasibility"))
    n, rows, owners = form.n, list(map(dict, form.rows)), list[int]()
    for v, row in enumerate(rows, n):
        for bound, sign in ((form.lower[v], ONE), (form.upper[v], -ONE)):
            if bound is not None:
                row[n + len(owners)] = sign
                owners.append(v)
    extra = len(owners)
    lower = [*form.lower[:n], *[ZERO] * extra, *form.lower[n:]]
    upper = [*form.upper[:n], *[None] * extra, *form.upper[n:]]
    vertex = _optimum_of(
        BoundedForm(n + extra, dict.fromkeys(range(n, n + extra), -ONE), lower, upper, rows), run
    )
    if any(n <= v < n + extra for v in vertex.primal.values):
        duals, scale = vertex.dual
        own = {v if v < n else v - extra: y for v, y in duals.items() if not n <= v < n + extra}
        return Infeasibility(Scaled(own, scale))
    places = vertex.places[:n] + vertex.places[n + extra :]
    for v, place in zip(owners, vertex.places[n:], strict=False):
        if place == Place.BASIC:  # its column is that of the row's activity, up to sign
            places[v] = Place.BASIC
    return Vertex(form, places, regular=True)


def _improving_ray(form: BoundedForm, run: Run) -> Vector | None:
    """The best direction of the recession cone within the unit cube, if it gains anything."""
    if not form.c:
        return None
    run.emit(PhaseStarted("dual feasibility"))

    def homogeneous(bounds: list[mpq | None], side: mpq) -> list[mpq | None]:
        return [
            ZERO if b is not None else side if v < form.n else None for v, b in enumerate(bounds)
        ]

    cone = BoundedForm(
        form.n, form.c, homogeneous(form.lower, -ONE), homogeneous(form.upper, ONE), form.rows
    )
    ray = on_columns(_optimum_of(cone, run).primal, form.n)
    return primitive(ray) if dot(form.c, ray) > 0 else None
