"""The way of every LP: a method proposes an answer, and the checker decides."""

import math
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from typing import TypeVar

from gmpy2 import mpq

from farkas.certificates.checker import check
from farkas.certificates.proofs import Certificate, DualBound, Infeasible, Statement
from farkas.certificates.verdict import Verdict
from farkas.lp.handed_points import HandedPoints
from farkas.lp.methods import Method
from farkas.lp.number_types import check_number_type, on_mpq
from farkas.lp.oracle_program import OracleProgram
from farkas.lp.overtime import BoundSearch, within
from farkas.lp.progress import progress_line
from farkas.lp.relaxation import exhaust_floats, solve_auxiliary
from farkas.lp.result import Candidate, Result, dual_bound, in_numbers
from farkas.lp.start import Start, read_start
from farkas.lp.thresholds import CALLS_BETWEEN_BOUNDS, LISTED_OVERTIME, WEAKER_BOUNDS
from farkas.model.errors import Inconsistency, InputError, OracleError
from farkas.model.events import PhaseStarted
from farkas.model.goal import Goal
from farkas.model.isolation import NO_COLLECTION, isolated
from farkas.model.numbers import approximately, brief_vector, dot
from farkas.model.options import Options
from farkas.model.outcomes import (
    FeasiblePoint,
    Infeasibility,
    LimitReached,
    Multipliers,
    Optimum,
    Outcome,
    Reason,
    UnboundedRay,
    refused,
)
from farkas.model.program import LinearProgram
from farkas.model.row import Row
from farkas.model.run import Run, seconds_left
from farkas.model.wording import counted
from farkas.oracles.bare_normals import WellDescribed
from farkas.oracles.polyhedron import Polyhedron

_T = TypeVar("_T")


def solve_program(
    program: LinearProgram | OracleProgram,
    options: Options,
    run: Run | None = None,
    checker: Callable[[Certificate], Verdict] = check,
) -> Result:
    """The checked answer; at a limit, the best point, and the best bound if `checker` accepts it.

    A caller that solves several programs under one clock passes its `run`, which it has entered,
    as `in_new_run` does.
    """
    if run is None:
        plain = options.method == "auto" and options.callback is None  # no user's code will run
        solve = (
            _solve_uncollected if plain and isinstance(program, LinearProgram) else solve_program
        )
        return in_new_run(options, lambda run: solve(program, options, run, checker))
    candidate = propose(program, options, run, checker)
    with _rows_on_interrupt(lambda: candidate.rows):
        result = candidate.checked(checker)
    if isinstance(program, LinearProgram):
        result = replace(result, source=program)
    elif program.statement.names is not None:
        result = replace(result, source=program.statement)
    return in_numbers(result, options.numbers)


@isolated
def _solve_uncollected(
    program: LinearProgram | OracleProgram,
    options: Options,
    run: Run,
    checker: Callable[[Certificate], Verdict],
) -> Result:
    """Garbage collection would pass over a large LP's rows again and again, and free nothing."""
    with NO_COLLECTION:
        return solve_program(program, options, run, checker)


@isolated
def in_new_run(options: Options, work: Callable[[Run], _T]) -> _T:
    """Do the work under the options' limits, with their callback and line of progress."""
    check_number_type(options.numbers)
    with options.new_run() as run, progress_line(run, options.progress):
        return work(run)


