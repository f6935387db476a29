"""From SymPy's relations to a linear program, and from its result back to the symbols."""

from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

import sympy

from farkas.certificates.proofs import Statement
from farkas.interfaces.strict import decide
from farkas.interfaces.sympy_expressions import CONSTANT, Affine, affine, by_symbol
from farkas.interfaces.sympy_relations import Comparison, assumed, comparisons
from farkas.lp.methods import EngineChoice
from farkas.lp.result import Result
from farkas.lp.solving import solve_program
from farkas.model.errors import InputError
from farkas.model.events import Callback
from farkas.model.numbers import ZERO, Floats, Sparse, check_floats, quoted
from farkas.model.options import Options, documents_options
from farkas.model.program import Column, Constraint, LinearProgram, as_read
from farkas.model.public_types import MaybeNone

_Named = list[tuple[str, Comparison]]


@dataclass(frozen=True)
class SymbolicResult(Result):
    """A `Result` that also gives the point by symbol.

    Attributes
    ----------
    symbols : tuple[Any, ...]
        The variables, in the order of `x` and of the certificate's columns.
    """

    symbols: tuple[Any, ...] = ()

    @property
    def values(self) -> dict[Any, sympy.Rational] | MaybeNone:
        """`x` in SymPy's rationals, ready for `expression.subs`."""
        return None if self.x is None else by_symbol(self.symbols, self.x)


@documents_options
def solve_symbolic(
    constraints: Any,
    *,
    minimize: Any = None,
    maximize: Any = None,
    method: str = "auto",
    engine: EngineChoice = None,
    time_limit: float | None = None,
    callback: Callback | None = None,
    floats: Floats = "decimal",
) -> SymbolicResult:
    """Optimise a linear SymPy expression over linear relations; without one, find a point.

    Variables are free unless their assumptions give them a sign. Strict relations are allowed
    where there is no objective.

    Parameters
    ----------
    constraints : relation, list or dict
        SymPy's linear relations. A dictionary's keys label the certificate's rows.
    minimize : sympy.Expr
        The expression to minimise.
    maximize : sympy.Expr
        The expression to maximise.

    Returns
    -------
    SymbolicResult
        A `Result` whose `values` go by symbol.

    Raises
    ------
    InputError
        If a term is not linear with rational coefficients, or there are two objectives, or an
        objective and a strict relation.

    Examples
    --------
    >>> x, y = sympy.symbols("x y", nonnegative=True)
    >>> solve_symbolic([2 * x + y <= 4, x + 2 * y <= 3], maximize=x + y).values
    {x: 5/3, y: 2/3}
    """
    floats = check_floats(floats)
    if minimize is not None and maximize is not None:
        raise InputError("give minimize or maximize, not both")
    goal = minimize if maximize is None else maximize
    with _within("the objective"):
        objective = None if goal is None else affine(goal, floats)
    named = _read(constraints, floats)
    symbols = _variables([objective or {}, *(each.form for _, each in named)])
    named += [(f"the sign of {x}", sign) for x in symbols if (sign := assumed(x))]
    lp = as_read(_program(symbols, named, objective, maximize is not None), floats)
    # The columns are free and each constraint has one side, so rows and comparisons pair off.
    pairs = zip(lp.rows, named, strict=True)
    strict = tuple([row for row, (_, each) in pairs if each.operator == "<"])
    if strict and objective is not None:
        raise InputError(
            f"{quoted(strict[0].label)} is strict, so an optimum need not be attained: "
            "use <=, >= and nonnegative=True, or leave out the objective"
        )
    options = Options(method, engine, time_limit, callback, vertex=True)
    result = decide(Statement.of(lp), strict, options) if strict else solve_program(lp, options)
    return SymbolicResult(**vars(result), symbols=symbols)


@contextmanager
def _within(place: str) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise InputError(f"in {place}: {error}") from None


def _read(constraints: Any, floats: Floats) -> _Named:
    if isinstance(constraints, Mapping):
        relations = [(str(name), relation) for name, relation in constraints.items()]
    else:
        several = isinstance(constraints, Iterable) and not isinstance(constraints, str)
        listed = constraints if several else [constraints]
        relations = [(f"constraints[{i}]", relation) for i, relation in enumerate(listed)]
    named = []
    for name, relation in relations:
        with _within(quoted(name)):
            named += [(name, each) for each in comparisons(relation, floats)]
    return named


def _variables(forms: list[Affine]) -> tuple[Any, ...]:
    by_name: dict[str, Any] = {}
    for x in {x for form in forms for x in form if x is not CONSTANT}:
        if by_name.setdefault(str(x), x) is not x:
            raise InputError(
                f"two different symbols are named {quoted(str(x))}; "
                "SymPy tells symbols apart by their assumptions too"
            )
    return tuple(sorted(by_name.values(), key=sympy.default_sort_key))


def _program(
    symbols: tuple[Any, ...], named: _Named, objective: Affine | None, maximize: bool
) -> LinearProgram:
    positions = {x: j for j, x in enumerate(symbols)}

    def terms(form: Affine) -> Sparse:
        return {positions[x]: a for x, a in form.items() if x is not CONSTANT}

    constraints = []
    for name, (form, operator) in named:
        b = -form.get(CONSTANT, ZERO)
        constraints.append(Constraint(name, terms(form), b if operator == "==" else None, b))
    return LinearProgram(
        tuple([Column(str(x), None, None) for x in symbols]),
        tuple(constraints),
        None if objective is None else terms(objective),
        maximize,
        (objective or {}).get(CONSTANT, ZERO),
    )
