"""The convex solver and its parts, on problems whose optima are known exactly."""

from typing import Any

import numpy as np
from gmpy2 import mpq

import farkas
from farkas.model.numbers import dense
from proofs_check.claims import Claim, all_of, at_most, equal, holds
from proofs_check.reference.algebra import (
    Matrix,
    Vector,
    added,
    dot,
    identity,
    root_below,
    scaled,
    squared,
    vector,
)
from proofs_check.reference.polyhedra import maximum
from proofs_check.registry import statement
from proofs_check.statements.bfv_instances import floats
from proofs_check.statements.tracing import near
from proofs_check.trial import Trial

METHODS = "auto", "frank-wolfe", "cut-loop", "ellipsoid", "analytic-center"
GAP = mpq(1, 100)


def polytope(t: Trial, n: int) -> tuple[Matrix, list[mpq], Vector]:
    """A, b and an interior point of Ax ≤ b, which lies in the box |xⱼ| ≤ 3."""
    inside, cuts = t.vector(n, 1), [a for a in t.matrix(t.integer(1, 3), n) if any(a)]
    box = [scaled(sign, e) for e in identity(n) for sign in (1, -1)]
    b = [*(dot(a, inside) + t.integer(1, 4) for a in cuts), *[mpq(3)] * len(box)]
    t.note(A=(A := cuts + box), b=b)
    return A, b, inside


def oracle_of(A: Matrix, b: list[mpq], queries: list[Any]) -> Any:
    def oracle(x: Any) -> Any:
        queries.append(x)
        excess = floats(A) @ x - floats(b)
        return farkas.Row(A[i], b[i]) if excess[i := int(excess.argmax())] > 0 else None

    return oracle


def brackets(t: Trial, result: Any, best: Any, queries: list[Any]) -> Claim:
    """The proven bounds and those of the history hold the optimum, and the calls are counted."""
    if result.status != "optimal":
        return holds(False, f"the run ends within the gap: {result.message}")
    lows, highs = zip(*result.history, strict=True)
    return all_of(
        holds(result.lower <= best <= result.upper + mpq(1, 10**12), "the bounds hold the optimum"),
        at_most(result.upper - result.lower, t.either(GAP, mutant=GAP / 10**6), "the gap"),
        holds(max(lows) - 1e-6 <= best <= min(highs) + 1e-6, "so do those of the history"),
        holds(highs[-1] - lows[-1] <= 1.01 * GAP, "the history ends within the gap"),
        equal([result.oracle_calls, len(lows)], [len(queries)] * 2, "the calls"),
    )


@statement(
    "code-convex-linear",
    source="farkas, convex/",
    gist="Each point rule brackets a linear optimum, with equations too, or proves the set empty.",
    mutant="the bounds are a million times closer than asked",
    judge="the optimum by enumeration",
    trials=80,
    tests="implementation",
)
def linear_optimum(t: Trial) -> Claim:
    n, method, sign = t.integer(2, 3), t.choice(METHODS), t.choice([1, -1])
    (A, b, inside), c, queries = polytope(t, n), t.vector(n, nonzero=True), list[Any]()
    if empty := t.chance(6):
        A, b = [scaled(-1, A[0]), *A], [-b[0] - 1, *b]
    oracle = oracle_of(A, b, queries)
    known = [farkas.Row(A[i], b[i]) for i in t.subset(range(len(A)))]
    if t.chance(2):
        e = t.vector(n, nonzero=True)
        known.append(farkas.Row(e, dot(e, inside), equation=True))
        A, b = [*A, e, scaled(-1, e)], [*b, dot(e, inside), -dot(e, inside)]
    t.note(c=c, method=method, sign=sign, known=known, empty=empty)
    solve = farkas.convex.maximize if sign > 0 else farkas.convex.minimize
    result = solve(c, oracle, 6, known, GAP, method, 3000)
    if empty:
        return holds(result.status == "infeasible", "an empty set is proven empty")
    best: Any = maximum(scaled(sign, c), A, b)
    excess = [dot(dense(row.terms, n), vector(x)) - row.b for row in known for x in queries]
    return all_of(
        brackets(t, result, sign * best, queries),
        holds(max(excess, default=0) < 1e-6, "each query satisfies the known rows"),
    )