def propose(
    program: LinearProgram | OracleProgram,
    options: Options,
    run: Run,
    checker: Callable[[Certificate], Verdict] = check,
) -> Candidate:
    """Run the method, inside `with run`. `options.method` is a name or a `Method`.

    The run stops at `options.gap` only with a bound that `checker` accepts.
    """
    method, gap = options.method, options.exact_gap()
    if not isinstance(method, Method):
        method = Method(method, options.engine, options.vertex)
    if isinstance(program, LinearProgram):
        program = OracleProgram.from_statement(Statement.of(program), None)
    if program.row_of is not None and program.statement.complete and not program.is_internal:
        raise InputError("row_of defines rows that only an oracle can find: pass one beside it")
    statement, start = program.statement, read_start(options.start).fitted(program, run)
    if not program.is_internal:
        added = start.rows if statement.complete else ()
        trusted = start.rows if program.row_of is None else ()
        statement = replace(statement, rows=statement.rows + added, inherited=trusted)
    handed = HandedPoints(program, keep_accepted=gap is not None)
    polyhedron = polyhedron_of(program, statement.rows, options.numbers, run, handed)
    run.hint = program.hint
    with _rows_on_interrupt(lambda: polyhedron.found):
        search = _Search(statement, polyhedron, method, start)
        candidate = search.candidate(handed, gap, checker)
    # Only now have all the floats been read, since the oracles' rows may hold some.
    program.floats.warn()
    return candidate.marked_rounded() if program.floats.rounded else candidate


def polyhedron_of(
    program: OracleProgram, rows: tuple[Row, ...], numbers: str, run: Run, handed: HandedPoints
) -> Polyhedron:
    """The program's oracles as the solvers call them, with these known rows."""
    n, phi = program.statement.n, program.statement.facet_complexity
    numbers = "mpq" if program.is_internal else numbers
    oracle = handed.exact(on_mpq(numbers, program.on_indices(program.oracle, "oracle")))
    recession = on_mpq(numbers, program.on_indices(program.recession, "recession oracle"))
    rough = handed.suggesting(program.on_indices(program.float_oracle, "float oracle"))
    row_of = None if program.is_internal else program.indexed_row_of
    if oracle is None or phi is None:
        return Polyhedron(n, rows, run, oracle, recession, program.floats, rough, row_of)
    return WellDescribed(n, rows, run, oracle, phi, program.floats, rough, row_of)


@contextmanager
def _rows_on_interrupt(found: Callable[[], Iterable[Row]]) -> Iterator[None]:
    """Attach the rows found so far to a KeyboardInterrupt, so that the user can resume."""
    try:
        yield
    except KeyboardInterrupt as interrupt:
        rows = vars(interrupt)["rows"] = tuple(found())
        if rows:
            interrupt.add_note(
                f"farkas kept {counted(len(rows), 'row')} in this exception's attribute `rows`. "
                "At a prompt, resume with start=sys.last_value.rows"
            )
        raise


