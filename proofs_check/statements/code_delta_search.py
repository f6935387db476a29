"""The local search behind the upper bound on δ, against all the exchanges that it may make."""

import numpy as np
from gmpy2 import mpq

from farkas.rational.delta_search import proposed_bases
from proofs_check.claims import Claim, all_of, holds
from proofs_check.reference.algebra import Matrix, dot, kernel, rank, squared
from proofs_check.registry import statement
from proofs_check.statements.tracing import ALLOWANCE, matrix
from proofs_check.trial import Trial


def sines(A: Matrix, plane: list[int]) -> list[mpq]:
    """sin² of each row's angle with the span of these rows; none if that is no hyperplane."""
    normals = kernel([A[i] for i in plane], len(A[0]))
    if len(normals) != 1:
        return []
    return [dot(a, normals[0]) ** 2 / squared(a) / squared(normals[0]) for a in A]


@statement(
    "code-delta-search",
    source="farkas, rational/delta_search.py",
    gist="The search for a small angle ends at a basis that no exchange of two rows sharpens.",
    mutant="no exchange sharpens the basis that it starts from",
    judge="every exchange, exactly, up to a relative 2^-22",
    trials=40,
    tests="implementation",
)
def local_search(t: Trial) -> Claim:
    """An exchange pivots on a row of the sharpest angle's hyperplane, and then replaces the row
    outside it."""
    n, rng = t.integer(3, 4), np.random.default_rng(t.seed())
    entries = (rng.integers(1, 8, (n + 4, n)) * rng.choice([1, -1], (n + 4, n))).tolist()
    t.note(A=(A := matrix(entries)))
    t.require(rank(A) == n)
    bases = proposed_bases({i: dict(enumerate(row)) for i, row in enumerate(entries)})
    start, end = next(bases), next(bases)
    if any(len(basis) != n or rank([A[i] for i in basis]) != n for basis in (start, end)):
        return holds(False, "each proposal is a basis")

    def angles(basis: list[int]) -> dict[int, mpq]:
        return {i: sines(A, [k for k in basis if k != i])[i] for i in basis}

    def outside(j: int) -> list[mpq]:
        return sines(A, [k for k in found if k != j])

    def best_exchange(i: int) -> mpq:
        pivots = [(k, j) for j in found for k, sine in enumerate(outside(j)) if sine and j != i]
        planes = ([k, *(set(found) - {i, j})] for k, j in pivots)
        return min(sine for plane in planes for sine in sines(A, plane) if sine)

    least = min((found := angles(t.either(end, mutant=start))).values())
    sharpest = [i for i in found if found[i] <= least * (1 + ALLOWANCE)]
    return all_of(
        holds(least <= min(angles(start).values()), "the angle does not grow"),
        holds(max(map(best_exchange, sharpest)) >= least * (1 - ALLOWANCE), "no exchange pays"),
    )
