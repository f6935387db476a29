"""What a user's oracles look like."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from typing import Any, Protocol

from farkas.model.errors import OracleError
from farkas.model.numbers import Vector, quoted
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


def is_several(given: Any) -> bool:
    """Whether an oracle returned a collection of items, and not a single one."""
    iterable = isinstance(given, Iterable) and not isinstance(given, str | Mapping)
    return iterable and getattr(given, "ndim", 1) > 0  # NumPy's 0-d arrays refuse to iterate


def listed(given: Any) -> list[Any]:
    """What an oracle returned as its rows, in a list. The items are not checked."""
    return [] if given is None else list(given) if is_several(given) else [given]


def violated_rows(answer: Answer, x: Vector, read: Callable[[Row], Row]) -> list[Row]:
    """The answer's rows that an exact query violates; none if the answer accepts it.

    `read` turns a row as the oracle wrote it into one keyed by indices.
    """
    violated = []
    for row in listed(answer.row):
        if not isinstance(row, Row):
            wanted = "None, a Row or a list of Rows"
            raise OracleError(f"an Answer's row must be {wanted}, not {quoted(answer.row)}", x)
        if fault := (indexed := read(row)).dimension_error(len(x)):
            raise OracleError(f"the oracle returned a row that {fault}", x, row)
        if indexed.cuts_off(x):
            violated.append(row)
    if answer.feasible is not None and bool(answer.feasible) == bool(violated):
        if violated:
            cause = f"the oracle accepted a point that its own row cuts off: {violated[0]!r}"
            raise OracleError(cause, x, violated[0])
        raise OracleError("the oracle refused a point, but gave no row that it violates", x)
    return violated


class SeparationOracle(Protocol):
    """Describes a polyhedron P by finitely many rows, which need never be listed."""

    def __call__(self, x: Vector, /) -> Row | Iterable[Row] | Answer | None:
        """None if x lies in P; else one or more rows of P that x violates."""


class RecessionOracle(Protocol):
    """Describes the directions in which P goes on for ever."""

    def __call__(self, d: Vector, /) -> Row | Iterable[Row] | None:
        """None if a·d ≤ 0 for every row of P; else one or more rows with a·d > 0."""


class FloatOracle(Protocol):
    """A fast, fallible version of a separation oracle, for the early rounds of row generation."""

    def __call__(self, x: Any, /) -> Row | Iterable[Row] | Answer | None:
        """For an array of floats, rows that it seems to violate. Rounded ones only steer."""
