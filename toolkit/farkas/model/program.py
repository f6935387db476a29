"""An explicit linear program, in the form that files hold."""

import math
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from numbers import Integral
from typing import Any, NamedTuple

from gmpy2 import mpq

from farkas.model.display import Abridged
from farkas.model.errors import InputError
from farkas.model.float_reading import FloatReading
from farkas.model.names import Positions
from farkas.model.numbers import ONE, ZERO, ArrayTerms, Sparse, as_sequence, exact, is_float, quoted
from farkas.model.public_types import MaybeNone
from farkas.model.row import Row

_NO_BOUND = {"lower": -math.inf, "upper": math.inf}
_EXACT_SIDES = frozenset([mpq, type(None)])


@dataclass(frozen=True, slots=True)
class Column:
    """A variable with its bounds; None or an infinite float is no bound.

    Attributes
    ----------
    name : str
        The variable's name.
    lower : mpq or None
        Its lower bound.
    upper : mpq or None
        Its upper bound.
    """

    name: str
    lower: mpq | None = ZERO
    upper: mpq | None = None

    def __post_init__(self) -> None:
        if type(self.name) is not str:  # as in a file or a saved certificate
            object.__setattr__(self, "name", str(self.name))
        if type(self.lower) not in _EXACT_SIDES or type(self.upper) not in _EXACT_SIDES:
            _make_exact(self, "lower", "upper")


@dataclass(frozen=True, slots=True)
class Constraint:
    """lower ≤ terms·x ≤ upper, with `terms` as `{column index: value}`; sides as a column's.

    Attributes
    ----------
    name : str
        The constraint's name.
    terms : dict
        The coefficients by column index.
    lower : mpq or None
        The lower side; None is no bound.
    upper : mpq or None
        The upper side; None is no bound.
    """

    name: str
    terms: Sparse
    lower: mpq | None = None
    upper: mpq | None = None

    def __post_init__(self) -> None:
        _make_exact(self, "lower", "upper")
        object.__setattr__(self, "terms", _exact_terms(self.terms, self.name))


class Side(NamedTuple):
    """One finite side of a constraint or a column, as a row."""

    row: Row
    position: int
    """Counts the columns first, then the constraints."""
    sign: int
    """-1 for a lower side, whose row is negated; +1 for an upper side or an equation."""


@dataclass(frozen=True)
class LinearProgram(Abridged):
    """Optimise objective·x + constant over the constraints and the columns' bounds.

    Attributes
    ----------
    columns : tuple[Column, ...]
        The variables.
    constraints : tuple[Constraint, ...]
        The constraints.
    objective : dict or None
        The coefficients by column index. None asks only for a feasible point.
    maximize : bool
        Whether to maximise.
    constant : mpq
        The objective's constant term.
    name : str
        The program's name.
    integers : frozenset[int]
        The columns that the model wants whole. Solvers ignore that, and their answers say so.
    rounded : bool
        Whether floats in the data were replaced by nearby short decimals. Answers then say so.

    Examples
    --------
    >>> lp = LinearProgram([Column("x", 0, 4)], [Constraint("half", {0: 2}, upper=1)], {0: -1})
    >>> [row.label for row in lp.rows]
    [('lower', 'x'), ('upper', 'x'), 'half']
    """

    columns: Sequence[Column]
    constraints: Sequence[Constraint] = field(default=())
    objective: Sparse | MaybeNone = None
    maximize: bool = False
    constant: mpq = ZERO
    name: str = field(default="", compare=False)
    integers: frozenset[int] = field(default=frozenset(), compare=False, repr=False, kw_only=True)
    rounded: bool = field(default=False, compare=False, repr=False, kw_only=True)

    def __post_init__(self) -> None:
        object.__setattr__(self, "columns", _all_of(Column, self.columns, "columns"))
        object.__setattr__(
            self, "constraints", _all_of(Constraint, self.constraints, "constraints")
        )
        if self.constant is None:
            raise InputError("the objective's constant must be a number, not None")
        _make_exact(self, "constant")
        if self.maximize not in (True, False):  # "min" is truthy
            raise InputError(f"maximize must be True or False, not {quoted(self.maximize)}")
        if self.objective is not None:
            object.__setattr__(self, "objective", _exact_terms(self.objective, "objective"))
        if not isinstance(self.integers, Collection) or not all(
            isinstance(j, int | Integral) and 0 <= int(j) < self.n for j in self.integers
        ):
            raise InputError(f"integers must be indices of columns, not {quoted(self.integers)}")
        object.__setattr__(self, "integers", frozenset(map(int, self.integers)))
        named = [(each.name, each.terms) for each in self.constraints]
        for name, terms in [("objective", self.objective), *named]:
            if terms and not 0 <= min(terms) <= max(terms) < self.n:
                raise InputError(f"{quoted(name)} uses an index outside the {self.n} columns")

    @property
    def n(self) -> int:
        """The number of variables."""
        return len(self.columns)

    @cached_property
    def sides(self) -> tuple[Side, ...]:
        """Every bound and constraint as rows a·x ≤ b or a·x = b, with where each came from."""
        return tuple(self._sides())

    @cached_property
    def rows(self) -> tuple[Row, ...]:
        """The rows alone. A constraint's label is its name; a bound's is `(side, column name)`."""
        return tuple([side.row for side in self.sides])

    def _sides(self) -> Iterator[Side]:
        row, minus_one = Row.from_terms, -ONE
        for j, column in enumerate(self.columns):
            lower, upper, name = column.lower, column.upper, column.name
            if lower is not None and upper is not None and lower == upper:
                yield Side(row({j: ONE}, upper, ("fixed", name), True), j, 1)
                continue
            if lower is not None:
                yield Side(row({j: minus_one}, lower and -lower, ("lower", name)), j, -1)
            if upper is not None:
                yield Side(row({j: ONE}, upper, ("upper", name)), j, 1)
        for i, each in enumerate(self.constraints, self.n):
            equation = each.lower is not None and each.lower == each.upper
            if each.lower is not None and not equation:
                negated = {j: -value for j, value in each.terms.items()}
                yield Side(row(negated, -each.lower, each.name), i, -1)
            if each.upper is not None:
                yield Side(row(each.terms, each.upper, each.name, equation), i, 1)


def as_read(lp: LinearProgram, reading: FloatReading) -> LinearProgram:
    """The program, marked if its floats were rounded. Warns if they seem to need rounding."""
    reading.warn()
    return replace(lp, rounded=True) if reading.rounded else lp


def _all_of(kind: type, values: Any, what: str) -> tuple[Any, ...]:
    items = as_sequence(values, what)
    for item in items:
        if not isinstance(item, kind):
            raise InputError(f"{what} must hold {kind.__name__} objects, not {quoted(item)}")
    return items


def _make_exact(owner: Any, *fields: str) -> None:
    for name in fields:
        value = getattr(owner, name)
        if value is not None and type(value) is not mpq:
            absent = is_float(value) and value == _NO_BOUND.get(name)
            try:
                object.__setattr__(owner, name, None if absent else exact(value))
            except InputError as error:
                raise InputError(f"{name} of {quoted(owner.name)}: {error}") from None


def _exact_terms(terms: Any, name: str) -> Sparse:
    if type(terms) is ArrayTerms:
        return terms
    # Readers pass dictionaries that are exact already, and large.
    indexed = type(terms) is dict and set(map(type, terms)) <= {int}
    if indexed and set(map(type, terms.values())) <= {mpq} and all(terms.values()):
        return terms
    return Row(terms, 0, label=name).by_index(Positions()).terms
