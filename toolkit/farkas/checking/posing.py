"""Which problem a certificate is checked against. That is for the user to say."""

import os
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any, TypeAlias

from farkas import problems
from farkas.certificates.proofs import Certificate, Interval
from farkas.model.errors import InputError
from farkas.model.files import FilePath
from farkas.model.numbers import Floats, check_floats, quoted
from farkas.model.program import LinearProgram, as_read
from farkas.model.semidefinite import SemidefiniteProgram
from farkas.problems.base import Problem
from farkas.problems.convex_base import ConvexProblem

Posed: TypeAlias = LinearProgram | SemidefiniteProgram | Problem | ConvexProblem
KINDS = ("lp", *problems.KINDS, *sorted(problems.CONVEX_KINDS.keys() - problems.KINDS))


@dataclass(frozen=True)
class Posing:
    """A problem, or a file with the way to read it. A library's model becomes its LP."""

    problem: Posed | FilePath | None
    kind: str | None = None
    root: Any = None
    label: Any = None
    floats: Floats = "decimal"
    _model: Any = field(default=None, init=False, repr=False, compare=False)

    def __post_init__(self) -> None:
        check_floats(self.floats)
        is_file = isinstance(self.problem, str | os.PathLike)
        if not (is_file or self.problem is None or isinstance(self.problem, Posed)):
            from farkas.formats.models.libraries.reading import MODELS, translated

            if (model := translated(self.problem, self.floats)) is None:
                wanted = f"a LinearProgram, a built-in problem, a path or {MODELS}"
                raise InputError(f"problem must be {wanted}, not {quoted(self.problem)}")
            object.__setattr__(self, "_model", self.problem)
            object.__setattr__(self, "problem", model.lp)
        if self.kind is not None and self.kind not in KINDS:
            raise InputError(f"unknown kind of problem {quoted(self.kind)}: use {', '.join(KINDS)}")
        if self.root is not None and self.kind != "arborescence":
            raise InputError("a root goes with the kind arborescence")
        if self.label is not None and self.kind != "lpboost":
            raise InputError("a column of labels goes with the kind lpboost")
        if self.kind is not None and not is_file:
            raise InputError("a kind says how to read the problem's file, and no file is given")

    def rounded_if(self, rounded: bool) -> "Posing":
        """With a library's model read as `floats="rounded"`, if the proof or the user says so."""
        if self._model is None or not (
            self.floats == "rounded" or (rounded and self.floats == "decimal")
        ):
            return self
        from farkas.formats.models.libraries.reading import translated

        model = translated(self._model, reading := check_floats("rounded"))
        assert model is not None
        return Posing(as_read(model.lp, reading))

    def posed(self, certificate: Certificate | None) -> tuple[Posed | None, tuple[str, ...]]:
        """The problem, and any choice in it that only the certificate made.

        With no kind given, the certificate's is used, which the verdict then names.
        """
        if self.problem is None or isinstance(self.problem, Posed):
            return self.problem, ()
        path, is_interval = self.problem, isinstance(certificate, Interval)
        if self.kind is not None or certificate is None or certificate.statement.kind is None:
            kind = self.kind or problems.kind_of(path)
            return _read(path, kind, is_interval, self.root, self.label), ()
        from farkas.problems.arborescence import stated_root
        from farkas.problems.lpboost import label_column

        stated, kind = certificate.statement, certificate.statement.kind
        root = stated_root(stated) if kind == "arborescence" else None
        label = label_column(stated.names) if kind == "lpboost" else None
        with suppress(InputError):
            usual: Any = _read(path, kind, is_interval)
            if root in (None, getattr(usual, "root", None)) and (
                label is None or label == label_column(usual.names)
            ):
                return usual, ()
        choice, flag = ("root", "--root") if label is None else ("column of labels", "--label")
        fact = f"the {choice} that the certificate chose is the one meant; give --as and {flag}"
        return _read(path, kind, is_interval, root, label), (fact,)


def _read(
    path: FilePath, kind: str | None, is_interval: bool, root: Any = None, label: Any = None
) -> Posed:
    if kind in (None, "lp"):
        from farkas.formats.models.reading import read  # checking alone starts faster

        return read(path)
    if kind in problems.CONVEX_KINDS and (is_interval or kind not in problems.KINDS):
        return problems.read_convex(path, kind, label=label)
    return problems.read(path, kind, root=root)
