"""`farkas solve`: solve files, report the answers and save their proofs."""

import argparse
import time

import farkas
from farkas import problems
from farkas.cli.outputs import check_outputs, save_certificate
from farkas.cli.progress import Progress
from farkas.cli.report import report
from farkas.cli.terminal import Exit, complain, seconds_option, show, show_json
from farkas.formats.models.reading import read_linear
from farkas.formats.problem_files import KINDS, kind_of
from farkas.lp.result import Result
from farkas.lp.solving import solve_program
from farkas.model.errors import FarkasError, InputError
from farkas.model.files import write_atomically
from farkas.model.options import Options
from farkas.model.outcomes import Status
from farkas.model.program import LinearProgram
from farkas.problems.base import Problem


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """Declare the command's arguments."""
    add = parser.add_argument
    add("files", metavar="FILE", nargs="+", help="an MPS, LP, cdd, TSPLIB or graph file")
    add("--as", dest="kind", choices=KINDS, help="the problem; .tsp implies held-karp")
    add("--root", metavar="V", help="an arborescence's root (default: the first vertex)")
    add("--method", metavar="M", default="auto", help="simplex, conic, paper or auto (the default)")
    add("--engine", metavar="E", help="the conic method's engine, such as ellipsoid")
    add("--certificate", metavar="OUT", help="save the proof, as JSON, OUT.vipr or OUT.lean")
    add("--solution", metavar="OUT", help="save the exact value of every variable")
    add(
        "--time-limit", metavar="S", type=seconds_option, help="stop solving a file after S seconds"
    )
    add("--json", action="store_true", help="print one JSON object a file, a line each")


def run(arguments: argparse.Namespace) -> Exit:
    """Solve every file. A bad one does not stop the others, but it decides the exit status."""
    outputs = [path for path in (arguments.certificate, arguments.solution) if path is not None]
    if outputs and len(arguments.files) > 1:
        raise InputError("--certificate and --solution hold one answer; give one FILE")
    if arguments.root is not None and arguments.kind != "arborescence":
        raise InputError("--root goes with --as arborescence")
    check_outputs(outputs, arguments.files)
    progress = Progress()
    statuses: list[Exit] = []
    for file in arguments.files:
        if statuses and not arguments.json:
            show([])
        statuses.append(_solve_file(file, arguments, progress))
    return Exit.BAD_INPUT if Exit.BAD_INPUT in statuses else max(statuses)


def _solve_file(file: str, arguments: argparse.Namespace, progress: Progress) -> Exit:
    start = time.perf_counter()
    try:
        with progress.showing(file):
            kind = arguments.kind or kind_of(file)
            problem = problems.read(file, kind, root=arguments.root) if kind else read_linear(file)
            result = _solve(problem, arguments, progress)
    except FarkasError as error:
        complain(f"error: {error}")
        if arguments.json:
            _show_line(file, None, str(error), time.perf_counter() - start)
        return Exit.BAD_INPUT
    seconds = time.perf_counter() - start
    # Save first, in case the pipe is closed; print even if saving fails.
    try:
        _save(result, arguments)
    finally:
        if arguments.json:
            relaxed = isinstance(problem, LinearProgram) and bool(problem.integers)
            _show_line(file, result, result.message, seconds, relaxed)
        else:
            show(report(file, problem, result, seconds))
    return Exit.LIMIT if result.status == Status.LIMIT else Exit.PROVEN


def _solve(
    problem: LinearProgram | Problem, arguments: argparse.Namespace, progress: Progress
) -> Result:
    """A solution file gets a vertex, since other solvers may read it as a start."""
    method, engine, time_limit = arguments.method, arguments.engine, arguments.time_limit
    if arguments.solution is not None and isinstance(problem, LinearProgram):
        return solve_program(problem, Options(method, engine, time_limit, progress, vertex=True))
    return farkas.solve(
        problem,
        method=method,
        engine=engine,
        time_limit=time_limit,
        callback=progress,
        progress=False,
    )


def _save(result: Result, arguments: argparse.Namespace) -> None:
    proof = result.certificate or result.bound_certificate
    written = save_certificate(proof, arguments.certificate, arguments.solution)
    if written and result.status == Status.LIMIT:
        proven = "a feasible point" if result.certificate else "the bound"
        complain(f"warning: a limit was reached, so {written} proves only {proven}")
    if arguments.solution is None:
        return
    if result.certificate is None or result.x is None:
        complain(f"warning: there is no point, so {arguments.solution} was not written")
        return
    statement = result.certificate.statement  # the layout is MIPLIB's, with exact numbers
    lines = ["# a point of the linear relaxation: integrality was dropped\n"] * statement.relaxation
    lines += [] if result.value is None else [f"=obj= {result.value}\n"]
    lines += [f"{statement.column_name(j)} {value}\n" for j, value in enumerate(result.x)]
    write_atomically(arguments.solution, lines)


def _show_line(
    file: str, result: Result | None, message: str, seconds: float, relaxation: bool = False
) -> None:
    show_json(
        file=file,
        status=result.status if result else "error",
        value=result.value if result else None,
        method=result.method if result else None,
        oracle_calls=result.oracle_calls if result else 0,
        seconds=round(seconds, 4),
        message=message,
        relaxation=relaxation,
        reason=result.reason if result else None,
        bound=result.bound if result else None,
    )
