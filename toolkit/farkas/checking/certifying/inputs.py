"""The arguments of `certify` as an LP and an answer."""

import os
from collections.abc import Hashable, Mapping
from typing import Any

from farkas.formats.answers.solution_parts import Claim, ForeignAnswer, Names, claim_of
from farkas.formats.models.libraries.epigraphs import Epigraphs
from farkas.formats.models.libraries.reading import MODELS
from farkas.formats.models.libraries.translation import HeldAnswer, Translation
from farkas.formats.models.reading import read_linear
from farkas.model.errors import InputError
from farkas.model.numbers import ZERO, Floats, Vector, exact, exact_vector, quoted
from farkas.model.program import LinearProgram

_ARRAYS = ("c", "A_ub", "b_ub", "A_eq", "b_eq", "bounds")
_SETTINGS = ("method", "options", "callback", "x0")
"""Arguments of `linprog` that are no part of the LP."""
_SCIPY_CLAIMS = {2: Claim.INFEASIBLE, 3: Claim.UNBOUNDED}


def program_of(problem: Any, floats: Floats) -> LinearProgram:
    """An LP, the path of one, or the arguments of `linprog` by name."""
    if isinstance(problem, LinearProgram):
        return problem
    if isinstance(problem, str | os.PathLike):
        return read_linear(problem)
    if not isinstance(problem, Mapping):
        raise InputError(
            "certify takes a LinearProgram, a path, a dictionary of linprog's arguments, "
            f"or {MODELS}, not {quoted(problem)}"
        )
    if unknown := [name for name in problem if name not in _ARRAYS + _SETTINGS]:
        raise InputError(f"{quoted(unknown[0])} is no part of an LP: use {', '.join(_ARRAYS)}")
    from farkas.formats.models.scipy_problem import read_program

    c, A_ub, b_ub, A_eq, b_eq, bounds = map(problem.get, _ARRAYS)
    return read_program(c, A_ub, b_ub, A_eq, b_eq, bounds, floats)


def vector_of(values: Any, what: str, names: Names, floats: Floats) -> Vector | None:
    """A sequence in the LP's order, or a mapping by name in which zeros may be left out."""
    if values is None:
        return None
    if isinstance(values, Mapping):
        numbers = exact_vector(list(values.values()), what, floats)
        return names.vector([(0, str(k), str(v)) for k, v in zip(values, numbers, strict=True)])
    vector = exact_vector(values, what, floats)
    if len(vector) != len(names):
        cause = f"{what} has {len(vector)} entries, but the LP has {len(names)} {names.kind}s"
        raise InputError(cause)
    return vector


def point_of(
    values: Any, names: Names, epigraphs: Epigraphs | None, floats: Floats
) -> Vector | None:
    """As `vector_of`, but the columns of a model's piecewise linear atoms may be left out."""
    if not (epigraphs and epigraphs.columns):
        return vector_of(values, "x", names, floats)
    if isinstance(values, Mapping):
        point, given = vector_of(values, "x", names, floats) or (), _positions(values, names)
        return epigraphs.completed(
            [value if j < epigraphs.first or j in given else None for j, value in enumerate(point)]
        )
    if len(point := exact_vector(values, "x", floats)) not in (epigraphs.first, len(names)):
        raise InputError(
            f"x has {len(point)} entries, but the model has {epigraphs.first} variables, "
            f"or {len(names)} with those of its piecewise linear atoms"
        )
    return epigraphs.completed(point)


def weights_of(
    values: Any, what: str, names: Names, epigraphs: Epigraphs | None, floats: Floats
) -> Vector | None:
    """As `vector_of`. Weights that omit the rows of piecewise linear atoms are refused."""
    weights = vector_of(values, what, names, floats)
    if epigraphs and epigraphs.rows and isinstance(values, Mapping):
        own = len(names) - len(epigraphs.rows)
        if all(i < own for i in _positions(values, names)):
            raise InputError(
                f"{what} needs entries for the rows of the piecewise linear atoms too, "
                f"such as {quoted(epigraphs.rows[0].name)}"
            )
    return weights


