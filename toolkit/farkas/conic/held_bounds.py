"""Column generation for the conic method: most variables are held at a known bound.

A vertex has no more variables off their bounds than it has other tight rows. Where the variables
are many and the rows few, the problem is first solved on a face where most bounds are equations.
A certificate without a negative weight on these is one for the whole cone; else some are freed.
"""

from collections.abc import Sequence

from gmpy2 import mpq

from farkas.conic.thresholds import FREE_PER_ROW, GROWTH_DIVISOR, MIN_FREE
from farkas.model.numbers import ZERO, Sparse, Vector, dot
from farkas.model.row import Row


class HeldBounds:
    """The bounds that are equations for now, by their numbers in the cone."""

    def __init__(
        self, n: int, known: Sequence[tuple[Row, int]], c: Sparse, point: Vector | None
    ) -> None:
        """A variable is held at the bound nearest to `point`, or else to 0.

        Those start free that are furthest from it at `point`, then those that gain most by moving.
        """
        nearest: dict[int, tuple[mpq, int, mpq]] = {}
        for row, number in known:
            if len(row.terms) == 1 and not row.equation:
                [(j, a)] = row.terms.items()
                bound = abs((row.b - (dot(row.terms, point) if point else 0)) / a), number, a
                nearest[j] = min(bound, nearest.get(j, bound))
        self._n = n
        self._unit = {number: abs(a) for _, number, a in nearest.values()}
        priority = {
            number: (slack if point else ZERO, c.get(j, ZERO) * (-1 if a > 0 else 1))
            for j, (slack, number, a) in nearest.items()
        }
        self.rows = sorted(priority, key=priority.__getitem__, reverse=True)
        """In the order in which they are freed when their weights tie."""
        others = sum(len(row.terms) > 1 for row, _ in known)
        free = max(MIN_FREE, FREE_PER_ROW * others, n - len(self.rows))
        del self.rows[: free - (n - len(self.rows)) if n > 2 * free else n]

    def release(self, weights: Sparse) -> bool:
        """Free the bounds with the lowest weights. If none is negative, return False instead."""
        if not (negative := sum(weights.get(i, ZERO) < 0 for i in self.rows)):
            return False
        free = self._n - len(self.rows)
        ranked = sorted(self.rows, key=lambda i: weights.get(i, ZERO) * self._unit[i])
        freed = set(ranked[: max(1 + free // GROWTH_DIVISOR, min(negative, free // 2))])
        self.rows = [i for i in self.rows if i not in freed]
        return True
