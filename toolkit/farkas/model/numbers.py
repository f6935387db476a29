"""Exact numbers: the one parser, the conversion of foreign types, and printing."""

import math
import numbers
import re
import sys
from collections.abc import Iterable, Mapping, Sequence, Set
from decimal import Decimal
from fractions import Fraction
from typing import Any, Literal, TypeAlias

from gmpy2 import context, lcm, mpfr, mpq, mpz

from farkas.model.errors import InputError
from farkas.model.float_reading import FloatReading
from farkas.model.limits import FREE_EXPONENT, count_exponent, current, past_limit

Floats: TypeAlias = Literal["decimal", "binary", "rounded"] | FloatReading
"""How floats are read. Inside a call it is a `FloatReading`, which records any rounding."""
Vector: TypeAlias = tuple[mpq, ...]
Sparse: TypeAlias = dict[int, mpq]
"""A vector as its nonzero entries."""

ZERO, ONE = mpq(0), mpq(1)


class ArrayTerms(dict[int, mpq]):
    """A row read from a numeric array: nonzero `mpq`s by `int` index, which need no checking."""

    __slots__ = ("doubles",)
    doubles: Any
    """The array's entries in the same order, so that a float solver need not round them back."""

    def __reduce__(self) -> tuple[Any, ...]:
        return dict, (dict(self),)


class _Integers(dict[int, mpq]):
    """Most integers in data are small, and looking one up is quicker than converting it."""

    def __missing__(self, value: int) -> mpq:
        return mpq(value)


INTEGERS = _Integers({value: mpq(value) for value in range(-255, 256)})
"""`INTEGERS[k]` is `mpq(k)`, for any `int`."""
_NEVER_FLOATS = frozenset([int, mpq, mpz, Fraction, str, type(None)])

_DECIMAL = re.compile(r"([+-]?)([0-9]*)(?:\.([0-9]*))?(?:[eEdD]([+-]?[0-9]+))?")
_FRACTION = re.compile(r"([+-]?[0-9]+)/([0-9]+)")
_PLAIN = re.compile(r"-?(?:[0-9]++\.?[0-9]*+|\.[0-9]++)")
"""What most files hold; gmpy2 reads it exactly, and several times faster."""
_LARGE_EXPONENT = re.compile(r"[eEdD][-+\N{MINUS SIGN}]?0*+[0-9]{4}")


def parse_number(text: str) -> mpq:
    """Read a decimal (`-1.5e3`, `2D-1`) or a fraction (`1/3`) exactly as written."""
    if len(text) <= current().digits and _PLAIN.fullmatch(text):
        return mpq(text.replace("-.", "-0."))
    check_digits(text)
    plain = text.strip().replace("\N{MINUS SIGN}", "-")
    if match := _FRACTION.fullmatch(plain):
        denominator = mpz(match[2], 10)
        if not denominator:
            raise InputError(f"{quoted(text)} divides by zero")
        return mpq(mpz(match[1].lstrip("+"), 10), denominator)
    match = _DECIMAL.fullmatch(plain)
    if not match or not (match[2] or match[3]):
        raise InputError(f"{quoted(text)} is not a finite number")
    sign, whole, decimals, exponent = match.groups("")
    power = mpz(exponent.lstrip("+") or "0", 10)
    if abs(power) > current().exponent:
        raise past_limit("exponent", f"the exponent of {quoted(text)}")
    if abs(power) > FREE_EXPONENT:
        count_exponent(int(abs(power)))
    digits = mpz(whole + decimals, 10)
    if sign == "-":
        digits = -digits
    power -= len(decimals)
    return mpq(digits * 10**power) if power >= 0 else mpq(digits, 10**-power)


def check_digits(text: str) -> None:
    """Refuse a number that is too long, before any time goes into it."""
    if len(text) > current().digits:
        raise past_limit("digits", f"the length of {quoted(text[:40] + '…')}")


def has_large_exponent(text: str) -> bool:
    """Whether a number's exponent is past `FREE_EXPONENT`, so that it must not be cached."""
    return _LARGE_EXPONENT.search(text) is not None


def is_numeral(text: str) -> bool:
    """Whether `text` is spelled as a number, however large. Nothing is computed."""
    plain = text.strip().replace("\N{MINUS SIGN}", "-")
    if match := _FRACTION.fullmatch(plain):
        return bool(match[2].strip("0"))
    match = _DECIMAL.fullmatch(plain)
    return bool(match and (match[2] or match[3]))


