"""The condition number δ, exactly (DVZ, Definition 1.2).

By Lemma 2.2 it is the least sine of the angle between a row and a span of rows that misses it.
A larger span only makes the angle smaller, so it is enough to look at bases of the row space.
"""

import itertools
import math
from collections.abc import Iterable, Iterator, Sequence
from typing import Any

import gmpy2
import numpy as np
from gmpy2 import mpq

from farkas.model.arguments import positive_number
from farkas.model.errors import InputError
from farkas.model.numbers import approximately
from farkas.rational.directions import (
    NO_ANGLE,
    DeltaWitness,
    Direction,
    distinct_directions,
    gram,
    norm_squared,
    sharpest_in,
)
from farkas.rational.echelon import Echelon, TooMuchWork
from farkas.rational.tableau import read_matrix
from farkas.rational.thresholds import (
    DELTA_WORK,
    MAX_RESIDUES,
    NUMBA_LOADING_WORK,
    WORK_PER_RATIONAL_OPERATION,
)

_ADVICE = "farkas.rational.delta_bounds gives a proven interval"


class TooManyBases(InputError):
    """The enumeration was refused before it began."""


def delta_squared(rows: Any, *, most_work: int = DELTA_WORK) -> mpq:
    """δ² of the rows, which may be zero, dependent and of any size; 1 if all are zero.

    Parameters
    ----------
    rows : matrix
        The rows, as sequences or `{column: value}` mappings.
    most_work : int
        The most work allowed for the enumeration, roughly in nanoseconds.

    Returns
    -------
    mpq
        δ².

    Raises
    ------
    InputError
        If the enumeration is estimated at more than `most_work`.

    Examples
    --------
    >>> delta_squared([[1, 0], [0, 1], [3, 4]])
    mpq(9,25)
    """
    return delta_witness(rows, most_work=most_work).squared


def delta_witness(rows: Any, *, most_work: int = DELTA_WORK) -> DeltaWitness:
    """δ² with the rows that attain it.

    Parameters
    ----------
    rows : matrix
        The rows, as sequences or `{column: value}` mappings.
    most_work : int
        The most work allowed for the enumeration, roughly in nanoseconds.

    Returns
    -------
    DeltaWitness
        δ² as `squared`, and the rows.

    Raises
    ------
    InputError
        If the enumeration is estimated at more than `most_work`.

    Examples
    --------
    >>> delta_witness([[1, 0], [0, 1], [3, 4]])
    DeltaWitness(squared=mpq(9,25), row=2, others=(1,))
    """
    work = int(positive_number(most_work, "most_work"))
    return sharpest(distinct_directions(read_matrix(rows)[0]), work)


def sharpest(rows: dict[int, Direction], most_work: int) -> DeltaWitness:
    """The smallest angle over all bases."""
    if not rows:
        return NO_ANGLE
    angles = (sharpest_in(rows, basis) for basis in _candidates(rows, most_work))
    return min(filter(None, angles), key=lambda angle: angle.squared)


def _candidates(rows: dict[int, Direction], most_work: int) -> Iterable[Sequence[int]]:
    """Sets of rows, one of which attains δ: all sets, or the screened ones if that is quicker."""
    m, rank = len(rows), _rank(rows, most_work)
    bits = sum(sorted(norm_squared(row).bit_length() for row in rows.values())[-rank:])
    words, bases = bits // 27 + 2, math.comb(m, rank)
    width = len({j for row in rows.values() for j in row})
    plain = bases * (20_000 + 300 * rank * width + 10 * rank**3 * words)
    screened = NUMBA_LOADING_WORK + _kernel_work(m, rank, words) + 300 * m * width
    if rank * m * m * 2 * words > MAX_RESIDUES or bits >= 2**20:
        screened = plain
    if min(plain, screened) > most_work:
        raise TooManyBases(
            f"exact δ would take too long: {m} distinct rows of rank {rank} have up to "
            f"{approximately(mpq(bases), 9)} bases, with determinants of {bits} bits; {_ADVICE}"
        )
    if plain <= screened:
        return itertools.combinations(rows, rank)
    return screened_bases(rows, rank, bits)


def _kernel_work(m: int, rank: int, words: int) -> int:
    """Each hyperplane costs m determinants, and each step towards one the rows after its pivot."""
    leaves, steps = math.comb(m, rank - 1), math.comb(m + 1, rank - 1)
    tables = 400 * words * (m * m + 2 * words)
    return m * words * (leaves * (20 + words // 3) + 8 * steps * max(1, rank // 4)) + tables


def _rank(rows: dict[int, Direction], most_work: int) -> int:
    least = len({max(row) for row in rows.values()})  # distinct last columns imply independence
    if 10 * least**3 > most_work:  # even one basis is too much
        raise TooManyBases(
            f"exact δ would take too long: {len(rows)} rows have rank {least} or more; {_ADVICE}"
        )
    rational = {i: {j: mpq(entry) for j, entry in row.items()} for i, row in rows.items()}
    budget = most_work // WORK_PER_RATIONAL_OPERATION
    try:
        return len(Echelon(rational, stable=False, budget=budget).pivots)
    except TooMuchWork:
        raise TooManyBases(
            f"exact δ would take too long: so would the rank of {len(rows)} rows; {_ADVICE}"
        ) from None


def screened_bases(rows: dict[int, Direction], rank: int, bits: int) -> Iterator[list[int]]:
    """For each row, the best basis whose hyperplane starts with it. Needs rank ≥ 2.

    No Gram determinant may be longer than `bits`, nor its product with another row's norm².
    """
    from farkas.kernels import angles

    numbers = list(rows)
    products = [[int(entry) for entry in line] for line in gram(list(rows.values())).tolist()]
    lines = np.array([[line[i] for i, line in enumerate(products)], *products], dtype=object)
    supply = _primes_below(2**angles.PRIME_BITS)
    primes = list(itertools.islice(supply, 2 * (bits // (angles.PRIME_BITS - 1) + 2)))
    tables = _tables(lines, rank, primes)
    for first in range(len(rows) - rank + 2):
        basis = np.full(rank, -1)
        while (unlucky := angles.sharpest_from(first, *tables, basis)) != angles.DONE:
            primes[unlucky] = next(supply)
            tables = _tables(lines, rank, primes)
        if basis[0] >= 0:
            yield [numbers[i] for i in basis]


def _primes_below(number: int) -> Iterator[int]:
    return (p for p in range(number - 1, number // 2, -2) if gmpy2.is_prime(p))


def _tables(lines: Any, rank: int, primes: list[int]) -> tuple[Any, Any, Any, Any]:
    """The kernel's arguments `minors`, `primes`, `radix` and `logs`."""
    moduli = np.array(primes)
    minors = np.zeros((rank, *lines.shape, len(primes)), np.int64)
    radix = np.ones((len(primes), len(primes)), np.int64)
    logs, product = np.zeros(len(primes)), 1
    for k, p in enumerate(primes):
        minors[0, :, :, k] = lines % p
        radix[:, k + 1 : k + 2] = (radix[:, k] * p % moduli)[:, None]
        radix[k, k] = pow(product, -1, p)
        logs[k], product = math.log2(product), product * p
    return minors, moduli, radix, logs
