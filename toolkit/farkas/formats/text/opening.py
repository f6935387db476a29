"""From a path to text, for every reader: whole, or as a stream of lines. `-` is standard input."""

import codecs
import contextlib
import itertools
import os
import re
from collections.abc import Callable, Generator, Iterator
from typing import TypeVar

from farkas.formats.text.places import TextError, Warnings, at_line, in_file, warn
from farkas.formats.text.unpacking import STANDARD_INPUT, pieces
from farkas.formats.thresholds import SPLIT_CHARACTERS
from farkas.model.files import FilePath
from farkas.model.isolation import NO_COLLECTION, isolated
from farkas.model.limits import check_limit, one_file
from farkas.model.numbers import quoted

_BYTE_ORDER_MARKS = {  # UTF-32 comes first, because one of its marks begins like UTF-16's
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8",
}
_PADDING = "\x1a\0"
"""What may follow the text: the end-of-file mark of DOS, and zeros."""
T = TypeVar("T")


@isolated
def parse_file(path: FilePath, parse: Callable[[str], tuple[T, Warnings]]) -> T:
    """What `parse` makes of a file's text. Its errors and warnings get the file's name."""
    with open_text(path) as text, NO_COLLECTION:
        parsed, warnings = parse(text)
    warn(path, sorted(warnings))
    return parsed


@contextlib.contextmanager
def open_text(path: FilePath) -> Iterator[str]:
    """The text of a file, for a block that parses it as `limits.one_file()`.

    Any fault in the block gets the file's name.
    """
    with in_file(path), one_file():
        yield read_text(path)


def read_text(path: FilePath) -> str:
    """The text, which is never blank, with a line feed for each kind of line end."""
    blocks, length = [], 0
    with at_line(0), contextlib.closing(_blocks(path)) as source:
        if path != STANDARD_INPUT and os.path.isfile(path):
            check_limit("text", os.path.getsize(path), "the size of the file")
        for block in source:
            length += len(block)
            check_limit("text", length, "the length of the text")
            blocks.append(block)
    return "".join(blocks)


@contextlib.contextmanager
def open_lines(path: FilePath) -> Iterator[Iterator[tuple[int, str]]]:
    """The (number, line) pairs of what `read_text` would give, in bounded memory.

    Lines count from 1 and have no line end. The block is a `limits.one_file()`. Iterating raises
    `TextError`. Standard input can be opened only once, so look at its first line to choose a
    reader, and chain that line back on.
    """
    with one_file(), contextlib.closing(_blocks(path)) as source:
        lines = (block.removesuffix("\n").split("\n") for block in source)
        yield enumerate(itertools.chain.from_iterable(lines), 1)


def lines_of(text: str) -> Iterator[str]:
    """`text.split("\\n")`, without holding all the lines at once."""
    start = 0
    while (end := text.find("\n", start + SPLIT_CHARACTERS)) >= 0:
        yield from text[start:end].split("\n")
        start = end + 1
    yield from text[start:].split("\n")


def last_line(text: str) -> int:
    """The number of the last line that is not blank."""
    return text.rstrip().count("\n") + 1


def _blocks(path: FilePath) -> Generator[str, None, None]:
    """The text in runs of whole lines, none of them empty."""
    code_page, line, blank = _CodePage(path), 1, True
    with at_line(0), contextlib.closing(pieces(path)) as content:
        for block in _whole_lines(_unpadded(_decoded(content))):
            yield block if block.isascii() else code_page.resolved(block, line)
            line += block.count("\n")
            blank = blank and block.isspace()
    if blank:
        raise TextError("the file is empty")


def _decoded(content: Iterator[bytes]) -> Iterator[str]:
    """Without a byte order mark, bytes that are not UTF-8 come out as lone surrogates."""
    head = next(content)
    encoding = _marked_encoding(head)
    errors = "strict" if encoding else "surrogateescape"
    decoder = codecs.getincrementaldecoder(encoding or "utf-8")(errors)
    try:
        for piece in itertools.chain([head], content):
            yield decoder.decode(piece).replace("\ufeff", "")
        yield decoder.decode(b"", final=True)
    except UnicodeDecodeError as error:
        raise TextError(f"this is not valid {str(encoding).upper()}: {error.reason}") from None