def is_float(value: object) -> bool:
    """Whether `value` is a binary float, the only kind of number with two readings."""
    if type(value) in _NEVER_FLOATS:  # abstract classes are slow to test
        return False
    if isinstance(value, float):
        return True
    return isinstance(value, numbers.Real) and not isinstance(value, numbers.Rational)


def may_be_rounded(value: Any) -> bool:
    """Whether `value` is a float other than a small whole number.

    A large float is often whole by rounding alone. Small means at most 2²⁰, and with ten bits of
    the float's own precision left after the point.
    """
    if not is_float(value):
        return False
    return not (abs(float(value)) <= 2**20 and value == int(value) and value + 2**-10 != value)


def exact(value: Any, floats: Floats = "decimal") -> mpq:
    """Convert a number of any common type to a rational.

    A float means its shortest decimal, so 0.1 is 1/10; with `floats="binary"` it means the
    binary fraction that it holds; with "rounded", a much shorter decimal if one is a few ulps away.
    """
    if (kind := type(value)) is mpq:
        return value
    if kind is int:
        return INTEGERS[value]
    if kind is Fraction:
        return mpq(int(value.numerator), int(value.denominator))
    if isinstance(value, (int, mpz)):
        return mpq(value)
    if isinstance(value, float) and math.isfinite(value):
        return _from_double(value, floats)
    if isinstance(value, str | Decimal):
        return parse_number(str(value))
    if isinstance(value, numbers.Rational):
        return mpq(int(value.numerator), int(value.denominator))
    if type(value).__module__.startswith("sympy"):
        return _from_sympy(value, floats)
    if is_float(value):
        return _from_float(value, floats)
    if getattr(value, "shape", None) == () and not getattr(value, "mask", False):
        # NumPy's booleans and arrays of no dimension; item() would widen a float32.
        return exact(value[()] if is_float(value[()]) else value.item(), floats)
    raise InputError(f"{quoted(value)} is not a rational number")


def _from_double(value: float, floats: Floats) -> mpq:
    reading = FloatReading(floats) if isinstance(floats, str) else floats
    return exact_double(value, reading)


def exact_double(value: float, reading: FloatReading, times: int = 1) -> mpq:
    """`exact` for a finite double, which the data holds so many `times`."""
    if reading.mode == "binary":
        return mpq(value)
    text = reading.decimal(value, times)
    return parse_number(text) if "e" in text else mpq(text)


def exact_doubles(values: list[float], reading: FloatReading) -> list[mpq]:
    """`exact_double` for each of many finite doubles."""
    if reading.mode == "binary":
        return list(map(mpq, values))
    return [parse_number(text) if "e" in text else mpq(text) for text in reading.decimals(values)]


def _is_binary(floats: Floats) -> bool:
    return (floats if isinstance(floats, str) else floats.mode) == "binary"


def _from_float(value: Any, floats: Floats) -> mpq:
    if isinstance(value, mpfr) and value.precision == 53:
        value = float(value)
    if isinstance(value, float) and math.isfinite(value):
        return _from_double(value, floats)
    # Not `str` for NumPy's floats, where it follows the print options.
    is_numpy = (numpy := sys.modules.get("numpy")) and isinstance(value, numpy.floating)
    text = numpy.format_float_scientific(value, unique=True) if numpy and is_numpy else str(value)
    shortest = parse_number(text)  # also refuses NaN and the infinities
    return mpq(*value.as_integer_ratio()) if _is_binary(floats) else shortest


def _from_sympy(value: Any, floats: Floats) -> mpq:
    if not getattr(value, "is_Float", False):
        raise InputError(f"{quoted(value)} is not a rational number")
    if value._prec == 53 and value == float(value):
        return _from_float(float(value), floats)
    sign, mantissa, power, _ = value._mpf_
    binary = mpq(-mantissa if sign else mantissa) * mpq(2) ** power
    return binary if _is_binary(floats) else parse_number(str(value))


def check_floats(floats: object) -> FloatReading:
    """A call's reading of floats; an unknown one is refused. An inner call shares the outer's."""
    if isinstance(floats, FloatReading):
        return floats
    if not isinstance(floats, str) or floats not in ("decimal", "binary", "rounded"):
        raise InputError(f"floats must be 'decimal', 'binary' or 'rounded', not {quoted(floats)}")
    return FloatReading(floats)


