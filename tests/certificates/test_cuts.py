"""The checker's own cuts, against all subsets."""

import random
from itertools import combinations

import pytest

from farkas.certificates.problems.cuts import capacities, cut_below, odd_cut_below


@pytest.mark.parametrize(
    ("search", "directed", "step"),
    [(cut_below, True, 1), (cut_below, False, 1), (odd_cut_below, False, 2)],
)
def test_the_least_cut_is_found_and_no_lesser(search, directed, step):
    rng = random.Random(0)
    for _ in range(400):
        n, most = rng.randint(2, 9), rng.choice([1, 3, 20, 10**30])
        count = rng.randint(0, 5 * n)
        arcs = [(rng.randrange(n), rng.randrange(n), rng.randint(0, most)) for _ in range(count)]
        both = arcs if directed else arcs + [(v, u, c) for u, v, c in arcs]
        root, network = rng.randrange(n), capacities(n, arcs, directed)
        cuts = {
            frozenset(side): sum(c for u, v, c in both if u in side and v not in side)
            for size in range(1, n, step)
            for side in combinations(set(range(n)) - {root}, size)
        }
        least = min(cuts.values())
        assert search(network, root, least) is None
        assert cuts[frozenset(search(network, root, least + 1))] == least
