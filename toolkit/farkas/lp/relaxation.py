"""LPs over the rows found so far, which are solved without the exact oracle."""

import sys
from collections.abc import Iterable, Iterator

from gmpy2 import mpq

from farkas.lp.methods import Method
from farkas.model.goal import Goal
from farkas.model.isolation import isolated
from farkas.model.numbers import Sparse, Vector, dot
from farkas.model.outcomes import Infeasibility, LimitReached, Outcome, Reason, UnboundedRay
from farkas.model.row import Row
from farkas.model.run import Run
from farkas.oracles.polyhedron import Polyhedron
from farkas.oracles.thresholds import FLOAT_RAY_DISTANCES


@isolated
def solve_auxiliary(n: int, rows: Iterable[Row], c: Sparse | None, method: Method) -> Outcome:
    """Maximise c·x over the rows, without sending events to the user's callback."""
    with Run() as run:
        return method.solve(Polyhedron(n, list(dict.fromkeys(rows)), run), Goal(run, c), run)


class _UnprovenGoal(Goal):
    """For a method whose points no exact oracle has accepted. Only its bounds are passed on."""

    def __init__(self, goal: Goal) -> None:
        super().__init__(goal.run, goal.c)
        self._goal, self.duals = goal, goal.duals

    def offer(self, x: Vector) -> None:
        value = dot(self.c or {}, x)
        if self.best is None or value > self.value:
            self.best, self.value = x, value

    def estimate(self, bound: float | mpq) -> None:
        self._goal.estimate(bound)


def exhaust_floats(polyhedron: Polyhedron, goal: Goal, method: Method) -> Infeasibility:
    """Add a float oracle's rows until it has no new one. This can prove only infeasibility.

    A method may stop calling the float oracle while it still has rows, so the loop goes on here.
    """
    import numpy as np  # a tiny LP is solved without it

    outcome = method.solve(polyhedron, _UnprovenGoal(goal), goal.run)
    rows: dict[Row, None] = {}
    while not isinstance(outcome, Infeasibility):
        before = len(rows)
        for x in _queries(outcome):
            if max(map(abs, x), default=0) <= sys.float_info.max:
                rows |= dict.fromkeys(polyhedron.suggest(np.array(x, dtype=float))[0])
            if len(rows) > before:
                break
        else:
            message = "the float oracle has no new row, and only an exact one can accept a point"
            if polyhedron.has_steered:
                unused = "that row_of did not rebuild" if polyhedron.labelled else "with floats"
                message += f"; its rows {unused} prove nothing and were left out"
            raise LimitReached(Reason.INEXACT_ORACLE, message)
        rows |= dict.fromkeys(polyhedron.found)
        outcome = solve_auxiliary(polyhedron.n, [*polyhedron.known, *rows], goal.c, method)
    return outcome


def _queries(outcome: Outcome) -> Iterator[Vector]:
    assert not isinstance(outcome, Infeasibility)
    yield (x := outcome.x)
    if isinstance(outcome, UnboundedRay):
        unit = max(1, *map(abs, outcome.x)) / max(map(abs, outcome.ray))
        for distance in FLOAT_RAY_DISTANCES:
            yield tuple([s + distance * unit * d for s, d in zip(x, outcome.ray, strict=True)])