def exact_vector(values: Any, what: str, floats: Floats = "decimal") -> Vector:
    """Convert a sequence of numbers; an error names `what` and the position."""
    entries = []
    for index, value in enumerate(as_sequence(values, what)):
        try:
            entries.append(exact(value, floats))
        except InputError as error:
            raise InputError(f"{what}, entry {index}: {error}") from None
    return tuple(entries)


def as_sequence(values: Any, what: str) -> tuple[Any, ...]:
    """The items of an ordered collection; text, sets and mappings are refused."""
    if type(values) in (list, tuple):
        return tuple(values)
    if not isinstance(values, str | bytes | Mapping | Set):
        try:
            items = iter(values)
        except TypeError:
            pass
        else:
            return tuple(items)
    raise InputError(f"{what} must be a sequence, not {quoted(values)}")


def table_rows(table: Any, what: str) -> tuple[Any, ...]:
    """The rows of nested sequences, an array, or a matrix that does not iterate as rows."""
    if hasattr(type(table), "toarray"):  # SciPy's sparse matrices
        table = table.toarray()
    elif hasattr(type(table), "getA"):  # a NumPy matrix, whose rows would be matrices again
        table = table.getA()
    elif getattr(table, "is_Matrix", False):  # a SymPy matrix, which would yield its entries
        table = table.tolist()
    return as_sequence(table, what)


def sparse(values: Iterable[mpq]) -> Sparse:
    """The nonzero entries of a vector."""
    return {j: value for j, value in enumerate(values) if value}


def dense(terms: Mapping[int, mpq], n: int) -> Vector:
    """A sparse vector written out in `n` entries."""
    return tuple([terms.get(j, ZERO) for j in range(n)])


def dot(terms: Mapping[int, mpq], x: Sequence[mpq]) -> mpq:
    """The product of a sparse vector and a dense one."""
    total = ZERO
    for j, a in terms.items():
        if value := x[j]:
            total += a * value
    return total


def over_common_denominator(values: Sequence[mpq]) -> tuple[list[mpz], mpz]:
    """Integers p and q > 0 with values = p/q. Sums of the p need no long gcds."""
    parts = [value.denominator for value in values]
    denominators = set(parts)
    common = lcm(*denominators) if parts else mpz(1)
    if len(denominators) == 1:
        return [mpz(value.numerator) for value in values], common
    factors = {denominator: common // denominator for denominator in denominators}
    return [v.numerator * factors[part] for v, part in zip(values, parts, strict=True)], common


def approximately(value: mpq, digits: int = 12) -> str:
    """A decimal of `digits` significant digits, for people to read, whatever the magnitude."""
    with context():
        return format(mpfr(value, 4 * digits + 16), f".{digits}g").removesuffix(".0")


def brief(value: mpq) -> str:
    """The fraction itself if it is short, else a decimal marked as approximate."""
    value = exact(value)
    short = value.numerator.bit_length() + value.denominator.bit_length() <= 256
    return str(value) if short else f"≈{approximately(value)}"


def brief_vector(values: Sequence[mpq], most: int = 12) -> str:
    """A vector for a message: its first `most` entries."""
    rest = ", …" if len(values) > most else ""
    return f"({', '.join(brief(value) for value in values[:most])}{rest})"


def quoted(value: object, most: int = 60) -> str:
    """Someone else's value for a message: escaped, and cut to a readable length."""
    try:
        text = str(mpz(value)) if type(value) is int else _stable_repr(value)
    except Exception:  # Python will not print a very long integer inside a tuple, for one
        text = f"<{type(value).__name__}>"
    return text if len(text) <= most else text[: most - 1] + "…"


def _stable_repr(value: object) -> str:
    """`repr`, with the members of a frozenset in the same order in every process."""
    if type(value) is frozenset and value:
        return f"frozenset({{{', '.join(map(_stable_repr, in_order(value)))}}})"
    if type(value) is tuple:
        return f"({', '.join(map(_stable_repr, value))}{',' * (len(value) == 1)})"
    return repr(value)


def in_order(members: Iterable[Any]) -> list[Any]:
    """A set's members in an order that hashing does not affect: numbers, text, tuples, sets."""
    return sorted(members, key=_rank)


def _rank(value: Any) -> tuple[int, Any]:
    match value:
        case numbers.Rational():
            return 0, exact(value)
        case float() if not math.isnan(value):
            return 0, value
        case str():
            return 1, (len(value), value)
        case tuple():
            return 2, list(map(_rank, value))
        case frozenset():
            return 3, (len(value), sorted(map(_rank, value)))
    return 4, quoted(value)
