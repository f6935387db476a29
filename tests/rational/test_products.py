"""Products with long vectors, and quotients in lowest terms, against plain rational arithmetic."""

import random

import pytest
from gmpy2 import mpq, mpz

from farkas.rational.products import products, weighted_sum
from farkas.rational.square_systems import Scaled


@pytest.mark.parametrize("bits", [10, 3000])
def test_products_are_those_of_plain_arithmetic(bits):
    rng, scale = random.Random(0), mpz(2) ** bits
    rows = [
        {j: mpq(rng.randint(1, 9), rng.randint(1, 9)) for j in rng.sample(range(9), k % 5)}
        for k in range(9)
    ]
    x = {j: mpq(rng.getrandbits(bits) + 1, j - 10) for j in range(1, 9)}
    plain = {i: sum(a * x.get(j, 0) for j, a in row.items()) for i, row in enumerate(rows)}
    assert products(list(enumerate(rows)), x, scale) == {i: v for i, v in plain.items() if v}
    wanted = [j % 2 == 0 for j in range(9)]
    found = weighted_sum([(y, rows[i]) for i, y in x.items()], wanted, scale)
    for j in range(9):
        assert found.get(j, 0) == wanted[j] * sum(y * rows[i].get(j, 0) for i, y in x.items())


@pytest.mark.parametrize("sign", [1, -1])
def test_long_quotients_are_in_lowest_terms(sign):
    rng = random.Random(1)
    factors = [2, 2, 3, 10, 49, *(mpz(rng.getrandbits(1500)) for _ in range(3))]
    scale = sign * 5880 * factors[-1] * factors[-2] * factors[-3]
    values = {0: mpq(0), 1: mpq(scale), 2: mpq(scale), 3: mpq(scale * 4, 11)}
    for j in range(4, 100):
        values[j] = mpq(rng.getrandbits(2000) - 2**1999) * (factors[-1] if j > 60 else 1)
        for factor in rng.sample(factors, j % 4):
            values[j] *= factor
    found = Scaled(values, scale).divided()
    assert {j: q.as_integer_ratio() for j, q in found.items()} == {
        j: (value / scale).as_integer_ratio() for j, value in values.items()
    }
