"""A user's `OracleProgram` as the checker's `Definition`. Importing this module loads no solver."""

from collections.abc import Callable, Hashable
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING, Any

from farkas.certificates.analysis import Analyzed
from farkas.certificates.analysis_verdict import check_analysis
from farkas.certificates.definition import (
    ASSUMED,
    Definition,
    UnknownLabel,
    check_against_definition,
    marked_rounded,
    rejecting_rows,
)
from farkas.certificates.proofs import Certificate
from farkas.certificates.verdict import Refusal, Verdict
from farkas.lp.number_types import check_number_type, on_mpq
from farkas.model.errors import InputError, OracleError
from farkas.model.numbers import Vector, quoted
from farkas.model.oracle import Answer, is_several, listed
from farkas.model.row import Row

if TYPE_CHECKING:
    from farkas.lp.oracle_program import OracleProgram


def check_against_program(
    certificate: Certificate, program: "OracleProgram", numbers: str
) -> Verdict:
    """Check a certificate against a program's data and functions. `float_oracle` is not asked."""
    definition = definition_of(program, numbers)
    if isinstance(certificate, Analyzed):
        verdict = check_analysis(certificate, definition)
    else:
        verdict = check_against_definition(certificate, definition)
    # Only now have the floats in the rows of `row_of` been read.
    if verdict and program.floats.rounded and not verdict.rounded:
        return marked_rounded(verdict)
    return verdict


def definition_of(program: "OracleProgram", numbers: str) -> Definition:
    """The program, with functions that take `mpq` and return checked rows."""
    check_number_type(numbers)
    statement, row_of = program.statement, None
    if program.row_of is not None:
        statement, row_of = replace(statement, complete=False), partial(_row_of, program)
    oracle, recession = [
        None if function is None else partial(_ask, program, function, numbers, part)
        for function, part in ((program.oracle, "point"), (program.recession, "ray"))
    ]
    return Definition(statement, row_of, oracle, recession, assumed=ASSUMED)


def from_label(function: Callable[[Any], Any], name: str, label: Hashable) -> Any:
    """A user's value for a label from a file. Such a label may make it fail in any way."""
    if label is None:
        raise UnknownLabel(f"{name} needs a label to rebuild it")
    try:
        value = function(label)
    except (UnknownLabel, OracleError):
        raise
    except Exception as error:
        raise UnknownLabel(f"{name} raised {quoted(error, 120)}") from error
    if value is None:
        raise UnknownLabel(f"{name} returned None")
    return value


def _row_of(program: "OracleProgram", label: Hashable) -> Row:
    assert program.row_of is not None
    row = from_label(program.row_of, "row_of", label)
    if not isinstance(row, Row):
        cause = f"row_of must return a Row, not {quoted(row)}; label {quoted(label)}"
        raise OracleError(cause, (), row)
    try:
        row = _fitted(program, row)
    except InputError as error:
        raise UnknownLabel(f"row_of's answer does not fit: {error}") from None
    return Row.from_terms(row.terms, row.b, label, row.equation, row.length)


def _fitted(program: "OracleProgram", row: Row) -> Row:
    row = program.indexed(row)
    if fault := row.dimension_error(program.statement.n):
        raise InputError(f"the row {fault}")
    return row


def _ask(
    program: "OracleProgram", function: Callable[..., Any], numbers: str, part: str, x: Vector
) -> list[Row]:
    """The rows by which a function rejects the point or the ray; none if it accepts it."""
    ask = on_mpq(numbers, lambda query, *scale: function(program.query(query), *scale))
    assert ask is not None
    answer, name = ask(x), "oracle" if part == "point" else "recession oracle"
    given = answer.row if isinstance(answer, Answer) else answer
    rows = listed(given)
    if not all(isinstance(row, Row) for row in rows):
        if is_several(given) and program.statement.facet_complexity is not None:
            raise Refusal(f"the {name} rejects the {part}, with the normal {quoted(rows, 120)}")
        cause = f"the {name} must return None, a Row or a list of Rows, not {quoted(answer)}"
        raise OracleError(cause, x, answer)
    try:
        rows = [_fitted(program, row) for row in rows]
    except InputError as error:
        raise OracleError(f"the {name}'s answer does not fit: {error}", x, answer) from None
    return rejecting_rows(name, part, x, rows, answer if isinstance(answer, Answer) else None)
