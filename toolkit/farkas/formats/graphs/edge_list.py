"""Graphs as tables of `u,v,w`: which rows are edges, and which columns hold what."""

import re
import unicodedata
from typing import NamedTuple

from gmpy2 import mpq

from farkas.formats.text.places import TextError, Warnings
from farkas.formats.text.table import Record, Table, is_number, read_table
from farkas.model.graph import Edge, Graph, Vertex
from farkas.model.numbers import quoted
from farkas.model.wording import as_seen, look_alikes, more_like_it

_NODE = "(node|vertex|v|n|id|end|city)"
_HEADINGS = {
    "tail": rf"{_NODE}?(u|i|source|src|from|tail|start|origin){_NODE}?(id)?|{_NODE}[1a]",
    "head": rf"{_NODE}?(v|j|target|dst|dest|destination|to|head|end){_NODE}?(id)?|{_NODE}[2b]",
    "weight": r"w|(edge)?(weight|cost|length|distance|value|profit)s?",
}
_BROKEN_NUMBER = re.compile(r"[-+−.$€£]*([0-9].*|nan|inf|infinity|∞|n/?a|null|none|\?)?", re.I)
_INTEGER = re.compile(r"0|-?[1-9][0-9]{0,14}")
_WHOLE_NUMBER = re.compile(r"\+?([0-9]+)(?:[.,]0+)?")
_ASK_FOR_HEADER = "put the header from,to,weight above the edges"


class _Columns(NamedTuple):
    tail: int = 0
    head: int = 1
    weight: int = 2
    width: int = 3


def read_edge_list(text: str) -> tuple[Graph, Warnings]:
    """The graph with an edge for each row, and vertices in the order of first mention."""
    if text.lstrip().lower().startswith("%%matrixmarket"):
        raise TextError("Matrix Market files are not read; write the edges as u,v,w")
    table = read_table(text)
    columns, rows = _layout(table)
    if not rows:
        raise TextError("there are no edges; expected rows such as u,v,w")
    positions: dict[str, int] = {}
    lines: dict[str, int] = {}
    ends = []
    for row in rows:
        names = _names(row, columns)
        ends.append([positions.setdefault(name, len(positions)) for name in names])
        lines.update({name: row.line for name in names if name not in lines})
    weights = edge_weights(table, rows, columns.weight)
    edges = tuple(Edge(u, v, weight) for (u, v), weight in zip(ends, weights, strict=True))
    return Graph(_vertices(lines), edges), table.warnings + _possible_typo(lines)


def edge_weights(table: Table, rows: list[Record], column: int) -> list[mpq]:
    """The weights in a column; a missing one is 1, with a warning if others are given."""
    missing = [row.line for row in rows if not row.cell(column)]
    if 0 < len(missing) < len(rows):
        more = more_like_it(len(missing))
        table.warnings.append((missing[0], f"this edge has no weight and is given 1{more}"))
    return table.numbers([(row.line, row.cell(column) or "1") for row in rows], "the weight")


def _layout(table: Table) -> tuple[_Columns, list[Record]]:
    """The columns, and the rows that remain below titles and the header."""
    records = table.records
    for index, record in enumerate(records):
        if _is_header(record, records[index + 1 :]):
            rows = [row for row in records[index + 1 :] if row.cells != record.cells]
            return _columns(record), rows
        if _may_be_edge(record, records[index + 1 : index + 6]):
            _refuse_bare_dimacs(table, records[index:])
            return _Columns(), records[index + _opens_with_no_edge(table, records[index:]) :]
    return _Columns(), []


def _role(heading: str) -> str | None:
    word = re.sub(r"[(\[].*|[\W_]", "", heading.lower())  # without units: "Length (km)"
    return next((role for role, known in _HEADINGS.items() if re.fullmatch(known, word)), None)


def _names_both_ends(record: Record) -> bool:
    return {"tail", "head"} <= set(map(_role, record.cells)) and not any(
        map(is_number, record.cells)
    )


def _is_header(record: Record, rest: list[Record]) -> bool:
    cells = record.cells
    if _names_both_ends(record):
        # Short headings such as u,v or v1,v2 are as likely the names of vertices.
        if len(cells) == 2 and max(map(len, cells)) <= 2 and _recurs(record, rest):
            cause = f"{quoted(','.join(cells))} may be a header or an edge"
            raise TextError(f"{cause}; {_ASK_FOR_HEADER}", record.line)
        return True
    if len(cells) == 2 and _role(cells[0]) and _role(cells[1]) == "weight" and len(cells[1]) > 1:
        raise TextError("the header names only one column of vertices", record.line)
    if len(cells) < 3 or any(_BROKEN_NUMBER.fullmatch(cell) for cell in cells if cell):
        return False
    if any(map(_names_both_ends, rest[:5])):
        return False  # a title with separators in it
    return "weight" in map(_role, cells) or not _recurs(record, rest)


def _may_be_edge(record: Record, below: list[Record]) -> bool:
    """Whether a row above all headers is more than a title."""
    if len(record.cells) == 1:  # an edge with another separator must not pass for a title
        words = re.split(r"[,;|\s]+", record.cells[0])
        names = {name for row in below for name in row.cells[:2]}
        return len(words) > 1 and all(word in names or is_number(word) for word in words[:2])
    numeric = all(map(is_number, record.cells[:2])) or is_number(record.cell(2))
    return numeric or not any(map(_names_both_ends, below)) or _recurs(record, below)


