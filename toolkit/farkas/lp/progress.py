"""A run's progress in one line, from its events."""

import shutil
import sys
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress

from farkas.model import events
from farkas.model.errors import InputError
from farkas.model.numbers import approximately, quoted
from farkas.model.run import Run
from farkas.model.wording import counted, printable

_DELAY = 1.0
"""Seconds before the line appears with progress=None, so that quick runs print nothing."""
_INTERVAL = 0.2
"""Seconds between two drawings."""


class QuestionAdvanced(events.PhaseStarted):
    """How far a question of an analysis has come. Its many solves are not shown one by one."""


class ProgressNotes:
    """A callback that records the latest state of a run. `str` gives it as a line."""

    def __init__(self) -> None:
        self._notes: dict[str, str] = {}
        self._iterations = 0

    def __call__(self, event: events.Event) -> None:
        match event:
            case QuestionAdvanced(name=name):
                self._notes = {"question": name}
            case _ if "question" in self._notes:
                pass
            case events.PhaseStarted(name=name):
                self._notes["phase"] = name
            case events.EngineAdvanced(iterations=iterations, rows=rows, dimension=dimension):
                self._iterations += iterations
                self._notes["steps"] = counted(self._iterations, "step")
                self._notes["rows"] = counted(rows, "row")
                self._notes["dimension"] = f"dimension {dimension}"
            case events.RowsFixed(dimension=dimension):
                self._notes["dimension"] = f"dimension {dimension}"
            case events.PrecisionRaised(bits=bits):
                self._notes["precision"] = f"{bits} bits"
            case events.ConvexRound(calls=calls, lower=lower, upper=upper):
                self._notes["phase"] = counted(calls, "oracle call")
                self._notes["bounds"] = f"between {lower:.8g} and {upper:.8g}"
            case events.PointFound(value=value) if value is not None:
                self._notes["best"] = f"best {approximately(value, 8)}"
            case events.BoundEstimated(bound=bound):
                self._notes["bound"] = f"bound about {bound:.8g}"

    def __str__(self) -> str:
        return printable(", ".join(self._notes.values()))


class _Line(ProgressNotes):
    """Draws when an event comes, so it needs no thread, and a notebook shows it like a terminal."""

    def __init__(self, run: Run, delay: float) -> None:
        super().__init__()
        self._run, self._listener = run, run.listener
        self._started = time.monotonic()
        self._due, self._width = self._started + delay, 0

    def __call__(self, event: events.Event) -> None:
        # The line has room for these.
        if isinstance(event, events.PointFound | events.BoundEstimated | QuestionAdvanced):
            super().__call__(event)
        if time.monotonic() >= self._due:
            self._draw()
        if self._listener is not None:
            self._listener(event)

    def _draw(self, end: str = "") -> None:
        now = time.monotonic()
        parts = [f"{now - self._started:.0f} s", counted(self._run.calls, "call"), str(self)]
        text = f"farkas: {', '.join(filter(None, parts))}".ljust(self._width)
        text = text[: shutil.get_terminal_size().columns - 1]
        self._due, self._width = now + _INTERVAL, len(text)
        _write(f"\r{text}{end}")

    def close(self, keep: bool) -> None:
        """Leave the last state standing, or erase the line."""
        if keep:
            self._draw("\n")
        elif self._width:
            _write(f"\r{' ' * self._width}\r")


@contextmanager
def progress_line(run: Run, wanted: bool | None) -> Iterator[None]:
    """Show the run on standard error: always, never, or with None on a terminal or notebook."""
    if wanted is not None and not isinstance(wanted, bool):
        raise InputError(f"progress must be True, False or None, not {quoted(wanted)}")
    if not (_is_interactive(run) if wanted is None else wanted):
        yield
        return
    run.listener = line = _Line(run, 0 if wanted else _DELAY)
    try:
        yield
    finally:
        line.close(keep=bool(wanted))


def _is_interactive(run: Run) -> bool:
    if run.is_inner or threading.current_thread() is not threading.main_thread():
        return False
    with suppress(AttributeError, ValueError):  # there is no stream, or it is closed
        return type(sys.stderr).__module__.startswith("ipykernel") or sys.stderr.isatty()
    return False


def _write(text: str) -> None:
    """Write to standard error. A closed stream must not end the run."""
    with suppress(AttributeError, OSError, ValueError):
        sys.stderr.write(text)
        sys.stderr.flush()
