"""What defines a built-in problem, and the check of a certificate against one."""

from abc import ABC, abstractmethod
from collections.abc import Hashable
from dataclasses import replace
from typing import ClassVar

from gmpy2 import mpq

from farkas.certificates.definition import Definition, check_against_definition
from farkas.certificates.proofs import Certificate, Statement
from farkas.certificates.verdict import FOR_ROUNDED, Refusal, Verdict
from farkas.model.numbers import ZERO, Vector, quoted, sparse
from farkas.model.row import Row


class BuiltIn(ABC):
    """An instance, such as a graph, that stands for a linear or a convex program.

    The classes of `farkas.problems` extend these with fast oracles, and override nothing.
    """

    kind: ClassVar[str]
    """The name that its certificates carry."""
    rounded = False
    """Whether floats in the data were replaced by nearby short decimals."""

    @abstractmethod
    def __str__(self) -> str:
        """A phrase for reports and verdicts: `the matching polytope of 5 vertices and 7 edges`."""

    @abstractmethod
    def program_for(self, certificate: Certificate) -> "LabelledProgram":
        """The program that this certificate must be a proof about."""

    def check_omitted(self, certificate: Certificate) -> None:  # noqa: B027
        """Raise `Refusal` unless the proof also holds with the variables that its program omits."""


class LabelledProgram(BuiltIn):
    """A problem with all its variables and a few rows listed, and the other rows given by label."""

    maximize: ClassVar[bool] = True
    names: tuple[str, ...]
    objective: Vector
    constant: mpq = ZERO
    known: list[Row]
    radius: mpq | None = None
    """If given, the known rows confine the set to the ball of this radius around the origin."""

    def program_for(self, certificate: Certificate) -> "LabelledProgram":
        """Itself."""
        return self

    def statement(self) -> Statement:
        """The objective and the known rows."""
        objective = sparse(self.objective), self.maximize, self.constant
        return Statement(len(self.names), (*self.known,), False, *objective, self.names, self.kind)

    @abstractmethod
    def row_of(self, label: Hashable) -> Row:
        """The row with this label, other than a known row. Raises `ValueError` or `Refusal`."""

    @abstractmethod
    def violated_row(self, x: Vector) -> Row | None:
        """A row that x violates, or None if there is none. x satisfies the known rows."""


def check_against_built_in(
    certificate: Certificate, problem: BuiltIn, named: bool = True
) -> Verdict:
    """Check a certificate against the problem's own data, which leaves nothing on trust.

    If `named`, the claim ends with the problem's description.
    """
    try:
        if (kind := certificate.statement.kind) not in (None, problem.kind):
            raise Refusal(f"the certificate is about {quoted(kind)}, not {problem.kind!r}")
        program = problem.program_for(certificate)
        functions = program.row_of, program.violated_row
        definition = Definition(program.statement(), *functions, radius=program.radius)
        if not (verdict := check_against_definition(certificate, definition)):
            return verdict
        problem.check_omitted(certificate)
    except Refusal as refusal:
        return Verdict(False, reason=str(refusal))
    proved = f"{verdict.proved}, for {problem}" if named else f"{verdict.proved}"
    proved += FOR_ROUNDED if problem.rounded else ""
    return replace(verdict, proved=proved, rounded=problem.rounded)
