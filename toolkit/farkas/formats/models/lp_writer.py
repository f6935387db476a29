"""Writing the part of CPLEX LP format that other solvers agree on."""

import operator
import re
from collections.abc import Iterable, Iterator

from gmpy2 import mpq

from farkas.formats.models.lp_tokens import FIRST_WORDS
from farkas.formats.models.spelling import (
    Spell,
    Writing,
    in_decimals,
    renamed,
    split_ranges,
    title,
    unused_names,
)
from farkas.formats.thresholds import LP_LINE_WIDTH
from farkas.model.numbers import ZERO, Sparse
from farkas.model.program import Column, Constraint, LinearProgram

_PUNCTUATION = "!\"#$%&(),.?@_`'{}|~"
_BRACKETS = str.maketrans("[]", "()")
# Readers built on strtod take the start of `inflow` or `nano` for a number.
_RESERVED = re.compile(r"[0-9.,()]|inf|nan|(free|(min|max)(imi[sz]e|imum)?)?$", re.IGNORECASE)


def write_lp(program: LinearProgram) -> Writing:
    """The lines of a CPLEX LP file."""
    program, warnings = renamed(program, _legal)
    program, notes = split_ranges(program, operator.ne)  # HiGHS does not read `1 <= x + y <= 4`
    lines, rounded = in_decimals(lambda spell: _body(program, spell), "\\")
    heading = [f"\\ Problem name: {title(program)}\n"] if program.name else []
    return [*heading, *notes.comments("\\"), *lines], warnings + rounded


def _legal(name: str) -> str:
    name = "".join(
        c if c.isalpha() or c in "0123456789" or c in _PUNCTUATION else "_"
        for c in name.translate(_BRACKETS)
    )
    return f"_{name}" if _RESERVED.match(name) or name.lower() in FIRST_WORDS else name


def _body(program: LinearProgram, spell: Spell) -> Iterator[str]:
    names = [column.name for column in program.columns]

    def terms(values: Sparse) -> list[str]:
        return [_term(values[j], names[j], spell) for j in sorted(values)]

    yield "Maximize\n" if program.maximize else "Minimize\n"
    constant = [_term(program.constant, "", spell)] if program.constant else []
    goal = unused_names(program).fresh("obj")
    yield from _statement(goal, terms(_declaring_objective(program)) + constant)
    yield "Subject To\n"
    nothing = terms({0: ZERO}) if names else ["0"]
    for row in program.constraints:
        yield from _statement(row.name, [*(terms(row.terms) or nothing), _relation(row, spell)])
    if bounded := [each for each in program.columns if (each.lower, each.upper) != (0, None)]:
        yield "Bounds\n"
        yield from (f" {_bound(column, spell)}\n" for column in bounded)
    if program.integers:
        yield from ["General\n", *[f" {names[j]}\n" for j in sorted(program.integers)]]
    yield "End\n"


def _declaring_objective(program: LinearProgram) -> Sparse:
    """Readers number columns by first mention, so zero terms are added if the order needs them."""
    objective = program.objective or {}
    sums = [objective, *(row.terms or {0: ZERO} for row in program.constraints)]
    mentioned = dict.fromkeys(j for terms in sums for j in sorted(terms))
    if objective and list(mentioned) == list(range(program.n)):
        return objective
    return dict.fromkeys(range(program.n), ZERO) | objective


def _term(value: mpq, name: str, spell: Spell) -> str:
    factor = "" if name and abs(value) == 1 else f"{spell(abs(value))} "
    return f"{'-' if value < 0 else '+'} {factor}{name}".rstrip()


def _statement(label: str, pieces: Iterable[str]) -> Iterator[str]:
    line = f" {label}:"
    for k, piece in enumerate(pieces):
        if k and len(line) + len(piece) >= LP_LINE_WIDTH:
            yield line + "\n"
            line = "  "
        line += f" {piece if k else piece.removeprefix('+ ')}"
    yield line + "\n"


def _relation(row: Constraint, spell: Spell) -> str:
    """Ranges have been split, so two sides are equal."""
    if row.upper is None:
        return f">= {'-inf' if row.lower is None else spell(row.lower)}"
    return f"{'<=' if row.lower is None else '='} {spell(row.upper)}"


def _bound(column: Column, spell: Spell) -> str:
    name, lower, upper = column.name, column.lower, column.upper
    if upper is None:
        return f"{name} free" if lower is None else f"{name} >= {spell(lower)}"
    if lower == upper:
        return f"{name} = {spell(upper)}"
    return f"{'-inf' if lower is None else spell(lower)} <= {name} <= {spell(upper)}"
