"""The nucleolus of a cooperative game, with one certificate for Maschler's whole sequence of LPs.

Each LP minimises the largest excess among the coalitions that the earlier LPs have not settled.
The game is the Talmud's: creditors share an estate that is smaller than their claims.
"""

from functools import reduce

import numpy as np
from flint import fmpz_mat

import farkas
from farkas import OracleProgram, Row


def nucleolus(n, worth):
    """The analysis of the last LP. `worth[S]` is the worth of the coalition with the bit mask S."""
    bits, settled = np.arange(2**n)[:, None] >> np.arange(n) & 1, [2**n - 1]
    total, floors = Row([1] * n, worth[-1], equation=True), [(worth[2**i], None) for i in range(n)]
    a = farkas.analyze(OracleProgram([0] * n, known=[total], bounds=floors))  # the imputations
    while not a.unique:
        kernel = np.array(fmpz_mat(bits[settled].tolist()).nullspace()[0].tolist(), int)
        free, t = np.flatnonzero((bits @ kernel).any(axis=1)), a.result.n

        def oracle(x, free=free, t=t):  # x[t] is this LP's own variable: the largest excess
            gap = reduce(lambda sums, share: np.append(sums, sums + share), x[:n], x[t]) - worth
            S = int(free[gap[free].argmin()])
            return Row([*-bits[S], *[0] * (t - n), -1], -worth[S], label=S) if gap[S] < 0 else None

        a = a.then(OracleProgram({t: 1}, oracle, n=t + 1))
        settled += [S for S in a.always_tight if isinstance(S, int)]
    return a


if __name__ == "__main__":
    claims, estate = np.array([100, 200, 300, 450, 700, 900]), 1000
    inside = np.arange(2 ** len(claims))[:, None] >> np.arange(len(claims)) & 1
    # A coalition is worth what is left once all the other creditors are paid in full.
    analysis = nucleolus(len(claims), np.maximum(0, estate - (1 - inside) @ claims))
    print("the shares are", *analysis.result.x[: len(claims)])
    verdict = farkas.verify(analysis.certificate)
    print(
        f"the certificate for all {analysis.result.n - len(claims)} LPs is valid: {verdict.valid}"
    )
