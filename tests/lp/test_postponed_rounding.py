import itertools
import random

import pytest
from gmpy2 import mpq
from hypothesis import given, settings

import farkas
from farkas import Row
from farkas.lp import postponed_rounding
from farkas.oracles.bare_normals import WellDescribed
from farkas.rational.encoding import facet_complexity
from support.brute_force import maximum, product, small_lps


def bare(rows, noise=0):
    """The first violated row, plus a long multiple of another violated one."""
    signed = [(row, s) for row in rows for s in ((1, -1) if row.equation else (1,))]
    system, rng = [([s * a for a in row.a], s * row.b) for row, s in signed], random.Random(0)

    def oracle(x):
        if not (found := [a for a, b in system if product(a, x) > b]):
            return None
        weight = noise * mpq(rng.getrandbits(300), 2**301)
        normal = [p + weight * q for p, q in zip(found[0], found[-1], strict=True)]
        return normal if any(normal) else [1] * len(x)  # P is empty

    return oracle


def solved(c, rows, oracle, **options):
    phi = facet_complexity(rows, len(c))
    return farkas.maximize(c, oracle, facet_complexity=phi, method="paper", **options)


def paraboloid(k):
    """(2k + 1)² tangent planes of x₂ ≥ x₀² + x₁² − 9, and a lid."""
    grid = itertools.product(range(-k, k + 1), repeat=2)
    return [Row([2 * p, 2 * q, -1], p * p + q * q + 9) for p, q in grid] + [Row([0, 0, 1], 50)]


@pytest.mark.parametrize("noise", [0, mpq(1, 2**500), 1])
@settings(max_examples=12, deadline=None, derandomize=True)
@given(lp=small_lps())
def test_answers_as_brute_force_with_valid_rows(noise, lp):
    c, rows = lp
    result = solved(c, rows, bare(rows, noise))
    assert (result.status, result.value) == maximum(c, rows)
    assert farkas.verify(result.certificate)
    for row, _ in getattr(result.certificate, "multipliers", ()):
        status, top = maximum([int(a) for a in row.a], rows)
        assert status == "infeasible" or top <= row.b


@pytest.mark.parametrize("runs", [1, postponed_rounding.RUNS_ON_UNROUNDED_CUTS])
def test_fewer_rows_are_rounded_and_no_unrounded_one_is_kept(monkeypatch, runs):
    rows, searches, supporting = paraboloid(6), [], WellDescribed._supporting
    monkeypatch.setattr(
        WellDescribed, "_supporting", lambda *given: searches.append(0) or supporting(*given)
    )
    counts, c = [], [5, 3, -1]
    for allowed in (0, runs):
        monkeypatch.setattr(postponed_rounding, "RUNS_ON_UNROUNDED_CUTS", allowed)
        searches.clear()
        result = solved(c, rows, bare(rows))
        counts.append(len(searches))
        assert result.value == farkas.maximize(c, known=rows).value
        for row in result.rows:
            assert farkas.maximize(row.a, known=rows).value == row.b
    assert counts[1] < counts[0]


def test_whole_rows_cost_no_further_call(monkeypatch):
    rows = paraboloid(2)

    def calls():
        result = solved([5, 3, -1], rows, lambda x: [row for row in rows if row.cuts_off(x)][:1])
        return result.oracle_calls

    postponed = calls()
    monkeypatch.setattr(postponed_rounding, "RUNS_ON_UNROUNDED_CUTS", 0)
    assert postponed == calls()


@pytest.mark.parametrize(
    ("answer", "cause"), [([0], "nonzero vector"), ([1, 1], "nonzero vector"), ([-1], "wrong")]
)
def test_a_bad_answer_to_an_engine_is_refused(answer, cause):
    def oracle(x):
        return answer if 1 < x[0] < 5 else [1] if x[0] > 1 else None

    with pytest.raises(farkas.OracleError, match=cause):
        farkas.maximize([1], oracle, known=[Row([1], 4)], facet_complexity=8, method="paper")


@pytest.mark.parametrize("engine", ["min-norm", "ellipsoid"])
def test_other_engines_leave_dropped_cuts_out(engine):
    rows, c = paraboloid(3), [5, 3, -1]
    result = solved(c, rows, bare(rows), engine=engine)
    assert result.value == farkas.maximize(c, known=rows).value
