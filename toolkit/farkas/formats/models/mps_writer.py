"""Writing MPS in the free form, with fields where the fixed form has them if they fit."""

import operator
from collections.abc import Iterator

from gmpy2 import mpq

from farkas.formats.models.draft import INFINITE_BOUND
from farkas.formats.models.mps import KEYWORDS
from farkas.formats.models.spelling import (
    Spell,
    Writing,
    in_decimals,
    renamed,
    split_ranges,
    title,
    unused_names,
)
from farkas.model.numbers import ZERO
from farkas.model.program import Column, Constraint, LinearProgram

_MARKER = "    MARKER    'MARKER'                 '{}'\n"


def write_mps(program: LinearProgram) -> Writing:
    """The lines of an MPS file."""
    program, warnings = renamed(program, _legal)
    program, notes = split_ranges(program, operator.gt)  # a range cannot be negative
    bounds = (side for each in program.columns for side in (each.lower, each.upper) if side)
    notes.finite_bounds = any(abs(side) >= INFINITE_BOUND for side in bounds)
    if notes.finite_bounds:
        warnings.append(
            "a comment keeps bounds of 1e30 or more finite; other programs may drop them"
        )
    lines, rounded = in_decimals(lambda spell: _body(program, spell), "*")
    return [*notes.comments("*"), *lines], warnings + rounded


def _legal(name: str) -> str:
    name = "".join(c if c.isprintable() and c not in " \N{MINUS SIGN}" else "_" for c in name)
    reserved = name.upper() in KEYWORDS or name.strip("'\"").upper() == "MARKER"
    return f"_{name}" if reserved or not name or name[0] in "$*" else name


def _body(program: LinearProgram, spell: Spell) -> Iterator[str]:
    # Readers tell a set's name from a row's or a column's by looking it up.
    goal, rhs, ranges, bounds = map(unused_names(program).fresh, ["OBJ", "RHS1", "RNG1", "BND1"])
    rows = [(row.name, *_form(row)) for row in program.constraints]
    yield f"NAME          {title(program)}".rstrip() + "\n"
    if program.maximize:
        yield "OBJSENSE\n    MAX\n"
    yield "ROWS\n" + _line("N", goal)
    yield from (_line(kind, name) for name, kind, _, _ in rows)
    yield "COLUMNS\n"
    whole, by_column = program.integers, _by_column(program, goal)
    for j, (column, entries) in enumerate(zip(program.columns, by_column, strict=True)):
        if j in whole and j - 1 not in whole:
            yield _MARKER.format("INTORG")
        yield from (_line("", column.name, row, spell(value)) for row, value in entries)
        if j in whole and j + 1 not in whole:
            yield _MARKER.format("INTEND")
    yield "RHS\n"
    if program.constant:
        yield _line("", rhs, goal, spell(-program.constant))
    for name, _, side, _ in rows:
        if side != 0:
            yield _line("", rhs, name, "inf" if side is None else spell(side))
    if widths := [_line("", ranges, name, spell(width)) for name, _, _, width in rows if width]:
        yield from ["RANGES\n", *widths]
    if limits := [
        _line(kind, bounds, column.name, number)
        for j, column in enumerate(program.columns)
        for kind, number in _bounds(column, spell, j in whole)
    ]:
        yield from ["BOUNDS\n", *limits]
    yield "ENDATA\n"


def _line(kind: str, first: str, second: str = "", number: str = "") -> str:
    return f" {kind:2} {first:8}  {second:8}  {number}".rstrip() + "\n"


def _form(row: Constraint) -> tuple[str, mpq | None, mpq]:
    """The type, the right-hand side and the range. A free row is no N row, as those get dropped."""
    lower, upper = row.lower, row.upper
    if lower is None:
        return "L", upper, ZERO
    if upper is None or lower == upper:
        return "G" if upper is None else "E", lower, ZERO
    # In doubles the smaller side would be lost if it were computed from the larger.
    return ("G", lower, upper - lower) if abs(lower) <= abs(upper) else ("L", upper, upper - lower)


def _by_column(program: LinearProgram, goal: str) -> list[list[tuple[str, mpq]]]:
    """Only an entry declares a column, so an empty one gets a zero."""
    entries: list[list[tuple[str, mpq]]] = [[] for _ in program.columns]
    for row in Constraint(goal, program.objective or {}), *program.constraints:
        for j, value in row.terms.items():
            entries[j].append((row.name, value))
    return [each or [(goal, ZERO)] for each in entries]


def _bounds(column: Column, spell: Spell, is_integer: bool) -> Iterator[tuple[str, str]]:
    lower, upper = column.lower, column.upper
    if lower == upper:
        yield ("FR", "") if lower is None else ("FX", spell(lower))
        return
    if lower is None:
        yield "MI", ""
    elif lower or (upper is not None and upper < 0):  # alone, a negative UP would remove the 0
        yield "LO", spell(lower)
    if upper is not None:
        yield "UP", spell(upper)
    elif is_integer:  # or some readers would cap it at 1
        yield "PL", ""
