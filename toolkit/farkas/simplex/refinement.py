"""Iterative refinement (Gleixner, Steffy and Wolter, "Iterative refinement for linear
programming").

If a basis is wrong by less than HiGHS's tolerance, HiGHS gets a magnified LP in its place:
the origin moves to the vertex, the costs become the reduced costs, and both are scaled up until
the violations have size 1. That LP has the same optimal bases as the original.
"""

from gmpy2 import mpfr, mpq

from farkas.model.numbers import ONE, ZERO, Sparse
from farkas.model.run import Run
from farkas.simplex.form import BasisStatus, BoundedForm, FloatStatus, Proposal
from farkas.simplex.proposer import Proposer
from farkas.simplex.thresholds import LARGEST_MAGNIFIED
from farkas.simplex.vertex import Vertex

_ABOVE, _BELOW = mpq(LARGEST_MAGNIFIED), mpq(-LARGEST_MAGNIFIED)


def refine(vertex: Vertex, run: Run) -> Proposal:
    """HiGHS's answer to the magnified problem, as a basis of the original."""
    form, (values, scale), prices = vertex.form, vertex.primal, vertex.dual
    total, m = len(form.lower), len(form.rows)
    primal_zoom = _magnification(vertex.violations, scale)
    dual_zoom = _magnification(vertex.improving(prices), prices.scale)

    def shifted(bounds: list[mpq | None]) -> list[mpq | None]:
        return [
            None if bound is None else _magnified(bound * scale - values.get(v, ZERO), primal_zoom)
            for v, bound in enumerate(bounds)
        ]

    # The rows' activities become columns, because they now have costs.
    magnified = BoundedForm(
        total,
        {v: _magnified(price, dual_zoom) for v, price in prices.values.items()},
        shifted(form.lower) + [ZERO] * m,
        shifted(form.upper) + [ZERO] * m,
        [row | {v: -ONE} for v, row in enumerate(form.rows, form.n)],
    )
    start = vertex.basis + [BasisStatus.LOWER] * m
    proposal = Proposer(magnified, run, prescaled=True).propose(start)
    if proposal.basis is None:
        return Proposal(FloatStatus.UNKNOWN, None)
    basis = proposal.basis[:total]
    for v, status in enumerate(proposal.basis[total:], form.n):
        if status == BasisStatus.BASIC:  # the equation's slack has the activity's column
            basis[v] = BasisStatus.BASIC
    return Proposal(proposal.status, basis)


def _magnification(violations: Sparse, scale: mpq) -> mpfr:
    """The factor that takes the worst violation to 1; with none, the one that undoes `scale`."""
    return 1 / mpfr(max(map(abs, violations.values()), default=scale))


def _magnified(value: mpq, factor: mpfr) -> mpq:
    if not value:
        return ZERO
    product = value * factor
    return mpq(product) if abs(product) < LARGEST_MAGNIFIED else _ABOVE if product > 0 else _BELOW
