"""Many trials of many statements, cut into chunks. How they are spread changes no result.

The one exception is a hang, after which the statement's trials that have not begun are left out.
"""

from collections import Counter, deque
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

from proofs_check.counterexamples import Counterexample
from proofs_check.outcomes import Outcome, Tally, Verdict
from proofs_check.pools import Call, Pool
from proofs_check.registry import Statement
from proofs_check.searching import closing_climb
from proofs_check.worker import Died

CHUNKS = 20
"""Of one statement, so that a slow one keeps many workers busy."""
LONGEST_CHUNK = 200
"""In trials. An interruption loses at most a chunk a worker."""


class Chunk(NamedTuple):
    """The trials of one statement with numbers in `range(start, stop)`."""

    id: str
    start: int
    stop: int


@dataclass(frozen=True)
class Finding:
    """All that a sweep learnt of one statement."""

    id: str
    tally: Tally
    counterexample: Counterexample | None = None


@dataclass(frozen=True)
class Ending:
    """What follows a statement's trials."""

    climb: float
    """Steps of the closing climb for each trial."""
    shrink: bool = True
    files: tuple[str, ...] = ()
    """To be named in a counterexample."""
    stretched: bool = False
    """Whether the climb is longer for instances with many draws."""


@dataclass(frozen=True)
class Sweep:
    """Everything that decides the results, but for the statements' code."""

    trials: Mapping[str, int]
    """How many, by id."""
    seed: int = 0
    mutated: bool = False

    def chunks(self) -> Iterator[Chunk]:
        for id, trials in self.trials.items():
            size = min(max(trials // CHUNKS, 1), LONGEST_CHUNK)
            for start in range(0, trials, size):
                yield Chunk(id, start, min(start + size, trials))

    def run(
        self,
        pool: Pool,
        ending: Ending,
        done: Mapping[Chunk, Tally],
        record: Callable[[Chunk, Tally], None] = lambda chunk, tally: None,
    ) -> Iterator[Finding]:
        """Each statement's finding, as it is ready. Chunks that are not yet done are recorded."""
        parts: dict[str, dict[Chunk, Tally]] = {id: {} for id in self.trials}
        left = Counter(chunk.id for chunk in self.chunks())
        ripe: deque[Chunk | Finding] = deque()
        hung: set[str] = set()

        def take(chunk: Chunk, tally: Tally) -> None:
            parts[chunk.id][chunk] = tally
            left[chunk.id] -= 1
            if not left[chunk.id]:
                whole = Tally.joined(part for _, part in sorted(parts.pop(chunk.id).items()))
                ripe.append(Finding(chunk.id, whole))

        for chunk in filter(done.__contains__, self.chunks()):
            take(chunk, done[chunk])
        chunks = (chunk for chunk in self.chunks() if chunk not in done)
        for task, found in pool.each(partial(self._do, ending, hung), chunks, ripe):
            if isinstance(task, Finding):
                yield found
                continue
            if found.tally.hangs:
                hung.add(task.id)  # a cluster's workers have only copies of the set
            elif found.tally.trials == task.stop - task.start:
                record(task, found.tally)
            take(task, found.tally)

    def _do(self, ending: Ending, hung: set[str], call: Call, task: Chunk | Finding) -> Finding:
        if isinstance(task, Finding):
            return self._end(ending, call, task.id, task.tally)
        return Finding(task.id, Tally.of(self._trials(hung, call, task)))

    def _trials(self, hung: set[str], call: Call, chunk: Chunk) -> Iterator[Outcome]:
        for number in range(chunk.start, chunk.stop):
            if chunk.id in hung:
                return
            try:
                yield call(Statement.trial, chunk.id, self.seed, number, self.mutated)
            except Died as death:
                if death.hung:
                    hung.add(chunk.id)
                yield death.outcome(f"trial {number}")

    def _end(self, ending: Ending, call: Call, id: str, tally: Tally) -> Finding:
        if tally.verdict == Verdict.HELD and tally.starts:
            steps = int(ending.climb * tally.trials)
            try:
                climb = call(
                    closing_climb,
                    id,
                    tally.starts,
                    steps,
                    self.seed,
                    self.mutated,
                    ending.stretched,
                )
            except Died as death:
                climb = Tally.of([death.outcome("a trial of the closing climb")])
            tally = Tally.joined([tally, climb])
        if not (tally.violations and ending.shrink):
            return Finding(id, tally)
        violation = tally.first[Verdict.VIOLATED], self.mutated, ending.files
        try:
            return Finding(id, tally, call(Counterexample.shrunk, id, *violation))
        except Died:  # on a smaller instance; the one that was found still refutes the statement
            return Finding(id, tally, Counterexample(id, self.mutated, violation[0], ending.files))
