"""DVZ §7: what the encoding length φ of a polyhedron's rows bounds."""

from collections.abc import Callable

from gmpy2 import mpq

import farkas
from farkas import Row
from farkas.certificates.proofs import Infeasible, Optimal, Unbounded
from proofs_check.claims import Claim, all_of, at_most, ball, holds
from proofs_check.reference.algebra import (
    Matrix,
    Vector,
    added,
    combination,
    dot,
    identity,
    scaled,
    vector,
)
from proofs_check.reference.encoding import cone_generators, length, longest
from proofs_check.reference.polyhedra import delta_squared, vertices
from proofs_check.registry import statement
from proofs_check.statistics import growth
from proofs_check.trial import Trial

Separator = Callable[[Vector, int], Vector | None]
"""For a point (x, 1) or a direction (x, 0), a row (a, b) that it violates, or None."""


def rational_rows(t: Trial, m: int, n: int) -> Matrix:
    """Integers or fractions, short or long; some rows depend on others, or nearly do."""
    size = t.choice([2, 9, 2**20])
    largest = t.choice([1, size])
    return [tuple(v / t.integer(1, largest) for v in row) for row in t.matrix(m, n, size)]


def chain(t: Trial, n: int) -> Matrix:
    """The rows K·eᵢ − eᵢ₊₁ and a near copy of the first, which have δ ≈ K⁻ⁿ."""
    K, e = 2 ** t.integer(0, 80), identity(n)
    rows = [added(scaled(K, e[i]), e[i + 1], -1) for i in range(n - 1)]
    return [*rows, added(rows[0], e[0])]


def solved(c: Vector, separate: Separator) -> tuple[Claim, int]:
    """That the conic method proves its answer with the oracles' own rows, and its calls."""
    n, answers = len(c), []

    def ask(x: Vector, scale: int) -> Row | None:
        answers.append(row := separate(x, scale))
        return None if row is None else Row(row[:n], row[n])

    result = farkas.maximize(c, lambda x: ask(x, 1), lambda d: ask(d, 0), method="conic")
    proof, right = result.certificate, False
    if isinstance(proof, Unbounded):
        right = not (separate(proof.point, 1) or separate(proof.ray, 0)) and dot(c, proof.ray) > 0
    elif isinstance(proof, Optimal | Infeasible):
        rows = [(*(row.a[j] for j in range(n)), row.b) for row, _ in proof.multipliers]
        y = [weight for _, weight in proof.multipliers]
        total = combination(y, rows, n + 1)
        if isinstance(proof, Optimal):
            right = total == (*c, dot(c, proof.point)) and not separate(proof.point, 1)
        else:
            right = not any(total[:n]) and total[n] < 0
        right = right and min(y, default=0) >= 0 and set(rows) <= set(answers)
    return holds(right, f"the answer '{result.status}' is proven"), len(answers)


def listed(rows: Matrix) -> Separator:
    return lambda x, scale: next((row for row in rows if dot(row, (*x, -scale)) > 0), None)


def paraboloid(K: int) -> Separator:
    """The tangents 2k·x − y ≤ ‖k‖² of y = ‖x‖² at the integer points k with ‖k‖∞ ≤ K."""

    def separate(point: Vector, scale: int) -> Vector | None:
        *x, _ = point
        k = [max(-K, min(K, round(v))) if scale else K * ((v > 0) - (v < 0)) for v in x]
        row = vector([*scaled(2, k), -1, dot(k, k)])
        return row if dot(row, (*point, -scale)) > 0 else None

    return separate


