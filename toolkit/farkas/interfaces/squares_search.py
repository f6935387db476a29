"""The search for a polynomial's squares, or for a functional that rules them out.

One semidefinite program serves both: minimise L(p) over the functionals whose moment matrix is
semidefinite and has trace 1. Its dual maximises the least eigenvalue of a Gram matrix.
"""

from collections.abc import Callable, Iterator
from itertools import combinations_with_replacement
from typing import Any, TypeAlias

from gmpy2 import mpq

from farkas.certificates.polynomials import (
    Monomial,
    NoSumOfSquares,
    Summands,
    SumOfSquares,
    Terms,
    applied,
    moment_matrix,
    product,
    times,
    usable_monomials,
)
from farkas.certificates.proofs import Statement
from farkas.certificates.semidefinite import Squares
from farkas.certificates.verdict import Refusal
from farkas.interfaces.gram import (
    GRIDS,
    Gram,
    faces,
    gram_equations,
    monomial_basis,
    rank_one_parts,
    rounded_squares,
    square_factor,
)
from farkas.interfaces.recentring import centre_and_sizes, substituted
from farkas.model.numbers import ONE, ZERO, Sparse
from farkas.model.program import Column, Constraint, LinearProgram
from farkas.model.run import tick
from farkas.model.semidefinite import Pencil, SemidefiniteProgram, inner
from farkas.rational.continued_fractions import simplest_between
from farkas.sdp import solve

_GAP = 1e-8
"""The gap of each program. A kernel can be guessed only from an accurate Gram matrix."""
_MOST_FACES = 8
"""The most programs that are solved on guessed faces, for one polynomial."""
_BOUND_OFFSETS = (1, 100, 10_000)
"""A bound is tried at these multiples of the gap below the relaxation's value."""
_CHANCE = mpq(1, 10)
"""A fraction p/q is tried as the value if q²·distance, the chance of an accident, is below this."""

Proof: TypeAlias = SumOfSquares | NoSumOfSquares


def with_recentring(
    search: Callable[[Statement, Terms], Proof | None], statement: Statement, p: Terms
) -> Proof | None:
    """What the search finds for p; or else the squares that it finds in other coordinates."""
    if proof := search(statement, p):
        return proof
    centre, sizes = centre_and_sizes(p, statement.n)
    try:
        found = None if (moved := substituted(p, centre, sizes)) == p else search(statement, moved)
    except Refusal:  # the shift has filled in too many terms
        return None
    if not isinstance(found, SumOfSquares):
        return None
    back = [-c / s for c, s in zip(centre, sizes, strict=True)], [1 / s for s in sizes]
    summands = tuple([(weight, substituted(q, *back)) for weight, q in found.summands])
    return SumOfSquares(statement, p, found.bound, summands)


def decide(statement: Statement, p: Terms) -> Proof | None:
    """A proof that p is a sum of squares, or that it is none, if one is found."""
    if not p:
        return SumOfSquares(statement, p, ZERO, ())
    monomials = usable_monomials(p, False)
    if proof := _refuted_by_one_term(statement, p, monomials, False):
        return proof
    root, rest = square_factor(p)
    if rest != p and isinstance(found := decide(statement, rest), SumOfSquares):
        multiplied = tuple([(weight, product(q, root)) for weight, q in found.summands])
        return SumOfSquares(statement, p, ZERO, multiplied)
    scale, gram = _scaled_equations(p, monomials)
    if (summands := rounded_squares(gram, {}, 1)) is None:
        result = _least_moment(gram, _trace(gram))
        if proof := _refutation(statement, p, monomials, False, gram, result):
            return proof
        if (summands := _squares(_over(p, scale), gram, result, iter(range(_MOST_FACES)))) is None:
            return None
    return SumOfSquares(statement, p, ZERO, tuple([(w * scale, q) for w, q in summands]))


def best_bound(statement: Statement, p: Terms, gap: mpq) -> Proof | None:
    """A large c with the squares of p − c, or a proof that there is no such c, if one is found."""
    one = (0,) * statement.n
    constant, varying = p.get(one, ZERO), {m: a for m, a in p.items() if m != one}
    if not varying:
        return SumOfSquares(statement, p, constant, ())
    monomials = usable_monomials(p, True)
    if proof := _refuted_by_one_term(statement, p, monomials, True):
        return proof
    scale, gram = _scaled_equations(varying, monomials)
    assert gram.monomials is not None
    result = _least_moment(gram, {gram.monomials.index(one): ONE})
    if (estimate := result.lower if result.upper is None else result.upper) is not None:
        value = estimate * scale + constant
        step = gap * max(ONE, min(abs(value), abs(value - constant)))
        for bound in dict.fromkeys(_bounds_near(value, step)):
            lowered = varying | ({one: constant - bound} if bound != constant else {})
            if isinstance(found := decide(statement, lowered), SumOfSquares):
                return SumOfSquares(statement, p, bound, found.summands)
    if (gram := _at_infinity(varying, monomials, scale)).basis:
        result = _least_moment(gram, _trace(gram))
        return _refutation(statement, p, monomials, True, gram, result)
    return None


