"""`farkas analyze`: solve an LP, and report its shadow prices, ranges and uniqueness."""

import argparse
import re
import time
import warnings
from collections.abc import Hashable, Iterator
from typing import Any, TypeVar

from farkas.analysis.analysis import Analysis, analyze
from farkas.analysis.session import ABOUT_RELAXATION, Unanswered
from farkas.cli.analysis_report import Sensitivity, SideLine, VariableLine
from farkas.cli.outputs import check_outputs, save_certificate
from farkas.cli.progress import Progress
from farkas.cli.report import heading, report
from farkas.cli.terminal import Exit, complain, errors_as_json, seconds_option, show, show_json
from farkas.formats.models.reading import read_linear
from farkas.formats.proofs.lean import names_lean
from farkas.formats.proofs.vipr_writer import names_vipr
from farkas.model.errors import InputError
from farkas.model.isolation import isolated
from farkas.model.numbers import ZERO, Vector, dot
from farkas.model.outcomes import Reason, Status
from farkas.model.program import LinearProgram
from farkas.model.run import Run

_T = TypeVar("_T")
_INTERRUPTED = "interrupted"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """Declare the command's arguments."""
    add = parser.add_argument
    add("file", metavar="FILE", help="an MPS, LP or cdd file")
    add("--ranges", action="store_true", help="add each variable's range over the optimal points")
    add("--certificate", metavar="OUT", help="save the proof of the whole report, as JSON")
    add("--time-limit", metavar="S", type=seconds_option, help="stop after S seconds in all")
    add("--json", action="store_true", help="print one JSON object, with exact numbers")


def run(arguments: argparse.Namespace) -> Exit:
    """Analyze the file. After a limit or Ctrl-C, what has been proven is printed and saved."""
    file, output = arguments.file, arguments.certificate
    start, progress = time.perf_counter(), Progress()
    # The report says once that it is about the relaxation, in place of a warning for each answer.
    warnings.filterwarnings("ignore", re.escape(ABOUT_RELAXATION))
    with errors_as_json(arguments.json, "message", file=file):
        if output is not None:
            if names_vipr(output) or names_lean(output):
                raise InputError(f"cannot write {output}: an analysis is saved only as JSON")
            check_outputs([output], [file])
        with progress.showing(file):
            inquiry = _Inquiry(read_linear(file), progress, arguments.ranges)
            inquiry.run(arguments.time_limit)
    seconds = time.perf_counter() - start
    # Save first, in case the pipe is closed; print even if saving fails.
    try:
        written = save_certificate(inquiry.analysis.certificate, output)
        if written and inquiry.reason is not None:
            complain(f"warning: the analysis stopped early, so {written} proves only a part")
    finally:
        if arguments.json:
            show_json(file=file, **inquiry.members(), seconds=round(seconds, 4))
        else:
            show(inquiry.lines(file, seconds))
    if inquiry.reason == _INTERRUPTED:
        raise KeyboardInterrupt
    return Exit.PROVEN if inquiry.reason is None else Exit.LIMIT


class _Inquiry:
    """The report's questions about one LP, and the answers that have been proven."""

    analysis: Analysis

    def __init__(self, lp: LinearProgram, progress: Progress, with_ranges: bool) -> None:
        self.lp, self.progress = lp, progress
        self.answers = Sensitivity(with_ranges=with_ranges)
        self.reason: Reason | str | None = None
        """Why it stopped early."""
        self.message = ""

    @isolated
    def run(self, time_limit: float | None) -> None:
        """Solve, then ask. The outer `Run` gives all the questions one deadline."""
        with Run(time_limit):
            self.analysis = analyze(self.lp, callback=self.progress, progress=False)
            result = self.analysis.result
            self.reason, self.message = result.reason, result.message
            if result.status != Status.OPTIMAL:
                return
            try:
                self._ask(result.x)
            except Unanswered as stop:
                self.reason, self.message = stop.reason or Reason.INTERNAL, str(stop)
            except KeyboardInterrupt:
                self.reason = self.message = _INTERRUPTED

    def _ask(self, x: Vector) -> None:
        analysis, answers, costs = self.analysis, self.answers, self.lp.objective
        sides = dict(_side_lines(self.lp, x))
        answers.constraints = list(sides.values())
        answers.variables = [
            VariableLine(column.name, x[j], costs.get(j, ZERO))
            for j, column in enumerate(self.lp.columns)
        ]
        met = {
            side.position: ("row", i)
            for i, side in enumerate(self.lp.sides)
            if side.position < self.lp.n and dot(side.row.terms, x) == side.row.b
        }
        self.progress.step = "uniqueness"
        answers.unique = analysis.unique
        for key, side in self._counting("constraint", list(sides.items())):
            side.shadow_price = analysis.shadow_price(key)
            side.side_range = analysis.side_range(key)
        for j, line in self._counting("variable", list(enumerate(answers.variables))):
            line.reduced_cost = analysis.shadow_price(met[j]) if j in met else (ZERO, ZERO)
            line.cost_range = analysis.cost_range(j)
        if answers.with_ranges:
            for j, line in self._counting("range", list(enumerate(answers.variables))):
                (line.optimal_range,) = analysis.ranges([j]).values()

    def _counting(self, what: str, items: list[_T]) -> Iterator[_T]:
        for count, item in enumerate(items, 1):
            self.progress.step = f"{what} {count} of {len(items)}"
            yield item

    def lines(self, file: str, seconds: float) -> Iterator[str]:
        """Without an optimum, the report is that of `farkas solve`."""
        result = self.analysis.result
        if result.status != Status.OPTIMAL:
            yield from report(file, self.lp, result, seconds)
            if result.status != Status.LIMIT:
                yield from ["", "There is no optimum to analyze."]
            return
        yield from heading(file, self.lp, result)
        if self.reason is not None:
            yield f"incomplete: {self.message}"
        yield from self.answers.lines()

    def members(self) -> dict[str, Any]:
        """The report for programs."""
        result = self.analysis.result
        return {
            "status": result.status,
            "value": result.value,
            "relaxation": bool(self.lp.integers),
            "reason": self.reason,
            "message": self.message,
            **self.answers.members(),
        }


def _side_lines(lp: LinearProgram, x: Vector) -> Iterator[tuple[Hashable, SideLine]]:
    """A line for each finite side of a constraint, with the key that stands for it alone."""
    for i, (row, position, sign) in enumerate(lp.sides):
        if position >= lp.n:
            relation = "=" if row.equation else "<=" if sign > 0 else ">="
            value = dot(row.terms, x)
            yield (
                ("row", i),
                SideLine(row.label, sign * value, relation, sign * row.b, row.b - value),
            )
