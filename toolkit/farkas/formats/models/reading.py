"""The choice of a reader for a file."""

import os
import re
from importlib import import_module
from typing import Any

from farkas.formats.models.sdpa import SdpaFile, parse_sdpa
from farkas.formats.text.opening import parse_file
from farkas.formats.text.places import TextError, Warnings, shown_path
from farkas.formats.text.unpacking import without_packing
from farkas.model.errors import InputError
from farkas.model.files import FilePath
from farkas.model.program import LinearProgram
from farkas.model.semidefinite import SemidefiniteProgram

_BY_EXTENSION = {
    ".mps": "mps",
    ".qps": "mps",
    ".lp": "lp",
    ".ine": "ine",
    ".ext": "ine",
    ".dat-s": "sdpa",
}
_CPLEX_OPENING = r"\s*(\\|(min|max)(imi[sz]e|imum)?\b(?!\s*:)|(problem|subject|such|st|s\.t)\b)"
_CPLEX_ENDING = r"(?m)^[^/\n]*\bend\s*+(\\.*+\s*+)*+\Z"
_SDPA_OPENING = r'(?:[ \t]*+(?:["*].*+)?\n)*+(?:\s*+[0-9]++[ \t]*+(?:[="*(].*+)?\n){2}'
_BY_OPENING = {
    _SDPA_OPENING: "sdpa",
    r"\s*/[*/]": "lp",
    r"(?m)(?:(?!ROWS\b|subject to\b).*+\n)*?[ \t]*([hv]-representation|begin)[ \t]*$": "ine",
    r"\s*(\*|(name|rows|objsense?|objname)\b)": "mps",
    rf"{_CPLEX_OPENING}|\s*(min|max)(imi[sz]e|imum)?\s*:": "lp",
    r"[-+*.\w\s\[\]]*+;[^;<>=]*+[<>=][^;]*+;": "lp",  # lp_solve's objective needs no keyword
}
_GRAPH_EXTENSIONS = {".tsp", ".atsp", ".csv", ".tsv", ".col", ".gr", ".dimacs", ".edges"}
_GRAPH_OPENING = re.compile(
    r"\s*(name|type|comment|dimension)\s*:|(c\b.*+\n|[ \t]*\n)*+p\s+(edge|col|sp)\s", re.IGNORECASE
)
_FOR_GRAPHS = "read a TSPLIB or graph file with farkas.problems.read, or farkas solve --as KIND"


def read(path: FilePath) -> LinearProgram | Any:
    """Read an MPS, CPLEX LP, lp_solve, cdd/lrs or SDPA file, packed or not, with numbers exact.

    A reading that the author may not have meant, such as the relaxation of an integer program,
    comes with a `FarkasWarning`.

    Parameters
    ----------
    path : str or path
        The file. Its extension names the format; without a known one the content does.

    Returns
    -------
    LinearProgram or SemidefiniteProgram
        The second from SDPA's `.dat-s`, and the first from every other format.

    Raises
    ------
    InputError
        If the file cannot be read.

    Examples
    --------
    >>> import pathlib, tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     path = pathlib.Path(folder, "small.lp")
    ...     _ = path.write_text("max: x; cap: 3 x <= 1;")
    ...     lp = read(path)
    >>> lp.columns[0].name, lp.maximize
    ('x', True)
    """
    found = read_with_layout(path)
    return found.program if isinstance(found, SdpaFile) else found


def read_with_layout(path: FilePath) -> LinearProgram | SdpaFile:
    """`read`, but an SDPA file comes with its block layout, which its solution files refer to."""
    stem, extension = stem_and_extension(shown_path(path))

    def parse(text: str) -> tuple[LinearProgram | SdpaFile, Warnings]:
        kind = _BY_EXTENSION.get(extension) or _kind_by_content(text, extension)
        if kind == "sdpa":
            return parse_sdpa(text)
        # Only the reader that is needed is imported: that takes longer than reading a small file.
        module = "lp_solve" if kind == "lp" and _is_lp_solve(text) else kind
        return import_module(f"{__package__}.{module}").parse(text, stem)

    return parse_file(path, parse)


def read_linear(path: FilePath) -> LinearProgram:
    """`read`, but a semidefinite program is refused."""
    if isinstance(found := read_with_layout(path), SdpaFile):
        advice = "bound its optimum with farkas approximate, or farkas certify --solution"
        raise InputError(f"{shown_path(path)}: this is a semidefinite program, not an LP; {advice}")
    return found


def names_sdpa(path: FilePath) -> bool:
    """Whether the name of a file says that it holds a semidefinite program."""
    return stem_and_extension(shown_path(path))[1] == ".dat-s"


def read_if_sdpa(path: FilePath) -> SemidefiniteProgram | None:
    """The program in an SDPA file; None if neither the name nor the opening is that of one."""

    def parse(text: str) -> tuple[SdpaFile | None, Warnings]:
        return parse_sdpa(text) if names_sdpa(path) or re.match(_SDPA_OPENING, text) else (None, [])

    return found.program if (found := parse_file(path, parse)) else None


def _is_lp_solve(text: str) -> bool:
    """Two formats share the extension `.lp`, and both may open with `max:`."""
    if re.match(r"\s*/[*/]", text):
        return True
    if ";" not in text or re.match(_CPLEX_OPENING, text, re.IGNORECASE):
        return False
    return not re.search(_CPLEX_ENDING, text, re.IGNORECASE)


def _kind_by_content(text: str, extension: str) -> str:
    if extension in _GRAPH_EXTENSIONS or _GRAPH_OPENING.match(text):
        raise TextError(f"this is no linear program; {_FOR_GRAPHS}")
    for opening, kind in _BY_OPENING.items():
        if re.match(opening, text, re.IGNORECASE):
            return kind
    raise TextError(
        "neither the name nor the first word is that of an MPS, a CPLEX LP or an .ine file; "
        + _FOR_GRAPHS
    )


def stem_and_extension(shown: str) -> tuple[str, str]:
    """A file's name without folder and packing, in two parts; the extension is in lower case."""
    stem, extension = os.path.splitext(without_packing(os.path.basename(shown)))
    return stem, extension.lower()
