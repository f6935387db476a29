"""Writing a semidefinite program in SDPA's sparse format."""

import math
from collections.abc import Iterable, Iterator

from gmpy2 import mpq, remove

from farkas.formats.models.spelling import Writing, decimal
from farkas.model.errors import InputError
from farkas.model.numbers import ZERO, brief, dense
from farkas.model.semidefinite import Pencil, SemidefiniteProgram


def write_sdpa(program: SemidefiniteProgram) -> Writing:
    """The lines, and what the format cannot hold. The rows make a last, diagonal block."""
    lp, blocks, warnings = program.linear, list(program.pencils), []
    sizes = [pencil.order for pencil in blocks]
    if lp.rows:
        blocks.append(_diagonal(program))
        sizes.append(-blocks[-1].order)
    if not lp.n or not any(block.constant or block.terms for block in blocks):
        raise InputError("SDPA's format needs a variable and a nonzero matrix")
    if lp.maximize and lp.objective:
        warnings.append("SDPA's format only minimises, so the objective is negated")
    if lp.constant:
        warnings.append(f"the objective's constant, {brief(lp.constant)}, is left out")
    if any(row.equation for row in lp.rows):
        warnings.append("an equation becomes two inequalities, which leave no interior")
    costs = [-c if lp.maximize else c for c in dense(lp.objective or {}, lp.n)]
    if (scale := _decimal_scale(costs)) > 1:
        warnings.append(f"the objective is multiplied by {brief(mpq(scale))} to make it decimal")
    lines = [str(lp.n), str(len(sizes)), " ".join(map(str, sizes))]
    lines.append(" ".join([_decimal(scale * c) for c in costs]))
    for number, block in enumerate(blocks, 1):
        matrices = [block.constant, *block.terms.values()]
        if (scale := _decimal_scale(a for matrix in matrices for a in matrix.values())) > 1:
            warnings.append(
                f"block {number} is multiplied by {brief(mpq(scale))} to make it decimal"
            )
        lines += _entries(number, block, scale)
    if lp.integers:
        warnings.append("the integer variables are written as continuous")
    return [f"{line}\n" for line in lines], warnings


def _diagonal(program: SemidefiniteProgram) -> Pencil:
    rows = program.linear.rows
    sides = [(row, sign) for row in rows for sign in ((1, -1) if row.equation else (1,))]
    block = Pencil(len(sides), {}, {})
    for i, (row, sign) in enumerate(sides):
        block.constant[i, i] = sign * row.b
        for j, a in row.terms.items():
            block.terms.setdefault(j, {})[i, i] = -sign * a
    return block


def _entries(number: int, block: Pencil, scale: int) -> Iterator[str]:
    for k, matrix in [(-1, block.constant), *sorted(block.terms.items())]:
        for (i, j), a in sorted(matrix.items()):
            if a != ZERO:
                yield f"{k + 1} {number} {i + 1} {j + 1} {_decimal(scale * (-a if k < 0 else a))}"


def _decimal_scale(values: Iterable[mpq]) -> int:
    """The least factor that makes them all decimals."""
    return math.lcm(*{int(remove(remove(v.denominator, 2)[0], 5)[0]) for v in values})


def _decimal(value: mpq) -> str:
    return str(decimal(value, may_use_exponent=False))
