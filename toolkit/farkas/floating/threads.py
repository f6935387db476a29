"""BLAS on one thread, for as long as our own code runs.

On matrices this small a second thread gains nothing, and on a busy machine waiting for it costs ten
times the work itself.
"""

import functools
import sys
from typing import Any

from threadpoolctl import ThreadpoolController

from farkas.model.isolation import SharedSetting, Undo


@functools.cache
def _pools(with_scipy: bool) -> Any:
    """SciPy brings a BLAS of its own, which can be found only once it is loaded."""
    return ThreadpoolController().select(user_api="blas").lib_controllers


class _Threads:
    """The pools that were found last, and how to change and restore their numbers of threads."""

    def remember(self) -> Undo:
        self._pools = _pools("scipy.linalg" in sys.modules)
        counts = [pool.num_threads for pool in self._pools]
        return lambda: self._set(counts)

    def change(self) -> None:
        self._set([1] * len(self._pools))

    def _set(self, counts: list[int]) -> None:
        for pool, count in zip(self._pools, counts, strict=True):
            pool.set_num_threads(count)


_THREADS = _Threads()
ONE_THREAD = SharedSetting(_THREADS.remember, _THREADS.change)
