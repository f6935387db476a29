import math
import time

import pytest

from farkas import InputError
from farkas.model.events import PhaseStarted
from farkas.model.outcomes import LimitReached
from farkas.model.run import Run, seconds_left, tick


def test_the_limit_ends_with_its_run():
    with pytest.raises(LimitReached) as limit, Run(0):
        tick()
    assert (limit.value.reason, seconds_left()) == ("time", math.inf)


def test_a_run_inside_another_inherits_the_deadline_and_nothing_else():
    heard = []
    with Run(100, heard.append, max_calls=0, max_iterations=0) as outer:
        outer.hint = lambda: None
        with Run() as inner, Run(1000) as patient, Run(1) as hasty:
            inner.emit(PhaseStarted("inner"))
            inner.spend(5)
            assert inner.call_oracle(abs, -1) == 1
    assert inner.deadline == patient.deadline == outer.deadline > hasty.deadline
    assert (heard, inner.hint, outer.calls, outer.iterations) == ([], None, 0, 0)


def test_each_budget_has_its_reason():
    run = Run(max_calls=1, max_iterations=3)
    run.call_oracle(abs, 1)
    run.spend(3)
    with pytest.raises(LimitReached) as calls:
        run.call_oracle(abs, 1)
    with pytest.raises(LimitReached) as iterations:
        run.spend(1)
    assert (calls.value.reason, iterations.value.reason, run.calls) == ("calls", "iterations", 1)


@pytest.mark.parametrize("reaction", [lambda: "accepted", lambda: 1 / 0])
def test_an_answer_built_on_a_run_that_was_cut_short_is_not_believed(reaction):
    def oracle(_):
        with Run():
            time.sleep(max(seconds_left(), 0) + 0.01)
        return reaction()

    with Run(0.05) as run, pytest.raises(LimitReached, match="time"):
        run.call_oracle(oracle, None)


@pytest.mark.parametrize(
    "arguments", [(-1, None), (float("nan"), None), ("1", None), (1, 1), (1, None, -1)]
)
def test_bad_options(arguments):
    with pytest.raises(InputError, match="must be"):
        Run(*arguments)


def test_a_limit_beyond_the_floats_is_never_reached():
    with Run(10**400):
        assert seconds_left() > 1e100
