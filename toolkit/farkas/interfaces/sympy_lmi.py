"""Linear matrix inequalities written as SymPy matrices."""

from dataclasses import dataclass, field
from typing import Any

import sympy

from farkas.certificates.proofs import Certificate
from farkas.interfaces.sympy_expressions import CONSTANT, Affine, affine, by_symbol
from farkas.interfaces.sympy_relations import assumed
from farkas.model.errors import InputError
from farkas.model.numbers import ZERO, as_sequence, quoted
from farkas.model.outcomes import Reason, Status
from farkas.model.public_types import MaybeNone
from farkas.results import SolverResult


@dataclass(frozen=True)
class Definite(SolverResult):
    """What `positive_definite` found.

    Attributes
    ----------
    values : dict[Any, Any] or None
        A SymPy rational for each symbol, ready for `subs`; None if no point was found.
    result : PerceptronResult
        The solver's result. Symbols are in sorted order.
    status : Status
        That of `result`.
    reason : Reason or None
        That of `result`.
    message : str
        That of `result`.
    certificate : Certificate or None
        That of `result`.
    """

    values: dict[Any, Any] | MaybeNone
    result: Any
    status: Status = field(init=False, repr=False)
    reason: Reason | None = field(init=False, repr=False)
    message: str = field(init=False, repr=False)
    certificate: Certificate | MaybeNone = field(init=False, repr=False)

    def __post_init__(self) -> None:
        for name in ("status", "reason", "message", "certificate"):
            object.__setattr__(self, name, getattr(self.result, name, None))


def positive_definite(*matrices: Any, **options: Any) -> Definite:
    """Values that make symmetric matrices, affine in their symbols, positive definite.

    Parameters
    ----------
    *matrices : sympy.Matrix
        A matrix may be a list of rows, and a scalar is a 1 × 1 matrix.
    **options : Any
        Those of `farkas.perceptron.solve_lmi`.

    Returns
    -------
    Definite
        The `values` by symbol, and the `result` with its certificate.

    Raises
    ------
    InputError
        If the matrices hold no symbol, or one is declared zero.

    Examples
    --------
    >>> x = sympy.Symbol("x")
    >>> 1 < positive_definite(sympy.Matrix([[x, 1], [1, x]]), 2 - x).values[x] < 2
    True
    """
    from farkas.perceptron.lmi import LMI, solve_lmi  # `solve_symbolic` needs no Numba

    forms = [_entries(matrix, i) for i, matrix in enumerate(matrices)]
    found = {v for form in forms for row in form for entry in row for v in entry} - {CONSTANT}
    if not (variables := sorted(found, key=sympy.default_sort_key)):
        raise InputError("the matrices hold no symbol")
    for variable in variables:
        if sign := assumed(variable):
            if sign.operator == "==":
                raise InputError(f"{quoted(variable)} is declared zero; write 0 in its place")
            # The solutions form an open set, so a declared sign may as well hold strictly.
            forms.append([[{variable: -sign.form[variable]}]])
    inequalities = [
        LMI([_coefficients(form, v) for v in variables], _coefficients(form, CONSTANT))
        for form in forms
    ]
    result = solve_lmi(*inequalities, **options)
    return Definite(None if result.x is None else by_symbol(variables, result.x), result)


def _entries(matrix: Any, position: int) -> list[list[Affine]]:
    if isinstance(matrix, sympy.MatrixExpr):
        matrix = matrix.as_explicit()
    rows = matrix.tolist() if hasattr(matrix, "tolist") else matrix
    try:
        rows = [as_sequence(r, "a row") for r in rows] if isinstance(rows, list) else [[rows]]
        form = [[affine(entry, "decimal") for entry in row] for row in rows]
    except InputError as error:
        raise InputError(f"matrix {position}: {error}") from None
    if not form or form != [list(column) for column in zip(*form, strict=False)]:
        raise InputError(f"matrix {position} must be square, symmetric and not empty")
    return form


def _coefficients(form: list[list[Affine]], variable: Any) -> list[list[Any]]:
    return [[entry.get(variable, ZERO) for entry in row] for row in form]