def _marked_encoding(data: bytes) -> str | None:
    for mark, encoding in _BYTE_ORDER_MARKS.items():
        if data.startswith(mark):
            return encoding
    # Files open in ASCII, so UTF-16 without a mark shows in every other byte being zero.
    match [byte == 0 for byte in data[:4]]:
        case [False, True, False, True]:
            return "utf-16-le"
        case [True, False, True, False]:
            return "utf-16-be"
    return None


def _unpadded(texts: Iterator[str]) -> Iterator[str]:
    padding = ""
    for text in texts:
        text = padding + text
        kept = text.rstrip(_PADDING)
        padding = text[len(kept) :]
        if "\0" in kept or len(padding) > 1 << 20:
            raise TextError("this is binary data, not text")
        yield kept


def _whole_lines(texts: Iterator[str]) -> Iterator[str]:
    unfinished: list[str] = []
    length, after_return = 0, False
    for text in filter(None, texts):
        # A CRLF may be cut in two.
        text, after_return = text.removeprefix("\n" * after_return), text.endswith("\r")
        lines, end, rest = text.replace("\r\n", "\n").replace("\r", "\n").rpartition("\n")
        if end:
            yield "".join([*unfinished, lines, end])
            unfinished, length = [], 0
        unfinished.append(rest)
        length += len(rest)
        check_limit("text", length, "the length of a line")
    if length:
        yield "".join(unfinished)


class _CodePage:
    """Reads stray bytes as Windows-1252, unless other parts of the file are UTF-8.

    The syntax is ASCII, so a wrong guess of the code page only changes how names look. With two
    encodings in a file, one name could pass for two, which would change the problem.
    """

    _STRAY = "[\udc80-\udcff]"
    _UNICODE = "(?<![^\0-\x7f])[^\0-\x7f\udc80-\udcff]++(?![^\0-\x7f])"
    _UNDECODABLE = "(?m)^(?![ \t]*(?:[*\\\\#%]|(?i:comment)\\b)).*?([\udc80-\udcff\ufffd])"

    def __init__(self, path: FilePath) -> None:
        self._path = path
        self._first_lines: dict[str, int] = {}
        self._warned = False

    def resolved(self, block: str, line: int) -> str:
        """The block, which begins at `line`, without stray bytes."""
        first = self._first_lines
        for kind in (self._STRAY, self._UNICODE):
            if kind not in first and (found := re.search(kind, block)):
                first[kind] = line + block.count("\n", 0, found.start())
        if len(first) == 2:
            cause = f"line {first[self._UNICODE]} has UTF-8, but line {first[self._STRAY]} has"
            raise TextError(f"{cause} bytes of another encoding; save the file in one encoding")
        text = _as_cp1252(block) if self._STRAY in first else block
        if not self._warned and (found := re.search(self._UNDECODABLE, block)):
            self._warn(found, line + block.count("\n", 0, found.start()))
        return text

    def _warn(self, found: re.Match[str], line: int) -> None:
        self._warned = True
        if found[1] == "\ufffd":
            message = "an earlier conversion has lost characters here, so names may have merged"
        else:
            around = found.string[max(found.start(), found.end() - 20) : found.end() + 20]
            sample = quoted(_as_cp1252(around.partition("\n")[0]).strip())
            message = f"this is not UTF-8, and is read as Windows-1252: {sample}"
        warn(self._path, [(line, message)])


def _as_cp1252(text: str) -> str:
    """The five bytes that Windows-1252 leaves out are read as in Latin-1."""
    table = "".join([bytes([byte]).decode("cp1252", "ignore") or chr(byte) for byte in range(256)])
    return text.encode("utf-8", "surrogateescape").decode("latin-1").translate(table)
