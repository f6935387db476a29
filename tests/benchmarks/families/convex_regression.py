"""The convex function nearest in ℓ₁ to n noisy samples in the plane. It has no symmetry.

Sample i has four variables: the function's value, its two slopes, and the error.
"""

import random


def problem(n, Row, eps=0, explicit=False):
    rng = random.Random(n)
    points = [(rng.randint(-100, 100), rng.randint(-100, 100)) for _ in range(n)]
    known = []
    for i, (u, v) in enumerate(points):
        y = (u * u + v * v) // 50 + rng.randint(-40, 40)
        known += [Row({4 * i: sign, 4 * i + 3: -1}, sign * y) for sign in (1, -1)]

    def row(i, j):
        (u, v), (s, t) = points[i], points[j]
        terms = {4 * i: 1, 4 * j: -1, 4 * i + 1: s - u, 4 * i + 2: t - v}
        return Row({k: a for k, a in terms.items() if a}, 0, label=(i, j))

    def oracle(x):
        rows = []
        for i, (u, v) in enumerate(points):
            value, du, dv = x[4 * i : 4 * i + 3]
            excess = [
                value + du * (s - u) + dv * (t - v) - x[4 * j] for j, (s, t) in enumerate(points)
            ]
            if (worst := max(excess)) > eps:
                rows.append(row(i, excess.index(worst)))
        return rows

    if explicit:
        known += [row(i, j) for i in range(n) for j in range(n) if i != j]
    return "min", [0, 0, 0, 1] * n, known, None if explicit else oracle


def truth(n):
    return None
