"""The built-in cones: the orthant, the second-order cone and the semidefinite cone."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import ClassVar, Self

import numpy as np
from gmpy2 import mpq

from farkas.certificates.interior import ORTHANT, SECOND_ORDER, SEMIDEFINITE, failing_block
from farkas.cones.arguments import exact_point, float_point, unit
from farkas.cones.protocol import Array
from farkas.model.arguments import positive_integer


class StandardCone:
    """A self-dual cone that the checker knows. One field holds its size."""

    _kind: ClassVar[str]
    _size_field: ClassVar[str] = "k"

    def __post_init__(self) -> None:
        size = positive_integer(self._size, f"the size of {type(self).__name__}")
        object.__setattr__(self, self._size_field, size)

    @property
    def _size(self) -> int:
        return getattr(self, self._size_field)

    @property
    def dimension(self) -> int:
        """The number of entries of a point."""
        return self._size

    def dual(self) -> Self:
        """The cone is its own dual."""
        return self

    def contains_interior(self, z: Sequence[mpq]) -> bool:
        """Whether z is in the interior, decided exactly."""
        return failing_block([(self._kind, self._size)], exact_point(z, self.dimension)) is None


@dataclass(frozen=True)
class Orthant(StandardCone):
    """The vectors of m nonnegative entries.

    Attributes
    ----------
    m : int
        The number of entries.

    Examples
    --------
    >>> Orthant(2).contains_interior([1, 0])
    False
    """

    m: int
    _kind, _size_field = ORTHANT, "m"

    @property
    def width_squared(self) -> mpq:
        """The squared radius of the largest ball around the centre."""
        return mpq(1, self.m)

    def centre(self) -> Array:
        """The unit vector with equal entries."""
        return np.full(self.m, self.m**-0.5)

    def separate(self, z: Array) -> Array | None:
        """The axis of the least entry, unless that is positive."""
        z = float_point(z, self.m)
        least = int(z.argmin())
        return None if z[least] > 0 else np.eye(1, self.m, least)[0]


@dataclass(frozen=True)
class SecondOrder(StandardCone):
    """The vectors (s, u) of k entries in all with ‖u‖ ≤ s.

    Attributes
    ----------
    k : int
        The number of entries, with s.

    Examples
    --------
    >>> SecondOrder(3).contains_interior([5, 3, 4])
    False
    """

    k: int
    _kind = SECOND_ORDER

    @property
    def width_squared(self) -> mpq:
        """The squared radius of the largest ball around the centre."""
        return mpq(1, min(self.k, 2))

    def centre(self) -> Array:
        """The first axis."""
        return np.eye(1, self.k)[0]

    def separate(self, z: Array) -> Array | None:
        """(1, -u/‖u‖), whose product with (s, u) is s - ‖u‖, unless that is positive."""
        z = float_point(z, self.k)
        normal = np.concatenate([[1.0], -unit(z[1:])])
        return None if normal @ z > 0 else normal


@dataclass(frozen=True)
class Semidefinite(StandardCone):
    """The positive semidefinite matrices of order k, as k·k entries, row by row.

    Interior, dual and width are meant within the symmetric matrices.

    Attributes
    ----------
    k : int
        The order of the matrices.

    Examples
    --------
    >>> Semidefinite(2).contains_interior([2, 1, 1, 2])
    True
    """

    k: int
    _kind = SEMIDEFINITE

    @property
    def dimension(self) -> int:
        """The number of entries of a point."""
        return self.k * self.k

    @property
    def width_squared(self) -> mpq:
        """The squared radius of the largest ball around the centre."""
        return mpq(1, self.k)

    def centre(self) -> Array:
        """The identity, at length 1."""
        return np.eye(self.k).ravel() * self.k**-0.5

    def separate(self, z: Array) -> Array | None:
        """vvᵀ for an eigenvector v of the least eigenvalue, unless that is positive."""
        matrix = unit(float_point(z, self.dimension)).reshape(self.k, self.k)
        values, vectors = np.linalg.eigh(matrix + matrix.T)
        return None if values[0] > 0 else np.outer(vectors[:, 0], vectors[:, 0]).ravel()


def block_of(cone: object) -> tuple[str, int] | None:
    """A built-in cone's kind and size. A subclass may describe another set, and gets None."""
    if type(cone) is Orthant or type(cone) is SecondOrder or type(cone) is Semidefinite:
        return cone._kind, cone._size
    return None
