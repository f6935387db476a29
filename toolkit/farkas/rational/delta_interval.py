"""A proven interval for δ, at any size."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

from gmpy2 import mpq

from farkas.model.errors import InputError
from farkas.model.events import EstimateFailed
from farkas.model.numbers import ONE, as_sequence, brief_vector, quoted, sparse
from farkas.model.public_types import Rational
from farkas.rational.delta_search import proposed_bases
from farkas.rational.directions import (
    NO_ANGLE,
    DeltaWitness,
    Direction,
    direction,
    distinct_directions,
    norm_squared,
    sharpest_in,
)
from farkas.rational.encoding import largest_product, squared_subdeterminant_bound
from farkas.rational.tableau import read_matrix


@dataclass(frozen=True)
class DeltaBounds:
    """lower ≤ δ² ≤ upper.

    Attributes
    ----------
    lower : mpq
        The lower bound.
    upper : mpq
        The upper bound.
    reason : str
        The name of the lower bound.
    witness : DeltaWitness
        The rows that attain the upper bound.
    """

    lower: Rational
    upper: Rational
    reason: str
    witness: DeltaWitness


def delta_bounds(rows: Any, *, failures: Iterable[EstimateFailed] = ()) -> DeltaBounds:
    """Bounds on δ², with no enumeration.

    Parameters
    ----------
    rows : matrix
        The rows, as sequences or `{column: value}` mappings.
    failures : iterable of EstimateFailed
        Events of a conic run on these rows.

    Returns
    -------
    DeltaBounds
        `lower` ≤ δ² ≤ `upper`.

    Examples
    --------
    >>> bounds = delta_bounds([[1, 0], [0, 1], [3, 4]])
    >>> bounds.lower, bounds.upper
    (mpq(1,25), mpq(9,25))
    """
    return interval(distinct_directions(read_matrix(rows)[0]), as_sequence(failures, "failures"))


def interval(rows: dict[int, Direction], failures: Iterable[EstimateFailed] = ()) -> DeltaBounds:
    """The better of two lower bounds, and the best witness that is found."""
    bases = _failed_bases(rows, failures)
    if not rows:
        return DeltaBounds(ONE, ONE, "bit size", NO_ANGLE)
    bases += [[min(rows)], *proposed_bases(rows)]
    angles = (sharpest_in(rows, basis) for basis in sorted({tuple(sorted(b)) for b in bases}))
    witness = min(filter(None, angles), key=lambda angle: angle.squared)
    matrix = list(rows.values())
    lower, reason = max(
        (by_bit_size(matrix), "bit size"), (by_subdeterminants(matrix), "subdeterminants")
    )
    return DeltaBounds(lower, witness.squared, reason, witness)


def by_bit_size(rows: list[Direction]) -> mpq:
    """δ² ≥ 1/Π‖mᵢ‖² over the r longest integer rows, r ≥ rank (DVZ, Lemma 7.2, made explicit).

    A sine² is g(W + v)/(g(W)·‖v‖²) for Gram determinants g. The numerator is a positive integer,
    and Hadamard's inequality bounds g(W). A row of φ bits has ‖m‖ ≤ 2^φ, so δ ≥ 2^(-rφ).
    """
    return mpq(1, largest_product(map(norm_squared, rows), _rank_bound(rows)))


def by_subdeterminants(rows: list[Direction]) -> mpq:
    """δ² ≥ 1/(r·Δ²·max ‖m‖²), where Δ bounds the subdeterminants of order below r ≥ rank.

    By Cramer's rule some z with at most r nonzero entries, each such a subdeterminant, is normal
    to W and not to v. Then |v·z| ≥ 1, so v is at least 1/‖z‖ from span(W).
    """
    rank = _rank_bound(rows)
    columns: dict[int, Direction] = defaultdict(dict)
    for i, row in enumerate(rows):
        for j, entry in row.items():
            columns[j][i] = entry
    squared = min(squared_subdeterminant_bound(m, rank - 1) for m in (rows, [*columns.values()]))
    return mpq(1, rank * squared * max(map(norm_squared, rows)))


def _rank_bound(rows: list[Direction]) -> int:
    return min(len(rows), len({j for row in rows for j in row}))


def _failed_bases(rows: dict[int, Direction], failures: Iterable[Any]) -> list[list[int]]:
    """The rows of each failure, by number. Nothing else that an event says is taken on trust."""
    numbers, bases = {tuple(row.items()): i for i, row in rows.items()}, []
    for failure in failures:
        if not isinstance(failure, EstimateFailed):
            raise InputError(f"failures must be EstimateFailed events, not {quoted(failure)}")
        basis = []
        for row in [row for row, _ in failure.combination if any(row)]:
            if (key := tuple(direction(sparse(row)).items())) not in numbers:
                raise InputError(f"a failure's row {brief_vector(row)} is parallel to no given row")
            basis.append(numbers[key])
        bases += [basis] if basis else []
    return bases
