"""Checking a certificate against a set that is defined by functions, and not by a list of rows."""

from collections.abc import Callable, Hashable, Iterable, Iterator
from dataclasses import dataclass, replace

from gmpy2 import mpq

from farkas.certificates.checker import ORACLE_FACTS, check
from farkas.certificates.proofs import Certificate, Interval, Statement
from farkas.certificates.verdict import Refusal, Verdict, mismatch
from farkas.model.numbers import ZERO, Vector, dot, quoted
from farkas.model.oracle import RecessionOracle, SeparationOracle
from farkas.model.row import Row


@dataclass(frozen=True)
class Definition:
    """The statement's rows, and every row that `row_of` gives for some label."""

    statement: Statement
    """The objective and the known rows."""
    row_of: Callable[[Hashable], Row]
    """Raises `ValueError` or `Refusal` for a label that stands for no row."""
    oracle: SeparationOracle | None
    """Is asked only about points that satisfy the known rows. It too may raise `Refusal`."""
    recession: RecessionOracle | None = None
    radius: mpq | None = None
    """If given, the set lies in the ball of this radius around the origin."""


def check_against_definition(certificate: Certificate, definition: Definition) -> Verdict:
    """Rebuild the rows from their labels, check the proof, and test its point and its ray.

    The verdict holds if the definition's functions are right. It lists as trusted only a point
    or a ray for which the definition has no oracle.
    """
    known, trusted = definition.statement, []
    try:
        if isinstance(certificate, Interval):
            _check_radius(certificate, definition.radius)
        rows = (*known.rows, *_rebuilt_rows(certificate, definition))
        if not (verdict := check(certificate, replace(known, rows=rows))):
            return verdict
        for part, oracle in ("point", definition.oracle), ("ray", definition.recession):
            if (vector := getattr(certificate, part, None)) is None:
                continue
            if oracle is not None:
                x = tuple(map(mpq, vector))
                _check_accepted(part, x, oracle(x))
            elif not known.complete:
                trusted.append(ORACLE_FACTS[part])
    except Refusal as refusal:
        return Verdict(False, reason=str(refusal))
    return replace(verdict, trusted=tuple(trusted))


def _check_radius(proof: Interval, radius: mpq | None) -> None:
    if radius is None:
        raise Refusal("an interval cannot be checked against a problem that has no radius")
    if proof.radius < radius:
        raise mismatch("the radius", ">=", radius, proof.radius)
    if proof.point is None and proof.primal is not None:
        side = "lower" if proof.statement.maximize else "upper"
        raise Refusal(f"no point attains the {side} bound")


def _rebuilt_rows(certificate: Certificate, definition: Definition) -> Iterator[Row]:
    """The definition's row for each of the certificate's that is not a known row with its label."""
    by_label = {row.label: row for row in definition.statement.rows}
    shadowed = {
        (row.label, row.content())
        for row in definition.statement.rows
        if by_label[row.label] is not row  # known rows may share a label, or have none
    }
    # In memory, a multiplier may carry a row of its own, with another label.
    weighted = [row for row, _ in getattr(certificate, "multipliers", ())]
    for row in {id(row): row for row in (*certificate.statement.rows, *weighted)}.values():
        known = by_label.get(row.label)
        if known is not None and (_same(row, known) or (row.label, row.content()) in shadowed):
            continue
        name = quoted(row.label)
        try:
            rebuilt = definition.row_of(row.label)
        except ValueError:
            if known is None or row.label is None:
                raise Refusal(f"the problem has no row with the label {name}") from None
            rebuilt = None
        if rebuilt is None or not _same(row, rebuilt):
            raise Refusal(f"row {name} is not the row that the problem has for that label")
        yield rebuilt


def _same(row: Row, other: Row) -> bool:
    return (row.terms, row.b, row.equation) == (other.terms, other.b, other.equation)


def _check_accepted(part: str, x: Vector, answer: Row | Iterable[Row] | None) -> None:
    """An oracle accepts a point or a ray by returning no row."""
    for row in [answer] if isinstance(answer, Row) else () if answer is None else answer:
        what, side = (
            f"the {part} violates row {quoted(row.label)}",
            ZERO if part == "ray" else row.b,
        )
        raise mismatch(what, "=" if row.equation else "<=", side, dot(row.terms, x))
