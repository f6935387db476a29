"""What a run maximises, and the best that it has reached."""

from collections import deque
from collections.abc import Callable, Iterable
from typing import TypeAlias

from gmpy2 import mpfr, mpq

from farkas.model.events import BoundEstimated, PointFound
from farkas.model.numbers import ZERO, Sparse, Vector, dot, over_common_denominator
from farkas.model.row import Row
from farkas.model.run import Run

DualSource: TypeAlias = Callable[[], Iterable[tuple[Row, float | mpq]]]
"""Gives rows a·x ≤ b with float weights y, such that Σ y·a is about c. Only an equation's weight
may be negative. The variables' bounds may be left out."""
_KEPT_DUALS = 3
"""The latest duals may come from an interrupted solve, so a few earlier ones are kept."""


class Goal:
    """Solvers maximise c·x, which is sign·objective; with c None, any point will do."""

    def __init__(
        self, run: Run, objective: Sparse | None, sign: int = 1, constant: mpq = ZERO
    ) -> None:
        self.run, self._sign, self._constant = run, sign, constant
        self.c = None if objective is None else {j: sign * a for j, a in objective.items()}
        self.best: Vector | None = None
        """The best feasible point so far, which a run that meets a limit still reports."""
        self.value = ZERO
        """c·best"""
        self.gap: mpq | None = None
        """The relative gap at which the run may stop."""
        self.estimated: mpq | None = None
        """The latest guess at a bound on c·x. It only says when to try for a proof."""
        self.duals: deque[DualSource] = deque(maxlen=_KEPT_DUALS)
        """The latest float duals, newest first, from which a limit makes a proven bound."""

    def allowed_gap(self, low: mpq, high: mpq) -> mpq:
        """gap·max(1, |value|), for the objective's value nearest to 0 with low ≤ c·x ≤ high."""
        shift = self._sign * self._constant
        return (self.gap or ZERO) * max(1, low + shift, -high - shift)

    def is_within_gap(self, bound: mpq) -> bool:
        """Whether the best point is close enough to this bound on c·x."""
        if self.gap is None or self.best is None:
            return False
        return bool(bound - self.value <= self.allowed_gap(self.value, bound))

    def offer(self, x: Vector) -> None:
        """Keep a feasible point if it is the best so far."""
        numerators, denominator = over_common_denominator(x)
        value = dot(self.c or {}, numerators) / denominator
        if self.best is None or value > self.value:
            self.best, self.value = x, value
            shown = None if self.c is None else self._sign * value + self._constant
            self.run.emit(PointFound(x, shown))

    def offer_duals(self, source: DualSource) -> None:
        """Keep a float solve's duals. `source` is called only at a limit, after later solves.

        Its rows need not be valid: those that only steer are left out then.
        """
        self.duals.appendleft(source)

    def estimate(self, bound: float | mpq) -> None:
        """Tell the listener that c·x seems to be at most `bound`."""
        if self.gap is not None:
            self.estimated = mpq(bound)
        if self.run.listener is not None:
            shown = self._sign * mpq(bound) + self._constant
            self.run.emit(BoundEstimated(float(mpfr(shown))))


class OwnGoal(Goal):
    """For a method that needs `best` to be a point of its own, and not one that was handed in."""

    def __init__(self, shared: Goal) -> None:
        super().__init__(shared.run, shared.c)
        self._shared, self.best, self.value = shared, shared.best, shared.value
        self.duals = shared.duals

    def offer(self, x: Vector) -> None:
        value = dot(self.c or {}, x)
        if self.best is None or value > self.value:
            self.best, self.value = x, value
            self._shared.offer(x)

    def estimate(self, bound: float | mpq) -> None:
        self._shared.estimate(bound)