def _positions(values: Mapping[Any, Any], names: Names) -> set[int]:
    return {names.find(str(name), 0) for name in values}


def held_answer(held: HeldAnswer, model: Translation, floats: Floats) -> ForeignAnswer:
    """The answer that a solver left in a library's model."""
    lp, epigraphs = model.lp, model.epigraphs
    if (claim := claim_of(held.status or "")) not in (None, Claim.OPTIMAL):
        return ForeignAnswer(claim)
    if held.x is None or (lp.n and all(each is None for each in held.x) and claim is None):
        status = f" (its status is {quoted(held.status)})" if held.status else ""
        remedy = "solve it first, or give an answer such as x"
        if held.status is None:
            remedy = "give what its solve returns as the solution, or an answer such as x"
        raise InputError(f"the model holds no solution{status}: {remedy}")
    # Libraries omit unused columns and empty rows when they call a solver.
    used = set(lp.objective or ()).union(*[each.terms for each in lp.constraints])
    x = list(held.x)
    for j, column in enumerate(lp.columns[: epigraphs.first]):
        if x[j] is None:
            if j in used:
                raise InputError(f"the model holds no value for variable {quoted(column.name)}")
            x[j] = next((end for end in (column.lower, column.upper) if end is not None), ZERO)
    y = None
    if held.y is not None and not epigraphs.rows:  # the model holds no dual values for those rows
        idle = [not c.terms or (c.lower is None and c.upper is None) for c in lp.constraints]
        duals = [ZERO if skip else dual for dual, skip in zip(held.y, idle, strict=True)]
        if all(each is not None for each in duals):
            y = exact_vector(duals, "the model's dual values", floats)
    value = None if held.value is None else exact(held.value, floats)
    point = epigraphs.completed(exact_vector(x, "the model's values", floats))
    claim = claim or (Claim.OPTIMAL if held.status == "" else Claim.NOTHING)
    return ForeignAnswer(claim, value, point, y)


def scipy_answer(result: Any, lp: LinearProgram, floats: Floats) -> ForeignAnswer:
    """The answer in a result of `linprog`."""
    if not isinstance(result, Mapping) or not {"status", "x"} <= result.keys():
        raise InputError(
            f"the solution must be a path or a result of linprog, not {quoted(result)}; "
            "give a point as x="
        )
    if not isinstance(result["status"], Hashable):
        raise InputError(f"the result's status must be a number, not {quoted(result['status'])}")
    if "Model error" in str(result.get("message")):  # SciPy gives it the status of infeasibility
        raise InputError("the result is no answer: HiGHS refused the model")
    if result["status"] in _SCIPY_CLAIMS:
        return ForeignAnswer(_SCIPY_CLAIMS[result["status"]])
    columns, rows = Names.of(lp)
    if (x := vector_of(result["x"], "the result's x", columns, floats)) is None:
        if "unbounded or infeasible" in str(result.get("message")):
            return ForeignAnswer(Claim.NO_OPTIMUM)
        raise InputError("the result holds no point, and no status that could be checked")
    if not _in_scipy_form(lp):
        # The caller rewrote the LP for SciPy, so only x is sure to mean the same.
        return ForeignAnswer(x=x)
    groups: list[Any] = [(result.get(name) or {}).get("marginals") for name in ("ineqlin", "eqlin")]
    marginals = None if any(each is None for each in groups) else [*groups[0], *groups[1]]
    value = None if result.get("fun") is None else exact(result["fun"], floats)
    return ForeignAnswer(value=value, x=x, y=vector_of(marginals, "the marginals", rows, floats))


def _in_scipy_form(lp: LinearProgram) -> bool:
    """Whether this is a plain minimum over rows a·x ≤ b and then equations."""
    equations = [each.lower is not None for each in lp.constraints]
    return (
        not (lp.maximize or lp.constant)
        and equations == sorted(equations)
        and all(each.upper is not None for each in lp.constraints)
        and all(each.lower in (None, each.upper) for each in lp.constraints)
    )
