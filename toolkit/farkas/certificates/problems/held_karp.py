"""The Held-Karp relaxation: the subtour LP of a symmetric travelling salesman problem.

A certificate states the LP over some of the edges. Its point, with 0 on the other edges, is
feasible for the whole problem. Its multipliers bound the whole problem if no omitted edge has a
negative reduced cost. Cities count from 0 in the code, and from 1 in names and labels.
"""

import re
from collections.abc import Collection, Hashable, Iterable, Iterator
from typing import Any, Self, TypeAlias

from gmpy2 import mpq

from farkas.certificates.problems.base import BuiltIn, LabelledProgram
from farkas.certificates.problems.cuts import capacities, cut_below
from farkas.certificates.proofs import Certificate, DualBound, Feasible, Optimal, Statement
from farkas.certificates.verdict import Refusal, mismatch
from farkas.model.errors import InputError
from farkas.model.graph import Triangle, as_triangle
from farkas.model.numbers import (
    ONE,
    ZERO,
    Floats,
    Vector,
    check_floats,
    over_common_denominator,
    quoted,
)
from farkas.model.outcomes import Multipliers
from farkas.model.row import Row
from farkas.model.run import tick

Pair: TypeAlias = tuple[int, int]
"""An edge: two cities, the lower first."""

_MINUS_ONE = -ONE
_EDGE_NAME = re.compile(r"([1-9][0-9]{0,17})-([1-9][0-9]{0,17})")


class HeldKarpRelaxation(BuiltIn):
    """The subtour LP over all edges. The `fixed` ones are held at 1."""

    kind = "held-karp"

    def __init__(self, distances: Any, *, floats: Floats = "decimal") -> None:
        floats = check_floats(floats)
        self._set_cities(as_triangle(distances, floats), ())
        floats.warn()
        self.rounded = floats.rounded

    @classmethod
    def of_triangle(cls, triangle: Triangle, fixed: Iterable[Pair]) -> Self:
        """The problem for distances that are exact already."""
        problem = cls.__new__(cls)
        problem._set_cities(triangle, fixed)
        return problem

    def _set_cities(self, triangle: Triangle, fixed: Iterable[Pair]) -> None:
        self.triangle, self.fixed, self.n = triangle, frozenset(fixed), len(triangle)
        if self.n < 3:
            raise InputError(f"a tour needs at least 3 cities, not {self.n}")

    def __str__(self) -> str:
        fixed = " with fixed edges" if self.fixed else ""
        return f"the Held-Karp relaxation of {self.n} cities{fixed}"

    def program_for(self, certificate: Certificate) -> LabelledProgram:
        """The subtour LP over the edges that the certificate's variables name."""
        edges = self._edges_of(certificate.statement)
        if missing := self.fixed.difference(edges):
            raise Refusal(f"the certificate omits the fixed edge {edge_name(min(missing))}")
        return SubtourProgram(self, edges)

    def check_omitted(self, certificate: Certificate) -> None:
        """No omitted edge has a negative reduced cost. A feasible point needs no such check."""
        omits_none = certificate.statement.n == self.n * (self.n - 1) // 2
        if isinstance(certificate, Feasible) or (certificate.claim == "analysis" and omits_none):
            return
        if not isinstance(certificate, Optimal | DualBound):
            raise Refusal(f"the claim {certificate.claim!r} does not carry over to omitted edges")
        stated = set(self._edges_of(certificate.statement))
        for cost, edge in underpriced(self.triangle, certificate.multipliers, stated):
            what = f"the reduced cost of the omitted edge {edge_name(edge)}"
            raise mismatch(what, ">=", ZERO, cost)

    def _edges_of(self, statement: Statement) -> list[Pair]:
        edges = []
        for name in statement.names or ():
            match = _EDGE_NAME.fullmatch(str(name))
            if not match or not int(match[1]) < int(match[2]) <= self.n:
                raise Refusal(f"the variable {quoted(name)} is no edge between {self.n} cities")
            edges.append((int(match[1]) - 1, int(match[2]) - 1))
        if len(set(edges)) != statement.n:
            raise Refusal("the certificate does not name a different edge for each variable")
        return edges


