"""Sparse Gaussian elimination over the rationals."""

import heapq
import math
from collections import defaultdict
from collections.abc import Mapping

from gmpy2 import mpq

from farkas.model.numbers import ONE, ZERO, Sparse
from farkas.model.run import tick
from farkas.rational.sparse import add_multiple, magnitude
from farkas.rational.thresholds import PIVOT_SLACK_BITS


class TooMuchWork(Exception):
    """An elimination went over its budget."""


class Echelon:
    """An echelon form of numbered rows that remembers how it was reached.

    Short rows are pivoted first, in their emptiest column, which keeps a sparse matrix sparse.
    If not `stable`, a pivot may be as small as it likes. `budget` counts operations on words.
    """

    def __init__(
        self, rows: Mapping[int, Sparse], stable: bool = True, budget: int | None = None
    ) -> None:
        self._stable, self._budget = stable, math.inf if budget is None else budget
        self.pivots: dict[int, tuple[int, mpq, Sparse]] = {}
        """In order of elimination, row: (column, pivot, the reduced row's other entries/pivot)."""
        self.dependent: list[int] = []
        """The rows that reduced to zero."""
        self._subtracted: dict[int, Sparse] = {i: {} for i in rows}
        self._eliminate({i: dict(row) for i, row in rows.items()})

    def _eliminate(self, active: dict[int, Sparse]) -> None:
        holders: dict[int, set[int]] = defaultdict(set)
        for i, row in active.items():
            for j in row:
                holders[j].add(i)
        queue = [(len(row), i) for i, row in active.items()]
        heapq.heapify(queue)
        while queue:
            length, i = heapq.heappop(queue)
            if i not in active or len(active[i]) != length:
                continue
            row = active.pop(i)
            if not row:
                self.dependent.append(i)
                continue
            for j in row:
                holders[j].remove(i)
            column = self._pivot_column(row, holders)
            pivot = row.pop(column)
            words = 1 + (pivot.numerator.bit_length() + pivot.denominator.bit_length()) // 64
            self._budget -= (len(row) + 3) * (len(holders[column]) + 1) * words
            if self._budget < 0:
                raise TooMuchWork
            rest = {j: value / pivot for j, value in row.items()}
            self.pivots[i] = column, pivot, rest
            for other in holders.pop(column):
                tick()
                target = active[other]
                factor = self._subtracted[other][i] = target.pop(column)
                add_multiple(target, -factor, rest)
                for j in rest:
                    (holders[j].add if j in target else holders[j].discard)(other)
                heapq.heappush(queue, (len(target), other))

    def _pivot_column(self, row: Sparse, holders: dict[int, set[int]]) -> int:
        if not self._stable:
            return min(row, key=lambda j: len(holders[j]))
        sizes = {j: magnitude(value) for j, value in row.items()}
        least = max(sizes.values()) - PIVOT_SLACK_BITS
        return min(row, key=lambda j: (sizes[j] < least, len(holders[j]), -sizes[j]))

    def express(self, vector: Sparse) -> tuple[Sparse, Sparse]:
        """Weights y on the pivot rows and a remainder r, with vector = Σ y·row + r.

        The remainder is zero in every pivot column, so it vanishes if the rows span the vector.
        """
        remainder, used = dict(vector), {}
        for i, (column, _, rest) in self.pivots.items():
            if column in remainder:
                tick()
                used[i] = remainder.pop(column)
                add_multiple(remainder, -used[i], rest)
        return self._on_original_rows(used), remainder

    def _on_original_rows(self, used: Sparse) -> Sparse:
        """Turn weights on the reduced rows into weights on the rows as given; empties `used`."""
        weights = {}
        for i in reversed(self.pivots):
            if i in used:
                tick()
                weights[i] = used.pop(i) / self.pivots[i][1]
                add_multiple(used, -weights[i], self._subtracted[i])
        return weights

    def dependency(self, i: int) -> Sparse:
        """Weights that sum to zero: 1 on the dependent row i, and the rest on pivot rows."""
        weights = self._on_original_rows({k: -f for k, f in self._subtracted[i].items()})
        return weights | {i: ONE}

    def kernel(self, n: int) -> tuple[int, list[Sparse]]:
        """The kernel's dimension k, and the n rows of a basis N of it.

        The k columns without a pivot serve as coordinates, so N holds an identity matrix.
        """
        pivot_columns = {column for column, _, _ in self.pivots.values()}
        free = [j for j in range(n) if j not in pivot_columns]
        basis: list[Sparse] = [{} for _ in range(n)]
        for k, j in enumerate(free):
            basis[j][k] = ONE
        for column, _, rest in reversed(self.pivots.values()):
            for j, value in rest.items():
                tick()
                add_multiple(basis[column], -value, basis[j])
        return len(free), basis

    def solve(self, right: Mapping[int, mpq]) -> Sparse:
        """x with rowᵢ·x = right[i] for each pivot row, and 0 in the columns without a pivot."""
        reduced: dict[int, mpq] = {}
        for i, (_, pivot, _) in self.pivots.items():
            tick()
            taken = sum([f * reduced[k] for k, f in self._subtracted[i].items()], ZERO)
            reduced[i] = (right.get(i, ZERO) - taken) / pivot
        x: Sparse = {}
        for i, (column, _, rest) in reversed(self.pivots.items()):
            tick()
            if value := reduced[i] - sum([a * x[j] for j, a in rest.items() if j in x], ZERO):
                x[column] = value
        return x
