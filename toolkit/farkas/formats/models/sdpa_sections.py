"""SCIP-SDP's sections `*INTEGER` and `*RANK1`, which other readers of SDPA take for comments."""

import re
from collections.abc import Iterator, Sequence

from farkas.formats.text.opening import lines_of
from farkas.formats.text.places import TextError
from farkas.model.numbers import quoted
from farkas.model.wording import counted

_HEADING = re.compile(r"\*+\s*(integer|rank[-_ ]?1)", re.IGNORECASE)
_INDEX = re.compile(r"\*\s*([-+]?[0-9]{1,18})(?![0-9]|[.,][0-9])(.*)")
_SECOND_INDEX = re.compile(r"[\s,*]+[0-9]+[\s,*0-9]*")


def read_sections(
    text: str, n: int, sizes: Sequence[int]
) -> tuple[frozenset[int], list[tuple[int, str]]]:
    """The integer variables, counted from 0, and a warning for each condition that is relaxed."""
    integers: dict[int, int] = {}
    blocks: dict[int, int] = {}
    warnings = []
    for is_integer, heading, line, index in _listed(text):
        if index is None:
            warnings.append((line, "this line of SCIP-SDP's section is ignored: expected *INDEX"))
        elif is_integer:
            if not 1 <= index <= n:
                raise TextError(f"the integer variable {index} is not among 1 to {n}", line)
            integers.setdefault(index - 1, heading)
        else:
            if not 1 <= index <= len(sizes):
                raise TextError(f"the rank-1 block {index} is not among 1 to {len(sizes)}", line)
            if sizes[index - 1] < 0:
                raise TextError(f"block {index} is diagonal, so it cannot have rank 1", line)
            blocks.setdefault(index, heading)
    del warnings[1:]
    if integers:
        relaxed = f"{counted(len(integers), 'integer variable')} made continuous"
        warnings.append((min(integers.values()), f"this is the relaxation: {relaxed}"))
    if blocks:
        relaxed = f"the condition of rank 1 is dropped from {counted(len(blocks), 'block')}"
        warnings.append((min(blocks.values()), f"this is the relaxation: {relaxed}"))
    return frozenset(integers), sorted(warnings)


def _listed(text: str) -> Iterator[tuple[bool, int, int, int | None]]:
    """For each listed index: whether it is a variable's, its heading's line, its line, and it.

    As in SCIP-SDP, a line below the data that starts with `*INTEGER` or `*RANK1` opens a section.
    There a line with digits but no index yields None. A heading elsewhere or in another spelling
    may be an ordinary comment, so it opens a section only for the bare indices right below it.
    """
    if not _HEADING.search(text):
        return
    heading, is_integer, certain, below_data = 0, False, False, False
    for line, content in enumerate(map(str.strip, lines_of(text)), 1):
        if found := _HEADING.match(content):
            exact = below_data and content.startswith(("*INTEGER", "*RANK1"))
            if certain and not exact and re.search(r"\s[a-z]", content[found.end() :]):
                continue  # prose within a section
            heading, is_integer = line, found[1].lower() == "integer"
            certain = certain or exact
            if certain and re.search("[0-9]", content[found.end() :]):
                yield is_integer, heading, line, None
        elif heading and (found := _INDEX.fullmatch(content)) and (certain or not found[2]):
            if _SECOND_INDEX.fullmatch(found[2]):
                raise TextError(f"expected one index a line, found {quoted(content)}", line)
            yield is_integer, heading, line, int(found[1])
        elif certain:
            if content.startswith("*") and re.search("[0-9]", content):
                yield is_integer, heading, line, None
        elif content:
            heading, below_data = 0, below_data or content[0] not in '"*=#%'
