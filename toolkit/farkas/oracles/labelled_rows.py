"""The user's `row_of`, which defines the polyhedron by a function from labels to exact rows."""

from collections.abc import Callable, Hashable
from typing import Any

from farkas.model.errors import OracleError
from farkas.model.numbers import Floats, brief, quoted
from farkas.model.row import Row
from farkas.model.run import Run
from farkas.oracles.thresholds import CACHED_LABELS


class LabelledRows:
    """Rebuilds rows from their labels, or compares rows with what their labels stand for."""

    def __init__(self, row_of: Callable[[Hashable], Row], n: int, floats: Floats, run: Run) -> None:
        self._row_of, self._n, self._floats, self._run = row_of, n, floats, run
        self._cache: dict[Hashable, Row | str] = {}

    def rebuilt(self, row: Row) -> Row | None:
        """The row that this row's label stands for; None if it has no label or a refused one."""
        defined = None if row.label is None else self._look_up(row.label)
        return defined if isinstance(defined, Row) else None

    def compare(self, row: Row, query: Any, name: str, with_side: bool = True) -> None:
        """Raise OracleError unless the row, from the oracle of this name, is its label's row."""
        if row.label is None:
            fault = "without a label, so row_of cannot rebuild it"
        elif isinstance(defined := self._look_up(row.label), str):
            fault = f"with a label that row_of refuses ({defined})"
        elif difference := _difference(row, defined, with_side):
            fault = f"where row_of gives {defined!r}: {difference}"
        else:
            return
        raise OracleError(f"the {name} returned {row!r} {fault}", query, row)

    def _look_up(self, label: Hashable) -> Row | str:
        """The label's row, or the reason why it has none."""
        if label not in self._cache:
            if len(self._cache) >= CACHED_LABELS:
                self._cache.clear()
            self._cache[label] = self._build(label)
        return self._cache[label]

    def _build(self, label: Hashable) -> Row | str:
        try:
            row: Any = self._run.call_user_code(self._row_of, label)
        except ValueError as error:
            return str(error) or "ValueError"
        if not isinstance(row, Row):
            cause = f"must return a Row or raise ValueError, but returned {quoted(row)}"
            raise OracleError(f"row_of({quoted(label)}) {cause}", None, row)
        if fault := row.dimension_error(self._n):
            raise OracleError(f"row_of({quoted(label)}) returned a row that {fault}", None, row)
        row = row.read_as(self._floats)
        return Row.from_terms(row.terms, row.b, label, row.equation, row.length)


def _difference(row: Row, defined: Row, with_side: bool) -> str | None:
    """The first difference in words, since a row's repr abridges long rows."""
    if row.terms != defined.terms:
        j = min(j for j, _ in row.terms.items() ^ defined.terms.items())
        ours, theirs = (brief(each.terms.get(j, 0)) for each in (row, defined))
        return f"coefficient {j} is {ours}, not {theirs}"
    if with_side and row.b != defined.b:
        return f"the right side is off by {brief(row.b - defined.b)}"
    return "only one of them is an equation" if row.equation != defined.equation else None
