"""The ellipsoid lesson's pictures and claims, against geometry and the simplex method."""

import math

import pytest
from gmpy2 import mpq

import farkas
from farkas import Column, Constraint, LinearProgram
from farkas.classroom import lesson
from farkas.classroom.lessons import ellipsoid_runs
from farkas.classroom.lessons.ellipsoid import TRIANGLE
from farkas.classroom.scene import Ellipse
from farkas.classroom.wording import number

pytest.importorskip("matplotlib")

VERTICES = [(mpq(1, 2), 0), (mpq(-3, 2), -2), (mpq(5, 2), -2)]
FREE = [Column("x", None), Column("y", None)]
PLUS = [Column("x"), Column("y")]
SUM = {0: 1, 1: 1}


@pytest.fixture(scope="module")
def steps():
    return lesson("ellipsoid").steps


def shapes(step):
    return {shape.label: shape for shape in step.pictures[0].shapes}


def cuts(steps):
    return [step for step in steps if "cut" in shapes(step)]


def determinant(ellipse):
    (a, b), (_, c) = ellipse.Q
    return a * c - b * b


def holds(ellipse, x):
    (a, b), (_, c) = ellipse.Q
    u, v = (p - q for p, q in zip(x, ellipse.centre, strict=True))
    return c * u * u - 2 * b * u * v + a * v * v <= determinant(ellipse)


def check_cuts(steps):
    for step in cuts(steps):
        shown, view = shapes(step), step.pictures[0].view
        old, new = shown["old ellipse"], shown["new ellipse"]
        assert shown["violated row"].row.cuts_off(old.centre)
        assert float(determinant(new) / determinant(old)) == pytest.approx(16 / 27)
        (a, _), (_, c) = old.Q
        assert determinant(old) > (a + c) ** 2 / 200  # no sliver
        sizes = [high - low for low, high in zip(view.low, view.high, strict=True)]
        assert max(a, c) > max(sizes) ** 2 / 25  # no dot


def test_every_cut_shrinks_the_area_in_plain_view(steps):
    assert 10 <= len(steps) <= 30
    assert len(cuts(steps)) > 12
    assert len({step.sentence for step in steps}) == len(steps)
    check_cuts(steps)


def test_the_first_run_keeps_the_triangle_and_mostly_shows_it(steps):
    end = next(i for i, step in enumerate(steps) if "last ellipse" in shapes(step))
    first = cuts(steps[:end])
    for shape in (shape for step in first for shape in step.pictures[0].shapes):
        assert not isinstance(shape, Ellipse) or all(holds(shape, x) for x in VERTICES)
    heights = [step.pictures[0].view.high[1] - step.pictures[0].view.low[1] for step in first]
    assert sum(height < 40 for height in heights) > len(first) / 2
    centre = shapes(steps[end])["last ellipse"].centre
    assert not any(row.cuts_off(centre) for row in TRIANGLE.rows)


def test_the_chart_is_the_area_under_the_lectures_bound(steps):
    for step in cuts(steps):
        area, bound, *_ = (series.values for series in step.chart.series)
        k, drawn = step.chart.now, determinant(shapes(step)["new ellipse"])
        assert float(bound[k] / bound[0]) == pytest.approx(math.exp(-k / 6), rel=1e-9, abs=0)
        assert area[k] < bound[k]
        if step.pictures[0].axes[0]:
            assert float(area[k] ** 2 / drawn) == pytest.approx(math.pi**2)
    area, _, floor = cuts(steps)[-1].chart.series
    assert area.values[-1] < floor.values[-1]


def test_the_optimum_is_the_best_vertex(steps):
    best = max(TRIANGLE.objective[0] * x + TRIANGLE.objective[1] * y for x, y in VERTICES)
    assert dict(steps[-1].numbers)["optimum"] == number(best)


@pytest.mark.parametrize(
    ("lp", "claim"),
    [
        (LinearProgram(PLUS, [Constraint("a", {0: 2, 1: 1}, upper=2)], SUM, True, 7), "optimum"),
        (
            LinearProgram(PLUS, [Constraint("objective", SUM, 1)], {0: 1, 1: 2}, False, -3),
            "optimum",
        ),
        (LinearProgram(PLUS, [Constraint("<script>", SUM, 1, 1)], {0: 1}, True), "optimum"),
        (LinearProgram([Column("x", 1, 1), Column("y", 1, 1)], [], {}), "constant"),
        (LinearProgram(PLUS, [Constraint("a", SUM, upper=-1)], SUM), "infeasible"),
        (LinearProgram(FREE, [Constraint("zero", {}, upper=-1)]), "infeasible"),
        (LinearProgram(PLUS, [], SUM, True), "ray"),
        (LinearProgram(FREE), "is feasible"),
    ],
)
def test_a_users_lp(lp, claim):
    steps = lesson("ellipsoid", lp).steps
    assert claim in steps[-1].sentence
    assert len(steps) <= 30
    check_cuts(steps)
    if claim == "optimum":
        assert dict(steps[-1].numbers)["optimum"] == number(farkas.solve(lp).value)
        *_, question = (dict(step.numbers) for step in steps if "better by" in dict(step.numbers))
        assert question["our value"] == dict(steps[-1].numbers)["optimum"]
        assert 0 < mpq(question["better by"].lstrip("≈")) < mpq(1, 100)


def test_a_run_that_takes_too_long_is_refused(monkeypatch):
    monkeypatch.setattr(ellipsoid_runs, "ELLIPSOID_SECONDS", 0)
    with pytest.raises(farkas.InputError, match="cannot be drawn: the lecture's method does not"):
        lesson("ellipsoid", TRIANGLE)
