"""From the p-adic digits of a linear system's solution to the solution, as early as possible."""

import random
from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator, Sequence
from typing import Generic, TypeVar

from gmpy2 import mpz

from farkas.model.numbers import Sparse
from farkas.model.run import tick
from farkas.rational.euclid import fraction_modulo, reduce_to
from farkas.rational.thresholds import NEW_FACTOR_DIVISOR, RECONSTRUCTION_GROWTH, SPARE_BITS

_Block = TypeVar("_Block")


class PadicSystem(ABC, Generic[_Block]):
    """A square integer matrix that can be solved modulo p, and so modulo its powers (Dixon)."""

    pivots: list[tuple[int, int]]
    """Rows and columns of a nonsingular submatrix; all of them if `solve` may be used."""

    def __init__(self, rows: Sequence[Sparse], p: mpz) -> None:
        self._rows, self._p = rows, p
        self._known = mpz(1)
        """The last solution's denominator. It is most of the determinant, and so of the next's."""

    @abstractmethod
    def _expansion(self, right: Sequence[mpz], transposed: bool) -> Iterator[_Block]:
        """The digits of the solution, lowest first, in blocks."""

    @abstractmethod
    def _combined(self, block: _Block, weights: list[int]) -> tuple[mpz, int]:
        """The weighted sum of a block's numbers, and how many digits each has."""

    @abstractmethod
    def _residues(self, blocks: list[_Block], count: int) -> Iterable[mpz]:
        """The solution modulo p^count."""

    def solve(self, right: Sequence[mpz], transposed: bool) -> tuple[list[mpz], mpz]:
        """Integers x and d > 0 with A·x = d·right, or Aᵀ·x = d·right."""
        # A random combination of the entries has nearly all of their common denominator.
        weights = random.Random(0).choices(range(1, 1024), k=len(right))
        blocks, probe, modulus = [], mpz(0), mpz(1)
        count = next_try = 0
        for block in self._expansion(right, transposed):
            blocks.append(block)
            part, length = self._combined(block, weights)
            probe += modulus * part
            modulus, count = modulus * self._p**length, count + length
            if count < next_try:
                continue
            next_try = int(count * RECONSTRUCTION_GROWTH)
            for fraction in _fractions(probe, modulus, self._known):
                solution = self._over_denominator(blocks, count, *fraction)
                if solution is not None and self._holds(*solution, right, transposed):
                    self._known = solution[1]
                    return solution
        raise AssertionError("the expansion never ends")

    def _over_denominator(
        self, blocks: list[_Block], most: int, numerator: mpz, denominator: mpz
    ) -> tuple[list[mpz], mpz] | None:
        """The entries over the probe's denominator, enlarged by any small factor that it lacks.

        With the denominator known, each needs only half the digits and no Euclidean algorithm.
        """
        bits = max(numerator.bit_length(), denominator.bit_length()) + 4 * SPARE_BITS
        count = min(most, bits // (self._p.bit_length() - 1) + 1)
        while True:
            modulus, entries, common = self._p**count, list[mpz](), denominator
            half = modulus // 2
            for residue in self._residues(blocks, count):
                tick()
                entry = (residue * common + half) % modulus - half
                if entry.bit_length() > modulus.bit_length() - SPARE_BITS:
                    if (missing := _small_factor(entry, modulus)) is None:
                        break
                    entries, common = [earlier * missing for earlier in entries], common * missing
                    entry = (entry * missing + half) % modulus - half
                entries.append(entry)
            else:
                return entries, common
            if count == most:
                return None
            count = most

    def _holds(self, x: list[mpz], d: mpz, right: Sequence[mpz], transposed: bool) -> bool:
        residual = [d * value for value in right]
        for i, row in enumerate(self._rows):
            tick()
            if transposed:
                for j, a in row.items():
                    residual[j] -= a * x[i]
            else:
                residual[i] -= sum([a * x[j] for j, a in row.items()])
        return not any(residual)


def _fractions(residue: mpz, modulus: mpz, known: mpz) -> Iterator[tuple[mpz, mpz]]:
    """Short fractions with this residue. A `known` denominator halves the digits needed."""
    if (fraction := fraction_modulo(residue, modulus, SPARE_BITS)) is not None:
        yield fraction
    size = modulus.bit_length()
    room = size // NEW_FACTOR_DIVISOR
    if room < known.bit_length() < (bits := size - room - 4 * SPARE_BITS):
        if (rest := residue * known % modulus).bit_length() <= bits:
            yield rest, known
        elif (state := reduce_to(modulus, rest, bits).advanced()).p.bit_length() <= room:
            yield state.sign * state.smaller, known * state.p


def _small_factor(entry: mpz, modulus: mpz) -> mpz | None:
    """A factor of at most SPARE_BITS bits that makes the entry short modulo the modulus."""
    bits = max(modulus.bit_length() - 2 * SPARE_BITS, 0)
    factor = reduce_to(modulus, entry % modulus, bits).advanced().p
    return factor if factor.bit_length() <= SPARE_BITS else None
