"""DVZ §3: strong conic feasibility, and the projections that all three recursions use."""

from itertools import pairwise

from gmpy2 import mpq

import farkas
from farkas.model.numbers import dense, sparse
from proofs_check.claims import Claim, all_of, at_most, equal, holds
from proofs_check.reference.algebra import added, combination, dot, image, rank, residual, scaled
from proofs_check.reference.conic import (
    contains,
    generators,
    is_basic,
    is_circuit,
    projected,
    tightened,
)
from proofs_check.reference.polyhedra import delta_squared, in_cone
from proofs_check.registry import statement
from proofs_check.statements.dvz_cones import Meter, cone, descent_on, weights
from proofs_check.trial import Trial


@statement(
    "dvz-lemma-3.1",
    source="DVZ, Lemma 3.1",
    gist="A few engine runs, of an accuracy set by δ, find a point of the cone with m₁·x > 0 "
    "or a nonnegative circuit of its rows.",
    mutant="the circuit always contains m₁",
    judge="exact; engine runs against the accuracy δ/(2n) from the proof",
    trials=200,
    tests="both",
)
def feasibility_step_ends(t: Trial) -> Claim:
    """Only a run with ε ≥ δ/(2n) can fail, and δ̂ = 2nε is then squared or less. So the
    runs that fail cost a constant times one run at δ/(2n)."""
    from farkas.conic.feasibility import feasibility_step
    from farkas.model.outcomes import FeasiblePoint

    (n, M), engine = cone(t), Meter(t)
    if t.chance(2):  # two rows that cancel
        M = list(dict.fromkeys([*M, scaled(-2, t.choice(M))]))
    t.note(M=M)
    outcome = feasibility_step(descent_on(M, engine), 0)
    if isinstance(outcome, FeasiblePoint):
        answer = holds(contains(M, outcome.x) and dot(M[0], outcome.x) > 0, "x ∈ K, m₁·x > 0")
    else:
        t.note(λ=(lam := dense(outcome.weights, len(M))))
        answer = holds(is_circuit(lam, M) and t.either(True, mutant=lam[0] > 0), "λ is a circuit")
    repeats = list(pairwise(engine.accuracies))
    return all_of(
        answer,
        engine.claims,
        (at_most(delta_squared(M), (2 * n * eps) ** 2, "δ², at a failure") for eps, _ in repeats),
        (holds(finer <= 2 * n * eps**2, "δ̂ is at least squared") for eps, finer in repeats),
    )


@statement(
    "dvz-lemma-3.2",
    source="DVZ, Lemma 3.2",
    gist="Nonnegative weights can be moved onto independent vectors, with the same sum and no "
    "less value, unless a nonnegative circuit of nonnegative value turns up.",
    mutant="the value c·λ stays the same",
    trials=500,
    tests="both",
)
def caratheodory_keeps_the_value(t: Trial) -> Claim:
    from farkas.rational.caratheodory import Circuit, caratheodory

    n, m = t.integer(1, 4), t.integer(1, 7)
    V = [scaled(int(not t.chance(20)), row) for row in t.matrix(m, n, 3)]
    lam, c = weights(t, m), t.vector(m, 3)
    c = c if dot(c, lam) > 0 else scaled(-1, c)
    t.note(V=V, λ=lam, c=c)
    t.require(dot(c, lam) > 0)
    outcome = caratheodory([sparse(v) for v in V], sparse(lam), c.__getitem__)
    t.note(output=(mu := dense(outcome.weights, m)))
    if isinstance(outcome, Circuit):
        return holds(is_circuit(mu, V) and dot(c, mu) >= 0, "a circuit with c·μ ≥ 0")
    return all_of(
        holds(is_basic(mu, V), "nonnegative weights on independent vectors"),
        equal(combination(mu, V, n), combination(lam, V, n), "the sum"),
        t.either(at_most, mutant=equal)(dot(c, lam), dot(c, mu), "the value"),
    )


@statement(
    "dvz-lemma-3.3",
    source="DVZ, Lemma 3.3",
    gist="The rows projected onto ker(M_F) describe the face of F plus the span of F, and the "
    "cone's own oracle separates for them.",
    mutant="the span of F is replaced by the cone of F",
    trials=250,
    tests="both",
)
def projected_cone(t: Trial) -> Claim:
    """x ∈ K^F ⇔ Πx ∈ K ⇔ x ∈ K ∩ ker(M_F) + span(M_F). The oracle for K₁^F is farkas' own,
    which takes coordinates y of a point z of ker(M_F)."""
    n, M = cone(t, least=2)
    F = t.subset(range(len(M)), t.integer(0, min(n - 1, len(M))))
    M_F, rows, spanning = [M[i] for i in F], projected(M, F), generators(tightened(M, F), n)
    x = combination(weights(t, len(spanning)), spanning, n) if t.chance(2) else t.vector(n, 2)
    x = added(x, combination(t.vector(len(F), 2), M_F, n))
    spanning += [scaled(sign, row) for row in M_F for sign in t.either((1, -1), mutant=(1,))]

    face = descent_on(M).face
    face = type(face)(face.cone, F)
    separate, y = face.oracle([sparse(M[0])])[1], t.vector(face.dimension, 2)
    cuts, z = separate(y), face.lift(y)
    slack = image(rows, z)
    t.note(M=M, F=F, x=x, z=z)
    return all_of(
        holds(contains(rows, x) == contains(M, residual(x, M_F)), "x ∈ K^F ⇔ Πx ∈ K"),
        holds(contains(rows, x) == in_cone(x, spanning), "K^F is the face plus the span"),
        holds(face.dimension == n - rank(M_F) and not any(image(M_F, z)), "z ranges over ker(M_F)"),
        holds((not cuts) == (min(slack) >= 0 and slack[0] > 0), "the oracle accepts just K₁^F"),
        (
            holds(slack[face.pooled[k]] < 0 if k else slack[0] <= 0, "a cut is violated")
            for k in cuts
        ),
    )


@statement(
    "dvz-lemma-3.4",
    source="DVZ, Lemma 3.4",
    gist="δ of the rows projected onto ker(M_F) is at least δ of the rows themselves.",
    mutant="the projection raises δ by a tenth or more",
    trials=250,
    tests="both",
)
def projection_keeps_delta(t: Trial) -> Claim:
    n, M = cone(t, least=3)
    F = t.subset(range(len(M)), min(t.integer(1, n - 2), len(M)))
    rows = [row for row in projected(M, F) if any(row)]
    t.note(M=M, F=F)
    t.require(rows)
    before, after = delta_squared(M), farkas.rational.delta_squared(rows)
    return at_most(t.either(mpq(1), mutant=mpq(11, 10)) ** 2 * before, after, "δ²")
