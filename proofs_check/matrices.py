"""Matrices of special kinds, built from a trial's draws. Any draws give a matrix of the kind."""

from collections.abc import Callable, Sequence
from itertools import combinations
from math import comb, lcm
from numbers import Integral, Rational
from typing import Any

from gmpy2 import mpq

from proofs_check.reference.algebra import added, dot, root_below, scaled, squared

Matrix = list[tuple[mpq, ...]]
Draw = Callable[[int, int], int]
"""`Trial.integer`."""
Minors = dict[tuple[tuple[int, ...], tuple[int, ...]], int]
"""Subdeterminants, by their rows and columns."""

MOST_MINORS = 200_000
"""Of a totally unimodular matrix. All are computed and stored."""
DELTA_BITS = 24
"""The precision of an angle whose cotangent is irrational."""


def binary(draw: Draw, m: int, n: int) -> Matrix:
    _check_shape(m, n)
    return [tuple(mpq(draw(0, 1)) for _ in range(n)) for _ in range(m)]


def network(draw: Draw, m: int, n: int) -> Matrix:
    """Row i is the arc between node i and its parent, in a directed tree with root m.

    A column is the path between two nodes: 1 on the arcs that it follows, −1 on those it opposes.
    """
    _check_shape(m, n)
    parents: dict[int, int] = {}

    def ancestors(node: int) -> set[int]:
        found = {node}
        while node in parents:
            found.add(node := parents[node])
        return found

    signs = []
    for node in range(m):
        acyclic = [other for other in range(m, -1, -1) if node not in ancestors(other)]
        parents[node] = acyclic[draw(0, len(acyclic) - 1)]
        signs.append(1 - 2 * draw(0, 1))
    paths = [(ancestors(draw(0, m)), ancestors(draw(0, m))) for _ in range(n)]
    return [
        tuple(mpq(sign * ((arc in tail) - (arc in head))) for tail, head in paths)
        for arc, sign in enumerate(signs)
    ]


def totally_unimodular(draw: Draw, m: int, n: int) -> Matrix:
    """Rows with entries in {−1, 0, 1}, each changed only if a subdeterminant demands it."""
    _check_shape(m, n)
    if comb(m + n, m) > MOST_MINORS:
        raise ValueError(
            f"a {m}×{n} matrix has too many subdeterminants to keep them all in {{-1, 0, 1}}: "
            "network_matrix draws totally unimodular matrices of any size"
        )
    minors: Minors = {((), ()): 1}
    return [_unimodular_row(i, [draw(-1, 1) for _ in range(n)], minors) for i in range(m)]


def _unimodular_row(i: int, wanted: Sequence[int], minors: Minors) -> tuple[mpq, ...]:
    """Backtrack from `wanted` to a row i that fits the rows above. The zero row always does."""
    options = [list(dict.fromkeys([entry, 0, 1, -1])) for entry in wanted]
    picks = [0] if wanted else []
    row: list[int] = []
    while len(row) < len(wanted):
        if picks[-1] == len(options[len(row)]):
            picks.pop()
            row.pop()
            picks[-1] += 1
        elif _record_minors(i, longer := [*row, options[len(row)][picks[-1]]], minors):
            row = longer
            picks.append(0)
        else:
            picks[-1] += 1
    return tuple(map(mpq, row))


def _record_minors(i: int, row: Sequence[int], minors: Minors) -> bool:
    """Expand along row i the minors that end at its last entry. False if one is too large."""
    j = len(row) - 1
    for k in range(min(i, j) + 1):
        for others in combinations(range(j), k):
            columns = (*others, j)
            terms = [
                ((-1) ** (k + place) * row[column], columns[:place] + columns[place + 1 :])
                for place, column in enumerate(columns)
                if row[column]
            ]
            for above in combinations(range(i), k):
                minor = sum(factor * minors[above, rest] for factor, rest in terms)
                if abs(minor) > 1:
                    return False
                minors[(*above, i), columns] = minor
    return True


def with_delta(draw: Draw, m: int, n: int, delta_squared: Any) -> Matrix:
    """Two rows at the angle whose sine is δ, and others that make no sharper angle.

    The rows are then shuffled, reflected and scaled to integers, none of which changes δ.
    """
    from farkas import rational

    _check_shape(m, n)
    if not isinstance(delta_squared, Rational) or not 0 < mpq(delta_squared) <= 1:
        raise ValueError(f"δ² must be a rational above 0 and at most 1, not {delta_squared!r}")
    if n < 1 or (min(m, n) < 2 and delta_squared != 1):
        raise ValueError(f"no {m}×{n} matrix with nonzero rows has δ² = {delta_squared}")

    def unit(k: int) -> tuple[mpq, ...]:
        return tuple(mpq(int(j == k)) for j in range(n))

    cotangent = root_below(1 / mpq(delta_squared) - 1, DELTA_BITS)
    rows = [unit(0), added(unit(1), unit(0), cotangent)][: min(m, n)]
    sharpest = 1 / (1 + cotangent**2)
    while len(rows) < m:
        row = tuple(mpq(draw(-5, 5)) for _ in range(n))
        signs = tuple(mpq((entry > 0) - (entry < 0)) for entry in row)
        fitting = (
            each
            for each in (row, signs, unit(len(rows)))
            if any(each) and rational.delta_squared([*rows, each]) == sharpest
        )
        parallel = scaled(-1, rows[draw(0, len(rows) - 1)])
        rows.append(next(fitting, parallel))
    rows = [rows.pop(draw(0, len(rows) - 1)) for _ in range(m)]
    if any(normal := tuple(mpq(draw(-2, 2)) for _ in range(n))):
        rows = [added(row, normal, -2 * dot(row, normal) / squared(normal)) for row in rows]
    return [scaled(lcm(*(int(entry.denominator) for entry in row)), row) for row in rows]


def _check_shape(m: int, n: int) -> None:
    if not all(isinstance(side, Integral) and side >= 0 for side in (m, n)):
        raise ValueError(f"a matrix's sides are nonnegative integers, not {m!r} and {n!r}")
