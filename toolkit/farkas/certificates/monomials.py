"""Monomials, and their packing into integers, in which a product costs one addition."""

from collections.abc import Collection
from operator import add
from typing import TypeAlias

Monomial: TypeAlias = tuple[int, ...]
"""An exponent for each variable."""


def times(first: Monomial, second: Monomial) -> Monomial:
    """The product of two monomials."""
    return tuple(map(add, first, second))


class Packing:
    """Keys for some monomials and their products in pairs: key(a) + key(b) = product_key(a·b).

    Different products have different keys, in the order of their tuples. A variable whose exponent
    never changes takes no room.
    """

    def __init__(self, monomials: Collection[Monomial]) -> None:
        self._ranges = [(min(each), max(each)) for each in zip(*monomials, strict=True)]
        self._fields = [
            (j, low, f"0{(2 * (high - low)).bit_length()}b")
            for j, (low, high) in enumerate(self._ranges)
            if low < high
        ]
        self.bits = sum((2 * (high - low)).bit_length() for low, high in self._ranges)

    def key(self, m: Monomial) -> int:
        """The key of one of the monomials."""
        return self._packed(m, 1)

    def product_key(self, m: Monomial) -> int | None:
        """The key of a product of two; None for a monomial outside their ranges."""
        pairs = zip(m, self._ranges, strict=False)  # there are no ranges if there is no monomial
        inside = all(2 * low <= e <= 2 * high for e, (low, high) in pairs)
        return self._packed(m, 2) if inside else None

    def _packed(self, m: Monomial, factors: int) -> int:
        digits = [format(m[j] - factors * low, width) for j, low, width in self._fields]
        return int("".join(digits) or "0", 2)
