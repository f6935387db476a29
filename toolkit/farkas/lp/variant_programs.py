"""A variant of an LP as a program for the ordinary pipeline, with the oracles adapted to it."""

from collections.abc import Callable
from copy import copy
from dataclasses import replace
from typing import Any

from farkas.certificates.proofs import Statement
from farkas.lp.oracle_program import OracleProgram
from farkas.model.names import Positions
from farkas.model.oracle import Answer, is_several
from farkas.model.row import Row, without_length


def variant_program(base: OracleProgram, statement: Statement) -> OracleProgram:
    """The oracles see only the base's variables. The points that they hand in are dropped, since
    those need not satisfy the variant's rows.
    """
    program, n = copy(base), base.statement.n
    program.statement, program.hint, program.positions = statement, None, Positions()
    extra = statement.n - n

    def widened(answer: Any) -> Any:
        """Anything that is no valid answer is left for the polyhedron to report."""
        if extra and isinstance(answer, Row):
            return answer if answer.length != n else without_length(answer)
        if not (extra and is_several(answer)):
            return answer
        parts = list(answer)
        if statement.facet_complexity and parts and not isinstance(parts[0], Row):
            return [*parts, *[0] * extra]  # a bare normal
        return [widened(part) if isinstance(part, Row) else part for part in parts]

    def adapted(function: Callable[..., Any] | None, name: str) -> Any:
        indexed = base.on_indices(function, name)

        def ask(x: Any, *denominator: int) -> Any:
            if isinstance(answer := indexed(x[:n], *denominator), Answer):
                return replace(answer, row=widened(answer.row), point=None)
            return widened(answer)

        return None if function is None else ask

    program.oracle = adapted(base.oracle, "oracle")
    program.recession = adapted(base.recession, "recession oracle")
    program.float_oracle = adapted(base.float_oracle, "float oracle")
    if (row_of := base.indexed_row_of) is not None:
        program.row_of = lambda label: widened(row_of(label))
    return program
