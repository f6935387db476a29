"""The `farkas` command. Each of its commands is a module of this folder."""

import argparse

from farkas.cli.program import CommandLine
from farkas.model.limits import Limits, limits

COMMANDS = {
    "solve": "solve linear programs exactly, and prove each answer",
    "analyze": "report an LP's shadow prices, ranges and uniqueness, each with a proof",
    "verify": "check a certificate, with no solver involved",
    "certify": "prove another solver's answer, or say how it is wrong",
    "explain": "print a certificate as a proof that a person can follow",
    "measure": "give an LP's sizes and condition numbers, exact or as proven bounds",
    "approximate": "prove an interval around the optimum of an SDP, max-cut, matching or LPBoost",
    "demo": "write a lesson that steps through an algorithm, as a page or as slides",
}


def _add_limit_option(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--limit",
        dest="limits",
        metavar="NAME=N",
        type=_limit,
        action="append",
        default=[],
        help=f"change a limit on input: {', '.join(Limits._fields)}",
    )


def _limit(text: str) -> tuple[str, int]:
    name, _, value = text.partition("=")
    try:
        return name, int(value)
    except ValueError:
        raise argparse.ArgumentTypeError(f"{text!r} is not like size=50000000") from None


main = CommandLine(
    "farkas",
    __name__,
    COMMANDS,
    description="Exact linear programming with a proof of every answer.",
    epilog="Exit status: 0 proven or valid, 1 invalid, 2 bad input, 3 a limit was reached.",
    add_shared_arguments=_add_limit_option,
    setting=lambda arguments: limits(**dict(arguments.limits)),
).main
