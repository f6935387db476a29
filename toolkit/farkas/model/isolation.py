"""Calls that leave the process as they found it, wherever Ctrl-C lands.

A `with` statement cannot promise that: an interrupt inside `__enter__` or `__exit__` skips the
clean-up. So a function whose `with` statement changes state is marked `@isolated`:

- Context variables (the run's clock, gmpy2's context, NumPy's error state) change in a copy of the
  context, which an interrupt discards.
- A setting of the whole process changes through `Change`, which records the undo first. The
  isolated call carries out any undo that an interrupt has skipped.

Do not `yield` inside such a statement: a generator's clean-up may run at any later time.
"""

import contextvars
import functools
import gc
import threading
from collections.abc import Callable
from contextlib import suppress
from typing import Any, ParamSpec, TypeVar

_Arguments = ParamSpec("_Arguments")
_Value = TypeVar("_Value")
Undo = Callable[[], object]
"""Must be right if the change was made only in part, and if it is called a second time."""


class _ThisThread(threading.local):
    def __init__(self) -> None:
        self.undos: list[Undo] = []


_thread = _ThisThread()
_UNSET = object()


def isolated(function: Callable[_Arguments, _Value]) -> Callable[_Arguments, _Value]:
    """Decorate a function so that an interrupt cannot leave its changes of state behind."""

    @functools.wraps(function)
    def call(*arguments: _Arguments.args, **keywords: _Arguments.kwargs) -> _Value:
        context, depth = contextvars.copy_context(), len(_thread.undos)
        try:
            value = context.run(function, *arguments, **keywords)
        except BaseException:
            _unwind(depth)
            raise
        # Our own blocks have all ended, so what still differs was set by the user's oracle.
        for variable, setting in context.items():
            if variable.get(_UNSET) is not setting:
                variable.set(setting)
        return value

    return call


class Change:
    """A `with` block that calls `make`, which calls `undo_later` before each thing it changes."""

    def __init__(self, make: Callable[[], object]) -> None:
        self._make = make

    def __enter__(self) -> None:
        self._depth = len(_thread.undos)
        self._make()

    def __exit__(self, *_: object) -> None:
        _unwind(self._depth)


def undo_later(undo: Undo) -> None:
    """Have `undo` called when the innermost `Change` ends."""
    _thread.undos.append(undo)


def hold(lock: Any) -> None:
    """Hold an `RLock` until the innermost `Change` ends."""
    if not lock._is_owned():
        undo_later(functools.partial(_release, lock))
        lock.acquire()


def _release(lock: Any) -> None:
    with suppress(RuntimeError):  # this thread does not hold it
        lock.release()


def _unwind(depth: int) -> None:
    undos = _thread.undos
    while len(undos) > depth:
        undos[-1]()
        undos.pop()  # only now, so that an interrupted undo is repeated


class SharedSetting:
    """A setting of the process that is changed while any thread is inside `with setting:`.

    `remember` returns the function that restores the present value, and `change` sets ours.
    """

    def __init__(self, remember: Callable[[], Undo], change: Callable[[], object]) -> None:
        self._remember, self._change = remember, change
        self._lock: Any = threading.RLock()
        self._holders: set[int] = set()
        self._restore: Undo | None = None
        self._is_changed = False

    def __enter__(self) -> None:
        self._switch(True)

    def __exit__(self, *_: object) -> None:
        _unwind(len(_thread.undos) - 1)

    def lifted(self) -> Change:
        """A block in which this thread does not hold the setting, for the user's code."""
        return Change(lambda: self._switch(False))

    def _switch(self, holds: bool) -> None:
        held = threading.get_ident() in self._holders
        undo_later(lambda: self._set(held))
        self._set(holds)

    def _set(self, holds: bool) -> None:
        """If this is interrupted, the undo calls it again, which also releases the lock."""
        if not self._lock._is_owned():
            self._lock.acquire()
        (self._holders.add if holds else self._holders.discard)(threading.get_ident())
        if self._holders and not self._is_changed:
            self._restore = self._restore or self._remember()
            self._change()
            self._is_changed = True
        elif not self._holders and self._restore is not None:
            self._is_changed = False
            self._restore()
            self._restore = None
        self._lock.release()


NO_COLLECTION = SharedSetting(lambda: gc.enable if gc.isenabled() else gc.disable, gc.disable)
"""For work that makes many objects and few cycles, where garbage collection only costs time."""
