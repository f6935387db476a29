"""Products of a sparse rational matrix with a vector whose entries may be very long.

A product or a sum of fractions passes over a long operand several times, to cancel factors. So a
long vector meets the matrix in integers, and each result is divided once.
"""

from collections.abc import Sequence

from gmpy2 import mpq, mpz

from farkas.model.numbers import ZERO, Sparse, over_common_denominator
from farkas.model.run import tick
from farkas.rational.thresholds import LONG_VECTOR_BITS


def products(rows: Sequence[tuple[int, Sparse]], x: Sparse, scale: mpz = 1) -> Sparse:
    """The nonzero products of numbered rows with x, whose entries are about as long as `scale`."""
    found = {}
    if scale.bit_length() <= LONG_VECTOR_BITS:
        for i, row in rows:
            tick()
            total = ZERO
            for j, a in row.items():
                if j in x:
                    total += a * x[j]
            if total:
                found[i] = total
        return found
    numerators, common = over_common_denominator(list(x.values()))
    whole = dict(zip(x, numerators, strict=True))
    for i, row in rows:
        tick()
        used = [j for j in row if j in whole]
        factors, denominator = over_common_denominator([row[j] for j in used])
        if total := sum([a * whole[j] for j, a in zip(used, factors, strict=True)]):
            found[i] = mpq(total, denominator * common)
    return found


def weighted_sum(terms: Sequence[tuple[mpq, Sparse]], wanted: Sequence[bool], scale: mpz) -> Sparse:
    """Σ y·row in the `wanted` columns, for weights y about as long as `scale`."""
    if scale.bit_length() > LONG_VECTOR_BITS:
        columns: dict[int, Sparse] = {}
        for i, (_, row) in enumerate(terms):
            for j, a in row.items():
                if wanted[j]:
                    columns.setdefault(j, {})[i] = a
        return products(list(columns.items()), {i: y for i, (y, _) in enumerate(terms)}, scale)
    total: Sparse = {}
    for y, row in terms:
        tick()
        for j, a in row.items():
            if wanted[j]:
                total[j] = total[j] + a * y if j in total else a * y
    return total
