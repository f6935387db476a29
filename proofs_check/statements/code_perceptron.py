"""What surrounds the perceptron: balls, cuts, widths, planted systems, messages and LMIs."""

import re
from itertools import pairwise
from typing import Any

import numpy as np
from gmpy2 import mpq

from farkas import cones
from farkas.kernels import perceptron as kernels
from proofs_check.claims import Claim, all_of, at_most, ball, equal, holds
from proofs_check.reference.algebra import (
    Matrix,
    added,
    combination,
    dot,
    identity,
    image,
    is_semidefinite,
    product,
    root_below,
    scaled,
    squared,
    vector,
)
from proofs_check.reference.widths import width as enumerated_width
from proofs_check.registry import statement
from proofs_check.statements.bfv_instances import floats, reflection, solid_cone, square, symmetric
from proofs_check.statements.tracing import ALLOWANCE, TRACED, matrix, near
from proofs_check.trial import Trial

CLOSE = mpq(1, 10**5)


class Opaque:
    """A cone that farkas knows only by its protocol, as it knows a user's."""

    def __init__(self, cone: Any) -> None:
        self.dimension, self.width_squared = cone.dimension, cone.width_squared
        self.centre, self.separate = cone.centre, cone.separate
        self.contains_interior = cone.contains_interior

    def dual(self) -> "Opaque":
        return self


def circular(t: Trial) -> tuple[Matrix, Any, Matrix, mpq, mpq]:
    """A, K, axes, sin and cos for which Ax ∈ K is the circular cone around the first axis."""
    k, axes, size = mpq(t.integer(2, 30)), reflection(t, 3), mpq(4) ** t.integer(-3, 3)
    sin, cos = 2 * k / (k * k + 1), (k * k - 1) / (k * k + 1)
    rows = [scaled(size * f, axis) for f, axis in zip((sin, cos, cos), axes, strict=True)]
    cone: Any = cones.SecondOrder(3)
    match t.choice(["second-order", "semidefinite", "opaque"]):
        case "semidefinite":
            rows = product([(1, 1, 0), (0, 0, 1), (0, 0, 1), (1, -1, 0)], rows)
            cone = cones.Semidefinite(2)
        case "opaque":
            cone = Opaque(cone)
    t.note(A=rows, cone=type(cone).__name__)
    return rows, cone, axes, sin, cos


@statement(
    "code-inner-balls",
    source="farkas, perceptron/balls.py",
    gist="In a circular cone, proven balls fit and are nearly largest, and normals touch the cone.",
    mutant="a ball may be twice as wide",
    trials=45,
    tests="implementation",
)
def balls_and_cuts(t: Trial) -> Claim:
    """At height h and distance d from the axis, the largest ball has radius h·sin − d·cos."""
    from farkas.perceptron.balls import radius_squared
    from farkas.perceptron.cuts import curved_normals

    A, cone, axes, sin, cos = circular(t)
    h, share = mpq(t.integer(1, 9), 4), mpq(t.integer(0, 3), 4)
    t.note(x=(x := combination([h, share * h * sin / cos], axes[:2], 3)))
    best = (h * sin * (1 - share)) ** 2
    found = radius_squared(np.array(A), cone, np.array(x)) * t.either(1, mutant=4)
    least = best * (1 - CLOSE)
    if isinstance(cone, Opaque):
        least = best / 12  # a cross-polytope, found by halving
    elif isinstance(cone, cones.Semidefinite):
        least = best / 2  # the bounds sum over the two eigenvalues
    start = np.array(added(scaled(-1, axes[1]), axes[0], sin))
    normals = list(curved_normals(np.array(A), cone, np.array(scaled(sin / h, x)), [start]))
    claims = [holds(len(normals) == 1, "a start gives a normal")]
    for d in normals:
        along, across, _ = image(axes, d)
        room = along**2 / squared(d) / sin**2
        claims.append(holds(along > 0 > across and 1 <= room <= 1 + CLOSE, "the nearest tangent"))
    return all_of(claims, at_most(found, best, "r²"), holds(least <= found, "r² is not too small"))


