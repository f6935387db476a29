"""Queries deep inside the rows found so far, where a vertex would gain little.

They are analytic centres of a face: a variable that the latest vertices all hold at one bound stays
there. That keeps the dimension low, and keeps the zeros on which many oracles save work.
"""

from collections import deque
from typing import Any

import numpy as np

from farkas.floating.stack import Doubles
from farkas.floating.threads import ONE_THREAD
from farkas.model.isolation import isolated
from farkas.simplex import thresholds
from farkas.simplex.float_solvers import dense_matrix
from farkas.simplex.relaxation import FloatRelaxation


class Centres:
    def __init__(self, relaxation: FloatRelaxation) -> None:
        self._relaxation = relaxation
        self._vertices: deque[Doubles] = deque(maxlen=thresholds.FACE_VERTICES)
        self._rows: object = None
        """The relaxation's list of rows at the time when the face was chosen."""
        self._level: range | None = None
        self._age = 0

    def note(self, vertex: Doubles) -> None:
        self._vertices.append(vertex)
        self._age += 1

    def centre(self, level: float) -> tuple[Doubles, float] | None:
        """A point with costs·x > level, and its least slack; None if doubles see no room."""
        usable = self._rows is self._relaxation.rows and not self._is_stale()
        if usable and (found := self._recentre(level)):
            return found
        for with_tight_rows in (False, True):
            if self._choose_face(with_tight_rows) and (found := self._recentre(level)):
                return found
        self._rows = self._relaxation.centre = None
        return None

    def _free_columns(self) -> Any:
        relaxation, points = self._relaxation, np.array(self._vertices)
        low, high = points.min(axis=0), points.max(axis=0)
        noise = relaxation.noise
        return (high > relaxation.lower + noise) & (low < relaxation.upper - noise)

    def _is_stale(self) -> bool:
        """Whether the face has served too many rounds, or the latest vertices have left it."""
        old = self._age > 20 + 2 * self._axes.shape[1]
        replaceable = self._age >= thresholds.FACE_VERTICES
        return old or (replaceable and (self._free_columns() & ~self._free).any())

    @isolated
    def _choose_face(self, with_tight_rows: bool) -> bool:
        """`with_tight_rows` makes equations of the rows tight at all the latest vertices."""
        with ONE_THREAD.lifted():  # SciPy takes a while to load, and brings threads of its own
            from farkas.engines.analytic_centre import Centre

        relaxation, self._free = self._relaxation, self._free_columns()
        if not 0 < len(free := np.flatnonzero(self._free)) <= thresholds.MAX_FACE_COLUMNS:
            return False
        self._origin = vertex = self._vertices[-1]
        fixed = relaxation.is_equation
        if with_tight_rows:
            largest_slacks = np.max(list(map(relaxation.slacks, self._vertices)), 0)
            fixed = fixed | (largest_slacks <= relaxation.noise)
        equations = [relaxation.rows[i] for i in np.flatnonzero(fixed).tolist()]
        _, lengths, axes = np.linalg.svd(dense_matrix(equations, relaxation.n)[:, free])
        if not len(axes := axes[int((lengths > thresholds.FACE_ZERO).sum()) :]):
            return False
        self._axes = np.zeros((relaxation.n, len(axes)))
        self._axes[free] = axes.T
        width = relaxation.size
        if self._relaxation.centre is not None:
            offset = self._axes @ ((self._relaxation.centre - vertex) @ self._axes)
            self._origin = vertex + offset
            width = max(float(np.linalg.norm(offset)), relaxation.noise)
        radius = thresholds.CENTRE_RADIUS * relaxation.size * len(free) ** 0.5
        self._centre = Centre(len(axes), radius, width / len(axes))
        self._rows, self._added = relaxation.rows, np.zeros(0, dtype=bool)
        self._age, self._level = 0, None
        for sign, bounds in zip((-1, 1), relaxation.box, strict=True):
            self._add(sign * self._axes[free], sign * (bounds - self._origin)[free])
        self._add_rows(np.argsort(relaxation.slacks(self._origin))[: 3 * len(axes) + 20].tolist())
        return True

    def _add_rows(self, numbers: list[int]) -> None:
        relaxation = self._relaxation
        new = len(relaxation.rows) - len(self._added)
        self._added = np.append(self._added, np.zeros(new, bool))
        if rows := [relaxation.rows[i] for i in numbers]:
            self._added[numbers] = True
            matrix, (_, _, lower, upper) = dense_matrix(rows, relaxation.n), zip(*rows, strict=True)
            slopes, values = matrix @ self._axes, matrix @ self._origin
            self._add(np.vstack([slopes, -slopes]), np.append(upper - values, values - lower))

    def _add(self, slopes: Doubles, slacks: Doubles) -> range:
        """Rows that are constant on the face say nothing about its centre."""
        lengths = np.sqrt((slopes * slopes).sum(axis=1))
        kept = (lengths > thresholds.FACE_ZERO) & np.isfinite(slacks)
        return self._centre.add(slopes[kept] / lengths[kept, None], slacks[kept] / lengths[kept])

    def _recentre(self, level: float) -> tuple[Doubles, float] | None:
        relaxation, centre = self._relaxation, self._centre
        self._add_rows(list(range(len(self._added), len(relaxation.rows))))
        if level > -np.inf:
            slope, room = -relaxation.costs @ self._axes, relaxation.costs @ self._origin - level
            if self._level is None:
                self._level = self._add(slope[None], np.array([room]))
            if self._level:
                centre.sides[self._level[0]] = room / np.linalg.norm(slope)
        while centre.move(thresholds.CENTRED, np.inf, thresholds.NEWTON_STEPS):
            x = self._origin + self._axes @ centre.y
            slacks = relaxation.slacks(x)
            if not (crossed := (slacks < 0) & ~self._added).any():
                if (
                    slacks.min(initial=0) < -relaxation.tolerance
                    or not relaxation.costs @ x >= level
                ):
                    break
                self._relaxation.centre = x
                slacks = np.concatenate([slacks, x - relaxation.lower, relaxation.upper - x])
                return x, float(slacks[slacks > relaxation.tolerance].min(initial=relaxation.size))
            self._add_rows(np.flatnonzero(crossed).tolist())
        return None
