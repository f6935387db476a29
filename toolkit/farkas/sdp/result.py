"""What a solve of a semidefinite program returns."""

from dataclasses import dataclass

from farkas.certificates.semidefinite import MatrixCertificate
from farkas.model.outcomes import Reason
from farkas.model.public_types import MaybeNone, Rational, Rationals
from farkas.results import SolverResult


@dataclass(frozen=True)
class SdpResult(SolverResult):
    """lower ≤ optimum ≤ upper, as the certificate proves. None is no bound.

    Attributes
    ----------
    status : Status or str
        `optimal` (within the gap, or feasible), `infeasible`, `dual-infeasible` or `limit`.
    lower : mpq or None
        The lower bound.
    upper : mpq or None
        The upper bound.
    x : Vector or None
        An exactly feasible point, which attains its end of the interval.
    certificate : Certificate or None
        The proof, which `farkas.verify` checks.
    message : str
        What was proven, or why the run stopped.
    method : str
        The method that ran.
    reason : Reason or None
        Why the status is `limit`.
    """

    status: str
    lower: Rational | MaybeNone
    upper: Rational | MaybeNone
    x: Rationals | MaybeNone
    certificate: MatrixCertificate | MaybeNone
    message: str
    method: str
    reason: Reason | None = None
