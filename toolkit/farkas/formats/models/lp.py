"""CPLEX LP files: the parser of the sections."""

import re

from gmpy2 import mpq

from farkas.formats.models.draft import Draft, Reading, StatedRow, nonzero, not_linear
from farkas.formats.models.lp_names import whole_names
from farkas.formats.models.lp_statements import Statements
from farkas.formats.models.lp_tokens import (
    END,
    RELATIONS,
    SIGNS,
    Keyword,
    Tokens,
    is_label,
    is_name,
)
from farkas.formats.models.notes import read_notes
from farkas.formats.text.places import at_line, number_at
from farkas.formats.thresholds import TITLE_SEARCH_LENGTH
from farkas.model.errors import InputError
from farkas.model.numbers import ONE, ZERO, Sparse, quoted

_SENSE = re.compile(r"(min|max)(?:imi[sz]e|imum)?\s*:?")
_TITLE = re.compile(r"^\\\*? ?Problem(?: name)?: *([^\s*]+)", re.MULTILINE)
# `\*` alone is also an ordinary comment, so a block ends at the next backslash or is none.
_COMMENT = re.compile(r"\\\*[^\\\n]*+\n[^\\]*+(?<=\*)\\|\\.*")
_CONSTANT = re.compile(r"\n\\\* constant term = (\S+) \*\\\s*\n(?i:subject to)")
_HIDDEN_ROW = re.compile(r"\\\*[^\\\n]*+(?<=\*)\\[^\\\n<>=]*+[<>=]")


def parse(text: str, name: str) -> Reading:
    """Read a program in CPLEX LP format."""
    title = _TITLE.search(text, 0, TITLE_SEARCH_LENGTH)
    parser = _Parser(text)
    with at_line(parser.tokens.line):
        return parser.read(title[1] if title else name)


def _without_comments(text: str, draft: Draft) -> str:
    """The text with every line where it was."""
    if hidden := _HIDDEN_ROW.search(text):
        line = text.count("\n", 0, hidden.start()) + 1
        draft.warn(line, "what follows *\\ on this line is read as part of the comment")
    return _COMMENT.sub(lambda comment: "\n" * comment[0].count("\n"), text)


def _commented_constant(text: str, draft: Draft) -> mpq:
    """GLPK writes the objective's constant as a comment below the objective."""
    if not (match := _CONSTANT.search(text)):
        return ZERO
    line = text.count("\n", 0, match.start(1)) + 1
    draft.warn(line, "the constant {} in this comment is added to the objective", match[1])
    return number_at(match[1], line)


