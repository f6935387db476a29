"""One run of a solver: its deadline, its budgets, its listener and its hint.

Solvers take the `Run` as an argument. The one thing that is not handed down is the clock, since a
solve inside a user's oracle must stop when the outer one does, and no argument reaches it.
"""

import math
import numbers
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any, NamedTuple, Self

import gmpy2

from farkas.model.arguments import check_count, check_function
from farkas.model.errors import InputError
from farkas.model.events import Callback, Compiling, Event
from farkas.model.numbers import Vector, quoted
from farkas.model.outcomes import LimitReached, Reason
from farkas.model.row import Row

_MAX_SECONDS = 1e300
"""Longer time limits are cut to this, so that they fit a float."""
_GRACE, _GRACE_SHARE = 1.0, 0.1
"""`overtime` lasts _GRACE seconds, or _GRACE_SHARE of the time spent if that is more."""
_innermost: ContextVar["Run | None"] = ContextVar("farkas_run", default=None)


class Hint(NamedTuple):
    """A guess at the answer, for when ties stall row generation."""

    point: Vector
    """Likely to be optimal."""
    rows: list[Row]
    """Rows of the oracle, which are likely to prove that."""


class Run:
    """Work inside `with run:`, where gmpy2 has its default context whatever the user's is.

    The function that holds the `with` statement must be `@isolated`, because of Ctrl-C.
    """

    def __init__(
        self,
        time_limit: float | None = None,
        callback: Callback | None = None,
        max_calls: int | None = None,
        max_iterations: float = math.inf,
    ) -> None:
        if time_limit is not None and not (
            isinstance(time_limit, numbers.Real) and time_limit >= 0
        ):
            raise InputError(f"time_limit must be a number of seconds, not {quoted(time_limit)}")
        if callback is not None:
            check_function(callback, "callback")
        check_count(max_calls, "max_calls", 0)
        seconds = math.inf if time_limit is None else float(min(time_limit, _MAX_SECONDS))
        self._outer = _innermost.get()
        self._started = time.monotonic()
        self.deadline: float = min(self._started + seconds, _deadline())
        self.listener = callback
        self.hint: Callable[[], Hint | None] | None = None
        self.before_call: Callable[[], None] | None = None
        """Runs before each call of an oracle, and may call oracles itself or stop the run."""
        self.calls, self.max_calls = 0, math.inf if max_calls is None else max_calls
        self.iterations, self.max_iterations = 0, max_iterations
        self._users_context = gmpy2.get_context()
        self._inner_timed_out = False
        """Whether a run inside this one was cut short by this one's deadline."""

    def __enter__(self) -> Self:
        self._token = _innermost.set(self)
        gmpy2.set_context(gmpy2.context())
        return self

    def __exit__(self, *_: object) -> None:
        gmpy2.set_context(self._users_context)
        _innermost.reset(self._token)
        if self._outer is not None and time.monotonic() >= self._outer.deadline:
            self._outer._inner_timed_out = True

    @property
    def is_inner(self) -> bool:
        """Whether it was started by another run's oracle or callback."""
        return self._outer is not None

    @contextmanager
    def overtime(self) -> Iterator[None]:
        """Extend the deadline briefly to build a result. An outer run's deadline still holds."""
        now, deadline, timed_out = time.monotonic(), self.deadline, self._inner_timed_out
        extended = max(deadline, now + max(_GRACE, _GRACE_SHARE * (now - self._started)))
        self.deadline = min(extended, math.inf if self._outer is None else self._outer.deadline)
        try:
            yield
        finally:
            self.deadline, self._inner_timed_out = deadline, timed_out

    def emit(self, event: Event) -> None:
        """Hand an event to the listener. Test `listener` before building a costly event."""
        if self.listener is not None:
            self.call_user_code(self.listener, event)

    def check_calls(self) -> None:
        """Stop the run if it may not call an oracle again."""
        tick()
        if self.calls >= self.max_calls:
            raise LimitReached(Reason.CALLS, f"the limit of {self.calls} oracle calls was reached")

    def call_oracle(self, oracle: Callable[..., Any], query: Any) -> Any:
        """One call of a user's oracle."""
        if (step := self.before_call) is not None:
            self.before_call = None
            step()
            self.before_call = step
        self.check_calls()
        self.calls += 1
        return self.call_user_code(oracle, query)

    def call_user_code(self, function: Callable[..., Any], argument: Any) -> Any:
        """Call the user's code. If our deadline ended a solve inside it, its answer is dropped."""
        ours = gmpy2.get_context()
        gmpy2.set_context(self._users_context)
        try:
            answer = function(argument)
        except Exception:
            if not self._inner_timed_out:
                raise
        finally:
            self._users_context = gmpy2.get_context()
            gmpy2.set_context(ours)
        if self._inner_timed_out:
            raise _out_of_time()
        return answer

    def spend(self, iterations: int) -> None:
        """Count pivots or an engine's steps against the budget."""
        self.iterations += iterations
        if self.iterations > self.max_iterations:
            raise LimitReached(Reason.ITERATIONS, "the iteration limit was reached")


def seconds_left() -> float:
    """The time until the deadline; infinite if there is none."""
    return _deadline() - time.monotonic()


def tick() -> None:
    """Stop the run if its time is up. Long loops call this several times a second."""
    if (run := _innermost.get()) is not None and time.monotonic() >= run.deadline:
        raise _out_of_time()


def announce_compiling(kernel: str) -> None:
    """Emit `Compiling` on the current run, since kernels are not given a `Run`."""
    if (run := _innermost.get()) is not None:
        run.emit(Compiling(kernel))


def _deadline() -> float:
    return math.inf if (run := _innermost.get()) is None else run.deadline


def _out_of_time() -> LimitReached:
    return LimitReached(Reason.TIME, "the time limit was reached")
