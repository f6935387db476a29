"""What a built-in problem adds to its definition, to be solved exactly."""

from abc import abstractmethod

from farkas.certificates.problems.base import BuiltIn
from farkas.certificates.proofs import Optimal
from farkas.lp.oracle_program import OracleProgram
from farkas.model.run import Run


class Problem(BuiltIn):
    """A built-in problem that `solve` takes."""

    @abstractmethod
    def first_program(self) -> OracleProgram:
        """The program to solve first."""

    def whole_program(self) -> OracleProgram:
        """The program with all the problem's variables."""
        return self.first_program()

    def next_program(self, proof: Optimal, run: Run) -> OracleProgram | None:
        """The program to solve after this optimum; None if it holds for the whole problem."""
        return None
