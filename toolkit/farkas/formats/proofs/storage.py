"""Certificates as JSON; docs/certificates.md describes the format.

Loading checks the form of a file and believes nothing in it: the checker judges the claim.
A new kind of certificate needs an entry in `KINDS`, and one in `_PARTS` for each new field.
"""

import dataclasses
import json
import re
from collections.abc import Callable, Iterator, Sequence
from typing import Any, NamedTuple

from gmpy2 import mpq

from farkas.certificates.polynomials import NoSumOfSquares, SumOfSquares
from farkas.certificates.proofs import (
    Certificate,
    DualBound,
    EmptyBall,
    Feasible,
    Infeasible,
    Interior,
    Interval,
    Motzkin,
    Optimal,
    Statement,
    StrictlyFeasible,
    Tangent,
    Unbounded,
)
from farkas.certificates.semidefinite import MatrixInfeasible, MatrixInterval, MatrixRay
from farkas.formats.proofs import labels, matrices, polynomials
from farkas.formats.proofs.document import (
    below,
    declared,
    each,
    member,
    parse,
    rational,
    record,
    typed,
)
from farkas.model.errors import InputError
from farkas.model.files import FilePath, write_atomically
from farkas.model.numbers import Sparse, Vector, exact, quoted
from farkas.model.outcomes import Multipliers
from farkas.model.row import Row

FORMAT, VERSION = "farkas-certificate", 1
KINDS: dict[str, type[Certificate]] = {
    kind.claim: kind
    for kind in (
        Feasible,
        Infeasible,
        Optimal,
        DualBound,
        Unbounded,
        StrictlyFeasible,
        Motzkin,
        Interval,
        EmptyBall,
        Interior,
        MatrixInterval,
        MatrixInfeasible,
        MatrixRay,
        SumOfSquares,
        NoSumOfSquares,
    )
}

_STATEMENT_KEYS = ("n", "complete", "maximize", "objective", "constant", "names", "rows")
_FLAGS = ("relaxation", "rounded")
"""Fields of a statement that are written only if they are true."""
_INDEX = re.compile(r"0|[1-9][0-9]{0,17}")  # one spelling, so that no index can hide a repeat
_compact = json.JSONEncoder(separators=(",", ":"), check_circular=False).encode


def write_json(certificate: Certificate, path: FilePath) -> None:
    """Write a certificate atomically, packed if the name says so."""
    write_atomically(path, _lay_out(_write_certificate(certificate)))


def from_json(text: str) -> Certificate:
    """The certificate in `text`, not yet checked."""
    document = parse(text)
    if type(document) is not dict or document.get("format") != FORMAT:
        raise InputError(f'not a certificate: it lacks "format": "{FORMAT}"')
    record(document, ["version", "claim"], optional=document)
    if (version := member(document, "version", typed, int)) != VERSION:
        advice = "; a newer farkas may read it" if version > VERSION else ""
        raise InputError(f"the format has version {quoted(version)}, not {VERSION}{advice}")
    if (claim := member(document, "claim", typed, str)) not in KINDS:
        raise InputError(f"unknown claim {quoted(claim)}; the claims are {', '.join(KINDS)}")
    parts = _parts_of(KINDS[claim])
    record(document, ["format", "version", "claim", "statement", *parts])
    statement = member(document, "statement", _read_statement)
    proof = {name: member(document, name, part.read, statement) for name, part in parts.items()}
    return KINDS[claim](statement, **proof)


def _parts_of(kind: type[Certificate]) -> dict[str, "_Part"]:
    names = [field.name for field in dataclasses.fields(kind) if field.name != "statement"]
    nullable = ("lower", "upper", "point") if kind in (Interval, MatrixInterval) else ()
    return {name: _or_null(_PARTS[name]) if name in nullable else _PARTS[name] for name in names}


