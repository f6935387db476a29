"""Cutting planes: the class plays the oracle, and three real solvers meet the same polygon."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

from gmpy2 import mpq

from farkas import convex
from farkas.certificates.proofs import Optimal
from farkas.classroom.lessons.convex_runs import Attempt, attempt, gap_for, power_below
from farkas.classroom.lessons.plane import corners, excess, most_violated, program, squared_distance
from farkas.classroom.live.document import LiveStep
from farkas.classroom.live.system import Lettered, letter, proof_of, weights_of
from farkas.classroom.scene import Chart, Dots, Line, Region, Role, Series, Shape, Step, View
from farkas.classroom.thresholds import GAME_CALLS, GAME_RANGE, ORACLE_TOLERANCE
from farkas.classroom.wording import bounds_text, inequality, number, point
from farkas.model.errors import InputError
from farkas.model.numbers import ZERO, Vector, dense, dot
from farkas.model.outcomes import Status
from farkas.model.program import LinearProgram
from farkas.model.row import Row

_SIDES = [(1, 0, 5), (2, 1, 11), (1, 1, 7), (1, 2, 11), (0, 1, 5)]
_SIDES += [(-1, 1, 7), (-1, 0, 5), (-1, -1, 7), (0, -1, 5), (1, -1, 7)]
DECAGON = program({letter(i): side for i, side in enumerate(_SIDES)}, 3, 4)
METHODS = {
    "cut-loop": ("Vertex", "the best vertex of what is known, as in your game"),
    "analytic-center": ("Centre", "the analytic centre of what could still beat its best point"),
    "ellipsoid": ("Ellipsoid", "the centre of an ellipsoid around what could beat its best point"),
}
MOST_ROWS = 26
"""One for each letter."""


def steps(lp: LinearProgram | None = None) -> Iterator[LiveStep]:
    """The game, a recorded run for each method, their counts, and exercises."""
    game = _Game(lp or DECAGON)
    yield game.oracle()
    runs = {method: game.run(method) for method in METHODS}
    yield from (game.replay(run, METHODS[method][1]) for method, run in runs.items())
    yield game.tally(list(runs.values()))
    yield from game.exercises()


class _Game:
    """A polygon, and a box around it that every solver knows from the start."""

    def __init__(self, lp: LinearProgram) -> None:
        vertices = corners(lp)
        directions = [{j: mpq(sign)} for j in (0, 1) for sign in (1, -1)]
        system = Lettered.of(lp, View((0, 0), (1, 1)), MOST_ROWS)
        if len(vertices) < 3 or any(
            proof_of(system.rows, c).claim != "optimal" for c in directions
        ):
            raise InputError("the game needs a bounded polygon with an interior")
        if not system.c:
            raise InputError("it has no objective, so no vertex is the best one to ask about")
        around = View.around(vertices, "1/5")
        units = [power_below((b - a) / 4) for a, b in zip(around.low, around.high, strict=True)]
        low = [v // unit * unit for v, unit in zip(around.low, units, strict=True)]
        high = [-(-v // unit) * unit for v, unit in zip(around.high, units, strict=True)]
        self.box = View(low, high)
        self.walls = list(map(Row, directions, (high[0], -low[0], high[1], -low[1])))
        self.system = replace(system, view=View.around([low, high], "1/20"))
        self.gap = gap_for(system.c, vertices)
        self.radius = max(map(abs, [*low, *high])) * 3 / 2
        if not all(1 / GAME_RANGE < size < GAME_RANGE for size in (self.gap, self.radius)):
            raise InputError("the solvers work in floats, and its scale is beyond them; rescale it")

    def run(self, method: str, tolerance: mpq = ORACLE_TOLERANCE) -> Attempt:
        """A real solver's run. If its last point is infeasible, it is repeated with tolerance 0."""
        rows = [Row.from_terms(row.terms, row.b, i) for i, row in enumerate(self.system.rows)]

        def oracle(x: Any) -> Row | None:
            row = most_violated(rows, x)
            return (
                row if row and squared_distance(row, x) > (tolerance * self.radius) ** 2 else None
            )

        task = dense(self.system.c, 2), oracle, self.radius, self.walls, self.gap
        run = attempt(METHODS[method][0], convex.maximize, *task, method, GAME_CALLS)
        if run.result.status != Status.OPTIMAL or not run.calls:
            raise InputError(f"{method} did not close the gap in floats: {run.result.message}")
        if tolerance and most_violated(rows, run.result.x or ()):
            return self.run(method, ZERO)
        return run

    def _scene(self, kind: str, prompt: str, **more: Any) -> dict[str, Any]:
        return self.system.scene(kind, prompt, walls=self.walls, **more)

    def _first_query(self) -> Vector:
        return max(self.box.corners(), key=lambda x: (dot(self.system.c, x), *x))

    def oracle(self) -> LiveStep:
        system, x = self.system, self._first_query()
        sentence = (
            f"A solver is to maximise {system.aim} over the polygon, but knows only a box. It asks "
            "about the best vertex of what it knows. The oracle names a violated row, or accepts."
        )
        violated = [letter(i) for i, row in enumerate(system.rows) if row.cuts_off(x)]
        numbers = [("query", point(x)), ("its value", number(dot(system.c, x)))]
        numbers.append(("violated rows", ", ".join(violated)))
        picture = system.picture(Dots([x], label="query"))
        known = Region(self.walls, role="past", label="known box")
        picture = replace(picture, shapes=[known, *picture.shapes])
        task = "Be the oracle: click a row or its line. How few calls can the game take? How many?"
        prompt = f"{sentence} {task}"
        scene = self._scene("oracle", prompt, box=self.box, c=dense(system.c, 2))
        return LiveStep(Step(sentence, numbers, [picture]), scene)

    def replay(self, run: Attempt, rule: str) -> LiveStep:
        title, calls, result = run.title, run.calls, run.result
        sentence = (
            f"{title}: a real run, in floats, that asks about {rule}. The oracle names the "
            f"furthest violated row. The run ends with bounds at most {number(self.gap)} apart."
        )
        recorded: list[dict[str, Any]] = [
            {
                "query": [mpq(v) for v in call.query.tolist()],
                "asked": point(call.query, 6, 4),
                "cut": None if call.cut is None else call.cut.label,
                "excess": call.cut and number(excess(call.cut, call.query), 6, 2),
                "bounds": f"Bounds so far: {bounds_text(call.lower, call.upper, 5)}",
            }
            for call in calls
        ]
        shapes: list[Shape] = [Line(c.cut, role="cut", label="rows named") for c in calls if c.cut]
        shapes.append(Dots([call.query for call in calls], joined=True, label="queries"))
        proven = bounds_text(result.lower, result.upper, 5)
        numbers = [("oracle calls", str(result.oracle_calls)), ("proven", proven)]
        proven = f"Proven and checked: the optimum is from {proven}."
        scene = self._scene("replay", sentence, title=title, calls=recorded, proven=proven)
        return LiveStep(Step(sentence, numbers, [self.system.picture(*shapes, title=title)]), scene)

    def tally(self, runs: Sequence[Attempt]) -> LiveStep:
        counts = [(run.title, run.result.oracle_calls) for run in runs]
        sentence = (
            "Same polygon, same box, same oracle. Vertices can hit the "
            "optimum, but may need every row. Centres only close in on it, and the ellipsoid "
            "shrinks at a rate that does not depend on the number of rows."
        )
        best = self._best(self.system.rows)
        facts = [("optimum", number(best.value)), ("at", point(best.point))]
        facts.append(("gap allowed", number(self.gap)))
        roles: list[Role] = ["current", "good", "cut"]
        series = [
            Series(run.title, [call.upper - call.lower for call in run.calls], role, start=1)
            for run, role in zip(runs, roles, strict=True)
        ]
        longest = max(len(each.values) for each in series)
        chart = Chart(
            series, longest, "The gap after each call.", ("oracle calls", "gap"), log=True
        )
        picture = self.system.picture(Dots([best.point], role="good", label="optimum"))
        numbers = [(name, f"{count} calls") for name, count in counts]
        scene = self._scene("tally", sentence, counts=counts, numbers=facts)
        return LiveStep(Step(sentence, [*numbers, facts[0]], [picture], chart), scene)

    def _best(self, rows: Sequence[Row]) -> Optimal:
        proof = proof_of(rows, self.system.c)
        assert isinstance(proof, Optimal), "the rows leave a bounded polygon"
        return proof

    def exercises(self) -> Iterator[LiveStep]:
        system, x = self.system, self._first_query()
        k = next(i for i, row in enumerate(system.rows) if row.cuts_off(x))
        ranges = zip(self.box.low, system.names, self.box.high, strict=True)
        box = " and ".join(f"{number(a)} ≤ {name} ≤ {number(b)}" for a, name, b in ranges)
        yield system.exercise(
            f"Exercise 1. The solver maximises {system.aim}, and knows {box}. The oracle names "
            f"{letter(k)}. What is the value of the next vertex that it asks about?",
            [self._best([*self.walls, system.rows[k]]).value],
            [k],
        )
        best = self._best(system.rows)
        weights, bound = weights_of(best, len(system.rows)), Row.from_terms(system.c, best.value)
        used = [i for i, y in enumerate(weights) if y]
        yield system.exercise(
            f"Exercise 2. An oracle need name only {' and '.join(map(letter, used))}. Prove it: "
            f"find multipliers ≥ 0 that give {inequality(bound, system.names, 40)}.",
            [weights[i] for i in used],
            used,
            bound,
        )