class _Parser:
    """One pass over a file, which hands each statement to its section."""

    def __init__(self, text: str) -> None:
        self.draft = Draft(read_notes(text))
        code = _without_comments(text, self.draft)
        self.tokens = Tokens(code, whole_names(text, code, self.draft))
        self.offset = _commented_constant(text, self.draft)
        self.statements = Statements(self.tokens, self.draft)
        self.stops_at_end = text[-3:].lower() == "end"
        self.header_line = self.header_indent = 0
        self.rows: list[StatedRow] = []
        self.binaries: dict[str, int] = {}

    def read(self, name: str) -> Reading:
        name = self._problem_name() or name
        maximize, objective, constant = self._objective()
        self._sections()
        self._finish_bounds()
        self.statements.warn_of_typos()
        rows = self.draft.named_rows(self.rows, "c")
        return self.draft.finish(rows, objective, maximize, constant + self.offset, name)

    def _problem_name(self) -> str | None:
        """QSopt opens a file with `Problem` and a name."""
        tokens = self.tokens
        if tokens.peek().lower() != "problem":
            return None
        tokens.at += 1
        while tokens.peek() != END and not _SENSE.fullmatch(tokens.peek().lower()):
            if tokens.at > 2 and tokens.opens_line():
                break
            tokens.at += 1
        return "".join(tokens.words[1 : tokens.at])

    def _objective(self) -> tuple[bool, Sparse | None, mpq]:
        tokens = self.tokens
        sense = _SENSE.fullmatch(tokens.peek().lower())
        if not sense:
            if (keyword := tokens.keyword()) and keyword.section == "constraints":
                return False, None, ZERO
            raise tokens.unexpected("Minimize or Maximize")
        self._pass_header(1)
        if "".join(map(tokens.peek, range(3))).lower() == "multi-objectives":
            raise not_linear("multiple objectives")
        tokens.at += is_label(tokens.peek())
        terms, constant = self.statements.sum(self._header_ends_objective)
        return sense[1] == "max", nonzero(terms), constant

    def _sections(self) -> None:
        tokens, section = self.tokens, ""
        readers = {
            "constraints": self._constraint,
            "lazy": self._constraint,
            "cuts": self._user_cut,
            "bounds": self._bound,
            "general": self._general,
            "binary": self._binary,
        }
        while (keyword := tokens.keyword()) and keyword.section != "end":
            if keyword.section == "constraints" and section:
                raise InputError("Subject To must come once, right after the objective")
            if section in ("general", "binary") and self._might_be_listed():
                self.draft.warn(tokens.line(), "{} is read as a section's header", tokens.peek())
            section = keyword.section
            self._pass_header(keyword.length)
            while tokens.peek() != END and not self._header():
                if section not in readers:  # writers leave empty sections behind
                    raise not_linear(section)
                readers[section]()
        if not keyword:
            raise tokens.unexpected("+, - or a section such as Subject To")
        self._end()

    def _end(self) -> None:
        tokens = self.tokens
        if self.stops_at_end and self._is_indented_below():
            word = quoted(tokens.peek())
            raise InputError(f"the file stops at {word}, which may be a name that was cut short")
        tokens.at += 1
        if tokens.peek() != END:
            raise tokens.unexpected("nothing after End")

    def _pass_header(self, length: int) -> None:
        self.header_line, self.header_indent = self.tokens.line(), self.tokens.indent()
        self.tokens.at += length

    def _header(self) -> Keyword | None:
        """The header at the cursor, unless its context shows it to be a variable."""
        tokens = self.tokens
        keyword = tokens.keyword()
        if not keyword or keyword.length > 1:
            return keyword
        after = tokens.peek(1)
        continued = (after in SIGNS or after.lower() == "free") and not tokens.opens_line(1)
        known = tokens.peek() in self.draft.columns
        return (
            None if after in RELATIONS or continued or (known and self._is_indented()) else keyword
        )

    def _is_indented(self) -> bool:
        """Whether the word at the cursor stands further right than its section's header."""
        return not self.tokens.opens_line() or self.tokens.indent() > self.header_indent

    def _is_indented_below(self) -> bool:
        return self.tokens.line() != self.header_line and self._is_indented()

    def _might_be_listed(self) -> bool:
        """In a list of names only the layout tells a header from a variable."""
        return self.tokens.peek() in self.draft.columns or self._is_indented_below()

    def _header_ends_objective(self) -> bool:
        """Whether a word that could be the objective's next variable is a header instead."""
        tokens, keyword = self.tokens, self._header()
        if tokens.peek(1) in RELATIONS and tokens.opens_line(1) and (opening := tokens.keyword()):
            return opening.section == "constraints"  # above an empty row
        if not keyword or keyword.length > 1:
            return keyword is not None
        following = self.tokens.keyword(1)
        return self.tokens.opens_line() and not (following and following.section == "constraints")

    def _constraint(self) -> None:
        tokens, line, name = self.tokens, self.tokens.line(), None
        if is_label(tokens.peek()):
            name = tokens.peek()[:-1].rstrip()
            if name.lower() == "bounds" and tokens.opens_line(1):
                self.draft.warn(line, "with its colon {} names a row, not a section", name)
            tokens.at += 1
        row = self.statements.constraint(name or f"c{len(self.rows) + 1}")
        self.rows.append(StatedRow(name, line, *row))
        # Otherwise the y of `x <= 3 + y` would be read as part of the next row.
        if not (tokens.opens_line() or is_label(tokens.peek()) or self._header()):
            raise tokens.unexpected("the line to end, as the right-hand side is one number")

    def _user_cut(self) -> None:
        self.draft.warn(self.tokens.line(), "a user cut is read as a constraint")
        self._constraint()

    def _bound(self) -> None:
        self.statements.bound()
        if not (self.tokens.opens_line() or is_name(self.tokens.peek())):
            raise self.tokens.unexpected("the line to end after a bound")

    def _general(self) -> None:
        tokens, draft = self.tokens, self.draft
        draft.integers.setdefault(tokens.peek(), tokens.line())
        self.statements.variable()

    def _binary(self) -> None:
        self.binaries[self.tokens.peek()] = self.tokens.line()
        self.statements.warn_if_new()
        self._general()

    def _finish_bounds(self) -> None:
        draft = self.draft
        for name, line in self.binaries.items():
            lower = draft.lower[name] = max(ZERO, draft.lower.get(name, ZERO))
            upper = draft.upper[name] = min(ONE, draft.upper.get(name, ONE))
            if (lower, upper) != (ZERO, ONE):
                draft.warn(line, "the binary variable {} keeps its tighter bounds", name)
        draft.warn_of_negative_uppers()
