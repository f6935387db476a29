"""Local search on a trial's draws: for a smaller counterexample, and for a tighter instance."""

import random
import time
from collections import defaultdict, deque
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace

from proofs_check.outcomes import STARTS, Draws, Outcome, Tally, Verdict
from proofs_check.registry import Statement
from proofs_check.trial import Trial

SHRINKING_SECONDS = 10
"""After this long, the smallest instance so far will do."""
CLIMB = 50
"""Steps without a gain after which the search for a tight instance starts afresh."""
OWN_CLIMB, BUILT_IN_CLIMB = 2, 0.25
"""Steps of the closing climb for each trial. The papers' statements are many, and have proofs."""
CLOSING_STEPS = 1000
"""The most that the climb at the end of a run takes, unless it is stretched."""
DRAWS_PER_STRETCH, LONGEST_STRETCH = 8, 6
"""An instance with many draws has many neighbours. A stretched climb takes its steps once for
every DRAWS_PER_STRETCH draws of its longest start, and at most LONGEST_STRETCH times."""
PATIENCE, PATIENCE_PER_DRAW = 150, 2
"""The closing climb starts afresh after so many steps without a gain, and more for each draw."""
NUDGES = 10
"""Attempts at finding a neighbour that the climb has not yet tried."""


def shrink(
    statement: Statement, outcome: Outcome, mutated: bool, wanted: Callable[[Outcome], bool]
) -> Outcome:
    """A `wanted` outcome with fewer or smaller draws, that no single edit makes smaller still."""
    deadline, tried = time.monotonic() + SHRINKING_SECONDS, set[Draws]()

    def improves(draws: Draws) -> bool:
        nonlocal outcome
        if draws in tried or time.monotonic() > deadline:
            return False
        tried.add(draws)
        found = statement.replay(draws, mutated)
        if better := wanted(found) and _size(found.draws) < _size(outcome.draws):
            outcome = found
        return better

    while True:
        before = outcome
        for edits in _lowered, _shortened:
            place = 0
            while place < len(outcome.draws) and time.monotonic() < deadline:
                if not any(map(improves, edits(outcome.draws, place))):
                    place += 1
        if outcome is before:
            return outcome


def _size(draws: Draws) -> tuple[int, list[tuple[int, bool]]]:
    return len(draws), [(abs(draw), draw < 0) for draw in draws]


def _lowered(draws: Draws, place: int) -> Iterator[Draws]:
    """One draw nearer to 0, the longest step first; and the same for all draws of its value."""
    value = draws[place]
    sign, step = (1 if value > 0 else -1), abs(value)
    while step:
        lower = value - sign * step
        yield (*draws[:place], lower, *draws[place + 1 :])
        yield tuple(lower if draw == value else draw for draw in draws)
        step //= 2
    yield (*draws[:place], abs(value), *draws[place + 1 :])


def _shortened(draws: Draws, place: int) -> Iterator[Draws]:
    """A run of draws left out. It may have been counted by one of the first draws."""
    for length in 8, 4, 3, 2, 1:
        rest = (*draws[:place], *draws[place + length :])
        yield rest
        for counter in range(min(place, 3)):
            yield (*rest[:counter], rest[counter] - 1, *rest[counter + 1 :])


def tightest(statement: Statement, steps: int, seed: int = 0) -> Outcome | None:
    """The instance whose sides come closest, or a violation, in so many trials of hill climbing.

    If no trial measures a tightness, the answer is a crash if there was one, and otherwise None.
    """
    chance = random.Random(f"{seed}/{statement.id}/tightest")
    best: Outcome | None = None
    crash: Outcome | None = None
    base: Trial | None = None
    height, stale = 0.0, 0
    for step in range(steps):
        exploring = base is None or step < steps // 5
        trial = (
            Trial(chance) if base is None or exploring else _Neighbour(base, _nudged(base, chance))
        )
        outcome = statement.run(trial)
        if outcome.verdict == Verdict.VIOLATED:
            return outcome
        if outcome.verdict == Verdict.CRASHED:
            crash = crash or outcome
        stale += not exploring
        if outcome.verdict == Verdict.HELD and (tightness := outcome.tightness) is not None:
            if base is None or tightness >= height:
                stale = stale if base and tightness == height else 0
                base, height = trial, tightness
            if best is None or tightness > (best.tightness or 0):
                best = outcome
        if stale > CLIMB + (len(base.draws) if base else 0):
            base, stale = None, 0
    if best is None:
        return crash
    least = best.tightness or 0
    return shrink(
        statement, best, False, lambda o: o.verdict == Verdict.HELD and (o.tightness or 0) >= least
    )


