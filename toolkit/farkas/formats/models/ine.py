"""The H-representation of cdd and lrs: a row `b a1 … an` means b + a·x ≥ 0."""

import re
from collections.abc import Iterator

from gmpy2 import mpq

from farkas.formats.models.draft import INFINITY, Draft, Reading
from farkas.formats.text.places import at_line
from farkas.model.errors import InputError
from farkas.model.limits import check_limit
from farkas.model.numbers import ZERO, Sparse, quoted, sparse
from farkas.model.program import Constraint

_COMMENT = re.compile(r"^\s*\*(?!\*{4}\s+[0-9]+\s+[a-z]+\s*$).*|[#%!].*", re.IGNORECASE)
"""lrs writes ***** for the number of rows, which is no comment."""
_NUMERIC = re.compile(r"[-+\N{MINUS SIGN}]?\.?[0-9]")
_SENSE = re.compile(r"(min|max)imi[sz]e")
_EQUATIONS = {"linearity", "equality", "partial_enum", "partial_enumeration"}
_REFUSED = {
    **dict.fromkeys(["v-representation", "hull"], "a V-representation (points and rays)"),
    **dict.fromkeys(["voronoi", "delaunay"], "a set of points for a Voronoi diagram"),
    **dict.fromkeys(["strict_inequality", "strict_inequalities"], "a strict inequality"),
}
_HARMLESS = re.compile(
    r"h-representation|lponly(_\w+)?|debug|verbose|digits|cache|threads|seed|allbases|geometric"
    r"|(input_?)?(adjacency|incidence)|printcobasis|printslack|volume|dualperturb|truncate|restart"
    r"|max(depth|output|cobases|incidence)|mindepth|startingcobasis|estimates|countonly|redund"
    r"|(lex|)(min|max)(index|cutoff|)|mixcutoff|random|dual-simplex|criss-cross|\w+_off|log\w+"
)
"""Options that steer the search or the output of cdd and lrs, and leave the polyhedron alone."""


def parse(text: str, name: str) -> Reading:
    """Read a polyhedron, with the objective if there is one."""
    parser = _Parser(text)
    with at_line(lambda: parser.line):
        return parser.read(name)


