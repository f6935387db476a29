"""The re-scaled perceptron's constants, its loop, and the loop of a phase (BFV, Table 1)."""

import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Protocol, TypeAlias

import numpy as np

from farkas.cones.deep import DeepOracle
from farkas.cones.protocol import Array
from farkas.kernels.jit import BUSY
from farkas.kernels.perceptron import PASSED, VANISHED, project
from farkas.model.run import tick

Update: TypeAlias = Callable[[Array, Array, int], tuple[int, int]]
"""`update(x, d, most)` moves x in place at most `most` times, and leaves the last cut in d.

It returns a kernel's status and the number of updates.
"""


@dataclass(frozen=True)
class Constants:
    """The depth σ, the most updates in each phase, and the default number of rounds."""

    sigma: float
    perceptron_steps: int
    improvement_steps: int
    rounds: int


def choose(name: str, n: int, half_deep: bool) -> Constants:
    """The constants "paper" or "fast". A half-deep oracle needs four times the updates (§5)."""
    inverse = 32 * n if name == "paper" else 4 * n
    improvement_steps = math.floor((4 if half_deep else 1) * inverse**2 * math.log(n))
    if name == "paper":
        return Constants(1 / inverse, inverse**2, improvement_steps, rounds_needed(n, 1e-12, 0.01))
    return Constants(1 / inverse, inverse**2 // 4, improvement_steps, 1000 * n)


def rounds_needed(n: int, tau: float, delta: float) -> int:
    """T of Theorem 5.1."""
    return math.ceil(max(-4096 * math.log(delta), -139 * n * math.log(32 * n * tau)))


class Steps(Protocol):
    """The steps of Table 1 on one system. The object keeps B, and the answer once there is one."""

    def perceive(self, updates: int) -> bool:
        """Steps 2 and 3, the perceptron from the origin: whether the run is over."""

    def improve(self, x: Array, sigma: float, updates: int) -> bool:
        """Step 4, on the unit vector x in place: whether it ends in condition I."""

    def accept(self, x: Array) -> bool:
        """Step 5: whether Bx is the answer."""

    def rescale(self, x: Array) -> None:
        """Step 6: B ← B(I + xxᵀ)."""


def run_rescaled(
    steps: Steps, n: int, c: Constants, rounds: Iterable[object], random: np.random.Generator
) -> None:
    """Table 1 in n variables. Each start of the improvement phase takes one of the `rounds`."""
    if steps.perceive(c.perceptron_steps):
        return
    for _ in rounds:
        x = random.standard_normal(n)
        x /= np.linalg.norm(x)
        if steps.improve(x, c.sigma, c.improvement_steps):
            if steps.accept(x):
                return
            steps.rescale(x)
            if steps.perceive(c.perceptron_steps):
                return


def run_phase(
    update: Update,
    x: Array,
    steps: int,
    batch: int = 1,
    report: Callable[[Array, int], None] | None = None,
) -> bool:
    """Step 2 or 4: update x until the oracle has no cut; False if `steps` updates do not suffice.

    After each batch of updates, `report` gets the last cut and their number.
    """
    d = np.zeros_like(x)
    while steps > 0:
        tick()
        status, done = update(x, d, min(steps, batch))
        steps -= done
        if done and report is not None:
            report(d, done)
        if status != BUSY:
            return status == PASSED
    return update(x.copy(), d, 1)[0] == PASSED  # Steps 3 and 4(c) test the last update too


def improvement_update(oracle: DeepOracle, x: Array, d: Array, _: int) -> tuple[int, int]:
    """An `Update` of Step 4 with a deep oracle in Python: x ← x - (d·x)d."""
    if (cut := oracle(x.copy())) is None:
        return PASSED, 0
    d[:] = cut / np.linalg.norm(cut)
    return BUSY if project(x, d) else VANISHED, 1
