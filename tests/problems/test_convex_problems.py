import itertools
import random
from dataclasses import replace

import numpy as np
import pytest
import sympy
from gmpy2 import mpq

import farkas
from farkas.certificates.verdict import Refusal
from farkas.problems import LPBoost, MaxCut
from farkas.problems.convex_matching import ConvexMatching

PENTAGON = [(k, (k + 1) % 5) for k in range(5)]


def table(seed, n=14):
    rng = random.Random(seed)
    samples = [[rng.randint(0, 5) for _ in range(3)] for _ in range(n)]
    return samples, [1, -1] + [rng.choice([1, -1]) for _ in range(n - 2)]


def stump_rows(samples, labels):
    """Every stump's row, with thresholds between the integers."""
    for j, t, s in itertools.product(range(3), range(-1, 6), (1, -1)):
        says = [s if x[j] > t + 0.5 else -s for x in samples]
        yield farkas.Row([1] + [y * h for y, h in zip(labels, says, strict=True)], 0)


def lpboost_optimum(samples, labels):
    n = len(labels)
    rows = [row.a for row in stump_rows(samples, labels)]
    bounds = [(-1, 1)] + [(0, mpq(5, n))] * n
    found = farkas.linprog([-1] + [0] * n, rows, [0] * len(rows), [[0] + [1] * n], [1], bounds)
    return -found.certificate.value


def checked(problem, **options):
    result = farkas.approximate(problem, **options)
    verdict = farkas.verify(result.certificate, problem)
    assert verdict, verdict.reason
    assert not verdict.trusted
    return result


@pytest.mark.parametrize("smart", [False, True])
class TestIntervals:
    def test_the_pentagon_has_its_known_relaxation(self, smart):
        result = checked(MaxCut(PENTAGON), gap=1e-3, smart=smart)
        low, high = ((8 * end - 25) / 5 for end in (result.lower, result.upper))
        assert low**2 <= 5 <= high**2  # the value is (25 + 5√5)/8
        assert result.upper - result.lower <= 1e-3

    def test_weighted_matching_with_a_loop(self, smart):
        edges = [(1, 2, 3), (2, 3, 4), (1, 3, "9/2"), (3, 4, 1), (4, 4, 9), (4, 1, -2)]
        result = checked(ConvexMatching(edges), gap=1e-3, smart=smart)
        assert result.lower <= mpq(9, 2) <= result.upper <= result.lower + 1e-3

    @pytest.mark.parametrize("seed", range(3))
    def test_lpboost_against_all_stumps(self, seed, smart):
        result = checked(LPBoost(*table(seed)), smart=smart)
        assert result.lower <= lpboost_optimum(*table(seed)) <= result.upper <= result.lower + 1e-3
        assert not any(row.cuts_off(result.certificate.point) for row in stump_rows(*table(seed)))


@pytest.mark.parametrize(
    ("kind", "name"), [("maxcut", "complete-10-1"), ("matching", "triangles-30")]
)
def test_reference_values(data, reference, kind, name):
    result = farkas.approximate(data / kind / f"{name}.csv", kind)
    value, rounding = mpq(list(reference[name].values())[-1]), mpq(kind == "maxcut", 2 * 10**6)
    assert result.lower - rounding <= value <= result.upper + rounding <= result.lower + 0.01


def test_the_exact_factorisation_agrees_with_the_principal_minors():
    problem, verdicts = MaxCut([(0, 1), (1, 2)]), set()
    for a, b, c in itertools.product([mpq(k, 2) for k in range(-2, 3)], repeat=3):
        x = (mpq(1), a, b, a, mpq(1), c, b, c, mpq(1))
        verdicts.add(semidefinite := bool(sympy.Matrix(3, 3, list(map(str, x))).det() >= 0))
        if semidefinite:
            problem.violated_row(x)
        else:
            with pytest.raises(Refusal):
                problem.violated_row(x)
    assert verdicts == {True, False}


PROBLEMS = [MaxCut(PENTAGON), ConvexMatching([*PENTAGON, (0, 0)]), LPBoost(*table(0))]


@pytest.mark.parametrize("problem", PROBLEMS, ids=lambda problem: problem.kind)
class TestEachProblem:
    def test_any_point_is_made_exactly_feasible(self, problem):
        for x in np.random.default_rng(0).uniform(-1, 1.5, (10, len(problem.names))):
            point = problem.feasible_near(x)
            assert not any(row.cuts_off(point) for row in problem.known)
            assert problem.violated_row(point) is None

    def test_a_forged_row_is_refused(self, problem):
        proof = checked(problem).certificate
        row = next(row for row, _ in proof.multipliers if row not in problem.known)
        forged = farkas.Row(row.terms, row.b - 1, label=row.label)
        stated = replace(proof.statement, rows=(*proof.statement.rows, forged))
        assert "is not the row" in farkas.verify(replace(proof, statement=stated), problem).reason

    def test_a_small_ball_is_refused(self, problem):
        proof = replace(checked(problem).certificate, radius=problem.radius / 2)
        assert "radius" in farkas.verify(proof, problem).reason


@pytest.mark.parametrize(
    ("problem", "point"),
    [(PROBLEMS[1], [mpq(1, 2)] * 5 + [0]), (PROBLEMS[2], [0] + [mpq(1, 14)] * 14)],
)
def test_a_point_that_only_the_oracle_rejects(problem, point):
    x = tuple(map(mpq, point))
    assert problem.violated_row(x).cuts_off(x)


@pytest.mark.parametrize(
    ("samples", "labels", "cause"),
    [
        ([[1], [2]], "aa", "labels"),
        ([[1], [2]], [0, 0], "two classes"),
        ([[1], [2, 3]], [0, 1], "has 2 features"),
        ([[1]], [0, 1], "1 samples but 2 labels"),
    ],
)
def test_bad_samples(samples, labels, cause):
    with pytest.raises(farkas.InputError, match=cause):
        LPBoost(samples, labels)
