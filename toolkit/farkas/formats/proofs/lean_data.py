"""An LP and the numbers of its proof as Lean definitions, in the notation of lean_meaning.lean."""

from collections.abc import Hashable, Iterable, Iterator, Sequence
from typing import TypeVar

import gmpy2
from gmpy2 import mpq, mpz

from farkas.certificates.proofs import Statement
from farkas.formats.proofs.vipr_writer import oriented_weights
from farkas.model.errors import InputError
from farkas.model.numbers import ZERO, Sparse, Vector, over_common_denominator, quoted
from farkas.model.outcomes import Multipliers
from farkas.model.row import Row, orientation

_BLOCK = 32
"""Entries of one list. Lean elaborates a longer literal in a slower way."""
_SUMMANDS_A_LINE = 6
_MOST_DECIMALS = 20

_T = TypeVar("_T")


def escaped(name: Hashable) -> str:
    """A user's name for a line comment. Only a line break could end that, and none survives."""
    text = repr(name) if isinstance(name, str) else quoted(name, 200)
    return "".join([c if c.isprintable() else ascii(c)[1:-1] for c in text])


def program(statement: Statement, with_objective: bool, strict: Sequence[Row]) -> Iterator[str]:
    """The names of the variables, and the definitions `dimension`, `objective` and `rows`."""
    yield f"def dimension : Nat := {statement.n}"
    for j, name in enumerate(statement.names or ()):
        yield f"-- x{j} {escaped(name)}"
    if with_objective:
        terms = _linear(statement.objective or {}, 1)
        objective = f"objective({terms}; {statement.constant})"
        yield f"\nnoncomputable def objective : Objective := {objective}"
    yield from _in_blocks("rows", "Row", _listed(map(_row, _weak(statement, strict))))


def strict_rows(statement: Statement, strict: Sequence[Row]) -> Iterator[str]:
    """The definition `strict`. These rows are left out of `rows`."""
    contents = {row.content() for row in statement.rows}
    for row in strict:
        if row.equation:
            raise InputError(f"the equation {quoted(row, 120)} cannot be strict")
        if row.content() not in contents:
            raise InputError(f"{quoted(row, 120)} is strict but is not in the problem")
    return _in_blocks("strict", "StrictRow", _listed(_row(row, True) for row in strict))


def witness(name: str, x: Vector, is_ray: bool = False) -> str:
    """A vector as whole numbers over one denominator, which is 0 for a ray."""
    numerators, denominator = over_common_denominator(x)
    positive, negative = (_table([max(sign * v, 0) for v in numerators]) for sign in (1, -1))
    last = 0 if is_ray else denominator
    return f"\nnoncomputable def {name} : Witness := ⟨\n  {positive},\n  {negative},\n  {last}⟩"


def combination(
    statement: Statement, multipliers: Multipliers, strict: Sequence[Row]
) -> Iterator[str]:
    """Whole multipliers for the rows as Lean holds them: oriented, and without denominators.

    They add up to a multiple of the objective, or of the strict row that `reversed_row` finds.
    """
    rows = [*strict, *_weak(statement, strict)]
    weights = [ZERO] * len(rows)
    for i, y in oriented_weights(rows, multipliers).items():
        weights[i] = y / _denominator([*rows[i].terms.values(), rows[i].b])
    scale = mpq(statement.sign, _denominator((statement.objective or {}).values()))
    bound = sum([y * row.b for row, y in multipliers], ZERO)
    if place := reversed_row(multipliers, strict):
        i = place[0] * _BLOCK + place[1]
        side = orientation(rows[i]) * rows[i].b * _denominator([*rows[i].terms.values(), rows[i].b])
        scale, bound, weights[i] = -weights[i], -weights[i] * side, ZERO
    (scale, bound, *whole), _ = over_common_denominator([scale, bound, *weights])
    pieces = _pieces(whole[: len(strict)], _BLOCK) + _pieces(whole[len(strict) :], _BLOCK)
    blocks = [f"integers({' '.join(map(str, block))})" for block in pieces]
    yield from _in_blocks("multipliers", "Int", blocks)
    yield f"\nnoncomputable def combination : Combination := ⟨multipliers, {scale}, {bound}⟩"


def reversed_row(multipliers: Multipliers, strict: Sequence[Row]) -> tuple[int, int] | None:
    """If the rows add up to 0 < 0: the block of a strict row with weight, and its place there."""
    if not strict or sum([y * row.b for row, y in multipliers], ZERO) != 0:
        return None
    contents = {row.content() for row in strict}
    used = tuple([(row, y) for row, y in multipliers if y > 0 and row.content() in contents])
    return divmod(min(oriented_weights(strict, used)), _BLOCK) if used else None


def _weak(statement: Statement, strict: Sequence[Row]) -> Sequence[Row]:
    if not strict:
        return statement.rows
    contents = {row.content() for row in strict}
    return [row for row in statement.rows if row.content() not in contents]


def _listed(rows: Iterable[str]) -> list[str]:
    return ["[\n  {}]".format(",\n  ".join(block)) for block in _pieces(list(rows), _BLOCK)]


def _in_blocks(name: str, kind: str, blocks: Sequence[str]) -> Iterator[str]:
    for k, block in enumerate(blocks):
        yield f"\nnoncomputable def {name}{k} : List {kind} := {block}"
    lines = _pieces([f"{name}{k}" for k in range(len(blocks))], 8)
    listed = ",\n  ".join(map(", ".join, lines))
    yield f"\nnoncomputable def {name} : List (List {kind}) := [{listed}]"


def _pieces(entries: Sequence[_T], size: int) -> list[Sequence[_T]]:
    return [entries[k : k + size] for k in range(0, len(entries), size)]


def _row(row: Row, strict: bool = False) -> str:
    sign = orientation(row)
    notation, below, above = ("strict", "<", ">") if strict else ("row", "≤", "≥")
    relation = "=" if row.equation else below if sign > 0 else above
    text = f"{notation}({_linear(row.terms, sign)} {relation} {_number(sign * row.b)})"
    return text if row.label is None else f"-- {escaped(row.label)}\n  {text}"


def _linear(terms: Sparse, sign: int) -> str:
    """In the order of the variables, on which the checker's addition of rows relies."""
    summands = [
        f"{'-' if sign * a < 0 else '+'} {_number(abs(a))} x{j}" for j, a in sorted(terms.items())
    ]
    return "\n    ".join(map(" ".join, _pieces(summands, _SUMMANDS_A_LINE))).removeprefix("+ ")


def _number(value: mpq) -> str:
    """A short decimal as in a model's file; anything else as a fraction."""
    if value.denominator == 1 or 10**_MOST_DECIMALS % value.denominator:
        return str(value)
    whole, part = divmod(mpz(abs(value) * 10**_MOST_DECIMALS), 10**_MOST_DECIMALS)
    return f"{'-' * (value < 0)}{whole}.{str(part).zfill(_MOST_DECIMALS).rstrip('0')}"


def _denominator(values: Iterable[mpq]) -> mpz:
    return gmpy2.lcm(1, *{value.denominator for value in values})


def _table(values: Sequence[mpz]) -> str:
    """Each index at which the value changes, with the new value."""
    changes = [f"{j} {v}" for j, v in enumerate(values or [0]) if j == 0 or v != values[j - 1]]
    return "table({})".format("\n    ".join(changes))
