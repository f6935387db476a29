"""The information ratio of the Vámos access structure, by Shannon's inequalities.

The copy lemma adds n = 0 to 4 random variables. Random variable 0 is the secret. The LP's variable
S is the entropy h(S), and its variable 0 is the ratio. `truth` gives farkas's certified values.
"""

from fractions import Fraction
from itertools import combinations

import numpy as np

A, B, C, D = 3, 12, 48, 192
PLANES = {A | B, A | C, B | C, B | D, C | D}  # A | D is the missing one


def rank(S):
    return 3 if S in PLANES else min(S.bit_count(), 4)


def terms(*pairs):
    a = {}
    for S, s in pairs:
        a[S] = a.get(S, 0) + s
    return {S: s for S, s in a.items() if S and s}


def subsets(S):
    return [T for T in range(S + 1) if T & S == T]


def problem(n, Row, eps=0, explicit=False):
    known, m = [Row({1: 1}, 1, label="secret", equation=True)], 8
    known += [Row({1 << i: 1, 0: -1}, 0, label=("share", i)) for i in range(1, 8)]
    known += [
        Row(terms((S | 1, 1), (S, -1)), rank(S | 1) - rank(S), label=("access", S), equation=True)
        for S in range(2, 256, 2)
    ]
    for copied, over in {
        0: [],
        1: [([0], B | C)],
        2: [([0, 1], B | C)],
        3: [([0, 1], B | C), ([6], B | C)],
        4: [([0, 1], B | C), ([6, 7], B | C)],
    }[n]:
        old, new = 2**m - 1, (2 ** len(copied) - 1) << m
        for T in range(1, 2 ** len(copied)):
            original = sum(1 << v for k, v in enumerate(copied) if T >> k & 1)
            known += [
                Row(
                    terms((S | T << m, 1), (S | original, -1)),
                    0,
                    label=("copy", S | T << m),
                    equation=True,
                )
                for S in subsets(over)
            ]
        known.append(
            Row(
                terms((old, 1), (new | over, 1), (old | new, -1), (over, -1)),
                0,
                label=("independent", m),
                equation=True,
            )
        )
        m += len(copied)
    N = 2**m - 1
    known += [Row({N ^ 1 << i: 1, N: -1}, 0, label=("H", i)) for i in range(m)]
    triples = [
        (i, j, K)
        for i, j in combinations(range(m), 2)
        for K in range(N + 1)
        if not K & (1 << i | 1 << j)
    ]

    def row(i, j, K):
        return Row(
            terms((K | 1 << i, -1), (K | 1 << j, -1), (K | 1 << i | 1 << j, 1), (K, 1)),
            0,
            label=("I", i, j, K),
        )

    first, second, K = np.array(triples).T

    def oracle(x):
        h = np.array([0, *x[1:]], float if eps else object)
        gap = h[K | 1 << first | 1 << second] + h[K] - h[K | 1 << first] - h[K | 1 << second]
        return [row(*triples[k]) for k in np.flatnonzero(gap > eps)]

    known += [Row({S: -1}, 0) for S in range(N + 1)]
    return (
        "min",
        [1] + [0] * N,
        known + [row(*t) for t in triples] * explicit,
        None if explicit else oracle,
    )


def truth(n):
    return {0: 1, 2: Fraction(9, 8), 3: Fraction(9, 8), 4: Fraction(33, 29)}[n]
