"""Exact vectors of F* = {Aᵀλ : λ ∈ K*} that nearly touch a ball. Arrays hold `mpq`."""

from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

import numpy as np
from gmpy2 import mpq

from farkas.certificates.interior import ORTHANT, SECOND_ORDER, spans
from farkas.cones import Cone, blocks
from farkas.cones.arguments import scaled_floats, separating
from farkas.model.numbers import ONE
from farkas.perceptron.hull import nearly_unit
from farkas.perceptron.roots import root_bounds
from farkas.perceptron.thresholds import LOCAL_SEARCH_STEPS, NORMAL_BITS

_rational = np.frompyfunc(mpq, 1, 1)


def flat_normals(A: Any, cone: Cone) -> list[Any]:
    """The rows that are half-spaces on their own."""
    parts = spans(blocks(cone) or ())
    return [a for kind, size, span in parts if kind == ORTHANT or size == 1 for a in A[span]]


def curved_normals(A: Any, cone: Cone, x: Any, starts: list[Any]) -> Iterator[Any]:
    """For each curved block and start u, a local search for a normal that cuts B(x, ‖x‖²).

    A normal at x − ‖x‖²·u is the next u. Zero is yielded only if the system has no solution.
    """
    radius = root_bounds(x @ x, NORMAL_BITS)[0] ** 2
    for rows, multiplier in _curved_blocks(A, cone):
        for u in starts:
            normal = None
            for _ in range(LOCAL_SEARCH_STEPS):
                if (weights := multiplier(rows @ (x - radius * u))) is None:
                    break
                if not (normal := weights @ rows).any():
                    break
                u = _rational(nearly_unit(normal, NORMAL_BITS).astype(float))
            if normal is not None:
                yield normal


def _curved_blocks(A: Any, cone: Cone) -> Iterator[tuple[Any, Callable[[Any], Any]]]:
    if (parts := blocks(cone)) is None:
        yield A, partial(_confirmed, cone)
    for kind, size, span in spans(parts or ()):
        if kind != ORTHANT and size > 1:
            yield A[span], _second_order if kind == SECOND_ORDER else partial(_semidefinite, size)


def _second_order(z: Any) -> Any:
    rest = -_rational(scaled_floats(z[1:]))
    return np.array([root_bounds(rest @ rest, 2 * NORMAL_BITS)[1] or ONE, *rest])


def _semidefinite(k: int, z: Any) -> Any:
    least = _rational(np.linalg.eigh(scaled_floats(z).reshape(k, k))[1][:, 0])
    return np.outer(least, least).ravel()


def _confirmed(cone: Cone, z: Any) -> Any:
    """A user's separating vector, moved inwards until the dual cone's exact test accepts it."""
    if (guess := separating(cone, scaled_floats(z))) is None:
        return None
    dual = cone.dual()
    for bits in (48, 32, 16):
        weights = _rational(guess + np.asarray(dual.centre()) / 2**bits)
        if dual.contains_interior(tuple(weights)):
            return weights
    return None
