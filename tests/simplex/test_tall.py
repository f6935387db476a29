import random

import pytest

import farkas
from farkas import Row
from farkas.lp.methods import Method, generate_listed_rows
from farkas.model.goal import Goal
from farkas.model.numbers import ONE
from farkas.model.run import Run
from farkas.simplex import highs, thresholds
from farkas.simplex.form import RowForm
from farkas.simplex.strategy import PassReason
from farkas.simplex.tall import propose_by_generation

N = 5


@pytest.fixture(autouse=True)
def small_is_tall(monkeypatch):
    monkeypatch.setattr(thresholds, "TALL_ROWS", 0)


def fit(seed):
    """The rows of a Chebyshev fit, whose last variable is the error."""
    rng, rows = random.Random(seed), []
    for _ in range(150):
        a, b = [rng.randint(-50, 50) for _ in range(N - 1)], rng.randint(-500, 500)
        rows += [Row([*a, -1], b), Row([*(-v for v in a), -1], -b)]
    return [*rows, Row([1, 1, 0, 0, 0], 1, equation=True)]


def passed(c, rows):
    """Why generation passed, or None. The answer must be that of the LP with all rows."""
    method = Method("auto", None)
    result = farkas.maximize(c, known=rows, method=method)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(thresholds, "TALL_ROWS", len(rows) + 1)
        whole = farkas.maximize(c, known=rows)
    assert (result.status, result.value) == (whole.status, whole.value)
    return result.status, dict(method.passes).get(generate_listed_rows)


@pytest.mark.parametrize("seed", range(5))
def test_generated_rows_give_the_optimum(seed):
    assert passed([0, 0, 0, 0, -1], fit(seed)) == ("optimal", None)


def test_an_lp_without_an_optimum_goes_to_the_next_strategy():
    reason = PassReason.NO_FLOAT_OPTIMUM
    assert passed([0, 0, 0, 0, 1], fit(0)) == ("unbounded", reason)
    assert passed([0, 0, 0, 0, 1], [*fit(0), Row({4: 1}, 1)]) == ("infeasible", reason)


@pytest.mark.parametrize("size", [10**30, 10**400], ids=["large", "overflowing"])
def test_numbers_that_need_scaling_go_to_the_next_strategy(size):
    rows = [*fit(0), Row([size, 1, 0, 0, 0], size)]
    assert passed([0, 0, 0, 0, -1], rows) == ("optimal", PassReason.NOT_APPLICABLE)


@pytest.mark.parametrize("budget", ["TALL_HELD_SHARE", "TALL_PIVOTS_PER_COLUMN"])
def test_generation_gives_up_when_its_budget_is_spent(monkeypatch, budget):
    monkeypatch.setattr(thresholds, budget, 0)
    assert passed([0, 0, 0, 0, -1], fit(0)) == ("optimal", PassReason.BUDGET_SPENT)


@pytest.mark.parametrize(
    ("extra", "status"),
    [([Row({0: 1}, 1)], "optimal"), ([], "unbounded"), ([Row({0: 1}, -1)], "infeasible")],
)
def test_a_tall_degenerate_lp_goes_to_the_interior_point_method(monkeypatch, extra, status):
    if status == "optimal":  # the auxiliary LPs of the others may race
        monkeypatch.setattr(highs, "race", lambda *_: pytest.fail("the methods raced"))
    n = 1100
    rows = [Row({j + step: 1, j: -1}, 0) for step in (1, 2) for j in range(n - step)]
    rows += [Row({n - 1: -1}, 0), *extra]
    assert farkas.maximize([0] * (n - 1) + [1], known=rows, method="simplex").status == status


def test_each_round_offers_duals_that_add_up_to_the_objective():
    with Run() as run:
        goal = Goal(run, {4: -ONE})
        propose_by_generation(RowForm(N, goal.c, fit(0)), run, goal)
    weighted = goal.duals[0]()
    sums = [float(sum(y * row.terms.get(j, 0) for row, y in weighted)) for j in range(N)]
    assert sums == pytest.approx([0, 0, 0, 0, -1], abs=1e-9)
    assert all(y > 0 or row.equation for row, y in weighted)
