"""The master LP of column generation, and its dual, in which each column is a row."""

from collections.abc import Hashable, Iterable, Mapping
from dataclasses import dataclass, replace
from typing import Any, TypeAlias

from gmpy2 import mpq

from farkas.certificates.proofs import Statement, Unbounded
from farkas.model.display import Abridged
from farkas.model.errors import InputError
from farkas.model.float_reading import FloatReading
from farkas.model.numbers import (
    ZERO,
    as_sequence,
    dense,
    exact,
    exact_vector,
    may_be_rounded,
    quoted,
)
from farkas.model.outcomes import Multipliers
from farkas.model.program import Column, Constraint, LinearProgram
from farkas.model.row import Row, approximate_row

_RELATIONS = {">=": 1, "≥": 1, "<=": -1, "≤": -1, "=": 0, "==": 0}
_WEIGHT = "weight of column"


@dataclass(frozen=True)
class MasterColumn(Abridged):
    """A variable of the master LP, whose weight is nonnegative.

    Attributes
    ----------
    entries : sequence or mapping
        A number for each constraint, or `{index: value}`.
    cost : number
        The coefficient in the objective.
    label : Hashable
        Any hashable value.
    """

    entries: Any
    cost: Any
    label: Hashable = None


Weighted: TypeAlias = tuple[tuple[MasterColumn, mpq], ...]


