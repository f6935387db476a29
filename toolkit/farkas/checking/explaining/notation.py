"""What an explanation is made of, in any output: headings, prose and lists of formulas."""

import re
from collections.abc import Hashable, Iterable, Iterator
from dataclasses import dataclass, field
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
    key: Any = field(compare=False)
    """The label or the variable's name, as `labels.encode` gives it."""
    column: int | None = None

    @property
    def is_variable(self) -> bool:
        return self.column is not None


@dataclass(frozen=True)
class Power:
    base: Name
    exponent: int


@dataclass(frozen=True)
class Sentence:
    """Prose of our own, with formulas between dollar signs. It holds none of a user's text."""

    text: str

    def __str__(self) -> str:
        return self.text.replace("$", "")


Token: TypeAlias = Name | Power | Sentence | mpq | str
"""A `str` is a word or a sign of our own."""
Formula: TypeAlias = tuple[Token, ...]


class ProofLine(NamedTuple):
    """A formula, and where it comes from."""

    head: Formula
    body: Formula


@dataclass(frozen=True)
class Heading:
    text: str


@dataclass(frozen=True)
class MatrixTable:
    """A matrix, and the pairs (w, v) of the squares w·v·vᵀ that make it semidefinite."""

    entries: list[list[mpq]]
    squares: list[tuple[mpq, list[mpq]]]

    def lines(self) -> list[ProofLine]:
        """A line for each row and each square."""

        def spaced(values: list[mpq]) -> Formula:
            return tuple([token for value in values for token in ("|", value)][1:])

        rows = [ProofLine((f"row {i}",), spaced(row)) for i, row in enumerate(self.entries, 1)]
        return rows + [ProofLine(("v of weight", w), spaced(v)) for w, v in self.squares]


@dataclass(frozen=True)
class Details:
    """The steps of a long proof, which a screen shows on request."""

    steps: tuple["Block", ...]


Block: TypeAlias = Heading | str | Sentence | list[ProofLine] | MatrixTable | Details


def lines_of(blocks: Iterable[Block]) -> Iterator[ProofLine]:
    """Every formula in the blocks."""
    for block in blocks:
        match block:
            case Details(steps):
                yield from lines_of(steps)
            case MatrixTable():
                yield from block.lines()
            case list():
                yield from block


def is_long(value: mpq) -> bool:
    """Whether `number` rounds the value."""
    return value.numerator.bit_length() + value.denominator.bit_length() > MOST_BITS


def number(value: mpq) -> str:
    """The fraction, or a decimal after `~` if that is too long to read."""
    return f"~{approximately(value)}" if is_long(value) else str(value)


def variable(statement: Statement, j: int) -> Name:
    """A column's name, in quotes if it could be read as a number or a formula, as `1-2` could."""
    name = printable(str(statement.column_name(j)))
    given = name if statement.names is None else statement.names[j]
    key = given if isinstance(given, str) else labels.encode(given)
    is_compound = isinstance(key, list) or (isinstance(key, dict) and "set" in key)
    if not is_compound and not _WORD.fullmatch(name):
        name = '"' + name.replace('"', '""') + '"'
    return Name(name, key, j)


def signed_sum(terms: Iterable[tuple[mpq, Formula]]) -> Formula:
    """Σ coefficient·product, as one would write it. An empty product is a constant term."""
    parts: list[Token] = []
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
    key = labels.encode(label)
    return Name(printable(spelled(key)), key)


def in_order(members: list[Any]) -> list[Any]:
    """The encoded members of a set, shorter ones first, so that 9 comes before 10."""
    return sorted(members, key=lambda member: (len(text := spelled(member)), text))


def spelled(encoded: Any) -> str:
    """An encoded label as plain text."""
    match encoded:
        case list():
            return " ".join(map(spelled, encoded))
        case {"set": members}:
            names = list(map(spelled, in_order(members)))
            more = f", ... {len(names)} in all" if len(names) > MOST_MEMBERS else ""
            return "{" + ", ".join(names[:MOST_MEMBERS]) + more + "}"
        case {"integer": text} | {"rational": text}:
            return number(mpq(text))
        case {"float": text} | {"decimal": text}:
            return str(text)
        case {"bytes": digits}:
            return repr(bytes.fromhex(digits))
    return str(encoded)
