"""The steps of the proof of each claim. The certificate has been checked before it comes here."""

from collections.abc import Iterator

from gmpy2 import mpq

from farkas.certificates import proofs
from farkas.certificates.analysis import Analyzed
from farkas.certificates.polynomials import NoSumOfSquares, SumOfSquares
from farkas.certificates.proofs import Certificate
from farkas.certificates.semidefinite import MatrixCertificate
from farkas.certificates.verdict import ROUNDED_NOTE, Verdict
from farkas.checking.explaining.conflict import is_reducible
from farkas.checking.explaining.findings import analysis_steps
from farkas.checking.explaining.matrices import matrix_steps
from farkas.checking.explaining.notation import (
    Block,
    Details,
    Heading,
    ProofLine,
    Sentence,
    is_long,
    lines_of,
    number,
    objective_of,
)
from farkas.checking.explaining.polynomials import polynomial_steps
from farkas.checking.explaining.rows import RowLines
from farkas.checking.explaining.screen import as_text
from farkas.checking.explaining.summary import summary
from farkas.model.numbers import dot, exact
from farkas.model.wording import printable

MOST_WHOLE_LINES = 80
"""A proof with more lines of text opens with a summary."""


def argument(certificate: Certificate, verdict: Verdict) -> list[Block]:
    """The claim, its proof, and what that takes on trust."""
    claim, *steps = _steps(certificate, verdict)
    if isinstance(certificate, Analyzed) and isinstance(details := steps[-1], Details):
        if len(as_text(details.steps).splitlines()) <= MOST_WHOLE_LINES:
            steps[-1:] = details.steps
    elif len(as_text(steps).splitlines()) > MOST_WHOLE_LINES:
        steps = [*summary(certificate), Details(tuple(steps))]
    blocks = [claim, *steps]
    if verdict.relaxation:
        blocks.insert(1, "Integrality was dropped: all of this is about the linear relaxation.")
    if verdict.rounded:
        blocks.insert(1, ROUNDED_NOTE)
    lines = lines_of(blocks)
    if any(isinstance(t, mpq) and is_long(t) for line in lines for t in line.head + line.body):
        blocks.append("A number after ~ is rounded for reading. The check used its exact value.")
    trusted = printable("; ".join(verdict.trusted)) or "nothing"
    return [*blocks, f"Taken on trust: {trusted}."]


def _steps(certificate: Certificate, verdict: Verdict) -> Iterator[Block]:
    match certificate:
        case Analyzed():
            headline = str(verdict.proved).partition("\n")[0]
            yield from analysis_steps(certificate, headline, _part_of_analysis)
        case proofs.Optimal():
            yield from _optimal(certificate)
        case proofs.DualBound(statement, value):
            side = "above" if statement.maximize else "below"
            yield Heading(f"Claim: no feasible point has a value {side} {number(exact(value))}.")
            yield from _bound(certificate)
        case proofs.Unbounded():
            yield from _unbounded(certificate)
        case proofs.Infeasible() | proofs.Motzkin():
            yield Heading(f"Claim: {verdict.proved}.")
            yield from _contradiction(certificate)
        case proofs.Feasible(point=point) | proofs.StrictlyFeasible(point=point):
            yield Heading(f"Claim: {verdict.proved}.")
            yield from RowLines(certificate).at_point(point)
        case MatrixCertificate():
            yield Heading(f"Claim: {str(verdict.proved).replace('≈', '~')}.")
            yield from matrix_steps(certificate)
        case SumOfSquares() | NoSumOfSquares():
            yield from polynomial_steps(certificate, str(verdict.proved))
        case _:
            yield Heading(f"Claim: {printable(str(verdict.proved))}.")
            yield "The checker accepts this certificate. Its kind has no step-by-step account."


def _part_of_analysis(claim: Certificate) -> Iterator[Block]:
    """A point, or a sum of rows that bounds a linear function or is a contradiction."""
    rows, statement = RowLines(claim), claim.statement
    if isinstance(claim, proofs.Feasible):
        yield from rows.at_point(claim.point)
        if statement.objective:
            value = statement.value_at(claim.point)
            yield [ProofLine(("there",), (*objective_of(statement), "=", value))]
        return
    yield from rows.added_up(claim.multipliers, 1)
    if isinstance(claim, proofs.Infeasible):
        yield "That is false, so no point satisfies these rows."


def _bound(proof: proofs.Optimal | proofs.DualBound) -> Iterator[Block]:
    statement, value = proof.statement, exact(proof.value)
    beyond, relation = ("more", "<=") if statement.maximize else ("less", ">=")
    objective = objective_of(statement)
    yield [ProofLine(("objective",), objective)]
    yield from RowLines(proof).added_up(proof.multipliers, statement.sign)
    constant = ", but for its constant" if statement.constant else ""
    yield f"The left side is the objective{constant}. So no feasible point gives {beyond}:"
    yield [ProofLine(("bound",), (*objective, relation, value))]


def _optimal(proof: proofs.Optimal) -> Iterator[Block]:
    statement, rows, value = proof.statement, RowLines(proof), exact(proof.value)
    best = "maximum" if statement.maximize else "minimum"
    objective = objective_of(statement)
    yield Heading(f"Claim: the {best} is {number(value)}.")
    yield from _bound(proof)
    yield from rows.at_point(proof.point)
    yield f"The point attains the bound, which is therefore the {best}:"
    yield [ProofLine(("objective",), (*objective, "=", value))]


def _unbounded(proof: proofs.Unbounded) -> Iterator[Block]:
    statement, rows = proof.statement, RowLines(proof)
    objective = statement.objective or {}
    yield Heading(
        f"Claim: the objective is unbounded {'above' if statement.maximize else 'below'}."
    )
    yield [ProofLine(("objective",), objective_of(statement))]
    yield from rows.at_point(proof.point)
    yield from rows.along_ray(proof.ray)
    yield Sentence(
        "So the point plus $t$ times the direction is feasible for every $t >= 0$, and the "
        f"objective there {'rises' if statement.maximize else 'falls'} without end:"
    )
    start, slope = dot(objective, proof.point) + statement.constant, dot(objective, proof.ray)
    yield [ProofLine(("objective",), (start, "+" if slope > 0 else "-", abs(slope), "t"))]


def _contradiction(proof: proofs.Infeasible | proofs.Motzkin) -> Iterator[Block]:
    yield from RowLines(proof).added_up(proof.multipliers, 1)
    yield "Every variable cancels and what is left is false, so no point satisfies these rows."
    if is_reducible(proof):
        yield (
            "The conflict is irreducible: without any one of these rows, the rest of them hold "
            "at some point."
        )
