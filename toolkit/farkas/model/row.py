"""One linear inequality or equation."""

import operator
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from typing import Any, Self

from gmpy2 import mpq

from farkas.model.errors import InputError
from farkas.model.float_reading import FloatReading
from farkas.model.names import Positions, is_whole
from farkas.model.numbers import (
    INTEGERS,
    ZERO,
    Floats,
    Sparse,
    Vector,
    as_sequence,
    brief,
    check_floats,
    dense,
    dot,
    exact,
    in_order,
    is_float,
    may_be_rounded,
    quoted,
)
from farkas.model.public_types import Coefficients, Number

_INT, _MPQ = frozenset([int]), frozenset([mpq])


class _Coefficients(dict[int, mpq]):
    """A mapping in which an absent index reads as zero."""

    def __missing__(self, index: int) -> mpq:
        return ZERO


class _NamedTerms(dict[Any, mpq]):
    """The terms of a row that is keyed by names. Only `Row.by_index` makes it fit for a solver."""


class Row:
    """The inequality a·x ≤ b, or the equation a·x = b.

    Parameters
    ----------
    a : sequence or mapping
        The coefficients; a mapping is `{index: value}`, or `{name: value}` for a program with
        `names`.
    b : number
        The right side.
    label : hashable
        Any value; it comes back with the row in a certificate.
    equation : bool
        Whether the row is a·x = b.
    floats : str
        "decimal", "binary" or "rounded": how floats are read. None leaves that to the call that
        gets the row.

    Attributes
    ----------
    terms : dict
        The nonzero coefficients by index, or by the names given. Treat as read-only.

    Raises
    ------
    InputError
        If an entry is no finite number, or the label is not hashable.

    Examples
    --------
    >>> Row([1, 0, "1/3"], 0.1, label="cap")
    Row({0: 1, 2: 1/3}, 1/10, label='cap')
    """

    __slots__ = (
        "_approximate",
        "_hash",
        "_reading",
        "_with_floats",
        "b",
        "equation",
        "label",
        "length",
        "terms",
    )

    terms: Sparse
    """The nonzero coefficients. Treat as read-only."""
    b: mpq
    label: Any
    equation: bool
    length: int | None
    """The number of coefficients, if they were given as a sequence."""
    _with_floats: tuple[Any, Any] | None
    _reading: FloatReading | None
    """The record of its floats near short decimals, for the call that receives the row."""
    _hash: int | None
    _approximate: bool
    """Whether a number was given as a float that may have been rounded."""

    def __init__(
        self,
        a: Coefficients,
        b: Number,
        *,
        label: Hashable = None,
        equation: bool = False,
        floats: Floats | None = None,
    ) -> None:
        reading = None if floats is None else check_floats(floats)
        try:
            hash(label)
        except TypeError:
            raise InputError(f"a row's label must be hashable, not {quoted(label)}") from None
        given: Any
        if type(a) is dict or (type(a) not in (list, tuple) and isinstance(a, Mapping)):
            plain = _INT.issuperset(map(type, a)) and (not a or min(a) >= 0)
            given = a if plain else {_key(j): value for j, value in a.items()}
            values, pairs, length = given.values(), given.items(), None
        else:
            given = values = as_sequence(a, "a row's coefficients")
            plain, pairs, length = True, enumerate(values), len(values)
        integers = _INT.issuperset(map(type, values))
        if reading is None and not (integers and type(b) is int):
            reading = FloatReading("decimal")
        mode: Floats = reading or "decimal"
        try:
            if integers:
                terms = {j: INTEGERS[value] for j, value in pairs if value}
            elif _MPQ.issuperset(map(type, values)):
                terms = {j: value for j, value in pairs if value}
            else:
                terms = {j: q for j, value in pairs if (q := exact(value, mode))}
            if not plain and any(type(j) is not int for j in terms):
                terms = _NamedTerms(terms)
            self._fill(terms, exact(b, mode), label, bool(equation), length)
        except InputError as error:
            name = "a row" if label is None else f"row {quoted(label)}"
            raise InputError(f"in {name}: {error}") from None
        if reading is None:
            return  # the common case, without floats
        samples = dict(zip(map(type, values), values, strict=True)).values()
        if is_float(b) or any(map(is_float, samples)):
            if floats is None:
                _set_with_floats(self, (dict(given if length is None else enumerate(given)), b))
            _set_approximate(self, any(map(may_be_rounded, (b, *values))))
        if reading.rounded or self._with_floats is not None:
            _set_reading(self, reading)

    @classmethod
    def from_terms(
        cls,
        terms: Sparse,
        b: mpq,
        label: Hashable = None,
        equation: bool = False,
        length: int | None = None,
    ) -> Self:
        """A row from nonzero `mpq` coefficients, taken as they are and not copied."""
        row = cls.__new__(cls)
        row._fill(terms, b, label, equation, length)
        return row

    def _fill(
        self, terms: Sparse, b: mpq, label: Hashable, equation: bool, length: int | None
    ) -> None:
        _set_terms(self, terms)
        _set_b(self, b)
        _set_label(self, label)
        _set_equation(self, equation)
        _set_length(self, length)
        _set_with_floats(self, None)
        _set_reading(self, None)
        _set_hash(self, None)
        _set_approximate(self, False)

    @property
    def a(self) -> Vector | Mapping[int, mpq]:
        """The coefficients in the form they were given in: a tuple or a mapping."""
        return _Coefficients(self.terms) if self.length is None else dense(self.terms, self.length)

    def read_as(self, floats: Floats) -> "Row":
        """This row under a run's reading of floats, unless it was given one of its own."""
        if self._reading is None:
            return self
        call = check_floats(floats)
        differs = call.mode == "binary" or (
            call.mode == "rounded" and self._reading.has_near_decimals
        )
        if self._with_floats is None or not differs:
            call.include(self._reading)
            return self
        row = Row(*self._with_floats, label=self.label, equation=self.equation, floats=call)
        _set_length(row, self.length)
        return row

    def by_index(self, positions: Positions, what: str = "") -> "Row":
        """This row with positions in place of names. An error calls it `what`."""
        if type(self.terms) is not _NamedTerms:
            return self
        what = what or ("a row" if self.label is None else f"row {quoted(self.label)}")
        row = Row.__new__(Row)
        for slot in Row.__slots__:
            object.__setattr__(row, slot, getattr(self, slot))
        _set_terms(row, positions.by_index(self.terms, what))
        _set_hash(row, None)
        if self._with_floats is not None:
            given, b = self._with_floats
            _set_with_floats(row, (positions.by_index(given, what), b))
        return row

    def dimension_error(self, n: int) -> str | None:
        """Why this is no row in `n` variables, or None."""
        if type(self.terms) is _NamedTerms:
            return f"has {Positions().unknown(next(j for j in self.terms if type(j) is not int))}"
        if self.length is not None and self.length != n:
            return f"has {self.length} coefficients, but there are {n} variables"
        if self.terms and (last := max(self.terms)) >= n:
            return f"uses index {last}, but there are only {n} variables"
        if self.terms and (first := min(self.terms)) < 0:
            return f"uses the negative index {first}"
        return None

    def cuts_off(self, x: Sequence[mpq], scale: mpq = 1) -> bool:
        """Whether the point x/scale violates the row; with scale 0, whether the ray x leaves it.

        Parameters
        ----------
        x : sequence of mpq
            The point's numerators, or the ray.
        scale : number
            Their common denominator; 0 for a ray.

        Returns
        -------
        bool
            True if the row is violated.

        Examples
        --------
        >>> Row([1, 1], 1).cuts_off([1, 1]), Row([1, 1], 1).cuts_off([1, 1], 2)
        (True, False)
        """
        value, bound = dot(self.terms, x), self.b * scale
        return bool(value != bound if self.equation else value > bound)

    def content(self) -> Hashable:
        """What the row says, without its label."""
        return frozenset(self.terms.items()), self.b, self.equation

    def __setattr__(self, name: str, value: object) -> None:
        raise AttributeError("a Row cannot be changed")

    def __delattr__(self, name: str) -> None:
        raise AttributeError("a Row cannot be changed")

    def __reduce__(self) -> tuple[Any, ...]:
        parts = self.terms, self.b, self.label, self.equation, self.length
        rounded = self._reading is not None and self._reading.rounded
        build = approximate_row if self._approximate else Row.from_terms
        return build, parts, self._reading if rounded else None

    def __setstate__(self, reading: FloatReading) -> None:
        _set_reading(self, reading)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Row):
            return NotImplemented
        mine = (self.b, self.equation, self.label, self.terms)
        return mine == (other.b, other.equation, other.label, other.terms)

    def __hash__(self) -> int:
        if (value := self._hash) is None:
            _set_hash(self, value := hash(self.content()))
        return value

    def __repr__(self) -> str:
        keys = in_order(self.terms) if type(self.terms) is _NamedTerms else sorted(self.terms)
        shown = [f"{quoted(j)}: {brief(self.terms[j])}" for j in keys[:12]]
        if len(self.terms) > len(shown):
            shown.append("…")
        label = "" if self.label is None else f", label={quoted(self.label)}"
        equation = ", equation=True" if self.equation else ""
        return f"Row({{{', '.join(shown)}}}, {brief(self.b)}{label}{equation})"


