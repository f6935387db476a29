import pickle
from fractions import Fraction

import numpy as np
import pytest
from gmpy2 import mpq

from farkas import InputError, Row


def test_dense_and_sparse_say_the_same():
    dense, sparse = Row(np.array([0, 0.5, 0]), "1/3"), Row({np.int64(1): "1/2", 2: 0}, mpq(1, 3))
    assert dense == sparse
    assert hash(dense) == hash(sparse)
    assert dense.a == (0, mpq(1, 2), 0)
    assert (dict(sparse.a), sparse.a[7]) == ({1: mpq(1, 2)}, 0)


def test_a_label_tells_rows_apart_but_not_their_content():
    one, other = Row([1], 2, label="a"), Row([1], 2, label="b")
    assert one != other
    assert one.content() == other.content() != Row([1], 2, equation=True).content()


@pytest.mark.parametrize(
    ("a", "b", "options", "message"),
    [
        ([np.nan], 0, {"label": "cap"}, "in row 'cap'"),
        ([1], np.inf, {}, "not a finite number"),
        ({-1: 1}, 0, {}, "indices must be integers"),
        ({0.5: 1}, 0, {}, "indices must be integers"),
        ("12", 0, {}, "must be a sequence"),
        ([1], 0, {"label": []}, "hashable"),
        ([1], 0, {"floats": "exact"}, "floats must be"),
    ],
)
def test_bad_rows(a, b, options, message):
    with pytest.raises(InputError, match=message):
        Row(a, b, **options)


def test_points_and_rays():
    row, equation = Row([1, 1], 2), Row([1, 1], 2, equation=True)
    assert [row.cuts_off([1, y]) for y in (0, 1, 2)] == [False, False, True]
    assert [equation.cuts_off([1, y]) for y in (0, 1, 2)] == [True, False, True]
    assert [row.cuts_off([1, y], 0) for y in (-1, 0)] == [False, True]
    assert not row.cuts_off([3, 3], 3)


def test_a_run_rereads_floats_unless_the_row_chose():
    assert Row([0.1], "0.1").read_as("binary") == Row([Fraction(0.1)], mpq(1, 10))
    assert Row([0.1], 0, floats="decimal").read_as("binary").a == (mpq(1, 10),)


def test_a_row_is_a_value():
    coefficients = [1, 2]
    row = Row(coefficients, 3, label=("cut", 1), equation=True)
    coefficients[0] = 9
    assert pickle.loads(pickle.dumps(row)).a == (1, 2)
    assert pickle.loads(pickle.dumps(row)) == row
    with pytest.raises(AttributeError):
        row.b = 0
    with pytest.raises(AttributeError):
        del row.b
