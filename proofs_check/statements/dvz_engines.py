"""DVZ §§6.2-6.5: approximate Farkas certificates, from the engines that farkas runs."""

from dataclasses import dataclass
from functools import partial
from typing import Any

from gmpy2 import mpq

import farkas
from farkas.engines.ellipsoid import CentralEllipsoid, Ellipsoid
from farkas.engines.rescaling import Rescaling
from farkas.engines.volumetric import Volumetric
from farkas.model.events import EngineAdvanced, Event
from proofs_check.claims import Claim, all_of, at_most, ball, equal, holds
from proofs_check.reference.algebra import (
    Vector,
    dot,
    identity,
    root_below,
    scaled,
    squared,
)
from proofs_check.reference.balls import root_above
from proofs_check.reference.quadratics import interpolated
from proofs_check.registry import statement
from proofs_check.statements.dvz_ball_claims import approximate_farkas, cone_over, normal, system
from proofs_check.statements.dvz_ball_instances import (
    Body,
    Polyhedron,
    Round,
    around,
    basis,
    body,
    inner_point,
    radius,
    simplex,
    spanning,
)
from proofs_check.statements.form_steps import ellipsoid_step, rescaling_step
from proofs_check.statements.tracing import TRACED, trace
from proofs_check.statements.volumetric_steps import volumetric_step
from proofs_check.statistics import growth
from proofs_check.trial import Trial


@dataclass
class Steps:
    """Counts an engine's steps. The paper asks the oracle in each; farkas tries old rows first."""

    count: int = 0

    def __call__(self, event: Event) -> None:
        if isinstance(event, EngineAdvanced):
            self.count += event.iterations


def point_or_certificate(K: Body, r: mpq, eps: mpq, answer: Any) -> Claim:
    if answer.point is not None:
        return holds(K.violated(answer.point) is None, "the point is in K")
    pairs = answer.certificate.multipliers
    return all_of(
        holds({row for row, _ in pairs} <= set(K.answers), "only the oracle's rows are weighed"),
        approximate_farkas(*system(pairs, K.n), r, eps),
    )


def traced_body(t: Trial, n: int) -> Body:
    """A small ball, which has ever new rows, or a polyhedron that is tiny or barely empty."""
    size = mpq(t.choice([1, -1, -300]), 10**5)
    K = (
        Round(n, inner_point(t, n, mpq(1)), abs(size))
        if t.chance(2)
        else simplex(t, n, size, mpq(1))
    )
    if t.chance(4):
        a = t.vector(n, nonzero=True)
        K = around(inner_point(t, n, mpq(1)), [a, scaled(-1, a)], size)
    t.note(traced=K)
    return K


def with_mass_one(multipliers: Vector, A: list[Vector]) -> Vector:
    """The same proportions, with Σ λ‖a‖ equal to 1 or barely above."""
    return scaled(1 / dot(multipliers, [root_below(squared(a)) for a in A]), multipliers)


@statement(
    "dvz-theorem-6.10",
    source="DVZ, Theorem 6.10",
    gist="A certified form that is ε/3 wide along a unit vector proves the set ε-thin.",
    mutant="a width of 3ε/2 is enough",
    judge="the real code's certificate, exactly; ball arithmetic for Σ λ‖a‖",
    trials=120,
    tests="both",
)
def certificate_from_a_thin_form(t: Trial) -> Claim:
    """ε is as small as the hypothesis allows. Rows of the box may shape the form, and then go."""
    n, r = t.integer(1, 3), radius(t)
    v, size = t.vector(n, nonzero=True), r / 2 ** t.integer(4, 12)
    rim = scaled(r / root_above(squared(v), bits=30), v)
    slab = around(inner_point(t, n, r), [v, scaled(-1, v)], size)
    K = t.choice([slab, around(rim, [scaled(-1, v)], size), simplex(t, n, size, r)])
    rows = [farkas.Row(a, b) for a, b in zip(K.A, K.u, strict=True)]
    box = [farkas.Row(scaled(s, e), r, label="box") for e in identity(n) for s in (1, -1)]
    form, cuts = farkas.engines.CertifiedForm(n, r), (rows + t.subset(box)) * t.integer(2, 6)
    t.note(r=r, v=v, cuts=cuts)
    for row in cuts:
        form.cut(row)
    t.require((q := interpolated(form, n)) and q.peak > 0)
    assert q is not None
    width = root_above(q.width_squared(v) / squared(v), bits=30)
    t.require((eps := width / t.either(mpq(1, 3), mutant=mpq(3, 2))) < 2 * r)
    certificate = form.thinness(eps, v)
    pairs = [(row, y) for row, y in certificate.multipliers if row in rows] if certificate else []
    if not pairs:
        return holds(False, "there is a certificate on the rows of K")
    multipliers, A, u = system(pairs, n)
    return approximate_farkas(with_mass_one(multipliers, A), A, u, r, eps)


