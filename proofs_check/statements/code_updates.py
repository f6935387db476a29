"""Updates that leave the answer right when they go wrong, each against its formula."""

from collections.abc import Callable
from copy import copy, deepcopy
from typing import Any

import numpy as np
from gmpy2 import mpq

from farkas.conic import thresholds
from farkas.conic.cone import Face, PolyhedralCone
from farkas.conic.levels import GuessingCone, Ratio
from farkas.engines import lsw
from farkas.engines.ellipsoid import Ellipsoid
from farkas.engines.registry import searcher
from farkas.engines.rescaling import Rescaling
from farkas.kernels import von_neumann
from farkas.kernels.jit import CENTRE, Array
from farkas.model.numbers import dense, sparse
from farkas.model.run import Run
from proofs_check.claims import Claim, all_of, equal, holds
from proofs_check.reference.algebra import added, combination, root_below, scaled, squared, vector
from proofs_check.reference.polyhedra import maximum
from proofs_check.registry import statement
from proofs_check.statements.code_convex import polytope
from proofs_check.statements.dvz_ball_instances import (
    Polyhedron,
    Round,
    basis,
    inner_point,
    spanning,
)
from proofs_check.statements.form_steps import is_certified
from proofs_check.statements.tracing import ALLOWANCE, TRACED, near, trace
from proofs_check.trial import Trial


def close(actual: Any, wanted: Any, text: str, scale: Any = None) -> Claim:
    """`near`, for arrays of doubles of any shape."""
    return near(np.ravel(actual), vector(np.ravel(wanted)), text, scale)


def flat_cone(t: Trial, n: int) -> Polyhedron:
    t.note(A=(A := spanning(t, basis(t, n))[0]))
    return Polyhedron(n, A, scaled(0, range(n + 1)))


def lone_point(t: Trial, n: int) -> Round:
    t.note(K=(K := Round(n, inner_point(t, n, mpq(1)), mpq(0))))
    return K


@statement(
    "code-lsw-steps",
    source="farkas, engines/lsw.py",
    gist="Each centring step, cut and drop of the lsw engine is the one that its formula gives.",
    mutant="a centring step is Newton's for the matrix Q",
    judge=TRACED,
    trials=12,
    tests="implementation",
)
def lsw_steps(t: Trial) -> Claim:
    n, claims, ridge = t.integer(2, 4), list[Claim](), lsw._REGULARISER

    class Watched(lsw.HybridBarrier):
        def _barrier(self) -> tuple[Array, Array, Array]:
            """S⁻¹A, the inverse of AᵀS⁻²A + λI, and the leverage scores."""
            A = self.polytope()[0] / self._slack[:, None]
            inverse = np.linalg.inv(A.T @ A + ridge * np.eye(n))
            return A, inverse, ((A @ inverse) * A).sum(axis=1)

        def _step(self, move: Array) -> None:
            (A, _, psi), x, slack = self._barrier(), self._centre, self._slack
            descent = (self.c_e + self._tau) @ A - ridge * x
            d = np.linalg.solve((A.T * (self.c_e + psi)) @ A + ridge * np.eye(n), descent)
            gain, rates = descent @ d, A @ d
            length = t.either(gain / (gain + 2 * (psi - psi**2) @ rates**2), mutant=1)
            length = min(length, lsw._MAX_SLACK_CHANGE / abs(rates).max())
            needed = gain > 0.999 * lsw._MAX_CENTRALITY**2 * (self.c_e + psi.min())
            super()._step(move)
            claims.append(holds(needed, "no step starts at a central point"))
            claims.append(close(self._centre - x, length * d, "the step"))
            claims.append(close(self._slack / slack, 1 + length * rates, "the slacks"))

        def _add(self, number: int, row: Array, slack: Any) -> None:
            (rows, offsets), (_, inverse, psi) = self.pool.rounded(self.arithmetic), self._barrier()
            a, depths = rows[number], rows @ self._centre + offsets
            claims.append(close(a @ inverse @ a / slack**2, lsw._CUT_LEVERAGE, "the cut's place"))
            claims.append(close(depths[number], depths.min(), "the most violated row cuts", 1))
            claims.append(holds(psi.min() > 0.999 * self._least_leverage, "drops come first"))
            super()._add(number, row, slack)

        def _drop(self, i: int) -> None:
            psi = self._barrier()[2]
            claims.append(close(psi[i], min(*psi, self._least_leverage), "the least score goes"))
            super()._drop(i)

    def watch(state: Any, step: Callable[[], Any]) -> Claim:
        if not len(state.pool):
            claims.append(close(state._tau, state._barrier()[2], "the first estimates"))
        step()
        y, (rows, slack, tau) = state._multipliers(), state.polytope()
        found = all_of(
            claims,
            close(y @ rows, ridge * state.centre(), "Σ ta = λx", 2**20 * mpq(slack.max()) + 1),
            holds(0.5 < y @ slack / (state.c_e + tau).sum() < 2, "Σ ts is about Σ (c_e + τ)"),
        )
        claims.clear()
        return found

    return all_of(trace(Watched, lone_point(t, n), mpq(1, 100), 30, watch))


