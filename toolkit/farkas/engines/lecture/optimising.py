"""The reduction from optimisation to feasibility."""

import math
from collections.abc import Sequence

from gmpy2 import mpq, mpz

from farkas.engines.lecture.bounds import Bounds, bounds_of, integer_multiples, integer_rows
from farkas.engines.lecture.deciding import CONTRADICTION, decide, farkas_weights
from farkas.engines.lecture.rounding import round_to_face
from farkas.model.events import PhaseStarted
from farkas.model.goal import Goal
from farkas.model.numbers import ONE, ZERO, Sparse, Vector, dot
from farkas.model.outcomes import (
    FeasiblePoint,
    Infeasibility,
    LimitReached,
    Multipliers,
    Optimum,
    Outcome,
    Reason,
    UnboundedRay,
    refused,
)
from farkas.model.row import Row
from farkas.model.run import Run, seconds_left
from farkas.rational.sparse import scaled

_MAX_ESTIMATED_SECONDS = 600
"""An LP with a longer estimate is refused, unless the time limit allows for it."""


class Reduction:
    """max c·x over Ax ≤ b, all in integers, by questions of feasibility alone.

    The objective is measured in levels of 1/δ², since two vertices' values, if they differ, differ
    by at least that.
    """

    def __init__(self, n: int, rows: Sequence[Row], goal: Goal, run: Run) -> None:
        self.n, self.goal, self.run = n, goal, run
        self.origins, self.rows = integer_multiples(rows), integer_rows(rows)
        [(_, self.c_factor)] = integer_multiples([Row.from_terms(goal.c or {}, ZERO)])
        self.c = scaled(goal.c or {}, self.c_factor)
        delta = bounds_of(self.n, self.rows).delta
        self.grid = delta**2
        self.top_level = (mpz(sum(map(abs, self.c.values()))) * delta + 1) * self.grid
        """The level of M_max + 1, which no vertex reaches."""

    def solve(self) -> Outcome:
        hardest = [*self.rows, self._at_least(self.top_level - 1)] if self.c else self.rows
        _refuse_if_too_large(bounds_of(self.n, hardest), hardest)
        self.run.emit(PhaseStarted("feasibility"))
        first = decide(self.n, self.rows, self.run)
        if isinstance(first, Infeasibility):
            self.run.emit(PhaseStarted("multipliers"))
            weights = farkas_weights(self.n, self.rows, first.weights, self.run)
            return Infeasibility(self._on_given_rows(weights))
        self.goal.offer(first.x)
        if not self.c:
            return first if self.goal.c is None else Optimum(first.x, ())
        self.run.emit(PhaseStarted("boundedness"))
        if isinstance(self._reach(self.top_level), FeasiblePoint):
            return UnboundedRay(first.x, self._ray())
        self.run.emit(PhaseStarted("bisection"))
        x = self._bisect(first.x)
        self.run.emit(PhaseStarted("multipliers"))
        return Optimum(x, self._multipliers(x))

    def _bisect(self, x: Vector) -> Vector:
        """Halve the levels between the vertex x and one out of reach, until none is above x."""
        high = self.top_level
        while (better := self._vertex_from(self._level(x) + 1)) is not None:
            x = better
            middle = (self._level(x) + high) // 2 + 1
            if (better := self._vertex_from(middle)) is None:
                high = middle
            else:
                x = better
        return x

    def _vertex_from(self, level: mpz) -> Vector | None:
        """A point of a minimal face of P at this level or above, if P reaches the level."""
        if isinstance(outcome := self._reach(level), Infeasibility):
            return None
        x = round_to_face(self.rows, outcome.x, self.c)
        self.goal.offer(x)
        return x

    def _reach(self, level: mpz) -> FeasiblePoint | Infeasibility[frozenset[int]]:
        return decide(self.n, [*self.rows, self._at_least(level)], self.run)

    def _level(self, x: Vector) -> mpz:
        return dot(self.c, x) * self.grid // 1

    def _at_least(self, level: mpz) -> Row:
        """c·x ≥ level/δ²"""
        row = Row.from_terms(scaled(self.c, -ONE), mpq(-level, self.grid), "objective")
        return integer_rows([row])[0]

    def _improving(self, rows: Sequence[Row]) -> list[Row]:
        """The directions d with a·d ≤ 0 for these rows and, as the last row, c·d ≥ 1."""
        cone = [Row.from_terms(row.terms, ZERO, row.label) for row in rows]
        return [*cone, Row.from_terms(scaled(self.c, -ONE), -ONE, "objective")]

    def _ray(self) -> Vector:
        outcome = decide(self.n, self._improving(self.rows), self.run)
        if isinstance(outcome, Infeasibility):
            raise refused(CONTRADICTION)
        return outcome.x

    def _multipliers(self, x: Vector) -> Multipliers:
        """No direction improves on an optimum, and the proof of that writes c in its tight rows."""
        tight = [i for i, row in enumerate(self.rows) if dot(row.terms, x) == row.b]
        system = self._improving([self.rows[i] for i in tight])
        if isinstance(outcome := decide(self.n, system, self.run), FeasiblePoint):
            raise refused(CONTRADICTION)
        weights = farkas_weights(self.n, system, outcome.weights, self.run)
        if not (scale := weights.pop(len(tight), ZERO) * self.c_factor):
            raise refused(CONTRADICTION)
        return self._on_given_rows({tight[k]: y / scale for k, y in weights.items()})

    def _on_given_rows(self, weights: Sparse) -> Multipliers:
        pairs = ((self.origins[i], y) for i, y in sorted(weights.items()))
        return tuple([(row, y * factor) for (row, factor), y in pairs])


def _refuse_if_too_large(bounds: Bounds, rows: Sequence[Row]) -> None:
    seconds = _estimated_seconds(bounds, rows)
    if seconds > _MAX_ESTIMATED_SECONDS and not seconds <= seconds_left() < math.inf:
        raise LimitReached(
            Reason.TIME,
            f"the LP is too large for the lecture's method: a feasibility run takes up to "
            f"{bounds.steps:,} steps with numbers of {bounds.precision:,} bits, and all runs about "
            f"{seconds:.2g} s; use farkas.solve, or pass a time_limit above that estimate",
        )


def _estimated_seconds(bounds: Bounds, rows: Sequence[Row]) -> float:
    """The order of magnitude of n + 2 runs to the last step, on one core of today."""
    n, words = bounds.n, bounds.precision / 64
    product, scan = 1e-6 + 3e-9 * words**1.6, 5e-7 + 3e-9 * words
    entries = sum(len(row.terms) + 1 for row in rows)
    return (n + 2) * bounds.steps * ((n * (n + 1) / 2 + 2 * n + 2) * product + entries * scan)
