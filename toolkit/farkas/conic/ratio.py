"""Conic minimum ratio (DVZ §5), with failures that are declared, or certified as in Remark 5.3."""

from dataclasses import replace

from gmpy2 import mpq

from farkas.conic.descent import Descent, Heavy
from farkas.conic.levels import GuessingCone, Ratio, SlidingCone
from farkas.conic.steps import accuracies, conclude
from farkas.conic.valid import validity
from farkas.model.numbers import ZERO, Sparse
from farkas.model.outcomes import FeasiblePoint, Infeasibility, Optimum, UnboundedRay
from farkas.rational.caratheodory import Circuit, Independent
from farkas.rational.pull_back import Failure
from farkas.rational.sparse import plus, scaled


def minimum_ratio(descent: Descent, ratio: Ratio) -> Optimum[Sparse] | UnboundedRay:
    """Improve the point of `ratio` to an optimal one, or find that the ratio has no bound.

    The paper rules out an unbounded ratio beforehand. It is quicker to wait until d vanishes on the
    face, since a sound estimate never fixes rows that cut off every improving ray (Lemma 4.2).
    """
    as_printed = not descent.policy.warm_starts
    if as_printed and isinstance(
        ray := validity(descent.fresh(ratio.d_proof), ratio.c), FeasiblePoint
    ):
        return UnboundedRay(ratio.x, ray.x)
    while True:
        c, d = descent.face.image(ratio.c), descent.face.image(ratio.d)
        outcome: Circuit | Heavy | Independent | Failure | Infeasibility | UnboundedRay | None
        if not d:
            outcome = None if as_printed else _without_denominator(descent, ratio)
        elif (gamma := _multiple(c, d)) is not None:
            outcome = (_face_optimum if as_printed else _constant_ratio)(descent, ratio, -gamma)
        else:
            outcome = ratio_step(descent, ratio)
        if isinstance(outcome, Infeasibility):
            # This proves the best point optimal within the face. If that is false of the whole
            # cone, no certificate exists at the top, so some level must yield a failure.
            y = descent.face.complete(outcome.weights, ratio.objective)
            outcome = descent.ascend(y, ratio.gamma, ratio.d_proof)
        match outcome:
            case UnboundedRay():
                return outcome
            case Independent(weights):
                return Optimum(ratio.x, weights)
            case Circuit() | Heavy():
                descent.fix(outcome)
            case Failure() | None:
                descent.fail(outcome, by_phi=not as_printed)


def ratio_step(descent: Descent, ratio: Ratio) -> Circuit | Heavy | Failure:
    """Lemma 5.1: run the engine on the points of the face that beat the best one."""
    face, n, policy = descent.face, descent.face.cone.n, descent.policy
    sliding = (GuessingCone if policy.guesses else SlidingCone)(face, ratio)
    for eps, aim in accuracies(descent, descent.estimate**2 / (8 * n * n)):
        weights, tau, gamma = sliding.certificate(descent.search, eps, aim)
        match conclude(descent, weights, tau, plus(ratio.c, gamma, ratio.d)):
            case Heavy() as heavy:
                return replace(heavy, gamma=gamma)
            case Circuit() | Failure() as outcome:
                return outcome
    raise AssertionError("the accuracies never end")


def _face_optimum(descent: Descent, ratio: Ratio, gamma: mpq) -> Independent | Failure | None:
    """c + γd vanishes on the face, so y = 0 is pulled back. None declares a failure, as printed."""
    found = validity(descent.inner(), scaled(ratio.d, -1))
    if not isinstance(found, FeasiblePoint) or descent.has_gamma_above(gamma):
        return None
    ratio.offer(found.x)
    y = descent.face.complete({}, plus(ratio.c, gamma, ratio.d))
    return descent.ascend(y, gamma, ratio.d_proof)


def _without_denominator(descent: Descent, ratio: Ratio) -> Infeasibility[Sparse] | UnboundedRay:
    """d vanishes on the face, so either c is valid there or a ray makes the ratio unbounded."""
    match validity(descent.inner(), ratio.c):
        case FeasiblePoint(ray):
            return UnboundedRay(ratio.x, ray)
        case dual:
            return dual


def _constant_ratio(descent: Descent, ratio: Ratio, gamma: mpq) -> Infeasibility[Sparse]:
    """c + γd vanishes on the face, so any point of it with d·x > 0 is optimal there."""
    if gamma > ratio.gamma:
        match validity(descent.inner(), scaled(ratio.d, -1)):
            case FeasiblePoint(x):
                ratio.offer(x)
            case Infeasibility(minus_d):
                return Infeasibility(scaled(minus_d, gamma - ratio.gamma))
    return Infeasibility(scaled(ratio.d_proof, ratio.gamma - gamma))


def _multiple(c: Sparse, d: Sparse) -> mpq | None:
    """The factor f with c = f·d, if there is one."""
    j = next(iter(d))
    factor = c.get(j, ZERO) / d[j]
    return None if plus(c, -factor, d) else factor
