"""Reading JSON strictly: each value has the one type that its place allows, or is refused."""

import json
import re
import sys
from collections import Counter
from collections.abc import Callable, Collection
from typing import Any, TypeVar

from gmpy2 import mpq

from farkas.model.errors import InputError
from farkas.model.limits import check_limit, current, past_limit
from farkas.model.numbers import check_digits, quoted

T = TypeVar("T")

# No exponents, so a number takes no more memory than its text.
_RATIONAL = re.compile(r"-?[0-9]+(?:/0*[1-9][0-9]*)?")
_TYPES = {bool: "true or false", int: "an integer", str: "a string", list: "a list"}


def parse(text: str) -> Any:
    """The JSON value in `text`. Readers disagree on a repeated key, so that is an error."""
    try:
        return json.loads(text, object_pairs_hook=_without_repeats)
    except InputError:
        raise
    except json.JSONDecodeError as error:
        place = f"line {error.lineno}, column {error.colno}"
        raise InputError(f"{place}: not valid JSON: {error.msg.removesuffix(' at')}") from None
    except RecursionError:
        raise _too_deep() from None
    except ValueError:
        raise InputError("a JSON integer is too long; write it as a string") from None


def _too_deep() -> InputError:
    """The error for a `RecursionError`, which may come before the limit `nesting` is reached."""
    if current().nesting < sys.getrecursionlimit() // 4:
        return past_limit("nesting", "the depth to which the JSON is nested")
    return InputError("the JSON is nested too deeply for Python's recursion limit")


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    members = dict(pairs)
    if len(members) < len(pairs):
        [(key, _)] = Counter(key for key, _ in pairs).most_common(1)
        raise InputError(f"the key {quoted(key)} stands twice in one object")
    return members


def typed(value: Any, kind: type[T]) -> T:
    """The value, if it has exactly this type: neither true nor 1.0 is an integer."""
    if type(value) is not kind:
        raise InputError(f"expected {_TYPES.get(kind, 'an object')}, found {quoted(value)}")
    return value


def record(value: Any, required: Collection[str], optional: Collection[str] = ()) -> dict[str, Any]:
    """An object with all the required keys and no unknown ones."""
    for key in typed(value, dict):
        if key not in required and key not in optional:
            raise InputError(f"unknown key {quoted(key)}")
    for key in required:
        if key not in value:
            raise InputError(f"the key {quoted(key)} is missing")
    return value


def member(owner: Any, key: str | int, read: Callable[..., T], *arguments: Any) -> T:
    """`read(owner[key], *arguments)`, with the key named in any error."""
    try:
        return read(owner[key], *arguments)
    except InputError as error:
        raise InputError(f"{key if isinstance(key, str) else f'entry {key}'}: {error}") from None
    except RecursionError:
        raise _too_deep() from None


def each(value: Any, read: Callable[..., T], *arguments: Any) -> tuple[T, ...]:
    """A list, with `read` applied to its entries."""
    return tuple([member(value, i, read, *arguments) for i in range(len(typed(value, list)))])


def below(value: Any, limit: int) -> int:
    """An integer in range(limit)."""
    if not 0 <= typed(value, int) < limit:
        raise InputError(f"{quoted(value)} is not at least 0 and below {limit}")
    return value


def declared(value: Any) -> int:
    """A count within the limit `size`: a short file could otherwise ask for huge vectors."""
    check_limit("size", typed(value, int), quoted(value))
    return below(value, current().size + 1)


def rational(value: Any) -> mpq:
    """A string that holds an integer or a fraction."""
    if type(value) is not str or not _RATIONAL.fullmatch(value):
        raise InputError(f'expected a string such as "3" or "-1/2", found {quoted(value)}')
    check_digits(value)
    return mpq(value)
