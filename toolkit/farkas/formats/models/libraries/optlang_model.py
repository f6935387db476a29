"""optlang's `Model`, with any of its solver interfaces."""

from collections.abc import Iterator
from typing import Any

import optlang.interface
from gmpy2 import mpq

from farkas.formats.models.libraries.forms import (
    AffineForm,
    bound,
    constant_form,
    fold,
    total,
    unsupported,
)
from farkas.formats.models.libraries.names import Directory
from farkas.formats.models.libraries.translation import HeldAnswer, Translation, reading
from farkas.model.errors import InputError
from farkas.model.numbers import ONE, ZERO, Floats, exact, quoted
from farkas.model.program import Column, LinearProgram


def translate(model: Any, floats: Floats) -> Translation:
    """The variables, constraints and objective, as the model's solver has them."""
    if not isinstance(model, optlang.interface.Model):
        raise InputError(f"expected optlang's Model, not {type(model).__name__}")
    model.update()  # optlang queues additions and removals
    variables, rows = list(model.variables), list(model.constraints)
    positions = {each.name: j for j, each in enumerate(variables)}

    def ends(part: Any) -> tuple[mpq | None, mpq | None]:
        return bound(part.lb, -1, floats), bound(part.ub, 1, floats)

    columns, constraints = [], []
    for each in variables:
        with reading("variable", each.name):
            columns.append(Column(each.name, *ends(each)))
    forms = _row_forms(model, positions, floats)
    for each in rows:
        with reading("constraint", each.name):
            if each.indicator_variable is not None:
                raise InputError("an indicator constraint is not linear")
            constraints.append(next(forms).between(each.name, *ends(each)))
    objective, maximize, constant = None, False, ZERO
    if (goal := model.objective) is not None:
        with reading("the objective"):
            form = _form(goal.expression, positions, floats).finite()
        objective, maximize, constant = form.terms, goal.direction == "max", form.constant
    aim = objective, maximize, constant
    integers = frozenset(j for j, each in enumerate(variables) if each.type != "continuous")
    return Translation(
        LinearProgram(
            tuple(columns), tuple(constraints), *aim, model.name or "", integers=integers
        ),
        Directory(positions, [(each, j) for j, each in enumerate(variables)]),
        Directory([each.name for each in rows], [(each, i) for i, each in enumerate(rows)]),
        lambda: _held(model),
        status_in=lambda returned: _status_in(returned, model),
    )


def _row_forms(model: Any, positions: dict[str, int], floats: Floats) -> Iterator[AffineForm]:
    """The expression of each constraint in turn."""
    if not any(base.__module__ == "optlang.glpk_interface" for base in type(model).__mro__):
        yield from (_form(each.expression, positions, floats) for each in model.constraints)
        return
    # For GLPK, optlang would build each expression from these arrays, which is many times slower.
    import swiglpk as glpk

    problem = model.problem
    n = glpk.glp_get_num_cols(problem)
    places = {k: positions[glpk.glp_get_col_name(problem, k)] for k in range(1, n + 1)}
    indices, values = glpk.intArray(n + 1), glpk.doubleArray(n + 1)
    for each in model.constraints:
        count = glpk.glp_get_mat_row(problem, each._index, indices, values)
        entries = sorted((places[indices[k]], values[k]) for k in range(1, count + 1))
        yield AffineForm({j: exact(a, floats) for j, a in entries})


def _form(expression: Any, positions: dict[str, int], floats: Floats) -> AffineForm:
    """An expression of SymPy or of SymEngine, whichever optlang uses."""

    def combine(node: Any, parts: list[AffineForm]) -> AffineForm:
        if isinstance(node, int | float):
            return constant_form(node, floats)
        if node.is_Symbol:
            if not isinstance(node, optlang.interface.Variable) or node.name not in positions:
                raise InputError(f"{quoted(node.name)} is no variable of the model")
            return AffineForm({positions[node.name]: ONE})
        if node.is_Rational or node.is_Integer:
            return AffineForm({}, mpq(int(node.p), int(node.q)))
        if node.is_Number:
            return constant_form(float(node), floats)
        if node.is_Add:
            return total(parts)
        if node.is_Pow:
            return parts[0] ** parts[1]
        if not node.is_Mul:
            raise unsupported(type(node).__name__, parts)
        product = parts[0]
        for part in parts[1:]:
            product *= part
        return product

    return fold(expression, lambda node: getattr(node, "args", ()), combine)


def _status_in(returned: Any, model: Any) -> str | None:
    """The status that `model.optimize` returned; None for anything else, such as a path."""
    return returned if isinstance(returned, str) and returned == model.status else None


def _held(model: Any) -> HeldAnswer:
    if (status := model.status) is None:
        return HeldAnswer("", None)
    optimal = status == optlang.interface.OPTIMAL
    x = _asked(model, "primal_values", model.variables)
    y = _asked(model, "shadow_prices", model.constraints) if optimal else None
    return HeldAnswer(status, x, y, model.objective.value if optimal else None)


def _asked(model: Any, attribute: str, parts: Any) -> list[Any] | None:
    """The solver's number for each part, or None if it has none."""
    try:
        numbers = getattr(model, attribute)
        return [numbers[each.name] for each in parts]
    except Exception:  # each solver interface raises its own type
        return None