@statement(
    "code-convex-curved",
    source="farkas, convex/",
    gist="Each point rule brackets the least squared distance to a ball, and finds n by itself.",
    mutant="the bounds are a million times closer than asked",
    judge="the optimum by its formula",
    trials=30,
    tests="implementation",
)
def curved_optimum(t: Trial) -> Claim:
    n, method, sign = t.integer(2, 4), t.choice(METHODS), t.choice([1, -1])
    middle, target, queries = t.vector(n, 1), t.vector(n, 3), list[Any]()
    t.note(middle=middle, target=target, method=method, sign=sign)

    def ball(x: Any) -> Any:
        queries.append(x)
        length = np.linalg.norm(v := x - floats(middle))
        return (
            farkas.Row(v, v @ floats(middle) + length * (1 + 1e-12)) if length > 1 + 1e-9 else None
        )

    def distance(x: Any) -> Any:
        v = x - floats(target)
        return sign * (v @ v + 1), 2 * sign * v

    best = 1 + max(root_below(squared(added(target, middle, -1))) - 1, 0) ** 2
    solve = farkas.convex.minimize if sign > 0 else farkas.convex.maximize
    result = solve(distance, ball, 4, (), GAP, method, 3000, n=t.choice([n, None]))
    proven = result.status == "optimal" and len(result.x) == n
    return all_of(
        holds(proven, "the run ends within the gap, in n variables"),
        proven and holds(result.lower - 1e-7 <= sign * best <= result.upper + 1e-7, "the optimum"),
        proven and at_most(result.upper - result.lower, t.either(GAP, mutant=GAP / 10**6)),
        equal(result.oracle_calls, len(queries), "the calls"),
    )


@statement(
    "code-convex-relaxation",
    source="farkas, convex/relaxation.py and vertices.py",
    gist="The lower bound is the relaxation's minimum, by least squares or by the simplex method.",
    mutant="it is the minimum over the ball alone",
    judge="the minimum by enumeration, to a relative 2^-22",
    trials=30,
    tests="implementation",
)
def relaxation_is_solved(t: Trial) -> Claim:
    """Past 25 variables the simplex method takes over; the extra ones are held in [1/4, 1/2]."""
    from farkas.convex.model import Minimisation
    from farkas.convex.relaxation import Relaxation
    from farkas.convex.vertices import Vertices

    k, extra = t.integer(2, 3), t.choice([0, 26])
    (A, b, _), c, n = polytope(t, k), t.vector(k, nonzero=True), k + extra
    t.note(c=c, extra=extra)
    least: Any = 5 + mpq(extra, 4) - mpq(maximum(scaled(-1, c), A, b))
    cost = np.append(floats(c), np.ones(extra))
    model = Minimisation(n, 8.0, 1e-6, cost, 5.0)
    relaxation = Relaxation(model)
    for a, side in zip(floats(A), floats(b), strict=True):
        model.add_row(np.append(a, np.zeros(extra)) / np.linalg.norm(a), side / np.linalg.norm(a))
    for e in np.identity(n)[k:]:
        model.add_row(e, 0.5)
        model.add_row(-e, -0.25)
    relaxation.update()
    loose = holds(model.lower <= least + 1e-9, "a loose bound is a bound")
    relaxation.tighten()
    least = t.either(least, mutant=5 - 8 * root_below(squared(c) + extra))
    vertex = (vertices := Vertices(model, cost)).best()
    if vertex is None or relaxation.bounding is None:
        return holds(False, "a polytope in the ball has a best vertex and a bound")
    weights = np.array([relaxation.bounding.rows.get(i, 0.0) for i in range(len(model.b))])
    duals = [
        5 - y @ model.b - 8 * np.linalg.norm(cost + y @ model.A)
        for y in (weights, vertices.multipliers())
    ]
    values = [model.lower, 5 + cost @ model.relaxed, 5 + cost @ vertex, *duals]
    return all_of(loose, near(values, [least] * 5, "the bound, the points and the duals", 100))
