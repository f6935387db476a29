"""The points that oracles hand in. None counts until the exact oracle accepts it."""

from collections.abc import Callable, Iterable, Mapping
from typing import Any

from farkas.lp.oracle_program import OracleProgram
from farkas.model.arguments import sized_vector
from farkas.model.errors import InputError, OracleError
from farkas.model.goal import Goal
from farkas.model.numbers import Vector, brief_vector, dense, dot, over_common_denominator
from farkas.model.oracle import Answer, violated_rows
from farkas.model.row import Row
from farkas.oracles.bare_normals import WellDescribed
from farkas.oracles.polyhedron import Polyhedron

_Oracle = Callable[[Any], Any]


class HandedPoints:
    """Takes the points out of the oracles' answers, and leaves the rows to the polyhedron."""

    def __init__(self, program: OracleProgram, keep_accepted: bool) -> None:
        """With `keep_accepted`, a query that the exact oracle accepts counts as handed in."""
        self._program = program
        self._keep_accepted = keep_accepted and program.statement.facet_complexity is None
        self._waiting: list[tuple[Vector, bool]] = []
        """Each point, and whether it came from the exact oracle."""

    def exact(self, oracle: _Oracle | None) -> _Oracle | None:
        """The exact oracle, with its violated rows in place of an `Answer`."""

        def ask(x: Vector) -> Any:
            assert oracle is not None
            if isinstance(answer := oracle(x), Answer):
                self._keep(answer.point, x, True)
                answer = violated_rows(answer, x, self._program.indexed)
            if self._keep_accepted and (answer is None or (type(answer) is list and not answer)):
                self._waiting.append((x, True))
            return answer

        return None if oracle is None else ask

    def suggesting(self, oracle: _Oracle | None) -> _Oracle | None:
        """The float oracle, with its rows in place of an `Answer`."""

        def ask(x: Any) -> Any:
            assert oracle is not None
            if not isinstance(answer := oracle(x), Answer):
                return answer
            if self._program.oracle is not None:
                self._keep(answer.point, x, False)
            return answer.row

        return None if oracle is None else ask

    def _keep(self, point: Any, query: Any, is_exact: bool) -> None:
        if point is None:
            return
        program, n = self._program, self._program.statement.n
        floats: Any = "binary" if program.floats.mode == "binary" else "decimal"
        try:
            if isinstance(point, Mapping):
                row = program.indexed(Row(point, 0, floats=floats))
                if fault := row.dimension_error(n):
                    raise InputError(f"it {fault}")
                point = dense(row.terms, n)
            self._waiting.append((sized_vector(point, "it", n, floats), is_exact))
        except InputError as error:
            name = "oracle" if is_exact else "float oracle"
            raise OracleError(f"the {name}'s point cannot be used: {error}", query) from None

    def offer(self, polyhedron: Polyhedron, goal: Goal) -> None:
        """Check the waiting points on the rows, and put those that improve to the exact oracle.

        A point that comes with such an answer waits for the next turn.
        """
        waiting, self._waiting = self._waiting, []
        for x, is_exact in waiting:
            rows = _cutting([*polyhedron.known, *polyhedron.found], x)
            if not rows and (goal.best is None or dot(goal.c or {}, x) > goal.value):
                if isinstance(polyhedron, WellDescribed):  # its `ask` needs an anchor
                    rows = polyhedron.probe(x, False)
                else:
                    rows = polyhedron.ask(x)
                if not rows:
                    goal.offer(x)
            if rows and is_exact:
                cause = f"the oracle handed in the point {brief_vector(x)}"
                raise OracleError(f"{cause}, which violates {rows[0]!r}", x, rows[0])


def _cutting(rows: Iterable[Row], x: Vector) -> list[Row]:
    numerators, scale = over_common_denominator(x)
    return [row for row in rows if row.cuts_off(numerators, scale)]
