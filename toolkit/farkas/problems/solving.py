"""Solving a built-in problem, and holding the answer to the check that `farkas.verify` makes."""

from dataclasses import replace
from functools import partial

from farkas.certificates.problems.base import check_against_built_in
from farkas.certificates.proofs import Certificate, Optimal, Statement
from farkas.certificates.verdict import Verdict
from farkas.lp.methods import Method
from farkas.lp.oracle_program import OracleProgram
from farkas.lp.result import Candidate, Result, in_numbers
from farkas.lp.solving import in_new_run, propose
from farkas.model.options import Options
from farkas.model.outcomes import FeasiblePoint, LimitReached
from farkas.model.run import Run
from farkas.problems.base import Problem


def solve_problem(problem: Problem, options: Options) -> Result:
    """The answer, checked against the problem's definition."""
    candidate = in_new_run(options, partial(_last_candidate, problem, options))
    if problem.rounded:
        candidate = candidate.marked_rounded()
    result = candidate.checked(partial(check_against_built_in, problem=problem, named=False))
    return in_numbers(replace(result, source=candidate.statement), options.numbers)


def _last_candidate(problem: Problem, options: Options, run: Run) -> Candidate:
    """Solve the problem's programs in turn, until one's optimum holds for the whole problem."""
    method = Method(options.method, options.engine, vertex=True)
    statement, point = Statement(0, (), True), None  # of the last optimum, which stays feasible

    def checker(bound: Certificate) -> Verdict:
        bound = replace(bound, statement=replace(bound.statement, rounded=problem.rounded))
        return check_against_built_in(bound, problem=problem, named=False)

    try:
        program: OracleProgram | None = problem.first_program()
        while program is not None:
            candidate = propose(program, replace(options, method=method), run, checker)
            if candidate.limit and candidate.outcome is None and point is not None:
                return replace(candidate, statement=statement, outcome=point, rows=())
            if not isinstance(proof := candidate.certificate(), Optimal):
                break
            statement, point = proof.statement, FeasiblePoint(proof.point)
            program, options = problem.next_program(proof, run), replace(options, start=None)
    except LimitReached as limit:
        return Candidate(statement, point, method.name, run.calls, limit)
    return candidate
