"""The bit-size bounds of P = {x : Ax ≤ b} for integer A and b, and the perturbation P_λ."""

import heapq
import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import gmpy2
from gmpy2 import mpq, mpz

from farkas.model.errors import InputError
from farkas.model.numbers import over_common_denominator, quoted
from farkas.model.row import Row
from farkas.rational.encoding import integer_length
from farkas.rational.sparse import scaled

SLACK_BITS = 64
"""Each new Q grows by the factor 1 + 2^-SLACK_BITS, which covers the rounding of its step."""


@dataclass(frozen=True)
class Bounds:
    """What follows from δ, a bound on the minors of order up to n of (A b)."""

    n: int
    delta: mpz

    @property
    def lam(self) -> mpz:
        """λ. A contradiction in P has weights of sum ≤ (n+1)δ < λ, so it survives in P_λ."""
        return self.delta**2 + 1

    @property
    def r(self) -> mpq:
        """P_λ holds the ball of this radius around each point of P (Lemma 9)."""
        return mpq(1, self.delta**3)

    @property
    def R(self) -> mpz:
        """Unless P is empty, one of those balls lies within this distance of the origin."""
        return max(self.n, 1) * self.delta

    @property
    def steps(self) -> int:
        """More than 2n(n+1)·ln(R/r): after so many cuts a ball of radius r no longer fits."""
        bits = int((self.R * self.delta**3).bit_length())
        return 2 * self.n * (self.n + 1) * bits * 7 // 10 + 1  # 7/10 > ln 2

    @property
    def precision(self) -> int:
        """Mantissa bits that keep each step's error far below the slack, even on the shortest axis.

        A step multiplies the condition number of Q by at most (n+1)/(n-1). For n = 1 it divides
        Q by 4, while the centre may keep its size.
        """
        growth = (self.n + 1) / (self.n - 1) if self.n > 1 else 4
        guard = 2 * SLACK_BITS + 2 * self.steps.bit_length()
        return math.ceil(self.steps * math.log2(growth)) + guard


def bounds_of(n: int, rows: Sequence[Row]) -> Bounds:
    """Lemma 7's δ = (n·2^⟨a_max⟩)ⁿ, with a_max taken row by row over the n longest rows of (A b).

    >>> print(bounds_of(2, [Row([1, 2], 4), Row([-1, 0], 0)]).delta)  # (2·2³)(2·2¹)
    64
    """
    order = max(n, 1)
    lengths = heapq.nlargest(order, [_encoding_length(n, row) for row in rows] + [1] * order)
    return Bounds(n, mpz(order) ** order << sum(lengths))


def _encoding_length(n: int, row: Row) -> int:
    """⟨k⟩ = ⌈log₂|k|⌉ + 1 for the row's largest entry k."""
    entries = [*row.terms.values(), row.b]
    if cause := row.dimension_error(n):
        raise InputError(f"{quoted(row)} {cause}")
    if row.equation or any(value.denominator != 1 for value in entries):
        raise InputError(f"{quoted(row)} is no inequality in integers: use integer_rows first")
    return integer_length(int(max(map(abs, entries))))


def integer_multiples(rows: Iterable[Row]) -> list[tuple[Row, mpq]]:
    """Each row with the factor that makes its entries coprime integers; an equation has two."""
    multiples = []
    for row in rows:
        numerators, denominator = over_common_denominator([*row.terms.values(), row.b])
        factor = mpq(denominator, gmpy2.gcd(*numerators) or 1)
        multiples += [(row, factor), (row, -factor)] if row.equation else [(row, factor)]
    return multiples


def integer_rows(rows: Iterable[Row]) -> list[Row]:
    """The same polyhedron as inequalities in integers, labels intact."""
    return [
        Row.from_terms(scaled(row.terms, factor), row.b * factor, row.label)
        for row, factor in integer_multiples(rows)
    ]


def perturbed(rows: Iterable[Row], bounds: Bounds) -> list[Row]:
    """P_λ = {x : Ax ≤ b + 1/λ}, which is empty exactly if P is (Lemma 8)."""
    shift = mpq(1, bounds.lam)
    return [Row.from_terms(row.terms, row.b + shift, row.label) for row in rows]
