import random
from fractions import Fraction

import numpy as np
import pytest
from gmpy2 import mpq
from hypothesis import given, settings
from hypothesis import strategies as st

import farkas
from benchmarks.families import permutahedron, wedge, zero_sum
from farkas import OracleError, Row
from farkas.simplex import thresholds
from farkas.simplex.strategy import RoundBudget


def heard(c, oracle, **options):
    events = []
    result = farkas.maximize(c, oracle, callback=events.append, **options)
    return result, [e.query for e in events if isinstance(e, farkas.events.OracleAnswered)], events


@pytest.mark.parametrize("method", ["auto", "conic"])
@pytest.mark.parametrize("power", [2, 3, 5, 7, 9])
def test_a_thin_wedge_takes_few_calls(method, power):
    _, c, known, oracle = wedge.problem(10**power, Row)
    result = farkas.maximize(c, oracle, known=known, method=method)
    assert result.value == -1 and result.oracle_calls <= 400


def test_what_doubles_cannot_see_goes_to_the_conic_method():
    _, c, _, oracle = wedge.problem(10**30, Row)
    result = farkas.maximize(c, oracle)
    assert (result.value, result.method) == (-1, "conic")


def test_only_the_last_query_is_long_and_only_the_last_basis_exact():
    _, c, known, oracle = zero_sum.problem(30, Row)
    result, queries, events = heard(c, oracle, known=known)
    bits = [max(v.denominator.bit_length() for v in x) for x in queries]
    assert max(bits[:-1]) <= 40 < bits[-1]
    assert sum(isinstance(e, farkas.events.BasisChecked) for e in events) == 1
    assert float(result.value) == pytest.approx(zero_sum.truth(30))


def test_centres_spare_calls_where_vertices_wander(monkeypatch):
    _, c, known, oracle = permutahedron.problem(40, Row)
    central = farkas.maximize(c, oracle, known=known, method="simplex")
    monkeypatch.setattr(thresholds, "VERTEX_ROUNDS_PER_TIGHT_ROW", np.inf)
    plain = farkas.maximize(c, oracle, known=known, method="simplex")
    assert central.value == plain.value == permutahedron.truth(40)
    assert central.oracle_calls < 0.8 * plain.oracle_calls


@settings(max_examples=40)
@given(st.integers(0, 10**6), st.booleans(), st.booleans(), st.sampled_from([1, 1, 10**9, "1e-9"]))
def test_every_query_satisfies_the_known_rows_and_the_optimum_is_right(seed, hurry, floats, unit):
    """With `hurry`, the tableau and the centres serve from the first round."""
    rng, unit = random.Random(seed), mpq(unit)
    n = rng.randint(2, 12)
    inside = [mpq(rng.randint(-50, 50), 7) * unit for _ in range(n)]

    def row(slack, equation=False):
        a = [rng.choice([0, rng.randint(-99, 99)]) for _ in range(n)]
        return Row(a, sum(map(mpq.__mul__, inside, a)) + slack * unit, equation=equation)

    known = [row(0, True) for _ in range(rng.randint(0, n // 2))]
    known += [row(rng.choice([0, 1, 30])) for _ in range(rng.randint(0, n))]
    known += [
        Row({j: s}, s * inside[j] + rng.randint(0, 9) * unit / 3)
        for j in range(n)
        for s in (1, -1)
        if rng.random() < 0.6
    ]
    hidden = [row(rng.choice([0, 5, 50, 99])) for _ in range(8 * n)]

    def oracle(x):
        return next((r for r in hidden if r.cuts_off(x)), None)

    c = [rng.randint(-9, 9) for _ in range(n)]
    options = {"recession": lambda d: [r for r in hidden if r.cuts_off(d, 0)]}
    with pytest.MonkeyPatch.context() as patch:
        if hurry:
            patch.setattr(thresholds, "TABLEAU_AFTER_ROUNDS", 0)
            patch.setattr(thresholds, "VERTEX_ROUNDS_PER_TIGHT_ROW", 0)
        asked = []
        result = farkas.maximize(
            c,
            lambda x: asked.append(x) or oracle(x),
            known=known,
            float_oracle=oracle if floats else None,
            **options,
        )
    whole = farkas.maximize(c, known=known + hidden)
    assert (result.status, result.value) == (whole.status, whole.value)
    assert asked and not any(r.cuts_off(x) for r in known for x in asked)


@pytest.mark.parametrize("small", [0, 10**9])
def test_the_pool_forgets_rows_and_the_answer_stands(monkeypatch, small):
    monkeypatch.setattr(thresholds, "MIN_POOL", 20)
    monkeypatch.setattr(thresholds, "TABLEAU_ENTRIES", small)
    monkeypatch.setattr(thresholds, "TABLEAU_DENSITY", 2)
    _, c, known, oracle = permutahedron.problem(30, Row, many=True)
    result, _, events = heard(c, oracle, known=known)
    returned = {r for e in events if isinstance(e, farkas.events.OracleAnswered) for r in e.rows}
    assert result.value == permutahedron.truth(30) and len(result.rows) < len(returned)


def test_an_exact_oracle_serves_as_its_own_float_oracle():
    _, c, known, oracle = zero_sum.problem(20, Row)
    result, queries, _ = heard(c, oracle, known=known, float_oracle=oracle)
    assert result.value == farkas.maximize(c, oracle, known=known).value
    assert len(queries) <= 6 < result.oracle_calls


def test_a_float_oracle_that_accepts_everything_does_no_harm():
    _, c, known, oracle = permutahedron.problem(25, Row)
    result = farkas.maximize(c, oracle, known=known, float_oracle=lambda x: None)
    assert result.value == permutahedron.truth(25)


def test_satisfied_rows_may_stand_beside_a_violated_one():
    rows = [Row([2, 1], 4), Row([1, 2], 3), Row([1, 0], 100)]

    def oracle(x):
        return rows if any(row.cuts_off(x) for row in rows) else None

    for method in ("simplex", "conic"):
        assert farkas.maximize([1, 1], oracle, bounds=(0, 9), method=method).value == Fraction(7, 3)


def test_an_error_of_rounding_size_is_called_that():
    def naive(x):
        return Row([1, 1], "0.3") if float(x[0]) + float(x[1]) > 0.3 else None

    with pytest.raises(OracleError, match=r"rounding error.*float_oracle="):
        farkas.maximize([2, 1], naive, bounds=[(0, "0.1"), (0, 1)])
    with pytest.raises(OracleError) as caught:
        farkas.maximize([1], lambda x: Row([1], 5), bounds=(0, 1))
    assert "rounding" not in str(caught.value)


def test_the_round_budget_is_renewed_by_progress_but_not_for_ever():
    def rounds(rate):
        budget, count = RoundBudget(2), 0
        while budget.take_round(rate**count):
            count += 1
        return count

    assert rounds(1.0) == 48 < rounds(0.9) <= 65 * 48


def test_rounds_at_inner_points_have_a_finite_allowance():
    budget = RoundBudget(2)
    assert sum(budget.take_inner_round() for _ in range(100 * 48)) == 65 * 48
    assert not budget.take_round()
