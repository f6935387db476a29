"""A form from which rows can be removed again, at a cost that depends only on those rows."""

from collections.abc import Hashable, Iterable

from gmpy2 import mpq

from farkas.model.numbers import ONE, Sparse
from farkas.model.outcomes import Multipliers
from farkas.model.row import Row
from farkas.simplex.form import RowForm


class EditableForm(RowForm):
    """A removed row leaves its variable behind, without bounds, so every basis stays one."""

    def __init__(self, n: int, rows: Iterable[Row]) -> None:
        self._limits: dict[int, list[tuple[Row, mpq]]] = {}
        """For each variable, the rows that bound it, with their factors."""
        self._places: dict[int, tuple[int, mpq, Sparse]] = {}
        """By the id of a first row's terms: their variable, its factor, and the terms."""
        self._later: dict[Hashable, int] = {}
        """The variables of the rows that came later, by their terms."""
        self._conflicts: dict[int, Multipliers] = {}
        self._false_rows: list[Row] = []
        """The rows without terms that no point satisfies."""
        self.changed: set[int] = set()
        """The variables whose bounds have changed since the solver last emptied this set."""
        self.columns: list[Sparse] = [{} for _ in range(n)]
        """Each column's entries, by the variable of their row."""
        super().__init__(n, {}, ())
        for row in rows:
            if len(row.terms) < 2 or id(row.terms) in self._places:
                self.add(row)
            else:
                count = len(self.rows)
                self.extend([row])
                factor = ONE if len(self.rows) > count else -ONE
                self._places[id(row.terms)] = len(self.lower) - 1, factor, row.terms

    @property
    def conflict(self) -> Multipliers | None:
        """A proof of infeasibility from one or two rows, if there is one."""
        for row in self._false_rows:
            return ((row, ONE if row.b < 0 else -ONE),)
        return next(iter(self._conflicts.values()), None)

    @property
    def unused_rows(self) -> int:
        """How many of the later rows have been removed."""
        return sum([not self._limits[v] for v in self._later.values()])

    def add(self, row: Row) -> None:
        """Add a row. It shares the variable of an earlier one with the same terms."""
        if not row.terms:
            if row.cuts_off(()):
                self._false_rows.append(row)
        elif (place := self._place(row)) is not None:
            self._bound(*place, row)
        else:
            self._later[frozenset(row.terms.items())] = len(self.lower)
            self.append(row)

    def remove(self, row: Row) -> None:
        """Remove a row that was added."""
        if not row.terms:
            if row.cuts_off(()):
                self._false_rows.remove(row)
            return
        v, factor = self._place(row) or (-1, ONE)
        others, self._limits[v] = self._limits[v], []
        others.remove((row, factor))
        self.lower[v] = self.upper[v] = None
        self._conflicts.pop(v, None)
        self.changed.add(v)
        for other, factor in others:
            self._bound(v, factor, other)

    def append(self, row: Row) -> None:
        v = len(self.lower)
        for j, a in row.terms.items():
            self.columns[j][v] = a
        super().append(row)

    def _place(self, row: Row) -> tuple[int, mpq] | None:
        if len(terms := row.terms) == 1:
            return next(iter(terms.items()))
        if id(terms) in self._places:
            return self._places[id(terms)][:2]
        v = self._later.get(frozenset(terms.items()))
        return None if v is None else (v, ONE)

    def _bound(self, v: int, factor: mpq, row: Row) -> None:
        self._limits.setdefault(v, []).append((row, factor))
        self.changed.add(v)
        super()._bound(v, factor, row)
        if self.contradiction is not None:
            self._conflicts[v], self.contradiction = self.contradiction, None
