"""Exact multipliers from approximate ones (Neumaier and Shcherbina, 2004).

Weights y on valid rows leave the residual r = c - Σ y·a. Each term rⱼ·xⱼ is then bounded by a bound
of xⱼ. Where xⱼ has none on that side, rows that imply one take its place.
"""

from collections import defaultdict, deque
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import chain, islice
from typing import TypeAlias

from gmpy2 import mpq

from farkas.lp.thresholds import REPAIR_BATCH
from farkas.model.numbers import ONE, ZERO, Sparse
from farkas.model.outcomes import Multipliers
from farkas.model.row import Row
from farkas.model.run import tick
from farkas.rational.sparse import scaled

_Side: TypeAlias = int
"""j for the upper side of variable j, and ~j for its lower side."""


@dataclass(slots=True)
class _Inequality:
    """A row, or one direction of an equation."""

    row: Row
    needs: list[_Side]
    """The sides that bound its terms from below. All but one bound the last term from above."""
    lacking: int
    """How many of them have no bound yet."""


class DualRepair:
    """Makes weights on valid rows add up to c exactly."""

    def __init__(self, c: Sparse, rows: Sequence[Row]) -> None:
        self._c = c
        self._objective = Row.from_terms(scaled(c, -ONE), ZERO)
        """Not a valid row. A weight w on it means that the others add up to (1 + w)·c."""
        self._bounds: dict[_Side, Row] = {}
        for row in rows:
            if len(row.terms) == 1:
                ((j, a),) = row.terms.items()
                for upper in (False, True) if row.equation else (a > 0,):
                    old = self._bounds.setdefault(side := j if upper else ~j, row)
                    if old is not row and (row.b / a < old.b / old.terms[j]) == upper:
                        self._bounds[side] = row
        longer = (row for row in rows if len(row.terms) > 1)
        order = chain(islice(longer, REPAIR_BATCH - 1), [self._objective], longer)
        self._propagation = _Propagation(self._bounds, order)

    def repaired(self, weights: Iterable[tuple[Row, mpq]]) -> Multipliers | None:
        """None if some term of the residual has no bound. Weights of the wrong sign are dropped."""
        total: dict[int, tuple[Row, mpq]] = {}  # by id, which is quicker than a row's hash
        residual = defaultdict(mpq, self._c)

        def add(row: Row, y: mpq) -> None:
            if not len(total) % REPAIR_BATCH:
                tick()
            key = id(row)
            total[key] = row, y + total[key][1] if key in total else y
            for j, a in row.terms.items():
                residual[j] -= y * a

        def cancel(sides: Iterable[tuple[_Side, Row]]) -> None:
            for side, row in sides:
                if (r := residual.get(j := max(side, ~side))) and (r > 0) == (side >= 0):
                    tick()
                    add(row, r / row.terms[j])

        for row, y in weights:
            if y > ZERO or row.equation:
                add(row, y)
        if not self._propagation.reach({j if r > 0 else ~j for j, r in residual.items() if r}):
            return None
        cancel(reversed(self._propagation.implied.items()))  # each row needs only earlier sides
        cancel(self._bounds.items())
        scale = 1 + total.pop(id(self._objective), (None, ZERO))[1]
        return tuple([(row, y / scale) for row, y in total.values() if y])


class _Propagation:
    """Bound propagation without the values: which sides the rows bound. It takes linear time."""

    def __init__(self, bounded: Iterable[_Side], rows: Iterable[Row]) -> None:
        self._bounded, self._unread = set(bounded), iter(rows)
        self._waiting: defaultdict[_Side, list[_Inequality]] = defaultdict(list)
        self._ready: deque[_Inequality] = deque()
        self.implied: dict[_Side, Row] = {}
        """For each further side, a row that bounds it, given the sides before it."""

    def reach(self, sides: set[_Side]) -> bool:
        """Read rows until these sides are bounded, if they can be. A later call goes on."""
        while sides := sides - self._bounded:
            tick()
            if not (batch := list(islice(self._unread, REPAIR_BATCH))):
                return False
            for row in batch:
                needs = [~j if a > ZERO else j for j, a in row.terms.items()]
                self._add(row, needs)
                if row.equation:
                    self._add(row, [~side for side in needs])
            self._derive()
        return True

    def _add(self, row: Row, needs: list[_Side]) -> None:
        lacking = [side for side in needs if side not in self._bounded]
        each = _Inequality(row, needs, len(lacking))
        for side in lacking:
            self._waiting[side].append(each)
        if len(lacking) <= 1:
            self._ready.append(each)

    def _derive(self) -> None:
        bounded, ready = self._bounded, self._ready
        while ready:
            each = ready.popleft()
            for opposite in [side for side in each.needs if side not in bounded] or each.needs:
                if (side := ~opposite) not in bounded:
                    bounded.add(side)
                    self.implied[side] = each.row
                    for other in self._waiting.pop(side, ()):
                        other.lacking -= 1
                        if other.lacking <= 1:
                            ready.append(other)
