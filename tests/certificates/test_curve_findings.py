"""For each rule about curves and ranges, a forgery that only this rule refuses."""

from dataclasses import replace

import pytest
from gmpy2 import mpq

import farkas
from farkas import Column, Constraint, LinearProgram
from farkas.certificates.curves import BEND, LINEAR, OPEN, WALL, End, Knot
from farkas.certificates.parametric import Witness

# The optimum in the side b of "cap" is 2b on [0, 1], b + 1 on [1, 3], and then 4.
LP = LinearProgram(
    [Column("x", 0, 1), Column("y", 0, 2), Column("z")],
    [Constraint("cap", {0: 1, 1: 1}, upper=2)],
    {0: 2, 1: 1, 2: -1},
    maximize=True,
)
EMPTY = replace(LP, constraints=[Constraint("cap", {0: 1, 1: 1}, upper=-1)])
QUESTIONS = {
    "sides": lambda a: a.curve(sides={"cap": 1}),
    "costs": lambda a: a.curve(costs={"y": 1}),
    "ray": lambda a: a.curve(costs={"z": 1}),
    "falling": lambda a: a.curve(costs={"x": 1}, between=(-3, 0)),
    "far": lambda a: a.curve(sides={"cap": 1}, between=(5, None)),
    "one t": lambda a: a.curve(sides={"cap": 1}, between=(0, 0)),
    "inside": lambda a: a.curve(sides={"cap": 1}, between=(0, 1)),
    "no sides": lambda a: a.curve(sides={"cap": 1}, between=(-9, -3)),
    "no costs": lambda a: a.curve(costs={"z": 1}, between=(2, 3)),
    "side": lambda a: a.side_range("cap"),
    "cost": lambda a: a.cost_range("y"),
    "cost x": lambda a: a.cost_range("x"),
}


def vector(*entries):
    return Witness(tuple(map(mpq, entries)))


def certificate(question):
    analysis = farkas.analyze(LP)
    QUESTIONS[question](analysis)
    return analysis.certificate


def finding(question):
    return certificate(question).findings[0]


def traced(f, **changes):
    return replace(f, trace=replace(f.trace, **changes))


def knot(t, value, *x):
    return Knot(mpq(t), mpq(value), vector(*x))


def with_knot(f, k, new):
    knots = list(f.trace.knots)
    knots[k] = new
    return traced(f, knots=tuple(knots))


def cut(f, start, stop, **ends):
    """The trace of only some of the knots."""
    return replace(f.trace, knots=f.trace.knots[start:stop], **ends)


def forged_line(f):
    return traced(f, lines=(*f.trace.lines, vector(9, 9, 9)))


def early_tail(f):
    """Claims that the second last slope holds for ever, with the last one's witness."""
    tail = replace(f.trace.right, slope=f.trace.slopes[-2])
    return replace(f, upper=None, trace=cut(f, 0, -1, right=tail))


def early_bend(f):
    """A range of the side that ends half way along its piece."""
    return traced(with_knot(f, -1, knot("1/2", "7/2", 1, "3/2", 0)), right=End(BEND, mpq(1)))


def own_bend(f):
    """A range of the cost that ends at t = 0, where only the point's own line meets it."""
    lines = (*f.trace.lines, vector(1, 1, 0))
    return replace(f, trace=cut(f, 0, 2, right=End(BEND, mpq(1)), lines=lines))


def reversed_curve(f):
    return replace(traced(f, knots=f.trace.knots[::-1]), lower=f.upper, upper=f.lower)


def skipped_breakpoint(f):
    """Claims that the first line is optimal throughout, with true multipliers."""
    first, last = f.trace.knots[0], f.trace.knots[-1]
    return traced(f, knots=(first, replace(last, value=first.value)))


def inward_ray(f):
    """Claims that the last slope holds down to -∞, with a ray that leads up."""
    return replace(traced(f, left=f.trace.right), lower=None)


def two_pieces(f):
    """Claims that the left slope holds down to the wall, beyond a breakpoint."""
    whole = finding("sides").trace
    knots = (*whole.knots[:2], SLACK, whole.knots[2])
    return replace(f, trace=replace(whole, knots=knots, right=f.trace.right))


def doubled(f):
    """A true trace for twice the rate, which would halve the side's range."""
    analysis = farkas.analyze(LP)
    analysis.curve(sides={"cap": 2}, between=("-1/2", "1/2"))
    trace = analysis.certificate.findings[0].trace
    return replace(f, sign=2, trace=replace(trace, knots=(trace.knots[0], SLACK, trace.knots[1])))


