"""The cone of Lemma 5.1 with a sliding objective cut, and the search for that cut's level.

In `SlidingCone`, as in the paper, the oracle answers a feasible point with the objective cut
through that point, and one run of the engine ends with a certificate. In `GuessingCone` the cut may
go deeper, to a guessed target. If the engine then finds no point, its certificate bounds the
optimum from the other side, and it starts again with a nearer target. The outcome is the lemma's,
after tens of feasible points and not thousands.
"""

from collections.abc import Callable
from dataclasses import dataclass

from gmpy2 import mpq

from farkas.conic.cone import Face
from farkas.conic.thresholds import MAX_GAP_DIVISOR, MAX_GUESSES, MAX_MISSES, TARGET_STEP
from farkas.engines.search import Searcher, Thin
from farkas.model.numbers import ONE, ZERO, Sparse, Vector, dot
from farkas.rational.caratheodory import Circuit, caratheodory
from farkas.rational.sparse import magnitude, norm_above, plus, scaled


@dataclass
class Ratio:
    """The problem min c·x/d·x, with the best point so far; γ is minus its ratio."""

    c: Sparse
    d: Sparse
    d_proof: Sparse
    """Nonnegative weights that sum to d."""
    x: Vector
    improved: Callable[[Vector], None] = lambda _: None
    bounded: Callable[[mpq], None] = lambda _: None
    """Called with each γ that bounds the face up to rounding errors."""

    def __post_init__(self) -> None:
        self.gamma = self.gamma_at(self.x)

    def gamma_at(self, x: Vector) -> mpq:
        return -dot(self.c, x) / dot(self.d, x)

    def offer(self, x: Vector) -> None:
        """Keep a point of the cone with d·x > 0 if it is the best so far."""
        if (gamma := self.gamma_at(x)) > self.gamma:
            self.x, self.gamma = x, gamma
            self.improved(x)

    @property
    def objective(self) -> Sparse:
        """c + γd, which is valid for the cone exactly when the best point is optimal."""
        return plus(self.c, self.gamma, self.d)


class SlidingCone:
    """The points of a face that beat each one so far. The oracle cuts off every query."""

    def __init__(self, face: Face, ratio: Ratio) -> None:
        self._face, self._ratio = face, ratio
        self._pool, self._separate_face = face.oracle([ratio.d])
        self._c, self._d = face.image(ratio.c), face.image(ratio.d)
        self._proof = {i: y for i, y in ratio.d_proof.items() if face.image(face.cone.rows[i])}
        """d's proof without the rows that vanish on the face, each of which would be a circuit."""
        self._targets: dict[int, mpq] = {}
        """The level γ of each objective row -(c + γd) in the pool."""

    def certificate(self, search: Searcher, eps: mpq, aim: mpq) -> tuple[Sparse, mpq, mpq]:
        """Weights λ, τ and the γ of a point of the cone, with Σ λm ≈ τ(c + γd)."""
        weights, on_targets = self._run(search, eps, aim)
        gamma = max([target for target, _ in on_targets], default=self._ratio.gamma)
        shift = sum([y * (gamma - target) for target, y in on_targets], ZERO)
        return plus(weights, shift, self._proof), sum([y for _, y in on_targets], ZERO), gamma

    def _run(self, search: Searcher, eps: mpq, aim: mpq) -> tuple[Sparse, list[tuple[mpq, mpq]]]:
        """One run's weights on the cone's rows, and each objective row's γ with its weight."""
        outcome = search(self._pool, self._separate, eps, aim)
        assert isinstance(outcome, Thin)  # the oracle accepts no point
        weights, strict = self._face.on_cone_rows(outcome.weights)
        on_targets = [(self._targets[k], y) for k, y in strict.items() if k in self._targets]
        return plus(weights, strict.get(0, ZERO), self._proof), on_targets

    def _separate(self, y: Vector) -> list[int]:
        return self._separate_face(y) or [self._objective_cut(self._face.lift(y))]

    def _objective_cut(self, x: Vector) -> int:
        """The objective row that cuts off a feasible point."""
        self._ratio.offer(x)
        return self._add(self._ratio.gamma_at(x))

    def _add(self, target: mpq) -> int:
        number = self._pool.add(scaled(plus(self._c, target, self._d), -1))
        self._targets[number] = target
        return number