@statement(
    "code-rescaling-steps",
    source="farkas, engines/rescaling.py",
    gist="A rescaling is the multiple of update (41) that gains most, and a query passes all rows.",
    mutant="it is always the paper's own update",
    judge=TRACED,
    trials=30,
    tests="implementation",
)
def rescaling_steps(t: Trial) -> Claim:
    n, claims = t.integer(2, 4), list[Claim]()

    class Watched(Rescaling):
        def _rescale(self, rows: Array, lengths: Array) -> None:
            axes, zeta = self.form.axes, self._zeta
            S, y = (rows.T * zeta) @ rows, np.linalg.norm(zeta @ rows)
            strengths = 2.0 ** np.arange(t.either(9, mutant=1))
            best = max(((np.eye(n) + k * S) / (1 + k * y) for k in strengths), key=np.linalg.det)
            super()._rescale(rows, lengths)
            change = np.linalg.solve(self.form.axes, axes)
            claims.append(close(change.T @ change, best, "the new form, in the old axes"))

    def watch(state: Any, step: Callable[[], Any]) -> Claim:
        (status, _), form = step(), state.form
        rows = state.pool.rounded(state.arithmetic)[0]
        if status == CENTRE and len(rows):
            local, y = rows @ form.axes, np.linalg.solve(form.axes, state.centre())
            margin = (local @ y / np.linalg.norm(local, axis=1)).min() / (y @ y)
            claims.append(holds(margin > 0.499 * von_neumann.MARGIN, "the query's margin"))
        if len(form.numbers):
            (numbers, weights), width = state.weights(), np.linalg.norm(form.local, axis=1).min()
            claims.append(holds(weights.min() >= 0 and weights.sum() >= 1, "Σ λ ≥ 1"))
            residual = np.linalg.norm(weights @ rows[numbers])
            claims.append(holds(residual <= width + ALLOWANCE, "‖Σ λm‖ is the least width or less"))
        found = all_of(claims, holds(not form.centre.any(), "the centre stays at 0"))
        claims.clear()
        return found

    return all_of(trace(Watched, flat_cone(t, n), mpq(1, 10**3), 40, watch))


