"""Solution files with a line for each name: Cbc, Clp, lp_solve, QSopt_ex, SoPlex, SCIP."""

import re
from collections.abc import Sequence

from farkas.formats.answers.solution_gurobi import with_constant, without_slacks
from farkas.formats.answers.solution_parts import (
    SHORT_DIGITS,
    Claim,
    Entry,
    ForeignAnswer,
    Line,
    Names,
    claim_of,
    entries_of,
    no_optimum_claim,
    sections_of,
)
from farkas.formats.text.places import TextError, number_at
from farkas.model.numbers import quoted
from farkas.model.program import LinearProgram

COIN_OPENING = re.compile(r"(?i)(.*\S)\s+-\s+objective\s+value\s+(\S+)")
_COIN_DIGITS = 8
LP_SOLVE_RESULT = re.compile(
    r"(?i)value of objective function:\s*(\S+)|this problem is (infeasible|unbounded)"
)
_VARIABLES = "actual values of the variables:"
_DUALS = "dual values with from - till limits:"
_HEADINGS = f"{_VARIABLES}|actual values of the constraints:|objective function limits:|{_DUALS}"
QSOPT_OPENING = re.compile(r"(?i)status\s*=\s*[a-z_ ]+")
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


def read_coin(lines: Sequence[Line], lp: LinearProgram) -> ForeignAnswer:
    """Cbc and Clp: a status, the rows if requested, and the columns. Zeros may be left out."""
    if not (opening := COIN_OPENING.fullmatch(lines[0][1])):
        raise TextError("expected a status and '- objective value'", lines[0][0])
    if claim := no_optimum_claim(opening[1]):
        return ForeignAnswer(claim)
    columns, rows = Names.of(lp)
    indices: list[int] = []
    values: list[Entry] = []
    duals: list[Entry] = []
    for line, text in lines[1:]:
        words = text.removeprefix("**").split()  # the stars mark a violated bound
        if len(words) < 4 or not re.fullmatch("[0-9]{1,18}", words[0]):
            raise TextError(f"expected an index, a name and two numbers, not {quoted(text)}", line)
        indices.append(int(words[0]))
        values.append((line, name := " ".join(words[1:-2]), words[-2]))
        duals.append((line, name, words[-1]))
    # The index starts again at the first column, unless the early columns are all left out.
    m = next((k for k in range(1, len(indices)) if indices[k] <= indices[k - 1]), 0)
    while m < min(len(values), len(rows)) and values[m][1] in rows and values[m][1] not in columns:
        m += 1
    return ForeignAnswer(
        value=number_at(opening[2], lines[0][0]),
        x=columns.vector(values[m:]),
        y=rows.listed(duals[:m]) if m else None,
        digits=_COIN_DIGITS,
    )


def read_lp_solve(lines: Sequence[Line], lp: LinearProgram) -> ForeignAnswer:
    """The last result in lp_solve's output; improved solutions may come before it."""
    results = [(k, LP_SOLVE_RESULT.fullmatch(text)) for k, (_, text) in enumerate(lines)]
    start, result = [(k, found) for k, found in results if found][-1]
    if result[2]:
        return ForeignAnswer(Claim(result[2].lower()))
    sections = sections_of(lines[start:], _HEADINGS)
    if _VARIABLES not in sections:
        raise TextError("the output holds no point; run lp_solve with -S3", lines[start][0])
    columns, rows = Names.of(lp)
    y = None
    if _DUALS in sections:  # under a heading, the rows and then the columns, each with two limits
        table = sections[_DUALS][1 : 1 + len(rows)]
        y = rows.listed(entries_of((line, text.rsplit(None, 2)[0]) for line, text in table))
    return ForeignAnswer(
        value=number_at(result[1], lines[start][0]),
        x=columns.vector(entries_of(sections[_VARIABLES]), complete=True),
        y=y,
        digits=SHORT_DIGITS,
    )


def read_qsopt(lines: Sequence[Line], lp: LinearProgram) -> ForeignAnswer:
    """QSopt_ex: a status and a value, then lists of `name = value` without the zeros."""
    if claim := no_optimum_claim(lines[0][1]):
        return ForeignAnswer(claim)
    sections = sections_of(lines, "status optimal|vars:|reduced cost:|pi:|slack:")
    if "vars:" not in sections:
        raise TextError("the file holds no point, and no status that could be checked", lines[0][0])
    if "slack:" not in sections:
        raise TextError("the file is cut short: 'SLACK:' is missing", lines[-1][0])
    columns, rows = Names.of(lp)
    stated = _equations(sections.get("status optimal", []))
    return ForeignAnswer(
        value=number_at(stated[0][2], stated[0][0]) if stated else None,
        x=columns.vector(_equations(sections["vars:"])),
        y=rows.vector(_equations(sections["pi:"])) if "pi:" in sections else None,
    )


def _equations(lines: Sequence[Line]) -> list[Entry]:
    entries = []
    for line, text in lines:
        name, _, value = text.rpartition("=")
        if not name:
            raise TextError(f"expected 'name = value', not {quoted(text)}", line)
        entries.append((line, name.strip(), value.strip()))
    return entries


def read_list(lines: Sequence[Line], lp: LinearProgram) -> ForeignAnswer:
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
    if claim := no_optimum_claim(status):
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


def is_soplex(lines: Sequence[Line]) -> bool:
    """Whether SoPlex wrote these lines."""
    return bool(_SOPLEX_NOTHING.fullmatch(lines[0][1])) or any(
        _SOPLEX_HEADING.fullmatch(line) or line.startswith("SoPlex ") for _, line in lines
    )


def read_soplex(lines: Sequence[Line], lp: LinearProgram) -> ForeignAnswer:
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
    if claim := no_optimum_claim(status):
        return ForeignAnswer(claim)
    if "primal ray" in lists:
        return ForeignAnswer(Claim.UNBOUNDED)
    duals = lists.get("dual solution", lists.get("dual multipliers"))
    y = None if duals is None else rows.vector(entries_of(duals))
    if "primal solution" not in lists:
        if y is None:
            raise TextError("the file holds no primal solution, no dual solution and no ray")
        return ForeignAnswer(claim_of(status) or Claim.NOTHING, y=y)
    return ForeignAnswer(x=columns.vector(entries_of(lists["primal solution"])), y=y)
