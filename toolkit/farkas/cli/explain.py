"""`farkas explain`: print a certificate as a proof for people."""

import argparse

from farkas.checking.explaining import explain
from farkas.checking.given import InvalidCertificate
from farkas.cli.terminal import Exit, abridged, complain, seconds_option, show
from farkas.model.errors import InputError


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """Declare the command's arguments."""
    parser.add_argument("certificate", metavar="CERTIFICATE", help="the JSON file to explain")
    add = parser.add_argument
    add("--full", action="store_true", help="print every step of a long proof")
    add("--latex", action="store_true", help="print a LaTeX document with every step")
    add("--sparse", action="store_true", help="first look for a proof from fewer rows")
    add("--time-limit", metavar="S", type=seconds_option, help="stop that search after S seconds")


def run(arguments: argparse.Namespace) -> Exit:
    """Check the certificate and print its proof. A refusal leaves standard output empty."""
    proof = arguments.certificate
    if arguments.time_limit is not None and not arguments.sparse:
        raise InputError("--time-limit limits the search of --sparse, which was not given")
    try:
        if arguments.sparse:
            from farkas.checking.sparsifying import sparsify  # imported late: it loads the solver

            proof = sparsify(proof, time_limit=arguments.time_limit)
        explanation = explain(proof, full=arguments.full)
    except InvalidCertificate as refusal:
        complain(abridged(str(refusal)))
        return Exit.INVALID
    show((explanation.latex() if arguments.latex else str(explanation)).split("\n"))
    return Exit.PROVEN
