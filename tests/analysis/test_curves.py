"""Curves, shadow prices and ranges, compared with separate solves of the changed LP."""

import math
import pickle
import random
from dataclasses import replace
from fractions import Fraction
from itertools import pairwise
from xml.etree import ElementTree

import pytest
from gmpy2 import mpq

import farkas
from farkas import Column, Constraint, InputError, LinearProgram, OracleProgram, Row
from farkas.lp.resolving import Resolver

STEP = mpq(1, 10**4)
BAKERY = LinearProgram(
    [Column("bread"), Column("cake")],
    [
        Constraint("oven", {0: 1, 1: 1}, upper=4),
        Constraint("flour", {0: 1, 1: 3}, upper=6),
        Constraint("order", {0: 1}, lower=1),
    ],
    {0: 2, 1: 3},
    maximize=True,
)


def random_lp(rng):
    """Small integers around one point, so that many rows meet there. A few are infeasible."""
    n = rng.randint(2, 4)
    x = [rng.randint(0, 2) for _ in range(n)]
    columns = [Column(f"x{j}", rng.choice([0, 0, None]), rng.choice([2, None])) for j in range(n)]
    rows = []
    for i in range(rng.randint(2, 6)):
        terms = {j: rng.randint(-2, 2) for j in range(n)}
        at, slack = sum(a * x[j] for j, a in terms.items()), rng.choice([0, 0, 0, 1, 3, -1])
        sides = rng.choice([(None, at + slack), (at - slack, None)] * 3 + [(at, at)])
        rows.append(Constraint(f"r{i}", terms, *sides))
    costs = {j: rng.randint(-2, 2) for j in range(n)}
    return LinearProgram(columns, rows, costs, rng.random() < 0.5, rng.randint(-3, 3))


def solved(lp, t, costs=None, sides=None):
    """The optimum of the moved LP, or its status if it has none."""
    objective = {
        j: lp.objective.get(j, 0) + t * (costs or {}).get(column.name, 0)
        for j, column in enumerate(lp.columns)
    }
    rows = []
    for row in lp.constraints:
        shift = t * (sides or {}).get(row.name, 0)
        ends = [None if end is None else end + shift for end in (row.lower, row.upper)]
        rows.append(Constraint(row.name, row.terms, *ends))
    result = farkas.solve(replace(lp, objective=objective, constraints=rows))
    return result.value if result.status == "optimal" else str(result.status)


def check_curve(lp, curve, between, **move):
    lower, upper = between
    if not curve:
        for t in (-50 if lower is None else lower, 50 if upper is None else upper):
            assert solved(lp, t, **move) in curve.left
        return
    for t in [t for t, _ in curve] + [(a + b) / 2 for (a, _), (b, _) in pairwise(curve)]:
        assert solved(lp, t, **move) == curve(t)
    assert len(curve) == 1 or all(a != b for a, b in pairwise(curve.slopes))
    for way, word, limit, (t, _) in (
        (-1, curve.left, lower, curve[0]),
        (1, curve.right, upper, curve[-1]),
    ):
        if word is None:
            assert t == limit
        elif word == "linear":
            assert limit is None
            assert solved(lp, t + 1000 * way, **move) == curve(t + 1000 * way)
        else:
            assert solved(lp, t + way * STEP, **move) == word


def check_seed(seed):
    rng = random.Random(seed)
    lp = random_lp(rng)
    analysis = farkas.analyze(lp)
    for kind, parts, hopeless in (
        ("costs", lp.columns, "infeasible"),
        ("sides", lp.constraints, "unbounded"),
    ):
        move = {kind: {part.name: rng.randint(-2, 2) for part in rng.sample(parts, 2)}}
        if analysis.result.status == hopeless:
            with pytest.raises(InputError, match=hopeless):
                analysis.curve(**move)
            continue
        low = rng.randint(-5, 3)
        some = rng.choice([(low, None), (None, low), (low, low), (low, low + 2), (low, low + 7)])
        for between in (None, None), some:
            check_curve(lp, analysis.curve(**move, between=between), between, **move)
    if analysis.result.status == "optimal":
        row, column = rng.choice(lp.constraints), rng.choice(lp.columns)
        check_side(lp, analysis, row)
        check_cost(lp, analysis, column.name)
    assert farkas.verify(analysis.certificate, lp)
    return lp, analysis


def check_side(lp, analysis, row):
    side, value = row.upper if row.lower is None else row.lower, analysis.result.value
    answers = analysis.shadow_price(row.name), analysis.side_range(row.name)
    for way, slope, end in zip((-1, 1), *answers, strict=True):
        t = 1000 * way if end is None else end - side
        outside = solved(lp, t + way * STEP, sides={row.name: 1})
        if slope is None:
            assert (t, outside) == (0, "infeasible")
        else:
            assert way * t > 0
            assert solved(lp, t, sides={row.name: 1}) == value + slope * t
            assert (outside == value + slope * (t + way * STEP)) == (end is None)


def check_cost(lp, analysis, name):
    j, result = int(name[1:]), analysis.result
    for way, end in zip((-1, 1), analysis.cost_range(name), strict=True):
        t = 1000 * way if end is None else end - lp.objective.get(j, 0)
        assert solved(lp, t, costs={name: 1}) == result.value + t * result.x[j]
        t += way * STEP
        assert (solved(lp, t, costs={name: 1}) == result.value + t * result.x[j]) == (end is None)


@pytest.mark.parametrize("seed", range(20))
def test_answers_agree_with_separate_solves(seed):
    check_seed(seed)


