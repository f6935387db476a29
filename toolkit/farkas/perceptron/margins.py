"""A strict conic system as a semidefinite program, whose certificates then apply to it.

Some x makes homogeneous pencils F(x) definite if and only if some x has F(x) ⪰ D, for any positive
diagonal D. So a proof that this program is infeasible shows that no point is interior.
"""

from collections.abc import Iterator, Sequence
from itertools import combinations_with_replacement

from farkas.certificates.interior import ORTHANT, SEMIDEFINITE, spans
from farkas.certificates.proofs import Blocks, Statement
from farkas.certificates.semidefinite import DualMatrix, MatrixInfeasible
from farkas.model.events import Combination
from farkas.model.numbers import ONE, ZERO, Vector
from farkas.model.program import Column, LinearProgram
from farkas.model.semidefinite import Pencil, SemidefiniteProgram, Symmetric
from farkas.sdp.squares import squares_of


def free_variables(n: int) -> LinearProgram:
    return LinearProgram(tuple([Column(f"x{j}", None) for j in range(n)]))


def with_margins(n: int, pencils: Sequence[Pencil]) -> SemidefiniteProgram:
    """The program F(x) ⪰ D. Each entry of D is the largest coefficient in its place, or 1."""
    shifted = []
    for pencil in pencils:
        matrices, diagonal = pencil.terms.values(), [(i, i) for i in range(pencil.order)]
        D = {ii: max([abs(M[ii]) for M in matrices if ii in M], default=ONE) for ii in diagonal}
        shifted.append(Pencil(pencil.order, {ii: -d for ii, d in D.items()}, pencil.terms))
    return SemidefiniteProgram(free_variables(n), tuple(shifted))


def refutation(
    rows: Sequence[Vector], shape: Blocks, pairs: Combination
) -> MatrixInfeasible | None:
    """The certificate from pairs (λ, y) with Σ y·Aᵀλ = 0; None if a factor is too long."""
    ray = tuple([sum([y * each[i] for each, y in pairs], ZERO) for i in range(len(rows))])
    n, pencils, duals = len(rows[0]), [], []
    for order, entries, Y in _as_matrices(rows, shape, ray):
        terms = {j: {p: row[j] for p, row in entries.items() if row[j]} for j in range(n)}
        pencils.append(Pencil(order, {}, {j: M for j, M in terms.items() if M}))
        if (squares := squares_of(Y := {p: a for p, a in Y.items() if a}, order)) is None:
            return None
        duals.append(DualMatrix(Y, squares))
    program = with_margins(n, pencils)
    return MatrixInfeasible(Statement.of(program.linear), program.pencils, (), tuple(duals))


def _as_matrices(
    rows: Sequence[Vector], shape: Blocks, ray: Vector
) -> Iterator[tuple[int, dict[tuple[int, int], Vector], Symmetric]]:
    """Each block as a matrix M(x): its order, each entry's row, and a Y with Y•M(x) = λ·Ax."""
    for kind, k, span in spans(shape):
        A, y = rows[span], ray[span]
        if kind == ORTHANT:
            yield from ((1, {(0, 0): row}, {(0, 0): a}) for row, a in zip(A, y, strict=True))
            continue
        places = list(combinations_with_replacement(range(k), 2))
        if kind == SEMIDEFINITE:
            entries = {(i, j): A[i * k + j] for i, j in places}
            yield k, entries, {(i, j): y[i * k + j] for i, j in places}
        else:  # a point is in the second-order cone if and only if its arrow matrix is semidefinite
            Y = {(i, j): y[i] * y[j] / (2 * y[0] or 1) for i, j in places}
            Y[0, 0] = y[0] - sum([Y[i, i] for i in range(1, k)])
            yield k, {(i, i): A[0] for i in range(k)} | {(0, j): A[j] for j in range(k)}, Y
