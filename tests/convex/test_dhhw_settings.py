"""examples/dhhw_settings.py, on small problems with known optima."""

import runpy
from pathlib import Path

import numpy as np
import pytest

from farkas.problems import MaxCut
from farkas.problems.convex_matching import ConvexMatching

SETTINGS = runpy.run_path(str(Path(__file__).parents[2] / "examples/dhhw_settings.py"))
TRIANGLES = [(3 * k + u, 3 * k + v) for k in range(4) for u, v in ((0, 1), (1, 2), (0, 2))]


@pytest.mark.parametrize("method", SETTINGS["METHODS"])
@pytest.mark.parametrize(
    ("problem", "optimum"),
    [(ConvexMatching(TRIANGLES[:6]), 2 / 6**0.5), (MaxCut(TRIANGLES[:3]), 3 / 6**0.5)],
)
def test_each_method_ends_by_the_authors_rule_with_true_bounds(method, problem, optimum):
    experiment = SETTINGS["Experiment"](problem, smart=False)
    result = experiment.run(method)
    assert result.lower <= optimum <= result.upper
    assert result.oracle_calls < experiment.iterations
    if method == "analytic-center" and isinstance(problem, MaxCut):  # as in the paper's Table 1
        assert experiment.iterations == 500
    else:
        assert result.upper - experiment.c @ result.accepted <= 1.001e-3
        assert experiment.iterations < 500


def test_an_enlarged_set_is_odd_and_violated_as_much():
    problem, x = ConvexMatching(TRIANGLES), np.full(12, 0.5)
    row = SETTINGS["enlarged"](problem.oracle(x), problem, x)
    assert (len(row.terms), row.b) == (9, 4)
