"""A built-in problem goes on from the rows of an earlier result."""

import random
from itertools import combinations, permutations

import pytest

import farkas
from farkas.problems import Arborescence, HeldKarp, Matching


def tour(seed, n=12):
    rng = random.Random(seed)
    cities = [(100 * (v // 3) + rng.randint(0, 20), rng.randint(0, 20)) for v in range(n)]
    return HeldKarp([[abs(a - c) + abs(b - d) for c, d in cities] for a, b in cities])


def matching(seed, n=15):
    rng = random.Random(seed)
    pairs = combinations(range(n), 2)
    return Matching([(u, v, rng.randint(1, 9) + 50 * (u // 3 == v // 3)) for u, v in pairs])


def arborescence(seed, n=9):
    rng = random.Random(seed)
    pairs = permutations(range(n), 2)
    return Arborescence([(u, v, rng.randint(1, 9) + 50 * (u // 3 != v // 3)) for u, v in pairs], 0)


@pytest.mark.parametrize("build", [tour, matching, arborescence])
def test_start_saves_oracle_calls(build):
    first = farkas.solve(build(1), method="simplex")
    again = farkas.solve(build(1), method="simplex", start=first)
    assert again.value == first.value
    assert again.oracle_calls < first.oracle_calls
    assert farkas.verify(again.certificate, build(1))


@pytest.mark.parametrize("build", [tour, matching, arborescence])
def test_a_start_from_other_weights_leaves_the_optimum_right(build):
    result = farkas.solve(build(2), start=farkas.solve(build(1)))
    assert result.value == farkas.solve(build(2)).value
    assert farkas.verify(result.certificate, build(2))
