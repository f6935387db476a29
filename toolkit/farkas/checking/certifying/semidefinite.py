"""Proven bounds from another solver's answer to a semidefinite program, and its faults."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from gmpy2 import mpq
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components

from farkas.checking.certifying.review import Grade
from farkas.formats.answers.semidefinite import WrittenAnswer
from farkas.model.errors import InputError
from farkas.model.numbers import ONE, ZERO, Vector, approximately, dot
from farkas.model.run import Run
from farkas.model.semidefinite import Pencil, SemidefiniteProgram, Symmetric, inner
from farkas.sdp import SdpResult
from farkas.sdp.floats import FloatAnswer, float_matrix
from farkas.sdp.proving import search
from farkas.sdp.reduction import Compacted

_TOLERANCE = mpq(1, 10**5)
"""CSDP and SDPA stop near 1e-7, and moving their answers inside the cone costs some digits."""
_LARGEST = mpq(10) ** 150
"""The product of two such numbers is still a float."""


class SdpViolation(NamedTuple):
    """A condition that the answer misses as written, by at least `amount`."""

    side: str
    name: str
    amount: mpq
    size: mpq
    """The sum of the magnitudes of the terms that `amount` comes from."""


@dataclass(frozen=True)
class SdpReview:
    """What is proven, and how the answer stands to that."""

    result: SdpResult
    grade: Grade
    message: str
    tolerance: mpq
    violations: tuple[SdpViolation, ...]
    """The largest come first."""


def review_sdp(
    program: SemidefiniteProgram, answer: WrittenAnswer, tolerance: mpq | None, run: Run
) -> SdpReview:
    """Judge an answer to an SDPA file, whose program is a minimum with only lower sides."""
    remark, gap = "", _TOLERANCE if tolerance is None else tolerance
    if tolerance is None:
        tolerance = max(_TOLERANCE, mpq(100, 10**answer.digits) if answer.digits else ZERO)
        if tolerance > _TOLERANCE:
            remark = f" (the file prints only {answer.digits} digits; see xPrint and YPrint)"
    result = search(program, _in_floats(program, answer), run, gap).result()
    is_ray = result.status in ("infeasible", "dual-infeasible")
    found: list[SdpViolation] = []
    if result.status != "infeasible":
        found += _of_point(program, answer.x, is_ray)
    if result.status != "dual-infeasible":
        found += _of_dual(program, answer, is_ray)
    violations = sorted([each for each in found if each.amount > 0], key=lambda s: -s.amount)
    grade, message = _graded(program, answer, result, violations, tolerance)
    return SdpReview(result, grade, message + remark, tolerance, tuple(violations))


def _graded(
    program: SemidefiniteProgram,
    answer: WrittenAnswer,
    result: SdpResult,
    violations: list[SdpViolation],
    tolerance: mpq,
) -> tuple[Grade, str]:
    if result.status in ("infeasible", "dual-infeasible"):
        if answer.claims_both_feasible:
            return Grade.WRONG, f"the answer says that it is solved, but {result.message}"
        return Grade.UNCLAIMED, result.message
    for side, name, amount, size in violations:
        if amount > tolerance * max(ONE, size):
            return Grade.WRONG, f"the {side} misses {name} by {approximately(amount, 6)}"
    value = dot(program.linear.objective or {}, answer.x)
    room = tolerance * max(ONE, abs(value))
    objective = f"the point's objective, {approximately(value)},"
    if result.lower is not None and value < result.lower - room:
        excess = approximately(result.lower - value, 3)
        return Grade.WRONG, f"{objective} is below the proven lower bound by {excess}"
    if result.upper is not None and value > result.upper + room:
        excess = approximately(value - result.upper, 3)
        return Grade.WRONG, f"{objective} is above that of a feasible point by {excess}"
    if result.lower is None or result.upper is None:
        return Grade.UNDECIDED, result.message
    if max(value - result.lower, result.upper - value) > room:
        return Grade.UNDECIDED, f"the bounds are too far apart to decide: {result.message}"
    return Grade.NEAR, f"{objective} is within {approximately(room, 3)} of the optimum"


def _of_point(program: SemidefiniteProgram, x: Vector, is_ray: bool) -> Iterator[SdpViolation]:
    side, sizes = "ray" if is_ray else "point", [abs(value) for value in x]
    for row in program.linear.rows:
        b = ZERO if is_ray else row.b
        size = dot({j: abs(a) for j, a in row.terms.items()}, sizes) + abs(b)
        yield SdpViolation(side, f"row {row.label}", dot(row.terms, x) - b, size)
    for k, pencil in enumerate(program.pencils, 1):
        terms = {j: _absolute(matrix) for j, matrix in pencil.terms.items()}
        magnitudes = Pencil(pencil.order, _absolute(pencil.constant), terms).at(sizes, is_ray)
        depth = _below_zero(pencil.at(x, is_ray), magnitudes)
        yield SdpViolation(side, f"the cone of block {k}", *depth)


def _of_dual(
    program: SemidefiniteProgram, answer: WrittenAnswer, is_ray: bool
) -> Iterator[SdpViolation]:
    lp = program.linear
    costs = {} if is_ray else lp.objective or {}
    sums = [[-costs.get(j, ZERO)] for j in range(lp.n)]
    sizes = [abs(terms[0]) for terms in sums]
    for constraint, y in zip(lp.constraints, answer.row_duals, strict=True):
        yield SdpViolation("dual", f"the sign for row {constraint.name}", -y, abs(y))
        for j, a in constraint.terms.items():
            sums[j].append(a * y)
            sizes[j] += abs(a * y)
    for k, (pencil, Y) in enumerate(zip(program.pencils, answer.duals, strict=True), 1):
        magnitudes = _absolute(Y)
        yield SdpViolation("dual", f"the cone of block {k}", *_below_zero(Y, magnitudes))
        for j, matrix in pencil.terms.items():
            sums[j].append(inner(matrix, Y))
            sizes[j] += inner(_absolute(matrix), magnitudes)
    for column, terms, size in zip(lp.columns, sums, sizes, strict=True):
        yield SdpViolation("dual", f"the equation of {column.name}", abs(sum(terms, ZERO)), size)


def _below_zero(matrix: Symmetric, magnitudes: Symmetric) -> tuple[mpq, mpq]:
    """At most minus the least eigenvalue: an exact Rayleigh quotient at a float eigenvector.

    The matrix is split into diagonal blocks first, so that a sparse one stays cheap.
    """
    if not matrix:
        return ZERO, ZERO
    largest, places = max(map(abs, matrix.values())), np.array(list(matrix)).T
    graph = coo_array((np.ones(len(matrix)), tuple(places)), (places.max() + 1,) * 2)
    labels = connected_components(graph, directed=False)[1].tolist()
    blocks: dict[int, Symmetric] = {}
    for place, a in matrix.items():
        blocks.setdefault(labels[place[0]], {})[place] = a
    candidates = []
    for block in blocks.values():
        used = sorted({i for place in block for i in place})
        values, vectors = np.linalg.eigh(float_matrix(block, used, largest))
        candidates.append((values[0], used, vectors[:, 0].tolist()))
    _, used, vector = min(candidates)
    v = dict(zip(used, map(mpq, vector), strict=True))
    outer = {(i, j): v[i] * v[j] for i, j in magnitudes if i in v and j in v}
    length = sum([entry * entry for entry in v.values()], ZERO)
    return -inner(matrix, outer) / length, inner(magnitudes, _absolute(outer)) / length


def _absolute(matrix: Symmetric) -> Symmetric:
    return {place: abs(value) for place, value in matrix.items()}


def _in_floats(program: SemidefiniteProgram, answer: WrittenAnswer) -> FloatAnswer:
    entries = [value for Y in answer.duals for value in Y.values()]
    if max(map(abs, [*answer.x, *answer.row_duals, *entries])) > _LARGEST:
        raise InputError("the answer holds a number beyond 1e150, and is repaired in floats")
    x, y = [np.array(list(map(float, each))) for each in (answer.x, answer.row_duals)]
    kept = Compacted(program).kept
    return FloatAnswer(x, y, [float_matrix(answer.duals[k], rows) for k, rows in kept.items()])
