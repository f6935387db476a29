"""A kernel gives the right value whatever has happened to its cache."""

import errno
import pickle

import numba
import pytest
from numba.core import caching

from farkas.kernels.jit import kernel

pytestmark = pytest.mark.skipif(numba.config.DISABLE_JIT, reason="nothing is compiled")


def triple(x):
    return 3 * x


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path))
    monkeypatch.setattr(numba.config, "CACHE_DIR", str(tmp_path))
    return tmp_path


def is_loaded():
    """Whether a fresh kernel comes from the cache."""
    compiled = kernel(triple)
    assert compiled(2) == 6
    return bool(compiled.stats.cache_hits)


def flipped(data):
    """One wrong bit, in a data file within the machine code."""
    at = data.find(b"\x7fELF") + 100 if b"\x7fELF" in data else data.rindex(b".nbc")
    return data[:at] + bytes([data[at] ^ 1]) + data[at + 1 :]


DAMAGE = {
    "emptied": lambda data: b"",
    "truncated": lambda data: data[: len(data) // 2],
    "zeroed": lambda data: bytes(len(data)),
    "flipped": flipped,
    "foreign": lambda data: pickle.dumps(numba.__version__) + pickle.dumps([1, 2, 3]),
}


@pytest.mark.parametrize("damage", DAMAGE)
@pytest.mark.parametrize("extension", ["nbi", "nbc"])
def test_a_damaged_file_is_replaced(folder, extension, damage):
    assert not is_loaded()
    [path] = folder.rglob(f"*.{extension}")
    path.write_bytes(DAMAGE[damage](path.read_bytes()))
    assert [is_loaded(), is_loaded()] == [False, True]


def test_the_code_for_another_signature_is_not_taken(folder):
    compiled = kernel(triple)
    assert (compiled(2), compiled(0.5)) == (6, 1.5)
    integers, floats = sorted(folder.rglob("*.nbc"))
    floats.write_bytes(integers.read_bytes())
    assert kernel(triple)(0.5) == 1.5


@pytest.mark.parametrize("code", [errno.ENOSPC, errno.EROFS])
def test_a_disk_that_refuses_the_files(monkeypatch, code):
    def refuse(*_):
        raise OSError(code, "refused")

    monkeypatch.setattr(caching.IndexDataCacheFile, "_open_for_write", refuse)
    assert [is_loaded(), is_loaded()] == [False, False]


def test_no_folder_is_writable(monkeypatch):
    def refuse(*_):
        raise PermissionError

    monkeypatch.setattr(caching._CacheLocator, "ensure_cache_path", refuse)
    assert [is_loaded(), is_loaded()] == [False, False]