@statement(
    "code-widths",
    source="farkas, on BFV's Definition 2.1 and Lemma 2.2",
    gist="The width is exact for half-spaces with irrational norms, and tight for circular cones.",
    mutant="the bounds meet",
    judge="ball arithmetic",
    trials=40,
    tests="implementation",
)
def measured_widths(t: Trial) -> Claim:
    from farkas.perceptron import width

    if t.chance(3):
        A, cone, axes, sin, _ = circular(t)
        found = width(A, cone, point=t.choice([None, axes[0]]), rounds=24)
        empty = width([(0,) * 3, *A[1:]], cone, rounds=24)
        return all_of(
            holds(
                sin / 5 <= found.lower <= sin <= found.upper <= sin * mpq(101, 100), "the bounds"
            ),
            holds(empty.lower == 0 and empty.upper < sin, "a cone without interior"),
        )
    n, size = t.integer(2, 3), t.choice([1, 10**12])
    t.note(
        A=(
            A := [
                added(scaled(size, a), t.vector(n, 1), int(size > 1)) for a in solid_cone(t, 4, n)
            ]
        )
    )
    found, tau = width(A, cones.Orthant(4)), enumerated_width(A)
    exact = ball(
        mpq(str(found.squared.evalf(40))) if hasattr(found.squared, "evalf") else found.squared
    )
    gap = t.either(found.upper / 10**15, mutant=0)
    return all_of(
        holds(abs(exact / tau**2 - 1) < ball(mpq(1, 10**25)), "τ²"),
        holds(not (ball(found.lower) > tau or tau > ball(found.upper)), "the bounds hold τ"),
        holds(found.upper - found.lower <= gap, "they are close"),
        equal(width([*A, scaled(-2, A[0])], cones.Orthant(5)).upper, 0, "without interior, τ"),
    )


@statement(
    "code-planted",
    source="farkas, on BFV's Definition 2.1",
    gist="A planted system has the width asked for, to nine digits.",
    mutant="it is a thousandth wider",
    judge="half-spaces by enumeration; curved cones by farkas' proven bounds, within 5%",
    trials=24,
    tests="implementation",
)
def planted_widths(t: Trial) -> Claim:
    from farkas.perceptron import planted, width

    n, tau, seed = t.integer(2, 4), mpq(t.integer(1, 9), t.choice([10, 1000])), t.seed()
    flat = cones.Orthant(t.integer(2, 5))
    curved: Any = t.choice(
        [cones.SecondOrder(t.integer(2, 4)), cones.Semidefinite(t.integer(2, 3))]
    )
    t.note(n=n, tau=tau, seed=seed, flat=flat, curved=curved)
    ratio = enumerated_width(planted(flat, n, tau, seed)) / ball(tau)
    low = ball(t.either(1 - mpq(1, 10**20), mutant=mpq(1001, 1000)))
    found = width(planted(curved, n, tau, seed), curved, rounds=40)
    return all_of(
        holds(low < ratio < ball(1 + mpq(1, 10**9)), "the width of the half-spaces"),
        holds(found.lower <= tau * (1 + mpq(1, 10**9)), "a curved cone is no wider"),
        holds(tau <= found.upper <= tau * mpq(21, 20), "and no thinner"),
    )


@statement(
    "code-failure-bounds",
    source="farkas, on BFV's Table 1, Lemmas 3.1 and 5.1, and Theorem 5.1",
    gist="The constants are the printed ones, and a failed run's figures err on the safe side.",
    mutant="an improvement phase succeeds with probability 1/4",
    judge="ball arithmetic; a printed figure may be 2% too large",
    trials=60,
    tests="implementation",
)
def failure_bounds(t: Trial) -> Claim:
    from farkas.perceptron import constants
    from farkas.perceptron.rescaling import choose, rounds_needed

    n, rounds, streak = t.integer(2, 9), t.integer(50, 40_000), t.integer(1, 50)
    tau, delta, half = mpq(1, 10 ** t.integer(3, 30)), mpq(1, t.integer(2, 99)), t.chance(2)
    t.note(n=n, rounds=rounds, streak=streak, tau=tau, delta=delta, half_deep=half)
    printed = re.findall(
        r"(?:at most|≥) ([\d.e+-]+)",
        constants.by_streak(streak, rounds) + constants.by_theorem(n, rounds),
    )
    wanted = [
        ball((rounds - streak + 1) * (1 - t.either(mpq(1, 8), mutant=mpq(1, 4))) ** streak),
        ball(mpq(-rounds, 139 * n)).exp() / (32 * n),
        ball(mpq(-rounds, 4096)).exp(),
    ]
    ratios = [ball(mpq(text)) / value for text, value in zip(printed, wanted, strict=True)]
    c, steps = choose("paper", n, half), (32 * n) ** 2
    T = (-4096 * ball(delta).log()).max(-139 * n * ball(32 * n * tau).log())
    bits = t.integer(1, 99)
    return all_of(
        holds(all(1 < ratio < ball(mpq(102, 100)) for ratio in ratios), "the printed figures"),
        holds(c.sigma == 1 / (32 * n) and c.perceptron_steps == steps, "σ and 1/σ²"),
        holds(0 < (4 if half else 1) * steps * ball(n).log() - c.improvement_steps < 1, "ln(n)/σ²"),
        holds(0 < rounds_needed(n, float(tau), float(delta)) - T < 1, "T"),
        equal(
            constants.rounds_for_data("paper", [vector([mpq(1, 2**bits)] * n)])
            - constants.rounds_for_data("paper", [vector([1] * n)]),
            2 * n * bits,
            "two rounds a column for each bit of the data",
        ),
    )


