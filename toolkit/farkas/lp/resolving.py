"""One LP, solved many times with other costs, other sides or further rows."""

from collections.abc import Callable, Mapping, Sequence
from copy import copy
from dataclasses import replace
from typing import Any

from gmpy2 import mpq

from farkas.certificates.proofs import Statement
from farkas.certificates.variants import NO_SHIFTS, variant, without_length
from farkas.lp.oracle_program import OracleProgram
from farkas.lp.result import Result
from farkas.lp.solving import propose
from farkas.lp.start import Start
from farkas.model.names import Positions
from farkas.model.numbers import Sparse
from farkas.model.options import Options
from farkas.model.outcomes import Outcome
from farkas.model.program import LinearProgram
from farkas.model.row import Row
from farkas.model.run import Run


class Resolver:
    """Solves variants of one LP, as `certificates/variants.py` defines them."""

    def __init__(
        self, program: LinearProgram | OracleProgram, options: Options, start: Result | None = None
    ) -> None:
        if isinstance(program, LinearProgram):
            program = OracleProgram.from_statement(Statement.of(program), None)
        self._program, self._options = program, replace(options, start=None, gap=None)
        self.statement = program.statement
        self._pool = dict.fromkeys(start.rows if start and not self.statement.complete else ())

    def solve(
        self,
        run: Run,
        costs: Sparse | None,
        *,
        shifts: Mapping[int, mpq] = NO_SHIFTS,
        parameter: Mapping[int, mpq] | None = None,
        rows: Sequence[Row] = (),
    ) -> Outcome:
        """Maximise costs·x over the variant, inside `with run`. The answer is not yet checked."""
        program = copy(self._program)
        program.statement = variant(self.statement, costs, shifts, parameter, rows)
        program.hint = None
        pool = tuple(self._pool)
        if parameter is not None:
            self._add_parameter(program)
            pool = tuple(map(without_length, pool))
        candidate = propose(program, replace(self._options, start=Start(pool)), run)
        self._pool |= dict.fromkeys(candidate.rows)
        if candidate.limit is not None:
            raise candidate.limit
        assert candidate.outcome is not None
        return candidate.outcome

    def _add_parameter(self, program: OracleProgram) -> None:
        base, n = self._program, self.statement.n

        def widened(answer: Any) -> Any:
            if isinstance(answer, Row):
                return answer if answer.dimension_error(n) else without_length(base.indexed(answer))
            return list(map(widened, answer)) if isinstance(answer, list | tuple) else answer

        def on_first(function: Callable[..., Any] | None, name: str) -> Any:
            indexed = base.on_indices(function, name)
            return indexed and (lambda x, *scale: widened(indexed(x[:n], *scale)))

        program.oracle = on_first(base.oracle, "oracle")
        program.recession = on_first(base.recession, "recession oracle")
        program.float_oracle = on_first(base.float_oracle, "float oracle")
        row_of = base.indexed_row_of
        program.row_of = row_of and (lambda label: widened(row_of(label)))
        program.positions = Positions()
