"""A weighted graph, and what the readers of graphs share."""

from dataclasses import dataclass
from typing import NamedTuple, TypeAlias

from gmpy2 import mpq

from farkas.formats.text.table import Record, Table
from farkas.model.wording import more_like_it

Vertex: TypeAlias = int | str


class Edge(NamedTuple):
    """An edge or an arc, with its ends as positions in `Graph.vertices`."""

    tail: int
    head: int
    weight: mpq


@dataclass(frozen=True)
class Graph:
    """Vertices by name, and edges in the order given, with all repeats and loops."""

    vertices: tuple[Vertex, ...]
    edges: tuple[Edge, ...]
    undirected: bool = False
    """Whether the source says that its edges have no direction."""


def edge_weights(table: Table, rows: list[Record], column: int) -> list[mpq]:
    """The weights in a column; a missing one is 1, with a warning if others are given."""
    missing = [row.line for row in rows if not row.cell(column)]
    if 0 < len(missing) < len(rows):
        more = more_like_it(len(missing))
        table.doubts.append((missing[0], f"this edge has no weight and is given 1{more}"))
    return table.numbers([(row.line, row.cell(column) or "1") for row in rows], "the weight")
