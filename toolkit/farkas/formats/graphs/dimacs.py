"""DIMACS graphs: `p edge` with `e` lines, and `p sp` with `a` lines."""

import re
import sys

from gmpy2 import mpz

from farkas.formats.graphs.edge_list import edge_weights
from farkas.formats.text.places import TextError, Warnings, check_declared
from farkas.formats.text.table import Record, Table
from farkas.model.graph import Edge, Graph
from farkas.model.limits import current
from farkas.model.numbers import quoted

_EDGE_LETTERS = {"edge": "e", "edges": "e", "col": "e", "sp": "a"}
_PROBLEM_LINE = re.compile(r"^[^\S\n]*p[^\S\n]+[a-z]+([^\S\n]+[0-9]+){2}\s", re.I | re.M)


def is_dimacs(text: str) -> bool:
    """Whether the text has a line such as `p edge 5 7`."""
    return _PROBLEM_LINE.search(text + "\n") is not None


def read_dimacs(text: str) -> tuple[Graph, Warnings]:
    """The graph on the vertices 1 to n. An edge without a weight has weight 1."""
    records = [
        Record(number, (words[0].lower(), *words[1:]))
        for number, line in enumerate(text.split("\n"), 1)
        if (words := line.split()) and words[0][0] not in "cC#%"
    ]
    if not records:
        raise TextError("the file holds only comments")
    letter, n, m = _problem(records[0])
    table = Table([record for record in records[1:] if record.cells[0] != "n"], " ")
    if notes := [record.line for record in records if record.cells[0] == "n"]:
        table.warnings.append((notes[0], "the 'n' lines, which describe vertices, are ignored"))
    ends = [_ends(record, letter, n) for record in table.records]
    weights = edge_weights(table, table.records, 3)
    if len(ends) != m:
        cause = f"this line announces {m} edges, but the file has {len(ends)}"
        # Many published files count an edge once from each end, or list it so.
        if letter != "e" or not _miscounted(ends, m):
            raise TextError(cause, records[0].line)
        table.warnings.append((records[0].line, f"{cause}; each is taken to be counted twice"))
    edges = tuple(Edge(*pair, weight) for pair, weight in zip(ends, weights, strict=True))
    return Graph(tuple(range(1, n + 1)), edges, letter == "e"), table.warnings


def _miscounted(ends: list[tuple[int, int]], m: int) -> bool:
    both_ways = set(ends) == {(v, u) for u, v in ends}
    return m == 2 * len(ends) or (both_ways and 2 * m == len(ends))


def _problem(record: Record) -> tuple[str, int, int]:
    if record.cells[0] != "p" or len(record.cells) != 4:
        raise TextError("expected 'p edge VERTICES EDGES' or 'p sp VERTICES ARCS'", record.line)
    _, kind, vertices, edges = record.cells
    if kind.lower() not in _EDGE_LETTERS:
        cause = f"DIMACS problems of kind {quoted(kind)} are not read, only 'edge' and 'sp'"
        raise TextError(cause, record.line)
    if vertices.isascii() and vertices.isdigit():
        check_declared(mpz(vertices, 10), "the number of vertices", record.line)
    n = _whole(vertices, "the number of vertices", 1, current().size, record.line)
    m = _whole(edges, "the number of edges", 0, sys.maxsize, record.line)
    return _EDGE_LETTERS[kind.lower()], n, m


def _ends(record: Record, letter: str, n: int) -> tuple[int, int]:
    if record.cells[0] != letter or len(record.cells) not in (3, 4):
        found = quoted(" ".join(record.cells))
        raise TextError(
            f"expected '{letter} U V' or '{letter} U V WEIGHT', not {found}", record.line
        )
    u, v = (_whole(word, "a vertex", 1, n, record.line) for word in record.cells[1:3])
    return u - 1, v - 1


def _whole(word: str, what: str, least: int, most: int, line: int) -> int:
    if not (re.fullmatch(r"[0-9]{1,18}", word) and least <= int(word) <= most):
        raise TextError(f"{what} must be from {least} to {most}, not {quoted(word)}", line)
    return int(word)
