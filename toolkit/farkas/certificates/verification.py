"""The verdict on a certificate: alone, or against any kind of problem."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import replace
from typing import TypeAlias

from farkas.certificates.analysis import Analyzed
from farkas.certificates.analysis_verdict import check_analysis
from farkas.certificates.checker import check, check_against_sdp
from farkas.certificates.definition import Definition, check_against_definition
from farkas.certificates.problems.base import BuiltIn, check_against_built_in
from farkas.certificates.proofs import (
    Certificate,
    Infeasible,
    Interval,
    Optimal,
    Statement,
    Unbounded,
)
from farkas.certificates.semidefinite import MatrixCertificate
from farkas.certificates.verdict import Verdict
from farkas.model.numbers import quoted
from farkas.model.program import LinearProgram
from farkas.model.semidefinite import SemidefiniteProgram


class UserProgram(ABC):
    """A problem that a user's functions define. It reads their answers into a `Definition`."""

    @abstractmethod
    def _verdict_on(self, certificate: Certificate, numbers: str) -> Verdict:
        """What `check_against_definition` says, with queries in this type of number."""


AnyProblem: TypeAlias = LinearProgram | SemidefiniteProgram | BuiltIn | Definition | UserProgram
LpSolver: TypeAlias = Callable[[LinearProgram], Certificate]
"""Proposes a certificate for an LP. It is not trusted."""


def verdict_on(
    certificate: Certificate, problem: AnyProblem | None, solver: LpSolver, numbers: str = "mpq"
) -> Verdict:
    """Check a certificate. `solver` is called only for an interval against an LP."""
    match problem:
        case LinearProgram() if isinstance(certificate, Analyzed):
            return check_analysis(certificate, Definition(Statement.of(problem), None, None))
        case BuiltIn() | Definition() if isinstance(certificate, Analyzed):
            return check_analysis(certificate, problem)
        case LinearProgram():
            verdict = check(certificate, Statement.of(problem))
            if verdict and isinstance(certificate, Interval):
                return _check_optimum_inside(certificate, verdict, problem, solver(problem))
            return verdict
        case SemidefiniteProgram():
            return check_against_sdp(certificate, problem)
        case BuiltIn() if isinstance(certificate, MatrixCertificate):
            return Verdict(
                False, reason=f"a semidefinite program cannot be checked against {problem}"
            )
        case BuiltIn():
            return check_against_built_in(certificate, problem)
        case Definition():
            return check_against_definition(certificate, problem)
        case UserProgram():
            return problem._verdict_on(certificate, numbers)
    return _check_alone(certificate)


def _check_optimum_inside(
    interval: Interval, verdict: Verdict, lp: LinearProgram, answer: Certificate
) -> Verdict:
    """An interval rests on its radius, which an LP does not state. So the LP's answer decides."""
    if not (solved := check(answer, Statement.of(lp))):
        return Verdict(False, reason=f"the solver's answer to the LP is wrong: {solved.reason}")
    match answer:
        case Optimal(value=value):
            ends = [end for end in (interval.lower, value, interval.upper) if end is not None]
            holds = ends == sorted(ends)
        case Infeasible():
            holds = interval.primal is None
        case _:
            holds = isinstance(answer, Unbounded) and interval.dual is None
    if holds:
        return replace(verdict, trusted=(), solved=True)
    cause = "the problem's points leave the radius, or miss the starting bound"
    return Verdict(False, reason=f"{cause}: {solved.proved}")


def _check_alone(certificate: Certificate) -> Verdict:
    verdict = (
        check_analysis(certificate) if isinstance(certificate, Analyzed) else check(certificate)
    )
    if not verdict or (kind := certificate.statement.kind) is None:
        return verdict
    trusted = [*verdict.trusted, f"the statement is that of a problem of the kind {quoted(kind)}"]
    if kind == "held-karp" and certificate.claim not in ("feasible", "analysis"):
        trusted.append("no edge that the certificate omits has a negative reduced cost")
    return replace(verdict, trusted=tuple(trusted))
