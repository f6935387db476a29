"""The bidirected cut relaxation of a Steiner tree in the n-cube, by NetworkX's minimum cuts.

The even vertices are the terminals.
"""

import networkx as nx


def graph(n):
    return [(v, v ^ 1 << k) for v in range(2**n) for k in range(n) if v < v ^ 1 << k], [
        v for v in range(2**n) if v.bit_count() % 2 == 0
    ]


def problem(n, Row, eps=0):
    edges, (root, *terminals) = graph(n)
    arcs = edges + [(v, u) for u, v in edges]

    def oracle(x):
        G, found = nx.DiGraph(), {}
        G.add_nodes_from(u for u, _ in arcs)
        G.add_edges_from(
            (u, v, {"capacity": y}) for (u, v), y in zip(arcs, x, strict=True) if y > 0
        )
        for t in terminals:
            value, (_, S) = nx.minimum_cut(G, root, t, flow_func=nx.flow.edmonds_karp)
            if value < 1 - eps and (S := frozenset(S)) not in found:
                found[S] = Row(
                    {j: -1 for j, (u, v) in enumerate(arcs) if u not in S and v in S}, -1, label=S
                )
        return list(found.values())

    return "min", [1] * len(arcs), [Row({j: -1}, 0) for j in range(len(arcs))], oracle


def truth(n):
    return None