def closing_climb(
    statement: Statement,
    starts: Sequence[tuple[float, Draws]],
    steps: int,
    seed: int,
    mutated: bool,
    stretched: bool = True,
) -> Tally:
    """Climb from the starts. The tally has a trial only if one was violated or crashed.

    One instance is kept for each of the highest tightnesses, so that a dead end, such as a trivial
    equality, takes only its share of the steps. A tie replaces it, which crosses plateaus, unless
    it has fewer draws: small instances often tie, and have little room to move.
    """
    chance = random.Random(f"{seed}/{statement.id}/climb")
    steps = min(steps, CLOSING_STEPS) if starts else 0
    if stretched:
        longest = max((len(draws) for _, draws in starts), default=0)
        steps *= min(max(longest // DRAWS_PER_STRETCH, 1), LONGEST_STRETCH)
    kept: dict[float, Trial] = {}
    seen: set[Draws] = set()
    last_gain = 0
    for step in range(steps):
        if step < len(starts):
            trial = Trial(draws := starts[step][1], mutated)
        elif kept:
            ranked = [kept[height] for height in sorted(kept, reverse=True)]
            base, draws = _unseen_neighbour(ranked, seen, chance)
            trial = _Neighbour(base, draws)
        else:
            trial, draws = Trial(chance, mutated), ()
        outcome = statement.run(trial)
        if outcome.verdict in (Verdict.VIOLATED, Verdict.CRASHED):
            return replace(Tally.of([outcome]), climbed=step + 1)
        seen.update([draws, outcome.draws])
        if outcome.verdict == Verdict.HELD and (height := outcome.tightness) is not None:
            if not kept or height > max(kept):
                last_gain = step
            if height not in kept or len(trial.draws) >= len(kept[height].draws):
                kept[height] = trial
            if len(kept) > STARTS:
                del kept[min(kept)]
        if kept and step - last_gain > PATIENCE + PATIENCE_PER_DRAW * len(kept[max(kept)].draws):
            kept.clear()
    return replace(Tally.of([]), climbed=steps)


def _unseen_neighbour(
    ranked: Sequence[Trial], seen: set[Draws], chance: random.Random
) -> tuple[Trial, Draws]:
    """One of the trials and a nudge of it, the first ones and those with many draws most often."""
    weights = [(len(trial.draws) + 1) / rank for rank, trial in enumerate(ranked, 1)]
    for base in chance.choices(ranked, weights, k=NUDGES):
        if (draws := _nudged(base, chance)) not in seen:
            break
    return base, draws


class _Neighbour(Trial):
    """A trial that takes the nudged draws of `base` in order within each range.

    A nudge may add or remove draws, as when it turns a `chance`. Taken by position, all later draws
    would then shift, and the instance would be a new one rather than a neighbour.
    """

    def __init__(self, base: Trial, draws: Draws) -> None:
        super().__init__(draws, base.mutated)
        self._by_range: defaultdict[tuple[int, int], deque[int]] = defaultdict(deque)
        for span, draw in zip(base.ranges, draws, strict=True):
            self._by_range[span].append(draw)

    def _propose(self, low: int, high: int) -> int:
        left = self._by_range[low, high]
        return left.popleft() if left else super()._propose(low, high)


def _nudged(trial: Trial, chance: random.Random) -> Draws:
    """The draws with one to three of them moved within their ranges, by steps of every scale."""
    draws = list(trial.draws)
    movable = [place for place, (low, high) in enumerate(trial.ranges) if low < high]
    for place in chance.sample(movable, min(chance.choice([1, 1, 2, 3]), len(movable))):
        low, high = trial.ranges[place]
        scale = 1 << chance.randint(0, (high - low).bit_length())
        sign = 1 if draws[place] == low else -1 if draws[place] == high else chance.choice([-1, 1])
        draws[place] = min(max(draws[place] + sign * chance.randint(1, scale), low), high)
    return tuple(draws)
