"""The oracle loop of DVZ's engines: iterate, query the oracle, and raise the precision at need."""

import math
import time
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any, ClassVar, Protocol, TypeAlias, TypeVar

import numpy as np
from gmpy2 import mpfr, mpq

from farkas.engines.pool import Pool
from farkas.engines.thresholds import EPS_MARGIN, EPS_REDUCTION, NOISE
from farkas.floating.arithmetic import Arithmetic
from farkas.kernels.jit import BUSY, CENTRE, Array
from farkas.model.events import EngineAdvanced, PrecisionRaised
from farkas.model.isolation import isolated
from farkas.model.numbers import ONE, Sparse, Vector
from farkas.model.outcomes import FeasiblePoint
from farkas.model.run import Run, tick

Separate: TypeAlias = Callable[[Vector], list[int]]
"""The numbers of pool rows that cut a point off, after adding them; none if it is accepted."""


@dataclass(frozen=True)
class Thin:
    """Positive weights on pool rows with Σ λ‖m‖ ≈ 1 and Σ λu + ‖Σ λm‖ < ε, up to rounding."""

    weights: Sparse


@dataclass(frozen=True)
class OutOfQueries:
    """An engine used up its budget of queries without an answer."""


class Searcher(Protocol):
    """The interface of an engine for the solvers, bound to one run."""

    @property
    def run(self) -> Run: ...

    @property
    def finishes_exactly(self) -> bool:
        """Whether going on to the limit of doubles takes almost no extra work."""

    def __call__(self, pool: Pool, separate: Separate, eps: mpq, aim: mpq) -> FeasiblePoint | Thin:
        """Reach `eps` at whatever precision it takes, and go on to `aim` if that needs no more."""


class EngineState(ABC):
    """The state of one engine at one precision."""

    name: ClassVar[str]
    finishes_exactly: ClassVar[bool] = False
    takes_offsets: ClassVar[bool] = False
    """Whether it also works on rows that do not pass through the origin."""

    def __init__(self, pool: Pool, arithmetic: Arithmetic) -> None:
        self.pool, self.arithmetic = pool, arithmetic

    @abstractmethod
    def iterate(self, aim: Any) -> tuple[int, int]:
        """Run the kernel for a short while; returns its status and the iterations done."""

    @abstractmethod
    def centre(self) -> Array:
        """The point to ask the oracle about."""

    @abstractmethod
    def weights(self) -> tuple[Array, Array]:
        """The best certificate at hand: numbers of pool rows, and weights on their unit rows."""

    @abstractmethod
    def raise_precision(self, arithmetic: Arithmetic) -> None:
        """Go on from the present state at a higher precision."""

    def norm(self) -> Any:
        """The ε reached so far, or 1 for an engine that does not track it."""
        return 1


class QueryBudget:
    """A number of queries, which is renewed each time that the engine's norm has halved."""

    def __init__(self, queries: int) -> None:
        self._queries, self._left, self._norm_at_renewal = queries, 0, math.inf

    def take(self, norm: Any) -> bool:
        """Count one query; False if none was left."""
        if 2 * mpq(norm) < self._norm_at_renewal:
            self._norm_at_renewal, self._left = mpq(norm), self._queries
        self._left -= 1
        return self._left >= 0


@dataclass(frozen=True)
class Stage:
    """An engine, and when it hands over to the next one."""

    engine: type[EngineState]
    queries: Callable[[int, mpq], int] | None = None
    """Its budget for the dimension n and the accuracy ε; None if it has no limit."""
    retry: bool = True
    """Whether it runs again on a pool on which it once ran out of queries."""


