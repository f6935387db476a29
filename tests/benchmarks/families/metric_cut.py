"""The metric relaxation of the maximum cut in a circulant graph on n vertices."""

from itertools import combinations

import numpy as np

JUMPS = {1: 3, 2: 2, 5: 4, 7: 1}
"""The weight of an edge, by the distance of its ends around the circle."""
TRIANGLES = [((1, 1, 1), 2), ((1, -1, -1), 0), ((-1, 1, -1), 0), ((-1, -1, 1), 0)]


def problem(n, Row, eps=0, explicit=False):
    index = {pair: k for k, pair in enumerate(combinations(range(n), 2))}
    triples = [[index[p] for p in combinations(t, 2)] for t in combinations(range(n), 3)]
    table = np.array(triples)

    def row(k, signs, side):
        return Row(dict(zip(triples[k], signs, strict=True)), side, label=(k, signs))

    def oracle(x):
        lengths = np.array(x, float if eps else object)[table]
        return [
            row(k, signs, side)
            for signs, side in TRIANGLES
            for k in np.flatnonzero(lengths @ signs > side + eps).tolist()
        ]

    known = [Row({k: sign}, max(sign, 0)) for k in index.values() for sign in (1, -1)]
    if explicit:
        known += [row(k, *triangle) for k in range(len(triples)) for triangle in TRIANGLES]
    c = [JUMPS.get(min(j - i, n - j + i), 0) for i, j in index]
    return "max", c, known, None if explicit else oracle


def truth(n):
    return None
