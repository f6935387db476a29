"""The classic perceptron zigzags across a thin cone, within the bound of BFV's Lemma 3.1."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from farkas.classroom.lessons import thin_cone
from farkas.classroom.lessons.thin_cone import NAMES, A, left_side, region, rough, rough_point
from farkas.classroom.scene import Arrow, Chart, Dots, Ellipse, Picture, Series, Shape, Step, View
from farkas.model.numbers import Vector

TRAIL = 12
"""The updates that a close-up shows."""
SAMPLES = 40
"""The picture of the whole run shows about SAMPLES of its points."""


def steps() -> Iterator[Step]:
    run = thin_cone.run("classic")
    zigzag = _Zigzag(run.phases[0])
    yield from zigzag.problem()
    yield from zigzag.first_updates()
    yield from zigzag.long_run()
    yield thin_cone.exact_check(zigzag.points[-1], run.answer)
    yield zigzag.conclusion(run.answer)


class _Zigzag:
    """The run's slides. `points[k]` is x after k updates."""

    def __init__(self, phase: thin_cone.Phase) -> None:
        self.points, self.cuts, self.last = np.array(phase.points), phase.cuts, len(phase.cuts)
        self.tau, self.z = thin_cone.width_and_centre(A)
        self.bound = math.floor(self.tau**-2)
        self.turn = np.array([self.z, (-self.z[1], self.z[0])]).T
        """x @ turn says how far x is along the cone, and how far to its left."""
        self.start_view = View.around(self.points[:TRAIL], "1/4")
        counts = np.arange(self.bound + 1)
        self.series = [
            Series("√k", list(np.sqrt(counts)), "aim", bound=True),
            Series("kτ", list(counts * self.tau), "past", bound=True),
            Series("‖x‖", list(np.linalg.norm(self.points, axis=1))),
        ]

    def problem(self) -> Iterator[Step]:
        rows = thin_cone.written_rows()
        alt = "A very thin wedge runs from the origin up to the right."
        yield Step(
            "Find an x that makes all three rows of Ax positive. The solutions form a cone, and "
            "this one is thin: rows 2 and 3, its edges, face each other and leave only a sliver.",
            rows,
            [Picture([region(A)], self.start_view, alt, NAMES)],
        )
        ball = Ellipse(self.z, ((self.tau**2, 0), (0, self.tau**2)), role="aim", label="radius τ")
        shapes = [region(A), ball, Dots([self.z], role="aim", label="centre z")]
        view = View(self.z - 3 * self.tau, self.z + 3 * self.tau)
        yield Step(
            "How thin? We zoom in at distance 1 from the tip. The largest disc that fits there has "
            f"centre z and radius τ ≈ 1/{1 / self.tau:.0f}, the cone's width. The method knows "
            "neither z nor τ.",
            [*rows, ("centre z", rough_point(self.z)), ("width τ", rough(self.tau))],
            [Picture(shapes, view, "Magnified, a disc touches both edges of the cone.", NAMES)],
        )

    def first_updates(self) -> Iterator[Step]:
        first, second, third, fourth = (self.row_of(k) + 1 for k in range(1, 5))
        sentences = {
            1: "The perceptron has one rule: take a row that is not positive at x, and add its "
            f"unit normal d to x. It starts at 0, where every row is 0, and takes row {first}.",
            2: f"Now x lies beside the cone, and row {second} is negative. Its normal points at "
            "the cone, but a step always has length 1, so x jumps right over it.",
            3: f"On this side row {third} is negative. Its normal is nearly the opposite of the "
            "last one, so x jumps back almost to where it was.",
            4: f"Row {fourth} again. The two normals do not quite cancel: a jump there and back "
            f"moves x along the cone by {rough((self.points[4] - self.points[2]) @ self.z)}, "
            "which is 2τ.",
            TRAIL: f"We skip to update {TRAIL}. The two edges take turns, and x zigzags outwards "
            "in tiny gains. Must it ever land in the cone?",
        }
        for k, sentence in sentences.items():
            before, i = self.points[k - 1], self.row_of(k)
            numbers = [
                ("update k", str(k)),
                ("x before", rough_point(before)),
                (left_side(i), f"{rough(A[i] @ before)} ≤ 0"),
                ("unit normal d", rough_point(self.cuts[k - 1])),
                ("new x = x + d", rough_point(self.points[k])),
            ]
            shapes = [region(A), thin_cone.violated(A[i]), *self.trail(k)]
            alt = f"Update {k} moves x one unit, at a right angle to row {i + 1}'s line."
            yield Step(sentence, numbers, [Picture(shapes, self.start_view, alt, NAMES)])

    def long_run(self) -> Iterator[Step]:
        n = self.last
        sentences = {
            n // 8: "Left, the view follows x. Right, the cone is laid flat and its width "
            "stretched, with a sample of the run: x keeps to two rails, and the cone opens "
            "between them.",
            n // 4: "Why it must end, part one. Every row leaves room for the disc at z, so its "
            "normal has d·z ≥ τ. After k updates x·z ≥ kτ, and so ‖x‖ ≥ kτ: the lower curve.",
            3 * n // 8: "Part two. The row was not positive, so d·x ≤ 0, and ‖x + d‖² ≤ ‖x‖² + 1. "
            "After k updates ‖x‖ ≤ √k: the upper curve.",
            n // 2: "So kτ ≤ ‖x‖ ≤ √k as long as the method runs. The curves meet at k = 1/τ², "
            f"so there are at most {self.bound} updates. That is Lemma 3.1 in Belloni, Freund "
            "and Vempala.",
            3 * n // 4: "This run hugs the lower curve, since each jump gains just τ. The jumps "
            "never get shorter, so x must creep out to where the cone is about one jump wide.",
            n - 1: "The cone has all but reached the rails. Still a row is negative, by "
            f"{rough(-min(A @ self.points[n - 1]))}, and the rule makes one more full jump.",
            n: "This jump lands inside. Every row is positive, at least in floating point, and "
            "the method stops.",
        }
        for k, sentence in sentences.items():
            yield self.far_out(k, f"Update {k}. {sentence}")

    def conclusion(self, answer: Vector) -> Step:
        step = self.far_out(
            self.last,
            f"Three small rows took {self.last} updates, {self.last / self.bound:.0%} of the bound "
            "1/τ². A cone ten times as thin has a hundred times the bound. The re-scaled "
            "perceptron widens the cone instead.",
        )
        work = [("updates", str(self.last)), ("bound ⌊1/τ²⌋", str(self.bound))]
        return replace(step, numbers=[("width τ", rough(self.tau)), *work, thin_cone.proof(answer)])

    def far_out(self, k: int, sentence: str) -> Step:
        x = self.points[k]
        numbers = [
            ("update k", f"{k} of at most {self.bound}"),
            ("x", rough_point(x)),
            ("least row", rough(min(A @ x))),
            ("at least kτ", rough(k * self.tau)),
            ("length ‖x‖", rough(np.linalg.norm(x))),
            ("at most √k", rough(math.sqrt(k))),
        ]
        middle, place = self.z * (x @ self.z), "inside" if k == self.last else "beside"
        alt = f"The last {TRAIL} jumps across the cone; x is {place} it."
        view = View(middle - 0.45, middle + 0.45)
        near = Picture([region(A), *self.trail(k)], view, alt, ("", ""), "close up")
        alt = f"For {k} updates ‖x‖ stays between kτ and √k, which meet near {self.bound}."
        chart = Chart(self.series, k, alt, ("updates k", "length"))
        return Step(sentence, numbers, [near, self.whole_run(k)], chart)

    def trail(self, k: int) -> Sequence[Shape]:
        earlier = self.points[max(0, k - TRAIL) : k]
        return [
            Dots(list(earlier), joined=True, role="past", label="earlier points"),
            Arrow(self.points[k - 1], self.points[k], label="update d"),
            self.marked(k),
        ]

    def whole_run(self, k: int) -> Picture:
        turned = self.points @ self.turn
        stride = self.last // SAMPLES | 1  # odd, to meet both sides of the zigzag
        shapes = [
            region(A @ self.turn),
            Dots(list(turned[1:k:stride]), role="past"),
            replace(self.marked(k), points=[turned[k]]),
        ]
        alt = f"The cone as a triangle that opens towards two rows of points, up to update {k}."
        view = View.around(turned, "1/6", stretched=True)
        return Picture(shapes, view, alt, ("along the cone", "across"), "whole run")

    def marked(self, k: int) -> Dots:
        return Dots([self.points[k]], role="good" if k == self.last else "current", label="x")

    def row_of(self, k: int) -> int:
        """The row whose normal update k added."""
        return int(np.argmax(A @ self.cuts[k - 1] / np.linalg.norm(A, axis=1)))
