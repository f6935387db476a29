"""`farkas verify`: check a certificate."""

import argparse

from farkas.certificates.vipr_stream import Finding
from farkas.checking.problem_source import KINDS, ProblemSource
from farkas.checking.verifying import examine
from farkas.cli.outputs import check_inputs
from farkas.cli.terminal import Exit, abridged, errors_as_json, show, show_json
from farkas.model.wording import counted

_RANGES = ("range", "interval", "bound", "sdp-interval")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """Declare the command's arguments."""
    add = parser.add_argument
    add("certificate", metavar="CERTIFICATE", help="a certificate in JSON or VIPR")
    add("--problem", metavar="FILE", help="also prove that the certificate is about this file")
    add("--as", dest="kind", choices=KINDS, help="the problem that the file poses")
    add("--root", metavar="V", help="an arborescence's root (default: the first vertex)")
    add("--label", metavar="COLUMN", help="LPBoost's column of labels (default: the last)")
    add("--json", action="store_true", help="print the verdict as one JSON object")


def run(arguments: argparse.Namespace) -> Exit:
    """Check the certificate and print the verdict."""
    with errors_as_json(arguments.json, "reason", file=arguments.certificate, valid=False):
        check_inputs([arguments.certificate, arguments.problem])
        source = ProblemSource(arguments.problem, arguments.kind, arguments.root, arguments.label)
        finding = examine(arguments.certificate, source)
    verdict = finding.verdict
    if arguments.json:
        lower, upper = finding.optimum
        # What a refused certificate claims is left out, lest a program take it for a result.
        show_json(
            file=arguments.certificate,
            valid=verdict.valid,
            status=finding.status,
            value=lower if finding.status in ("optimal", "analysis") else None,
            **({"lower": lower, "upper": upper} if finding.status in _RANGES else {}),
            relaxation=verdict.relaxation,
            problem=arguments.problem,
            proved=verdict.proved,
            trusted=verdict.trusted,
            reason=verdict.reason,
        )
    else:
        subject = [_subject(finding, arguments.problem)] if verdict else []
        show([*abridged(str(verdict)).split("\n"), *subject])
    return Exit.PROVEN if verdict else Exit.INVALID


def _subject(finding: Finding, problem: str | None) -> str:
    if problem is not None:
        return f"problem: {problem}"
    integers = f" ({finding.integers} integer)" if finding.integers else ""
    size = f"{counted(finding.variables, 'variable')}{integers}, {counted(finding.rows, 'row')}"
    if finding.blocks:
        size += f", {counted(finding.blocks, 'semidefinite block')}"
    advice = "" if finding.kind is None else "; with --problem FILE nothing is taken on trust"
    if finding.integers:
        advice = "; a solver may have presolved it, so tie it to your model with --problem FILE"
    return f"problem: as stated in the certificate ({size}){advice}"
