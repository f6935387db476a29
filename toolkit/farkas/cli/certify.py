"""`farkas certify`: prove another solver's answer, or say how it is wrong."""

import argparse
from collections.abc import Iterator

from farkas.checking.certifying import certify
from farkas.checking.certifying.review import Grade, Review
from farkas.cli.outputs import check_inputs, check_outputs, save_certificate
from farkas.cli.progress import Progress
from farkas.cli.terminal import Exit, errors_as_json, seconds_option, show, show_json, with_decimal
from farkas.formats.models.reading import read_with_layout
from farkas.formats.models.sdpa import SdpaFile
from farkas.model.numbers import approximately, brief
from farkas.model.outcomes import Status

_MOST_VIOLATIONS = 10


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """Declare the command's arguments."""
    add = parser.add_argument
    add("file", metavar="FILE", help="the linear program, or a semidefinite one in SDPA's format")
    answer = parser.add_mutually_exclusive_group(required=True).add_argument
    answer("--solution", metavar="SOL", help="the solution file that a solver wrote")
    answer("--basis", metavar="BAS", help="an MPS basis file, or a basis file of HiGHS")
    add("--certificate", metavar="OUT", help="save the proof of the true answer")
    tolerance = "how far from exact a right answer may be (default 1e-6, SDP 1e-5)"
    add("--tolerance", metavar="T", help=tolerance)
    add("--time-limit", metavar="S", type=seconds_option, help="give up after S seconds")
    add("--json", action="store_true", help="print one JSON object")


def run(arguments: argparse.Namespace) -> Exit:
    """Judge the answer. The certificate is saved for a wrong one too, since it shows the truth."""
    output = arguments.certificate
    inputs = [arguments.file, arguments.solution or arguments.basis or ""]
    check_outputs([] if output is None else [output], inputs)
    with errors_as_json(arguments.json, "message", file=arguments.file, right=False):
        check_inputs(inputs)
        problem = read_with_layout(arguments.file)
        if isinstance(problem, SdpaFile):
            from farkas.cli import certify_sdp  # an LP needs none of its solvers

            bounded = certify_sdp.reviewed(problem, arguments)
        else:
            with Progress().showing(arguments.file) as progress:
                review = certify(
                    problem,
                    arguments.solution,
                    basis=arguments.basis,
                    tolerance=arguments.tolerance,
                    time_limit=arguments.time_limit,
                    callback=progress,
                )
    if isinstance(problem, SdpaFile):
        return certify_sdp.conclude(bounded, bool(problem.program.linear.integers), arguments)
    try:
        save_certificate(review.certificate, output)
    finally:
        if arguments.json:
            _show_object(arguments.file, review)
        else:
            show(_report(review))
    if review.grade == Grade.UNDECIDED:
        return Exit.LIMIT
    return Exit.PROVEN if review else Exit.INVALID


def _report(review: Review) -> Iterator[str]:
    right = review.grade in (Grade.EXACT, Grade.ROUNDED, Grade.NEAR)
    yield f"{f'right ({review.grade})' if right else review.grade}: {review.message}"
    of = " of the relaxation" if review.relaxation else ""
    if review.status != Status.LIMIT:
        yield f"proven status{of}: {review.status}"
    for label, value in [
        (f"proven optimum{of}", review.value),
        ("objective of the integer point", review.integer_value),
        ("proven gap", review.gap),
    ]:
        if value is not None:
            yield f"{label}: {with_decimal(value)}"
    if review.violations:
        yield ""
        yield "violated by the answer as written:"
    for each in review.violations[:_MOST_VIOLATIONS]:
        side = f"{each.kind} {each.name} {each.relation} {brief(each.bound)}"
        yield f"  {side}  by {approximately(each.amount, 6)}"
    if (rest := len(review.violations) - _MOST_VIOLATIONS) > 0:
        yield f"  ... and {rest} more; --json lists them all"


def _show_object(file: str, review: Review) -> None:
    show_json(
        file=file,
        right=bool(review),
        grade=review.grade,
        message=review.message,
        claimed=review.claimed,
        status=review.status,
        value=review.value,
        relaxation=review.relaxation,
        integer_value=review.integer_value,
        gap=review.gap,
        tolerance=review.tolerance,
        violations=list(map(vars, review.violations)),
    )
