"""Solving a large sparse integer system by p-adic lifting (Dixon), in Numba kernels."""

from collections.abc import Iterable, Iterator, Sequence

import gmpy2
import numpy as np
from gmpy2 import mpz

from farkas.floating.background import interruptibly
from farkas.floating.compiling import watch_compilation
from farkas.kernels import modular
from farkas.kernels.jit import Array
from farkas.model.numbers import Sparse
from farkas.model.run import tick
from farkas.rational.reconstruction import PadicSystem
from farkas.rational.thresholds import PRODUCTS_PER_SLICE


class LiftedSystem(PadicSystem[Array]):
    """A square integer matrix with its LU factors modulo a prime.

    A matrix may be singular modulo a prime by accident; each `attempt` uses another.
    """

    def __init__(self, rows: Sequence[Sparse], attempt: int = 0) -> None:
        watch_compilation()
        n = len(rows)
        prime = mpz(2) ** ((62 - (n + 2).bit_length()) // 2)
        for _ in range(attempt + 1):
            prime = gmpy2.prev_prime(prime)
        super().__init__(rows, prime)
        p = int(prime)
        self._at_row = np.repeat(np.arange(n), [len(row) for row in rows])
        self._at_column = np.array([j for row in rows for j in row], dtype=np.int64)
        self._digits = list(_signed_digits([a for row in rows for a in row.values()], p))
        residues = _compressed(self._at_row, self._at_column, self._digits[0] % p, n)
        pivots, stop = np.zeros((n, 3), dtype=np.int64), np.zeros(1, dtype=np.int64)
        rank, self._lower, self._upper = interruptibly(
            lambda: modular.factor(*residues, p, pivots, stop), lambda: stop.fill(1)
        )
        self._pivots = pivots[:rank]
        self.pivots = [(i, j) for i, j, _ in self._pivots.tolist()]

    def _expansion(self, right: Sequence[mpz], transposed: bool) -> Iterator[Array]:
        """The p-adic digits of the solution, in blocks of growing length."""
        n, (row_order, column_order, inverses) = len(right), self._pivots.T
        row_step, column_step = np.argsort(row_order), np.argsort(column_order)
        lower = row_step[self._lower[:, 0]], self._lower[:, 1], self._lower[:, 2]
        upper = self._upper[:, 0], column_step[self._upper[:, 1]], self._upper[:, 2]
        at_row, at_column = row_step[self._at_row], column_step[self._at_column]
        scales = np.array([np.ones(n, dtype=np.int64), inverses])
        if transposed:
            lower, upper = (upper[1], upper[0], upper[2]), (lower[1], lower[0], lower[2])
            at_row, at_column, scales = at_column, at_row, scales[::-1].copy()
            row_order, column_step = column_order, row_step
        depth = len(self._digits)
        stacked = np.concatenate([at_row + k * n for k in range(depth)])
        matrix = _compressed(stacked, np.tile(at_column, depth), np.hstack(self._digits), depth * n)
        factors = _compressed(*lower, n), _compressed(*upper, n)
        longest = 1 + PRODUCTS_PER_SLICE // (len(lower[0]) + len(upper[0]) + len(stacked) + 30 * n)
        carry = np.zeros((depth, n), dtype=np.int64)
        p, count = int(self._p), 0
        source = _signed_digits([right[i] for i in row_order.tolist()], p)
        while True:
            tick()
            block = np.zeros((min(4 + count // 16, longest), n), dtype=np.int64)
            for line, digit in zip(block, source, strict=False):
                line[:] = digit
            modular.lift(*factors, scales, matrix, p, carry, block)
            count += len(block)
            yield block[:, column_step].astype(np.int32)

    def _combined(self, block: Array, weights: list[int]) -> tuple[mpz, int]:
        return _from_digits((block @ np.array(weights))[:, None], self._p)[0], len(block)

    def _residues(self, blocks: list[Array], count: int) -> Iterable[mpz]:
        return _from_digits(np.vstack(blocks)[:count], self._p)


def _signed_digits(values: Sequence[mpz], p: int) -> Iterator[Array]:
    """Digits in (-p/2, p/2), lowest first, of all the values at once."""
    rest = np.array(values, dtype=object)
    while True:
        higher = (rest + p // 2) // p
        yield (rest - higher * p).astype(np.int64)
        if not (rest := higher).any():
            return


def _compressed(rows: Array, columns: Array, values: Array, n: int) -> tuple[Array, Array, Array]:
    kept = np.flatnonzero(values)
    order = kept[np.argsort(rows[kept], kind="stable")]
    starts = np.append(0, np.cumsum(np.bincount(rows[kept], minlength=n)))
    return starts, columns[order].astype(np.uint32), values[order].astype(np.int32)


def _from_digits(digits: Array, p: mpz) -> Array:
    """The numbers with these digits in their columns, by halving."""
    if len(digits) == 1:
        return digits[0].astype(object) * mpz(1)
    if len(digits) == 2 and digits.dtype == np.int32:
        return (digits[0] + digits[1].astype(np.int64) * int(p)).astype(object) * mpz(1)
    tick()
    half = 1 << ((len(digits) - 1).bit_length() - 1)
    return _from_digits(digits[:half], p) + _from_digits(digits[half:], p) * p**half
