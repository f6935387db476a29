"""DVZ §7.2: rounding long normals by the method of Frank and Tardos."""

import itertools

from gmpy2 import mpq, sign

from farkas import rational
from farkas.oracles.long_normals import short_normal
from farkas.rational.diophantine import roundings
from proofs_check.claims import Claim, all_of, at_most, holds, less
from proofs_check.reference.algebra import Vector, added, combination, dot, identity, scaled, vector
from proofs_check.reference.encoding import longest
from proofs_check.reference.polyhedra import vertices
from proofs_check.registry import statement
from proofs_check.trial import Trial


def layered(t: Trial, n: int) -> Vector:
    """Short vectors of very different scales, added up, so that rounding takes several rounds."""
    w, scale = vector([0] * n), mpq(1)
    for _ in range(t.integer(1, n + 1)):
        w = added(w, t.vector(n, t.choice([1, 3, 50])), scale)
        scale /= t.choice([3**200, 7**5, 11])
    return w


def keeps_signs(t: Trial) -> Claim:
    """Against every integer b with ‖b‖₁ ≤ N."""
    n, N = t.integer(2, 3), t.integer(1, 6)
    w, reach = layered(t, n), t.either(N, mutant=N + 2)
    t.require(any(w))
    t.note(w=w, N=N)
    box = itertools.product(range(-reach, reach + 1), repeat=n)
    signs = {b: sign(dot(w, b)) for b in box if sum(map(abs, b)) <= reach}
    u, steps = rational.frank_tardos(w, N), list(roundings(w, N))
    return all_of(
        holds(all(sign(dot(u, b)) == s for b, s in signs.items()), f"{u} has the signs of w"),
        holds(
            all(sign(dot(v, b)) in (0, s) for v in steps for b, s in signs.items()),
            "no earlier rounding has an opposite sign",
        ),
        at_most(len(steps), sum(map(bool, w)), "rounds"),
        at_most(max(map(abs, u)), 2 ** (4 * n**3) * N ** (n * (n + 2)), "‖u‖∞"),
    )


def still_separates(t: Trial) -> Claim:
    """P is a box with cuts. The normal is a row's plus noise, and x lies just beyond P."""
    n = t.integer(2, 3)
    cuts = t.matrix(t.integer(1, 2), n)
    A = [*cuts, *identity(n), *(scaled(-1, e) for e in identity(n))]
    b = vector(t.integer(0, 3) for _ in A)
    noise = mpq(1, t.choice([3**300, 3**20, 3]))
    a = added(t.choice(A), layered(t, n), noise * (1 + mpq(1, 5**200)))
    t.require(any(a))
    corners = vertices(A, b, n)
    top = max(corners, key=lambda y: dot(a, y))
    x = combination([1, mpq(1, t.choice([7**400, 7**9, 1]))], [top, a], n)
    phi = longest([(*row, side) for row, side in zip(A, b, strict=True)])
    t.note(A=A, b=b, a=a, x=x)
    u, N = short_normal(a, x, phi), (n + 1) * 2 ** (n * phi)
    return all_of(
        less(max(dot(u, y) for y in corners), dot(u, x), "the short normal separates x"),
        holds(any(u) and all(entry.denominator == 1 for entry in u), "it is a nonzero integer"),
        at_most(max(map(abs, u)), 2 ** (4 * (n + 1) ** 3) * N ** ((n + 1) * (n + 3)), "its size"),
    )


@statement(
    "dvz-section-7.2",
    source="DVZ, §7.2",
    gist="A long inequality rounds to a short one with the same sign at every short point, so a "
    "long normal can be replaced by a short one that still separates.",
    mutant="the signs also agree up to ‖b‖₁ = N + 2",
    trials=200,
    tests="both",
)
def rounding_long_normals(t: Trial) -> Claim:
    """The paper asks for short queries. farkas' rounding separates a query of any length."""
    return still_separates(t) if t.chance(4) else keeps_signs(t)
