"""Exact solutions of sparse systems that have more equations than unknowns, yet are consistent."""

from collections import Counter
from collections.abc import Mapping, Sequence

from farkas.model.numbers import ZERO, Sparse
from farkas.model.run import tick
from farkas.rational import thresholds
from farkas.rational.echelon import Echelon, TooMuchWork


def substitute(columns: Mapping[int, Sparse], rest: Sparse, binding: Sequence[bool]) -> Sparse:
    """Weights x that take Σ x[u]·columns[u] out of `rest`, in place, to clear its binding entries.

    The caller must test that they are cleared. All but a few unknowns, the spikes, form a
    triangular system. The spikes are found by elimination, which may raise `TooMuchWork`.
    """
    order, spikes = _triangular_order(columns, binding)
    x: Sparse = {}
    if spikes:
        inner = [(i, u, _binding_part(column, binding)) for i, u, column in order]
        core: dict[int, Sparse] = {}
        for u in spikes:
            _forward(inner, column := _binding_part(columns[u], binding))
            for i, a in column.items():
                if a:
                    core.setdefault(i, {})[u] = a
        _forward(inner, right := _binding_part(rest, binding))
        x = Echelon(core, stable=False, budget=thresholds.ELIMINATION_WORK).solve(right)
        for u, value in x.items():
            for i, a in columns[u].items():
                rest[i] = rest.get(i, ZERO) - a * value
    return x | _forward(order, rest)


def _binding_part(column: Sparse, binding: Sequence[bool]) -> Sparse:
    return {i: a for i, a in column.items() if binding[i]}


def _triangular_order(
    columns: Mapping[int, Sparse], binding: Sequence[bool]
) -> tuple[list[tuple[int, int, Sparse]], list[int]]:
    """Each equation with the one unknown that it leaves and that column, and the spikes.

    When no equation has one unknown left, the unknown in the most equations with two is a spike.
    """
    holders: dict[int, list[int]] = {}
    for u, column in columns.items():
        for i in column:
            if i in holders:
                holders[i].append(u)
            elif binding[i]:
                holders[i] = [u]
    waiting = [i for i, held in holders.items() if len(held) == 1]
    order, spikes = [], list[int]()
    while True:
        tick()
        for i in waiting:
            if held := holders[i]:
                column = columns[u := held[0]]
                order.append((i, u, column))
                _take_out(u, column, holders, waiting)
        if not (holders := {i: held for i, held in holders.items() if held}):
            return order, spikes
        if len(spikes) == thresholds.MOST_SPIKES:
            raise TooMuchWork
        fewest = min(map(len, holders.values()))
        counts = Counter([u for held in holders.values() if len(held) == fewest for u in held])
        spikes.append(u := max(counts, key=counts.__getitem__))
        _take_out(u, columns[u], holders, waiting := [])


def _take_out(u: int, column: Sparse, holders: dict[int, list[int]], waiting: list[int]) -> None:
    for i in column:
        if i in holders:
            (held := holders[i]).remove(u)
            if len(held) == 1:
                waiting.append(i)


def _forward(order: list[tuple[int, int, Sparse]], rest: Sparse) -> Sparse:
    """Forward substitution, which clears the order's equations in `rest`."""
    tick()
    x, get = {}, rest.get
    for i, u, column in order:
        if left := get(i):
            x[u] = value = left / column[i]
            for k, a in column.items():
                rest[k] = get(k, ZERO) - a * value
    return x
