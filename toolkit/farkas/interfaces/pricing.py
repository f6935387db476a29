"""A user's pricing functions as oracles of the dual, with errors reported in terms of columns."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager
from typing import Any, TypeAlias

from farkas.interfaces.master import Master, MasterColumn
from farkas.model.arguments import check_function
from farkas.model.errors import Inconsistency, InputError, OracleError
from farkas.model.numbers import brief, brief_vector, dot, exact_vector, quoted
from farkas.model.row import Row
from farkas.oracles.thresholds import ROUNDING_ERROR

Price: TypeAlias = Callable[..., MasterColumn | Iterable[MasterColumn] | None]


class Pricing:
    """Makes the oracles of one run, and records which of them was called last."""

    def __init__(self, master: Master, column_of: Callable[[Any], Any] | None = None) -> None:
        if column_of is not None:
            check_function(column_of, "column_of")
        self._master, self._column_of, self._last = master, column_of, ""
        self._answer: list[Row] | None = None
        """None while a user's function runs, so that its own errors pass through unchanged."""

    def oracle(self, price: Price | None, name: str) -> Callable[..., list[Row]] | None:
        """`price` with rows for columns."""
        if price is None:
            return None
        check_function(price, name)

        def ask(*query: Any) -> list[Row]:
            self._last, self._answer = name, None
            answer: Any = price(*query)
            if not isinstance(answer, Iterable) or isinstance(answer, str | Mapping):
                answer = [] if answer is None else [answer]
            self._answer = [self._row(column, query[0]) for column in answer]
            return self._answer

        return ask

    def _row(self, column: Any, duals: Any) -> Row:
        """With `column_of`, an exact function's column is compared, and a float one's replaced."""
        row = self._read(column, self._last, duals)
        if self._column_of is None or row.label is None:
            return row
        returned = f"{self._last} returned {quoted(column, 200)}"
        try:
            defined = self._column_of(row.label)
        except ValueError as error:
            cause = f"{returned}, whose label column_of refuses: {quoted(error, 120)}"
            raise OracleError(cause, duals, column) from error
        true = self._read(defined, "column_of", duals)
        if self._last != "float_price" and true.content() != row.content():
            cause = f"{returned}, but for that label column_of gives {quoted(defined, 200)}"
            raise OracleError(cause, duals, column)
        return Row.from_terms(true.terms, true.b, row.label, False, true.length)

    def _read(self, column: Any, source: str, duals: Any) -> Row:
        try:
            return self._master.row_of(column, from_float_price=source == "float_price")
        except InputError as error:
            raise OracleError(f"a column from {source} {error}", duals, column) from None

    @contextmanager
    def in_terms_of_columns(self) -> Iterator[None]:
        """Reword what the solver finds wrong with the oracles' rows."""
        try:
            yield
        except OracleError as error:
            if self._answer is None or not isinstance(error.row, Row):
                raise
            column = self._master.column_of(error.row)
            raise OracleError(self._fault(error, column), error.point, column) from None

    def _fault(self, error: OracleError, column: MasterColumn) -> str:
        row, duals = error.row, exact_vector(error.point, "the duals")
        at = f"at the duals {brief_vector(duals)}"
        shown = f"the column {quoted(column if row.label is None else row.label, 120)}"
        no_cost = self._last == "farkas_price"
        if not no_cost and error.kind is Inconsistency.SEPARATION_MISSES_RECESSION_ROW:
            return f"farkas_price returned {shown} {at}, but price misses it far in that direction"
        excess = dot(row.terms, duals) - (0 if no_cost else row.b)
        reduced = f"its reduced cost is {brief(excess if self._master.maximize else -excess)}"
        reduced += " with the cost taken as 0" * no_cost
        if excess > 0:
            finder = "farkas_price" if no_cost else "price"
            fault = f"{finder} found no column {at}, but {shown} improves the master: {reduced}"
        else:
            needed = "positive" if self._master.maximize else "negative"
            fault = f"{self._last} returned {shown} {at}, but {reduced}, which is not {needed}"
        size = abs(row.b) + sum(abs(a * duals[i]) for i, a in row.terms.items())
        if abs(excess) <= ROUNDING_ERROR * size:
            fault += ". If the function rounds to floats, pass it as float_price"
        return fault
