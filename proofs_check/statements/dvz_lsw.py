"""The cutting-plane method of Lee, Sidford and Wong (LSW): Lemma 21, and DVZ's 1.5 and 6.2.

Answers are checked before they leave an engine, so a slip inside one only costs cuts. Hence the
statements also watch the invariants from which LSW derive the count.
"""

from collections.abc import Iterable
from typing import Any

import numpy as np
from gmpy2 import mpq

import farkas
from farkas.engines.ball import BallPool
from farkas.engines.lsw import HybridBarrier, estimated_change
from farkas.engines.pool import Pool
from farkas.engines.search import initial_state, run_engine
from farkas.floating.arithmetic import Arithmetic
from farkas.kernels.jit import Array
from farkas.model.events import Event, PrecisionRaised
from farkas.model.run import Run
from proofs_check.claims import Claim, all_of, at_most, ball, holds
from proofs_check.reference.algebra import (
    Entries,
    Matrix,
    Rows,
    Vector,
    added,
    combination,
    dot,
    identity,
    inverse,
    product,
    quadratic,
    scaled,
    squared,
    transposed,
    vector,
)
from proofs_check.registry import statement
from proofs_check.statements.dvz_ball_claims import approximate_farkas, cone_over
from proofs_check.statements.dvz_ball_instances import Body, Round, body, inner_point, radius
from proofs_check.statements.dvz_engines import Steps, point_or_certificate
from proofs_check.statistics import growth
from proofs_check.trial import Trial

_LAMBDA, _C_E = mpq(1, 9), mpq(3, 100)
"""The regulariser and the weight of the logarithmic barrier, as the manual gives them."""
_DIMENSIONS, _DIGITS = (2, 4, 12), (3, 6, 12)


def inverse_hessian(A: Rows, weights: Entries, regulariser: mpq) -> Matrix:
    """(AᵀWA + λI)⁻¹."""
    H = product(transposed(A), [scaled(w, a) for w, a in zip(weights, A, strict=True)])
    return inverse([added(h, e, regulariser) for h, e in zip(H, identity(len(H)), strict=True)])


def leverages(A: Rows, weights: Entries, regulariser: mpq) -> Vector:
    M = inverse_hessian(A, weights, regulariser)
    return tuple(w * quadratic(M, a) for w, a in zip(weights, A, strict=True))


def rounded(values: Iterable[Any]) -> Vector:
    """To doubles, which keeps exact arithmetic on an engine's state quick."""
    return tuple(mpq(float(value)) for value in values)


def invariants(t: Trial) -> Claim:
    """LSW's Lemmas 21 and 22, on average over the queries of one run: τ is near ψ, the query is
    near the centre, and rows are few. The polytope holds K, and its sides stay put."""
    n = 4
    K, pool = Round(n, inner_point(t, n, mpq(1)), mpq(0)), BallPool(n, 1)
    t.note(watched=K)
    engine, errors, distances, claims = initial_state(HybridBarrier, pool), [], [], []

    def separate(x: Vector) -> list[int]:
        rows, slack, estimates = engine.polytope()
        A, s, tau = [rounded(a) for a in rows], rounded(slack), rounded(estimates)
        weights = rounded([1 / each**2 for each in s])
        psi = rounded(leverages(A, weights, _LAMBDA))
        pulls = rounded([(_C_E + y) / each for y, each in zip(tau, s, strict=True)])
        curvatures = rounded([(_C_E + y) * w for y, w in zip(psi, weights, strict=True)])
        gradient = added(scaled(_LAMBDA, x), combination(pulls, A, n), -1)
        distances.append(quadratic(inverse_hessian(A, curvatures, _LAMBDA), gradient))
        errors.append(sum(map(abs, added(tau, psi, -1))) / n)
        inside = all(y + dot(a, added(K.centre, x, -1)) > 0 for a, y in zip(A, s, strict=True))
        claims.extend([holds(inside, "the polytope holds K"), at_most(len(A), 6 * n, "rows kept")])
        drifts = [abs(y - dot(a, x) - 1) for a, y in zip(A, s, strict=True) if a.count(0) == n - 1]
        claims.append(at_most(max(drifts, default=0), mpq(1, 10**9), "the drift of the box"))
        return [pool.number(row, 1)] if (row := K(x)) else []

    steps = Steps()

    def listen(event: Event) -> None:
        steps(event)
        if isinstance(event, PrecisionRaised) or steps.count > 60 * n:
            raise ArithmeticError("60n cuts in doubles did not reach ε = 10⁻⁶")

    with Run(None, listen) as run:
        run_engine(engine, separate, mpq(1, 10**6), mpq(1, 10**6), run)
    return all_of(
        claims,
        at_most(sum(rounded(errors)) / len(errors), mpq(1, 10), "the mean of ‖τ − ψ‖₁/n"),
        at_most(sum(rounded(distances)) / len(errors), mpq(1, 4), "the mean squared centrality"),
    )


