"""The findings of an analysis as JSON, by the annotations of their fields.

Reading gives each field a value of its annotated type, or fails. A row or a vector that many
findings share is written once.
"""

import dataclasses
import enum
from collections.abc import Callable, Mapping
from functools import cache
from types import NoneType, UnionType
from typing import Any, Literal, TypeVar, Union, get_args, get_origin, get_type_hints

from gmpy2 import mpq

from farkas.certificates import analysis_verdict  # noqa: F401  (it loads every kind of finding)
from farkas.certificates.analysis import AnalysisFinding
from farkas.certificates.proofs import Statement
from farkas.formats.proofs.document import below, declared, each, member, rational, record, typed
from farkas.formats.proofs.fields import write_number
from farkas.model.errors import InputError
from farkas.model.limits import check_limit
from farkas.model.numbers import ZERO, Vector, quoted
from farkas.model.outcomes import (
    FeasiblePoint,
    Infeasibility,
    Multipliers,
    Optimum,
    Outcome,
    UnboundedRay,
)
from farkas.model.row import Row

PARTS: dict[str, Any] = {"known": int, "outcome": Outcome, "findings": tuple[AnalysisFinding, ...]}
"""The fields of the certificate, in the order in which their rows and vectors are numbered."""
_OUTCOMES = {
    FeasiblePoint: "feasible",
    Infeasibility: "infeasible",
    Optimum: "optimal",
    UnboundedRay: "unbounded",
}
_FREE_ZEROS = 100
"""So many zeros for each stored entry of a vector do not count towards the limit `entries`."""


@cache
def _fields(kind: type) -> dict[str, Any]:
    """The type of each field of a dataclass or a named tuple."""
    hints = get_type_hints(kind)
    names = getattr(kind, "_fields", None) or [each.name for each in dataclasses.fields(kind)]
    return {key: Multipliers if isinstance(hints[key], TypeVar) else hints[key] for key in names}


def _tag(kind: type) -> str:
    return _OUTCOMES.get(kind) or getattr(kind, "kind", kind.__name__.lower())


def _choices(hint: Any) -> dict[str, type] | None:
    """The records that a field may hold, by their tags; None if it has just one type."""
    if get_origin(hint) in (Union, UnionType):
        kinds = [get_origin(each) or each for each in get_args(hint) if each is not NoneType]
        return {_tag(kind): kind for kind in kinds} if len(kinds) > 1 else None
    if hint is not AnalysisFinding:
        return None
    kinds = hint.__subclasses__()
    for kind in kinds:
        kinds += kind.__subclasses__()
    ours = [kind for kind in kinds if kind.__module__.startswith("farkas.certificates.")]
    return {kind.kind: kind for kind in ours if "kind" in vars(kind)}


def _without_none(hint: Any) -> Any:
    [kind] = [each for each in get_args(hint) if each is not NoneType]
    return kind


class FindingWriter:
    """Writes the parts of one certificate."""

    def __init__(self, statement: Statement, write_row: Callable[[Row], Any]) -> None:
        self._write_row = write_row
        self._rows = {row: i for i, row in reversed(list(enumerate(statement.rows)))}
        self._row_count = len(statement.rows)
        self._vectors: dict[Any, int] = {}

    def write(self, value: Any, hint: Any) -> Any:
        """The value as JSON."""
        origin, arguments = get_origin(hint), get_args(hint)
        if value is None:
            return None
        if hint is mpq:
            return write_number(value)
        if hint is Row:
            return self._row(value)
        if hint == Vector:
            return self._vector(value)
        if hint in (int, bool, str):
            return hint(value)
        if (choices := _choices(hint)) is not None:
            if choices.get(tag := _tag(type(value))) is not type(value):
                raise InputError(f"{quoted(value)} is no finding that the format can hold")
            return {"kind": tag, **self.write(value, type(value))}
        if origin in (Union, UnionType):
            return self.write(value, _without_none(hint))
        if origin is Literal or isinstance(value, enum.Enum):
            return getattr(value, "value", value)
        if origin in (dict, Mapping):
            return {str(j): self.write(value[j], arguments[1]) for j in sorted(value)}
        if origin is frozenset:
            return [self.write(entry, arguments[0]) for entry in sorted(value)]
        if origin is tuple:
            hints = arguments[:1] * len(value) if arguments[-1] is ... else arguments
            return [self.write(*pair) for pair in zip(value, hints, strict=True)]
        parts = _fields(origin or hint)
        return {key: self.write(getattr(value, key), part) for key, part in parts.items()}

    def _row(self, row: Row) -> Any:
        if (position := self._rows.get(row)) is not None:
            return position
        self._rows[row], self._row_count = self._row_count, self._row_count + 1
        return self._write_row(row)

    def _vector(self, x: Vector) -> Any:
        entries = {str(j): write_number(value) for j, value in enumerate(x) if value}
        if (position := self._vectors.get(key := (len(x), *entries.items()))) is not None:
            return position
        self._vectors[key] = len(self._vectors)
        return {"length": len(x), "entries": entries}


