"""The steps of the proof of each claim. The certificate has been checked before it comes here."""

from collections.abc import Iterator

from gmpy2 import mpq

from farkas.certificates import proofs
from farkas.certificates.polynomials import NoSumOfSquares, SumOfSquares
from farkas.certificates.proofs import Certificate
from farkas.certificates.semidefinite import MatrixCertificate
from farkas.certificates.verdict import ROUNDED_NOTE, Verdict
from farkas.checking.explaining.conflict import is_reducible
from farkas.checking.explaining.matrices import matrix_steps
from farkas.checking.explaining.notation import (
    Block,
    Formula,
    Heading,
    ProofLine,
    is_long,
    label_name,
    linear,
    number,
    objective_of,
    variable,
)
from farkas.checking.explaining.polynomials import polynomial_steps
from farkas.model.numbers import ONE, ZERO, Sparse, Vector, dot, exact, over_common_denominator
from farkas.model.outcomes import Multipliers
from farkas.model.row import Row, orientation
from farkas.model.wording import printable
from farkas.rational.sparse import add_multiple, scaled


def argument(certificate: Certificate, verdict: Verdict) -> list[Block]:
    """The claim, its proof, and what that takes on trust."""
    blocks = list(_steps(certificate, verdict))
    if verdict.relaxation:
        blocks.insert(1, "Integrality was dropped: all of this is about the linear relaxation.")
    if verdict.rounded:
        blocks.insert(1, ROUNDED_NOTE)
    lines = [line for block in blocks if isinstance(block, list) for line in block]
    if any(isinstance(t, mpq) and is_long(t) for line in lines for t in line.head + line.body):
        blocks.append("A number after ~ is rounded for reading. The check used its exact value.")
    trusted = printable("; ".join(verdict.trusted)) or "nothing"
    return [*blocks, f"Taken on trust: {trusted}."]


def _steps(certificate: Certificate, verdict: Verdict) -> Iterator[Block]:
    match certificate:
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
            yield from _Rows(certificate).at_point(point)
        case MatrixCertificate():
            yield Heading(f"Claim: {str(verdict.proved).replace('≈', '~')}.")
            yield from matrix_steps(certificate)
        case SumOfSquares() | NoSumOfSquares():
            yield from polynomial_steps(certificate, str(verdict.proved))
        case _:
            yield Heading(f"Claim: {printable(str(verdict.proved))}.")
            yield "The checker accepts this certificate. Its kind has no step-by-step account."


def _bound(proof: proofs.Optimal | proofs.DualBound) -> Iterator[Block]:
    statement, value = proof.statement, exact(proof.value)
    beyond, relation = ("more", "<=") if statement.maximize else ("less", ">=")
    objective = objective_of(statement)
    yield [ProofLine(("objective",), objective)]
    yield from _Rows(proof).added_up(proof.multipliers, statement.sign)
    constant = ", but for its constant" if statement.constant else ""
    yield f"The left side is the objective{constant}. So no feasible point gives {beyond}:"
    yield [ProofLine(("bound",), (*objective, relation, value))]


def _optimal(proof: proofs.Optimal) -> Iterator[Block]:
    statement, rows, value = proof.statement, _Rows(proof), exact(proof.value)
    best = "maximum" if statement.maximize else "minimum"
    objective = objective_of(statement)
    yield Heading(f"Claim: the {best} is {number(value)}.")
    yield from _bound(proof)
    yield from rows.at_point(proof.point)
    yield f"The point attains the bound, which is therefore the {best}:"
    yield [ProofLine(("objective",), (*objective, "=", value))]


def _unbounded(proof: proofs.Unbounded) -> Iterator[Block]:
    statement, rows = proof.statement, _Rows(proof)
    objective = statement.objective or {}
    yield Heading(
        f"Claim: the objective is unbounded {'above' if statement.maximize else 'below'}."
    )
    yield [ProofLine(("objective",), objective_of(statement))]
    yield from rows.at_point(proof.point)
    yield from rows.along_ray(proof.ray)
    yield (
        "So the point plus t times the direction is feasible for every t >= 0, and the objective "
        f"there {'rises' if statement.maximize else 'falls'} without end:"
    )
    start, slope = dot(objective, proof.point) + statement.constant, dot(objective, proof.ray)
    yield [ProofLine(("objective",), (start, "+" if slope > 0 else "-", abs(slope), "t"))]