def _read_statement(value: Any) -> Statement:
    record(value, _STATEMENT_KEYS, ["kind", "facet_complexity", "inherited", *_FLAGS])
    n = member(value, "n", declared)
    statement = Statement(
        n,
        member(value, "rows", each, _read_row, n),
        member(value, "complete", typed, bool),
        None if value["objective"] is None else member(value, "objective", _read_terms, n),
        member(value, "maximize", typed, bool),
        member(value, "constant", rational),
        None if value["names"] is None else member(value, "names", _one_a_variable, n, typed, str),
        member(value, "kind", typed, str) if "kind" in value else None,
        member(value, "facet_complexity", _read_length) if "facet_complexity" in value else None,
    )
    flags: dict[str, Any] = {key: member(value, key, typed, bool) for key in _FLAGS if key in value}
    statement = dataclasses.replace(statement, **flags)
    if "inherited" not in value:
        return statement
    inherited = member(value, "inherited", each, _read_position, statement)
    return dataclasses.replace(statement, inherited=inherited)


def _read_length(value: Any) -> int:
    if typed(value, int) < 1:
        raise InputError(f"expected a positive integer, found {quoted(value)}")
    return value


def _read_row(value: Any, n: int) -> Row:
    record(value, ("a", "b"), ("equation", "label", "dense"))
    return Row.from_terms(
        member(value, "a", _read_terms, n),
        member(value, "b", rational),
        member(value, "label", labels.decode) if "label" in value else None,
        "equation" in value and member(value, "equation", typed, bool),
        n if "dense" in value and member(value, "dense", typed, bool) else None,
    )


def _read_terms(value: Any, n: int) -> Sparse:
    terms = {}
    for key, text in typed(value, dict).items():
        if not _INDEX.fullmatch(key) or (j := int(key)) >= n:
            raise InputError(f"{quoted(key)} is not the index of one of the {n} variables")
        if coefficient := rational(text):
            terms[j] = coefficient
    return terms


def _one_a_variable(value: Any, n: int, read: Callable[..., Any], *arguments: Any) -> tuple:
    if len(typed(value, list)) != n:
        raise InputError(f"there are {len(value)} entries for {n} variables")
    return each(value, read, *arguments)


def _read_vector(value: Any, statement: Statement) -> Vector:
    return _one_a_variable(value, statement.n, rational)


def _read_position(value: Any, statement: Statement) -> Row:
    return statement.rows[below(value, len(statement.rows))]


def _read_multiplier(value: Any, statement: Statement) -> tuple[Row, mpq]:
    if len(typed(value, list)) != 2:
        raise InputError(f"expected a row's position and a multiplier, found {quoted(value)}")
    return _read_position(value[0], statement), rational(value[1])


def _read_block(value: Any) -> tuple[str, int]:
    if len(typed(value, list)) != 2:
        raise InputError(f"expected a cone's kind and its size, found {quoted(value)}")
    return typed(value[0], str), _read_length(value[1])


def _read_tangent(value: Any, statement: Statement) -> Tangent:
    record(value, ("weight", "point", "value", "gradient"))
    return Tangent(
        member(value, "weight", rational),
        member(value, "point", _read_vector, statement),
        member(value, "value", rational),
        member(value, "gradient", _read_vector, statement),
    )


def _write_tangent(tangent: Tangent) -> dict[str, Any]:
    return {
        "weight": _write_number(tangent.weight),
        "point": _write_vector(tangent.point, []),
        "value": _write_number(tangent.value),
        "gradient": _write_vector(tangent.gradient, []),
    }


def _write_certificate(certificate: Certificate) -> dict[str, Any]:
    if (kind := KINDS.get(getattr(certificate, "claim", ""))) is None:
        raise InputError(f"{quoted(certificate)} is no certificate that the format can hold")
    statement = certificate.statement
    rows = list(statement.rows)
    proof = {
        name: part.write(getattr(certificate, name), rows) for name, part in _parts_of(kind).items()
    }
    phi = statement.facet_complexity
    inherited = _write_positions(statement.inherited, rows, "comes from start")
    stated = {
        **({} if statement.kind is None else {"kind": str(statement.kind)}),
        **({} if phi is None else {"facet_complexity": int(phi)}),
        "n": int(statement.n),
        "complete": bool(statement.complete),
        "maximize": bool(statement.maximize),
        "objective": None if statement.objective is None else _write_terms(statement.objective),
        "constant": _write_number(statement.constant),
        "names": None if statement.names is None else tuple(map(str, statement.names)),
        **{key: True for key in _FLAGS if getattr(statement, key)},
        **({"inherited": inherited} if inherited else {}),
        "rows": [_write_row(row) for row in rows],
    }
    return {"format": FORMAT, "version": VERSION, "claim": kind.claim, **proof, "statement": stated}