class Master:
    """The constraints and the sense. The dual has a variable y for each constraint.

    For a minimum the dual maximises rhs·y subject to entries·y ≤ cost, and for a maximum it
    minimises rhs·y subject to entries·y ≥ cost. So y holds the shadow prices in both.
    """

    def __init__(self, constraints: Any, maximize: bool, floats: FloatReading) -> None:
        if maximize not in (True, False):
            raise InputError(f"maximize must be True or False, not {quoted(maximize)}")
        self.maximize, self._sign, self.floats = bool(maximize), -1 if maximize else 1, floats
        pairs = [_pair(each, i) for i, each in enumerate(as_sequence(constraints, "constraints"))]
        self._relations = [relation for relation, _ in pairs]
        self.rhs = exact_vector([side for _, side in pairs], "the right-hand sides", floats)
        self.sign_rows = tuple(
            Row({i: -self._sign * relation}, 0, label=("sign of dual", i))
            for i, relation in enumerate(self._relations)
            if relation
        )

    def row_of(self, column: Any, *, from_float_price: bool = False) -> Row:
        """The dual's row for a user's column. An error's message needs a subject before it."""
        # No rounded float of float_price enters a proof, so the run keeps no record of them.
        floats = FloatReading(self.floats.mode) if from_float_price else self.floats
        if not isinstance(column, MasterColumn):
            raise InputError(f"must be a MasterColumn, not {quoted(column)}")
        try:
            hash(column.label)
        except TypeError:
            raise InputError(f"has the label {quoted(column.label)}, which is unhashable") from None
        m, entries, length = len(self.rhs), column.entries, None
        if isinstance(entries, Mapping):
            for i in entries:
                if not (hasattr(i, "__index__") and 0 <= i < m):
                    raise InputError(f"has the index {quoted(i)}, but there are {m} constraints")
        else:
            entries = dict(enumerate(as_sequence(entries, "has entries that")))
            if (length := len(entries)) != m:
                raise InputError(f"has {length} entries, but there are {m} constraints")
        try:
            terms = {int(i): q for i, a in entries.items() if (q := exact(a, floats))}
            cost = exact(column.cost, floats)
        except InputError as error:
            raise InputError(f"has a bad entry or cost: {error}") from None
        if self.maximize:
            terms, cost = {i: -a for i, a in terms.items()}, -cost
        rounded = any(map(may_be_rounded, (column.cost, *entries.values())))
        build = approximate_row if rounded else Row.from_terms
        return build(terms, cost, column.label, False, length)

    def rows_of(self, columns: Any) -> list[Row]:
        """The rows for the argument `columns`, without repeats."""
        rows: dict[Row, None] = {}
        for j, column in enumerate(as_sequence(columns, "columns")):
            try:
                rows[self.row_of(column)] = None
            except InputError as error:
                raise InputError(f"columns[{j}] {error}") from None
        return list(rows)

    def column_of(self, row: Row) -> MasterColumn:
        """The column that a row of the dual stands for, with exact numbers."""
        terms = {i: self._sign * a for i, a in row.terms.items()}
        entries = terms if row.length is None else dense(terms, row.length)
        return MasterColumn(entries, self._sign * row.b, row.label)

    def without_slacks(self, multipliers: Multipliers) -> Multipliers:
        """The multipliers of columns. Those of the sign rows are the constraints' slacks."""
        signs = set(self.sign_rows)
        return tuple([(row, y) for row, y in multipliers if y and row not in signs])

    def weighted(self, multipliers: Multipliers) -> Weighted:
        """The columns and weights that the dual's multipliers stand for."""
        return tuple([(self.column_of(row), y) for row, y in self.without_slacks(multipliers)])

    def unbounded(self, point: Multipliers, ray: Multipliers) -> Unbounded:
        """The claim that the master is unbounded already on the columns of a point and a ray."""
        rows = list(dict.fromkeys([row for row, _ in (*point, *ray)]))
        lp = self._restricted(rows)
        labelled = [  # the bound on a weight carries its column's label, for `rows_in`
            Row.from_terms(row.terms, row.b, (_WEIGHT, rows[min(row.terms)].label))
            if isinstance(row.label, tuple)
            else row
            for row in lp.rows
        ]
        statement = replace(Statement.of(lp), rows=tuple(labelled))
        return Unbounded(statement, _weights(point, rows), _weights(ray, rows))

    @staticmethod
    def is_restricted(statement: Statement) -> bool:
        """Whether `unbounded` made this statement, which is about weights and not about duals."""
        return bool(statement.complete and _labels_in(statement))

    def rows_in(self, statement: Statement) -> list[Row]:
        """The dual's rows for the columns of a statement that `unbounded` made."""
        terms: list[dict[int, mpq]] = [{} for _ in range(statement.n)]
        by_label = {row.label: row for row in statement.rows}
        for i, relation in enumerate(self._relations):
            if (row := by_label.get(f"constraint {i}")) is None:
                raise InputError(f"the certificate lacks constraint {i}")
            for j, a in row.terms.items():  # a lower side is stored negated
                terms[j][i] = self._sign * (-a if relation > 0 else a)
        labels, costs = _labels_in(statement), statement.objective or {}
        return [
            Row.from_terms(entries, self._sign * costs.get(j, ZERO), labels.get(j))
            for j, entries in enumerate(terms)
        ]

    def _restricted(self, rows: list[Row]) -> LinearProgram:
        terms: list[dict[int, mpq]] = [{} for _ in self.rhs]
        for j, row in enumerate(rows):
            for i, a in row.terms.items():
                terms[i][j] = self._sign * a
        constraints = [
            Constraint(f"constraint {i}", terms[i], b if s >= 0 else None, b if s <= 0 else None)
            for i, (s, b) in enumerate(zip(self._relations, self.rhs, strict=True))
        ]
        columns = [Column(f"column {j}: {quoted(row.label)}") for j, row in enumerate(rows)]
        costs = {j: self._sign * row.b for j, row in enumerate(rows)}
        rounded = self.floats.rounded
        return LinearProgram(
            tuple(columns), tuple(constraints), costs, self.maximize, rounded=rounded
        )


def _labels_in(statement: Statement) -> dict[int, Hashable]:
    """The columns' labels by position, in a statement that `Master.unbounded` made."""
    labels = {}
    for row in statement.rows:
        match row.label:
            case (head, label) if head == _WEIGHT and len(row.terms) == 1:
                labels[min(row.terms)] = label
    return labels


def _weights(multipliers: Multipliers, rows: Iterable[Row]) -> tuple[mpq, ...]:
    totals = dict.fromkeys(rows, ZERO)
    for row, y in multipliers:
        totals[row] += y
    return tuple(totals.values())


def _pair(constraint: Any, i: int) -> tuple[int, Any]:
    match constraint:
        case (str(relation), side) if relation in _RELATIONS:
            return _RELATIONS[relation], side
    wanted = 'a pair of ">=", "<=" or "=" and a right-hand side'
    raise InputError(f"constraints[{i}] must be {wanted}, not {quoted(constraint)}")
