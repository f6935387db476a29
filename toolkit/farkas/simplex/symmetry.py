"""Colour refinement of a matrix's rows and columns.

Grohe, Kersting, Mladenov and Selman, *Dimension reduction via colour refinement*. Colours are
64-bit hashes, so a partition is only a proposal: what is built on it must be checked.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

from farkas.model.run import tick
from farkas.simplex import thresholds

_Hashes = NDArray[np.uint64]


@dataclass(frozen=True)
class Partition:
    """The class of each row and of each column. Classes are numbered by their first members."""

    rows: NDArray[np.intp]
    columns: NDArray[np.intp]


def equitable_partition(
    starts: ArrayLike,
    indices: ArrayLike,
    values: ArrayLike,
    row_colours: ArrayLike,
    column_colours: ArrayLike,
) -> Partition | None:
    """The coarsest refinement of the colours in which the rows of a class have the same entries in
    each class of columns, up to order, and likewise the columns. None if folding would not pay.

    The matrix is in CSR form, with one more start than rows. Values and colours are floats or
    integer codes, and are only compared for equality.
    """
    rows, columns = _hashed(row_colours), _hashed(column_colours)
    most = thresholds.FOLDED_SHARE * (len(rows) + len(columns))
    if (classes := _count(rows) + _count(columns)) > most:
        return None
    row_of = np.repeat(np.arange(len(rows)), np.diff(starts))
    column_of = np.asarray(indices, dtype=np.intp)
    weights = _hashed(values) | np.uint64(1)
    for _ in range(thresholds.COLOUR_ROUNDS):
        tick()
        rows = _refined(rows, row_of, weights * columns[column_of])
        columns = _refined(columns, column_of, weights * rows[row_of])
        before, classes = classes, _count(rows) + _count(columns)
        if classes > most:
            return None
        if classes == before:
            return Partition(_numbered(rows), _numbered(columns))
    return None


def is_equitable(
    partition: Partition,
    starts: ArrayLike,
    indices: ArrayLike,
    values: ArrayLike,
    row_colours: ArrayLike,
    column_colours: ArrayLike,
) -> bool:
    """Whether `equitable_partition` was right about these arguments, decided without hashing."""
    rows, columns, entries = partition.rows, partition.columns, np.asarray(values)
    row_of = np.repeat(np.arange(len(rows)), np.diff(starts))
    column_of = np.asarray(indices, dtype=np.intp)
    if not _lines_agree(rows, np.asarray(row_colours), row_of, columns[column_of], entries):
        return False
    return _lines_agree(columns, np.asarray(column_colours), column_of, rows[row_of], entries)


def _lines_agree(
    classes: NDArray[np.intp],
    colours: NDArray[np.generic],
    owners: NDArray[np.intp],
    across: NDArray[np.intp],
    values: NDArray[np.generic],
) -> bool:
    """Whether each row (or column) has the colour and the entries of the first of its class.

    Entry k lies in line `owners[k]`, and in the class `across[k]` of the other direction.
    """
    tick()
    first = np.unique(classes, return_index=True)[1][classes]
    lengths = np.bincount(owners, minlength=len(classes))
    if (colours != colours[first]).any() or (lengths != lengths[first]).any():
        return False
    order = np.lexsort((values, owners * (across.max(initial=0) + 1) + across))
    starts = np.cumsum(lengths) - lengths
    twin = order[np.arange(len(order)) + np.repeat(starts[first] - starts, lengths)]
    return bool((across[order] == across[twin]).all() and (values[order] == values[twin]).all())


def _refined(colours: _Hashes, owners: NDArray[np.intp], entries: _Hashes) -> _Hashes:
    """A hash of each colour and the multiset of its owner's entries."""
    sums = _mixed(colours)
    np.add.at(sums, owners, entries)
    return _mixed(sums)


def _hashed(values: ArrayLike) -> _Hashes:
    array = np.asarray(values)
    if array.dtype.kind == "f":
        return _mixed((array.astype(np.float64) + 0.0).view(np.uint64))  # -0.0 + 0.0 is 0.0
    return _mixed(array.astype(np.uint64))


def _mixed(x: _Hashes) -> _Hashes:
    """SplitMix64's output function: a bijection in which each bit depends on all."""
    x = x + np.uint64(0x9E3779B97F4A7C15)
    x = (x ^ (x >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    x = (x ^ (x >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return x ^ (x >> np.uint64(31))


def _count(colours: _Hashes) -> int:
    ordered = np.sort(colours)
    return int(np.count_nonzero(ordered[1:] != ordered[:-1])) + bool(len(ordered))


def _numbered(colours: _Hashes) -> NDArray[np.intp]:
    _, first, classes = np.unique(colours, return_index=True, return_inverse=True)
    return np.argsort(np.argsort(first))[classes]