def _setter(slot: str) -> Callable[[Row, Any], None]:
    """Sets a slot, which a Row's `__setattr__` refuses to do. Quicker than `object.__setattr__`."""
    return vars(Row)[slot].__set__


_set_terms, _set_b, _set_label = map(_setter, ("terms", "b", "label"))
_set_equation, _set_length, _set_hash = map(_setter, ("equation", "length", "_hash"))
_set_with_floats, _set_reading = map(_setter, ("_with_floats", "_reading"))
_set_approximate = _setter("_approximate")


def approximate_row(*parts: Any) -> Row:
    """`Row.from_terms`, for numbers that came from floats which may have been rounded."""
    row = Row.from_terms(*parts)
    _set_approximate(row, True)
    return row


def without_length(row: Row) -> Row:
    """The same row, which no longer fixes the number of variables."""
    if row.length is None:
        return row
    other = Row.__new__(Row)
    for slot in Row.__slots__:
        object.__setattr__(other, slot, getattr(row, slot))
    _set_length(other, None)
    return other


def is_approximate(row: Row) -> bool:
    """Whether the row was built from floats other than small whole numbers."""
    return row._approximate


def orientation(row: Row) -> int:
    """-1 for an inequality that reads better negated, as x ≥ 0 does for -x ≤ 0; else 1."""
    return -1 if not row.equation and max(row.terms.values(), default=ZERO) < 0 else 1


