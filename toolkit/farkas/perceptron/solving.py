"""The classic perceptron (BFV §3) and the re-scaled one (Table 1) for Ax ∈ int K."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import partial
from typing import Any

import numpy as np
from gmpy2 import gcd, mpq, mpz

from farkas.certificates.interior import interior_certificate
from farkas.certificates.proofs import Certificate
from farkas.cones import Cone, blocks, system
from farkas.cones.arguments import generator
from farkas.floating.compiling import watch_compilation
from farkas.kernels.jit import Array
from farkas.kernels.perceptron import MARGIN
from farkas.model.arguments import positive_integer
from farkas.model.errors import InputError
from farkas.model.events import Callback, PointFound, Rescaled
from farkas.model.isolation import isolated
from farkas.model.numbers import Vector, quoted
from farkas.model.options import Options, documents_options
from farkas.model.outcomes import LimitReached, Reason, Status
from farkas.model.public_types import MaybeNone, Rationals
from farkas.model.run import Run, tick
from farkas.perceptron.constants import (
    by_lemma,
    by_streak,
    by_theorem,
    chance_of_streak,
    rounds_for_data,
)
from farkas.perceptron.frame import RescaledSystem
from farkas.perceptron.phases import CutUnderflow, Phases
from farkas.perceptron.rescaling import Constants, choose, run_rescaled
from farkas.perceptron.thinness import Thinness, ThinnessTest, image, prove_thin
from farkas.perceptron.thresholds import (
    CLASSIC_BUDGET,
    MAX_FAILED_ROUNDS,
    NEGLIGIBLE_PROBABILITY,
    ROUNDS_PER_COLUMN,
    SLOW_ROUNDS_PER_COLUMN,
)
from farkas.results import SolverResult, checked_result

INTERIOR = "Ax is in the interior of the cone"


@dataclass(frozen=True)
class PerceptronResult(SolverResult):
    """An `x` that has Ax inside the cone, or what is known about why there is none.

    Attributes
    ----------
    status : Status
        `feasible` or `limit`; from `solve_lmi` by cutting planes also `infeasible`.
    x : Vector or None
        The solution.
    certificate : Certificate or None
        The proof for x; from `solve_lmi` also that there is none. A user's cone has no proof: its
        own exact test accepted x.
    thinness : Thinness or None
        Without an x, an exact proof that the system is thin or empty, if one is found.
    message : str
        What was proven, or why the run stopped.
    method : str
        The method that ran.
    perceptron_updates : int
        Updates in the perceptron phases.
    improvement_updates : int
        Updates in the improvement phases.
    rounds : int
        Runs of the improvement phase, which Theorem 5.1 bounds.
    rescalings : int
        How often the space was stretched.
    reason : Reason or None
        Why the status is `limit`.
    """

    status: Status
    x: Rationals | MaybeNone
    certificate: Certificate | MaybeNone = field(repr=False)
    thinness: Thinness | MaybeNone = field(repr=False)
    message: str
    method: str
    perceptron_updates: int
    improvement_updates: int
    rounds: int
    rescalings: int
    reason: Reason | None = field(default=None, kw_only=True)


@documents_options
@isolated
def solve(
    A: Any,
    cone: Cone,
    method: str = "rescaled",
    seed: int = 0,
    *,
    constants: str = "fast",
    budget: int | None = None,
    time_limit: float | None = None,
    callback: Callback | None = None,
    each_update: bool = False,
) -> PerceptronResult:
    """Find a short rational x with Ax in the interior of `cone`, and check it exactly.

    Parameters
    ----------
    A : matrix
        The matrix, with a row for each coordinate of the cone.
    cone : Cone
        The cone, built in or your own.
    method : str
        "rescaled" or "classic".
    seed : int
        The seed of the random choices.
    constants : str
        "fast" or "paper".
    budget : int
        The most rounds of "rescaled", or updates of "classic". Without it, "rescaled" stops early
        once an engine shows that more rounds are futile.
    each_update : bool
        Whether to add an event for each update.

    Returns
    -------
    PerceptronResult
        The status `feasible` with `x`, or `limit`.

    Raises
    ------
    InputError
        If A does not fit the cone, or an option cannot be used.

    Examples
    --------
    >>> from farkas.cones import Orthant
    >>> x = solve([[1, -1], [-1000, 1001]], Orthant(2)).x
    >>> 1000 * x[1] < 1000 * x[0] < 1001 * x[1]
    True
    """
    if method not in ("classic", "rescaled"):
        raise InputError(f"method must be 'classic' or 'rescaled', not {quoted(method)}")
    if constants not in ("fast", "paper"):
        raise InputError(f"constants must be 'fast' or 'paper', not {quoted(constants)}")
    random = generator(seed)
    budget = None if budget is None else positive_integer(budget, "budget")
    watch_compilation()
    with Options(time_limit=time_limit, callback=callback).new_run() as run:
        try:
            with run.overtime():  # bad input is named even where no time is given
                rows = system(A, cone)
        except LimitReached as reached:
            return checked_result(blank_result(method), None, reached, proven={})
        search, shape = _Search(rows, cone, constants, budget, run), blocks(cone)
        limit = LimitReached(Reason.ITERATIONS, "no interior point was found")
        try:
            search.iterate(method, random, each_update)
            if search.x is None:
                search.test_thinness()
            else:
                run.emit(PointFound(search.x, None))
        except LimitReached as reached:
            limit = reached
    result = blank_result(
        method,
        perceptron_updates=search.updates["perceptron"],
        improvement_updates=search.updates["improvement"],
        rounds=search.rounds,
        rescalings=search.rescalings,
    )
    if (x := search.x) is None:
        proven = {"thinness": search.finding and search.finding.proof}
        message = "; ".join([str(limit), *search.claims()])
        return checked_result(result, None, limit, proven=proven, message=message)
    if shape is None:  # the checker knows only the built-in cones
        return result(status=Status.FEASIBLE, x=x, certificate=None, message=INTERIOR)
    proof = interior_certificate(rows, shape, x)
    return checked_result(result, proof, proven={"x": x}, status="feasible", message=INTERIOR)


def blank_result(method: str, **counts: int) -> Callable[..., PerceptronResult]:
    """The constructor of results, with no x, no thinness and counts of 0 by default."""
    zeros = dict.fromkeys(("perceptron_updates", "improvement_updates", "rounds", "rescalings"), 0)
    fields: dict[str, Any] = {"x": None, "thinness": None, "method": method, **zeros, **counts}
    return partial(PerceptronResult, **fields)


class _Search:
    """The steps of one run, and its counts, which outlive a time limit."""

    phases: Phases

    def __init__(
        self, rows: Sequence[Vector], cone: Cone, constants: str, budget: int | None, run: Run
    ) -> None:
        self.run = run
        self.rows, self.cone, self.constants, self.budget = rows, cone, constants, budget
        self.x: Vector | None = None
        self.updates = {"perceptron": 0, "improvement": 0}
        self.rounds = self.rescalings = self.unscaled_updates = 0
        self.data_rounds = rounds_for_data(constants, rows)
        self.streak = 0
        """The rounds since the last improvement phase that ended in condition I."""
        self.finding: ThinnessTest | None = None
        self.false_interior = False
        """Whether the floats took a point for interior that is not."""
        self.counts_valid = True
        """Whether the floats stood for the system as given, so that the counts bear on τ."""
        self.unresolved = False
        """Whether the run ended on a cut that doubles do not resolve in any frame."""

    def iterate(self, method: str, random: np.random.Generator, each_update: bool) -> None:
        """Run the method; if a cut is lost in rounding, go on from a frame that may show it."""
        frame = RescaledSystem(self.rows, blocks(self.cone))
        self.phases = Phases(
            frame, self.cone, self.run, each_update, strict=self.constants == "paper"
        )
        self.updates, self.counts_valid = self.phases.updates, frame.balanced
        c = choose(self.constants, frame.n, half_deep=frame.flat < len(self.rows))

        def attempt() -> bool:
            try:
                if method == "classic":
                    self.perceive((self.budget or CLASSIC_BUDGET) - self.updates["perceptron"])
                else:
                    run_rescaled(self, frame.n, c, self.allowed_rounds(c), random)
            except CutUnderflow:
                return False
            return True

        if not attempt():
            self.counts_valid, self.phases.shortest_cut = False, MARGIN
            frame.whiten()
            self.unresolved = not attempt()

    def perceive(self, updates: int) -> bool:
        """Steps 2 and 3, which alone are the classic method."""
        try:
            x, interior = self.phases.perceive(updates)
        finally:
            if not self.rescalings:
                self.unscaled_updates = self.updates["perceptron"]
        return interior and self._take(x)

    def improve(self, x: Array, sigma: float, updates: int) -> bool:
        improved = self.phases.improve(x, sigma, updates)
        self.rounds += 1
        self.streak = 0 if improved else self.streak + 1
        return improved

    def accept(self, x: Array) -> bool:
        """The exact test is made only where the floats see an interior point."""
        return self.phases.seems_interior(x) and self._take(x)

    def rescale(self, x: Array) -> None:
        self.phases.frame.rescale(x)
        self.rescalings += 1
        if self.run.listener:
            self.run.emit(Rescaled(self.rescalings, x, self.phases.frame.B))

    def allowed_rounds(self, c: Constants) -> Iterator[int]:
        while self.rounds < (self.budget or self.default_budget(c)):
            yield self.rounds

    def default_budget(self, c: Constants) -> int:
        """The rounds that are worth running, by what is known so far."""
        patience = (
            ROUNDS_PER_COLUMN
            if self.constants == "fast" and blocks(self.cone)
            else SLOW_ROUNDS_PER_COLUMN
        )
        if self.rounds >= patience * len(self.rows[0]) or self.streak >= MAX_FAILED_ROUNDS:
            self.test_thinness()
        if self.finding is None:
            return c.rounds
        if self.finding.has_interior:
            return max(c.rounds, self.data_rounds)
        proof = self.finding.proof
        if (proof and not proof.width) or chance_of_streak(
            self.streak, self.rounds
        ) < NEGLIGIBLE_PROBABILITY:
            return 0
        return c.rounds if self.constants == "paper" and not proof else self.data_rounds

    def test_thinness(self) -> None:
        """Have a cutting-plane engine decide whether the system is thin, once a run."""
        self.finding = self.finding or prove_thin(self.rows, self.cone, self.run)

    def _take(self, x: Array) -> bool:
        """If Bx is interior, make it the answer, rounded to as few bits as keep it so."""
        point = self.phases.frame.point(x)
        if not self._interior(point):
            self.false_interior = True
            return False
        length = max(v.bit_length() for v in point)
        for bits in range(length):
            if self._interior(short := [((v >> (length - bits - 1)) + 1) >> 1 for v in point]):
                point = short
                break
        common = gcd(*point) or 1
        self.x = tuple(mpq(v, common) for v in point)
        return True

    def _interior(self, point: list[mpz]) -> bool:
        tick()
        return self.cone.contains_interior(image(self.rows, point))

    def claims(self) -> list[str]:
        """What the failure of this run says about the width, the exact claim first."""
        n = len(self.rows[0])
        claims = [self.finding.sentence] if self.finding else []
        if self.false_interior:
            claims.append("the cone's exact test refused a point that seemed interior in floats")
        if self.unresolved and not (self.finding and self.finding.proof):
            claims.append(
                "the run ended on a cut of the cone that is 0 as far as doubles tell: "
                "if its rows differ widely in size, rescale them or use the built-in cones"
            )
        if not self.counts_valid:
            return claims
        in_floats = [by_lemma(self.unscaled_updates)] if self.unscaled_updates else []
        if chance_of_streak(self.streak, self.rounds) < 0.5:
            in_floats.append(by_streak(self.streak, self.rounds))
        if self.rounds and self.constants == "paper" and n >= 2 and not self.false_interior:
            in_floats.append(by_theorem(n, self.rounds))
        if in_floats:
            claims.append("rounding errors aside, " + ", and ".join(in_floats))
        return claims
