"""The constant of a bound left ≤ C·right, from the worst instance found at each size."""

import math
import random
from collections.abc import Iterable
from dataclasses import dataclass, replace
from statistics import linear_regression
from typing import Any

from gmpy2 import mpq

from farkas.model.errors import InputError
from proofs_check.claims import Claim, as_claim, ratio_of
from proofs_check.counterexamples import described
from proofs_check.outcomes import Outcome, Tally, Verdict
from proofs_check.registry import Statement, checked_count
from proofs_check.searching import OWN_CLIMB, closing_climb
from proofs_check.trial import Trial

MOST_SIZES = 12
"""By default a longer range of sizes is thinned to this many, in geometric progression."""


@dataclass(frozen=True)
class Fit:
    """What `fit_constant` found. `str` gives it as a table."""

    id: str
    ratios: dict[int, mpq | None]
    """By size, the largest left/right found; None if no trial applied."""
    worst: Outcome | None
    """The trial with the largest ratio of all."""
    crash: Outcome | None = None
    """The crash that ended the sweep."""

    @property
    def constant(self) -> mpq | None:
        """The least C that fits every instance tried. The true constant may be larger."""
        return max((each for each in self.ratios.values() if each is not None), default=None)

    @property
    def exponent(self) -> float | None:
        """The least-squares slope of log ratio against log size: near 0 for the right order."""
        points = [(size, ratio) for size, ratio in self.ratios.items() if size and ratio]
        if len(points) < 2:
            return None
        logs = [math.log(int(q.numerator)) - math.log(int(q.denominator)) for _, q in points]
        return linear_regression([math.log(size) for size, _ in points], logs).slope

    def __str__(self) -> str:
        lines = [f"{self.id}: the largest left/right found at each size"]
        for size, ratio in self.ratios.items():
            lines.append(f"  {size:>6}  {'not applicable' if ratio is None else _brief(ratio)}")
        if self.constant is not None and self.worst:
            lines.append(f"the constant is at least {_brief(self.constant)}, as this case shows")
            lines += described(self.worst)
        if self.exponent is not None:
            lines.append(f"the ratios grow like size^{self.exponent:z.2f}")
        if self.crash:
            lines += ["a crash ended the sweep", *described(self.crash)]
        return "\n".join(lines)


def _brief(ratio: mpq) -> str:
    """A short fraction as it is, and any other to six decimals, rounded down."""
    if ratio.denominator < 10**6:
        return str(ratio)
    if ratio < mpq(1, 1000):
        return f"1/{math.ceil(1 / ratio)}"
    whole, millionths = divmod(int(ratio.numerator * 10**6 // ratio.denominator), 10**6)
    return f"{whole}.{millionths:06}"


def fit_constant(
    statement: Statement,
    sizes: Iterable[int] | None = None,
    trials: int | None = None,
    seed: int = 0,
) -> Fit:
    """Search each size for the largest left/right of the conclusion `at_most(left, right)`.

    Parameters
    ----------
    statement : Statement
        The bound without its constant. It draws its size with `Trial.size`.
    sizes : iterable of int
        Where to search; by default over the range of `Trial.size`.
    trials : int
        At each size, before a closing climb; by default the statement's own number.
    seed : int
        The seed of the random choices.

    Returns
    -------
    Fit
        The `ratios` by size, their maximum `constant`, and their growth `exponent`.

    Raises
    ------
    InputError
        If the statement draws no size, or one of `sizes` is out of its range.

    Examples
    --------
    >>> from proofs_check import at_most
    >>> def total(t):
    ...     n = t.size(1, 3)
    ...     return at_most(sum(t.vector(n, 2)), n)
    >>> print(fit_constant(Statement("sums", "A sum is O(n)", total)).constant)
    2
    """
    trials = statement.trials if trials is None else checked_count(trials, "trials")
    span = _range_of_sizes(statement, trials, seed)
    if isinstance(span, Outcome):
        return Fit(statement.id, {}, None, span)
    low, high = span
    wanted = _spread(low, high) if sizes is None else sizes
    chosen = sorted({checked_count(size, "a size", least=0) for size in wanted})
    if not chosen or chosen[0] < low or chosen[-1] > high:
        raise InputError(f"{statement.id} has the sizes {low} to {high}, not {chosen}")
    fit = Fit(statement.id, {}, None)
    for size in chosen:
        ratio, worst, crash = _search(statement, size, trials, seed)
        if crash:
            return replace(fit, crash=crash)
        record = ratio is not None and (fit.constant is None or ratio > fit.constant)
        fit = Fit(fit.id, {**fit.ratios, size: ratio}, worst if record else fit.worst)
    return fit


def _range_of_sizes(statement: Statement, trials: int, seed: int) -> tuple[int, int] | Outcome:
    """That of the first call of `Trial.size`, or a crash that comes before any."""
    chance = random.Random(f"{seed}/{statement.id}/sizes")
    for number in range(trials + 1):
        outcome = statement.run(trial := Trial(chance if number else ()))
        if trial.size_places:
            return trial.ranges[trial.size_places[0]]
        if outcome.verdict == Verdict.CRASHED:
            return outcome
    raise InputError(f"{statement.id} has no size to sweep: draw it with t.size(low, high)")


def _spread(low: int, high: int) -> list[int]:
    if high - low < MOST_SIZES:
        return list(range(low, high + 1))
    first, steps = max(low, 1), MOST_SIZES - 1
    return [*(round(first * (high / first) ** (k / steps)) for k in range(steps)), high]


def _search(
    statement: Statement, size: int, trials: int, seed: int
) -> tuple[mpq | None, Outcome | None, Outcome | None]:
    """The largest ratio found at this size and its trial, or else a crash."""
    best: Any = None
    draws: list[int] = []

    def measure(trial: Trial) -> Claim:
        """The statement at this size, which always holds and is as tight as its ratio is large."""
        nonlocal best, draws
        trial.fixed_size = size
        claim = as_claim(statement.function(trial), "the conclusion")
        trial.require(trial.size_places)
        ratio = ratio_of(claim)
        if best is None or ratio > best:
            best, draws = ratio, trial.draws
        height = math.log(int(ratio.numerator)) if ratio else -math.inf
        return Claim(True, claim.text, height - math.log(int(ratio.denominator)))

    measured = replace(statement, id=f"{statement.id}/{size}", function=measure)
    tally = measured.check(trials, seed)
    if tally.verdict == Verdict.HELD:
        climb = closing_climb(measured, tally.starts, OWN_CLIMB * trials, seed, mutated=False)
        tally = Tally.joined([tally, climb])
    worst = None if best is None else statement.replay(draws)
    return best, worst, tally.first.get(Verdict.CRASHED)