class _Parser:
    """One pass over the words of a file. Line ends matter only to options."""

    def __init__(self, text: str) -> None:
        self.line = 0
        self.rest: list[str] = []
        """The unread words of the current line, last first."""
        self.lines = self._lines(text)
        self.draft = Draft()
        self.equations: dict[int, int] = {}
        """The line that makes each row an equation."""
        self.goal: tuple[bool, list[mpq], int] | None = None
        self.nonnegative = False

    def read(self, name: str) -> Reading:
        while (word := self._word("begin")).lower() != "begin":
            self._option(word, in_title=True)
        rows, width = self._matrix()
        while self._peek():
            self._option(self.rest.pop(), in_title=False)
        maximize, objective, constant = self._objective(width)
        constraints = self._constraints(rows)
        for j in range(1, width):
            self.draft.column(f"x{j}")
        if not self.nonnegative:
            self.draft.lower = dict.fromkeys(self.draft.columns, -INFINITY)
        return self.draft.finish(constraints, objective, maximize, constant, name)

    def _lines(self, text: str) -> Iterator[list[str]]:
        for number, line in enumerate(text.split("\n"), 1):
            if words := _COMMENT.sub("", line).split():
                self.line = number
                yield words[::-1]

    def _peek(self) -> str:
        self.rest = self.rest or next(self.lines, [])
        return self.rest[-1] if self.rest else ""

    def _word(self, awaited: str) -> str:
        if not self._peek():
            raise InputError(f"the file ends without {awaited}; it may have been cut short")
        return self.rest.pop()

    def _numbers(self) -> list[mpq]:
        """The numbers up to the next word, on however many lines."""
        values = []
        while _NUMERIC.match(self._peek()):
            values.append(self.draft.numbers[self.rest.pop()])
        return values

    def _count(self, what: str) -> int:
        word = self._word(what)
        if not (word.isascii() and word.isdigit()):
            raise InputError(f"expected {what}, not {quoted(word)}")
        count = int(self.draft.numbers[word])
        check_limit("size", count, what)
        return count

    def _option(self, word: str, in_title: bool) -> None:
        option, line = word.lower().rstrip(":"), self.line
        if option in _REFUSED and (not in_title or not self.rest or option == "v-representation"):
            raise InputError(f"{_REFUSED[option]} is not supported: only rows b + a.x >= 0 are")
        worded = in_title and self.rest and not any(map(_NUMERIC.match, self.rest))
        if worded and (option in _EQUATIONS or _SENSE.fullmatch(option)):
            self.draft.warn(line, "no number follows {}, so this line is read as a title", word)
            self.rest = []
        elif option in _EQUATIONS:
            self._linearity()
        elif sense := _SENSE.fullmatch(option):
            if self.goal:
                raise InputError("there is a second objective")
            self.goal = sense[1] == "max", self._numbers(), line
        elif option == "nonnegative" and not self.rest:
            self.nonnegative = True
            self.draft.warn(line, "nonnegative adds x >= 0, as in lrs; cddlib ignores it")
        elif option == "begin":
            raise InputError("a second polyhedron begins; give each a file of its own")
        elif option != "h-representation":
            self._pass_over(word, in_title)

    def _pass_over(self, word: str, in_title: bool) -> None:
        """Above `begin` any text may be a title, but not what looks like a mistyped option."""
        listing = len(self.rest) > 1 and all(map(_NUMERIC.match, self.rest))
        if not in_title and _NUMERIC.match(word):
            raise InputError(f"expected an option after end, not the number {quoted(word)}")
        if (listing or not in_title) and not _HARMLESS.fullmatch(word.lower()):
            self.draft.warn(self.line, "the option {} is ignored", word)
        self.rest = []

    def _linearity(self) -> None:
        line, count = self.line, self._count("the number of equations")
        for _ in range(count):
            self.equations[self._count("the number of a row that is an equation")] = line
        if self.rest and _NUMERIC.match(self.rest[-1]):
            raise InputError(f"more rows are listed than the {count} announced")

    def _matrix(self) -> tuple[list[list[mpq]], int]:
        height = None
        if self._peek() == "*****":
            self.rest.pop()
        else:
            height = self._count("the number of rows")
        if not (width := self._count("the number of columns")):
            raise InputError("there must be at least one column, that of the constants")
        if (kind := self._word("a number type")).lower() not in ("integer", "rational", "real"):
            raise InputError(f"expected integer, rational or real, not {quoted(kind)}")
        values = self._numbers()
        if (word := self._word("end")).lower() != "end":
            raise InputError(f"expected a number or end, not {quoted(word)}")
        if len(values) % width or height not in (None, len(values) // width):
            rows = "whole rows" if height is None else f"{height} rows"
            raise InputError(f"expected {rows} of {width} numbers, but there are {len(values)}")
        return [values[k : k + width] for k in range(0, len(values), width)], width

    def _objective(self, width: int) -> tuple[bool, Sparse | None, mpq]:
        if not self.goal:
            return False, None, ZERO
        maximize, values, self.line = self.goal
        if len(values) != width:
            wanted = f"{width} numbers, the constant first"
            raise InputError(f"the objective needs {wanted}, but has {len(values)}")
        return maximize, sparse(values[1:]), values[0]

    def _constraints(self, rows: list[list[mpq]]) -> tuple[Constraint, ...]:
        for i, line in self.equations.items():
            if not 1 <= i <= len(rows):
                self.line = line
                raise InputError(f"row {i} is to be an equation, but the rows are 1 to {len(rows)}")
        return tuple(
            Constraint(f"c{i}", sparse(-v for v in a), b if i in self.equations else None, b)
            for i, (b, *a) in enumerate(rows, 1)
        )