class SubtourProgram(LabelledProgram):
    """Minimise the length of x on these edges, with 0 ≤ x ≤ 1, x(δ(v)) = 2 and x(δ(S)) ≥ 2."""

    kind = HeldKarpRelaxation.kind
    maximize = False

    def __init__(self, cities: HeldKarpRelaxation, edges: Iterable[Pair]) -> None:
        lengths = lengths_of(cities.triangle, edges)
        self.n, self.edges = cities.n, list(lengths)
        self.names = tuple(map(edge_name, lengths))
        self.objective = tuple(lengths.values())
        self._incident: dict[int, dict[int, int]] = {city: {} for city in range(1, self.n + 1)}
        for j, (u, v) in enumerate(lengths):
            self._incident[u + 1][j], self._incident[v + 1][j] = v + 1, u + 1
        self.known = [*self._degrees(), *self._bounds(cities.fixed)]

    def __str__(self) -> str:
        return f"the subtour LP of {self.n} cities over {len(self.edges)} edges"

    def _degrees(self) -> Iterator[Row]:
        for city, edges in self._incident.items():
            yield Row.from_terms(dict.fromkeys(edges, ONE), mpq(2), ("degree", city), True)

    def _bounds(self, fixed: Collection[Pair]) -> Iterator[Row]:
        for j, (edge, name) in enumerate(zip(self.edges, self.names, strict=True)):
            if edge in fixed:
                yield Row.from_terms({j: ONE}, ONE, ("fixed", name), True)
            else:
                yield Row.from_terms({j: _MINUS_ONE}, ZERO, ("lower", name))
                yield Row.from_terms({j: ONE}, ONE, ("upper", name))

    def row_of(self, label: Hashable) -> Row:
        """x(δ(S)) ≥ 2 for a frozenset S of cities: a tour enters the set and leaves it."""
        if not isinstance(label, frozenset):
            raise ValueError(label)
        if not (label and self._incident.keys() > label):
            raise Refusal(f"{quoted(label)} is no proper subset of the {self.n} cities")
        crossing = [j for v in label for j, end in self._incident[v].items() if end not in label]
        return Row.from_terms(dict.fromkeys(sorted(crossing), _MINUS_ONE), mpq(-2), label)

    def violated_row(self, x: Vector) -> Row | None:
        """Every cut has a side without the last city."""
        numerators, one = over_common_denominator(x)
        edges = [(u, v, int(k)) for (u, v), k in zip(self.edges, numerators, strict=True)]
        side = cut_below(capacities(self.n, edges, directed=False), self.n - 1, 2 * int(one))
        return None if side is None else self.row_of(frozenset(v + 1 for v in side))


def edge_name(edge: Pair) -> str:
    """The name of an edge's variable."""
    return f"{edge[0] + 1}-{edge[1] + 1}"


def lengths_of(triangle: Triangle, edges: Iterable[Pair]) -> dict[Pair, mpq]:
    """The lengths of edges, in their order. Each row of the triangle is asked for once."""
    lengths = dict.fromkeys(edges, mpq(0))
    lower_ends: dict[int, list[int]] = {}
    for u, v in lengths:
        lower_ends.setdefault(v, []).append(u)
    for v, ends in lower_ends.items():
        row = triangle[v]
        lengths.update({(u, v): mpq(row[u]) for u in ends})
    return lengths


def underpriced(
    triangle: Triangle, multipliers: Multipliers, stated: Collection[Pair]
) -> Iterator[tuple[mpq, Pair]]:
    """Every edge outside `stated` that has a negative reduced cost, with that cost.

    The rows' labels must be true. An edge uv would have the entry 1 in the degree rows of u and v,
    and -1 in the row of each set that holds just one of them. So it is charged for every set at
    either end, and refunded twice for those that hold both. Refunds are not negative, so most
    edges pass without them.
    """
    numerators, common = over_common_denominator([y for _, y in multipliers])
    ys, denominator = list(map(int, numerators)), int(common)
    charge: dict[Hashable, int] = dict.fromkeys(range(1, len(triangle) + 1), 0)
    sets_at: dict[Hashable, set[int]] = {city: set() for city in charge}
    for i, (row, _) in enumerate(multipliers):
        match row.label:
            case ("degree", city):
                charge[city] -= ys[i]
            case frozenset(cities):
                for city in cities:
                    charge[city] += ys[i]
                    sets_at[city].add(i)
    charges, sets = list(charge.values()), list(sets_at.values())
    for v, lengths in enumerate(triangle):
        tick()
        for u, length in enumerate(lengths):
            if (cost := length * denominator - charges[u] - charges[v]) < 0:
                cost += 2 * sum(map(ys.__getitem__, sets[u] & sets[v]))
                if cost < 0 and (u, v) not in stated:
                    yield mpq(cost, denominator), (u, v)
