"""Approx-Conic-Dual (DVZ §1.1): what an engine is asked, what it answers, and the exact check."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, Protocol, TypeAlias

from gmpy2 import mpq

from farkas.model.numbers import ZERO, Sparse, Vector
from farkas.model.public_types import MaybeNone, Rationals
from farkas.rational.sparse import Rows, combination, norm_below, squared_norm

ConicOracle: TypeAlias = Callable[[Vector], Sequence[Any] | None]
"""None if x lies in the cone; else a nonzero m with m·x ≤ 0 and m·z ≥ 0 on the cone."""


@dataclass(frozen=True)
class ConicAnswer:
    """Either a point of the cone or an ε-approximate conic Farkas certificate.

    The certificate is pairs (m, λ) of a vector that the oracle returned and a positive weight,
    with ‖Σ λm‖ < ε and Σ λ‖m‖ ≥ 1.

    Attributes
    ----------
    point : Vector or None
        The accepted point.
    multipliers : tuple or None
        The pairs (m, λ).
    """

    point: Rationals | MaybeNone = None
    multipliers: tuple[tuple[Vector, mpq], ...] | MaybeNone = None


class Engine(Protocol):
    """A method for Approx-Conic-Dual. Its answers are checked, never trusted."""

    def __call__(self, n: int, oracle: ConicOracle, eps: mpq, /) -> ConicAnswer:
        """A point that `oracle` accepted, or multipliers; only their proportions matter."""


def with_unit_mass(rows: Rows, weights: Sparse) -> Sparse:
    """The weights scaled so that Σ λ‖m‖ is at least 1, and 1 to about fifteen digits."""
    mass = sum([y * norm_below(rows[i]) for i, y in weights.items()], ZERO)
    scale = norm_below({0: mass})  # a short number, so that the weights stay short
    return {i: y / scale for i, y in weights.items()}


def reaches(rows: Rows, weights: Sparse, eps: mpq) -> bool:
    """Whether ‖Σ λm‖ < ε, decided by comparing squares."""
    return bool(squared_norm(combination(weights, rows)) < eps**2)