SLACK = knot(0, 3, 1, 1, 0)
FORGERIES = [
    ("sides", lambda f: with_knot(f, 0, replace(f.trace.knots[0], t=-2.0)), "not an mpq"),
    ("inside", reversed_curve, "rising order"),
    ("sides", lambda f: traced(f, knots=f.trace.knots[::2]), "no proven line meets the curve at"),
    ("one t", lambda f: with_knot(f, 0, knot(0, 2, 1, 0, 0)), "only point"),
    ("sides", lambda f: with_knot(f, 1, knot(-1, 2, 0, 0, 0)), "the objective at a point"),
    ("sides", lambda f: with_knot(f, 1, knot(-1, 2, 0, 2, 0)), "violates row 'cap'"),
    ("sides", forged_line, "the sum of the rows"),
    ("costs", forged_line, "the point violates"),
    ("costs", lambda f: with_knot(f, 0, replace(f.trace.knots[0], witness=Witness())), "the sum"),
    (
        "costs",
        lambda f: replace(f, trace=cut(f, 0, 1, right=replace(f.trace.right, slope=mpq(2)))),
        "no proven line meets the curve at",
    ),
    ("costs", early_tail, "last slope"),
    ("sides", early_tail, "last slope"),
    (
        "sides",
        lambda f: traced(f, right=End(LINEAR, mpq(0), vector(1, 0, 2, 1))),
        "the ray violates",
    ),
    ("far", inward_ray, "outwards"),
    ("falling", skipped_breakpoint, "the bound at a point"),
    ("sides", lambda f: replace(f, trace=cut(f, 1, None)), "not shown to be infeasible"),
    ("sides", lambda f: traced(f, left=End(WALL)), "not shown to be infeasible"),
    ("ray", lambda f: traced(f, right=End(WALL, None, vector(1, -2, 1))), "the ray violates"),
    ("sides", lambda f: traced(f, left=End("other")), "does not end where"),
    ("sides", lambda f: traced(f, left=End(OPEN)), "does not end where"),
    ("sides", lambda f: replace(f, lower=mpq(-1)), "does not end where"),
    ("inside", lambda f: replace(f, upper=mpq(2)), "does not end where"),
    (
        "sides",
        lambda f: traced(f, knots=(*f.trace.knots[:2], SLACK, f.trace.knots[2])),
        "no breakpoint",
    ),
    ("costs", lambda f: replace(f, rates={1: mpq(1), -1: mpq(0)}), "does not exist"),
    ("no sides", lambda f: replace(f, upper=mpq(-2)), "leaves a t"),
    ("no costs", lambda f: replace(f, lower=mpq(1)), "leaves a t"),
    ("no sides", lambda f: replace(f, walls=(vector(0, 0, 1),)), "along the ray"),
    ("no sides", lambda f: replace(f, walls=(vector(1, 0, 0),)), "the ray violates"),
    ("side", doubled, "sign must be"),
    ("side", two_pieces, "a point at t = 0"),
    ("side", lambda f: replace(f, trace=cut(f, 0, 2, right=End(OPEN))), "one piece or a wall"),
    ("side", early_bend, "not shown to change"),
    ("cost", own_bend, "no better point"),
    ("cost", lambda f: traced(f, right=End(OPEN)), "no better point"),
    ("cost", lambda f: replace(f, trace=finding("costs").trace), "beyond the last cost"),
    ("cost x", lambda f: replace(f, trace=shifted_curve()), "not optimal throughout"),
]


def shifted_curve():
    """A true curve in the cost of x, which reaches below the cost's range."""
    analysis = farkas.analyze(LP)
    analysis.curve(costs={"x": 1}, between=(-2, None))
    trace = analysis.certificate.findings[0].trace
    return replace(trace, left=End(BEND, mpq(0)))


@pytest.mark.parametrize("question", QUESTIONS)
def test_true_findings_pass_also_from_a_file(question, tmp_path):
    proof = certificate(question)
    proof.save(tmp_path / "proof.json")
    verdict = farkas.verify(tmp_path / "proof.json", LP)
    assert verdict
    assert proof.findings[0].describe(proof.statement) in verdict.proved


@pytest.mark.parametrize(("question", "forge", "reason"), FORGERIES)
def test_a_forgery_is_refused(question, forge, reason):
    proof = certificate(question)
    verdict = farkas.verify(replace(proof, findings=(forge(proof.findings[0]),)), LP)
    assert not verdict
    assert reason in verdict.reason


def test_a_ray_rules_out_an_optimum_for_all_sides():
    lp = replace(EMPTY, objective={2: 1})
    analysis = farkas.analyze(lp)
    curve = analysis.curve(sides={"cap": 1})
    assert (curve, curve.left) == ([], "infeasible or unbounded")
    proof = analysis.certificate
    assert farkas.verify(proof, lp)
    forged = replace(proof.findings[0], rates={99: mpq(1)})
    assert "not a known row" in farkas.verify(replace(proof, findings=(forged,)), lp).reason


def test_a_ray_does_not_make_an_infeasible_problem_unbounded():
    proof = replace(farkas.analyze(EMPTY).certificate, findings=(finding("no costs"),))
    assert "unbounded for no costs" in farkas.verify(proof, EMPTY).reason