def unbiased_changes(t: Trial) -> Claim:
    """LSW's Theorem 33: with 4,000 probes the estimate is the true change of the scores."""
    A = [*identity(2), *t.matrix(4, 2, size=2)]
    old, new = (vector(t.integer(4, 8) for _ in A) for _ in range(2))
    t.note(A=A, old=old, new=new)
    v, w, rows = (np.array(x, float) for x in (old, new, A))
    whitened = np.linalg.qr(rows * np.sqrt(w)[:, None])[0]
    estimate = estimated_change(whitened, v / w, np.random.default_rng(t.seed()), 4000)
    change = added(leverages(A, new, mpq()), leverages(A, old, mpq()), -1)
    size = sum((b / a - 1) ** 2 for a, b in zip(old, new, strict=True))
    return at_most(squared(added(rounded(estimate), change, -1)), size / 2000, "the squared error")


def rates(t: Trial, by_n: list[int], by_digits: list[int]) -> Claim:
    """Cuts are linear in n and in log(1/ε), and the constant is no worse than usual."""
    return all_of(
        growth(_DIMENSIONS, by_n, exponent=t.either(mpq(4, 3), mutant=mpq(3, 4)), text="in n, the"),
        growth(_DIGITS, by_digits, exponent=mpq(4, 3), text="in log(1/ε), the"),
        at_most(by_n[-1], 3 * _DIMENSIONS[-1] * ball(10**6).log(), "cuts against 3n·ln(1/ε)"),
    )


@statement(
    "dvz-theorem-1.5",
    source="DVZ, Theorem 1.5",
    gist="Approx-Conic-Dual takes O(n log(1/ε)) calls, and its certificate has O(n) rows.",
    mutant="the calls grow like n^(3/4)·log(1/ε)",
    judge="the answer exactly; fitted rates, allowed 1/3 above the exponent; at most 8n rows",
    trials=5,
    tests="both",
)
def approximate_conic_dual(t: Trial) -> Claim:
    """The cone is that over a body at height 1. The paper's proof uses a successor of LSW, to
    save arithmetic, which is not counted here."""
    claims = []

    def cuts(K: Body, eps: mpq) -> int:
        n, steps, (oracle, answers) = K.n + 1, Steps(), cone_over(K)
        t.note(**{f"K_{len(t.notes)}": (K, eps)})

        answer = farkas.engines.approx_conic_dual(n, oracle, eps, "lsw", callback=steps)
        if answer.point is not None:
            claims.append(holds(oracle(answer.point) is None, "the point is in the cone"))
        else:
            rows, multipliers = zip(*answer.multipliers or (), strict=True)
            claims.append(holds(set(rows) <= set(answers), "only the oracle's rows are weighed"))
            claims.append(approximate_farkas(multipliers, rows, [0] * len(rows), mpq(1), eps))
            claims.append(at_most(len(rows), 8 * n, "rows"))
        return max(len(answers), steps.count)

    def ray(n: int, digits: int) -> int:
        return cuts(Round(n, inner_point(t, n, mpq(1)), mpq(0)), mpq(1, 10**digits))

    for size in 0, mpq(-1, 10**7), mpq(1, 10**4):
        cuts(body(t, t.integer(1, 4), mpq(size), mpq(1)), mpq(1, 10**5))
    by_n, by_digits = [ray(n, 6) for n in _DIMENSIONS], [ray(3, k) for k in _DIGITS]
    return all_of(claims, rates(t, by_n, by_digits))


@statement(
    "dvz-theorem-6.2",
    source="DVZ, Theorem 6.2",
    gist="LSW's method finds a point, or proves ε-thinness, within O(n log(nr/ε)) calls.",
    mutant="the calls grow like n^(3/4)·log(nr/ε)",
    judge="the answer exactly; fitted growth rates, allowed 1/3 above the exponent; the engine's "
    "state against exact leverage scores",
    trials=5,
    tests="both",
)
def lee_sidford_wong(t: Trial) -> Claim:
    """LSW's own constants lead to bounds on the calls that no run could refute. `lsw-lemma-21` has
    the sharp bounds on the state. Arithmetic is not counted."""
    r, claims = radius(t), [invariants(t), unbiased_changes(t)]

    def cuts(K: Body, eps: mpq) -> int:
        steps = Steps()
        t.note(**{f"K_{len(t.notes)}": (K, eps)}, r=r)
        answer = farkas.engines.approx_farkas(K.n, K, r, eps, "lsw", callback=steps)
        claims.append(point_or_certificate(K, r, eps, answer))
        return max(K.calls, steps.count)

    def point(n: int, digits: int) -> int:
        return cuts(Round(n, inner_point(t, n, r), mpq(0)), r / 10**digits)

    for size in 0, mpq(-1, 10**7), mpq(1, 10**4):
        cuts(body(t, t.integer(1, 4), r * size, r), r / 10**5)
    cuts(body(t, 1, mpq(0), r), r / 10**20)  # beyond doubles
    by_n, by_digits = [point(n, 6) for n in _DIMENSIONS], [point(3, k) for k in _DIGITS]
    return all_of(claims, rates(t, by_n, by_digits))