def _bounds_near(value: mpq, step: mpq) -> Iterator[mpq]:
    """For each offset: a short fraction that may be the exact value, then one safely below it."""
    for offset in _BOUND_OFFSETS:
        width = offset * step
        if (
            guess := simplest_between(value - width, value + width)
        ).denominator ** 2 * width < _CHANCE:
            yield guess
        yield simplest_between(value - width, value - width / 2)


def _squares(p: Terms, gram: Gram, result: Any, budget: Iterator[int]) -> Summands | None:
    """Round the Gram matrix in the dual of `result`; failing that, go on in one of its faces."""
    if result.lower is None or (result.upper is not None and result.upper < 0):
        return None
    Q = dict(result.certificate.duals[0].entries)
    for i in range(len(gram.basis)):
        Q[i, i] = Q.get((i, i), ZERO) + result.lower
    for grid in GRIDS:
        if (summands := rounded_squares(gram, Q, grid)) is not None:
            return summands
    for basis in faces(gram.basis, Q):
        if (face := gram_equations(p, basis)) is None:
            continue
        if (summands := rounded_squares(face, {}, 1)) is None:
            if next(budget, None) is None:
                return None
            summands = _squares(p, face, _least_moment(face, _trace(face)), budget)
        if summands is not None:
            return summands
    return None


def _refuted_by_one_term(
    statement: Statement, p: Terms, monomials: list[Monomial], shifted: bool
) -> NoSumOfSquares | None:
    """A term that no product gives, as at odd degree; or a negative one that only a square does."""
    pairs = list(combinations_with_replacement(monomials, 2))
    mixed = {times(a, b) for a, b in pairs if a != b}
    squares = {times(m, m) for m in monomials}
    for m, a in p.items():
        if m not in mixed and (a < 0 or m not in squares) and (any(m) or not shifted):
            return NoSumOfSquares(statement, p, shifted, {m: ONE if a < 0 else -ONE}, Squares())
    return None


def _refutation(
    statement: Statement, p: Terms, basis: list[Monomial], shifted: bool, gram: Gram, result: Any
) -> NoSumOfSquares | None:
    """The result's point as a functional, rounded as coarsely as leaves it a proof."""
    if result.x is None or result.upper >= 0:
        return None
    roundings = [[mpq(round(a * grid)) for a in result.x] for grid in GRIDS]
    for values in (*roundings, result.x):
        L = {m: a for m, a in zip(gram.monomials or (), values, strict=True) if a}
        if applied(L, p) >= 0:
            continue
        if (parts := rank_one_parts(moment_matrix(L, basis), len(basis))) is not None:
            rows = tuple([tuple([int(v[i]) for _, v in parts]) for i in range(len(basis))])
            factor = Squares(tuple([weight for weight, _ in parts]), rows)
            return NoSumOfSquares(statement, p, shifted, L, factor)
    return None


def _at_infinity(p: Terms, monomials: list[Monomial], scale: mpq) -> Gram:
    """What is left of the moments when L(1) = 0: a zero on the diagonal clears its row."""
    zeros, kept = {(0,) * len(monomials[0])}, list(monomials)
    while cleared := [m for m in kept if times(m, m) in zeros]:
        zeros |= {times(m, other) for m in cleared for other in kept}
        kept = [m for m in kept if m not in cleared]
    gram = gram_equations({}, monomial_basis(kept))
    assert gram is not None and gram.monomials is not None
    free = {m: A for m, A in zip(gram.monomials, gram.matrices, strict=True) if m not in zeros}
    sides = [p.get(m, ZERO) / scale for m in free]
    return Gram(gram.basis, list(free.values()), sides, list(free))


def _scaled_equations(p: Terms, monomials: list[Monomial]) -> tuple[mpq, Gram]:
    scale = max(map(abs, p.values()))
    gram = gram_equations(_over(p, scale), monomial_basis(monomials))
    assert gram is not None, "`_refuted_by_one_term` finds the terms that no product gives"
    return scale, gram


def _over(p: Terms, scale: mpq) -> Terms:
    return {m: a / scale for m, a in p.items()}


def _trace(gram: Gram) -> Sparse:
    identity = {(i, i): ONE for i in range(len(gram.basis))}
    return {k: a for k, A in enumerate(gram.matrices) if (a := inner(A, identity))}


def _least_moment(gram: Gram, normal: Sparse) -> Any:
    """Minimise sides·y, where Σ y[k]·matrices[k] is semidefinite and normal·y = 1."""
    columns = tuple([Column(f"y{k}", None) for k in range(len(gram.sides))])
    objective = {k: b for k, b in enumerate(gram.sides) if b}
    linear = LinearProgram(columns, (Constraint("scale", normal, ONE, ONE),), objective)
    pencil = Pencil(len(gram.basis), {}, dict(enumerate(gram.matrices)))
    result = solve(SemidefiniteProgram(linear, (pencil,)), gap=_GAP)
    tick()
    return result
