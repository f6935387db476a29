"""Row labels as JSON. They only name rows: no verdict depends on one."""

import json
import numbers
from collections.abc import Hashable
from typing import Any

from farkas.formats.proofs.document import rational, typed
from farkas.model.errors import InputError
from farkas.model.limits import check_limit
from farkas.model.numbers import exact, quoted

MAX_DEPTH = 32
_LARGEST_PLAIN = 2**53
"""Many JSON readers round the integers beyond this."""


def encode(label: Any, depth: int = 0) -> Any:
    """The label as a JSON value. A label of any other type than those below becomes a string."""
    if label is None or isinstance(label, bool | str):
        return label
    if isinstance(label, numbers.Integral):
        small = abs(int(label)) < _LARGEST_PLAIN
        return int(label) if small else {"integer": str(exact(label))}
    if isinstance(label, numbers.Rational):
        return {"rational": str(exact(label))}
    if not isinstance(label, tuple | frozenset):
        try:
            return str(label)
        except Exception:  # saving must not fail because a label cannot be printed
            return quoted(label)
    if depth == MAX_DEPTH:
        return quoted(label)
    items = [encode(item, depth + 1) for item in label]
    # Sorted, so that the same certificate is the same file in every process.
    return items if isinstance(label, tuple) else {"set": sorted(items, key=json.dumps)}


def decode(value: Any, depth: int = 0) -> Hashable:
    """The label that `encode` wrote."""
    check_limit("nesting", depth, "the depth to which the label is nested")
    match value:
        case None | bool() | int() | str():
            return value
        case list():
            return tuple([decode(item, depth + 1) for item in value])
        case {"set": items} if len(value) == 1:
            return frozenset([decode(item, depth + 1) for item in typed(items, list)])
        case {"rational": text} if len(value) == 1:
            return rational(text)
        case {"integer": text} if len(value) == 1 and rational(text).denominator == 1:
            return int(rational(text))
    raise InputError(f"{quoted(value)} is not a label")
