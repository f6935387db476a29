"""Rounds of row generation by the interior-point method: when they pay, and their exact finish.

They pay where the simplex method would need thousands of pivots a round, and where the relaxation
folds. A symmetric query gets a symmetric list of rows, so the next relaxation folds too.
"""

import math

import numpy as np
from gmpy2 import mpq

from farkas.floating.stack import Doubles
from farkas.model.numbers import ONE
from farkas.model.outcomes import Infeasibility, Multipliers, Optimum
from farkas.model.row import Row
from farkas.model.run import Run
from farkas.simplex import thresholds
from farkas.simplex.finisher import finish
from farkas.simplex.folding import solve_folded
from farkas.simplex.proposer import Proposer
from farkas.simplex.relaxation import FloatRelaxation
from farkas.simplex.strategy import Passed
from farkas.simplex.symmetry import Partition


class LargeRounds:
    """Chooses the method of each round, from the pivots and the rows of the rounds before it."""

    def __init__(self, relaxation: FloatRelaxation, fold: bool) -> None:
        self._relaxation, self._fold = relaxation, fold
        self._left = thresholds.MAX_CENTRAL_ROUNDS
        self._rows, self._new = 0, len(relaxation.form.rows)
        """At the start of the last round: the rows taken in, and how many rows were new."""
        self._active = False
        """Whether the last round was central."""
        self._patience = 0
        """The rounds with few rows that an unfolded relaxation may still get."""

    def point(self) -> Doubles | None:
        """The relaxation's central optimum, or None if this round is the simplex method's."""
        relaxation = self._relaxation
        new, before = relaxation.taken - self._rows, self._new
        self._rows, self._new = relaxation.taken, new if relaxation.rounds else before + new
        if not self._left or relaxation.n < thresholds.CENTRAL_COLUMNS:
            return self._pause()
        if self._is_large(new, before):
            self._patience = thresholds.SMALL_CENTRAL_ROUNDS
        elif self._patience:
            self._patience -= 1
        elif relaxation.rounds and not (self._active and new > 1):
            return self._pause()
        partition = self._partition()
        if partition is None and not self._patience:
            return self._pause()
        self._left, self._active = self._left - 1, True
        if (x := relaxation.central_point(partition)) is None:
            self.stop()
        return x

    def stop(self) -> None:
        """Leave all further rounds to the simplex method."""
        self._left = 0
        self._pause()

    def _pause(self) -> Doubles | None:
        if self._active and len(self._relaxation.found) >= thresholds.LARGE_ROUND_PIVOTS:
            self._relaxation.cross_over()
        self._active = False
        return None

    def _is_large(self, new: int, before: int) -> bool:
        """Whether the new rows would take many pivots, at the last round's rate for each row."""
        relaxation = self._relaxation
        if new < thresholds.LARGE_ROUND_ROWS_PER_COLUMN * relaxation.n or relaxation.is_dense:
            return False
        rate = 1 if self._active or not relaxation.rounds else relaxation.pivots / max(before, 1)
        expected = min(rate * new, thresholds.PIVOTS_PER_COLUMN * relaxation.n)
        return expected >= thresholds.LARGE_ROUND_PIVOTS

    def _partition(self) -> Partition | None:
        if not self._fold or (partition := self._relaxation.program().partition()) is None:
            return None
        share = (partition.columns.max() + 1) / self._relaxation.n
        return partition if self._patience or share <= thresholds.FOLDED_COLUMNS else None


def finish_near(
    relaxation: FloatRelaxation, x: Doubles, run: Run
) -> Optimum[Multipliers] | Infeasibility[Multipliers] | None:
    """The relaxation's exact optimum within a small box about its central optimum x.

    A vertex of the whole optimal face often violates rows that were never found; a point near x
    seldom does. The box also leaves out most rows. It has no dual value if an optimal point lies
    strictly inside it, and otherwise the answer is None.
    """
    step = mpq(2) ** (math.frexp(relaxation.size)[1] - thresholds.FINISH_BOX_BITS)
    radius, middle = float(step), np.rint(x / float(step))
    box = [
        Row.from_terms({j: sign}, (sign * int(k) + 1) * step)
        for j, k in enumerate(middle.tolist())
        for sign in (ONE, -ONE)
    ]
    form = relaxation.form.copy()
    form.extend([*relaxation.within_reach(middle * radius, radius), *box])
    if form.contradiction is not None:
        return None
    if isinstance(outcome := solve_folded(form, run), Passed):
        outcome = finish(form, Proposer(form, run).propose(), run)
    assert isinstance(outcome, Optimum | Infeasibility)  # the box leaves no ray
    weights, artificial = form.multipliers(outcome.weights.divided()), set(map(id, box))
    if any(id(row) in artificial for row, _ in weights):
        return None
    return Optimum(outcome.x, weights) if isinstance(outcome, Optimum) else Infeasibility(weights)
