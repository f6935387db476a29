"""A growth claim gives an interval, and sees a solver that makes too many calls."""

from math import log

import pytest
from gmpy2 import mpq
from scipy.stats import linregress, t

import farkas
from proofs_check import growth
from proofs_check.registry import built_in
from proofs_check.statistics import growth_below

SIZES, COSTS = [2, 4, 8, 16], [4, 40, 50, 300]


def test_the_interval_is_students():
    fit = linregress(list(map(log, SIZES)), list(map(log, COSTS)))
    margin = t.ppf(0.975, 2) * fit.stderr
    interval = f"[{fit.slope - margin:.2f}, {fit.slope + margin:.2f}]"
    assert interval in growth(SIZES, COSTS, exponent=2).text
    assert "interval" not in growth([2, 4], [1, 2], exponent=2).text


def test_a_poor_fit_does_not_show_a_bound():
    assert growth(SIZES, COSTS, exponent=mpq(5, 2)).truth
    assert growth_below(SIZES, COSTS, exponent=mpq(5, 2)).truth is False
    assert growth_below(SIZES, [n * n for n in SIZES], exponent=mpq(201, 100)).truth
    with pytest.raises(ValueError, match="three sizes"):
        growth_below([2, 4], [1, 2], exponent=2)


def test_theorem_1_3_fails_if_the_calls_grow_like_the_fourth_power(monkeypatch):
    feasible = farkas.feasible

    def wasteful(n, oracle, **options):
        for _ in range(n**4 // 8):
            oracle([mpq(0)] * n)
        return feasible(n, oracle, **options)

    monkeypatch.setattr(farkas, "feasible", wasteful)
    outcome = built_in()["dvz-theorem-1.3"].trial(0, 0)
    assert outcome.verdict == "violated" and "in n, the exponent" in outcome.text, outcome.text
