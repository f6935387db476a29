"""DVZ §4: conic validity, and how a dual solution climbs back out of a face."""

from gmpy2 import isqrt, mpq

from farkas.model.numbers import dense, sparse
from proofs_check.claims import Claim, all_of, at_most, equal, holds
from proofs_check.reference.algebra import (
    Matrix,
    Vector,
    added,
    combination,
    dot,
    independent,
    rank,
    residual,
    root_below,
    scaled,
    squared,
)
from proofs_check.reference.conic import (
    contains,
    heavy_rows,
    is_basic,
    is_circuit,
    projected,
    support,
    tightened,
)
from proofs_check.reference.polyhedra import delta_squared, in_cone
from proofs_check.registry import statement
from proofs_check.statements.dvz_cones import (
    Meter,
    are_heavy,
    cone,
    descent_on,
    method_of,
    near_miss,
    objective,
    refutes,
)
from proofs_check.trial import Trial

ESTIMATES = mpq(1, 2), mpq(9, 10), mpq(1, 5), mpq(1, 50)


@statement(
    "dvz-lemma-4.1",
    source="DVZ, Lemma 4.1",
    gist="One engine run to δ̂²/(8n²) finds a point with c·x < 0, a nonnegative circuit, rows that "
    "are heavy in a near-solution of Mᵀλ = c, or a proof that δ̂ > δ.",
    mutant="outcome (iv), the proof that δ̂ > δ, is never needed",
    trials=400,
    tests="both",
)
def validity_step_ends(t: Trial) -> Claim:
    from farkas.conic.valid import Circuit, FeasiblePoint, Heavy, validity_step

    (n, M), engine, estimate = cone(t), Meter(t), t.choice(ESTIMATES)
    c = objective(t, M) if t.chance(2) else t.vector(n, nonzero=True)
    t.note(M=M, c=c, estimate=estimate)
    t.require(any(c))
    outcome = validity_step(descent_on(M, engine, estimate, method := method_of(t)), sparse(c))
    eps = equal(engine.accuracies, [estimate**2 / (8 * n * n)], "the ε of each run")
    one_run = all_of(eps, engine.claims)
    if isinstance(outcome, FeasiblePoint):
        return all_of(holds(contains(M, outcome.x) and dot(c, outcome.x) < 0, "(i)"), one_run)
    t.note(λ=(lam := dense(outcome.weights, len(M))))
    if method == "paper" and all(independent([c, row]) for row in M):
        parts = [(m, y * root_below(squared(m))) for m, y in engine.runs[0].multipliers]
        share = sum(part for m, part in parts if not independent([c, m]))
        counts = share > sum(part for _, part in parts) * estimate / (4 * n)
        by_case = holds(counts == isinstance(outcome, Heavy), "(iii) just if τ‖c‖ > δ̂/(4n)")
        one_run = all_of(one_run, by_case)
    if isinstance(outcome, Circuit):
        t.reach("a circuit")
        return all_of(holds(is_circuit(lam, M), "(ii)"), one_run)
    if isinstance(outcome, Heavy):
        heavy = heavy_rows(lam, M, c, estimate**2)
        if len(heavy) < len(support(lam, M)):
            t.reach("a row too light to fix")
        return all_of(
            holds(is_basic(lam, M), "(iii)"), are_heavy(outcome.rows, heavy, method), one_run
        )
    t.reach("a failed δ̂")
    allowed = holds(t.either(min(lam) >= 0, mutant=False), "(iv)")
    return all_of(allowed, refutes(lam, M, estimate), one_run)


@statement(
    "dvz-lemma-4.2",
    source="DVZ, Lemma 4.2",
    gist="If δ̂ ≤ δ and some point of the cone has c·x < 0, then so has one at which all heavy rows "
    "are tight.",
    mutant="δ̂ may be as large as 1.1·δ",
    trials=250,
)
def heavy_rows_keep_a_violation(t: Trial) -> Claim:
    """δ̂ = δ makes the most rows heavy. By Farkas' lemma, c·x < 0 somewhere on a cone unless c is a
    nonnegative combination of its rows."""
    n, M = cone(t, least=2)
    lam, c, _ = near_miss(t, M)
    c = added(c, t.vector(n, 1), mpq(t.chance(4), 1000))
    J = heavy_rows(lam, M, c, t.either(mpq(1), mutant=mpq(11, 10)) ** 2 * delta_squared(M))
    t.note(M=M, c=c, λ=lam, J=J)
    t.require(J and not in_cone(c, M))
    return holds(not in_cone(c, tightened(M, J)), "c·x < 0 somewhere on the face of J")


