"""The cutting-plane method for semidefinite programs (DHHW §3.3), in floats.

Phase 1 finds an interior point, by lowering the t that makes every F(x) + tI semidefinite. Phase 2
lowers the objective. Each cut says vᵀF(x)v ≥ 0, so weights λ on the cuts give the dual Σ λ·v·vᵀ.
"""

from collections.abc import Callable, Sequence
from typing import TypeAlias

import numpy as np

from farkas.convex.frame import FLAT
from farkas.convex.rules import RULES, MakeRule, rule_named
from farkas.floating.arithmetic import Arithmetic
from farkas.floating.stack import Doubles
from farkas.model.isolation import isolated
from farkas.model.numbers import dense
from farkas.model.run import Run
from farkas.model.semidefinite import SemidefiniteProgram
from farkas.sdp import interior_point, thresholds
from farkas.sdp.floats import FloatAnswer
from farkas.sdp.growing_ball import GrowingBall
from farkas.sdp.spectrahedron import EigenCut, Spectrahedron

METHODS = {"level-set" if name == "auto" else name: name for name in RULES}
"""The point rule of each method. The rule "auto" is called "level-set" here."""
_Weights: TypeAlias = list[tuple[EigenCut, float]]


@isolated
def propose(method: str, program: SemidefiniteProgram, gap: float, run: Run) -> FloatAnswer | None:
    """A strictly feasible x, and duals whose bound is within the relative gap of its value.

    Without an interior point, x is the nearest to one and the duals combine to a zero objective.
    An unbounded program gives an x far along a ray. None if there are too many variables.
    """
    make_rule, linear = rule_named(METHODS[method]), program.linear
    if linear.n > thresholds.MOST_VARIABLES and linear.objective is not None:
        return None
    if not linear.n:  # eigenvalues decide, and CVXOPT is not called
        return interior_point.propose(program, gap, run)
    sign = -1 if linear.maximize else 1
    cost = sign * np.array(dense(linear.objective or {}, linear.n), dtype=float)
    with Arithmetic().active():
        body = Spectrahedron(program)
        if (inconsistency := _refute_equations(program, body)) is not None:
            return inconsistency
        c = body.frame.along(cost)
        if np.linalg.norm(c) <= FLAT * max(1.0, float(np.linalg.norm(cost))):
            c = 0 * c
        anchor, refutation = _find_interior(
            body, make_rule, thresholds.DEPTH if c.any() else 0.0, run
        )
        if refutation is not None:
            return _answer(program, body, anchor, 0 * cost, refutation)
        if not c.any():
            return _answer(program, body, anchor, cost, [])
        offset = float(cost @ body.frame.origin) + sign * float(linear.constant)

        def allowed(value: float) -> float:
            return thresholds.PHASE_SHARE * float(gap) * max(1.0, abs(value + offset))

        try:
            whitening = body.whitening(anchor)
        except np.linalg.LinAlgError:  # the set is too thin for phase 2
            return FloatAnswer(body.frame.point(anchor), None, None)
        phase = _minimise(body, c, anchor, whitening, make_rule, allowed, run)
        best = phase.best
        step = allowed(float(c @ best))
        y = best + step / max(float(c @ (anchor - best)), 2 * step) * (anchor - best)
        return _answer(program, body, y, cost, phase.weights(body.all_cuts, step))


def _find_interior(
    body: Spectrahedron, make_rule: MakeRule, depth: float, run: Run
) -> tuple[Doubles, _Weights | None]:
    """Minimise the t ≥ −1 that makes every F(y) + tI semidefinite, until its sign is clear.

    A negative t must reach `depth` times its lower bound. Returns the best y, and if that is not
    interior, weights with which the normals of the cuts cancel.
    """
    up = np.eye(1, body.frame.n + 1, body.frame.n)[0]

    def oracle(query: Doubles) -> tuple[Doubles, list[EigenCut]]:
        t, cuts = body.least_shift(query[:-1], query[-1])
        return np.append(query[:-1], max(t, query[-1], -1)), _lifted(cuts)

    def weighted() -> tuple[Doubles, _Weights | None]:
        y, t = phase.best[:-1], phase.best[-1]
        weights = phase.weights(
            lambda z: _lifted(body.all_cuts(z[:-1])), max(thresholds.THIN, t / 4)
        )
        return y, weights

    start, _ = oracle(-up)
    known = [*_lifted(body.rows()), EigenCut(-up, 1.0, -1, None)]
    phase, tried = GrowingBall(up, start, known, _radius(body, start), run), np.inf
    for _ in phase.rounds(
        oracle, make_rule, lambda t: max(thresholds.THIN, t / 8), thresholds.BALL_TERM_1
    ):
        lower, upper = phase.model.lower, phase.model.upper
        if upper < min(-thresholds.THIN, depth * lower):
            break
        if (
            4 * (upper - lower) < min(upper, tried)
            and thresholds.GROWTH * phase.ball_term() < lower
        ):
            tried, found = (upper - lower) / 100, weighted()
            if _refutes(found[1] or [], phase.model.radius):
                return found
    return (phase.best[:-1], None) if phase.best[-1] < 0 else weighted()


