"""A run that meets a limit proves a bound."""

import random
from itertools import combinations

import pytest
from gmpy2 import mpq

import farkas
from farkas import Row
from farkas.certificates.checker import check
from farkas.certificates.proofs import Statement
from farkas.lp.overtime import BoundSearch
from farkas.lp.result import dual_bound
from farkas.lp.safe_bounds import DualRepair
from farkas.model.outcomes import LimitReached, Reason


def proven(n, c, rows, multipliers):
    proof = dual_bound(Statement(n, tuple(rows), True, c), multipliers)
    assert check(proof)
    return proof.value


def repaired(c, rows, weights=()):
    c, rows = Row(c, 0).terms, [Row(r.terms, r.b, equation=r.equation) for r in rows]
    multipliers = DualRepair(c, rows).repaired([(rows[i], mpq(y)) for i, y in weights])
    return multipliers and proven(3, c, rows, multipliers)


def test_the_tightest_bounds_absorb_the_residual():
    rows = [Row([3, 3], 1), Row([1], 9), Row([2], 2), Row([0, 1], 1), Row([0, -1], 5)]
    assert repaired([1, 1], rows) == 2
    assert repaired([1, 1], rows, [(0, "3/10")]) == mpq(1, 2)
    assert repaired([1, 1], rows, [(0, -1)]) == 2


def test_a_chain_of_rows_stands_in_for_a_bound():
    rows = [Row([1, -2], 1), Row([0, -1, 3], 0, equation=True), Row([0, 0, 1], 1)]
    assert repaired([1], rows) == 7
    assert repaired([-1], rows) is None


def test_duals_that_overshoot_are_scaled_down():
    rows = [Row([-3], -1), Row([-1], 0)]
    assert repaired([-1], rows, [(0, "1/2")]) == mpq(-1, 3)


@pytest.mark.parametrize("seed", range(40))
def test_any_weights_give_a_valid_bound_or_none(seed):
    rng = random.Random(seed)

    def vector():
        return [rng.randint(-2, 2) for _ in range(3)]

    rows = [Row(vector(), rng.randint(0, 3), equation=rng.random() < 0.2) for _ in range(6)]
    rows += [Row({0: -1}, 0), Row({1: -1}, 0), Row({2: -1}, 0), Row([1, 2, 3], 9)]
    assert (
        repaired([1, *vector()[1:]], rows, [(i, rng.uniform(-1, 1)) for i in range(10)]) is not None
    )


def free_lp(n=12, m=60):
    """No variable has a bound, and no row implies one."""
    rng = random.Random(1)
    rows = [Row([rng.randint(-9, 9) or 1 for _ in range(n)], rng.randint(5, 20)) for _ in range(m)]
    return [rng.randint(1, 5) for _ in range(n)], rows


def searched(c, rows, duals):
    kept, c = [], Row(c, 0).terms
    BoundSearch(len(c), c, rows, kept.append).from_duals([lambda d=d: d for d in duals])
    return [proven(len(c), c, rows, multipliers) for multipliers in kept]


def test_free_variables_get_exact_duals_on_the_support():
    c, rows = free_lp()
    best = farkas.maximize(c, known=rows)
    noisy = [(row, float(y) * (1 + 1e-9)) for row, y in best.certificate.multipliers]
    assert searched(c, rows, [noisy]) == [best.value]
    useless = [(rows[0], float("nan")), (rows[1], 1.0)]
    assert searched(c, rows, [useless, noisy]) == [best.value]


def test_a_row_that_only_steers_enters_no_bound():
    rows = [Row([1], 5), Row([-1], 0)]
    assert searched([1], rows, [[(Row([1], 0.3), 0.5), (rows[0], 0.5)]]) == [5]


@pytest.mark.parametrize("method", ["auto", "simplex", "conic", "paper"])
@pytest.mark.parametrize("size", [(2, 12), (12, 60)])
def test_a_listed_lp_has_a_bound_with_no_time(method, size):
    c, rows = free_lp(*size)
    value = farkas.maximize(c, known=rows).value
    result = farkas.maximize(c, known=rows, time_limit=0, method=method)
    assert (result.status, result.reason) == ("limit", "time")
    assert result.bound >= value
    assert farkas.verify(result.bound_certificate)


def test_an_unbounded_lp_has_none():
    assert farkas.maximize([1, 1], known=[Row([1, -1], 0)], time_limit=0).bound is None


@pytest.mark.parametrize("options", [{"maxiter": 1}, {"time_limit": 0}])
def test_linprog_has_a_bound(options):
    c, rows = free_lp()
    lp = {"A_ub": [row.a for row in rows], "b_ub": [row.b for row in rows], "bounds": (None, None)}
    full, early = farkas.linprog(c, **lp), farkas.linprog(c, **lp, options=options)
    assert early.status == 1
    assert early.bound <= full.fun == full.bound
    assert farkas.verify(early.bound_certificate)


def test_the_float_loop_s_duals_give_a_bound_when_no_lp_can_be_solved(monkeypatch):
    n = 14
    cuts = [Row(dict.fromkeys(s, 1), 1) for s in combinations(range(n), 3)]
    calls = []

    def out_of_time(*_):
        raise LimitReached(Reason.TIME, "the time limit was reached")

    def oracle(x):
        calls.append(x)
        return out_of_time() if len(calls) > 1 else [row for row in cuts if row.cuts_off(x)]

    monkeypatch.setattr("farkas.lp.solving.solve_auxiliary", out_of_time)
    monkeypatch.setattr(BoundSearch, "from_pivots", out_of_time)
    result = farkas.maximize([1] * n, oracle, bounds=(0, 1), time_limit=600)
    assert (result.reason, result.bound) == ("time", mpq(n, 3))
