"""Rounds by the interior-point method, on LPs over Shannon's inequalities."""

import random
from itertools import combinations

import numpy as np
import pytest
from gmpy2 import mpq

import farkas
from farkas import Row
from farkas.model.goal import Goal
from farkas.simplex import large_rounds, relaxation, thresholds
from farkas.simplex.float_solvers import unit_row, unit_rows, violations

N = 5
ALL = 2**N - 1


def submodularity():
    """Variable S is the entropy of the set S."""
    return [
        Row({K | 1 << i | 1 << j: 1, K: 1, K | 1 << i: -1, K | 1 << j: -1}, 0)
        for i, j in combinations(range(N), 2)
        for K in range(ALL + 1)
        if not K & (1 << i | 1 << j)
    ]


KNOWN = [
    Row({0: 1}, 0, equation=True),
    *[Row({S: -1}, 0) for S in range(1, ALL + 1)],
    *[Row({1 << i: 1}, 1) for i in range(N)],
    *[Row({ALL ^ 1 << i: 1, ALL: -1}, 0) for i in range(N)],
]
SYMMETRIC = [{2: -3, 3: 2, 4: 1}.get(S.bit_count(), 0) for S in range(ALL + 1)]


def uneven(seed):
    rng = random.Random(seed)
    return [rng.randint(-20, 20) for _ in range(ALL + 1)]


def all_violated(rows, tolerance=0):
    def oracle(x):
        return [r for r in rows if sum(a * x[j] for j, a in r.terms.items()) > r.b + tolerance]

    return oracle


@pytest.fixture
def solves(monkeypatch):
    """Lets these small LPs count as large. Lists the partition of each interior-point solve."""
    monkeypatch.setattr(thresholds, "CENTRAL_COLUMNS", 10)
    monkeypatch.setattr(thresholds, "FOLDING_COLUMNS_WITH_FLOAT_ORACLE", 10)
    monkeypatch.setattr(thresholds, "LARGE_ROUND_PIVOTS", 2)
    monkeypatch.setattr(thresholds, "LARGE_ROUND_ROWS_PER_COLUMN", 0.1)
    partitions, solve = [], relaxation.solve_centrally
    monkeypatch.setattr(
        relaxation, "solve_centrally", lambda lp, p: partitions.append(p) or solve(lp, p)
    )
    return partitions


def listed_value(c):
    return farkas.maximize(c, None, known=KNOWN + submodularity(), method="simplex").value


@pytest.mark.parametrize("floats", [False, True])
def test_a_symmetric_oracle_keeps_every_round_folded(solves, floats):
    rows = submodularity()
    rough = all_violated(rows, 1e-6) if floats else None
    result = farkas.maximize(SYMMETRIC, all_violated(rows), known=KNOWN, float_oracle=rough)
    assert result.status == "optimal" and result.value == listed_value(SYMMETRIC)
    assert len(solves) >= 2 and {p.columns.max() for p in solves} == {N}
    assert len({(S.bit_count(), v) for S, v in enumerate(result.x)}) == N + 1


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("method", ["auto", "simplex"])
def test_large_rounds_without_symmetry(solves, seed, method):
    result = farkas.maximize(
        uneven(seed), all_violated(submodularity()), known=KNOWN, method=method
    )
    assert result.status == "optimal" and result.value == listed_value(uneven(seed))
    assert solves and not any(solves)


def test_the_simplex_method_folds_nothing_and_ends_at_a_vertex(solves):
    rows = submodularity()
    result = farkas.maximize(SYMMETRIC, all_violated(rows), known=KNOWN, method="simplex")
    x = result.x
    tight = [r for r in KNOWN + rows if sum(a * x[j] for j, a in r.terms.items()) == r.b]
    matrix = [[float(r.terms.get(j, 0)) for j in range(ALL + 1)] for r in tight]
    assert not any(solves) and np.linalg.matrix_rank(matrix) == ALL + 1


def test_an_oracle_with_one_row_a_call_is_left_to_the_simplex_method(solves):
    oracle = all_violated(submodularity())
    result = farkas.maximize(SYMMETRIC, lambda x: oracle(x)[:1], known=KNOWN)
    assert result.value == listed_value(SYMMETRIC)
    assert len(solves) <= 2  # the second has a box around the variables


