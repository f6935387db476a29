"""Weighted graphs, and tables of distances."""

import numbers
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple, TypeAlias

from gmpy2 import mpq

from farkas.model.errors import InputError
from farkas.model.float_reading import FloatReading
from farkas.model.numbers import ONE, Floats, as_sequence, brief, exact, quoted, table_rows

Vertex: TypeAlias = int | str
Triangle: TypeAlias = Sequence[Sequence[int | mpq]]
"""Entry [v][u] is the distance between the cities u < v, which count from 0."""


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


def as_graph(edges: Graph | Iterable[Any]) -> Graph:
    """The graph of edges (u, v) or (u, v, weight), with vertices in the order of first mention."""
    if isinstance(edges, Graph):
        return edges
    if isinstance(edges, str) or not isinstance(edges, Iterable) or isinstance(edges, dict):
        raise InputError(f"the edges must be a list of (u, v, weight), not {quoted(edges)}")
    positions: dict[Vertex, int] = {}
    listed, floats = [], FloatReading("decimal")
    for index, edge in enumerate(edges):
        try:
            u, v, weight = _edge(edge, floats)
        except InputError as error:
            raise InputError(f"edge {index}: {error}") from None
        tail = positions.setdefault(u, len(positions))
        listed.append(Edge(tail, positions.setdefault(v, len(positions)), weight))
    floats.warn(has_option=False)
    return Graph(tuple(positions), tuple(listed))


def _edge(edge: Any, floats: Floats) -> tuple[Vertex, Vertex, mpq]:
    parts = as_sequence(edge, "an edge")
    if len(parts) not in (2, 3):
        raise InputError(f"expected (u, v) or (u, v, weight), not {quoted(edge)}")
    return _vertex(parts[0]), _vertex(parts[1]), exact(parts[2], floats) if len(parts) == 3 else ONE


def _vertex(name: Any) -> Any:
    """Only names that come back unchanged from a certificate's file."""
    if isinstance(name, tuple):
        return tuple(map(_vertex, name))
    if isinstance(name, numbers.Integral):
        return int(name)
    if isinstance(name, str):
        return str(name)
    raise InputError(
        f"a vertex must be an integer, a string or a tuple of them, not {quoted(name)}"
    )


def as_triangle(distances: Any, floats: Floats) -> Triangle:
    """The entries below the diagonal of a symmetric matrix."""
    rows = [as_sequence(row, "a row of distances") for row in table_rows(distances, "distances")]
    for i, row in enumerate(rows):
        if len(row) != len(rows):
            raise InputError(f"distances has {len(rows)} rows, but row {i} has {len(row)} entries")

    def entry(i: int, j: int) -> Any:
        try:
            return exact(rows[i][j], floats)
        except InputError as error:
            raise InputError(f"distances[{i}][{j}]: {error}") from None

    def both_ways(i: int, j: int) -> Any:
        if (there := entry(i, j)) != (back := entry(j, i)):
            cause = f"[{i}][{j}] is {brief(there)}, but [{j}][{i}] is {brief(back)}"
            raise InputError(f"distances must be symmetric: {cause}")
        return there

    return [[both_ways(v, u) for u in range(v)] for v in range(len(rows))]
