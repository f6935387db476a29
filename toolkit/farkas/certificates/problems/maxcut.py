"""The semidefinite relaxation of the maximum cut, by Goemans and Williamson (DHHW §3.3)."""

from collections.abc import Hashable, Iterable, Iterator
from itertools import product
from typing import Any

from gmpy2 import mpq

from farkas.certificates.interior import failing_pivot
from farkas.certificates.problems.base import LabelledProgram
from farkas.certificates.verdict import Refusal
from farkas.model.errors import InputError
from farkas.model.graph import Graph, as_graph
from farkas.model.limits import check_limit
from farkas.model.numbers import ONE, ZERO, Vector
from farkas.model.row import Row
from farkas.model.wording import counted

DIRECTION_GRID = 2**24
"""The vector h in a label is in units of 1/DIRECTION_GRID."""


class MaxCutRelaxation(LabelledProgram):
    """Maximise Σ w(u,v)·(1 - X[u,v])/2 over the semidefinite X with a unit diagonal."""

    kind = "maxcut"
    radius: mpq

    def __init__(self, edges: Graph | Iterable[Any]) -> None:
        graph = as_graph(edges)
        if not graph.edges:
            raise InputError("the graph has no edges")
        self.vertices, self._edge_count = graph.vertices, len(graph.edges)
        self._n = n = len(graph.vertices)
        check_limit("size", n * n, "the number of entries of the matrix")
        self.names = tuple(f"X[{u},{v}]" for u, v in product(range(1, n + 1), repeat=2))
        objective = [ZERO] * (n * n)
        for u, v, weight in graph.edges:
            if u != v:  # no cut contains a loop
                objective[u * n + v] -= weight / 4
                objective[v * n + u] -= weight / 4
        self.objective, self.constant = tuple(objective), -sum(objective, ZERO)
        self.known = list(self._known_rows())
        self.radius = mpq(n)

    def __str__(self) -> str:
        vertices = counted(self._n, "vertex", "vertices")
        edges = counted(self._edge_count, "edge", "edges")
        return f"the max-cut relaxation of {vertices} and {edges}"

    def _known_rows(self) -> Iterator[Row]:
        n = self._n
        for j, name in enumerate(self.names):
            u, v = divmod(j, n)
            if u == v:
                yield Row.from_terms({j: ONE}, ONE, ("diagonal", name), equation=True)
            elif u < v:
                terms = {j: ONE, v * n + u: -ONE}
                yield Row.from_terms(terms, ZERO, ("symmetric", name), equation=True)
            yield Row.from_terms({j: -ONE}, ONE, ("lower", name))
            yield Row.from_terms({j: ONE}, ONE, ("upper", name))

    def row_of(self, label: Hashable) -> Row:
        """hᵀXh ≥ 0 for the label ("semidefinite", h). It is valid for every h."""
        match label:
            case ("semidefinite", tuple(h)) if len(h) == self._n and {*map(type, h)} == {int}:
                unit = mpq(-1, DIRECTION_GRID**2)
                terms = {j: a * b * unit for j, (a, b) in enumerate(product(h, h)) if a and b}
                return Row.from_terms(terms, ZERO, label)
        raise ValueError(label)

    def violated_row(self, x: Vector) -> None:
        """Factor X exactly. A failure names a pivot and no row, so it is raised as a `Refusal`."""
        if (k := failing_pivot(x, self._n)) is not None:
            raise Refusal(f"the point is not semidefinite: its LDLᵀ fails at pivot {k + 1}")
