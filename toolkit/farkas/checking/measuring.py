"""The sizes and condition numbers of an explicit LP: exact where that is quick, else bounded."""

from dataclasses import dataclass

from gmpy2 import mpq

from farkas.checking.thresholds import MAX_DELTA_WORK
from farkas.model.errors import InputError
from farkas.model.numbers import ONE, Sparse
from farkas.model.program import LinearProgram
from farkas.rational.circuits import kappa, kappa_bounds
from farkas.rational.delta import TooManyBases, sharpest
from farkas.rational.delta_interval import interval
from farkas.rational.directions import distinct_directions
from farkas.rational.encoding import facet_complexity
from farkas.rational.sparse import scaled


@dataclass(frozen=True)
class Enclosure:
    """Proven ends, which are equal if the number is known exactly."""

    lower: mpq
    upper: mpq


@dataclass(frozen=True)
class Measures:
    """Of an LP whose bounds and constraints are the rows of Ax ≤ b."""

    variables: int
    constraints: int
    nonzeros: int
    phi: int
    """The longest row's encoding length, an upper bound on the facet complexity."""
    delta_squared: Enclosure
    """Of the cone over the polyhedron: the rows (-a, b) and (0, 1), as in DVZ's (1)."""
    normals_delta_squared: Enclosure
    """Of A alone."""
    kappa: Enclosure
    """Of the constraints' matrix, with a slack column for each that is no equation."""


def measure(lp: LinearProgram) -> Measures:
    """Measure an LP. Its objective plays no part."""
    cone = [scaled(row.terms, -1) | ({lp.n: row.b} if row.b else {}) for row in lp.rows]
    return Measures(
        variables=lp.n,
        constraints=len(lp.constraints),
        nonzeros=sum(len(each.terms) for each in lp.constraints),
        phi=facet_complexity(lp.rows, lp.n),
        delta_squared=_delta_squared([*cone, {lp.n: ONE}]),
        normals_delta_squared=_delta_squared([row.terms for row in lp.rows]),
        kappa=_kappa(_with_slacks(lp)),
    )


def _delta_squared(rows: list[Sparse]) -> Enclosure:
    directions = distinct_directions(rows)
    try:
        value = sharpest(directions, MAX_DELTA_WORK).squared
    except TooManyBases:
        bounds = interval(directions)
        return Enclosure(bounds.lower, bounds.upper)
    return Enclosure(value, value)


def _with_slacks(lp: LinearProgram) -> list[Sparse]:
    rows, width = [], lp.n
    for each in lp.constraints:
        if each.lower != each.upper:
            rows.append(each.terms | {width: ONE})
            width += 1
        elif each.lower is not None:
            rows.append(each.terms)
    return rows


def _kappa(matrix: list[Sparse]) -> Enclosure:
    try:
        value = kappa(matrix)
    except InputError:  # the matrix is well formed, so it has too many circuits
        bounds = kappa_bounds(matrix)
        return Enclosure(bounds.lower, bounds.upper)
    return Enclosure(value, value)
