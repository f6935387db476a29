"""All small cases of a statement: every list of draws that its function can make, smallest first.

A trial whose draws run out takes the simplest value for each further draw. Running it shows the
ranges of those draws, and so the cases that branch off it. Each case is met exactly once.
"""

import heapq
import itertools
import math
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, replace

from proofs_check.counterexamples import Counterexample, described
from proofs_check.outcomes import Draws, Outcome, Verdict
from proofs_check.registry import Statement, checked_count
from proofs_check.trial import Trial

MOST_CASES = 100_000
"""The default limit."""


@dataclass(frozen=True)
class Enumeration:
    """What `exhaust` covered, and what it found. `str` gives both in words."""

    id: str
    counts: Counter[Verdict]
    """Of all the cases that were run."""
    complete: bool
    """Whether no case of any size is left."""
    size: int | None
    """Unless it is complete, every case up to this size was run; None if no size was finished."""
    sized: bool
    """Whether sizes are those of `Trial.size`, and not the draws' distances from the simplest."""
    cut_short: bool = False
    """Whether the limit on cases ended it."""
    failure: Outcome | None = None
    """The violation or the crash that ended it."""

    @property
    def cases(self) -> int:
        return self.counts.total()

    @property
    def verdict(self) -> Verdict:
        """HELD only if all that was asked for was run and decided, and some case applied."""
        if self.failure:
            return self.failure.verdict
        if self.cut_short or self.counts[Verdict.UNDECIDED]:
            return Verdict.UNDECIDED
        return Verdict.HELD if self.counts[Verdict.HELD] else Verdict.NOT_APPLICABLE

    @property
    def proven(self) -> bool:
        return self.verdict == Verdict.HELD

    def __str__(self) -> str:
        if self.failure:
            return "\n".join([f"{self.id}: {self.verdict}", *described(self.failure)])
        counts = ", ".join(f"{count} {verdict}" for verdict, count in self.counts.items())
        word = "true" if self.proven else self.verdict
        scope = "in every case that it can draw" if self.complete else f"up to size {self.size}"
        if self.cut_short:
            lines = [f"{self.id}: cut short after {self.cases} cases ({counts})"]
            word = "undecided" if self.counts[Verdict.UNDECIDED] else "no counterexample exists"
            lines.append("  no size was finished" if self.size is None else f"  {word} {scope}")
        else:
            lines = [f"{self.id}: {word} {scope} ({counts or 'no case is so small'})"]
        if not self.complete and self.size is not None:
            lines.append(
                f"  covered: every case in which t.size gives at most {self.size}"
                if self.sized
                else f"  covered: every case in which each draw is within {self.size} "
                "of the value that it shrinks towards"
            )
        return "\n".join(lines)


def exhaust(statement: Statement, size: int | None = None, limit: int = MOST_CASES) -> Enumeration:
    """Run every case of a statement, smallest first, until one is violated or crashes.

    A case's size is the largest value that `Trial.size` gives in it. If the simplest case does not
    call that, it is the largest distance of a draw from the value that the draw shrinks towards.

    Parameters
    ----------
    statement : Statement
        What to test.
    size : int
        The largest size to cover; by default all.
    limit : int
        The most cases to run.

    Returns
    -------
    Enumeration
        What was covered. It is `proven` if the statement is true in all the cases asked for.

    Raises
    ------
    InputError
        If `size` is negative or `limit` is not positive.

    Examples
    --------
    >>> from proofs_check import at_most
    >>> print(exhaust(Statement("squares", "x² ≥ 0", lambda t: at_most(0, t.integer(-4, 4) ** 2))))
    squares: true in every case that it can draw (9 held)
    """
    limit = checked_count(limit, "limit")
    size = None if size is None else checked_count(size, "size", least=0)
    largest = math.inf if size is None else size
    counts: Counter[Verdict] = Counter()
    # Each entry is a lower bound on the size of the cases that begin with its draws. Newer entries
    # go first within a size, which keeps the heap small.
    waiting: list[tuple[int, int, Draws]] = [(0, 0, ())]
    order, sized, smallest, failure = itertools.count(-1, -1), False, 0, None
    too_large = 0  # cases that were run only to learn their size
    while waiting and waiting[0][0] <= largest and counts.total() + too_large < limit:
        prefix = waiting[0][2]
        outcome = statement.run(trial := Trial(prefix))
        if not prefix:
            sized = bool(trial.size_places)
            smallest = _sizes(trial, sized)[-1]
        if outcome.draws[: len(prefix)] != prefix and outcome.verdict != Verdict.CRASHED:
            text = "the same draws gave another trial: take all randomness from t"
            outcome = replace(outcome, verdict=Verdict.CRASHED, text=text)
        if _sizes(trial, sized)[-1] <= largest or outcome.verdict == Verdict.CRASHED:
            counts[outcome.verdict] += 1
            if outcome.verdict in (Verdict.VIOLATED, Verdict.CRASHED):
                failure = outcome
                break
        else:
            too_large += 1
        heapq.heappop(waiting)
        for bound, draws in _branches(trial, len(prefix), sized):
            heapq.heappush(waiting, (bound, next(order), draws))

    if failure and failure.verdict == Verdict.VIOLATED:
        failure = Counterexample.shrunk(statement, failure, mutated=False).outcome
    unfinished = bool(waiting) and waiting[0][0] <= largest
    covered = size
    if unfinished:
        covered = waiting[0][0] - 1 if waiting[0][0] > smallest else None
    complete = not waiting and not too_large
    cut_short = unfinished and not failure
    return Enumeration(
        statement.id, counts, complete, None if complete else covered, sized, cut_short, failure
    )


def _simplest(low: int, high: int) -> int:
    return min(max(0, low), high)


def _size_of(trial: Trial, place: int, value: int, sized: bool) -> int:
    """The least size of a case that has this value for the trial's draw at `place`."""
    if sized:
        return value if place in trial.size_places else 0
    return abs(value - _simplest(*trial.ranges[place]))


def _sizes(trial: Trial, sized: bool) -> list[int]:
    """The size of each prefix of the draws, from the empty one to the whole."""
    each = (_size_of(trial, place, value, sized) for place, value in enumerate(trial.draws))
    return list(itertools.accumulate(each, max, initial=0))


def _branches(trial: Trial, given: int, sized: bool) -> Iterator[tuple[int, Draws]]:
    """For the last given draw and each later one, the prefix that ends in its next value."""
    sizes = _sizes(trial, sized)
    for place in range(max(given - 1, 0), len(trial.draws)):
        if (value := _next_value(trial.draws[place], *trial.ranges[place])) is not None:
            bound = max(sizes[place], _size_of(trial, place, value, sized))
            yield bound, (*trial.draws[:place], value)


def _next_value(value: int, low: int, high: int) -> int | None:
    """The next value from `low` to `high` in the order 0, 1, −1, 2, −2, …"""
    later = (-value, value + 1) if value > 0 else (1 - value, value - 1)
    return next((each for each in later if low <= each <= high), None)
