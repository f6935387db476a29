"""Solving a built-in problem, and holding the answer to the check that `farkas.verify` makes."""

from dataclasses import replace
from functools import partial

from farkas.certificates.problems.base import check_against_built_in
from farkas.certificates.proofs import Optimal, Statement
from farkas.lp.methods import Method
from farkas.lp.oracle_program import OracleProgram
from farkas.lp.result import Proposal, Result, in_numbers
from farkas.lp.solving import in_new_run, propose
from farkas.model.options import Options
from farkas.model.outcomes import FeasiblePoint, LimitReached
from farkas.model.run import Run
from farkas.problems.base import Problem


def solve_problem(problem: Problem, options: Options) -> Result:
    """The answer, checked against the problem's definition."""
    proposal = in_new_run(options, partial(_last_proposal, problem, options))
    if problem.rounded:
        proposal = proposal.marked_rounded()
    result = proposal.checked(partial(check_against_built_in, problem=problem, named=False))
    return in_numbers(replace(result, source=proposal.statement), options.numbers)


def _last_proposal(problem: Problem, options: Options, run: Run) -> Proposal:
    """Solve the problem's programs in turn, until one's optimum holds for the whole problem."""
    method = Method(options.method, options.engine)
    statement, point = Statement(0, (), True), None  # of the last optimum, which stays feasible
    try:
        program: OracleProgram | None = problem.first_program()
        while program is not None:
            proposal = propose(program, replace(options, method=method), run)
            if proposal.limit and proposal.outcome is None and point is not None:
                raise proposal.limit
            if not isinstance(proof := proposal.certificate(), Optimal):
                break
            statement, point = proof.statement, FeasiblePoint(proof.point)
            program, options = problem.next_program(proof, run), replace(options, start=None)
    except LimitReached as limit:
        return Proposal(statement, point, method.name, run.calls, limit)
    return proposal
