import random
from itertools import combinations

import numpy as np
import pytest
from gmpy2 import mpq

import farkas
from farkas import Row
from farkas.cli import main
from farkas.lp.methods import Method, fold_listed_lp
from farkas.model.outcomes import LimitReached, Reason
from farkas.model.run import Run
from farkas.simplex import folding, symmetry, thresholds
from farkas.simplex.form import RowForm
from farkas.simplex.strategy import PassReason


@pytest.fixture
def fold_small(monkeypatch):
    monkeypatch.setattr(thresholds, "TINY_LP", 0)
    monkeypatch.setattr(thresholds, "FOLDED_NONZEROS", 0)


def solve(c, rows):
    """The result, and why folding passed; None if it did not."""
    method = Method("auto", None)
    result = farkas.maximize(c, known=rows, method=method)
    return result, dict(method.passes).get(fold_listed_lp)


def planted(seed):
    """A shuffled LP that a rotation maps to itself, with orbits of several sizes."""
    rng = random.Random(seed)
    sizes = [6, 6, *rng.choices([1, 2, 3, 6], k=2)]
    places = [(k, i) for k, size in enumerate(sizes) for i in range(size)]
    rng.shuffle(places)
    index = {place: j for j, place in enumerate(places)}
    costs = [mpq(rng.randint(-3, 3), rng.randint(1, 3)) for _ in sizes]
    rows = {}
    for length in [1] * rng.randint(0, 6) + [2, 3, 4, 3, 2]:
        terms = {p: mpq(rng.choice([-2, -1, 1, 3]), 3) for p in rng.sample(places, length)}
        side, equation = rng.randint(-2, 5), rng.random() < 0.15
        ranged = rng.random() < 0.3
        for turn in range(6):
            a = {index[k, (i + turn) % sizes[k]]: v for (k, i), v in terms.items()}
            rows[Row(a, side, equation=equation)] = None
            if ranged:
                rows[Row({j: -v for j, v in a.items()}, 3 - side)] = None
    return [costs[k] for k, _ in places], list(rows)


def assignment(n):
    rows = [Row({n * i + j: 1 for j in range(n)}, 1) for i in range(n)]
    rows += [Row({n * i + j: 1 for i in range(n)}, 1) for j in range(n)]
    return [1] * n * n, rows + [Row({k: -1}, 0) for k in range(n * n)]


def test_planted_symmetry_gives_the_unfolded_answer_for_every_status(fold_small):
    folded = []
    for seed in range(90):
        c, rows = planted(seed)
        result, passed = solve(c, rows)
        whole = farkas.maximize(c, known=rows, method="simplex")
        assert (result.status, result.value) == (whole.status, whole.value), seed
        assert result.status != "limit" and farkas.verify(result.certificate)
        folded += [result.status] * (passed is None)
    assert min(map(folded.count, ["optimal", "infeasible", "unbounded"])) >= 10


def test_a_system_without_an_objective_folds():
    _, rows = assignment(50)
    result = farkas.feasible(2500, known=[*rows, Row([-1] * 2500, -50)])
    assert set(result.x) == {mpq(1, 50)}


def test_the_quotient_has_a_variable_and_a_row_for_each_orbit():
    pairs = [Row({i: 1, j: 1}, 1) for i, j in combinations(range(9), 2)]
    with Run():
        quotient = folding.folded(RowForm(9, {0: mpq(1), 1: mpq(1)}, pairs)).quotient
    assert (quotient.c, quotient.rows) == ({0: 2}, [{0: 2}, {0: 1, 1: 1}, {1: 2}])


def test_numbers_that_round_to_one_double_are_told_apart():
    c, rows = assignment(50)
    c[7] += (tiny := mpq(1, 10**30))
    result, passed = solve(c, rows)
    assert (result.value, result.x[7], passed) == (50 + tiny, 1, None)


@pytest.mark.parametrize("bits", [0, 1, 2])
def test_a_hash_collision_passes_to_the_next_strategy(fold_small, monkeypatch, bits):
    mixed, reasons = symmetry._mixed, []
    monkeypatch.setattr(symmetry, "_mixed", lambda x: mixed(x) % np.uint64(2**bits))
    for seed in range(12):
        c, rows = planted(seed)
        result, passed = solve(c, rows)
        whole = farkas.maximize(c, known=rows, method="simplex")
        assert (result.status, result.value) == (whole.status, whole.value)
        reasons.append(passed)
    assert PassReason.HASH_COLLISION in reasons


@pytest.mark.parametrize(
    ("indices", "values", "row_colours", "column_colours", "expected"),
    [
        ([0, 1, 1, 0], [1, 2, 1, 2], [0, 0], [0, 0], True),
        ([0, 1, 0, 1], [1, 2, 1, 2], [0, 0], [0, 0], False),
        ([0, 1, 0, 1], [1, 1, 2, 2], [0, 0], [0, 0], False),
        ([0, 1, 1, 0], [1, 2, 1, 2], [0, 1], [0, 0], False),
        ([0, 1, 1, 0], [1, 2, 1, 2], [0, 0], [0, 1], False),
    ],
)
def test_the_exact_test_of_a_partition(indices, values, row_colours, column_colours, expected):
    one_class = symmetry.Partition(np.zeros(2, int), np.zeros(2, int))
    matrix = [0, 2, 4], indices, values, row_colours, column_colours
    assert symmetry.is_equitable(one_class, *matrix) is expected


def test_an_lp_without_symmetry_or_a_small_one_is_not_folded():
    _, rows = assignment(50)
    assert solve(list(range(2500)), rows)[1] == PassReason.NO_SYMMETRY
    assert solve(*assignment(10))[1] == PassReason.NOT_APPLICABLE


def test_callers_that_promise_a_vertex_get_one(fold_small):
    c, rows = assignment(4)
    assert set(solve(c, rows)[0].x) == {mpq(1, 4)}
    assert set(farkas.maximize(c, known=rows, method="simplex").x) == {0, 1}
    matrix = [[row.terms.get(j, 0) for j in range(16)] for row in rows[:8]]
    assert set(farkas.linprog([-1] * 16, A_ub=matrix, b_ub=[1] * 8).x) == {0, 1}
    cycle = farkas.problems.Matching([(i, (i + 1) % 8, 1) for i in range(8)])
    assert set(farkas.solve(cycle).x) == {0, 1}


def test_a_solution_file_holds_a_vertex(fold_small, tmp_path):
    model, solution = tmp_path / "pair.lp", tmp_path / "pair.sol"
    model.write_text("Maximize\n obj: x + y + z\nSubject To\n cap: x + y + z <= 1\nEnd\n")
    assert set(farkas.solve(farkas.read(model)).x) == {mpq(1, 3)}
    main(["solve", str(model), "--solution", str(solution)])
    assert sorted(line.split()[1] for line in solution.read_text().splitlines()[1:]) == list("001")


def test_a_limit_after_the_float_solve_has_the_bound_of_the_lifted_duals(monkeypatch):
    def out_of_time(*_):
        monkeypatch.undo()
        raise LimitReached(Reason.TIME, "the time limit was reached")

    monkeypatch.setattr(folding, "finish", out_of_time)
    c, rows = assignment(50)
    result = farkas.maximize(c, known=rows + [Row({k: 1}, 1) for k in range(2500)])
    assert result.status == "limit" and 50 <= result.bound < 51
