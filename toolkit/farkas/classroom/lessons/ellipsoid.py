"""The ellipsoid method of Räcke's lecture: one run cut by cut, then runs that optimise."""

from collections.abc import Iterator, Sequence

from gmpy2 import mpq

from farkas.certificates.proofs import Infeasible, Optimal, Unbounded
from farkas.classroom.lessons.ellipsoid_cuts import Camera, cut_steps
from farkas.classroom.lessons.ellipsoid_runs import FeasibilityRun, solved
from farkas.classroom.lessons.plane import corners, excess, names, program, view_of, weighted_sum
from farkas.classroom.scene import Arrow, Dots, Ellipse, Line, Picture, Region, Shape, Step, View
from farkas.classroom.wording import inequality, linear, number, point, row_name
from farkas.model.numbers import ZERO, Vector
from farkas.model.program import LinearProgram
from farkas.model.wording import counted

TRIANGLE = program({"left": (-2, 2, -1), "floor": (0, -1, 2), "right": (2, 2, 1)}, 2, 1)
"""Short numbers keep the first disc small, and the origin is outside."""
MOST_RUNS = 5


def steps(lp: LinearProgram | None = None) -> Iterator[Step]:
    """One run is shown closely, the last one in brief, and the others as a slide each."""
    slides = _Slides(lp or TRIANGLE)
    runs = slides.runs
    close = next((run for run in runs if run.areas and run.found), runs[-1])
    yield slides.problem()
    shown = 0
    for k, run in enumerate(runs, 1):
        if k < MOST_RUNS or run is close or run is runs[-1]:
            title = f"Question {k} of {len(runs)}" + (
                ", after skipping some" if k > shown + 1 else ""
            )
            yield from slides.run(run, title, run is close, run is runs[-1])
            shown = k
    yield slides.conclusion()


