"""What a built-in problem adds to its definition, to be approximated."""

from abc import abstractmethod
from typing import Any

from gmpy2 import mpq

from farkas.certificates.problems.base import LabelledProgram
from farkas.model.numbers import Vector
from farkas.model.row import Row


class ConvexProblem(LabelledProgram):
    """A built-in problem that `approximate` takes.

    The oracles look at floats, but each row that they return is one that `row_of` gives.
    """

    radius: mpq

    @abstractmethod
    def oracle(self, x: Any) -> Row | None:
        """The row that a float point violates most, or None. x satisfies the known rows."""

    @abstractmethod
    def smart_oracle(self, x: Any) -> Any:
        """That row even if it is not violated, and a feasible point if one is at hand."""

    @abstractmethod
    def feasible_near(self, x: Any) -> Vector:
        """A rational point exactly in the set, close to the float point x if that nearly is."""
