"""Exact axes in which a region looks round however thin it is, so that doubles can centre it.

A centre is only a query point, so rounding errors cannot make an answer wrong.
"""

from collections.abc import Hashable, Mapping, Sequence

import numpy as np
from gmpy2 import mpq

from farkas.engines.analytic_centre import Centre
from farkas.engines.thresholds import (
    BOX_FACTOR,
    CENTRE_BITS,
    CENTRED,
    MAX_CENTRING_STEPS,
    MIN_SLACK,
)
from farkas.model.numbers import ONE, Vector, dot
from farkas.model.row import Row
from farkas.rational.sparse import magnitude, primitive


class LocalAxes:
    """Coordinates y for the points origin + Σ yᵢ·axes[i], and the rows in them as doubles.

    The region is cut by a box that grows with the origin, so successive axes reach any distance.
    """

    def __init__(
        self, origin: Vector, directions: Sequence[Vector], rows: Mapping[Hashable, Row]
    ) -> None:
        """The origin must have slack in every row that varies along the directions."""
        self._origin = origin
        reach = _power_near(max([ONE, *map(abs, origin)]))
        scaled = [
            (row, _power_near(slack))
            for row in rows.values()
            if (slack := row.b - dot(row.terms, origin)) > 0
        ]
        images = [
            [dot(row.terms, d) / slack for row, slack in scaled] + [v / reach for v in d]
            for d in directions
        ]
        self.axes = [
            tuple([v * reach for v in image[len(scaled) :]]) for image in _reduced_basis(images)
        ]
        unit_axes = np.array([[float(v / reach) for v in axis] for axis in self.axes]).T
        offsets = np.array([float(v / reach) for v in origin])
        self._centre = Centre(len(self.axes), 1 / MIN_SLACK, width=1)
        self._positions: dict[Hashable, int] = {}
        """The rows' positions in the centre."""
        if self.axes:
            box = np.vstack([unit_axes, -unit_axes])
            self._centre.add(box, BOX_FACTOR - np.append(offsets, -offsets))
        self._rows: dict[Hashable, list[float]] = {}
        for key, row in rows.items():
            self.put(key, row)

    def put(self, key: Hashable, row: Row) -> None:
        """Add a row, or shift the one with this key."""
        slopes = [dot(row.terms, axis) for axis in self.axes]
        slack = row.b - dot(row.terms, self._origin)
        if size := max(map(abs, slopes), default=0) or max(0, -slack):
            bounded = max(-1 / MIN_SLACK, min(slack / size, 1 / MIN_SLACK))
            self._rows[key] = [*[float(slope / size) for slope in slopes], float(bounded)]
            if key in self._positions:
                self._centre.sides[self._positions[key]] = float(bounded)

    def nearest_first(self) -> list[Hashable]:
        return sorted(self._rows, key=lambda key: self._rows[key][-1])

    def centre(self) -> Vector | None:
        """The analytic centre, or None if in doubles the rows have no interior."""
        if not self._rows or not self.axes:
            return None
        if new := [key for key in self._rows if key not in self._positions]:
            table = np.array([self._rows[key] for key in new])
            if not table[:, :-1].any(axis=1).all():  # only a violated row is kept without a slope
                return None
            self._positions |= zip(new, self._centre.add(table[:, :-1], table[:, -1]), strict=True)
        if not self._centre.move(CENTRED, np.inf, MAX_CENTRING_STEPS):
            return None
        if (least := self._centre.slacks().min()) < MIN_SLACK:
            return None
        y, x, grid = (
            self._centre.y,
            self._origin,
            _power_near(mpq(min(least, 1.0))) / 2**CENTRE_BITS,
        )
        for value, axis in zip(y, self.axes, strict=True):
            x = moved(x, round(mpq(value) / grid) * grid, axis)
        return x


def _reduced_basis(basis: list[list[mpq]]) -> list[list[mpq]]:
    """A basis of the same space, nearly orthogonal by LLL, with largest entries near 1."""
    from flint import fmpz_mat

    whole = fmpz_mat([list(map(int, primitive(vector))) for vector in basis])
    vectors = [[mpq(int(v)) for v in vector] for vector in whole.lll().tolist()]
    sizes = [_power_near(max(map(abs, vector))) for vector in vectors]
    return [[v / size for v in vector] for vector, size in zip(vectors, sizes, strict=True)]


def _power_near(value: mpq) -> mpq:
    return mpq(2) ** magnitude(value)


def moved(x: Vector, step: mpq, direction: Vector) -> Vector:
    return tuple([value + step * d for value, d in zip(x, direction, strict=True)])
