"""Strict matrix inequalities as a semidefinite program, whose certificates then apply to it.

Some x makes homogeneous pencils F(x) definite if and only if some x has F(x) ⪰ D, for any positive
diagonal D. So a proof that this program is infeasible shows that no point is interior.
"""

from collections.abc import Sequence

import numpy as np

from farkas.certificates.proofs import Statement
from farkas.certificates.semidefinite import DualMatrix, MatrixInfeasible
from farkas.model.events import Combination
from farkas.model.numbers import ONE
from farkas.model.program import Column, LinearProgram
from farkas.model.semidefinite import Pencil, SemidefiniteProgram
from farkas.sdp.squares import squares_of

_ROW_RANGE = 2**20
"""A margin is at most this multiple of the coefficients in its place, so floats resolve both."""


def free_variables(n: int) -> LinearProgram:
    return LinearProgram(tuple([Column(f"x{j}", None) for j in range(n)]))


def with_margins(n: int, pencils: Sequence[Pencil]) -> SemidefiniteProgram:
    """The program F(x) ⪰ D. D is the largest coefficient times I, but less in much smaller rows."""
    shifted = []
    for pencil in pencils:
        matrices, constant = pencil.terms.values(), {}
        size = max([abs(a) for M in matrices for a in M.values()], default=ONE)
        for i in range(pencil.order):
            own = max([abs(M[i, i]) for M in matrices if (i, i) in M], default=size)
            constant[i, i] = -min(size, _ROW_RANGE * own)
        shifted.append(Pencil(pencil.order, constant, pencil.terms))
    return SemidefiniteProgram(free_variables(n), tuple(shifted))


def refutation(program: SemidefiniteProgram, pairs: Combination) -> MatrixInfeasible | None:
    """The certificate from the perceptron's pairs (λ, y); None if a factor is too long."""
    ray = iter(np.array([y for _, y in pairs]) @ np.array([each for each, _ in pairs]))
    duals = []
    for k in [pencil.order for pencil in program.pencils]:
        Y = {(i, j): a for (i, j), a in zip(np.ndindex(k, k), ray, strict=False) if a and i <= j}
        if (squares := squares_of(Y, k)) is None:
            return None
        duals.append(DualMatrix(Y, squares))
    return MatrixInfeasible(Statement.of(program.linear), program.pencils, (), tuple(duals))
