"""The two checks that need an LP to be solved. The checker judges what the solver proposes."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace

from farkas.certificates.allowance import Allowance
from farkas.certificates.proofs import Certificate, Infeasible, Optimal
from farkas.certificates.verdict import Refusal
from farkas.certificates.vipr_checker import Combined
from farkas.certificates.vipr_rules import AT_LEAST, EQUAL, Relation
from farkas.certificates.vipr_stream import Finding, check_vipr
from farkas.certificates.vipr_sums import ratio
from farkas.formats.proofs.vipr import Reader
from farkas.model.errors import FarkasError
from farkas.model.limits import current, past_limit
from farkas.model.numbers import ZERO, Sparse
from farkas.model.options import Options
from farkas.model.outcomes import Reason
from farkas.model.program import Column, Constraint, LinearProgram


def solve_for_checker(lp: LinearProgram) -> Certificate:
    """The solver's certificate for an LP, found within the limit `seconds`."""
    from farkas.lp.solving import solve_program  # no other check loads a solver

    result = solve_program(lp, Options(time_limit=current().seconds, progress=False))
    if result.reason == Reason.TIME:
        raise past_limit("seconds", "the time to solve an LP that this check needs")
    if result.reason is not None or result.certificate is None:
        raise FarkasError(f"an LP that this check needs was not solved: {result.message}")
    return result.certificate


def examine_vipr(lines: Iterable[str], problem: LinearProgram | None) -> Finding:
    """The verdict on the lines of a VIPR file. A fault of syntax raises `TextError`."""
    allowance, solved = Allowance(), False

    def counted_lines() -> Iterator[str]:
        for line in lines:
            allowance.earn(len(line))
            yield line

    def solver(claimed: Relation, given: Mapping[int, Relation], n: int) -> Combined:
        nonlocal solved
        solved = True
        return _best_combination(claimed, given, n)

    finding = check_vipr(Reader(counted_lines()), allowance, problem, solver)
    return finding._replace(verdict=replace(finding.verdict, solved=solved))


def _best_combination(claimed: Relation, given: Mapping[int, Relation], n: int) -> Combined:
    """The combination with the claimed left-hand side and the tightest right, or an absurd one."""
    rows = [
        Constraint(
            str(i),
            _terms_at_most(each),
            each.b if each.sense == EQUAL else None,
            _sign(each) * each.b,
        )
        for i, each in given.items()
        if claimed.sense != EQUAL or each.sense == EQUAL
    ]
    lp = LinearProgram(
        tuple([Column(f"x{j}", None) for j in range(n)]), tuple(rows), _terms_at_most(claimed), True
    )
    if not isinstance(proof := solve_for_checker(lp), Optimal | Infeasible):
        raise Refusal("incomplete: no combination of its constraints has this left-hand side")
    weights: Sparse = {}
    for row, y in proof.multipliers:
        i = int(str(row.label))
        weights[i] = weights.get(i, ZERO) + _sign(claimed) * _sign(given[i]) * y
    return Combined(list(weights), list(map(ratio, weights.values())))


def _sign(relation: Relation) -> int:
    """The factor that turns an inequality into a·x ≤ b."""
    return -1 if relation.sense == AT_LEAST else 1


def _terms_at_most(relation: Relation) -> Sparse:
    return {j: _sign(relation) * a for j, a in relation.terms.items()}
