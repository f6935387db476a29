"""The two files of glpsol, which HiGHS writes too: the report of `-o`, and the values of `-w`."""

import re
from collections.abc import Sequence

from farkas.formats.answers.free_rows import duals_without_free_rows
from farkas.formats.answers.solution_parts import (
    SHORT_DIGITS,
    Claim,
    Entry,
    ForeignAnswer,
    Line,
    Names,
    no_optimum_claim,
)
from farkas.formats.text.places import TextError, number_at
from farkas.model.numbers import ZERO, quoted
from farkas.model.program import LinearProgram

GLPK_SUMMARY = re.compile(
    r"s\s+(bas|ipt|mip)\s+([0-9]{1,18})\s+([0-9]{1,18})\s+([a-z](?:\s+[a-z])?)\s+(\S+)"
)
_FINAL = {
    "INFEASIBLE (FINAL)": Claim.INFEASIBLE,
    "INTEGER EMPTY": Claim.INFEASIBLE,
    "UNBOUNDED": Claim.UNBOUNDED,
}
"""With these statuses HiGHS may omit the values, and its summary tells only of its last point."""
_UNDEFINED = "glpsol left the solution undefined; with --nopresol it says why"
_FIELDS = {"bas": (5, 3), "ipt": (4, 2), "mip": (3, 2)}
"""The words in a line of values, and which of them is the primal value."""
_UNNAMED = r"[0-9]+(?= {14})"
"""The start of a record whose name, 12 characters wide, is blank."""
_RECORD = re.compile(rf"(?:{_UNNAMED}|[0-9]+\s+(\S+))(?:\s+(?:B|N[LUFS]|\*)(?=\s))?\s+(\S+)(.*)")
_TO_MARGINAL = 2 * 14
"""The width of the two bounds, either of which may be blank."""


def read_glpk_values(lines: Sequence[Line], lp: LinearProgram) -> ForeignAnswer:
    """A summary, then rows and columns by number. The file holds no names."""
    (line, text), *body = [each for each in lines if each[1].split()[0] != "c"]
    if not (summary := GLPK_SUMMARY.fullmatch(text)):
        raise TextError(f"expected 's bas', 's ipt' or 's mip', not {quoted(text)}", line)
    kind, m, n, status, value = summary.groups()
    sizes = (
        f"the file has {m} rows and {n} columns, but the LP has {len(lp.constraints)} and {lp.n}"
    )
    if int(n) != lp.n or int(m) < len(lp.constraints):
        raise TextError(sizes, line)
    if kind == "bas" and status.split() != ["f", "f"] and (claim := _final_claim(lines)):
        return ForeignAnswer(claim)
    match status.split():
        case ["u", *_]:
            raise TextError(_UNDEFINED, line)
        case ["n"] if kind == "ipt":  # no pair of a primal and a dual solution
            return ForeignAnswer(Claim.NO_OPTIMUM)
        case ["n", *_]:
            return ForeignAnswer(Claim.INFEASIBLE)
        case [primal, "n"]:
            return ForeignAnswer(Claim.UNBOUNDED if primal == "f" else Claim.NO_OPTIMUM)
    if not body or body.pop()[1].split() != ["e", "o", "f"]:
        raise TextError("the file does not end with 'e o f'", lines[-1][0])
    columns, rows = Names.of(lp)
    if has_free_rows := int(m) > len(rows):
        if int(m) != sum(each.startswith("i") for _, each in body):
            raise TextError(sizes, line)
        rows = Names("row", [str(i) for i in range(1, int(m) + 1)])
    width, at = _FIELDS[kind]
    activities: list[Entry] = []
    x: list[Entry] = []
    y: list[Entry] = []
    for number, text in body:
        if len(words := text.split()) != width or words[0] not in ("i", "j"):
            raise TextError(f"expected 'i' or 'j' and {width - 1} fields: {quoted(text)}", number)
        if words[0] == "j":
            x.append((number, columns.numbered(words[1], number), words[at]))
        else:
            activities.append((number, name := rows.numbered(words[1], number), words[at]))
            y.append((number, name, words[-1]))
    point = columns.vector(x, complete=True)
    duals = None if kind == "mip" else rows.vector(y, complete=True)
    if has_free_rows:
        listed = rows.vector(activities, complete=True)
        found = duals_without_free_rows(listed, duals or (ZERO,) * len(rows), point, lp)
        duals = duals and found
    return ForeignAnswer(value=number_at(value, line), x=point, y=duals)


def read_glpk_report(lines: Sequence[Line], lp: LinearProgram) -> ForeignAnswer:
    """A few facts, then tables of the rows and of the columns."""
    facts = {text.partition(":")[0]: (text.partition(":")[2], line) for line, text in lines[:8]}
    heads = [k for k, (_, text) in enumerate(lines) if text.startswith("No. ")]
    if not heads and (claim := _final_claim(lines)):
        return ForeignAnswer(claim)
    if "Status" not in facts or "Objective" not in facts or len(heads) != 2:
        raise TextError("expected glpsol's status, objective and two tables", lines[-1][0])
    status, line = facts["Status"]
    heading = lines[heads[0]][1].split()
    if "UNDEFINED" in status:
        raise TextError(_UNDEFINED, line)
    if "EMPTY" in status:
        return ForeignAnswer(Claim.INFEASIBLE)
    if "INTERMEDIATE" not in status and (claim := no_optimum_claim(status)):
        # Only the simplex method has the column St; the other cannot tell the two causes apart.
        return ForeignAnswer(claim if "St" in heading else Claim.NO_OPTIMUM)
    objective, line = facts["Objective"]
    if not (stated := re.search(r"(?<!\S)(\S+)\s+\(M(?:IN|AX)imum\)", objective)):
        raise TextError(f"expected the objective's value, not {quoted(objective)}", line)
    columns, rows = Names.of(lp)
    listed_rows, listed_columns = (_table(lines[head + 2 :]) for head in heads)
    duals = [(line, each[1] or "", _marginal(each[3])) for line, each in listed_rows]
    if len(duals) == len(rows) + 1 and duals[-1][1] not in rows and duals[-1][2] == "0":
        duals.pop()  # the objective, after rows that may have no names
    values = [(line, each[1] or "", each[2]) for line, each in listed_columns]
    return ForeignAnswer(
        value=number_at(stated[1], line),
        x=columns.vector(values, complete=True),
        y=rows.listed(duals) if "Marginal" in heading else None,
        digits=SHORT_DIGITS,
    )


def _final_claim(lines: Sequence[Line]) -> Claim | None:
    """The claim of the line `Status:`, which in a file of values is a comment."""
    statuses = (text.partition("Status:")[2].strip() for _, text in lines[:8])
    return next((_FINAL[status] for status in statuses if status in _FINAL), None)


def _table(lines: Sequence[Line]) -> list[tuple[int, re.Match[str]]]:
    """The records up to the next heading. A long name has a line to itself."""
    records: list[tuple[int, re.Match[str]]] = []
    rest = iter(lines)
    for line, text in rest:
        if text.startswith(("No. ", "Karush", "Integer feasibility", "End of output")):
            return records
        if len(text.split()) == 2 and not re.match(_UNNAMED, text):
            text += " " + next(rest, (0, ""))[1]
        if not (record := _RECORD.fullmatch(text)):
            raise TextError(f"expected a number, a name and a value, not {quoted(text)}", line)
        records.append((line, record))
    raise TextError("the table is cut short", lines[-1][0] if lines else 0)


def _marginal(after_activity: str) -> str:
    text = after_activity[_TO_MARGINAL:].strip()
    return "0" if text in ("", "< eps") else text
