"""Tables of text as people and spreadsheets save them: separators, quotes, decimal commas.

What the rows mean, and so which of them is a title or a header, is for the caller to say.
"""

import csv
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from gmpy2 import mpq

from farkas.formats.models.draft import Numbers
from farkas.formats.text.places import TextError
from farkas.formats.thresholds import SEPARATOR_SAMPLE_LINES
from farkas.model.errors import InputError
from farkas.model.numbers import is_numeral, quoted

_SEPARATORS = "\t;|, "
"""Of two that split equally many lines the earlier wins: `1;2;0,5` has three cells."""
_COMMENT_MARKS = ("#", "%", "//")
_SPREADSHEET_ERROR = re.compile(r"#N/A|#[A-Z/0]+[!?]")
"""At the start of a row it would pass for a comment, and the row would vanish."""
_DECLARATION = re.compile(r'"?sep=(.)"?', re.IGNORECASE)
_REMARK = re.compile(r'("[^"]*")|\s#(?:\s.*)?$')
_PADDING = re.compile(r'("[^"]*")|[^\S\n]+')
_GROUPED = re.compile(r"[-+−]?[1-9][0-9]{0,2}[.,][0-9]{3}")
"""A number whose point or comma may as well separate thousands."""


class Record(NamedTuple):
    """A row of a table: its trimmed cells, without the empty ones at the end."""

    line: int
    cells: tuple[str, ...]

    def cell(self, column: int) -> str:
        """The cell in a column, which is empty if the row ends before it."""
        return self.cells[column] if column < len(self.cells) else ""


@dataclass
class Table:
    """The rows that are neither blank nor comments, and the (line, message) of each warning."""

    records: list[Record]
    separator: str
    warnings: list[tuple[int, str]] = field(default_factory=list)

    def numbers(self, cells: Sequence[tuple[int, str]], what: str) -> list[mpq]:
        """The values of (line, cell) pairs, which must agree on one decimal mark."""
        mark = self._decimal_mark(cells)
        known, values = Numbers(), []
        for line, cell in cells:
            try:
                values.append(known[cell.replace(mark, ".") if _has_comma(cell) else cell])
            except InputError as error:
                grouped = not is_number(cell) and is_number(
                    re.sub(r"(?<=\d)[.,'’_\s](?=\d{3})", "", cell)
                )
                hint = "; write it without thousands separators" if grouped else ""
                raise TextError(f"{what} {error}{hint}", line) from None
        return values

    def _decimal_mark(self, cells: Sequence[tuple[int, str]]) -> str:
        commas = [(line, cell) for line, cell in cells if _has_comma(cell)]
        points = [(line, cell) for line, cell in cells if "." in cell and is_number(cell)]
        if commas and points:
            (line, cell), (other_line, other) = commas[0], points[0]
            cause = f"{quoted(cell)} has a comma, but {quoted(other)} in line {other_line} a point"
            raise TextError(f"{cause}; use one decimal mark and no thousands separators", line)
        marked = commas or points
        if marked and all(_GROUPED.fullmatch(cell) for _, cell in marked):
            line, cell = marked[0]
            if commas:
                readings = f"{cell.replace(',', '.')} or {cell.replace(',', '')}"
                raise TextError(f"{quoted(cell)} may mean {readings}; write one of these", line)
            if self.separator == ";":  # usual in locales where a point separates thousands
                self.warnings.append(
                    (line, f"the point in {quoted(cell)} is read as a decimal point")
                )
        return "," if commas else "."


def is_number(cell: str) -> bool:
    """Whether a cell is a number under either decimal mark."""
    return is_numeral(cell.replace(",", "."))


