"""SciPy's array arguments as exact numbers. Nothing passes through a double on the way."""

import math
from collections.abc import Iterable
from fractions import Fraction
from itertools import pairwise, repeat
from typing import Any, TypeAlias

import numpy as np
from gmpy2 import mpq
from scipy.sparse import issparse

from farkas.formats.thresholds import FEW_ENTRIES
from farkas.model.errors import InputError
from farkas.model.numbers import (
    INTEGERS,
    ZERO,
    ArrayTerms,
    Floats,
    Sparse,
    Vector,
    check_floats,
    exact,
    exact_double,
    exact_doubles,
    exact_vector,
)

Bound: TypeAlias = mpq | float
"""A float here is an infinity."""
NONNEGATIVE = (0, None)
"""SciPy's default bounds."""
_NUMBER_TYPES = {int, float, Fraction, mpq}
_SHORT_INTEGER, _SHORT_DECIMAL, _DECIMAL_SCALE = 10**9, 10**4, 10**6
"""Integers below the first, and multiples of 1/scale below the second, have so few digits that a
`FloatReading` neither rounds nor records them."""


def as_array(value: Any, what: str) -> np.ndarray:
    """An array of the entries as they were given, so that 10**30 + 1 survives beside 0.5."""
    if type(value) is np.ndarray:
        return value
    if type(value) not in (list, tuple):
        if issparse(value):
            return value.toarray()
        if np.ma.is_masked(value):
            raise InputError(f"{what} has masked entries")
        if hasattr(value, "__array__"):
            return np.asarray(value)
    if isinstance(value, (list, tuple)):
        # NumPy would widen the entries of a float32 row, which changes their shortest decimal.
        value = [list(row) if type(row) is np.ndarray and row.ndim else row for row in value]
    try:
        array = np.array(value, dtype=object)
    except ValueError:
        array = None
    if array is None or any(issubclass(t, (list, tuple)) for t in set(map(type, array.flat))):
        raise InputError(f"the rows of {what} differ in length")
    return array


def read_vector(value: Any, what: str, floats: Floats) -> Vector:
    """A scalar, or an array with at most one dimension longer than 1; None is empty."""
    if value is None:
        return ()
    array = as_array(value, what)
    if array.size and array.squeeze().ndim > 1:
        raise InputError(f"{what} must be a vector, but has shape {array.shape}")
    entries = array.ravel()
    return tuple(_exact_numbers(entries, floats) or exact_vector(entries, what, floats))


def _exact_numbers(entries: np.ndarray, floats: Floats) -> list[mpq] | None:
    """Integers or finite doubles, converted in bulk. None for other entries."""
    if entries.dtype == object:
        values = entries.tolist()
        return [INTEGERS[k] for k in values] if set(map(type, values)) == {int} else None
    if entries.dtype.kind in "iu":
        return list(map(INTEGERS.__getitem__, entries.tolist()))
    if entries.dtype != np.float64 or not np.isfinite(entries).all():
        return None
    reading = check_floats(floats)
    if len(entries) <= FEW_ENTRIES:
        return exact_doubles(entries.tolist(), reading)
    if (np.abs(entries) < _SHORT_INTEGER).all() and (entries == np.rint(entries)).all():
        return _exact_numbers(entries.astype(np.int64), floats)
    distinct, places, counts = np.unique(entries, return_inverse=True, return_counts=True)
    numbers = None if reading.mode == "binary" else _short_decimals(distinct)
    if numbers is None:
        if 2 * len(distinct) > len(entries):  # too few repeats to pay for a call each
            return exact_doubles(entries.tolist(), reading)
        numbers = map(exact_double, distinct.tolist(), repeat(reading), counts.tolist())
    return np.fromiter(numbers, dtype=object, count=len(distinct))[places].tolist()


def _short_decimals(doubles: np.ndarray) -> Iterable[mpq] | None:
    """The doubles' shortest decimals without printing them, if all have few digits; else None.

    Dividing two whole doubles rounds correctly, and no two short decimals round to one double.
    """
    if np.abs(doubles).max() >= _SHORT_DECIMAL:
        return None
    whole = np.rint(doubles * _DECIMAL_SCALE)
    if (whole / _DECIMAL_SCALE != doubles).any():
        return None
    return map(mpq(1, _DECIMAL_SCALE).__mul__, whole.astype(np.int64).tolist())


