"""Shannon's bound on the guessing number of a wheel on n vertices.

Variable S is the entropy of the set S of vertices. Each vertex is a function of its neighbours.
"""

from itertools import combinations

import numpy as np


def problem(n, Row, eps=0, explicit=False):
    full, rim = 2**n - 1, n - 1
    neighbours = [1 << (i + 1) % rim | 1 << (i - 1) % rim | 1 << rim for i in range(rim)]
    neighbours.append(full >> 1)
    known = [Row({0: 1}, 0, equation=True)] + [Row({S: -1}, 0) for S in range(1, full + 1)]
    for i, around in enumerate(neighbours):
        known += [Row({1 << i: 1}, 1), Row({full ^ 1 << i: 1, full: -1}, 0)]
        known.append(Row({around | 1 << i: 1, around: -1}, 0, equation=True))
    pairs = [(1 << i, 1 << j) for i, j in combinations(range(n), 2)]
    squares = [
        (S, S | a | b, S | a, S | b) for a, b in pairs for S in range(full) if not S & (a | b)
    ]
    table, signs = np.array(squares), (1, 1, -1, -1)

    def row(k):
        return Row(dict(zip(squares[k], signs, strict=True)), 0, label=k)

    def oracle(x):
        excess = np.array(x, float if eps else object)[table] @ signs
        return [row(k) for k in np.flatnonzero(excess > eps).tolist()]

    if explicit:
        known += map(row, range(len(squares)))
    return "max", [0] * full + [1], known, None if explicit else oracle


def truth(n):
    return None
