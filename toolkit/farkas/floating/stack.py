"""Arrays of doubles that grow."""

import numpy as np
from numpy.typing import NDArray

Doubles = NDArray[np.float64]


class Stack:
    """An array that grows at its end. Views of it that were handed out stay valid."""

    def __init__(self, *shape: int) -> None:
        self._store = np.empty((64, *shape))
        self.view: Doubles = self._store[:0]

    def push(self, entry: Doubles | float) -> None:
        count = len(self.view)
        if count == len(self._store):
            self._store = np.concatenate([self._store, np.empty_like(self._store)])
        self._store[count] = entry
        self.view = self._store[: count + 1]
