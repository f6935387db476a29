"""Which problem a certificate is checked against, and the reading of its file."""

import os
from dataclasses import dataclass, field
from functools import partial
from typing import Any

from farkas.certificates.problems.kinds import DEFINITIONS, read_as_stated
from farkas.certificates.proofs import Certificate
from farkas.certificates.verification import AnyProblem, UserProgram
from farkas.formats.models.reading import read
from farkas.formats.problem_files import kind_of, read_problem
from farkas.model.errors import InputError
from farkas.model.files import FilePath
from farkas.model.numbers import Floats, check_floats, quoted
from farkas.model.program import as_read

KINDS = ("lp", *DEFINITIONS)


@dataclass(frozen=True)
class ProblemSource:
    """A problem, or a file with the way to read it. A library's model becomes its LP."""

    problem: AnyProblem | FilePath | Any
    kind: str | None = None
    root: Any = None
    label: Any = None
    floats: Floats = "decimal"
    numbers: str = "mpq"
    _model: Any = field(default=None, init=False, repr=False, compare=False)

    def __post_init__(self) -> None:
        check_floats(self.floats)
        is_file = isinstance(self.problem, str | os.PathLike)
        if not (is_file or self.problem is None or isinstance(self.problem, AnyProblem)):
            from farkas.formats.models.libraries.reading import MODELS, translated

            if (model := translated(self.problem, self.floats)) is None:
                wanted = (
                    f"a LinearProgram, an OracleProgram, a built-in problem, a path or {MODELS}"
                )
                raise InputError(f"problem must be {wanted}, not {quoted(self.problem)}")
            object.__setattr__(self, "_model", self.problem)
            object.__setattr__(self, "problem", model.lp)
        if self.numbers != "mpq" and not isinstance(self.problem, UserProgram):
            raise InputError("numbers goes with an OracleProgram or a MasterProgram")
        if self.kind is not None and self.kind not in KINDS:
            raise InputError(f"unknown kind of problem {quoted(self.kind)}: use {', '.join(KINDS)}")
        if self.root is not None and self.kind != "arborescence":
            raise InputError("a root goes with the kind arborescence")
        if self.label is not None and self.kind != "lpboost":
            raise InputError("a column of labels goes with the kind lpboost")
        if self.kind is not None and not is_file:
            raise InputError("a kind says how to read the problem's file, and no file is given")

    def rounded_if(self, rounded: bool) -> "ProblemSource":
        """With a library's model read as `floats="rounded"`, if the proof or the user says so."""
        if self._model is None or not (
            self.floats == "rounded" or (rounded and self.floats == "decimal")
        ):
            return self
        from farkas.formats.models.libraries.reading import translated

        model = translated(self._model, reading := check_floats("rounded"))
        assert model is not None
        return ProblemSource(as_read(model.lp, reading))

    def resolve(self, certificate: Certificate | None) -> tuple[AnyProblem | None, tuple[str, ...]]:
        """The problem, and any choice in it that only the certificate made.

        With no kind given, the certificate's is used, which the verdict then names.
        """
        if self.problem is None or isinstance(self.problem, AnyProblem):
            return self.problem, ()
        path = self.problem
        if self.kind is not None or certificate is None or certificate.statement.kind is None:
            kind = self.kind or kind_of(path)
            return _read(path, kind, self.root, self.label), ()
        return read_as_stated(
            certificate.statement, partial(_read, path, certificate.statement.kind)
        )


def _read(path: FilePath, kind: str | None, root: Any, label: Any) -> AnyProblem:
    if kind in DEFINITIONS:
        return read_problem(DEFINITIONS[kind], path, root, label)
    if kind not in (None, "lp"):
        raise InputError(f"unknown kind of problem {quoted(kind)}: use {', '.join(KINDS)}")
    return read(path)