def read_matrix(value: Any, what: str, n: int, floats: Floats) -> list[Sparse]:
    """The rows of a matrix with n columns. A sparse one stays sparse, and its repeats add up."""
    if value is None:
        return []
    is_sparse = issparse(value)
    matrix: Any = value.tocoo() if is_sparse else as_array(value, what)
    if matrix.shape in ((0,), (0, 0), (1, 0)):
        return []
    if matrix.ndim != 2 or matrix.shape[1] != n:
        raise InputError(
            f"{what} must have two dimensions and a column for each of the {n} entries of c, "
            f"but has shape {matrix.shape}"
        )
    if is_sparse:
        down, across, entries = matrix.row, matrix.col, matrix.data
    else:
        # Among objects, None and "" are falsy too, and must be refused rather than skipped.
        numeric = matrix.dtype.kind in "biuf" or set(map(type, matrix.flat)) <= _NUMBER_TYPES
        down, across = (matrix if numeric else np.ones(matrix.shape)).nonzero()
        entries = matrix[down, across]
    columns, numbers = across.tolist(), _exact_numbers(entries, floats)
    if numbers is not None and not is_sparse:  # in order, without repeats or zeros
        starts = down.searchsorted(np.arange(matrix.shape[0] + 1)).tolist()
        if entries.dtype == object:
            return [dict(zip(columns[s:e], numbers[s:e], strict=True)) for s, e in pairwise(starts)]
        doubles = entries.astype(np.float64)
        return [_terms(columns[s:e], numbers[s:e], doubles[s:e]) for s, e in pairwise(starts)]
    rows: list[Sparse] = [{} for _ in range(matrix.shape[0])]
    for i, j, entry in zip(down.tolist(), columns, numbers or entries, strict=True):
        try:
            row, number = rows[i], exact(entry, floats)
        except InputError as error:
            raise InputError(f"{what}[{i}, {j}]: {error}") from None
        row[j] = row[j] + number if j in row else number
    return [{j: a for j, a in row.items() if a} for row in rows]


def _terms(columns: list[int], numbers: list[mpq], doubles: np.ndarray) -> Sparse:
    terms = ArrayTerms(zip(columns, numbers, strict=True))
    terms.doubles = doubles
    return terms


def read_bounds(bounds: Any, n: int, floats: Floats) -> list[tuple[Bound, Bound]]:
    """A (lower, upper) pair for each variable."""
    if bounds is NONNEGATIVE:
        return [(ZERO, math.inf)] * n
    if hasattr(bounds, "lb"):  # SciPy's Bounds
        bounds = list(zip(*np.broadcast_arrays(bounds.lb, bounds.ub), strict=True))
    array = np.atleast_2d(as_array(() if bounds is None else bounds, "bounds"))
    if array.shape == (1, 0):
        return [(ZERO, math.inf)] * n
    if array.shape not in ((n, 2), (1, 2), (2, 1)):
        raise InputError(
            f"bounds must be one (lower, upper) pair, or one for each of the {n} variables, "
            f"but has shape {array.shape}"
        )
    pairs = []
    for j, (lower, upper) in enumerate(array.reshape(-1, 2)):
        try:
            pairs.append((_bound(lower, -math.inf, floats), _bound(upper, math.inf, floats)))
        except InputError as error:
            raise InputError(f"bounds[{j}]: {error}") from None
    return pairs if len(pairs) == n else pairs * n


def _bound(value: Any, absent: float, floats: Floats) -> Bound:
    try:
        return absent if value is None else exact(value, floats)
    except InputError:
        # Told by spelling: float(value) would also make an infinity of a large finite number.
        spelling = str(value).strip().lower()
        if spelling.lstrip("+-") == "nan":
            return absent
        if spelling.lstrip("+-") in ("inf", "infinity", "oo"):
            return -math.inf if spelling.startswith("-") else math.inf
        raise
