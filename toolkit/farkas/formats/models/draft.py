"""What a reader has gathered so far: columns, bounds, numbers and warnings."""

from collections import Counter
from collections.abc import Iterable
from typing import NamedTuple, TypeAlias

from gmpy2 import mpq

from farkas.formats.models.notes import Notes
from farkas.formats.text.places import Warnings
from farkas.formats.thresholds import CACHED_NUMBERS
from farkas.model.errors import InputError
from farkas.model.numbers import ZERO, Sparse, has_large_exponent, parse_number, quoted
from farkas.model.program import Column, Constraint, LinearProgram
from farkas.model.wording import as_seen, look_alikes, more_like_it

INFINITY = float("inf")
"""An infinite side while a file is read. In the finished program it is None."""

INFINITY_WORDS = frozenset({"inf", "infinity"})

INFINITE_BOUND = mpq(10**30)
"""MPS and lp_solve's format spell infinity as a number from here up."""

OFTEN_INFINITE = mpq(10**20)
"""Floating-point solvers take a bound or right-hand side from here up as no bound at all."""

_KEEPS_ZERO = "{} has a negative upper bound, yet keeps the default lower bound 0"

Reading: TypeAlias = tuple[LinearProgram, Warnings]


class StatedRow(NamedTuple):
    """A row as a file states it, perhaps without a name or with that of another."""

    name: str | None
    line: int
    terms: Sparse
    lower: mpq | None
    upper: mpq | None


class Numbers(dict[str, mpq]):
    """Numbers by their spelling. Files repeat most, and those are parsed and stored once."""

    def __init__(self, fractions: dict[mpq, mpq] | None = None) -> None:
        fractions = fractions or {}
        self._fractions = fractions | {-near: -value for near, value in fractions.items()}

    def __missing__(self, token: str) -> mpq:
        value = parse_number(token)
        value = self._fractions.get(value, value) if self._fractions else value
        # Each use of a large exponent counts towards a limit, so those are parsed again.
        if len(self) < CACHED_NUMBERS and not has_large_exponent(token):
            self[token] = value
        return value


class Draft:
    """Builds a `LinearProgram` as a reader of any format goes through a file."""

    def __init__(self, notes: Notes | None = None) -> None:
        self.notes = notes or Notes()
        self.numbers = Numbers(self.notes.fractions)
        self.columns: dict[str, int] = {}
        self.lower: dict[str, mpq] = {}
        self.upper: dict[str, mpq] = {}
        self.bound_lines: dict[str, int] = {}
        """For each column with a stated bound, the last line that states one."""
        self.integers: dict[str, int] = {}
        """For each integer column, a line that makes it so."""
        self._warnings: dict[str, tuple[int, str]] = {}
        self._counts: Counter[str] = Counter()

    def column(self, name: str) -> int:
        """The index of a column, which is added if it is new."""
        return self.columns.setdefault(name, len(self.columns))

    def warn(self, line: int, template: str, *names: str) -> None:
        """Note a warning. Of those with one template the first is shown and the rest counted."""
        self._counts[template] += 1
        if template not in self._warnings:
            self._warnings[template] = line, template.format(*map(quoted, names))

    def warn_if_huge(self, line: int, name: str, value: mpq) -> None:
        """Warn of a finite side that was probably meant to be infinite."""
        if abs(value) >= OFTEN_INFINITE and abs(value) != INFINITY:
            template = "a limit of 1e20 or more on {} is taken as written; write inf for no limit"
            self.warn(line, template, name)

    def bound(self, line: int, name: str, lower: mpq | None, upper: mpq | None) -> None:
        """State bounds of a column; None leaves a side as it is."""
        finite_sides(name, lower, upper)
        self.bound_lines[name] = line
        for stated, value in (self.lower, lower), (self.upper, upper):
            if value is not None:
                if stated.get(name, value) != value:
                    self.warn(line, "a bound of {} is given twice; the later one counts", name)
                self.warn_if_huge(line, name, value)
                stated[name] = value

    def warn_of_negative_uppers(self, template: str = _KEEPS_ZERO) -> list[str]:
        """Warn of the columns with a negative upper bound and no lower one, and return them."""
        names = [name for name, upper in self.upper.items() if upper < 0 and name not in self.lower]
        for name in names:
            self.warn(self.bound_lines[name], template, name)
        return names

    def named_rows(self, rows: list[StatedRow], prefix: str) -> list[Constraint]:
        """The rows with distinct names, since certificates cite rows by name."""
        given, used, constraints = {row.name for row in rows}, set(), []
        for i, (name, line, terms, lower, upper) in enumerate(rows, 1):
            unique = name
            if unique is None or unique in used:
                unique = f"{name}_{i}" if name else f"{prefix}{i}"
                while unique in given or unique in used:
                    unique += "_"
                if name:
                    self.warn(line, "a second row {} is renamed {}", name, unique)
            used.add(unique)
            constraints.append(Constraint(unique, terms, lower, upper))
        return constraints

    def finish(
        self,
        constraints: Iterable[Constraint],
        objective: Sparse | None,
        maximize: bool,
        constant: mpq,
        name: str,
    ) -> Reading:
        """The program on the columns gathered, with the warnings noted on the way."""
        self._warn_of_look_alikes()
        warnings = [
            (line, message + more_like_it(self._counts[template]))
            for template, (line, message) in self._warnings.items()
        ]
        if count := len(self.integers):
            columns = "1 column is" if count == 1 else f"{count} columns are"
            message = f"{columns} declared integer; farkas itself solves only the linear relaxation"
            warnings.append((min(self.integers.values()), message))
        if self.notes.fractions:
            warnings.append((0, "some decimals are read as the fractions that the comments give"))
        integers = frozenset(map(self.columns.__getitem__, self.integers))
        lower, upper = (
            {name: None if type(side) is float else side for name, side in stated.items()}
            for stated in (self.lower, self.upper)
        )
        variables = tuple([Column(n, lower.get(n, ZERO), upper.get(n)) for n in self.columns])
        program = LinearProgram(
            variables, tuple(constraints), objective, maximize, constant, name, integers=integers
        )
        return self.notes.restored(program), warnings

    def _warn_of_look_alikes(self) -> None:
        """Warn of column names that display alike but differ in their code points."""
        if all(map(str.isascii, self.columns)):
            return
        for other, name in look_alikes(self.columns, as_seen):
            template = "{} and {} look alike but differ in Unicode, and are read as two columns"
            self.warn(0, template, other, name)


def finite_sides(name: str, lower: mpq | None, upper: mpq | None) -> tuple[mpq | None, mpq | None]:
    """The two sides of a row or column, with None for an infinite one."""
    no_lower, no_upper = type(lower) is float, type(upper) is float
    if (no_lower and lower == INFINITY) or (no_upper and upper == -INFINITY):
        side = "at least +infinity" if lower == INFINITY else "at most -infinity"
        raise InputError(f"{quoted(name)} cannot be {side}")
    return None if no_lower else lower, None if no_upper else upper


def nonzero(terms: Sparse) -> Sparse:
    """The terms without those that are zero."""
    return terms if all(terms.values()) else {j: value for j, value in terms.items() if value}


def not_linear(what: str) -> InputError:
    """The refusal of a part that cannot be dropped without changing the problem."""
    return InputError(f"{what} are not supported: only linear programs can be read")
