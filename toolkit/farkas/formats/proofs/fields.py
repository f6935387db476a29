"""How each field of a certificate is stored in JSON. One `Codec` both writes and reads it.

Only the form is checked here. Whether the numbers prove anything is for the checker to say.
"""

import re
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

from gmpy2 import mpq, mpz

from farkas.certificates.polynomials import Monomial
from farkas.certificates.proofs import (
    Statement,
    Tangent,
)
from farkas.certificates.semidefinite import (
    DualMatrix,
    Squares,
)
from farkas.formats.proofs.document import below, declared, each, member, rational, record, typed
from farkas.model.errors import InputError
from farkas.model.limits import check_limit
from farkas.model.numbers import check_digits, exact, quoted
from farkas.model.outcomes import Multipliers
from farkas.model.row import Row
from farkas.model.semidefinite import Pencil, Symmetric

_INTEGER = re.compile(r"-?[0-9]+")


class Codec(NamedTuple):
    """`write(value, rows)` gives JSON, and `read(json, statement)` gives the value back.

    What is written as a list is laid out with an entry a line; a tuple stays on one line.
    """

    write: Callable[[Any, list[Row]], Any]
    read: Callable[[Any, Statement], Any]


def or_null(codec: Codec) -> Codec:
    """The same field, which may also be None."""
    return Codec(
        lambda value, rows: None if value is None else codec.write(value, rows),
        lambda value, statement: None if value is None else codec.read(value, statement),
    )


def _list_of(codec: Codec) -> Codec:
    return Codec(
        lambda values, rows: [codec.write(value, rows) for value in values],
        lambda values, statement: each(values, codec.read, statement),
    )


def _object(build: Callable[..., Any], **members: Codec) -> Codec:
    """An object with these keys. They are a value's attributes, or its entries if it is a tuple."""

    def write(value: Any, rows: list[Row]) -> dict[str, Any]:
        parts = value if isinstance(value, tuple) else [getattr(value, key) for key in members]
        return {key: members[key].write(v, rows) for key, v in zip(members, parts, strict=True)}

    def read(value: Any, statement: Statement) -> Any:
        record(value, members)
        return build(*[member(value, key, members[key].read, statement) for key in members])

    return Codec(write, read)


def _entries(value: Any, count: int, expected: str) -> list[Any]:
    if len(typed(value, list)) != count:
        raise InputError(f"expected {expected}, found {quoted(value)}")
    return value


def _as_dict(pairs: Sequence[tuple[Any, Any]], what: str) -> dict[Any, Any]:
    found = {}
    for key, value in pairs:
        if key in found:
            raise InputError(f"{what.format(key)} stands twice")
        found[key] = value
    return found


def write_number(value: mpq) -> str:
    """Integers are strings too, since many readers of JSON round long ones."""
    return str(exact(value))


def read_positive(value: Any) -> int:
    """An integer of at least 1."""
    if typed(value, int) < 1:
        raise InputError(f"expected a positive integer, found {quoted(value)}")
    return value


def per_variable(value: Any, n: int, read: Callable[..., Any], *arguments: Any) -> tuple:
    """A list with an entry for each of the `n` variables."""
    if len(typed(value, list)) != n:
        raise InputError(f"there are {len(value)} entries for {n} variables")
    return each(value, read, *arguments)


def write_positions(used: Sequence[Row], rows: list[Row], role: str) -> tuple[int, ...]:
    """The positions of `used` in `rows`. A row that is there under another label is appended."""
    positions = {id(row): i for i, row in enumerate(rows)}
    if copies := [row for row in used if id(row) not in positions]:
        equals = {row: i for i, row in enumerate(rows)}
        contents = {row.content() for row in rows}
        for row in copies:
            if row.content() not in contents:
                raise InputError(f"{quoted(row, 120)} {role} but is not in the problem")
            positions[id(row)] = equals.setdefault(row, len(rows))
            if positions[id(row)] == len(rows):
                rows.append(row)
    return tuple([positions[id(row)] for row in used])


def read_position(value: Any, statement: Statement) -> Row:
    """The statement's row at a position."""
    return statement.rows[below(value, len(statement.rows))]


def _write_multipliers(multipliers: Multipliers, rows: list[Row]) -> list[tuple[int, str]]:
    positions = write_positions([row for row, _ in multipliers], rows, "has a multiplier")
    return [(i, write_number(y)) for i, (_, y) in zip(positions, multipliers, strict=True)]


