"""At a nondegenerate optimum the ranges of the LP are those of its basis, which HiGHS gives."""

import math
import os
import random

import highspy
import pytest

import farkas

NAMES = os.environ.get("FARKAS_RANGED", "kb2 scagr7 share1b").split()
SAMPLE = int(os.environ.get("FARKAS_SAMPLE", 5))
"""The constraints, and the variables, that are compared in each LP."""


def close(ours, theirs):
    if ours is None:
        return math.isinf(theirs)
    return math.isclose(ours, theirs, rel_tol=1e-6, abs_tol=1e-7)


@pytest.mark.parametrize("name", NAMES)
def test_netlib(name, data):
    path = data / "netlib" / f"{name}.mps.gz"
    highs = highspy.Highs()
    highs.silent()
    highs.readModel(str(path))
    highs.run()
    status, ranging = highs.getRanging()
    assert status == highspy.HighsStatus.kOk
    basis, solution = highs.getBasis(), highs.getSolution()
    lp = farkas.read(path)
    analysis = farkas.analyze(lp)
    rng = random.Random(name)

    # Of a basic row HiGHS ranges the activity, not the side.
    tight = [
        i for i, kind in enumerate(basis.row_status) if kind != highspy.HighsBasisStatus.kBasic
    ]
    for i in rng.sample(tight, min(SAMPLE, len(tight))):
        row = lp.constraints[i].name
        left, right = analysis.shadow_price(row)
        assert left == right and close(left, solution.row_dual[i]), row
        lower, upper = analysis.side_range(row)
        assert close(lower, ranging.row_bound_dn.value_[i]), row
        assert close(upper, ranging.row_bound_up.value_[i]), row
    for j in rng.sample(range(lp.n), min(SAMPLE, lp.n)):
        column = lp.columns[j].name
        lower, upper = analysis.cost_range(column)
        assert close(lower, ranging.col_cost_dn.value_[j]), column
        assert close(upper, ranging.col_cost_up.value_[j]), column
    assert analysis.unique
    assert farkas.verify(analysis.certificate, lp)
