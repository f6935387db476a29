"""Queries and results in Python's own numbers, for users' code that cannot take `mpq`."""

from collections.abc import Callable
from fractions import Fraction
from typing import Any, Literal, TypeAlias, get_args

from gmpy2 import mpq

from farkas.model.errors import InputError
from farkas.model.numbers import Vector, over_common_denominator, quoted

NumberType: TypeAlias = Literal["mpq", "fraction", "integer"]


def check_number_type(numbers: object) -> None:
    """Refuse an unknown type."""
    if not isinstance(numbers, str) or numbers not in get_args(NumberType):
        raise InputError(f"numbers must be 'mpq', 'fraction' or 'integer', not {quoted(numbers)}")


def in_fractions(value: Any) -> Any:
    """A copy with `Fraction` for each `mpq`, also inside tuples and dictionaries."""
    match value:
        case mpq():  # Fraction(value) would keep gmpy2's integers, and fail in later arithmetic
            return Fraction(int(value.numerator), int(value.denominator))
        case tuple():
            return tuple(map(in_fractions, value))
        case dict():
            return {key: in_fractions(entry) for key, entry in value.items()}
    return value


def as_integers(x: Vector) -> tuple[tuple[int, ...], int]:
    """Python's integers p and q > 0 with x = p/q."""
    numerators, denominator = over_common_denominator(x)
    return tuple(map(int, numerators)), int(denominator)


def on_mpq(numbers: str, function: Callable[..., Any] | None) -> Callable[..., Any] | None:
    """A user's function on these numbers, as a function of a vector of `mpq`."""
    if function is None or numbers == "mpq":
        return function
    if numbers == "fraction":
        return lambda x: function(in_fractions(tuple(x)))
    return lambda x: function(*as_integers(x))
