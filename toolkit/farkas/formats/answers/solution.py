"""Solution files: the choice of a reader, SoPlex's sections, and lists of names and values."""

import re
from collections.abc import Sequence

from farkas.formats.answers.solution_coin import COIN_OPENING, read_coin
from farkas.formats.answers.solution_cplex import read_cplex
from farkas.formats.answers.solution_glpk import GLPK_SUMMARY, read_glpk_report, read_glpk_values
from farkas.formats.answers.solution_gurobi import read_gurobi_json, with_constant, without_slacks
from farkas.formats.answers.solution_highs import read_pretty, read_raw
from farkas.formats.answers.solution_lp_solve import LP_SOLVE_RESULT, read_lp_solve
from farkas.formats.answers.solution_parts import (
    Claim,
    ForeignAnswer,
    Line,
    Names,
    claim_of,
    entries_of,
    filled_lines,
)
from farkas.formats.answers.solution_qsopt import QSOPT_OPENING, read_qsopt
from farkas.formats.text.places import TextError, number_at
from farkas.model.numbers import quoted
from farkas.model.program import LinearProgram

_SOPLEX_HEADING = re.compile(r"(?i)(.*\S)\s+\(name, value\):")
_VALUE = re.compile(r"(?i)(=obj=|objective\s+value\s*:|#\s*objective\s+value\s*=)\s*(.*)")
_STATUS = re.compile(r"(?i)(?:solution|soplex)\s+status\s*:(.*)")
_SCIP_REMARK = re.compile(r"(?i)\s\(obj:[^()]*\)$")
_SOPLEX_NOTHING = re.compile(r"No (primal|dual) (information|\(rational\) solution) available\.")
_PAIR = re.compile(r"\S+\s+[-+]?[0-9.][-+0-9.eE/]*")
_UNKNOWN = (
    "this is in no known format; known are the solution files of Cbc, Clp, CPLEX (XML), "
    "glpsol (-o and -w), Gurobi (.sol and .json), HiGHS, lp_solve, MIPLIB, QSopt_ex, SCIP and "
    "SoPlex, and lines of a name and a value"
)


def read_solution(text: str, lp: LinearProgram) -> ForeignAnswer:
    """The answer in a solution file, whose content tells who wrote it."""
    if not (lines := filled_lines(text)):
        raise TextError("the file is empty")
    first = lines[0][1]
    match first.lower().split():
        case ["model", "status"]:
            return read_raw(lines, lp)
        case ["columns"]:
            return read_pretty(lines, lp)
        case ["problem:", *_]:
            return read_glpk_report(lines, lp)
        case ["highs_basis_file", _] | ["highs", "v1"]:
            raise TextError("this is a basis; give it as the basis, not as the solution")
        case ["name", *_] if lines[-1][1] == "ENDATA" and lines[1][1] != "ROWS":
            raise TextError("this is a basis; give it as the basis, not as the solution")
    if first.startswith("<") and "<CPLEXSolution" in text:
        return read_cplex(text, lp)
    if first.startswith("{") and '"SolutionInfo"' in text:
        return read_gurobi_json(text, lp)
    if COIN_OPENING.fullmatch(first):
        return read_coin(lines, lp)
    if QSOPT_OPENING.fullmatch(first):
        return read_qsopt(lines, lp)
    if any(GLPK_SUMMARY.fullmatch(line) for _, line in lines):
        return read_glpk_values(lines, lp)
    if any(LP_SOLVE_RESULT.fullmatch(line) for _, line in lines):
        return read_lp_solve(lines, lp)
    if _SOPLEX_NOTHING.fullmatch(first) or any(
        _SOPLEX_HEADING.fullmatch(line) or line.startswith("SoPlex ") for _, line in lines
    ):
        return _read_soplex(lines, lp)
    return _read_list(lines, lp)


def _read_list(lines: Sequence[Line], lp: LinearProgram) -> ForeignAnswer:
    """SCIP's, Gurobi's and MIPLIB's layouts, which differ in their first lines."""
    columns, _ = Names.of(lp)
    status, stated, body, complete, no_point = "", None, [], False, False
    for line, text in lines:
        if match := _STATUS.fullmatch(text):
            status = match[1].strip()
        elif match := _VALUE.fullmatch(text):
            stated, complete = (match[2], line), text[0] == "#"  # Gurobi writes its zeros too
        elif text.lower() == "=infeas=":
            status = "infeasible"
        elif text.lower() == "no solution available":
            no_point = True
        elif text[0] != "#" or text.split()[0] in columns:
            body.append((line, _SCIP_REMARK.sub("", text).strip()))
    if (claim := claim_of(status)) not in (Claim.OPTIMAL, None):
        return ForeignAnswer(claim)
    if no_point and not status:
        return ForeignAnswer(Claim.NO_OPTIMUM)
    if stated and stated[0].lower().lstrip("+-") == "infinity":
        return ForeignAnswer(Claim.UNBOUNDED)
    if no_point or not (body or stated):
        raise TextError("the file holds no point, and no status that could be checked")
    if not (status or stated or _is_list(body, columns)):
        raise TextError(_UNKNOWN)
    values = without_slacks(entries_of(body), lp)
    x = columns.vector(with_constant(values, lp) if complete else values, complete)
    return ForeignAnswer(value=number_at(*stated) if stated else None, x=x)


def _is_list(body: Sequence[Line], columns: Names) -> bool:
    """Whether these are names and values, so that a fault in them is worth its own message."""
    return all(_PAIR.fullmatch(text) for _, text in body) or any(
        text.rsplit(None, 1)[0] in columns for _, text in body
    )


def _read_soplex(lines: Sequence[Line], lp: LinearProgram) -> ForeignAnswer:
    """Lists between a heading and `All other ... are zero`, alone or within a log."""
    lists: dict[str, list[Line]] = {}
    status, inside = "", None
    for line, text in lines:
        if match := _SOPLEX_HEADING.fullmatch(text):
            if inside or match[1].lower() in lists:
                raise TextError(f"{quoted(text)} is out of place", line)
            lists[inside := match[1].lower()] = []
        elif text.lower().startswith("all other "):
            inside = None
        elif inside:
            lists[inside].append((line, text))
        elif match := _STATUS.fullmatch(text):
            status = match[1]
    if inside:
        raise TextError("the list is cut short: 'All other ... are zero' is missing", lines[-1][0])
    columns, rows = Names.of(lp)
    if "dual ray" in lists:
        return ForeignAnswer(Claim.INFEASIBLE, ray=rows.vector(entries_of(lists["dual ray"])))
    if (claim := claim_of(status)) not in (Claim.OPTIMAL, None):
        return ForeignAnswer(claim)
    if "primal ray" in lists:
        return ForeignAnswer(Claim.UNBOUNDED)
    duals = lists.get("dual solution", lists.get("dual multipliers"))
    y = None if duals is None else rows.vector(entries_of(duals))
    if "primal solution" not in lists:
        if y is None:
            raise TextError("the file holds no primal solution, no dual solution and no ray")
        return ForeignAnswer(claim or Claim.NOTHING, y=y)
    return ForeignAnswer(x=columns.vector(entries_of(lists["primal solution"])), y=y)
