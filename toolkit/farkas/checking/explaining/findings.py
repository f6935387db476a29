"""The proof of an analysis: what was found, and the claims about variants that show it."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import replace

from farkas.certificates.analysis import Analyzed
from farkas.certificates.analysis_verdict import check_analysis, lines_of_findings
from farkas.certificates.proofs import Certificate, Statement
from farkas.checking.explaining.notation import Block, Details, Heading, ProofLine
from farkas.checking.explaining.rows import RowLines
from farkas.model.numbers import ONE

MOST_SPELLED_ROWS = 20_000
"""Claims are spelled out until their statements have this many rows in all."""


class _Enough(Exception):
    """No further claim will be spelled out."""


def analysis_steps(
    proof: Analyzed, headline: str, steps_of: Callable[[Certificate], Iterator[Block]]
) -> list[Block]:
    """The claim, every finding, and then in `Details` the steps of each claim that was checked."""
    claims: list[tuple[Certificate, bool]] = []
    rows = 0

    def note(claim: Certificate, is_ray: bool) -> None:
        nonlocal rows
        if rows > MOST_SPELLED_ROWS:
            raise _Enough
        claims.append((claim, is_ray))
        rows += len(claim.statement.rows) + 1

    is_whole = False
    with suppress(_Enough):
        is_whole = bool(check_analysis(proof, listener=note))
    known = replace(proof.statement, rows=proof.statement.rows[: proof.known])
    found = [line.strip() for _, line in lines_of_findings(proof, known)]
    blocks: list[Block] = [Heading(f"Claim: {headline}.")]
    if found:
        blocks.append("These findings hold too:")
        blocks += [f"{k}. {line[:1].upper()}{line[1:]}." for k, line in enumerate(found, 1)]
    blocks.append(
        "The proof consists of points, directions and sums of rows, for the problem and for "
        "variants of it with other costs, other sides or further rows."
    )
    steps: list[Block] = []
    for k, (claim, is_ray) in enumerate(claims, 1):
        steps += _introduction(k, claim, proof.statement)
        steps += RowLines(claim).along_ray(claim.point) if is_ray else steps_of(claim)
    if not is_whole:
        steps.append("The checker accepted the further steps too. They are too long to show.")
    return [*blocks, Details(tuple(steps))]


def _introduction(k: int, claim: Certificate, problem: Statement) -> Iterator[Block]:
    """How the claim's rows differ from the problem's."""
    own, stated = set(problem.rows), set(claim.statement.rows)
    new = [row for row in claim.statement.rows if row not in own]
    gone = [row for row in problem.rows if row not in stated]
    if not new and not gone:
        yield Heading(f"Step {k}, on the problem's own rows.")
        return
    yield Heading(f"Step {k}, on a variant of the problem.")
    for text, rows in ("It has these rows:", new), ("It lacks these rows of the problem:", gone):
        if rows:
            shown = [RowLines(claim).with_factor(row, ONE, len(row.terms)) for row in rows]
            yield text
            yield [ProofLine(line.head[:-2], line.body) for line in shown]
