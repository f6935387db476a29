"""One precision to compute in: doubles in compiled kernels, or `mpfr` in the same source.

Multiprecision runs a kernel's Python source on arrays of `mpfr`, with NumPy standing in for the
vector operations. There is thus one copy of each algorithm, and no limit to its precision.
"""

import functools
import sys
import types
from collections.abc import Callable, Iterable
from contextlib import ExitStack
from dataclasses import dataclass
from typing import Any

import gmpy2
import numpy as np
from gmpy2 import mpfr

from farkas.floating import thresholds
from farkas.floating.compiling import watch_compilation
from farkas.floating.threads import ONE_THREAD
from farkas.kernels.jit import Array
from farkas.model.run import tick


@dataclass(frozen=True)
class Arithmetic:
    """Floating point with mantissas of `bits` bits. Compute inside `with arithmetic.active()`."""

    bits: int = 53

    @property
    def is_double(self) -> bool:
        return self.bits == 53

    @property
    def unit(self) -> Any:
        """Machine epsilon: the distance from 1 to the next number."""
        return self.number(gmpy2.mpq(2) ** (1 - self.bits))

    def higher(self) -> "Arithmetic":
        """The next precision to try."""
        return Arithmetic(128 if self.is_double else 2 * self.bits)

    def active(self) -> ExitStack:
        """For `with`: `mpfr` operations have this precision, and BLAS has one thread."""
        stack = ExitStack()
        stack.enter_context(gmpy2.context(precision=self.bits))
        stack.enter_context(ONE_THREAD)
        return stack

    def number(self, value: Any) -> Any:
        return float(value) if self.is_double else mpfr(value, self.bits)

    def array(self, values: Iterable[Any]) -> Array:
        """A new array of this precision."""
        if self.is_double:
            return np.array(values, dtype=float, order="C")
        source = np.array(values, dtype=object)
        entries = [mpfr(value, self.bits) for value in source.flat]
        return np.array(entries, dtype=object).reshape(source.shape)

    def zeros(self, *shape: int) -> Array:
        return np.zeros(shape) if self.is_double else np.full(shape, self.number(0), dtype=object)

    def identity(self, n: int) -> Array:
        return self.array(np.identity(n))

    def sqrt(self, values: Any) -> Any:
        return np.sqrt(values) if self.is_double else np.frompyfunc(gmpy2.sqrt, 1, 1)(values)

    def norms(self, vectors: Array) -> Any:
        """Euclidean norms along the last axis."""
        return self.sqrt((vectors * vectors).sum(axis=-1))

    def whitening(self, matrix: Array) -> Array:
        """W such that the columns of matrix·W are orthonormal."""
        if self.is_double:
            return np.ascontiguousarray(np.linalg.inv(np.linalg.qr(matrix, mode="r")))
        columns, result = matrix.T.copy(), self.identity(matrix.shape[1])
        for j, column in enumerate(columns):  # modified Gram-Schmidt, recorded in `result`
            tick()
            length = self.norms(column)
            column /= length
            result[j] /= length
            overlaps = columns[j + 1 :] @ column
            columns[j + 1 :] -= np.outer(overlaps, column)
            result[j + 1 :] -= np.outer(overlaps, result[j])
        return result.T.copy()

    def budget(self, operations: int) -> int:
        """How many iterations of this cost a kernel may take before it must come back."""
        cost = (operations + 1000) * (1 if self.is_double else thresholds.MULTIPRECISION_COST)
        return 1 + thresholds.OPERATIONS_PER_SLICE // cost

    def kernel(self, compiled: Callable[..., Any]) -> Callable[..., Any]:
        """The version of a kernel for this precision."""
        watch_compilation()
        return compiled if self.is_double else _multiprecision(compiled)


@functools.cache
def _multiprecision(compiled: Any) -> Any:
    source = getattr(compiled, "py_func", compiled)  # a plain function under NUMBA_DISABLE_JIT
    if source.__module__ == "farkas.kernels.vectors":
        return getattr(sys.modules[__name__], f"_{source.__name__}")
    scope = dict(source.__globals__)
    for name in source.__code__.co_names:
        if getattr(scope.get(name), "__module__", "").startswith("farkas.kernels."):
            scope[name] = _multiprecision(scope[name])
    return types.FunctionType(source.__code__, scope, source.__name__)


# The operations of `farkas.kernels.vectors`, for arrays of `mpfr`.

_sqrt = gmpy2.sqrt


def _dot(x: Array, y: Array) -> Any:
    return x @ y if x.size else mpfr(0)


def _add_multiple(y: Array, factor: Any, x: Array) -> None:
    y += x * factor


def _blend(y: Array, keep: Any, factor: Any, x: Array) -> None:
    y[:] = y * keep + x * factor


def _assign(y: Array, factor: Any, x: Array) -> None:
    y[:] = x * factor


def _rotate(x: Array, y: Array, cosine: Any, sine: Any) -> None:
    tick()
    x[:], y[:] = x * cosine + y * sine, y * cosine - x * sine


def _multiply(out: Array, matrix: Array, x: Array) -> None:
    tick()
    out[:] = matrix @ x


def _combine(out: Array, weights: Array, matrix: Array) -> None:
    used = np.flatnonzero(weights[: len(matrix)])
    out[:] = weights[used] @ matrix[used] if used.size else mpfr(0)


def _add_outer(matrix: Array, keep: Any, factor: Any, left: Array, right: Array) -> None:
    tick()
    if keep != 1:
        matrix *= keep
    matrix += np.outer(left[: len(matrix)] * factor, right)
