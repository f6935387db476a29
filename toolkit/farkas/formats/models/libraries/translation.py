"""What every library's reader returns."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from typing import Any, NamedTuple, Self

from farkas.formats.models.libraries.epigraphs import Epigraphs
from farkas.formats.models.libraries.names import Directory
from farkas.model.errors import InputError
from farkas.model.numbers import quoted
from farkas.model.program import LinearProgram


class HeldAnswer(NamedTuple):
    """What a solver left in a model, in the order of the LP. A missing number is None."""

    status: str | None
    """Empty if the point is all that is claimed; None if only the solver's return value tells."""
    x: Sequence[Any] | None
    y: Sequence[Any] | None = None
    value: Any = None


@dataclass(frozen=True)
class Naming:
    """An LP with the user's ways to refer to its columns and rows."""

    lp: LinearProgram
    columns: Directory
    rows: Directory

    @classmethod
    def of(cls, lp: LinearProgram) -> Self:
        """By the LP's own names."""
        rows = Directory(str(each.name) for each in lp.constraints)
        return cls(lp, Directory(each.name for each in lp.columns), rows)


class Translation:
    """A model's LP, with distinct names. `held()` gives the solution stored in the model.

    `epigraphs` has the LP's last columns and rows, which are not the model's own. `status_in`
    gives the status in what the library's `solve` returned, and None for any other object.
    """

    def __init__(
        self,
        lp: LinearProgram,
        columns: Directory,
        rows: Directory,
        held: Callable[[], HeldAnswer],
        *,
        epigraphs: Epigraphs | None = None,
        status_in: Callable[[Any], str | None] = lambda returned: None,
    ) -> None:
        self.epigraphs, self.status_in = epigraphs or Epigraphs(lp.columns), status_in
        self.lp = replace(
            lp, columns=_renamed(lp.columns, columns), constraints=_renamed(lp.constraints, rows)
        )
        self.naming, self.held = Naming(self.lp, columns, rows), held


def _renamed(parts: Sequence[Any], directory: Directory) -> tuple[Any, ...]:
    pairs = zip(parts, directory.names, strict=True)
    return tuple([each if each.name == name else replace(each, name=name) for each, name in pairs])


@contextmanager
def reading(kind: str, name: str | None = None) -> Iterator[None]:
    """Say in any refusal which part of the model it is about."""
    try:
        yield
    except InputError as error:
        part = kind if name is None else f"{kind} {quoted(name)}"
        raise InputError(f"{part}: {error}") from None
