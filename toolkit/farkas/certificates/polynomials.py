"""Certificates about sums of squares of polynomials, and their checker."""

import heapq
from collections.abc import Collection, Iterable, Iterator
from dataclasses import dataclass, field
from typing import ClassVar, TypeAlias

from gmpy2 import mpq

from farkas.certificates.allowance import (
    BITS_PER_STEP,
    RATIONAL_STEPS,
    Allowance,
    bits_of,
    common_multiple,
    rational_sum,
)
from farkas.certificates.monomials import Monomial, Packing, times
from farkas.certificates.proofs import Certificate
from farkas.certificates.semidefinite import Squares, check_semidefinite
from farkas.certificates.verdict import Refusal, mismatch
from farkas.model.numbers import ONE, ZERO, brief, quoted
from farkas.model.semidefinite import Symmetric

Terms: TypeAlias = dict[Monomial, mpq]
Summands: TypeAlias = tuple[tuple[mpq, Terms], ...]
"""Σ weight·q², as pairs of a weight and a polynomial q."""

MOST_MONOMIALS = 1000
"""A short polynomial can have a vast degree, and the checker forms all pairs of monomials."""
_ENTRY_STEPS = 10 * RATIONAL_STEPS
"""An entry of the moment matrix is stored twice, and takes part in several sums."""


@dataclass(frozen=True)
class PolynomialCertificate(Certificate):
    """A claim about a polynomial. The statement only names its variables."""

    polynomial: Terms = field(repr=False)


@dataclass(frozen=True)
class SumOfSquares(PolynomialCertificate):
    """polynomial = bound + Σ weight·q², and no weight is negative."""

    claim: ClassVar[str] = "sum-of-squares"
    bound: mpq
    summands: Summands = field(repr=False)


@dataclass(frozen=True)
class NoSumOfSquares(PolynomialCertificate):
    """A linear map L is negative on the polynomial, and on no square that could be a part of it."""

    claim: ClassVar[str] = "no-sum-of-squares"
    shifted: bool
    """Whether the claim holds whatever constant is added. Then L(1) = 0."""
    functional: Terms = field(repr=False)
    """L of each monomial; 0 for the others."""
    factor: Squares = field(repr=False)
    """Shows that the moment matrix on the `usable_monomials` is semidefinite."""


def check_polynomial(proof: SumOfSquares | NoSumOfSquares) -> str:
    """Returns the claim in words."""
    statement = proof.statement
    if statement.rows or statement.objective is not None:
        raise Refusal("a claim about a polynomial has neither rows nor an objective")
    if statement.names is not None and len(set(statement.names)) < statement.n:
        raise Refusal("two variables of the polynomial have the same name")
    _check_terms(proof.polynomial, statement.n, "the polynomial")
    allowance = Allowance()
    allowance.earn(_characters(proof.polynomial))
    allowance.spend(RATIONAL_STEPS * statement.n)
    if isinstance(proof, SumOfSquares):
        return _check_squares(proof, allowance)
    return _check_functional(proof, allowance)


def _characters(terms: Terms) -> int:
    """About how many characters the terms take in a file."""
    return sum([2 * len(m) + _number_characters(a) for m, a in terms.items()])


def _number_characters(value: mpq) -> int:
    return 4 + bits_of(value) // 3


def _check_squares(proof: SumOfSquares, allowance: Allowance) -> str:
    n = proof.statement.n
    if not all(isinstance(a, mpq) for a in (proof.bound, *[w for w, _ in proof.summands])):
        raise Refusal("the bound and the weights must be of the type mpq")
    for k, (weight, q) in enumerate(proof.summands, 1):
        _check_terms(q, n, f"square {k}")
        if weight < 0:
            raise mismatch(f"the weight of square {k}", ">=", ZERO, weight)
        allowance.earn(_characters(q) + _number_characters(weight))
    constant = [(proof.bound, {(0,) * n: ONE})] if proof.bound else []
    summands = [(weight, q) for weight, q in (*constant, *proof.summands) if weight and q]
    waiting = sorted(proof.polynomial, reverse=True)
    for m, derived in _expanded(summands, allowance):
        while waiting and waiting[-1] < m:
            _check_coefficient(proof.polynomial, waiting.pop(), ZERO)
        _check_coefficient(proof.polynomial, m, derived)
        if waiting and waiting[-1] == m:
            waiting.pop()
    for m in reversed(waiting):
        _check_coefficient(proof.polynomial, m, ZERO)
    if proof.bound:
        return f"the polynomial is at least {brief(proof.bound)} everywhere"
    return "the polynomial is a sum of squares"


