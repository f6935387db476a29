"""Oracles that make up their polyhedron as they are asked (DVZ, Propositions 1.1 and 1.4).

Their answers always fit one polyhedron, yet no method learns its optimum in fewer than `rounds`
calls. So the calls cannot be bounded by the dimension alone, nor with a measure of A alone.
"""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from typing import Any, ClassVar

from gmpy2 import mpq

from farkas.model.arguments import positive_integer, sized_vector
from farkas.model.numbers import ONE, ZERO, Vector
from farkas.model.row import Row

__all__ = ["HalfLine", "Polygon"]


class _Adversary(ABC):
    """Maximises x₀. New rows keep x₀ = `_conceded` feasible; a query well above it gets one."""

    objective: ClassVar[tuple[int, ...]]

    def __init__(self, rounds: int, rows: list[Row]) -> None:
        self.rows = rows
        """The polyhedron so far. Every row is a facet of it, or for `HalfLine` once was."""
        self.optimum = ONE
        """The maximum over `rows`."""
        self._left, self._conceded = positive_integer(rounds, "rounds") - 1, ZERO

    def __call__(self, x: Sequence[Any]) -> Row | None:
        """The separation oracle."""
        point = self._read(x)
        if (row := self._first_violated(point, 1)) is not None:
            return row
        # The paper cuts off every better point. Accepting the near ones saves the solver no call,
        # and keeps δ from falling by more than a constant factor in each call.
        if not self._left or 2 * point[0] <= self._conceded + self.optimum:
            self._conceded = max(self._conceded, point[0])
            return None
        self._left -= 1
        self.rows.append(self._new_row((self._conceded + self.optimum) / 2))
        return self.rows[-1]

    def recession(self, d: Sequence[Any]) -> Row | None:
        """The recession oracle. New rows never change the recession cone."""
        return self._first_violated(self._read(d), 0)

    def _first_violated(self, x: Vector, scale: int) -> Row | None:
        return next((row for row in self.rows if row.cuts_off(x, scale)), None)

    def _read(self, x: Sequence[Any]) -> Vector:
        return sized_vector(x, "the query", len(self.objective))

    @abstractmethod
    def _new_row(self, reach: mpq) -> Row:
        """A row that cuts off no accepted point, and lowers the optimum to below `reach`."""


class Polygon(_Adversary):
    """Proposition 1.1: a polygon in the positive quadrant that grows `rounds` slanted facets.

    Parameters
    ----------
    rounds : int
        The number of calls to force.

    Examples
    --------
    >>> import farkas
    >>> adversary = Polygon(10)
    >>> result = farkas.maximize(adversary.objective, adversary)
    >>> result.value == adversary.optimum and result.oracle_calls >= 10
    True
    """

    objective = (1, 0)

    def __init__(self, rounds: int) -> None:
        super().__init__(rounds, [Row([-1, 0], 0), Row([0, -1], 0), Row([1, 1], 1)])

    def _new_row(self, reach: mpq) -> Row:
        """It leaves the last facet a third of the way to `reach`, and lands at two thirds."""
        a, b = self.rows[-1].terms.values()
        third = (reach - self._conceded) / 3
        self._conceded, self.optimum = reach - 2 * third, reach - third
        height = (1 - a * self._conceded) / b
        return Row([1 / self.optimum, third / (height * self.optimum)], 1)


class HalfLine(_Adversary):
    """Proposition 1.4: `rounds` rows x₀ ≤ b with falling b, whose matrix A is all ones.

    Parameters
    ----------
    rounds : int
        The number of calls to force.
    """

    objective = (1,)

    def __init__(self, rounds: int) -> None:
        super().__init__(rounds, [Row([1], 1)])

    def _new_row(self, reach: mpq) -> Row:
        self.optimum = (self._conceded + reach) / 2
        return Row([1], self.optimum)
