"""Exact points of regions that have no interior.

Such a region lies in a face of its cone: some slacks vanish, and each matrix has a fixed kernel. If
that kernel has a basis of short fractions, floats reveal it, and it gives further equations. Within
those the region has an interior. A wrong guess only fails to give a point.
"""

from collections.abc import Iterator
from fractions import Fraction

import numpy as np
import scipy.linalg
from gmpy2 import mpq

from farkas.model.numbers import ZERO, Sparse, sparse
from farkas.model.row import Row
from farkas.model.run import tick
from farkas.model.semidefinite import Pencil, Symmetric
from farkas.sdp import thresholds
from farkas.sdp.region import ExactPoint, FloatProgram


def short_points(region: FloatProgram, point: np.ndarray) -> Iterator[ExactPoint]:
    """Exact points whose coordinates are short fractions near those of the point."""
    if region.n <= thresholds.MOST_ROUNDED:
        for denominator in thresholds.DENOMINATORS:
            short = [_short(a, denominator) for a in point.tolist()]
            floats = region.projected(np.array(short, dtype=float))
            promising = floats is not None and region.violation(floats) < thresholds.ZEROS[-1]
            if promising and (exact_point := region.exact_point(short)):
                yield exact_point


def on_faces(region: FloatProgram, point: np.ndarray) -> Iterator[ExactPoint]:
    """Exact points near the point, on the faces that its small eigenvalues suggest."""
    slacks, spectra = region.slacks(point), list(map(np.linalg.eigh, region.matrices(point)))
    scale = max([1.0, *[values.max(initial=0) for values, _ in spectra]])
    tried = {0}
    for zero in thresholds.ZEROS:
        tight = np.flatnonzero(slacks < zero * scale)
        kernels = [vectors[:, values < zero * scale] for values, vectors in spectra]
        if (count := len(tight) + sum(kernel.shape[1] for kernel in kernels)) in tried:
            continue
        tried.add(count)
        if len(tight) + sum(kernel.size for kernel in kernels) > thresholds.MOST_EQUATIONS:
            return
        if (face := _face(region, tight, kernels)) is None:
            continue
        if (projected := face.projected(point)) is not None and (
            exact_point := face.rounded(projected)
        ):
            yield exact_point


def _face(
    region: FloatProgram, tight: np.ndarray, kernels: list[np.ndarray]
) -> FloatProgram | None:
    rows = [
        Row.from_terms(row.terms, row.b, None, True)
        for row in map(region.inequalities.__getitem__, tight)
    ]
    for pencil, kernel in zip(region.pencils, kernels, strict=True):
        if (basis := _short_basis(kernel)) is None:
            return None
        for vector in basis:
            rows += _kernel_equations(pencil, vector)
    return FloatProgram(region.n, [*region.rows, *rows], region.pencils, region.objective)


def _short(value: float, denominator: int) -> mpq:
    return mpq(Fraction(value).limit_denominator(denominator))


def echelon_basis(columns: np.ndarray) -> np.ndarray:
    """Rows in reduced echelon form that span the same space as the columns."""
    pivots = scipy.linalg.qr(columns.T, mode="r", pivoting=True)[1][: columns.shape[1]]
    return np.linalg.solve(columns[pivots].T, columns.T)


def _short_basis(kernel: np.ndarray) -> list[Sparse] | None:
    """The reduced echelon basis of the columns' span, if it seems to hold short fractions."""
    if not kernel.size:
        return []
    reduced = echelon_basis(kernel)
    basis = [
        [_short(a, thresholds.KERNEL_DENOMINATOR) for a in vector] for vector in reduced.tolist()
    ]
    if np.abs(np.array(basis, dtype=float) - reduced).max() > thresholds.KERNEL_ERROR:
        return None
    return list(map(sparse, basis))


def _kernel_equations(pencil: Pencil, vector: Sparse) -> list[Row]:
    """The equations that put the vector in the pencil's kernel."""
    tick()
    terms: list[Sparse] = [{} for _ in range(pencil.order)]
    for j, matrix in pencil.terms.items():
        for i, a in _times(matrix, vector).items():
            terms[i][j] = a
    right = _times(pencil.constant, vector)
    return [Row.from_terms(a, -right.get(i, ZERO), None, True) for i, a in enumerate(terms)]


def _times(matrix: Symmetric, vector: Sparse) -> Sparse:
    product: Sparse = {}
    for place, a in matrix.items():
        for i, j in {place, place[::-1]}:
            if j in vector:
                product[i] = product.get(i, ZERO) + a * vector[j]
    return {i: a for i, a in product.items() if a}