def test_an_oracle_with_less_symmetry_than_the_known_rows(solves):
    rows = [*submodularity(), Row({7: 3}, 4), Row({1: 2, 30: 1}, 3)]
    result = farkas.maximize(SYMMETRIC, all_violated(rows), known=KNOWN)
    assert solves and result.value == farkas.maximize(SYMMETRIC, None, known=KNOWN + rows).value


def test_a_symmetric_conflict_is_proven(solves):
    rows = [*submodularity(), Row({ALL: -1}, -N - 1)]
    assert farkas.maximize(SYMMETRIC, all_violated(rows), known=KNOWN).status == "infeasible"
    assert solves


def test_a_float_oracle_alone_ends_with_the_simplex_method(solves):
    rough = all_violated(submodularity(), 1e-7)
    result = farkas.maximize(SYMMETRIC, None, known=KNOWN, float_oracle=rough)
    assert solves and result.bound == listed_value(SYMMETRIC)


def test_rows_that_only_steer_are_replaced(solves):
    rows = submodularity()
    rounded = [Row({j: float(a) / 3 for j, a in r.terms.items()}, 0.0) for r in rows]
    rough = all_violated(rounded, 1e-7)
    result = farkas.maximize(SYMMETRIC, all_violated(rows), known=KNOWN, float_oracle=rough)
    assert solves and result.status == "optimal" and result.value == listed_value(SYMMETRIC)


def test_a_box_that_misses_the_optimum_proves_nothing(solves, monkeypatch):
    finish_near, answers = large_rounds.finish_near, []

    def elsewhere(relaxation, x, run):
        answers.append(finish_near(relaxation, x / 2, run))
        return answers[-1]

    monkeypatch.setattr("farkas.simplex.float_generation.finish_near", elsewhere)
    result = farkas.maximize(SYMMETRIC, all_violated(submodularity()), known=KNOWN)
    assert answers == [None] and result.value == listed_value(SYMMETRIC)


@pytest.mark.parametrize("extreme", [1, mpq(10) ** 30, mpq(10) ** 400, mpq(10) ** -400])
def test_many_rows_are_scaled_as_each_one_is(extreme):
    rows = [Row({k: 3, k + 1: mpq(-k - 1, 7)}, k, equation=k % 2 == 0) for k in range(20)]
    rows += [Row({0: extreme, 5: extreme}, extreme), Row({0: 1, 1: 1}, 10**30)]
    units, x = unit_rows(rows), np.arange(21.0)
    singly = [unit_row(r.terms, r.b if r.equation else None, r.b) for r in rows]
    for unit, single in zip(units, singly, strict=True):
        assert list(unit.columns) == list(single.columns)
        assert np.allclose([*unit.values, *unit[2:]], [*single.values, *single[2:]])
    assert np.allclose(violations(units, x), [violations([row], x)[0] for row in singly])


@pytest.mark.parametrize("solver", ["interior point", "simplex", "tableau"])
def test_the_duals_offered_combine_the_rows_into_the_objective(solver, request, monkeypatch):
    if solver == "interior point":
        request.getfixturevalue("solves")
    if solver == "tableau":
        monkeypatch.setattr(thresholds, "TABLEAU_AFTER_ROUNDS", 0)
    sources = []
    monkeypatch.setattr(Goal, "offer_duals", lambda _, source: sources.append(source))
    # Each row has two entries, so that no variable has a bound with a dual value.
    known = [Row({j: -3, j + 1: 1}, 0) for j in range(0, 20, 2)]
    rows = [Row({j: 7, j + 1: b}, 70) for j in range(0, 20, 2) for b in (7, 1)]
    c = [-5, 20] * 10
    result = farkas.maximize(c, all_violated(rows), known=known)
    combined, bound = np.zeros(20), 0
    for row, weight in sources[-1]():
        combined[list(row.terms)] += [weight * float(a) for a in row.terms.values()]
        bound += weight * float(row.b)
    assert result.value == 1375
    assert np.allclose(combined, c, atol=1e-4) and bound == pytest.approx(1375, rel=1e-5)
