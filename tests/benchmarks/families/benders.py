"""Birge and Louveaux's farmer by single-cut Benders, with n random yields; n = 3 is the book's.

The exact oracle solves the recourse LPs by farkas, and the float one by SciPy, with rounded rows.
"""

import random
from fractions import Fraction

Q = [238, 210, -170, -150, -36, -10]
W = [[-1, 0, 1, 0, 0, 0], [0, -1, 0, 1, 0, 0], [0, 0, 0, 0, 1, 1], [0, 0, 0, 0, 1, 0]]
H = [-200, -240, 0, 6000]


def yields(n):
    rng = random.Random(n)
    return [
        [
            y * Fraction(80 + 20 * s if n == 3 else rng.randint(80, 120), 100)
            for y in (Fraction(5, 2), 3, 20)
        ]
        for s in range(n)
    ]


def problem(n, Row, eps=0):
    if eps:
        from scipy.optimize import linprog
    else:
        from farkas import linprog
    scenarios = [[float(v) for v in t] for t in yields(n)] if eps else yields(n)

    def oracle(x):  # x[3] is the expected recourse
        a, b = [0, 0, 0, -1], 0
        for t in scenarios:
            y = linprog(
                Q, W, [h + v * u for h, v, u in zip(H, [*t, 0], x, strict=True)]
            ).ineqlin.marginals
            b -= sum(p * h for p, h in zip(y, H, strict=True)) / n
            for j in range(3):
                a[j] += y[j] * t[j] / n
        if sum(p * v for p, v in zip(a, x, strict=True)) > b + eps:
            return Row(a, b, label=tuple(x[:3]))
        return None

    return (
        "min",
        [150, 230, 260, 1],
        [Row([1, 1, 1, 0], 500, label="land")] + [Row({j: -1}, 0) for j in range(3)],
        oracle,
    )


def truth(n):
    """In floats: the extensive form."""
    import numpy as np
    import scipy.sparse as sp
    from scipy.optimize import linprog

    T = sp.vstack(
        [sp.coo_array(np.vstack([-np.diag(np.array(t, float)), np.zeros(3)])) for t in yields(n)]
    )
    A = sp.block_array(
        [[sp.coo_array(np.ones((1, 3))), None], [T, sp.kron(sp.eye_array(n), np.array(W))]]
    )
    return linprog([150, 230, 260] + [q / n for q in Q] * n, A, [500] + H * n).fun
