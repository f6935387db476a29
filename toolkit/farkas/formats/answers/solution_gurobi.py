"""Gurobi's JSON solutions, and the columns that Gurobi adds for ranges and for a constant."""

import json
from typing import Any

from farkas.formats.answers.solution_parts import Claim, Entry, ForeignAnswer, Names
from farkas.formats.text.places import TextError, number_at
from farkas.model.numbers import quoted
from farkas.model.program import LinearProgram

_CLAIMS = {"3": Claim.INFEASIBLE, "4": Claim.NO_OPTIMUM, "5": Claim.UNBOUNDED}
_CONSTANT = "Constant"


def range_slacks(lp: LinearProgram) -> dict[str, int]:
    """Gurobi makes a ranged row an equation with a new column. The row for each such name."""
    taken = {column.name for column in lp.columns}
    return {
        name: i
        for i, row in enumerate(lp.constraints)
        if row.lower is not None and row.upper is not None
        for name in (f"MPS_Rg{row.name}", f"Rg{row.name}")
        if name not in taken
    }


def without_slacks(entries: list[Entry], lp: LinearProgram) -> list[Entry]:
    """The entries for the model's own columns."""
    slacks = range_slacks(lp)
    return [entry for entry in entries if entry[1] not in slacks]


def with_constant(entries: list[Entry], lp: LinearProgram) -> list[Entry]:
    """In an LP file Gurobi writes the objective's constant as a column that its answers omit."""
    fixed = any(each.name == _CONSTANT and each.lower == each.upper == 1 for each in lp.columns)
    if fixed and all(name != _CONSTANT for _, name, _ in entries):
        return [*entries, (0, _CONSTANT, "1")]
    return entries


def read_gurobi_json(text: str, lp: LinearProgram) -> ForeignAnswer:
    """Zeros are left out, and dual values too, unless `JSONSolDetail` was 1."""
    document = _parsed(text)
    if not isinstance(info := document.get("SolutionInfo"), dict):
        raise TextError("expected an object under 'SolutionInfo'")
    if claim := _CLAIMS.get(str(info.get("Status"))):
        return ForeignAnswer(claim)
    if "ObjVal" not in info:
        raise TextError(f"the file holds no point, and its status is {quoted(info.get('Status'))}")
    columns, rows = Names.of(lp)
    constraints = _objects(document, "Constrs")
    has_duals = len(constraints) >= len(rows) and all("Pi" in each for each in constraints)
    values = without_slacks(_entries(_objects(document, "Vars"), "VarName", "X"), lp)
    return ForeignAnswer(
        value=number_at(str(info["ObjVal"]), 0),
        x=columns.vector(with_constant(values, lp)),
        y=rows.listed(_entries(constraints, "ConstrName", "Pi")) if has_duals else None,
    )


def _parsed(text: str) -> dict[str, Any]:
    """Numbers stay text, so that they are read as written."""
    try:
        return dict(json.loads(text, parse_float=str, parse_int=str, object_pairs_hook=_object))
    except json.JSONDecodeError as error:
        raise TextError(f"this is not valid JSON: {error.msg}", error.lineno) from None
    except RecursionError:
        raise TextError("the JSON is nested too deeply") from None


def _object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    if len(members := dict(pairs)) < len(pairs):
        raise TextError("an object has the same key twice")
    return members


def _objects(document: dict[str, Any], key: str) -> list[dict[str, Any]]:
    items = document.get(key, [])
    if not isinstance(items, list) or not all(isinstance(each, dict) for each in items):
        raise TextError(f"expected a list of objects under '{key}'")
    return items


def _entries(objects: list[dict[str, Any]], name: str, value: str) -> list[Entry]:
    for each in objects:
        if not (isinstance(each.get(name), str) and isinstance(each.get(value), str)):
            raise TextError(f"expected '{name}' and a number '{value}' in {quoted(each)}")
    return [(0, each[name], each[value]) for each in objects]
