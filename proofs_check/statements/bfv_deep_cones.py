"""BFV §§6.2-6.3: deep separation for the second-order and the semidefinite cone."""

from gmpy2 import mpq

from farkas import cones
from proofs_check.claims import Claim, all_of, at_most, holds
from proofs_check.reference.algebra import (
    Vector,
    added,
    combination,
    dot,
    identity,
    image,
    independent,
    is_semidefinite,
    matrix_sum,
    outer,
    product,
    root_below,
    scaled,
    solution,
    squared,
    vector,
)
from proofs_check.reference.widths import signed_square
from proofs_check.registry import statement
from proofs_check.statements.bfv_instances import flattened, floats, square, symmetric
from proofs_check.statements.bfv_oracles import depth_near
from proofs_check.trial import Trial

ERROR = mpq(1, 10**7)
"""Allowed in a cosine. The projection works with AᵀA, which squares the condition number."""
JUDGE = "exact, on the answers of farkas' oracle, whose cosines may be off by 1e-7"


def on_sphere(t: Trial, k: int) -> Vector:
    """A rational unit vector of k entries, by stereographic projection."""
    p = t.vector(k - 1, 3) if k > 1 else ()
    return scaled(mpq(t.choice([1, -1])) / (1 + squared(p)), (1 - squared(p), *scaled(2, p)))


@statement(
    "bfv-section-6.2",
    source="BFV, §6.2",
    gist="For F = {x : ‖Mx‖ ≤ g·x}, the least cosine of a unit x with F* is minus its distance to "
    "F, so projecting onto F separates deeply.",
    mutant="a point that passes is within 0.99·t of F",
    judge=JUDGE,
    trials=300,
    tests="both",
)
def second_order_cone(t: Trial) -> Claim:
    """x = y - d with y in F, d in F* and y·d = 0, so y is its projection, and ‖d‖ solves (10)."""
    k = t.integer(2, 4)
    n = k + t.chance(4)  # with a further column F contains a line
    A, u = t.matrix(k, n, degenerate=False), on_sphere(t, k - 1)
    t.require(independent(A))
    place = t.choice(["boundary", "boundary", "boundary", "apex", "inside"])
    z = {"boundary": (1, *u), "apex": [0] * k, "inside": (2, *u)}[place]
    w = {"boundary": (1, *scaled(-1, u)), "apex": (2, *u), "inside": [0] * k}[place]
    y = solution(A, vector(z), n)
    assert y is not None
    d = scaled(mpq(1, t.choice([1, 10, 100])), combination(w, A, n))
    x = added(y, d, -1)
    distance_squared = squared(d) / squared(x)
    depth = depth_near(t, distance_squared)
    t.require(depth > 100 * ERROR)
    t.note(A=A, x=x, projection=y, t=depth)
    t.reach(place)
    answer = cones.deep_oracle(A, cones.SecondOrder(k), float(depth))(floats(x))
    if answer is None:
        allowed = t.either(1, mutant=mpq(99, 100)) * depth + ERROR
        return at_most(distance_squared, allowed**2, "condition I, in squares")
    cut = vector(answer)
    return all_of(
        holds(abs(squared(cut) - 1) <= ERROR, "the cut has length 1"),
        holds(any(d) and signed_square(cut, d) >= 1 - ERROR, "it points to the projection"),
        at_most((depth - ERROR) ** 2, -signed_square(cut, x), "condition II, in squares"),
    )


@statement(
    "bfv-section-6.3",
    source="BFV, §6.3",
    gist="Testing X + t‖X‖I ⪰ 0 separates the semidefinite cone deeply, but only until the first "
    "rescaling; farkas' oracle stays half-deep after it.",
    mutant="the eigenvalue test still gives condition I after a rescaling",
    judge=f"{JUDGE}; after a rescaling, condition I on the eigenvectors' rays and four others",
    trials=200,
    tests="both",
)
def semidefinite_cone(t: Trial) -> Claim:
    """F = {x : Bx ⪰ 0} for B = I, or B = I + UUᵀ/‖U‖² as in Step 6. F* has the rays B(vvᵀ)."""
    k = t.integer(2, 3)
    spectrum = [t.integer(-3, 1), *(t.integer(0, 9) for _ in range(k - 1))]
    t.require(any(spectrum))
    (X, Q), rescaled = symmetric(t, spectrum), t.chance(2)
    U, one = flattened(outer(Q[-1], Q[-1])), identity(k * k)
    B = matrix_sum(one, outer(U, U), rescaled / squared(U))
    undo = matrix_sum(one, outer(U, U), -rescaled / (2 * squared(U)))
    x = image(undo, X)
    directions = [*Q, *(t.vector(k, 3, nonzero=True) for _ in range(4))]
    rays = [image(B, flattened(outer(v, v))) for v in directions if any(v)]
    deepest = max(-signed_square(d, x) for d in rays)
    depth = depth_near(t, deepest)
    t.note(X=square(X, k), rescaled_along=square(U, k) if rescaled else None, t=depth)
    swap = [one[j * k + i] for i in range(k) for j in range(k)]
    A = product(matrix_sum(one, swap), B)
    answer = cones.deep_oracle(A, cones.Semidefinite(k), float(depth))(floats(x))
    passes = is_semidefinite(matrix_sum(square(X, k), identity(k), depth * root_below(squared(X))))
    claims = []
    if answer is None or (passes and t.either(not rescaled, mutant=True)):
        claims.append(at_most(deepest, (depth + ERROR) ** 2, "condition I, in squares"))
    if answer is not None:
        cut = vector(answer)
        W = square(image(undo, combination([mpq(1, 2)] * 2, [cut, image(swap, cut)], k * k)), k)
        promised = depth / 2 if rescaled else depth
        claims += [
            holds(abs(squared(cut) - 1) <= ERROR, "the cut has length 1"),
            holds(is_semidefinite(matrix_sum(W, identity(k), ERROR)), "it is in the dual cone"),
            holds(dot(cut, x) < 0, "it cuts off x"),
            at_most((promised - ERROR) ** 2, -signed_square(cut, x), "condition II, in squares"),
        ]
    return all_of(claims)
