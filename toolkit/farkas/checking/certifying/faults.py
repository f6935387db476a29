"""Exact measurements of a point and of dual values. Tolerance 0 demands exactness."""

from collections.abc import Iterator

from gmpy2 import mpq

from farkas.checking.certifying.review import Violation
from farkas.checking.certifying.truth import radius
from farkas.model.numbers import (
    ZERO,
    Sparse,
    Vector,
    approximately,
    dot,
    over_common_denominator,
    quoted,
)
from farkas.model.program import LinearProgram
from farkas.simplex.form import BoundedForm


def size(terms: Sparse, x: Vector) -> mpq:
    """Σ|a·x|, to which the rounding error of a sum is proportional."""
    return sum([abs(a * x[j]) for j, a in terms.items()], ZERO)


def violations(lp: LinearProgram, x: Vector, tolerance: mpq = ZERO) -> tuple[Violation, ...]:
    """The rows and bounds that x breaks by more than the tolerance, the largest first."""
    numerators, denominator = over_common_denominator(x)
    found = []
    for row, position, sign in lp.sides:
        excess = dot(row.terms, numerators) / denominator - row.b
        amount = abs(excess) if row.equation else excess
        if amount > 0 and (not tolerance or amount > radius(size(row.terms, x), tolerance)):
            relation = "=" if row.equation else "<=" if sign > 0 else ">="
            kind = "bound" if position < lp.n else "row"
            found.append(Violation(kind, _name(lp, position), relation, sign * row.b, amount))
    return tuple(sorted(found, key=lambda each: -each.amount))


def prices_of(form: BoundedForm, cost: Sparse, y: Vector) -> Sparse:
    """The reduced costs of the columns, then the dual values y of the rows."""
    prices = dict(cost)
    for v, (row, value) in enumerate(zip(form.rows, y, strict=True), form.n):
        if value:
            prices[v] = value
            for j, a in row.items():
                prices[j] = prices.get(j, ZERO) - value * a
    return {v: price for v, price in prices.items() if price}


def active_bound(form: BoundedForm, v: int, price: mpq) -> mpq | None:
    """The bound that a dual value of this sign refers to."""
    return form.upper[v] if price > 0 else form.lower[v]


def both_signs(y: Vector) -> tuple[Vector, Vector]:
    """y and -y: solvers disagree on the sign, and either may be the proof."""
    return y, tuple([-value for value in y])


def dual_fault(
    lp: LinearProgram, form: BoundedForm, y: Vector, x: Vector, tolerance: mpq
) -> str | None:
    """Why neither y nor -y proves the feasible point x optimal, or None."""
    worst = [
        max(_dual_faults(lp, form, each, x, tolerance), default=(ZERO, ""))
        for each in both_signs(y)[:: 1 if lp.maximize else -1]
    ]
    return min(worst, key=lambda fault: fault[0])[1] or None


def _dual_faults(
    lp: LinearProgram, form: BoundedForm, y: Vector, x: Vector, tolerance: mpq
) -> Iterator[tuple[mpq, str]]:
    """The duality gap is the sum of price·slack, so it can be charged to rows and columns."""
    sizes = {j: abs(c) for j, c in form.c.items()}
    for row, value in zip(form.rows, y, strict=True):
        for j, a in row.items() if value and tolerance else ():
            sizes[j] = sizes.get(j, ZERO) + abs(a * value)
    numerators, denominator = over_common_denominator(x)
    allowed = radius(size(form.c, x), tolerance) if tolerance else ZERO
    for v, price in prices_of(form, form.c, y).items():
        if abs(price) <= radius(sizes.get(v, ZERO), tolerance):
            continue
        what = f"the {'reduced cost' if v < lp.n else 'dual value'} of {quoted(_name(lp, v))}"
        if (bound := active_bound(form, v, price)) is None:
            yield abs(price), f"{what} has the wrong sign, by {approximately(abs(price), 6)}"
            continue
        at = x[v] if v < lp.n else dot(form.rows[v - lp.n], numerators) / denominator
        if (gap := price * (bound - at)) > allowed:
            yield gap, f"{what} leaves a duality gap of {approximately(gap, 6)}"


def _name(lp: LinearProgram, position: int) -> str:
    return lp.columns[position].name if position < lp.n else lp.constraints[position - lp.n].name
