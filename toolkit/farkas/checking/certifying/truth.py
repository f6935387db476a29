"""The LP in the simplex method's form, with one variable for each column and each constraint.

Unlike a `RowForm` it keeps the file's positions, so that a foreign basis and its duals fit.
"""

from collections.abc import Sequence
from dataclasses import replace
from typing import TypeAlias

from gmpy2 import mpq

from farkas.model.numbers import ONE, ZERO, Sparse, Vector
from farkas.model.outcomes import Infeasibility, Multipliers, Optimum, UnboundedRay
from farkas.model.program import LinearProgram
from farkas.model.run import Run
from farkas.rational.sparse import scaled
from farkas.rational.square_systems import Scaled
from farkas.simplex.finisher import finish
from farkas.simplex.form import BoundedForm, FloatStatus, Proposal
from farkas.simplex.proposer import Proposer

Box: TypeAlias = dict[int, tuple[mpq, mpq]]
"""Further bounds on some of a form's variables."""


def form_of(lp: LinearProgram) -> BoundedForm:
    """The form that maximises the objective, or its negative for a minimum."""
    parts = [(each.lower, each.upper) for each in lp.columns]
    parts += [(each.lower, each.upper) for each in lp.constraints]
    c = scaled(lp.objective or {}, ONE if lp.maximize else -ONE)
    rows = [each.terms for each in lp.constraints]
    return BoundedForm(lp.n, c, [low for low, _ in parts], [up for _, up in parts], rows)


def multipliers(lp: LinearProgram, prices: Sparse) -> Multipliers:
    """A positive price belongs to the upper side of its column or row, a negative to the lower."""
    return tuple(
        (row, sign * price)
        for row, position, sign in lp.sides
        if (price := prices.get(position, ZERO)) and (row.equation or sign * price > 0)
    )


def solve_form(
    form: BoundedForm, run: Run, basis: Sequence[int] | None = None
) -> Optimum[Scaled] | Infeasibility[Scaled] | UnboundedRay:
    """The simplex method's exact finish, from this basis or else from one that HiGHS proposes."""
    if basis is None:
        return finish(form, Proposer(form, run).propose(), run)
    return finish(form, Proposal(FloatStatus.OPTIMAL, list(basis)), run)


def true_solution(
    lp: LinearProgram, form: BoundedForm, start: Sequence[int] | None, run: Run
) -> Optimum | Infeasibility | UnboundedRay:
    """Solve exactly, from the answer's basis if it has one."""
    if (v := _crossed(form)) is not None:
        return Infeasibility(multipliers(lp, {v: ONE}) + multipliers(lp, {v: -ONE}))
    match solve_form(form, run, start):
        case Infeasibility(duals):
            return Infeasibility(multipliers(lp, duals.divided()))
        case Optimum(x, duals):
            return Optimum(x, multipliers(lp, duals.divided()))
        case UnboundedRay() as unbounded:
            return unbounded


def radius(value: mpq, tolerance: mpq) -> mpq:
    """The error that a relative tolerance allows in this value."""
    return tolerance * max(ONE, abs(value))


def box_around(x: Vector, tolerance: mpq) -> Box:
    """The points within the tolerance of x."""
    return {j: (a - radius(a, tolerance), a + radius(a, tolerance)) for j, a in enumerate(x)}


def best_within(form: BoundedForm, box: Box, run: Run) -> Vector | None:
    """The best feasible point in the box; None if none is."""
    cut = replace(form, lower=list(form.lower), upper=list(form.upper))
    for v, (low, up) in box.items():
        lower, upper = form.lower[v], form.upper[v]
        cut.lower[v] = low if lower is None else max(low, lower)
        cut.upper[v] = up if upper is None else min(up, upper)
    if _crossed(cut) is not None:
        return None
    outcome = solve_form(cut, run)
    return outcome.x if isinstance(outcome, Optimum) else None


def _crossed(form: BoundedForm) -> int | None:
    """A variable whose lower bound is above its upper."""
    for v, (lower, upper) in enumerate(zip(form.lower, form.upper, strict=True)):
        if lower is not None and upper is not None and lower > upper:
            return v
    return None
