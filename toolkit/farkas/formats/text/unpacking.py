"""The bytes of a file or of standard input, a piece at a time, unpacked if they are packed."""

import contextlib
import itertools
import re
import sys
import zlib
from collections.abc import Generator, Iterable, Iterator
from typing import Any, BinaryIO
from weakref import WeakSet

from farkas.formats.thresholds import BUFFERED_CHUNKS, CHUNK_BYTES, DECOMPRESS_BYTES
from farkas.model.errors import InputError
from farkas.model.files import FilePath
from farkas.model.limits import FREE_RATIO, check_limit

STANDARD_INPUT = "-"
_USED: WeakSet[BinaryIO] = WeakSet()
"""The streams that have served as standard input."""
_PACKING = {rb"\x1f\x8b": "gzip", rb"BZh[1-9]": "bzip2", rb"\xfd7zXZ": "xz"}
_OTHER_PACKING = {
    rb"PK\x03\x04": "zip",
    rb"\x28\xb5\x2f\xfd": "Zstandard",
    rb"\x1f\x9d": "compress",
}


def without_packing(name: str) -> str:
    """A file's name without a last `.gz`, `.xz` or `.bz2`."""
    return re.sub(r"(?i)\.(gz|xz|bz2)$", "", name)


def pieces(path: FilePath) -> Generator[bytes, None, None]:
    """The content, in pieces of a megabyte or two; only the last is shorter."""
    try:
        with _opened(path) as file:
            head = file.read(CHUNK_BYTES)
            content: Iterator[bytes] = itertools.chain(
                [head], iter(lambda: file.read(CHUNK_BYTES), b"")
            )
            for magic, packer in _PACKING.items():
                if re.match(magic, head):
                    content = _checked_for_bomb(_unpacked(content, packer), head, packer)
            for magic, packer in _OTHER_PACKING.items():
                if re.match(magic, head):
                    raise InputError(
                        f"this is packed with {packer}; unpack it, or use gzip, xz or bzip2"
                    )
            yield from content
    except InputError:
        raise
    except ImportError as error:
        raise InputError(f"this Python cannot unpack it: {error}") from None
    except (OSError, ValueError) as error:  # ValueError: a null character in the path
        raise InputError(f"cannot be read: {getattr(error, 'strerror', None) or error}") from None


def _checked_for_bomb(content: Iterator[bytes], head: bytes, packer: str) -> Iterator[bytes]:
    """Refuse a decompression bomb before a parser, which is much slower, sees any of it.

    Most files end within the buffered chunks, and so are decompressed only once.
    """
    held = list(itertools.islice(content, BUFFERED_CHUNKS))
    if len(held) == BUFFERED_CHUNKS:
        for _ in _unpacked([head], packer, whole=False):
            pass
    while held:
        yield held.pop(0)
    yield from content


def _opened(path: FilePath) -> contextlib.AbstractContextManager[BinaryIO]:
    """Only the string means standard input: `Path("./-")` drops its "./"."""
    if path != STANDARD_INPUT:
        return open(path, "rb")
    if (stream := getattr(sys.stdin, "buffer", None)) is None:
        raise InputError("cannot be read: it is closed, or has no bytes to give")
    if stream in _USED:
        raise InputError("it can be read only once, so - can stand for only one input")
    _USED.add(stream)
    return contextlib.nullcontext(stream)


def _unpacked(packed: Iterable[bytes], packer: str, whole: bool = True) -> Iterator[bytes]:
    """A packed file is one or more members, which zeros may pad."""
    member, excess, held = None, 0, bytearray()
    for data in (
        each[i : i + DECOMPRESS_BYTES]
        for each in packed
        for i in range(0, len(each), DECOMPRESS_BYTES)
    ):
        allowance = FREE_RATIO * len(data)
        while data := data if member else data.lstrip(b"\0"):
            member = member or _Member(packer)
            for output in member.decompress(data):
                held += output
                excess += len(output)
                check_limit(
                    "unpacked", excess - allowance, f"the size that the {packer} data unpacks to"
                )
                if len(held) >= CHUNK_BYTES:
                    yield bytes(held)
                    held.clear()
            data, member = member.stream.unused_data, None if member.stream.eof else member
        # Allowance is not saved up, or a bomb could hide behind a long, harmless opening.
        excess = max(0, excess - allowance)
    if member and whole:
        raise _damaged(packer, "it ends too early")
    yield bytes(held)


class _Member:
    """One packed stream. The modules for xz and bzip2 are optional parts of Python."""

    def __init__(self, packer: str) -> None:
        self._packer = packer
        self._fault: type[Exception]
        self.stream: Any
        if packer == "xz":
            import lzma

            self.stream, self._fault = lzma.LZMADecompressor(lzma.FORMAT_XZ), lzma.LZMAError
        elif packer == "bzip2":
            import bz2

            self.stream, self._fault = bz2.BZ2Decompressor(), OSError
        else:
            self.stream, self._fault = zlib.decompressobj(wbits=31), zlib.error

    def decompress(self, data: bytes) -> Iterator[bytes]:
        """What the data unpacks to, about a piece at a time."""
        try:
            if self._packer == "gzip":
                yield self.stream.decompress(data)
                return
            yield self.stream.decompress(data, CHUNK_BYTES)
            while not self.stream.eof and (output := self.stream.decompress(b"", CHUNK_BYTES)):
                yield output
        except self._fault as error:
            raise _damaged(self._packer, str(error)) from None


def _damaged(packer: str, cause: str) -> InputError:
    return InputError(f"the {packer} data is damaged or cut short ({cause})")
