"""What solvers tell a callback. Progress displays and checks listen; none holds an algorithm."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, TypeAlias

from gmpy2 import mpq

from farkas.model.numbers import Vector
from farkas.model.row import Row

Combination: TypeAlias = tuple[tuple[Vector, mpq], ...]
"""Pairs (m, λ) of a row of the cone and its coefficient."""


@dataclass(frozen=True, eq=False, repr=False)
class Event:
    """Base class. Later releases add kinds, so a callback should ignore those it does not know."""

    # Written once here, since generating them for every kind slows the start of each command.
    def __repr__(self) -> str:
        shown = [f"{name}={value!r}" for name, value in vars(self).items()]
        return f"{type(self).__name__}({', '.join(shown)})"

    def __eq__(self, other: object) -> bool:
        return type(other) is type(self) and vars(other) == vars(self)

    def __hash__(self) -> int:
        return hash(tuple(vars(self).values()))


Callback: TypeAlias = Callable[[Event], object]


@dataclass(frozen=True, eq=False, repr=False)
class PhaseStarted(Event):
    """A solver began a named part of its work."""

    name: str


@dataclass(frozen=True, eq=False, repr=False)
class Compiling(Event):
    """Numba is compiling a kernel, which happens once for each installation."""

    kernel: str


@dataclass(frozen=True, eq=False, repr=False)
class OracleAnswered(Event):
    """The user's oracle was asked about a point or a direction; no rows means that it accepted."""

    query: Vector
    rows: tuple[Row, ...]
    recession: bool


@dataclass(frozen=True, eq=False, repr=False)
class PointFound(Event):
    """A feasible point, better than any before it; `value` is None without an objective."""

    x: Vector
    value: mpq | None


@dataclass(frozen=True, eq=False, repr=False)
class BoundEstimated(Event):
    """No point seems to be better than `bound`. That is a float, and not yet proven."""

    bound: float


@dataclass(frozen=True, eq=False, repr=False)
class EngineAdvanced(Event):
    """A kernel returned after `iterations` more steps, with `rows` rows in its pool."""

    engine: str
    dimension: int
    iterations: int
    rows: int
    seconds: float


@dataclass(frozen=True, eq=False, repr=False)
class PrecisionRaised(Event):
    """An engine stalled, and goes on with mantissas of `bits` bits."""

    engine: str
    bits: int


@dataclass(frozen=True, eq=False, repr=False)
class ApproximateCertificate(Event):
    """An engine's certificate, after Carathéodory's reduction; `tau` weighs the objective."""

    combination: Combination
    tau: mpq


@dataclass(frozen=True, eq=False, repr=False)
class RowsFixed(Event):
    """Rows became equations: by a circuit if `proven`, else for their large multipliers."""

    combination: Combination
    proven: bool
    dimension: int
    """The dimension that is left."""


@dataclass(frozen=True, eq=False, repr=False)
class DualSolved(Event):
    """An exact dual solution in a face of this dimension; fixed rows may have negative weights."""

    combination: Combination
    dimension: int


@dataclass(frozen=True, eq=False, repr=False)
class PulledBack(Event):
    """A dual solution was made nonnegative on the rows fixed at `level` (DVZ, Lemma 4.4)."""

    level: int
    repaired: bool
    """False if it was nonnegative there already."""
    combination: Combination
    """The dual solution afterwards."""


@dataclass(frozen=True, eq=False, repr=False)
class EstimateFailed(Event):
    """Independent rows with ‖Σλm‖ < δ̂·max |λ|‖m‖ prove δ < δ̂, so the estimate was lowered.

    There are no rows if method="paper" declared the failure without a witness, as DVZ §5 does.
    """

    combination: Combination
    estimate: mpq
    new_estimate: mpq
    dimension: int
    """The dimension once the guesses are undone."""


@dataclass(frozen=True, eq=False, repr=False)
class EllipsoidCut(Event):
    """One step of the lecture's method, from {x : (x - centre)ᵀ Q⁻¹ (x - centre) ≤ 1} to the next.

    The numbers are the exact values of the multiprecision numbers in use.
    """

    step: int
    """Counts from 0 in each feasibility run."""
    centre: Vector
    Q: tuple[Vector, ...]
    row: Row
    """The row of P_λ that the centre violates; the cut keeps a·x ≤ a·centre."""
    next_centre: Vector
    next_Q: tuple[Vector, ...]


@dataclass(frozen=True, eq=False, repr=False)
class EllipsoidRunEnded(Event):
    """The lecture's method found `centre` in P_λ for these integer rows; None if there is none."""

    rows: tuple[Row, ...]
    centre: Vector | None


@dataclass(frozen=True, eq=False, repr=False)
class BasisProposed(Event):
    """HiGHS ended with this status, which is only a guess, after `iterations` iterations."""

    status: str
    iterations: int


@dataclass(frozen=True, eq=False, repr=False)
class BasisChecked(Event):
    """A basis was solved exactly; it is optimal if it violates nothing."""

    primal_violations: int
    dual_violations: int


@dataclass(frozen=True, eq=False, repr=False)
class Pivoted(Event):
    """One exact pivot; a `degenerate` one did not move the point."""

    degenerate: bool


@dataclass(frozen=True, eq=False, repr=False)
class ConvexRound(Event):
    """One round of `farkas.convex`, in floats. Nothing here is proven yet."""

    calls: int
    query: Any
    asked: bool
    """False if a known row or the ball cut the query off, which costs no call."""
    accepted: bool
    cut: Row | None
    """The row that cut the query off; None if it was accepted or lay outside the ball."""
    lower: float
    upper: float


@dataclass(frozen=True, eq=False, repr=False)
class FrankWolfeRound(Event):
    """Round t of DHHW's Algorithm 1 chose `query` from p = (a, b), whose potential is Φ(p).

    Both are in orthonormal coordinates of the known equations' hull, in which the set lies in
    the ball of this radius.
    """

    t: int
    p: tuple[float, ...]
    potential: float
    query: tuple[float, ...]
    radius: float


@dataclass(frozen=True, eq=False, repr=False)
class PerceptronAdvanced(Event):
    """The phase "perceptron" or "improvement" made `updates` more updates."""

    phase: str
    updates: int


@dataclass(frozen=True, eq=False, repr=False)
class ImprovementStarted(Event):
    """An improvement phase is to start from the random unit x, with cuts of depth `sigma`."""

    x: Any
    sigma: float


@dataclass(frozen=True, eq=False, repr=False)
class PerceptronUpdated(Event):
    """One update by a unit `cut`, in floats. `x` is its result, and stands for the point Bx."""

    phase: str
    x: Any
    cut: Any
    B: Any


@dataclass(frozen=True, eq=False, repr=False)
class Rescaled(Event):
    """B was multiplied by I + xxᵀ for a unit x. `B` is the result, up to a positive factor."""

    count: int
    x: Any
    B: Any