def _contradiction(proof: proofs.Infeasible | proofs.Motzkin) -> Iterator[Block]:
    yield from _Rows(proof).added_up(proof.multipliers, 1)
    yield "Every variable cancels and what is left is false, so no point satisfies these rows."
    if is_reducible(proof):
        yield (
            "The conflict is irreducible: without any one of these rows, the rest of them hold "
            "at some point."
        )


class _Rows:
    """The rows of a certificate as lines of its proof."""

    def __init__(self, certificate: Certificate) -> None:
        self._statement = certificate.statement
        self._strict = {row.content() for row in getattr(certificate, "strict", ())}
        self._positions = {id(row): i for i, row in enumerate(self._statement.rows)}

    def added_up(self, multipliers: Multipliers, sign: int) -> Iterator[Block]:
        """Each row, its multiple, and their sum, which reads ≤ if `sign` is 1 and ≥ if it is -1."""
        lines: list[ProofLine] = []
        total: Sparse = {}
        bound, strict = ZERO, False
        for row, y in multipliers:
            if y:
                side, factor = orientation(row), sign * exact(y)
                relation = self._relation(row, sign)
                given = self._times(row, side * ONE, self._relation(row, side))
                lines.append(ProofLine(self._name(row), given))
                lines.append(
                    ProofLine(("times", side * factor), self._times(row, factor, relation))
                )
                add_multiple(total, factor, row.terms)
                bound += factor * row.b
                strict |= relation in ("<", ">")
        turned = any(line.head[1] < 0 for line in lines[1::2])  # type: ignore[operator]
        hint = " (a negative factor turns an inequality round)" if turned else ""
        yield f"Multiply these rows and add them up{hint}:" if lines else "No row is needed:"
        summed = (*linear(self._statement, total), _inequality(sign, strict), bound)
        yield [*lines, ProofLine(("sum",), summed)]

    def at_point(self, point: Vector) -> Iterator[Block]:
        """The point, and the value of each row there."""
        yield from self._entries("point", point)
        yield from self._values("It satisfies every listed row", point, is_ray=False)

    def along_ray(self, ray: Vector) -> Iterator[Block]:
        """The ray, and the slope of each row along it."""
        yield from self._entries("direction", ray)
        yield from self._values("Along it no listed row gets tighter", ray, is_ray=True)

    def _entries(self, what: str, x: Vector) -> Iterator[Block]:
        lines = [
            ProofLine((variable(self._statement, j),), (exact(v),)) for j, v in enumerate(x) if v
        ]
        if lines:
            yield f"Take this {what}{' (other variables are 0)' if len(lines) < len(x) else ''}:"
            yield lines
        else:
            yield f"Take the {what} at which every variable is 0."

    def _values(self, finding: str, x: Vector, is_ray: bool) -> Iterator[Block]:
        numerators, denominator = over_common_denominator(x)
        lines = []
        for row in self._statement.rows:
            if not row.b and not any(x[j] for j in row.terms):
                continue
            side = orientation(row)
            left = linear(self._statement, scaled(row.terms, side * ONE))
            value = side * dot(row.terms, numerators) / denominator
            relation = self._relation(row, side)
            right = ZERO if is_ray else side * row.b
            test = () if row.equation else (relation, right)
            lines.append(ProofLine(self._name(row), (*left, "=", value, *test)))
        if len(lines) < len(self._statement.rows):
            finding += " (rows with 0 in every term are left out)"
        yield finding + (":" if lines else ".")
        if lines:
            yield lines

    def _times(self, row: Row, factor: mpq, relation: str) -> Formula:
        return (*linear(self._statement, scaled(row.terms, factor)), relation, factor * row.b)

    def _relation(self, row: Row, side: int) -> str:
        if row.equation:
            return "="
        return _inequality(side, bool(self._strict) and row.content() in self._strict)

    def _name(self, row: Row) -> Formula:
        if row.label is not None:
            return (label_name(row.label),)
        position = self._positions.get(id(row))
        return ("unlabelled",) if position is None else (f"row {position}",)


def _inequality(side: int, strict: bool) -> str:
    return ("<" if side > 0 else ">") + ("" if strict else "=")
