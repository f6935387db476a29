"""`fit`: sweep over sizes, and fit the constant of a bound."""

import argparse

from farkas.cli.terminal import Exit, show, show_json
from proofs_check import pools
from proofs_check.cli.options import add_file_option, add_time_option, positive, status_of
from proofs_check.fitting import Fit, fit_constant
from proofs_check.outcomes import Verdict
from proofs_check.selection import read, select, statements_of
from proofs_check.worker import Died


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("ids", nargs="+", metavar="ID")
    add_file_option(parser)
    add_time_option(parser)
    add("--sizes", type=int, nargs="+", metavar="K", help="by default over the range of t.size")
    add("--trials", type=positive, metavar="N", help="at each size; by default a run's")
    add("--seed", type=int, default=0, metavar="S")
    add("--json", action="store_true", help="one object a statement")


def run(arguments: argparse.Namespace) -> Exit:
    sources = read(arguments.files)
    known = statements_of(sources)
    statements = select(known, arguments.ids)
    with pools.local(sources, known, 1, arguments.time_limit) as pool:
        return status_of([_fit(pool.call, each.id, arguments) for each in statements])


def _fit(call: pools.Call, id: str, arguments: argparse.Namespace) -> Verdict:
    fit: Fit
    try:
        fit = call(fit_constant, id, arguments.sizes, arguments.trials, arguments.seed)
    except Died as death:
        fit = Fit(id, {}, None, death.outcome("a trial"))
    if arguments.json:
        show_json(
            id=id,
            constant=fit.constant,
            exponent=fit.exponent,
            ratios=fit.ratios,
            instance=fit.worst and fit.worst.notes,
            **({"error": fit.crash.text} if fit.crash else {}),
        )
    else:
        show(str(fit).split("\n"))
    if fit.crash:
        return Verdict.CRASHED
    return Verdict.NOT_APPLICABLE if fit.constant is None else Verdict.HELD
