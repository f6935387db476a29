"""How kernels are compiled and cached, and the statuses that the engines' kernels return."""

import functools
import hashlib
import pickle
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any, TypeAlias, TypeVar

import numba
from numba.core import caching, sigutils
from numpy.typing import NDArray

Array: TypeAlias = NDArray[Any]
_Function = TypeVar("_Function", bound=Callable[..., Any])

BUSY = 0
"""The budget of iterations is spent; call again."""
CENTRE = 1
"""The point passes every pooled row; it is the oracle's turn."""
THIN = 2
"""The accuracy asked for is reached, or rounding errors allow no more progress."""

supervisor: Callable[[Callable[[], Any]], Any] | None = None
"""If set, it is handed each compilation to carry out. `floating/compiling.py` sets it."""
_CHECKSUM_BYTES = hashlib.sha256().digest_size


def kernel(function: _Function) -> _Function:
    """Compile on first use, and cache the result on disk if that is possible.

    Sums may be reordered so that they vectorise. Division by zero gives an infinity, not an
    exception, which keeps branches out of the loops.
    """
    options = {"fastmath": {"reassoc", "contract"}, "error_model": "numpy", "nogil": True}
    compiled = numba.njit(**options)(function)
    if compiled is not function:  # it is under NUMBA_DISABLE_JIT
        with suppress(RuntimeError, OSError):  # there is no writable folder for the cache
            compiled._cache = _Cache(function)
        # Numba calls this method when Python calls the kernel with new types of arguments.
        compiled._compile_for_args = functools.partial(_compile, compiled._compile_for_args)
    return compiled


def _compile(compile_for: Callable[..., Any], *arguments: Any) -> Any:
    work = functools.partial(compile_for, *arguments)
    return work() if supervisor is None else supervisor(work)


class _Cache(caching.FunctionCache):
    """Numba's cache, in which an entry that cannot be read or written is merely missing."""

    def __init__(self, function: Callable[..., Any]) -> None:
        super().__init__(function)
        stamp = self._impl.locator.get_source_stamp()
        self._cache_file = _CheckedFiles(self.cache_path, self._impl.filename_base, stamp)

    def load_overload(self, signature: Any, context: Any) -> Any:
        with suppress(Exception):  # damaged pickles raise errors of every type
            found = super().load_overload(signature, context)
            wanted = tuple(sigutils.normalize_signature(signature)[0])
            # A damaged index may name the file of another signature.
            if found is not None and tuple(found.signature.args) == wanted:
                return found
        return None

    def save_overload(self, signature: Any, compiled: Any) -> None:
        with suppress(OSError):
            super().save_overload(signature, compiled)


class _CheckedFiles(caching.IndexDataCacheFile):
    """A data file ends in a checksum, since damaged machine code would crash the process."""

    def _load_index(self) -> dict[Any, str]:
        """A damaged index counts as empty, so the next save replaces it."""
        with suppress(Exception):
            index = super()._load_index()
            if set(index.values()) == {self._data_name(k + 1) for k in range(len(index))}:
                return index
        return {}

    def _load_data(self, name: str) -> Any:
        content = Path(self._data_path(name)).read_bytes()
        data, checksum = content[:-_CHECKSUM_BYTES], content[-_CHECKSUM_BYTES:]
        return pickle.loads(data) if checksum == self._checksum(data) else None

    def _save_data(self, name: str, entry: Any) -> None:
        data = self._dump(entry)
        with self._open_for_write(self._data_path(name)) as file:
            file.write(data + self._checksum(data))

    def _checksum(self, data: bytes) -> bytes:
        """Covers the versions too: after a failed save, a new index names an old data file."""
        return hashlib.sha256(repr((self._version, self._source_stamp)).encode() + data).digest()
