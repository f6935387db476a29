"""The factor-revealing LP of a greedy algorithm for facility location, with n clients.

It is that of Jain, Mahdian, Markakis, Saberi and Vazirani. The oracle separates the sums of
max(., 0), and `explicit=True` linearises them.
"""


def problem(n, Row, eps=0, explicit=False):
    a, d, f = range(n), range(n, 2 * n), 2 * n
    r = {p: 2 * n + 1 + k for k, p in enumerate((j, i) for i in range(n) for j in range(i))}
    size = 2 * n + 1 + len(r)
    known = [Row({f: 1, **dict.fromkeys(d, 1)}, 1, label="scale", equation=True)]
    known += [Row({a[i]: 1, a[i + 1]: -1}, 0, label=("order", i)) for i in range(n - 1)]
    known += [
        Row({r[j, i + 1]: 1, r[j, i]: -1}, 0, label=("closer", j, i)) for j, i in r if i + 1 < n
    ]
    known += [
        Row({a[i]: 1, r[j, i]: -1, d[i]: -1, d[j]: -1}, 0, label=("triangle", j, i)) for j, i in r
    ]

    def offer(j, i):
        return r[j, i] if j < i else a[i]

    def oracle(x):
        rows = []
        for i in range(n):
            S = [j for j in range(n) if x[offer(j, i)] > x[d[j]]]
            if sum(x[offer(j, i)] - x[d[j]] for j in S) > x[f] + eps:
                terms = {f: -1}
                for j in S:
                    terms[offer(j, i)], terms[d[j]] = terms.get(offer(j, i), 0) + 1, -1
                rows.append(Row(terms, 0, label=("open", i, tuple(S))))
        return rows

    if explicit:
        for i in range(n):
            known += [Row({offer(j, i): 1, d[j]: -1, size + j: -1}, 0) for j in range(n)]
            known.append(Row({f: -1, **dict.fromkeys(range(size, size + n), 1)}, 0))
            size += n
    return (
        "max",
        [1] * n + [0] * (size - n),
        known + [Row({j: -1}, 0) for j in range(size)],
        None if explicit else oracle,
    )


def truth(n):
    return None
