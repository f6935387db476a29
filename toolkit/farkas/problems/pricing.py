"""Which edges of a complete graph enter the subtour LP: short ones first, then the cheapest."""

import heapq
from collections.abc import Collection, Iterable, Iterator
from itertools import combinations

from gmpy2 import mpq

from farkas.certificates.problems.held_karp import Pair, edge_name, lengths_of
from farkas.model.errors import InputError
from farkas.model.graph import Triangle
from farkas.model.run import tick
from farkas.problems.thresholds import EDGES_PER_CITY


def cheapest(n: int, costs: Iterable[tuple[mpq, Pair]]) -> set[Pair]:
    """The few cheapest of these edges at each city."""
    heaps: list[list[tuple[mpq, Pair]]] = [[] for _ in range(n)]
    for cost, edge in costs:
        for city in edge:
            heap = heaps[city]
            if len(heap) < EDGES_PER_CITY:
                heapq.heappush(heap, (-cost, edge))
            elif -cost > heap[0][0]:
                heapq.heapreplace(heap, (-cost, edge))
    return {edge for heap in heaps for _, edge in heap}


def first_edges(triangle: Triangle, fixed: Collection[Pair]) -> set[Pair]:
    """Short edges, and a greedy tour through the fixed ones, which keeps every LP feasible."""

    def lengths() -> Iterator[tuple[mpq, Pair]]:
        for v, row in enumerate(triangle):
            tick()
            for u, length in enumerate(row):
                yield length, (u, v)

    short = cheapest(len(triangle), lengths())
    paths = Paths(len(triangle), fixed)
    paths.join_greedily(lengths_of(triangle, short))
    paths.join_greedily(lengths_of(triangle, combinations(sorted(paths.other_end), 2)))
    return short | paths.edges


class Paths:
    """Disjoint paths that cover the cities, and grow into a tour."""

    def __init__(self, n: int, fixed: Iterable[Pair]) -> None:
        self._n = n
        self.edges: set[Pair] = set()
        self.other_end = {v: v for v in range(n)}
        for edge in fixed:
            if not self._join(*edge):
                raise InputError(
                    f"no tour has the edge {edge_name(edge)} and the other fixed edges"
                )

    def join_greedily(self, lengths: dict[Pair, mpq]) -> None:
        """Take each edge that fits, shortest first, and close the tour once one path is left."""
        for edge in sorted(lengths, key=lambda edge: (lengths[edge], edge)):
            self._join(*edge)
        if len(self.edges) == self._n - 1:
            self._join(*sorted(self.other_end))

    def _join(self, u: int, v: int) -> bool:
        ends = self.other_end
        if u == v or u not in ends or v not in ends:
            return False
        if ends[u] == v and len(self.edges) < self._n - 1:
            return False
        self.edges.add((u, v))
        a, b = ends.pop(u), ends.pop(v)
        if a != v:
            ends[a], ends[b] = b, a
        return True
