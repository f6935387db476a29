"""Numbers that are looked up by a name, or by the library's own variable or constraint."""

from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping, Sequence
from typing import Any

from gmpy2 import mpq


class Directory:
    """Where a model's variables, or its constraints, stand in the LP.

    A place is a position, or for an indexed component a dictionary or an array of positions.
    """

    _identity: Callable[[Any], Hashable] = id  # for results pickled without one

    def __init__(
        self,
        names: Iterable[str],
        objects: Iterable[tuple[Any, Any]] = (),
        identity: Callable[[Any], Hashable] = id,
        groups: Iterable[tuple[str, Any]] = (),
    ) -> None:
        self.names = distinct(names)
        self.places: dict[str, Any] = {name: k for k, name in enumerate(self.names)}
        for name, place in groups:  # indexed components
            self.places.setdefault(name, place)
        # By identity, since `==` on these objects builds a constraint. Holding one keeps its id.
        self._objects = {identity(owner): (owner, place) for owner, place in objects}
        self._identity = identity

    def place(self, key: Any) -> Any:
        """Raises `KeyError` for what is no part of the model."""
        if isinstance(key, str):
            return self.places[key]
        if (identity := self._identity(key)) not in self._objects:
            raise KeyError(key)
        return self._objects[identity][1]

    def extended(self, names: Iterable[str]) -> "Directory":
        """The same, with further names at the end."""
        longer = Directory([*self.names, *names], (), self._identity, self.places.items())
        longer._objects = self._objects
        return longer

    def __getstate__(self) -> dict[str, Any]:
        """A copy keeps the names only: identities do not survive, and models may not pickle."""
        return vars(self) | {"_objects": {}, "_identity": id}


class NamedNumbers(Mapping[Any, Any]):
    """It lists one number for each name; an indexed component gives all its entries at once."""

    def __init__(self, directory: Directory, numbers: Sequence[mpq]) -> None:
        self._directory, self._numbers = directory, numbers

    def __getitem__(self, key: Any) -> Any:
        place = self._directory.place(key)
        if isinstance(place, int):
            return self._numbers[place]
        if isinstance(place, dict):
            return {index: self._numbers[k] for index, k in place.items()}
        entries = place.astype(object)
        entries.flat = [self._numbers[k] for k in place.flat]
        return entries

    def __iter__(self) -> Iterator[str]:
        return iter(self._directory.names)

    def __len__(self) -> int:
        return len(self._directory.names)

    def __repr__(self) -> str:
        return repr(dict(self))


def distinct(names: Iterable[str]) -> list[str]:
    """The second `x` becomes `x#2`, or takes the next number that makes its name unique."""
    listed = list(names)
    taken = set(listed)
    counts: dict[str, int] = {}
    for k, name in enumerate(listed):
        counts[name] = counts.get(name, 0) + 1
        if counts[name] > 1:
            while f"{name}#{counts[name]}" in taken:
                counts[name] += 1
            listed[k] = f"{name}#{counts[name]}"
    return listed
