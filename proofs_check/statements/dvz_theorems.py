"""DVZ's main theorems: exact answers to LPs and to conic problems, and what they cost."""

from collections.abc import Callable, Sequence
from typing import Any, TypeAlias

from gmpy2 import mpq

import farkas
from farkas.model.events import EstimateFailed, Event
from farkas.model.numbers import dense, sparse
from proofs_check.claims import Claim, all_of, at_most, ball, equal, holds
from proofs_check.reference.algebra import (
    Entries,
    Rows,
    added,
    combination,
    dot,
    identity,
    image,
    independent,
    scaled,
)
from proofs_check.reference.conic import contains, heavy_rows, is_basic, least_ratio
from proofs_check.reference.paraboloid import Paraboloid
from proofs_check.reference.polyhedra import delta_squared, in_cone, maximum
from proofs_check.registry import statement
from proofs_check.statements.dvz_cones import (
    Meter,
    cone,
    denominator,
    descent_on,
    method_of,
    objective,
    ran_only,
    refutes,
    weights,
)
from proofs_check.statements.dvz_replay import Astray, Replay, watching
from proofs_check.statistics import growth, growth_below
from proofs_check.trial import Trial


def sums_to(pairs: Sequence[tuple[Entries, mpq]], M: Rows, total: Entries) -> Claim:
    """The pairs (m, y) put nonnegative weights on rows of M, with Σ y·m = total."""
    rows, y = [m for m, _ in pairs], [y for _, y in pairs]
    return all_of(
        holds(set(rows) <= set(M) and min(y, default=0) >= 0, "weights ≥ 0 on given rows"),
        equal(combination(y, rows, len(total)), total, "the rows' sum"),
    )


def polyhedral(violated: Callable[[Entries, mpq], Any], scale: int) -> Callable[[Entries], Any]:
    """The oracle of P for scale 1, or of its recession cone for 0. Row (a, b) labels itself."""
    return lambda x: (row := violated(x, mpq(scale))) and farkas.Row(row[:-1], row[-1], label=row)


def small_lp_is_solved(t: Trial, method: str) -> Claim:
    """Parts (i) to (iii) of Theorem 1.3, on a degenerate LP that enumeration can solve too."""
    size, M = cone(t, least=2)
    n, rows = size - 1, [(*scaled(-1, m[:-1]), m[-1]) for m in M]
    A, b = [row[:-1] for row in rows], [row[-1] for row in rows]
    t.note(A=A, b=b, c=(c := objective(t, A)))

    def violated(x: Entries, scale: mpq) -> Entries | None:
        return next((row for row in rows if dot(row, (*x, -scale)) > 0), None)

    def labelled(multipliers: Any) -> list[tuple[Entries, mpq]]:
        return [(row.label, y) for row, y in multipliers]

    oracle, recession, best = polyhedral(violated, 1), polyhedral(violated, 0), maximum(c, A, b)
    heard: list[Event] = []
    K = [*M, identity(size)[-1]]  # with t ≥ 0, so that its δ is at most that of A (Lemma 3.4)
    options: dict[str, Any] = {"method": method, "callback": watching(heard, K)}
    primal: Any = farkas.feasible(n, oracle, **options)
    if best == "infeasible":
        pairs = labelled(primal.certificate.multipliers)
        gap = sum(y * row[-1] for row, y in pairs)
        claims = [
            sums_to(pairs, rows, (*[0] * n, gap)),
            holds(gap < 0 and len(pairs) <= n + 1, "(i)"),
        ]
    else:
        claims = [holds(not violated(primal.x, mpq(1)), "(i) the point is feasible")]
    dual: Any = farkas.conic.dual_feasibility(c, recession, **options)
    if in_cone(c, A):
        claims.append(sums_to([(row[:-1], y) for row, y in labelled(dual.multipliers)], A, c))
    else:
        claims.append(holds(max(image(A, dual.ray)) <= 0 < dot(c, dual.ray), "(ii) the ray"))
    if not isinstance(best, str):
        optimal: Any = farkas.maximize(c, oracle, recession, **options)
        pairs = labelled(optimal.certificate.multipliers)
        claims.append(holds(not violated(optimal.x, mpq(1)) and dot(c, optimal.x) == best, "(iii)"))
        claims += [sums_to(pairs, rows, (*c, best)), holds(len(pairs) <= n, "at most n rows")]
    if method == "paper":
        claims.append(ran_only("volumetric", heard))
    return all_of(claims, witnesses_refute(t, heard))