@dataclass(frozen=True)
class KernelSearch:
    """Runs built-in engines in turn on one pool, until one answers. The last has no budget."""

    stages: Sequence[Stage]
    run: Run

    @property
    def finishes_exactly(self) -> bool:
        return self.stages[0].engine.finishes_exactly

    def __call__(self, pool: Pool, separate: Separate, eps: mpq, aim: mpq) -> FeasiblePoint | Thin:
        for stage in [each for each in self.stages if each.engine.name not in pool.skipped_engines]:
            budget = None if stage.queries is None else QueryBudget(stage.queries(pool.n, eps))
            target = aim if stage.engine.finishes_exactly else eps
            outcome = run_engine(
                initial_state(stage.engine, pool), separate, eps, target, self.run, budget
            )
            if not isinstance(outcome, OutOfQueries):
                return outcome
            if not stage.retry:
                pool.skipped_engines.add(stage.engine.name)
        raise AssertionError("the last stage has no budget")


def ever_finer(
    search: Searcher, pool: Pool, separate: Separate, eps: mpq
) -> Iterator[FeasiblePoint | Thin]:
    """Answers for ε and then for ever smaller ones, until the caller's exact check accepts one."""
    eps = min(eps, ONE)
    while True:
        yield search(pool, separate, eps, eps)
        eps /= EPS_REDUCTION


_State = TypeVar("_State", bound=EngineState)


@isolated
def initial_state(engine: type[_State], pool: Pool) -> _State:
    """An engine's first state, in doubles."""
    with Arithmetic().active():
        return engine(pool, Arithmetic())


@isolated
def run_engine(
    state: EngineState,
    separate: Separate,
    eps: mpq,
    aim: mpq,
    run: Run,
    budget: QueryBudget | None = None,
) -> FeasiblePoint | Thin | OutOfQueries:
    """Run an engine from its present state to an answer, as a `Searcher` does."""
    pool = state.pool
    while True:
        status = _advance(state, aim, run)
        if status == BUSY:
            continue
        if status == CENTRE and (x := _exact_centre(state)) is not None:
            if budget is not None and not budget.take(state.norm()):
                return OutOfQueries()
            pooled = len(pool)
            if not separate(x):
                return FeasiblePoint(x)
            if len(pool) > pooled:
                continue
            # The exact point violates a row that it satisfies in floats, so they are too coarse.
        with state.arithmetic.active():
            thin = _certificate(state, eps)
        if thin is not None:
            return thin
        higher = state.arithmetic.higher()
        run.emit(PrecisionRaised(state.name, higher.bits))
        with higher.active():
            state.raise_precision(higher)


@isolated
def _advance(state: EngineState, aim: mpq, run: Run) -> int:
    tick()
    arithmetic, pool, begun = state.arithmetic, state.pool, time.perf_counter()
    with arithmetic.active(), np.errstate(all="ignore"):
        reachable = max(arithmetic.number(aim / 2), NOISE * arithmetic.unit)
        status, iterations = state.iterate(reachable)
    seconds = time.perf_counter() - begun
    run.emit(EngineAdvanced(state.name, pool.n, iterations, len(pool), seconds))
    run.spend(iterations)
    return status


@isolated
def _exact_centre(state: EngineState) -> Vector | None:
    """None if rounding errors have made it infinite or NaN."""
    with state.arithmetic.active():
        centre = state.centre().tolist()
    return tuple(map(mpq, centre)) if all(abs(x) < math.inf for x in centre) else None


@isolated
def _certificate(state: EngineState, eps: mpq) -> Thin | None:
    """The engine's weights, if they reach ε by more than this test's rounding error."""
    arithmetic, pool = state.arithmetic, state.pool
    with np.errstate(all="ignore"):
        numbers, weights = state.weights()
        numbers, weights = numbers[weights > 0], weights[weights > 0]
        if not len(numbers):
            return None
        weights = weights / weights.sum()
        reached = pool.residual(arithmetic, numbers, weights)
    if not reached + NOISE * arithmetic.unit < arithmetic.number(eps * EPS_MARGIN):
        return None
    pairs = zip(numbers.tolist(), weights.tolist(), strict=True)
    return Thin({i: mpq(mpfr(y) / pool.norms[i]) for i, y in pairs})