def read_table(text: str) -> Table:
    """Split text at tabs, semicolons, bars, commas or spaces, whichever it uses."""
    lines, comments = [], []
    for number, line in enumerate(text.split("\n"), 1):
        if line.lstrip().startswith(_COMMENT_MARKS):
            if found := _SPREADSHEET_ERROR.match(line.lstrip()):
                raise TextError(f"column 1 has the spreadsheet error {quoted(found[0])}", number)
            comments.append((number, line.strip()))
        elif line.strip():
            lines.append((number, _REMARK.sub(r"\1", line) if "#" in line else line))
    if lines and (declared := _DECLARATION.fullmatch(lines[0][1].strip(" "))):
        separator, lines = declared[1], lines[1:]
        if separator not in _SEPARATORS:
            raise TextError(f"{quoted(separator)} cannot separate the cells of a table", 1)
    else:
        k = SEPARATOR_SAMPLE_LINES
        separator = _separator(lines if len(lines) <= 2 * k else lines[:k] + lines[-k:])
    records = [record for record in _records(lines, separator) if record.cells]
    _refuse_rows_as_comments(records, comments, separator)
    return Table(records, separator)


def _has_comma(cell: str) -> bool:
    return "," in cell and is_number(cell)


def _separator(lines: list[tuple[int, str]]) -> str:
    # Quoted text is ignored.
    bare = [re.sub(r'"[^"]*"', "x", line).strip() for _, line in lines]
    votes = {each: sum(_splits(line, each) for line in bare) for each in _SEPARATORS}
    # Names hold spaces often, so spaces separate only where nothing else splits most lines.
    best = max(_SEPARATORS[:-1], key=votes.__getitem__)
    if 2 * votes[best] <= votes[" "]:
        return " "
    if best == "," and votes[" "] and all(map(_spaced_numbers, bare[1:] or bare)):
        cause = "the cells may be separated by commas, or by spaces with decimal commas"
        raise TextError(f"{cause}; use semicolons between the cells", lines[-1][0])
    return best


def _splits(line: str, separator: str) -> bool:
    """Whether the line has several cells; in `1, 2` the space only pads the true separator."""
    cells = line.split(None if separator == " " else separator)
    filled = [cell.strip() for cell in cells if cell.strip()]
    return len(filled) > 1 and not any({cell[0], cell[-1]} & set(",;|") for cell in filled)


def _spaced_numbers(line: str) -> bool:
    words = line.split()
    return len(words) > 2 and is_number(words[-1])


def _records(lines: list[tuple[int, str]], separator: str) -> Iterator[Record]:
    texts = (_tidied(line, separator) + "\n" for _, line in lines)
    reader = csv.reader(texts, delimiter=separator, skipinitialspace=separator != " ", strict=True)
    # The module's own cap on a cell is far below the limit on digits.
    start, cap = 0, csv.field_size_limit(2**31 - 1)
    try:
        for row in reader:
            cells = [cell.strip() for cell in row]
            while cells and not cells[-1]:
                cells.pop()
            yield Record(lines[start][0], tuple(cells))
            start = reader.line_num
    except csv.Error as error:
        cause = f"a quotation mark is misplaced or never closed ({error})"
        raise TextError(cause, lines[start][0]) from None
    finally:
        csv.field_size_limit(cap)


def _tidied(line: str, separator: str) -> str:
    """The line without the padding that `csv` would take for cells or for part of them."""
    if separator == " ":
        return _PADDING.sub(lambda found: found[1] or " ", line.strip())
    if '"' not in line:
        return line
    blank = r"[^\S\t]" if separator == "\t" else r"\s"
    # A run of blanks is tried from its start only, or a long one would take quadratic time.
    return re.sub(rf'(?:(?<!{blank}){blank}++)?("[^"]*"){blank}*', r"\1", line)


def _refuse_rows_as_comments(
    records: list[Record], comments: list[tuple[int, str]], separator: str
) -> None:
    """Where cells begin like comments, a row that begins with one must not vanish."""
    if not comments:
        return
    cells = {cell for record in records[1:] or records for cell in record.cells}
    marks = tuple(mark for mark in _COMMENT_MARKS if any(cell.startswith(mark) for cell in cells))
    for number, line in comments:
        if line.startswith(marks) and re.match(r"[#%/]+\w", line) and _splits(line, separator):
            cause = "this may be a comment or a row, since other cells begin the same way"
            raise TextError(f"{cause}; quote its first cell, or delete the line", number)