def checked_rows(
    given: Any, what: str, n: int, floats: Floats, positions: Positions | None = None
) -> tuple[Row, ...]:
    """A user's list of rows in n variables; an error names `what` and the position."""
    if not isinstance(given, Iterable):
        raise InputError(f"{what} must be a list of Rows, not {quoted(given)}")
    rows = tuple(given)
    if positions:
        rows = tuple(
            row.by_index(positions, f"{what}[{index}]") if isinstance(row, Row) else row
            for index, row in enumerate(rows)
        )
    for index, row in enumerate(rows):
        if (
            cause := row.dimension_error(n)
            if isinstance(row, Row)
            else f"must be a Row, not {quoted(row)}"
        ):
            raise InputError(f"{what}[{index}] {cause}")
    return tuple([row.read_as(floats) for row in rows])


def _key(key: Any) -> Any:
    """An index as an `int`, or a name as it is. A float is taken for a mistaken index."""
    if type(key) in (str, tuple, frozenset):
        return key
    try:
        index = operator.index(key)
    except TypeError:
        if not (is_float(key) or is_whole(key)):
            return key
        index = -1
    if index < 0:
        advice = f"; as a name, use ('x', {quoted(key)})" * is_float(key)
        raise InputError(f"a row's indices must be integers from 0 up, not {quoted(key)}{advice}")
    return index
