"""Basis files: HiGHS's own, and the MPS basis format."""

import re
from collections.abc import Sequence

from farkas.formats.answers.solution_gurobi import range_slacks
from farkas.formats.answers.solution_parts import (
    Claim,
    Entry,
    ForeignAnswer,
    Line,
    Names,
    entries_of,
    filled_lines,
)
from farkas.formats.text.places import TextError
from farkas.model.numbers import quoted
from farkas.model.program import LinearProgram

_LOWER, _BASIC, _UPPER = 0, 1, 2
_HIGHS_CODES = {"0": _LOWER, "1": _BASIC, "2": _UPPER, "3": _LOWER, "4": _LOWER}
"""3 and 4 are nonbasic at no bound in particular."""
_MPS_CODES = {"XL": _LOWER, "XU": _UPPER, "LL": _LOWER, "UL": _UPPER, "BS": _BASIC}
_HIGHS_OPENING = re.compile(r"highs(?:_basis_file)?\s+v([12])", re.IGNORECASE)
_GUROBI_OPENING = re.compile(r"(?i)\s[0-9]+\s+variables\s+[0-9]+\s+constraints$")


def read_basis(text: str, lp: LinearProgram) -> ForeignAnswer:
    """The basis in a file of either format."""
    lines = filled_lines(text)
    if lines and _HIGHS_OPENING.fullmatch(lines[0][1]):
        if (basis := highs_basis(lines, lp)) is None:
            raise TextError("HiGHS had no basis to write; certify its solution file instead")
        return ForeignAnswer(Claim.NOTHING, basis=basis)
    return _mps_basis([each for each in lines if each[1][0] != "*"], lp)


def highs_basis(lines: Sequence[Line], lp: LinearProgram) -> list[int] | None:
    """A basis as HiGHS writes it: with names in version 2, as bare codes in version 1."""
    if len(lines) < 2 or not (opening := _HIGHS_OPENING.fullmatch(lines[0][1])):
        raise TextError("expected a basis of HiGHS, version 1 or 2", lines[0][0] if lines else 0)
    if lines[1][1].lower() == "none":
        return None
    basis: list[int] = []
    for names, (count, body) in zip(Names.of(lp), highs_lists(lines[2:]), strict=False):
        bare = [(line, "", code) for line, text in body for code in text.split()]
        entries = entries_of(body) if opening[1] == "2" else bare
        check_count(count, entries, names)
        # HiGHS drops a free row on reading; its activity is basic.
        found = names.arrange(entries, complete=names.kind == "column")
        basis += [_highs_code(found[k]) if k in found else _BASIC for k in range(len(names))]
    if len(basis) != lp.n + len(lp.constraints):
        raise TextError("the basis is cut short", lines[-1][0])
    return basis


def highs_lists(lines: Sequence[Line]) -> list[tuple[int, list[Line]]]:
    """The lists under `# Columns N` and then `# Rows N`, each with its N."""
    lists: list[tuple[int, list[Line]]] = []
    for line, text in lines:
        heading = re.fullmatch(r"(?i)#\s*(columns|rows)\s+(-?[0-9]{1,18})(\s+sparse)?", text)
        if heading and [heading[1].lower()] == ["columns", "rows"][len(lists) : len(lists) + 1]:
            lists.append((int(heading[2]), []))
        elif lists and not heading:
            lists[-1][1].append((line, text))
        else:
            raise TextError(f"expected '# Columns' and then '# Rows', not {quoted(text)}", line)
    return lists


def check_count(count: int, entries: Sequence[Entry], names: Names) -> None:
    """Refuse a list that is not as long as its heading says."""
    if len(entries) != abs(count):
        cause = f"{abs(count)} {names.kind}s are announced, but {len(entries)} follow"
        raise TextError(cause, entries[-1][0] if entries else 0)
    if entries and not entries[0][1] and count != len(names):
        raise TextError(f"the file has {count} {names.kind}s, but the LP has {len(names)}")


def _highs_code(entry: Entry) -> int:
    line, _, code = entry
    if code not in _HIGHS_CODES:
        raise TextError(f"{quoted(code)} is no basis status: expected 0 to 4", line)
    return _HIGHS_CODES[code]


def _mps_basis(lines: Sequence[Line], lp: LinearProgram) -> ForeignAnswer:
    """Records change the slack basis: XL and XU swap a column in for a row; UL raises a column."""
    if not lines or lines[0][1].split()[0].upper() != "NAME":
        cause = "this is neither a basis of HiGHS nor an MPS basis, which starts with NAME"
        raise TextError(cause, lines[0][0] if lines else 0)
    if lines[-1][1].upper() != "ENDATA":
        raise TextError("the basis does not end with ENDATA", lines[-1][0])
    columns, rows = Names.of(lp)
    slacks = range_slacks(lp) if _GUROBI_OPENING.search(lines[0][1]) else {}
    size = lp.n + len(rows)
    given: dict[int, int] = {}  # the slack column of row i has the key size + i
    for line, text in lines[1:-1]:
        code, *words = text.split()
        if (code := code.upper()) not in _MPS_CODES or not words:
            raise TextError(f"expected XL, XU, LL, UL or BS and names, not {quoted(text)}", line)
        if words[0] in slacks:
            j, words = size + slacks[words[0]], words[1:]
        else:
            j, words = _leading(columns, words, line)
        changes = {j: _MPS_CODES[code]}
        if code[0] == "X":
            changes = {j: _BASIC, lp.n + _leading(rows, words, line)[0]: _MPS_CODES[code]}
        if not given.keys().isdisjoint(changes):
            raise TextError(f"{quoted(text)} names a row or column for the second time", line)
        given |= changes
    basis = [given.get(v, _LOWER if v < lp.n else _BASIC) for v in range(size)]
    for i in slacks.values():
        if given.get(size + i) == _BASIC:
            basis[lp.n + i] = _BASIC
    # A slack counts from the right-hand side, and an LP does not keep which end that was.
    ends = [i for i in slacks.values() if lp.constraints[i].lower != lp.constraints[i].upper]
    ambiguous_ranges = frozenset(i for i in ends if basis[lp.n + i] != _BASIC)
    return ForeignAnswer(Claim.NOTHING, basis=basis, ambiguous_ranges=ambiguous_ranges)


def _leading(names: Names, words: list[str], line: int) -> tuple[int, list[str]]:
    """The longest name that the words start with, and the rest, where some writers put values."""
    if not words:
        raise TextError(f"the name of a {names.kind} is missing", line)
    # A name with spaces comes from a field of eight characters, so it has at most four words.
    size = next((k for k in (4, 3, 2) if " ".join(words[:k]) in names), 1)
    return names.find(" ".join(words[:size]), line), words[size:]
