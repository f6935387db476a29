"""The strategies for an LP without an exact oracle, whose rows are all listed."""

from farkas.model.outcomes import FeasiblePoint, Infeasibility, Optimum, Outcome, UnboundedRay
from farkas.simplex import thresholds
from farkas.simplex.finisher import BasicOutcome, finish, has_long_numbers, outcome_at
from farkas.simplex.form import Proposal
from farkas.simplex.pivots import pivot
from farkas.simplex.saved_basis import SavedBasis
from farkas.simplex.strategy import Passed, PassReason, SolveState
from farkas.simplex.tableau_vertex import TableauVertex
from farkas.simplex.vertex import Vertex


def pivot_tiny_lp(state: SolveState) -> Outcome | Passed:
    """Exact pivots from the start's or the slack basis, which end sooner than a call of HiGHS."""
    if state.polyhedron.oracle is not None:
        return Passed(PassReason.NOT_APPLICABLE)
    if (form := state.listed_form).contradiction is not None:
        return Infeasibility(form.contradiction)
    if max(form.nonzeros, form.n) > thresholds.TINY_LP or has_long_numbers(form):
        return Passed(PassReason.NOT_APPLICABLE)
    start = state.basis and Vertex(form, state.basis.fitted(form))
    run = state.polyhedron.run
    last = pivot(start or TableauVertex.of_slack_basis(form), run, thresholds.TINY_LP)
    if isinstance(last, Vertex) and not last.optimal:
        return Passed(PassReason.BUDGET_SPENT)
    if isinstance(last, Vertex):
        state.basis = SavedBasis.of(form, last.basis)
    return _on_rows(state, outcome_at(last))


def fold_listed_lp(state: SolveState) -> Outcome | Passed:
    """The exact solve of the quotient by the LP's symmetry. Its point is seldom a vertex."""
    if state.polyhedron.oracle is not None or state.vertex or state.basis:
        return Passed(PassReason.NOT_APPLICABLE)
    form = state.listed_form
    if form.contradiction is not None or form.nonzeros < thresholds.FOLDED_NONZEROS:
        return Passed(PassReason.NOT_APPLICABLE)
    from farkas.simplex.folding import solve_folded  # NumPy and HiGHS take a while to load

    outcome = solve_folded(form, state.polyhedron.run, state.goal)
    return outcome if isinstance(outcome, Passed) else _on_rows(state, outcome)


def generate_listed_rows(state: SolveState) -> Outcome | Passed:
    """For a tall LP: row generation in doubles, and the exact finish from its basis."""
    if state.polyhedron.oracle is not None or state.basis:
        return Passed(PassReason.NOT_APPLICABLE)
    form, run = state.listed_form, state.polyhedron.run
    tall = len(form.rows) >= max(thresholds.TALL_ROWS, thresholds.TALL_ROWS_PER_COLUMN * form.n)
    if form.contradiction is not None or not tall:
        return Passed(PassReason.NOT_APPLICABLE)
    from farkas.simplex.tall import propose_by_generation

    if isinstance(proposal := propose_by_generation(form, run, state.goal), Passed):
        return proposal
    return _finished(state, proposal)


def finish_listed_lp(state: SolveState) -> Outcome | Passed:
    """One solve by HiGHS, from the start's basis if there is one, and the exact finish."""
    if state.polyhedron.oracle is not None:
        return Passed(PassReason.NOT_APPLICABLE)
    if (form := state.listed_form).contradiction is not None:
        return Infeasibility(form.contradiction)
    from farkas.simplex.proposer import Proposer  # NumPy and HiGHS take a while to load

    run = state.polyhedron.run
    proposer = Proposer(form, run)
    state.goal.offer_duals(lambda: form.multipliers(proposer.duals()))
    start = state.basis.fitted(form) if state.basis else None
    return _finished(state, proposer.propose(start))


def _finished(state: SolveState, proposal: Proposal) -> Outcome:
    form = state.listed_form
    if proposal.basis is not None:
        state.basis = SavedBasis.of(form, proposal.basis)
    return _on_rows(state, finish(form, proposal, state.polyhedron.run))


def _on_rows(state: SolveState, outcome: BasicOutcome) -> Outcome:
    """The outcome with multipliers on the polyhedron's rows. The goal is offered its point."""
    form, goal = state.listed_form, state.goal
    match outcome:
        case Infeasibility(duals):
            return Infeasibility(form.multipliers(duals.divided()))
        case Optimum(x, duals):
            weights = form.multipliers(duals.divided())
            goal.offer(x)
            return FeasiblePoint(x) if goal.c is None else Optimum(x, weights)
        case UnboundedRay(x, ray):
            if goal.best is not None:
                return UnboundedRay(goal.best, ray)
            goal.offer(x)
            return outcome
