"""Conic validity (DVZ §4)."""

from farkas.conic.descent import Descent, Heavy
from farkas.conic.steps import accuracies, conclude
from farkas.engines.search import Thin
from farkas.model.numbers import ZERO, Sparse
from farkas.model.outcomes import FeasiblePoint, Infeasibility
from farkas.rational.caratheodory import Circuit, Independent
from farkas.rational.pull_back import Failure
from farkas.rational.sparse import scaled


def validity(descent: Descent, c: Sparse) -> FeasiblePoint | Infeasibility[Sparse]:
    """A point of the cone with c·x < 0, or weights that sum to c."""
    outcome: FeasiblePoint | Circuit | Heavy | Independent | Failure
    while True:
        if descent.face.image(c):
            outcome = validity_step(descent, c)
        else:
            outcome = descent.ascend(descent.face.complete({}, c))
        match outcome:
            case FeasiblePoint():
                return outcome
            case Independent(weights):
                return Infeasibility(weights)
            case Circuit() | Heavy():
                descent.fix(outcome)
            case Failure():
                descent.fail(outcome)


def validity_step(descent: Descent, c: Sparse) -> FeasiblePoint | Circuit | Heavy | Failure:
    """Lemma 4.1: run the engine on the points of the face with c·x < 0."""
    face, n = descent.face, descent.face.cone.n
    pool, separate = face.oracle([scaled(c, -1)])
    for eps, aim in accuracies(descent, descent.estimate**2 / (8 * n * n)):
        match descent.search(pool, separate, eps, aim):
            case FeasiblePoint(y):
                return FeasiblePoint(face.lift(y))
            case Thin(thin):
                weights, strict = face.on_cone_rows(thin)
                if outcome := conclude(descent, weights, strict.get(0, ZERO), c):
                    return outcome
    raise AssertionError("the accuracies never end")
