"""Edmonds' blossom algorithm ("Maximum matching and a polyhedron with 0,1-vertices").

It is a guess at a heaviest matching and at the rows of its proof, and no verdict rests on it.
"""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from typing import TypeAlias

from gmpy2 import mpq

from farkas.model.graph import Edge
from farkas.model.numbers import ZERO
from farkas.model.run import tick

_Link: TypeAlias = tuple[int, int]


@dataclass(eq=False)
class _Blossom:
    """One vertex, or an odd cycle of blossoms. All members but `base` are matched inside it."""

    members: set[int]
    base: int
    parts: list["_Blossom"] = field(default_factory=list)
    """The first holds the base."""
    links: list[_Link] = field(default_factory=list)
    """The edge from each part to the next."""
    price: mpq = ZERO


class Blossoms:
    """A heaviest matching, as each vertex's `mate`, with dual prices on vertices and odd sets.

    The prices of an edge's ends and of the sets around it always cover its weight, and a matched
    edge's exactly. So the matching is the heaviest once no vertex with a price is exposed.

    >>> found = Blossoms(3, [Edge(0, 1, mpq(3)), Edge(1, 2, mpq(2)), Edge(0, 2, mpq(2))])
    >>> found.mate[0], list(found.priced_sets())
    (1, [{0, 1, 2}])
    """

    def __init__(self, n: int, edges: Iterable[Edge]) -> None:
        self._weights: list[dict[int, mpq]] = [{} for _ in range(n)]
        for u, v, weight in edges:
            if u != v and weight > self._weights[u].get(v, ZERO):
                self._weights[u][v] = self._weights[v][u] = weight
        self._price = [max(star.values(), default=ZERO) / 2 for star in self._weights]
        self._outermost = [_Blossom({v}, v) for v in range(n)]
        """The outermost blossom at each vertex."""
        self.mate: dict[int, int] = {}
        for root in range(n):
            while root not in self.mate and self._price[root]:
                # The alternating tree: its even blossoms, and the edge into each odd one.
                self._even: dict[_Blossom, None] = {self._outermost[root]: None}
                self._odd: dict[_Blossom, _Link] = {}
                while self._grow() and self._adjust_prices():
                    pass

    def priced_sets(self) -> Iterator[set[int]]:
        """The odd sets whose rows prove the matching to be the heaviest."""
        blossoms = list(dict.fromkeys(self._outermost))
        for blossom in blossoms:
            blossoms += blossom.parts
            if blossom.price:
                yield blossom.members

    def _grow(self) -> bool:
        """Grow the tree along tight edges. False once the root is matched or has the price 0."""
        outer, price, mate = self._outermost, self._price, self.mate
        queue = [u for blossom in self._even for u in blossom.members]
        for u in queue:
            tick()
            if not price[u]:
                self._expose(u)
                return False
            for v, weight in self._weights[u].items():
                if outer[v] is outer[u] or outer[v] in self._odd or price[u] + price[v] != weight:
                    continue
                if outer[v] in self._even:
                    queue += self._shrink(u, v)
                elif outer[v].base in mate:
                    partner = outer[mate[outer[v].base]]
                    self._odd[outer[v]], self._even[partner] = (u, v), None
                    queue += partner.members
                else:
                    self._expose(u)
                    self._rebase(outer[v], v)
                    mate[u], mate[v] = v, u
                    return False
        return True

    def _adjust_prices(self) -> bool:
        """Lower even vertices' prices and raise odd ones'. False if an odd blossom expands."""
        step = min(self._steps())
        for blossoms, change in (self._even, -step), (self._odd, step):
            for blossom in blossoms:
                if blossom.parts:
                    blossom.price -= 2 * change
                for v in blossom.members:
                    self._price[v] += change
        spent = [blossom for blossom in self._odd if blossom.parts and not blossom.price]
        for blossom in spent:
            if blossom.parts and not blossom.price:
                spent += blossom.parts
            else:
                self._make_outermost(blossom)
        return not spent

    def _steps(self) -> Iterator[mpq]:
        """The steps at which a price would reach zero, or an edge become tight."""
        outer, price = self._outermost, self._price
        yield from (blossom.price / 2 for blossom in self._odd if blossom.parts)
        for blossom in self._even:
            for u in blossom.members:
                yield price[u]
                for v, weight in self._weights[u].items():
                    if outer[v] is not blossom and outer[v] not in self._odd:
                        slack = price[u] + price[v] - weight
                        yield slack / 2 if outer[v] in self._even else slack

    def _path_to_root(self, u: int) -> list[tuple[_Blossom, _Link]]:
        """The blossoms from u's up to the root's, without that, each with its edge upwards."""
        path = []
        while (base := self._outermost[u].base) in self.mate:
            even, odd = self._outermost[u], self._outermost[self.mate[base]]
            u, inside = self._odd[odd]
            path += [(even, (base, odd.base)), (odd, (inside, u))]
        return path

    def _shrink(self, u: int, v: int) -> list[int]:
        """Make a blossom of the cycle that uv closes, and return the vertices that turn even."""
        down, up = self._path_to_root(u), self._path_to_root(v)
        while down and up and down[-1] == up[-1]:
            del down[-1], up[-1]
        first = self._outermost[(down or up)[-1][1][1]]
        parts = [first, *(part for part, _ in down[::-1] + up)]
        links = [*((b, a) for _, (a, b) in down[::-1]), (u, v), *(link for _, link in up)]
        whole = _Blossom(set().union(*[part.members for part in parts]), first.base, parts, links)
        self._make_outermost(whole)
        self._even[whole] = None
        turned = [w for part in parts if part in self._odd for w in part.members]
        for part in parts:
            (self._odd if part in self._odd else self._even).pop(part)
        return turned

    def _make_outermost(self, blossom: _Blossom) -> None:
        for v in blossom.members:
            self._outermost[v] = blossom

    def _expose(self, u: int) -> None:
        """Switch the edges between the root and the even vertex u, which is left without a mate."""
        for _, (a, b) in self._path_to_root(u)[1::2]:
            self._rebase(self._outermost[a], a)
            self._rebase(self._outermost[b], b)
            self.mate[a], self.mate[b] = b, a
        self._rebase(self._outermost[u], u)
        self.mate.pop(u, None)

    def _rebase(self, outermost: _Blossom, base: int) -> None:
        """Match all members but `base` among themselves."""
        waiting = [(outermost, base)]
        for blossom, v in waiting:
            if blossom.base != v:
                k = next(k for k, part in enumerate(blossom.parts) if v in part.members)
                parts = blossom.parts = blossom.parts[k:] + blossom.parts[:k]
                links = blossom.links = blossom.links[k:] + blossom.links[:k]
                blossom.base = v
                waiting.append((parts[0], v))
                for i in range(1, len(parts), 2):
                    a, b = links[i]
                    self.mate[a], self.mate[b] = b, a
                    waiting += [(parts[i], a), (parts[i + 1], b)]
