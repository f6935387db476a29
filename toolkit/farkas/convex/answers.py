"""What the loop gives the user: the result, with its history."""

from dataclasses import dataclass, field
from typing import Any, NamedTuple

from farkas.certificates.proofs import Certificate
from farkas.model.outcomes import Reason, Status
from farkas.model.public_types import MaybeNone, Rational, Rationals
from farkas.results import SolverResult


class Bracket(NamedTuple):
    """The bounds after one oracle call, in floats; infinite where there is none yet."""

    lower: float
    upper: float


@dataclass(frozen=True)
class ConvexResult(SolverResult):
    """lower ≤ optimum ≤ upper. A bound that the run did not reach is None.

    `status` is `optimal` if upper − lower ≤ gap, `infeasible` if the set has no point within the
    radius, and `limit` otherwise.

    Attributes
    ----------
    status : Status
        `optimal`, `infeasible` or `limit`.
    lower : mpq or None
        The lower bound.
    upper : mpq or None
        The upper bound.
    x : Vector or None
        The point that attains `upper` for a minimum, and `lower` for a maximum.
    certificate : Certificate or None
        The proof, which `farkas.verify` checks.
    oracle_calls : int
        Calls of the separation oracle.
    message : str
        What was proven, or why the run stopped.
    method : str
        The method that ran.
    history : tuple
        (lower, upper) in floats after each call.
    maximize : bool
        Whether the optimum is a maximum.
    reason : Reason or None
        Why the status is `limit`.
    accepted : tuple or None
        The best point that the oracle accepted, in floats. It is not part of the proof.
    """

    status: Status
    lower: Rational | MaybeNone
    upper: Rational | MaybeNone
    x: Rationals | MaybeNone
    certificate: Certificate | MaybeNone = field(repr=False)
    oracle_calls: int
    message: str
    method: str
    history: tuple[Bracket, ...] = field(repr=False)
    maximize: bool = field(repr=False)
    reason: Reason | None = field(default=None, kw_only=True)
    accepted: tuple[float, ...] | None = field(default=None, kw_only=True, repr=False)

    def primal_integral(self, optimum: Any = None) -> float:
        """The sum over the calls of the primal bound's error, as a share of its first error.

        Parameters
        ----------
        optimum : number
            By default the last primal bound.

        Returns
        -------
        float
            The sum, in which a call without a bound counts 1.

        Examples
        --------
        >>> import farkas
        >>> farkas.approximate(farkas.problems.Matching([(1, 2)])).primal_integral() >= 0
        True
        """
        return _integral([bounds[not self.maximize] for bounds in self.history], optimum)

    def dual_integral(self, optimum: Any = None) -> float:
        """The sum over the calls of the dual bound's error, as a share of its first error.

        Parameters
        ----------
        optimum : number
            By default the last dual bound.

        Returns
        -------
        float
            The sum, in which a call without a bound counts 1.

        Examples
        --------
        >>> import farkas
        >>> farkas.approximate(farkas.problems.Matching([(1, 2)])).dual_integral() >= 0
        True
        """
        return _integral([bounds[self.maximize] for bounds in self.history], optimum)


def _integral(bounds: list[float], optimum: Any) -> float:
    finite = [bound for bound in bounds if abs(bound) < float("inf")]
    errors = [abs(bound - float(finite[-1] if optimum is None else optimum)) for bound in finite]
    return len(bounds) - len(finite) + (sum(errors) / errors[0] if errors and errors[0] else 0.0)
