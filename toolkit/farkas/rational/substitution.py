"""Exact solutions of sparse systems that have more equations than unknowns, yet are consistent."""

from collections.abc import Mapping, Sequence

from farkas.model.numbers import ZERO, Sparse
from farkas.model.run import tick
from farkas.rational import thresholds
from farkas.rational.echelon import Echelon


def substitute(columns: Mapping[int, Sparse], rest: Sparse, binding: Sequence[bool]) -> Sparse:
    """Weights x that take Σ x[u]·columns[u] out of `rest`, in place, to clear its binding entries.

    The caller must test that they are cleared. An equation with one unknown left gives that
    unknown, and what is not triangular is eliminated, which may raise `TooMuchWork`.
    """
    holders: dict[int, list[int]] = {}
    for u, column in columns.items():
        for i in column:
            if i in holders:
                holders[i].append(u)
            elif binding[i]:
                holders[i] = [u]
    tick()
    x, waiting, get = {}, [i for i, held in holders.items() if len(held) == 1], rest.get
    for i in waiting:
        if held := holders[i]:
            column = columns[u := held[0]]
            x[u] = value = get(i, ZERO) / column[i]
            for k, a in column.items():
                rest[k] = get(k, ZERO) - a * value
                if k in holders:
                    (held := holders[k]).remove(u)
                    if len(held) == 1:
                        waiting.append(k)
    if len(x) < len(columns):
        core = {i: {u: columns[u][i] for u in held} for i, held in holders.items() if held}
        solved = Echelon(core, stable=False, budget=thresholds.ELIMINATION_WORK).solve(rest)
        for u, value in solved.items():
            for k, a in columns[u].items():
                rest[k] = get(k, ZERO) - a * value
        x |= solved
    return x
