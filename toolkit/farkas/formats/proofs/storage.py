"""Certificates as JSON; docs/certificates.md describes the format.

Loading checks only the form of a file. The checker decides whether its claim is proven.
A new kind of certificate needs an entry in `KINDS`, and one in `FIELDS` for each new field.
"""

import dataclasses
import json
import re
from collections.abc import Iterator
from typing import Any

from farkas.certificates.analysis import Analyzed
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
    Unbounded,
)
from farkas.certificates.semidefinite import MatrixInfeasible, MatrixInterval, MatrixRay
from farkas.formats.proofs import fields, labels
from farkas.formats.proofs.document import declared, each, member, parse, rational, record, typed
from farkas.formats.proofs.fields import FIELDS, Codec, per_variable, read_positive, write_number
from farkas.formats.proofs.findings import PARTS, FindingReader, FindingWriter
from farkas.model.errors import InputError
from farkas.model.files import FilePath, write_atomically
from farkas.model.limits import current
from farkas.model.numbers import Sparse, quoted
from farkas.model.row import Row

FORMAT, VERSION = "farkas-certificate", 2
"""The newest version. A file is written in the lowest that holds its labels and names."""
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
        Analyzed,
    )
}

_STATEMENT_KEYS = ("n", "complete", "maximize", "objective", "constant", "names", "rows")
_FLAGS = ("relaxation", "rounded")
"""Fields of a statement that are written only if they are true."""
_INDEX = re.compile(r"0|[1-9][0-9]{0,17}")  # one spelling, so that no index can hide a repeat
_compact = json.JSONEncoder(separators=(",", ":"), check_circular=False).encode


def write_json(certificate: Certificate, path: FilePath) -> None:
    """Write a certificate atomically, packed if the name says so."""
    writer = labels.LabelWriter()
    write_atomically(path, _lay_out(_write_certificate(certificate, writer)))
    writer.warn()


def from_json(text: str) -> Certificate:
    """The certificate in `text`, not yet checked."""
    document = parse(text)
    if type(document) is not dict or document.get("format") != FORMAT:
        raise InputError(f'not a certificate: it lacks "format": "{FORMAT}"')
    record(document, ["version", "claim"], optional=document)
    if not 1 <= (version := member(document, "version", typed, int)) <= VERSION:
        advice = "; a newer farkas may read it" if version > VERSION else ""
        raise InputError(f"the format has version {quoted(version)}, not 1 or {VERSION}{advice}")
    if (claim := member(document, "claim", typed, str)) not in KINDS:
        raise InputError(f"unknown claim {quoted(claim)}; the claims are {', '.join(KINDS)}")
    if KINDS[claim] is Analyzed:
        return _read_analysis(document, version)
    parts = _codecs_of(KINDS[claim])
    record(document, ["format", "version", "claim", "statement", *parts])
    statement = member(document, "statement", _read_statement, version)
    proof = {name: member(document, name, part.read, statement) for name, part in parts.items()}
    return KINDS[claim](statement, **proof)


def _read_analysis(document: dict[str, Any], version: int) -> Analyzed:
    record(document, ["format", "version", "claim", "statement", *PARTS])
    statement = member(document, "statement", _read_statement, version)
    reader = FindingReader(statement, _read_variants_row, _read_index)
    parts = {name: member(document, name, reader.read, hint) for name, hint in PARTS.items()}
    return Analyzed(statement, **parts)


def _read_variants_row(value: Any) -> Row:
    """A variant may have more variables than the statement, so the checker bounds the indices."""
    return _read_row(record(value, ("a", "b"), ("equation", "label")), current().size)


def _write_variants_row(row: Row, writer: labels.LabelWriter) -> dict[str, Any]:
    return {key: part for key, part in _write_row(row, writer).items() if key != "dense"}


def _read_index(key: str) -> int:
    if not _INDEX.fullmatch(key):
        raise InputError(f"{quoted(key)} is no index")
    return int(key)


def _codecs_of(kind: type[Certificate]) -> dict[str, Codec]:
    names = [field.name for field in dataclasses.fields(kind) if field.name != "statement"]
    nullable = ("lower", "upper", "point") if kind in (Interval, MatrixInterval) else ()
    return {key: fields.or_null(FIELDS[key]) if key in nullable else FIELDS[key] for key in names}


def _read_statement(value: Any, version: int) -> Statement:
    record(value, _STATEMENT_KEYS, ["kind", "facet_complexity", "inherited", "suggested", *_FLAGS])
    n = member(value, "n", declared)
    statement = Statement(
        n,
        member(value, "rows", each, _read_row, n),
        member(value, "complete", typed, bool),
        None if value["objective"] is None else member(value, "objective", _read_terms, n),
        member(value, "maximize", typed, bool),
        member(value, "constant", rational),
        None
        if value["names"] is None
        else member(value, "names", per_variable, n, labels.decode_name, version),
        member(value, "kind", typed, str) if "kind" in value else None,
        member(value, "facet_complexity", read_positive) if "facet_complexity" in value else None,
    )
    extra: dict[str, Any] = {key: member(value, key, typed, bool) for key in _FLAGS if key in value}
    for key in value.keys() & {"inherited", "suggested"}:
        extra[key] = member(value, key, each, fields.read_position, statement)
    return dataclasses.replace(statement, **extra)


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


def _write_certificate(certificate: Certificate, writer: labels.LabelWriter) -> dict[str, Any]:
    if (kind := KINDS.get(getattr(certificate, "claim", ""))) is None:
        raise InputError(f"{quoted(certificate)} is no certificate that the format can hold")
    statement = certificate.statement
    rows = list(statement.rows)
    if kind is Analyzed:
        write = FindingWriter(statement, lambda row: _write_variants_row(row, writer)).write
        proof = {name: write(getattr(certificate, name), hint) for name, hint in PARTS.items()}
    else:
        codecs = _codecs_of(kind).items()
        proof = {name: part.write(getattr(certificate, name), rows) for name, part in codecs}
    phi = statement.facet_complexity
    inherited = fields.write_positions(statement.inherited, rows, "comes from start")
    if suggested := fields.write_positions(statement.suggested, rows, "comes from a float oracle"):
        writer.version = max(writer.version, 2)
    stated = {
        **({} if statement.kind is None else {"kind": str(statement.kind)}),
        **({} if phi is None else {"facet_complexity": int(phi)}),
        "n": int(statement.n),
        "complete": bool(statement.complete),
        "maximize": bool(statement.maximize),
        "objective": None if statement.objective is None else _write_terms(statement.objective),
        "constant": write_number(statement.constant),
        "names": None if statement.names is None else writer.names(statement.names),
        **{key: True for key in _FLAGS if getattr(statement, key)},
        **({"inherited": inherited} if inherited else {}),
        **({"suggested": suggested} if suggested else {}),
        "rows": [_write_row(row, writer) for row in rows],
    }
    return {
        "format": FORMAT,
        "version": writer.version,
        "claim": kind.claim,
        **proof,
        "statement": stated,
    }


def _write_terms(terms: Sparse) -> dict[str, str]:
    return {str(j): write_number(terms[j]) for j in sorted(terms)}


def _write_row(row: Row, writer: labels.LabelWriter) -> dict[str, Any]:
    members = {} if row.label is None else {"label": writer.label(row.label)}
    members["a"], members["b"] = _write_terms(row.terms), write_number(row.b)
    if row.equation:
        members["equation"] = True
    if row.length is not None:
        members["dense"] = True
    return members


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
