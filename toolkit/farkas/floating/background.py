"""Waiting for foreign code while still obeying the time limit and Ctrl-C.

The waiting thread uses no `Future`, `Event` or `Condition`. Their locks are taken in Python code,
where an interrupt can leave one locked, and the other thread would then wait for ever.
"""

import _thread
import contextvars
import math
import threading
import time
from collections.abc import Callable, Sequence
from contextlib import suppress
from queue import Empty, SimpleQueue
from typing import Any, Generic, TypeVar

from farkas.floating import thresholds
from farkas.model.run import tick

_Value = TypeVar("_Value")


class Job(Generic[_Value]):
    """`work`, which must release the GIL, for a thread of its own; `cancel` asks it to stop.

    Python aborts if it exits while a thread is inside C++, so the thread is no daemon. And it is
    not joined while it works: Ctrl-C inside `join` makes Python 3.11 believe that it has ended.
    """

    def __init__(self, work: Callable[[], _Value], cancel: Callable[[], None]) -> None:
        self.work, self.cancel, self.done = work, cancel, False
        self._error: BaseException | None = None
        self._waiters: list[SimpleQueue[None]] = []
        context = contextvars.copy_context()
        self._thread = threading.Thread(target=context.run, args=[self._attempt], daemon=False)

    def start(self) -> None:
        """`Thread.start` waits on an `Event`, so a thread that gets no signals calls it."""
        _thread.start_new_thread(self._launch, ())

    def result(self) -> _Value:
        """What the work returned, or else its error is raised. The job must be done."""
        self.join()
        if self._error is not None:
            raise self._error
        return self._value

    def join(self) -> None:
        """If the work is done, wait the moment that its thread needs to end."""
        if self.done and self._thread.ident is not None:
            self._thread.join()

    def _launch(self) -> None:
        try:
            self._thread.start()
        except RuntimeError as error:
            self._error, self.done = error, True

    def _attempt(self) -> None:
        try:
            self._value = self.work()
        except BaseException as error:
            self._error = error
        self.done = True
        for waiter in self._waiters.copy():
            waiter.put(None)


def interruptibly(work: Callable[[], _Value], cancel: Callable[[], None]) -> _Value:
    """Run `work`, which must release the GIL, in a thread; call `cancel` if the wait is broken."""
    job = Job(work, cancel)
    try:
        job.start()
        await_any([job])
    except BaseException:
        _cancel([job])
        raise
    return job.result()


def race(first: Job[_Value], head_start: float, rival: Callable[[], Job[_Value | None]]) -> _Value:
    """The value of `first`, or of a rival that starts later, if that ends sooner and has one."""
    jobs: list[Job[Any]] = [first]
    value = None
    try:
        first.start()
        if not await_any(jobs, head_start):
            jobs.append(second := rival())
            second.start()
            await_any(jobs)
            value = None if first.done else second.result()
            (second if value is None else first).cancel()
        for job in jobs:
            await_any([job])
            job.join()
    except BaseException:
        _cancel(jobs)
        raise
    return first.result() if value is None else value


def await_any(
    jobs: Sequence[Job[Any]], seconds: float = math.inf, poll: Callable[[], None] = tick
) -> bool:
    """Whether one of the jobs ends in that time. Meanwhile `poll` is called again and again."""
    end, ended = time.monotonic() + seconds, SimpleQueue[None]()
    for job in jobs:
        job._waiters.append(ended)
    while not any(job.done for job in jobs):
        with suppress(Empty):
            ended.get(timeout=thresholds.POLL_SECONDS)
            break
        poll()
        if time.monotonic() >= end:
            return False
    return True


def _cancel(jobs: Sequence[Job[Any]]) -> None:
    for job in jobs:
        job.cancel()
    end = time.monotonic() + thresholds.CANCEL_SECONDS
    for job in jobs:
        await_any([job], end - time.monotonic(), poll=lambda: None)
        job.join()
