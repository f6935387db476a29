"""What every built-in problem provides, to be solved and to have its certificates checked."""

from abc import ABC, abstractmethod
from collections.abc import Hashable, Iterable, Sequence
from functools import cached_property
from typing import Any, ClassVar

from farkas.certificates.proofs import Certificate, Optimal, Statement
from farkas.certificates.verdict import Refusal
from farkas.model.numbers import Vector, quoted, sparse
from farkas.model.row import Row
from farkas.model.run import Hint, Run


class LabelledRows(ABC):
    """Rows that a checker can build again from their labels alone."""

    known: Sequence[Row]
    """Bounds and the like. Their labels differ."""

    @abstractmethod
    def oracle_row(self, label: Hashable) -> Row | None:
        """The oracle's row with this label, if there is one."""

    def row(self, label: Hashable) -> Row:
        """The row with this label, from the problem's own data. Raises `Refusal` if none."""
        row = self._known_by_label.get(label) or self.oracle_row(label)
        if row is None:
            raise Refusal(f"the problem has no row with the label {quoted(label)}")
        return row

    @cached_property
    def _known_by_label(self) -> dict[Hashable, Row]:
        return {row.label: row for row in self.known}


class Program(LabelledRows):
    """A bounded LP with a few rows known up front, and one for each of many vertex sets.

    Verification uses all of this but `float_oracle` and `hint`, so none of it may load a solver
    or let a float decide.
    """

    maximize: ClassVar[bool]
    names: tuple[str, ...]
    """Of the variables, all different."""
    objective: Vector

    def statement(self, rows: Iterable[Row] = ()) -> Statement:
        """The program with its known rows and these; its oracle knows the rest."""
        n, objective = len(self.names), sparse(self.objective)
        return Statement(n, (*self.known, *rows), False, objective, self.maximize, names=self.names)

    @abstractmethod
    def oracle(self, x: Vector) -> list[Row]:
        """Rows from `set_row` that x violates; none only if it violates none.

        x satisfies the known rows.
        """

    def float_oracle(self, x: Any) -> list[Row]:
        """Rows from `set_row` that a float array seems to violate. It may miss some, or all."""
        return []

    def hint(self) -> Hint | None:
        """A guess at an optimum and at the rows from `set_row` that prove it."""
        return None

    @abstractmethod
    def set_row(self, vertices: frozenset[Any]) -> Row:
        """The row of a vertex set, which is its label. Raises `Refusal` if the set has none."""

    def oracle_row(self, label: Hashable) -> Row | None:
        """The labels that are frozensets are those from `set_row`."""
        return self.set_row(label) if isinstance(label, frozenset) else None


class Problem(ABC):
    """What a user holds: an instance, such as a graph, that stands for an LP."""

    kind: ClassVar[str]
    """Its name in `KINDS`, which its certificates carry."""
    rounded = False
    """Whether floats in the data were replaced by nearby short decimals."""

    @abstractmethod
    def __str__(self) -> str:
        """A phrase for reports and verdicts: `the matching polytope of 5 vertices and 7 edges`."""

    @abstractmethod
    def first_program(self) -> Program:
        """The program to solve first."""

    def next_program(self, proof: Optimal, run: Run) -> Program | None:
        """The program to solve after this optimum; None if it holds for the whole problem."""
        return None

    @abstractmethod
    def program_for(self, statement: Statement) -> Program:
        """The program that a certificate with this statement must be a proof about."""

    @abstractmethod
    def check_omitted(self, certificate: Certificate) -> None:
        """Raise `Refusal` unless a proof about its program holds for the whole problem too."""


class WholeProblem(Problem, Program):
    """A problem that is its own program, because all its variables fit in one."""

    def first_program(self) -> Program:
        """Itself."""
        return self

    def program_for(self, statement: Statement) -> Program:
        """Itself."""
        return self

    def check_omitted(self, certificate: Certificate) -> None:
        """No variable is omitted."""
