"""Certificates about semidefinite programs, and their checker.

A matrix is semidefinite if it is a sum of weighted squares v·vᵀ and a diagonally dominant rest. A
rounded Cholesky factor shows that for a definite matrix, and an exact one for a singular matrix.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field
from operator import mul
from typing import ClassVar, NamedTuple, TypeAlias

from gmpy2 import mpq

from farkas.certificates.proofs import Certificate, Statement
from farkas.certificates.verdict import Refusal, mismatch
from farkas.model.numbers import ZERO, Sparse, Vector, brief, over_common_denominator, quoted
from farkas.model.outcomes import Multipliers
from farkas.model.semidefinite import Pencil, Symmetric, inner


class Squares(NamedTuple):
    """The matrix L·diag(weights)·Lᵀ. `rows` holds L in integers, without trailing zeros."""

    weights: Vector = ()
    rows: tuple[tuple[int, ...], ...] = ()
    """One for each row of the matrix, or none at all."""


class DualMatrix(NamedTuple):
    """A multiplier Y of a pencil, with the proof that it is semidefinite."""

    entries: Symmetric
    squares: Squares


@dataclass(frozen=True)
class MatrixCertificate(Certificate):
    """A claim about the statement's rows together with these pencils."""

    pencils: tuple[Pencil, ...] = field(repr=False)


@dataclass(frozen=True)
class MatrixInterval(MatrixCertificate):
    """The optimum lies between the bounds; None is no bound.

    The point, if any, is feasible and attains its end. The other end, for a maximum, is
    constant + Σ y·b + Σ Y•C, where Σ y·a[j] − Σ Y•A[j] = objective[j]. A minimum has the objective
    and the sums negated.
    """

    claim: ClassVar[str] = "sdp-interval"
    lower: mpq | None
    upper: mpq | None
    point: Vector | None
    squares: tuple[Squares, ...] = field(repr=False)
    """For each pencil at the point."""
    multipliers: Multipliers
    duals: tuple[DualMatrix, ...] = field(repr=False)


@dataclass(frozen=True)
class MatrixInfeasible(MatrixCertificate):
    """Σ y·a[j] − Σ Y•A[j] = 0 for every j, and Σ y·b + Σ Y•C < 0."""

    claim: ClassVar[str] = "sdp-infeasible"
    multipliers: Multipliers
    duals: tuple[DualMatrix, ...] = field(repr=False)


@dataclass(frozen=True)
class MatrixRay(MatrixCertificate):
    """No row or pencil stops the ray, and the objective improves along it. So the dual is empty."""

    claim: ClassVar[str] = "sdp-dual-infeasible"
    ray: Vector
    squares: tuple[Squares, ...] = field(repr=False)


_Sum: TypeAlias = tuple[Sparse, mpq]


def check_pencils(pencils: Sequence[Pencil], n: int) -> None:
    """Every entry is exact and in its place."""
    for k, pencil in enumerate(pencils, 1):
        if not all(0 <= j < n for j in pencil.terms):
            raise Refusal(f"block {k} uses an index outside the {n} variables")
        for matrix in (pencil.constant, *pencil.terms.values()):
            _check_entries(matrix, pencil.order, f"block {k}")


def check_inside(
    pencils: Sequence[Pencil], x: Vector, squares: Sequence[Squares], is_ray: bool = False
) -> None:
    """Every pencil is semidefinite at a point, or its linear part is along a ray."""
    if len(squares) != len(pencils):
        raise Refusal(f"there are {len(squares)} factors for {len(pencils)} blocks")
    for k, (pencil, factor) in enumerate(zip(pencils, squares, strict=True), 1):
        what = f"block {k} {'along the ray' if is_ray else 'at the point'}"
        check_semidefinite(pencil.at(x, is_ray), pencil.order, factor, what)


def dual_bound(
    statement: Statement,
    pencils: Sequence[Pencil],
    duals: Sequence[DualMatrix],
    of_rows: _Sum,
    wanted: Sparse,
) -> mpq:
    """With the sum of the rows, the matrices give wanted·x ≤ bound. Returns the bound."""
    if len(duals) != len(pencils):
        raise Refusal(f"there are {len(duals)} dual matrices for {len(pencils)} blocks")
    left, bound = dict(of_rows[0]), of_rows[1]
    for k, (pencil, (Y, squares)) in enumerate(zip(pencils, duals, strict=True), 1):
        _check_entries(Y, pencil.order, what := f"dual matrix {k}")
        check_semidefinite(Y, pencil.order, squares, what)
        bound += inner(pencil.constant, Y)
        for j, matrix in pencil.terms.items():
            left[j] = left.get(j, ZERO) - inner(matrix, Y)
    for j in sorted(left.keys() | wanted.keys()):
        if (claimed := wanted.get(j, ZERO)) != (derived := left.get(j, ZERO)):
            what = f"the dual equation of {quoted(statement.column_name(j))}"
            raise mismatch(what, "=", claimed, derived)
    return bound


def check_semidefinite(matrix: Symmetric, order: int, squares: Squares, what: str) -> None:
    """The matrix minus the squares is diagonally dominant (Gershgorin)."""
    weights, rows = squares
    if len(rows) not in (0, order) or any(len(row) > len(weights) for row in rows):
        raise Refusal(f"the factor of {what} has the wrong shape")
    if not all(isinstance(w, mpq) for w in weights) or any(set(map(type, r)) - {int} for r in rows):
        raise Refusal(f"the factor of {what} must hold exact weights and integers")
    if weights and min(weights) < 0:
        raise mismatch(f"a weight in the factor of {what}", ">=", ZERO, min(weights))
    numerators, denominator = over_common_denominator(weights)
    whole, rest = list(map(int, numerators)), {p: a * denominator for p, a in matrix.items()}
    used = [j for j, row in enumerate(rows) if row]
    for count, j in enumerate(used, 1):
        weighted = list(map(mul, rows[j], whole))
        for i in used[:count]:
            if product := sum(map(mul, rows[i], weighted)):
                rest[i, j] = rest.get((i, j), ZERO) - product
    room: Sparse = {}
    for (i, j), value in rest.items():
        for k in {i, j}:
            room[k] = room.get(k, ZERO) + (value if i == j else -abs(value))
    for i, value in sorted(room.items()):
        if value < 0:
            cause = f"row {i + 1} of what its factor leaves lacks {brief(-value / denominator)}"
            raise Refusal(f"{what} is not shown to be semidefinite: {cause}")


def _check_entries(matrix: Symmetric, order: int, what: str) -> None:
    for (i, j), value in matrix.items():
        if not 0 <= i <= j < order:
            raise Refusal(f"{what} has the entry ({i + 1}, {j + 1}) outside its upper triangle")
        if not isinstance(value, mpq):
            raise Refusal(f"{what} holds {quoted(value)}, which is not an mpq")
