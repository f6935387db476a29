"""The nucleolus of a cooperative game, with one certificate for Maschler's whole sequence of LPs.

Each LP minimises the largest excess among the coalitions that the earlier LPs have not settled.
The game is the Talmud's: creditors share an estate that is smaller than their claims.
"""

import numpy as np
from flint import fmpz_mat

import farkas
from farkas import OracleProgram, Row


def nucleolus(n, worth):
    """The analysis of the last LP. `worth[S]` is the worth of the coalition with the bit mask S."""
    members, a, settled = np.arange(2**n)[:, None] >> np.arange(n) & 1, None, [2**n - 1]
    while a is None or not a.unique:
        kernel = np.array(fmpz_mat(members[settled].tolist()).nullspace()[0].tolist(), int)
        free, t = np.flatnonzero((members @ kernel).any(axis=1)), a.result.n if a else n

        def oracle(x, free=free, t=t):  # x[t] is this LP's own variable: the largest excess
            S = int(free[(worth[free] - members[free] @ x[:n]).argmax()])
            row = Row({**dict(enumerate(-members[S])), t: -1}, -worth[S], label=S)
            return row if row.cuts_off(x) else None

        known = [Row(dict.fromkeys(range(n), 1), worth[-1], equation=True)]
        known += [Row({i: -1}, -worth[2**i]) for i in range(n)]
        program = OracleProgram({t: 1}, oracle, known=known, n=t + 1)
        a = a.then(program) if a else farkas.analyze(program)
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