def _refutes(weights: _Weights, radius: float) -> bool:
    """Whether the cuts add up to 0 ≤ −1, with a negligible term of the ball."""
    if not weights:
        return False
    total = np.sum([weight * np.append(cut.a[:-1], cut.b) for cut, weight in weights], axis=0)
    return bool(radius * np.linalg.norm(total[:-1]) < -thresholds.BALL_TERM_1 * total[-1])


def _minimise(
    body: Spectrahedron,
    c: Doubles,
    anchor: Doubles,
    whitening: Sequence[Doubles],
    make_rule: MakeRule,
    gap: Callable[[float], float],
    run: Run,
) -> GrowingBall:
    """Minimise c·y. The segment from the interior `anchor` to a query gives a feasible point."""

    def oracle(y: Doubles) -> tuple[Doubles, list[EigenCut]]:
        share, cuts = body.reach(anchor, whitening, y)
        return (y if share == 1 else anchor + share * (y - anchor)), cuts

    phase = GrowingBall(c, anchor, body.rows(), _radius(body, anchor), run)
    for _ in phase.rounds(oracle, make_rule, gap, thresholds.BALL_TERM_2):
        pass
    return phase


def _radius(body: Spectrahedron, start: Doubles) -> float:
    lengths = [float(np.linalg.norm(point)) for point in (start, body.frame.origin)]
    return 4 * max(1.0, *lengths, *body.spans)


def _lifted(cuts: Sequence[EigenCut]) -> list[EigenCut]:
    return [cut._replace(a=np.append(cut.a, -1)) for cut in cuts]


def _refute_equations(program: SemidefiniteProgram, body: Spectrahedron) -> FloatAnswer | None:
    """If the equations have no solution, their least-squares residual combines them to 0 = −1."""
    frame, linear = body.frame, program.linear
    residual = frame.E @ frame.origin - frame.e
    if not np.linalg.norm(residual) > thresholds.INCONSISTENT * np.linalg.norm(frame.e):
        return None
    row_duals = np.zeros(linear.n + len(linear.constraints))
    positions = [side.position for side in linear.sides if side.row.equation]
    row_duals[positions] = residual * np.array(frame.factors, dtype=float)
    duals = [np.zeros((pencil.order,) * 2) for pencil in program.pencils]
    return FloatAnswer(frame.origin, row_duals[linear.n :], duals)


def _answer(
    program: SemidefiniteProgram,
    body: Spectrahedron,
    y: Doubles,
    cost: Doubles,
    weights: _Weights,
) -> FloatAnswer:
    """The equations get the weights that cancel what the cuts leave of the cost."""
    frame, linear = body.frame, program.linear
    on_rows, matrices = body.multipliers(weights)
    left, duals = cost + on_rows @ body.normals, []
    for pencil, Y in zip(body.pencils, matrices, strict=True):
        left -= pencil.products(Y)
        duals.append(Y / float(pencil.scale))
    sides = sorted(linear.sides, key=lambda side: side.row.equation)
    factors = np.array([*body.factors, *frame.factors], dtype=float)
    row_duals = np.zeros(linear.n + len(linear.constraints))
    for side, weight in zip(
        sides, factors * np.append(on_rows, frame.combination(-left)), strict=True
    ):
        row_duals[side.position] += side.sign * weight
    return FloatAnswer(frame.point(y), row_duals[linear.n :], tuple(duals))
