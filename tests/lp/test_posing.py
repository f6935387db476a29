"""Bounds, names, objectives as mappings, and the types of queries."""

import math
from fractions import Fraction

import numpy as np
import pytest
from gmpy2 import mpq
from scipy.optimize import Bounds

import farkas
from farkas import InputError, Row
from support.polytopes import cross_polytope

BALL = cross_polytope([0, 0, 0])


@pytest.mark.parametrize(
    ("bounds", "value"),
    [
        ((0, "1/3"), mpq(1, 3)),
        ([(None, 0.1), (-2, math.inf)], mpq(21, 10)),
        (np.array([[1, 1], [-2, 5]]), 3),
        (Bounds([0, -1], [4, 9]), 5),
        ((0, None), None),
        (None, None),
    ],
)
def test_bounds(bounds, value):
    assert farkas.maximize([1, -1], bounds=bounds).value == value


@pytest.mark.parametrize("method", ["simplex", "conic"])
def test_crossed_bounds_are_a_proof_of_infeasibility(method):
    model = {"bounds": [(0, 1), (3, 2), (0, 1)], "names": ["a", "bread", "c"]}
    result = farkas.feasible(3, BALL, method=method, **model)
    labels = {row.label for row, _ in result.certificate.multipliers}
    assert (result.status, labels) == ("infeasible", {("lower", "bread"), ("upper", "bread")})
    assert "bread" in str(farkas.explain(result))


@pytest.mark.parametrize(
    "source",
    [
        {"names": ["a", "b", "c"]},
        {"bounds": [(-5, 5)] * 3},
        {"bounds": Bounds([-5] * 3, [5] * 3)},
        {"known": iter([Row([1, 0, 0], 5)])},
        {"known": [Row({j: 1}, 5) for j in range(3)], "bounds": (-5, 5)},
        {"start": [Row([1, 1, 1], 1)]},
    ],
)
def test_a_mapping_takes_its_dimension_from_elsewhere(source):
    assert farkas.maximize({1: 2}, BALL, **source).x == (0, 1, 0)


def test_keys_may_be_names():
    result = farkas.minimize({"c": 0.5, 0: "1/3"}, BALL, names=["a", "b", "c"])
    assert (result.value, result.certificate.statement.names) == (mpq(-1, 2), ("a", "b", "c"))


@pytest.mark.parametrize(
    ("c", "options", "cause"),
    [
        ([1, 2], {"names": ["a"]}, "1 names for 2 variables"),
        ([1, 2], {"names": ["a", "a"]}, "'a' is repeated"),
        ([1, 2], {"names": "ab"}, "names must be a sequence"),
        ([1, 2], {"names": ["a", 0]}, r"names\[1\] is 0, but an integer stands for a position"),
        ([1, 2], {"bounds": [(0, 1)] * 3}, "each of the 2 variables"),
        ([1, 2], {"bounds": (0, "much")}, r"bounds\[0\]"),
        ([1, 2], {"bounds": (math.inf, None)}, "lower of"),
        ({0: 1}, {"bounds": (0, 1)}, "how many variables"),
        ({0: 1}, {"known": [Row({2: 1}, 1)]}, "how many variables"),
        ({2: 0}, {"names": ["a", "b"]}, "uses index 2"),
        ({"z": 1}, {"names": ["a"]}, "'z', which is not among names"),
        ({"a": 1, 0: 1}, {"names": ["a"]}, "by its name and by its index"),
        ({-1: 1}, {"names": ["a"]}, "the objective: .* from 0 up"),
        ({0: math.nan}, {"names": ["a"]}, "the objective: 'nan'"),
        ([1], {"max_calls": -1}, "max_calls"),
        ([1], {"numbers": "float"}, "numbers must be"),
        ([1], {"progress": "yes"}, "progress must be"),
        ([1], {"start": 5}, "start must be"),
        ([1], {"start": [(1, 2)]}, r"start\[0\] must be a Row"),
        ([1], {"start": [Row([1, 2], 3)]}, r"start\[0\] has 2 coefficients"),
        ([1], {"start": "absent.json"}, "absent.json"),
    ],
)
def test_bad_input_names_its_cause(c, options, cause):
    with pytest.raises(InputError, match=cause):
        farkas.maximize(c, **options)


def test_fractions_hold_pythons_integers():
    def oracle(x):
        assert all(type(v) is Fraction and type(v.numerator) is int for v in x)
        return BALL(x)

    result = farkas.maximize(["1/3", 0, 0], oracle, numbers="fraction")
    assert {type(v) for v in (*result.x, result.value, result.bound)} == {Fraction}
    assert result.value * Fraction(3) == 1 and farkas.verify(result.certificate)
    assert farkas.maximize(["1/3", 0, 0], BALL, start=result).oracle_calls == 1


def test_integers_come_over_one_denominator():
    def oracle(p, q):
        assert {type(v) for v in (*p, q)} == {int} and q > 0
        return [Row({j: k}, 1) for j, k in enumerate((2, 3)) if k * p[j] > q]

    def recession(p, q):
        return [Row({j: 1}, 0) for j in range(2) if p[j] > 0]

    assert farkas.maximize([1, 1], oracle, numbers="integer").as_integers() == ((3, 2), 6)
    assert farkas.minimize([1, 1], oracle, recession, numbers="integer").status == "unbounded"
