"""The way of every LP: run a method, and have its answer checked."""

from dataclasses import replace

from farkas.certificates.checker import check
from farkas.certificates.proofs import DualBound, Infeasible, Statement
from farkas.lp.methods import Method
from farkas.lp.relaxation import exhaust_floats, relax
from farkas.lp.result import Result, checked_result, dual_bound, result_at_limit, with_bound
from farkas.lp.start import Start
from farkas.model.errors import OracleError
from farkas.model.events import PhaseStarted
from farkas.model.goal import Goal
from farkas.model.isolation import isolated
from farkas.model.numbers import brief_vector, dot
from farkas.model.outcomes import (
    FeasiblePoint,
    Infeasibility,
    LimitReached,
    Optimum,
    Outcome,
    Reason,
    UnboundedRay,
    refused,
)
from farkas.model.program import LinearProgram
from farkas.model.run import Run
from farkas.oracles.bare_normals import WellDescribed
from farkas.oracles.polyhedron import Polyhedron

_AFRESH = Start()


@isolated
def solve_explicit(lp: LinearProgram, method: Method, run: Run) -> Result:
    """Solve an LP all of whose rows are listed."""
    with run:
        return solve_lp(Statement.of(lp), Polyhedron(lp.n, lp.rows, run), method, run)


def solve_lp(
    statement: Statement, polyhedron: Polyhedron, method: Method, run: Run, start: Start = _AFRESH
) -> Result:
    """The checked answer; at a limit, the best point and the best bound."""
    solve = _Solve(statement, polyhedron, method, run, start)
    try:
        outcome = solve.outcome()
        run.emit(PhaseStarted("verification"))
    except LimitReached as limit:
        result = solve.at_limit(limit)
    except OracleError as error:
        if error.row in start.rows and "accepted" in str(error):
            cause = f"the oracle accepts the point {brief_vector(error.point)}"
            message = f"start has a row that is not valid: {cause}, which violates {error.row!r}"
            raise OracleError(message, error.point, error.row) from None
        raise
    else:
        result = checked_result(statement, outcome, run.calls, method.name)
    # The polyhedron may have forgotten rows that the proof needs.
    proof = result.bound_certificate or result.certificate
    used = () if proof is None else proof.statement.rows[len(statement.rows) :]
    return replace(result, rows=tuple(dict.fromkeys([*polyhedron.found, *used])), n=statement.n)


class _Solve:
    """One LP on its way, with what has been proven about it so far."""

    def __init__(
        self, statement: Statement, polyhedron: Polyhedron, method: Method, run: Run, start: Start
    ) -> None:
        self._statement, self._polyhedron, self._start = statement, polyhedron, start
        self._method, self._run = method, run
        self._goal = Goal(run, statement.objective, statement.sign, statement.constant)
        self._bound: DualBound | None = None
        """The best that the checker has accepted."""
        polyhedron.found.add_new(start.rows)

    def outcome(self) -> Outcome:
        """By the earlier run's proof if that still holds, else by the method."""
        polyhedron, goal = self._polyhedron, self._goal
        if (weights := self._start.multipliers) is not None:
            proof = dual_bound(self._statement, weights)
            if check(Infeasible(proof.statement, weights)):
                return Infeasibility(weights)
            if check(proof):
                self._keep(proof)
        if polyhedron.oracle is None and not self._statement.complete:
            return exhaust_floats(polyhedron, goal, self._method)
        return (
            self._first_point()
            or self._resumed()
            or self._method.solve(polyhedron, goal, self._run)
        )

    def _first_point(self) -> Infeasibility | FeasiblePoint | None:
        """Try the earlier point. An oracle of bare normals needs one to search from."""
        polyhedron, x = self._polyhedron, self._start.point
        if x is not None and any(row.cuts_off(x) for row in polyhedron.known):
            x = None
        if isinstance(polyhedron, WellDescribed):
            from farkas.lp.first_point import first_point

            if x is None or polyhedron.probe(x, False):
                self._run.emit(PhaseStarted("primal feasibility"))
                if isinstance(anchor := first_point(polyhedron, self._method), Infeasibility):
                    return anchor
                x = anchor.x
            polyhedron.anchor_at(x)
        elif x is None or polyhedron.separate(x):
            return None
        self._goal.offer(x)
        return FeasiblePoint(x) if self._goal.c is None else None

    def _resumed(self) -> Outcome | None:
        """The answer, if the start holds it or its rows lead straight to it."""
        polyhedron, goal, ray = self._polyhedron, self._goal, self._start.ray
        improves = ray is not None and dot(goal.c or {}, ray) > 0
        if improves and ray and goal.best and not polyhedron.stop_ray(goal.best, ray):
            return UnboundedRay(goal.best, ray)
        if self._closed() or not self._start.rows or self._statement.complete:
            return self._closed()
        relaxed = relax(polyhedron, self._start.rows, goal.c, self._method)
        if isinstance(relaxed, Infeasibility):
            return relaxed
        self._note(relaxed)
        if not isinstance(relaxed, UnboundedRay) and not self._closed():
            if polyhedron.separate(relaxed.x):
                return None
            goal.offer(relaxed.x)
            return relaxed
        return self._closed()

    def at_limit(self, limit: LimitReached) -> Result:
        """Sum up what the rows at hand prove. That may be the whole answer after all."""
        statement, calls, name = self._statement, self._run.calls, self._method.name
        relaxed = None
        if not statement.complete and limit.reason not in (Reason.RAY_UNDECIDED, Reason.INTERNAL):
            rows = [*self._polyhedron.found]
            rows += [row for row, _ in self._bound.multipliers] if self._bound else []
            try:
                with self._run.overtime():
                    relaxed = relax(self._polyhedron, rows, self._goal.c, Method("auto", None))
                self._note(relaxed)
            except LimitReached as second:
                limit = second if second.reason == Reason.INTERNAL else limit
        if answer := relaxed if isinstance(relaxed, Infeasibility) else self._closed():
            return checked_result(statement, answer, calls, name)
        result = result_at_limit(limit, calls, name, statement, self._goal.best)
        return result if self._bound is None else with_bound(result, self._bound)

    def _note(self, relaxed: Outcome) -> None:
        if isinstance(relaxed, Optimum):
            if not (verdict := check(proof := dual_bound(self._statement, relaxed.weights))):
                raise refused(verdict.reason)
            self._keep(proof)

    def _keep(self, proof: DualBound) -> None:
        """Each bound comes from rows that include the last one's, so it is no worse."""
        self._bound = proof
        self._goal.estimate(self._statement.sign * (proof.value - self._statement.constant))

    def _closed(self) -> Optimum | None:
        """The optimum, if the best point attains the bound."""
        x, bound = self._goal.best, self._bound
        if x is None or bound is None or self._statement.value_at(x) != bound.value:
            return None
        return Optimum(x, bound.multipliers)
