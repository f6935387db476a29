"""Checks of what callers pass to a cone."""

import numbers
from typing import Any

import numpy as np

from farkas.cones.protocol import Array, Cone
from farkas.cones.thresholds import WRONG_SIDE
from farkas.model.arguments import positive_integer
from farkas.model.errors import InputError, OracleError
from farkas.model.numbers import Vector, exact_vector, quoted

_MEMBERS = ("dimension", "width_squared", "centre", "dual", "contains_interior", "separate")


def generator(seed: Any) -> np.random.Generator:
    """The random numbers of a seed."""
    if isinstance(seed, bool) or not isinstance(seed, numbers.Integral) or int(seed) < 0:
        raise InputError(f"seed must be an integer from 0 up, not {quoted(seed)}")
    return np.random.default_rng(int(seed))


def check_cone(cone: Cone) -> None:
    """Refuse an object that does not meet the protocol."""
    if isinstance(cone, type):
        raise InputError(f"a cone must be an instance, not the class {quoted(cone.__name__)}")
    if missing := [name for name in _MEMBERS if not hasattr(cone, name)]:
        raise InputError(f"{quoted(cone)} is not a cone: it lacks {', '.join(missing)}")
    positive_integer(cone.dimension, "a cone's dimension")


def exact_point(z: Any, dimension: int) -> Vector:
    """A point as rationals."""
    point = exact_vector(z, "the point")
    if len(point) != dimension:
        raise InputError(f"the point has {len(point)} entries, not {dimension}")
    return point


def float_array(values: Any, what: str) -> Array:
    """An array of finite doubles."""
    try:
        if np.iscomplexobj(values):
            raise TypeError
        array = np.asarray(values, dtype=float)
    except (TypeError, ValueError, OverflowError):
        raise InputError(f"{what} must be an array of real numbers that fit doubles") from None
    if not np.isfinite(array).all():
        raise InputError(f"{what} holds NaN or an infinity")
    return array


def float_point(z: Any, dimension: int) -> Array:
    """A point as finite doubles."""
    point = float_array(z, "the point")
    if point.shape != (dimension,):
        raise InputError(f"the point has shape {point.shape}, not ({dimension},)")
    return point


def unit(values: Array) -> Array:
    """The multiple of length 1, without overflow or underflow; zero stays zero."""
    largest = np.abs(values).max(initial=0.0)
    if not largest:
        return values
    scaled = values / largest
    return scaled / np.linalg.norm(scaled)


def scaled_floats(z: Any) -> Array:
    """Rationals of any size as doubles, over the largest of them."""
    largest = max(map(abs, z)) or 1
    return np.array([float(v / largest) for v in z])


def direction(x: Any, dimension: int) -> Array:
    """A nonzero point, at length 1."""
    point = unit(float_point(x, dimension))
    if not point.any():
        raise InputError("deep separation needs a nonzero point")
    return point


def float_system(A: Any, cone: Cone) -> Array:
    """A copy of A in doubles, once its shape is seen to fit the cone."""
    check_cone(cone)
    matrix = float_array(A, "A")
    if matrix.ndim != 2 or len(matrix) != cone.dimension or not matrix.size:
        raise InputError(f"A has shape {matrix.shape}, not ({cone.dimension}, n) with n ≥ 1")
    return matrix.copy()


def fraction(value: Any, what: str) -> float:
    """A number strictly between 0 and 1."""
    if not (isinstance(value, numbers.Real) and 0 < float(value) < 1):
        raise InputError(f"{what} must lie strictly between 0 and 1, not {quoted(value)}")
    return float(value)


def separating(cone: Cone, z: Array) -> Array | None:
    """The answer of `cone.separate`, which may be a user's, once its form is checked."""
    answer = cone.separate(z.copy())
    if answer is None:
        return None
    try:
        normal = unit(float_point(answer, len(z)))
    except InputError as error:
        raise OracleError(f"separate gave no usable vector: {error}", z, answer) from None
    if not normal.any() or normal @ unit(z) > WRONG_SIDE:
        raise OracleError("separate must give a nonzero λ with λ·z ≤ 0", z, answer)
    return normal
