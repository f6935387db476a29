"""Large strict matrix inequalities, decided by cutting planes in floats and then exactly."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace

import numpy as np
from gmpy2 import mpq
from scipy.linalg import qr

from farkas.certificates.interior import failing_pivot
from farkas.convex.auto import Auto
from farkas.convex.descents import find_interior
from farkas.convex.frame import FLAT
from farkas.convex.spectrahedron import Spectrahedron
from farkas.floating.arithmetic import Arithmetic
from farkas.floating.stack import Doubles
from farkas.model.events import PointFound
from farkas.model.isolation import isolated
from farkas.model.numbers import ONE, ZERO, Sparse, Vector, dot
from farkas.model.outcomes import LimitReached, Reason
from farkas.model.program import Column, LinearProgram
from farkas.model.run import Run, tick
from farkas.model.semidefinite import Pencil, SemidefiniteProgram, Symmetric, inner
from farkas.perceptron.thinness import Thinness
from farkas.rational.sdp_scaling import congruent, scalings
from farkas.rational.square_systems import SquareSystem

_BITS = 60
"""A dual matrix is rounded to so many binary places below its largest entry."""


@isolated
def decide(n: int, pencils: Sequence[Pencil], run: Run) -> Vector | Thinness:
    """An x at which every pencil is definite, or the proof that there is none."""
    free = LinearProgram(tuple(Column(f"x{j}", None) for j in range(n)))
    program = SemidefiniteProgram(free, tuple(pencils))
    for scaling in scalings(program):
        found = None
        # Floats may overflow or break down in one scaling, and serve in the next.
        with suppress(OverflowError, np.linalg.LinAlgError), np.errstate(all="ignore"):
            found = _search(scaling.apply(program), run)
        if isinstance(found, list):
            return _thinness(pencils, list(map(congruent, found, scaling.blocks)))
        if found is not None:
            run.emit(PointFound(x := scaling.point(found), None))
            return x
    cause = "the system is too thin for doubles to find a point or to show that there is none"
    raise LimitReached(Reason.ITERATIONS, cause)


@isolated
def _search(program: SemidefiniteProgram, run: Run) -> Vector | list[Symmetric] | None:
    """An interior point, or dual matrices that show that there is none, or neither."""
    pencils = program.pencils
    if not any(pencil.constant for pencil in pencils):
        program = replace(program, pencils=tuple(map(_beyond_identity, pencils)))
    with Arithmetic().active():
        body = Spectrahedron(program)
        found, refutation = find_interior(body, Auto, 0.0, run)
        if refutation is not None:
            scaled = zip(body.multipliers(refutation)[1], body.pencils, strict=True)
            if duals := _refuted(pencils, [_rounded(Y, 1 / each.scale) for Y, each in scaled]):
                return duals
    return _short_point(pencils, found)


def _thinness(pencils: Sequence[Pencil], duals: list[Symmetric]) -> Thinness:
    """The dual matrices as one multiplier of the conic system."""
    pairs = list(zip(pencils, duals, strict=True))
    ray = [entry for pencil, Y in pairs for entry in _flat(Y, pencil.order)]
    if any(pencil.constant for pencil in pencils):
        ray.append(-sum([inner(pencil.constant, Y) for pencil, Y in pairs], ZERO))
    return Thinness(((tuple(ray), ONE),), ZERO)


def _beyond_identity(pencil: Pencil) -> Pencil:
    """A cone has an interior point if and only if it has one this far inside."""
    size = max((abs(a) for M in pencil.terms.values() for a in M.values()), default=ONE)
    return replace(pencil, constant={(i, i): -size for i in range(pencil.order)})


def _short_point(pencils: Sequence[Pencil], found: Doubles) -> Vector | None:
    """The coarsest of a few roundings that is interior."""
    exponent = int(np.frexp(np.abs(found).max())[1])
    for bits in (4, 8, 16, 32, 64):
        step = mpq(2) ** (exponent - bits)
        x = tuple(round(mpq(value) / step) * step for value in found.tolist())
        if all(_is_definite(pencil.at(x), pencil.order) for pencil in pencils):
            return x
    return None


def _refuted(pencils: Sequence[Pencil], duals: list[Symmetric]) -> list[Symmetric] | None:
    """Move the matrices exactly onto Σ Y•A[j] = 0. If they stay definite and Σ Y•C ≤ 0, a proof."""
    equations: dict[int, Sparse] = {}
    places = [(k, place) for k, Y in enumerate(duals) for place in Y]
    number = {place: i for i, place in enumerate(places)}
    for k, pencil in enumerate(pencils):
        for variable, matrix in pencil.terms.items():
            doubled = {number[k, (i, j)]: a if i == j else 2 * a for (i, j), a in matrix.items()}
            equations.setdefault(variable, {}).update(doubled)
    y = [duals[k][place] for k, place in places]
    for i, change in _correction(list(equations.values()), y).items():
        y[i] += change
    if any(dot(terms, y) for terms in equations.values()):
        return None
    moved, level = [], ZERO
    for k, (pencil, rounded) in enumerate(zip(pencils, duals, strict=True)):
        Y = {place: y[number[k, place]] for place in rounded}
        # Y's entries are long. It is definite if the short matrix is, less a bound on the change.
        change = max(abs(Y[place] - a) for place, a in rounded.items()) * pencil.order
        shift = change and mpq(2) ** (
            change.numerator.bit_length() - change.denominator.bit_length() + 1
        )
        if not _is_definite(
            {(i, j): a - shift * (i == j) for (i, j), a in rounded.items()}, pencil.order
        ):
            return None
        moved.append(Y)
        level -= inner(pencil.constant, Y)
    return moved if level >= 0 else None


def _correction(equations: list[Sparse], y: list[mpq]) -> Sparse:
    """A change of one entry for each independent equation, among those that floats find safest."""
    matrix = np.zeros((len(equations), len(y)))
    for row, terms in zip(matrix, equations, strict=True):
        largest = max(map(abs, terms.values()))
        row[list(terms)] = [float(a / largest) for a in terms.values()]
    if not equations:
        return {}
    R, order = qr(matrix, mode="r", pivoting=True)
    columns = order[: np.count_nonzero(abs(R.diagonal()) > FLAT)].tolist()
    tick()
    rows = qr(matrix[:, columns].T, mode="r", pivoting=True)[1][: len(columns)].tolist()
    chosen = set(columns)
    square = {i: {j: a for j, a in equations[i].items() if j in chosen} for i in rows}
    system = SquareSystem(square, columns)
    if system.spare_rows:
        return {}
    return system.solve({i: -dot(equations[i], y) for i in rows}).divided()


def _rounded(matrix: Doubles, factor: mpq) -> Symmetric:
    step = mpq(2) ** (int(np.frexp(np.abs(matrix).max())[1]) - _BITS)
    places = [(i, j) for i in range(len(matrix)) for j in range(i, len(matrix))]
    return {place: round(mpq(matrix[place]) / step) * step * factor for place in places}


def _flat(matrix: Symmetric, k: int) -> list[mpq]:
    return [matrix.get((min(i, j), max(i, j)), ZERO) for i in range(k) for j in range(k)]


def _is_definite(matrix: Symmetric, k: int) -> bool:
    tick()
    return failing_pivot(_flat(matrix, k), k, definite=True) is None
