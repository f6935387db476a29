"""Sums of squares and lower bounds for polynomials written in SymPy."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

import sympy
from gmpy2 import mpq

from farkas.certificates.polynomials import NoSumOfSquares, SumOfSquares, Terms, product
from farkas.certificates.proofs import Statement
from farkas.certificates.verdict import Refusal
from farkas.interfaces.sympy_expressions import CONSTANT, affine
from farkas.model.arguments import positive_number
from farkas.model.errors import InputError
from farkas.model.isolation import isolated
from farkas.model.numbers import ONE, ZERO, quoted
from farkas.model.options import Options, documents_options
from farkas.model.outcomes import LimitReached, Reason, Status
from farkas.model.public_types import MaybeNone
from farkas.model.run import tick
from farkas.results import SolverResult, checked_result

_MOST_PRODUCTS = 1_000_000
"""The most products of terms in one step of multiplying the input out."""
_UNDECIDED = (
    "no proof was found either way: the polynomial is too near the boundary of the sums of "
    "squares, or too badly scaled, for the floats that propose one"
)


@dataclass(frozen=True)
class Decomposition(SolverResult):
    """What `sum_of_squares` or `lower_bound` found.

    Attributes
    ----------
    status : Status
        `feasible` with squares, `infeasible` with a proof that there are none, or `limit`.
    message : str
        What was proven, or why the run stopped.
    bound : sympy.Rational or None
        A number that the polynomial is never below; None without squares.
    squares : tuple[tuple[Any, Any], ...] or None
        Pairs of a positive rational weight and a polynomial q.
    certificate : Certificate or None
        The proof, which `farkas.verify` checks.
    reason : Reason or None
        Why the status is `limit`.
    """

    status: Status
    message: str
    bound: Any = None
    squares: tuple[tuple[Any, Any], ...] | MaybeNone = field(default=None, repr=False)
    certificate: SumOfSquares | NoSumOfSquares | MaybeNone = field(default=None, repr=False)
    reason: Reason | None = None

    @property
    def expression(self) -> Any:
        """bound + Σ weight·q², which expands to the polynomial; None without squares."""
        if self.squares is None:
            return None
        return sympy.Add(self.bound, *[weight * q**2 for weight, q in self.squares])


@documents_options
def sum_of_squares(polynomial: Any, *, time_limit: float | None = None) -> Decomposition:
    """Write a polynomial exactly as a sum of weighted squares, or prove that it is none.

    Parameters
    ----------
    polynomial : sympy.Expr
        A polynomial with rational coefficients.

    Returns
    -------
    Decomposition
        The squares, or the proof that there are none.

    Raises
    ------
    InputError
        If the expression is no polynomial with rational coefficients.

    Examples
    --------
    >>> x, y = sympy.symbols("x y")
    >>> sum_of_squares(x**2 - 2*x*y + y**2).expression
    (x - y)**2
    >>> sum_of_squares(x**4*y**2 + x**2*y**4 - 3*x**2*y**2 + 1).message
    'the polynomial is no sum of squares'
    """
    from farkas.interfaces.squares_search import decide  # `solve_symbolic` needs no SciPy

    return _answer(polynomial, decide, time_limit)


@documents_options
def lower_bound(
    polynomial: Any, *, gap: Any = 1e-6, time_limit: float | None = None
) -> Decomposition:
    """A rational c with the squares of polynomial − c, or a proof that no c has them.

    It aims at a c within `gap·max(1, |c|)` of the best such c. Only the bound itself is proven.

    Parameters
    ----------
    polynomial : sympy.Expr
        A polynomial with rational coefficients.
    gap : number
        The relative distance to aim at.

    Returns
    -------
    Decomposition
        c as `bound`, with the squares; or the proof that there are none.

    Raises
    ------
    InputError
        If the expression is no polynomial with rational coefficients.

    Examples
    --------
    >>> x = sympy.Symbol("x")
    >>> lower_bound(x**4 - 2*x**2).expression
    (x**2 - 1)**2 - 1
    """
    from farkas.interfaces.squares_search import best_bound

    width = positive_number(gap, "gap")
    return _answer(polynomial, lambda statement, p: best_bound(statement, p, width), time_limit)


@isolated
def _answer(
    polynomial: Any,
    search: Callable[[Statement, Terms], SumOfSquares | NoSumOfSquares | None],
    time_limit: float | None,
) -> Decomposition:
    from farkas.interfaces.squares_search import with_recentring

    if isinstance(polynomial, sympy.Poly):
        if not polynomial.domain.is_FiniteField:
            return _answer(polynomial.as_expr(), search, time_limit)
        raise InputError("the polynomial must have rational coefficients, not residues")
    variables = sorted(_variables(polynomial), key=sympy.default_sort_key)
    names = tuple(map(str, variables))
    if repeated := [name for name in names if names.count(name) > 1]:
        raise InputError(f"two different symbols have the name {quoted(repeated[0])}")
    try:
        with Options(time_limit=time_limit).new_run():
            statement = Statement(len(names), (), True, names=names)
            proof = with_recentring(search, statement, _expanded(polynomial, variables))
            if proof is None:
                raise LimitReached(Reason.ITERATIONS, _UNDECIDED)
            if isinstance(proof, NoSumOfSquares):
                return checked_result(Decomposition, proof, proven={}, status=Status.INFEASIBLE)
            squares = tuple([(_rational(w), _in_sympy(q, variables)) for w, q in proof.summands])
            proven = {"bound": _rational(proof.bound), "squares": squares}
            return checked_result(Decomposition, proof, proven=proven, status=Status.FEASIBLE)
    except Refusal as refusal:
        raise InputError(f"the polynomial is too large: {refusal}") from None
    except LimitReached as limit:
        return checked_result(Decomposition, None, limit, proven={})


def _parts(expression: Any) -> tuple[Any, ...]:
    """The operands of a sum or product, or the base of a natural power; none for a leaf."""
    if isinstance(expression, sympy.Add | sympy.Mul):
        return expression.args
    if isinstance(expression, sympy.Pow) and expression.exp.is_Integer and expression.exp >= 0:
        return (expression.base,)
    return ()


def _variables(expression: Any) -> set[Any]:
    if parts := _parts(expression):
        return set().union(*map(_variables, parts))
    if isinstance(expression, sympy.Symbol) and not expression.is_commutative:
        raise InputError(f"{quoted(expression)} must be a symbol that commutes")
    try:
        return affine(expression, "decimal").keys() - {CONSTANT}
    except InputError:
        if isinstance(expression, sympy.Basic) and expression.free_symbols:
            raise InputError(f"the term {quoted(expression)} is not a polynomial") from None
        raise


def _expanded(expression: Any, variables: list[Any]) -> Terms:
    if not (parts := [_expanded(part, variables) for part in _parts(expression)]):
        form = affine(expression, "decimal")
        return {tuple([int(v == each) for each in variables]): a for v, a in form.items()}
    if expression.is_Add:
        total: Terms = {}
        for m, a in [term for part in parts for term in part.items()]:
            total[m] = total.get(m, ZERO) + a
        return {m: a for m, a in total.items() if a}
    total = {(0,) * len(variables): ONE}
    if expression.is_Mul:
        for part in parts:
            total = _times(total, part)
        return total
    for bit in f"{int(expression.exp):b}":
        total = _times(total, total)
        total = _times(total, parts[0]) if bit == "1" else total
    return total


def _times(first: Terms, second: Terms) -> Terms:
    tick()
    if len(first) * len(second) > _MOST_PRODUCTS:
        raise InputError("the polynomial is too large to multiply out")
    return product(first, second)


def _rational(value: mpq) -> Any:
    return sympy.Rational(int(value.numerator), int(value.denominator))


def _in_sympy(terms: Terms, variables: list[Any]) -> Any:
    return sympy.Add(
        *[sympy.Mul(_rational(a), *map(sympy.Pow, variables, m)) for m, a in terms.items()]
    )
