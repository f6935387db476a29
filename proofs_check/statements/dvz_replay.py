"""DVZ's three recursions as printed, read against the log of a run with method="paper".

The engine's certificates are taken from the log. All that follows from them is worked out again
with the reference code: which step comes next, its ε, its rows, its δ̂ and its dual solution.
"""

from collections import deque
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import Any, TypeVar

from gmpy2 import mpq

from farkas.model.events import (
    ApproximateCertificate,
    Combination,
    DualSolved,
    EstimateFailed,
    Event,
    PulledBack,
    RowsFixed,
)
from proofs_check.claims import Claim, all_of, equal, holds
from proofs_check.reference.algebra import (
    Entries,
    Rows,
    Vector,
    added,
    combination,
    dot,
    independent,
    rank,
    residual,
    scaled,
)
from proofs_check.reference.conic import heavy_rows, is_basic, is_circuit, phi_squared, projected
from proofs_check.reference.polyhedra import delta_squared
from proofs_check.statements.dvz_cones import EngineRun, Meter, refutes
from proofs_check.trial import Trial

_Entry = TypeVar("_Entry")
_STEPS = EngineRun, ApproximateCertificate, RowsFixed, EstimateFailed, DualSolved, PulledBack
_ROUNDING = 1 - mpq(1, 10**12)
"""φ is irrational, so δ̂² may be this share of φ²."""


class Astray(Exception):
    """The run took a step that the paper does not take."""


@dataclass(frozen=True)
class _Fixed:
    rows: list[int]
    proven: bool


def _all(top: Sequence[int], levels: Sequence[_Fixed]) -> list[int]:
    return [*top, *(i for level in levels for i in level.rows)]


def watching(log: list[Any], M: Rows = ()) -> Callable[[Event], None]:
    """A listener that fills the log, and stops a run whose failures would never end."""

    def listen(event: Event) -> None:
        log.append(event)
        if isinstance(event, EstimateFailed):
            if not 0 < event.new_estimate <= event.estimate**2:
                raise Astray("a failure makes δ̂ its square or less")
            if M and event.estimate**2 <= delta_squared(M):
                raise Astray("only a δ̂ above δ fails")

    return listen


