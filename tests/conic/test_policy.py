"""method="paper": the printed algorithm gives the same answers, by the printed steps."""

import random
import sys

import pytest
from gmpy2 import mpq

import farkas
from farkas import Row, conic
from farkas.model.events import EngineAdvanced, EstimateFailed, PrecisionRaised


@pytest.mark.parametrize("seed", range(20))
def test_it_agrees_with_the_simplex_method(seed):
    draw = random.Random(seed)
    n = draw.randint(1, 4)

    def vector():
        return [draw.randint(-4, 4) for _ in range(n)]

    rows = [Row(vector(), draw.randint(-2, 5), equation=draw.random() < 0.1) for _ in range(2 * n)]
    c = vector()
    ours, theirs = (farkas.maximize(c, known=rows, method=name) for name in ("paper", "auto"))
    assert (ours.status, ours.value, ours.method) == (theirs.status, theirs.value, "paper")


def test_a_thin_wedge_takes_more_than_doubles_and_no_highs(monkeypatch):
    monkeypatch.setitem(sys.modules, "highspy", None)
    w, heard = mpq(1, 10**12), []
    rows = [Row([-w, 1], 1 + 2 * w), Row([-w, -1], 2 * w - 1), Row([1, 0], -1)]

    def oracle(x):
        return next((row for row in rows if row.cuts_off(x)), None)

    assert farkas.maximize([1, 0], oracle, method="paper", callback=heard.append).value == -1
    assert {e.engine for e in heard if isinstance(e, EngineAdvanced)} == {"volumetric"}
    assert any(isinstance(event, PrecisionRaised) for event in heard)
    failures = [event for event in heard if isinstance(event, EstimateFailed)]
    assert failures[0].estimate == mpq(1, 3)
    assert all(event.new_estimate <= event.estimate**2 for event in failures)


def test_linprog_takes_it():
    result = farkas.linprog([-1, -1], A_ub=[[1, 2], [3, 1]], b_ub=[4, 6], method="paper")
    assert (result.fun, result.method) == (mpq(-14, 5), "paper")


def test_the_conic_problems_have_no_other_method():
    with pytest.raises(farkas.InputError, match="unknown method 'simplex'"):
        conic.validity([1], [[1]], method="simplex")


def test_a_failure_without_a_witness_says_nothing_of_delta():
    rows, declared = [[1, 0], [1, 1]], EstimateFailed((), mpq(1, 2), mpq(1, 4), 2)
    bounds = farkas.rational.delta_bounds
    assert bounds(rows, failures=[declared]) == bounds(rows)