def _recurs(record: Record, rest: list[Record]) -> bool:
    """Whether one of the first two cells is a vertex further down."""
    names = set(record.cells[:2])
    return any(names.intersection(row.cells[:2]) for row in rest if row.cells != record.cells)


def _columns(header: Record) -> _Columns:
    roles = [_role(cell) for cell in header.cells]
    count = len(roles)
    for role in _HEADINGS:
        if roles.count(role) > 1:
            names = [cell for cell in header.cells if _role(cell) == role]
            cause = (
                f"both {quoted(names[0])} and {quoted(names[1])} may be the column of the {role}"
            )
            raise TextError(f"{cause}; rename one", header.line)
    if count <= 3:  # the columns that are not named stand in the usual order
        free = [role for role in _HEADINGS if role not in roles]
        if free != ["weight"] or roles[-1] is None or count == 2:
            roles = [role or free.pop(0) for role in [*roles, None][:3]]
    if not set(_HEADINGS) <= set(roles):
        cause = "cannot tell which columns to read; name three of them from, to and weight"
        raise TextError(cause, header.line)
    return _Columns(roles.index("tail"), roles.index("head"), roles.index("weight"), count)


def _opens_with_no_edge(table: Table, rows: list[Record]) -> bool:
    """Whether a first row of two cells is a count or an unknown header. Warns if unsure."""
    first, rest = rows[0], rows[1:]
    if len(first.cells) != 2 or not rest:
        return False
    shown = quoted(" ".join(first.cells))
    weighted = all(len(row.cells) > 2 for row in rest)
    names = {name for row in rest for name in row.cells[:2]}
    n, m = first.cells
    counts = m == str(len(rest)) and _INTEGER.fullmatch(n) and len(names) <= int(n)
    if counts and (weighted or table.separator == " "):
        reading = "the numbers of vertices and edges" if weighted else "an edge, not as counts"
        table.warnings.append((first.line, f"{shown} is read as {reading}"))
        return weighted
    if names.intersection(first.cells):
        return False
    if weighted:
        cause = f"{shown} may be a title or an edge without a weight"
        raise TextError(f"{cause}; give it a weight, or put # before it", first.line)
    if any(map(is_number, first.cells)):
        return False
    is_header = all(map(is_number, names))
    reading = "a header" if is_header else f"an edge; if it is a header, {_ASK_FOR_HEADER} instead"
    table.warnings.append((first.line, f"{shown} is read as {reading}"))
    return is_header


def _refuse_bare_dimacs(table: Table, rows: list[Record]) -> None:
    """`e 1 2` would pass for an edge of weight 2 between e and 1."""
    letters = {row.cells[0].lower() for row in rows} - {"c", "p"}
    numbered = all(row.cell(1).isdigit() for row in rows if row.cells[0].lower() in letters)
    if table.separator in " \t" and letters in ({"e"}, {"a"}) and numbered:
        cause = "this looks like a DIMACS graph without a line such as 'p edge 5 7'"
        raise TextError(f"{cause}; add that, or {_ASK_FOR_HEADER}", rows[0].line)


def _names(row: Record, columns: _Columns) -> list[str]:
    if len(row.cells) > columns.width:
        cause = f"expected at most {columns.width} cells, not {len(row.cells)}"
        raise TextError(f"{cause}; quote a cell that holds the separator", row.line)
    names = [row.cell(columns.tail), row.cell(columns.head)]
    if not all(names):
        raise TextError(f"an edge needs two vertices, not {quoted(list(row.cells))}", row.line)
    for name in names:
        if name[0] in ",;|" or name[-1] in ",;|" or "\n" in name or "\t" in name:
            cause = f"the vertex {quoted(name)} seems to run into the next cell"
            raise TextError(f"{cause}; use one separator, and close every quote", row.line)
    return [unicodedata.normalize("NFC", name) for name in names]


def _possible_typo(lines: dict[str, int]) -> Warnings:
    """A warning about the first two names that differ only in case, spacing or a final period."""

    def key(name: str) -> str:
        plain = " ".join(unicodedata.normalize("NFKC", as_seen(name)).rstrip(".").split())
        # Names with one letter, such as a and A, or v1 and V1, differ on purpose.
        return plain.casefold() if sum(map(str.isalpha, plain)) > 1 else plain

    for other, name in look_alikes(lines, key):
        pair = f"{quoted(name)} and {quoted(other)} in line {lines[other]}"
        return [(lines[name], f"{pair} are read as two vertices")]
    return []


def _vertices(lines: dict[str, int]) -> tuple[Vertex, ...]:
    """Integers if all names are. Otherwise text, and two of 1, 01 and 1.0 are refused."""
    if all(map(_INTEGER.fullmatch, lines)):
        return tuple(map(int, lines))
    numbers = {n: m[1].lstrip("0") for n in lines if (m := _WHOLE_NUMBER.fullmatch(n))}
    for other, name in look_alikes(numbers, numbers.__getitem__):
        cause = f"{quoted(name)} and {quoted(other)} in line {lines[other]}"
        raise TextError(f"{cause} may be one vertex or two; respell one of them", lines[name])
    return tuple(lines)
