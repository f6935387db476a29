"""Half-deep separation through the dual cone, and the search for the estimate L (BFV §6.4).

For a unit x, a vector for condition II is Aᵀw for any w in K* with (t/2)‖Aᵀw‖ + w·Ax < 0. That
is system (12), itself a conic system, and the rescaled perceptron solves it. This module follows
the paper, constants included, and is slow; `deep_oracle` is the practical choice.
"""

import sys
from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np

from farkas.cones.arguments import direction, float_system, fraction, generator, separating, unit
from farkas.cones.deep import DeepOracle, deep_oracle
from farkas.cones.product import Product, factors
from farkas.cones.protocol import Array, Cone
from farkas.cones.standard import SecondOrder, Semidefinite
from farkas.floating.compiling import watch_compilation
from farkas.kernels.jit import BUSY
from farkas.kernels.perceptron import PASSED
from farkas.model.errors import InputError
from farkas.model.isolation import isolated
from farkas.model.numbers import quoted
from farkas.model.outcomes import LimitReached
from farkas.model.run import Run
from farkas.perceptron.rescaling import (
    choose,
    improvement_update,
    rounds_needed,
    run_phase,
    run_rescaled,
)

ESTIMATES = tuple(2.0**2**i for i in range(7))
"""The estimates L to try. Each doubles log L, and so the work; the last exceeds float precision."""


def dual_oracle(
    A: Any, cone: Cone, t: float, estimate: float, *, failure: float = 0.01, seed: int = 0
) -> DeepOracle:
    """The half-deep oracle of §6.4, given an estimate L of Renegar's condition number C(A).

    None means condition I or L < C(A), except with probability `failure`.

    Parameters
    ----------
    A : matrix
        The matrix, with a row for each coordinate of the cone.
    cone : Cone
        The cone, built in or your own.
    t : float
        The depth of the cuts, between 0 and 1.
    estimate : float
        L, at least 1.
    failure : float
        The probability of failure that is allowed.
    seed : int
        The seed of the random choices.

    Returns
    -------
    callable
        A function of x that returns a deep cut, or None.

    Raises
    ------
    InputError
        If t, `estimate` or `failure` is out of range.

    Examples
    --------
    >>> oracle = dual_oracle([[1, 0], [0, 1]], SecondOrder(2), 0.1, estimate=10)
    >>> bool(oracle([0, 1])[1] < -0.05)
    True
    """
    A, t, failure = unit(float_system(A, cone)), fraction(t, "t"), fraction(failure, "failure")
    if not (isinstance(estimate, int | float) and 1 <= estimate <= sys.float_info.max):
        raise InputError(f"estimate must be a finite number, at least 1, not {quoted(estimate)}")
    n, basis, dual = A.shape[1], _span(cone), cone.dual()
    m = basis.shape[1]
    # The rounds for a width with 1/(32mτ) = 6L/τ_K*.
    width = float(dual.width_squared) ** 0.5 / estimate / (6 * 32 * m)
    rounds = rounds_needed(m, width, failure)
    inner, rng = Product(SecondOrder(n + 1), dual), generator(seed)

    def oracle(x: Array) -> Array | None:
        x = direction(x, n)
        if separating(cone, A @ x) is None:
            return None

        def shows_condition_one(weights: Array) -> bool:
            """While (12) is unsolved, its weights tend to a shift that takes x into F.

            One of length at most t that does so saves the remaining rounds.
            """
            shift = weights[1 : n + 1] / (weights[0] or 1)
            return separating(cone, A @ (x - t * shift)) is None

        rows = np.vstack([-A @ x, t / 2 * A.T, np.eye(len(A))]) @ basis
        w = _Perceptron(rows, inner, deep_oracle, shows_condition_one).solve(rounds, rng)
        return None if w is None else unit(basis @ w @ A)

    return oracle


