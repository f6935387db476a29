"""`farkas approximate`: a proven interval around the optimum of a convex problem."""

import argparse
import time
from collections.abc import Iterator

from farkas.cli.bounds import bound_lines, check_json_name
from farkas.cli.outputs import check_outputs, save_certificate
from farkas.cli.progress import Progress
from farkas.cli.terminal import Exit, seconds_option, show, show_json
from farkas.convex import ConvexResult
from farkas.convex.rules import RULES
from farkas.formats.problem_files import CONVEX_KINDS
from farkas.model.errors import FarkasError
from farkas.model.outcomes import Status
from farkas.model.semidefinite import SemidefiniteProgram
from farkas.model.wording import counted
from farkas.problems.approximating import approximate, problem_to_approximate
from farkas.problems.convex_base import ConvexProblem
from farkas.sdp import SdpResult


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """Declare the command's arguments."""
    add = parser.add_argument
    methods = f"one of {', '.join(RULES)} (default: auto); for an SDPA file also interior-point"
    gap = (
        "stop at upper - lower <= G (default: 0.001 times the objective's length); "
        "for an SDPA file G is relative to max(1, |value|) (default: 1e-6)"
    )
    add("file", metavar="FILE", help="an SDPA file, a graph, or for lpboost a table of samples")
    add("--as", dest="kind", choices=CONVEX_KINDS, help="the problem, if not SDPA")
    add("--label", metavar="COLUMN", help="the labels' heading or number (default: the last)")
    add("--method", metavar="M", default="auto", help=methods)
    add("--gap", metavar="G", type=float, help=gap)
    add("--max-calls", metavar="N", type=int, help="stop after N calls of the oracle")
    add("--smart", action="store_true", help="use the oracle that also repairs points")
    add("--certificate", metavar="OUT", help="save the proof as JSON")
    add("--time-limit", metavar="S", type=seconds_option, help="stop after S seconds")
    add("--json", action="store_true", help="print the result as one JSON object")


def run(arguments: argparse.Namespace) -> Exit:
    """Bound the optimum. A run that a limit stops still reports and saves what it has proven."""
    start, progress = time.perf_counter(), Progress()
    try:
        check_json_name(output := arguments.certificate)
        check_outputs([] if output is None else [output], [arguments.file])
        with progress.showing(arguments.file):
            problem = problem_to_approximate(arguments.file, arguments.kind, arguments.label)
            result = approximate(
                problem,
                method=arguments.method,
                gap=arguments.gap,
                max_calls=arguments.max_calls,
                smart=arguments.smart,
                time_limit=arguments.time_limit,
                callback=progress,
            )
    except FarkasError as error:
        if arguments.json:
            _show_line(arguments.file, None, str(error), time.perf_counter() - start)
        raise
    seconds = time.perf_counter() - start
    try:
        save_certificate(result.certificate, arguments.certificate)
    finally:
        if arguments.json:
            _show_line(arguments.file, result, result.message, seconds)
        else:
            show([f"{arguments.file}: {_subject(problem)}", *_report(result, seconds)])
    return Exit.LIMIT if result.status == Status.LIMIT else Exit.PROVEN


def _subject(problem: ConvexProblem | SemidefiniteProgram) -> str:
    if isinstance(problem, ConvexProblem):
        return str(problem)
    lp, blocks = problem.linear, counted(len(problem.pencils), "block")
    size = f"{counted(lp.n, 'variable')}, {counted(len(lp.rows), 'row')}, {blocks}"
    return f"{'the relaxation of ' * bool(lp.integers)}a semidefinite program ({size})"


def _report(result: ConvexResult | SdpResult, seconds: float) -> Iterator[str]:
    yield f"status: {result.status}"
    if isinstance(result, SdpResult) and result.status in ("infeasible", "dual-infeasible"):
        yield f"proven: {result.message}"
    else:
        yield from bound_lines(result.lower, result.upper)
    if result.status == Status.LIMIT:
        yield f"reason: {result.message}"
    calls = (
        "" if isinstance(result, SdpResult) else f", {counted(result.oracle_calls, 'oracle call')}"
    )
    yield f"method: {result.method}{calls}, {seconds:.2f} s"


def _show_line(
    file: str, result: ConvexResult | SdpResult | None, message: str, seconds: float
) -> None:
    show_json(
        file=file,
        status=result.status if result else "error",
        lower=result.lower if result else None,
        upper=result.upper if result else None,
        method=result.method if result else None,
        oracle_calls=getattr(result, "oracle_calls", 0),
        seconds=round(seconds, 4),
        message=message,
        reason=result.reason if result else None,
    )
