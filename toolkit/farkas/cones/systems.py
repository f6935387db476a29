"""A system Ax ∈ K as exact data: the rows of A and the blocks of K."""

from collections.abc import Iterable, Iterator
from itertools import combinations
from typing import Any

from farkas.cones.arguments import check_cone
from farkas.cones.product import factors
from farkas.cones.protocol import Cone
from farkas.cones.standard import Semidefinite, block_of
from farkas.model.errors import InputError
from farkas.model.numbers import Vector, exact_vector, table_rows
from farkas.model.run import tick


def blocks(cone: Cone) -> list[tuple[str, int]] | None:
    """The kind and size of each factor, or None if one of them is not built in.

    A subclass may describe another set, so it does not count as built in.

    Parameters
    ----------
    cone : Cone
        The cone, built in or your own.

    Returns
    -------
    list or None
        Pairs of "orthant", "second-order" or "semidefinite" and a size.

    Examples
    --------
    >>> blocks(Semidefinite(3))
    [('semidefinite', 3)]
    """
    found = [block_of(factor) for factor, _ in factors(cone)]
    return None if None in found else list(filter(None, found))


def system(A: Any, cone: Cone) -> tuple[Vector, ...]:
    """The rows of A as rationals, once they are seen to fit the cone.

    Parameters
    ----------
    A : matrix
        The matrix, with a row for each coordinate of the cone.
    cone : Cone
        The cone, built in or your own.

    Returns
    -------
    tuple
        The rows, as tuples of `mpq`.

    Raises
    ------
    InputError
        If A does not fit the cone.

    Examples
    --------
    >>> from farkas.cones import Orthant
    >>> system([[0.5, "1/3"]], Orthant(1))
    ((mpq(1,2), mpq(1,3)),)
    """
    check_cone(cone)
    listed = table_rows(A, "A")
    rows = tuple(exact_vector(row, f"A, row {i}") for i, row in enumerate(ticking(listed)))
    if len(rows) != cone.dimension:
        raise InputError(f"A has {len(rows)} rows, but the cone has dimension {cone.dimension}")
    for i, row in enumerate(rows):
        if len(row) != len(rows[0]):
            raise InputError(f"A, row {i} has {len(row)} entries, but row 0 has {len(rows[0])}")
    if not rows[0]:
        raise InputError("A has no columns")
    for factor, span in factors(cone):
        if isinstance(factor, Semidefinite):
            _check_symmetric(rows, span.start, factor.k)
    return rows


def ticking(rows: Iterable[Any]) -> Iterator[Any]:
    """The rows, checking the time limit at every sixteenth."""
    for count, row in enumerate(rows, 1):
        if count % 16 == 0:
            tick()
        yield row


def _check_symmetric(rows: tuple[Vector, ...], start: int, k: int) -> None:
    for i, j in combinations(range(k), 2):
        upper, lower = start + i * k + j, start + j * k + i
        if rows[upper] != rows[lower]:
            raise InputError(
                f"a semidefinite block is not symmetric: rows {upper} and {lower} of A, "
                f"its entries ({i}, {j}) and ({j}, {i}), differ"
            )