class FindingReader:
    """Reads the parts of one certificate."""

    def __init__(
        self,
        statement: Statement,
        read_row: Callable[[Any], Row],
        read_index: Callable[[str], int],
    ) -> None:
        self._read_row, self._read_index = read_row, read_index
        self._rows = list(statement.rows)
        self._vectors: list[Vector] = []
        self._zeros = self._depth = 0

    def read(self, value: Any, hint: Any) -> Any:
        """A value of the type `hint`."""
        origin, arguments = get_origin(hint), get_args(hint)
        if hint is mpq:
            return rational(value)
        if hint is Row:
            return self._shared(value, self._rows, self._read_row)
        if hint == Vector:
            return self._shared(value, self._vectors, self._vector)
        if hint in (int, bool, str):
            return typed(value, hint)
        if origin in (Union, UnionType) and value is None and NoneType in arguments:
            return None
        if (choices := _choices(hint)) is not None:
            return self._chosen(value, choices)
        if origin in (Union, UnionType):
            return self.read(value, _without_none(hint))
        if origin is Literal or isinstance(hint, enum.EnumType):
            return _one_of(value, arguments or list(hint))
        if origin in (dict, Mapping):
            keys = typed(value, dict)
            return {self._read_index(j): member(value, j, self.read, arguments[1]) for j in keys}
        if origin is frozenset or (origin is tuple and arguments[-1] is ...):
            return origin(each(value, self.read, arguments[0]))
        if origin is tuple:
            if len(typed(value, list)) != len(arguments):
                raise InputError(f"expected {len(arguments)} entries, found {quoted(value)}")
            return tuple([member(value, i, self.read, part) for i, part in enumerate(arguments)])
        parts = _fields(kind := origin or hint)
        record(value, parts)
        return kind(**{key: member(value, key, self.read, part) for key, part in parts.items()})

    def _chosen(self, value: Any, choices: dict[str, type]) -> Any:
        record(value, ["kind"], optional=typed(value, dict))
        kind = choices[member(value, "kind", _one_of, list(choices))]
        self._depth += 1
        check_limit("nesting", self._depth, "the depth to which findings are nested")
        found = self.read({key: part for key, part in value.items() if key != "kind"}, kind)
        self._depth -= 1
        return found

    def _shared(self, value: Any, earlier: list[Any], read: Callable[[Any], Any]) -> Any:
        if type(value) is not dict:
            return earlier[below(value, len(earlier))]
        earlier.append(read(value))
        return earlier[-1]

    def _vector(self, value: Any) -> Vector:
        record(value, ("length", "entries"))
        length = member(value, "length", declared)
        entries = member(value, "entries", self.read, dict[int, mpq])
        self._zeros += length - _FREE_ZEROS * len(entries)
        check_limit("entries", self._zeros, "the number of zeros in the findings' vectors")
        x = [ZERO] * length
        for j, entry in entries.items():
            x[below(j, length)] = entry
        return tuple(x)


def _one_of(value: Any, allowed: Any) -> Any:
    for option in allowed:
        if type(plain := getattr(option, "value", option)) is type(value) and plain == value:
            return option
    raise InputError(f"expected one of {', '.join(map(str, allowed))}, found {quoted(value)}")