class _Slides:
    def __init__(self, lp: LinearProgram) -> None:
        self.lp, self.names, self.view = lp, names(lp), view_of(lp)
        self.result, self.runs = solved(lp)

    def problem(self) -> Step:
        lp = self.lp
        numbers = [(row_name(row), inequality(row, self.names, 7)) for row in lp.rows[:8]]
        numbers += [("and", f"{len(lp.rows) - 8} more rows")] if len(lp.rows) > 8 else []
        task = "Find a point of P"
        if lp.objective:
            task = "Find the best point of P"
            goal = linear(lp.objective, self.names, 7)
            goal += f" + {number(lp.constant, 7)}".replace("+ −", "− ") if lp.constant else ""
            numbers.insert(0, ("maximise" if lp.maximize else "minimise", goal))
        sentence = (
            f"{task}, the set where all rows hold. The method cannot see this picture: it may "
            "only try a point, and is told one row that the point violates."
        )
        tags, vertices = [], corners(lp)
        for row in lp.rows if len(lp.rows) <= 4 else ():
            ends = [x for x in vertices if not excess(row, x)]
            if len(ends) == 2 < len(vertices):
                middle = [(a + b) / 2 for a, b in zip(*ends, strict=True)]
                tags.append(Dots([middle], role="past", tag=row_name(row)))
        picture = self._plane(tags, "The set P of feasible points.", "The LP")
        return Step(sentence, numbers, [picture])

    def run(self, run: FeasibilityRun, title: str, close: bool, last: bool) -> Iterator[Step]:
        camera, count = Camera(run, self.names), len(run.areas)
        if run.phase != "feasibility" and (close or (last and not run.centre)):
            yield self._question(run, title, last)
        if close:
            yield self._disc(run, title)
        if close or (last and not run.centre):
            ending = list(run.last)[0 if run.centre else -1 :]
            early = [cut for cut in run.early if cut.step < count - len(ending)]
            chosen = early[:3] + early[3:][-2:] if close else early[-3:-1]
            yield from cut_steps(run, chosen + ending, camera, close)
        if close and run.centre and count:
            sentence = (
                f"After cut {count} the centre satisfies every relaxed row, tested exactly, and "
                f"the run stops. The bound on the area would have allowed {run.bounds.steps} cuts."
            )
            numbers = [("centre", point(run.centre, 7, 4)), ("cuts", str(count))]
            picture = camera.inside(run.centre, run.last[-1].next_Q)
            yield Step(sentence, numbers, [picture], run.chart(count))
        yield self._answer(run, title)

    def _question(self, run: FeasibilityRun, title: str, last: bool) -> Step:
        why = "A point that satisfies it is better than any found so far."
        if run.phase == "boundedness":
            why = "No finite optimum is that good, by the size of the numbers."
        elif last:
            why = "An optimum is a short fraction, so if it beats our value, it reaches this too."
        sentence = (
            f"Can we do better? Add the row “{self._objective_row(run)}” and start afresh. {why}"
        )
        best = [each.found for each in self.runs[: self.runs.index(run)] if each.found][-1]
        shapes = [*self._objective_line(run), _star(best.x, "best so far")]
        picture = self._plane(shapes, "P, before a run that asks for more.", title, [best.x])
        numbers = [("our value", number(best.value)), ("new row", self._objective_row(run))]
        numbers.append(("better by", number(abs(self._level(run) - best.value))))
        return Step(sentence, numbers, [picture])

    def _disc(self, run: FeasibilityRun, title: str) -> Step:
        bounds = run.bounds
        R, origin = mpq(bounds.R), (ZERO, ZERO)
        shapes = [
            Ellipse(origin, ((R * R, ZERO), (ZERO, R * R)), label="first disc"),
            Dots([origin], label="its centre"),
            Region(run.rows, role="set", label="points sought"),
        ]
        view, alt = View.around([(-R, -R), (R, R)]), "A large disc around the origin."
        numbers = [
            ("δ bounds minors", number(bounds.delta, 9)),
            ("R = 2δ", number(R, 9)),
            ("λ = δ² + 1", number(bounds.lam, 9)),
            ("r = 1/δ³", number(bounds.r, 12)),
            ("cuts at most", str(bounds.steps)),
        ]
        sentence = (
            "Relax each row, in integers, by 1/λ. If there is a solution at all, a whole disc of "
            "radius r now satisfies the rows, somewhere within R of the origin. Start from there."
        )
        return Step(
            sentence, numbers, [Picture(shapes, view, alt, self.names, f"{title}, zoomed out")]
        )

    def _answer(self, run: FeasibilityRun, title: str) -> Step:
        count, shapes, spots = len(run.areas), self._objective_line(run), []
        asked = "" if run.phase == "feasibility" else f" with {self._objective_row(run)}"
        numbers = [("cuts", str(count))]
        after = f"after {counted(count, 'cut')}" if count else "at the first centre"
        if run.centre and run.found:
            spots = [run.found.x]
            shapes += [Dots([run.centre], label="last centre"), _star(run.found.x, "rounded")]
            numbers += [("last centre", point(run.centre, 7, 4)), ("rounded", point(run.found.x))]
            numbers += [] if run.found.value is None else [("objective", number(run.found.value))]
            news = (
                "yes. That holds for the relaxed rows. Rounding slides the centre against rows "
                "and solves them as equations: an exact point of P."
                if run.phase == "feasibility"
                else "yes. Rounding the centre, never downhill, gives a better point of P."
            )
        elif run.centre:
            news = "yes. No finite optimum is that good, so the LP is unbounded."
        elif count < run.bounds.steps:
            news = "no. One row reads 0 ≤ a negative number."
        elif run.phase == "boundedness":
            news = "no: too little area is left. An unbounded LP would get there, so ours is not."
        else:
            news = "no. The area is below πr², and a solution would have kept a disc of that area."
        if run.phase == "bisection":
            numbers.append(("hatched", "not good enough"))
        lead = "To optimise, ask again. " if run.phase == "boundedness" and not run.centre else ""
        sentence = f"{lead}Is there a point in P{asked}? The answer, {after}, is {news}"
        if count and not run.centre:
            numbers.append(("area", number(run.areas[-1], 1, 3)))
            numbers.append(("πr²", number(run.least_area, 1, 3)))
        picture = self._plane(shapes, "P, with what this run asked and found.", title, spots)
        return Step(sentence, numbers, [picture], run.chart(count) if count else None)

    def conclusion(self) -> Step:
        result = self.result
        proof, spots = result.certificate, [] if result.x is None else [result.x]
        shapes: list[Shape] = [_star(x, "answer") for x in spots]
        numbers = [("point", point(x)) for x in spots]
        sentence = "The point satisfies every row, so the LP is feasible."
        if isinstance(proof, Optimal | Infeasible) and proof.multipliers:
            pairs = proof.multipliers
            shapes[:0] = [Line(row, role="cut", label="rows of the proof") for row, _ in pairs]
            numbers += [(f"{number(y, 9)} ×", inequality(row, self.names, 7)) for row, y in pairs]
            total = inequality(weighted_sum(pairs), self.names)
            numbers.append(("sum", total))
            sentence = f"These rows add up to {total}, which is false. So the LP is infeasible."
        if isinstance(proof, Optimal):
            numbers += [("constant", number(self.lp.constant))] if self.lp.constant else []
            numbers.append(("optimum", number(proof.value)))
            sentence = (
                f"The optimum is {number(proof.value)}. The rows, so weighted, add up to {total}, "
                "and our point meets that with equality: none is better."
                if proof.multipliers
                else "The objective is constant, so this feasible point is optimal."
            )
        if isinstance(proof, Unbounded):
            reach = (self.view.high[0] - self.view.low[0]) / 3 / max(map(abs, proof.ray))
            spots.append(tuple(x + reach * d for x, d in zip(proof.point, proof.ray, strict=True)))
            shapes.append(Arrow(spots[0], spots[1], role="good", label="ray"))
            numbers.append(("ray", point(proof.ray)))
            sentence = "One more run finds a ray that improves the objective, and no row stops it."
        picture = self._plane(shapes, "P, with the answer and its proof.", "The proof", spots)
        return Step(f"{sentence} The checker confirms it in exact arithmetic.", numbers, [picture])

    def _level(self, run: FeasibilityRun) -> mpq:
        """The value of the LP's own objective that the run's last row asks for."""
        row, (j, c) = run.rows[-1], min((self.lp.objective or {}).items())
        return row.b * c / row.terms[j] + self.lp.constant

    def _objective_row(self, run: FeasibilityRun) -> str:
        return f"objective {'≥' if self.lp.maximize else '≤'} {number(self._level(run), 12, 12)}"

    def _objective_line(self, run: FeasibilityRun) -> list[Shape]:
        if run.phase != "bisection":
            return []
        return [Line(run.rows[-1], shaded=True, role="aim", label="new row")]

    def _plane(
        self, shapes: Sequence[Shape], alt: str, title: str, spots: Sequence[Vector] = ()
    ) -> Picture:
        rows = self.lp.rows
        edges = [Line(row, role="past", label="rows") for row in rows[:12]]
        view = View.around([self.view.low, self.view.high, *spots], mpq(1, 32))
        return Picture(
            [*edges, Region(rows, role="set", label="P"), *shapes], view, alt, self.names, title
        )


def _star(x: Vector, label: str) -> Dots:
    return Dots([x], role="good", label=label)
