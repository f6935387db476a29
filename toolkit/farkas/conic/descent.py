"""The recursion of DVZ §§3-5 as a stack: down through ever smaller faces, and back up."""

from collections.abc import Iterable
from dataclasses import dataclass

from gmpy2 import isqrt, mpq

from farkas.conic.cone import Face
from farkas.conic.policy import PRACTICAL, Policy
from farkas.engines.search import Searcher
from farkas.model.events import DualSolved, EstimateFailed, PulledBack, RowsFixed
from farkas.model.numbers import ZERO, Sparse
from farkas.rational.caratheodory import Circuit, Independent, basic_solution
from farkas.rational.pull_back import Failure, pull_back
from farkas.rational.sparse import magnitude, norm_below, plus


@dataclass(frozen=True)
class Heavy:
    """Weights λ ≥ 0 on independent rows whose sum is near c + γd, and rows J that are heavy:

    λⱼ‖mⱼ‖ > ‖Σ λm - (c + γd)‖/δ̂. If δ̂ ≤ δ, they may be made tight (Lemmas 4.2 and 5.2).
    """

    weights: Sparse
    rows: tuple[int, ...]
    gamma: mpq = ZERO


@dataclass(frozen=True)
class _Level:
    above: tuple[int, ...]
    """The rows that were fixed before."""
    rows: tuple[int, ...]
    reason: Circuit | Heavy
    face: Face | None
    """For heavy rows, the face above, in whose coordinates their residual was measured."""


class Descent:
    """The rows fixed so far, why each was fixed, and the estimate δ̂.

    Dual solutions are weights on the cone's own rows with the exact sum wanted. Within a face,
    those on the fixed rows may be negative; going up a level makes that level's nonnegative.
    """

    def __init__(self, top: Face, search: Searcher, policy: Policy = PRACTICAL) -> None:
        self.top = self.face = top
        self.search, self.run, self.policy = search, search.run, policy
        self._levels: list[_Level] = []
        self._inner: Descent | None = None
        self.reset_estimate()

    def inner(self) -> "Descent":
        """A descent for a problem on the present face. `fail` takes over its δ̂ if lower."""
        self._inner = Descent(self.face, self.search, self.policy)
        return self._inner

    def fresh(self, rows: Iterable[int] = ()) -> "Descent":
        """A descent for another problem, from the top face with these rows fixed as well."""
        return Descent(self._face((*self.top.fixed, *rows)), self.search, self.policy)

    def _face(self, rows: Iterable[int]) -> Face:
        return self.policy.face(self.top.cone, rows)

    def has_gamma_above(self, gamma: mpq) -> bool:
        """Whether some level's heavy rows came with a point whose γ is larger."""
        reasons = [level.reason for level in self._levels]
        return any(isinstance(reason, Heavy) and reason.gamma > gamma for reason in reasons)

    @property
    def is_proven(self) -> bool:
        """Whether no fixed row rests on δ̂, so that the face has all points of the top one."""
        return all(isinstance(level.reason, Circuit) for level in self._levels)

    def reset_estimate(self) -> None:
        self.estimate = mpq(1, max(self.top.cone.n, 2))

    def fix(self, reason: Circuit | Heavy) -> None:
        """Go down to the face on which a circuit's rows, or the heavy rows, are tight."""
        cone, above = self.face.cone, self.face.fixed
        proven = isinstance(reason, Circuit)
        rows = tuple(reason.weights.keys() - above) if isinstance(reason, Circuit) else reason.rows
        self._levels.append(_Level(above, rows, reason, None if proven else self.face))
        self.face = self._face(above + (rows[1:] if proven else rows))
        if self.run.listener:
            weights = {i: reason.weights[i] for i in rows}
            self.run.emit(RowsFixed(cone.written_out(weights), proven, self.face.dimension))

    def fail(self, failure: Failure | None, *, by_phi: bool = True, restart: bool = True) -> None:
        """Lower δ̂ to min(δ̂², φ), and undo every level that rested on it.

        As printed, §5 only squares δ̂ and may have no witness, and §§4-5 undo the circuits too.
        """
        old, self.estimate = self.estimate, self.estimate**2
        if failure is not None:
            assert 0 < failure.phi_squared < old**2, "a failure must refute the estimate"
            if by_phi:
                self.estimate = min(self.estimate, self._root_below(failure.phi_squared))
        if self._inner is not None:  # else each δ̂ could pay again for the inner descent's lowest
            self.estimate = min(self.estimate, self._inner.estimate)
        for depth, level in enumerate(self._levels):
            if isinstance(level.reason, Heavy) or (restart and not self.policy.warm_starts):
                self.face = self._face(level.above)
                del self._levels[depth:]
                break
        if self.run.listener:
            witness = self.face.cone.written_out(failure.weights) if failure else ()
            self.run.emit(EstimateFailed(witness, old, self.estimate, self.face.dimension))

    def _root_below(self, square: mpq) -> mpq:
        """A power of two, which keeps numbers short, or else the root to about fifteen digits."""
        if self.policy.guesses:
            return mpq(2) ** ((magnitude(square) - 1) // 2)
        top, bottom = square.numerator, square.denominator
        return norm_below({0: mpq(isqrt(top * bottom << 128), bottom << 64)})

    def ascend(
        self, y: Sparse, gamma: mpq = ZERO, d_proof: Sparse | None = None
    ) -> Independent | Failure:
        """Pull a dual solution for c + γd in the present face back to a basic one at the top.

        γ must be at least that of every level, and `d_proof` sums to d.
        """
        rows, written_out = self.face.cone.rows, self.face.cone.written_out
        if self.run.listener:
            self.run.emit(DualSolved(written_out(y), self.face.dimension))
        for depth, level in reversed(list(enumerate(self._levels))):
            negative = [i for i in level.rows if y.get(i, ZERO) < 0]
            match level.reason:
                case Circuit(circuit) if negative:
                    y = plus(y, max(-y[i] / circuit[i] for i in negative), circuit)
                case Heavy(weights, _, level_gamma) if negative:
                    heavy = plus(weights, gamma - level_gamma, d_proof or {})
                    assert level.face is not None
                    # Weights on F that leave only the residual's image as the difference.
                    heavy = plus(y, 1, level.face.lifted(plus(heavy, -1, y)))
                    outcome = pull_back(rows, heavy, y, level.above)
                    if isinstance(outcome, Failure):
                        return outcome
                    y = outcome.weights
            if self.run.listener:
                self.run.emit(PulledBack(depth, bool(negative), written_out(y)))
        if y.keys() <= set(self.face.fixed):
            return Independent(y)
        return Independent(basic_solution(rows, y, self.top.fixed))
