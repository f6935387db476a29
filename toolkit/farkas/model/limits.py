"""Limits on input, so that a short file cannot cost gigabytes, and the way to raise them."""

import contextlib
import weakref
from collections.abc import Callable
from contextvars import ContextVar
from typing import NamedTuple

from farkas.model.errors import InputError

FREE_EXPONENT = 999
"""Exponents up to this, which cost a few hundred bytes, do not count towards `expansion`."""
FREE_RATIO = 100
"""Real files unpack to 3 to 30 times their size; only what exceeds this counts as `unpacked`."""


class Limits(NamedTuple):
    """The most that a reader accepts."""

    digits: int = 10_000_000
    """Characters in one number."""
    exponent: int = 1_000_000
    """The magnitude of one exponent."""
    expansion: int = 20_000_000
    """The sum of the large exponents in one file."""
    size: int = 10_000_000
    """A declared number of variables, rows, vertices or cities."""
    nesting: int = 100
    """Levels of brackets."""
    unpacked: int = 50_000_000
    """Bytes that packed data yields beyond `FREE_RATIO` times its own size."""
    text: int = 1_000_000_000
    """Characters held at once: a whole file, or one line of a file that is streamed."""
    entries: int = 25_000_000
    """The sum of the squared orders of a semidefinite program's blocks."""
    work: int = 20_000_000
    """Steps in checking a VIPR or polynomial proof, beyond those that its length allows."""
    seconds: int = 60
    """The time to solve one LP that a check needs."""


class LimitError(InputError):
    """Input that may well be valid, but is past a limit."""


class _Exit:
    """`_Block.__exit__`, which notes when a `with` statement looks it up.

    The statement holds the only reference to the bound method, and drops it however it ends. So
    a weak reference tells whether it has ended, even if Ctrl-C kept the method from running.
    """

    def __get__(self, block: "_Block | None", owner: type) -> Callable[..., None]:
        if block is None:
            return _Block.leave
        method = block.leave
        block.looked_up = weakref.ref(method)
        return method


class _Block(contextlib.ContextDecorator):
    """A `with` block that changes limits, or in which one file is read."""

    def __init__(self, changes: dict[str, int], is_file: bool) -> None:
        self._changes, self.is_file = changes, is_file
        self.looked_up: Callable[[], object] = lambda: None
        self._entered = False
        self.expanded = 0
        """The sum of the file's large exponents."""

    def _recreate_cm(self) -> "_Block":
        """As a decorator, it makes a new block for each call."""
        return _Block(self._changes, self.is_file)

    def __enter__(self) -> Limits:
        if self._entered:  # it would become its own outer block
            raise InputError("these limits were used already: call limits(…) for each with block")
        self._entered = True
        self.limits = current()._replace(**self._changes)
        self.outer = _innermost()
        self.statement = self.looked_up if self.looked_up() else None
        _in_force.set(self)
        return self.limits

    def leave(self, *_: object) -> None:
        if _in_force.get() is self or _innermost() is self:
            _in_force.set(self.outer)
            self.statement = None  # a task that was started in the block keeps its limits

    __exit__ = _Exit()


_in_force: ContextVar[_Block | None] = ContextVar("farkas_limits", default=None)
_DEFAULTS = Limits()


def _innermost() -> _Block | None:
    """The innermost block whose `with` statement has not ended."""
    block = _in_force.get()
    while block is not None and block.statement is not None and block.statement() is None:
        block = block.outer
    return block


def current() -> Limits:
    """The limits in force."""
    return _DEFAULTS if (block := _innermost()) is None else block.limits


def limits(**changes: int) -> contextlib.AbstractContextManager[Limits]:
    """Change limits on input inside a `with` block, for this thread.

    Parameters
    ----------
    **changes : int
        New values of `digits`, `exponent`, `expansion`, `size`, `nesting`, `unpacked`, `text`,
        `entries`, `work` or `seconds`.

    Yields
    ------
    Limits
        The limits that hold in the block.

    Raises
    ------
    InputError
        If a name is unknown, or a value is no positive integer.

    Examples
    --------
    >>> from farkas import Row
    >>> with limits(exponent=2_000_000):
    ...     Row([1], "1e-1500000").b > 0
    True
    """
    for name, value in changes.items():
        if name not in Limits._fields:
            raise InputError(f"unknown limit {name!r}; the limits are {', '.join(Limits._fields)}")
        if type(value) is not int or value < 1:
            raise InputError(f"the limit {name!r} must be a positive integer")
    return _Block(changes, is_file=False)


def check_limit(name: str, amount: int, what: str) -> None:
    """Refuse an `amount` past the limit `name`. `what` is the subject of the message."""
    if amount > getattr(current(), name):
        raise past_limit(name, what)


def past_limit(name: str, what: str) -> LimitError:
    """The refusal, which says how to raise the limit."""
    return LimitError(
        f"{what} is beyond the limit of {getattr(current(), name)}; "
        f"raise it with --limit {name}=N or farkas.limits({name}=N)"
    )


def one_file() -> contextlib.AbstractContextManager[Limits]:
    """The numbers that are parsed inside this block share one allowance of `expansion`."""
    return _Block({}, is_file=True)


def count_exponent(magnitude: int) -> None:
    """Charge a large exponent to the file that is being read, if there is one."""
    if (block := _innermost()) is not None and block.is_file:
        block.expanded += magnitude
        if block.expanded > magnitude:  # one number that `exponent` allows always passes
            check_limit("expansion", block.expanded, "the sum of the file's large exponents")
