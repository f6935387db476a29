"""The convex solver's proven bounds in every setting, its test of the radius, and Kelley's rule."""

from typing import Any

import numpy as np
from gmpy2 import mpq

import farkas
from farkas.convex import thresholds
from farkas.convex.kelley import KelleyRule
from farkas.convex.model import Minimisation
from farkas.convex.relaxation import Relaxation
from proofs_check.claims import Claim, all_of, holds
from proofs_check.reference.algebra import dot, root_below, scaled, squared, vector
from proofs_check.reference.polyhedra import maximum
from proofs_check.registry import statement
from proofs_check.statements.bfv_instances import floats
from proofs_check.statements.code_convex import GAP, METHODS, oracle_of, polytope
from proofs_check.statements.tracing import ALLOWANCE, near
from proofs_check.trial import Trial


@statement(
    "code-convex-bounds",
    source="farkas, convex/proving.py, adapter.py and loop.py",
    gist="The primal bound is the better of the given one and the best value, less the tolerance.",
    mutant="the tolerance costs nothing",
    judge="the optimum by enumeration; the accepted points of a run, up to a relative 2^-22",
    trials=80,
    tests="implementation",
)
def proven_bounds(t: Trial) -> Claim:
    """The run minimises f or maximises -f, where f is linear or the greatest of affine pieces."""
    n, sign, linear, method = 2, t.choice([1, -1]), t.chance(2), t.choice(METHODS)
    (A, b, inside), queries = polytope(t, n), list[Any]()
    G = [t.vector(n, nonzero=True) for _ in range(1 if linear else 3)]
    h = [0 if linear else t.integer(-9, 9) for _ in G]
    tolerance, calls = mpq(t.choice([0, 1]) * linear, 2**12), t.choice([3, 8, 500])
    rows, sides = [(*a, mpq(0)) for a in A] + [(*g, mpq(-1)) for g in G], [*b, *scaled(-1, h)]
    known = []
    if t.chance(3):
        e = t.vector(n, nonzero=True)
        known.append(farkas.Row(e, side := dot(e, inside), equation=True))
        rows, sides = [*rows, (*e, mpq(0)), (*scaled(-1, e), mpq(0))], [*sides, side, -side]
    least: Any = -mpq(maximum(vector([0, 0, -1]), rows, sides))
    bound = t.choice([None, least + mpq(1, 2**14), least + mpq(1, 2), least + 20])
    t.note(G=G, h=h, sign=sign, method=method, tolerance=tolerance, calls=calls, known=known)
    t.note(bound=bound)

    def pieces(x: Any) -> Any:
        i = int((values := floats(G) @ x + h).argmax())
        return sign * values[i], sign * floats(G[i])

    solve = farkas.convex.minimize if sign > 0 else farkas.convex.maximize
    options: dict[str, Any] = {"n": n, "tolerance": tolerance}
    options["bound"] = None if bound is None else sign * bound
    objective: Any = scaled(sign, G[0]) if linear else pieces
    result = solve(objective, oracle_of(A, b, queries), 6, known, GAP, method, calls, **options)
    dual, primal = (result.lower, result.upper)[::sign]
    loss = t.either(tolerance, mutant=0) * root_below(squared(G[0]))
    accepted = [x for x in queries if (floats(A) @ x - floats(b)).max() <= 0]
    values = [mpq(sign * pieces(x)[0]) + loss for x in accepted] + [bound] * (bound is not None)
    return all_of(
        holds(dual is None or sign * dual <= least + ALLOWANCE, "the dual bound is a bound"),
        near([] if primal is None else [sign * primal], sorted(values)[:1], "the primal bound", 9),
        holds(result.status == "optimal" or len(queries) == calls < 500, "it ends within the gap"),
    )


@statement(
    "code-convex-radius",
    source="farkas, convex/loop.py",
    gist="A ball that hides the optimum is refused; no call looks past a known row.",
    mutant="any ball that meets the set will do",
    trials=30,
    tests="implementation",
)
def radius_is_tested(t: Trial) -> Claim:
    """The set is the interval [low, high], in one variable, and its upper end is sought."""
    radius, method = mpq(t.integer(2, 9)), t.choice(METHODS)
    low, high = (radius * k for k in t.choice([(-1, 1), (0, 1), (0, 2), (2, 3), (0, mpq(1, 2))]))
    t.note(radius=radius, low=low, high=high, method=method, given=(given := t.chance(2)))
    A, b, queries = [vector([1]), vector([-1])], [high, -low], list[Any]()
    known = [farkas.Row(A[0], high)] * given
    try:
        result = farkas.convex.maximize([1], oracle_of(A, b, queries), radius, known, GAP, method)
    except farkas.InputError:
        return holds(t.either(high, mutant=low) > radius, "only too small a ball is refused")
    outside = sum(abs(x[0]) > float(radius) * (1 + 1e-9) for x in queries)
    return all_of(
        holds(high <= radius and result.status == "optimal", "too small a ball is refused"),
        holds(outside <= (not given), "at most one call looks outside, and none past a known row"),
    )


@statement(
    "code-kelley",
    source="farkas, convex/kelley.py",
    gist="Kelley's rule asks at a minimiser, and four times deeper inside after each idle refusal.",
    mutant="the depth doubles",
    judge="the minimum by enumeration; depths in doubles, within 1%",
    trials=40,
    tests="implementation",
)
def kelley_rule(t: Trial) -> Claim:
    n, linear, gap = t.integer(2, 3), t.chance(2), t.choice([1e-2, 1e-8])
    (A, b, _), c, radius = polytope(t, n), t.vector(n, nonzero=True), float(t.integer(6, 12))
    t.note(c=c, linear=linear, gap=gap, radius=radius)
    model = Minimisation(n, radius, gap, floats(c) if linear else None)
    relaxation, rule = Relaxation(model), KelleyRule(model)
    for a, side in zip(floats(A), floats(b), strict=True):
        model.add_row(a / np.linalg.norm(a), side / np.linalg.norm(a))
    if not linear:
        model.add_tangent(np.zeros(n), 0.0, floats(c))
        model.upper = 100.0
    relaxation.update()
    least = -mpq(maximum(scaled(-1, c), A, b))

    def minimises(y: Any) -> bool:
        return bool(abs(floats(c) @ y - least) <= gap / 100 + ALLOWANCE)

    def depth_of(y: Any) -> float:
        return float((model.b - model.A @ y).min() / radius)

    claims = [holds(minimises(first := rule.next()), "the first query is a minimiser")]
    if linear:
        tight = abs(model.b - model.A @ first) < 1e-12
        claims.append(holds(np.linalg.matrix_rank(model.A[tight]) == n, "it is a vertex"))
    margin = thresholds.MARGIN_COST * gap / (radius * np.linalg.norm(floats(c)))
    margin = min(margin, thresholds.LEAST_DEPTH)
    for k in range(6):
        depth = depth_of(rule.next())
        wanted = max(margin * t.either(4, mutant=2) ** k, depth_of(first))
        claims.append(holds(abs(depth - wanted) <= wanted / 100 + 1e-14, "the depth"))
    model.accepted = True
    claims.append(
        holds(depth_of(rule.next()) <= depth_of(first) + 1e-14, "an acceptance ends the retreat")
    )
    return all_of(claims)