@statement(
    "dvz-lemma-7.2",
    source="DVZ, Lemma 7.2",
    gist="For rows of φ bits in n variables, 1/δ has O(n³φ) bits.",
    mutant="the bound nφ on the bits is replaced by (n − 1)φ",
    judge="ball arithmetic; Hadamard's bound nφ, which is below the proof's (4n³ + 1)φ",
    tests="mathematics",
)
def delta_from_bit_size(t: Trial) -> Claim:
    """For rows (a, b) of φ bits: δ of them, of their normals, and of their cone's rows.

    With denominators cleared a row is shorter than 2^φ, and a Gram determinant is at least 1.
    """
    n = t.integer(1, 3)
    rows = chain(t, n + 1) if t.chance(3) else rational_rows(t, t.integer(1, 4), n + 1)
    t.note(rows=rows, phi=(phi := longest(rows)))
    normals = [row[:n] for row in rows]
    cone = [*((*scaled(-1, row[:n]), row[n]) for row in rows), identity(n + 1)[n]]
    return all_of(
        at_most(
            ball(1 / delta_squared(M)).log() / ball(4).log(),
            (len(M[0]) - t.either(0, mutant=1)) * phi,
            "log₂(1/δ)",
        )
        for M in (rows, normals, cone)
    )


@statement(
    "dvz-corollary-7.3",
    source="DVZ, Corollary 7.3",
    gist="Oracles for P and its rays yield a primal and a dual answer after O(n⁵φ) calls.",
    mutant="the calls grow no faster than the cube root of φ",
    judge="exact certificates; fitted growth rates, with the default engine in place of JLSW",
    trials=10,
    tests="both",
)
def calls_from_bit_size(t: Trial) -> Claim:
    """Small LPs reach every status. Paraboloids have 2^Θ(φ) rows, far too many to ask for."""
    claims = []
    for number in range(4):
        n = t.integer(1, 3)
        rows, c = t.matrix(t.integer(1, 6), n + 1), t.vector(n)
        t.note(**{f"lp{number}": (c, rows)})
        claims.append(solved(c, listed(rows))[0])
    costs = {}
    for n, bits in (2, 2), (2, 6), (2, 12), (3, 2), (4, 2), (6, 2), (9, 2):
        K = 2**bits
        targets = [[mpq(t.integer(-K, K - 1)) + mpq(1, 3) for _ in range(n - 1)] for _ in range(3)]
        t.note(**{f"targets_n{n}_K{K}": targets})
        runs = [solved(vector([*scaled(2, z), -1]), paraboloid(K)) for z in targets]
        claims += [claim for claim, _ in runs]
        costs[n, bits] = sum(calls for _, calls in runs)
    phis = [length(vector([2 * 2**bits, -1, 4**bits])) for bits in (2, 6, 12)]
    exponent, sizes = t.either(1, mutant=mpq(1, 3)), (2, 3, 4, 6, 9)
    return all_of(
        claims,
        growth(phis, [costs[2, bits] for bits in (2, 6, 12)], exponent=exponent, text="in φ,"),
        growth(sizes, [costs[n, 2] for n in sizes], exponent=5, text="in n,"),
    )


@statement(
    "dvz-lemma-7.5",
    source="DVZ, Lemma 7.5",
    gist="Rows of φ bits give generators of 4n²φ bits; generators of ν bits give rows of 3n²ν.",
    mutant="the factors 4n² and 3n² are both replaced by n + 1",
    trials=150,
    tests="mathematics",
)
def facets_and_vertices(t: Trial) -> Claim:
    """(i) From the rows (a, b) of one polyhedron, and (ii) from the points and rays of another."""
    n = t.integer(1, 3)
    rows, given = rational_rows(t, t.integer(1, 5), n + 1), rational_rows(t, t.integer(1, 4), n)
    k = t.integer(1, len(given))
    t.note(rows=rows, points=given[:k], rays=given[k:])
    A, b = [row[:n] for row in rows], [row[n] for row in rows]
    points = vertices(A, b, n)
    generators = [*points, *cone_generators([scaled(-1, a) for a in A], n)] if points else []
    valid = [(*scaled(-1, g), mpq(int(i < k))) for i, g in enumerate(given)]
    facets = cone_generators(valid, n + 1)
    return all_of(
        at_most(longest(generators), t.either(4 * n * n, mutant=n + 1) * longest(rows), "ν"),
        at_most(longest(facets), t.either(3 * n * n, mutant=n + 1) * longest(given), "φ"),
    )
