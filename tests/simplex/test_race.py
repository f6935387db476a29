"""The simplex method against the interior-point method, and the threads that they run in."""

import random
import threading

import pytest
from gmpy2 import mpq

from farkas import Row
from farkas.floating.background import Job, race
from farkas.model.outcomes import LimitReached
from farkas.model.run import Run
from farkas.simplex import highs
from farkas.simplex.form import FloatStatus, RowForm
from farkas.simplex.proposer import Proposer
from farkas.simplex.vertex import Vertex


@pytest.fixture(autouse=True)
def no_thread_is_left():
    before = threading.active_count()
    yield
    assert threading.active_count() == before


def at_once(value):
    return Job(lambda: value, lambda: None)


def until(event, value):
    return Job(lambda: event.wait() and value, event.set)


def test_a_job_that_ends_within_its_head_start_has_no_rival():
    assert race(at_once(1), 60, lambda: pytest.fail("a rival was made")) == 1


def test_the_loser_is_cancelled():
    assert race(until(threading.Event(), 1), 0, lambda: at_once(2)) == 2
    go = threading.Event()
    assert race(until(go, 1), 0, lambda: go.set() or until(threading.Event(), 2)) == 1


def test_a_rival_without_an_answer_does_not_stop_the_first():
    go, cancelled = threading.Event(), []
    first = Job(lambda: go.wait() and 1, lambda: cancelled.append(go.set()))
    assert race(first, 0, lambda: Job(lambda: None, go.set)) == 1
    assert not cancelled


def test_the_time_limit_cancels_both():
    with pytest.raises(LimitReached), Run(0.2):
        race(until(threading.Event(), 1), 0, lambda: until(threading.Event(), 2))


def packing(n=300):
    rng = random.Random(2)
    rows = [Row({j: rng.randint(1, 9) for j in rng.sample(range(n), 12)}, 50) for _ in range(n)]
    c = {j: mpq(rng.randint(1, 9)) for j in range(n)}
    return RowForm(n, c, rows + [Row({j: -1}, 0) for j in range(n)])


@pytest.fixture
def rivals(monkeypatch):
    """Holds the simplex method back until its rival has ended."""
    outcomes = []

    def rigged(first, head_start, rival):
        go = threading.Event()
        held = Job(lambda: go.wait() and None, go.set)
        outcomes.append(race(held, 0, rival))
        return outcomes[-1]

    monkeypatch.setattr(highs, "race", rigged)
    return outcomes


def test_the_interior_point_basis_is_optimal_and_the_next_solve_starts_from_it(rivals):
    form = packing()
    with Run() as run:
        proposer = Proposer(form, run)
        proposal = proposer.propose()
        assert rivals[0].getInfo().ipm_iteration_count > 0
        assert proposal.status == FloatStatus.OPTIMAL and Vertex(form, proposal.basis).optimal
        spent = run.iterations
        assert proposer.propose() == proposal and run.iterations == spent
        form.extend([Row(form.c, 100)])
        assert Vertex(form, proposer.propose().basis).optimal
    assert len(rivals) == 1


def test_a_budget_of_pivots_bars_the_race(rivals):
    with Run(max_iterations=10**6) as run:
        assert Proposer(packing(), run).propose().status == FloatStatus.OPTIMAL
    assert not rivals


def test_the_interior_point_method_takes_over_after_a_breakdown(monkeypatch):
    solved, calls = highs._solved, []

    def broken_at_first(solver):
        calls.append(solver)
        return solved(solver) if len(calls) > 1 else solver

    monkeypatch.setattr(highs, "_solved", broken_at_first)
    with Run() as run:
        proposal = Proposer(form := packing(30), run).propose()
    assert proposal.status == FloatStatus.OPTIMAL and Vertex(form, proposal.basis).optimal
