"""Strong conic feasibility (DVZ §3)."""

from farkas.conic.descent import Descent
from farkas.conic.steps import accuracies, conclude
from farkas.engines.search import Thin
from farkas.model.numbers import Sparse
from farkas.model.outcomes import FeasiblePoint, Infeasibility
from farkas.rational.caratheodory import Circuit, Independent
from farkas.rational.pull_back import Failure
from farkas.rational.sparse import scaled


def strong_feasibility(descent: Descent, first: int) -> FeasiblePoint | Infeasibility[Sparse]:
    """A point of the cone with m₁·x > 0, or weights that sum to -m₁; `first` numbers m₁."""
    m1 = descent.face.cone.rows[first]
    while descent.face.image(m1):
        if not descent.policy.warm_starts:
            descent.reset_estimate()
        match feasibility_step(descent, first):
            case FeasiblePoint() as point:
                return point
            case Circuit() as circuit:
                descent.fix(circuit)
    outcome = descent.ascend(descent.face.complete({}, scaled(m1, -1)))
    assert isinstance(outcome, Independent)  # circuits do not rest on the estimate
    return Infeasibility(outcome.weights)


def feasibility_step(descent: Descent, first: int) -> FeasiblePoint | Circuit:
    """Lemma 3.1: a point, or a circuit. Each failure lowers δ̂ until one of them is found."""
    face, n, policy = descent.face, descent.face.cone.n, descent.policy
    pool, separate = face.oracle([face.cone.rows[first]])
    requests = accuracies(descent, descent.estimate / (2 * n))
    while True:
        eps, aim = next(requests)
        match descent.search(pool, separate, eps, aim):
            case FeasiblePoint(y):
                return FeasiblePoint(face.lift(y))
            case Thin(thin):
                weights, strict = face.on_cone_rows(thin)
                if strict:
                    weights[first] = weights.get(first, 0) + strict[0]
                match conclude(descent, weights):
                    case Circuit() as circuit:
                        return circuit
                    case Failure() as failure:
                        descent.fail(failure, restart=False)
                        if not policy.guesses:
                            requests = accuracies(descent, descent.estimate / (2 * n))
