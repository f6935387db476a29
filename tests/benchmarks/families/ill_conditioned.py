"""LPs with short descriptions whose bases are too ill-conditioned for doubles."""

from fractions import Fraction
from math import lcm


def hilbert(n, Row):
    """Hx ≤ H·1 for Hilbert's matrix, with the sum of its rows as costs. The optimum is all ones."""
    matrix = [[Fraction(1, i + j + 1) for j in range(n)] for i in range(n)]
    rows = [Row(a, sum(a)) for a in matrix] + [Row({j: -1}, 0) for j in range(n)]
    return "max", list(map(sum, matrix)), rows, None


def approximation(n, Row):
    """The polynomial of degree below n that is nearest to tⁿ on 6n + 1 points of [-1, 1]."""
    grid = [Fraction(k * (27 * n * n - k * k), 54 * n**3) for k in range(-3 * n, 3 * n + 1)]
    rows = [Row([s * t**j for j in range(n)] + [-1], s * t**n) for t in grid for s in (1, -1)]
    return "min", [0] * n + [1], rows, None


def chebyshev(n, Row, grid=1000, in_integers=False):
    """The even polynomial of degree 2n that is nearest to |t| on the points k/grid, by an oracle.

    The oracle computes in the query's rationals, or, several times faster, `in_integers`.
    """

    def rational_excesses(x):
        for k in range(grid + 1):
            t, p = type(x[0])(k) / grid, 0
            for coefficient in x[n::-1]:
                p = p * (t * t) + coefficient
            yield abs(p - t) - x[n + 1], k, 1 if p > t else -1

    def integer_excesses(x):
        scale = lcm(*[v.denominator for v in x])
        whole = [(v * scale).numerator * grid ** (2 * n - 2 * j) for j, v in enumerate(x[:-1])]
        step = scale * grid ** (2 * n - 1)
        error = (x[-1] * step * grid).numerator
        for k in range(grid + 1):
            p = 0
            for coefficient in reversed(whole):
                p = p * (k * k) + coefficient
            yield abs(p - k * step) - error, k, 1 if p > k * step else -1

    def oracle(x):
        excesses = integer_excesses(x) if in_integers else rational_excesses(x)
        excess, k, s = max(excesses, key=lambda found: found[0])
        if excess <= 0:
            return None
        t = Fraction(k, grid)
        return Row([s * t ** (2 * j) for j in range(n + 1)] + [-1], s * t)

    return "min", [0] * (n + 1) + [1], [Row({n + 1: -1}, 0)], oracle


def majorant(n, Row, grid=300):
    """The sum of x_j/(t + j) that lies above |t - 1/3| on a grid of [0, 1], is exact at t = 1, and
    is least on average. The oracle returns the most violated row."""
    points = [Fraction(k, grid) for k in range(grid + 1)]
    rows = [Row([-1 / (t + j) for j in range(1, n + 1)], -abs(t - Fraction(1, 3))) for t in points]
    *inequalities, last = rows
    costs = [-sum(row.a[j] for row in rows[:: grid // 60]) for j in range(n)]

    def oracle(x):
        def excess(row):
            return sum(a * x[j] for j, a in row.terms.items()) - row.b

        worst = max(inequalities, key=excess)
        return worst if excess(worst) > 0 else None

    return "min", costs, [Row(last.a, last.b, equation=True)], oracle
