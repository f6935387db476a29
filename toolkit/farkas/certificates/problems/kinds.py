"""The kinds of built-in problem, and what is on trust if a certificate says how to read a file."""

import re
from collections.abc import Callable, Sequence
from contextlib import suppress
from typing import Any

from farkas.certificates.problems.graphs import ArborescencePolytope, MatchingPolytope
from farkas.certificates.problems.held_karp import HeldKarpRelaxation
from farkas.certificates.problems.lpboost import StumpProgram
from farkas.certificates.problems.maxcut import MaxCutRelaxation
from farkas.certificates.proofs import Statement
from farkas.model.errors import InputError

_CLASSES = (
    HeldKarpRelaxation,
    MatchingPolytope,
    ArborescencePolytope,
    StumpProgram,
    MaxCutRelaxation,
)
DEFINITIONS = {cls.kind: cls for cls in _CLASSES}


def read_as_stated(
    stated: Statement, read: Callable[[Any, Any], Any]
) -> tuple[Any, tuple[str, ...]]:
    """The problem that `read(root, label)` gives for the statement's choices, and what is trusted.

    A root or a column of labels is taken on trust unless it is the file's default.
    """
    root = _stated_root(stated) if stated.kind == "arborescence" else None
    label = _label_column(stated.names) if stated.kind == "lpboost" else None
    with suppress(InputError):
        default = read(None, None)
        if root in (None, getattr(default, "root", None)) and (
            label is None or label == _label_column(default.names)
        ):
            return default, ()
    choice, flag = ("root", "--root") if label is None else ("column of labels", "--label")
    fact = f"the {choice} that the certificate chose is the one meant; give --as and {flag}"
    return read(root, label), (fact,)


def _stated_root(statement: Statement) -> Any:
    """The root that a certificate is about, if it says."""
    for row in statement.rows:
        match row.label:
            case ("root", root):
                return root
    return None


def _label_column(names: Sequence[str] | None) -> int | None:
    """The column of labels that a certificate with these variables is about, if it says."""
    found = re.fullmatch(r"gamma\[labels in column ([0-9]{1,9})\]", names[0] if names else "")
    return int(found[1]) if found else None
