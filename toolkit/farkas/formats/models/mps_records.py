"""MPS files: what the data lines of each section mean."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from gmpy2 import mpq

from farkas.formats.models.draft import (
    INFINITE_BOUND,
    INFINITY,
    INFINITY_WORDS,
    OFTEN_INFINITE,
    Draft,
    Reading,
    finite_sides,
    not_linear,
)
from farkas.formats.models.notes import Notes
from farkas.model.errors import InputError
from farkas.model.numbers import ONE, ZERO, Sparse, quoted
from farkas.model.program import Constraint

_SENSE = re.compile(r"(MIN|MAX)(IMI[SZ]E|IMUM)?")
_INFINITE = re.compile(rf"([+-]?)(?:{'|'.join(INFINITY_WORDS)})", re.IGNORECASE)
_NUMERIC = re.compile(r"[+-]?\.?[0-9]")

_SIDES_SET = {"LO": "l", "LI": "l", "UP": "u", "UI": "u", "FX": "lu"}
_IMPLIED_BOUNDS = {
    "FR": (-INFINITY, INFINITY),
    "MI": (-INFINITY, None),
    "PL": (None, INFINITY),
    "BV": (ZERO, ONE),
}


@dataclass(slots=True)
class _Row:
    kind: str
    terms: Sparse = field(default_factory=dict)
    right_side: mpq | None = None
    range: mpq | None = None
    line: int = 0
    """The last line that gave a right-hand side or a range."""

    def finite_sides(self, name: str) -> tuple[mpq | None, mpq | None]:
        """With None for an infinite side. Most rows have no range and a finite right-hand side."""
        if self.range is not None or type(b := self.right_side or ZERO) is float:
            return finite_sides(name, *self.sides())
        return None if self.kind == "L" else b, None if self.kind == "G" else b

    def sides(self) -> tuple[mpq, mpq]:
        b, r = self.right_side or ZERO, self.range
        if r is None:
            return -INFINITY if self.kind == "L" else b, INFINITY if self.kind == "G" else b
        if type(b) is float:
            raise InputError("a row with a range needs a finite right-hand side")
        if self.kind == "L" or (self.kind == "E" and r < 0):
            return -INFINITY if type(r) is float else b - abs(r), b
        return b, INFINITY if type(r) is float else b + abs(r)


class Records:
    """The program read so far. Each section has a method that takes the fields of one line."""

    def __init__(self, name: str, notes: Notes) -> None:
        self.name = name
        self.line = 0
        self.has_unused_columns = False
        self._draft = Draft(notes)
        self._rows: dict[str, _Row] = {}
        self._terms: dict[str, Sparse] = {}
        """The same dictionaries as in `_rows`. The direct lookup saves a cache miss per entry."""
        self._maximize: bool | None = None
        self._objective: tuple[str, int] | None = None
        self._maximize_comment = 0
        self._column = "", -1
        self._marked = False
        self._first_set: dict[str, str] = {}
        self._last_set: dict[str, str] = {}

    def comment(self, line: str) -> None:
        """PuLP records the sense in a comment alone, which is worth a warning."""
        if line.upper().replace(" ", "").startswith("*SENSE:MAX"):
            self._maximize_comment = self.line

    def without_comment(self, fields: list[str]) -> list[str]:
        """From the third field on, `$` or `*` opens a comment, unless it opens a name."""
        for k, word in enumerate(fields[2:], 2):
            if (
                word[:1] in ("$", "*")
                and word not in self._rows
                and word not in self._draft.columns
            ):
                valued = word != "$" and k + 2 == len(fields) and _NUMERIC.match(fields[-1])
                product = word[0] == "*" and _NUMERIC.match("".join(fields[k:])[1:])
                return fields if valued or product else fields[:k]
        return fields

    def stray(self, fields: list[str]) -> None:
        packed = len(fields) == 8 and all(map(str.isdigit, fields))
        hint = "; this looks like Netlib's packed form, which emps expands" if packed else ""
        raise InputError(f"expected a section such as ROWS, not {quoted(' '.join(fields))}{hint}")

    def trailing(self, fields: list[str]) -> None:
        self._draft.warn(self.line, "a line after ENDATA is ignored")

    def has_value(self, section: str) -> bool:
        """Whether OBJNAME or OBJSENSE has been given its value."""
        return (self._objective if section == "OBJNAME" else self._maximize) is not None

    def sense(self, fields: list[str]) -> None:
        match = _SENSE.fullmatch(" ".join(fields).upper())
        if not match:
            raise InputError(f"OBJSENSE must be MIN or MAX, not {quoted(' '.join(fields))}")
        if self._maximize not in (None, maximize := match[1] == "MAX"):
            raise InputError("OBJSENSE says both MIN and MAX")
        self._maximize = maximize

    def objective_name(self, fields: list[str]) -> None:
        if self._objective:
            raise InputError("OBJNAME names more than one row")
        self._objective = " ".join(fields), self.line

    def row(self, fields: list[str]) -> None:
        kind = fields[0].upper()
        if kind == "N" and len(fields) == 6:  # with a priority, a weight and two tolerances
            raise not_linear("multiple objectives")
        if len(fields) != 2 or kind not in ("N", "L", "G", "E") or not fields[1]:
            raise _malformed("a row type (N, L, G or E) and a name", fields)
        if fields[1] in self._rows:
            raise InputError(f"row {quoted(fields[1])} is declared twice")
        row = self._rows[fields[1]] = _Row(kind)
        self._terms[fields[1]] = row.terms

    def user_cut(self, fields: list[str]) -> None:
        self.row(fields)
        self._draft.warn(self.line, "the user cut {} is read as a constraint", fields[1])

    def plain_entries(self, lines: Iterator[tuple[int, str]]) -> tuple[int, str] | None:
        """Take lines of COLUMNS in the free form, and return the first that needs `entries`.

        Nearly every line of a large file is taken here, so the loop calls no Python function.
        """
        rows, numbers, columns = self._terms, self._draft.numbers, self._draft.columns
        integers = self._draft.integers if self._marked else None
        name, j = self._column
        try:
            for number, line in lines:
                fields = line.split()
                if len(fields) == 5:
                    column, row, text, other_row, other_text = fields
                    other = rows[other_row]
                else:
                    column, row, text = fields
                    other = None
                terms = rows[row]
                if line[0] != " " or terms is other:
                    return number, line
                if column != name:
                    name, j = column, columns.setdefault(column, len(columns))
                    if integers is not None:
                        integers.setdefault(name, number)
                if j in terms or (other and j in other):
                    return number, line
                if other is None:
                    terms[j] = numbers[text]
                else:
                    terms[j], other[j] = numbers[text], numbers[other_text]
        except (KeyError, ValueError, InputError):
            return number, line
        finally:
            self._column = name, j
        return None

    def plain_bounds(self, lines: Iterator[tuple[int, str]]) -> tuple[int, str] | None:
        """Take plain LO and UP lines in the free form; return the first that needs `bound`."""
        draft, group = self._draft, self._first_set.get("BOUNDS")
        sides = {"LO": draft.lower, "UP": draft.upper}
        if self._last_set.get("BOUNDS") != group:
            return next(lines, None)
        try:
            for number, line in lines:
                kind, given, name, text = line.split()
                stated = sides[kind]
                if given != group or name in stated or name not in draft.columns:
                    return number, line
                if abs(value := draft.numbers[text]) >= OFTEN_INFINITE:
                    return number, line
                stated[name], draft.bound_lines[name] = value, number
        except (KeyError, ValueError, InputError):
            return number, line
        return None

    def entries(self, fields: list[str]) -> None:
        draft, count = self._draft, len(fields)
        if count not in (3, 5) or fields[1] not in self._terms:
            self._marker(fields)
            return
        if fields[0] and fields[0] != self._column[0]:  # a blank name continues the column before
            self._column = fields[0], draft.column(fields[0])
            if self._marked:
                draft.integers.setdefault(fields[0], self.line)
        name, j = self._column
        if not name:
            raise InputError("the first column has no name")
        for k in (1,) if count == 3 else (1, 3):
            terms = self._terms.get(fields[k]) or self._row(fields[k]).terms
            value = draft.numbers[fields[k + 1]]
            if j in terms:
                template = "column {} has two entries in row {}; they are added"
                draft.warn(self.line, template, name, fields[k])
                value += terms[j]
            terms[j] = value

    def _marker(self, fields: list[str]) -> None:
        """A line of COLUMNS that is no list of entries is a marker or a mistake."""
        match [word.strip("'\"").upper() for word in fields[-2:]]:
            case ["MARKER", "INTORG" | "INTEND" as kind]:
                self._marked = kind == "INTORG"
            case ["MARKER", "SOSORG" | "SOSEND"]:
                raise not_linear("SOS constraints")
            case _:
                if len(fields) in (3, 5):
                    self._row(fields[1])
                raise _malformed("a column and one or two pairs of a row and a number", fields)

    def row_sides(self, fields: list[str], section: str) -> None:
        """A line of RHS or of RANGES."""
        if not 2 <= len(fields) <= 5:
            raise _malformed("a set and one or two pairs of a row and a number", fields)
        named = len(fields) % 2
        counts = self._in_first_set(section, fields[0] if named else "")
        for name, number in zip(fields[named::2], fields[named + 1 :: 2], strict=True):
            row, value = self._row(name), self._limit(number)
            if not counts:
                continue
            row.line = self.line
            if row.kind != "N":
                self._draft.warn_if_huge(self.line, name, value)
            elif section == "RANGES":
                self._draft.warn(self.line, "the range of the N row {} is ignored", name)
            if (row.right_side if section == "RHS" else row.range) not in (None, value):
                what = "right-hand sides" if section == "RHS" else "ranges"
                raise InputError(f"row {quoted(name)} has two different {what}")
            setattr(row, "right_side" if section == "RHS" else "range", value)

    def bound(self, fields: list[str]) -> None:
        kind, draft = fields[0].upper(), self._draft
        group, name, number = self._bound_fields(kind, fields)
        if not name:
            raise _malformed(f"{kind}, a set and a column", fields)
        value = self._limit(number) if number else ZERO
        if not self._in_first_set("BOUNDS", group):
            return
        if name not in draft.columns:  # OR-Tools and lp_solve write an unused column so
            draft.warn(self.line, "{} is not in COLUMNS, so its bound is on a new column", name)
            draft.column(name)
            self.has_unused_columns = True
        if kind in ("BV", "LI", "UI"):
            draft.integers.setdefault(name, self.line)
        if kind in _IMPLIED_BOUNDS:
            draft.bound(self.line, name, *_IMPLIED_BOUNDS[kind])
            return
        if INFINITE_BOUND <= abs(value) < INFINITY and not draft.notes.finite_bounds:
            draft.warn(self.line, "a bound of 1e30 or more on {} is read as infinite", name)
            value = INFINITY if value > 0 else -INFINITY
        lower, upper = (value if side in _SIDES_SET[kind] else None for side in "lu")
        draft.bound(self.line, name, lower, upper)

    def _bound_fields(self, kind: str, fields: list[str]) -> list[str]:
        """The set, the column and the number, each blank if it is left out."""
        if kind in ("SC", "SI"):
            raise not_linear(f"semi-continuous variables ({kind})")
        implied, rest = kind in _IMPLIED_BOUNDS, fields[1:]
        if not implied and kind not in _SIDES_SET:
            raise InputError(f"{quoted(fields[0])} is not a type of bound")
        match rest:
            case [_, _, _]:
                return rest
            case [_, last] if implied and (last in self._draft.columns or not _is_limit(last)):
                return [*rest, ""]
            case [_, last] if _is_limit(last):
                return ["", *rest]
            case [name] if implied:
                return ["", name, ""]
        raise _malformed(f"{kind}, a set, a column{'' if implied else ' and a number'}", fields)

    def _in_first_set(self, section: str, name: str) -> bool:
        """Only a section's first set counts. A line that names none stays in the set before."""
        name = self._last_set[section] = name or self._last_set.get(section, "")
        first = self._first_set.setdefault(section, name)
        if name != first:
            template = f"only the first {section} set, {{}}, is used; a line of {{}} is ignored"
            self._draft.warn(self.line, template, first, name)
        return name == first

    def _row(self, name: str) -> _Row:
        if name not in self._rows:
            raise InputError(f"row {quoted(name)} is not in ROWS")
        return self._rows[name]

    def _limit(self, token: str) -> mpq:
        if token[-1:] in "fFyY" and (match := _INFINITE.fullmatch(token)):
            return -INFINITY if match[1] == "-" else INFINITY
        return self._draft.numbers[token]

    def finish(self) -> Reading:
        """The program. Before anything can fail, `line` moves to the line at fault."""
        if self._maximize_comment and self._maximize is None:
            template = "only a comment says to maximize, so this is minimized; add OBJSENSE MAX"
            self._draft.warn(self._maximize_comment, template)
        constraints = []
        for name, row in self._rows.items():
            if row.kind != "N":
                self.line = row.line
                sides = row.finite_sides(name)
                constraints.append(Constraint(name, row.terms, *sides))
        objective, constant = self._finished_objective()
        self._imply_bounds()
        return self._draft.finish(constraints, objective, bool(self._maximize), constant, self.name)

    def _finished_objective(self) -> tuple[Sparse | None, mpq]:
        free = {name: row for name, row in self._rows.items() if row.kind == "N"}
        if not free and not self._objective:
            return None, ZERO
        name, self.line = self._objective or (next(iter(free)), 0)
        if name not in free:
            raise InputError(f"OBJNAME names {quoted(name)}, which is no N row")
        row = free[name]
        self.line = row.line
        if type(row.right_side) is float:
            raise InputError("the objective's constant must be finite")
        if row.right_side:
            template = "the right-hand side of the objective {} is read as minus its constant"
            self._draft.warn(row.line, template, name)
        return row.terms, -(row.right_side or ZERO)

    def _imply_bounds(self) -> None:
        draft = self._draft
        template = "{} has a negative upper bound and no lower one, which becomes -infinity"
        draft.lower |= dict.fromkeys(draft.warn_of_negative_uppers(template), -INFINITY)
        for name, line in draft.integers.items():
            if name not in draft.bound_lines:
                draft.upper[name] = ONE
                draft.warn(line, "the integer column {} has no bound, so it lies in [0, 1]", name)
            elif name not in draft.upper:
                template = "the integer column {} has only a lower bound, so it is not capped at 1"
                draft.warn(draft.bound_lines[name], template, name)


def _is_limit(token: str) -> bool:
    return bool(_NUMERIC.match(token) or _INFINITE.fullmatch(token))


def _malformed(expected: str, fields: list[str]) -> InputError:
    return InputError(f"expected {expected}, not {quoted(' '.join(fields).strip())}")
