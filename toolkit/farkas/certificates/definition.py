"""Checking a certificate against a set that is defined by functions, and not by a list of rows."""

from collections import Counter
from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from typing import TypeAlias

from gmpy2 import mpq

from farkas.certificates.checker import ORACLE_FACTS, check, trusted_facts
from farkas.certificates.proofs import Certificate, Interval, Statement
from farkas.certificates.verdict import FOR_ROUNDED, Refusal, Verdict, mismatch
from farkas.model.numbers import ZERO, Vector, brief, dot, quoted
from farkas.model.oracle import Answer
from farkas.model.row import Row

_Oracle: TypeAlias = Callable[[Vector], Row | Iterable[Row] | None]
"""Rejects a point or a ray by returning rows that it violates."""

ASSUMED = {
    "multipliers": "row_of gives only valid rows",
    "point": "oracle accepts only feasible points",
    "ray": "recession accepts only rays that no row stops",
}
"""What a verdict trusts of the function that tested each part of a certificate."""


@dataclass(frozen=True)
class Definition:
    """The statement's rows, and every row that `row_of` gives for some label."""

    statement: Statement
    """The objective and the known rows."""
    row_of: Callable[[Hashable], Row] | None
    """Raises `ValueError` or `Refusal` for a label that stands for no row.

    If None, the certificate's other rows are taken on trust, unless the statement is complete.
    """
    oracle: _Oracle | None
    """Is asked only about points that satisfy the known rows. It too may raise `Refusal`."""
    recession: _Oracle | None = None
    radius: mpq | None = None
    """If given, the set lies in the ball of this radius around the origin."""
    assumed: Mapping[str, str] = field(default_factory=dict)
    """For a user's functions: what is trusted once `multipliers`, `point` or `ray` has passed."""


class UnknownLabel(ValueError):
    """A user's `row_of` gave no row. The message says how it failed, and a refusal repeats it."""


def check_against_definition(certificate: Certificate, definition: Definition) -> Verdict:
    """Rebuild the rows from their labels, check the proof, and test its point and its ray.

    The verdict holds if the definition's functions are right. It lists as trusted what the
    definition has no function for, and what it says is `assumed` of the functions that were used.
    """
    known, trusted, tested = definition.statement, [], []
    try:
        if isinstance(certificate, Interval):
            _check_radius(certificate, definition.radius)
        if definition.row_of is not None:
            others = tuple(rebuilt_rows(certificate, known, definition.row_of))
        else:
            others = () if known.complete else _unchecked_rows(certificate, known)
        if not (verdict := check(certificate, replace(known, rows=(*known.rows, *others)))):
            return verdict
        if others and hasattr(certificate, "multipliers"):
            if definition.row_of is not None:
                tested.append("multipliers")
            else:
                trusted += _facts_about_rows(certificate, known)
                if certificate.statement.rounded and not verdict.rounded:
                    verdict = marked_rounded(verdict)
        for part, oracle in ("point", definition.oracle), ("ray", definition.recession):
            if (vector := getattr(certificate, part, None)) is None:
                continue
            if oracle is not None:
                x = tuple(map(mpq, vector))
                check_accepted(part, x, oracle(x))
                tested.append(part)
            elif not known.complete:
                trusted.append(ORACLE_FACTS[part])
    except Refusal as refusal:
        return Verdict(False, reason=str(refusal))
    trusted += [definition.assumed[part] for part in tested if part in definition.assumed]
    return replace(verdict, trusted=tuple(trusted))


def marked_rounded(verdict: Verdict) -> Verdict:
    """The same verdict, about data in which floats were rounded."""
    claim, newline, findings = str(verdict.proved).partition("\n")
    return replace(verdict, proved=f"{claim}{FOR_ROUNDED}{newline}{findings}", rounded=True)


def _check_radius(proof: Interval, radius: mpq | None) -> None:
    if radius is None:
        raise Refusal("an interval cannot be checked against a problem that has no radius")
    if proof.radius < radius:
        raise mismatch("the radius", ">=", radius, proof.radius)
    if proof.point is None and proof.primal is not None:
        side = "lower" if proof.statement.maximize else "upper"
        raise Refusal(f"no point attains the {side} bound")


def _rows_of(certificate: Certificate) -> Iterable[Row]:
    """In memory, a multiplier may carry a row of its own, with another label."""
    weighted = [row for row, _ in getattr(certificate, "multipliers", ())]
    return {id(row): row for row in (*certificate.statement.rows, *weighted)}.values()


