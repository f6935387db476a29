"""A float oracle's rounded rows guide the queries and enter no proof."""

import pickle
import random
from fractions import Fraction

import numpy as np
import pytest
from scipy.optimize import linprog

import farkas
from farkas import MasterColumn, Row
from farkas.model.row import is_approximate
from farkas.simplex.steering import Steering

each_method = pytest.mark.parametrize("method", ["auto", "simplex", "conic", "paper"])


def benders(k, solver):
    """The cut for x₁ ≥ min {y : ky ≥ 2 − x₀}, from the solver's dual value."""

    def oracle(x):
        u = -solver([1], [[-k]], [x[0] - 2]).ineqlin.marginals[0]
        return Row([-u, -1], -2 * u, label="cut") if x[1] < u * (2 - x[0]) else None

    return oracle


def test_benders_cuts_from_scipy_give_the_exact_optimum():
    for k in range(1, 201):
        exact, rough = benders(k, farkas.linprog), benders(k, linprog)
        result = farkas.minimize([0, 1], exact, bounds=(0, 1), float_oracle=rough)
        assert result.value == Fraction(1, k)
        assert result.rows == (Row([Fraction(-1, k), -1], Fraction(-2, k), label="cut"),)


def random_lp(rng, n, m):
    rows = [
        Row([Fraction(rng.randint(-9, 9), 7) for _ in range(n)], Fraction(rng.randint(-3, 30), 7))
        for _ in range(m)
    ]
    return [rng.randint(-5, 5) for _ in range(n)], rows


def most_violated(rows, x):
    return max(rows, key=lambda row: sum(a * x[j] for j, a in row.terms.items()) - row.b)


def exact_oracle(rows, calls=None):
    def oracle(x):
        if calls is not None:
            calls.append(x)
        return row if (row := most_violated(rows, x)).cuts_off(x) else None

    return oracle


def perturbed(rows, rng, size):
    """New noise in every call, and no test of violation."""

    def oracle(x):
        row = most_violated(rows, x.tolist())
        *a, b = [float(v) + size * rng.uniform(-1, 1) for v in (*row.a, row.b)]
        return Row(a, b)

    return oracle


@each_method
@pytest.mark.parametrize("size", [1e-15, 1e-9, 1e-4, 0.3, 50])
def test_perturbed_rows_never_change_the_answer(method, size):
    rng = random.Random(f"{method} {size}")
    for _ in range(8):
        c, rows = random_lp(rng, rng.randint(1, 3), rng.randint(1, 7))
        truth = farkas.maximize(c, known=rows, bounds=(-5, 5))
        options = {"bounds": (-5, 5), "method": method, "float_oracle": perturbed(rows, rng, size)}
        result = farkas.maximize(c, exact_oracle(rows), **options)
        assert (result.status, result.value) == (truth.status, truth.value)
        early = farkas.maximize(c, exact_oracle(rows), max_calls=rng.randint(1, 6), **options)
        alone = farkas.maximize(c, **options)
        assert alone.status == "limit" and alone.bound == 5 * sum(map(abs, c))
        for each in result, early, alone:
            assert set(each.rows) <= set(rows)
            if truth.status == "optimal":
                assert each.bound >= truth.value


@each_method
@pytest.mark.parametrize(
    "rough",
    [
        lambda x: Row([0, 0], -0.5),
        lambda x: [Row([1, 0], -0.5), Row([-1, 0], -0.5)],
        lambda x: Row([1, 1], x.sum() - 1e-5),
        lambda x: Row([1, 1], 0.25, equation=True),
        lambda x: Row([1e300, 1e-300], -1e300),
    ],
    ids=["zero", "conflict", "endless", "equation", "huge"],
)
def test_hostile_rows_do_not_stop_the_run(method, rough):
    oracle = exact_oracle([Row([3, 3], 2), Row([-1, 0], 0), Row([0, -1], 0)])
    options = {"float_oracle": rough, "method": method}
    assert farkas.maximize([1, 2], oracle, **options).value == Fraction(4, 3)
    assert farkas.feasible(2, oracle, **options).status == "feasible"


def test_steering_saves_exact_calls():
    rng, plain, steered = random.Random(1), [], []
    c, rows = random_lp(rng, 12, 300)
    rows = [Row(row.a, row.b + 2) for row in rows]
    truth = farkas.maximize(c, exact_oracle(rows, plain))
    result = farkas.maximize(c, exact_oracle(rows, steered), float_oracle=perturbed(rows, rng, 0))
    assert result.value == truth.value
    assert len(steered) <= len(c) + 2 < len(plain) / 2


@pytest.mark.parametrize(
    ("value", "rounded"),
    [
        *[(v, False) for v in (3, 10**30, Fraction(1, 3), "0.1", -2.0, 2.0**20, np.float32(7))],
        *[(v, True) for v in (0.5, 1e15, np.float64(0.1), np.float32(2**19), np.float16(600))],
    ],
)
@pytest.mark.parametrize("floats", [None, "binary", "rounded"])
def test_only_small_whole_floats_count_as_exact(value, rounded, floats):
    for row in Row([value, 1.0], 1, floats=floats), Row({0: 1}, value, floats=floats):
        assert is_approximate(row) == is_approximate(pickle.loads(pickle.dumps(row))) == rounded


@each_method
def test_a_float_oracle_alone_says_what_its_bound_rests_on(method, tmp_path):
    rows = [Row([1.0, 0], 2.0, label="whole"), Row([0, 1], 0.1, label="rounded")]
    result = farkas.maximize([1, 1], bounds=(0, 5), float_oracle=lambda x: rows, method=method)
    assert result.bound == 7 and result.rows == (rows[0],)
    result.bound_certificate.save(tmp_path / "bound.json")
    fact = farkas.verify(tmp_path / "bound.json").trusted[-1]
    assert "from the float oracle" in fact and "whole" in fact and "rounded" not in fact
    assert fact in result.message and "left out" in result.message


@pytest.mark.parametrize(
    ("rough", "exact", "dropped"), [(0.5, 0.2, True), (0.2, 0.5, False), (1e-3, 1e-4, False)]
)
def test_a_float_oracle_slower_than_the_exact_one_is_dropped(rough, exact, dropped):
    steering = Steering(2)
    steering.float_seconds.append(rough)
    steering.abandon_if_slower(exact)
    assert steering.abandoned == dropped


def test_rounded_columns_only_steer():
    def price(y):
        return MasterColumn([Fraction(11, 3)], 1) if 11 * y[0] > 3 else None

    result = farkas.generate_columns(
        [(">=", 1)],
        price,
        [MasterColumn([1], 1)],
        float_price=lambda y: MasterColumn([11 / 2.9], 1),
    )
    assert result.value == Fraction(3, 11)
    assert [column.entries[0] for column in result.generated] == [1, Fraction(11, 3)]
