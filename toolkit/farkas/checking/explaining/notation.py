"""What an explanation is made of, in any output: headings, prose and lists of formulas."""

import re
from collections.abc import Hashable, Iterable
from dataclasses import dataclass
from typing import Any, NamedTuple, TypeAlias

from gmpy2 import mpq

from farkas.certificates.proofs import Statement
from farkas.formats.proofs import labels
from farkas.model.numbers import ZERO, Sparse, approximately, exact
from farkas.model.wording import printable

MOST_BITS = 128
"""A number with more bits, about 40 digits, is shown rounded."""
MOST_MEMBERS = 12
"""The most members shown of a set that labels a row. The row itself is always shown whole."""

_WORD = re.compile(r"[^\W\d][\w.,#\[\]()]*")


@dataclass(frozen=True)
class Name:
    """A user's text, with nothing unprintable in it. Each output must escape it."""

    text: str


Formula: TypeAlias = tuple[Name | mpq | str, ...]
"""A `str` is a word or a sign of our own."""


class ProofLine(NamedTuple):
    """A formula, and where it comes from."""

    head: Formula
    body: Formula


@dataclass(frozen=True)
class Heading:
    text: str


Block: TypeAlias = Heading | str | list[ProofLine]


def is_long(value: mpq) -> bool:
    """Whether `number` rounds the value."""
    return value.numerator.bit_length() + value.denominator.bit_length() > MOST_BITS


def number(value: mpq) -> str:
    """The fraction, or a decimal after `~` if that is too long to read."""
    return f"~{approximately(value)}" if is_long(value) else str(value)


def variable(statement: Statement, j: int) -> Name:
    """A column's name, in quotes if it could be read as a number or a formula, as `1-2` could."""
    name = printable(str(statement.column_name(j)))
    return Name(name if _WORD.fullmatch(name) else '"' + name.replace('"', '""') + '"')


def signed_sum(terms: Iterable[tuple[mpq, Formula]]) -> Formula:
    """Σ coefficient·product, as one would write it. An empty product is a constant term."""
    parts: list[Name | mpq | str] = []
    for a, product in terms:
        if a:
            size = [] if abs(a) == 1 and product else [exact(abs(a))]
            parts += ["+" if a > 0 else "-", *size, *product]
    return tuple(parts[parts[0] == "+" :]) if parts else (ZERO,)


def linear(statement: Statement, terms: Sparse, constant: mpq = ZERO) -> Formula:
    """terms·x + constant."""
    products = [(a, (variable(statement, j),)) for j, a in sorted(terms.items())]
    return signed_sum([*products, (constant, ())])


def objective_of(statement: Statement) -> Formula:
    """The objective, with its constant."""
    return linear(statement, statement.objective or {}, statement.constant)


def label_name(label: Hashable) -> Name:
    """A row's label; a bound's reads `lower x`, and a vertex set's `{1, 2}`."""
    return Name(printable(_spelled(labels.encode(label))))


def _spelled(encoded: Any) -> str:
    match encoded:
        case list():
            return " ".join(map(_spelled, encoded))
        case {"set": members}:
            names = sorted(map(_spelled, members), key=lambda name: (len(name), name))
            more = f", ... {len(names)} in all" if len(names) > MOST_MEMBERS else ""
            return "{" + ", ".join(names[:MOST_MEMBERS]) + more + "}"
        case {"integer": text} | {"rational": text}:
            return number(mpq(text))
    return str(encoded)
