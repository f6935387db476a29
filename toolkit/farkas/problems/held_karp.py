"""The Held-Karp bound, by row generation and pricing.

The LP is solved over a few edges. Those with a negative reduced cost join it until none is left.
"""

from collections.abc import Iterable
from dataclasses import replace
from itertools import combinations
from typing import Any

from farkas.certificates.problems.held_karp import (
    HeldKarpRelaxation,
    SubtourProgram,
    underpriced,
)
from farkas.certificates.proofs import Optimal
from farkas.lp.oracle_program import OracleProgram
from farkas.model.events import PhaseStarted
from farkas.model.numbers import Vector, over_common_denominator
from farkas.model.row import Row
from farkas.model.run import Run
from farkas.problems.base import Problem
from farkas.problems.light_cuts import light_cuts
from farkas.problems.pricing import Paths, cheapest, first_edges
from farkas.problems.thresholds import TOUR_GRID, TOUR_NOISE


class HeldKarp(HeldKarpRelaxation, Problem):
    """The subtour LP of a symmetric matrix of distances, whose diagonal is ignored.

    Cities count from 1, as in TSPLIB: the variable `1-3` has the length `distances[0][2]`.

    Parameters
    ----------
    distances : matrix
        The distances between the cities.
    floats : str
        "decimal" reads the float 0.1 as 1/10, and "binary" as the double's own value. "rounded"
        also reads 0.1 + 0.2 as 3/10, and the answer then says that the data was rounded.

    Examples
    --------
    >>> import farkas
    >>> square = [[0, 3, 5, 4], [3, 0, 4, 5], [5, 4, 0, 3], [4, 5, 3, 0]]
    >>> print(farkas.solve(HeldKarp(square)).value)
    14
    """

    def check_fixed_edges(self) -> None:
        """Raise `InputError` if no tour has them all."""
        Paths(self.n, sorted(self.fixed))

    def first_program(self) -> OracleProgram:
        """The subtour LP over a few short edges."""
        return Subtours(self, sorted(first_edges(self.triangle, self.fixed))).program()

    def whole_program(self) -> OracleProgram:
        """The subtour LP over all edges."""
        return Subtours(self, combinations(range(self.n), 2)).program()

    def next_program(self, proof: Optimal, run: Run) -> OracleProgram | None:
        """Price the omitted edges, and add the cheapest."""
        run.emit(PhaseStarted("pricing"))
        edges = set(self._edges_of(proof.statement))
        if not (entering := cheapest(self.n, underpriced(self.triangle, proof.multipliers, edges))):
            return None
        sets = [row.label for row, _ in proof.multipliers if isinstance(row.label, frozenset)]
        return Subtours(self, sorted(edges | entering)).program(sets)


class Subtours(SubtourProgram):
    """The subtour LP over some of the edges, with fast oracles."""

    def program(self, sets: Iterable[frozenset[int]] = ()) -> OracleProgram:
        """The rows of `sets`, such as those that bound an earlier optimum, are known at once."""
        statement = replace(self.statement(), rows=(*self.known, *map(self.row_of, sets)))
        return OracleProgram.from_statement(
            statement, self.oracle, float_oracle=self.float_oracle, row_of=self.row_of
        )

    def oracle(self, x: Vector) -> list[Row]:
        """Cuts of less than 2, in integers over the point's denominator."""
        numerators, denominator = over_common_denominator(x)
        return self._cuts(map(int, numerators), 2 * int(denominator))

    def float_oracle(self, x: Any) -> list[Row]:
        """The same search on the rounded point."""
        weights = [round(value * TOUR_GRID) for value in x.tolist()]
        return self._cuts(weights, 2 * TOUR_GRID - TOUR_NOISE)

    def _cuts(self, weights: Iterable[int], bound: int) -> list[Row]:
        support = [(u, v, w) for (u, v), w in zip(self.edges, weights, strict=True) if w > 0]
        sides = light_cuts(self.n, support, bound)
        return [self.row_of(frozenset([v + 1 for v in side])) for side in sides]
