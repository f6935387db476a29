"""Pyomo's expression trees as exact affine forms."""

import math
import operator
from collections.abc import Callable, Sequence
from typing import Any

from gmpy2 import mpq
from pyomo.core.expr import numeric_expr as nodes
from pyomo.core.expr.numvalue import value

from farkas.formats.models.libraries.forms import (
    AffineForm,
    bound,
    constant_form,
    fold,
    total,
    unsupported,
)
from farkas.model.errors import InputError
from farkas.model.numbers import ONE, Floats, quoted

_ARITHMETIC: dict[type, Callable[..., AffineForm]] = {
    nodes.SumExpression: lambda *forms: total(forms),
    nodes.ProductExpression: operator.mul,
    nodes.DivisionExpression: operator.truediv,
    nodes.NegationExpression: operator.neg,
    nodes.PowExpression: operator.pow,
}


def _rounding(direction: Callable[[Any], int]) -> Callable[[Any], Any]:
    return lambda number: number if number in (math.inf, -math.inf) else direction(number)


_OF_NUMBERS: dict[str, Callable[..., Any]] = {
    "abs": abs,
    "floor": _rounding(math.floor),
    "ceil": _rounding(math.ceil),
    "max": lambda *numbers: max(numbers),
    "min": lambda *numbers: min(numbers),
}


class PyomoReader:
    """Reads expressions, and numbers their variables as it meets them."""

    def __init__(self, floats: Floats) -> None:
        self.variables: list[Any] = []
        self._positions: dict[int, int] = {}
        self._floats = floats

    def form(self, expression: Any) -> AffineForm:
        """Parameters and fixed variables count as their present values."""
        if expression is None:
            raise InputError("it has no expression")
        return fold(expression, _arguments, self._combine)

    def side(self, expression: Any, sign: int) -> mpq | None:
        """A lower (`sign` -1) or upper (+1) bound, if it is finite."""
        if expression is None:
            return None
        number = self.form(expression).extended("a range with a variable at one end")
        return bound(number, sign, self._floats)

    def _combine(self, node: Any, forms: list[AffineForm]) -> AffineForm:
        if not _is_operation(node):
            return self._leaf(node)
        if node.is_named_expression_type():
            return forms[0]
        for kind, operation in _ARITHMETIC.items():
            if isinstance(node, kind):
                return operation(*forms)
        if not node.is_numeric_type():
            raise InputError("a condition inside an expression is not linear")
        name = node.getname()
        builtin = nodes.UnaryFunctionExpression | nodes.MaxExpression | nodes.MinExpression
        if not isinstance(node, builtin) or name not in _OF_NUMBERS:
            raise unsupported(name, forms)
        numbers = [each.extended(f"{name} of a variable") for each in forms]
        return constant_form(_OF_NUMBERS[name](*numbers), self._floats)

    def _leaf(self, node: Any) -> AffineForm:
        if not hasattr(node, "is_variable_type"):
            return constant_form(node, self._floats)
        if node.is_variable_type():
            j = self._positions.setdefault(id(node), len(self.variables))
            if j == len(self.variables):
                self.variables.append(node)
            if not node.fixed:
                return AffineForm({j: ONE})
        if (number := value(node, exception=False)) is None:
            raise InputError(f"{quoted(node.name)} has no value")
        return constant_form(number, self._floats)


def _is_operation(node: Any) -> bool:
    return hasattr(node, "is_expression_type") and node.is_expression_type()


def _arguments(node: Any) -> Sequence[Any]:
    return tuple(node.args) if _is_operation(node) else ()
