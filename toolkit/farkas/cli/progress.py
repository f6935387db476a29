"""A line of progress on a terminal, driven by the solver's events."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Self

from farkas.cli.terminal import complain
from farkas.lp.progress import ProgressNotes
from farkas.model import events
from farkas.model.wording import printable


class Progress(ProgressNotes):
    """A solver's callback. It records the state, which the display redraws on a timer."""

    _told_of_compiling = False
    step = ""
    """How far a command of many solves has come. It is shown in place of the solver's state."""

    def __str__(self) -> str:
        return self.step or super().__str__()

    def __call__(self, event: events.Event) -> None:
        if isinstance(event, events.Compiling) and not self._told_of_compiling:
            self._told_of_compiling = True
            complain("compiling the numerical kernels; later runs reuse them")
        super().__call__(event)

    @contextmanager
    def showing(self, file: str) -> Iterator[Self]:
        """Draw the progress on `file` while the block runs, if standard error is a terminal."""
        self._notes, self._iterations = {"phase": "starting"}, 0
        if sys.stderr is None or not sys.stderr.isatty():
            yield self
            return

        from rich import console, progress, table

        display = progress.Progress(
            progress.SpinnerColumn("line"),
            progress.TimeElapsedColumn(),
            progress.TextColumn(
                "{task.description}: {task.fields[notes]}",
                markup=False,
                table_column=table.Column(no_wrap=True, overflow="crop", ratio=1),
            ),
            console=console.Console(stderr=True, markup=False, emoji=False, highlight=False),
            transient=True,
            expand=True,
            redirect_stdout=False,
        )
        display.add_task(printable(file), total=None, notes=self)
        with display:
            yield self
