"""Row labels and variables' names as JSON.

A verdict can depend on them: `verify` rebuilds a row from its label, and compares names. So each
comes back equal and with the same hash, or is reported as lost. Nothing read is evaluated.
"""

import enum
import json
import math
import numbers
import re
from collections.abc import Hashable, Iterable
from contextlib import suppress
from decimal import Decimal
from typing import Any

from farkas.formats.proofs.document import rational, typed
from farkas.model.errors import InputError
from farkas.model.limits import check_limit
from farkas.model.numbers import exact, parse_number, quoted
from farkas.model.wording import more_like_it, warn_caller

MAX_DEPTH = 32
_LARGEST_PLAIN = 2**53
"""Many JSON readers round the integers beyond this."""
_NUMERAL = r"-?[0-9]+(?:\.[0-9]+)?(?:[eE][-+]?[0-9]+)?"
_FLOAT, _DECIMAL = re.compile(f"{_NUMERAL}|-?inf"), re.compile(f"{_NUMERAL}|-?Infinity")
_HEX = re.compile(r"(?:[0-9a-f]{2})*+")
_SINCE_VERSION_2 = {"float", "decimal", "bytes"}
_STORABLE = "strings, numbers, bytes, and tuples and frozensets of them"


class LabelWriter:
    """Encodes the labels and names of one file, and notes what the file needs and what it loses."""

    def __init__(self) -> None:
        self.version = 1
        """The lowest version of the format that holds all that was encoded."""
        self._lost: dict[int, tuple[str, Any, str]] = {}
        self._advice: str | None = None

    def label(self, label: Any, role: str = "label") -> Any:
        """The label as a JSON value. A part that cannot come back as it is becomes a string."""
        self._advice = None
        encoded = self._encode(label, 0)
        if self._advice is not None:
            self._lost.setdefault(id(label), (role, label, self._advice))
        return encoded

    def names(self, names: Iterable[Any]) -> tuple[Any, ...]:
        """The variables' names as JSON values. Version 1 has only strings."""
        encoded = tuple([self.label(name, "variable name") for name in names])
        if not all(type(name) is str for name in encoded):
            self.version = 2
        return encoded

    def warn(self) -> None:
        """Issue one warning if anything was lost."""
        if self._lost:
            role, label, advice = next(iter(self._lost.values()))
            warn_caller(
                f"the {role} {quoted(label, 120)} is saved as text{more_like_it(len(self._lost))}, "
                f"so it will not load as it is or match its program in `verify`: {advice}"
            )

    def _encode(self, label: Any, depth: int) -> Any:
        if label is None or type(label) in (str, bool):
            return label
        if type(label) is int:
            return _integer(label)
        if isinstance(label, tuple | frozenset):
            if depth == MAX_DEPTH:
                self._advice = f"nest it at most {MAX_DEPTH} deep"
                return quoted(label)
            if isinstance(label, tuple) and _alike(tuple(label), label):
                return [self._encode(item, depth + 1) for item in label]
            if isinstance(label, frozenset) and _alike(frozenset(label), label):
                # Sorted, so that the same certificate is the same file in every process.
                return {"set": sorted([self._encode(m, depth + 1) for m in label], key=json.dumps)}
        with suppress(TypeError, ValueError, ArithmeticError):
            if _alike(decode(encoded := _scalar(label)), label):
                if type(encoded) is dict and encoded.keys() <= _SINCE_VERSION_2:
                    self.version = 2
                return encoded
        self._advice = _advice(label)
        try:
            return str(label)
        except Exception:  # saving must not fail because a label cannot be printed
            return quoted(label)


def encode(label: Any) -> Any:
    """One label as a JSON value, without a warning."""
    return LabelWriter().label(label)


def _integer(value: int) -> Any:
    return value if abs(value) < _LARGEST_PLAIN else {"integer": str(exact(value))}


def _scalar(label: Any) -> Any:
    """The JSON for a value of this type. The caller tests whether it reads back alike."""
    match label:
        case str():
            return str.__str__(label)
        case bytes():
            return {"bytes": label.hex()}
        case Decimal():
            return {"decimal": str(label)}
        case numbers.Integral():
            return _integer(int(label))
        case numbers.Rational():
            return {"rational": str(exact(label))}
        case numbers.Real():
            return {"float": repr(float(label))}
    if getattr(getattr(label, "dtype", None), "kind", None) == "b":  # NumPy's bool
        return bool(label)
    raise TypeError


def _alike(back: Any, label: Any) -> bool:
    """Whether a dictionary would take one for the other."""
    return back is label or (hash(back) == hash(label) and bool(back == label))


def _advice(part: Any) -> str:
    kind = type(part).__name__
    if isinstance(part, enum.Enum):
        return f"in place of the enum {kind}, use its member's name or value"
    if hasattr(type(part), "__dataclass_fields__"):
        return f"in place of the dataclass {kind}, use a tuple of its fields"
    if part.is_nan() if isinstance(part, Decimal) else _is_nan(part):
        return "in place of NaN, which equals nothing, use None or a string"
    return f"in place of the type {kind}, use {_STORABLE}"


def _is_nan(value: Any) -> bool:
    return isinstance(value, numbers.Real) and bool(value != value)


def decode(value: Any, depth: int = 0) -> Hashable:
    """The label that `encode` wrote."""
    check_limit("nesting", depth, "the depth to which the label is nested")
    match value:
        case None | bool() | int() | str():
            return value
        case list():
            return tuple([decode(item, depth + 1) for item in value])
        case dict() if len(value) != 1:
            pass
        case {"set": items}:
            return frozenset([decode(item, depth + 1) for item in typed(items, list)])
        case {"rational": text}:
            return rational(text)
        case {"integer": text} if rational(text).denominator == 1:
            return int(rational(text))
        case {"float": str(text)} if _FLOAT.fullmatch(text):
            if math.isfinite(float(text)) or text.endswith("inf"):
                return float(text)
        case {"decimal": str(text)} if _DECIMAL.fullmatch(text):
            if not text.endswith("Infinity"):
                parse_number(text)  # applies the limits on digits and exponents
            return Decimal(text)
        case {"bytes": str(text)} if _HEX.fullmatch(text):
            return bytes.fromhex(text)
    raise InputError(f"{quoted(value)} is not a label")


def decode_name(value: Any, version: int) -> Hashable:
    """A variable's name: a string, or from version 2 any label but an integer."""
    name = typed(value, str) if version == 1 else decode(value)
    if isinstance(name, int):
        raise InputError(f"expected a name, found the integer {quoted(value)}")
    return name
