import math
from fractions import Fraction
from itertools import combinations

import pytest
import sympy
from gmpy2 import mpq
from hypothesis import given, settings
from hypothesis import strategies as st

import farkas
from farkas import Column, Constraint, InputError, LinearProgram, Row
from farkas.engines import lecture_ellipsoid
from farkas.engines.lecture import (
    bounds_of,
    ellipsoid_method,
    integer_rows,
    perturbed,
    round_to_face,
)
from farkas.model.events import EllipsoidCut, PointFound
from farkas.model.outcomes import (
    FeasiblePoint,
    Infeasibility,
)
from farkas.model.run import Run
from support.brute_force import maximum, product, small_lps, solve_square
from support.clock import STOPPED
from support.proofs import workshop


def program(n, rows, c=None, **options):
    columns = [Column(f"x{j}", None, None) for j in range(n)]
    constraints = [
        Constraint(f"r{i}", row.terms, row.b if row.equation else None, row.b)
        for i, row in enumerate(rows)
    ]
    return LinearProgram(columns, constraints, None if c is None else dict(enumerate(c)), **options)


def solved(lp):
    result = lecture_ellipsoid(lp)
    assert farkas.verify(result.certificate, lp)
    return result


def cuts_of(n, rows):
    events, bounds = [], bounds_of(n, rows)
    outcome = ellipsoid_method(perturbed(rows, bounds), bounds, Run(None, events.append))
    return bounds, outcome, events


@settings(max_examples=50)
@given(small_lps(), st.booleans())
def test_agrees_with_brute_force(problem, maximize):
    c, rows = problem
    sign = 1 if maximize else -1
    status, value = maximum([sign * cost for cost in c], rows)
    result = solved(program(len(c), rows, c, maximize=maximize))
    assert (result.status, result.value) == (status, None if value is None else sign * value)


@given(small_lps())
def test_the_pieces_decide_feasibility(problem):
    c, given_rows = problem
    n, rows = len(c), integer_rows(given_rows)
    bounds = bounds_of(n, rows)
    match ellipsoid_method(perturbed(rows, bounds), bounds, Run()):
        case FeasiblePoint(x):
            assert not any(row.cuts_off(round_to_face(rows, x)) for row in given_rows)
        case Infeasibility(used):
            clash = [Row([rows[i].a[j] for j in range(n)], rows[i].b) for i in used]
            assert maximum([0] * n, clash)[0] == "infeasible"


@settings(max_examples=25)
@given(small_lps())
def test_the_bounds_are_safe(problem):
    c, given_rows = problem
    n, rows = len(c), integer_rows(given_rows)
    bounds = bounds_of(n, rows)
    matrix = [[*(int(row.a[j]) for j in range(n)), int(row.b)] for row in rows]
    for chosen in combinations(matrix, n):
        for columns in combinations(range(n + 1), n):
            minor = sympy.Matrix([[row[j] for j in columns] for row in chosen]).det()
            assert abs(int(minor)) <= bounds.delta // 2
    assert (n + 1) * bounds.delta < bounds.lam
    for *a, _ in matrix:
        assert product(a, a) * (bounds.r * bounds.lam) ** 2 <= 1
    assert bounds.steps > 2 * n * (n + 1) * math.log(int(bounds.R / bounds.r))


def test_delta_is_the_lectures_when_the_rows_are_equally_long():
    assert bounds_of(2, [Row([4, 1], 0), Row([1, 0], -3), Row([0, 3], 1)]).delta == (2 * 2**3) ** 2


@pytest.mark.parametrize(
    ("lp", "status", "value"),
    [
        (program(1, [Row([1], 1000), Row([-1], 0)], [1], maximize=True), "optimal", 1000),
        (program(1, [Row([3], 1, equation=True)], ["1/7"], constant=2), "optimal", "43/21"),
        (program(1, [Row([1], 0), Row([-1], "-1e-30")]), "infeasible", None),
        (program(2, [Row([1, 1], 1, equation=True), Row([-1, 2], "1/3")]), "feasible", None),
        (program(2, [Row([1, -1], 0), Row([-1, 1], -1)], [1, 1]), "infeasible", None),
        (program(2, [Row([1, -1], 1)], [-2, 2]), "optimal", -2),
        (program(2, [Row([1, -1], 1)], [-1, "1.000001"]), "unbounded", None),
        (program(2, [], [0, 0], constant=3), "optimal", 3),
        (program(0, [], []), "optimal", 0),
        (program(0, [Row([], -1)]), "infeasible", None),
        (workshop(), "optimal", "22/3"),
    ],
)
def test_known_answers(lp, status, value):
    result = solved(lp)
    assert (result.status, result.value) == (status, None if value is None else mpq(value))


