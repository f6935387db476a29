"""Enumeration, the generators of matrices, the fit of a constant, and the climb's power."""

import functools
import itertools
import math
import random
from fractions import Fraction

import pytest
from gmpy2 import mpq

from farkas.model.errors import InputError
from farkas.rational import kappa
from proofs_check import (
    Claim,
    Statement,
    Trial,
    all_of,
    assert_holds,
    at_most,
    ball,
    exhaust,
    fit_constant,
    less,
)
from proofs_check.outcomes import Verdict
from proofs_check.reference.algebra import determinant
from proofs_check.reference.polyhedra import delta_squared
from support.conjectures import DEADLY, MEANS, SMALL, command, write


def claim(function):
    return Statement("mine", "", function)


def cases_of(draw, **options):
    """The enumeration of a generator, and each value that it met."""
    met = []
    return exhaust(claim(lambda t: met.append(draw(t)) is None), **options), met


def is_totally_unimodular(rows):
    return all(
        abs(determinant([[row[j] for j in columns] for row in some])) <= 1
        for k in range(1, len(rows) + 1)
        for some in itertools.combinations(rows, k)
        for columns in itertools.combinations(range(len(rows[0])), k)
    )


@pytest.mark.parametrize(
    "draw",
    [
        lambda t: t.binary_matrix(6, 7),
        lambda t: [[x % 2 for x in row] for row in t.matrix(6, 7)],
        lambda t: [[abs(x) for x in row] for row in t.matrix(6, 7, size=1, degenerate=False)],
        lambda t: t.binary_matrix(m := t.size(1, 6), t.integer(m + 1, m + 3)),
    ],
)
def test_a_rare_counterexample_is_found_on_each_of_ten_seeds(draw, monkeypatch):
    monkeypatch.setattr("proofs_check.searching.SHRINKING_SECONDS", 0)
    conjecture = claim(lambda t: at_most(kappa(rows := draw(t)), len(rows)))
    for seed in range(10):
        with pytest.raises(AssertionError, match="counterexample to mine"):
            assert_holds(conjecture, seed=seed)


def test_each_case_is_run_once_though_ranges_depend_on_draws():
    found, met = cases_of(lambda t: (a := t.integer(-3, 2), t.integer(a - 1, 2 * a + 3)))
    assert sorted(met) == [(a, b) for a in range(-3, 3) for b in range(a - 1, 2 * a + 4)]
    assert found.proven and found.complete and found.cases == len(met)


def test_a_size_bounds_the_draws_or_the_declared_size():
    found, met = cases_of(lambda t: (t.integer(-9, 9), t.integer(5, 50)), size=2)
    assert sorted(met) == list(itertools.product(range(-2, 3), range(5, 8)))
    assert "true up to size 2 (15 held)" in str(found) and not found.complete
    found, met = cases_of(lambda t: t.vector(t.size(1, 9), 3), size=2)
    assert (len(set(met)), found.cases, found.size, found.proven) == (56, 56, 2, True)
    found, _ = cases_of(lambda t: t.size(3, 3), size=2)
    assert not found.proven and not found.complete


def test_an_enumeration_that_is_cut_short_claims_only_finished_sizes():
    for limit, size in (6, None), (7, 1), (55, 1), (56, 2):
        found, _ = cases_of(lambda t: t.vector(t.size(1, 9), 3), limit=limit)
        assert (found.size, found.proven, found.cases) == (size, False, limit)
        assert "cut short" in str(found) and "true" not in str(found)


