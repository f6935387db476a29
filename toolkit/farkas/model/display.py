"""How results, certificates and programs show at a prompt and in a notebook."""

import dataclasses
import html
from collections.abc import Callable, Iterable
from itertools import islice
from typing import Any

from gmpy2 import mpq, mpz

from farkas.model.numbers import approximately, brief, quoted
from farkas.model.row import Row

_MOST_ENTRIES, _MOST_CHARACTERS = 8, 200
"""The most entries shown of one collection, and the most characters of one text."""
_MOST_PARTS, _BITS_A_PART = 3000, 256
"""A notebook checks and spells out a certificate only up to this size, which keeps it quick."""
_MOST_SUMMARY = 3000
"""The most characters of the summary above a proof."""


class Abridged:
    """A base for dataclasses whose fields may hold thousands of numbers."""

    def __init_subclass__(cls) -> None:
        # `dataclass` writes its own, complete `__repr__` for any class that has none of its own.
        for name in {"__repr__", "_repr_pretty_"} - vars(cls).keys():
            setattr(cls, name, getattr(cls, name))

    def __repr__(self) -> str:
        fields = [f"{name}={_shown(value)}" for name, value in _fields(self).items()]
        return f"{type(self).__name__}({', '.join(fields)})"

    def _repr_pretty_(self, printer: Any, cycle: bool) -> None:
        """IPython's hook. It is plain text, so that no label can become markup."""
        first, *rest = _lines(self)
        printer.text(first)
        for line in rest:
            printer.break_()
            printer.text(line)


class ShownWithProof:
    """A base for answers with a `certificate`, whose proof a notebook shows below the fields."""

    def _repr_html_(self) -> str | None:
        page = getattr(getattr(self, "certificate", None), "_page", None)
        return None if page is None else page(self)


def proof_page(owner: Any, certificate: Any, explain: Callable[[Any], Any]) -> str | None:
    """HTML for a notebook; None, which leaves the plain text, if there is no proof to show."""
    try:
        summary = "\n".join(_lines(owner)) if isinstance(owner, Abridged) else repr(owner)
        if len(summary) > _MOST_SUMMARY:
            summary = f"{summary[:_MOST_SUMMARY]} …"
        if _is_small(certificate):
            proof = explain(certificate)._repr_html_()
        else:
            proof = "<p>The proof is long: <code>farkas.explain</code> checks and shows it.</p>"
    except Exception:  # a display must not fail a cell; `verify` says what is wrong
        return None
    return f"<pre>{html.escape(summary)}</pre>\n{proof}"


def _is_small(certificate: Any) -> bool:
    """Counts its parts, long numbers and texts as several, and stops once there are too many."""
    waiting, parts = [certificate], 0
    while waiting:
        inner: Any = ()
        match value := waiting.pop():
            case mpq() | mpz() | int():
                bits = value.numerator.bit_length() + value.denominator.bit_length()
                parts += bits // _BITS_A_PART
            case str():
                parts += len(value) // _MOST_CHARACTERS
            case Row():
                inner = value.terms, value.b, value.label
            case tuple() | list() | frozenset():
                inner = value
            case dict():
                inner = value.values()
            case _ if dataclasses.is_dataclass(value):
                inner = [getattr(value, each.name) for each in dataclasses.fields(value)]
        if (parts := parts + len(inner)) > _MOST_PARTS:
            return False
        waiting.extend(inner)
    return True


def _lines(owner: Any) -> list[str]:
    fields = {name: value for name, value in _fields(owner).items() if value is not None}
    lines = [type(owner).__name__]
    for name, value in fields.items():
        text = _shown(value)
        if isinstance(value, mpq) and "/" in text:
            text += f" ≈ {approximately(value)}"
        lines.append(f"  {name:>{max(map(len, fields))}}: {text}")
    return lines


def _fields(owner: Any) -> dict[str, Any]:
    """The fields to show. A keyword-only field is shown only if it is not None."""
    shown = [(each, getattr(owner, each.name)) for each in dataclasses.fields(owner) if each.repr]
    return {each.name: value for each, value in shown if value is not None or not each.kw_only}


def _shown(value: Any) -> str:
    match value:
        case mpq():
            return brief(value)
        case str():
            return quoted(str(value), _MOST_CHARACTERS)
        case Row(label=label) if label is not None:
            return f"<row {quoted(label)}>"
        case tuple() | list():
            return f"({_listed(map(_shown, value), len(value))})"
        case dict():
            return f"{{{_listed((f'{j}: {_shown(a)}' for j, a in value.items()), len(value))}}}"
    return quoted(value, _MOST_CHARACTERS)


def _listed(entries: Iterable[str], count: int) -> str:
    first: list[str] = []
    for entry in islice(entries, _MOST_ENTRIES):
        if first and sum(map(len, first)) + len(entry) > _MOST_CHARACTERS:
            break
        first.append(entry)
    return ", ".join(first) + (f", … {count} in all" if count > len(first) else "")
