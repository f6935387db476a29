"""The active-set methods in doubles, against least squares in rationals."""

from typing import Any

import numpy as np
from gmpy2 import mpq

from farkas.convex.nearest import Nearest
from farkas.engines.min_norm import Corral
from farkas.floating.arithmetic import Arithmetic
from farkas.kernels import nearest
from proofs_check.claims import Claim, all_of, equal, holds
from proofs_check.reference.algebra import (
    Matrix,
    Vector,
    added,
    combination,
    dot,
    identity,
    image,
    independent,
    inverse,
    product,
    scaled,
    squared,
    transposed,
    vector,
)
from proofs_check.registry import statement
from proofs_check.statements.bfv_instances import floats
from proofs_check.statements.tracing import ALLOWANCE, TRACED, matrix, near
from proofs_check.trial import Trial


def minor_cycles(t: Trial, rows: Matrix, start: Vector, target: Vector) -> dict[int, mpq]:
    """Walk towards the least-squares weights, and drop each row whose weight reaches 0."""
    weights = dict(enumerate(start))
    while weights:
        A = [rows[i] for i in weights]
        fitted = image(inverse(product(A, transposed(A))), image(A, target))
        wanted = dict(zip(weights, fitted, strict=True))
        steps = sorted((w / (w - wanted[i]), i) for i, w in weights.items() if wanted[i] < 0)
        t.require(all(fitted) and len(dict(steps)) == len(steps))  # rounding would decide a tie
        if not steps:
            return wanted
        step, first = t.either(steps[0], mutant=steps[-1])
        weights = {i: abs(w + step * (wanted[i] - w)) for i, w in weights.items() if i != first}
    return {}


@statement(
    "code-minor-cycles",
    source="farkas, kernels/min_norm.py and nearest.py",
    gist="Minor cycles drop the rows that exact ones drop, and keep the QR factors of the rest.",
    mutant="the last weight to reach 0 decides the step",
    judge=TRACED,
    trials=120,
    tests="implementation",
)
def minor_cycles_are_exact(t: Trial) -> Claim:
    """The rows that remain depend on the path only if several go, so the corrals are large."""
    n, rng = t.integer(3, 8), np.random.default_rng(t.seed())
    A = matrix(rng.integers(-40, 41, (t.integer(n, n + 1), n)) / 32)
    start, rows = vector(rng.integers(1, 200, len(A)) / 64), [(*a, mpq(1)) for a in A]
    t.note(A=A, start=start)
    t.require(independent(rows))
    wanted, corral = minor_cycles(t, rows, start, identity(n + 1)[n]), Corral(n, Arithmetic())
    corral.start_from(floats(A), dict(enumerate(start)))

    other, k = floats(rows) * ([1] * n + [-1]), len(A)
    Q, R = np.zeros((2, n + 1, n + 1))
    Q[:k], R[:k, :k] = (factor.T for factor in np.linalg.qr(other.T))
    active, weights = np.arange(n + 1), np.append(floats(start), np.zeros(n + 1 - k))
    k = nearest.settle(Q, R, active, weights, k)
    size, kept = corral.size, [v for i in wanted for v in rows[i]]
    return all_of(
        equal(corral.numbers.tolist(), list(wanted), "Wolfe's corral"),
        near(corral.weights, list(wanted.values()), "its weights"),
        near((np.triu(corral._r[:size, :size]).T @ corral._q[:size]).ravel(), kept, "its factors"),
        equal(active[:k].tolist(), list(wanted), "Lawson and Hanson's active rows"),
        near(weights[:k], list(wanted.values()), "their weights"),
        near((np.tril(R[:k, :k]) @ Q[:k] * ([1] * n + [-1])).ravel(), kept, "their factors"),
    )


@statement(
    "code-nearest-point",
    source="farkas, convex/nearest.py and kernels/nearest.py",
    gist="As rows come and sides move, the point is the shortest, or weights refute the rows.",
    mutant="one row always decides the point",
    judge="the optimality conditions, up to a relative 2^-22",
    trials=60,
    tests="implementation",
)
def shortest_point(t: Trial) -> Claim:
    n, claims = t.integer(2, 5), list[Claim]()
    state, A, b = Nearest(n), list[Vector](), list[Any]()
    for _ in range(4):
        for a in t.matrix(t.integer(1, 3), n):
            A.append(a)
            b.append(mpq(t.integer(-4, 3)))
            state.add(floats(a), float(b[-1]))
        if t.chance(2):
            amounts = [t.integer(-1, 2) for _ in b]
            b = list(added(b, amounts))
            state.loosen(floats(amounts))
        t.note(A=A, b=b)
        found, weights = state.solve(), vector(state.weights)
        total = combination(weights, [A[i] for i in state.active], n)
        rest = 1 + dot(weights, [b[i] for i in state.active])
        claims.append(holds(min(weights, default=0) >= 0, "no weight is negative"))
        if found is None:
            t.reach("an empty set")
            claims.append(near([*total, rest], [0] * (n + 1), "the weights sum to 0 ≤ -1", 1))
            continue
        slacks = added(b, image(A, y := vector(found)), -1)
        claims += [
            holds(min(slacks) >= -ALLOWANCE * (size := 1 + squared(y)), "the point is feasible"),
            near([slacks[i] for i in state.active], [0] * len(weights), "tight rows", size),
            near(scaled(-rest, y), total, "it is minus a sum of the tight rows", 1),
            near([rest * size], [1], "the weights' scale", size),
            holds(len(weights) <= t.either(n, mutant=1), "the number of active rows"),
        ]
    return all_of(claims)