@statement(
    "dvz-theorem-6.11",
    source="DVZ, Theorem 6.11",
    gist="Certified ellipsoids find a point, or prove ε-thinness, within O(n² log(nr/ε)) calls.",
    mutant="the factor n² becomes n",
    judge=f"events of a run; the count n²·ln(36r²/ε² + 1) from the proof; {TRACED}",
    trials=36,
    tests="both",
)
def certified_ellipsoid_method(t: Trial) -> Claim:
    """After so many cuts, Lemmas 6.14 and 6.4 give the width ε/3 that Theorem 6.10 needs."""
    n, r = t.integer(1, 5), radius(t)
    eps = r / t.choice([10, 10**3, 10**6, 10**20 if n <= 2 else 10**4])
    K, steps = body(t, n, eps * t.choice([0, mpq(1, 100), mpq(-1, 100), 3]), r), Steps()
    t.note(K=K, r=r, eps=eps)
    method = t.choice([CentralEllipsoid, Ellipsoid])
    answer = farkas.engines.approx_farkas(n, K, r, eps, method.name, callback=steps)
    limit = t.either(n * n, mutant=n) * ball(36 * (r / eps) ** 2 + 1).log() + 1
    return all_of(
        point_or_certificate(K, r, eps, answer),
        at_most(max(K.calls, steps.count), limit, "calls or cuts"),
        trace(method, traced_body(t, min(n, 3)), mpq(1, 10**4), 50, partial(ellipsoid_step, t)),
    )


@statement(
    "dvz-remark-6.12",
    source="DVZ, Remark 6.12",
    gist="It is enough to treat the unit ball: an (ε/r)-certificate for K/r, times r, serves K.",
    mutant="an ε-certificate for K/r is enough",
    judge="two runs of an engine, exactly; ball arithmetic for Σ λ‖a‖",
    trials=60,
    tests="both",
)
def unit_radius_is_enough(t: Trial) -> Claim:
    """The engine also does just this: for a power of two r, both runs get the same answers."""
    n, r = t.integer(1, 3), mpq(2) ** t.integer(-3, 8)
    eps, engine = (
        r / 10 ** t.integer(3, 6),
        t.choice(["ellipsoid", "central-ellipsoid", "volumetric"]),
    )
    K = simplex(t, n, eps * t.choice([0, mpq(-1, 100), 3]), r)
    shrunk = Polyhedron(n, [scaled(r, a) for a in K.A], K.u)
    t.note(K=K, r=r, eps=eps, engine=engine)
    small = farkas.engines.approx_farkas(n, shrunk, 1, t.either(eps / r, mutant=eps), engine)
    claims = []
    if small.certificate:
        t.reach("a certificate")
        multipliers, A, u = system(small.certificate.multipliers, n)
        rows = [scaled(1 / r, a) for a in A]
        claims.append(approximate_farkas(scaled(r, multipliers), rows, u, r, eps))
    else:
        claims.append(holds(K.violated(scaled(r, small.point or ())) is None, "rx is in K"))
    if not t.mutated:
        claims.append(
            point_or_certificate(K, r, eps, farkas.engines.approx_farkas(n, K, r, eps, engine))
        )
        answers = [scaled(r, normal(row, n)) for row in K.answers]
        claims.append(
            equal(answers, [normal(row, n) for row in shrunk.answers], "the rows asked for")
        )
    return all_of(claims)


