"""The errors and the warning that farkas raises."""

from enum import Enum, auto
from typing import Any


class FarkasError(Exception):
    """Base class of every error that farkas raises on purpose."""


class InputError(FarkasError, ValueError):
    """An argument or a file that cannot be used; the message names the cause."""


class Inconsistency(Enum):
    """Two answers of the oracles that cannot both be right."""

    ACCEPTED_POINT_VIOLATES_ROW = auto()
    SEPARATION_MISSES_RECESSION_ROW = auto()


class OracleError(FarkasError):
    """An oracle broke its contract. `point` and `row` are the evidence.

    Parameters
    ----------
    message : str
        What the oracle did wrong.
    point : sequence
        The query, kept as an attribute.
    row : Row
        The row at fault, kept as an attribute.
    kind : Inconsistency
        For farkas's own use: which two answers disagree, if the fault is of that kind.
    """

    def __init__(
        self, message: str, point: Any = None, row: Any = None, *, kind: Inconsistency | None = None
    ) -> None:
        super().__init__(message)
        self.point, self.row, self.kind = point, row, kind


class FarkasWarning(UserWarning):
    """Input was read in a way that its author may not have meant."""
