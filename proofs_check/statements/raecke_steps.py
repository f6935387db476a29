"""The lecture's method as farkas runs it: its cuts, and its answers against enumeration."""

from collections.abc import Iterator

from gmpy2 import mpq, mpz

from farkas.engines.lecture import Bounds, ellipsoid_method
from farkas.engines.lecture.bounds import SLACK_BITS
from farkas.engines.lecture.optimising import Reduction
from farkas.model.events import EllipsoidCut, Event
from farkas.model.goal import Goal
from farkas.model.outcomes import FeasiblePoint, Infeasibility, Multipliers, Optimum, UnboundedRay
from farkas.model.row import Row
from farkas.model.run import Run
from proofs_check.claims import Claim, all_of, ball, equal, holds, less
from proofs_check.reference.algebra import (
    Matrix,
    Vector,
    added,
    combination,
    determinant,
    dot,
    identity,
    image,
    scaled,
)
from proofs_check.reference.cuts import ellipsoid_cut
from proofs_check.reference.polyhedra import vertices
from proofs_check.statements.dvz_ball_claims import normal, system
from proofs_check.statements.tracing import near, near_matrices
from proofs_check.trial import Trial


def cuts_shrink_the_volume(t: Trial, A: Matrix, b: Vector, n: int, rate: mpq) -> Iterator[Claim]:
    """Each cut is the lecture's update, and takes det Q down by more than e^(rate/n)."""
    events: list[Event] = []
    rows, sizes = list(map(Row, A, b)), Bounds(n, mpz(2))
    with Run(None, events.append) as run:
        outcome = ellipsoid_method(rows, sizes, run)
    cuts = [event for event in events if isinstance(event, EllipsoidCut)]
    if isinstance(outcome, FeasiblePoint):
        yield holds(all(v <= u for v, u in zip(image(A, outcome.x), b, strict=True)), "x is in P")
    elif all(map(any, A)):
        t.reach("an ellipsoid too small for the ball")
        yield equal(len(cuts), sizes.steps, "cuts")
        yield holds({rows[i] for i in outcome.weights} == {c.row for c in cuts}, "the rows used")
    p, Q = scaled(0, A[0]), [scaled(sizes.R**2, e) for e in identity(n)]
    for cut in cuts[:5]:
        a = normal(cut.row, n)
        yield all_of(equal(cut.centre, p, "the centre"), equal(cut.Q, Q, "Q"))
        yield holds(dot(a, p) > cut.row.b, "the row is violated")
        centre, shape = ellipsoid_cut(p, Q, a, mpq(0))
        p, before, Q = cut.next_centre, Q, list(cut.next_Q)
        yield near(p, centre, "the next centre", scale=1)
        yield near_matrices(Q, shape, "the next Q")
        widened = determinant(Q) / determinant(shape) - 1
        yield near([widened * 2**SLACK_BITS], [n], "Q is widened by the slack")
        yield less(ball(rate / n).exp(), determinant(before) / determinant(Q), "the fall of det Q")


def answers_as_enumeration(t: Trial, A: Matrix, b: Vector, n: int) -> Claim:
    """The whole reduction, for max c·x. Without its first row the polytope may be unbounded."""
    c, first = t.vector(n, 2, nonzero=True), t.choice([0, 0, 1])
    A, b = A[first:], b[first:]
    t.note(c=c, first_row=first)
    with Run() as run:
        outcome = Reduction(n, list(map(Row, A, b)), Goal(run, Row(c, 0).terms), run).solve()
    corners = vertices(A, b, n)

    def combine_to(pairs: Multipliers, normal: Vector) -> tuple[Claim, mpq]:
        y, rows, sides = system(pairs, n)
        given = set(zip(rows, sides, strict=True)) <= set(zip(A, b, strict=True))
        right = given and min(y) > 0 and combination(y, rows, n) == normal
        return holds(right, "the multipliers combine the rows"), dot(y, sides)

    def inside(x: Vector) -> Claim:
        return holds(max(added(image(A, x), b, -1)) <= 0, "x is in P")

    match outcome:
        case Infeasibility(pairs):
            t.reach("an empty LP")
            combined, side = combine_to(pairs, scaled(0, c))
            return all_of(
                holds(not corners, "P has no vertex"), combined, holds(side < 0, "0 > yᵀb")
            )
        case Optimum(x, pairs):
            t.reach("an optimum")
            combined, side = combine_to(pairs, c)
            return all_of(
                inside(x), combined, equal([dot(c, x), side], [max(image(corners, c))] * 2)
            )
        case UnboundedRay(x, ray):
            t.reach("an unbounded LP")
            return all_of(inside(x), holds(max(image(A, ray)) <= 0 < dot(c, ray), "the ray"))
    return holds(False, "the objective is answered")
