"""PuLP's `LpProblem`, of PuLP 3 and of PuLP 4."""

from collections.abc import Hashable
from typing import Any

import pulp

from farkas.formats.models.libraries.forms import AffineForm, bound, constant_form
from farkas.formats.models.libraries.names import Directory
from farkas.formats.models.libraries.translation import HeldAnswer, Translation, reading
from farkas.model.errors import InputError
from farkas.model.numbers import ZERO, Floats, Sparse, exact, quoted
from farkas.model.program import Column, LinearProgram

_PULP_4 = not hasattr(pulp, "LpStatus")
"""PuLP 4 returns the status from `solve`, and wraps a variable or a row anew at each access."""


def translate(model: Any, floats: Floats) -> Translation:
    """The coefficients that PuLP has collected."""
    if not isinstance(model, pulp.LpProblem):
        raise InputError(f"expected PuLP's LpProblem, not {type(model).__name__}")
    sets = [s[1] for s in model.toRustModel().sos_export()] if _PULP_4 else model.sos1 | model.sos2
    for name in sets:
        raise InputError(f"constraint {quoted(name)}: a special ordered set is not linear")
    variables, named = _parts_in_pulp_4(model) if _PULP_4 else _parts_in_pulp_3(model)
    variables.sort(key=lambda each: each.name)
    positions = {_identity(each): j for j, each in enumerate(variables)}

    def terms(expression: Any) -> Sparse:
        pairs = [(positions.get(_identity(each)), a) for each, a in expression.items()]
        return {
            j: exact(a, floats) for j, a in pairs if j is not None
        }  # None: PuLP's dummy variable

    columns, constraints, objective, constant = [], [], None, ZERO
    for each in variables:
        with reading("variable", each.name):
            ends = bound(each.lowBound, -1, floats), bound(each.upBound, 1, floats)
            columns.append(Column(each.name, *ends))
    for name, each in named:
        with reading("constraint", name):
            offset = constant_form(each.constant, floats)
            form = AffineForm(terms(each), offset.constant, offset.infinity)
            lower = None if each.sense == pulp.LpConstraintLE else ZERO
            upper = None if each.sense == pulp.LpConstraintGE else ZERO
            constraints.append(form.between(str(name), lower, upper))
    if (goal := _objective(model)) is not None:
        with reading("the objective"):
            objective, constant = terms(goal), exact(goal.constant, floats)
    aim = objective, model.sense == pulp.LpMaximize, constant
    integers = frozenset(j for j, each in enumerate(variables) if each.cat != pulp.LpContinuous)
    rows = [each for _, each in named]
    return Translation(
        LinearProgram(tuple(columns), tuple(constraints), *aim, model.name, integers=integers),
        Directory([c.name for c in columns], [(v, j) for j, v in enumerate(variables)], _identity),
        Directory([c.name for c in constraints], [(r, i) for i, r in enumerate(rows)], _identity),
        lambda: _held(model, variables, rows),
        status_in=lambda returned: _status_in(returned, model),
    )


def _objective(model: Any) -> Any:
    goal = model.objective
    return goal if goal is None or _PULP_4 else pulp.LpAffineExpression(goal)


def _parts_in_pulp_3(model: Any) -> tuple[list[Any], list[tuple[Any, Any]]]:
    """The variables without PuLP's dummy variable, and the constraints with their names."""
    # Only this dictionary has the names that PuLP gave to unnamed constraints.
    named = model._constraints if hasattr(model, "_constraints") else model.constraints
    # `model.variables()` would change the model.
    found = {id(each): each for each in model._variables}
    for expression in [_objective(model) or {}, *named.values()]:
        found |= {id(each): each for each, _ in expression.items()}
    found.pop(id(model.dummyVar), None)
    return list(found.values()), list(named.items())


def _parts_in_pulp_4(model: Any) -> tuple[list[Any], list[tuple[Any, Any]]]:
    """As for PuLP 3. A copy of a model keeps the dummy variable, but not `dummyVar`."""
    dummy = "__dummy", 0, 0
    variables = [v for v in model.variables() if (v.name, v.lowBound, v.upBound) != dummy]
    return variables, [(each.name, each) for each in model.constraints()]


def _identity(part: Any) -> Hashable:
    """What all wrappers of one variable, or of one constraint, have in common."""
    if _PULP_4 and isinstance(part, pulp.LpVariable):
        return "variable", part._var.model_identity(), part.id
    if _PULP_4 and isinstance(part, pulp.LpConstraint):
        return "constraint", part.name, part.id
    return id(part)


def _status_in(returned: Any, model: Any) -> str | None:
    """The status in what `model.solve` returned; None for anything else."""
    if _PULP_4:
        return returned.status_str if isinstance(returned, pulp.LpSolveStats) else None
    if type(returned) is not int or returned not in pulp.LpStatus:
        return None
    # A solver that stops at a limit with a feasible point also gets the status Optimal.
    if returned == pulp.LpStatusOptimal and model.sol_status == pulp.LpSolutionIntegerFeasible:
        return pulp.LpSolution[model.sol_status]
    return pulp.LpStatus[returned]


def _held(model: Any, variables: list[Any], constraints: list[Any]) -> HeldAnswer:
    # A constraint that was added twice holds the dual value of only one of its rows.
    repeats = len(set(map(_identity, constraints))) < len(constraints)
    y = None if repeats else [each.pi for each in constraints]
    status = None if _PULP_4 else _status_in(model.status, model)
    return HeldAnswer(status, [each.varValue for each in variables], y)