@statement(
    "code-form-upkeep",
    source="farkas, engines/forms.py and rescaling.py",
    gist="Compaction and a change of precision keep a form's ellipsoid; a refresh adds the ball/n.",
    mutant="a refresh adds the whole ball",
    judge=TRACED,
    trials=40,
    tests="implementation",
)
def form_upkeep(t: Trial) -> Claim:
    n, centred, left = t.integer(2, 3), t.chance(3), [t.integer(4, 20)]
    method: Any = Rescaling if centred else Ellipsoid

    def curvature(form: Any) -> Array:
        return np.linalg.inv(form.axes @ form.axes.T)

    def twin(state: Any) -> Any:
        other = copy(state)
        other.form = deepcopy(state.form, {id(state.pool): state.pool})
        return other

    def watch(state: Any, step: Callable[[], Any]) -> Claim:
        step()
        left[0] -= 1
        old, arithmetic, claims = state.form, state.arithmetic, list[Claim]()
        if left[0] % 8 or not old.gamma.any():
            return holds(True)
        short, precise, fresh = (twin(state).form for _ in range(3))
        short.compact(now=True)
        precise.raise_precision(arithmetic, refresh=False)
        fresh.refresh()
        for form in short, precise:
            claims.append(close(curvature(form), curvature(old), "the ellipsoid is kept"))
            claims.append(close(form.centre, old.centre, "so is its centre", 1))
        claims.append(holds((short.gamma > 0).sum() <= (n + 1) * (n + 2) // 2, "few terms remain"))
        claims.append(holds((short.mu > 0).sum(axis=1).max() <= n + 1, "each has a short proof"))
        if old.centre @ old.centre < 1:
            wanted = curvature(old) + np.eye(n) / t.either(n, mutant=1)
            factor = fresh.gamma.sum() / old.gamma.sum()
            claims.append(close(curvature(fresh), factor * wanted, "the refreshed form"))
        raised = twin(state)
        raised.form.width *= t.choice([1, 0.99])  # bounds that rounding has left too tight
        method.raise_precision(raised, arithmetic)
        forms = short, precise, fresh, raised.form
        return all_of(claims, (claim for form in forms for claim in is_certified(form)))

    K = flat_cone(t, n) if centred else lone_point(t, n)
    return all_of(trace(method, K, mpq(1, 100), left[0], watch))


@statement(
    "code-guessed-cuts",
    source="farkas, conic/levels.py",
    gist="Each guessed target lies where its rule puts it, and each miss bounds the optimum.",
    mutant="a target halves the gap",
    judge="the targets of a run, exactly; the optimum by enumeration",
    trials=40,
    tests="implementation",
)
def guessed_cuts(t: Trial) -> Claim:
    """The cone is that over a polytope, whose height is the last coordinate."""
    n, eps, claims = t.integer(2, 3), mpq(1, 2**36), list[Claim]()
    (A, b, inside), c = polytope(t, n), (*t.vector(n, nonzero=True), mpq(0))
    t.note(c=c)
    cone, d = PolyhedralCone(n + 1), vector([0] * n + [1])
    for row in d, *((*scaled(-1, a), side) for a, side in zip(A, b, strict=True)):
        cone.add(sparse(row))
    best: Any = maximum(scaled(-1, c[:n]), A, b)
    rule: dict[str, Any] = {"divisor": 2, "misses": 0, "runs": 0, "upper": None, "longest": None}

    def summed(weights: Any) -> Any:
        rows = [dense(cone.rows[i], n + 1) for i in weights]
        return combination(list(weights.values()), rows, n + 1)

    def missed(upper: mpq) -> None:
        claims.append(holds(upper >= best - ALLOWANCE, "a miss bounds the optimum"))
        rule.update(upper=upper, misses=rule["misses"] + 1, runs=rule["runs"] + 1)
        rule["divisor"] = 2 if rule["divisor"] > 2 else 8

    ratio = Ratio(sparse(c), sparse(d), {0: mpq(1)}, (*inside, mpq(1)), bounded=missed)

    class Watched(GuessingCone):
        def _objective_cut(self, x: Any) -> int:
            if rule["misses"] >= thresholds.MAX_MISSES or rule["longest"]:
                gain = max(ratio.gamma_at(x) - ratio.gamma, 0)
                rule["longest"] = thresholds.TARGET_STEP * gain
            rule.update(divisor=min(rule["divisor"] ** 2, thresholds.MAX_GAP_DIVISOR), misses=0)
            return super()._objective_cut(x)

        def _surplus(self, weights: Any) -> mpq:
            """It is at most the least value of Σ λm on the polytope."""
            total, surplus = summed(weights), super()._surplus(weights)
            most = total[n] - maximum(scaled(-1, total[:n]), A, b)
            claims.append(holds(0 <= surplus <= most, "Σ λm can spare the surplus"))
            return surplus

        def _add(self, target: mpq) -> int:
            gamma, divisor = ratio.gamma, t.either(rule["divisor"], mutant=2)
            step = thresholds.TARGET_STEP * root_below(squared(added(c, d, gamma)))
            if rule["upper"] is not None and rule["upper"] > gamma:
                step = min(step, (rule["upper"] - gamma) * (divisor - 1) / divisor)
            step = min(step, rule["longest"] or step)
            if rule["misses"] >= thresholds.MAX_MISSES or rule["runs"] >= thresholds.MAX_GUESSES:
                claims.append(equal(target, gamma, "the paper's cut ends the guesses"))
            else:
                low, high = step * (1 - mpq(1, 4 * divisor)), step * (1 + ALLOWANCE)
                claims.append(holds(low <= target - gamma <= high, "the target, on its grid"))
            return super()._add(target)

    with Run() as run:
        weights, tau, gamma = Watched(Face(cone), ratio).certificate(searcher(None, run), eps, eps)
    spare = Watched(Face(cone), ratio)._surplus(dict.fromkeys(range(len(cone.rows)), mpq(1)))
    return all_of(
        claims,
        holds(min(weights.values()) >= 0 and tau > 0, "the weights' signs"),
        holds(spare > 0, "a sum of all rows has a surplus"),
        near(summed(weights), scaled(tau, added(c, d, gamma)), "Σ λm ≈ τ(c + γd)", 1),
        near([gamma], [best], "γ is the optimum", 100),
    )
