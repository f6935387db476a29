"""The loop that every built-in engine runs in: kernel, oracle, and the climb in precision."""

import math
import time
from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, ClassVar, Protocol, TypeAlias, TypeVar

import numpy as np
from gmpy2 import mpfr, mpq

from farkas.engines.pool import Pool
from farkas.floating.arithmetic import Arithmetic
from farkas.kernels.jit import BUSY, CENTRE, Array
from farkas.model.events import EngineAdvanced, PrecisionRaised
from farkas.model.isolation import isolated
from farkas.model.numbers import Sparse, Vector
from farkas.model.outcomes import FeasiblePoint
from farkas.model.run import Run, tick

Separate: TypeAlias = Callable[[Vector], list[int]]
"""The numbers of pool rows that cut a point off, after adding them; none if it is accepted."""

NOISE = 16
"""What a kernel computes is not believed below this many rounding units."""


@dataclass(frozen=True)
class Thin:
    """Positive weights on pool rows with Σ λ‖m‖ ≈ 1 and Σ λu + ‖Σ λm‖ < ε, up to rounding."""

    weights: Sparse


class Searcher(Protocol):
    """An engine as the solvers see it, at work for one run."""

    @property
    def run(self) -> Run: ...

    @property
    def finishes_exactly(self) -> bool:
        """Whether going on to the limit of doubles costs next to nothing."""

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
    def climb(self, arithmetic: Arithmetic) -> None:
        """Go on from the present state at a higher precision."""


@dataclass(frozen=True)
class KernelSearch:
    """Runs an `EngineState` against an oracle."""

    method: type[EngineState]
    run: Run

    @property
    def finishes_exactly(self) -> bool:
        return self.method.finishes_exactly

    def __call__(self, pool: Pool, separate: Separate, eps: mpq, aim: mpq) -> FeasiblePoint | Thin:
        return drive(started(self.method, pool), separate, eps, aim, self.run)


_State = TypeVar("_State", bound=EngineState)


@isolated
def started(method: type[_State], pool: Pool) -> _State:
    """An engine's first state, in doubles."""
    with Arithmetic().active():
        return method(pool, Arithmetic())


@isolated
def drive(
    method: EngineState, separate: Separate, eps: mpq, aim: mpq, run: Run
) -> FeasiblePoint | Thin:
    """Run an engine from its present state to an answer, as a `Searcher` does."""
    pool = method.pool
    while True:
        status = _advance(method, aim, run)
        if status == BUSY:
            continue
        if status == CENTRE and (x := _exact_centre(method)) is not None:
            pooled = len(pool)
            if not separate(x):
                return FeasiblePoint(x)
            if len(pool) > pooled:
                continue
            # The exact point violates a row that it passes in floating point: a stall.
        with method.arithmetic.active():
            thin = _certificate(method, eps)
        if thin is not None:
            return thin
        higher = method.arithmetic.higher()
        run.emit(PrecisionRaised(method.name, higher.bits))
        with higher.active():
            method.climb(higher)


@isolated
def _advance(method: EngineState, aim: mpq, run: Run) -> int:
    tick()
    arithmetic, pool, begun = method.arithmetic, method.pool, time.perf_counter()
    with arithmetic.active(), np.errstate(all="ignore"):
        reachable = max(arithmetic.number(aim / 2), NOISE * arithmetic.unit)
        status, iterations = method.iterate(reachable)
    seconds = time.perf_counter() - begun
    run.emit(EngineAdvanced(method.name, pool.n, iterations, len(pool), seconds))
    run.spend(iterations)
    return status


@isolated
def _exact_centre(method: EngineState) -> Vector | None:
    """None if rounding errors have made it infinite or NaN."""
    with method.arithmetic.active():
        centre = method.centre().tolist()
    return tuple(map(mpq, centre)) if all(abs(x) < math.inf for x in centre) else None


@isolated
def _certificate(method: EngineState, eps: mpq) -> Thin | None:
    """The method's weights, if they reach ε by more than the rounding error of finding so."""
    arithmetic, pool = method.arithmetic, method.pool
    with np.errstate(all="ignore"):
        numbers, weights = method.weights()
        numbers, weights = numbers[weights > 0], weights[weights > 0]
        if not len(numbers):
            return None
        weights = weights / weights.sum()
        rows, offsets = pool.rounded(arithmetic)
        reached = weights @ offsets[numbers] + arithmetic.norms(weights @ rows[numbers])
    if not reached + NOISE * arithmetic.unit < arithmetic.number(eps * mpq(15, 16)):
        return None
    pairs = zip(numbers.tolist(), weights.tolist(), strict=True)
    return Thin({i: mpq(mpfr(y) / pool.norms[i]) for i, y in pairs})
