"""Steps 2 and 4 of Table 1, for a system with exact data: its updates, their counts and events."""

import numpy as np

from farkas.cones import Cone, Orthant, Product, SecondOrder, Semidefinite, blocks
from farkas.cones.arguments import separating
from farkas.cones.deep import DeepOracle, deep_oracle
from farkas.kernels import perceptron as kernels
from farkas.kernels.jit import BUSY, Array
from farkas.kernels.perceptron import MARGIN, PASSED, UNDECIDED
from farkas.model.events import (
    ImprovementStarted,
    PerceptronAdvanced,
    PerceptronUpdated,
    PhaseStarted,
)
from farkas.model.run import Run
from farkas.perceptron.frame import RescaledSystem
from farkas.perceptron.rescaling import Update, improvement_update, run_phase
from farkas.perceptron.thresholds import BATCH_ENTRIES, MIN_CUT_LENGTH


class CutUnderflow(Exception):
    """A user's cone gave a cut that rounding errors hide, at the present rescaling."""


class Phases:
    """The two phases on a rescaled system, with the count of their updates."""

    def __init__(
        self, frame: RescaledSystem, cone: Cone, run: Run, each_update: bool, strict: bool
    ) -> None:
        """If `strict`, what the kernel's search leaves undecided goes to the full deep oracle."""
        self.frame, self.cone, self.strict = frame, cone, strict
        self.built_in = blocks(cone) is not None
        self.updates = {"perceptron": 0, "improvement": 0}
        self.shortest_cut = MIN_CUT_LENGTH
        self._emit, self._each_update = run.emit, each_update and run.listener is not None

    def perceive(self, steps: int) -> tuple[Array, bool]:
        """The perceptron from the origin: its last x, and whether that seems interior."""
        x = np.zeros(self.frame.n)
        return x, self._phase("perceptron", self._perceive, x, steps)

    def seems_interior(self, x: Array) -> bool:
        """The test of Steps 3 and 5, in floats."""
        return self._perceive(x.copy(), np.zeros_like(x), 1)[0] == PASSED

    def improve(self, x: Array, sigma: float, steps: int) -> bool:
        """Move the unit vector x, in place; whether it ends in condition I."""
        frame, oracle = self.frame, None

        def in_python(x: Array, d: Array, steps: int) -> tuple[int, int]:
            nonlocal oracle
            oracle = oracle or self._deep_oracle(x, sigma)
            return improvement_update(oracle, x, d, steps)

        def in_kernel(x: Array, d: Array, steps: int) -> tuple[int, int]:
            status, done = kernels.improve(
                frame.columns, frame.flat, frame.curved, x, d, steps, sigma
            )
            if status != UNDECIDED:
                return status, done
            if not self.strict:
                return PASSED, done
            status, more = in_python(x, d, 1)
            return status, done + more

        if self._each_update:
            self._emit(ImprovementStarted(x.copy(), sigma))
        return self._phase("improvement", in_kernel if self.built_in else in_python, x, steps)

    def _phase(self, phase: str, update: Update, x: Array, steps: int) -> bool:
        def report(d: Array, done: int) -> None:
            self.updates[phase] += done
            if self._each_update:
                self._emit(PerceptronUpdated(phase, x.copy(), d.copy(), self.frame.B))
            else:
                self._emit(PerceptronAdvanced(phase, done))

        self._emit(PhaseStarted(phase))
        batch = 1 if self._each_update else max(1, BATCH_ENTRIES // self.frame.columns.size)
        return run_phase(update, x, steps, batch, report)

    def _perceive(self, x: Array, d: Array, steps: int) -> tuple[int, int]:
        frame = self.frame
        if self.built_in:
            return kernels.perceive(frame.columns, frame.flat, frame.curved, x, d, steps)
        z = x @ frame.columns
        z -= MARGIN * np.linalg.norm(z) * np.asarray(self.cone.centre())
        if (ray := separating(self.cone, z)) is None:
            return PASSED, 0
        d[:] = frame.columns @ ray
        if (length := np.linalg.norm(d)) <= self.shortest_cut:
            raise CutUnderflow
        d /= length
        x += d
        return BUSY, 1

    def _deep_oracle(self, x: Array, sigma: float) -> DeepOracle:
        """The full oracle, for a system whose cone is widened by MARGIN around x.

        Rounding can shrink a thin block's solutions to 0, and then no point meets condition I.
        """
        cone = self._arranged_cone()
        return deep_oracle(self.frame.columns.T + MARGIN * np.outer(cone.centre(), x), cone, sigma)

    def _arranged_cone(self) -> Cone:
        """The cone with its blocks in the frame's order."""
        if not self.built_in:
            return self.cone
        parts: list[Cone] = [Orthant(self.frame.flat)] if self.frame.flat else []
        for kind, _, k in self.frame.curved.tolist():
            parts.append(SecondOrder(k) if kind == kernels.SECOND_ORDER else Semidefinite(k))
        return Product(*parts)
