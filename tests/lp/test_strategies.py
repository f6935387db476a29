"""Which strategy of a method ends the solve, and why those before it pass."""

import pytest

from benchmarks.families import wedge
from farkas import FarkasError, Row
from farkas.lp import methods
from farkas.model.goal import Goal
from farkas.model.numbers import ONE
from farkas.model.outcomes import Infeasibility, Optimum
from farkas.model.run import Run
from farkas.oracles.polyhedron import Polyhedron
from farkas.simplex import float_solvers
from farkas.simplex.highs import HighsRefusal
from farkas.simplex.strategy import PassReason

SKIP = PassReason.NOT_APPLICABLE
BOX = [Row({j: sign}, 10) for j in range(2) for sign in (1, -1)]
ROWS = [Row([2, 1], 4), Row([1, 2], 5)]
LISTED = [SKIP] * 4  # the strategies for an LP without an oracle


def oracle_of(rows):
    return lambda x: next((row for row in rows if row.cuts_off(x)), None)


def solve(known, name="auto", c=(1, 1), **oracles):
    """The outcome, the reported method, and the reason of each strategy that passed."""
    method = methods.Method(name, None)
    with Run() as run:
        goal = Goal(run, {j: ONE * a for j, a in enumerate(c) if a})
        outcome = method.solve(Polyhedron(len(c), known, run, **oracles), goal, run)
    return outcome, method.name, [reason for _, reason in method.passes]


@pytest.mark.parametrize(
    ("known", "oracles", "reasons"),
    [
        (BOX, {"oracle": oracle_of(ROWS)}, []),
        (BOX + ROWS, {}, [SKIP]),
        (BOX + ROWS + [Row([k, 1], 50 * k) for k in range(3, 60)], {}, [SKIP] * 4),
        (BOX, {"float_oracle": oracle_of(ROWS)}, [PassReason.NO_EXACT_ORACLE]),
    ],
)
def test_each_kind_of_problem_reaches_its_strategy(known, oracles, reasons):
    outcome, name, passes = solve(known, **oracles)
    assert isinstance(outcome, Optimum) and outcome.x == (1, 2)
    assert (name, passes) == ("simplex", reasons)


@pytest.mark.parametrize("rows", [[Row([0, 0], -1)], [Row([1, 1], -1), Row([-1, -1], -1)]])
def test_a_conflict_is_left_to_rationals(rows):
    outcome, _, passes = solve(BOX, oracle=oracle_of(rows))
    assert isinstance(outcome, Infeasibility)
    assert passes == [PassReason.NO_FLOAT_OPTIMUM, *LISTED]


def test_a_cut_that_doubles_cannot_see_is_left_to_rationals():
    rows = [Row([1, 1], 20 - ONE * k / 10**30) for k in (1, 2)]
    outcome, _, passes = solve(BOX, oracle=oracle_of(rows))
    assert sum(outcome.x) == rows[1].b
    assert passes == [PassReason.INSUFFICIENT_PRECISION, *LISTED]


def test_a_refusal_by_highs_is_left_to_rationals(monkeypatch):
    def refuse(*_):
        raise HighsRefusal("refused")

    monkeypatch.setattr(float_solvers.SparseSolver, "solve", refuse)
    outcome, _, passes = solve(BOX, oracle=oracle_of(ROWS))
    assert (outcome.x, passes) == ((1, 2), [PassReason.HIGHS_REFUSED, *LISTED])


def test_a_tiny_lp_that_spends_its_pivots_goes_to_highs(monkeypatch):
    monkeypatch.setattr("farkas.simplex.listed.pivot", lambda vertex, *_: vertex)
    outcome, _, passes = solve(BOX)
    assert (outcome.x, passes) == ((10, 10), [SKIP, PassReason.BUDGET_SPENT, SKIP, SKIP])


def test_spent_rounds_lead_to_the_conic_method():
    _, c, _, oracle = wedge.problem(10**30, Row)
    outcome, name, passes = solve([], c=c, oracle=oracle)
    assert isinstance(outcome, Optimum)
    assert (name, passes[1:]) == ("conic", [*LISTED, PassReason.BUDGET_SPENT])


def test_without_highs_only_the_conic_method_is_left(monkeypatch):
    monkeypatch.setattr(methods, "has_highs", lambda: False)
    outcome, name, passes = solve(BOX + ROWS)
    assert (outcome.x, name, passes) == ((1, 2), "conic", [])
    with pytest.raises(FarkasError, match="needs highspy"):
        solve(BOX + ROWS, "simplex")
