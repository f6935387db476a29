"""The matching polytope and the arborescence polytope, which have a variable for each edge."""

from abc import abstractmethod
from collections import Counter
from collections.abc import Hashable, Iterable
from contextlib import suppress
from typing import Any

from gmpy2 import mpq

from farkas.certificates.intervals import root_above
from farkas.certificates.problems.base import LabelledProgram
from farkas.certificates.problems.cuts import capacities, cut_below, odd_cut_below
from farkas.certificates.proofs import Certificate, Interval
from farkas.certificates.verdict import Refusal
from farkas.model.errors import InputError
from farkas.model.graph import Edge, Graph, as_graph
from farkas.model.numbers import ONE, ZERO, Vector, over_common_denominator, quoted
from farkas.model.row import Row
from farkas.model.wording import counted


class GraphPolytope(LabelledProgram):
    """An LP over x ≥ 0 whose variables are the edges, and whose objective is their weight.

    The variable of a loop is held at zero. The label of a vertex set's row is its frozenset.
    """

    def __init__(self, graph: Graph, link: str) -> None:
        self.graph, self.vertices, self._edges = graph, graph.vertices, graph.edges
        self._positions = {vertex: v for v, vertex in enumerate(graph.vertices)}
        self.edges = tuple((graph.vertices[u], graph.vertices[v], w) for u, v, w in graph.edges)
        self.names = _distinct(f"{u}{link}{v}" for u, v, _ in self.edges)
        self.objective = tuple(edge.weight for edge in graph.edges)
        self.known = [
            Row.from_terms({j: -ONE}, ZERO, ("lower", name)) for j, name in enumerate(self.names)
        ]
        self.known += [
            Row.from_terms({j: ONE}, ZERO, ("loop", self.names[j]))
            for j, edge in enumerate(graph.edges)
            if edge.tail == edge.head
        ]

    def row_of(self, label: Hashable) -> Row:
        """The row of a frozenset of vertices."""
        if not isinstance(label, frozenset):
            raise ValueError(label)
        for vertex in label:
            if vertex not in self._positions:
                raise Refusal(f"the graph has no vertex {quoted(vertex)}")
        return self.set_row({self._positions[vertex] for vertex in label})

    @abstractmethod
    def set_row(self, members: set[int]) -> Row:
        """The row of the vertices at these positions. Raises `Refusal` if they have none."""

    def _label(self, members: set[int]) -> frozenset[Any]:
        return frozenset(self.vertices[v] for v in members)

    def _arcs(self, x: Vector) -> tuple[list[tuple[int, int, int]], int]:
        """Each edge's ends and its numerator in x, and the common denominator."""
        numerators, one = over_common_denominator(x)
        return [(u, v, int(k)) for (u, v, _), k in zip(self._edges, numerators, strict=True)], int(
            one
        )


