"""Writing the H-representation of cdd and lrs."""

from collections.abc import Iterator

from gmpy2 import mpq

from farkas.formats.models.spelling import Writing, title
from farkas.model.numbers import Sparse, dense
from farkas.model.program import LinearProgram


def write_ine(program: LinearProgram) -> Writing:
    """The lines of an .ine file. It has rows over free variables, and no names."""
    return _body(program), list(_losses(program))


def _body(program: LinearProgram) -> Iterator[str]:
    rows, n = program.rows, program.n
    if program.name:
        yield f"* {title(program)}\n"
    yield "H-representation\n"
    if equations := [i for i, row in enumerate(rows, 1) if row.equation]:
        yield f"linearity {len(equations)} {' '.join(map(str, equations))}\n"
    yield f"begin\n {len(rows)} {n + 1} rational\n"
    for row in rows:
        yield _line(row.b, {j: -value for j, value in row.terms.items()}, n)
    yield "end\n"
    if program.objective is not None:  # older versions of lrs want the numbers on this line
        sense = "maximize" if program.maximize else "minimize"
        yield sense + _line(program.constant, program.objective, n)


def _line(constant: mpq, terms: Sparse, n: int) -> str:
    return f" {' '.join(map(str, (constant, *dense(terms, n))))}\n"


def _losses(program: LinearProgram) -> Iterator[str]:
    columns, rows = program.columns, program.constraints
    named_columns = any(column.name != f"x{j}" for j, column in enumerate(columns, 1))
    if named_columns or any(row.name != f"c{i}" for i, row in enumerate(rows, 1)):
        yield "the format has no names; columns are read back as x1, x2, … and rows as c1, c2, …"
    if any(each.lower is not None or each.upper is not None for each in columns):
        yield "the format has no bounds; they are written as the first rows"
    if any(row.upper is None or row.lower not in (None, row.upper) for row in rows):
        yield "each finite side of a constraint is written as a row, and read back as a.x <= b"
    if program.integers:
        yield "the format has no integer variables; what is written is the linear relaxation"
    if program.objective is None and (program.maximize or program.constant):
        yield "without an objective, its sense and constant are left out"