@statement(
    "code-matrix-inequalities",
    source="farkas, perceptron/lmi.py",
    gist="A solution of strict LMIs makes each matrix positive definite.",
    mutant="it does so without the constant terms",
    trials=30,
    tests="implementation",
)
def matrix_inequalities(t: Trial) -> Claim:
    from farkas.perceptron import LMI, solve_lmi

    n, systems, homogeneous = t.integer(1, 3), [], t.chance(3)
    inside = (mpq(1), *t.vector(n - 1))
    for k in [t.integer(1, 3) for _ in range(t.integer(1, 2))]:
        terms = [symmetric(t, t.vector(k))[0] for _ in range(n)]
        rest = added(symmetric(t, range(1, k + 1))[0], combination(inside, terms, k * k), -1)
        if homogeneous:
            terms[0], rest = added(terms[0], rest), scaled(0, rest)
        systems.append((k, terms, rest))
    t.note(systems=systems)
    inequalities = [
        LMI([square(M, k) for M in terms], None if homogeneous else square(rest, k))
        for k, terms, rest in systems
    ]
    if (x := solve_lmi(*inequalities, seed=t.seed()).x) is None or len(x) != n:
        return holds(False, "a solution is found")
    return all_of(
        is_semidefinite(square(added(combination(x, M, k * k), C, t.either(1, mutant=0)), k), True)
        for k, M, C in systems
    )


