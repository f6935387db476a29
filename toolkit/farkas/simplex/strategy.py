"""What a strategy gets, and what it returns if it leaves the problem to the next one."""

import math
from dataclasses import dataclass
from enum import Enum, auto
from functools import cached_property

from farkas.model.goal import Goal
from farkas.oracles.polyhedron import Polyhedron
from farkas.simplex import thresholds
from farkas.simplex.form import RowForm
from farkas.simplex.saved_basis import SavedBasis


class PassReason(Enum):
    NOT_APPLICABLE = auto()
    """The strategy is for another kind or size of problem."""
    BUDGET_SPENT = auto()
    """Its rounds or pivots are used up."""
    NO_FLOAT_OPTIMUM = auto()
    """The relaxation seems infeasible or unbounded, which only rationals can prove."""
    INSUFFICIENT_PRECISION = auto()
    """The oracle's rows cut off the vertex by less than doubles can see."""
    NO_EXACT_ORACLE = auto()
    """The float oracle has no more rows, and no exact one can confirm the vertex."""
    HIGHS_REFUSED = auto()
    NO_SYMMETRY = auto()
    """Colour refinement leaves too many classes for folding to pay."""
    HASH_COLLISION = auto()
    """Colour refinement put unlike rows or columns in one class."""


@dataclass(frozen=True)
class Passed:
    """No outcome. The rows found and the best point stay in the state, for the next strategy."""

    reason: PassReason


class RoundBudget:
    """O(n²) rounds of row generation, renewed a bounded number of times as the gap halves.

    The conic method's own bound is O(n² log(n/δ)) calls, so waiting for it stays within that bound.
    """

    def __init__(self, n: int, limited: bool = True) -> None:
        self._rounds = 40 + 4 * n + n * n // 10 if limited else math.inf
        self._left, self._gap, self._renewals = self._rounds, math.inf, 0
        self._inner_left = self._rounds * thresholds.MAX_BUDGET_RENEWALS

    def take_round(self, gap: float = math.inf) -> bool:
        """Count a round, which starts with this gap between the bounds. False if none is left."""
        renewable = self._left >= 0 and self._renewals < thresholds.MAX_BUDGET_RENEWALS
        if renewable and gap < self._gap / 2:
            self._left, self._gap, self._renewals = self._rounds, gap, self._renewals + 1
        self._left -= 1
        return self._left >= 0

    def take_inner_round(self) -> bool:
        """Count a round at an inner point of a run with a gap. These have a larger allowance."""
        self._inner_left -= 1
        return self._inner_left >= 0 or self.take_round()


@dataclass
class SolveState:
    """One solve, as the strategies of a method share it."""

    polyhedron: Polyhedron
    goal: Goal
    budget: RoundBudget
    vertex: bool = False
    """Whether the caller needs a basic solution, which folding does not give."""
    basis: SavedBasis | None = None
    """That of an earlier solve, to start from. A strategy for listed rows leaves its own here."""

    @cached_property
    def listed_form(self) -> RowForm:
        """The LP over the known rows and those found before this is first read."""
        polyhedron = self.polyhedron
        return RowForm(polyhedron.n, self.goal.c or {}, [*polyhedron.known, *polyhedron.found])
