"""Oracles that accept points near the set, against optima known in closed form."""

import numpy as np
import pytest

import farkas
from farkas import InputError, OracleError, Row
from farkas.convex import Answer, maximize, minimize
from farkas.convex.rules import RULES


def lenient_disc(tolerance, with_row=True):
    """The unit disc, on which 3x + 4y ranges from -5 to 5."""

    def oracle(x):
        length = np.linalg.norm(x)
        near = bool(length <= 1 + tolerance)
        return Answer(Row(x, length) if length and (with_row or not near) else None, feasible=near)

    return oracle


@pytest.mark.parametrize("method", [name for name in RULES if name != "frank-wolfe-simple"])
@pytest.mark.parametrize(("solve", "optimum"), [(maximize, 5), (minimize, -5)])
@pytest.mark.parametrize("with_row", [True, False])
@pytest.mark.parametrize(("gap", "status"), [(0.06, "optimal"), (0.01, "limit")])
def test_the_bounds_hold_for_the_set_itself(method, solve, optimum, with_row, gap, status):
    oracle = lenient_disc(0.01, with_row)
    result = solve([3, 4], oracle, 2, gap=gap, method=method, tolerance=0.01)
    assert result.status == status
    assert result.reason == (None if status == "optimal" else "inexact-oracle")
    assert result.lower <= optimum <= result.upper
    assert result.upper - result.lower <= 0.06001
    assert all(lower - 1e-9 <= optimum <= upper + 1e-9 for lower, upper in result.history)
    assert result.x is None
    assert np.linalg.norm(result.accepted) <= 1.01
    verdict = farkas.verify(result.certificate)
    assert verdict
    assert "the point is in the oracle's set" not in verdict.trusted
    assert any(fact.startswith("some point of the set attains") for fact in verdict.trusted)


def test_the_simple_update_at_a_gap_that_it_closes_quickly():
    options = {"gap": 0.8, "method": "frank-wolfe-simple", "tolerance": 0.1}
    result = maximize([3, 4], lenient_disc(0.1), 2, **options)
    assert result.status == "optimal"
    assert result.lower <= 5 <= result.upper


def test_a_point_outside_the_set_does_not_give_its_own_value():
    result = maximize([3, 4], lenient_disc(0.01), 1.005, method="cut-loop", tolerance=0.01)
    assert np.dot([3, 4], result.accepted) > 5 >= result.lower


@pytest.mark.parametrize("tolerance", [0, 0.001])
def test_a_tolerance_that_is_too_small_is_named(tolerance):
    with pytest.raises(OracleError, match="`tolerance`"):
        maximize([3, 4], lenient_disc(0.1), 1.05, method="cut-loop", tolerance=tolerance)


def test_bounds_that_cross_show_a_tolerance_that_is_too_small():
    # No row is violated by more than the tolerance, but the tip of the wedge is far from the point.
    wedge = [Row([0.01, 1], 0), Row([0.01, -1], 0)]
    with pytest.raises(OracleError, match="farther from the set"):
        maximize(
            [1, 0], lambda x: Answer(wedge, feasible=True), 1, (), 0.1, "cut-loop", tolerance=0.02
        )


def test_a_function_gets_only_a_dual_bound():
    def square(x):
        return (x - 2) @ (x - 2), 2 * (x - 2)

    result = minimize(square, lenient_disc(0.01), 2, n=2, tolerance=0.01)
    assert (result.status, result.upper, result.x) == ("limit", None, None)
    assert 3.25 < result.lower <= (np.sqrt(8) - 1) ** 2


def test_a_better_starting_bound_stands():
    result = maximize([3, 4], lenient_disc(0.01), 2, gap=0.01, bound=5, tolerance=0.01)
    assert result.lower == 5 <= result.upper


@pytest.mark.parametrize("tolerance", [-1, "wide", None, float("nan")])
def test_a_bad_tolerance(tolerance):
    with pytest.raises(InputError, match="tolerance"):
        maximize([3, 4], lenient_disc(0), 2, tolerance=tolerance)
