"""An LP with bounded variables, as the simplex method sees it, and its bases."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from enum import IntEnum, StrEnum

from gmpy2 import mpq

from farkas.model.numbers import ONE, ZERO, Sparse
from farkas.model.outcomes import Multipliers
from farkas.model.row import Row
from farkas.model.run import tick


class BasisStatus(IntEnum):
    """Of one variable; a basis is a list of these. The numbers are HiGHS's."""

    LOWER = 0
    BASIC = 1
    UPPER = 2
    ZERO = 3
    """Nonbasic and free."""


class FloatStatus(StrEnum):
    """The status that a floating-point solver reports, which may be wrong."""

    OPTIMAL = "optimal"
    INFEASIBLE = "infeasible"
    UNBOUNDED = "unbounded"
    UNKNOWN = "unknown"


@dataclass(frozen=True)
class Proposal:
    status: FloatStatus
    basis: list[int] | None


@dataclass
class BoundedForm:
    """Maximise c·x with lower ≤ (x, Ax) ≤ upper, where None is no bound.

    Variables 0 to n - 1 are the columns, and variable n + i is the activity of row i.
    """

    n: int
    c: Sparse
    lower: list[mpq | None]
    upper: list[mpq | None]
    rows: list[Sparse] = field(default_factory=list)

    @property
    def nonzeros(self) -> int:
        return sum(map(len, self.rows))

    def nonbasic_status(self, v: int, preferred: int = BasisStatus.LOWER) -> int:
        """The preferred status if variable v has that bound, and else one that it can have."""
        if self.upper[v] is not None and (preferred == BasisStatus.UPPER or self.lower[v] is None):
            return BasisStatus.UPPER
        return BasisStatus.ZERO if self.lower[v] is None else BasisStatus.LOWER

    def valid_statuses(self, basis: Iterable[int]) -> list[int]:
        """The basis, with each nonbasic variable at a bound that it has."""
        basic = BasisStatus.BASIC
        return [s if s == basic else self.nonbasic_status(v, s) for v, s in enumerate(basis)]

    def slack_basis(self) -> list[int]:
        return [*map(self.nonbasic_status, range(self.n)), *[BasisStatus.BASIC] * len(self.rows)]


class RowForm(BoundedForm):
    """A form built from `Row`s, which remembers the row behind each bound."""

    def __init__(self, n: int, c: Sparse, rows: Iterable[Row]) -> None:
        super().__init__(n, c, [None] * n, [None] * n)
        self._source_rows: tuple[dict[int, tuple[Row, mpq]], ...] = ({}, {})
        """For lower and for upper bounds, variable: (row, the factor from variable to row)."""
        self.contradiction: Multipliers | None = None
        """Set if one or two rows are enough to prove infeasibility."""
        self.extend(rows)

    def extend(self, rows: Iterable[Row]) -> None:
        """Add rows. One with a single entry becomes a bound; the two sides of a range share one."""
        for row in rows:
            tick()
            if not row.terms:
                if row.cuts_off(()):
                    self.contradiction = ((row, ONE if row.b < 0 else -ONE),)
            elif len(row.terms) == 1:
                self._bound(*next(iter(row.terms.items())), row)
            elif self.rows and _opposite(self.rows[-1], row.terms):
                self._bound(len(self.lower) - 1, -ONE, row)
            else:
                self.append(row)

    def append(self, row: Row) -> None:
        """Add a row with a variable of its own."""
        self.rows.append(row.terms)
        self.lower.append(None)
        self.upper.append(None)
        self._bound(len(self.lower) - 1, ONE, row)

    def copy(self) -> "RowForm":
        other = RowForm(self.n, self.c, ())
        other.lower, other.upper, other.rows = list(self.lower), list(self.upper), list(self.rows)
        other._source_rows = tuple(map(dict, self._source_rows))
        other.contradiction = self.contradiction
        return other

    def _bound(self, v: int, factor: mpq, row: Row) -> None:
        """Make factor·v ≤ b, or = b, a bound of v if it is tighter than the present one."""
        value, lower, upper = row.b and row.b / factor, self.lower[v], self.upper[v]
        downward = factor < ZERO
        if (downward or row.equation) and (lower is None or value > lower):
            lower = self.lower[v] = value
            self._source_rows[0][v] = row, factor
        if (not downward or row.equation) and (upper is None or value < upper):
            upper = self.upper[v] = value
            self._source_rows[1][v] = row, factor
        if lower is not None and upper is not None and lower > upper:
            self.contradiction = self.multipliers({v: ONE}) + self.multipliers({v: -ONE})

    def multipliers(self, duals: Sparse) -> Multipliers:
        """A positive dual value belongs to the variable's upper bound, a negative to its lower."""
        pairs = []
        for v in sorted(duals):
            row, factor = self._source_rows[duals[v] > ZERO][v]
            pairs.append((row, duals[v] if factor == ONE else duals[v] / factor))
        return tuple(pairs)

    def valid_multipliers(self, duals: Sparse) -> Multipliers:
        """For approximate duals: those whose sign selects a missing bound are dropped."""
        sides = self.lower, self.upper
        return self.multipliers({v: y for v, y in duals.items() if sides[y > 0][v] is not None})


def _opposite(first: Sparse, second: Sparse) -> bool:
    return len(first) == len(second) and all(second.get(j) == -a for j, a in first.items())
