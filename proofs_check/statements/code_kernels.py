"""The kernels of textbook methods that the solvers rest on, against exact arithmetic."""

from itertools import combinations, islice

import numpy as np
from gmpy2 import mpq, mpz

from farkas.kernels import dual_simplex, frank_wolfe, modular, von_neumann
from farkas.kernels.jit import BUSY, CENTRE, THIN
from farkas.rational.delta import screened_bases
from farkas.rational.directions import distinct_directions, norm_squared
from farkas.rational.lifting import LiftedSystem
from farkas.rational.tableau import read_matrix
from proofs_check.claims import Claim, all_of, equal, holds
from proofs_check.reference.algebra import (
    Matrix,
    added,
    combination,
    determinant,
    dot,
    identity,
    image,
    independent,
    rank,
    residual,
    scaled,
    squared,
    transposed,
    vector,
)
from proofs_check.reference.polyhedra import maximum
from proofs_check.registry import statement
from proofs_check.statements.bfv_instances import floats, reflection
from proofs_check.statements.tracing import ALLOWANCE, TRACED, matrix, near
from proofs_check.trial import Trial


def sparse_square(t: Trial, n: int, largest: int) -> list[list[int]]:
    thin = t.integer(1, 4)
    return [[t.integer(0, largest) * t.chance(thin) for _ in range(n)] for _ in range(n)]


@statement(
    "code-modular-factors",
    source="farkas, kernels/modular.py",
    gist="Sparse elimination modulo p gives LU ≡ A, from pivots that cause little fill.",
    mutant="U alone is A",
    trials=150,
    tests="implementation",
)
def modular_factors(t: Trial) -> Claim:
    """Small primes make entries cancel. Each pivot is judged on the matrix that is left."""
    n, p = t.integer(1, 12), t.choice([2, 3, 7, 1009, 2**28 - 57])
    t.note(p=p, A=(A := sparse_square(t, n, p - 1)))
    left, pivots = np.array(A), np.zeros((n, 3), np.int64)
    at, columns = np.nonzero(left)
    packed = columns.astype(np.uint32), left[at, columns].astype(np.int32)
    steps, lower, upper = modular.factor(
        np.searchsorted(at, range(n + 1)), *packed, p, pivots, np.zeros(1, np.int64)
    )
    L, U, claims = np.zeros((n, n), np.int64), np.zeros((n, n), np.int64), []
    L[lower[:, 0], lower[:, 1]] = t.either(lower[:, 2], mutant=0 * lower[:, 2])
    U[upper[:, 0], upper[:, 1]] = upper[:, 2]
    for k, (i, j, inverse) in enumerate(pivots[:steps].tolist()):
        lengths, counts = (left != 0).sum(axis=1), (left != 0).sum(axis=0)
        fill = np.where(left, np.outer(lengths - 1, counts - 1), n * n)
        row, column = (np.where(sizes, sizes, n + 1).argmin() for sizes in (lengths, counts))
        claims.append(equal(int(left[i, j]) * inverse % p, 1, "pivot times inverse"))
        claims.append(holds(fill[i, j] == min(*fill[row], *fill[:, column]), "Markowitz's rule"))
        L[i, k], U[k, j] = 1, left[i, j]
        left = (left - np.outer(L[:, k], U[k])) % p
        if left[i].any() or left[:, j].any():
            return holds(False, "a step clears its row and column")
    return all_of(claims, holds(not left.any(), "LU ≡ A"))


@statement(
    "code-dixon-lifting",
    source="farkas, kernels/modular.py",
    gist="The first k lifted digits solve Ax = b, or Aᵀx = b, modulo pᵏ.",
    mutant="they solve it modulo pᵏ⁺¹",
    trials=80,
    tests="implementation",
)
def dixon_lifting(t: Trial) -> Claim:
    n, size, flipped = t.integer(1, 6), 10 ** t.choice([1, 12, 40]), t.chance(2)
    A = [[t.choice([1, -1]) * a for a in row] for row in sparse_square(t, n, size)]
    t.note(A=A, b=(b := [mpz(t.integer(-size, size)) for _ in range(n)]), transposed=flipped)
    system = LiftedSystem([{j: mpz(a) for j, a in enumerate(row) if a} for row in A])
    p, rows = int(system._p), matrix(A)
    t.require(determinant(rows) % p)
    digits = np.vstack(list(islice(system._expansion(b, flipped), 3))).tolist()
    x = combination([p**k for k in range(len(digits))], digits, n)
    rest = added(image(transposed(rows) if flipped else rows, x), b, -1)
    return holds(not any(v % p ** (len(digits) + t.either(0, mutant=1)) for v in rest), "Ax ≡ b")


@statement(
    "code-modular-angles",
    source="farkas, kernels/angles.py",
    gist="Gram determinants modulo primes find the sharpest angle to the spans that a row starts.",
    mutant="they find the widest",
    trials=80,
    tests="implementation",
)
def modular_angles(t: Trial) -> Claim:
    """Long rows are short ones barely moved, so that angles tie to many digits."""
    n, size = t.integer(2, 4), 2 ** t.choice([0, 12, 40, 400])
    short = t.matrix(n + t.integer(0, 2), n, size=t.choice([1, 5]))
    t.note(A=(A := [added(scaled(size, a), t.vector(n, 1), int(size > 1)) for a in short]))
    rows, r = distinct_directions(read_matrix(A)[0]), rank(A)
    t.require(r >= 2)
    bits = sum(sorted(norm_squared(row).bit_length() for row in rows.values())[-r:])

    def sine(*basis: int) -> mpq:
        return squared(residual(A[basis[-1]], [A[i] for i in basis[:-1]])) / squared(A[basis[-1]])

    sines: dict[int, list[mpq]] = {}
    for W in combinations(rows, r - 1):
        if independent([A[i] for i in W]):
            sines.setdefault(W[0], []).extend(filter(None, (sine(*W, v) for v in rows)))
    found = {basis[0]: sine(*basis) for basis in screened_bases(rows, r, bits)}
    best = {first: t.either(min(each), mutant=max(each)) for first, each in sines.items()}
    return holds(found == best, "the least sine for each first row")


