"""Warm starts, and known bounds that are held."""

import random

import pytest
from gmpy2 import mpq

import farkas
from farkas import Row, events
from farkas.conic import held_bounds, levels
from farkas.conic.embedding import solve_conic
from farkas.engines.registry import searcher
from farkas.model.goal import Goal
from farkas.model.run import Run
from farkas.oracles.polyhedron import Polyhedron
from support.brute_force import oracles_of

PARABOLA = [Row([2 * k, -1], k * k) for k in range(-40, 41)]
SLOPE = {0: mpq(35), 1: mpq(-1)}


def solved(c, known, rows, n, found=(), best=None, listener=None):
    """The outcome, the goal, the rows found and the number of calls."""
    with Run(None, listener) as run:
        polyhedron, goal = Polyhedron(n, known, run, *oracles_of(rows)), Goal(run, c)
        for row in found:
            polyhedron.found.add(row)
        if best is not None:
            goal.offer(best)
        return solve_conic(polyhedron, goal, searcher(None, run)), goal, polyhedron.found, run.calls


def test_a_finished_run_is_repeated_without_a_call():
    _, goal, found, calls = solved(SLOPE, [], PARABOLA, 2)
    again, _, _, more = solved(SLOPE, [], PARABOLA, 2, found, goal.best)
    assert calls > 10
    assert (again.x, more) == ((mpq(35, 2), 306), 0)


def test_a_known_point_settles_feasibility():
    outcome, _, _, calls = solved(None, [], PARABOLA, 2, best=(mpq(1), mpq(7)))
    assert (outcome.x, calls) == ((1, 7), 0)


def test_estimates_lie_above_the_optimum():
    heard = []
    goal = solved(SLOPE, [], PARABOLA, 2, listener=heard.append)[1]
    bounds = [event.bound for event in heard if isinstance(event, events.BoundEstimated)]
    assert min(bounds) >= goal.value - 1e-6


def test_the_papers_own_cuts_end_the_search(monkeypatch):
    monkeypatch.setattr(levels, "MAX_GUESSES", 0)
    assert solved(SLOPE, [], PARABOLA, 2)[0].x == (mpq(35, 2), 306)


def bounded_lp(seed, n=7):
    """Bounds of every kind, also repeated, equal and crossed, beside a few other rows."""
    rng = random.Random(seed)

    def vector():
        return [rng.randint(-3, 3) for _ in range(n)]

    known = [Row(vector(), rng.randint(-3, 3), equation=True) for _ in range(rng.randrange(3))]
    for j in range(n):
        for a in rng.sample([-1, 1, -2, 3], rng.choice([1, 2, 3, 4])):
            known.append(Row({j: a}, rng.choices([-1, 0, 1, 5], [1, 8, 8, 16])[0]))
    return vector(), known, [Row(vector(), rng.randint(-2, 9)) for _ in range(4)]


@pytest.fixture
def hold_nearly_all(monkeypatch):
    monkeypatch.setattr(held_bounds, "MIN_FREE", 1)
    monkeypatch.setattr(held_bounds, "FREE_PER_ROW", 0)


@pytest.mark.usefixtures("hold_nearly_all")
def test_held_bounds_change_no_answer():
    statuses = set()
    for seed in range(60):
        c, known, rows = bounded_lp(seed)
        oracle, recession = oracles_of(rows)

        def guarded(x, known=known, oracle=oracle):
            assert not any(row.cuts_off(x) for row in known)
            return oracle(x)

        result = farkas.maximize(c, guarded, recession, known=known, method="conic")
        expected = farkas.maximize(c, known=known + rows, method="simplex")
        assert (result.status, result.value) == (expected.status, expected.value)
        statuses.add(result.status)
        if result.status == "optimal":  # from a point off the first face, to the other side
            lowest = farkas.minimize(c, known=known + rows, method="simplex")
            costs = {j: mpq(-a) for j, a in enumerate(c) if a}
            middle = farkas.feasible(len(c), known=known + rows, method="conic").x
            goal = solved(costs, known, rows, len(c), best=middle)[1]
            assert lowest.status == "unbounded" or goal.value == -lowest.value
    assert statuses == {"optimal", "infeasible", "unbounded"}


def test_engines_work_in_few_of_many_bounded_variables():
    n, heard = 600, []
    c = [(37 * j) % n for j in range(n)]
    known = [Row({j: a}, b) for j in range(n) for a, b in ((-1, 0), (1, 1))]
    oracle = oracles_of([Row([1] * n, 5)])[0]
    result = farkas.maximize(c, oracle, known=known, method="conic", callback=heard.append)
    assert result.value == sum(sorted(c)[-5:])
    assert max(e.dimension for e in heard if isinstance(e, events.EngineAdvanced)) < n / 3
