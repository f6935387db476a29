"""`farkas measure`: an LP's sizes and condition numbers."""

import argparse
from collections.abc import Iterator
from typing import Any

import gmpy2
from gmpy2 import mpq

from farkas.checking.measuring import Enclosure, Measures, measure
from farkas.cli.terminal import Exit, abridged, show, show_json
from farkas.formats.models.reading import read_linear
from farkas.model.errors import FarkasError
from farkas.model.isolation import isolated
from farkas.model.numbers import approximately
from farkas.model.wording import counted


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """Declare the command's arguments."""
    parser.add_argument("file", metavar="FILE", help="an LP in MPS, CPLEX LP or cdd/lrs format")
    parser.add_argument("--json", action="store_true", help="print one JSON object")


def run(arguments: argparse.Namespace) -> Exit:
    """Measure the file and print what was proven."""
    try:
        found = measure(read_linear(arguments.file))
    except FarkasError as error:
        if arguments.json:
            show_json(file=arguments.file, status="error", reason=str(error))
        raise
    if arguments.json:
        show_json(
            file=arguments.file,
            variables=found.variables,
            constraints=found.constraints,
            nonzeros=found.nonzeros,
            phi={"exact": False, "upper": found.phi},
            delta_squared=_members(found.delta_squared),
            normals_delta_squared=_members(found.normals_delta_squared),
            kappa=_members(found.kappa),
        )
    else:
        show(_report(arguments.file, found))
    return Exit.PROVEN


def _report(file: str, found: Measures) -> Iterator[str]:
    sizes = {
        "variable": found.variables,
        "constraint": found.constraints,
        "nonzero": found.nonzeros,
    }
    yield f"{file}: {', '.join(counted(number, noun) for noun, number in sizes.items())}"
    yield f"facet complexity phi:    bound   at most {found.phi} bits"
    yield f"delta^2 of the cone:     {_phrase(found.delta_squared)}"
    yield f"delta^2 of the normals:  {_phrase(found.normals_delta_squared)}"
    yield f"circuit imbalance kappa: {_phrase(found.kappa)}"


def _phrase(number: Enclosure) -> str:
    if number.lower != number.upper:
        return "bounds  {} to {}".format(*_rounded_outwards(number))
    decimal = "" if number.lower.denominator == 1 else f" (~{approximately(number.lower, 6)})"
    return f"exact   {abridged(str(number.lower))}{decimal}"


def _members(number: Enclosure) -> dict[str, Any]:
    exact = number.lower == number.upper
    lower, upper = [str(number.lower)] * 2 if exact else _rounded_outwards(number)
    return {"exact": exact, "lower": lower, "upper": upper}


def _rounded_outwards(number: Enclosure) -> tuple[str, str]:
    """A bound may have 100,000 digits, of which few say anything."""
    return _decimal(number.lower, up=False), _decimal(number.upper, up=True)


@isolated
def _decimal(value: mpq, *, up: bool) -> str:
    with gmpy2.context(round=gmpy2.RoundUp if up else gmpy2.RoundDown):
        return format(gmpy2.mpfr(value), ".5Ue" if up else ".5De")
