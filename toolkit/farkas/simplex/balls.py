"""The simplex tableau of a basis in ball arithmetic, updated from pivot to pivot.

Each entry is a midpoint with a radius, so no tolerance is needed: a sign is known or it is not.
Pivots are kept as a product of low rank, which FLINT subtracts from the table in one block.
"""

from threading import RLock
from typing import Any

import flint
import numpy as np
from gmpy2 import mpq

from farkas.model.isolation import Change, hold, isolated, undo_later
from farkas.model.run import tick
from farkas.simplex.thresholds import PIVOT_BLOCK

_PRECISION = RLock()


def precision(bits: int) -> Change:
    """FLINT has one precision a process, so threads take turns, and no user's code runs inside."""

    def make() -> None:
        hold(_PRECISION)
        before = flint.ctx.prec
        undo_later(lambda: setattr(flint.ctx, "prec", before))
        flint.ctx.prec = bits

    return Change(make)


def midpoint(value: Any) -> mpq:
    mantissa, exponent = value.mid().man_exp()
    return int(mantissa) * mpq(2) ** int(exponent)


def ball(value: mpq) -> Any:
    whole = flint.arb(int(value.numerator))
    return whole if value.denominator == 1 else whole / int(value.denominator)


class BallTableau:
    """The basic variables as linear forms in the nonbasic ones. Variable n + i is row i."""

    def __init__(self, rows: list[list[Any]], n: int, columns: list[int], tight: list[int]) -> None:
        """Solve the `tight` rows for as many `columns`. Raises ZeroDivisionError if it cannot."""
        inside, held = set(columns), set(tight)
        outside = [j for j in range(n) if j not in inside]
        loose = [i for i in range(len(rows)) if i not in held]
        self.basic = columns + [n + i for i in loose]
        self.nonbasic = outside + [n + i for i in tight]
        k = len(columns)

        def block(lines: list[int], entries: list[int], padding: int = 0) -> Any:
            flat = [v for i in lines for v in [*[rows[i][j] for j in entries], *[0] * padding]]
            return flint.arb_mat(len(lines), len(entries) + padding, flat)

        rest, solved = block(loose, outside, k), flint.arb_mat(0, n)
        if k:
            right = -block(tight, outside, k)
            for i in range(k):
                right[i, n - k + i] = 1
            tick()
            solved = block(tight, columns).solve(right, algorithm="precond")
            tick()
            rest += block(loose, columns) * solved
        self._table = flint.arb_mat(len(rows), n, solved.entries() + rest.entries())
        self._begin_block()

    def _begin_block(self) -> None:
        m, n = len(self.basic), len(self.nonbasic)
        self._left, self._right = flint.arb_mat(m, PIVOT_BLOCK), flint.arb_mat(PIVOT_BLOCK, n)
        self._waiting = 0
        self.approximate = rounded(self._table.entries()).reshape(m, n)
        """The table in doubles, which is good enough to choose among pivots."""

    def extend(self, rows: list[list[Any]]) -> None:
        """Add rows, whose variables are basic."""
        m, n, k = len(self.basic), len(self.nonbasic), len(rows)

        def on(variables: list[int]) -> Any:
            flat = [row[v] if v < n else 0 for row in rows for v in variables]
            return flint.arb_mat(k, len(variables), flat)

        weights = on(self.basic)
        new = weights * self._table - weights * self._left * self._right + on(self.nonbasic)
        self._table = flint.arb_mat(m + k, n, self._table.entries() + new.entries())
        self._left = flint.arb_mat(m + k, PIVOT_BLOCK, self._left.entries() + [0] * k * PIVOT_BLOCK)
        self.approximate = np.vstack([self.approximate, rounded(new.entries()).reshape(k, n)])
        self.basic += range(n + m, n + m + k)

    def row(self, i: int) -> list[Any]:
        weights = flint.arb_mat(1, PIVOT_BLOCK, [self._left[i, k] for k in range(PIVOT_BLOCK)])
        table = self._table
        return [table[i, j] - v for j, v in enumerate((weights * self._right).entries())]

    def column(self, j: int) -> list[Any]:
        weights = flint.arb_mat(PIVOT_BLOCK, 1, [self._right[k, j] for k in range(PIVOT_BLOCK)])
        table = self._table
        return [table[i, j] - v for i, v in enumerate((self._left * weights).entries())]

    def times(self, values: list[Any]) -> list[Any]:
        """The basic variables, given the nonbasic ones."""
        x = flint.arb_mat(len(values), 1, values)
        return (self._table * x - self._left * (self._right * x)).entries()

    def weighted_sum(self, weights: list[Any]) -> list[Any]:
        """A weighted sum of the basic variables, as a form in the nonbasic ones."""
        y = flint.arb_mat(1, len(weights), weights)
        return (y * self._table - y * self._left * self._right).entries()

    @isolated
    def exchange(self, i: int, j: int, row: list[Any], column: list[Any]) -> None:
        """Pivot on the entry where this row and column meet."""
        table, left, right, k = self._table, self._left, self._right, self._waiting
        inverse = 1 / column[i]
        solved, moved = [-v * inverse for v in row], [v * inverse for v in column]
        solved[j] = moved[i] = inverse
        for at, value in enumerate(solved):
            table[i, at], right[k, at] = value, row[at]
        for at, value in enumerate(moved):
            table[at, j] = left[at, k] = value
        for earlier in range(k + 1):
            left[i, earlier] = right[earlier, j] = 0
        self.basic[i], self.nonbasic[j] = self.nonbasic[j], self.basic[i]
        self._waiting += 1
        if self._waiting == PIVOT_BLOCK:
            self._table -= left * right
            self._begin_block()
        else:
            with np.errstate(all="ignore"):
                self.approximate -= np.outer(new_column := rounded(moved), rounded(row))
            self.approximate[i], self.approximate[:, j] = rounded(solved), new_column


def rounded(balls: list[Any]) -> Any:
    return np.fromiter(map(float, balls), float, len(balls))
