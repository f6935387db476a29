"""The lesson float-vs-exact, against SciPy called directly and answers worked out by hand."""

import numpy as np
import pytest
import scipy.optimize
from gmpy2 import mpq

from farkas import Column, Constraint, InputError, LinearProgram
from farkas.classroom.catalogue import lesson
from farkas.classroom.lessons.float_lens import Lens, frame_along
from farkas.classroom.lessons.float_vs_exact import WEDGE
from farkas.classroom.scene import Dots, Region, View
from farkas.model.numbers import dot

XY = Column("x"), Column("y")
N = 10**9


def told(lp=None):
    steps = lesson("float-vs-exact", lp).steps
    return steps, " ".join(step.sentence for step in steps), dict(steps[-1].numbers)


def scipy_says(monkeypatch, status, x=None, message=""):
    answer = scipy.optimize.OptimizeResult(
        status=status, x=x and np.array(x, float), message=message
    )
    monkeypatch.setattr(scipy.optimize, "linprog", lambda **_: answer)


def test_the_verdict_on_the_wedge_is_that_of_the_installed_scipy():
    theirs = scipy.optimize.linprog(
        [-1, -1], [[1, -1], [-N, N + 1]], [0, 2], bounds=[(0, 4), (0, None)]
    )
    steps, text, last = told()
    assert last["proven value"] == "4" and "hold every number" in text
    wrong = theirs.status in (2, 3) or (theirs.status == 0 and abs(theirs.fun + 4) > 1e-3)
    assert ("answer was wrong" in steps[-1].sentence) == wrong
    shown = [dict(step.numbers) for step in steps if "sum" in dict(step.numbers)][-1]
    assert (shown["m₁"], shown["m₂"], shown["sum"]) == (str(2 * N + 1), "2", "x + y ≤ 4")


def test_the_zoom_ends_where_the_violation_is_visible(monkeypatch):
    scipy_says(monkeypatch, 0, [4, 4 - 2**-29])
    steps, text, _ = told()
    view = next(step for step in steps if "fault shows" in step.sentence).pictures[0].view
    assert 2 <= (view.high[1] - view.low[1]) * 2**29 <= 8
    price = dict(next(step for step in steps if "price" in step.sentence).numbers)
    assert price["SciPy's error"] == "≈4" and "beyond its tip" in text


@pytest.mark.parametrize(
    ("status", "x", "verdict"),
    [
        (0, [2, 2], "was right, and"),
        (0, [2, 2 - 2**-40], "right up to rounding"),
        (0, [1, 1], "was wrong"),
        (2, None, "was wrong"),
        (3, None, "was wrong"),
        (4, None, "gave no answer"),
    ],
)
def test_another_scipy_is_judged_by_what_it_says(monkeypatch, status, x, verdict):
    scipy_says(monkeypatch, status, x)
    steps, text, last = told()
    assert verdict in steps[-1].sentence and last["proven value"] == "4"
    assert "beyond its tip" not in text


@pytest.mark.parametrize(
    ("rows", "objective", "status", "phrase"),
    [
        ([Constraint("r", {0: 1, 1: 1}, upper=-1)], {0: 1}, "infeasible", "0 ≤ −"),
        ([Constraint("r", {}, upper=-1)], {0: 1}, "infeasible", "0 ≤ −"),
        ([], {0: -1}, "unbounded", "direction d"),
        ([Constraint("<script>", {0: 1, 1: 2}, 4, 4)], {0: 1, 1: 1}, "optimal", "x + y ≥ 2"),
        ([Constraint("r", {0: 1}, upper=1)], None, "feasible", "Find a point"),
        ([], {}, "optimal", "The optimum is 7"),
    ],
)
def test_where_scipy_is_right_the_lesson_says_so(rows, objective, status, phrase):
    _, text, last = told(LinearProgram(XY, rows, objective, constant=7))
    assert last["proven status"] == status and phrase in text and "SciPy was right" in text


def test_an_lp_that_highs_will_not_read_is_no_claim_of_infeasibility(monkeypatch):
    scipy_says(monkeypatch, 2, message="(HiGHS Status 2: Model error)")
    assert told()[2]["SciPy's status"] == "no answer"


def test_numbers_that_doubles_cannot_hold():
    assert "rounded copy" in told(LinearProgram((Column("x", "1/10"), XY[1]), (), {0: 1}))[1]
    with pytest.raises(InputError, match="too large for one"):
        told(LinearProgram((Column("x", 0, "1e400"), XY[1]), (), {0: 1}))


@pytest.mark.parametrize("level", WEDGE.rows)
def test_levelling_keeps_every_slack(level):
    x = mpq(3, 7), mpq(-5, 2)
    shapes = Lens(WEDGE, View((0, 0), (1, 1)), level).picture([Dots([x])], "").shapes
    moved = next(shape for shape in shapes if isinstance(shape, Region)).rows
    assert shapes[-1].points == [at := frame_along(level).point(x)]
    assert [dot(r.terms, at) - r.b for r in moved] == [dot(r.terms, x) - r.b for r in WEDGE.rows]
