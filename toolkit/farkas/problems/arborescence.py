"""The minimum spanning arborescence: fast oracles for Edmonds' LP of cuts."""

from collections.abc import Iterator
from functools import cached_property
from typing import Any

from farkas.certificates.problems.graphs import ArborescencePolytope
from farkas.model.row import Row
from farkas.model.run import Hint
from farkas.problems.contraction import Contraction, contract, expand
from farkas.problems.flows import Network, minimum_cut
from farkas.problems.graphs import GraphProblem, on_grid
from farkas.problems.thresholds import NEARLY_ONE


class Arborescence(ArborescencePolytope, GraphProblem):
    """The cheapest arcs (u, v, weight) that give one path from `root` to each vertex.

    The root is the first vertex unless one is named. There is a variable for each arc, in the
    order given. If the root does not reach every vertex, the problem is infeasible.

    Parameters
    ----------
    arcs : iterable
        Triples (u, v, weight).
    root : hashable
        The vertex from which the paths start.

    Examples
    --------
    >>> import farkas
    >>> arcs = [("r", "a", 5), ("r", "b", 7), ("a", "b", 1), ("b", "a", 1)]
    >>> print(farkas.solve(Arborescence(arcs)).value)
    6
    """

    def float_oracle(self, x: Any) -> list[Row]:
        """First the rows of the sets that Edmonds' algorithm contracts.

        A proof may need hundreds of nested sets, and minimum cuts find one level of them a round.
        """
        support = {j: units for j, units in enumerate(on_grid(x)) if units}
        rows = [
            row
            for row in self._likely_rows
            if sum(map(support.__getitem__, support.keys() & row.terms.keys())) < NEARLY_ONE
        ]
        return rows or super().float_oracle(x)

    def hint(self) -> Hint:
        """The arborescence that Edmonds' algorithm finds, and the sets that it contracts."""
        tree = expand(self._edges, self._contraction.chosen, self._root)
        return Hint(self._point(tree), self._likely_rows)

    @cached_property
    def _likely_rows(self) -> list[Row]:
        return self._rows(self._contraction.sets)

    @cached_property
    def _contraction(self) -> Contraction:
        return contract(len(self.vertices), self._edges, self._root)

    def _violated_sets(self, x: list[int], one: int, below: int) -> Iterator[set[int]]:
        """A minimum cut from the root to each vertex in turn, found from the vertex backwards.

        A vertex that has had its turn joins the root, as in Hao and Orlin's algorithm. That
        keeps the paths short and loses nothing: a violated set shows at its first vertex.
        """
        backwards: Network = [{} for _ in self.vertices]
        for (u, v, _), value in zip(self._edges, x, strict=True):
            if value and u != v:
                backwards[v][u] = backwards[v].get(u, 0) + value
        done = {self._root}
        for v in range(len(self.vertices)):
            if v not in done:
                if cut := minimum_cut(backwards, v, done, below):
                    yield cut.side
                done.add(v)