class MatchingPolytope(GraphPolytope):
    """Edmonds' rows: x(δ(v)) ≤ 1 for each vertex, and x(E[S]) ≤ (|S| - 1)/2 for each odd set S."""

    kind = "matching"

    def __init__(self, edges: Graph | Iterable[Any]) -> None:
        super().__init__(as_graph(edges), "-")
        self._incident: list[list[tuple[int, int]]] = [[] for _ in self.vertices]
        """For each vertex, the (edge, other end) of its edges but the loops."""
        for j, (u, v, _) in enumerate(self._edges):
            if u != v:
                self._incident[u].append((j, v))
                self._incident[v].append((j, u))
        self.known += [
            Row.from_terms({j: ONE for j, _ in star}, ONE, ("degree", vertex))
            for vertex, star in zip(self.vertices, self._incident, strict=True)
            if star
        ]

    def __str__(self) -> str:
        vertices = counted(len(self.vertices), "vertex", "vertices")
        return (
            f"the matching polytope of {vertices} and {counted(len(self.edges), 'edge', 'edges')}"
        )

    def program_for(self, certificate: Certificate) -> LabelledProgram:
        """An interval needs a radius, which the box gives."""
        return BoxedMatching(self.graph) if isinstance(certificate, Interval) else self

    def set_row(self, members: set[int]) -> Row:
        """x(E[S]) ≤ (`|S|` - 1)/2."""
        if len(members) % 2 == 0:
            raise Refusal(f"only odd sets have a row, and this one has {len(members)} vertices")
        inside = sorted(j for u in members for j, v in self._incident[u] if u < v and v in members)
        side = mpq(len(members) // 2)
        return Row.from_terms(dict.fromkeys(inside, ONE), side, self._label(members))

    def violated_row(self, x: Vector) -> Row | None:
        """Join each vertex v to a new one by an edge of capacity 1 - x(δ(v)).

        The cut around S then has the capacity `|S|` - 2·x(E[S]), which is below 1 exactly if S
        violates its row (Padberg and Rao).
        """
        (edges, one), n = self._arcs(x), len(self.vertices)
        slacks = [one - sum(edges[j][2] for j, _ in star) for star in self._incident]
        edges += [(v, n, slack) for v, slack in enumerate(slacks)]
        side = odd_cut_below(capacities(n + 1, edges, directed=False), n, one)
        return None if side is None else self.set_row(side)


class BoxedMatching(MatchingPolytope):
    """The same polytope, with the redundant rows x ≤ 1 among the known ones (DHHW §3.3)."""

    radius: mpq

    def __init__(self, edges: Graph | Iterable[Any]) -> None:
        super().__init__(edges)
        if not self.names:
            raise InputError("the graph has no edges")
        self.known += [
            Row.from_terms({j: ONE}, ONE, ("upper", e)) for j, e in enumerate(self.names)
        ]
        self.radius = root_above(mpq(len(self.names)))


class ArborescencePolytope(GraphPolytope):
    """Edmonds' rows: x(δ⁻(S)) ≥ 1 for each nonempty set S without the root.

    Also x(δ⁻(v)) = 1 for each vertex but the root, which no arc enters.
    """

    kind = "arborescence"
    maximize = False

    def __init__(self, arcs: Graph | Iterable[Any], root: Any = None) -> None:
        super().__init__(_directed(as_graph(arcs)), "->")
        self._root = self._find(root)
        self.root = self.vertices[self._root]
        self._entering: list[list[tuple[int, int]]] = [[] for _ in self.vertices]
        """For each vertex, the (arc, tail) of the arcs into it but the loops."""
        for j, (u, v, _) in enumerate(self._edges):
            if u != v:
                self._entering[v].append((j, u))
        for v, vertex in enumerate(self.vertices):
            name, degree = ("root", ZERO) if v == self._root else ("degree", ONE)
            terms = {j: ONE for j, _ in self._entering[v]}
            self.known.append(Row.from_terms(terms, degree, (name, vertex), equation=True))

    def __str__(self) -> str:
        vertices = counted(len(self.vertices), "vertex", "vertices")
        arcs = counted(len(self.edges), "arc", "arcs")
        return f"the arborescences with root {quoted(self.root)} of {vertices} and {arcs}"

    def set_row(self, members: set[int]) -> Row:
        """-x(δ⁻(S)) ≤ -1."""
        if not members or self._root in members:
            raise Refusal("only the nonempty sets without the root have a row")
        entering = sorted(j for v in members for j, u in self._entering[v] if u not in members)
        return Row.from_terms(dict.fromkeys(entering, -ONE), -ONE, self._label(members))

    def violated_row(self, x: Vector) -> Row | None:
        """The arcs that enter a set leave it in the reversed graph."""
        arcs, one = self._arcs(x)
        network = capacities(len(self.vertices), [(v, u, k) for u, v, k in arcs], directed=True)
        side = cut_below(network, self._root, one)
        return None if side is None else self.set_row(side)

    def _find(self, root: Any) -> int:
        """The position of the root. A command line has only text, so "7" finds the vertex 7."""
        if not self.vertices:
            raise InputError("an arborescence needs a graph with at least one vertex")
        if root is None:
            return 0
        with suppress(KeyError, TypeError):
            return self._positions[root]
        for v, vertex in enumerate(self.vertices):
            if str(vertex) == str(root):
                return v
        raise InputError(f"the root {quoted(root)} is not a vertex of the graph")


def _directed(graph: Graph) -> Graph:
    """An edge that is declared undirected may be used either way."""
    if not graph.undirected:
        return graph
    arcs = (arc for u, v, w in graph.edges for arc in (Edge(u, v, w), Edge(v, u, w)))
    return Graph(graph.vertices, tuple(arcs))


def _distinct(names: Iterable[str]) -> tuple[str, ...]:
    """The names, with #2, #3 and so on after those that repeat."""
    taken: dict[str, None] = {}
    copies: Counter[str] = Counter()
    for name in names:
        candidate = name
        while candidate in taken:
            copies[name] += 1
            candidate = f"{name}#{copies[name] + 1}"
        taken[candidate] = None
    return tuple(taken)