def _read_multiplier(value: Any, statement: Statement) -> tuple[Row, mpq]:
    position, y = _entries(value, 2, "a row's position and a multiplier")
    return read_position(position, statement), rational(y)


def _read_block(value: Any, _: Statement) -> tuple[str, int]:
    kind, size = _entries(value, 2, "a cone's kind and its size")
    return typed(kind, str), read_positive(size)


def _read_integer(value: Any) -> int:
    if type(value) is not str or not _INTEGER.fullmatch(value):
        raise InputError(f'expected a string such as "-3", found {quoted(value)}')
    check_digits(value)
    return int(mpz(value, 10))


def _write_matrix(matrix: Symmetric, _: object = None) -> list[tuple[int, int, str]]:
    return [(int(i), int(j), write_number(value)) for (i, j), value in sorted(matrix.items())]


def _read_matrix(value: Any, _: object = None) -> Symmetric:
    return _as_dict(each(value, _read_matrix_entry), "the place {}")


def _read_matrix_entry(value: Any) -> tuple[tuple[int, int], mpq]:
    i, j, number = _entries(value, 3, "a row, a column and a number")
    return (declared(i), declared(j)), rational(number)


def _read_pencil_term(value: Any, n: int) -> tuple[int, Symmetric]:
    j, matrix = _entries(value, 2, "a variable's index and a matrix")
    return below(j, n), _read_matrix(matrix)


def _read_pencils(value: Any, statement: Statement) -> tuple[Pencil, ...]:
    pencils = each(value, _PENCIL.read, statement)
    entries = sum(pencil.order**2 for pencil in pencils)
    check_limit("entries", entries, "the number of entries in the blocks")
    return pencils


def _read_polynomial_term(value: Any, n: int) -> tuple[Monomial, mpq]:
    if len(typed(value, list)) != 2 or len(typed(value[0], list)) != n:
        raise InputError(f"expected {n} exponents and a coefficient, found {quoted(value)}")
    return each(value[0], declared), rational(value[1])


_NUMBER = Codec(lambda value, _: write_number(value), lambda text, _: rational(text))
_VECTOR = Codec(
    lambda values, _: tuple(map(write_number, values)),
    lambda values, statement: per_variable(values, statement.n, rational),
)
_MATRIX = Codec(_write_matrix, _read_matrix)
_PENCIL = _object(
    Pencil,
    order=Codec(lambda order, _: int(order), lambda order, _: declared(order)),
    constant=_MATRIX,
    terms=Codec(
        lambda terms, _: [(int(j), _write_matrix(terms[j])) for j in sorted(terms)],
        lambda terms, given: _as_dict(each(terms, _read_pencil_term, given.n), "the variable {}"),
    ),
)
_INTEGER_ROW = Codec(_VECTOR.write, lambda row, _: each(row, _read_integer))
_SQUARES = _object(Squares, weights=_list_of(_NUMBER), rows=_list_of(_INTEGER_ROW))
_POLYNOMIAL = Codec(
    lambda terms, _: [(m, write_number(terms[m])) for m in sorted(terms, reverse=True)],
    lambda terms, given: _as_dict(each(terms, _read_polynomial_term, given.n), "a monomial"),
)
_TANGENT = _object(Tangent, weight=_NUMBER, point=_VECTOR, value=_NUMBER, gradient=_VECTOR)

FIELDS = {
    **dict.fromkeys(("value", "lower", "upper", "radius", "bound"), _NUMBER),
    **dict.fromkeys(("point", "ray"), _VECTOR),
    **dict.fromkeys(("polynomial", "functional"), _POLYNOMIAL),
    "multipliers": Codec(_write_multipliers, lambda ys, given: each(ys, _read_multiplier, given)),
    "strict": Codec(
        lambda strict, rows: write_positions(strict, rows, "is strict"),
        lambda positions, statement: each(positions, read_position, statement),
    ),
    "tangents": _list_of(_TANGENT),
    "blocks": _list_of(Codec(lambda block, _: block, _read_block)),
    "pencils": Codec(_list_of(_PENCIL).write, _read_pencils),
    "squares": _list_of(_SQUARES),
    "duals": _list_of(_object(DualMatrix, entries=_MATRIX, squares=_SQUARES)),
    "shifted": Codec(lambda flag, _: bool(flag), lambda flag, _: typed(flag, bool)),
    "factor": _SQUARES,
    "summands": _list_of(_object(lambda *pair: pair, weight=_NUMBER, terms=_POLYNOMIAL)),
}
"""By the name of the certificate's field."""
