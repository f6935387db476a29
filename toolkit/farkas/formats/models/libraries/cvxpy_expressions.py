"""CVXPY's expression trees as arrays of exact affine forms."""

import math
import operator
from collections import defaultdict
from collections.abc import Callable, Sequence
from functools import partial, reduce
from typing import Any

import cvxpy
import numpy as np
from scipy import sparse

from farkas.formats.models.libraries.epigraphs import Epigraphs
from farkas.formats.models.libraries.forms import (
    AffineForm,
    constant_form,
    fold,
    total,
    unsupported,
)
from farkas.model.errors import InputError
from farkas.model.numbers import Floats, quoted

NOTHING = AffineForm({})
_REARRANGING = {
    *("index", "special_index", "reshape", "transpose", "Promote", "broadcast_to"),
    *("Hstack", "Vstack", "Concatenate", "diag_vec", "diag_mat", "upper_tri", "real", "conj"),
    *("nonneg_wrap", "nonpos_wrap", "symmetric_wrap", "psd_wrap", "nsd_wrap"),
}
"""Atoms each of whose entries is zero or an entry of an argument."""
_ARITHMETIC: dict[str, Callable[..., Any]] = {
    "AddExpression": lambda *arrays: _sum(np.stack(np.broadcast_arrays(*arrays)), 0),
    "NegExpression": operator.neg,
    "multiply": operator.mul,
    "DivExpression": operator.truediv,
    "kron": np.kron,
    "conv": lambda a, b: np.convolve(a.ravel(), b.ravel()),
    "convolve": np.convolve,
    **dict.fromkeys(("Trace", "trace"), lambda a: _sum(np.diagonal(a, axis1=-2, axis2=-1), -1)),
}
_PIECEWISE = {
    *("abs", "maximum", "minimum", "max", "min", "cummax"),
    *("norm1", "norm_inf", "sum_largest"),
}
"""CVXPY writes `pos`, `neg`, `sum_smallest`, `ptp` and others with these."""


