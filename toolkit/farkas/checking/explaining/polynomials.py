"""The steps of a proof that a polynomial is a sum of squares, or is none."""

from collections.abc import Iterator

from farkas.certificates.polynomials import (
    Monomial,
    NoSumOfSquares,
    SumOfSquares,
    Terms,
    applied,
    usable_monomials,
)
from farkas.certificates.proofs import Statement
from farkas.checking.explaining.notation import (
    Block,
    Formula,
    Heading,
    Power,
    ProofLine,
    Sentence,
    signed_sum,
    variable,
)
from farkas.model.numbers import ONE, ZERO


def polynomial_steps(proof: SumOfSquares | NoSumOfSquares, claim: str) -> Iterator[Block]:
    """The polynomial, and its squares or the map that rules them out."""
    yield Heading(f"Claim: {claim}.")
    yield [ProofLine(("polynomial",), _written(proof.statement, proof.polynomial))]
    yield from _squares(proof) if isinstance(proof, SumOfSquares) else _functional(proof)


def _squares(proof: SumOfSquares) -> Iterator[Block]:
    lines = [
        ProofLine((f"square {k}",), (*[w][: w != 1], "(", *_written(proof.statement, q), ")^2"))
        for k, (w, q) in enumerate(proof.summands, 1)
    ]
    if proof.bound or not lines:
        lines.append(ProofLine(("constant",), (proof.bound,)))
    yield "It is the sum of these lines, as expanding them shows, and no square is negative:"
    yield lines


def _functional(proof: NoSumOfSquares) -> Iterator[Block]:
    statement, L = proof.statement, proof.functional
    yield Sentence(
        "Let $L$ be the linear map that takes these monomials to these numbers, and others to 0:"
    )
    yield [ProofLine(_written(statement, {m: ONE}), (L[m],)) for m in _by_degree(L)]
    what = "the polynomial plus a constant" if proof.shifted else "the polynomial"
    if basis := usable_monomials(proof.polynomial, proof.shifted):
        yield Sentence(
            f"If {what} were a sum of squares $q^2$, its degrees and its missing terms would leave "
            "each $q$ only these monomials:"
        )
        yield [ProofLine((str(k),), _written(statement, {m: ONE})) for k, m in enumerate(basis, 1)]
        yield Sentence(
            "The matrix of $L$ on their products is semidefinite, as the certificate's factor "
            "shows. So $L(q^2) >= 0$ for each $q$, and for their sum. "
            f"But $L$ is negative on {what}:"
        )
    else:
        yield Sentence(
            "The degrees and the missing terms leave no monomial for a square, so a sum of squares "
            "would be 0. But $L$ is negative on the polynomial:"
        )
    yield [ProofLine((Sentence("$L$(polynomial)"),), (applied(L, proof.polynomial), "<", ZERO))]


def _by_degree(terms: Terms) -> list[Monomial]:
    return sorted([m for m in terms if terms[m]], key=lambda m: (sum(m), m), reverse=True)


def _written(statement: Statement, terms: Terms) -> Formula:
    def product(m: Monomial) -> Formula:
        powers = [(variable(statement, j), e) for j, e in enumerate(m) if e]
        return tuple(name if e == 1 else Power(name, e) for name, e in powers)

    return signed_sum((terms[m], product(m)) for m in _by_degree(terms))
