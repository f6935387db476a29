"""What the fast oracles of the matching and the arborescence share."""

from abc import abstractmethod
from collections.abc import Container, Iterable
from typing import Any

from farkas.certificates.problems.graphs import GraphPolytope
from farkas.lp.oracle_program import OracleProgram
from farkas.model.numbers import ONE, ZERO, Vector, over_common_denominator
from farkas.model.row import Row
from farkas.model.run import Hint
from farkas.problems.base import Problem
from farkas.problems.thresholds import GRID, NEARLY_ONE


class GraphProblem(GraphPolytope, Problem):
    """A problem whose oracles, exact and in floats, are one search for cuts in integers."""

    def first_program(self) -> OracleProgram:
        """The whole LP."""
        return OracleProgram.from_statement(
            self.statement(),
            self.oracle,
            float_oracle=self.float_oracle,
            hint=self.hint,
            row_of=self.row_of,
        )

    def oracle(self, x: Vector) -> list[Row]:
        """Rows of vertex sets that x violates."""
        numerators, one = over_common_denominator(x)
        return self._rows(self._violated_sets(list(map(int, numerators)), int(one), int(one)))

    def float_oracle(self, x: Any) -> list[Row]:
        """The same search at x rounded to a grid."""
        return self._rows(self._violated_sets(on_grid(x), GRID, NEARLY_ONE))

    @abstractmethod
    def hint(self) -> Hint:
        """A guess at an optimum and at the rows that prove it."""

    @abstractmethod
    def _violated_sets(self, x: list[int], one: int, below: int) -> Iterable[set[int]]:
        """Sets whose cut, which should be at least `one` at the point x/one, is `below` this."""

    def _point(self, edges: Container[int]) -> Vector:
        return tuple(ONE if j in edges else ZERO for j in range(len(self._edges)))

    def _rows(self, sets: Iterable[set[int]]) -> list[Row]:
        return list(map(self.set_row, sets))


def on_grid(x: Any) -> list[int]:
    """A float point, clipped to the unit cube, in units of 1/GRID."""
    return [round(min(float(value), 1.0) * GRID) if value > 0 else 0 for value in x]
