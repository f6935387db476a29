"""Exact multipliers from approximate ones (Neumaier and Shcherbina, 2004).

Weights y on valid rows leave the residual r = c - Σ y·a. Each term rⱼ·xⱼ is then bounded by a bound
of xⱼ. Where xⱼ has none on that side, rows that imply one take its place.
"""

from collections import defaultdict, deque
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import TypeAlias

from gmpy2 import mpq

from farkas.model.numbers import ONE, ZERO, Sparse
from farkas.model.outcomes import Multipliers
from farkas.model.row import Row
from farkas.model.run import tick
from farkas.rational.sparse import add_multiple, scaled

_Side: TypeAlias = tuple[int, bool]
"""A variable, and True for its upper side."""


class DualRepair:
    """Makes weights on valid rows add up to c exactly."""

    def __init__(self, c: Sparse, rows: Sequence[Row]) -> None:
        self._c, self._rows = c, rows
        self._objective = Row.from_terms(scaled(c, -ONE), ZERO, label=object())
        """Not a valid row. A weight w on it means that the others add up to (1 + w)·c."""
        self._bounds: dict[_Side, Row] = {}
        for row in rows:
            if len(row.terms) == 1:
                ((j, a),) = row.terms.items()
                for upper in (False, True) if row.equation else (a > 0,):
                    old = self._bounds.setdefault((j, upper), row)
                    if old is not row and (row.b / a < old.b / old.terms[j]) == upper:
                        self._bounds[j, upper] = row

    def repaired(self, weights: Iterable[tuple[Row, mpq]]) -> Multipliers | None:
        """None if some term of the residual has no bound. Weights of the wrong sign are dropped."""
        total: dict[Row, mpq] = {}
        residual = dict(self._c)

        def add(row: Row, y: mpq) -> None:
            tick()
            total[row] = total.get(row, ZERO) + y
            add_multiple(residual, -y, row.terms)

        def cancel(sides: Iterable[tuple[_Side, Row]]) -> None:
            for (j, upper), row in sides:
                if (r := residual.get(j)) and (r > 0) == upper:
                    add(row, r / row.terms[j])

        for row, y in weights:
            if y > 0 or (y and row.equation):
                add(row, y)
        if any((j, r > 0) not in self._bounds for j, r in residual.items()):
            cancel(reversed(self._implied.items()))
        cancel(self._bounds.items())
        if residual:
            return None
        scale = 1 + total.pop(self._objective, ZERO)
        return tuple([(row, y / scale) for row, y in total.items() if y])

    @cached_property
    def _implied(self) -> dict[_Side, Row]:
        """Bound propagation: for each further side, a row that bounds it, given the earlier sides.

        The objective comes last, since using it scales all the weights down.
        """
        propagation = _Propagation(self._bounds)
        propagation.extend(row for row in self._rows if len(row.terms) > 1)
        propagation.extend([self._objective])
        return propagation.implied


@dataclass(slots=True)
class _Inequality:
    """A row, or one direction of an equation."""

    row: Row
    needs: list[_Side]
    """The sides that bound its terms from below. All but one bound the last term from above."""
    lacking: int = 0
    """How many of them have no bound yet."""


class _Propagation:
    """Which sides the rows bound. It computes no values, and takes linear time."""

    def __init__(self, bounded: Iterable[_Side]) -> None:
        self._bounded = set(bounded)
        self._waiting: defaultdict[_Side, list[_Inequality]] = defaultdict(list)
        self.implied: dict[_Side, Row] = {}

    def extend(self, rows: Iterable[Row]) -> None:
        bounded, ready = self._bounded, deque[_Inequality]()
        for row in rows:
            tick()
            for negated in (False, True) if row.equation else (False,):
                each = _Inequality(row, [(j, (a > ZERO) == negated) for j, a in row.terms.items()])
                for side in each.needs:
                    if side not in bounded:
                        each.lacking += 1
                        self._waiting[side].append(each)
                if each.lacking <= 1:
                    ready.append(each)
        while ready:
            tick()
            each = ready.popleft()
            for j, upper in [side for side in each.needs if side not in bounded] or each.needs:
                if (side := (j, not upper)) not in bounded:
                    bounded.add(side)
                    self.implied[side] = each.row
                    for other in self._waiting.pop(side, ()):
                        other.lacking -= 1
                        if other.lacking <= 1:
                            ready.append(other)
