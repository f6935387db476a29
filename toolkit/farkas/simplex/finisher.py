"""The exact finish: from a proposed status and basis, however wrong, to a proof."""

from itertools import islice
from typing import TypeAlias

from gmpy2 import mpq

from farkas.model.events import BasisChecked, PhaseStarted
from farkas.model.numbers import ONE, ZERO, Vector, dot
from farkas.model.outcomes import Infeasibility, Optimum, UnboundedRay
from farkas.model.run import Run
from farkas.rational.sparse import primitive
from farkas.rational.square_systems import Scaled
from farkas.simplex import thresholds
from farkas.simplex.form import BasisStatus, BoundedForm, FloatStatus, Proposal
from farkas.simplex.pivots import LastPivot, pivot
from farkas.simplex.vertex import Vertex, on_columns

BasicOutcome: TypeAlias = Optimum[Scaled] | Infeasibility[Scaled] | UnboundedRay
"""An outcome whose weights are on the bounds of a form's variables."""


def finish(form: BoundedForm, proposal: Proposal, run: Run) -> BasicOutcome:
    """Solve the LP exactly. The proposal only says where to start."""
    return outcome_at(_last_vertex(form, proposal, run))


def outcome_at(outcome: LastPivot) -> BasicOutcome:
    if isinstance(outcome, Vertex):
        return Optimum(on_columns(outcome.primal, outcome.form.n), outcome.dual)
    return outcome


def _last_vertex(form: BoundedForm, proposal: Proposal, run: Run) -> LastPivot:
    status, vertex = proposal.status, None
    if suits_boosting(form) and has_long_numbers(form):
        usable = proposal.basis if status == FloatStatus.OPTIMAL else None
        return _boost(form, usable or form.slack_basis(), run)
    if status != FloatStatus.INFEASIBLE and proposal.basis is not None:
        vertex = Vertex(form, proposal.basis)
        if not (unbounded := status == FloatStatus.UNBOUNDED):
            vertex = _refined(vertex, run)
        outcome = pivot(vertex, run, thresholds.TRIAL_PIVOTS if unbounded else 0)
        if not isinstance(outcome, Vertex) or outcome.optimal:
            return outcome
        vertex = outcome
        if suits_boosting(form) and not unbounded:
            return _boost(form, vertex.basis, run)

    # Two auxiliary LPs, which always have an optimum, decide feasibility and boundedness.
    if vertex is None or vertex.violations:
        if isinstance(least := _least_violation(form, run), Infeasibility):
            return least
        vertex = least
    if not vertex.violations and (ray := _improving_ray(form, run)) is not None:
        return UnboundedRay(on_columns(vertex.primal, form.n), ray)
    return _optimise(vertex, run)


def suits_boosting(form: BoundedForm) -> bool:
    size = form.n * len(form.rows)
    dense = form.nonzeros >= thresholds.QUICK_BOOSTING_DENSITY * size
    return 0 < size <= (thresholds.BOOSTING_ENTRIES if dense else thresholds.QUICK_BOOSTING_ENTRIES)


def has_long_numbers(form: BoundedForm) -> bool:
    """Whether over a quarter of the entries are long. Refinement copes better with a few."""
    rows = form.rows[:: 1 + len(form.rows) // 20]
    sample = [a for row in rows for a in islice(row.values(), 0, None, 1 + len(row) // 8)]
    lengths = [max(abs(a.numerator), a.denominator).bit_length() for a in sample]
    return 4 * sum(bits > thresholds.LONG_NUMBER_BITS for bits in lengths) > len(sample)


def _boost(form: BoundedForm, basis: list[int], run: Run) -> LastPivot:
    from farkas.simplex.boosting import boost

    return boost(form, basis, run)


def _optimise(vertex: Vertex, run: Run) -> LastPivot:
    """Refine while that helps, then pivot: a few times exactly, and else at a rising precision."""
    form = vertex.form
    fits = 0 < form.n * len(form.rows) <= thresholds.BOOSTING_ENTRIES
    outcome = pivot(_refined(vertex, run), run, thresholds.TRIAL_PIVOTS if fits else None)
    if isinstance(outcome, Vertex) and not outcome.optimal:
        return _boost(form, outcome.basis, run)
    return outcome


def _refined(vertex: Vertex, run: Run) -> Vertex:
    """Refine until the vertex is optimal, or HiGHS proposes no new basis."""
    seen = [vertex.basis]
    for done in range(thresholds.MAX_REFINEMENTS):
        counts = len(vertex.violations), len(vertex.dual_violations)
        run.emit(BasisChecked(*counts))
        if not any(counts):
            break
        if done == thresholds.REFINEMENTS_BEFORE_BOOSTING and suits_boosting(vertex.form):
            break
        from farkas.simplex.refinement import refine

        proposal = refine(vertex, run)
        if proposal.status != FloatStatus.OPTIMAL or proposal.basis is None:
            break
        refined = Vertex(vertex.form, proposal.basis)
        if refined.basis in seen:
            break
        vertex = refined
        seen.append(vertex.basis)
    return vertex


def _optimum_of(auxiliary: BoundedForm, run: Run) -> Vertex:
    from farkas.simplex.proposer import Proposer

    basis = Proposer(auxiliary, run).propose().basis or auxiliary.slack_basis()
    outcome = _optimise(Vertex(auxiliary, basis), run)
    assert isinstance(outcome, Vertex)  # it is feasible and bounded by construction
    return outcome


def _least_violation(form: BoundedForm, run: Run) -> Infeasibility[Scaled] | Vertex:
    """Phase 1: minimise the rows' total violation. If it is positive, its duals prove that."""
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
    basis = vertex.basis[:n] + vertex.basis[n + extra :]
    for v, status in zip(owners, vertex.basis[n:], strict=False):
        if status == BasisStatus.BASIC:  # its column is that of the row's activity, up to sign
            basis[v] = BasisStatus.BASIC
    return Vertex(form, basis, nonsingular=True)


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
