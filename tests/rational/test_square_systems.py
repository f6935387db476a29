import random
from fractions import Fraction

import gmpy2
import pytest
from gmpy2 import mpq, mpz
from hypothesis import given
from hypothesis import strategies as st

from farkas.model.numbers import dense, dot
from farkas.rational import thresholds
from farkas.rational.echelon import Echelon
from farkas.rational.euclid import EuclidState, fraction_modulo, reduce_to
from farkas.rational.lifting import LiftedSystem
from farkas.rational.sparse import combination
from farkas.rational.square_systems import SquareSystem
from farkas.rational.wide_lifting import WideSystem

CORES = {
    "elimination": {"ALWAYS_ELIMINATED": 99},
    "wide": {
        "ALWAYS_ELIMINATED": 0,
        "ELIMINATION_WORK": 0,
        "DENSE_SHARE": 2,
        "LOADED_KERNEL_ORDER": 10**9,
    },
    "flint": {"ALWAYS_ELIMINATED": 0, "ELIMINATION_WORK": 0, "LONG_PRIME_LIFTING_WORK": -1},
    "lifting": {
        "ALWAYS_ELIMINATED": 0,
        "ELIMINATION_WORK": 0,
        "LONG_PRIME_LIFTING_WORK": -1,
        "FLINT_ORDER": 0,
    },
}


@pytest.mark.parametrize("core", CORES)
@given(st.integers(0, 10**6), st.integers(1, 25), st.sampled_from([1, 9, 10**12, 10**70]))
def test_both_solves_and_the_rank(core, seed, n, size):
    rng = random.Random(seed)

    def vector(count):
        chosen = rng.sample(range(n), min(count, n))
        return {
            j: mpq(rng.choice([1, -1]) * rng.randint(1, size), rng.randint(1, 3)) for j in chosen
        }

    rows = {i: vector(rng.choice([1, 3, 5, 5])) for i in range(n)}
    if seed % 5 == 0:
        rows[0] = dict(rows[n - 1])
    with pytest.MonkeyPatch.context() as patch:
        for name, value in CORES[core].items():
            patch.setattr(thresholds, name, value)
        system = SquareSystem(rows, range(n))
    assert len(system.spare_rows) == len(system.spare_columns) == len(Echelon(rows).dependent)
    if not system.spare_rows:
        right = vector(n // 2 + 1)
        x = dense(system.solve(right).divided(), n)
        assert all(dot(row, x) == right.get(i, 0) for i, row in rows.items())
        assert combination(system.solve_transposed(right).divided(), rows) == right


def test_an_unlucky_prime_is_left_behind():
    p = gmpy2.prev_prime(2**29)
    rows = [{0: mpz(1), 1: mpz(1)}, {0: mpz(1), 1: 1 + p}]
    assert len(LiftedSystem(rows).pivots) == 1
    x, d = LiftedSystem(rows, attempt=1).solve([mpz(0), mpz(1)], transposed=False)
    assert [mpq(value, d) for value in x] == [-1 / mpq(p), 1 / mpq(p)]


def test_an_unlucky_long_prime_is_left_behind():
    p = mpz(2) ** 1279 - 1
    rows = [{0: mpz(1), 1: mpz(1)}, {0: mpz(1), 1: 1 + p}]
    assert len(WideSystem(rows, 99).pivots) == 1
    x, d = WideSystem(rows, 99, attempt=1).solve([mpz(0), mpz(1)], transposed=False)
    assert [mpq(value, d) for value in x] == [-1 / mpq(p), 1 / mpq(p)]


def test_a_second_solve_needs_fewer_digits(monkeypatch):
    rng, n, steps = random.Random(1), 40, []
    rows = [{j % n: mpz(rng.getrandbits(400)) for j in (i, i + 1, i + 7)} for i in range(n)]
    system, expansion = WideSystem(rows, 10**6), WideSystem._expansion

    def counted(self, right, transposed):
        for block in expansion(self, right, transposed):
            steps.append(transposed)
            yield block

    monkeypatch.setattr(WideSystem, "_expansion", counted)
    system.solve([mpz(1)] * n, transposed=False)
    y, d = system.solve([mpz(1)] * n, transposed=True)
    assert combination(dict(enumerate(y)), dict(enumerate(rows))) == dict.fromkeys(range(n), d)
    assert steps.count(True) < 0.7 * steps.count(False)


@given(st.integers(0, 10**6), st.sampled_from([20, 300, 6000]))
def test_batched_euclid_takes_the_same_steps_as_plain_euclid(seed, size):
    rng = random.Random(seed)
    b, a = sorted(mpz(rng.getrandbits(size)) << (seed % 3 * size // 2) for _ in range(2))
    bits, stage = rng.randrange(size), EuclidState(a + 1, b)
    while stage.smaller.bit_length() > bits and stage.advanced().smaller.bit_length() > bits:
        stage = stage.advanced()
    assert reduce_to(a + 1, b, bits) == stage


@given(st.integers(-(10**900), 10**900), st.integers(1, 10**900))
def test_a_fraction_comes_back_from_its_residue(numerator, denominator):
    modulus = mpz(1000003) ** 320
    residue = numerator * pow(denominator, -1, int(modulus))
    n, d = fraction_modulo(mpz(residue), modulus, 20)
    assert Fraction(int(n), int(d)) == Fraction(numerator, denominator)


@pytest.mark.parametrize("singular", [False, True])
def test_loaded_kernels_change_no_answer(singular, monkeypatch):
    rng, n = random.Random(0), 60
    rows = {
        i: {j % n: mpq(rng.randint(1, 10**6)) for j in (i, i + 1, i + 7, i + 20)} for i in range(n)
    }
    if singular:
        rows[0] = dict(rows[1])
    monkeypatch.setattr(thresholds, "ELIMINATION_WORK", 0)
    loaded = SquareSystem(rows, range(n))
    monkeypatch.setattr(thresholds, "LOADED_KERNEL_ORDER", n + 1)
    fresh = SquareSystem(rows, range(n))
    assert isinstance(loaded._core, WideSystem if singular else LiftedSystem)
    assert isinstance(fresh._core, WideSystem)
    assert (loaded.spare_rows, loaded.spare_columns) == (fresh.spare_rows, fresh.spare_columns)
    if not singular:
        assert loaded.solve({0: mpq(1)}).divided() == fresh.solve({0: mpq(1)}).divided()
