"""What the MPS and LP writers share: decimals, legal names, and ranges as two rows."""

import sys
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from typing import TypeAlias

from gmpy2 import mpq, mpz, remove

from farkas.formats.models.notes import STAND_IN_DIGITS, Notes, comment
from farkas.formats.thresholds import MOST_ZEROS
from farkas.model.memo import Memo
from farkas.model.numbers import brief, quoted
from farkas.model.program import Constraint, LinearProgram
from farkas.model.wording import more_like_it

Spell: TypeAlias = Callable[[mpq], str]

Writing: TypeAlias = tuple[Iterable[str], list[str]]
"""The lines of a file, and a warning for each thing that the format cannot hold."""


def decimal(value: mpq, may_use_exponent: bool = True) -> str | None:
    """The exact decimal of a value, if it has one."""
    if not value:
        return "0"
    odd, twos = remove(value.denominator, 2)
    rest, fives = remove(odd, 5)
    if rest != 1:
        return None
    places = max(twos, fives)
    whole, zeros = remove(abs(value.numerator) * mpz(10) ** places // value.denominator, 10)
    sign, digits, power = "-" * (value < 0), str(whole), zeros - places
    if may_use_exponent and not -len(digits) - MOST_ZEROS <= power <= MOST_ZEROS:
        return f"{sign}{digits[0]}.{digits[1:]}".rstrip(".") + f"e{power + len(digits) - 1}"
    if power >= 0:
        return sign + digits + "0" * power
    return f"{sign}{digits[:power] or 0}.{digits[power:].zfill(-power)}"


def in_decimals(body: Callable[[Spell], Iterable[str]], mark: str) -> Writing:
    """The lines of `body`, with a decimal and a note for each number such as 1/3.

    Most solvers refuse 1/3 or take it for 1, and scaling it away would give another program.
    """
    spelled = Memo[mpq, str](lambda value: decimal(value) or "", sys.maxsize)
    lines = list(body(spelled.__getitem__))
    fractions = sorted({abs(value) for value, text in spelled.items() if not text})
    if not fractions:
        return lines, []
    taken, notes = set(map(abs, spelled)), []
    for value in fractions:
        near = _stand_in(value, taken)
        taken.add(near)
        spelled[value], spelled[-value] = spelled[near], spelled[-near]
        notes.append(comment(mark, f"{spelled[near]} stands for {value}"))
    message = (
        f"numbers with no finite decimal, such as {brief(fractions[0])}, are exact in comments "
        f"that farkas reads; other programs see them rounded to {STAND_IN_DIGITS} digits or more"
    )
    return [*notes, *body(spelled.__getitem__)], [message]


def _stand_in(value: mpq, taken: set[mpq]) -> mpq:
    """A decimal close to a positive value that means nothing else in the file."""
    magnitude = len(str(value.numerator)) - len(str(value.denominator))
    digits = STAND_IN_DIGITS
    while True:
        unit = mpq(10) ** (magnitude - digits)
        if (near := round(value / unit) * unit) not in taken:
            return near
        digits += STAND_IN_DIGITS


class NameSupply:
    """A supply of names that differ from those given and from each other."""

    def __init__(self, taken: Iterable[str]) -> None:
        self._taken = set(taken)
        self._counts: dict[str, int] = {}

    def fresh(self, stem: str) -> str:
        """The stem itself if it is free, else the stem with a number."""
        name = stem
        while name in self._taken:
            self._counts[stem] = self._counts.get(stem, 1) + 1
            name = f"{stem}_{self._counts[stem]}"
        self._taken.add(name)
        return name


def unused_names(program: LinearProgram) -> NameSupply:
    """Names that no row and no column has."""
    return NameSupply([c.name for c in program.columns] + [r.name for r in program.constraints])


def renamed(program: LinearProgram, legal: Callable[[str], str]) -> tuple[LinearProgram, list[str]]:
    """The program with names that are legal and distinct, and a warning if any had to change."""
    supply, changes = unused_names(program), []

    def names(given: Iterable[str]) -> Iterator[str]:
        seen = set()
        for old in given:
            new = legal(str(old))
            if new != old or new in seen:
                new = supply.fresh(new)
                changes.append(f"{quoted(old)} is written as {quoted(new)}")
            seen.add(new)
            yield new

    column_names = list(names(each.name for each in program.columns))
    row_names = list(names(each.name for each in program.constraints))
    if not changes:
        return program, []
    columns = [replace(c, name=new) for c, new in zip(program.columns, column_names, strict=True)]
    rows = [replace(r, name=new) for r, new in zip(program.constraints, row_names, strict=True)]
    more = more_like_it(len(changes))
    message = f"a name is repeated or not legal in this format: {changes[0]}{more}"
    return replace(program, columns=tuple(columns), constraints=tuple(rows)), [message]


def split_ranges(
    program: LinearProgram, must_split: Callable[[mpq, mpq], bool]
) -> tuple[LinearProgram, Notes]:
    """The program with two rows for each range that needs them, and the notes that undo it."""
    supply, notes, rows = unused_names(program), Notes(no_objective=program.objective is None), []
    for row in program.constraints:
        if row.lower is None or row.upper is None or not must_split(row.lower, row.upper):
            rows.append(row)
            continue
        second = notes.ranges[row.name] = supply.fresh(f"{row.name}_upper")
        rows += [replace(row, upper=None), Constraint(second, row.terms, None, row.upper)]
    return replace(program, constraints=tuple(rows)), notes


def title(program: LinearProgram) -> str:
    """The program's name as one printable word."""
    return "".join(c if c.isprintable() and c not in " *" else "_" for c in str(program.name))