def _check_coefficient(polynomial: Terms, m: Monomial, derived: mpq) -> None:
    if (claimed := polynomial.get(m, ZERO)) != derived:
        raise mismatch(f"the coefficient at the exponents {quoted(m)}", "=", claimed, derived)


def _expanded(
    summands: list[tuple[mpq, Terms]], allowance: Allowance
) -> Iterator[tuple[Monomial, mpq]]:
    """The nonzero terms of Σ weight·q² in ascending order, by Johnson's heap of products.

    The heap holds one product for each term of a q, so a wrong sum is never written out.
    """
    monomials = {m for _, q in summands for m in q}
    packing = Packing(monomials)
    keys = {m: packing.key(m) for m in monomials}
    for weight, q in summands:
        bits = sum(map(bits_of, q.values())) + len(q) * (bits_of(weight) + packing.bits)
        allowance.spend((len(q) + 1) * (RATIONAL_STEPS * len(q) // 2 + bits // BITS_PER_STEP))
    squares = [(weight, sorted([(keys[m], m, a) for m, a in q.items()])) for weight, q in summands]
    heap = [(2 * term[0], k, i, i) for k, (_, q) in enumerate(squares) for i, term in enumerate(q)]
    heapq.heapify(heap)
    while heap:
        key, k, i, j = heap[0]
        first, second, parts = squares[k][1][i][1], squares[k][1][j][1], []
        while heap and heap[0][0] == key:
            _, k, i, j = heap[0]
            weight, terms = squares[k]
            part = weight * terms[i][2] * terms[j][2]
            parts.append(part if i == j else 2 * part)
            if j + 1 < len(terms):
                heapq.heapreplace(heap, (terms[i][0] + terms[j + 1][0], k, i, j + 1))
            else:
                heapq.heappop(heap)
        if total := rational_sum(parts):
            yield times(first, second), total


def _check_functional(proof: NoSumOfSquares, allowance: Allowance) -> str:
    n, L = proof.statement.n, proof.functional
    _check_terms(L, n, "the functional")
    if (value := applied(L, proof.polynomial)) >= 0:
        raise mismatch("the functional on the polynomial", "<", ZERO, value)
    if proof.shifted and (value := L.get((0,) * n, ZERO)):
        raise mismatch("the functional on 1", "=", ZERO, value)
    allowance.earn(_characters(L))
    basis = usable_monomials(proof.polynomial, proof.shifted, allowance)
    scale = _pay_for_factor(proof.factor, allowance)
    matrix: Symmetric = {}
    for place, a in _moments(L, basis):
        allowance.spend(_ENTRY_STEPS + (bits_of(a) + scale) // BITS_PER_STEP)
        matrix[place] = a
    check_semidefinite(matrix, len(basis), proof.factor, "the moment matrix")
    ending = ", whatever constant is added" if proof.shifted else ""
    return f"the polynomial is no sum of squares{ending}"


def _pay_for_factor(factor: Squares, allowance: Allowance) -> int:
    """Pay for multiplying out the factor. Returns the bits of its weights' common denominator."""
    weights = [w for w in factor.weights if isinstance(w, mpq)]  # others are refused later
    lengths = [a.bit_length() for row in factor.rows for a in row if type(a) is int]
    allowance.earn(sum(map(_number_characters, weights)) + 4 * len(lengths) + sum(lengths) // 3)
    scale = int(common_multiple({w.denominator for w in weights}).bit_length())
    longest = scale + max(map(bits_of, weights), default=0)
    bits = len(lengths) * longest + sum(lengths)
    allowance.spend(len(weights) * scale // BITS_PER_STEP)
    allowance.spend(len(factor.rows) * (len(lengths) + bits // BITS_PER_STEP) // 2)
    return scale


def usable_monomials(
    polynomial: Terms, shifted: bool, allowance: Allowance | None = None
) -> list[Monomial]:
    """All that can occur in a q if Σ q² is the polynomial, plus any constant if `shifted`.

    If m² is no product of two other candidates, its coefficient is the sum of the squares of the
    coefficients of m. So where the polynomial has no m², no q has m.
    """
    support = set(polynomial)
    if shifted:
        support |= {(0,) * len(m) for m in polynomial}
    candidates = _within_degrees(support, allowance) if support else []
    packing = Packing(candidates)
    if allowance:
        allowance.spend(len(candidates) ** 2 * (1 + packing.bits // BITS_PER_STEP))
    kept = {packing.key(m): m for m in candidates}
    squares, keys = set(map(packing.product_key, support)), list(kept)
    # An m whose square is missing keeps one pair of other factors of m², and is looked at again
    # when one of them is dropped. No pair that failed needs a second try.
    untried = {m: iter(keys) for m in keys if 2 * m not in squares}
    watchers: dict[int, list[int]] = {m: [] for m in keys}
    factor: dict[int, int] = {}
    waiting = list(untried)
    while waiting:
        m = waiting.pop()
        square = 2 * m
        if m not in kept or (m in factor and factor[m] in kept and square - factor[m] in kept):
            continue
        a = next((a for a in untried[m] if a < m and a in kept and square - a in kept), None)
        if a is None:
            del kept[m]
            waiting += watchers.pop(m)
        else:
            factor[m] = a
            watchers[a].append(m)
            watchers[square - a].append(m)
    return sorted(kept.values(), key=lambda m: (sum(m), m), reverse=True)


def _within_degrees(support: Collection[Monomial], allowance: Allowance | None) -> list[Monomial]:
    """Leading and trailing forms of squares cannot cancel, in one variable or in all together."""

    def halved(degrees: Iterable[int]) -> tuple[int, int]:
        ordered = sorted(degrees)
        return (ordered[0] + 1) // 2, ordered[-1] // 2

    least, most = halved(map(sum, support))
    ranges = [halved(exponents) for exponents in zip(*support, strict=True)]
    rest_low, rest_high = (sum(ends[side] for ends in ranges) for side in (0, 1))
    found: list[tuple[int, list[int]]] = [(0, [])]  # the degree and exponents so far
    for low, high in ranges:
        rest_low, rest_high = rest_low - low, rest_high - high
        if allowance:
            allowance.spend(RATIONAL_STEPS * len(found))
        longer: list[tuple[int, list[int]]] = []
        for degree, m in found:
            first, last = max(low, least - degree - rest_high), min(high, most - degree - rest_low)
            if len(longer) + last - first >= MOST_MONOMIALS:
                raise Refusal(f"the degrees allow more than {MOST_MONOMIALS} monomials in a square")
            if first < last:
                if allowance:
                    allowance.spend((last - first) * len(m))
                longer += [(degree + e, [*m, e]) for e in range(first, last)]
            if first <= last:
                m.append(last)
                longer.append((degree + last, m))
        found = longer
    return [tuple(m) for _, m in found]


def moment_matrix(functional: Terms, basis: list[Monomial]) -> Symmetric:
    """L(a·b) for all pairs of monomials. It is the quadratic form q ↦ L(q²)."""
    return dict(_moments(functional, basis))


def _moments(functional: Terms, basis: list[Monomial]) -> Iterator[tuple[tuple[int, int], mpq]]:
    packing = Packing(basis)
    keys = list(map(packing.key, basis))
    values = {packing.product_key(m): a for m, a in functional.items()}
    for i, key in enumerate(keys):
        for j in range(i, len(keys)):
            if a := values.get(key + keys[j]):
                yield (i, j), a


def applied(functional: Terms, polynomial: Terms) -> mpq:
    """L(polynomial)"""
    return rational_sum([a * functional.get(m, ZERO) for m, a in polynomial.items()])


def product(first: Terms, second: Terms) -> Terms:
    """The product of two polynomials."""
    total: Terms = {}
    for m, a in first.items():
        for k, b in second.items():
            place = times(m, k)
            total[place] = total.get(place, ZERO) + a * b
    return {m: a for m, a in total.items() if a}


def _check_terms(terms: Terms, n: int, what: str) -> None:
    for m, a in terms.items():
        if len(m) != n or not all(type(e) is int and e >= 0 for e in m):
            raise Refusal(f"{what} has the exponents {quoted(m)}, not {n} natural numbers")
        if not isinstance(a, mpq):
            raise Refusal(f"{what} holds {quoted(a)}, which is not an mpq")