@statement(
    "code-dual-simplex",
    source="farkas, kernels/dual_simplex.py",
    gist="Steepest-edge dual pivots keep the costs feasible, and end at the optimum or infeasible.",
    mutant="the first basis is optimal",
    judge=f"the optimum by enumeration; {TRACED}",
    trials=120,
    tests="implementation",
)
def dual_simplex_method(t: Trial) -> Claim:
    """Minimise c·x over bounds on x and on Ax."""
    n, m = t.integer(1, 3), t.integer(1, 4)
    A, c = t.matrix(m, n), scaled(mpq(1, t.choice([1, 16])), t.vector(n))
    lower = [t.integer(-6, 1) for _ in range(n + m)]
    upper = [low + t.integer(0, 9) for low in lower]
    t.note(A=A, c=c, lower=lower, upper=upper)
    forms = [*identity(n), *A]
    sides = [*forms, *(scaled(-1, a) for a in forms)], vector([*upper, *scaled(-1, lower)])
    best, claims = maximum(scaled(-1, c), *sides), []
    previous: tuple[list[int], list[mpq]] = [], []
    for budget in range(30):
        tableau, costs, values = floats(A), floats(c), np.zeros(n + m)
        basic, nonbasic = np.arange(n, n + m), np.arange(n)
        status, pivots = dual_simplex.iterate(
            tableau, costs, basic, nonbasic, values, floats(lower), floats(upper), 1e-9, budget
        )
        free, at = [forms[v] for v in nonbasic], vector(values[nonbasic])
        for row, wanted in zip([*tableau, costs], [*(forms[v] for v in basic), c], strict=True):
            claims.append(near(combination(vector(row), free, n), wanted, "the tableau", 100))
        claims.append(holds(pivots == budget - (status != BUSY), "the count of pivots"))
        if status != BUSY:
            break
        for v, cost, x in zip(nonbasic, vector(costs), at, strict=True):
            ends = [lower[v]] * (cost > -ALLOWANCE) + [upper[v]] * (cost < ALLOWANCE)
            claims.append(holds(x in ends, "a variable is at the bound its cost favours"))
        if budget == 1:
            slopes = [s for old, s, v in zip(*previous, basic, strict=True) if old != v]
            claims.append(near(slopes, [max(previous[1])], "the steepest edge"))
        heights = zip(basic, image(matrix(tableau), at), matrix(tableau), strict=True)
        previous = (
            basic.tolist(),
            [
                max(h - upper[v], lower[v] - h, mpq(0)) ** 2 / (1 + squared(a))
                for v, h, a in heights
            ],
        )
    if isinstance(best, str):
        t.reach("an infeasible LP")
        return all_of(claims, equal(status, dual_simplex.INFEASIBLE, "the status"))
    x = vector(values[:n])
    return all_of(
        claims,
        holds(status == dual_simplex.OPTIMAL and t.either(True, mutant=not pivots), "the status"),
        near([dot(c, x)], [-best], "the optimum", 100),
        near(values, image(forms, x), "the basic values", 100),
    )


@statement(
    "code-von-neumann",
    source="farkas, kernels/von_neumann.py",
    gist="Both kernels of von Neumann's method move to the least point towards the worst row.",
    mutant="they move half as far",
    judge=TRACED,
    trials=150,
    tests="implementation",
)
def von_neumann_steps(t: Trial) -> Claim:
    """One holds the point, and stops at a goal. The other holds products, and stops at half."""
    n, budget, goal = t.integer(2, 4), t.integer(1, 4), mpq(t.integer(1, 9), 20)
    rows: Matrix = [t.choice(reflection(t, n)) for _ in range(t.integer(2, 5))]
    start = scaled(mpq(t.integer(1, 8), 8), reflection(t, n)[0])
    t.note(rows=rows, start=start, budget=budget, goal=goal)

    def walk(floor: mpq) -> tuple[tuple[mpq, ...], int, int]:
        y = start
        for step in range(budget):
            (low, worst), (second, _) = sorted((dot(a, y), a) for a in rows)[:2]
            t.require(abs(squared(y) - floor) > ALLOWANCE)
            if squared(y) < floor:
                return y, THIN, step
            t.require(min(second - low, abs(low - squared(y) / 4)) > ALLOWANCE)
            if low > squared(y) / 4:
                return y, CENTRE, step
            d = added(worst, y, -1)
            y = added(y, d, -dot(y, d) / squared(d) / t.either(1, mutant=2))
        return y, BUSY, budget

    M, y, weights = floats(rows), floats(start), np.zeros(len(rows))
    products, shares = M @ y, np.zeros(len(rows))
    factor = frank_wolfe.steps(M @ M.T, products, shares, y @ y, budget)
    ended = von_neumann.iterate(M, weights, y, np.zeros(len(rows)), float(goal), budget)
    (wanted, *end), halved = walk(goal**2), walk(squared(start) / 2)[0]
    return all_of(
        equal(ended, end, "the status and the steps"),
        near(y, wanted, "the point", 1),
        near(weights @ M + (1 - weights.sum()) * floats(start), wanted, "its weights", 1),
        near(factor * (floats(start) + shares @ M), halved, "the point from products", 1),
        near(products, image(rows, halved), "the products", 1),
    )
