"""Reading whole arrays gives what reading their entries one by one gives."""

import pickle

import numpy as np
import pytest

from farkas.formats.models.arrays import read_matrix
from farkas.model.float_reading import FloatReading
from farkas.model.numbers import exact
from farkas.simplex.proposer import entries_of


@pytest.mark.parametrize("mode", ["decimal", "binary", "rounded"])
@pytest.mark.parametrize("rows", [2, 20])
def test_doubles_in_bulk_have_the_same_values_and_record(mode, rows):
    matrix = np.random.default_rng(0).uniform(-1, 1, (rows, 10))
    matrix[0] = [0.1 + 0.2, 0.1 + 0.2, 1 - 0.95, 1e-300, 5e-324, -1e22, 10000.0, 0.99991, 0, 3]
    bulk, single = FloatReading(mode), FloatReading(mode)
    expected = [{j: exact(a, single) for j, a in enumerate(row) if a} for row in matrix.tolist()]
    assert read_matrix(matrix, "A", 10, bulk) == expected
    assert (bulk.rounded, bulk._long, bulk._near) == (single.rounded, single._long, single._near)


@pytest.mark.parametrize("kind", [np.float64, np.int64, object])
def test_the_float_solver_gets_its_own_copy_of_the_entries(kind):
    matrix = np.array([[1, 0, -3], [0, 0, 0], [7, 2**40, 0]], dtype=kind)
    rows = read_matrix(matrix, "A", 3, "decimal")
    entries_of(rows[:1])[:] = 0
    assert entries_of(rows).tolist() == [1, -3, 7, 2**40]
    assert entries_of([*rows, {1: exact("1/2")}]).tolist() == [1, -3, 7, 2**40, 0.5]
    copies = pickle.loads(pickle.dumps(rows))
    assert copies == rows
    assert set(map(type, copies)) == {dict}
