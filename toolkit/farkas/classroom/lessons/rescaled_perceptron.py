"""The re-scaled perceptron (BFV, Table 1) widens the cone on which the classic one zigzags."""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import Any

import numpy as np

from farkas.classroom.lessons import thin_cone
from farkas.classroom.lessons.thin_cone import NAMES, A, Phase, region, rough, rough_point
from farkas.classroom.scene import (
    Arrow,
    Chart,
    Dots,
    Ellipse,
    Picture,
    Region,
    Series,
    Shape,
    Step,
    View,
)
from farkas.classroom.wording import point

SEED = 6
"""This run has a start that fails, so that the lesson can show one."""
AROUND_ORIGIN = View((-1.1, -1.1), (1.1, 1.1))
ALONG_CONE = View((-0.1, -0.1), (1.3, 1))
UNIT_CIRCLE = Ellipse((0, 0), ((1, 0), (0, 1)), role="past", label="unit circle")


def steps(seed: int = SEED) -> Iterator[Step]:
    run, classic = thin_cone.run("rescaled", seed), thin_cone.run("classic")
    slides = _Slides(run)
    yield slides.problem(classic.result.perceptron_updates)
    for phase in run.phases:
        if phase.sigma is None:
            yield slides.perceptron_phase(phase)
        else:
            yield from slides.improvement_phase(phase)
        if phase.next_B is not None:
            yield slides.rescaling(phase.points[-1])
    y = run.phases[-1].points[-1]
    yield slides.mapping_back(y)
    yield thin_cone.exact_check(slides.Bs[-1] @ y, run.answer)
    yield slides.comparison(classic.result.perceptron_updates)


class _Slides:
    """The slides, to be made in order. After `count` rescalings, y stands for x = Bs[count] y."""

    def __init__(self, run: thin_cone.Recording) -> None:
        self.run = run
        self.Bs = [np.eye(2), *(p.next_B for p in run.phases if p.next_B is not None)]
        self.widths = [thin_cone.width_and_centre(A @ B)[0] for B in self.Bs]
        self.count = self.updates = self.starts = 0

    @property
    def rows(self) -> Any:
        return A @ self.Bs[self.count]

    @property
    def letter(self) -> str:
        return "y" if self.count else "x"

    def problem(self, classic: int) -> Step:
        alt = "A very thin wedge runs from the origin up to the right."
        return Step(
            "Find an x that makes all three rows of Ax positive. The classic perceptron needs "
            f"{classic} updates, as the cone is thin: at distance 1 it holds a disc of radius "
            f"only τ {rough(self.tau)}. The idea: change coordinates until it is wide.",
            [*thin_cone.written_rows(), ("width τ", rough(self.widths[0]))],
            [Picture([region(A)], ALONG_CONE, alt, NAMES)],
        )

    def perceptron_phase(self, phase: Phase) -> Step:
        done, last, v = len(phase.cuts), phase.points[-1], self.letter
        self.updates += done
        solved = phase is self.run.phases[-1]
        sentence = _perceptron_phase_text(done, self.widths[: self.count + 1], solved)
        shapes = [
            Dots(phase.points, joined=True, role="past", label="earlier points"),
            Dots([last], role="good" if solved else "current", label=v),
        ]
        tried = [x for p in self.run.phases if p.sigma is None for x in p.points]
        alt = f"{done} jumps end {'inside' if solved else 'beside'} the cone."
        return self.step(sentence, last, self.picture(shapes, View.around(tried), alt))

    def improvement_phase(self, phase: Phase) -> Iterator[Step]:
        self.starts += 1
        done, last, v = len(phase.cuts), phase.points[-1], self.letter
        start = Dots(phase.points[:1], role="aim", label="random start")
        if self.starts == 1:
            sentence = (
                "Improvement phase: find a direction that is only nearly in the cone, which is "
                f"easier. Each row, scaled to length 1, may be as low as −σ = −{phase.sigma} "
                "there. Start from a random unit vector."
            )
            alt = "A random point on the unit circle."
            picture = self.picture([UNIT_CIRCLE, start], AROUND_ORIGIN, alt)
            yield self.step(sentence, phase.points[0], picture)
        self.updates += done
        shapes: list[Shape] = [UNIT_CIRCLE, *map(thin_cone.violated, phase.cuts[-1:])]
        shapes += [Arrow(a, b, label="projection") for a, b in pairwise(phase.points[:4])]
        shapes += [start, Dots([last], label=v)]
        alt = f"On the unit circle, {v} goes from a random start to {rough_point(last)}."
        solved = phase is self.run.phases[-1]
        sentence = _improvement_phase_text(phase, v, self.starts == 1, solved)
        yield self.step(sentence, last, self.picture(shapes, AROUND_ORIGIN, alt))

    def rescaling(self, u: Any) -> Step:
        old, tau = self.Bs[self.count], self.tau
        shapes = [region(self.rows), UNIT_CIRCLE, Arrow((0, 0), u, label="direction u")]
        before = Picture(shapes, AROUND_ORIGIN, "The cone and the unit circle.", ("", ""), "before")
        self.count += 1
        squeeze = np.linalg.solve(self.Bs[self.count], old)
        circle = Ellipse((0, 0), (squeeze @ squeeze.T).tolist(), role="past")
        shapes = [region(self.rows), circle, Arrow((0, 0), squeeze @ u)]
        alt = "Halved along u, the circle is an ellipse and the cone is wider."
        after = Picture(shapes, AROUND_ORIGIN, alt, ("", ""), "after")
        sentence = _rescaling_text(self.count, tau, self.tau)
        numbers = [("u", rough_point(u)), ("τ before", rough(tau)), ("τ after", rough(self.tau))]
        return Step(sentence, numbers + self.rows_of_B(), [before, after], self.chart())

    def mapping_back(self, y: Any) -> Step:
        x = self.Bs[-1] @ y
        view = View.around([(0, 0), x], "1/6")
        pictures = [
            Picture(
                [region(rows), Dots([at], role="good", label="the point found", tag=tag)],
                view,
                f"The point {tag} in the {title} cone.",
                ("", ""),
                title,
            )
            for rows, at, tag, title in [(self.rows, y, "y", "widened"), (A, x, "x", "original")]
        ]
        return Step(
            "Map back. The widened rows are AB, so (AB)y > 0 says that x = By has Ax > 0. "
            "B undoes all the squeezing, and carries the point far out into the thin cone.",
            [("y", rough_point(y)), *self.rows_of_B(), ("x = By", rough_point(x))],
            pictures,
            self.chart(),
        )

    def comparison(self, classic: int) -> Step:
        result = self.run.result
        shapes = [region(self.rows, f"after {self.count} rescalings")]
        shapes += [Region(region(A).rows, role="current", label="at the start")]
        alt = "The widened cone, with the original one as a sliver."
        return Step(
            f"The answer {point(self.run.answer)} took {self.updates} updates in place of "
            f"{classic}. A good rescaling multiplies τ by a constant, so the work grows with "
            "log(1/τ), where the classic bound is 1/τ².",
            [
                ("classic", f"{classic} updates"),
                ("re-scaled", f"{self.updates} updates"),
                ("· perceptron", str(result.perceptron_updates)),
                ("· improvement", str(result.improvement_updates)),
                ("rescalings", f"{result.rescalings}, from {result.rounds} starts"),
                thin_cone.proof(self.run.answer),
            ],
            [Picture(shapes, ALONG_CONE, alt, ("", ""))],
            self.chart(),
        )

    @property
    def tau(self) -> float:
        return self.widths[self.count]

    def rows_of_B(self) -> list[tuple[str, str]]:
        return [(f"B, row {i + 1}", rough_point(row)) for i, row in enumerate(self.Bs[self.count])]

    def picture(self, shapes: Sequence[Shape], view: View, alt: str) -> Picture:
        axes = f"{self.letter}₁", f"{self.letter}₂"
        return Picture([region(self.rows), *shapes], view, alt, axes)

    def step(self, sentence: str, at: Any, picture: Picture) -> Step:
        numbers = [
            (self.letter, rough_point(at)),
            ("least unit row", rough(min(self.rows @ at / np.linalg.norm(self.rows, axis=1)))),
            ("width τ", rough(self.tau)),
            ("rescalings", str(self.count)),
            ("updates so far", str(self.updates)),
        ]
        return Step(sentence, numbers, [picture], self.chart())

    def chart(self) -> Chart:
        alt = f"The widths so far: {', '.join(map(rough, self.widths[: self.count + 1]))}."
        return Chart([Series("width τ", self.widths)], self.count, alt, ("rescalings", "τ"))