def witnesses_refute(t: Trial, heard: Sequence[object]) -> list[Claim]:
    """Each failure that has a witness is proven by it."""
    claims = []
    for failure in [event for event in heard if isinstance(event, EstimateFailed)]:
        t.reach("a failed δ̂")
        if failure.combination:
            rows, lam = zip(*failure.combination, strict=True)
            claims.append(refutes(lam, rows, failure.estimate))
    return claims


def calls_on(P: Paraboloid, t: Trial) -> tuple[int, Claim]:
    """The oracle calls of one problem for each part of Theorem 1.3, and that all end right."""
    slope = [mpq(t.integer(-(10**6), 10**6), 10**6 + 3) for _ in range(P.n - 1)]
    c, best, queries = (*scaled(2, slope), mpq(-1)), P.maximum(slope), []
    t.note(**{f"slope for n = {P.n}, N = {P.N}": slope})

    def violated(x: Entries, scale: mpq) -> Entries | None:
        queries.append(x)
        return P.violated(x, scale)

    oracle, recession = polyhedral(violated, 1), polyhedral(violated, 0)
    heard: list[Event] = []
    options: dict[str, Any] = {
        "method": "paper",
        "engine": "volumetric",
        "callback": watching(heard),
    }
    beyond = farkas.Row(scaled(-1, c), -best - mpq(1, P.N**2))
    empty = farkas.feasible(P.n, oracle, known=[beyond], **options).status == "infeasible"
    bounded = farkas.conic.dual_feasibility(c, recession, **options).ray is None
    value = farkas.maximize(c, oracle, recession, **options).value
    right = holds(empty and bounded and value == best, "the paraboloid's answers")
    return len(queries), all_of(right, ran_only("volumetric", heard), witnesses_refute(t, heard))


def calls_are_quadratic(t: Trial) -> Claim:
    """The exponent of n in calls/log(n/δ). From n = 3 to 16, n² and n³ differ fivefold."""
    series = [Paraboloid(n, 4) for n in (3, 4, 6, 8, 11, 16)]
    calls, answers = zip(*(calls_on(P, t) for P in series), strict=True)
    per_digit = [k / log_n_over_delta(P) for k, P in zip(calls, series, strict=True)]
    sizes = [P.n for P in series]
    return all_of(answers, growth_below(sizes, per_digit, exponent=mpq(5, 2), text="in n, the"))


def log_n_over_delta(P: Paraboloid) -> Any:
    return (P.n / ball(P.delta_squared_above()).sqrt()).log()


@statement(
    "dvz-theorem-1.3",
    source="DVZ, Theorem 1.3",
    gist="With O(n² log(n/δ)) oracle calls an LP's primal, its dual and its optimum are each "
    "settled exactly, with a certificate.",
    mutant="the oracle calls grow only like the cube root of n² log(n/δ)",
    judge="exact; the 95% interval for the exponent of n in the calls lies below 5/2, for n up "
    "to 16; arithmetic operations are not counted",
    trials=8,
    tests="both",
)
def linear_programs_are_solved(t: Trial) -> Claim:
    """The calls are fitted on paraboloids with up to 9¹⁵ facets. Their δ is taken from three rows,
    which can only understate log(n/δ)."""
    series = [Paraboloid(n, N) for n, N in ((2, 2), (3, 8), (4, 32))]
    sizes = [P.n**2 * log_n_over_delta(P) for P in series]
    try:
        small = [small_lp_is_solved(t, method) for method in ("paper", "paper", "conic")]
        calls, answers = zip(*(calls_on(P, t) for P in series), strict=True)
        in_n = calls_are_quadratic(t)
    except Astray as astray:
        return holds(False, str(astray))
    exponent = t.either(mpq(1), mutant=mpq(1, 3))
    return all_of(answers, small, in_n, growth(sizes, calls, exponent=exponent))


