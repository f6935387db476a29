"""The exact point and duals of HiGHS's vertex, found from those of an earlier vertex."""

import math
from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from farkas.floating.stack import Doubles
from farkas.model.numbers import ONE, ZERO, Sparse, Vector, dot
from farkas.rational.sparse import add_multiple, plus
from farkas.rational.substitution import substitute
from farkas.simplex import thresholds
from farkas.simplex.editable_form import EditableForm
from farkas.simplex.warm_proposer import FloatVertex

_MULTIPLE = -1
"""The number of the unknown multiple of earlier duals, which is no variable's."""


class ExactVertex:
    """The last vertex in rationals, which follows HiGHS's by the entries that differ."""

    def __init__(self, form: EditableForm) -> None:
        self._form, size = form, len(form.lower)
        self.values = [ZERO] * size
        self.x: Vector = tuple(self.values[: form.n])
        self._rounded = np.zeros(size)
        self._loose = np.ones(size, bool)
        """The variables that need not stand at a bound."""
        self.unchecked = set(range(size))
        """The variables that may lie outside their bounds."""

    def move_to(self, vertex: FloatVertex, noise: float) -> bool:
        """Whether it is now that vertex, and feasible. A basic variable within `noise` stays."""
        form, values, n = self._form, self.values, self._form.n
        if new := len(form.lower) - len(values):
            values += [dot(row, self.x) for row in form.rows[-new:]]
            self._rounded = np.append(self._rounded, np.full(new, math.inf))
            self._loose = np.append(self._loose, np.ones(new, bool))
        distance = abs(vertex.values - self._rounded)
        unknown = vertex.basic & (distance > noise)
        placed = (distance > 0) | self._loose
        placed[list(self.unchecked)] = True
        placed &= ~vertex.basic
        steps, rest = self._steps_to_bounds(np.flatnonzero(placed), vertex)
        columns = {j: form.columns[j] for j in np.flatnonzero(unknown[:n]).tolist()}
        binding = (~(unknown if noise > 0 else vertex.basic)).tolist() if columns else []
        steps |= substitute(columns, rest, binding)
        for v, left in rest.items():  # the activity moves by its own step, less what is left
            if left:
                steps[v] = steps.get(v, ZERO) - left
        moved = [v for v, step in steps.items() if step]
        for v in moved:
            values[v] += steps[v]
        if moved:
            self.x = tuple(values[:n])
        np.copyto(self._rounded, vertex.values, where=unknown | placed)
        adrift = [v for v, left in rest.items() if left and not vertex.basic[v]]
        self._loose, lower, upper = vertex.basic.copy(), form.lower, form.upper
        self._loose[adrift] = True
        self.unchecked = {
            v
            for v in self.unchecked.union(moved)
            if (lower[v] is not None and values[v] < lower[v])
            or (upper[v] is not None and values[v] > upper[v])
        }
        return not (self.unchecked or adrift)

    def _steps_to_bounds(self, nonbasic: Any, vertex: FloatVertex) -> tuple[Sparse, Sparse]:
        """These variables' steps, and what the basic columns must then add to each row."""
        form, steps, rest = self._form, {}, dict[int, Any]()
        for v, at_upper in zip(nonbasic.tolist(), vertex.at_upper[nonbasic].tolist(), strict=True):
            if step := ((form.upper if at_upper else form.lower)[v] or ZERO) - self.values[v]:
                steps[v] = step
                if v >= form.n:
                    rest[v] = rest.get(v, ZERO) + step
                else:
                    for i, a in form.columns[v].items():
                        rest[i] = rest.get(i, ZERO) - a * step
        return steps, rest


class _Reference(NamedTuple):
    """Earlier duals on the rows, with their floats and their weighted sum of the rows."""

    duals: Sparse
    rounded: Doubles
    total: Sparse


class ExactDuals:
    """Finds duals on the rows where HiGHS has them.

    Near an optimal face, dense duals are mostly a multiple of earlier ones. That multiple is then
    one unknown, and only the rows that depart from it need others.
    """

    def __init__(self, form: EditableForm) -> None:
        self._form = form
        self._references: dict[int, _Reference] = {}
        """The latest duals of each size class, so that sparse ones do not displace dense ones."""

    def proving(self, point: ExactVertex, vertex: FloatVertex) -> Sparse | None:
        """Duals and reduced costs that prove the feasible point optimal, if they are found."""
        form, values = self._form, point.values
        lower, upper = form.lower, form.upper
        for on_rows, reduced in self._candidates(vertex):
            duals = {v: y for v, y in (reduced | on_rows).items() if y}
            if all(values[v] == (upper[v] if y > ZERO else lower[v]) for v, y in duals.items()):
                if len(on_rows) >= thresholds.DENSE_DUALS:
                    total = plus(form.c, -ONE, {j: y for j, y in duals.items() if j < form.n})
                    reference = _Reference(on_rows, vertex.duals, total)
                    self._references[len(on_rows).bit_length()] = reference
                return duals
        return None

    def _candidates(self, vertex: FloatVertex) -> Iterator[tuple[Sparse, Sparse]]:
        """Duals on the rows with their reduced costs, the quickest to compute first."""
        form, n = self._form, self._form.n
        for noise in thresholds.WARM_NOISE:
            support = (abs(vertex.duals) > noise) & ~vertex.basic[n:]
            if noise > 0 and (found := self._from_reference(vertex, support)):
                yield found
            rows = {n + i: form.rows[i] for i in np.flatnonzero(support).tolist()}
            reduced = dict(form.c)
            yield substitute(rows, reduced, vertex.basic[:n].tolist() if rows else []), reduced

    def _from_reference(self, vertex: FloatVertex, support: Any) -> tuple[Sparse, Sparse] | None:
        form, n, size = self._form, self._form.n, int(support.sum())
        if not self._references or size < thresholds.DENSE_DUALS:
            return None
        reference = min(self._references.values(), key=lambda r: abs(len(r.duals) - size))
        old, new = np.zeros(len(support)), vertex.duals
        old[: len(reference.rounded)] = reference.rounded
        had = np.zeros(len(support), bool)
        had[np.fromiter(reference.duals, int) - n] = True
        if not (shared := support & had & (old != 0)).any():
            return None
        ratios, least = np.sort(new[shared] / old[shared]), int(thresholds.SAME_DUALS_SHARE * size)
        ends = np.searchsorted(ratios, ratios + thresholds.SAME_DUAL * abs(ratios), side="right")
        ratio = ratios[np.argmax(ends - np.arange(len(ratios)))]  # the most frequent one
        follows = shared & (abs(new - ratio * old) <= thresholds.SAME_DUAL * abs(new))
        if follows.sum() <= least:
            return None
        kept, total = dict(reference.duals), dict(reference.total)
        for i in np.flatnonzero(had & ~follows).tolist():
            add_multiple(total, -kept.pop(n + i), form.rows[i])
        rows = {n + i: form.rows[i] for i in np.flatnonzero(support & ~follows).tolist()}
        reduced = dict(form.c)
        on_rows = substitute(rows | {_MULTIPLE: total}, reduced, vertex.basic[:n].tolist())
        multiple = on_rows.pop(_MULTIPLE, ZERO)
        return {v: multiple * y for v, y in kept.items()} | on_rows, reduced
