"""What one trial came to, and what many did."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field
from enum import StrEnum

STARTS = 4
"""Of the closing climb. Their tightnesses differ, since trivial instances often tie at 1."""

Draws = tuple[int, ...]


class Verdict(StrEnum):
    """Of one trial, or of all the trials of a statement. Only HELD is a pass."""

    HELD = "held"
    VIOLATED = "violated"
    UNDECIDED = "undecided"
    NOT_APPLICABLE = "not applicable"
    CRASHED = "crashed"


@dataclass(frozen=True)
class Outcome:
    """One trial. It holds only plain data, so it can cross processes and be stored."""

    verdict: Verdict
    text: str
    """The conclusion with its numbers, or the error."""
    tightness: float | None
    draws: tuple[int, ...]
    notes: dict[str, str]
    reached: dict[str, int] = field(default_factory=dict)
    """The visits to each rare branch."""
    hung: bool = False
    """Whether it crashed by passing its time limit."""


@dataclass(frozen=True)
class Tally:
    """The trials of one statement, in the order of their numbers."""

    counts: Counter[Verdict]
    tightnesses: tuple[float, ...]
    """Of the trials that held."""
    first: dict[Verdict, Outcome]
    """The earliest trial with each verdict."""
    reached: Counter[str] = field(default_factory=Counter)
    """The visits to each rare branch."""
    starts: tuple[tuple[float, Draws], ...] = ()
    """The tightest trials that held, each with its tightness. Of equals, that with most draws."""
    hangs: int = 0
    """The crashes that are hangs."""
    climbed: int = 0
    """The steps of the closing climb."""

    @classmethod
    def of(cls, outcomes: Iterable[Outcome]) -> "Tally":
        return cls.joined(map(cls._single, outcomes))

    @classmethod
    def _single(cls, trial: Outcome) -> "Tally":
        held = trial.verdict == Verdict.HELD
        measured = (trial.tightness,) if held and trial.tightness is not None else ()
        return cls(
            Counter([trial.verdict]),
            measured,
            {trial.verdict: trial},
            Counter(trial.reached),
            tuple((tightness, trial.draws) for tightness in measured),
            int(trial.hung),
        )

    @classmethod
    def joined(cls, parts: Iterable["Tally"]) -> "Tally":
        """The trials of all the parts, in their order."""
        counts: Counter[Verdict] = Counter()
        reached: Counter[str] = Counter()
        tightnesses: list[float] = []
        first: dict[Verdict, Outcome] = {}
        starts: dict[float, Draws] = {}
        hangs = climbed = 0
        for part in parts:
            counts += part.counts
            reached += part.reached
            tightnesses += part.tightnesses
            first = part.first | first
            for tightness, draws in part.starts:
                starts[tightness] = max(starts.get(tightness, draws), draws, key=len)
            starts = dict(sorted(starts.items(), reverse=True)[:STARTS])
            hangs, climbed = hangs + part.hangs, climbed + part.climbed
        best = tuple(starts.items())
        return cls(counts, tuple(tightnesses), first, reached, best, hangs, climbed)

    @property
    def trials(self) -> int:
        return self.counts.total()

    @property
    def applicable(self) -> int:
        """The trials that met the hypotheses and came to a conclusion."""
        return self.trials - self.counts[Verdict.NOT_APPLICABLE] - self.counts[Verdict.CRASHED]

    @property
    def violations(self) -> int:
        return self.counts[Verdict.VIOLATED]

    @property
    def tightest(self) -> float | None:
        return max(self.tightnesses, default=None)

    @property
    def word(self) -> str:
        """The verdict for people. Trials prove nothing, so a pass is not called "held"."""
        if self.verdict == Verdict.CRASHED and self.hangs:
            return "hung"
        return "no counterexample" if self.verdict == Verdict.HELD else self.verdict

    @property
    def phrase(self) -> str:
        """The word, and for a pass the number of trials that held."""
        held = self.counts[Verdict.HELD]
        evidence = f" in {held} trial{'s' * (held != 1)}" if self.verdict == Verdict.HELD else ""
        return self.word + evidence

    @property
    def branches(self) -> str:
        """The rare branches with their counts, in a line."""
        return ", ".join(f"{name} ({count})" for name, count in sorted(self.reached.items()))

    @property
    def verdict(self) -> Verdict:
        """HELD takes a trial that held, and none that was violated or crashed."""
        order = Verdict.VIOLATED, Verdict.CRASHED, Verdict.HELD, Verdict.UNDECIDED
        return next((each for each in order if self.counts[each]), Verdict.NOT_APPLICABLE)


def counted(words: Counter[str]) -> str:
    """How many statements came to each result.

    >>> counted(Counter({"no counterexample": 75, "hung": 2}))
    '75 with no counterexample, 2 hung'
    """
    phrases = (f"{n} {'with ' * word.startswith('no ')}{word}" for word, n in words.most_common())
    return ", ".join(phrases)
