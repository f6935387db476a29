"""`farkas certify` on an SDPA file: proven bounds from the answer of CSDP or SDPA."""

import argparse
from collections.abc import Iterator

from farkas.checking.certifying.call import checked_tolerance
from farkas.checking.certifying.review import Grade
from farkas.checking.certifying.semidefinite import SdpReview, review_sdp
from farkas.cli.bounds import bound_lines, check_json_name
from farkas.cli.outputs import save_certificate
from farkas.cli.progress import Progress
from farkas.cli.terminal import Exit, show, show_json
from farkas.formats.answers.semidefinite import read_sdp_answer
from farkas.formats.models.sdpa import SdpaFile
from farkas.formats.text.opening import open_text
from farkas.model.errors import InputError
from farkas.model.isolation import isolated
from farkas.model.numbers import approximately
from farkas.model.run import Run

_MOST_SHOWN = 3
"""For each of the point and the dual."""
_EXITS = {Grade.WRONG: Exit.INVALID, Grade.UNDECIDED: Exit.LIMIT}


@isolated
def reviewed(problem: SdpaFile, arguments: argparse.Namespace) -> SdpReview:
    """Read the answer and judge it."""
    if arguments.solution is None:
        raise InputError("a semidefinite program has no basis; give --solution")
    check_json_name(arguments.certificate)
    tolerance = None if arguments.tolerance is None else checked_tolerance(arguments.tolerance)
    with open_text(arguments.solution) as text:
        answer = read_sdp_answer(text, problem)
    progress = Progress()
    with progress.showing(arguments.file), Run(arguments.time_limit, progress) as run:
        return review_sdp(problem.program, answer, tolerance, run)


def conclude(review: SdpReview, relaxation: bool, arguments: argparse.Namespace) -> Exit:
    """Save the proof and print the review."""
    try:
        save_certificate(review.result.certificate, arguments.certificate)
    finally:
        if arguments.json:
            _show_object(arguments.file, review, relaxation)
        else:
            show(_report(review))
    return _EXITS.get(review.grade, Exit.PROVEN)


def _report(review: SdpReview) -> Iterator[str]:
    result = review.result
    yield f"{'right (near)' if review.grade == Grade.NEAR else review.grade}: {review.message}"
    if review.grade == Grade.UNCLAIMED:
        yield f"proven status: {result.status}"
    else:
        yield from bound_lines(result.lower, result.upper)
    yield ""
    yield "violated by the answer as written:" if review.violations else "no violation was found"
    for side in ("point", "ray", "dual"):
        missed = [each for each in review.violations if each.side == side]
        for each in missed[:_MOST_SHOWN]:
            yield f"  {side}: {each.name}  by {approximately(each.amount, 3)}"
        if (rest := len(missed) - _MOST_SHOWN) > 0:
            yield f"  {side}: ... and {rest} more; --json lists them all"


def _show_object(file: str, review: SdpReview, relaxation: bool) -> None:
    result = review.result
    show_json(
        file=file,
        right=review.grade in (Grade.NEAR, Grade.UNCLAIMED),
        grade=review.grade,
        message=review.message,
        status=result.status,
        lower=result.lower,
        upper=result.upper,
        relaxation=relaxation,
        tolerance=str(review.tolerance),
        violations=[
            {"kind": each.side, "name": each.name, "amount": str(each.amount)}
            for each in review.violations
        ],
    )
