"""Opening a certificate's file, which holds JSON or VIPR whatever its name."""

from collections.abc import Iterator
from itertools import chain, repeat

from farkas.certificates.proofs import Certificate
from farkas.formats.proofs.storage import from_json
from farkas.formats.proofs.vipr import opens_vipr
from farkas.formats.text.opening import open_lines
from farkas.formats.text.places import in_file
from farkas.model.errors import InputError
from farkas.model.files import FilePath
from farkas.model.isolation import isolated
from farkas.model.limits import check_limit


@isolated
def read_certificate(path: FilePath) -> Certificate:
    """The certificate in a JSON file, not yet checked."""
    with in_file(path), open_lines(path) as numbered:
        is_vipr, lines = recognised(numbered)
        if is_vipr:
            raise InputError("a VIPR file is checked as it is read; give its path to `verify`")
        return from_json(joined(lines))


def recognised(numbered: Iterator[tuple[int, str]]) -> tuple[bool, Iterator[str]]:
    """Whether a file holds VIPR, and all its lines."""
    number, first = next((number, line) for number, line in numbered if line.strip())
    if first.startswith(("/-", "-- ", "import ")):
        raise InputError("this looks like a Lean file, which Lean checks: run `lean` on it")
    rest = (line for _, line in numbered)
    return opens_vipr(first), chain(repeat("", number - 1), [first], rest)


def joined(lines: Iterator[str]) -> str:
    """The lines as one text, within the limit on its length."""
    kept, length = [], 0
    for line in lines:
        kept.append(line)
        length += len(line) + 1
        check_limit("text", length, "the length of the text")
    return "\n".join(kept)
