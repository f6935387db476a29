"""highspy's `Highs`, `HighsModel` and `HighsLp`."""

from itertools import pairwise
from typing import Any

import highspy
from gmpy2 import mpq

from farkas.formats.models.libraries.forms import bound
from farkas.formats.models.libraries.names import Directory
from farkas.formats.models.libraries.translation import HeldAnswer, Translation, reading
from farkas.model.errors import InputError
from farkas.model.numbers import ZERO, Floats, exact
from farkas.model.program import Column, Constraint, LinearProgram

_INFINITE = 1e20
"""From this size on HiGHS takes a bound or a cost for infinite, unless its options differ."""
_INTEGER_TYPES = (highspy.HighsVarType.kInteger, highspy.HighsVarType.kImplicitInteger)


class _Indexed(Directory):
    """highspy makes a new handle for a variable or a row on request, so only its index counts."""

    def __init__(self, given: list[str], count: int, prefix: str, handle: str) -> None:
        named = dict(enumerate(given))
        super().__init__(named.get(k) or f"{prefix}{k}" for k in range(count))
        self._handle = handle

    def place(self, key: Any) -> Any:
        if type(key).__name__ == self._handle and 0 <= key.index < len(self.names):
            return int(key.index)
        return super().place(key)


def translate(model: Any, floats: Floats) -> Translation:
    """The arrays that HiGHS holds."""
    lp, huge_bound, huge_cost = _linear_part(model)
    n, m = lp.num_col_, lp.num_row_
    columns = _Indexed(lp.col_names_, n, "c", "highs_var")
    rows = _Indexed(lp.row_names_, m, "r", "highs_cons")

    def sides(*ends: float) -> list[mpq | None]:
        widened = [end * highspy.kHighsInf if abs(end) >= huge_bound else end for end in ends]
        return [bound(end, sign, floats) for end, sign in zip(widened, (-1, 1), strict=True)]

    kinds = _sized(lp, "integrality_", n) if len(lp.integrality_) else []
    for name, kind in zip(columns.names, kinds, strict=False):
        if kind not in (highspy.HighsVarType.kContinuous, *_INTEGER_TYPES):
            with reading("variable", name):
                raise InputError("a semi-continuous or semi-integer variable is not linear")
    variables, constraints, objective = [], [], {}
    arrays = [_sized(lp, field, n) for field in ("col_cost_", "col_lower_", "col_upper_")]
    for j, (name, cost, lower, upper) in enumerate(zip(columns.names, *arrays, strict=True)):
        with reading("variable", name):
            if abs(cost) >= huge_cost:
                raise InputError(f"HiGHS takes the cost {cost} for infinite")
            variables.append(Column(name, *sides(lower, upper)))
            objective[j] = exact(cost, floats)
    arrays = [_row_entries(lp), _sized(lp, "row_lower_", m), _sized(lp, "row_upper_", m)]
    for name, entries, lower, upper in zip(rows.names, *arrays, strict=True):
        with reading("constraint", name):
            terms: dict[int, mpq] = {}
            for j, value in entries:
                terms[j] = terms.get(j, ZERO) + exact(value, floats)
            constraints.append(Constraint(name, terms, *sides(lower, upper)))
    with reading("the objective"):
        aim = objective, lp.sense_ == highspy.ObjSense.kMaximize, exact(lp.offset_, floats)
    integers = frozenset(j for j, kind in enumerate(kinds) if kind in _INTEGER_TYPES)
    program = LinearProgram(
        tuple(variables), tuple(constraints), *aim, lp.model_name_, integers=integers
    )
    return Translation(program, columns, rows, lambda: _held(model))


def _linear_part(model: Any) -> tuple[Any, float, float]:
    """The `HighsLp`, with the sizes from which a bound and a cost are infinite."""
    huge = _INFINITE, _INFINITE
    if isinstance(model, highspy.Highs):
        if model.getNumLinearObjectives():
            raise InputError("the model has objectives from addLinearObjective; set one as costs")
        options = model.getOptions()
        model, huge = model.getModel(), (options.infinite_bound, options.infinite_cost)
    if isinstance(model, highspy.HighsModel):
        if any(model.hessian_.value_):
            raise InputError("the objective: a quadratic term is not linear")
        model = model.lp_
    if not isinstance(model, highspy.HighsLp):
        raise InputError(f"expected a Highs, HighsModel or HighsLp, not {type(model).__name__}")
    return model, *huge


def _sized(lp: Any, field: str, count: int) -> list[Any]:
    if len(values := list(getattr(lp, field))) != count:
        raise InputError(f"the model's {field} has {len(values)} entries, not {count}")
    return values


def _row_entries(lp: Any) -> list[list[tuple[int, float]]]:
    matrix, n, m = lp.a_matrix_, lp.num_col_, lp.num_row_
    start, index, value = list(matrix.start_), list(matrix.index_), list(matrix.value_)
    rows: list[list[tuple[int, float]]] = [[] for _ in range(m)]
    if not index and not value:
        return rows
    by_column = matrix.format_ == highspy.MatrixFormat.kColwise
    outer, inner = (n, m) if by_column else (m, n)
    if not (
        len(start) == outer + 1
        and start[0] == 0
        and start == sorted(start)
        and start[-1] <= min(len(index), len(value))
        and all(0 <= k < inner for k in index[: start[-1]])
    ):
        raise InputError(f"the model's a_matrix_ is no matrix of {m} rows and {n} columns")
    for line, (first, end) in enumerate(pairwise(start)):
        for k, entry in zip(index[first:end], value[first:end], strict=True):
            i, j = (k, line) if by_column else (line, k)
            rows[i].append((j, entry))
    return rows


def _held(model: Any) -> HeldAnswer:
    if not isinstance(model, highspy.Highs):
        return HeldAnswer("", None)
    solution, status = model.getSolution(), model.getModelStatus()
    return HeldAnswer(
        "" if status == highspy.HighsModelStatus.kNotset else model.modelStatusToString(status),
        solution.col_value if solution.value_valid else None,
        solution.row_dual if solution.dual_valid else None,
        model.getObjectiveValue() if status == highspy.HighsModelStatus.kOptimal else None,
    )
