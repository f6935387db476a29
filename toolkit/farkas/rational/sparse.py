"""Arithmetic on sparse rational vectors."""

from collections.abc import Mapping, Sequence
from typing import TypeAlias

import gmpy2
from gmpy2 import mpfr, mpq

from farkas.model.isolation import isolated
from farkas.model.numbers import ZERO, Sparse, Vector, over_common_denominator

Rows: TypeAlias = Mapping[int, Sparse] | Sequence[Sparse]
"""Vectors by number. A `Sparse` whose indices are such numbers weighs them."""


def add_multiple(target: Sparse, factor: mpq, source: Sparse) -> None:
    """target += factor·source, in place."""
    if not factor:
        return
    for j, value in source.items():
        if total := target.get(j, ZERO) + factor * value:
            target[j] = total
        else:
            del target[j]


def plus(first: Sparse, factor: mpq, second: Sparse) -> Sparse:
    """first + factor·second"""
    result = dict(first)
    add_multiple(result, factor, second)
    return result


def scaled(vector: Sparse, factor: mpq) -> Sparse:
    return {j: factor * value for j, value in vector.items()} if factor else {}


def combination(weights: Sparse, rows: Rows) -> Sparse:
    """Σ weights[i]·rows[i]"""
    result: Sparse = {}
    for i, weight in weights.items():
        add_multiple(result, weight, rows[i])
    return result


def transpose(rows: Sequence[Sparse], n: int) -> list[Sparse]:
    """The n columns."""
    columns: list[Sparse] = [{} for _ in range(n)]
    for i, row in enumerate(rows):
        for j, value in row.items():
            columns[j][i] = value
    return columns


def squared_norm(vector: Sparse) -> mpq:
    return sum([value * value for value in vector.values()], ZERO)


@isolated
def norm_above(vector: Sparse, bits: int = 53) -> mpq:
    """A short rational, no less than the Euclidean norm and equal to it to about `bits` bits."""
    with gmpy2.context(precision=bits, round=gmpy2.RoundUp):
        return mpq(gmpy2.sqrt(sum([mpfr(abs(value)) ** 2 for value in vector.values()], mpfr(0))))


@isolated
def norm_below(vector: Sparse, bits: int = 53) -> mpq:
    """Likewise, no more than the norm."""
    with gmpy2.context(precision=bits, round=gmpy2.RoundDown):
        return mpq(gmpy2.sqrt(sum([mpfr(abs(value)) ** 2 for value in vector.values()], mpfr(0))))


def magnitude(value: mpq) -> int:
    """log₂|value| to within 1, for a nonzero value of any size."""
    return int(value.numerator.bit_length() - value.denominator.bit_length())


def primitive(ray: Sequence[mpq]) -> Vector:
    """The shortest integer vector in the same direction."""
    numerators, _ = over_common_denominator(ray)
    common = gmpy2.gcd(0, *numerators) or 1
    return tuple([mpq(numerator // common) for numerator in numerators])
