"""`farkas measure`: an LP's sizes and condition numbers."""

import argparse
from collections.abc import Iterator
from typing import Any

import gmpy2
from gmpy2 import mpq

from farkas.checking.measuring import Enclosure, Measures, measure
from farkas.cli.terminal import Exit, errors_as_json, show, show_json, with_decimal
from farkas.formats.models.reading import read_linear
from farkas.model.isolation import isolated
from farkas.model.wording import counted


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """Declare the command's arguments."""
    parser.add_argument("file", metavar="FILE", help="an LP in MPS, CPLEX LP or cdd/lrs format")
    parser.add_argument("--json", action="store_true", help="print one JSON object")


def run(arguments: argparse.Namespace) -> Exit:
    """Measure the file and print what was proven."""
    with errors_as_json(arguments.json, "reason", file=arguments.file):
        found = measure(read_linear(arguments.file))
    if arguments.json:
        members = {
            k: _members(v) if isinstance(v, Enclosure) else v for k, v in vars(found).items()
        }
        show_json(file=arguments.file, **members | {"phi": {"exact": False, "upper": found.phi}})
    else:
        show(_report(arguments.file, found))
    return Exit.PROVEN


def _report(file: str, found: Measures) -> Iterator[str]:
    sizes = counted(found.variables, "variable"), counted(found.constraints, "constraint")
    yield f"{file}: {', '.join(sizes)}, {counted(found.nonzeros, 'nonzero')}"
    yield f"facet complexity phi:    bound   at most {found.phi} bits"
    yield f"delta^2 of the cone:     {_phrase(found.delta_squared)}"
    yield f"delta^2 of the normals:  {_phrase(found.normals_delta_squared)}"
    yield f"circuit imbalance kappa: {_phrase(found.kappa)}"


def _phrase(number: Enclosure) -> str:
    if number.lower != number.upper:
        return "bounds  {} to {}".format(*_rounded_outwards(number))
    return f"exact   {with_decimal(number.lower, 6)}"


def _members(number: Enclosure) -> dict[str, Any]:
    exact = number.lower == number.upper
    lower, upper = [str(number.lower)] * 2 if exact else _rounded_outwards(number)
    return {"exact": exact, "lower": lower, "upper": upper}


def _rounded_outwards(number: Enclosure) -> tuple[str, str]:
    """Six digits of each end, which are still bounds. An exact end may have 100,000."""
    return _decimal(number.lower, up=False), _decimal(number.upper, up=True)


@isolated
def _decimal(value: mpq, *, up: bool) -> str:
    with gmpy2.context(round=gmpy2.RoundUp if up else gmpy2.RoundDown):
        return format(gmpy2.mpfr(value), ".5Ue" if up else ".5De")
