"""The rounded copy of a form, at every size of data."""

import pytest
from gmpy2 import mpq

from farkas.model.row import Row
from farkas.model.run import Run
from farkas.simplex.form import FloatStatus, RowForm
from farkas.simplex.proposer import Proposer


@pytest.mark.parametrize("row_power", [0, 9, -9, 400, -400])
@pytest.mark.parametrize("cost_power", [0, 400, -400])
def test_duals_are_in_the_units_of_the_form(row_power, cost_power):
    r, c = mpq(10) ** row_power, mpq(10) ** cost_power
    rows = [Row([r, 2 * r], 4 * r), Row([3, 1], 7)]
    form = RowForm(2, {0: c, 1: c}, rows)
    proposer = Proposer(form, Run())
    assert proposer.duals() == {}
    assert proposer.propose().status == FloatStatus.OPTIMAL
    duals = proposer.duals()
    assert [float(duals[2] * r / c), float(duals[3] / c)] == pytest.approx([0.4, 0.2])
