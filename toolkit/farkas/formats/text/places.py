"""Errors and warnings that name a file and a line."""

import contextlib
import os
from collections.abc import Callable, Iterable, Iterator
from typing import TypeAlias

from gmpy2 import mpq

from farkas.formats.text.unpacking import STANDARD_INPUT
from farkas.model.errors import InputError
from farkas.model.files import FilePath
from farkas.model.limits import check_limit
from farkas.model.numbers import parse_number, quoted
from farkas.model.wording import printable, warn_caller

Warnings: TypeAlias = list[tuple[int, str]]
"""The line and the message of each warning about a file. Line 0 stands for the whole file."""


class TextError(InputError):
    """An error in a file, at `line` unless that is 0. `in_file` adds the file's name."""

    def __init__(self, message: str, line: int = 0) -> None:
        super().__init__(message)
        self.line = line


def shown_path(path: FilePath) -> str:
    """A path for a message, with whatever is unprintable escaped."""
    if not isinstance(path, str | bytes | os.PathLike):
        raise InputError(f"expected the path of a file, not {quoted(path)}")
    return "standard input" if path == STANDARD_INPUT else printable(os.fsdecode(path))


@contextlib.contextmanager
def in_file(path: FilePath) -> Iterator[None]:
    """Put the file's name, and the line if it is known, before any error in the block."""
    shown = shown_path(path)
    try:
        yield
    except InputError as error:
        raise InputError(_located(shown, getattr(error, "line", 0), str(error))) from None


@contextlib.contextmanager
def at_line(line: int | Callable[[], int]) -> Iterator[None]:
    """Give a line to any error in the block that has none. A function gives a parser's position."""
    try:
        yield
    except TextError:
        raise
    except InputError as error:
        raise TextError(str(error), line() if callable(line) else line) from None


def number_at(text: str, line: int) -> mpq:
    """A number exactly as written. It is called too often to afford `at_line`."""
    try:
        return parse_number(text)
    except InputError as error:
        raise TextError(str(error), line) from None


def check_declared(count: int, what: str, line: int) -> None:
    """Refuse a count that a file declares, if it is past the limit `size`."""
    with at_line(line):
        check_limit("size", count, what)


def warn(path: FilePath, warnings: Iterable[tuple[int, str]]) -> None:
    """Issue a warning for each (line, message) about a file."""
    for line, message in warnings:
        warn_caller(_located(shown_path(path), line, message))


def _located(shown: str, line: int, message: str) -> str:
    return f"{shown}, line {line}: {message}" if line else f"{shown}: {message}"