def test_the_bakery():
    analysis = farkas.analyze(BAKERY)
    assert analysis.shadow_price("oven") == (mpq(3, 2), mpq(3, 2))
    assert analysis.side_range("oven") == (mpq(8, 3), 6)
    assert analysis.side_range("order") == (None, 3)
    assert analysis.cost_range("cake") == (2, 6)
    curve = analysis.curve(sides={"oven": 1}, between=(-math.inf, math.inf))
    assert curve == [(-3, 2), (mpq(-4, 3), 7), (2, 12)]
    assert repr(curve).endswith("# infeasible for t < -3; slope 0 for t > 2")
    assert (curve(-4), curve(0), curve(99)) == (None, 9, 12)
    assert pickle.loads(pickle.dumps(curve)).slopes == (None, 3, mpq(3, 2), 0)
    curve = analysis.curve(costs={"cake": 1}, between=(1, 10))
    assert curve == [(1, 10), (3, 12), (10, mpq(71, 3))]
    with pytest.raises(InputError, match="outside the interval"):
        curve(0)


def test_fractions_if_asked_for():
    analysis = farkas.analyze(BAKERY, numbers="fraction")
    curve = analysis.curve(costs={"cake": 1})
    numbers = [*analysis.shadow_price("oven"), *analysis.cost_range("cake"), *curve[0], curve(1)]
    assert set(map(type, numbers)) == {Fraction}


def polygon(k):
    """The tangents of the parabola y = -x², at the integers from -k to k."""
    return [Row([2 * i, 1], i * i, label=i) for i in range(-k, k + 1)]


def test_an_oracle_gives_the_listed_answers_in_few_solves(monkeypatch):
    rows, known = polygon(6), [Row([1, 0], -2, label="cap"), Row([0, -1], 30, label="floor")]

    def oracle(x):
        return next((row for row in rows if row.cuts_off(x)), None)

    program = OracleProgram([0, 1], oracle, maximize=True, known=known, bounds=(-99, 99))
    listed = OracleProgram([0, 1], None, maximize=True, known=known + rows, bounds=(-99, 99))
    first, second = farkas.analyze(program), farkas.analyze(listed)
    solves, solve = [], Resolver.solve
    monkeypatch.setattr(Resolver, "solve", lambda *a, **k: solves.append(1) or solve(*a, **k))
    for move, most in ({"costs": [1, 0]}, 2), ({"sides": {"cap": 1}}, 1):
        solves.clear()
        curve = first.curve(**move)
        assert len(curve) >= 4
        assert len(solves) <= most * len(curve) + 2
        assert curve == second.curve(**move)
    assert first.shadow_price("cap") == second.shadow_price("cap") == (4, 4)
    assert first.side_range("cap") == second.side_range("cap") == (-2.5, -1.5)
    assert first.cost_range(0) == second.cost_range(0) == (-4, None)
    assert farkas.verify(first.certificate, program)


def test_a_shadow_price_needs_no_recession_oracle():
    def oracle(x):
        return Row([-1, 1], 0) if x[1] > x[0] else None

    known = [Row([1, 0], 3, label="cap")]
    program = OracleProgram([0, 1], oracle, maximize=True, known=known, bounds=(0, None))
    assert farkas.analyze(program).shadow_price("cap") == (1, 1)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({}, "either costs or sides"),
        ({"costs": {"cake": 1}, "sides": {"oven": 1}}, "either costs or sides"),
        ({"costs": {"cak": 1}}, "nearest is 'cake'"),
        ({"costs": {"cake": 1}, "between": (2, 1)}, "between is empty"),
        ({"costs": {"cake": 1}, "between": (1,)}, "must be a pair"),
        ({"costs": {"cake": 1}, "between": 3}, "between"),
        ({"costs": {"cake": 1}, "between": (math.inf, None)}, "between"),
        ({"costs": {"cake": 1}, "between": (0, math.nan)}, "between"),
    ],
)
def test_bad_input(arguments, message):
    with pytest.raises(InputError, match=message):
        farkas.analyze(BAKERY).curve(**arguments)


def test_the_plot_is_svg_in_which_names_stay_text():
    name, huge = "<script>&\0", mpq(10) ** 400
    lp = LinearProgram([Column("x")], [Constraint(name, {0: 1}, upper=huge)], {0: 1}, True)
    analysis = farkas.analyze(lp)
    for between, dots in ((None, None), 1), ((0, huge), 2), ((None, -2 * huge), 0):
        root = ElementTree.fromstring(analysis.curve(sides={name: 1}, between=between)._repr_svg_())
        tags, text = [each.tag.split("}")[1] for each in root.iter()], "".join(root.itertext())
        assert tags.count("circle") == dots
        assert "script" not in tags
        assert "<script>&" in text
        assert ("infeasible" in text) == (between[0] is None)


@pytest.mark.parametrize("move", [{"costs": [1, 0]}, {"sides": {"cap": 1}}])
def test_an_interrupt_keeps_the_pieces_found(move, monkeypatch):
    known = [Row([1, 0], 0, label="cap"), *polygon(12)]
    program = OracleProgram([0, 1], None, maximize=True, known=known)
    whole, analysis = farkas.analyze(program).curve(**move), farkas.analyze(program)
    solves, solve = [], Resolver.solve

    def interrupted(*arguments, **keywords):
        solves.append(1)
        if len(solves) > 11:
            raise KeyboardInterrupt
        return solve(*arguments, **keywords)

    monkeypatch.setattr(Resolver, "solve", interrupted)
    with pytest.raises(KeyboardInterrupt):
        analysis.curve(**move)
    [finding] = analysis.certificate.findings
    assert 2 <= sum(finding.lower <= t <= finding.upper for t, _ in whole) < len(whole)
    assert all(whole(knot.t) == knot.value for knot in finding.trace.knots)
    assert farkas.verify(analysis.certificate, program)
