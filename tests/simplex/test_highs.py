"""No status of HiGHS goes unread, and a refusal costs only time."""

import highspy
import numpy as np
import pytest

import farkas
from farkas import Row
from farkas.simplex.highs import HighsRefusal, new_highs

CALLS = [
    *("setOptionValue", "addVars", "changeColsCost", "addRows"),
    *("changeColsBounds", "changeRowsBounds", "run"),
]


def test_an_error_is_raised():
    with pytest.raises(HighsRefusal, match="addVars"):
        new_highs().addVars(1, np.array([1e21]), np.array([np.inf]))


@pytest.mark.parametrize("name", CALLS)
def test_the_answer_is_proven_whichever_call_is_refused(name, monkeypatch):
    refused = []

    def refuse(*_):
        refused.append(name)
        return highspy.HighsStatus.kError

    monkeypatch.setattr(highspy.Highs, name, refuse)
    rows = [Row([1 + (i == j) for j in range(11)], 12) for i in range(11)]
    assert farkas.maximize([1] * 11, known=rows).value == 11
    assert refused
    by_oracle = farkas.maximize(
        [1] * 11, lambda x: [r for r in rows if r.cuts_off(x)], bounds=(0, 9)
    )
    assert by_oracle.value == 11
