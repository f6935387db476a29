"""The cubic closest to t⁴ on all of [−1, 1]: an LP with two rows for every t.

The least error is 1/8. It is reached at t = ±1/√2, so no finite set of rational rows proves it.
"""

from fractions import Fraction
from itertools import pairwise

import sympy

import farkas

t = sympy.Symbol("t")


def row_of(label):
    """sign·(p(s) − s⁴) ≤ e, for the coefficients of p and then e."""
    sign, s = label
    if sign not in (1, -1) or abs(s) > 1:
        raise ValueError("a label is a sign and a point of [-1, 1]")
    return farkas.Row([sign * s**k for k in range(4)] + [-1], sign * s**4, label=label)


def negative_at(q):
    """A rational in [−1, 1] where the polynomial q is negative; None if there is none."""
    width, roots = sympy.Rational(1, 4), q.sqf_part()
    while True:
        isolated = roots.intervals(inf=-1, sup=1, eps=width, sqf=True)
        ends = sorted({-1, 1}.union(*isolated))
        s = min([*ends, *[sympy.Rational(a + b, 2) for a, b in pairwise(ends)]], key=q)
        if q(s) < 0:
            return s
        if all(a == b or q(a) * q(b) for a, b in isolated):
            return None  # every stretch between two roots has been tried
        width **= 2


def oracle(x):
    error = sympy.Poly(sum(sympy.Rational(x[k]) * t**k for k in range(4)) - t**4, t)
    worst = {sign: negative_at(sympy.Rational(x[4]) - sign * error) for sign in (1, -1)}
    return [row_of((sign, Fraction(str(s)))) for sign, s in worst.items() if s is not None]


program = farkas.OracleProgram([0, 0, 0, 0, 1], oracle, row_of=row_of)
result = farkas.solve(program, gap=1e-12, numbers="fraction")
print(result.message, "after", result.oracle_calls, "calls of the oracle")
print("p(t) ≈", " + ".join(f"{float(result.x[k]):.6f}·t^{k}" for k in range(4)))
print(farkas.verify(result.certificate, program, numbers="fraction"))
print(farkas.verify(result.bound_certificate, program, numbers="fraction"))
