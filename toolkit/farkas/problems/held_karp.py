"""The Held-Karp bound: the optimum of the subtour LP of a symmetric travelling salesman problem.

The LP is solved over a few edges, and those with a negative reduced cost join it until none is
left. A certificate states the last LP. Its point, with 0 on the other edges, is feasible for the
whole problem; its multipliers, with the reduced costs on the bounds x ≥ 0, bound the whole problem.
"""

import re
from collections.abc import Collection, Iterable
from typing import Any, Self

from farkas.certificates.proofs import Certificate, DualBound, Feasible, Optimal, Statement
from farkas.certificates.verdict import Refusal, mismatch
from farkas.formats.graphs.tsplib import Cities, read_tsplib
from farkas.formats.text.opening import open_text
from farkas.model.errors import InputError
from farkas.model.events import PhaseStarted
from farkas.model.files import FilePath
from farkas.model.isolation import isolated
from farkas.model.numbers import (
    ZERO,
    Floats,
    as_sequence,
    brief,
    check_floats,
    exact,
    quoted,
    table_rows,
)
from farkas.model.run import Run
from farkas.problems.base import Problem, Program
from farkas.problems.pricing import Paths, cheapest, first_edges, lengths_of, underpriced
from farkas.problems.subtours import Edge, Subtours, edge_name

_EDGE_NAME = re.compile(r"([1-9][0-9]{0,17})-([1-9][0-9]{0,17})")


class HeldKarp(Problem):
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

    kind = "held-karp"

    def __init__(self, distances: Any, *, floats: Floats = "decimal") -> None:
        floats = check_floats(floats)
        self._hold(Cities(_lower_triangle(distances, floats), ()))
        floats.warn()
        self.rounded = floats.rounded

    @classmethod
    def _of(cls, cities: Cities) -> Self:
        problem = cls.__new__(cls)
        problem._hold(cities)
        return problem

    def _hold(self, cities: Cities) -> None:
        self._triangle, self._fixed = cities.triangle, frozenset(cities.fixed)
        self._n = len(cities.triangle)
        if self._n < 3:
            raise InputError(f"a tour needs at least 3 cities, not {self._n}")
        Paths(self._n, cities.fixed)  # refuses fixed edges that fit in no tour

    def __str__(self) -> str:
        fixed = " with fixed edges" if self._fixed else ""
        return f"the Held-Karp relaxation of {self._n} cities{fixed}"

    def first_program(self) -> Program:
        """The subtour LP over a few short edges."""
        return self._program(sorted(first_edges(self._triangle, self._fixed)))

    def next_program(self, proof: Optimal, run: Run) -> Program | None:
        """Price the omitted edges, and take in the cheapest."""
        run.emit(PhaseStarted("pricing"))
        edges = set(self._edges_of(proof.statement))
        if not (
            entering := cheapest(self._n, underpriced(self._triangle, proof.multipliers, edges))
        ):
            return None
        sets = [row.label for row, _ in proof.multipliers if isinstance(row.label, frozenset)]
        return self._program(sorted(edges | entering), sets)

    def program_for(self, statement: Statement) -> Program:
        """The subtour LP over the edges that the statement's variables name."""
        edges = self._edges_of(statement)
        if missing := self._fixed.difference(edges):
            raise Refusal(f"the certificate omits the fixed edge {edge_name(min(missing))}")
        return self._program(edges)

    def check_omitted(self, certificate: Certificate) -> None:
        """No omitted edge has a negative reduced cost. A feasible point needs no such check."""
        if isinstance(certificate, Feasible):
            return
        if not isinstance(certificate, Optimal | DualBound):
            raise Refusal(f"the claim {certificate.claim!r} does not carry over to omitted edges")
        stated = set(self._edges_of(certificate.statement))
        for cost, edge in underpriced(self._triangle, certificate.multipliers, stated):
            what = f"the reduced cost of the omitted edge {edge_name(edge)}"
            raise mismatch(what, ">=", ZERO, cost)

    def _program(self, edges: Collection[Edge], sets: Iterable[frozenset[int]] = ()) -> Subtours:
        return Subtours(self._n, lengths_of(self._triangle, edges), self._fixed, sets)

    def _edges_of(self, statement: Statement) -> list[Edge]:
        edges = []
        for name in statement.names or ():
            match = _EDGE_NAME.fullmatch(str(name))
            if not match or not int(match[1]) < int(match[2]) <= self._n:
                raise Refusal(f"the variable {quoted(name)} is no edge between {self._n} cities")
            edges.append((int(match[1]) - 1, int(match[2]) - 1))
        if len(set(edges)) != statement.n:
            raise Refusal("the certificate does not name a different edge for each variable")
        return edges


@isolated
def read(path: FilePath) -> HeldKarp:
    """The subtour LP of a TSPLIB file."""
    with open_text(path) as text:
        return HeldKarp._of(read_tsplib(text))


def _lower_triangle(distances: Any, floats: Floats) -> list[list[Any]]:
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
