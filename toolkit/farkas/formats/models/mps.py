"""MPS files: the two ways to cut a line into fields, and the parser of the sections."""

import re
from collections.abc import Callable, Iterator
from functools import partial

from farkas.formats.models.draft import Reading, not_linear
from farkas.formats.models.mps_records import Records
from farkas.formats.models.notes import Notes, read_notes
from farkas.formats.text.opening import last_line, lines_of
from farkas.formats.text.places import TextError, at_line
from farkas.model.errors import InputError
from farkas.model.numbers import quoted

_SECTIONS: dict[str, Callable[[Records, list[str]], None]] = {
    "NAME": Records.stray,
    "OBJSENSE": Records.sense,
    "OBJSENS": Records.sense,
    "OBJNAME": Records.objective_name,
    "ROWS": Records.row,
    "LAZYCONS": Records.row,
    "USERCUTS": Records.user_cut,
    "COLUMNS": Records.entries,
    "RHS": partial(Records.row_sides, section="RHS"),
    "RANGES": partial(Records.row_sides, section="RANGES"),
    "BOUNDS": Records.bound,
}
_NOT_LINEAR = {
    **dict.fromkeys(["QUADOBJ", "QMATRIX", "QSECTION", "QUADS", "DMATRIX"], "quadratic terms"),
    **dict.fromkeys(["SOS", "SETS"], "SOS constraints"),
    **dict.fromkeys(["PWLOBJ", "PWLNAM", "PWLCON"], "piecewise-linear functions"),
    "QCMATRIX": "quadratic constraints",
    "CSECTION": "conic constraints",
    "INDICATORS": "indicator constraints",
    "GENCONS": "general constraints",
}
_WITH_ARGUMENT = {"OBJSENSE", "OBJSENS", "OBJNAME"}
_WITHOUT_FIELDS = {"NAME", "ENDATA", *_WITH_ARGUMENT, *_NOT_LINEAR}
KEYWORDS = frozenset({*_SECTIONS, *_WITHOUT_FIELDS})

# The fields of the fixed form start in columns 2, 5, 15, 25, 40 and 50. The blanks between them
# are required, so nothing is ever cut in two; a number may be wider than its twelve columns.
_FIXED = re.compile(r" (..) (.{8})  (.{8}) (.{15}) (.{8}) (.*)")
_FIXED_WIDTH = 48
# A comment in place of the third or the fifth field, or a card's number in columns 73 to 80.
_FIXED_REMARK = re.compile(r"(.{13} |.{38} )\$ |(.{61}) {11}.{1,8}$")
# A second field of two words: the only way for both forms to accept a file and to disagree.
_SPACED_NAME = re.compile(r"\n .. (?=.{8}  \S)\S++ ++\S(?<!\n.{15})")


def parse(text: str, name: str) -> Reading:
    """Read the free form or, where that fails, the fixed form."""
    notes = read_notes(text)
    free, fixed = _Parser(name, notes, fixed=False), _Parser(name, notes, fixed=True)
    try:
        reading = free.read(text)
    except TextError as free_error:
        try:
            return fixed.read(text)
        except TextError as fixed_error:
            # The form that gets further is the one that the author meant.
            raise (fixed_error if fixed.reached > free.reached else free_error) from None
    if spaced := _SPACED_NAME.search(text):
        try:
            other = fixed.read(text)
        except TextError:
            return reading
        if free.records.has_unused_columns and not fixed.records.has_unused_columns:
            return other  # the free form took part of a spaced name for a column
        if other[0] != reading[0]:
            message = "the free and the fixed form read this differently; realign or rename"
            raise TextError(message, text.count("\n", 0, spaced.end()) + 1)
    return reading


def _without_remark(line: str) -> str:
    line = line.expandtabs().rstrip()
    remark = _FIXED_REMARK.match(line)
    return remark[1] or remark[2] if remark else line


def _fixed_fields(line: str) -> list[str]:
    """The fields that are filled, and the second always: left blank, it repeats the last name."""
    match = _FIXED.match(line.ljust(_FIXED_WIDTH))
    if not match:
        raise InputError("the line does not keep to the columns of the fixed form")
    fields = [field.strip() for field in match.groups()]
    return [field for k, field in enumerate(fields) if field or k == 1]


