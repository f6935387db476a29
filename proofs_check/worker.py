"""The processes in which checks run, on this machine or beside a Dask worker.

A process is asked for one trial at a time. If it dies, the trial to blame is known, and neither
another trial nor a cluster's own worker goes down with it.
"""

import contextlib
import faulthandler
import os
import pickle
import queue
import signal
import subprocess
import sys
import threading
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import CancelledError
from dataclasses import dataclass
from typing import IO, Any

from farkas.model.errors import InputError
from proofs_check.outcomes import Outcome, Verdict
from proofs_check.registry import Statement
from proofs_check.selection import Source, statements_of
from proofs_check.trial import Trial

TRIAL_SECONDS = 120
"""The default time limit of a trial. The first to use a kernel has to compile it."""
IDLE_SECONDS = 300
"""A process that long without work ends, lest a killed sweep leave it on a cluster."""

_ENVIRONMENT = {
    "OMP_NUM_THREADS": "1",
    "OPENBLAS_NUM_THREADS": "1",
    "MKL_NUM_THREADS": "1",
    "VECLIB_MAXIMUM_THREADS": "1",
    "PYTHONHASHSEED": "0",  # a set has the same order in every process
}
_FROM_OUTSIDE = (-signal.SIGKILL, -signal.SIGTERM)


class Died(Exception):
    """A process ended without an answer. The argument is its `returncode`."""

    def __str__(self) -> str:
        status = self.args[0]
        return f"exit status {status}" if status >= 0 else f"signal {-status}"

    @property
    def hung(self) -> bool:
        return bool(self.args[0] == -signal.SIGALRM)

    def outcome(self, culprit: str) -> Outcome:
        """The crash that this death is, of the trial so described."""
        deed = "hung: it passed the time limit" if self.hung else f"killed its process ({self})"
        return Outcome(Verdict.CRASHED, f"{culprit} {deed}", None, (), {}, hung=self.hung)


@dataclass(frozen=True)
class _Timed(Statement):
    """The system ends the process at the limit, which needs no help from the code that hangs."""

    seconds: float = TRIAL_SECONDS

    def run(self, trial: Trial) -> Outcome:
        signal.setitimer(signal.ITIMER_REAL, self.seconds)
        try:
            return super().run(trial)
        finally:
            signal.setitimer(signal.ITIMER_REAL, 0)


class Crew:
    """The processes of one sweep on one machine: one for each thread that is calling."""

    def __init__(self, sources: Sequence[Source], seconds: float = TRIAL_SECONDS) -> None:
        self._orders = sources, seconds
        self._lock = threading.Lock()
        self._all: set[subprocess.Popen[bytes]] = set()
        self._idle: list[subprocess.Popen[bytes]] = []
        self._dismissed = False

    def call(self, function: Callable[..., Any], id: str, *arguments: Any) -> Any:
        """`function(statement, *arguments)`. A kill that may be someone else's gets one retry."""
        try:
            return self._attempt((function, id, arguments))
        except Died as death:
            if death.args[0] not in _FROM_OUTSIDE:
                raise
        return self._attempt((function, id, arguments))

    def dismiss(self) -> None:
        """End every process now, busy or not, and start no more."""
        with self._lock:
            self._dismissed = True
            everyone, idle, self._idle = list(self._all), self._idle, []
        for process in everyone:
            _kill(process)
        for process in idle:
            self._bury(process)

    def _attempt(self, request: object) -> Any:
        with self._lock:
            if self._dismissed:
                raise CancelledError
            fresh = not self._idle
            process = _start() if fresh else self._idle.pop()
            self._all.add(process)
        try:
            if fresh and (failure := _ask(process, self._orders)):
                raise InputError(f"a worker cannot load the statements: {failure}")
            answer = _ask(process, request)
        except BaseException:
            self._bury(process)
            if self._dismissed:
                raise CancelledError from None
            raise
        with self._lock:
            self._idle.append(process)
        if isinstance(answer, InputError):
            raise answer
        return answer

    def _bury(self, process: subprocess.Popen[bytes]) -> None:
        with self._lock:
            self._all.discard(process)
        with contextlib.suppress(BrokenPipeError), process:
            _kill(process)


def _start() -> subprocess.Popen[bytes]:
    """In a session of its own: Ctrl-C is for the sweep, which ends the process and its children."""
    return subprocess.Popen(
        [sys.executable, "-P", "-u", "-c", f"from {__name__} import serve; serve()"],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        env={**os.environ, **_ENVIRONMENT, "PYTHONPATH": os.pathsep.join(sys.path)},
        start_new_session=True,
    )


def _kill(process: subprocess.Popen[bytes]) -> None:
    if process.poll() is None:
        with contextlib.suppress(ProcessLookupError):
            os.killpg(process.pid, signal.SIGKILL)
        process.wait()


def _ask(process: subprocess.Popen[bytes], message: object) -> Any:
    assert process.stdin and process.stdout
    try:
        _send(process.stdin, message)
        return pickle.load(process.stdout)
    except (EOFError, BrokenPipeError, pickle.UnpicklingError):
        death = Died(process.wait())
        with contextlib.suppress(ProcessLookupError, PermissionError):
            os.killpg(process.pid, signal.SIGKILL)  # whatever the check started
        raise death from None


def _send(pipe: IO[bytes], message: object) -> None:
    pipe.write(pickle.dumps(message))
    pipe.flush()


def serve() -> None:
    """A process's life: load the statements, say whether that failed, and answer requests."""
    # The pipes move aside, so that a check reads nothing and prints to standard error.
    requests, answers = _messages(os.fdopen(os.dup(0), "rb")), os.fdopen(os.dup(1), "wb")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)
    sources, seconds = next(requests)
    try:
        statements = statements_of(sources)
    except InputError as error:
        _send(answers, str(error))
        return
    signal.signal(signal.SIGALRM, signal.SIG_DFL)
    faulthandler.register(signal.SIGALRM, all_threads=False, chain=True)  # shows where it hung
    _send(answers, None)
    for function, id, arguments in requests:
        try:
            answer = function(_Timed(**vars(statements[id]), seconds=seconds), *arguments)
        except InputError as error:
            answer = error
        _send(answers, answer)


def _messages(pipe: IO[bytes]) -> Iterator[Any]:
    """A thread reads ahead, so the process ends with its parent even in the middle of a check."""
    inbox: queue.SimpleQueue[Any] = queue.SimpleQueue()

    def listen() -> None:
        try:
            while True:
                inbox.put(pickle.load(pipe))
        finally:
            os.killpg(os.getpid(), signal.SIGKILL)

    threading.Thread(target=listen, daemon=True).start()
    with contextlib.suppress(queue.Empty):
        while True:
            yield inbox.get(timeout=IDLE_SECONDS)
    signal.raise_signal(signal.SIGKILL)