def test_only_decided_cases_prove_anything():
    undecided = claim(lambda t: Claim(None, "") if t.chance(9) else True)
    assert exhaust(undecided).verdict == Verdict.UNDECIDED
    assert exhaust(claim(lambda t: t.require(False))).verdict == Verdict.NOT_APPLICABLE
    assert exhaust(claim(lambda t: 1 // (t.integer(0, 9) - 7) < 9)).verdict == Verdict.CRASHED
    assert exhaust(claim(lambda t: t.vector(3, 2) != (2, -1, -2))).failure.draws == (2, -1, -2)
    highs = iter([5, 0])
    assert "all randomness" in str(exhaust(claim(lambda t: t.integer(0, next(highs)) < 9)))


@pytest.mark.parametrize(("m", "n"), [(2, 3), (3, 2)])
def test_the_generators_reach_every_matrix_of_their_kind_and_no_other(m, n):
    """Every totally unimodular matrix this small is a network matrix."""
    every = list(itertools.product(itertools.product([-1, 0, 1], repeat=n), repeat=m))
    unimodular = set(filter(is_totally_unimodular, every))
    for draw, wanted in [
        (Trial.binary_matrix, {rows for rows in every if min(map(min, rows)) >= 0}),
        (Trial.totally_unimodular_matrix, unimodular),
        *[(Trial.network_matrix, unimodular)] * (m == 2),
    ]:
        assert set(map(tuple, cases_of(functools.partial(draw, m=m, n=n))[1])) == wanted


@pytest.mark.parametrize("draw", [Trial.network_matrix, Trial.totally_unimodular_matrix])
def test_larger_matrices_are_totally_unimodular_and_shrink(draw):
    assert_holds(claim(lambda t: is_totally_unimodular(draw(t, 5, 5))), 30)
    with pytest.raises(AssertionError, match="false: 3 < 3"):
        assert_holds(claim(lambda t: less(sum(map(any, draw(t, 5, 5))), 3)), 30)


@pytest.mark.parametrize("wanted", [1, mpq(1, 2), Fraction(9, 25), mpq(1, 3), mpq(1, 10**30)])
def test_a_matrix_has_the_delta_asked_for(wanted):
    slack = mpq(1, 10**6) if wanted in (mpq(1, 3), mpq(1, 10**30)) else 0
    for seed, (m, n) in enumerate([(2, 2), (5, 2), (2, 4), (5, 3), (4, 4)] * 3):
        rows = Trial(random.Random(seed) if seed else []).matrix_with_delta(m, n, wanted)
        assert len(rows) == m and all(len(row) == n and any(row) for row in rows)
        assert 1 <= delta_squared(rows) / mpq(wanted) <= 1 + slack


@pytest.mark.parametrize(
    ("draw", "words"),
    [
        (lambda t: t.binary_matrix(-1, 2), "nonnegative integers"),
        (lambda t: t.totally_unimodular_matrix(20, 20), "too many subdeterminants"),
        (lambda t: t.matrix_with_delta(3, 3, 0.5), "must be a rational"),
        (lambda t: t.matrix_with_delta(3, 1, mpq(1, 2)), "no 3×1 matrix"),
        (lambda t: t.size(-1, 2), "at least 0"),
    ],
)
def test_impossible_draws_are_refused(draw, words):
    with pytest.raises(ValueError, match=words):
        draw(Trial([]))


def test_the_fit_finds_a_known_constant_and_exposes_a_wrong_order():
    def bound(right):
        return claim(lambda t: at_most(sum(t.vector(n := t.size(1, 40), 3)), right(n)))

    fit = fit_constant(bound(lambda n: 7 * n), [2, 4, 8])
    assert fit.ratios == dict.fromkeys([2, 4, 8], mpq(3, 7)) and fit.exponent == 0
    fit = fit_constant(bound(lambda n: ball(n).sqrt()), [2, 4, 8])
    assert fit.exponent == pytest.approx(0.5) and 0 < 72 - fit.constant**2 < 1e-9
    assert math.isclose(fit.ratios[4], 6) and "at least 8.485281" in str(fit)
    assert "must be positive" in fit_constant(bound(lambda n: -n), [2]).crash.text
    several = claim(lambda t: all_of(at_most(t.size(1, 2), 5), at_most(0, 1)))
    assert "one at_most" in fit_constant(several).crash.text
    with pytest.raises(InputError, match="has the sizes 1 to 40"):
        fit_constant(bound(abs), [41])


SUMS = """
@statement("sums", gist="A sum is O(n)", trials=30)
def sums(t):
    return at_most(sum(t.vector(n := t.size(1, 3), 1)), 2 * n)
"""


def test_the_commands(tmp_path, monkeypatch, capfd):
    monkeypatch.chdir(tmp_path)
    cli, file = functools.partial(command, capfd), write(MEANS, SMALL, SUMS, DEADLY)
    done = cli("exhaust", "means", "small", "deadly", *file, "--json")
    means, small, deadly = done.objects
    assert (means["complete"], means["counts"]) == (True, {"held": 12, "not applicable": 4})
    assert done.status == 1 and "killed its process" in deadly["error"]
    assert "n = 700" in cli("replay", small["counterexample"], *file).out
    done = cli("exhaust", "sums", *file, "--limit", "20")
    assert done.status == 3 and "no counterexample exists up to size 2" in done.out
    done = cli("fit", "sums", "means", *file, "--json")
    assert done.objects[0]["ratios"] == {"1": "1/2", "2": "1/2", "3": "1/2"}
    assert done.status == 2 and "means has no size to sweep" in done.err
