"""The files that commands write, and clashes among the files of a command."""

import itertools
import os
import sys
from collections.abc import Sequence

from farkas.certificates.proofs import Certificate
from farkas.cli.terminal import complain
from farkas.formats.text.unpacking import STANDARD_INPUT
from farkas.model.errors import InputError
from farkas.model.files import check_writable


def check_inputs(inputs: Sequence[str | None]) -> None:
    """Refuse a second `-` before anything is read from standard input."""
    if inputs.count(STANDARD_INPUT) > 1:
        raise InputError("standard input can be read only once, so - can stand for only one input")


def check_outputs(outputs: Sequence[str], inputs: Sequence[str]) -> None:
    """Refuse an output that cannot be written, or would replace an input or another output."""
    for position, output in enumerate(outputs):
        if output == STANDARD_INPUT:
            raise InputError("cannot write -: it means standard input; use a name, or /dev/stdout")
        check_writable(output)
        for role, others in (("input", inputs), ("other output", outputs[:position])):
            for other in others:
                if _would_replace(output, other):
                    raise InputError(f"cannot write {output}: it is the {role} {other}")


def _would_replace(output: str, other: str) -> bool:
    if other == STANDARD_INPUT:
        return _feeds_standard_input(output)
    if os.path.exists(output) and os.path.exists(other):
        return os.path.isfile(output) and os.path.samefile(output, other)
    return os.path.realpath(output) == os.path.realpath(other)


def _feeds_standard_input(path: str) -> bool:
    try:
        return os.path.isfile(path) and os.path.samestat(
            os.stat(path), os.fstat(sys.stdin.fileno())
        )
    except (AttributeError, OSError, ValueError):  # it is closed, or is no file
        return False


def save_certificate(
    certificate: Certificate | None, output: str | None, other_output: str | None = None
) -> str | None:
    """Save a proof if asked, and return the path written.

    A proof that VIPR cannot hold goes beside `output`, in a new JSON file.
    """
    if output is None:
        return None
    from farkas.checking.verifying import save  # a solve that saves nothing starts faster
    from farkas.formats.proofs.vipr_writer import WRITABLE, names_vipr

    if certificate is None:
        complain(f"warning: nothing was proven, so {output} was not written")
        return None
    if names_vipr(output) and not isinstance(certificate, WRITABLE):
        names = (f"{output}.{k}.json" if k > 1 else f"{output}.json" for k in itertools.count(1))
        spare = next(
            name
            for name in names
            if not os.path.lexists(name) and not _would_replace(name, other_output or output)
        )
        save(certificate, spare)
        complain(
            f"warning: VIPR cannot state that an LP is {certificate.claim}, "
            f"so {output} was not written; the proof is in {spare}"
        )
        return spare
    save(certificate, output)
    return output