class _Parser:
    """One pass over a file, which hands each data line to its section."""

    def __init__(self, name: str, notes: Notes, fixed: bool) -> None:
        self.fixed = fixed
        self.reached = 0
        self.records = Records(name, notes)
        self.seen: set[str] = set()
        self.section = "NAME"
        self.take: Callable[[Records, list[str]], None] = Records.stray

    def read(self, text: str) -> Reading:
        records, fixed = self.records, self.fixed
        with at_line(lambda: records.line):
            for number, line in self._lines(text):
                records.line = self.reached = number
                fields = line.split()
                # Most lines are indented and long, and so are neither headers nor comments.
                plain = len(fields) > 2 and line[0] == " " and self.section != "NAME"
                if not plain and self._holds_no_data(line, fields):
                    continue
                if fixed and self.section not in _WITHOUT_FIELDS:
                    fields = _fixed_fields(line)
                if "$" in line or "*" in line:
                    fields = records.without_comment(fields)
                self.take(records, fields)
            self.reached += 1
            if self.section != "ENDATA":
                records.line = last_line(text)
                raise InputError("the file ends without ENDATA; it may have been cut short")
            return records.finish()

    def _lines(self, text: str) -> Iterator[tuple[int, str]]:
        """The numbered lines, without the plain ones that the records take in runs."""
        if self.fixed:
            yield from enumerate(map(_without_remark, lines_of(text)), 1)
            return
        lines = enumerate(lines_of(text), 1)
        runs = {"COLUMNS": self.records.plain_entries, "BOUNDS": self.records.plain_bounds}
        while line := run(lines) if (run := runs.get(self.section)) else next(lines, None):
            yield line
        self.reached = text.count("\n") + 1

    def _holds_no_data(self, line: str, fields: list[str]) -> bool:
        """Deal with a blank line, a comment or a header."""
        if not fields:
            return True
        if line[0] == "*" or (self.section == "NAME" and fields[0][0] == "*"):
            self.records.comment(line)
            return True
        word = fields[0].upper()
        if not self._is_header(word, len(fields), indented=line[0].isspace()):
            if len(fields) == 1 and self.section not in _WITHOUT_FIELDS:
                raise InputError(f"{quoted(fields[0])} is no section and no whole line of one")
            return False
        self._enter(word)
        if word == "NAME" and len(fields) > 1:
            self.records.name = re.split(r"\s\s|\t", line.split(None, 1)[1])[0].strip()
        elif word in _WITH_ARGUMENT and len(fields) > 1:
            self.take(self.records, fields[1:])
        return True

    def _is_header(self, word: str, count: int, indented: bool) -> bool:
        """Free form lets data start in the first column, where a set may well be called RHS."""
        if self.section == "ENDATA":
            return word in _NOT_LINEAR
        if word == "NAME" or word in _WITH_ARGUMENT:
            return "ROWS" not in self.seen or (word != "NAME" and count <= 2)
        if word in ("QSECTION", "QCMATRIX", "CSECTION"):  # these name a row or a cone
            return count == 1 or not indented
        return count == 1 and (word in _SECTIONS or word in _NOT_LINEAR or word == "ENDATA")

    def _enter(self, section: str) -> None:
        if self.section == "ENDATA":  # some quadratic programs keep their matrix there
            raise not_linear(f"{_NOT_LINEAR[section]} ({section})")
        if self.section in _WITH_ARGUMENT and not self.records.has_value(self.section):
            raise InputError(f"{self.section} has no value")
        if section in ("COLUMNS", "ENDATA") and "ROWS" not in self.seen:
            raise InputError(f"there is no ROWS section before {section}")
        if section == "ENDATA" and "COLUMNS" not in self.seen:
            raise InputError("there is no COLUMNS section before ENDATA")
        self.seen.add(section)
        self.section = section
        self.take = (
            Records.trailing if section == "ENDATA" else _SECTIONS.get(section, self._refuse)
        )

    def _refuse(self, records: Records, fields: list[str]) -> None:
        """Writers leave empty sections behind, so only a line within one is refused."""
        raise not_linear(f"{_NOT_LINEAR[self.section]} ({self.section})")
