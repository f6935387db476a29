"""Small LPs with numbers from 10⁻⁴⁰⁰ to 10⁴⁰⁰, and their answers by Fourier-Motzkin elimination."""

from fractions import Fraction

from gmpy2 import mpq
from hypothesis import strategies as st

from farkas import Row

THRESHOLDS = (7, 9, 12, 15, 16, 18, 19, 20, 21, 30, 75, 100, 149, 154, 162, 200, 300, 308, 323, 400)
"""Powers of ten at which HiGHS, a double or the square of a double changes its behaviour."""


def exponents(most):
    edges = [sign * e for e in (1, *THRESHOLDS) if e <= most for sign in (1, -1)]
    return st.one_of(st.just(0), st.sampled_from(edges), st.integers(-most, most))


@st.composite
def extreme_lps(draw, most=400, variables=3):
    """(c, rows). Either each number has its own size, or a tame LP is scaled."""
    n, ten = draw(st.integers(1, variables)), Fraction(10)
    sizes, digits = exponents(most), st.integers(-3, 3)
    if draw(st.booleans()):
        numbers = st.builds(lambda digit, e: digit * ten**e, digits, sizes)
        factors, units = st.just(1), [1] * n
    else:
        numbers, factors = digits, exponents(most // 2).map(ten.__pow__)
        units = [draw(factors) for _ in range(n)] if draw(st.booleans()) else [draw(factors)] * n

    def line():
        factor = draw(factors)
        return [factor * unit * draw(numbers) for unit in units], factor * draw(numbers)

    sides = [(*line(), draw(st.integers(0, 9)) == 9) for _ in range(draw(st.integers(0, 5)))]
    if draw(st.integers(0, 3)):  # a box makes an optimum likely
        for j, unit in enumerate(units):
            for sign in (1, -1):
                a = [sign * (i == j) for i in range(n)]
                sides.append((a, abs(draw(numbers)) / Fraction(unit), False))
    rows = [Row(a, b, label=i, equation=equation) for i, (a, b, equation) in enumerate(sides)]
    return line()[0], rows


def maximum(c, rows):
    """(status, value): eliminate x from the rows and t ≤ c·x, and read the bounds on t."""
    n = len(c)
    system = {(*(-mpq(v) for v in c), mpq(1), mpq(0))} | {
        tuple(sign * mpq(v) for v in (*row.a, 0, row.b))
        for row in rows
        for sign in ((1, -1) if row.equation else (1,))
    }
    for j in range(n):
        above = {tuple(v / p[j] for v in p) for p in system if p[j] > 0}
        below = {tuple(v / p[j] for v in p) for p in system if p[j] < 0}
        system = {p for p in system if p[j] == 0} | {
            tuple(u - v for u, v in zip(p, q, strict=True)) for p in above for q in below
        }
    if any(p[n] == 0 and p[-1] < 0 for p in system):
        return "infeasible", None
    bounds = [p[-1] / p[n] for p in system if p[n]]
    return ("optimal", min(bounds)) if bounds else ("unbounded", None)