@statement(
    "dvz-claim-4.3",
    source="DVZ, Claim 4.3",
    gist="Weights that give v in the projection along F ∪ J give it in the projection along F too, "
    "once weights on J are added; the support stays within twice the rank.",
    mutant="the weights on J are nonnegative",
    trials=300,
    tests="both",
)
def weights_lift_one_level(t: Trial) -> Claim:
    from farkas.conic.cone import Face

    n, M = cone(t, least=2)
    m, F = len(M), t.subset(range(len(M)), t.integer(0, min(n - 2, len(M) - 1)))
    upper = projected(M, F)
    T = [i for i in range(m) if any(upper[i])]
    t.require(T)
    J = t.subset(T, t.integer(1, min(len(T), 3)))
    lower, M_F = projected(M, F + J), [M[i] for i in F]
    below = tuple(t.rational() if any(row) else mpq(0) for row in lower)
    v = combination(
        [y if any(row) else t.rational() for y, row in zip(below, lower, strict=True)], M, n
    )
    t.note(M=M, F=F, J=J, v=v, below=below)
    t.require(len(J) <= 2 * rank([upper[j] for j in J]))
    t.require(len(support(below, M)) <= 2 * rank(lower))
    lifted = Face(descent_on(M).face.cone, F + J).complete(sparse(below), sparse(v))
    t.note(y=(y := dense({i: lifted[i] for i in T if i in lifted}, m)))
    return all_of(
        equal(combination(y, upper, n), residual(v, M_F), "(M^F)ᵀy = v^F"),
        holds(all(y[i] == below[i] for i in T if i not in J), "only J gets new weights"),
        at_most(len(support(y, M)), 2 * rank(upper), "the support"),
        holds(t.either(True, mutant=all(y[j] >= 0 for j in J)), "the signs on J"),
    )


def dependent_rows(t: Trial, error: int) -> tuple[Matrix, Vector]:
    """Rows H and weights z for which no entry of Hᵀz exceeds `error`."""
    n, k = t.integer(1, 4), t.integer(1, 5)
    H, z = t.matrix(k, n, 3), t.vector(k, 4)
    return [*H, added(t.vector(n, error), combination(z, H, n))], (*z, mpq(-1))


@statement(
    "dvz-lemma-4.4",
    source="DVZ, Lemma 4.4",
    gist="If y ≥ 0 is heavy wherever y′ is negative, then Hᵀy′ has a basic nonnegative solution, "
    "or independent rows prove δ̂ > δ.",
    mutant="y need only be half as heavy",
    trials=800,
    tests="both",
)
def pull_back_repairs_or_refutes(t: Trial) -> Claim:
    """Heavy means yᵢ‖hᵢ‖ ≥ ‖Hᵀ(y′ − y)‖/δ̂. Here y is just that heavy, and the norm may be 0."""
    from farkas.rational.pull_back import Failure, pull_back

    (H, z), estimate = dependent_rows(t, t.choice([1, 0, 3])), t.choice(ESTIMATES[:3])
    t.require(all(any(h) for h in H))
    n, k = len(H[0]), len(H)
    threshold = squared(combination(z, H, n)) / estimate**2 / t.either(1, mutant=4)
    least = [mpq(isqrt(int(10**6 * threshold / squared(h))) + bool(threshold), 1000) for h in H]
    L1 = [i for i in range(k) if not t.chance(3)]
    y = tuple(least[i] if i in L1 else max(-z[i], mpq(0)) + t.integer(0, 1) for i in range(k))
    signed = added(y, z)
    t.note(H=H, y=y, signed=signed, L1=L1, estimate=estimate)
    t.require(all(y[i] ** 2 * squared(H[i]) >= threshold for i in L1))
    outcome = pull_back([sparse(h) for h in H], sparse(y), sparse(signed))
    t.note(output=(q := dense(outcome.weights, k)))
    if isinstance(outcome, Failure):
        return refutes(q, H, estimate)
    return all_of(
        holds(min(q) >= 0 and len(support(q, H)) <= rank(H), "q ≥ 0 on at most rank(H) rows"),
        equal(combination(q, H, n), combination(signed, H, n), "Hᵀq = Hᵀy′"),
    )


@statement(
    "dvz-lemma-4.5",
    source="DVZ, Lemma 4.5",
    gist="A kernel vector in a box can be traded for one, r, that is no longer than a kernel "
    "vector v on independent rows, apart from those where both sit at the bound nearest to 0.",
    mutant="v lies in the box too",
    trials=800,
    tests="both",
)
def proximal_solution_has_a_witness(t: Trial) -> Claim:
    """The rows count as scaled to length 1, as in Lemma 4.4, so ‖r‖∞ is max |rᵢ|‖bᵢ‖. S is taken
    as large as the lemma allows, which is the best choice."""
    from farkas.rational.pull_back import proximal_solution

    B, z = dependent_rows(t, 0)
    t.require(all(any(b) for b in B))
    z, k, gaps = scaled(3, z), len(B), (0, 1, 2, 4, 20)
    lower = {i: z[i] - t.choice(gaps) for i in range(k) if not t.chance(4)}
    upper = {i: z[i] + t.choice(gaps) for i in range(k) if not t.chance(4)}
    found = proximal_solution([sparse(b) for b in B], sparse(z), lower, upper)
    r, v = dense(found.near, k), dense(found.witness, k)
    t.note(B=B, z=z, lower=lower, upper=upper, r=r, v=v)
    S = {i for i in range(k) if r[i] == v[i] == max(lower.get(i, 0), 0) + min(upper.get(i, 0), 0)}
    size_r, size_v = (max(squared(scaled(x[i], B[i])) for i in range(k)) for x in (r, v))
    boxed = t.either([r], mutant=[r, v])
    return all_of(
        (holds(not any(combination(x, B, len(B[0]))), "r, v ∈ ker Bᵀ") for x in (r, v)),
        (
            holds(lower.get(i, a) <= a <= upper.get(i, a), "the box")
            for x in boxed
            for i, a in enumerate(x)
        ),
        holds(all(i in S for i in lower if lower[i] == upper.get(i)), "S holds the fixed entries"),
        holds(independent([B[i] for i in range(k) if v[i] and i not in S]), "independence off S"),
        at_most(size_r, size_v, "‖r‖∞² against ‖v‖∞²"),
    )
