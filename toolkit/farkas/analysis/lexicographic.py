"""A next objective on the optimal face. It may bring its own variables, rows and oracle."""

from collections import ChainMap
from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import partial
from typing import Any

from farkas.analysis.session import Session
from farkas.certificates.analysis import OracleSide
from farkas.certificates.definition import Definition, check_accepted
from farkas.certificates.faces import NextObjective, next_statement
from farkas.certificates.proofs import Statement
from farkas.lp.oracle_program import OracleProgram
from farkas.lp.program_definition import definition_of
from farkas.lp.resolving import Resolver
from farkas.lp.variant_programs import variant_program
from farkas.model.errors import InputError
from farkas.model.numbers import Vector, quoted
from farkas.model.program import LinearProgram
from farkas.model.row import Row, without_length
from farkas.model.run import Run


def then(session: Session, objective: Any, maximize: bool | None) -> Session:
    """The session of the next objective, or of the next program, on this one's optimal face."""
    if maximize not in (None, True, False):
        raise InputError(f"maximize must be True or False, not {quoted(maximize)}")
    optimum, n = session.optimum, session.statement.n
    if isinstance(objective, LinearProgram):
        objective = OracleProgram.from_statement(Statement.of(objective), None)
    if isinstance(objective, OracleProgram):
        _check_fits(objective, session.statement, maximize)
        added, own = objective.statement, objective
    else:
        costs, constant = session.names.affine(objective, "the next objective")
        added, own = Statement(n, (), True, costs, bool(maximize), constant), None
    step = NextObjective(
        level=session.claims.best,
        objective=added.objective or {},
        maximize=added.maximize,
        constant=added.constant,
        names=tuple([added.column_name(j) for j in range(n, added.n)]),
        rows=added.rows,
        complete=added.complete,
        oracle_rows=(),
        outcome=optimum,  # until it is solved
        findings=(),
    )
    return session.ask("the next objective", partial(_solve, session, step, own))


def _check_fits(program: OracleProgram, earlier: Statement, maximize: bool | None) -> None:
    added = program.statement
    if added.objective is None:
        raise InputError("the next program has no objective")
    if maximize not in (None, added.maximize):
        raise InputError(f"maximize is {maximize}, but the next program says the opposite")
    if added.n < earlier.n:
        raise InputError(
            f"the next program has {added.n} variables; it must begin with these {earlier.n}"
        )
    for j in range(added.n) if added.names and earlier.names else ():
        if j < earlier.n and added.column_name(j) != earlier.column_name(j):
            raise InputError(
                f"variable {j} of the next program is {quoted(added.column_name(j))}, "
                f"but must be {quoted(earlier.column_name(j))}"
            )
    if not added.complete and program.oracle is None:
        raise InputError("the next program needs an exact oracle beside its float oracle")
    if not added.complete and (added.facet_complexity or earlier.facet_complexity):
        raise InputError("a next program's oracle cannot be combined with facet_complexity")
    if (added.relaxation and not earlier.relaxation) or (added.rounded and not earlier.rounded):
        raise InputError("the next program has integer variables or rounded data, unlike the first")


def _solve(session: Session, step: NextObjective, own: OracleProgram | None, run: Run) -> Session:
    statement = next_statement(session.statement, step)
    base, earlier = session.program, session.claims.oracle
    if isinstance(base, LinearProgram):
        base = OracleProgram.from_statement(session.statement, None)
    oracle = earlier
    own_rows: Mapping[object, Row] = {}
    if own is None or own.oracle is None:
        program = variant_program(base, statement)
    else:
        joint = _JointOracle(session, own, base)
        program, oracle, own_rows = joint.program(statement), joint.side, joint.rows.maps[0]
    pool = tuple(map(without_length, earlier.rows.values()))
    start = replace(session.result, x=None, rows=pool, _basis=None)
    resolver = Resolver(program, replace(session.options, start=None), start)
    outcome = resolver.solve(run, {j: statement.sign * c for j, c in step.objective.items()})
    claims = session.claims.about(statement, outcome, oracle)
    return session.follow(replace(step, outcome=outcome), claims, program, resolver, own_rows)


class _RowsByOrigin(ChainMap[object, Row]):
    """The step's own rows, then the earlier oracles'. A new row is filed with its oracle."""

    def __init__(self, earlier: dict[object, Row]) -> None:
        super().__init__({}, earlier)
        self.returned: set[object] = set()
        """The contents of the rows that the step's oracle has returned."""

    def __setitem__(self, content: object, row: Row) -> None:
        self.maps[0 if content in self.returned else 1][content] = row


class _JointOracle:
    """Asks the step's oracle, and the earlier ones once it has accepted."""

    def __init__(self, session: Session, own: OracleProgram, base: OracleProgram) -> None:
        self._session = session
        self._own, self._earlier = self._definition(own), self._definition(base)
        self.rows = _RowsByOrigin(session.claims.oracle.rows)
        self.side = OracleSide(self.rows, admits=True, test=self._test)  # type: ignore[arg-type]

    def _definition(self, program: OracleProgram) -> Definition:
        numbers = "mpq" if program.is_internal else self._session.options.numbers
        return definition_of(program, numbers)

    def program(self, statement: Statement) -> OracleProgram:
        """The step's LP, with the joint oracles."""
        program = OracleProgram.from_statement(statement, partial(self._separate, "point"))
        if all(each.recession or not each.oracle for each in (self._own, self._earlier)):
            program.recession = partial(self._separate, "ray")
        return program

    def _separate(self, part: str, x: Vector) -> list[Row] | None:
        for each in self._own, self._earlier:
            ask: Callable[..., Any] | None = each.oracle if part == "point" else each.recession
            if ask and (rows := ask(tuple(x[: each.statement.n]))):
                if each is self._own:
                    self.rows.returned.update([row.content() for row in rows])
                return list(map(without_length, rows))
        return None

    def _test(self, part: str, x: Vector) -> None:
        answer = self._session.call_oracle(partial(self._separate, part), x)
        check_accepted(part, x, answer)