class Replay:
    """Each public method reads one recursion from the log, and adds to the claims."""

    def __init__(self, t: Trial, M: Rows, meter: Meter) -> None:
        self.t, self.M, self.n = t, list(M), len(M[0])
        self.log = deque[Any](entry for entry in meter.log if isinstance(entry, _STEPS))
        self.claims: list[Claim] = []
        self.recursions = 0
        self._lowest = mpq(1)
        """The lowest δ̂ since the recursion of §5 began."""

    def judge(self, recursion: Callable[["Replay"], object]) -> Claim:
        """That the log is this recursion, and nothing more."""
        try:
            recursion(self)
        except Astray as astray:
            return all_of(self.claims, holds(False, str(astray)))
        return all_of(self.claims, holds(not self.log, "the run ends where the paper's does"))

    def strong_feasibility(self, m1: Entries) -> None:
        """§3.1."""
        levels, estimate = list[_Fixed](), self._begin()
        while any(self._along(m1, F := _all([], levels))):
            if (run := self._run(F, estimate / (2 * self.n))).found:
                return
            if level := self._outcome(run, F, estimate, []):
                levels, estimate = [*levels, level], mpq(1, self.n)
            else:
                estimate = self._failure(estimate, F, by_phi=True)
        self._require(self._climb([], levels, scaled(-1, m1)), "circuits never fail")

    def validity(self, c: Entries, top: Sequence[int] = ()) -> bool:
        """§4.1, on the face of `top`; True if it ends with a point."""
        levels, estimate = list[_Fixed](), self._begin()
        while True:
            if any(self._along(c, F := _all(top, levels))):
                if (run := self._run(F, estimate**2 / (8 * self.n**2))).found:
                    return True
                if level := self._outcome(run, F, estimate, [c]):
                    levels.append(level)
                    continue
            elif self._climb(top, levels, c):
                return False
            levels, estimate = [], self._failure(estimate, top, by_phi=True)

    def minimum_ratio(self, c: Entries, d: Entries, d_rows: Sequence[int]) -> None:
        """§5, where d is a positive combination of `d_rows`."""
        if not self.validity(scaled(-1, d)) or self.validity(c, d_rows):
            return
        levels, estimate, self._lowest = list[_Fixed](), self._begin(), mpq(1)
        while True:
            F = _all([], levels)
            c_F, d_F = self._along(c, F), self._along(d, F)
            if independent([c_F, d_F]):
                run = self._run(F, estimate**2 / (8 * self.n**2))
                self._require(run.through >= len(run.accepted), "a cut passes through its point")
                gammas = sorted({-dot(c, x) / dot(d, x) for x in run.accepted}, reverse=True)
                if level := self._outcome(run, F, estimate, [added(c, d, g) for g in gammas]):
                    levels.append(level)
                    continue
            elif any(d_F) and self.validity(scaled(-1, d), F):
                gamma = -dot(c_F, d_F) / dot(d_F, d_F)
                if self._comes(DualSolved) and self._climb([], levels, added(c, d, gamma)):
                    return
            levels, estimate = [], self._failure(estimate, [], by_phi=False)

    def _begin(self) -> mpq:
        self.recursions += 1
        return mpq(1, self.n)

    def _run(self, F: Sequence[int], eps: mpq) -> EngineRun:
        run = self._next(EngineRun)
        self.claims.append(equal(run.eps, eps, "the ε of a run"))
        self._is_face(run.dimension, F)
        return run

    def _outcome(
        self, run: EngineRun, F: Sequence[int], estimate: mpq, objectives: Iterable[Entries]
    ) -> _Fixed | None:
        """The rows that Lemma 3.1, 4.1 or 5.1 fixes for one of the objectives; None if δ̂ fails."""
        near = self._next(ApproximateCertificate) if self._comes(ApproximateCertificate) else None
        if (
            near
            and not run.accepted
            and len(run.multipliers) > len(near.combination) + bool(near.tau)
        ):
            self.t.reach("a row dropped by Lemma 3.2")
        if self._comes(EstimateFailed):
            self._require(near and self.log[0].combination, "a lemma's failure has a witness")
            return None
        fixed, rows = self._next(RowsFixed), projected(self.M, F)
        J = [j for j, y in enumerate(self._weights(fixed.combination)) if y]
        if fixed.proven:
            self._require(is_circuit(self._weights(fixed.combination), rows), "a circuit of M^F")
        else:
            if near is None or not near.tau:
                raise Astray("heavy rows come from a certificate that weighs the objective")
            lam = scaled(1 / near.tau, self._weights(near.combination))
            heavy = (heavy_rows(lam, rows, self._along(c, F), estimate**2) for c in objectives)
            self._require(is_basic(lam, rows) and J and J in heavy, "J is the set of heavy rows")
        self._is_face(fixed.dimension, [*F, *J])
        return _Fixed(J, fixed.proven)

    def _failure(self, estimate: mpq, F: Sequence[int], by_phi: bool) -> mpq:
        """The next δ̂; the run goes on in the face of F."""
        failure, square = self._next(EstimateFailed), estimate**4
        self.claims.append(equal(failure.estimate, estimate, "the δ̂ that fails"))
        if failure.combination:
            self.t.reach("a failed δ̂")
            lam = self._weights(failure.combination)
            self.claims.append(refutes(lam, self.M, estimate))
            square = min(square, phi_squared(lam, self.M)) if by_phi else square
        else:
            self.t.reach("a failed δ̂ without a witness")
            self._require(not by_phi, "only §5 declares a failure")
        if not by_phi:  # §5 also takes over the δ̂ of its call of §4
            square = min(square, self._lowest**2)
        self._lowest = min(self._lowest, failure.new_estimate)
        lowered = _ROUNDING * square <= failure.new_estimate**2 <= square
        self._require(lowered, "δ̂ becomes min(δ̂², φ)" if by_phi else "δ̂ becomes δ̂²")
        self._is_face(failure.dimension, F)
        return failure.new_estimate

    def _climb(self, top: Sequence[int], levels: Sequence[_Fixed], c: Entries) -> bool:
        """A dual solution for c, level by level; False if Lemma 4.4 fails on the way."""
        y = self._dual(self._next(DualSolved).combination, _all(top, levels), c)
        for depth, level in reversed(list(enumerate(levels))):
            negative = any(y[j] < 0 for j in level.rows)
            if self._comes(EstimateFailed):
                self._require(negative and not level.proven, "only a repair of heavy rows fails")
                self.t.reach("a failure from Lemma 4.4")
                return False
            step = self._next(PulledBack)
            self._require((step.level, step.repaired) == (depth, negative), "a repair where needed")
            y = self._dual(step.combination, _all(top, levels[:depth]), c)
            if negative:
                self.t.reach(f"a dual repaired by {'a circuit' if level.proven else 'Lemma 4.4'}")
        return True

    def _dual(self, pairs: Combination, F: Sequence[int], c: Entries) -> Vector:
        y = self._weights(pairs)
        self.claims.append(equal(combination(y, self.M, self.n), tuple(c), "Mᵀy"))
        self._require(all(i in F for i, entry in enumerate(y) if entry < 0), "y ≥ 0 outside F")
        return y

    def _weights(self, pairs: Combination) -> Vector:
        given = dict(pairs)
        self._require(given.keys() <= set(self.M), "the rows are rows of M")
        return tuple(given.get(tuple(row), mpq(0)) for row in self.M)

    def _along(self, v: Entries, F: Sequence[int]) -> Vector:
        return residual(v, [self.M[i] for i in F])

    def _is_face(self, dimension: int, F: Sequence[int]) -> None:
        self._require(dimension == self.n - rank([self.M[i] for i in F]), "the face's dimension")

    def _comes(self, kind: type) -> bool:
        return bool(self.log) and isinstance(self.log[0], kind)

    def _next(self, kind: type[_Entry]) -> _Entry:
        self._require(self._comes(kind), f"the next step is {kind.__name__}")
        entry: _Entry = self.log.popleft()
        return entry

    def _require(self, condition: Any, text: str) -> None:
        if not condition:
            raise Astray(text)