def rebuilt_rows(
    certificate: Certificate, statement: Statement, row_of: Callable[[Hashable], Row]
) -> Iterator[Row]:
    """The definition's row for each of the certificate's that is not a known row with its label."""
    by_label = {row.label: row for row in statement.rows}
    shadowed = {
        (row.label, row.content())
        for row in statement.rows
        if by_label[row.label] is not row  # known rows may share a label, or have none
    }
    for row in _rows_of(certificate):
        known = by_label.get(row.label)
        if known is not None and (_same(row, known) or (row.label, row.content()) in shadowed):
            continue
        try:
            rebuilt = row_of(row.label)
        except ValueError as error:
            if known is not None and row.label is not None:
                raise _differs(row, known, statement) from None
            how = f": {error}" if isinstance(error, UnknownLabel) else ""
            name = quoted(row.label)
            raise Refusal(f"the problem has no row with the label {name}{how}") from None
        if not _same(row, rebuilt):
            raise _differs(row, rebuilt, statement)
        yield rebuilt


def _unchecked_rows(certificate: Certificate, statement: Statement) -> tuple[Row, ...]:
    """The certificate's rows that are not known ones. None may be a known row, altered."""
    contents = {row.content() for row in statement.rows}
    stated = {row.content(): row for row in _rows_of(certificate)}
    others = {content: row for content, row in stated.items() if content not in contents}
    by_label = {row.label: row for row in others.values() if row.label is not None}
    uses = Counter([row.label for row in statement.rows])
    for known in statement.rows:
        if known.content() in stated:
            continue
        if known.label in by_label and uses[known.label] == 1:
            raise _differs(by_label[known.label], known, statement)
        if others and hasattr(certificate, "point"):  # such a certificate lists every known row
            raise Refusal(f"the certificate lacks or alters the known row {quoted(known, 120)}")
    return tuple(others.values())


def _facts_about_rows(certificate: Certificate, known: Statement) -> list[str]:
    """What rows that were not rebuilt rest on, whatever the certificate says of its oracle."""
    phi = certificate.statement.facet_complexity or known.facet_complexity
    statement = replace(certificate.statement, complete=False, facet_complexity=phi)
    about_vectors = ORACLE_FACTS["point"], ORACLE_FACTS["ray"]
    return [fact for fact in trusted_facts(certificate, statement) if fact not in about_vectors]


def _same(row: Row, other: Row) -> bool:
    return (row.terms, row.b, row.equation) == (other.terms, other.b, other.equation)


def _differs(row: Row, true: Row, statement: Statement) -> Refusal:
    """A refusal with the first difference between the certificate's row and the problem's."""
    how = f"its right-hand side is {brief(row.b)}, not {brief(true.b)}"
    if row.equation != true.equation:
        how = "it is an equation" if row.equation else "it is no equation"
    for j in sorted(row.terms.keys() | true.terms.keys()):
        if (a := row.terms.get(j, ZERO)) != (wanted := true.terms.get(j, ZERO)):
            column = quoted(statement.column_name(j) if 0 <= j < statement.n else j)
            how = f"its coefficient in column {column} is {brief(a)}, not {brief(wanted)}"
            break
    name = quoted(row.label)
    return Refusal(f"row {name} is not the row that the problem has for that label: {how}")


def rejecting_rows(
    name: str, part: str, x: Vector, rows: list[Row], answer: Answer | None
) -> list[Row]:
    """Those of a user's oracle's rows that x violates. Any other rejection is a `Refusal`."""
    if violated := [row for row in rows if row.cuts_off(x, int(part == "point"))]:
        return violated
    if answer is not None:  # its rows need not be violated
        if answer.feasible is not None and not answer.feasible:
            raise Refusal(f"the {name} rejects the {part}: its answer has feasible=False")
    elif rows:
        shown = quoted(rows[0], 120)
        raise Refusal(f"the {name} rejects the {part}, though by a row that it satisfies: {shown}")
    return []


def check_accepted(part: str, x: Vector, answer: Row | Iterable[Row] | None) -> None:
    """An oracle accepts a point or a ray by returning no row."""
    for row in [answer] if isinstance(answer, Row) else () if answer is None else answer:
        what, side = (
            f"the {part} violates row {quoted(row.label)}",
            ZERO if part == "ray" else row.b,
        )
        raise mismatch(what, "=" if row.equation else "<=", side, dot(row.terms, x))
