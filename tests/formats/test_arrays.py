"""Whole arrays are read as their entries are, one by one."""

import numpy as np
import pytest
from scipy.sparse import coo_array

from farkas.formats.models.arrays import read_matrix, read_vector
from farkas.model.errors import FarkasWarning
from farkas.model.float_reading import FloatReading
from farkas.model.numbers import exact, parse_number, sparse

RANDOM = np.random.default_rng(0)
ARRAYS = {
    "integers": RANDOM.integers(-300, 300, 60),
    "unsigned": np.array([0, 2**64 - 1, 3], dtype=np.uint64),
    "whole doubles": np.array([-0.0, 999_999_999.0, -7.0]),
    "large doubles": np.array([2.0**63, 1e23, -1e300]),
    "decimals": np.round(RANDOM.uniform(-9999, 9999, 60), 6),
    "small decimals": np.array([1e-6, -1.5e-5, 0.0]),
    "near decimals": np.array([0.1 + 0.2, 0.3, 0.1 + 0.2]),
    "full doubles": RANDOM.normal(size=60) * 10.0 ** RANDOM.integers(-30, 30, 60),
    "subnormal": np.array([5e-324, 0.5, 1.0]),
    "singles": np.array([0.1, 0.7, 3], dtype=np.float32),
    "objects": np.array([10**30 + 1, 0, 0.5], dtype=object),
}


@pytest.mark.parametrize("mode", ["decimal", "binary", "rounded"])
@pytest.mark.parametrize("name", ARRAYS)
@pytest.mark.parametrize("copies", [1, 20])
def test_an_array_is_read_as_its_entries(name, mode, copies):
    array = np.tile(ARRAYS[name], copies)
    expected = [exact(entry, mode) for entry in array]
    assert list(read_vector(array, "c", mode)) == expected
    rows = [sparse(expected[i : i + 3]) for i in range(0, len(array), 3)]
    assert read_matrix(array.reshape(-1, 3), "A", 3, mode) == rows
    if array.dtype != object:
        assert read_matrix(coo_array(array.reshape(-1, 3)), "A", 3, mode) == rows


def test_a_double_is_its_shortest_decimal():
    for value in np.concatenate([a for a in ARRAYS.values() if a.dtype == np.float64]).tolist():
        assert exact(value) == parse_number(repr(value))


def test_repeated_floats_are_all_recorded():
    """One float near a decimal of eight digits may be chance. Many copies of it are not."""
    near, noise = np.nextafter(0.12345678, 1), np.random.default_rng(1).random(5000)
    once, often = FloatReading("decimal"), FloatReading("decimal")
    read_vector(np.append(noise, near), "c", once)
    read_vector(np.append(noise, [near] * 100), "c", often)
    once.warn()
    assert not once._warned
    with pytest.warns(FarkasWarning, match="0.12345678"):
        often.warn()
