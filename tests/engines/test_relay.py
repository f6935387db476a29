"""The default engine asks O(log(1/δ)) times, and is plain min-norm where that makes progress."""

import math

import pytest
from gmpy2 import mpq

import farkas
from farkas import Row, events
from farkas.engines import approx_conic_dual, registry
from farkas.engines.volumetric import Volumetric
from support.brute_force import oracles_of


def wedge(width, n=2):
    """x₀ ≤ -1 in a thin pyramid. Of many parallel rows, the oracle returns the shallowest."""
    steps = 4 / width
    sides = [Row({0: -width, j: s}, 2 * width + s) for j in range(1, n) for s in (1, -1)]

    def oracle(x):
        front = Row({0: 1}, min(max(math.ceil(x[0] * steps) - 1, -steps), steps) / steps)
        return next((row for row in (*sides, front) if row.cuts_off(x)), None)

    return [1] + [0] * (n - 1), oracle


def solved(c, oracle, **options):
    """The result, and the engines that took part."""
    heard = []
    result = farkas.maximize(c, oracle, method="conic", callback=heard.append, **options)
    return result, {event.engine for event in heard if isinstance(event, events.EngineAdvanced)}


@pytest.mark.parametrize(("n", "digits"), [(2, 2), (2, 4), (2, 9), (5, 4), (5, 9)])
def test_calls_on_a_thin_wedge(n, digits):
    result, _ = solved(*wedge(mpq(1, 10**digits), n))
    assert result.value == -1
    assert result.oracle_calls <= 200 * n


def test_min_norm_by_name_stays_alone():
    result, engines = solved(*wedge(mpq(1, 500)), engine="min-norm")
    assert (result.value, engines) == (-1, {"min-norm"})
    assert result.oracle_calls > 400


def test_an_ordinary_problem_needs_min_norm_only():
    rows = [Row([k, 20 - k], 100 + k * k) for k in range(21)]
    assert solved([2, 3], oracles_of(rows)[0])[1] == {"min-norm"}


def test_the_budgets_grow_like_n_log_n_over_eps():
    *budgeted, last = registry.RELAY
    assert (last.engine.name, last.queries) == ("vaidya", None)
    for stage in budgeted:
        for n, bits in [(1, 1), (10, 20), (1000, 20), (10, 2000)]:
            assert 0 < stage.queries(n, mpq(n, 2**bits)) <= 8 * n * (bits + 2)


def test_cuts_in_doubles_carry_a_run_past_the_reach_of_doubles(monkeypatch):
    n, made, cut = 8, [], Volumetric._cut_in_doubles
    rows = [[int(i == j) + (j == 0) for j in range(n)] for i in range(n)]
    rows.append([-sum(column) for column in zip(*rows, strict=True)])

    def counted(*arguments):
        made.append(cut(*arguments))
        return made[-1]

    def oracle(x):
        return next(m for m in rows if sum(a * b for a, b in zip(m, x, strict=True)) <= 0)

    monkeypatch.setattr(Volumetric, "_cut_in_doubles", counted)
    heard = []
    answer = approx_conic_dual(n, oracle, "1e-25", "volumetric", callback=heard.append)
    assert len(answer.multipliers) == n + 1
    assert [each.bits for each in heard if isinstance(each, events.PrecisionRaised)] == [128]
    assert sum(made) > len(made) * n
