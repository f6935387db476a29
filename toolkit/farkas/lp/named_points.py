"""Names at a user's function: its query can be indexed by them, and its answer keyed by them."""

from collections.abc import Hashable, Iterable, Mapping
from dataclasses import replace
from functools import cache
from typing import Any

from farkas.model.errors import InputError, OracleError
from farkas.model.names import Positions
from farkas.model.oracle import Answer
from farkas.model.row import Row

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


def indexed_answer(answer: Any, positions: Positions, name: str, query: Any) -> Any:
    """The answer of the function `name`, with positions for names. Its form is judged later."""

    def indexed(row: Any) -> Any:
        try:
            return row.by_index(positions) if isinstance(row, Row) else row
        except InputError as error:
            raise OracleError(f"in the answer of the {name}, {error}", query, row) from None

    if isinstance(answer, Answer):
        return replace(answer, row=indexed_answer(answer.row, positions, name, query))
    if isinstance(answer, Iterable) and not isinstance(answer, str | Mapping):
        if getattr(answer, "dtype", object) != object or not getattr(answer, "ndim", 1):  # noqa: E721
            return answer  # an array of numbers
        return list(map(indexed, answer))
    return indexed(answer)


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
