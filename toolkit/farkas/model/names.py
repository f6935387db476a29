"""Variables' names: any distinct hashable values but integers, which are positions."""

import difflib
import numbers
from collections.abc import Hashable, Mapping
from typing import Any, TypeVar

from farkas.model.errors import InputError
from farkas.model.numbers import as_sequence, in_order, quoted

_T = TypeVar("_T")
_LONGEST_PART = 10_000
"""Where the text of one part of a name is cut."""


def name_text(name: Hashable) -> str:
    """A name as text, the same in every process. It is not escaped, and two names may share it.

    A string is itself, `("r", 1, 2)` is `r[1,2]`, `(1, 2)` is `(1,2)`, and a frozenset is `{1,2}`.
    """
    match name:
        case str():
            return str.__str__(name)
        case frozenset():
            return "{" + ",".join(map(name_text, in_order(name))) + "}"
        case tuple((str() as head, *rest)) if rest:
            return f"{name_text(head)}[{','.join(map(name_text, rest))}]"
        case tuple():
            return f"({','.join(map(name_text, name))})"
        case numbers.Number() if type(name) is not int:
            return str(name)
    return quoted(name, _LONGEST_PART)


def is_whole(value: Any) -> bool:
    """Whether the value equals an integer, so that a mapping cannot tell the two apart."""
    try:
        return (isinstance(value, numbers.Number) or hasattr(value, "__int__")) and bool(
            value == int(getattr(value, "real", value))
        )
    except (TypeError, ValueError, ArithmeticError):
        return False


class Positions(dict[Hashable, int]):
    """The position of each variable, by its name."""

    @classmethod
    def of(cls, given: Any) -> "Positions":
        """From a user's `names`, which are checked."""
        positions = cls()
        for j, name in enumerate(as_sequence(given, "names")):
            try:
                hash(name)
            except TypeError:
                raise InputError(
                    f"names[{j}] must be hashable, as a string, a tuple or a frozenset is, "
                    f"not {quoted(name)}"
                ) from None
            if isinstance(name, str):
                name = str.__str__(name)
            elif is_whole(name):
                raise InputError(
                    f"names[{j}] is {quoted(name)}, but an integer stands for a position; "
                    f"use a name such as ('x', {quoted(name)})"
                )
            if positions.setdefault(name, j) != j:
                raise InputError(f"names must all differ, but {quoted(name)} is repeated")
        return positions

    def by_index(self, keyed: Mapping[Any, _T], what: str) -> dict[int, _T]:
        """The mapping with positions in place of names. Integer keys stay, unchecked."""
        indexed = {}
        for key, value in keyed.items():
            if (j := self.get(key)) is None:
                if not hasattr(key, "__index__"):
                    raise InputError(f"{what} has {self.unknown(key)}")
                j = key.__index__()
            if j in indexed:
                raise InputError(f"{what} gives variable {j} by its name and by its index")
            indexed[j] = value
        return indexed

    def unknown(self, key: Hashable) -> str:
        """The end of a message about a key that is no name, with the nearest name."""
        cause = f"the key {quoted(key)}, which is not among names"
        if not self:
            return f"{cause}: none were given, so indices must be integers from 0 up"
        texts = {name_text(name): name for name in self}
        nearest = difflib.get_close_matches(name_text(key), texts, 1, 0.5)
        return f"{cause}; the nearest is {quoted(texts[nearest[0]])}" if nearest else cause
