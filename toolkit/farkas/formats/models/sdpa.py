"""SDPA's sparse format: minimise c·x such that Σ x[j]·F[j] − F[0] is positive semidefinite."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple, TypeAlias

from gmpy2 import mpq

from farkas.formats.models.sdpa_sections import read_sections
from farkas.formats.text.opening import last_line, lines_of, parse_file
from farkas.formats.text.places import TextError, at_line, check_declared, number_at
from farkas.model.files import FilePath
from farkas.model.limits import check_limit
from farkas.model.numbers import ZERO, Sparse, brief, is_numeral, quoted, sparse
from farkas.model.program import Column, Constraint, LinearProgram
from farkas.model.semidefinite import Pencil, SemidefiniteProgram, Symmetric

Position: TypeAlias = tuple[int, int, int]
"""A block, a row and a column that is not before the row, all counted from 0."""
Lines: TypeAlias = Iterator[tuple[int, list[str]]]
_Texts: TypeAlias = Iterator[tuple[int, str]]

_PUNCTUATION = str.maketrans(",;(){}", "      ")
_REMARK = re.compile(r'["*=#%]')
_WHOLE = re.compile(r"\+?(-?[0-9]{1,18})(?:\.0*)?")
_BRACKET = re.compile("[({]")
_DATA_OPENING = re.compile(r"[-+.]?[0-9].*|INTEGERS?|RANK1")
"""The first word of an entry, or of a section that has lost its `*`."""


class SdpaFile(NamedTuple):
    """A program, and where its parts stand in the file, which is how answers refer to them."""

    program: SemidefiniteProgram
    sizes: tuple[int, ...]
    """The sizes of the blocks. A negative size means a diagonal block; the others are pencils."""
    positions: tuple[Position, ...]
    """The diagonal entry of each linear constraint."""


def read_sdpa(path: FilePath) -> SemidefiniteProgram:
    """Read a `.dat-s` file, packed or not, with every number exact."""
    return parse_file(path, parse_sdpa).program


def parse_sdpa(text: str) -> tuple[SdpaFile, list[tuple[int, str]]]:
    """The content of a file, and its warnings."""
    lines, end = _filled_lines(text), last_line(text)
    n = _count(lines, "the number of variables", end)
    sizes = _sizes(lines, _count(lines, "the number of blocks", end), end)
    costs = [number_at(word, line) for line, word in _listed(lines, n, "costs", end)]
    matrices = read_entries(_entry_lines(lines), range(n + 1), sizes)
    if not matrices:
        raise TextError("the file ends before the first entry of a matrix", end)
    integers, warnings = read_sections(text, n, sizes)
    return _assembled(costs, sizes, matrices, integers), warnings


def worded_lines(text: str) -> Lines:
    """The words of each line that has any, without punctuation and remarks."""
    return ((line, _words(content)) for line, content in _filled_lines(text))


def _filled_lines(text: str) -> _Texts:
    """Each line that has words, up to its remark."""
    for line, whole in enumerate(lines_of(text), 1):
        if (content := _REMARK.split(whole, 1)[0]).translate(_PUNCTUATION).strip():
            yield line, content


def _words(content: str) -> list[str]:
    return content.translate(_PUNCTUATION).split()


def _has_surplus(content: str, count: int) -> bool:
    """Whether one more number follows `count` words. One in `(3 before reduction)` is a remark."""
    words = _words(content)
    if len(words) <= count or not is_numeral(words[count]):
        return False
    before = 0
    for part in _BRACKET.split(content):
        if (before := before + len(_words(part))) >= count:
            break
    return before > count or all(map(is_numeral, words[count:]))


def _entry_lines(lines: _Texts) -> Lines:
    """The lines above any closing text, which opens with a word and holds no data."""
    for line, content in lines:
        words = _words(content)
        if _DATA_OPENING.fullmatch(words[0]) or _resembles_data(words):
            yield line, words
            continue
        for later, rest in lines:
            if _resembles_data(_words(rest)):
                cause = f"{quoted(content.strip())} is no entry, yet data follows on line {later}"
                raise TextError(f"{cause}; start a remark with *", line)


def _resembles_data(words: list[str]) -> bool:
    """Whether these are numbers only, or an entry with one field mistyped."""
    return sum(map(is_numeral, words[:5])) >= 4 or all(map(is_numeral, words))


def read_entries(
    lines: Lines, numbers: range, sizes: Sequence[int]
) -> dict[int, dict[Position, mpq]]:
    """Lines of `matrix block row column value`, by matrix. Either triangle may hold an entry."""
    matrices: dict[int, dict[Position, mpq]] = defaultdict(dict)
    for line, words in lines:
        if len(words) < 5 or (len(words) > 5 and is_numeral(words[5])):
            wanted = "five numbers (matrix, block, row, column, value)"
            raise TextError(f"expected {wanted}, found {quoted(' '.join(words))}", line)
        k, block, i, j = [_whole(word, "an index", line) for word in words[:4]]
        if k not in numbers:
            raise TextError(f"matrix {k} is not among {numbers[0]} to {numbers[-1]}", line)
        if not 1 <= block <= len(sizes):
            raise TextError(f"block {block} is not among 1 to {len(sizes)}", line)
        if not 1 <= min(i, j) <= max(i, j) <= (order := abs(sizes[block - 1])):
            raise TextError(f"entry ({i}, {j}) is outside block {block}, of order {order}", line)
        value = number_at(words[4], line)
        if i != j and value and sizes[block - 1] < 0:
            raise TextError(f"entry ({i}, {j}) is outside block {block}, which is diagonal", line)
        earlier = matrices[k].setdefault((block - 1, min(i, j) - 1, max(i, j) - 1), value)
        if earlier != value:
            entry = f"entry ({i}, {j}) in block {block} of matrix {k}"
            raise TextError(f"{entry} has two values, {brief(earlier)} and {brief(value)}", line)
    return dict(matrices)


def _whole(word: str, what: str, line: int) -> int:
    if not (found := _WHOLE.fullmatch(word)):
        raise TextError(f"expected {what}, a whole number, found {quoted(word)}", line)
    return int(found[1])


def _count(lines: _Texts, what: str, end: int) -> int:
    line, content = next(lines, (end, ""))
    if not (words := _words(content)):
        raise TextError(f"the file ends before {what}", line)
    if (count := _whole(words[0], what, line)) < 1:
        raise TextError(f"{what} must be at least 1, not {count}", line)
    if _has_surplus(content, 1):
        raise TextError(f"expected only {what}, found {quoted(' '.join(words))}", line)
    check_declared(count, what, line)
    return count


def _listed(lines: _Texts, count: int, what: str, end: int) -> list[tuple[int, str]]:
    """`count` numerals with their lines. They may take several lines, and words may follow."""
    found: list[tuple[int, str]] = []
    for line, content in lines:
        first, missing = found[0][0] if found else line, count - len(found)
        found += [(line, word) for word in _words(content)[:missing]]
        if _has_surplus(content, missing):
            there = f"line {first} has too few and this line too many" if first < line else ""
            raise TextError(
                f"the {what} must number {count}, but {there or 'there are more'}", line
            )
        if len(found) == count:
            return found
    raise TextError(f"the file ends after {len(found)} of the {count} {what}", end)


def _sizes(lines: _Texts, count: int, end: int) -> tuple[int, ...]:
    sizes, rows, entries = [], 0, 0
    for line, word in _listed(lines, count, "block sizes", end):
        if not (size := _whole(word, "a block size", line)):
            raise TextError("a block cannot have the size 0", line)
        sizes.append(size)
        rows, entries = rows + abs(size), entries + max(size, 0) ** 2
        with at_line(line):
            check_limit("entries", entries, "the number of entries in the blocks")
            check_limit("size", rows, "the number of rows in the blocks")
    return tuple(sizes)


def _assembled(
    costs: list[mpq],
    sizes: tuple[int, ...],
    matrices: dict[int, dict[Position, mpq]],
    integers: frozenset[int],
) -> SdpaFile:
    """F[0] is filed under the variable -1. A diagonal entry that is 0 throughout makes no row."""
    blocks: dict[int, dict[int, Symmetric]] = {b: {} for b, size in enumerate(sizes) if size > 0}
    rows: dict[Position, Sparse] = defaultdict(dict)
    for k, matrix in sorted(matrices.items()):
        for (b, i, j), value in matrix.items():
            if value and b in blocks:
                blocks[b].setdefault(k - 1, {})[i, j] = value if k else -value
            elif value:
                rows[b, i, j][k - 1] = value
    positions, constraints = tuple(sorted(rows)), []
    for b, i, j in positions:
        lower = rows[b, i, j].pop(-1, ZERO)
        constraints.append(Constraint(f"block{b + 1}[{i + 1}]", rows[b, i, j], lower))
    pencils = tuple([Pencil(sizes[b], terms.pop(-1, {}), terms) for b, terms in blocks.items()])
    columns = tuple([Column(f"x{j + 1}", None) for j in range(len(costs))])
    linear = LinearProgram(columns, tuple(constraints), sparse(costs), integers=integers)
    return SdpaFile(SemidefiniteProgram(linear, pencils), sizes, positions)
