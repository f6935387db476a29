"""Deep separation for F = {x : Ax ∈ K} (BFV, Definitions 2.3 and 5.1, and §6).

An oracle returns None if cos(d, x) ≥ -t for every extreme ray d of F* (condition I), or else a
unit d in F* with cos(d, x) < -t (condition II). A half-deep oracle promises only -t/2 there.
The oracles work in doubles: they steer a search, and prove nothing.
"""

from collections.abc import Callable
from functools import partial
from typing import Any, TypeAlias

import numpy as np

from farkas.cones.arguments import direction, float_system, fraction, unit
from farkas.cones.deep_cutting import cut_towards
from farkas.cones.deep_second_order import projector
from farkas.cones.product import factors
from farkas.cones.protocol import Array, Cone
from farkas.cones.standard import Orthant, SecondOrder, Semidefinite
from farkas.cones.thresholds import ISOMETRY_ERROR
from farkas.model.public_types import MaybeNone

DeepOracle: TypeAlias = Callable[[Any], Array | MaybeNone]


def deep_oracle(A: Any, cone: Cone, t: float) -> DeepOracle:
    """A half-deep-separation oracle for {x : Ax ∈ cone}. After a rescaling B, build it for AB.

    Parameters
    ----------
    A : matrix
        The matrix, with a row for each coordinate of the cone.
    cone : Cone
        The cone, built in or your own.
    t : float
        The depth of the cuts, between 0 and 1.

    Returns
    -------
    callable
        A function of x that returns a deep cut, or None.

    Examples
    --------
    >>> oracle = deep_oracle([[1, 0], [0, 1]], Orthant(2), 0.1)
    >>> oracle([1, -0.05]), oracle([1, -0.5])
    (None, array([0., 1.]))
    """
    A, t = float_system(A, cone), fraction(t, "t")
    parts = [_for_factor(A[rows], factor, t) for factor, rows in factors(cone)]

    def intersection(x: Array) -> Array | None:
        # Remark 6.1: an extreme ray of F₁* + F₂* is an extreme ray of F₁* or of F₂*.
        x = direction(x, A.shape[1])
        return next((d for part in parts if (d := part(x)) is not None), None)

    return intersection


def _for_factor(A: Array, cone: Cone, t: float) -> DeepOracle:
    """The oracle of one factor, for points of length 1."""
    if type(cone) is Orthant:
        return partial(_deepest_row, np.array([unit(row) for row in A]), t)
    A = unit(A)
    if type(cone) is SecondOrder:
        return partial(_towards_projection, projector(A), t)
    if type(cone) is Semidefinite and _preserves_angles(A, cone.k):
        return partial(_least_eigenvector, A, cone, t)
    return partial(cut_towards, A, cone, t)


def _deepest_row(rows: Array, t: float, x: Array) -> Array | None:
    """§6.1: every extreme ray of F* is a row."""
    d = rows[(rows @ x).argmin()]
    return d.copy() if d @ x < -t else None


def _towards_projection(project: Callable[[Array], Array], t: float, x: Array) -> Array | None:
    """§6.2: the least cosine over F* is minus the distance to F, on the way to the projection."""
    d = project(x) - x
    return unit(d) if np.linalg.norm(d) > t else None


def _least_eigenvector(A: Array, cone: Cone, t: float, x: Array) -> Array | None:
    """§6.3: the rays Aᵀ(vvᵀ) are equally long, so the least eigenvalue gives the least cosine."""
    normal = cone.separate(A @ x)
    if normal is None:
        return None
    d = unit(normal @ A)
    return d if d @ x < -t else None


def _preserves_angles(A: Array, k: int) -> bool:
    """Whether Aᵀ is a multiple of an isometry on the symmetric matrices. A rescaling ends that."""
    rank = k * (k + 1) // 2
    if A.shape[1] < rank:
        return False
    identity = np.eye(k * k)
    symmetrize = (identity + identity[np.arange(k * k).reshape(k, k).T.ravel()]) / 2
    return bool(np.abs(rank * A @ A.T - symmetrize).max() <= ISOMETRY_ERROR)  # as ‖A‖_F = 1
