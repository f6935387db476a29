"""Many long integers over one denominator, brought to lowest terms with few long gcds."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from numbers import Rational
from typing import Any, NamedTuple

from gmpy2 import gcd, mpq, mpz

from farkas.model.run import tick
from farkas.rational.thresholds import GCD_BATCH


@Rational.register
class _Coprime(NamedTuple):
    """A `Rational` is in lowest terms by contract, so `Fraction` and `mpq` copy it as it is."""

    numerator: int
    denominator: int


def in_lowest_terms(numerators: Sequence[mpz], denominator: mpz) -> Iterator[mpq]:
    """Each numerator over the nonzero denominator.

    What a numerator shares with the denominator also divides a product of several numerators. So
    one long gcd serves a batch, and leaves a number that is usually short for the other gcds.
    """
    if denominator < 0:
        numerators, denominator = [-value for value in numerators], -denominator
    for start in range(0, len(numerators), GCD_BATCH):
        tick()
        batch, product = numerators[start : start + GCD_BATCH], mpz(1)
        common = _common_factor(batch, denominator)
        batch, below = [value // common for value in batch], denominator // common
        for value in batch:
            product = product * value % below
        shared = gcd(product, below)
        for value in batch:
            factor = gcd(value, shared)
            coprime: Any = _Coprime(int(value // factor), int(below // factor))
            yield mpq(Fraction(coprime))


def _common_factor(values: Sequence[mpz], denominator: mpz) -> mpz:
    for value in values:
        denominator = gcd(value, denominator)
    return denominator