@statement(
    "code-dual-steps",
    source="farkas, perceptron/deep_dual.py, on BFV's Table 1 and §6.4",
    gist="The perceptron behind the dual oracle takes Table 1's steps, in the cone's own span.",
    mutant="a rescaling adds half of xxᵀ",
    judge=TRACED,
    trials=40,
    tests="implementation",
)
def dual_steps(t: Trial) -> Claim:
    from farkas.perceptron.deep_dual import _Perceptron, _span

    n, k = t.integer(2, 3), t.integer(1, 3)
    A, x, d = reflection(t, n), reflection(t, n)[0], reflection(t, n)[-1]
    t.note(A=A, x=x, d=d)
    t.require(abs(dot(d, x)) < 1)
    answers, seen = iter([floats(d), None]), []

    def watch(weights: Any) -> bool:
        seen.append(weights)
        return False

    state: Any = _Perceptron(floats(A), cones.Orthant(n), lambda *_: lambda _: next(answers), watch)
    moved, rest = floats(x), added(x, d, -dot(d, x))
    claims = [holds(state.improve(moved, 0.1, 1), "one update is within a budget of one")]
    claims.append(near(moved * float(squared(rest)) ** 0.5, rest, "x − (d·x)d, at length 1"))
    state.rescale(floats(x))
    B = [added(e, x, v / t.either(1, mutant=2)) for e, v in zip(identity(n), x, strict=True)]
    scale = float(B[0][0]) / state._B[0, 0]
    claims += [near(scale * row, wanted, "B") for row, wanted in zip(state._B, B, strict=True)]
    claims.append(holds(state.perceive(200) and state._answer is not None, "the perceptron ends"))
    for before, after in pairwise(seen):
        cut = vector((after - before) @ state._AB)
        claims.append(near([squared(cut)], [1], "an update has length 1"))
        claims.append(holds(min(after - before) >= 0, "its weights lie in K*"))
    claims.append(holds(min(image(A, vector(state._answer))) > -CLOSE, "its answer"))
    for rows, give_up in (A, lambda _: True), ([scaled(0, a) for a in A], lambda _: False):
        state = _Perceptron(floats(rows), cones.Orthant(n), state._build, give_up)
        ended = state.perceive(1) and state._answer is None
        claims.append(holds(ended, "it stops without a point when told to, or at a zero cut"))
    span = _span(cones.Product(cones.Orthant(1), cones.Semidefinite(k)))
    z = (mpq(1), *symmetric(t, t.vector(k))[0])
    return all_of(
        claims,
        equal(span.shape[1], 1 + k * (k + 1) // 2, "the span's dimension"),
        near(span @ (floats(z) @ span), z, "it holds the symmetric matrices"),
    )


@statement(
    "code-cut-search",
    source="farkas, kernels/frank_wolfe.py",
    gist="The perceptron's kernel cuts with the lowest row, and its line search finds the minimum.",
    mutant="the line search minimises ‖p‖ alone",
    judge=TRACED,
    trials=100,
    tests="implementation",
)
def cut_search(t: Trial) -> Claim:
    """x·p + t‖p‖ is convex, so a point of the segment is least if its two neighbours are higher."""
    n, depth = t.integer(2, 8), mpq(t.integer(1, 30), 10)
    A, x = [reflection(t, n)[0] for _ in range(t.integer(1, 6))], reflection(t, n)[-1]
    t.note(A=A, x=x, t=depth, p=(p := scaled(mpq(t.integer(1, 4), 4), reflection(t, n)[0])))
    t.require(any(way := added(A[0], p, -1)))
    kernels._line_search(moved := floats(p), floats(A[0]), floats(x), float(depth))
    share = dot(added(vector(moved), p, -1), way) / squared(way)

    def value(s: mpq) -> mpq:
        q = added(p, way, min(max(s, mpq(0)), mpq(1)))
        return t.either(dot(x, q), mutant=0) + depth * root_below(squared(q))

    lowest = min(value(share + k * mpq(1, 100)) for k in (-1, 1))
    columns, d, none = floats(A).T.copy(), np.zeros(n), np.zeros((0, 3), np.int64)
    status, _ = kernels.perceive(columns, len(A), none, floats(x), d, 1)
    slack = min(image(A, x))
    return all_of(
        near(moved, added(p, way, min(max(share, mpq(0)), mpq(1))), "on the segment", 1),
        holds(value(share) <= lowest + ALLOWANCE, "the least point"),
        holds((status == kernels.PASSED) == (slack > 0), "an interior point passes"),
        slack > 0 or near([dot(vector(d), x)], [slack], "the lowest row", 1),
    )


@statement(
    "code-balanced-frame",
    source="farkas, perceptron/frame.py",
    gist="Balancing, rescaling and whitening leave the floats a faithful picture of the cone.",
    mutant="the floats show the mirror image",
    trials=45,
    tests="implementation",
)
def balanced_frame(t: Trial) -> Claim:
    """A Lorentz boost hides a circular cone, whose sides are then told apart to four digits."""
    from farkas.perceptron.frame import RescaledSystem

    axes, k, rescalings = (
        reflection(t, 3),
        mpq(10) ** t.choice([0, 1, 1, 2, 3, 6]),
        t.choice([0, 3, 15]),
    )
    A = product([(k * k + 1, k * k - 1, 0), (k * k - 1, k * k + 1, 0), (0, 0, 2 * k)], axes)
    if semidefinite := t.chance(2):
        A = product([(1, 1, 0), (0, 0, 1), (0, 0, 1), (1, -1, 0)], A)
    t.note(A=A, rescalings=rescalings)
    frame = RescaledSystem(A, [("semidefinite", 2) if semidefinite else ("second-order", 3)])
    t.require(frame.balanced or k <= 10)  # a steeper boost may take longer
    claims = [holds(frame.balanced, "the block is balanced")]
    for _ in range(rescalings):
        frame.rescale(floats(axes[0]))
    if t.chance(2):
        frame.whiten()
        spectrum = np.linalg.eigvalsh(frame.columns @ frame.columns.T)
        claims.append(holds(64 * spectrum[0] >= spectrum[-1], "the columns are whitened"))
    for ray in t.subset([(5, 3, 4), (5, -4, 3), (1, 0, -1), (1, 1, 0)], 2):
        for side in 1, -1:
            wanted = added(combination(ray, axes, 3), axes[0], side * 10 * CLOSE)
            x = np.linalg.solve(frame.B, floats(wanted))
            z, point = image(matrix(frame.columns.T), vector(x)), vector(frame.point(x))
            inside = (
                is_semidefinite(square(z, 2)) if semidefinite else z[0] > root_below(squared(z[1:]))
            )
            claims.append(holds(inside == (side == t.either(1, mutant=-1)), "the side of a point"))
            claims.append(
                near(scaled(dot(wanted, axes[0]) / dot(point, axes[0]), point), wanted, "Bx")
            )
    return all_of(claims)
