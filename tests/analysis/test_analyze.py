"""`analyze`: what it takes, names, bad input, limits and progress."""

import re
import warnings
from dataclasses import replace
from fractions import Fraction
from pathlib import Path

import pytest
from gmpy2 import mpq

import farkas
from farkas import (
    Column,
    Constraint,
    FarkasError,
    FarkasWarning,
    InputError,
    LinearProgram,
    OracleProgram,
    Row,
    analyze,
    problems,
    verify,
)

BAKERY = farkas.read(Path(__file__).parents[2] / "examples" / "bakery.lp")
SQUARE = [[0, 3, 5, 4], [3, 0, 4, 5], [5, 4, 0, 3], [4, 5, 3, 0]]
TRIANGLE = [(0, 1, 1), (1, 2, 1), (0, 2, 1)]


def band(cost, name="band"):
    """Maximise cost·x with 2 ≤ 2x ≤ 6 and 0 ≤ x ≤ 9."""
    return LinearProgram([Column("x", 0, 9)], [Constraint(name, {0: 2}, 2, 6)], {0: cost}, True)


def tangents(ask=lambda: None):
    """Maximise 3x + y under twenty tangents of a parabola, with 0 ≤ x ≤ 7."""

    def row_of(k):
        if k not in range(20):
            raise ValueError(k)
        return Row({"x": 2 * k, "y": 1}, k * k + 100, label=k)

    def oracle(p):
        ask()
        return next((row_of(k) for k in range(20) if 2 * k * p[0] + p[1] > k * k + 100), None)

    bounds = {"x": (0, 7), "y": (0, 200)}
    return OracleProgram(
        [3, 1], oracle, maximize=True, names=["x", "y"], bounds=bounds, row_of=row_of
    )


def test_the_result_and_the_repr():
    a = analyze(BAKERY)
    assert a.result.value == mpq(3720, 7) and a.result.values["cake"] == a.result.x[1]
    assert a.unique
    assert repr(a) == "<Analysis of 3 variables: the maximum is 3720/7; 1 finding so far>"


def test_a_certificate_is_not_changed_by_later_questions():
    a = analyze(BAKERY)
    before = a.certificate
    a.shadow_price("oven")
    assert (len(before.findings), len(a.certificate.findings)) == (0, 1)


def test_numbers_are_fractions_on_request():
    left, right = analyze(BAKERY, numbers="fraction").shadow_price("oven")
    assert left == right == Fraction(160, 7) and type(left) is Fraction


@pytest.mark.parametrize(
    ("problem", "ends"),
    [(problems.HeldKarp(SQUARE), {0, 1}), (problems.Matching(TRIANGLE), {0, 1})],
)
def test_a_built_in_problem(problem, ends):
    a = analyze(problem)
    assert a.result.value == farkas.solve(problem).value
    assert {end for pair in a.ranges().values() for end in pair} == ends
    verdict = verify(a.certificate, problem)
    assert verdict and verdict.trusted == () and str(problem) in verdict.proved
    with pytest.raises(InputError, match="sides of a built-in problem cannot be moved"):
        a.shadow_price(("degree", 1))


@pytest.mark.parametrize("problem", [42, "bakery.lp", None, problems.MaxCut(TRIANGLE)])
def test_what_is_no_lp(problem):
    with pytest.raises(InputError, match=r"^analyze (takes|has no exact method)"):
        analyze(problem)


@pytest.mark.parametrize(
    ("cost", "key", "slope"),
    [
        (1, "band", mpq(1, 2)),
        (-1, "band", mpq(-1, 2)),
        (1, ("lower", "band"), 0),
        (1, ("lower side", "band"), 0),
        (-1, ("upper side", "band"), 0),
        (1, "x", 0),
        (1, ("lower", "x"), 0),
        (1, ("row", 3), mpq(1, 2)),
    ],
)
def test_two_sides(cost, key, slope):
    assert analyze(band(cost)).shadow_price(key) == (slope, slope)


def test_a_slack_constraint_stands_for_its_upper_side():
    lp = replace(band(1), columns=[Column("x", 0, 2)])
    assert analyze(lp).side_range("band") == (4, None)


