"""Rows that a float oracle built from rounded numbers. They guide the queries and prove nothing.

They sit in the float relaxation, but never in `Polyhedron.found`, from which every exact step takes
its rows. Each is kept with the query that produced it. When the relaxation's optimum rests on some
of them, the exact oracle is asked those same queries, and its rows take their place.
"""

from collections.abc import Iterable
from statistics import fmean
from typing import NamedTuple

from farkas.model.row import Row
from farkas.simplex import thresholds
from farkas.simplex.rounding import GridPoint
from farkas.simplex.strategy import RoundBudget


class Query(NamedTuple):
    """A point, and how far it may be moved to put it on the known rows."""

    point: GridPoint
    error: float


class Steering:
    """The steering rows of one solve, and the limits on what wrong ones can cost."""

    def __init__(self, n: int) -> None:
        self.rows: dict[Row, Query] = {}
        self.budget = RoundBudget(n)
        """For the rounds with steering rows. It is finite under every method."""
        self.abandoned = False
        """Whether the float oracle is no longer called."""
        self.float_seconds: list[float] = []
        """What each call of the float oracle took."""
        self._replacements = 0

    def add(self, rows: Iterable[Row], query: Query) -> None:
        self.rows |= dict.fromkeys(rows, query)

    def keep_only(self, rows: Iterable[Row]) -> None:
        self.rows = {row: self.rows[row] for row in rows if row in self.rows}

    def withdraw(self, rows: list[Row]) -> list[Query]:
        """Remove the rows. Returns their queries, each once."""
        queries = [self.rows.pop(row) for row in rows]
        self._replacements += 1
        if self._replacements >= thresholds.MAX_REPLACEMENTS:
            self.abandon()
        return list({id(query): query for query in queries}.values())

    def abandon_if_slower(self, exact_seconds: float) -> None:
        """Steering cannot pay if a float call takes longer than this exact one."""
        if fmean(self.float_seconds) > max(exact_seconds, thresholds.SLOW_FLOAT_CALL):
            self.abandon()

    def abandon(self) -> None:
        self.rows, self.abandoned = {}, True
