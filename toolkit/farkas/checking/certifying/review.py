"""What `certify` returns."""

from dataclasses import KW_ONLY, dataclass, field
from enum import StrEnum
from typing import Any

from gmpy2 import mpq

from farkas.certificates.proofs import Certificate
from farkas.lp.by_name import ByName
from farkas.model.outcomes import Reason, Status
from farkas.model.public_types import MaybeNone, Rational, Rationals
from farkas.results import SolverResult


class Grade(StrEnum):
    """How right an answer is."""

    EXACT = "exact"
    """All that it says is true as written."""
    ROUNDED = "rounded"
    """An exact optimum or Farkas ray lies within the tolerance, and the certificate holds it."""
    NEAR = "near"
    """No optimum lies within the tolerance, but a feasible point of nearly its value does."""
    FEASIBLE = "feasible"
    """A feasible point of an integer model, with a proven gap. Its optimality is not proven."""
    FRACTIONAL = "fractional"
    """Right for the relaxation only: an integer variable is not an integer."""
    UNCLAIMED = "unclaimed"
    """There is no optimum, and the answer is of a kind that claims no status."""
    WRONG = "wrong"
    UNDECIDED = "undecided"


@dataclass(frozen=True)
class Violation:
    """A row or a bound that the answer's point breaks, as written."""

    kind: str
    """`row` or `bound`."""
    name: str
    relation: str
    bound: mpq
    amount: mpq


@dataclass(frozen=True)
class Review(SolverResult, ByName):
    """The judgement of an answer, and the truth about the LP. Truthy if the answer passed.

    `status`, `value`, `x` and `certificate` are the proven ones, whatever the answer said. Where
    `relaxation` is true they are those of the relaxation, not of the integer model.

    Attributes
    ----------
    grade : Grade
        How right the answer is: `exact`, `rounded`, `near`, `feasible` or `unclaimed` pass;
        `fractional`, `wrong` and `undecided` do not.
    message : str
        The judgement in words.
    claimed : str
        What the answer claimed.
    tolerance : mpq
        The tolerance by which it was graded.
    violations : tuple[Violation, ...]
        The rows and bounds that its point breaks, the largest first.
    status : Status
        The LP's proven status.
    value : mpq or None
        Its optimum.
    x : Vector or None
        An optimal point; for other statuses a feasible one.
    certificate : Certificate or None
        The proof, which `farkas.verify` checks.
    relaxation : bool
        Whether the model has integer variables.
    integer_x : Vector or None
        An exactly feasible integer point: the answer's, or one within the tolerance of it.
    integer_value : mpq or None
        Its objective. The integer optimum lies between this and `value`.
    source : Any
        As in a `Result`.
    reason : Reason or None
        Why the status is `limit`.
    """

    grade: Grade
    message: str
    claimed: str
    tolerance: Rational
    violations: tuple[Violation, ...]
    status: Status
    value: Rational | MaybeNone
    x: Rationals | MaybeNone
    certificate: Certificate | MaybeNone = field(repr=False)
    _: KW_ONLY
    relaxation: bool = False
    integer_x: Rationals | MaybeNone = None
    integer_value: Rational | MaybeNone = None
    source: Any = field(default=None, repr=False, compare=False)
    reason: Reason | None = None

    @property
    def gap(self) -> mpq | None:
        """The most by which `integer_x` can miss the integer optimum."""
        if self.value is None or self.integer_value is None:
            return None
        return abs(self.value - self.integer_value)

    def __bool__(self) -> bool:
        return self.grade not in (Grade.FRACTIONAL, Grade.WRONG, Grade.UNDECIDED)

    def __repr__(self) -> str:
        return f"<Review {self.grade}: {self.message}>"

    def _repr_pretty_(self, printer: Any, cycle: bool) -> None:
        printer.text(repr(self))