def test_a_constraint_comes_before_a_variable_of_its_name():
    a = analyze(band(1, name="x"))
    assert a.shadow_price("x") == a.shadow_price(("upper side", "x")) == (mpq(1, 2),) * 2
    assert a.shadow_price(("upper", "x")) == (0, 0)


def test_known_rows_by_label_by_object_and_by_position():
    rows = [
        Row([1, 0], 1, label=7),
        Row([0, 2], 1),
        *[Row([1, 1], b, label="twin") for b in (5, 6)],
    ]
    a = analyze(OracleProgram([3, 1], known=rows, maximize=True))
    assert a.shadow_price(7) == a.shadow_price(rows[0]) == (3, 3)
    assert a.shadow_price(rows[1]) == a.shadow_price(("row", 1)) == (mpq(1, 2),) * 2
    assert a.cost_range(0) == a.cost_range("x[0]") == (0, None)
    with pytest.raises(InputError, match=r"'twin' stands for 2 rows.*\('row', 2\)"):
        a.shadow_price("twin")


def test_pulps_objects():
    pulp = pytest.importorskip("pulp")
    model = pulp.LpProblem("p", pulp.LpMaximize)
    with warnings.catch_warnings(action="ignore"):
        x, y = pulp.LpVariable("x", 0, 3), pulp.LpVariable("y", 0, 3)
        model += x + y
        model += (cap := 2 * x + 2 * y <= 8), "cap"
    a = analyze(model)
    assert a.shadow_price(cap) == a.shadow_price("cap") == (mpq(1, 2),) * 2
    assert a.side_range(("lower", y)) == (None, 3)
    assert a.then({y: 1}, maximize=True).result.values[x] == 1
    assert verify(a.certificate, model)


def test_the_constant_of_a_pulp_expression_counts():
    pulp = pytest.importorskip("pulp")
    model = pulp.LpProblem("p", pulp.LpMaximize)
    with warnings.catch_warnings(action="ignore"):
        x, y = pulp.LpVariable("x", 0, 3), pulp.LpVariable("y", 0, 3)
        model += x + y
        model += x + y <= 4, "cap"
    a = analyze(model)
    assert a.ranges({"left": 10 - 2 * x}) == {"left": (4, 8)}
    assert a.then(x - 5).result.value == -4
    verdict = verify(a.certificate, model)
    assert verdict and "the minimum of x - 5 is -4" in str(verdict)
    with pytest.raises(InputError, match="costs must have no constant term, but has 5"):
        a.curve(costs=x + 5)


def test_a_constraint_in_place_of_a_variable():
    a = analyze(band(1))
    for question in a.cost_range, a.ranges:
        with pytest.raises(InputError, match="'band' is a constraint, but a variable is needed"):
            question("band")


def test_the_verdict_says_why_a_lower_side_has_the_opposite_rate():
    a = analyze(band(-1))
    a.curve(sides={("lower side", "band"): 1})
    assert re.search(r"-1 to b in .* written as a\.x <= b", str(verify(a.certificate)))


def test_pyomos_objects():
    pyo = pytest.importorskip("pyomo.environ")
    m = pyo.ConcreteModel()
    m.x = pyo.Var([1, 2], bounds=(0, 9))
    m.cap = pyo.Constraint([1, 2], rule=lambda m, i: i * m.x[i] <= 4)
    m.aim = pyo.Objective(expr=m.x[1] + m.x[2], sense=pyo.maximize)
    a = analyze(m)
    assert a.shadow_price(m.cap[2]) == (mpq(1, 2),) * 2
    assert a.cost_range(m.x[1]) == (0, None)
    with pytest.raises(InputError, match="stands for 2 constraints"):
        a.shadow_price(m.cap)
    with pytest.raises(InputError, match="stands for 2 variables"):
        a.cost_range(m.x)


@pytest.mark.parametrize(
    ("question", "nearest"),
    [
        (lambda a: a.shadow_price("ovens"), "'oven'"),
        (lambda a: a.side_range("FLOUR"), "'flour'"),
        (lambda a: a.shadow_price(("uper", "cake")), r"\('upper', 'cake'\)"),
        (lambda a: a.cost_range("cakes"), "'cake'"),
        (lambda a: a.ranges(["roll"]), "'rolls'"),
        (lambda a: a.curve(costs={"bred": 1}, between=(0, 1)), "'bread'"),
        (lambda a: a.then({"bred": 1}), "'bread'"),
    ],
)
def test_an_unknown_name_suggests_the_nearest(question, nearest):
    with pytest.raises(InputError, match=f"the nearest is {nearest}"):
        question(analyze(BAKERY))


