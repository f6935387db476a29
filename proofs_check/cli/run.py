"""`run`: test statements, or their mutants, on random instances."""

import argparse
import os
import sys
from collections.abc import Generator, Mapping, Sequence
from contextlib import AbstractContextManager, closing

from farkas.cli.outputs import check_outputs
from farkas.cli.terminal import Exit, complain, show, show_json
from farkas.model.errors import FarkasError, InputError
from farkas.model.files import write_atomically
from proofs_check import pools, report
from proofs_check.cli.options import FOLDER, add_file_option, add_time_option, positive
from proofs_check.cli.results import Result, progress, show_table, summary
from proofs_check.counterexamples import Counterexample, described
from proofs_check.journal import Journal, fingerprint
from proofs_check.outcomes import Tally, Verdict
from proofs_check.registry import Statement
from proofs_check.searching import BUILT_IN_CLIMB, OWN_CLIMB
from proofs_check.selection import Source, read, select, statements_of
from proofs_check.sweep import Chunk, Ending, Finding, Sweep


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """Declare the command's arguments."""
    add = parser.add_argument
    add("ids", nargs="*", metavar="ID", help="an id, or a glob such as 'bfv-*'; by default all")
    add_file_option(parser)
    add("--trials", type=positive, metavar="N", help="of each statement; by default its own number")
    add("--seed", type=int, default=0, metavar="S", help="decides every instance; by default 0")
    add_time_option(parser)
    add("--jobs", type=positive, metavar="J", help="local processes; by default one a core")
    add("--scheduler", metavar="ADDRESS", help="use this Dask cluster in place of local processes")
    add("--mutants", action="store_true", help="run the false variants, which must be refuted")
    add("--json", action="store_true", help="print one object a statement, as soon as it is ready")
    add("--html", metavar="OUT", help="also write a report, with plots of tightness")
    add("--save", metavar="FOLDER", help=f"for counterexamples; by default ./{FOLDER}")
    add("--resume", metavar="FILE", help="record finished work here, and skip what it records")


def run(arguments: argparse.Namespace) -> Exit:
    """Sweep, climb, shrink what was violated, and report."""
    _check(arguments)
    sources = read(arguments.files)
    known = statements_of(sources)
    chosen = select(known, arguments.ids)
    mutated = arguments.mutants
    runnable = [each for each in chosen if not mutated or each.mutant is not None]
    sweep = Sweep({s.id: arguments.trials or s.trials for s in runnable}, arguments.seed, mutated)
    journal = Journal(arguments.resume, sweep, fingerprint(sources)) if arguments.resume else None

    results: list[Result] = []
    found: dict[str, Counterexample] = {}
    paths: dict[str, str | None] = {}
    closed: BrokenPipeError | None = None
    with (
        _pool(arguments, sources, known) as pool,
        closing(_findings(arguments, sweep, pool, journal)) as findings,
    ):
        ready = {s.id: Finding(s.id, Tally.of([])) for s in chosen if s.id not in sweep.trials}
        try:
            for statement in chosen:
                id = statement.id
                while id not in ready:
                    finding = next(findings)
                    ready[finding.id] = finding
                results.append(Result(statement, ready[id].tally, mutated))
                if counterexample := ready[id].counterexample:
                    found[id] = counterexample
                    paths[id] = _save(counterexample, arguments.save or FOLDER)
                if arguments.json and not closed:
                    saved = {"counterexample": paths[id]} if id in found else {}
                    try:
                        show_json(**results[-1].members(), **saved)
                    except BrokenPipeError as error:
                        if not arguments.html:
                            raise
                        closed = error
        except KeyboardInterrupt:
            complain(
                f"finished trials are in {journal.path}; the same command goes on from there"
                if journal
                else "nothing was kept; with --resume FILE a sweep goes on where it stopped",
                "proofs_check",
            )
            raise

    try:
        if closed:
            raise closed
        if not arguments.json:
            _print(results, found, paths)
    finally:  # a closed pipe does not cost the page
        if arguments.html:
            pairs = [(each.statement, each.tally) for each in results]
            write_atomically(arguments.html, [report.page(pairs, sweep.seed, mutated, found)])
    statuses = {each.status for each in results}
    return Exit.INVALID if Exit.INVALID in statuses else max(statuses, default=Exit.LIMIT)


def _check(arguments: argparse.Namespace) -> None:
    """Refuse now what would otherwise fail after the work."""
    if arguments.jobs and arguments.scheduler is not None:
        raise InputError("give --jobs or --scheduler, not both: a cluster has its own workers")
    outputs = [path for path in (arguments.resume, arguments.html) if path is not None]
    check_outputs(outputs, arguments.files)
    if arguments.save is not None:
        existing = os.path.abspath(arguments.save)
        while not os.path.lexists(existing):
            existing = os.path.dirname(existing)
        if not (arguments.save and os.path.isdir(existing) and os.access(existing, os.W_OK)):
            raise InputError(f"cannot save in {arguments.save!r}: it is not a writable folder")


def _pool(
    arguments: argparse.Namespace,
    sources: Sequence[Source],
    known: Mapping[str, Statement],
) -> AbstractContextManager[pools.Pool]:
    """A check may hang or kill its process, so it does not run in this one."""
    if arguments.scheduler is not None:
        return pools.cluster(sources, arguments.scheduler, arguments.time_limit)
    return pools.local(sources, known, arguments.jobs or pools.usable_cores(), arguments.time_limit)


def _findings(
    arguments: argparse.Namespace, sweep: Sweep, pool: pools.Pool, journal: Journal | None
) -> Generator[Finding, None, None]:
    done = journal.done if journal else {}
    before, total = sum(tally.trials for tally in done.values()), sum(sweep.trials.values())
    if before:
        complain(f"resuming: {before} of {total} trials are done", "proofs_check")
    ending = Ending(
        OWN_CLIMB if arguments.files else BUILT_IN_CLIMB,
        shrink=not sweep.mutated or bool(arguments.save),
        files=tuple(arguments.files),
        stretched=bool(arguments.files),
    )
    with progress(before, total, hidden=arguments.json and sys.stdout.isatty()) as advance:

        def record(chunk: Chunk, tally: Tally) -> None:
            if journal:
                journal.record(chunk, tally)
            advance(chunk.id, tally.trials)

        yield from sweep.run(pool, ending, done, record)


def _save(found: Counterexample, folder: str) -> str | None:
    try:
        return found.save(folder)
    except FarkasError as error:
        complain(f"warning: the counterexample to {found.id} is not saved: {error}", "proofs_check")
        return None


def _print(
    results: Sequence[Result], found: Mapping[str, Counterexample], paths: Mapping[str, str | None]
) -> None:
    show_table(results)
    if rare := [each for each in results if each.tally.reached]:
        show(["", "rare branches reached"])
        show(f"  {each.statement.id}: {each.tally.branches}" for each in rare)
    for result in results:
        id = result.statement.id
        if id in found:
            replay = [f"replay: {found[id].command(path)}"] if (path := paths[id]) else []
            show(["", *found[id].lines(), *replay])
        if crash := result.tally.first.get(Verdict.CRASHED):
            lines = described(crash) if crash.draws or crash.notes else [f"  {crash.text}"]
            show(["", f"first crash of {id}", *lines])
    show(["", summary(results)])
