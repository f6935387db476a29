import random
from fractions import Fraction

import pytest
from gmpy2 import mpq

import farkas
from benchmarks.families import ill_conditioned
from farkas import Row
from farkas.lp import methods
from farkas.model.numbers import dot, sparse
from farkas.model.run import Run
from farkas.simplex import thresholds
from farkas.simplex.finisher import finish
from farkas.simplex.form import FloatStatus, Proposal, RowForm
from farkas.simplex.inner_points import InnerPoints
from farkas.simplex.vertex import Vertex
from farkas.simplex.warm_boosting import WarmBoosting


def bits(x):
    return max(max(abs(v.numerator), v.denominator).bit_length() for v in x)


def recording(oracle, queries):
    return lambda x: queries.append(x) or oracle(x)


@pytest.fixture
def without_doubles(monkeypatch):
    monkeypatch.setitem(methods.METHODS, "simplex", (methods.generate_rows_exactly,))


def long_row(rng, centre, room):
    a = [Fraction(rng.randint(-(10**30), 10**30), 10**30) for _ in centre]
    return Row(a, sum(v * x for v, x in zip(a, centre, strict=True)) + room)


def opposite(row, room=0):
    return Row([-v for v in row.a], room - row.b)


def test_only_exact_vertices_are_long_queries_and_they_are_few(without_doubles):
    _, c, known, oracle = ill_conditioned.chebyshev(14, Row, grid=200, in_integers=True)
    queries = []
    result = farkas.minimize(c, recording(oracle, queries), known=known, method="simplex")
    assert result.status == "optimal" and oracle(result.x) is None
    assert 28 * float(result.value) == pytest.approx(0.28017, rel=0.02)  # Bernstein's constant
    assert len(queries) > 30 and bits(queries[-1]) > 400
    assert sum(bits(x) > 150 for x in queries) <= 4


def test_an_equation_holds_at_every_query():
    _, c, known, oracle = ill_conditioned.majorant(12, Row, grid=60)
    queries = []
    result = farkas.minimize(c, recording(oracle, queries), known=known)
    assert result.status == "optimal" and oracle(result.x) is None
    assert all(dot(known[0].terms, x) == known[0].b for x in queries)


@pytest.mark.parametrize("boosting", [True, False])
@pytest.mark.parametrize("gap", [None, 1e-40])
@pytest.mark.parametrize("shape", ["wide", "thin", "flat", "equation", "empty", "tied"])
def test_it_agrees_with_the_listed_lp(without_doubles, monkeypatch, shape, gap, boosting):
    if not boosting:
        monkeypatch.setattr(thresholds, "QUICK_BOOSTING_DENSITY", 2)
        monkeypatch.setattr(thresholds, "QUICK_BOOSTING_ENTRIES", 0)
    rng = random.Random(shape)
    centre = [Fraction(rng.randint(-9, 9), 7) for _ in range(4)]
    rows, plane = [long_row(rng, centre, 1) for _ in range(40)], long_row(rng, centre, 0)
    room = {"thin": Fraction(1, 10**50), "flat": 0, "empty": -Fraction(1, 10**50)}
    if shape in room:
        rows = [plane, *rows, opposite(plane, room[shape])]
    known = [Row(plane.a, plane.b, equation=True)] * (shape == "equation")
    c = [3, -1, 2, 1]
    if shape == "tied":
        c, rows = plane.a, [*rows, plane]

    def oracle(x):
        assert not any(row.cuts_off(x) for row in known)
        return next((row for row in rows if row.cuts_off(x)), None)

    listed = farkas.maximize(c, known=known + rows, bounds=(-99, 99))
    options = {"known": known, "bounds": (-99, 99), "method": "simplex"}
    result = farkas.maximize(c, oracle, gap=gap, **options)
    if result.reason == "gap":
        assert result.bound - listed.value <= gap * max(1, abs(listed.value))
        assert dot(sparse(map(mpq, c)), result.x) <= listed.value <= result.bound
    else:
        assert (result.status, result.value) == (listed.status, listed.value)
    assert (farkas.feasible(4, oracle, **options).status == "infeasible") == (shape == "empty")


def test_forgetting_rows_keeps_the_answer(without_doubles, monkeypatch):
    rng, c = random.Random(2), [3, -1, 2]
    rows = [long_row(rng, [0] * 3, 1 + Fraction(150 - k, 9)) for k in range(150)]

    def oracle(x):
        return next((row for row in rows if row.cuts_off(x)), None)

    moves, move_to = [], InnerPoints.move_to
    monkeypatch.setattr(InnerPoints, "move_to", lambda *args: moves.append(move_to(*args)))
    monkeypatch.setattr(thresholds, "RECENT_ROWS_PER_VARIABLE", 1)
    result = farkas.maximize(c, oracle, bounds=(-99, 99), method="simplex")
    assert moves and result.value == farkas.maximize(c, known=rows, bounds=(-99, 99)).value


def test_a_kept_tableau_follows_the_exact_optimum():
    rng, events = random.Random(1), []
    box = [Row({j: sign}, 9) for j in range(5) for sign in (1, -1)]
    form = RowForm(5, sparse(map(mpq, [5, -3, 2, 7, 1])), [*box, long_row(rng, [0] * 5, 1)])
    error = mpq(1, 2**70)
    with Run(callback=events.append) as run, Run() as silent:
        boosting = WarmBoosting(form.slack_basis(), run)
        for _ in range(30):
            form.extend([long_row(rng, [0] * 5, 1)])
            guess = boosting.solve(form, [error] * len(form.lower))
            exact = finish(form, Proposal(FloatStatus.UNKNOWN, None), silent)
            assert all(abs(a - b) < error for a, b in zip(guess.x, exact.x, strict=True))
            assert Vertex(form, boosting.basis).optimal
    assert sum(isinstance(event, farkas.events.PrecisionRaised) for event in events) <= 2
