"""Edmonds' algorithm for a cheapest arborescence ("Optimum branchings").

It is a guess at the optimum and at the rows of its proof, and no verdict rests on it.
"""

import heapq
from collections.abc import Sequence
from typing import NamedTuple

from gmpy2 import mpq

from farkas.model.graph import Edge
from farkas.model.run import tick


class _Group(NamedTuple):
    members: set[int]
    costs: dict[int, tuple[mpq, int]]
    """For each vertex outside, the least reduced cost of an arc to a member, and that arc."""


class Contraction(NamedTuple):
    sets: list[set[int]]
    chosen: list[int]
    """The cheapest arc into each vertex and each set, in the order of their choice."""


def contract(n: int, arcs: Sequence[Edge], root: int) -> Contraction:
    """Follow the cheapest arcs backwards until they reach the root, and contract each cycle.

    The sets are nested or disjoint. The search ends early at one that no arc enters.

    >>> contract(3, [Edge(0, 1, 5), Edge(1, 2, 1), Edge(2, 1, 1)], root=0)
    Contraction(sets=[{1, 2}], chosen=[2, 1, 0])
    """
    singles = [_Group({v}, {}) for v in range(n)]
    for j, (u, v, weight) in enumerate(arcs):
        if u != v:
            _offer(singles[v], u, weight, j)
    found, reached = Contraction([], []), {root}
    for start in range(n):
        path: list[_Group] = []
        on_path: set[int] = set()
        tail = start
        while tail not in reached:
            tick()
            if tail in on_path:
                cycle = [path.pop()]
                while tail not in cycle[-1].members:
                    cycle.append(path.pop())
                group = _contracted(cycle)
                found.sets.append(group.members)
            else:
                on_path.add(tail)
                group = singles[tail]
            if not group.costs:
                return found
            path.append(group)
            _, j = min(group.costs.values())
            found.chosen.append(j)
            tail = arcs[j].tail
        reached |= on_path
    return found


def expand(arcs: Sequence[Edge], chosen: Sequence[int], root: int) -> set[int]:
    """The arborescence that grows from the root, always by the arc that was chosen earliest.

    The arcs inside a set were chosen before any that enters it, so each set is entered once.
    """
    leaving: dict[int, list[int]] = {}
    for time, j in enumerate(chosen):
        leaving.setdefault(arcs[j].tail, []).append(time)
    heap, reached, tree = leaving.get(root, []), {root}, set()
    while heap:
        j = chosen[heapq.heappop(heap)]
        if (head := arcs[j].head) not in reached:
            reached.add(head)
            tree.add(j)
            for time in leaving.get(head, ()):
                heapq.heappush(heap, time)
    return tree


def _contracted(cycle: list[_Group]) -> _Group:
    """An arc into the cycle replaces the cheapest into its group, and costs the difference."""
    whole = _Group(set().union(*[group.members for group in cycle]), {})
    for group in cycle:
        least, _ = min(group.costs.values())
        for tail, (cost, j) in group.costs.items():
            if tail not in whole.members:
                _offer(whole, tail, cost - least, j)
    return whole


def _offer(group: _Group, tail: int, cost: mpq, j: int) -> None:
    group.costs[tail] = min((cost, j), group.costs.get(tail, (cost, j)))