Solved: TypeAlias = tuple[Claim, Callable[[Replay], object]]
"""That the answer is right, and the recursion that the paper has for it."""


def strong_feasibility_is_solved(t: Trial, M: Rows, oracle: Any, **options: Any) -> Solved:
    result: Any = farkas.conic.strong_feasibility(M[0], oracle, **options)
    if in_cone(scaled(-1, M[0]), M):
        answer = sums_to(result.multipliers, M, scaled(-1, M[0]))
    else:
        answer = holds(contains(M, result.point) and dot(M[0], result.point) > 0, "x ∈ K, m₁·x > 0")
    return answer, lambda replay: replay.strong_feasibility(M[0])


def validity_is_solved(t: Trial, M: Rows, oracle: Any, **options: Any) -> Solved:
    t.note(c=(c := objective(t, M)))
    result: Any = farkas.conic.validity(c, oracle, **options)
    if in_cone(c, M):
        answer = sums_to(result.multipliers, M, c)
    else:
        answer = holds(contains(M, result.point) and dot(c, result.point) < 0, "x ∈ K, c·x < 0")
    return answer, lambda replay: replay.validity(c)


def minimum_ratio_is_solved(t: Trial, M: Rows, oracle: Any, **options: Any) -> Solved:
    d, y = denominator(t, M)
    t.note(c=(c := added(objective(t, M), d, t.rational())), d=d)
    proof = [(row, weight) for row, weight in zip(M, y, strict=True) if weight]
    result = farkas.conic.minimum_ratio(c, d, oracle, d_multipliers=proof, **options)
    d_rows = [i for i, weight in enumerate(y) if weight]
    return is_least_ratio(result, c, d, M), lambda replay: replay.minimum_ratio(c, d, d_rows)


def is_least_ratio(result: Any, c: Entries, d: Entries, M: Rows) -> Claim:
    x, ray, least = result.point, result.ray, least_ratio(c, d, M)
    if least == "infeasible":
        return sums_to(result.multipliers, M, scaled(-1, d))
    point = holds(contains(M, x) and dot(d, x) > 0, "x ∈ K, d·x > 0")
    if least == "unbounded":
        return all_of(point, holds(contains(M, ray) and dot(d, ray) == 0 > dot(c, ray), "the ray"))
    level = added(c, d, -mpq(least))
    attained = holds(result.value == least and not dot(level, x), "x has the least ratio")
    return all_of(point, attained, sums_to(result.multipliers, M, level))


def dual_climbs(t: Trial, method: str) -> Claim:
    """One level of §5 on the way up, which a random run seldom has to repair.

    The level found λ for c + γd, and the face below it a solution for a larger γ that is negative
    on the heavy rows. The last row is d, and the face's solution writes it by the others.
    """
    from farkas.conic.descent import Heavy
    from farkas.rational.pull_back import Failure

    n, estimate = t.integer(2, 4), t.choice([mpq(9, 10), mpq(1, 2), mpq(1, 20)])
    if not independent(H := t.matrix(n, n, 3)):
        H = identity(n)
    J, a = t.subset(range(n), t.integer(1, n - 1)), t.vector(n, 3)
    a = tuple(-1 - abs(a[i]) if i in J else 1 + abs(a[i]) for i in range(n))
    M, gamma, gain = [*H, d := combination(a, H, n)], t.rational(), mpq(t.choice([100, 1, 0]))
    error = scaled(t.choice([mpq(1, 100), mpq(1), mpq(0)]), a)
    lam = (*(y + (i in J) for i, y in enumerate(weights(t, n))), mpq(0))
    level = added(combination(lam, M, n), combination(error, H, n))
    while not set(J) <= set(heavy_rows(lam, M, level, estimate**2)):
        lam, level = scaled(2, lam), added(level, combination(lam, M, n))
    signed = added(added(lam[:n], error), a, gain)
    t.note(climb={"M": M, "J": J, "λ": lam, "signed": signed, "gain": gain, "estimate": estimate})
    descent = descent_on(M, estimate=estimate, method=method)
    descent.fix(Heavy(sparse(lam), tuple(J), gamma))
    outcome = descent.ascend(sparse(signed), gamma + gain, {n: mpq(1)})
    q = dense(outcome.weights, n + 1)
    if isinstance(outcome, Failure):
        t.reach("a failure from Lemma 4.4")
        return refutes(q, M, estimate)
    if min(signed) < 0:
        t.reach("a dual repaired by Lemma 4.4")
    total = equal(combination(q, M, n), added(level, d, gain), "Mᵀq = c + γ*d")
    return all_of(holds(is_basic(q, M), "q ≥ 0 on independent rows"), total)


