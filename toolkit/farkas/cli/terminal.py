"""What every command shares: exit statuses, the time limit, and escaped output."""

import argparse
import contextlib
import json
import math
import re
import sys
from collections.abc import Iterable, Iterator
from enum import IntEnum
from typing import Any

from gmpy2 import mpq

from farkas.model.errors import FarkasError
from farkas.model.numbers import approximately
from farkas.model.wording import printable

MOST_DIGITS = 1000
"""A longer number would push the rest of a report off the screen; JSON and files hold it whole."""


class Exit(IntEnum):
    """Exit statuses. The last two are what a shell reports for SIGINT and SIGPIPE."""

    PROVEN = 0
    INVALID = 1
    BAD_INPUT = 2
    LIMIT = 3
    INTERRUPTED = 130
    PIPE_CLOSED = 141


def seconds_option(text: str) -> float | None:
    """The value of `--time-limit`."""
    try:
        seconds = float(text)
    except ValueError:
        seconds = math.nan
    if not seconds >= 0:
        raise argparse.ArgumentTypeError(f"{text!r} is not a number of seconds, from 0 up")
    return None if math.isinf(seconds) else seconds


def abridged(text: str) -> str:
    """The text with the middle of each very long number left out."""

    def ends(match: re.Match[str]) -> str:
        digits = match[0]
        if len(digits) <= MOST_DIGITS:
            return digits
        return f"{digits[:20]}...{digits[-20:]} ({len(digits)} digits)"

    return re.sub("[0-9]+", ends, text)


def with_decimal(value: mpq, digits: int = 12) -> str:
    """An exact number, followed by a decimal unless it is an integer."""
    decimal = "" if value.denominator == 1 else f" (~{approximately(value, digits)})"
    return abridged(str(value)) + decimal


def show(lines: Iterable[str]) -> None:
    """Print a result for people."""
    print("\n".join(map(printable, lines)), flush=True)


def show_json(**members: Any) -> None:
    """Print a result for programs, on one line. A rational becomes exact text."""
    print(json.dumps(members, default=str), flush=True)


@contextlib.contextmanager
def errors_as_json(wanted: bool, key: str, **members: Any) -> Iterator[None]:
    """With --json, an error also prints an object, which holds its text under `key`."""
    try:
        yield
    except FarkasError as error:
        if wanted:
            show_json(**members, status="error", **{key: str(error)})
        raise


def complain(message: str, speaker: str = "farkas") -> None:
    """Print a line on standard error. Losing that stream is no reason to lose a result."""
    if sys.stderr is not None:
        with contextlib.suppress(OSError):
            print(f"{speaker}: {printable(message)}", file=sys.stderr, flush=True)
