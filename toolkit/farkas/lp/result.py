"""What a solver returns, and the way there from an outcome: a certificate that was checked."""

from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING

from gmpy2 import mpq

from farkas.certificates.checker import check
from farkas.certificates.proofs import (
    Certificate,
    DualBound,
    Feasible,
    Infeasible,
    Optimal,
    Statement,
    Unbounded,
)
from farkas.lp.by_name import ByName
from farkas.lp.number_types import as_integers
from farkas.model.display import Abridged, ShownWithProof
from farkas.model.numbers import ZERO, Vector, brief, exact_vector
from farkas.model.outcomes import (
    FeasiblePoint,
    Infeasibility,
    LimitReached,
    Multipliers,
    Optimum,
    Outcome,
    Reason,
    Status,
    UnboundedRay,
    refused,
)
from farkas.model.program import LinearProgram
from farkas.model.row import Row

if TYPE_CHECKING:
    from farkas.formats.models.libraries.translation import Naming


@dataclass(frozen=True)
class Result(Abridged, ShownWithProof, ByName):
    """The answer of a run. A field that does not apply is None.

    At a limit, `x` is the best feasible point found, if any, and `certificate` proves that it
    is feasible; `value` is None, because no optimum was proven.

    Attributes
    ----------
    status : Status
        `optimal`, `feasible`, `infeasible`, `unbounded`, or `limit` if the run ended without a
        proof.
    value : mpq or None
        The optimum.
    x : Vector or None
        An optimal point; for other statuses a feasible one.
    certificate : Certificate or None
        The proof, which `farkas.verify` checks.
    oracle_calls : int
        Calls of the user's functions.
    message : str
        What was proven, or why the run stopped.
    method : str
        The method that ran.
    reason : Reason or None
        Why the status is `limit`.
    bound : mpq or None
        No feasible point has a better value.
    bound_certificate : Certificate or None
        The proof of `bound`.
    rows : tuple[Row, ...]
        The oracle's rows that the run kept, with those that it was started with.
    n : int or None
        The number of variables.
    source : LinearProgram or Naming or None
        Where the names of `values` and `multipliers` come from.
    """

    status: Status
    value: mpq | None
    x: Vector | None
    certificate: Certificate | None = field(repr=False)
    oracle_calls: int
    message: str
    method: str
    reason: Reason | None = field(default=None, kw_only=True)
    bound: mpq | None = field(default=None, kw_only=True, repr=False)
    bound_certificate: Certificate | None = field(default=None, kw_only=True, repr=False)
    rows: tuple[Row, ...] = field(default=(), kw_only=True, repr=False)
    n: int | None = field(default=None, kw_only=True, repr=False)
    source: "LinearProgram | Naming | None" = field(
        default=None, kw_only=True, repr=False, compare=False
    )

    def as_integers(self) -> tuple[tuple[int, ...], int] | None:
        """Python's integers p and q > 0 with x = p/q; None if there is no x.

        Returns
        -------
        tuple[tuple[int, ...], int] or None
            The pair (p, q).

        Examples
        --------
        >>> import farkas
        >>> farkas.maximize([1, 1], bounds=[(0, "1/2"), (0, "1/3")]).as_integers()
        ((3, 2), 6)
        """
        return None if self.x is None else as_integers(exact_vector(self.x, "x"))


def checked_result(statement: Statement, outcome: Outcome, calls: int, method: str) -> Result:
    """The result with its certificate, or the status `limit` if the checker refuses that."""
    certificate = _certificate(statement, outcome)
    if not (verdict := check(certificate)):
        return result_at_limit(refused(verdict.reason), calls, method)
    value, x = getattr(certificate, "value", None), getattr(certificate, "point", None)
    message = verdict.proved or ""
    if certificate.statement.inherited:
        message += ", if the rows from start are valid"
    result = Result(Status(certificate.claim), value, x, certificate, calls, message, method)
    if isinstance(certificate, Optimal):
        half = DualBound(certificate.statement, certificate.value, certificate.multipliers)
        return replace(result, bound=value, bound_certificate=half)
    return result


def result_at_limit(
    limit: LimitReached,
    calls: int,
    method: str,
    statement: Statement | None = None,
    best: Vector | None = None,
) -> Result:
    """The result of a run that stopped early, with the point it had, if any."""
    result = Result(Status.LIMIT, None, None, None, calls, str(limit), method, reason=limit.reason)
    if statement is None or best is None:
        return result
    if not (verdict := check(certificate := _certificate(statement, FeasiblePoint(best)))):
        return result_at_limit(refused(verdict.reason), calls, method)
    message = result.message
    if statement.objective is not None:
        side = "the maximum is at least" if statement.maximize else "the minimum is at most"
        message += f"; a feasible point shows that {side} {brief(statement.value_at(best))}"
    return replace(result, x=best, certificate=certificate, message=message)


def with_bound(result: Result, proof: DualBound) -> Result:
    """A result at a limit, with the bound that the checker has accepted."""
    side = "the maximum is at most" if proof.statement.maximize else "the minimum is at least"
    message = f"{result.message}; the rows show that {side} {brief(proof.value)}"
    return replace(result, bound=proof.value, bound_certificate=proof, message=message)


def without_bound(result: Result) -> Result:
    """The result as it was before `with_bound`."""
    message = result.message.partition("; the rows show")[0]
    return replace(result, bound=None, bound_certificate=None, message=message)


def dual_bound(statement: Statement, multipliers: Multipliers) -> DualBound:
    """What the multipliers claim about the objective, not yet checked."""
    total = sum([y * row.b for row, y in multipliers], ZERO)
    value = statement.sign * total + statement.constant
    return DualBound(_stating(statement, multipliers), value, multipliers)


def _stating(statement: Statement, multipliers: Multipliers) -> Statement:
    """The statement with the oracle's rows that a proof uses, and no inherited row beyond them."""
    if statement.complete:
        return statement
    known, inherited = set(statement.rows), set(statement.inherited)
    returned = [row for row, _ in multipliers if row not in known]
    used = tuple([row for row in returned if row in inherited])
    return replace(statement, rows=(*statement.rows, *returned), inherited=used)


def _certificate(statement: Statement, outcome: Outcome) -> Certificate:
    statement = _stating(
        statement, outcome.weights if isinstance(outcome, Infeasibility | Optimum) else ()
    )
    match outcome:
        case FeasiblePoint(x):
            return Feasible(statement, x)
        case Infeasibility(multipliers):
            return Infeasible(statement, multipliers)
        case Optimum(x, multipliers):
            return Optimal(statement, statement.value_at(x), x, multipliers)
        case UnboundedRay(x, ray):
            return Unbounded(statement, x, ray)