@pytest.mark.parametrize(
    "key", [None, 1.5, 99, -1, True, [], {}, ("lower",), ("row", 99), object()]
)
def test_a_key_of_any_type_is_an_input_error(key):
    a = analyze(BAKERY)
    for question in a.shadow_price, a.cost_range:
        with pytest.raises(InputError, match="the problem has no"):
            question(key)


def test_an_oracles_row_has_no_side():
    with pytest.raises(InputError, match="only a known row has a side"):
        analyze(tangents()).shadow_price(1)


@pytest.mark.parametrize(
    ("lp", "status", "words"),
    [
        (replace(band(1), columns=[Column("x", 4)]), "infeasible", "is infeasible"),
        (LinearProgram([Column("x")], [], {0: -1}), "unbounded", "is unbounded"),
        (replace(band(1), objective=None), "feasible", "has no objective"),
    ],
)
def test_without_an_optimum(lp, status, words):
    a = analyze(lp)
    assert a.result.status == status and verify(a.result.certificate, lp)
    assert status in verify(a.certificate, lp).proved
    for question in lambda: a.shadow_price("x"), lambda: a.cost_range("x"), lambda: a.unique:
        with pytest.raises(InputError, match=words):
            question()


def test_each_answer_on_an_integer_model_says_relaxation():
    a = analyze(replace(BAKERY, integers={0}))
    questions = [
        lambda: a.shadow_price("oven"),
        lambda: a.side_range("oven"),
        lambda: a.cost_range("cake"),
        lambda: a.curve(costs={"cake": 1}, between=(0, 1)),
        a.ranges,
        lambda: a.unique,
        lambda: a.always_tight,
        lambda: a.then({"cake": 1}),
    ]
    for question in questions * 2:
        with pytest.warns(FarkasWarning, match="about the linear relaxation"):
            question()
    assert "relaxation" in repr(a) and verify(a.certificate).relaxation


def test_a_time_limit_keeps_what_was_proven():
    a = analyze(BAKERY)
    a.shadow_price("oven")
    a.time_limit = 0
    with pytest.raises(FarkasError, match="the time limit was reached") as stopped:
        a.curve(costs={"cake": 1}, between=(-99, 99))
    assert stopped.value.reason == "time"
    assert "'oven'" in verify(a.certificate, BAKERY).proved
    a.time_limit = None
    assert a.cost_range("cake") == analyze(BAKERY).cost_range("cake")
    with pytest.raises(InputError, match="time_limit must be"):
        a.time_limit = "soon"


def test_a_first_solve_that_ran_out_goes_on():
    a = analyze(BAKERY, time_limit=0)
    assert a.result.status == "limit"
    with pytest.raises(FarkasError, match="time limit"):
        a.shadow_price("oven")
    a.time_limit = None
    assert a.shadow_price("oven") == (mpq(160, 7),) * 2
    assert a.result.values["cake"] == farkas.solve(BAKERY).values["cake"]


def test_ctrl_c_at_any_call_of_the_oracle_leaves_it_usable():
    def question(a):
        return list(a.curve(costs={"x": 1}, between=(0, 6)))

    def ask():
        nonlocal left
        if (left := left - 1) == 0:
            raise KeyboardInterrupt

    truth = question(analyze(tangents()))
    for calls in range(1, 7):
        left = -1
        a = analyze(tangents(ask))
        a.shadow_price(("upper", "x"))
        left = calls
        with pytest.raises(KeyboardInterrupt):
            question(a)
        assert "('upper', 'x')" in verify(a.certificate, tangents()).proved
        assert question(a) == truth and verify(a.certificate, tangents())


def test_progress_names_the_question(capsys):
    a = analyze(BAKERY, progress=True)
    capsys.readouterr()
    a.ranges(fraction="1/2")
    shown = capsys.readouterr().err
    assert "range" in shown and "best" not in shown