def test_the_first_step_is_the_lectures():
    bounds, _, (first, *_) = cuts_of(2, [Row([1, 0], -1, label="left")])
    assert (first.step, first.centre, first.row.label) == (0, (0, 0), "left")
    assert first.row.b == -1 + mpq(1, bounds.lam)
    assert [float(c / bounds.R) for c in first.next_centre] == pytest.approx([-1 / 3, 0])
    entries = [float(q / bounds.R**2) for row in first.next_Q for q in row]
    assert entries == pytest.approx([4 / 9, 0, 0, 4 / 3])


@pytest.mark.parametrize(
    "rows",
    [
        [Row([3], 1), Row([-2], -1)],
        [Row([1, 2], 1), Row([-1, -2], -2)],  # one axis shrinks all the time, the other grows
        [Row([1, 2], 1), Row([-2, 1], -2), Row([1, -2], 0)],
    ],
)
def test_an_empty_run_ends_with_less_volume_than_the_small_ball(rows):
    n = rows[0].length
    bounds, outcome, events = cuts_of(n, rows)
    assert isinstance(outcome, Infeasibility)
    assert [event.step for event in events] == list(range(bounds.steps))

    def det(Q):
        return Q[0][0] if n == 1 else Q[0][0] * Q[1][1] - Q[0][1] * Q[1][0]

    for event in events:
        assert 0 < det(event.next_Q) / det(event.Q) <= math.exp(-1 / (n + 1))
    assert det(events[-1].next_Q) < bounds.r ** (2 * n)


def test_every_ellipsoid_holds_the_only_point():
    point = [Fraction(1, 3), Fraction(-2, 3)]
    rows = integer_rows([Row([1, 2], -1, equation=True), Row([1, -1], 1, equation=True)])
    _, outcome, events = cuts_of(2, rows)
    assert len(events) > 50
    for event in events:
        offset = [p - Fraction(str(c)) for p, c in zip(point, event.next_centre, strict=True)]
        Q = [list(map(str, row)) for row in event.next_Q]
        assert product(offset, solve_square(Q, offset)) <= 1
    assert list(round_to_face(rows, outcome.x)) == point


def test_a_large_lp_is_refused_before_any_step():
    events = []
    rows = [Row({j: 7, (j + 1) % 40: 3}, 100) for j in range(40)]
    result = lecture_ellipsoid(program(40, rows, [1] * 40), callback=events.append)
    assert (result.status, result.certificate, events) == ("limit", None, [])
    assert "too large" in result.message
    assert "steps" in result.message


def test_a_limit_keeps_the_point_found(monkeypatch):
    def stop(event):
        if isinstance(event, PointFound):
            monkeypatch.setattr("farkas.model.run.time", STOPPED)

    result = lecture_ellipsoid(workshop(), callback=stop, time_limit=1e6)
    assert (result.status, result.value, result.certificate.claim) == ("limit", None, "feasible")


@pytest.mark.planned_fault
def test_a_wrong_run_is_no_answer(monkeypatch):
    def always_empty(rows, bounds, run):
        return Infeasibility(frozenset(range(len(rows))))

    monkeypatch.setattr("farkas.engines.lecture.deciding.ellipsoid_method", always_empty)
    assert lecture_ellipsoid(workshop()).reason == "internal"


def test_the_callback_hears_the_cuts():
    events = []
    lecture_ellipsoid(program(1, [Row([1], -5)]), callback=events.append)
    assert {event.row.label for event in events if isinstance(event, EllipsoidCut)} == {"r0"}


def test_bad_input():
    with pytest.raises(InputError, match="LinearProgram"):
        lecture_ellipsoid("bakery.lp")
    with pytest.raises(InputError, match="time_limit"):
        lecture_ellipsoid(workshop(), time_limit=-1)
    for row in (Row(["1/2"], 1), Row([1], 1, equation=True)):
        with pytest.raises(InputError, match="integer_rows"):
            bounds_of(1, [row])
