"""DVZ §1.4: the maximum support problem."""

from gmpy2 import mpq

import farkas
from proofs_check.claims import Claim, all_of, equal, holds
from proofs_check.reference.algebra import combination, dot, scaled
from proofs_check.reference.polyhedra import in_cone, maximum
from proofs_check.registry import statement
from proofs_check.trial import Trial


@statement(
    "dvz-maximum-support",
    source="DVZ, §1.4",
    gist="Each row has slack at some optimal point or weight in some optimal dual solution, never "
    "both, and `always_tight` lists the second kind.",
    mutant="they are the rows that are tight at the solver's one optimal point",
    trials=100,
    tests="both",
)
def maximum_support(t: Trial) -> Claim:
    """Many rows pass through one point z, and c is in their cone, so z is a degenerate optimum.

    With c = 0 and z = 0 this is the conic problem: the largest support of -Ax ≥ 0.
    """
    n = t.integer(1, 3)
    A, z = [a for a in t.matrix(t.integer(1, 4), n) if any(a)], t.vector(n, 1)
    t.require(A)
    if t.chance(2) and any(closing := combination([-t.integer(0, 2) for _ in A], A, n)):
        A.append(closing)  # the rows of a positive dependency are implicit equations
    b = [dot(a, z) + t.choice([0, 0, 0, 1]) for a in A]
    active = [a for a, side in zip(A, b, strict=True) if dot(a, z) == side]
    c = combination([t.choice([0, 0, 1]) for _ in active], active, n)
    t.note(A=A, b=b, c=c)
    rows = [farkas.Row(a, b[i], label=f"row {i}") for i, a in enumerate(A)]
    analysis = farkas.analyze(farkas.OracleProgram(scaled(-1, c), known=rows))
    face = [*A, scaled(-1, c)], [*b, -dot(c, z)]
    tight = [i for i, a in enumerate(A) if maximum(scaled(-1, a), *face) == -b[i]]
    # Row i has weight in a dual optimum exactly if -aᵢ is in the cone of -c and the active rows.
    weighted = [
        i
        for i, a in enumerate(A)
        if dot(a, z) == b[i] and in_cone(scaled(-1, a), [*active, scaled(-1, c)])
    ]
    x = [mpq(value) for value in analysis.result.x]
    wanted = t.either(tight, mutant=[i for i, a in enumerate(A) if dot(a, x) == b[i]])
    found = set(analysis.always_tight)
    return all_of(
        equal(dot(c, x), dot(c, z), "the optimum"),
        holds(tight == weighted, f"rows {tight} are always tight, and {weighted} have weight"),
        holds(found == {f"row {i}" for i in wanted}, f"farkas' {sorted(found)} are rows {wanted}"),
        holds(bool(farkas.verify(analysis.certificate)), "the complementary pair is verified"),
    )