class _Search:
    """One run on one LP, with the best point and the best bound so far."""

    def __init__(
        self, statement: Statement, polyhedron: Polyhedron, method: Method, start: Start
    ) -> None:
        self._statement, self._polyhedron, self._start = statement, polyhedron, start
        self._method, self._run = method, polyhedron.run
        self._goal = Goal(self._run, statement.objective, statement.sign, statement.constant)
        self._bound: DualBound | None = None
        self._weaker: list[DualBound] = []
        """The bounds that `_bound` replaced, the best last, in case a checker refuses it."""
        self._bound_due = 0.0
        """The number of calls from which a bound is solved for without an estimate."""
        self._basis = start.basis
        polyhedron.found.add_new(start.rows)

    def candidate(
        self, handed: HandedPoints, gap: mpq | None, checker: Callable[[Certificate], Verdict]
    ) -> Candidate:
        """The outcome, or what was reached before a limit."""
        outcome: Outcome | None
        self._goal.gap = gap
        self._run.before_call = lambda: self._before_call(handed, checker)
        try:
            outcome, limit = self._outcome(), None
            self._run.emit(PhaseStarted("verification"))
        except LimitReached as reached:
            outcome, limit = self._at_limit(reached, checker)
        except OracleError as error:
            violated = error.kind is Inconsistency.ACCEPTED_POINT_VIOLATES_ROW
            if not (violated and error.row in self._start.rows):
                raise
            cause = f"the oracle accepts the point {brief_vector(error.point)}"
            message = f"start has a row that is not valid: {cause}, which violates {error.row!r}"
            raise OracleError(message, error.point, error.row) from None
        finally:
            self._run.before_call = None
        statement, bound = self._statement, self._bound if limit else None
        rows = dict.fromkeys(self._polyhedron.found)
        if not statement.complete:  # the polyhedron may have dropped rows that the proof uses
            known = set(statement.rows)
            weights = bound.multipliers if bound else getattr(outcome, "weights", ())
            rows |= {row: None for row, _ in weights if row not in known}
        if self._polyhedron.oracle is None and not statement.complete:
            given = set(self._start.rows)
            statement = replace(statement, suggested=tuple(r for r in rows if r not in given))
            bound = bound and dual_bound(statement, bound.multipliers)
        name, calls = self._method.name, self._run.calls
        return Candidate(statement, outcome, name, calls, limit, bound, tuple(rows), self._basis)

    def _before_call(self, handed: HandedPoints, checker: Callable[[Certificate], Verdict]) -> None:
        """Take the points that were handed in, and stop if both ends are within the gap."""
        goal = self._goal
        before = goal.best
        handed.offer(self._polyhedron, goal)
        if goal.c is None and goal.best is not before:
            raise LimitReached(Reason.GAP, "any feasible point will do")
        if goal.gap is None or goal.c is None or goal.best is None:
            return
        if not self._gap_is_proven() and self._bound_is_worth_solving():
            self._relaxed(self._rows_for_bound(), Method("auto", None))
            goal.estimated = None
        if self._bound is not None and self._gap_is_proven():
            if checker(self._bound):
                shown = approximately(goal.gap)
                raise LimitReached(Reason.GAP, f"the relative gap is at most {shown}")
            goal.gap = None  # a bound on this program is none for the whole problem

    def _gap_is_proven(self) -> bool:
        statement, bound = self._statement, self._bound
        if bound is None:
            return False
        return self._goal.is_within_gap(statement.sign * (bound.value - statement.constant))

    def _bound_is_worth_solving(self) -> bool:
        """If the method's estimate is within the gap, or it has long given none."""
        goal, calls = self._goal, self._run.calls
        estimate, goal.estimated = goal.estimated, None
        if estimate is None and calls < self._bound_due:
            return False
        self._bound_due = calls * (1 + CALLS_BETWEEN_BOUNDS) + 3
        return estimate is None or goal.is_within_gap(estimate)

    def _rows_for_bound(self) -> list[Row]:
        proof = self._bound.multipliers if self._bound else ()
        return [*self._polyhedron.found, *[row for row, _ in proof]]

    def _outcome(self) -> Outcome:
        """From the start if its proof still holds, else by the method."""
        polyhedron, goal = self._polyhedron, self._goal
        if (weights := self._start.multipliers) is not None:
            proof = dual_bound(self._statement, weights)
            if check(Infeasible(proof.statement, weights)):
                return Infeasibility(weights)
            if check(proof):
                self._keep_bound(proof)
        if polyhedron.oracle is None and not self._statement.complete:
            return exhaust_floats(polyhedron, goal, self._method)
        if (outcome := self._first_point() or self._from_start()) is None:
            outcome = self._method.solve(polyhedron, goal, self._run, self._basis)
            self._basis = self._method.basis
        return outcome

    def _first_point(self) -> Infeasibility | FeasiblePoint | None:
        """Try the start's point. An oracle of bare normals needs a feasible point in any case."""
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

    def _from_start(self) -> Outcome | None:
        """The answer, if the start's ray or bound gives it, or one LP over the start's rows."""
        polyhedron, goal, ray = self._polyhedron, self._goal, self._start.ray
        improves = ray is not None and dot(goal.c or {}, ray) > 0
        if improves and ray and goal.best and not polyhedron.stop_ray(goal.best, ray):
            return UnboundedRay(goal.best, ray)
        if self._optimum() or not self._start.rows or self._statement.complete:
            return self._optimum()
        relaxed = self._relaxed(self._start.rows, self._method)
        if isinstance(relaxed, Infeasibility):
            return relaxed
        if isinstance(relaxed, UnboundedRay) or self._optimum():
            return self._optimum()
        if polyhedron.separate(relaxed.x):
            return None
        goal.offer(relaxed.x)
        return relaxed

    @isolated
    def _at_limit(
        self, limit: LimitReached, checker: Callable[[Certificate], Verdict]
    ) -> tuple[Outcome | None, LimitReached | None]:
        """Look for a bound. That may give the whole answer."""
        if self._goal.c is None and self._goal.best is not None and limit.reason == Reason.GAP:
            return FeasiblePoint(self._goal.best), None
        if limit.reason not in (Reason.GAP, Reason.RAY_UNDECIDED, Reason.INTERNAL):
            try:
                with self._run.overtime(), NO_COLLECTION:
                    if infeasibility := self._bound_in_overtime(limit.reason):
                        return infeasibility, None
            except LimitReached as second:
                limit = second if second.reason == Reason.INTERNAL else limit
        if optimum := self._optimum():
            return optimum, None
        if checker is not check:  # a bound on this program may be none for the whole problem
            while self._weaker and self._bound and not checker(self._bound):
                self._bound = self._weaker.pop()
        return None if self._goal.best is None else FeasiblePoint(self._goal.best), limit

    def _bound_in_overtime(self, reason: Reason) -> Infeasibility | None:
        """Secure a bound first. Then solve over the rows found so far, which gives the best one."""
        if self._statement.complete:
            if self._goal.c is not None:
                seconds = seconds_left() if reason == Reason.TIME else LISTED_OVERTIME
                within(seconds, lambda: self._bound_listed_lp(reason))
            return None
        if self._goal.c is not None and seconds_left() < math.inf:
            search = self._bound_search()
            if not search.from_duals(list(self._goal.duals)):
                search.from_pivots()
        relaxed = self._relaxed(self._rows_for_bound(), Method("auto", None))
        return relaxed if isinstance(relaxed, Infeasibility) else None

    def _bound_listed_lp(self, reason: Reason) -> None:
        """After a limit on iterations, it pivots only if nothing else gives a bound."""
        search = self._bound_search()
        has_duals = search.from_duals(list(self._goal.duals))
        if self._bound is None or (reason == Reason.TIME and not has_duals):
            search.from_pivots()
        if self._bound is None:
            self._relaxed((), Method("auto", None))

    def _bound_search(self) -> BoundSearch:
        statement = self._statement
        rows = [*statement.rows, *self._rows_for_bound()]
        search = BoundSearch(statement.n, self._goal.c or {}, rows, self._offer_bound)
        search.from_bounds()
        return search

    def _offer_bound(self, multipliers: Multipliers) -> None:
        """Keep the bound if it is the best so far."""
        proof, best = dual_bound(self._statement, multipliers), self._bound
        if best is None or self._statement.sign * (proof.value - best.value) < 0:
            if not (verdict := check(proof.without_unused_rows())):
                raise refused(verdict.reason)
            self._keep_bound(proof)

    def _relaxed(self, rows: Iterable[Row], method: Method) -> Outcome:
        """Solve over the known rows and these, and keep the bound."""
        relaxed = solve_auxiliary(
            self._statement.n, [*self._statement.rows, *rows], self._goal.c, method
        )
        if isinstance(relaxed, Optimum):
            if not (verdict := check(proof := dual_bound(self._statement, relaxed.weights))):
                raise refused(verdict.reason)
            self._keep_bound(proof)
        return relaxed

    def _keep_bound(self, proof: DualBound) -> None:
        """The caller ensures that it is no worse than the last bound."""
        self._weaker = [*self._weaker, self._bound][-WEAKER_BOUNDS:] if self._bound else []
        self._bound = proof
        self._goal.estimate(self._statement.sign * (proof.value - self._statement.constant))

    def _optimum(self) -> Optimum | None:
        """The optimum, if the best point attains the bound."""
        x, bound = self._goal.best, self._bound
        if x is None or bound is None or self._statement.value_at(x) != bound.value:
            return None
        return Optimum(x, bound.multipliers)