class CvxpyReader:
    """Reads expressions, given the array of forms for each variable's id."""

    def __init__(self, floats: Floats) -> None:
        self.variables: dict[int, np.ndarray] = {}
        self.epigraphs = Epigraphs()
        self._floats = floats

    def forms(self, expression: Any) -> np.ndarray:
        """An array of the expression's shape. Parameters count as their present values."""
        return self._dense(fold(expression, lambda node: node.args, self._combine))

    def _combine(self, node: Any, arguments: list[Any]) -> Any:
        """Sparse data stays as SciPy holds it for as long as nothing is computed with it."""
        kind = type(node).__name__
        if isinstance(node, cvxpy.Variable):
            return self.variables[node.id]
        if isinstance(node, cvxpy.Constant | cvxpy.Parameter):
            if (data := stored(node)) is None:
                raise InputError(f"the parameter {quoted(node.name())} has no value")
            return data if sparse.issparse(data) else self._constants(data).reshape(node.shape)
        if kind in ("transpose", "NegExpression") and sparse.issparse(arguments[0]):
            return arguments[0].transpose(node.axes) if kind == "transpose" else -arguments[0]
        if kind == "MulExpression" and all(each.ndim in (1, 2) for each in arguments):
            result = self._product(*arguments)
        else:
            result = self._atom(node, kind, [self._dense(each) for each in arguments])
        return np.asarray(result, dtype=object).reshape(node.shape)

    def _atom(self, node: Any, kind: str, arrays: list[np.ndarray]) -> Any:
        if kind in _REARRANGING:
            return _rearranged(node, arrays)
        if kind in _ARITHMETIC:
            return _ARITHMETIC[kind](*arrays)
        if kind == "MulExpression":
            return reduce(operator.matmul if all(a.ndim for a in arrays) else operator.mul, arrays)
        if kind == "Sum":
            return _sum(arrays[0], node.axis)
        if kind == "cumsum":
            return np.cumsum(arrays[0], axis=node.axis)
        if kind in ("power", "Power", "PowerApprox"):
            return arrays[0] ** self.forms(node.p)
        if kind in _PIECEWISE:
            return self._piecewise(node, kind, arrays)
        raise unsupported(kind, [form for each in arrays for form in each.flat])

    def _piecewise(self, node: Any, kind: str, arrays: list[np.ndarray]) -> Any:
        epigraphs, array, axis = self.epigraphs, arrays[0], getattr(node, "axis", None)
        extreme = partial(
            epigraphs.minimum if kind in ("min", "minimum") else epigraphs.maximum, kind
        )
        if kind in ("abs", "norm1", "norm_inf"):
            array = np.asarray(np.frompyfunc(partial(epigraphs.absolute, kind), 1, 1)(array))
        match kind:
            case "abs":
                return array
            case "norm1":
                return _sum(array, axis)
            case "maximum" | "minimum":
                return _reduced(extreme, np.stack(np.broadcast_arrays(*arrays)), 0)
            case "cummax":
                larger = np.frompyfunc(lambda *pair: extreme(pair), 2, 1)
                return larger.accumulate(array.ravel() if axis is None else array, axis or 0)
            case "sum_largest":
                k = self.forms(cvxpy.Expression.cast_to_const(node.k)).item()
                count = k.number("a variable number of terms")
                return _reduced(partial(epigraphs.sum_largest, kind, k=count), array, axis)
        return _reduced(extreme, array, axis)

    def _constants(self, data: Any) -> np.ndarray:
        entries = np.ravel(data).tolist()
        known = {each: constant_form(each, self._floats) for each in set(entries)}
        return np.array([known[each] for each in entries], dtype=object).reshape(np.shape(data))

    def _dense(self, operand: Any) -> np.ndarray:
        if not sparse.issparse(operand):
            return operand
        array = np.full(math.prod(operand.shape), NOTHING, dtype=object)
        for k, form in self._nonzeros(operand):
            array[k] += form
        return array.reshape(operand.shape)

    def _nonzeros(self, operand: Any) -> list[tuple[int, AffineForm]]:
        """Each with its position, counted row by row."""
        if not sparse.issparse(operand):
            return [(k, form) for k, form in enumerate(operand.flat) if form]
        listed = operand.tocoo()
        positions = np.ravel_multi_index(listed.coords, listed.shape).tolist()
        return list(zip(positions, self._constants(listed.data), strict=True))

    def _product(self, left: Any, right: Any) -> np.ndarray:
        """Of matrices or vectors, flattened, at a cost that follows their nonzero entries."""
        inner, width = left.shape[-1], math.prod(right.shape[1:])
        rows, products = defaultdict(list), defaultdict(list)
        for position, b in self._nonzeros(right):
            rows[position // width].append((position % width, b))
        for position, a in self._nonzeros(left):
            i, k = divmod(position, inner)
            for j, b in rows[k]:
                products[i * width + j].append(a * b)
        count = math.prod(left.shape[:-1]) * width
        return np.array([total(products[k]) for k in range(count)], dtype=object)


def is_sparse(leaf: Any) -> bool:
    """Whether it has the attribute `sparsity`. Without, CVXPY 1.6 has an empty list of indices."""
    indices = getattr(leaf, "sparse_idx", None)
    return indices is not None and len(indices) > 0


def stored(leaf: Any) -> Any:
    """The value of a variable, parameter or constant; None if it has none."""
    if is_sparse(leaf) and hasattr(type(leaf), "value_sparse"):
        return leaf.value_sparse
    return leaf.value


def _sum(array: np.ndarray, axis: Any) -> np.ndarray:
    return _reduced(total, array, axis)


def _reduced(
    combine: Callable[[Sequence[AffineForm]], AffineForm], array: np.ndarray, axis: Any
) -> np.ndarray:
    """One form for each slice along the axes, flattened."""
    axes = np.arange(array.ndim) if axis is None else np.atleast_1d(axis)
    moved = np.moveaxis(array, axes.tolist(), list(range(-len(axes), 0)))
    kept = moved.shape[: array.ndim - len(axes)]
    return np.array(
        [combine(np.ravel(moved[at]).tolist()) for at in np.ndindex(kept)], dtype=object
    )


def _rearranged(node: Any, arrays: list[np.ndarray]) -> np.ndarray:
    """CVXPY moves the entries' serial numbers, which tells where each entry goes."""
    serials, first = [], 1
    for each in arrays:
        serials.append(np.arange(first, first + each.size).reshape(each.shape))
        first += each.size
    moved = node.numeric(serials)
    moved = moved.toarray() if sparse.issparse(moved) else moved
    entries = np.concatenate([np.array([NOTHING]), *[each.ravel() for each in arrays]])
    return entries[np.asarray(moved).astype(int)]
