"""Writing the certificate of a linear program as VIPR 1.0; docs/vipr.md says what goes where."""

import os
from collections import Counter
from collections.abc import Hashable, Iterable, Iterator, Sequence
from dataclasses import replace
from typing import TypeAlias

from gmpy2 import mpq

from farkas.certificates.proofs import (
    Certificate,
    DualBound,
    Feasible,
    Infeasible,
    Optimal,
    Statement,
)
from farkas.certificates.vipr_identity import as_word
from farkas.certificates.vipr_stream import EXCERPT, RELAXATION, ROUNDED
from farkas.formats.text.unpacking import without_packing
from farkas.model.errors import InputError
from farkas.model.files import FilePath, write_atomically
from farkas.model.names import name_text
from farkas.model.numbers import ONE, ZERO, Sparse, dot, quoted, sparse
from farkas.model.outcomes import Multipliers
from farkas.model.row import Row, orientation

WRITABLE = (Optimal, DualBound, Feasible, Infeasible)
_Writable: TypeAlias = Optimal | DualBound | Feasible | Infeasible


def names_vipr(path: FilePath) -> bool:
    """Whether the name of a file asks for VIPR."""
    return without_packing(os.fsdecode(path)).lower().endswith(".vipr")


def write_vipr(certificate: Certificate, path: FilePath) -> None:
    """Write a certificate atomically. Its claim is copied, not checked."""
    if not isinstance(certificate, WRITABLE):
        claim = quoted(certificate.claim)
        raise InputError(f"VIPR cannot state the claim {claim}; save this certificate as JSON")
    if certificate.statement.constant:
        certificate = _with_constant_as_variable(certificate)
    write_atomically(path, (f"{line}\n" for line in _lines(certificate)))


def _with_constant_as_variable(certificate: _Writable) -> _Writable:
    """The same proof with one more variable, fixed at 1, whose cost is the constant."""
    old = certificate.statement
    fixed = Row.from_terms({old.n: ONE}, ONE, ("fixed", "constant"), equation=True)
    statement = replace(
        old,
        n=old.n + 1,
        rows=(fixed, *old.rows),
        objective={**(old.objective or {}), old.n: old.constant},
        constant=ZERO,
        names=(*map(old.column_name, range(old.n)), "constant"),
    )
    match certificate:
        case Optimal(value=value, point=point, multipliers=multipliers):
            weight = old.sign * old.constant
            return Optimal(statement, value, (*point, ONE), (*multipliers, (fixed, weight)))
        case DualBound(value=value, multipliers=multipliers):
            return DualBound(statement, value, (*multipliers, (fixed, old.sign * old.constant)))
        case Feasible(point=point):
            return Feasible(statement, (*point, ONE))
    return replace(certificate, statement=statement)


def _lines(certificate: _Writable) -> Iterator[str]:
    statement = certificate.statement
    rows = sorted(statement.rows, key=lambda row: not _is_bound(row))
    *names, conclusion = _distinct([*map(_row_name, rows), "conclusion"])
    if not statement.complete:
        yield EXCERPT
    if statement.relaxation:
        yield RELAXATION
    if statement.rounded:
        yield ROUNDED
    yield f"VER 1.0\nVAR {statement.n}"
    yield from _distinct(as_word(str(statement.column_name(j))) for j in range(statement.n))
    yield f"INT 0\nOBJ {'max' if statement.maximize else 'min'}"
    yield _pairs(statement.objective or {})
    yield f"CON {len(rows)} {sum(map(_is_bound, rows))}"
    for name, row in zip(names, rows, strict=True):
        sign = orientation(row)
        sense = "E" if row.equation else "L" if sign > 0 else "G"
        yield f"{name} {sense} {sign * row.b} {_pairs({j: sign * a for j, a in row.terms.items()})}"
    yield f"RTP {_claim(certificate)}"
    if isinstance(certificate, Infeasible | DualBound):
        yield "SOL 0"
    else:
        yield f"SOL 1\npoint {_pairs(sparse(certificate.point))}"
    if isinstance(certificate, Feasible):
        yield "DER 0"
    else:
        yield f"DER 1\n{conclusion} {_derivation(certificate, rows)} -1"


def _claim(certificate: _Writable) -> str:
    statement: Statement = certificate.statement
    match certificate:
        case Optimal(value=value):
            return f"range {value} {value}"
        case DualBound(value=value):
            return f"range -inf {value}" if statement.maximize else f"range {value} inf"
        case Feasible(point=point):
            value = dot(statement.objective or {}, point)
            return f"range {value} inf" if statement.maximize else f"range -inf {value}"
    return "infeas"


def _derivation(certificate: Optimal | DualBound | Infeasible, rows: list[Row]) -> str:
    if isinstance(certificate, Optimal | DualBound):
        sign = certificate.statement.sign
        claimed = f"{'L' if sign > 0 else 'G'} {certificate.value} OBJ"
    else:
        sign = 1
        claimed = f"L {sum((y * row.b for row, y in certificate.multipliers), ZERO)} 0"
    weights = {i: sign * y for i, y in oriented_weights(rows, certificate.multipliers).items()}
    return f"{claimed} {{ lin {_pairs(weights)} }}"


def oriented_weights(rows: Sequence[Row], multipliers: Multipliers) -> Sparse:
    """The multipliers by position in `rows`, for rows that are written in their `orientation`."""
    by_object = {id(row): i for i, row in enumerate(rows)}
    by_content: dict[Hashable, int] = {}
    weights: Sparse = {}
    for row, y in multipliers:
        if (i := by_object.get(id(row))) is None:
            by_content = by_content or {each.content(): i for i, each in enumerate(rows)}
            if (i := by_content.get(row.content())) is None:
                raise InputError(f"{quoted(row, 120)} has a multiplier but is not in the problem")
        weights[i] = weights.get(i, ZERO) + orientation(row) * mpq(y)
    return weights


def _is_bound(row: Row) -> bool:
    return len(row.terms) == 1 and orientation(row) in row.terms.values()


def _pairs(values: Sparse) -> str:
    return "  ".join([str(len(values)), *[f"{j} {values[j]}" for j in sorted(values)]])


def _row_name(row: Row) -> str:
    label = "row" if row.label is None else row.label
    parts = label if isinstance(label, tuple) else (label,)
    return as_word(":".join(map(_part_text, parts)))


def _part_text(part: Hashable) -> str:
    return name_text(part) if isinstance(part, str | tuple | frozenset) else quoted(part)


def _distinct(words: Iterable[str]) -> Iterator[str]:
    r"""The words, with `\2`, `\3`, … after a repeat. `as_word` makes no such ending."""
    seen: Counter[str] = Counter()
    for word in words:
        seen[word] += 1
        yield word if seen[word] == 1 else f"{word}\\{seen[word]}"