@statement(
    "dvz-theorem-6.20",
    source="DVZ, Theorem 6.20",
    gist="The volumetric method needs only O(n log(nr/ε)) calls, and O(n) rows for its proof.",
    mutant="the calls grow like √n·log(nr/ε)",
    judge="events of a run; fitted growth rates, allowed 1/4 above the exponent; at most 17n rows; "
    f"{TRACED}",
    trials=8,
    tests="implementation",
)
def volumetric_method(t: Trial) -> Claim:
    """Leverages sum to n and the engine drops a row below 0.06, whence 17n. Vaidya's own
    threshold of 10⁻⁷ gives constants that no run could refute. Arithmetic is not counted."""
    r, claims = radius(t), []

    def cuts(n: int, digits: int) -> int:
        eps, steps = n * r / 10**digits, Steps()
        K = Round(n, inner_point(t, n, r), eps / 1000 * t.integer(0, 1))
        t.note(**{f"K_{n}_{digits}": K}, r=r)
        answer = farkas.engines.approx_farkas(n, K, r, eps, "volumetric", callback=steps)
        claims.append(point_or_certificate(K, r, eps, answer))
        if answer.certificate:
            claims.append(at_most(len(answer.certificate.multipliers), 17 * n, "rows"))
        return max(K.calls, steps.count)

    K = traced_body(t, t.integer(2, 3))
    steps = all_of(trace(Volumetric, K, mpq(1, 10**4), 60, partial(volumetric_step, t)))
    if steps.truth is False:  # a faulty step may keep the long runs from ending
        return steps
    sizes = 2, 3, 5, 8, 12
    by_n, by_digits = [cuts(n, 6) for n in sizes], [cuts(2, k) for k in (7, 14, 28)]
    exponent = t.either(1, mutant=mpq(1, 2))
    return all_of(
        claims,
        steps,
        growth(sizes, by_n, exponent=exponent + mpq(1, 4), text="in n, the"),
        growth([7, 14, 28], by_digits, exponent=mpq(5, 4), text="in log(nr/ε), the"),
    )


@statement(
    "dvz-theorem-6.21",
    source="DVZ, Theorem 6.21",
    gist="Rescaling finds a point of a cone, or proves it ε-thin, within O(n³ log(n/ε)) calls.",
    mutant="a rescaling takes n steps, not 121n²",
    judge=f"events of a run; the count 121n³·log(1/ε² + 1)/log(16/9) from the proof; {TRACED}",
    trials=24,
    tests="both",
)
def geometric_rescaling(t: Trial) -> Claim:
    """The cone is that over a body at height 1. Arithmetic is not counted."""
    n, eps = t.integer(2, 5), mpq(1, 10 ** t.integer(1, 6))
    K = body(t, n - 1, eps * t.choice([0, mpq(1, 100), mpq(-1, 100), 3]), mpq(1))
    t.note(K=K, eps=eps)
    steps, (oracle, answers) = Steps(), cone_over(K)
    k = min(n, 3)
    t.note(traced=(A := spanning(t, basis(t, k))[0]))
    point = Polyhedron(k, A, scaled(0, range(k + 1)))
    traced = all_of(trace(Rescaling, point, mpq(1, 10**3), 80, partial(rescaling_step, t)))
    if traced.truth is False:
        return traced
    answer = farkas.engines.approx_conic_dual(n, oracle, eps, "rescaling", callback=steps)
    rescalings = n * ball(1 / eps**2 + 1).log() / ball(mpq(16, 9)).log() + 1
    limit = t.either(121 * n * n, mutant=n) * rescalings
    quick = all_of(traced, at_most(max(len(answers) + 1, steps.count), limit, "calls or steps"))
    if answer.point is not None:
        return all_of(quick, holds(oracle(answer.point) is None, "the point is in the cone"))
    rows, multipliers = zip(*answer.multipliers or (), strict=True)
    return all_of(
        quick,
        holds(set(rows) <= set(answers), "only the oracle's rows are weighed"),
        approximate_farkas(multipliers, rows, [0] * len(rows), mpq(1), eps),
    )
