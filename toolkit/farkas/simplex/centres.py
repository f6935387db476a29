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
from farkas.simplex.float_solvers import written_out
from farkas.simplex.sketch import Sketch

_LATEST = 8
"""So many vertices span the face, and it serves at least so many queries."""
_LARGEST = 600
"""With more free variables, a step of Newton's method costs more than the calls that it saves."""
_REACH = 4
"""The centre's entries stay within about so many times the size of the vertex."""
_STEPS, _CENTRED = 40, 0.75
"""A point is central enough once a full step changes no slack by more than this share."""


class Centres:
    def __init__(self, sketch: Sketch) -> None:
        self._sketch = sketch
        self._vertices: deque[Doubles] = deque(maxlen=_LATEST)
        self._rows: object = None
        """The sketch's list of rows for which the face was taken."""
        self._level: range | None = None
        self._age = 0

    def note(self, vertex: Doubles) -> None:
        self._vertices.append(vertex)
        self._age += 1

    def centre(self, level: float) -> tuple[Doubles, float] | None:
        """A point with costs·x > level, and its least slack; None if doubles see no room."""
        usable = self._rows is self._sketch.rows and not self._outgrown()
        if usable and (found := self._move(level)):
            return found
        for flat in (False, True):
            if self._take_face(flat) and (found := self._move(level)):
                return found
        self._rows = self._sketch.centre = None
        return None

    def _free_columns(self) -> Any:
        sketch, points = self._sketch, np.array(self._vertices)
        low, high = points.min(axis=0), points.max(axis=0)
        return (high > sketch.lower + sketch.noise) & (low < sketch.upper - sketch.noise)

    def _outgrown(self) -> bool:
        crowded = self._age > 20 + 2 * self._axes.shape[1]
        return crowded or (self._age >= _LATEST and (self._free_columns() & ~self._free).any())

    @isolated
    def _take_face(self, flat: bool) -> bool:
        """If `flat`, rows that are tight at all the latest vertices count as equations."""
        with ONE_THREAD.lifted():  # SciPy takes a while to load, and brings threads of its own
            from farkas.engines.analytic_centre import Centre

        sketch, self._free = self._sketch, self._free_columns()
        if not 0 < len(free := np.flatnonzero(self._free)) <= _LARGEST:
            return False
        self._origin = vertex = self._vertices[-1]
        fixed = sketch.is_equation
        if flat:
            fixed = fixed | (np.max(list(map(sketch.slacks, self._vertices)), 0) <= sketch.noise)
        equations = [sketch.rows[i] for i in np.flatnonzero(fixed).tolist()]
        _, lengths, axes = np.linalg.svd(written_out(equations, sketch.n)[:, free])
        if not len(axes := axes[int((lengths > 1e-9).sum()) :]):
            return False
        self._axes = np.zeros((sketch.n, len(axes)))
        self._axes[free] = axes.T
        width = sketch.size
        if self._sketch.centre is not None:
            offset = self._axes @ ((self._sketch.centre - vertex) @ self._axes)
            self._origin, width = vertex + offset, max(float(np.linalg.norm(offset)), sketch.noise)
        radius = _REACH * sketch.size * len(free) ** 0.5
        self._centre = Centre(len(axes), radius, width / len(axes))
        self._rows, self._taken = sketch.rows, np.zeros(0, dtype=bool)
        self._age, self._level = 0, None
        for sign, bounds in zip((-1, 1), sketch.box, strict=True):
            self._add(sign * self._axes[free], sign * (bounds - self._origin)[free])
        self._take(np.argsort(sketch.slacks(self._origin))[: 3 * len(axes) + 20].tolist())
        return True

    def _take(self, numbers: list[int]) -> None:
        sketch = self._sketch
        self._taken = np.append(self._taken, np.zeros(len(sketch.rows) - len(self._taken), bool))
        if rows := [sketch.rows[i] for i in numbers]:
            self._taken[numbers] = True
            matrix, (_, _, lower, upper) = written_out(rows, sketch.n), zip(*rows, strict=True)
            slopes, values = matrix @ self._axes, matrix @ self._origin
            self._add(np.vstack([slopes, -slopes]), np.append(upper - values, values - lower))

    def _add(self, slopes: Doubles, slacks: Doubles) -> range:
        """Rows that are constant on the face say nothing about its centre."""
        lengths = np.sqrt((slopes * slopes).sum(axis=1))
        kept = (lengths > 1e-9) & np.isfinite(slacks)
        return self._centre.add(slopes[kept] / lengths[kept, None], slacks[kept] / lengths[kept])

    def _move(self, level: float) -> tuple[Doubles, float] | None:
        sketch, centre = self._sketch, self._centre
        self._take(list(range(len(self._taken), len(sketch.rows))))
        if level > -np.inf:
            slope, room = -sketch.costs @ self._axes, sketch.costs @ self._origin - level
            if self._level is None:
                self._level = self._add(slope[None], np.array([room]))
            if self._level:
                centre.sides[self._level[0]] = room / np.linalg.norm(slope)
        while centre.move(_CENTRED, np.inf, _STEPS):
            x = self._origin + self._axes @ centre.y
            slacks = sketch.slacks(x)
            if not (crossed := (slacks < 0) & ~self._taken).any():
                if slacks.min(initial=0) < -4 * sketch.noise or not sketch.costs @ x >= level:
                    break
                self._sketch.centre = x
                slacks = np.concatenate([slacks, x - sketch.lower, sketch.upper - x])
                return x, float(slacks[slacks > 4 * sketch.noise].min(initial=sketch.size))
            self._take(np.flatnonzero(crossed).tolist())
        return None
