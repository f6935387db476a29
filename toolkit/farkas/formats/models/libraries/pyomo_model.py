"""Pyomo's concrete models and blocks."""

from collections.abc import Sequence
from typing import Any

from pyomo import core
from pyomo.core.base import block

from farkas.formats.models.libraries.names import Directory
from farkas.formats.models.libraries.pyomo_expressions import PyomoReader
from farkas.formats.models.libraries.translation import HeldAnswer, Translation, reading
from farkas.model.errors import InputError
from farkas.model.numbers import ZERO, Floats, quoted
from farkas.model.program import Column, LinearProgram

_UNDERSTOOD = {
    *("Block", "Constraint", "Objective", "Var", "Param", "Expression"),
    *("Set", "SetOf", "RangeSet", "Suffix", "BuildAction", "BuildCheck"),
    *("Port", "BooleanVar", "ExternalFunction"),
}
"""The kinds of component that are read here, or that restrict nothing by themselves."""
_BLOCK = getattr(block, "BlockData", None) or block._BlockData  # renamed in Pyomo 6.7.2


def translate(model: Any, floats: Floats) -> Translation:
    """The active constraints and objective, with the variables that they mention."""
    _check_components(model)
    reader, constraints = PyomoReader(floats), []
    goals = _active(model, core.Objective)
    if len(goals) > 1:
        names = " and ".join(quoted(each.name) for each in goals[:2])
        raise InputError(f"the objectives {names} are both active; deactivate all but one")
    objective, maximize, constant = None, False, ZERO
    for goal in goals:
        with reading("objective", goal.name):
            form = reader.form(goal.expr).finite()
        objective, maximize, constant = form.terms, not goal.is_minimizing(), form.constant
    rows = _active(model, core.Constraint)
    for row in rows:
        with reading("constraint", name := row.name):
            lower, body, upper = _parts(row)
            ends = reader.side(lower, -1), reader.side(upper, 1)
            constraints.append(reader.form(body).between(name, *ends))
    variables = reader.variables
    columns = tuple([_column(each, reader) for each in variables])
    whole = frozenset(j for j, each in enumerate(variables) if not each.is_continuous())
    lp = LinearProgram(
        columns, tuple(constraints), objective, maximize, constant, model.name, integers=whole
    )
    directories = _directory(variables, lp.columns), _directory(rows, lp.constraints)
    return Translation(lp, *directories, lambda: _held(model, variables, rows))


def _active(model: Any, kind: Any) -> list[Any]:
    """A `Reference` lists a component a second time."""
    found = model.component_data_objects(kind, active=True, descend_into=True)
    return list({id(each): each for each in found}.values())


def _check_components(model: Any) -> None:
    if not isinstance(model, _BLOCK):
        wanted = "a ConcreteModel or a Block of pyomo.environ"
        raise InputError(f"expected {wanted}, not {type(model).__name__}")
    if not model.parent_component().is_constructed():
        raise InputError("the model is abstract; give the result of its create_instance")
    if not model.active:
        raise InputError(f"the block {quoted(model.name)} is deactivated")
    for kind in sorted(model.collect_ctypes(active=True), key=lambda kind: kind.__name__):
        if kind.__name__ in ("ContinuousSet", "DerivativeVar", "Integral"):
            _check_discretised(model, kind)
        elif kind.__name__ not in _UNDERSTOOD and (found := _active(model, kind)):
            name = quoted(found[0].name)
            raise InputError(f"component {name}: Pyomo's {kind.__name__} is not linear")


def _check_discretised(model: Any, kind: Any) -> None:
    """A discretisation makes each derivative a `Var`, and each integral an `Expression`."""
    for each in model.component_objects(kind, active=True, descend_into=True):
        if kind.__name__ != "ContinuousSet" or "scheme" not in each.get_discretization_info():
            raise InputError(
                f"component {quoted(each.name)}: this {kind.__name__} is not discretised; apply "
                "the transformation dae.finite_difference or dae.collocation first"
            )


def _parts(row: Any) -> tuple[Any, Any, Any]:
    try:
        if hasattr(row, "to_bounded_expression"):
            return row.to_bounded_expression()
        # Pyomo 6.7, whose properties `lower` and `upper` would round a side to a float.
        return (row._lower, row._body, row._upper) if row._body is not None else _range(row)
    except ValueError:
        raise InputError("a range with a variable at one end must be two constraints") from None


def _range(row: Any) -> tuple[Any, Any, Any]:
    return (None, None, None) if row.expr is None else tuple(row.expr.args)


def _column(variable: Any, reader: PyomoReader) -> Column:
    with reading("variable", name := variable.name):
        first, _, step = variable.domain.get_interval() or (None, None, None)
        if step not in (0, 1) or (step == 1 and (first or 0) % 1):
            raise InputError("its domain is neither an interval nor a range of integers")
        lower, upper = reader.side(variable.lower, -1), reader.side(variable.upper, 1)
        if not variable.fixed:
            return Column(name, lower, upper)
        at = reader.form(variable).finite().constant
        if (lower is not None and at < lower) or (upper is not None and at > upper):
            raise InputError(f"it is fixed at {variable.value}, outside its bounds")
        return Column(name, at, at)


def _directory(members: list[Any], parts: Sequence[Any]) -> Directory:
    groups: dict[int, tuple[Any, dict[Any, int]]] = {}
    for k, each in enumerate(members):
        if (parent := each.parent_component()) is not None and parent.is_indexed():
            groups.setdefault(id(parent), (parent, {}))[1][each.index()] = k
    singles = [(each, k) for k, each in enumerate(members)]
    named = [(parent.name, place) for parent, place in groups.values()]
    return Directory([each.name for each in parts], [*singles, *groups.values()], groups=named)


def _held(model: Any, variables: list[Any], rows: list[Any]) -> HeldAnswer:
    """Pyomo keeps the status in the solver's results, and not in the model."""
    duals = model.component("dual")
    y = [duals.get(each) for each in rows] if isinstance(duals, core.Suffix) else None
    return HeldAnswer("", [each.value for each in variables], y)
