"""Tied weights, which stall row generation until Edmonds' algorithms give a hint."""

import random

import pytest
from gmpy2 import mpq

import farkas
from farkas.model.numbers import dot
from farkas.model.run import Hint
from farkas.problems import Arborescence, Matching
from support.graphs import cheapest_arborescence, heaviest_matching


def tied_edges(rng, n, m, weights):
    ring = [(v, (v + 1) % n) for v in range(n)]
    others = [(rng.randrange(n), rng.randrange(n)) for _ in range(m)]
    return [(u, v, rng.choice(weights)) for u, v in ring + others]


def best_value(problem):
    edges = [(u, v, int(weight)) for u, v, weight in problem.edges]
    if problem.maximize:
        return heaviest_matching(edges)
    return cheapest_arborescence(edges, problem.vertices, problem.root)


@pytest.mark.parametrize("kind", [Matching, Arborescence])
@pytest.mark.parametrize("weights", [[1], [-1, 0, 2, 3], range(20, 30)])
def test_a_hint_is_an_optimum_with_rows_that_prove_it(kind, weights):
    rng = random.Random(1)
    for _ in range(25):
        n = rng.randint(2, 40)
        problem = kind(tied_edges(rng, n, rng.randint(0, 3 * n), weights))
        point, rows = problem.hint()
        known = [*problem.known, *rows]
        assert not any(row.cuts_off(point) for row in known) and not problem.oracle(point)
        optimize = farkas.maximize if problem.maximize else farkas.minimize
        bound = optimize(problem.objective, lambda x: None, known=known).value
        assert dot(dict(enumerate(problem.objective)), point) == bound == best_value(problem)


@pytest.mark.parametrize(("kind", "weights"), [(Matching, [1]), (Arborescence, [0, 1, 2])])
def test_ties_take_few_rounds(kind, weights):
    side, rng = 15, random.Random(1)
    cells = [(i, j) for i in range(side) for j in range(side)]
    pairs = [(p, q) for p in cells for q in cells if max(abs(p[0] - q[0]), abs(p[1] - q[1])) == 1]
    problem = kind([(cells.index(p), cells.index(q), rng.choice(weights)) for p, q in pairs])
    result = farkas.solve(problem, time_limit=60)
    assert result.value == best_value(problem)
    assert result.oracle_calls <= 10
    assert farkas.verify(result.certificate, problem)


@pytest.mark.parametrize("fault", ["not optimal", "breaks a known row", "breaks an odd set"])
def test_a_wrong_hint_is_ignored(fault):
    problem = Matching([(u, v) for v in range(11) for u in range(v)])
    point = {
        "not optimal": [0] * 55,
        "breaks a known row": [5] + [0] * 54,
        "breaks an odd set": [
            mpq(1, 2) if v < 3 or 3 <= u < v < 6 else int((u, v) in [(6, 7), (8, 9)])
            for u, v, _ in problem.edges
        ],
    }[fault]
    asked = []

    def hint():
        asked.append(fault)
        return Hint(tuple(map(mpq, point)), [problem.row_of(frozenset(range(11)))])

    problem.hint = hint
    result = farkas.solve(problem)
    assert (result.status, result.value, asked) == ("optimal", 5, [fault])
