"""The number of variables, where the objective is a function and the caller did not give it.

The user's functions are tried on points of growing size. A function of n variables fails on the
other sizes, or answers with a vector of n entries all the same. Nothing is guessed: if two sizes
suit both functions, the caller must choose.
"""

from collections.abc import Callable, Iterable
from typing import Any

import numpy as np

from farkas.convex import thresholds
from farkas.floating.stack import Doubles
from farkas.model.errors import InputError
from farkas.model.isolation import isolated
from farkas.model.oracle import Answer
from farkas.model.row import Row
from farkas.model.run import Run

_SizeTest = Callable[[int], int | None]
"""For a size, the number of variables that a function's answer shows; None if it does not suit."""


@isolated
def find_dimension(
    objective: Callable[[Doubles], Any],
    oracle: Callable[[Doubles], Any],
    known: list[Row],
    radius: float,
    run: Run,
) -> int:
    """The number of variables. Calls of the oracle count as the run's."""
    if stated := next((row.length for row in known if row.length), None):
        return stated
    mentioned = 1 + max((j for row in known for j in row.terms if type(j) is int), default=-1)
    sizes = range(max(mentioned, 1), max(mentioned, thresholds.MOST_VARIABLES) + 1)
    trials = _Trials(objective, oracle, radius, mentioned, run)
    with np.errstate(all="ignore"):
        found = _suitable(sizes, trials.by_objective)
        if len(found) > 1:
            found = _suitable((k for k in sizes if trials.by_objective(k) == k), trials.by_oracle)
    if len(found) == 1:
        return found[0]
    if found:
        raise _unknown(f"sizes {found[0]} and {found[1]} both suit it and the oracle")
    raise _unknown(f"no size up to {sizes[-1]} suits it and the oracle") from trials.failure


def _suitable(sizes: Iterable[int], reply: _SizeTest) -> list[int]:
    """The one size that suits, or two if there are more, or none."""
    found: list[int] = []
    single = False  # NumPy broadcasts a single entry, so size 1 counts only if no other suits
    for k in sizes:
        if len(found) == 2 or (found and k > thresholds.SIZE_FACTOR * found[0]):
            break
        if (shown := reply(k)) == k == 1:
            single = True
        elif shown == k:
            found.append(k)
        elif shown and reply(shown) == shown and reply(shown + 1) != shown + 1:
            return [shown]
    return [1] if single and not found else found


class _Trials:
    """Calls of the user's functions. Any exception may be their way to refuse a size."""

    def __init__(
        self,
        objective: Callable[[Doubles], Any],
        oracle: Callable[[Doubles], Any],
        radius: float,
        mentioned: int,
        run: Run,
    ) -> None:
        self._objective, self._oracle = objective, oracle
        self._radius, self._mentioned, self._run = radius, mentioned, run
        self.failure: Exception | None = None

    def by_objective(self, k: int) -> int | None:
        try:
            _, subgradient = self._objective(self._near_origin(k))
            return len(subgradient)
        except Exception as error:
            self.failure = error
            return None

    def by_oracle(self, k: int) -> int | None:
        """The set is bounded, so a known row or the oracle refuses a huge last variable."""
        rows: list[Row] | None = None
        for x in self._near_origin(k), np.append(np.zeros(k - 1), 2 * self._radius):
            if (rows := self._rows(x)) is None:
                return None
            if too_long := [row for row in rows if row.dimension_error(k)]:
                return too_long[0].length
        return k if rows or k == self._mentioned else None

    def _near_origin(self, k: int) -> Doubles:
        """A point by the origin with positive entries, which a logarithm needs."""
        return np.full(k, 1e-9 * self._radius)

    def _rows(self, x: Doubles) -> list[Row] | None:
        if self._run.calls == self._run.max_calls:
            raise _unknown(f"{self._run.calls} oracle calls, the limit, did not show its size")
        self._run.calls += 1
        try:
            given = self._oracle(x)
            given = given.row if isinstance(given, Answer) else given
            rows = given if isinstance(given, Iterable) else [given]
            return [row for row in rows if isinstance(row, Row)]
        except Exception as error:
            self.failure = error
            return None


def _unknown(cause: str) -> InputError:
    return InputError(f"the objective is a function, and {cause}: pass n, the number of variables")
