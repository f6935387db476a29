"""Edmonds' matching polytope behind an oracle that returns one odd set a call (DHHW §3.3)."""

from functools import cached_property
from typing import Any

from gmpy2 import mpq

from farkas.certificates.problems.graphs import BoxedMatching
from farkas.model.numbers import ZERO, Vector, dot
from farkas.model.row import Row
from farkas.problems.convex_base import ConvexProblem
from farkas.problems.graphs import on_grid
from farkas.problems.matching import Matching
from farkas.problems.thresholds import GRID, ORACLE_TOLERANCE


class ConvexMatching(BoxedMatching, ConvexProblem):
    """The heaviest matching among edges (u, v, weight), or (u, v) for weight 1.

    The box 0 ≤ x ≤ 1 and the degree rows are known; the odd sets come from the oracle.
    """

    @cached_property
    def _polytope(self) -> Matching:
        return Matching(self.graph)

    def oracle(self, x: Any) -> Row | None:
        """The most violated odd set's row."""
        row = self._polytope.most_violated(x)
        return row if row is not None and _excess(row, x) > ORACLE_TOLERANCE else None

    def smart_oracle(self, x: Any) -> Any:
        """If no odd set is violated, a tight one too. As in DHHW, no point is repaired."""
        from farkas.convex import Answer

        row = self._polytope.most_violated(x, or_tightest=True)
        return Answer(row, feasible=row is None or _excess(row, x) <= ORACLE_TOLERANCE)

    def feasible_near(self, x: Any) -> Vector:
        """Shrink x towards the origin until the exact oracle accepts it."""
        loops = [u == v for u, v, _ in self.edges]
        point = tuple(
            ZERO if loop else mpq(units, GRID)
            for units, loop in zip(on_grid(x), loops, strict=True)
        )
        rows = [row for row in self.known if row.cuts_off(point)]
        while rows := rows or self._polytope.oracle(point):
            factor = min(row.b / dot(row.terms, point) for row in rows)
            point, rows = tuple(factor * value for value in point), []
        return point


def _excess(row: Row, x: Any) -> float:
    return float(sum(x[j] for j in row.terms)) - float(row.b)
