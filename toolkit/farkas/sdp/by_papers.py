"""A float answer from the point rules of `farkas.convex`, on an eigenvector oracle.

One descent finds an interior point, by lowering the t that makes every F(x) + tI semidefinite.
A second lowers the objective; the way from the interior point to a query gives a feasible point.
Each cut says vᵀF(x)v ≥ 0, so weights λ on the cuts give the dual matrix Σ λ·v·vᵀ.
"""

from collections.abc import Sequence

import numpy as np

from farkas.convex.descents import find_interior, optimise
from farkas.convex.frame import FLAT
from farkas.convex.rules import RULES, rule_named
from farkas.convex.spectrahedron import EigenCut, Spectrahedron
from farkas.floating.arithmetic import Arithmetic
from farkas.floating.stack import Doubles
from farkas.model.isolation import isolated
from farkas.model.numbers import dense
from farkas.model.outcomes import LimitReached, Reason
from farkas.model.run import Run
from farkas.model.semidefinite import SemidefiniteProgram
from farkas.sdp import interior_point
from farkas.sdp.guess import FloatAnswer

METHODS = {"level-set" if name == "auto" else name: name for name in RULES}
"""For each method its rule. The first is the best, and "auto" has a wider meaning here."""
MOST_VARIABLES = 2000
"""The rules keep dense square matrices of this order."""
_SHARE = 0.25
"""The descent, the step inside and the dual's centring each take about this share of the gap."""
_CLASH = 1e-3
"""Equations contradict each other if least squares leaves this share of their sides."""
_DEEP = 0.1
"""An interior point will do if it has this share of the most room that the ball may hold."""


@isolated
def propose(program: SemidefiniteProgram, method: str, gap: float, run: Run) -> FloatAnswer | None:
    """A strictly feasible x, and duals whose bound is within the relative gap of its value.

    Without an interior point, x is the nearest to one and the duals combine to a zero objective.
    An unbounded program gives an x far along a ray. None if there are too many variables.
    """
    make_rule, linear = rule_named(METHODS[method]), program.linear
    if linear.n > MOST_VARIABLES:
        return None
    if not linear.n:  # eigenvalues decide, and CVXOPT is not called
        return interior_point.propose(program, gap, run)
    sign = -1 if linear.maximize else 1
    cost = sign * np.array(dense(linear.objective or {}, linear.n), dtype=float)
    with Arithmetic().active():
        body = Spectrahedron(program)
        if (clash := _clash(program, body)) is not None:
            return clash
        c = body.frame.along(cost)
        if np.linalg.norm(c) <= FLAT * max(1.0, float(np.linalg.norm(cost))):
            c = 0 * c
        anchor, refutation = find_interior(body, make_rule, _DEEP if c.any() else 0.0, run)
        if refutation is not None:
            return _answer(program, body, anchor, 0 * cost, refutation)
        if not c.any():
            return _answer(program, body, anchor, cost, [])
        offset = float(cost @ body.frame.origin) + sign * float(linear.constant)

        def allowed(value: float) -> float:
            return _SHARE * float(gap) * max(1.0, abs(value + offset))

        try:
            descent = optimise(body, c, anchor, make_rule, allowed, run)
        except LimitReached as limit:
            if limit.reason is not Reason.INEXACT_ORACLE:
                raise
            return FloatAnswer(body.frame.point(anchor), None, None)  # too thin to descend in
        best = descent.best
        step = allowed(float(c @ best))
        y = best + step / max(float(c @ (anchor - best)), 2 * step) * (anchor - best)
        return _answer(program, body, y, cost, descent.weights(body.all_cuts, step))


def _clash(program: SemidefiniteProgram, body: Spectrahedron) -> FloatAnswer | None:
    """If the equations have no solution, their least residual weighs them to 0 = −1."""
    frame, linear = body.frame, program.linear
    residual = frame.E @ frame.origin - frame.e
    if not np.linalg.norm(residual) > _CLASH * np.linalg.norm(frame.e):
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
    weights: Sequence[tuple[EigenCut, float]],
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