def _perceptron_phase_text(done: int, widths: Sequence[float], solved: bool) -> str:
    """After `done` updates. `widths` ends with the present one."""
    if solved:
        return (
            f"Perceptron phase: the cone is now wide enough to hit. Update {done} lands inside it, "
            "where every row is positive."
        )
    if len(widths) == 1:
        return (
            "Perceptron phase: from 0, add the unit normal of a violated row, again and again. x "
            f"zigzags over the cone. We stop trying after {done} updates (the paper, with its "
            "safer constants, waits longer)."
        )
    return (
        f"Perceptron phase, from 0 again. A jump across now gains τ {rough(widths[-1])} along the "
        f"cone, about {widths[-1] / widths[0]:.2g} times as much as at first. But {done} updates "
        "still do not reach it."
    )


def _improvement_phase_text(phase: Phase, letter: str, first: bool, solved: bool) -> str:
    """How the phase ended, for the point called `letter`."""
    done = len(phase.cuts)
    if solved:
        return f"Improvement phase: by luck this start leads {letter} into the cone itself."
    if phase.next_B is None:
        return (
            f"Improvement phase: this start is unlucky. It points away from the cone, and {letter} "
            f"only bounces between rows. After {done} projections we draw again. At least 1 start "
            "in 8 succeeds."
        )
    if not done:
        return "Improvement phase: this random start has no row below −σ, so it serves as it is."
    times = "once" if done == 1 else f"{done} times"
    if first:
        return (
            f"While a row is below −σ, project {letter} onto that row's line and scale it back to "
            f"length 1. Here it is done {times}. Now {letter} points along the cone, though it is "
            "not inside."
        )
    return (
        f"Improvement phase: a new random start is projected {times}. No row is left below −σ, so "
        f"{letter} shows where the cone lies."
    )


def _rescaling_text(count: int, before: float, after: float) -> str:
    """Rescaling number `count`, between these widths."""
    gain = f"about {after / before:.2g} times as wide"
    if count == 1:
        return (
            "Rescale: call that direction u, and squeeze the plane to half along it. Distances "
            f"across u stay, so the cone is {gain}. A point y in the new coordinates now stands "
            "for the point x = By, with B = I + uuᵀ."
        )
    return (
        f"Rescaling {count}: squeeze along the new u, and multiply B by I + uuᵀ to remember it. "
        f"The cone is {gain} again, and the bound 1/τ² on the updates falls from "
        f"{int(before**-2)} to {int(after**-2)}."
    )
