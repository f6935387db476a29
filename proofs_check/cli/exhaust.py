"""`exhaust`: run every small case of a statement."""

import argparse
from collections import Counter

from farkas.cli.terminal import Exit, show, show_json
from proofs_check import pools
from proofs_check.cli.options import FOLDER, add_file_option, add_time_option, positive, status_of
from proofs_check.counterexamples import Counterexample
from proofs_check.enumeration import MOST_CASES, Enumeration, exhaust
from proofs_check.outcomes import Verdict
from proofs_check.registry import checked_count
from proofs_check.selection import read, select, statements_of
from proofs_check.worker import Died


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("ids", nargs="+", metavar="ID")
    add_file_option(parser)
    add_time_option(parser)
    add("--size", type=int, metavar="K", help="the largest size to cover; by default all")
    add(
        "--limit",
        type=positive,
        default=MOST_CASES,
        metavar="N",
        help=f"the most cases to run; by default {MOST_CASES}",
    )
    add("--save", default=FOLDER, metavar="FOLDER", help="for violations")
    add("--json", action="store_true", help="one object a statement")


def run(arguments: argparse.Namespace) -> Exit:
    if arguments.size is not None:
        checked_count(arguments.size, "--size", least=0)
    sources = read(arguments.files)
    known = statements_of(sources)
    statements = select(known, arguments.ids)
    with pools.local(sources, known, 1, arguments.time_limit) as pool:
        return status_of([_exhaust(pool.call, each.id, arguments) for each in statements])


def _exhaust(call: pools.Call, id: str, arguments: argparse.Namespace) -> Verdict:
    found: Enumeration
    try:
        found = call(exhaust, id, arguments.size, arguments.limit)
    except Died as death:
        found = Enumeration(id, Counter(), False, None, False, failure=death.outcome("a case"))
    lines, members = str(found).split("\n"), {}
    if found.failure and found.verdict == Verdict.VIOLATED:
        counterexample = Counterexample(id, False, found.failure, tuple(arguments.files))
        members["counterexample"] = path = counterexample.save(arguments.save)
        lines.append(f"replay: {counterexample.command(path)}")
    elif found.failure:
        members["error"] = found.failure.text
    if arguments.json:
        show_json(
            id=id,
            verdict=found.verdict,
            cases=found.cases,
            counts=found.counts,
            complete=found.complete,
            size=found.size,
            sized=found.sized,
            cut_short=found.cut_short,
            **members,
        )
    else:
        show(lines)
    return found.verdict
