"""Labelled samples as a table: a row for each, with numbers for features and one of two classes."""

import unicodedata
from collections import Counter
from typing import NamedTuple

from farkas.formats.text.opening import parse_file
from farkas.formats.text.places import TextError, Warnings
from farkas.formats.text.table import Record, Table, is_number, read_table
from farkas.model.files import FilePath
from farkas.model.numbers import Vector, parse_number, quoted

_MISSING = {"", "?", "na", "n/a", "#n/a", "nan", "null"}


class Samples(NamedTuple):
    """The features and the label of each sample, and the labels' column, counted from 1."""

    features: list[Vector]
    labels: list[str]
    column: int


def read_samples(path: FilePath, label: int | str | None = None) -> Samples:
    """Read a table. `label` is the heading or the number of the labels' column, else the last."""
    return parse_file(path, lambda text: _samples(read_table(text), label))


def _samples(table: Table, label: int | str | None) -> tuple[Samples, Warnings]:
    header, rows = _layout(table)
    width = len((header or rows[0]).cells)
    for row in rows:
        if len(row.cells) != width:
            raise TextError(f"expected {width} cells, not {len(row.cells)}", row.line)
    column = _label_column(label, header, width)
    labels = _labels(rows, column)
    kept = [j for j in range(width) if j != column]
    if header and not header.cells[0] and column:  # how pandas and R write their index
        table.warnings.append((header.line, "column 1 has no heading, and is skipped as row names"))
        kept.remove(0)
    if not kept:
        raise TextError("there are no features beside the labels", rows[0].line)
    for row in rows:
        _check_features(row, kept)
    values = table.numbers([(row.line, row.cells[j]) for row in rows for j in kept], "the feature")
    features = [tuple(values[k : k + len(kept)]) for k in range(0, len(values), len(kept))]
    return Samples(features, labels, column + 1), table.warnings


def _layout(table: Table) -> tuple[Record | None, list[Record]]:
    """The header, if there is one, and the samples. What stands above both is a title."""
    records = table.records
    widths = Counter(len(record.cells) for record in records if len(record.cells) > 1)
    usual = max(widths, key=lambda width: (widths[width], width), default=0)
    start = next((k for k, record in enumerate(records) if _is_sample(record, usual)), None)
    if start is None:
        raise TextError("there are no samples; expected rows of numbers, each with a label")
    if _numbers_the_columns(records[start], records[start + 1 :]):
        table.warnings.append((records[start].line, "this row is read as a header"))
        start += 1
    headers = [record for record in records[:start] if len(record.cells) == usual]
    header = headers[-1] if headers else None
    return header, [row for row in records[start:] if not header or row.cells != header.cells]


def _is_sample(record: Record, width: int) -> bool:
    """A damaged sample must not pass for a title, so one number in a split row is enough."""
    if len(record.cells) == 1:
        words = record.cells[0].translate(str.maketrans(",;|", "   ")).split()
        return width > 1 and sum(map(is_number, words)) >= max(width - 1, 2)
    return any(map(is_number, record.cells))


def _numbers_the_columns(record: Record, rest: list[Record]) -> bool:
    """Whether a row such as 0,1,2,target is a header: its last cell is in no other row."""
    *first, last = record.cells
    counting = any(first == [str(k + j) for j in range(len(first))] for k in (0, 1))
    others = {row.cells[-1] for row in rest}
    return counting and len(others) == 2 and last not in others


def _label_column(label: int | str | None, header: Record | None, width: int) -> int:
    if label is None:
        return width - 1
    if isinstance(label, str):
        headings = header.cells if header else ()
        named = [j for j, cell in enumerate(headings) if _plain(cell) == _plain(label)]
        if len(named) > 1:
            raise TextError(f"{len(named)} columns are called {quoted(label)}; give a number")
        if named:
            return named[0]
    if str(label) in map(str, range(1, width + 1)):
        return int(label) - 1
    raise TextError(f"there is no column {quoted(label)}; give a heading, or 1 to {width}")


def _labels(rows: list[Record], column: int) -> list[str]:
    labels: list[str] = []
    lines: dict[str, int] = {}
    for row in rows:
        if (cell := row.cells[column]).lower() in _MISSING:
            raise TextError(f"the label is missing: column {column + 1} has {cell!r}", row.line)
        labels.append(_plain(cell))
        lines.setdefault(labels[-1], row.line)
    if len(lines) == 2:
        return labels
    found = ", ".join(map(quoted, list(lines)[:4])) + ", …" * (len(lines) > 4)
    cause = f"expected exactly two classes in column {column + 1}, not {len(lines)} ({found})"
    line = lines[min(lines, key=Counter(labels).__getitem__)] if len(lines) == 3 else 0
    raise TextError(f"{cause}; if the labels are in another column, name it with --label", line)


def _plain(cell: str) -> str:
    """One spelling for +1, 1 and 1.0, and for the two ways to write an accent."""
    if len(cell) < 20 and "e" not in cell.lower() and "d" not in cell.lower() and is_number(cell):
        return str(parse_number(cell.replace(",", ".")))
    return unicodedata.normalize("NFC", cell)


def _check_features(row: Record, columns: list[int]) -> None:
    for j in columns:
        if not is_number(cell := row.cells[j]):
            if cell.lower() in _MISSING:
                cause = "lacks a value; fill it in, or delete the row"
            else:
                cause = f"has {quoted(cell)}, but a feature must be a plain number"
            raise TextError(f"column {j + 1} {cause}", row.line)
