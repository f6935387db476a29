"""DVZ §5: the least ratio c·x/d·x on a cone."""

from gmpy2 import mpq

from farkas.model.events import EstimateFailed, Event
from farkas.model.numbers import dense, sparse
from farkas.model.outcomes import (
    Optimum,
)
from proofs_check.claims import Claim, all_of, equal, holds
from proofs_check.reference.algebra import added, dot, independent
from proofs_check.reference.conic import (
    contains,
    generators,
    heavy_rows,
    is_basic,
    is_circuit,
    least_ratio,
    support,
    tightened,
)
from proofs_check.reference.polyhedra import delta_squared
from proofs_check.registry import statement
from proofs_check.statements.dvz_cones import (
    Meter,
    are_heavy,
    cone,
    denominator,
    descent_on,
    method_of,
    near_optimum,
    objective,
    refutes,
)
from proofs_check.trial import Trial


@statement(
    "dvz-lemma-5.1",
    source="DVZ, Lemma 5.1",
    gist="One engine run to δ̂²/(8n²) finds a nonnegative circuit, a point of ratio −γ with "
    "rows that are heavy in a near-solution of Mᵀλ = c + γd, or a proof that δ̂ > δ.",
    mutant="the point of outcome (ii) is optimal",
    tests="both",
    trials=250,
)
def ratio_step_ends(t: Trial) -> Claim:
    from farkas.conic.ratio import Circuit, Heavy, Ratio, ratio_step

    (n, M), engine = cone(t, least=2), Meter(t)
    (d, d_proof), estimate = denominator(t, M), t.choice([mpq(1, 2), mpq(9, 10), mpq(1, 20)])
    c = added(objective(t, M), d, t.rational())
    t.note(M=M, c=c, d=d, estimate=estimate)
    t.require(independent([c, d]) and not isinstance(optimum := least_ratio(c, d, M), str))
    start = t.choice([v for v in generators(M, n) if dot(d, v)])
    ratio = Ratio(sparse(c), sparse(d), sparse(d_proof), start, lambda _: None)
    outcome = ratio_step(descent_on(M, engine, estimate, method := method_of(t)), ratio)
    t.note(λ=(lam := dense(outcome.weights, len(M))))
    claims, points = engine.claims, [x for run in engine.runs for x in run.accepted]
    if method == "paper":
        claims.append(equal(engine.accuracies, [estimate**2 / (8 * n * n)], "the ε of each run"))
        claims.append(
            holds(engine.runs[0].through >= len(points), "a cut passes through its point")
        )
    else:
        points = [ratio.x]
    if isinstance(outcome, Circuit):
        t.reach("a circuit")
        return all_of(claims, holds(is_circuit(lam, M), "(i)"))
    if not isinstance(outcome, Heavy):
        t.reach("a failed δ̂")
        return all_of(claims, holds(min(lam) >= 0, "(iii)"), refutes(lam, M, estimate))
    level = added(c, d, t.either(outcome.gamma, mutant=-mpq(optimum)))
    heavy = heavy_rows(lam, M, level, estimate**2)
    if len(heavy) < len(support(lam, M)):
        t.reach("a row too light to fix")
    attained = any(contains(M, x) and dot(d, x) > 0 == dot(level, x) for x in points)
    return all_of(
        claims,
        holds(is_basic(lam, M), "(ii)"),
        are_heavy(outcome.rows, heavy, method),
        holds(attained, "some x ∈ K with d·x > 0 has the ratio −γ"),
    )


@statement(
    "dvz-lemma-5.2",
    source="DVZ, Lemma 5.2",
    gist="If δ̂ ≤ δ, the least ratio is attained, and only where all heavy rows are tight.",
    mutant="δ̂ may be as large as 1.1·δ",
    trials=200,
)
def heavy_rows_are_tight_at_every_optimum(t: Trial) -> Claim:
    """δ̂ = δ makes the most rows heavy. The optimal points fill the face where c + γ*d vanishes."""
    p = near_optimum(t)
    estimate_squared = t.either(mpq(1), mutant=mpq(11, 10)) ** 2 * delta_squared(p.M)
    t.note(J=(J := heavy_rows(p.lam, p.M, added(p.c, p.d, p.gamma), estimate_squared)))
    t.require(J)
    face = [v for v in generators(p.M, len(p.c)) if dot(p.c, v) == p.optimum * dot(p.d, v)]
    return all_of(
        holds(any(dot(p.d, v) > 0 for v in face), "K₀ is not empty"),
        holds(not any(dot(p.M[j], v) for j in J for v in face), "J is tight on K₀"),
    )


@statement(
    "dvz-remark-5.3",
    source="DVZ, Remark 5.3",
    gist="When heavy rows cut off every optimum, the recursion does not merely give up: it finds "
    "independent rows that prove δ̂ > δ.",
    mutant="the proof's weights are nonnegative, as in Lemma 5.1(iii)",
    judge="events of a run; exact",
    trials=150,
    tests="both",
)
def wrong_guess_is_refuted(t: Trial) -> Claim:
    """The run starts below an outcome (ii) of Lemma 5.1 that misleads, since δ̂ is too large.

    Its point is not optimal, or farkas might prove so and have no failure to declare. The
    remark's variant is method="conic".
    """
    from farkas.conic.ratio import Heavy, Ratio, minimum_ratio

    p, estimate = near_optimum(t), t.choice([mpq(9, 10), mpq(99, 100)])
    J = heavy_rows(p.lam, p.M, added(p.c, p.d, p.gamma), estimate**2)
    J = [j for j in J if not t.chance(8)]
    t.note(J=J, estimate=estimate)
    t.require(p.optimum not in (-p.gamma, least_ratio(p.c, p.d, tightened(p.M, J))))
    descent, heard = descent_on(p.M, estimate=estimate, method="conic"), list[Event]()
    descent.fix(Heavy(sparse(p.lam), tuple(J), p.gamma))
    ratio = Ratio(sparse(p.c), sparse(p.d), sparse(p.d_proof), p.x, lambda _: None)
    descent.run.listener = heard.append
    outcome = minimum_ratio(descent, ratio)
    failures = [event for event in heard if isinstance(event, EstimateFailed)]
    claims = [holds(any(each.estimate == estimate for each in failures), "δ̂ is refuted")]
    for failure in failures:
        rows, lam = zip(*failure.combination, strict=True)
        claims.append(holds(set(rows) <= set(p.M), "the rows are rows of M"))
        claims.append(holds(t.either(True, mutant=min(lam) >= 0), "the signs"))
        claims.append(refutes(lam, rows, failure.estimate))
    optimal = isinstance(outcome, Optimum) and ratio.gamma == -p.optimum
    return all_of(claims, holds(optimal, "the run ends at the optimum"))
