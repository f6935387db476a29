"""Maximum-weight matching: fast oracles for Edmonds' polytope."""

from collections.abc import Iterator
from typing import Any

from farkas.certificates.problems.graphs import MatchingPolytope
from farkas.model.row import Row
from farkas.model.run import Hint
from farkas.problems.blossoms import Blossoms
from farkas.problems.flows import Cut, Network, gomory_hu_cuts, reachable
from farkas.problems.graphs import GraphProblem, on_grid
from farkas.problems.thresholds import GRID


class Matching(MatchingPolytope, GraphProblem):
    """The heaviest matching among edges (u, v, weight), or (u, v) for weight 1.

    There is a variable for each edge, in the order given. That of a loop is held at zero.

    Parameters
    ----------
    edges : iterable
        Triples (u, v, weight), or pairs (u, v) for weight 1.

    Examples
    --------
    >>> import farkas
    >>> print(farkas.solve(Matching([(1, 2, 3), (2, 3, 4), (1, 3, "9/2")])).value)
    9/2
    """

    def most_violated(self, x: Any, *, or_tightest: bool = False) -> Row | None:
        """The odd set's row that a float point violates most, or None if it violates none.

        x must satisfy the known rows. It is rounded to twelve digits or so. With `or_tightest`,
        a point that violates none gets the tightest row that the search has met.
        """
        cuts = self._odd_cuts(on_grid(x), GRID, GRID * (len(self.vertices) if or_tightest else 1))
        least = min(cuts, key=lambda cut: cut.capacity, default=None)
        return None if least is None else self.set_row(least.side)

    def hint(self) -> Hint:
        """The matching that Edmonds' algorithm finds, and the blossoms that have a price."""
        found = Blossoms(len(self.vertices), self._edges)
        lightest_first = sorted(enumerate(self._edges), key=lambda pair: pair[1].weight)
        matched = {min(u, v): j for j, (u, v, _) in lightest_first if found.mate.get(u) == v}
        return Hint(self._point(set(matched.values())), self._rows(found.priced_sets()))

    def _violated_sets(self, x: list[int], one: int, below: int) -> list[set[int]]:
        return [cut.side for cut in self._odd_cuts(x, one, below)]

    def _odd_cuts(self, x: list[int], one: int, below: int) -> Iterator[Cut]:
        """Padberg and Rao, "Odd minimum cut-sets and b-matchings".

        Join each vertex v to a hub by its slack 1 - x(δ(v)). The cut around S then has capacity
        |S| - 2·x(E[S]), so the row of an odd S asks for a cut of at least 1, and the least odd
        cut is among those of a Gomory-Hu tree. An odd set has an odd part in some component of
        the support, and that part's cut is no larger: the components can be searched singly.
        """
        support = self._support(x)
        for component in _components(support):
            position = {v: k for k, v in enumerate(component, 1)}
            network: Network = [{}]  # the hub is vertex 0, which no side contains
            for v in component:
                slack = max(one - sum(support[v].values()), 0)
                network.append({0: slack} | {position[u]: c for u, c in support[v].items()})
                network[0][position[v]] = slack
            for capacity, side in gomory_hu_cuts(network):
                if capacity < below and len(side) % 2 and len(side) > 1:
                    yield Cut(capacity, {component[k - 1] for k in side})

    def _support(self, x: list[int]) -> Network:
        support: Network = [{} for _ in self.vertices]
        for (u, v, _), value in zip(self._edges, x, strict=True):
            if value and u != v:
                support[u][v] = support[v][u] = support[u].get(v, 0) + value
        return support


def _components(support: Network) -> Iterator[list[int]]:
    """The components that have three vertices or more."""
    seen: set[int] = set()
    for v in range(len(support)):
        if v not in seen:
            component = reachable(support, v)
            seen |= component
            if len(component) > 2:
                yield sorted(component)