class Watched(HybridBarrier):
    """The engine, judged before each step, cut and drop. The true scores come from an SVD of the
    pool's rows, and c_e is the manual's c_d/2, whatever the engine takes it to be."""

    def __init__(self, pool: Pool, arithmetic: Arithmetic) -> None:
        self.errors: list[float] = []
        """‖τ − ψ‖∞/c_e."""
        self.centralities: list[float] = []
        """δ/√(c_e + μ), at cuts and drops."""
        self.jumps: list[float] = []
        """By how much a cut or a drop changed τ − ψ."""
        self.sketched = self.replaced = 0
        super().__init__(pool, arithmetic)

    def _judge(self) -> tuple[Array, float]:
        """Record the error; returns τ − ψ and the relative centrality."""
        rows, slack, tau = (part.astype(float) for part in self.polytope())
        m, n, c_e, root = len(rows), self.pool.n, self._least_leverage / 2, float(_LAMBDA) ** 0.5
        U = np.linalg.svd(np.vstack([rows / slack[:, None], root * np.eye(n)]), False)[0]
        psi = (U[:m] ** 2).sum(axis=1)
        gradient = root * self.centre().astype(float) @ U[m:] - (c_e + tau) @ U[:m]
        hessian = (U.T * np.append(c_e + psi, np.ones(n))) @ U
        self.errors.append(abs(tau - psi).max() / c_e)
        return tau - psi, (gradient @ np.linalg.solve(hessian, gradient) / (c_e + psi.min())) ** 0.5

    def _step(self, move: Array) -> None:
        self._judge()
        super()._step(move)
        self.sketched += len(self._tau)

    def _correct(self) -> None:
        before = self._tau.copy()
        super()._correct()
        self.replaced += int((before != self._tau).sum())

    def _add(self, number: int, row: Array, slack: Any) -> None:
        error, centrality = self._judge()
        super()._add(number, row, slack)
        self.centralities.append(centrality)
        self.jumps.append(abs(self._judge()[0] - np.append(error, 0)).max())

    def _drop(self, i: int) -> None:
        error, centrality = self._judge()
        super()._drop(i)
        self.centralities.append(centrality)
        self.jumps.append(abs(self._judge()[0] - np.delete(error, i)).max())


@statement(
    "lsw-lemma-21",
    source="LSW, Lemma 21",
    gist="Every estimate τᵢ stays within c_e/3 of its leverage score, and every query is central.",
    mutant="every estimate stays within c_e/8",
    judge="every state of runs with n up to 20, against scores in doubles",
    trials=1,
    tests="both",
)
def estimates_and_centrality(t: Trial) -> Claim:
    """The bounds are those that Lemmas 14 and 19 assume; with the paper's constants, Lemma 21 has
    1/400 in both. The first makes every weight c_e + eᵢ at least 2c_e/3. The sketches must do most
    of the work, since replacing every estimate by its score would keep the bound too."""

    def watch(n: int, eps: mpq) -> Claim:
        K, pool, steps = Round(n, inner_point(t, n, mpq(1)), mpq(0)), BallPool(n, 1), Steps()
        t.note(**{f"K_{n}": (K, eps)})
        engine = initial_state(Watched, pool)

        def separate(x: Vector) -> list[int]:
            return [pool.number(row, 1)] if (row := K(x)) else []

        def listen(event: Event) -> None:
            steps(event)
            if isinstance(event, PrecisionRaised) or steps.count > 60 * n:
                raise ArithmeticError(f"60n cuts in doubles did not reach ε = {eps}")

        with Run(None, listen) as run:
            run_engine(engine, separate, eps, eps, run)
        t.require(engine.sketched)
        error, centrality, jump = rounded(
            map(np.max, (engine.errors, engine.centralities, engine.jumps))
        )
        return all_of(
            at_most(error, t.either(mpq(1, 3), mutant=mpq(1, 8)), f"‖τ − ψ‖∞/c_e at n = {n}"),
            at_most(centrality, mpq(1, 10), f"δ/√(c_e + μ) at n = {n}"),
            at_most(jump, mpq(1, 10**6), "the change of τ − ψ by a cut or drop (Lemmas 17, 18)"),
            at_most(
                engine.replaced, mpq(engine.sketched, 4 if n < 20 else 20), "estimates replaced"
            ),
        )

    return all_of(watch(n, mpq(1, 10**3)) for n in (t.integer(2, 5), t.integer(6, 12), 20))
