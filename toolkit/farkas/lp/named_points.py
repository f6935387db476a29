"""Queries that a user's function can index by name as well as by position."""

from collections.abc import Hashable
from functools import cache
from typing import Any

from farkas.model.errors import InputError
from farkas.model.names import Positions

_tuple_entry = tuple.__getitem__


class UnknownName(InputError, KeyError):
    """A point was indexed by something that is neither a position nor a name."""

    __str__ = InputError.__str__


class NamedPoint(tuple[Any, ...]):
    """A tuple whose entries also go by name."""

    positions: Positions

    def __getitem__(self, key: Any) -> Any:
        if type(key) is int or type(key) is slice:
            return _tuple_entry(self, key)
        if (j := self.positions.get(key)) is None and not hasattr(key, "__index__"):
            raise UnknownName(f"the point is indexed by {self.positions.unknown(key)}")
        return _tuple_entry(self, key if j is None else j)


def named_point(x: Any, positions: Positions) -> Any:
    """An array as an array, and any other sequence as a tuple, with its entries by name too."""
    point = x.view(_named_array()) if hasattr(x, "ndim") else NamedPoint(x)
    point.positions = positions
    return point


@cache
def _named_array() -> type:
    import numpy as np  # imported late: a program without a float oracle does not need it

    class NamedArray(np.ndarray):
        """An array whose entries also go by name. What is computed from it has no names."""

        positions = Positions()

        def __getitem__(self, key: Any) -> Any:
            try:
                j = self.positions.get(key)
            except TypeError:  # a list, an array or a slice
                j = None
            try:
                return np.asarray(self)[key if j is None else j]
            except IndexError:
                if self.positions and _is_hashable(key) and not hasattr(key, "__index__"):
                    cause = self.positions.unknown(key)
                    raise UnknownName(f"the point is indexed by {cause}") from None
                raise

        def __array_wrap__(self, array: Any, context: Any = None, scalar: bool = False) -> Any:
            return np.asarray(array) if array.ndim else array[()]

        def __reduce__(self) -> tuple[Any, ...]:
            return named_point, (np.asarray(self), self.positions)

    return NamedArray


def _is_hashable(key: Hashable) -> bool:
    try:
        hash(key)
    except TypeError:
        return False
    return True