@isolated
def search_estimate(
    A: Any, cone: Cone, *, failure: float = 0.01, seed: int = 0, time_limit: float = 60
) -> tuple[float, Array] | None:
    """The first estimate L with which the perceptron on `dual_oracle` succeeds, and its point.

    If L ≥ C(A), the width is at least τ_K/L by (13), which bounds the rounds to try. The point
    seems interior to `cone.separate`. None means that the estimates or the time ran out.

    Parameters
    ----------
    A : matrix
        The matrix, with a row for each coordinate of the cone.
    cone : Cone
        The cone, built in or your own.
    failure : float
        The probability of failure that is allowed.
    seed : int
        The seed of the random choices.
    time_limit : float
        Seconds.

    Returns
    -------
    tuple or None
        L and the point, in floats.

    Examples
    --------
    >>> search_estimate([[1, 0], [0, 1]], SecondOrder(2))[0]
    2.0
    """
    A, failure = unit(float_system(A, cone)), fraction(failure, "failure")
    n, rng = A.shape[1], generator(seed)
    try:
        with Run(time_limit):
            for estimate in ESTIMATES:
                build = partial(dual_oracle, estimate=estimate, failure=failure, seed=seed)
                rounds = rounds_needed(n, float(cone.width_squared) ** 0.5 / estimate, failure)
                if (x := _Perceptron(A, cone, build).solve(rounds, rng)) is not None:
                    return estimate, x
    except LimitReached:
        return None
    return None


def _span(cone: Cone) -> Array:
    """An orthonormal basis of the space in which the cone has an interior, as columns."""
    identity = np.eye(cone.dimension)
    columns = []
    for factor, rows in factors(cone):
        axes = identity[rows]
        if isinstance(factor, Semidefinite):
            k = factor.k
            columns += [
                unit(axes[i * k + j] + axes[j * k + i]) for i in range(k) for j in range(i + 1)
            ]
        else:
            columns += list(axes)
    return np.array(columns).T


class _Perceptron:
    """The steps of Table 1 in doubles, with the deep oracle that `build` makes for each AB.

    §6.4 nests perceptrons and chooses their oracles, so this one holds no exact copy of AB.
    `give_up` sees the vector of K* whose image under (AB)ᵀ is the perceptron's point.
    """

    def __init__(
        self,
        A: Array,
        cone: Cone,
        build: Callable[[Array, Cone, float], DeepOracle],
        give_up: Callable[[Array], bool] = lambda weights: False,
    ) -> None:
        self._A, self._cone, self._build, self._give_up = A, cone, build, give_up
        self._B, self._AB = np.eye(A.shape[1]), A
        self._answer: Array | None = None

    def solve(self, rounds: int, rng: np.random.Generator) -> Array | None:
        n = len(self._B)
        watch_compilation()
        run_rescaled(self, n, choose("paper", n, half_deep=True), range(rounds), rng)
        return self._answer

    def perceive(self, updates: int) -> bool:
        weights = np.zeros(len(self._A))

        def update(x: Array, d: Array, _: int) -> tuple[int, int]:
            nonlocal weights
            if (normal := separating(self._cone, self._AB @ x)) is None:
                self._answer = self._B @ x
                return PASSED, 0
            length = np.linalg.norm(cut := normal @ self._AB)
            if not length or self._give_up(weights):  # Aᵀλ = 0 shows that nothing solves it
                return PASSED, 0
            x += cut / length
            weights = weights + normal / length
            return BUSY, 1

        return run_phase(update, np.zeros(len(self._B)), updates)

    def improve(self, x: Array, sigma: float, updates: int) -> bool:
        oracle = self._build(self._AB, self._cone, sigma)
        return run_phase(partial(improvement_update, oracle), x, updates)

    def accept(self, x: Array) -> bool:
        if separating(self._cone, self._AB @ x) is None:
            self._answer = self._B @ x
        return self._answer is not None

    def rescale(self, x: Array) -> None:
        self._B = unit(self._B + np.outer(self._B @ x, x))
        self._AB = self._A @ self._B
