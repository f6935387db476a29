"""The Gram matrices of a polynomial: all Q with Σ Q[i, j]·basis[i]·basis[j] equal to it.

A float Q is rounded and projected onto these equations. Peyrl and Parrilo prescribe the orthogonal
projection, so `convex.projection` is not used: the nearest matrix stays semidefinite under the
coarse roundings that give short squares. A singular Q proposes a smaller basis instead.
"""

from collections.abc import Iterator
from itertools import combinations_with_replacement
from typing import Any, NamedTuple

import numpy as np
from flint import fmpq, fmpq_mat, fmpq_mpoly_ctx
from gmpy2 import mpq

from farkas.certificates.polynomials import Monomial, Summands, Terms, product
from farkas.model.numbers import ONE, ZERO, Vector
from farkas.model.run import tick
from farkas.model.semidefinite import Symmetric, inner
from farkas.rational.continued_fractions import simplest_between
from farkas.rational.sparse import primitive
from farkas.sdp.faces import echelon_basis
from farkas.sdp.floats import float_matrix

GRIDS = (1, 2, 12, *[1 << bits for bits in range(6, 49, 6)])
"""Denominators to round to. Coarse ones come first, since they give short proofs."""
_SMALL = 1e-3
"""An eigenvalue below this share of the largest may be a zero."""
_JUMP = 30
"""It counts as a zero only if the next eigenvalue is _JUMP times as large."""
_TOLERANCES = (1e-2, 1e-3, 1e-4, 1e-6)
"""How far a float kernel may be off. It is often only as good as the root of the solver's gap."""


class Gram(NamedTuple):
    """The independent equations matrices[k]•Q = sides[k]."""

    basis: list[Terms]
    matrices: list[Symmetric]
    sides: list[mpq]
    monomials: list[Monomial] | None
    """Whose coefficient each equation compares, if no two equations share an entry."""


def gram_equations(polynomial: Terms, basis: list[Terms]) -> Gram | None:
    """None if no Q solves them, semidefinite or not."""
    places = list(combinations_with_replacement(range(len(basis)), 2))
    rows: dict[Monomial, Symmetric] = {}
    for i, j in places:
        tick()
        for m, a in product(basis[i], basis[j]).items():
            rows.setdefault(m, {})[i, j] = a
    if polynomial.keys() - rows.keys():
        return None
    sides = [polynomial.get(m, ZERO) for m in rows]
    if all(len(q) == 1 for q in basis):
        return Gram(basis, list(rows.values()), sides, list(rows))
    table = [[row.get(place, ZERO) for place in places] for row in rows.values()]
    reduced, rank = _to_flint([[*row, b] for row, b in zip(table, sides, strict=True)]).rref()
    table = _from_flint(reduced)[:rank]
    matrices = [{p: a for p, a in zip(places, row[:-1], strict=True) if a} for row in table]
    return Gram(basis, matrices, [row[-1] for row in table], None) if all(matrices) else None


def rounded_squares(gram: Gram, Q: Symmetric, grid: int) -> Summands | None:
    """The squares of the exact Gram matrix nearest to a rounding of Q, if it is semidefinite."""
    Q = {place: mpq(round(a * grid), grid) for place, a in Q.items()}
    errors = [b - inner(A, Q) for A, b in zip(gram.matrices, gram.sides, strict=True)]
    if gram.monomials is not None:
        steps = [error / inner(A, A) for A, error in zip(gram.matrices, errors, strict=True)]
    else:
        places = sorted({place for A in gram.matrices for place in A})
        plain = [[A.get(place, ZERO) for place in places] for A in gram.matrices]
        twice = [[(1 + (i != j)) * A.get((i, j), ZERO) for A in gram.matrices] for i, j in places]
        solved = (_to_flint(plain) * _to_flint(twice)).solve(_to_flint([[e] for e in errors]))
        steps = [step for (step,) in _from_flint(solved)]
    for A, step in zip(gram.matrices, steps, strict=True):
        for place, a in A.items():
            Q[place] = Q.get(place, ZERO) + step * a
    if (parts := rank_one_parts(Q, len(gram.basis))) is None:
        return None
    return tuple([(weight, _combined(v, gram.basis)) for weight, v in parts])


def rank_one_parts(matrix: Symmetric, order: int) -> list[tuple[mpq, Vector]] | None:
    """Positive weights and integer vectors with Σ weight·v·vᵀ = matrix; None if there are none."""
    indices = range(order)
    rest = [[matrix.get((min(i, j), max(i, j)), ZERO) for j in indices] for i in indices]
    parts = []
    while any(map(any, rest)):
        tick()
        diagonal = [rest[i][i] for i in indices]
        if (pivot := max(diagonal)) <= 0 or min(diagonal) < 0:
            return None
        k = diagonal.index(pivot)
        column = [a / pivot for a in rest[k]]
        rest = [
            [a - row[k] * c for a, c in zip(row, column, strict=True)] if row[k] else row
            for row in rest
        ]
        v = primitive(column)
        parts.append((pivot / v[k] ** 2, v))
    return parts


def faces(basis: list[Terms], Q: Symmetric) -> Iterator[list[Terms]]:
    """Smaller bases, each a rational guess at the range of a nearly singular Q."""
    values, vectors = np.linalg.eigh(float_matrix(Q, range(len(basis))))
    values = np.maximum(values, max(-values[0], np.finfo(float).eps * values[-1]))
    cuts = [
        k
        for k in range(1, len(basis))
        if values[k - 1] < _SMALL * values[-1] and values[k] > _JUMP * values[k - 1]
    ]
    for k in sorted(cuts, key=lambda k: values[k - 1] / values[k]):
        echelon, seen = echelon_basis(vectors[:, k:]), []
        for tolerance in _TOLERANCES:
            if (rows := _simplified(echelon, tolerance)) not in seen:
                seen.append(rows)
                yield [_combined(row, basis) for row in rows]


def _simplified(rows: Any, tolerance: float) -> list[Vector]:
    return [
        tuple([simplest_between(mpq(a - tolerance), mpq(a + tolerance)) for a in row])
        for row in rows.tolist()
    ]


def square_factor(p: Terms) -> tuple[Terms, Terms]:
    """The largest s with p = s²·r, and r. The zeros of s, rational or not, then need no guess."""
    if not any(map(any, p)):
        return dict.fromkeys(p, ONE), p
    ring = fmpq_mpoly_ctx.get(("x", len(next(iter(p)))))
    whole = ring.from_dict({m: fmpq(int(a.numerator), int(a.denominator)) for m, a in p.items()})
    root = ring.constant(1)
    for factor, power in whole.factor_squarefree()[1]:
        root *= factor ** (power // 2)
    s, r = (
        {tuple(map(int, m)): mpq(int(a.p), int(a.q)) for m, a in q.terms()}
        for q in (root, whole / root**2)
    )
    return s, r


def monomial_basis(monomials: list[Monomial]) -> list[Terms]:
    """Each monomial as a polynomial."""
    return [{m: ONE} for m in monomials]


def _combined(weights: Vector, basis: list[Terms]) -> Terms:
    total: Terms = {}
    for weight, q in zip(weights, basis, strict=True):
        for m, a in q.items():
            total[m] = total.get(m, ZERO) + weight * a
    return {m: a for m, a in total.items() if a}


def _to_flint(rows: list[list[mpq]]) -> Any:
    tick()
    return fmpq_mat([[fmpq(int(a.numerator), int(a.denominator)) for a in row] for row in rows])


def _from_flint(matrix: Any) -> list[list[mpq]]:
    return [[mpq(int(a.p), int(a.q)) for a in row] for row in matrix.tolist()]
