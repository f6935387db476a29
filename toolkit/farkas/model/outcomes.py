"""How a solver can end: one of four outcomes, or `LimitReached`.

Solvers always maximise, and know nothing of constants or names. `weights` is the dual proof, in the
solver's own terms: weights on numbered rows inside it, and `Multipliers` once it is handed up.
"""

from dataclasses import dataclass
from enum import StrEnum
from typing import Generic, TypeAlias, TypeVar

from gmpy2 import mpq

from farkas.model.numbers import Vector
from farkas.model.row import Row

Multipliers: TypeAlias = tuple[tuple[Row, mpq], ...]
W = TypeVar("W")


@dataclass(frozen=True)
class FeasiblePoint:
    """A point of the set."""

    x: Vector


@dataclass(frozen=True)
class Infeasibility(Generic[W]):
    """The set has no point, as the weighted rows show."""

    weights: W


@dataclass(frozen=True)
class Optimum(Generic[W]):
    """A point of the set, and weighted rows which show that none is better."""

    x: Vector
    weights: W


@dataclass(frozen=True)
class UnboundedRay:
    """A point of the set, and a direction in which it improves without end."""

    x: Vector
    ray: Vector


Outcome: TypeAlias = (
    FeasiblePoint | Infeasibility[Multipliers] | Optimum[Multipliers] | UnboundedRay
)


class Status(StrEnum):
    """How a run ended. Every status but `limit` comes with a proof.

    Attributes
    ----------
    OPTIMAL : str
        The optimum is attained at `x`.
    FEASIBLE : str
        `x` satisfies every row.
    INFEASIBLE : str
        No point does.
    UNBOUNDED : str
        The objective improves without end.
    LIMIT : str
        The run ended without a proof, for a `Reason`.
    """

    OPTIMAL = "optimal"
    FEASIBLE = "feasible"
    INFEASIBLE = "infeasible"
    UNBOUNDED = "unbounded"
    LIMIT = "limit"


class Reason(StrEnum):
    """Why a run ended at `limit`.

    Attributes
    ----------
    TIME : str
        The time was spent.
    CALLS : str
        The oracle calls were spent.
    ITERATIONS : str
        The iterations were spent.
    GAP : str
        The best point and the bound are proven to be as close as `gap` asks.
    RAY_UNDECIDED : str
        The problem looks unbounded, and there is no `recession` to prove it.
    INEXACT_ORACLE : str
        No exact oracle could accept the last point.
    INTERNAL : str
        The checker refused farkas's own answer, which is a bug.
    """

    TIME = "time"
    CALLS = "calls"
    ITERATIONS = "iterations"
    GAP = "gap"
    RAY_UNDECIDED = "ray-undecided"
    INEXACT_ORACLE = "inexact-oracle"
    INTERNAL = "internal"


class LimitReached(BaseException):
    """The run must stop without a proof.

    Like KeyboardInterrupt it is no Exception, so that it passes through code that catches those.
    """

    def __init__(self, reason: Reason, message: str) -> None:
        super().__init__(message)
        self.reason = reason


def refused(cause: str | None) -> LimitReached:
    """The limit that ends a run whose own answer fails the exact check."""
    message = f"the checker refused the answer, which is a fault in farkas: {cause}"
    return LimitReached(Reason.INTERNAL, message)
