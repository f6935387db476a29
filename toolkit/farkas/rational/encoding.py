"""Encoding lengths, and what they bound (DVZ, Definition 7.1 and Lemma 7.5)."""

import heapq
import math
from collections.abc import Iterable, Sequence
from typing import Any

from gmpy2 import isqrt, mpz

from farkas.model.arguments import check_dimension, positive_integer, sized_vector
from farkas.model.errors import InputError
from farkas.model.numbers import Sparse, as_sequence, exact, quoted, table_rows
from farkas.model.row import Row


def integer_length(k: int) -> int:
    """⟨k⟩ = ⌈log₂|k|⌉ + 1, and 1 for zero."""
    return max(abs(k) - 1, 0).bit_length() + 1


def encoding_length(value: Any) -> int:
    """⟨p⟩ + ⟨q⟩ for p/q in lowest terms; for a vector or a matrix, the sum over its entries.

    Parameters
    ----------
    value : number, vector or matrix
        What to measure.

    Returns
    -------
    int
        The length in bits.

    Examples
    --------
    >>> encoding_length("3/4"), encoding_length([1, 0, -8])
    (6, 9)
    """
    is_table = isinstance(value, Iterable) or getattr(value, "is_Matrix", False)
    if is_table and not isinstance(value, str | bytes):
        return sum(map(encoding_length, table_rows(value, "a vector or a matrix")))
    number = exact(value)
    return integer_length(number.numerator) + integer_length(number.denominator)


def row_length(row: Row, n: int) -> int:
    """The encoding length of (a, b), zeros included."""
    if not isinstance(row, Row):
        raise InputError(f"expected a Row, not {quoted(row)}")
    if cause := row.dimension_error(n):
        raise InputError(f"{quoted(row)} {cause}")
    return encoding_length([*row.terms.values(), row.b]) + 2 * (n - len(row.terms))


def facet_complexity(rows: Iterable[Row], n: int) -> int:
    """A φ for the polyhedron of these rows: the length of the longest, and at least n + 1.

    Parameters
    ----------
    rows : iterable of Row
        The polyhedron's rows.
    n : int
        The number of variables.

    Returns
    -------
    int
        φ.

    Examples
    --------
    >>> from farkas import Row
    >>> facet_complexity([Row([1, 2], 3)], 2)
    9
    """
    n = check_dimension(n)
    return max([row_length(row, n) for row in as_sequence(rows, "the rows")], default=n + 1)


def vertex_complexity(generators: Iterable[Any], n: int) -> int:
    """A ν for the polyhedron of these points and rays: the longest length, and at least n.

    Parameters
    ----------
    generators : iterable
        The points and rays.
    n : int
        The number of variables.

    Returns
    -------
    int
        ν.

    Examples
    --------
    >>> vertex_complexity([[0, "3/4"]], 2)
    8
    """
    n, given = check_dimension(n), as_sequence(generators, "the generators")
    return max([encoding_length(sized_vector(g, "a generator", n)) for g in given], default=n)


def vertex_complexity_bound(n: int, phi: int) -> int:
    """Facet complexity φ implies vertex complexity at most 4n²φ.

    Parameters
    ----------
    n : int
        The number of variables.
    phi : int
        The facet complexity φ.

    Returns
    -------
    int
        4n²φ.

    Examples
    --------
    >>> vertex_complexity_bound(2, 10)
    160
    """
    return 4 * check_dimension(n) ** 2 * positive_integer(phi, "phi")


def facet_complexity_bound(n: int, nu: int) -> int:
    """Vertex complexity ν implies facet complexity at most 3n²ν.

    Parameters
    ----------
    n : int
        The number of variables.
    nu : int
        The vertex complexity ν.

    Returns
    -------
    int
        3n²ν.

    Examples
    --------
    >>> facet_complexity_bound(2, 10)
    120
    """
    return 3 * check_dimension(n) ** 2 * positive_integer(nu, "nu")


def coefficient_bound(n: int, phi: int) -> mpz:
    """No entry is larger in a row of length φ whose denominators have been cleared.

    An entry p/q has max(|p|, 1)·q ≤ 2^(length - 1), even if an integer's denominator is not
    counted, and a cleared entry is at most the product of these n + 1 numbers.
    """
    return mpz(1) << max(phi - n - 1, 0)


def determinant_bound(n: int, largest: int) -> mpz:
    """Hadamard's bound Δ for integer matrices of order up to n with entries up to `largest`.

    By Cramer's rule, each minimal face of a polyhedron with such rows has a point p/q with
    integers |pⱼ| ≤ Δ and q ≤ Δ, and integer vectors with entries up to Δ generate its rays.
    """
    return isqrt((n * mpz(largest) ** 2) ** n)


def squared_subdeterminant_bound(lines: Sequence[Sparse], order: int) -> mpz:
    """The square of a bound on the subdeterminants up to this order of nonzero integer lines.

    It is the better of Hadamard's bound and Schinzel's, which is 1 for a network matrix.
    """
    entries = [line.values() for line in lines]
    hadamard = [sum([a * a for a in line]) for line in entries]
    schinzel = [((sum(map(abs, line)) + abs(sum(line))) // 2) ** 2 for line in entries]
    return min(largest_product(hadamard, order), largest_product(schinzel, order))


def largest_product(factors: Iterable[mpz], count: int) -> mpz:
    return mpz(math.prod(heapq.nlargest(count, factors)))
