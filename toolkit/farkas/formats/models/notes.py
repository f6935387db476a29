"""Comments that carry what MPS and CPLEX LP cannot say in a way that every solver reads.

With its notes, a file is the program that other solvers read, up to rounding to doubles.
"""

import re
from dataclasses import dataclass, field, replace

from gmpy2 import mpq

from farkas.formats.text.places import at_line
from farkas.model.errors import InputError
from farkas.model.numbers import parse_number, quoted
from farkas.model.program import Constraint, LinearProgram

STAND_IN_DIGITS = 20
"""A decimal agrees with the fraction that it stands for in more digits than a double has."""

_OPENING = re.compile(r"(?:\s*+[*\\][^\n]*+)*+")
_NOTE = re.compile(r"\s*[*\\]\s*farkas:(.*)", re.IGNORECASE)


@dataclass
class Notes:
    """What the comments at the top of a file add to it."""

    fractions: dict[mpq, mpq] = field(default_factory=dict)
    """Positive fractions, by the decimal that stands for each."""
    ranges: dict[str, str] = field(default_factory=dict)
    """For the lower side of a row that is written as two, the name of the upper side."""
    no_objective: bool = False
    finite_bounds: bool = False

    def comments(self, mark: str) -> list[str]:
        """The notes other than fractions, as lines that open with `mark`."""
        notes = [f"{lower} continues in {upper}" for lower, upper in self.ranges.items()]
        notes += ["no objective"] * self.no_objective + ["finite bounds"] * self.finite_bounds
        return [comment(mark, note) for note in notes]

    def restored(self, program: LinearProgram) -> LinearProgram:
        """The program with its ranges joined. A note that no longer fits has no effect."""
        if self.no_objective and not program.objective:
            program = replace(program, objective=None)
        if not self.ranges:
            return program
        rows: list[Constraint] = []
        for row in program.constraints:
            if rows and self._continues(rows[-1], row):
                rows[-1] = replace(rows[-1], upper=row.upper)
            else:
                rows.append(row)
        return replace(program, constraints=tuple(rows))

    def _continues(self, first: Constraint, second: Constraint) -> bool:
        one_sided = first.upper is None and second.lower is None
        named = self.ranges.get(first.name) == second.name
        return named and one_sided and first.terms == second.terms


def comment(mark: str, note: str) -> str:
    """A note as a line of a file."""
    return f"{mark} farkas: {note}\n"


def read_notes(text: str) -> Notes:
    """The notes among the comments that open a file."""
    notes, opening = Notes(), _OPENING.match(text)
    for number, line in enumerate(opening[0].split("\n") if opening else (), 1):
        note = _NOTE.match(line)
        words = note[1].split() if note else []
        match [word.lower() for word in words]:
            case ["no", "objective"]:
                notes.no_objective = True
            case ["finite", "bounds"]:
                notes.finite_bounds = True
            case [_, "continues", "in", _]:
                notes.ranges[words[0]] = words[3]
            case [decimal, "stands", "for", fraction]:
                with at_line(number):
                    _add_fraction(notes, decimal, fraction)
    return notes


def _add_fraction(notes: Notes, decimal: str, fraction: str) -> None:
    near, value = parse_number(decimal), parse_number(fraction)
    if abs(near - value) * 10 ** (STAND_IN_DIGITS - 1) >= value:
        raise InputError(f"{quoted(decimal)} is not {quoted(fraction)} to {STAND_IN_DIGITS} digits")
    if notes.fractions.setdefault(near, value) != value:
        raise InputError(f"{quoted(decimal)} stands for two different fractions")
