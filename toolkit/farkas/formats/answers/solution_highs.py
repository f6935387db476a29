"""HiGHS's solution files: the raw style, its sparse variant, and the pretty style."""

import re
from collections.abc import Sequence

from gmpy2 import mpq

from farkas.formats.answers.basis import check_count, highs_basis, highs_lists
from farkas.formats.answers.solution_parts import (
    SHORT_DIGITS,
    Entry,
    ForeignAnswer,
    Line,
    Names,
    entries_of,
    no_optimum_claim,
    sections_of,
)
from farkas.formats.text.places import TextError, number_at
from farkas.model.numbers import Vector, quoted
from farkas.model.program import LinearProgram

_PRETTY_LINE = re.compile(
    r"[0-9]+\s+(?:(?:LB|UB|BS|FX|FR|NB)\s+)?\S+\s+\S+\s+(?P<primal>\S+)"
    r"(?:\s+(?P<dual>[-+−]?[0-9.][-+−0-9.e]*)(?=\s|$))?"
    r"(?:\s+(?:Continuous|Integer)(?=\s))?\s*(?P<name>.*)",
    re.IGNORECASE,
)


def read_raw(lines: Sequence[Line], lp: LinearProgram) -> ForeignAnswer:
    """A status, then sections of primal values, dual values and a basis."""
    sections = sections_of(lines, r"model status|# (primal|dual) solution values|# basis")
    status = " ".join(text for _, text in sections.get("model status", []))
    if claim := no_optimum_claim(status):
        return ForeignAnswer(claim)
    columns, rows = Names.of(lp)
    value, x = _primal(sections.get("# primal solution values", []), columns)
    if x is None:
        raise TextError(f"the file holds no point, and its status is {quoted(status)}")
    y = None
    if duals := highs_lists(sections.get("# dual solution values", [])[1:]):
        if len(duals) < 2:
            raise TextError("the dual values are cut short", lines[-1][0])
        y = _vector(*duals[1], rows)
    basis = highs_basis(sections["# basis"], lp) if "# basis" in sections else None
    return ForeignAnswer(value=value, x=x, y=y, basis=basis)


def _primal(lines: list[Line], columns: Names) -> tuple[mpq | None, Vector | None]:
    body, value = lines[1:], None  # the first line says whether HiGHS finds the point feasible
    while body and not body[0][1].startswith("#"):
        line, text = body.pop(0)
        if text.lower().split()[0] == "objective":  # an integer program adds its bound and gap
            value = number_at(text.split()[-1], line)
    lists = highs_lists(body)
    return value, _vector(*lists[0], columns) if lists else None


def _vector(count: int, body: list[Line], names: Names) -> Vector:
    if count < 0:  # the sparse style, whose lines end in an index
        body = [(line, text) for line, text, _ in entries_of(body)]
    check_count(count, entries := entries_of(body), names)
    return names.vector(entries, complete=count > 0 and names.kind == "column")


def read_pretty(lines: Sequence[Line], lp: LinearProgram) -> ForeignAnswer:
    """Tables of columns and of rows, then the status and the objective."""
    facts = {}
    tables: list[Line] = []
    for line, text in lines:
        if match := re.fullmatch(r"(?i)([a-z][a-z ]*):(.*)", text):
            facts[match[1].lower().strip()] = match[2], line
        elif not text.lower().startswith("index"):
            tables.append((line, text))
    if "model status" not in facts:
        raise TextError("the line 'Model status:' is missing", lines[-1][0])
    if claim := no_optimum_claim(facts["model status"][0]):
        return ForeignAnswer(claim)
    sections = sections_of(tables, "columns|rows")
    columns, rows = Names.of(lp)
    x = columns.vector(_field(sections["columns"], "primal"), complete=True)
    duals = _field(sections.get("rows", []), "dual")
    y = rows.vector(duals) if duals and all(text for _, _, text in duals) else None
    value = number_at(*facts["objective value"]) if "objective value" in facts else None
    return ForeignAnswer(value=value, x=x, y=y, digits=SHORT_DIGITS)


def _field(table: list[Line], field: str) -> list[Entry]:
    entries = []
    for line, text in table:
        if not (match := _PRETTY_LINE.fullmatch(text)):
            raise TextError(f"expected an index, bounds and a value, not {quoted(text)}", line)
        entries.append((line, match["name"], match[field]))
    return entries
