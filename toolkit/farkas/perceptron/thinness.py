"""Exact proofs that a system is thin or has no interior point, from Approx-Conic-Dual."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from gmpy2 import isqrt, mpq

from farkas.certificates.interior import ORTHANT, SECOND_ORDER, SEMIDEFINITE, spans
from farkas.cones import Cone, blocks
from farkas.cones.arguments import scaled_floats, separating
from farkas.engines.conic_dual import conic_dual
from farkas.engines.registry import searcher
from farkas.model.events import Combination, PhaseStarted
from farkas.model.numbers import ONE, ZERO, Vector, dense, dot, over_common_denominator, sparse
from farkas.model.outcomes import LimitReached, Reason
from farkas.model.run import Run

WIDTH = mpq(1, 10**15)
"""The bound on τ that the engine is asked to prove."""
CALLS = 200
"""The engine gets CALLS·n² cuts, so that the attempt ends."""


@dataclass(frozen=True)
class Thinness:
    """Pairs (λ, y) of a nonzero λ in K* and a weight y > 0, which prove τ ≤ `width`.

    Either ‖Σ y Aᵀλ‖ < width·Σ y‖Aᵀλ‖, or `width` is 0 and Σ y Aᵀλ = 0: no x is interior.
    """

    multipliers: Combination
    width: mpq


@dataclass(frozen=True)
class ThinnessTest:
    """What the engine found: a proof, that there is an interior point, or neither."""

    sentence: str
    proof: Thinness | None = None
    has_interior: bool = False


class _ZeroCut(Exception):
    """A ray with Aᵀλ = 0, which is a proof on its own."""


def image(rows: Sequence[Vector], x: Sequence[Any]) -> list[mpq]:
    """Ax, exactly."""
    terms = sparse(x)
    return [dot(terms, row) for row in rows]


def prove_thin(rows: Sequence[Vector], cone: Cone, run: Run) -> ThinnessTest:
    """Ask an engine for a proof, within the run."""
    run.emit(PhaseStarted("proving thinness"))
    n, columns = len(rows[0]), list(zip(*rows, strict=True))
    rays: dict[Vector, Vector] = {}

    def oracle(x: Vector) -> Vector | None:
        if len(rays) > CALLS * n * n:
            raise LimitReached(Reason.CALLS, "the engine used up its cuts")
        if cone.contains_interior(z := image(rows, x)):
            return None
        ray = _exact_ray(cone, z)
        if not any(cut := tuple(image(columns, ray))):
            raise _ZeroCut(ray)
        rays[cut] = ray
        return cut

    try:
        pairs = conic_dual(n, oracle, WIDTH, searcher(None, run)).multipliers
    except _ZeroCut as zero:
        proof = Thinness(((zero.args[0], ONE),), ZERO)
    except LimitReached as limit:
        return ThinnessTest(f"no proof of thinness was found: {limit}")
    else:
        if pairs is None:
            advice = "an engine shows that there is an interior point, so raise the budget"
            return ThinnessTest(advice, has_interior=True)
        circuit = _vanishing(pairs)
        proof = Thinness(
            tuple((rays[m], y) for m, y in circuit or pairs), ZERO if circuit else WIDTH
        )
    claim = f"τ < {float(WIDTH):g}" if proof.width else "there is no interior point"
    return ThinnessTest(f"`thinness` shows exactly, so with probability 1, that {claim}", proof)


def _vanishing(pairs: Combination) -> Combination:
    """The nearest weights whose combination is exactly 0, if they are nonnegative; else none."""
    weights = np.array([y for _, y in pairs], dtype=object)
    basis: list[Any] = []
    for coordinate in np.array([m for m, _ in pairs], dtype=object).T:
        for earlier in basis:
            coordinate = coordinate - earlier * (coordinate @ earlier / (earlier @ earlier))
        if any(coordinate):
            basis.append(coordinate)
            weights = weights - coordinate * (weights @ coordinate / (coordinate @ coordinate))
    if min(weights) < 0:
        return ()
    return tuple((m, y) for (m, _), y in zip(pairs, weights, strict=True) if y)


def _exact_ray(cone: Cone, z: list[mpq]) -> Vector:
    """A nonzero λ in K* with λ·z ≤ 0, for a z that is not interior."""
    if (shape := blocks(cone)) is None:
        return _custom_ray(cone, z)
    for kind, k, span in spans(shape):
        if (ray := _RAYS[kind](z[span], k)) is not None:
            return dense(dict(enumerate(ray, span.start)), len(z))
    raise LimitReached(Reason.INEXACT_ORACLE, "the cone gave no exact cut")


def _orthant_ray(z: list[mpq], k: int) -> Sequence[mpq] | None:
    return dense({z.index(min(z)): ONE}, k) if min(z) <= 0 else None


def _second_order_ray(z: list[mpq], k: int) -> Sequence[mpq] | None:
    if z[0] <= 0:
        return dense({0: ONE}, k)
    (head, *tail), _ = over_common_denominator(z)
    if head * head > (squared := sum(v * v for v in tail)):
        return None
    # Both are at least ‖tail‖, and the second has λ·z = 0.
    height = min(mpq(isqrt(squared << 128) + 1, 1 << 64), mpq(squared, head))
    return [ONE, *(-v / height for v in tail)]


def _semidefinite_ray(z: list[mpq], k: int) -> Sequence[mpq] | None:
    """vvᵀ with vᵀZv ≤ 0: by Gram-Schmidt in the form Z, from the lowest float eigenvector on."""
    Z = np.array(z, dtype=object).reshape(k, k)
    basis: list[Any] = []
    for guess in np.linalg.eigh(scaled_floats(z).reshape(k, k))[1].T:
        v = np.array([mpq(entry) for entry in guess], dtype=object)
        for u in basis:
            v = v - u * (u @ Z @ v / (u @ Z @ u))
        if v @ Z @ v <= 0:
            return list(np.outer(v, v).flat)
        basis.append(v)
    return None


def _custom_ray(cone: Cone, z: list[mpq]) -> Vector:
    """The float ray, moved towards the centre of K* until the dual's exact test accepts it."""
    dual = cone.dual()
    if (guess := separating(cone, scaled_floats(z))) is not None:
        for shift in 2.0 ** np.arange(-52, 0, 8):
            ray = tuple(map(mpq, guess + shift * np.asarray(dual.centre())))
            if dot(sparse(ray), z) <= 0 and dual.contains_interior(ray):
                return ray
    raise LimitReached(Reason.INEXACT_ORACLE, "the cone gave no exact cut")


_RAYS = {ORTHANT: _orthant_ray, SECOND_ORDER: _second_order_ray, SEMIDEFINITE: _semidefinite_ray}
