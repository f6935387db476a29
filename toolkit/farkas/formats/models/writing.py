"""The choice of a writer for a file."""

from typing import Any

from farkas.formats.models.ine_writer import write_ine
from farkas.formats.models.lp_writer import write_lp
from farkas.formats.models.mps_writer import write_mps
from farkas.formats.models.reading import names_sdpa, stem_and_extension
from farkas.formats.models.sdpa_writer import write_sdpa
from farkas.formats.models.spelling import Writing
from farkas.formats.text.places import shown_path, warn
from farkas.model.errors import InputError
from farkas.model.files import FilePath, write_atomically
from farkas.model.float_reading import FloatReading
from farkas.model.numbers import quoted
from farkas.model.program import LinearProgram
from farkas.model.public_types import LibraryModel
from farkas.model.semidefinite import SemidefiniteProgram

_BY_EXTENSION = {".mps": write_mps, ".lp": write_lp, ".ine": write_ine}


def write(lp: LinearProgram | SemidefiniteProgram | LibraryModel, path: FilePath) -> None:
    """Write an LP, or a library's model that `solve` takes, as `.mps`, `.lp` or `.ine`.

    A `SemidefiniteProgram` is written as `.dat-s`. The file is packed
    if `.gz`, `.bz2` or `.xz` follows.
    `read` gives the same program back, unless a `FarkasWarning` says what the format cannot hold.
    Warnings come first, so one that is turned into an error leaves the file untouched.

    Parameters
    ----------
    lp : LinearProgram, SemidefiniteProgram or model
        What to write.
    path : str or path
        The file, whose extension names the format.

    Raises
    ------
    InputError
        If the extension names no format for `lp`.

    Examples
    --------
    >>> import farkas, tempfile
    >>> lp = farkas.LinearProgram([farkas.Column("x", 0, 4)], objective={0: 1})
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     write(lp, f"{folder}/small.mps")
    ...     print(farkas.read(f"{folder}/small.mps") == lp)
    True
    """
    lines, warnings = _written(lp, path)
    warn(path, [(0, message) for message in warnings])
    write_atomically(path, lines)


def _written(lp: Any, path: FilePath) -> Writing:
    if isinstance(lp, SemidefiniteProgram):
        if not names_sdpa(path):
            raise InputError(f"{shown_path(path)}: the name must end in .dat-s, before any .gz")
        return write_sdpa(lp)
    if not isinstance(lp, LinearProgram):
        from farkas.formats.models.libraries.reading import translated

        if not (model := translated(lp, floats := FloatReading("decimal"))):
            raise InputError(f"expected a LinearProgram to write, not {quoted(lp)}")
        floats.warn(has_option=False)
        lp = model.lp
    shown = shown_path(path)
    writer = _BY_EXTENSION.get(stem_and_extension(shown)[1])
    if not writer:
        raise InputError(f"{shown}: the name must end in .mps, .lp or .ine, before any .gz")
    return writer(lp)
