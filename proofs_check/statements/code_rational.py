"""Exact arithmetic in rational/, against plain elimination, enumeration and Euclid's algorithm."""

import random
from math import comb
from typing import Any

import numpy as np
from gmpy2 import mpq, mpz

import farkas
from farkas.model.numbers import dense, sparse
from proofs_check.claims import Claim, all_of, at_most, equal, holds
from proofs_check.reference.algebra import (
    Matrix,
    added,
    combination,
    determinant,
    dot,
    image,
    rank,
    residual,
    squared,
    transposed,
    vector,
)
from proofs_check.reference.circuits import circuits, kappa
from proofs_check.reference.encoding import fractions_around, integer_length
from proofs_check.reference.polyhedra import delta_squared
from proofs_check.registry import statement
from proofs_check.trial import Trial


def scattered(rng: random.Random, m: int, n: int, bits: int, density: float) -> Matrix:
    """Integers of up to `bits` bits, on the diagonal and on that share of the other places."""
    return [
        vector(
            rng.choice([-1, 1]) * rng.randint(1, 2**bits) * (i == j or rng.random() < density)
            for j in range(n)
        )
        for i in range(m)
    ]


@statement(
    "code-square-systems",
    source="farkas, rational/square_systems.py",
    gist="Elimination and both kinds of lifting solve Ax = b and Aᵀy = b, and find the rank.",
    mutant="a solution of Ax = b also solves Aᵀx = b",
    trials=30,
    tests="implementation",
)
def square_systems(t: Trial) -> Claim:
    from farkas.rational.lifting import LiftedSystem
    from farkas.rational.square_systems import SquareSystem
    from farkas.rational.wide_lifting import WideSystem

    n, bits, rng = t.integer(2, 12), t.choice([2, 40, 300]), random.Random(t.seed())
    A, attempt = scattered(rng, n, n, bits, t.choice([0.1, 0.2, 0.9])), t.integer(0, 1)
    if t.chance(5):
        A[-1] = added(A[0], A[n // 2 - 1])
    t.note(A=A)
    rows: Any = [{j: mpz(a) for j, a in sparse(row).items()} for row in A]
    cores: list[Any] = [LiftedSystem(rows, attempt), WideSystem(rows, 10**6, attempt)]
    thirds = {i: {j: mpq(a, 3) for j, a in row.items()} for i, row in enumerate(rows)}
    system, r = SquareSystem(thirds, range(n)), rank(A)
    ranks = [n - len(system.spare_rows), *(len(core.pivots) for core in cores)]
    claims = [equal(ranks, [r] * 3, "the ranks")]
    for M, across in [(A, False), (transposed(A), True), (A, False)] if r == n else []:
        b = scattered(rng, 1, n, t.choice([2, 900]), 0.8)[0]
        solve = system.solve_transposed if across else system.solve
        x = dense(solve(sparse(b)).divided(), n)
        claims.append(equal(image(t.either(M, mutant=A), x), [3 * v for v in b], "A·x"))
        for core in cores:
            y, d = core.solve(list(map(mpz, b)), across)
            claims.append(holds(d > 0 and image(M, y) == vector(d * v for v in b), "A·x = d·b"))
    return all_of(claims)


@statement(
    "code-long-numbers",
    source="farkas, rational/euclid.py, lowest_terms.py and products.py",
    gist="Batched quotients, gcds and products of long numbers are those of the plain methods.",
    mutant="Euclid's algorithm stops a step earlier",
    trials=40,
    tests="implementation",
)
def long_numbers(t: Trial) -> Claim:
    from farkas.rational.euclid import fraction_modulo, reduce_to
    from farkas.rational.lowest_terms import in_lowest_terms
    from farkas.rational.products import products, weighted_sum

    size, rng = t.choice([60, 1500, 4000]), random.Random(t.seed())
    b, a = sorted(mpz(rng.getrandbits(size) | 1 << (size - 1)) for _ in "ab")
    t.note(a=a, b=b, bits=(bits := t.integer(1, size - 2)))
    larger, smaller, state = a, b, reduce_to(a, b, bits)
    while (larger % smaller).bit_length() > bits:
        larger, smaller = smaller, larger % smaller
    if t.mutated:
        larger, smaller = larger + smaller, larger
    modulus, short = mpz(2) ** 1279 - 1, mpq(rng.randint(-(2**600), 2**600), rng.randint(1, 2**600))
    residue = short.numerator * pow(short.denominator, -1, modulus)
    tops = [mpz(rng.randint(-99, 99)) * rng.choice([1, a]) * 6 for _ in range(t.integer(1, 40))]
    below = t.choice([30, -30]) * a
    M, x = [vector(v / 3 for v in row) for row in t.matrix(3, 3)], (mpq(b, a), mpq(0), mpq(7, a))
    rows = list(map(sparse, M))
    total = weighted_sum(list(zip(x, rows, strict=True)), [True, False, True], a)
    return all_of(
        holds(state[:2] == (larger, smaller), "the remainders"),
        holds(a == state.p * larger + state.p_before * smaller, "a from the convergents"),
        holds(b == state.q * larger + state.q_before * smaller, "b from the convergents"),
        holds(state.sign == state.p * state.q_before - state.p_before * state.q, "the sign"),
        holds(fraction_modulo(residue, modulus, 20) == short.as_integer_ratio(), "the fraction"),
        holds(
            [q.as_integer_ratio() for q in in_lowest_terms(tops, below)]
            == [mpq(top, below).as_integer_ratio() for top in tops],
            "lowest terms",
        ),
        holds(products(list(enumerate(rows)), sparse(x), a) == sparse(image(M, x)), "Mx"),
        holds(dense(total, 3)[::2] == combination(x, M, 3)[::2] and 1 not in total, "Mᵀx"),
    )


@statement(
    "code-substitution",
    source="farkas, rational/substitution.py",
    gist="Substitution with spikes clears the binding entries of a consistent system.",
    mutant="it leaves the other entries as they were",
    trials=60,
    tests="implementation",
)
def substitution(t: Trial) -> Claim:
    from farkas.rational.substitution import substitute

    n, rng = t.integer(1, 7), random.Random(t.seed())
    columns = scattered(rng, n, n + 3, 2, t.choice([0.2, 0.6]))
    t.require(rank([column[:-1] for column in columns]) == n)
    t.note(columns=columns, x=(x := t.vector(n)))
    rest = sparse(b := combination(x, columns, n + 3))
    found = substitute(dict(enumerate(map(sparse, columns))), rest, [True] * (n + 2) + [False])
    left = [0] * (n + 2) + [t.either(0, mutant=b[-1])]
    return all_of(equal(dense(found, n), x, "x"), equal(dense(rest, n + 3), left, "the rest"))


@statement(
    "code-short-fractions",
    source="farkas, rational/continued_fractions.py",
    gist="The nearest fractions of bounded denominator or length are those that enumeration finds.",
    mutant="a denominator may exceed its bound by 1",
    trials=150,
    tests="implementation",
)
def short_fractions(t: Trial) -> Claim:
    from farkas.rational import continued_fractions as own

    alpha, N = mpq(t.integer(-200, 200), t.integer(1, 60)), t.integer(1, 20)
    t.note(alpha=alpha, N=N, length=(length := t.integer(1, 10)))
    around = fractions_around(alpha, N + t.either(0, mutant=1))
    close = [q for q in around if 2 * N * N * abs(q - alpha) < 1]
    reach = 2**length // 4
    short = [
        mpq(p, q)
        for q in range(1, reach + 1)
        for p in range(-reach // q, reach // q + 1)
        if integer_length(p) + integer_length(q) <= length
    ]
    below = max((q for q in short if q <= alpha), default=None)
    above = min((q for q in short if q >= alpha), default=None)
    high = alpha + mpq(t.integer(0, 40), N * N)
    q = next(q for q in range(1, 61) if -(-alpha * q // 1) <= high * q)
    simplest = mpq(min(range(-(-alpha * q // 1), high * q // 1 + 1), key=abs), q)
    return all_of(
        equal(own.best_below(alpha, N), max(q for q in around if q <= alpha), "below"),
        equal(own.best_above(alpha, N), min(q for q in around if q >= alpha), "above"),
        holds(own.reconstruct(alpha, N) == (close[0] if close else None), "Legendre's fraction"),
        holds(own.best_below_by_length(alpha, length) == below, "below, by length"),
        holds(own.best_above_by_length(alpha, length) == above, "above, by length"),
        equal(own.simplest_between(alpha, high), simplest, "the simplest"),
    )


@statement(
    "code-condition-bounds",
    source="farkas, rational/delta_interval.py, circuits.py and kappa_delta.py",
    gist="The intervals for δ and κ hold the values that enumeration finds, with true witnesses.",
    mutant="the lower bound on δ is δ",
    trials=40,
    tests="implementation",
)
def condition_bounds(t: Trial) -> Claim:
    own, n = farkas.rational, t.integer(2, 4)
    t.note(A=(A := t.matrix(t.integer(2, 6), n)))
    t.require(any(map(any, A)))
    columns, m = transposed(A), len(A)
    d, k = delta_squared(A), kappa(columns, m)
    by_delta, by_kappa = own.delta_bounds(A), own.kappa_bounds(columns)
    claims = [equal([own.delta_squared(A), own.kappa(columns)], [d, k], "δ² and κ")]
    for (low, high), value in [
        ((by_delta.lower, t.either(by_delta.upper, mutant=by_delta.lower)), d),
        ((by_kappa.lower, by_kappa.upper), k),
        (own.delta_squared_from_kappa(columns, k), d),
        (own.kappa_squared_from_delta(columns, d), k * k),
    ]:
        claims += [
            holds(low > 0, "a positive lower end"),
            at_most(low, value),
            at_most(value, high),
        ]
    for witness in by_delta.witness, own.delta_witness(A):
        row, others = A[witness.row], [A[i] for i in witness.others]
        claims.append(equal(squared(residual(row, others)) / squared(row), witness.squared, "sin²"))
    listed = own.elementary_vectors(columns)
    supports = sorted(sorted(sparse(g)) for g in listed)
    return all_of(
        claims,
        holds(supports == sorted(map(sorted, circuits(columns, m))), "the circuits' supports"),
        holds(not any(dot(row, g) for row in columns for g in listed), "they are in the kernel"),
    )


@statement(
    "code-scaling",
    source="farkas, rational/scaling.py and sdp_scaling.py",
    gist="Scaling by powers of two undoes wild units, and keeps an SDP's slacks and objective.",
    mutant="the scaled program has the same points",
    trials=30,
    tests="implementation",
)
def scaled_programs(t: Trial) -> Claim:
    """The program is a dense one of small numbers, with other units for each row and variable."""
    from farkas.model.program import Column, Constraint, LinearProgram
    from farkas.model.semidefinite import Pencil, SemidefiniteProgram
    from farkas.rational.scaling import column_exponents
    from farkas.rational.sdp_scaling import scalings

    n, two = t.integer(2, 3), mpq(2)
    s, d = ([t.integer(-90, 90) for _ in range(k)] for k in (n + 1, 5))
    t.note(columns=s, rows=d)

    def entry(i: int, k: int, j: int) -> mpq:
        return t.choice([1, -1, 3, -2]) * two ** (d[i] + d[k] + s[j])

    lines = [{j: entry(i, i, j) for j in range(n)} for i in (2, 3, 4)]
    rows = [Constraint(f"r{i}", lines[i - 2], None, entry(i, i, n)) for i in (2, 3)]
    F = [{(i, k): entry(i, k, j) for i, k in ((0, 0), (0, 1), (1, 1))} for j in range(n + 1)]
    columns = tuple(Column(f"x{j}", None) for j in range(n))
    program = SemidefiniteProgram(
        LinearProgram(columns, tuple(rows), lines[2], False),
        (Pencil(2, F[n], dict(enumerate(F[:n]))),),
    )

    def values(of: Any, x: Any) -> list[Any]:
        """The objective, the rows' slacks and the matrix's entries."""
        slacks = [row.b - dot(dense(row.terms, n), x) for row in of.linear.rows]
        entries = [of.pencils[0].at(x).get(place, 0) for place in F[n]]
        return [dot(dense(of.linear.objective, n), x), *slacks, *entries]

    shifts = [a + b for a, b in zip(column_exponents(lines, n), s, strict=False)]
    claims = [at_most(max(shifts) - min(shifts), 4, "the spread of the columns' exponents")]
    for number, scaling in enumerate(scalings(program)):
        other, y = scaling.apply(program), t.vector(n)
        (a, b), x = scaling.blocks[0], t.either(scaling.point(y), mutant=y)
        powers = [*(2 * k for k in scaling.rows), 2 * a, a + b, 2 * b]
        (cost, *before), (new_cost, *after) = values(program, x), values(other, y)
        wanted = [v * two ** (k + scaling.columns[n]) for v, k in zip(before, powers, strict=True)]
        claims += [equal(after, wanted, "slacks"), equal(scaling.value(new_cost), cost, "the cost")]
        if not number and other is not program:
            matrices = [other.pencils[0].constant, *other.pencils[0].terms.values()]
            parts = [*matrices, other.linear.objective, *(row.terms for row in other.linear.rows)]
            sizes = [abs(v) for part in parts for v in part.values()]
            claims.append(holds(two**-7 <= min(sizes) <= max(sizes) <= 8, "all numbers are near 1"))
    return all_of(claims)


@statement(
    "code-matrix-sizes",
    source="farkas, rational/tableau.py, encoding.py and delta.py",
    gist="All forms of a matrix read alike, determinants are bounded, and huge work is refused.",
    mutant="no determinant exceeds the largest entry",
    trials=30,
    tests="implementation",
)
def matrix_sizes(t: Trial) -> Claim:
    """Exact δ needs at least one operation for each row and each hyperplane that rows span."""
    from scipy.sparse import csr_array

    from farkas.rational.encoding import determinant_bound
    from farkas.rational.tableau import read_matrix

    m, n = t.integer(1, 3), t.integer(2, 4)
    t.note(A=(A := [(*row[:-1], mpq(1)) for row in t.matrix(m, n)]))
    rows, array = list(map(sparse, A)), np.array(A, dtype=object)
    forms = [A, rows, array, csr_array(array.astype(float))]
    exact = all(mpq(float(v)) == v == int(v) for row in A for v in row)
    square = scattered(rng := random.Random(t.seed()), n, n, 2, 1)
    largest = int(max(abs(v) for row in square for v in row))
    bound, hadamard = determinant_bound(n, largest), (n * largest**2) ** n
    many, r = t.integer(60, 70), t.integer(8, 10)
    try:
        work = many * comb(many, r - 1)
        farkas.rational.delta_squared(scattered(rng, many, r, 4, 1), most_work=work)
        refused = False
    except farkas.InputError:
        refused = True
    return all_of(
        (holds(read_matrix(form) == (rows, n), "the rows read") for form in forms[: 3 + exact]),
        at_most(abs(determinant(square)), t.either(bound, mutant=largest), "the determinant"),
        holds((bound - 1) ** 2 <= hadamard < (bound + 1) ** 2, "Hadamard's bound, rounded"),
        holds(refused, "an enumeration beyond the allowed work is refused"),
    )
