import numpy as np
import pytest
import sympy

import farkas
from farkas.problems import HeldKarp, LPBoost

SQUARE = [[0, 3, 5, 4], [3, 0, 4, 5], [5, 4, 0, 3], [4, 5, 3, 0]]


@pytest.mark.filterwarnings("ignore::PendingDeprecationWarning")
@pytest.mark.parametrize("table", [np.array, np.matrix, sympy.Matrix])
def test_a_matrix_is_read_by_rows(table):
    assert farkas.solve(HeldKarp(table(SQUARE))).value == 14
    labels, stump = [0, 0, 1, 1], ("stump", 1, 3, 1)
    assert LPBoost(table(SQUARE), labels).row_of(stump) == LPBoost(SQUARE, labels).row_of(stump)
