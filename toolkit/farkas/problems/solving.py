"""Solving a built-in problem, and holding the answer to the check that `farkas.verify` makes."""

from dataclasses import replace

from farkas.certificates.proofs import Optimal
from farkas.lp.methods import Method
from farkas.lp.result import Result, result_at_limit, without_bound
from farkas.lp.solving import solve_lp
from farkas.model.isolation import isolated
from farkas.model.outcomes import LimitReached, refused
from farkas.model.run import Run
from farkas.oracles.polyhedron import Polyhedron
from farkas.problems.base import Problem, Program
from farkas.problems.checking import check_against


@isolated
def solve_problem(problem: Problem, method: Method, run: Run) -> Result:
    """Solve the problem's programs in turn, until one's optimum holds for the whole problem."""
    proof = None
    with run:
        try:
            program: Program | None = problem.first_program()
            while program is not None:
                result = _solve_program(program, problem.kind, method, run)
                if result.reason is not None and result.x is None and proof is not None:
                    raise LimitReached(result.reason, without_bound(result).message)
                proof = result.certificate if isinstance(result.certificate, Optimal) else None
                program = None if proof is None else problem.next_program(proof, run)
        except LimitReached as limit:
            so_far = (None, None) if proof is None else (proof.statement, proof.point)
            result = result_at_limit(limit, run.calls, method.name, *so_far)
    if result.certificate and not (verdict := check_against(result.certificate, problem)):
        return result_at_limit(refused(verdict.reason), run.calls, method.name)
    bound = result.bound_certificate if result.reason else None
    if bound is not None and not check_against(bound, problem):
        return without_bound(result)  # it holds only for the variables that the program has
    return result


def _solve_program(program: Program, kind: str, method: Method, run: Run) -> Result:
    statement = replace(program.statement(), kind=kind)
    polyhedron = Polyhedron(
        statement.n, statement.rows, run, program.oracle, float_oracle=program.float_oracle
    )
    run.hint = program.hint
    return solve_lp(statement, polyhedron, method, run)
