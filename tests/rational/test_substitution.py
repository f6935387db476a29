"""Substitution recovers a planted solution, also where the system is far from triangular."""

import random

import pytest
from gmpy2 import mpq

from farkas.rational.echelon import TooMuchWork
from farkas.rational.sparse import combination
from farkas.rational.substitution import substitute


def planted(n, entries, seed):
    """Columns with a dominant diagonal, and so of full rank, in n + 5 equations."""
    rng = random.Random(seed)
    columns = {
        u: {i: mpq(rng.randint(1, 3), 2) for i in rng.sample(range(n + 5), entries)}
        | {u: mpq(2 * entries + 1)}
        for u in range(n)
    }
    return columns, {u: mpq(rng.randint(1, 9), 7) for u in range(n) if u % 4}


@pytest.mark.parametrize("entries", [0, 1, 2, 6])
@pytest.mark.parametrize("seed", range(3))
def test_it_finds_the_solution_and_leaves_the_rest(entries, seed):
    columns, x = planted(30, entries, seed)
    rest = combination(x, columns)
    rest[34] = rest.get(34, 0) + mpq(1, 3)
    assert substitute(columns, rest, [True] * 34 + [False]) == x
    assert {i: left for i, left in rest.items() if left} == {34: mpq(1, 3)}


def test_a_large_dense_system_is_refused():
    columns, x = planted(80, 85, 0)
    with pytest.raises(TooMuchWork):
        substitute(columns, combination(x, columns), [True] * 85)
