"""What an approximate certificate lets us conclude: the end of Lemmas 3.1, 4.1 and 5.1."""

from collections.abc import Iterator

from gmpy2 import mpq

from farkas.conic.cone import Face
from farkas.conic.descent import Descent, Heavy
from farkas.conic.policy import Policy
from farkas.conic.thresholds import DOUBLE_EPS, FIRST_EPS, SECOND_EPS, SIGNIFICANT_OBJECTIVE
from farkas.model.events import ApproximateCertificate
from farkas.model.numbers import ZERO, Sparse
from farkas.rational.caratheodory import Circuit, Independent, basic_solution, caratheodory
from farkas.rational.pull_back import Failure
from farkas.rational.sparse import combination, norm_above, plus, scaled, squared_norm


def accuracies(descent: Descent, eps: mpq) -> Iterator[tuple[mpq, mpq]]:
    """Ever finer pairs of the ε to reach and the ε to aim for, given a lemma's own ε.

    Every conclusion is checked exactly, so a coarser ε is tried first, and squared until it leads
    to one. The method as printed uses the lemma's ε alone, which always does.
    """
    if not descent.policy.guesses:
        yield eps, eps
        raise AssertionError("the lemma's ε must lead to a conclusion")
    eps = max(eps, FIRST_EPS)
    while True:
        yield eps, min(eps, DOUBLE_EPS) if descent.search.finishes_exactly else eps
        eps = eps * eps if eps < FIRST_EPS else min(eps * eps, SECOND_EPS)


def conclude(
    descent: Descent, weights: Sparse, tau: mpq = ZERO, objective: Sparse | None = None
) -> Circuit | Heavy | Failure | None:
    """What follows from Σ λm ≈ τ·objective; None if it is too coarse to prove anything."""
    face, estimate, run, policy = descent.face, descent.estimate, descent.run, descent.policy
    cone = face.cone
    outcome: Circuit | Independent
    if policy.guesses:
        outcome = caratheodory(cone.rows, weights, cone.norms.__getitem__, face.fixed)
    else:
        norms = {i: norm_above(face.row(i)) for i in weights}
        share = tau * face.distance(objective or {})
        mass = share + sum(y * norms[i] for i, y in weights.items())
        if share > mass * estimate / (4 * cone.n):
            outcome = Independent(basic_solution(cone.rows, weights, face.fixed))
        else:  # the rows nearly cancel without the objective
            outcome = caratheodory(cone.rows, weights, norms.__getitem__, face.fixed)
            objective = None
    if isinstance(outcome, Circuit):
        return outcome
    weights = {i: y for i, y in outcome.weights.items() if i in weights and i not in face.fixed}
    if not weights:
        return None
    if run.listener:
        run.emit(ApproximateCertificate(cone.written_out(weights), tau))

    heavy = None
    if tau and objective is not None:
        residual = face.distance(plus(combination(weights, cone.rows), -tau, objective))
        if rows := _heavy_rows(face, weights, residual, estimate, policy):
            heavy = Heavy(scaled(weights, 1 / tau), rows)
            if (
                not policy.guesses
                or tau * face.distance(objective) > SIGNIFICANT_OBJECTIVE * residual
            ):
                return heavy
    failure = Failure.measure(cone.rows, face.lifted(weights))
    return failure if failure.phi_squared < estimate**2 else heavy


def _heavy_rows(
    face: Face, weights: Sparse, residual: mpq, estimate: mpq, policy: Policy
) -> tuple[int, ...]:
    """The heavy rows, or just those nearer on a log scale to the heaviest than to the residual.

    Any of the heavy rows may be fixed. Leaving out the doubtful ones costs a level of recursion
    at worst, where a wrong guess costs a restart.
    """
    squares = {i: y * y * squared_norm(face.row(i)) for i, y in weights.items()}
    threshold = (residual / estimate) ** 2
    if policy.guesses:
        heaviest = max(y * face.cone.norms[i] for i, y in weights.items())
        threshold = max(threshold, residual * heaviest)
    return tuple(i for i, square in squares.items() if square > threshold)
