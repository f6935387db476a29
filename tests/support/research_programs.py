"""Four LPs from research as `OracleProgram`s with `row_of`, at small sizes.

`shift` is added to the right-hand side of every row of `row_of`, and so of the oracle.
"""

from fractions import Fraction
from itertools import combinations

from farkas import OracleProgram, Row

A, B, C, D = 3, 12, 48, 192
PLANES = {A | B, A | C, B | C, B | D, C | D}  # of the Vámos matroid; A | D is the missing one


def _rank(S):
    return 3 if S in PLANES else min(S.bit_count(), 4)


def _entropies(plus, minus):
    """The terms of a sum of entropies. That of the empty set is 0."""
    terms = {}
    for sets, sign in (plus, 1), (minus, -1):
        for S in filter(None, sets):
            terms[S] = terms.get(S, 0) + sign
    return terms


def vamos(shift=0):
    """Shannon's bound, 1, on the information ratio of the Vámos access structure.

    Variable 0 is the ratio, and variable S the entropy of the set with the bits of S.
    """
    known = [Row({1: 1}, 1, label="secret", equation=True)]
    known += [Row({1 << i: 1, 0: -1}, 0, label=("share", i)) for i in range(1, 8)]
    known += [Row({255 ^ 1 << i: 1, 255: -1}, 0, label=("H", i)) for i in range(8)]
    for S in range(2, 256, 2):
        gain = _rank(S | 1) - _rank(S)
        known.append(Row({S | 1: 1, S: -1}, gain, label=("access", S), equation=True))
    pairs = combinations([1 << i for i in range(8)], 2)
    triples = dict.fromkeys((i, j, K) for i, j in pairs for K in range(256) if not K & (i | j))

    def row_of(label):
        if label not in triples:
            raise ValueError("no elemental inequality")
        i, j, K = label
        return Row(_entropies([K | i | j, K], [K | i, K | j]), shift, label=label)

    def oracle(x):
        h = [0, *x[1:]]
        return [
            row_of((i, j, K))
            for i, j, K in triples
            if h[K | i | j] + h[K] - h[K | i] - h[K | j] > shift
        ]

    return OracleProgram([1] + [0] * 255, oracle, known=known, bounds=(0, None), row_of=row_of)


def jms(shift=0, n=5):
    """The factor-revealing LP of the JMS greedy algorithm for facility location, with n clients."""
    a, d = [("a", i) for i in range(n)], [("d", i) for i in range(n)]
    r = {(j, i): ("r", j, i) for i in range(n) for j in range(i)}
    known = [Row({"f": 1, **dict.fromkeys(d, 1)}, 1, label="scale", equation=True)]
    known += [Row({a[i]: 1, a[i + 1]: -1}, 0, label=("order", i)) for i in range(n - 1)]
    for j, i in r:
        known.append(Row({a[i]: 1, r[j, i]: -1, d[i]: -1, d[j]: -1}, 0, label=("triangle", j, i)))
        if i + 1 < n:
            known.append(Row({r[j, i + 1]: 1, r[j, i]: -1}, 0, label=("closer", j, i)))

    def offer(j, i):
        return r[j, i] if j < i else a[i]

    def row_of(label):
        i, clients = label
        terms = {"f": -1}
        for j in clients:
            terms[offer(j, i)], terms[d[j]] = terms.get(offer(j, i), 0) + 1, -1
        return Row(terms, shift, label=label)

    def oracle(x):
        for i in range(n):
            clients = frozenset(j for j in range(n) if x[offer(j, i)] > x[d[j]])
            if sum(x[offer(j, i)] - x[d[j]] for j in clients) > x["f"] + shift:
                yield row_of((i, clients))

    names = [*a, *d, "f", *r.values()]
    data = {"known": known, "bounds": (0, None), "names": names, "row_of": row_of}
    return OracleProgram(dict.fromkeys(a, 1), oracle, maximize=True, **data)


def steiner(shift=0):
    """The bidirected cut relaxation on Skutella's graph, whose optimum is 35/4."""
    import networkx as nx

    edges = [(0, 7 + s) for s in range(1, 8)]
    edges += [(7 + s, t) for s in range(1, 8) for t in range(1, 8) if (s & t).bit_count() % 2]
    arcs, root, terminals = edges + [(v, u) for u, v in edges], 0, frozenset(range(1, 8))

    def row_of(side):
        if root in side or not side & terminals:
            raise ValueError("the set separates no terminal from the root")
        entering = {(u, v): -1 for u, v in arcs if u not in side and v in side}
        return Row(entering, shift - 1, label=side)

    def oracle(x):
        graph = nx.DiGraph([(u, v, {"capacity": x[u, v]}) for u, v in arcs])
        cuts = [nx.minimum_cut(graph, root, t, flow_func=nx.flow.edmonds_karp) for t in terminals]
        return [row_of(frozenset(side)) for value, (_, side) in cuts if value < 1 - shift]

    return OracleProgram([1] * len(arcs), oracle, bounds=(0, None), names=arcs, row_of=row_of)


def benders(shift=0):
    """Birge and Louveaux's farmer by single-cut Benders; the optimum is -108390.

    The recourse splits by crop. A cut's label holds the dual price of each crop in each scenario.
    """
    yields = [[y * Fraction(p, 100) for y in (Fraction(5, 2), 3, 20)] for p in (80, 100, 120)]
    # For each crop, its recourse is the greatest of constant - price·harvest.
    pieces = [{238: 238 * 200, 170: 170 * 200}, {210: 210 * 240, 150: 150 * 240}]
    pieces.append({36: 0, 10: -26 * 6000})

    def row_of(prices):
        a, b = [0, 0, 0, -1], shift
        for scenario, chosen in zip(yields, prices, strict=True):
            for j, price in enumerate(chosen):
                a[j] -= Fraction(price * scenario[j], 3)
                b -= Fraction(pieces[j][price], 3)
        return Row(a, b, label=prices)

    def best_price(j, harvest):
        return max(pieces[j], key=lambda price: pieces[j][price] - price * harvest)

    def oracle(x):
        row = row_of(tuple(tuple(best_price(j, t[j] * x[j]) for j in range(3)) for t in yields))
        return row if row.cuts_off(x) else None

    land, bounds = Row([1, 1, 1, 0], 500, label="land"), [(0, None)] * 3 + [(None, None)]
    return OracleProgram([150, 230, 260, 1], oracle, known=[land], bounds=bounds, row_of=row_of)
