"""What a user's oracles look like."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any, Protocol

from farkas.model.numbers import Vector
from farkas.model.row import Row


@dataclass(frozen=True)
class Answer:
    """A smart oracle's answer (DHHW §3.1): valid rows and a point of the set, whatever the query.

    `feasible` says whether the query is in the set. Left at None, it is if it satisfies each of
    the answer's rows: exactly, or for a convex set with more than rounding error to spare.

    Attributes
    ----------
    row : Row or Iterable[Row] or None
        One or more rows that hold on the set.
    point : sequence or None
        A point of the set.
    feasible : bool or None
        Whether the query is in the set.
    """

    row: Row | Iterable[Row] | None = None
    point: Any = None
    feasible: bool | None = None


class SeparationOracle(Protocol):
    """Describes a polyhedron P by finitely many rows, which need never be listed."""

    def __call__(self, x: Vector, /) -> Row | Iterable[Row] | None:
        """None if x lies in P; else one or more rows of P that x violates."""


class RecessionOracle(Protocol):
    """Describes the directions in which P goes on for ever."""

    def __call__(self, d: Vector, /) -> Row | Iterable[Row] | None:
        """None if a·d ≤ 0 for every row of P; else one or more rows with a·d > 0."""


class FloatOracle(Protocol):
    """A fast, fallible version of a separation oracle, for the early rounds of row generation."""

    def __call__(self, x: Any, /) -> Row | Iterable[Row] | None:
        """For an array of floats, rows that it seems to violate. They must be exact rows of P."""
