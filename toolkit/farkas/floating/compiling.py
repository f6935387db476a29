"""Numba compiles in a thread of its own, so that a run can stop waiting without losing the work.

After a time limit or Ctrl-C the compilation goes on, and the next solve picks it up. A process that
ends first waits for it, so that the cache gets the kernel; after Ctrl-C it does not wait.
"""

import functools
import os
import threading
from collections.abc import Callable
from typing import Any

from numba.core import event
from numba.core.compiler_lock import global_compiler_lock

from farkas.floating.background import Job, await_any
from farkas.kernels import jit
from farkas.model.run import announce_compiling, tick


class _Abandoned(BaseException):
    """Ends a compilation. Numba would turn an `Exception` into a typing error and try again."""


class _Compilation:
    """One call of Numba's compiler, which may find the kernel in the cache."""

    def __init__(self, work: Callable[[], Any]) -> None:
        self.job = Job(functools.partial(self._carry_out, work), cancel=lambda: None)
        self.kernel: str | None = None
        """The kernel's name, once it turns out not to be cached."""
        self.interrupted = False

    def _carry_out(self, work: Callable[[], Any]) -> Any:
        global _latest
        _this_thread.compilation = _latest = self
        return work()

    def wait(self) -> None:
        """Wait under the run's clock. Loading from the cache is brief, and is not cut short."""
        announced = False

        def announce() -> None:
            nonlocal announced
            if self.kernel is not None and not announced:
                announced = True
                announce_compiling(self.kernel)

        def poll() -> None:
            announce()
            if announced:
                tick()

        try:
            self.interrupted = False
            await_any([self.job], poll=poll)
        except KeyboardInterrupt:
            self.interrupted = True
            raise
        announce()


_this_thread = threading.local()
_latest: _Compilation | None = None


def _supervise(work: Callable[[], Any]) -> Any:
    if not threading.main_thread().is_alive():  # Python is exiting, and may start no thread
        return work()
    # Numba compiles one function at a time, so a second thread would only queue up.
    if (earlier := _latest) is not None and not earlier.job.done:
        earlier.wait()
    compilation = _Compilation(work)
    compilation.job.start()
    compilation.wait()
    return compilation.job.result()


class _Watcher(event.Listener):
    """Called in the compiling thread, before each function and each of the compiler's passes."""

    def on_start(self, started: Any) -> None:
        if (compilation := getattr(_this_thread, "compilation", None)) is None:
            return
        if started.kind == "numba:compile" and compilation.kernel is None:
            compilation.kernel = started.data["dispatcher"].py_func.__name__
        if compilation.interrupted and not threading.main_thread().is_alive():
            raise _Abandoned

    def on_end(self, ended: Any) -> None:
        pass


def _before_fork() -> None:
    """A child would inherit the compiler's lock without the thread that releases it."""
    if _latest is not None and not global_compiler_lock.is_locked():  # by this thread
        await_any([_latest.job], poll=lambda: None)


def watch_compilation() -> None:
    """Have the kernels compiled in the background from now on."""
    if jit.supervisor is None:
        watcher = _Watcher()
        event.register("numba:compile", watcher)
        event.register("numba:run_pass", watcher)
        if hasattr(os, "register_at_fork"):
            os.register_at_fork(before=_before_fork)
        jit.supervisor = _supervise
