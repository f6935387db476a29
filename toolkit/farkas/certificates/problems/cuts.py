"""The checker's own minimum cuts, in integers. The solvers use none of this."""

import random
from collections.abc import Container, Iterable
from typing import TypeAlias

Capacities: TypeAlias = list[dict[int, int]]
"""Entry [u][v] is the capacity of the arc from u to v. Each arc has its reverse, perhaps of 0."""


def capacities(n: int, arcs: Iterable[tuple[int, int, int]], directed: bool) -> Capacities:
    """The network of arcs (u, v, capacity), or of edges. Parallel ones add up."""
    network: Capacities = [{} for _ in range(n)]
    for u, v, capacity in arcs:
        if capacity and u != v:
            network[u][v] = network[u].get(v, 0) + capacity
            network[v][u] = network[v].get(u, 0) + (0 if directed else capacity)
    return network


def least_cut(network: Capacities, source: int, sinks: Container[int]) -> tuple[int, set[int]]:
    """The capacity of a minimum cut from the source to the sinks, and the source's side.

    Edmonds and Karp: augment along a shortest path until there is none.
    """
    flow: dict[tuple[int, int], int] = {}
    value = 0
    while True:
        parent, queue = {source: source}, [source]
        for end in queue:
            if end in sinks:
                break
            for v, capacity in network[end].items():
                if v not in parent and flow.get((end, v), 0) < capacity:
                    parent[v] = end
                    queue.append(v)
        else:
            return value, set(parent)
        path = []
        while end != source:
            path.append((parent[end], end))
            end = parent[end]
        step = min(network[u][v] - flow.get((u, v), 0) for u, v in path)
        for u, v in path:
            flow[u, v] = flow.get((u, v), 0) + step
            flow[v, u] = -flow[u, v]
        value += step


def cut_below(network: Capacities, root: int, bound: int) -> set[int] | None:
    """A nonempty set without the root whose leaving arcs have less capacity than `bound`, if any.

    In any order of the vertices, such a set separates its first vertex from the root and all the
    earlier ones. A shuffled order keeps the paths to those short.
    """
    order = [v for v in range(len(network)) if v != root]
    random.Random(0).shuffle(order)
    earlier = {root}
    for v in order:
        capacity, side = least_cut(network, v, earlier)
        if capacity < bound:
            return side
        earlier.add(v)
    return None


def odd_cut_below(network: Capacities, root: int, bound: int) -> set[int] | None:
    """An odd set without the root whose cut has less capacity than `bound`, if any.

    The network is undirected. A minimum odd cut is among the cuts of a Gomory-Hu tree (Padberg
    and Rao), which is built by Gusfield's algorithm.
    """
    others = [v for v in range(len(network)) if v != root]
    parent, weight = dict.fromkeys(others, root), {}
    for s in others:
        t = parent[s]
        weight[s], side = least_cut(network, s, {t})
        parent.update({v: s for v in side if v != s and parent.get(v) == t})
        if parent.get(t) in side:
            parent[s], parent[t] = parent[t], s
            weight[s], weight[t] = weight[t], weight[s]
    subtree: dict[int, set[int]] = {v: set() for v in others}
    for v in others:
        ancestor = v
        while ancestor != root:
            subtree[ancestor].add(v)
            ancestor = parent[ancestor]
    return next((subtree[v] for v in others if weight[v] < bound and len(subtree[v]) % 2), None)
