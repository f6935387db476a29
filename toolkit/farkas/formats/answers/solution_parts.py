"""What another solver's answer holds, and how its names are matched with those of an LP."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from enum import StrEnum
from typing import Self, TypeAlias

from gmpy2 import mpq

from farkas.formats.text.places import TextError, number_at
from farkas.model.numbers import Vector, dense, quoted
from farkas.model.program import LinearProgram

Line: TypeAlias = tuple[int, str]
Entry: TypeAlias = tuple[int, str, str]
"""A line's number, a name, and the text of its value."""

_DEFAULT_NAME = re.compile(r"(?:HiGHS_)?[CRcr]([0-9]+)")
"""HiGHS's name for an unnamed row or column, which holds its position."""
_DEFAULT_ROW_NAME = re.compile(r"(?:[CRcr]|r\.|cons|HiGHS_R)[0-9]+")
"""Other solvers' names for an unnamed row. Each counts in its own way."""
_MATHPROG = str.maketrans("()~", "[]-")
"""glpsol writes the name `x[a-b]` of a MathProg model as `x(a~b)` in an LP file."""
SHORT_DIGITS = 6
"""The significant digits of C's `%g`, with which reports are printed."""


class Claim(StrEnum):
    """The status that an answer asserts."""

    OPTIMAL = "optimal"
    INFEASIBLE = "infeasible"
    UNBOUNDED = "unbounded"
    NO_OPTIMUM = "infeasible or unbounded"
    NOTHING = "nothing"
    """A basis or dual values alone, which solvers write whatever the status."""


@dataclass(frozen=True)
class ForeignAnswer:
    """Another solver's answer, in the order of the LP. It is not yet checked."""

    claim: Claim = Claim.OPTIMAL
    value: mpq | None = None
    x: Vector | None = None
    y: Vector | None = None
    """A dual value for each constraint."""
    ray: Vector | None = None
    """A Farkas multiplier for each constraint."""
    basis: Sequence[int] | None = None
    """A basis, columns first, in HiGHS's codes. Beside an `x` it is only a warm start."""
    ambiguous_ranges: frozenset[int] = frozenset()
    """The ranged rows that the basis holds at an end, without telling which."""
    digits: int | None = None
    """The significant digits of a format that prints few."""


class Names:
    """The names of an LP's columns, or of its rows, as other solvers spell them."""

    def __init__(self, kind: str, names: list[str]) -> None:
        self.kind, self._names = kind, names
        self._positions = {
            alias: k
            for k, name in enumerate(names)
            if kind == "row" and name == f"c{k + 1}"  # unnamed; as in SoPlex, Gurobi and Clp
            for alias in (f"C{k + 1}", f"R{k}", f"cons{k}")
        }
        self._positions |= {name.translate(_MATHPROG): k for k, name in enumerate(names)}
        self._positions |= {name.replace(" ", "_"): k for k, name in enumerate(names)}
        self._positions |= {name: k for k, name in enumerate(names)}

    @classmethod
    def of(cls, lp: LinearProgram) -> tuple[Self, Self]:
        """The columns and the rows."""
        columns = cls("column", [each.name for each in lp.columns])
        return columns, cls("row", [str(each.name) for each in lp.constraints])

    def __contains__(self, name: str) -> bool:
        return name in self._positions

    def __len__(self) -> int:
        return len(self._names)

    def find(self, name: str, line: int, place: int | None = None) -> int:
        """The position of a name; `place` is where it stands in a list of them all."""
        if place is not None and self._names[place] == name:
            return place
        if name in self._positions:
            return self._positions[name]
        if place is not None and (
            not name or ((match := _DEFAULT_NAME.fullmatch(name)) and match[1] == str(place))
        ):
            return place
        raise TextError(f"the LP has no {self.kind} {quoted(name)}", line)

    def numbered(self, number: str, line: int) -> str:
        """The name at a position that counts from 1."""
        if not re.fullmatch("[0-9]{1,18}", number) or not 1 <= int(number) <= len(self):
            raise TextError(f"the LP has no {self.kind} number {quoted(number)}", line)
        return self._names[int(number) - 1]

    def listed(self, entries: Sequence[Entry]) -> Vector:
        """The dual values of all rows: by name, or by position if the solver used default names."""
        unknown = [name for _, name, _ in entries if name not in self]
        if unknown and len(entries) == len(self) and all(map(_DEFAULT_ROW_NAME.fullmatch, unknown)):
            return tuple([number_at(text, line) for line, _, text in entries])
        # Some solvers list the free rows, which the LP does not keep.
        return self.vector([e for e in entries if e[1] in self or number_at(e[2], e[0])])

    def arrange(self, entries: Sequence[Entry], complete: bool = False) -> dict[int, Entry]:
        """The entries by position. With `complete`, none may be missing."""
        found: dict[int, Entry] = {}
        for place, entry in enumerate(entries):
            line, name, _ = entry
            position = self.find(name, line, place if len(entries) == len(self) else None)
            if found.setdefault(position, entry) is not entry:
                raise TextError(f"{self.kind} {quoted(name)} is given twice", line)
        if complete and len(found) < len(self):
            missing = next(name for k, name in enumerate(self._names) if k not in found)
            raise TextError(f"nothing is given for {self.kind} {quoted(missing)}")
        return found

    def vector(self, entries: Sequence[Entry], complete: bool = False) -> Vector:
        """The entries' numbers, with zero for each name that is left out."""
        found = self.arrange(entries, complete)
        return dense({k: number_at(text, line) for k, (line, _, text) in found.items()}, len(self))


def filled_lines(text: str) -> list[Line]:
    """The lines that are not blank, trimmed and numbered."""
    return [(k, line.strip()) for k, line in enumerate(text.split("\n"), 1) if line.strip()]


def entries_of(lines: Iterable[Line]) -> list[Entry]:
    """Lines of a name and a value. The value is the last word, so a name may hold spaces."""
    entries = []
    for line, text in lines:
        if len(words := text.rsplit(None, 1)) != 2:
            raise TextError(f"expected a name and a value, not {quoted(text)}", line)
        entries.append((line, words[0], words[1]))
    return entries


def sections_of(lines: Sequence[Line], headings: str) -> dict[str, list[Line]]:
    """The lines under each heading. Any before the first heading are dropped."""
    sections: dict[str, list[Line]] = {}
    body: list[Line] = []
    for line, text in lines:
        if re.fullmatch(headings, heading := " ".join(text.lower().split())):
            if heading in sections:
                raise TextError(f"a second section {quoted(text)}", line)
            body = sections[heading] = []
        else:
            body.append((line, text))
    return sections


def claim_of(status: str) -> Claim | None:
    """What a solver's words for its status assert; None for a limit or a failure."""
    words = status.lower()
    if "infeasible" in words and "optimal" not in words:
        return Claim.NO_OPTIMUM if "unbounded" in words else Claim.INFEASIBLE
    if "unbounded" in words:
        return Claim.UNBOUNDED
    return Claim.OPTIMAL if "optimal" in words else None


def no_optimum_claim(status: str) -> Claim | None:
    """The claim, if the status says infeasible or unbounded."""
    return None if (claim := claim_of(status)) == Claim.OPTIMAL else claim
