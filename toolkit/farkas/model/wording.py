"""Pieces of messages that several outputs share."""

import sys
import unicodedata
import warnings
from collections.abc import Callable, Iterable, Iterator

from farkas.model.errors import FarkasWarning


def printable(text: str) -> str:
    """The text with control characters spelled out, so that it cannot steer a terminal."""
    if text.isprintable():
        return text
    return "".join([each if each.isprintable() else ascii(each)[1:-1] for each in text])


def as_seen(text: str) -> str:
    """What a reader sees of the text: no invisible marks, and one spelling of each accent."""
    visible = [each for each in text if unicodedata.category(each) != "Cf"]
    return unicodedata.normalize("NFC", "".join(visible))


def more_like_it(count: int) -> str:
    """The end of a warning that shows the first of `count` cases."""
    return f" (and {count - 1} more like it)" if count > 1 else ""


def counted(count: int, one: str, many: str = "") -> str:
    """`1 row`, `2 rows`; `many` is an irregular plural."""
    return f"{count} {one if count == 1 else many or one + 's'}"


def look_alikes(names: Iterable[str], key: Callable[[str], str]) -> Iterator[tuple[str, str]]:
    """The pairs (earlier, later) of different names with the same key."""
    first: dict[str, str] = {}
    return ((other, name) for name in names if (other := first.setdefault(key(name), name)) != name)


def warn_caller(message: str) -> None:
    """Issue a `FarkasWarning` that points at the nearest calling code outside farkas."""
    frame, level = sys._getframe(), 1
    while frame.f_back and frame.f_globals.get("__name__", "").startswith("farkas."):
        frame, level = frame.f_back, level + 1
    warnings.warn(message, FarkasWarning, stacklevel=level)