def circuit_serves(t: Trial, method: str) -> Claim:
    """A circuit repairs weights of any sign on its rows; as printed, a restart forgets it."""
    from farkas.rational.caratheodory import Circuit

    n = t.integer(2, 4)
    mu, signed = [mpq(t.integer(1, 3)) for _ in range(n)], t.vector(n + 1)
    M = [*identity(n), scaled(-1, mu)]
    t.note(circuit={"M": M, "signed": signed})
    descent = descent_on(M, method=method)
    descent.fix(Circuit(sparse((*mu, mpq(1)))))
    q = dense(descent.ascend(sparse(signed)).weights, n + 1)
    descent.fail(None)
    return all_of(
        holds(min(q) >= 0 and combination(q, M, n) == combination(signed, M, n), "y + αλ ≥ 0"),
        holds(descent.face.dimension == (n if method == "paper" else 0), "the face of a restart"),
    )


@statement(
    "dvz-theorem-1.7",
    source="DVZ, Theorem 1.7",
    gist="Strong feasibility, validity and the least ratio on a cone are each settled exactly, for "
    "the price of O(n) engine runs at an accuracy set by δ, whatever the objective.",
    mutant="the constant 32 is replaced by 2",
    judge="exact, step by step; engine runs in ball arithmetic, constant 32 from the proof; "
    "arithmetic operations are not counted",
    trials=200,
    tests="both",
)
def conic_problems_are_solved(t: Trial) -> Claim:
    """A run costs log(n/ε), up to the engine's own factor. Each δ̂ ≤ 1/n has n runs at most, with
    log(n/ε) = log(8n³/δ̂²) ≤ 8 log(1/δ̂). As δ̂ is squared and stays above δ²/n, a recursion costs
    32n log(n/δ) at most. §5 has three, and one more whenever c and d are parallel on a face.
    """
    (n, M), engine, method = cone(t, least=2), Meter(t), method_of(t)
    is_solved = t.choice(
        [strong_feasibility_is_solved, validity_is_solved, minimum_ratio_is_solved]
    )
    if t.chance(3):  # a circuit, for the steps below it
        M = list(dict.fromkeys([*M, scaled(-2, t.choice(M))]))
    t.note(M=M)
    options = {"method": method, "engine": engine, "callback": watching(engine.log, M)}
    try:
        answer, recursion = is_solved(t, M, engine.oracle(M), **options)
    except Astray as astray:
        return holds(False, str(astray))
    claims = [answer, *engine.claims, dual_climbs(t, method), circuit_serves(t, method)]
    if method == "conic":
        return all_of(claims, witnesses_refute(t, engine.log))
    steps = (replay := Replay(t, M, engine)).judge(recursion)
    cost = sum(ball(n / eps).log() for eps in engine.accuracies)
    each = t.either(32, mutant=2) * n * (n / ball(delta_squared(M)).sqrt()).log()
    return all_of(claims, steps, at_most(cost, replay.recursions * each, "Σ log(n/ε)"))
