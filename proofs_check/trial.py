"""One trial: the source of a statement's random instance.

Every choice is one recorded integer, so that the list of draws is the instance. Replaying,
shrinking and the search for tight cases all edit that list, and know nothing of the mathematics.
"""

import itertools
import random
from collections import Counter
from collections.abc import Sequence
from typing import Any, TypeVar

from gmpy2 import mpq

from proofs_check import matrices

T = TypeVar("T")


class NotApplicable(BaseException):
    """The instance misses a hypothesis. It is no Exception, so no solver on the way catches it."""


class Trial:
    """What a statement's function is handed. It must take all its randomness from here.

    Parameters
    ----------
    source : random.Random or sequence of int
        Where the draws come from.
    mutated : bool
        Whether the false variant is on trial.
    """

    def __init__(self, source: random.Random | Sequence[int], mutated: bool = False) -> None:
        """From a list, a draw is moved into its range, and missing ones are as near 0 as can be."""
        self.mutated = mutated
        """Whether the false variant is on trial."""
        self.draws: list[int] = []
        self.ranges: list[tuple[int, int]] = []
        self.notes: dict[str, Any] = {}
        self.reached: Counter[str] = Counter()
        self.size_places: list[int] = []
        self.fixed_size: int | None = None
        self._source = source

    def integer(self, low: Any, high: Any) -> int:
        """An integer from `low` to `high`, both included. It shrinks towards 0."""
        if _ceiling(low) > _floor(high):
            raise ValueError(f"there is no integer from {low} to {high}")
        low, high = _ceiling(low), _floor(high)
        value = min(max(self._propose(low, high), low), high)
        self.draws.append(value)
        self.ranges.append((low, high))
        return value

    def _propose(self, low: int, high: int) -> int:
        if isinstance(self._source, random.Random):
            return self._source.randint(low, high)
        return self._source[len(self.draws)] if len(self.draws) < len(self._source) else 0

    def size(self, low: int, high: int) -> int:
        """An integer from `low` to `high` that `exhaust` and `fit_constant` take as the size."""
        if low < 0:
            raise ValueError(f"a size is at least 0, not {low}")
        if self.fixed_size is not None:
            self.require(low <= self.fixed_size <= high)
            low = high = self.fixed_size
        value = self.integer(low, high)
        self.size_places.append(len(self.draws) - 1)
        return value

    def choice(self, options: Sequence[T]) -> T:
        """One of the options. It shrinks towards the first."""
        return options[self.integer(0, len(options) - 1)]

    def chance(self, one_in: int) -> bool:
        """True once in so many trials. It shrinks towards False."""
        return self.integer(1, one_in) == one_in

    def subset(self, items: Sequence[T], size: int | None = None) -> list[T]:
        """So many distinct items in random order; by default any number of them."""
        left = list(items)
        size = self.integer(0, len(left)) if size is None else size
        if not 0 <= size <= len(left):
            raise ValueError(f"{len(left)} items have no subset of size {size}")
        return [left.pop(self.integer(0, len(left) - 1)) for _ in range(size)]

    def seed(self) -> int:
        """A seed for a randomised solver or for NumPy."""
        return self.integer(0, 2**32 - 1)

    def rational(self, low: Any = -9, high: Any = 9, denominator: int = 6) -> mpq:
        """A rational from `low` to `high` whose denominator is at most `denominator`."""
        wanted = self.integer(1, denominator)
        for q in itertools.chain(range(wanted, denominator + 1), range(wanted - 1, 0, -1)):
            if _ceiling(low * q) <= _floor(high * q):  # a narrow range lacks some denominators
                return mpq(self.integer(low * q, high * q), q)
        raise ValueError(f"no rational from {low} to {high} has a denominator up to {denominator}")

    def vector(self, n: int, size: int = 5, nonzero: bool = False) -> tuple[mpq, ...]:
        """Integer entries of absolute value at most `size`."""
        entries = [mpq(self.integer(-size, size)) for _ in range(n)]
        if nonzero and not any(entries):
            entries[0] = mpq(1)
        return tuple(entries)

    def matrix(
        self, m: int, n: int, size: int = 5, degenerate: bool = True
    ) -> list[tuple[mpq, ...]]:
        """m nonzero integer rows. If `degenerate`, some depend on earlier ones, or nearly do."""
        rows: list[tuple[mpq, ...]] = []
        for _ in range(m):
            row = self.vector(n, size, nonzero=True)
            if degenerate and rows and self.chance(4):
                u, v = self.choice(rows), self.choice(rows)
                p, q, r = self.choice([(1, 0, 0), (-2, 0, 0), (1, 1, 0), (1, -1, 0), (20, 0, 1)])
                mixed = tuple(p * a + q * b + r * c for a, b, c in zip(u, v, row, strict=True))
                row = mixed if any(mixed) else row
            rows.append(row)
        return rows

    def binary_matrix(self, m: int, n: int) -> list[tuple[mpq, ...]]:
        """Any m×n matrix of zeros and ones. It shrinks towards zero."""
        return matrices.binary(self.integer, m, n)

    def network_matrix(self, m: int, n: int) -> list[tuple[mpq, ...]]:
        """Any m×n network matrix: n paths in a directed tree of m arcs. It shrinks towards zero."""
        return matrices.network(self.integer, m, n)

    def totally_unimodular_matrix(self, m: int, n: int) -> list[tuple[mpq, ...]]:
        """Any m×n matrix whose subdeterminants are all −1, 0 or 1. It shrinks towards zero."""
        return matrices.totally_unimodular(self.integer, m, n)

    def matrix_with_delta(self, m: int, n: int, delta_squared: Any) -> list[tuple[mpq, ...]]:
        """m nonzero integer rows with this δ², if 1/δ² − 1 is the square of a rational.

        Otherwise their δ² is larger, by a factor below 1 + 10⁻⁶.
        """
        return matrices.with_delta(self.integer, m, n, delta_squared)

    def require(self, hypothesis: object) -> None:
        """End the trial as not applicable unless the hypothesis holds."""
        if not hypothesis:
            raise NotApplicable

    def either(self, true: T, *, mutant: T) -> T:
        """`true` in the statement, and `mutant` in its false variant."""
        return mutant if self.mutated else true

    def note(self, **values: Any) -> None:
        """Name the parts of the instance, to be printed with a counterexample."""
        self.notes.update(values)

    def reach(self, name: str) -> None:
        """Count one visit to a rare branch. Reports add up the trials that met the hypotheses."""
        if not isinstance(name, str):
            raise TypeError(f"a branch's name is a string, not {name!r}")
        self.reached[name] += 1


def _floor(value: Any) -> int:
    return int(value) - bool(int(value) > value)


def _ceiling(value: Any) -> int:
    return int(value) + bool(int(value) < value)
