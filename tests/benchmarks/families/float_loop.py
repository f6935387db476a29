"""The baseline: the cutting-plane loop on highspy that a user would otherwise write."""

import time

import highspy
import numpy as np


def Row(a, b, label=None, equation=False):
    return (a if isinstance(a, dict) else dict(enumerate(a))), b, equation


def solve(sense, c, known, oracle, seconds, solver="choose"):
    h, n, calls, end = highspy.Highs(), len(c), 0, time.time() + seconds
    h.setOptionValue("output_flag", False)
    h.setOptionValue("solver", solver)
    h.setOptionValue("time_limit", float(seconds))
    box = 1e9 if oracle else np.inf
    h.addVars(n, np.full(n, -box), np.full(n, box))
    h.changeColsCost(n, np.arange(n), np.array(c, float) * (-1 if sense == "max" else 1))
    rows = known
    while time.time() < end:
        for a, b, equation in rows:
            h.addRow(
                float(b) if equation else -np.inf,
                float(b),
                len(a),
                list(a),
                [float(v) for v in a.values()],
            )
        h.run()
        if h.getModelStatus() != highspy.HighsModelStatus.kOptimal:
            return h.modelStatusToString(h.getModelStatus()), None, calls
        x, calls = h.getSolution().col_value, calls + 1
        if not (rows := oracle and oracle(x)):
            return "optimal", float(np.dot(np.array(c, float), x)), calls
        rows = rows if isinstance(rows, list) else [rows]
    return "limit", None, calls
