"""The answers of CSDP and SDPA to a `.dat-s` file, with every number as it is written."""

import re
from typing import NamedTuple

from gmpy2 import mpq

from farkas.formats.models.sdpa import Position, SdpaFile, read_entries, worded_lines
from farkas.formats.text.opening import last_line
from farkas.formats.text.places import TextError, number_at
from farkas.model.numbers import ZERO, Vector, is_numeral, quoted
from farkas.model.semidefinite import Symmetric

_SDPA = re.compile(r"(?m)^(SDPA\b|phase\.value\s*=|xVec\s*=)")


class WrittenAnswer(NamedTuple):
    """A point, and a dual for each constraint and each pencil."""

    x: Vector
    row_duals: Vector
    duals: tuple[Symmetric, ...]
    digits: int | None = None
    """How many significant digits the file prints, if it has a fixed number."""
    claims_both_feasible: bool = False
    """SDPA's file has a status; CSDP's has none."""


def read_sdp_answer(text: str, problem: SdpaFile) -> WrittenAnswer:
    """CSDP's solution file or SDPA's output file. The slack matrix in them is not used."""
    x, dual, digits = (_of_sdpa if _SDPA.search(text) else _of_csdp)(text, problem)
    duals: dict[int, Symmetric] = {b: {} for b, size in enumerate(problem.sizes) if size > 0}
    for (b, i, j), value in dual.items():
        if value and b in duals:
            duals[b][i, j] = value
    row_duals = tuple([dual.get(position, ZERO) for position in problem.positions])
    solved = re.search(r"(?m)^phase\.value\s*=\s*pd(OPT|FEAS)\b", text) is not None
    return WrittenAnswer(x, row_duals, tuple(duals.values()), digits, solved)


def _of_csdp(text: str, problem: SdpaFile) -> tuple[Vector, dict[Position, mpq], int | None]:
    lines, n = worded_lines(text), problem.program.linear.n
    line, words = next(lines, (0, [text]))
    if not is_numeral(words[0]):
        wanted = "a solution file of CSDP or an output file of SDPA"
        raise TextError(f"expected {wanted}, found {quoted(' '.join(words))}", line)
    if len(words) != n:
        raise TextError(f"the point has {len(words)} entries, but there are {n} variables", line)
    x = tuple([number_at(word, line) for word in words])
    if 2 not in (matrices := read_entries(lines, range(1, 3), problem.sizes)):
        raise TextError("the file ends before the dual matrix", last_line(text))
    return x, matrices[2], None


def _of_sdpa(text: str, problem: SdpaFile) -> tuple[Vector, dict[Position, mpq], int | None]:
    point = _section(text, "xVec", problem.program.linear.n)
    matrix = _section(text, "yMat", sum(k * k if k > 0 else -k for k in problem.sizes))
    values = (number_at(word, line) for line, word in matrix)
    dual: dict[Position, mpq] = {}
    for b, size in enumerate(problem.sizes):
        for i in range(abs(size)):
            for j in range(size) if size > 0 else [i]:
                position, value = (b, min(i, j), max(i, j)), next(values)
                dual[position] = (dual.get(position, value) + value) / 2  # the symmetric part
    printed = [re.fullmatch(r"[-+]?\d\.(\d+)[eE][-+]?\d+", word) for _, word in point + matrix]
    digits = min([len(each[1]) + 1 for each in printed if each], default=None)
    return tuple([number_at(word, line) for line, word in point]), dual, digits


def _section(text: str, name: str, count: int) -> list[tuple[int, str]]:
    """The `count` words in the braces after `name =`, with their lines."""
    if not (found := re.search(rf"(?m)^{name}\s*=\s*(?=\{{)", text)):
        raise TextError(f"SDPA's output has no {name}; its parameter file must not say NOPRINT")
    first, depth = text.count("\n", 0, found.end()) + 1, 0
    for brace in re.compile("[{}]").finditer(text, found.end()):
        if not (depth := depth + (1 if brace[0] == "{" else -1)):
            lines = worded_lines(text[found.end() : brace.end()])
            words = [(first + line - 1, word) for line, each in lines for word in each]
            if len(words) != count:
                cause = f"{name} has {len(words)} entries, but the problem needs {count}"
                raise TextError(cause, first)
            return words
    raise TextError(f"the file ends inside {name}", last_line(text))
