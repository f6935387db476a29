"""The result of an LP, and the way to it from a method's outcome."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING

from farkas.certificates.checker import check, suggested_are_valid
from farkas.certificates.proofs import (
    Certificate,
    DualBound,
    Feasible,
    Infeasible,
    Optimal,
    Statement,
    Unbounded,
)
from farkas.certificates.verdict import FOR_ROUNDED, Verdict
from farkas.lp.by_name import ByName
from farkas.lp.number_types import as_integers, in_fractions
from farkas.model.numbers import ZERO, brief, exact_vector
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
)
from farkas.model.program import LinearProgram
from farkas.model.public_types import MaybeNone, Rational, Rationals
from farkas.model.row import Row
from farkas.results import SolverResult, checked_result

if TYPE_CHECKING:
    from farkas.formats.models.libraries.translation import Naming
    from farkas.simplex.saved_basis import SavedBasis


@dataclass(frozen=True)
class Result(SolverResult, ByName):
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
    source : LinearProgram, Naming, Statement or None
        Where the names of `values` and `multipliers` come from.
    numbers : str
        The run's option `numbers`. Unless it is "mpq", this result's numbers are `Fraction`.
    """

    status: Status
    value: Rational | MaybeNone
    x: Rationals | MaybeNone
    certificate: Certificate | MaybeNone = field(repr=False)
    oracle_calls: int
    message: str
    method: str
    reason: Reason | None = field(default=None, kw_only=True)
    bound: Rational | MaybeNone = field(default=None, kw_only=True, repr=False)
    bound_certificate: Certificate | MaybeNone = field(default=None, kw_only=True, repr=False)
    rows: tuple[Row, ...] = field(default=(), kw_only=True, repr=False)
    n: int | None = field(default=None, kw_only=True, repr=False)
    source: "LinearProgram | Naming | Statement | None" = field(
        default=None, kw_only=True, repr=False, compare=False
    )
    numbers: str = field(default="mpq", kw_only=True, repr=False, compare=False)
    _statement: Statement | None = field(default=None, kw_only=True, repr=False, compare=False)
    """The problem with all its known and inherited rows, which `sparsify` chooses from."""
    _basis: "SavedBasis | None" = field(default=None, kw_only=True, repr=False, compare=False)
    """The last basis, from which a solve with this result as its `start` goes on."""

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


@dataclass(frozen=True)
class Candidate:
    """What a run found, before the checker has seen its certificate.

    With a `limit`, the outcome is the best feasible point if there is one, and `bound` the best
    dual bound.
    """

    statement: Statement
    outcome: Outcome | None
    method: str
    calls: int = 0
    limit: LimitReached | None = None
    bound: DualBound | None = None
    rows: tuple[Row, ...] = ()
    """The oracle's rows that the run kept."""
    basis: "SavedBasis | None" = None

    def certificate(self) -> Certificate | None:
        """The outcome as a claim about the statement."""
        statement = self.statement
        match self.outcome:
            case FeasiblePoint(x):
                return Feasible(with_rows_of(statement, ()), x)
            case Infeasibility(y):
                return Infeasible(with_rows_of(statement, y), y)
            case Optimum(x, y):
                return Optimal(with_rows_of(statement, y), statement.value_at(x), x, y)
            case UnboundedRay(x, ray):
                return Unbounded(with_rows_of(statement, ()), x, ray)
        return None

    def marked_rounded(self) -> "Candidate":
        """The same candidate, about data in which floats were rounded."""
        statement = replace(self.statement, rounded=True)
        if bound := self.bound:  # it may be about a later program than the point
            bound = replace(bound, statement=replace(bound.statement, rounded=True))
        return replace(self, statement=statement, bound=bound)

    def checked(self, checker: Callable[[Certificate], Verdict] = check) -> Result:
        """The result. A bound at a limit is left out unless `checker` accepts it."""
        certificate = self.certificate()
        bound = self.bound if self.bound and checker(self.bound) else None
        if isinstance(certificate, Optimal):
            bound = DualBound(certificate.statement, certificate.value, certificate.multipliers)
        bound = bound and bound.without_unused_rows()
        proven = {
            "value": getattr(certificate, "value", None),
            "x": getattr(certificate, "point", None),
            "bound": bound and bound.value,
            "bound_certificate": bound,
        }
        result = checked_result(
            Result,
            certificate,
            self.limit,
            proven=proven,
            checker=checker,
            message=self._message_at_limit(bound) if self.limit else None,
            oracle_calls=self.calls,
            method=self.method,
            rows=self.rows,
            n=self.statement.n,
            _statement=self.statement,
            _basis=self.basis,
        )
        proof = result.certificate or result.bound_certificate
        if proof and (suggested := proof.statement.suggested):
            result = replace(
                result, message=f"{result.message}, if {suggested_are_valid(suggested)}"
            )
        if result.certificate and result.certificate.statement.inherited:
            return replace(result, message=f"{result.message}, if the rows from start are valid")
        return result

    def _message_at_limit(self, bound: DualBound | None) -> str:
        statement, parts = self.statement, [str(self.limit)]
        optimum = "the maximum" if statement.maximize else "the minimum"
        reached, bounded = ("least", "most") if statement.maximize else ("most", "least")
        if isinstance(self.outcome, FeasiblePoint) and statement.objective is not None:
            value = brief(statement.value_at(self.outcome.x))
            parts.append(f"a feasible point shows that {optimum} is at {reached} {value}")
        if bound is not None:
            parts.append(f"the rows show that {optimum} is at {bounded} {brief(bound.value)}")
        return "; ".join(parts) + FOR_ROUNDED * statement.rounded


def in_numbers(result: Result, numbers: str) -> Result:
    """The result in the type of number that the option `numbers` asks for."""
    if numbers == "mpq":
        return result
    value, x, bound = in_fractions((result.value, result.x, result.bound))
    return replace(result, value=value, x=x, bound=bound, numbers=numbers)


def dual_bound(statement: Statement, multipliers: Multipliers) -> DualBound:
    """What the multipliers claim about the objective, not yet checked."""
    total = sum([y * row.b for row, y in multipliers], ZERO)
    value = statement.sign * total + statement.constant
    return DualBound(with_rows_of(statement, multipliers), value, multipliers)


def with_rows_of(statement: Statement, multipliers: Multipliers) -> Statement:
    """The statement with the oracle's rows that a proof uses, and no inherited row beyond them."""
    if statement.complete:
        return statement
    known, inherited = set(statement.rows), set(statement.inherited)
    returned = [row for row, _ in multipliers if row not in known]
    used = tuple([row for row in returned if row in inherited])
    suggested = set(statement.suggested)
    statement = replace(statement, suggested=tuple([row for row in returned if row in suggested]))
    return replace(statement, rows=(*statement.rows, *returned), inherited=used)
