"""The summary with which a long proof opens."""

import re
from collections.abc import Hashable, Iterator

from gmpy2 import mpq

from farkas.certificates import proofs
from farkas.certificates.polynomials import NoSumOfSquares, SumOfSquares
from farkas.certificates.proofs import Certificate
from farkas.certificates.semidefinite import MatrixCertificate
from farkas.checking.explaining.notation import Block, Formula, ProofLine, label_name
from farkas.checking.explaining.rows import RowLines
from farkas.model.numbers import ZERO, exact
from farkas.model.outcomes import Multipliers
from farkas.model.row import Row
from farkas.model.wording import counted

MOST_LISTED = 12
"""The most groups that a summary lists, and the most rows."""
MOST_TERMS = 8
"""A summary shows this many terms of a row."""

_STEM = re.compile(r"[^\W\d]*[^\W\d_](?=_?[\d\[(]|[ :.#-])")
"""The word before the index in `cap3`, `cap_3`, `cap[a]` and `cap a`."""


def summary(proof: Certificate) -> Iterator[Block]:
    """What the proof consists of."""
    statement = proof.statement
    match proof:
        case proofs.Optimal() | proofs.DualBound():
            yield from _sum_of_rows(proof, proof.multipliers, statement.sign)
        case proofs.Infeasible() | proofs.Motzkin():
            yield from _sum_of_rows(proof, proof.multipliers, 1)
        case SumOfSquares():
            yield f"The proof writes the polynomial with {counted(len(proof.summands), 'square')}."
        case NoSumOfSquares():
            yield "The proof is a linear map that is negative on the polynomial and on no square."
        case MatrixCertificate():
            largest = max([pencil.order for pencil in proof.pencils], default=0)
            yield (
                f"The proof is about {counted(len(statement.rows), 'row')} and "
                f"{counted(len(proof.pencils), 'block')} of order up to {largest}."
            )
    if (point := getattr(proof, "point", None)) is not None:
        entries = counted(sum(map(bool, point)), "nonzero entry", "nonzero entries")
        attains = " and attains the bound" if isinstance(proof, proofs.Optimal) else ""
        yield f"A point with {entries} satisfies every listed row{attains}."
    if isinstance(proof, proofs.Unbounded):
        yield "No listed row stops a direction along which the objective improves."


def _sum_of_rows(proof: Certificate, multipliers: Multipliers, sign: int) -> Iterator[Block]:
    groups: dict[Formula, list[tuple[Row, mpq]]] = {}
    for row, y in multipliers:
        if y:
            groups.setdefault(_head(row.label), []).append((row, sign * exact(y)))
    if not groups:
        yield "The proof needs no row."
        return
    with_side = {head: [(row, y) for row, y in pairs if row.b] for head, pairs in groups.items()}
    heads = sorted(groups, key=lambda head: (not with_side[head], -len(groups[head])))

    def group(name: Formula, members: list[Formula]) -> ProofLine:
        size = counted(sum([len(groups[head]) for head in members]), "row")
        if not (sides := [y * row.b for head in members for row, y in with_side[head]]):
            return ProofLine(name, (size,))
        return ProofLine(
            name, (f"{size}, {len(sides)} with a nonzero side, adding", sum(sides, ZERO))
        )

    lines = [group(head, [head]) for head in heads[:MOST_LISTED]]
    if rest := heads[MOST_LISTED:]:
        lines.append(group((counted(len(rest), "other group"),), rest))
    total = counted(sum(map(len, groups.values())), "row")
    yield f"The proof adds up multiples of {total}. Grouped by the head of their labels:"
    yield lines
    if sided := [pair for head in heads for pair in with_side[head]]:
        first = f" (the first {MOST_LISTED} of {len(sided)})" if len(sided) > MOST_LISTED else ""
        yield f"The right side of the sum comes from these rows{first}:"
        rows = RowLines(proof)
        yield [rows.with_factor(row, y, MOST_TERMS) for row, y in sided[:MOST_LISTED]]


def _head(label: Hashable) -> Formula:
    """The name of a label's group: a tuple's first entry, or a string without its index."""
    match label:
        case None:
            return ("unlabelled",)
        case tuple([str(head), *_]):
            return (label_name(head),)
        case str():
            return (label_name(stem[0] if (stem := _STEM.match(label)) else label),)
        case tuple():
            return ("tuples",)
        case frozenset():
            return ("sets",)
    return ("other labels",)
