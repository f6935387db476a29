"""The linear program that SciPy's arguments describe."""

import math
from functools import lru_cache
from typing import Any

from farkas.formats.models.arrays import read_bounds, read_matrix, read_vector
from farkas.model.errors import InputError
from farkas.model.numbers import ONE, ZERO, Floats, sparse
from farkas.model.program import Column, Constraint, LinearProgram


def read_program(
    c: Any, A_ub: Any, b_ub: Any, A_eq: Any, b_eq: Any, bounds: Any, floats: Floats
) -> LinearProgram:
    """The constraints are those of A_ub, with no lower side, and then those of A_eq."""
    costs = read_vector(c, "c", floats)
    if not (n := len(costs)):
        raise InputError("c must have at least one entry")
    constraints = _constraints("ub", A_ub, b_ub, n, floats)
    constraints += _constraints("eq", A_eq, b_eq, n, floats)
    columns = []
    for j, (lower, upper) in enumerate(read_bounds(bounds, n, floats)):
        if lower is ZERO and upper is math.inf:
            columns.append(_nonnegative(j))
            continue
        if lower == math.inf or upper == -math.inf:  # no number meets it, like the row 0 ≤ -1
            constraints.append(Constraint(f"bounds[{j}]", {}, upper=-ONE))
        finite = [None if isinstance(side, float) else side for side in (lower, upper)]
        columns.append(Column(f"x[{j}]", *finite))
    return LinearProgram(tuple(columns), tuple(constraints), sparse(costs))


@lru_cache(maxsize=1024)
def _nonnegative(j: int) -> Column:
    return Column(f"x[{j}]")


def _constraints(kind: str, A: Any, b: Any, n: int, floats: Floats) -> list[Constraint]:
    rows, sides = read_matrix(A, f"A_{kind}", n, floats), read_vector(b, f"b_{kind}", floats)
    if len(rows) != len(sides):
        raise InputError(f"A_{kind} has {len(rows)} rows, but b_{kind} has {len(sides)} entries")
    return [
        Constraint(f"A_{kind}[{i}]", terms, side if kind == "eq" else None, side)
        for i, (terms, side) in enumerate(zip(rows, sides, strict=True))
    ]