def _write_number(value: mpq) -> str:
    return str(exact(value))


def _write_terms(terms: Sparse) -> dict[str, str]:
    return {str(j): _write_number(terms[j]) for j in sorted(terms)}


def _write_row(row: Row) -> dict[str, Any]:
    members = {} if row.label is None else {"label": labels.encode(row.label)}
    members["a"], members["b"] = _write_terms(row.terms), _write_number(row.b)
    if row.equation:
        members["equation"] = True
    if row.length is not None:
        members["dense"] = True
    return members


def _write_vector(values: Vector, rows: list[Row]) -> tuple[str, ...]:
    return tuple(map(_write_number, values))


def _write_multipliers(multipliers: Multipliers, rows: list[Row]) -> list[tuple[int, str]]:
    positions = _write_positions([row for row, _ in multipliers], rows, "has a multiplier")
    return [(i, _write_number(y)) for i, (_, y) in zip(positions, multipliers, strict=True)]


def _write_positions(used: Sequence[Row], rows: list[Row], role: str) -> tuple[int, ...]:
    """Rows go by position. One that the statement has under another label joins `rows`."""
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


def _lay_out(document: dict[str, Any], indent: str = "") -> Iterator[str]:
    """A key a line; a list has an entry a line, whereas a tuple stays on one."""
    inner = indent + " "
    for position, (key, value) in enumerate(document.items()):
        yield f'{"," if position else "{"}\n{inner}"{key}": '
        if key == "statement":
            yield from _lay_out(value, inner)
        elif type(value) is list and value:
            yield "[\n" + ",\n".join([f"{inner} {_compact(entry)}" for entry in value])
            yield f"\n{inner}]"
        else:
            yield _compact(value)
    yield f"\n{indent}}}" if indent else "\n}\n"


class _Part(NamedTuple):
    """How one field of a certificate is stored."""

    write: Callable[[Any, list[Row]], Any]
    read: Callable[[Any, Statement], Any]


def _or_null(part: _Part) -> _Part:
    return _Part(
        lambda value, rows: None if value is None else part.write(value, rows),
        lambda value, statement: None if value is None else part.read(value, statement),
    )


_NUMBER = _Part(lambda value, _: _write_number(value), lambda text, _: rational(text))
_PARTS = {
    **{name: _Part(*pair) for name, pair in polynomials.FIELDS.items()},
    **dict.fromkeys(("value", "lower", "upper", "radius"), _NUMBER),
    "tangents": _Part(
        lambda tangents, _: list(map(_write_tangent, tangents)),
        lambda tangents, statement: each(tangents, _read_tangent, statement),
    ),
    "point": _Part(_write_vector, _read_vector),
    "blocks": _Part(lambda blocks, _: list(blocks), lambda blocks, _: each(blocks, _read_block)),
    "ray": _Part(_write_vector, _read_vector),
    "pencils": _Part(
        lambda pencils, _: list(map(matrices.write_pencil, pencils)),
        lambda pencils, statement: matrices.read_pencils(pencils, statement.n),
    ),
    "squares": _Part(
        lambda factors, _: list(map(matrices.write_squares, factors)),
        lambda factors, _: each(factors, matrices.read_squares),
    ),
    "duals": _Part(
        lambda duals, _: list(map(matrices.write_dual, duals)),
        lambda duals, _: each(duals, matrices.read_dual),
    ),
    "strict": _Part(
        lambda strict, rows: _write_positions(strict, rows, "is strict"),
        lambda positions, statement: each(positions, _read_position, statement),
    ),
    "multipliers": _Part(
        _write_multipliers, lambda pairs, statement: each(pairs, _read_multiplier, statement)
    ),
}