class GuessingCone(SlidingCone):
    """The points of a face that beat a target, which is no lower than the best point's γ."""

    def certificate(self, search: Searcher, eps: mpq, aim: mpq) -> tuple[Sparse, mpq, mpq]:
        self._upper: mpq | None = None
        self._longest_step: mpq | None = None
        self._gap_divisor, self._misses, self._runs = 2, 0, 0
        d_norm = norm_above(self._d)
        while True:
            self._pool.live[list(self._targets)] = False
            self._cut()
            weights, tau, upper = self._merge(*self._run(search, eps, aim))
            self._runs += 1
            gap = upper - self._ratio.gamma
            if tau * gap * d_norm <= 16 * aim:
                return plus(weights, tau * max(-gap, ZERO), self._proof), tau, self._ratio.gamma
            if len(weights) >= self._face.dimension:  # more rows than a vertex of the dual needs
                upper -= self._surplus(weights) / tau
            self._upper = upper if self._upper is None else min(upper, self._upper)
            self._ratio.bounded(self._upper)
            self._gap_divisor = 2 if self._gap_divisor > 2 else 8
            self._misses += 1

    def _objective_cut(self, x: Vector) -> int:
        before = self._ratio.gamma
        self._ratio.offer(x)
        if self._misses >= MAX_MISSES or self._longest_step:
            # Only the paper's cut found a point, so its gain is a better guide than the bounds.
            self._longest_step = TARGET_STEP * (self._ratio.gamma - before)
        self._gap_divisor, self._misses = min(self._gap_divisor**2, MAX_GAP_DIVISOR), 0
        return self._cut()

    def _cut(self) -> int:
        """Add the objective row for a new target, which is no lower than the best point's γ."""
        gamma = self._ratio.gamma
        step = TARGET_STEP * norm_above(plus(self._c, gamma, self._d)) / norm_above(self._d)
        if self._upper is not None and self._upper <= gamma:  # it was off by a rounding error
            self._upper = None
        if self._upper is not None:
            step = min(step, (self._upper - gamma) * (1 - mpq(1, self._gap_divisor)))
        step = min(step, self._longest_step or step)
        grid = mpq(2) ** magnitude(step) / (16 * self._gap_divisor)
        guessing = self._misses < MAX_MISSES and self._runs < MAX_GUESSES
        return self._add((gamma + step) // grid * grid if guessing else gamma)

    def _merge(self, weights: Sparse, on_targets: list[tuple[mpq, mpq]]) -> tuple[Sparse, mpq, mpq]:
        """Write a certificate as Σ λm ≈ τ(c + γd) with the least γ; returns λ, τ and that γ."""
        tau = sum([y for _, y in on_targets], ZERO)
        if not tau:
            return weights, tau, self._ratio.gamma
        spare = min(weights.get(i, ZERO) / y for i, y in self._proof.items())
        level = sum(y * target for target, y in on_targets)
        return plus(weights, -spare, self._proof), tau, (level - spare) / tau

    def _surplus(self, weights: Sparse) -> mpq:
        """A multiple of d that Σ λm can spare and still be a nonnegative sum of these rows.

        Weights that are spread over many rows prove little more than that the target was too
        high. The search would be a bisection, with a run of the engine for each bit of 1/ε.
        Carathéodory's reduction moves the weights to a vertex of the dual.
        """
        face, d = self._face, -1
        rows = {i: face.cone.rows[i] for i in (*weights, *face.fixed)} | {d: self._ratio.d}
        basic = caratheodory(rows, weights | {d: ZERO}, lambda i: ONE * (i == d), face.fixed)
        return ZERO if isinstance(basic, Circuit) else basic.weights.get(d, ZERO)
