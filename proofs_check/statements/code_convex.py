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


@statement(
    "code-convex-refusals",
    source="farkas, convex/adapter.py and loop.py",
    gist="An oracle, objective, radius or bound that contradicts itself is refused; a limit holds.",
    mutant="a concave objective may be minimised",
    trials=42,
    tests="implementation",
)
def contradictions_are_refused(t: Trial) -> Claim:
    """The honest problem is to minimise c·x over the box |xⱼ| ≤ 1, whose corners have length √2."""
    fault = t.choice(["calls", "slack", "accepted", "point", "concave", "radius", "bound"])
    c, most = floats([t.choice([1, -2]), t.choice([-1, 3])]), t.integer(1, 4)
    t.note(fault=fault, c=c.tolist(), method=(method := t.choice(METHODS)))
    A = [scaled(sign, e) for e in identity(2) for sign in (1, -1)]
    box, least = oracle_of(A, [mpq(1)] * 4, []), -abs(c).sum()
    task: dict[str, Any] = {"objective": c, "oracle": box, "radius": 2, "method": method, "n": 2}
    changes: dict[str, Any] = {
        "calls": {"max_calls": most, "gap": 1e-9},
        "slack": {"oracle": lambda x: farkas.Answer(farkas.Row([1, 0], x[0] + 0.01), False)},
        "accepted": {"oracle": lambda x: farkas.Answer(farkas.Row([1, 0], x[0] - 0.01), True)},
        "point": {"oracle": lambda x: farkas.Answer(farkas.Row([1, 0], x[0] - 0.01), point=x)},
        "concave": {"objective": lambda x: (c @ x - x @ x, c - 2 * x)},
        "radius": {"radius": 0.5},
        "bound": {"bound": least - 5},
    }
    task |= changes[fault]
    first = [task.pop(name) for name in ("objective", "oracle", "radius")]
    error = farkas.OracleError if fault in ("slack", "accepted", "point") else farkas.InputError
    try:
        result = farkas.convex.minimize(*first, **task)
    except error:
        return holds(fault not in ("calls", t.either(None, mutant="concave")), "a fault is refused")
    errors = [high - least for _, high in result.history]
    known = [each for each in errors if each < np.inf]
    integral = len(errors) - len(known) + (sum(known) / known[0] if known and known[0] > 0 else 0)
    return all_of(
        holds(fault == "calls" and result.oracle_calls <= most, "only an honest run has a result"),
        holds(result.status == "optimal" or result.oracle_calls == most, "all calls are used"),
        min(known, default=1) < 1e-9
        or near([result.primal_integral(least)], [mpq(integral)], "the primal integral"),
    )


@statement(
    "code-convex-level",
    source="farkas, convex/auto.py",
    gist="The default rule asks inside a level set, and at a vertex once the bound has stalled.",
    mutant="the level is halfway between the bounds",
    judge="the levels of a run against their formula, up to a relative 2^-22",
    trials=20,
    tests="implementation",
)
def level_rule(t: Trial) -> Claim:
    from farkas.convex import thresholds as k
    from farkas.convex.auto import Auto

    n = t.integer(2, 4)
    (A, b, _), c, claims = polytope(t, n), floats(t.vector(n, nonzero=True)), list[Claim]()
    lowers, levels, idle = list[float](), list[float](), [0]
    share = t.either(k.LEVEL, mutant=0.5)

    class Watched(Auto):
        def _move_to(self, level: float) -> bool:
            levels.append(level)
            return super()._move_to(level)

        def next(self) -> Any:
            m = self._model
            rise = m.lower - lowers[-1] if lowers else 0.0
            lowers.append(m.lower)
            idle[0] = 0 if rise > 1e-6 * m.gap or m.accepted else idle[0] + 1
            stalled = idle[0] >= k.STALL_CUTS and m.lower - lowers[0] > 1e-6 * m.gap
            span = min(m.upper, m.radius * np.linalg.norm(c)) - m.lower
            height, late = share * span, len(lowers) - k.EARLY_CALLS * n
            if m.best is None:
                ramp = height * 1.5 ** min(late - 9, 0) if late > 0 else 0
                height = max(ramp, min(k.MOMENTUM * rise, height))
            levels.clear()
            y = super().next()
            claims.append(holds(stalled != bool(levels), "a vertex just when the bound stalls"))
            wanted = mpq(m.lower + max(height, k.LAST_LEVEL * m.gap))
            if levels:
                claims.append(near(levels[:1], [wanted], "the level", 10))
            if len(levels) == 1:
                claims.append(holds(c @ y < levels[0] and (m.A @ y < m.b).all(), "it is inside"))
            return y

    rule: Any = Watched
    farkas.convex.minimize(c, oracle_of(A, b, []), 7, (), GAP, rule, 200)
    t.require(claims)
    return all_of(claims)


@statement(
    "code-convex-cuts",
    source="farkas, convex/frame.py, localisation.py and auto.py",
    gist="Rules get unit rows, and tangents that are cut off at the upper bound or at the level.",
    mutant="every tangent cut passes through its point",
    judge="single steps against their formulas, up to a relative 2^-22",
    trials=30,
    tests="implementation",
)
def half_spaces_of_the_rules(t: Trial) -> Claim:
    from farkas.convex.auto import Auto
    from farkas.convex.frame import unit_row
    from farkas.convex.localisation import Localisation
    from farkas.convex.model import Minimisation

    n, deep, radius = t.integer(2, 3), t.chance(2), 9 * 10.0 ** t.choice([0, 30])
    (a, g), p = (t.vector(n, nonzero=True) for _ in "ag"), t.vector(n, 1)
    b, value, upper = mpq(t.integer(1, 9)), t.integer(-3, 3), t.integer(-3, 3)
    t.note(a=a, b=b, g=g, p=p, value=value, upper=upper, deep=deep)

    def unit(normal: Any, side: Any) -> Vector:
        return scaled(1 / root_below(squared(vector(normal))), vector([*normal, side]))

    normal, side, factor = unit_row(farkas.Row(a, b), n)
    model = Minimisation(n, radius, 1e-3, upper=upper)
    model.add_row(normal, side)
    model.add_tangent(floats(p), value, floats(g))
    rows = np.column_stack((cuts := Localisation(model, deep=deep)).fresh())
    rise = t.either(upper - value if deep else max(upper - value, 0), mutant=0)
    (rule := Auto(model))._move_to(upper)
    slope = rule._centre.sides[rule._tangents[0]] * 2.0 ** np.frexp(abs(floats(g)).max())[1]
    return all_of(
        near([*normal, side, factor * b], [*unit(a, b), unit(a, b)[-1]], "the unit row"),
        near(rows.ravel(), [*unit(a, b), *unit(g, dot(g, p) + rise)], "the half-spaces"),
        holds(not len(cuts.fresh()[1]), "each is handed over once"),
        near([slope], [dot(g, p) + upper - value], "the level set's side", 10),
    )
