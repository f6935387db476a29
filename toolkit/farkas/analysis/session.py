"""The state of an analysis: how a question runs under the limits, and how its proof is kept."""

import copy
from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import Any, TypeVar

from gmpy2 import mpq

from farkas.analysis.names import KnownSide, NameLookup, with_further_rows
from farkas.certificates.analysis import AnalysisFinding, Analyzed, Claims, OracleSide
from farkas.certificates.analysis_verdict import OracleTest
from farkas.certificates.proofs import (
    Certificate,
    Feasible,
    Infeasible,
    Optimal,
    Statement,
    Unbounded,
)
from farkas.certificates.verdict import Refusal
from farkas.formats.models.libraries.translation import Naming
from farkas.interfaces.solving import solve_with
from farkas.lp.number_types import in_fractions
from farkas.lp.oracle_program import OracleProgram
from farkas.lp.program_definition import definition_of
from farkas.lp.progress import QuestionAdvanced
from farkas.lp.resolving import Resolver
from farkas.lp.result import Candidate, Result, in_numbers
from farkas.lp.solving import in_new_run, solve_program
from farkas.model.errors import FarkasError, InputError
from farkas.model.numbers import Vector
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
from farkas.model.run import Run
from farkas.model.wording import warn_caller
from farkas.problems.base import Problem

_T = TypeVar("_T")
_Finding = TypeVar("_Finding", bound=AnalysisFinding)
ABOUT_RELAXATION = "this answer is about the linear relaxation: integrality was dropped"


class Unanswered(FarkasError):
    """A question ended without a proof, for a `reason`. What was proven before is kept."""

    def __init__(self, message: str, reason: Reason | None = None) -> None:
        super().__init__(message)
        self.reason = reason


class NoOptimum(InputError):
    """A question is about the optimum of a problem that has none."""


class Session:
    """One LP with its answer, its resolver, and the findings that the checker has accepted."""

    def __init__(
        self,
        program: LinearProgram | OracleProgram,
        options: Options,
        result: Result,
        naming: Naming | None = None,
        parent: "Session | None" = None,
    ) -> None:
        self.program, self.options, self.result, self._naming = program, options, result, naming
        self.statement = (
            Statement.of(program) if isinstance(program, LinearProgram) else program.statement
        )
        """The objective and the known rows."""
        self.names = NameLookup(self.statement, naming, options.floats)
        self.findings: list[AnalysisFinding] = []
        self.memo: dict[Any, Any] = {}
        """For what the questions remember between calls."""
        self.root: Session = self if parent is None else parent.root
        self._followers: list[tuple[AnalysisFinding, Session]] = []
        self._own_rows: Mapping[object, Row] = {}
        self._resolver: Resolver | None = None
        self._claims: Claims | None = None
        self._run: Run | None = None

    @classmethod
    def of(cls, problem: Any, options: Options) -> "Session":
        """Solve whatever `solve` takes."""
        if isinstance(problem, Problem):
            whole = problem.whole_program()
            whole.statement = replace(whole.statement, rounded=problem.rounded)
            problem = whole
        result = solve_with(problem, options, "analyze")
        options = replace(options, start=None, gap=None)
        if not isinstance(problem, OracleProgram):
            naming = Naming.of(problem) if isinstance(problem, LinearProgram) else result.source
            assert isinstance(naming, Naming)
            rounded = result._statement is not None and result._statement.rounded
            lp = naming.lp if naming.lp.rounded == rounded else replace(naming.lp, rounded=rounded)
            return cls(lp, options, result, naming)
        if problem.statement.complete and result._statement is not None:
            problem = copy.copy(problem)
            problem.statement = result._statement  # the rows of `start` have joined the known ones
        return cls(problem, options, result)

    @property
    def claims(self) -> Claims:
        """The checker for this LP. It has the LP's `outcome`, and `costs` to maximise."""
        if self._claims is None:
            if self.result.reason in (Reason.TIME, Reason.CALLS):
                self.ask("the optimum", self._solve_further)
            if (outcome := self._outcome()) is None:
                message = f"the problem was not solved: {self.result.message}"
                raise Unanswered(message, self.result.reason)
            oracle = OracleSide(admits=not self.statement.complete)
            claims = Claims(self.statement, outcome, oracle)
            if isinstance(self.program, OracleProgram) and self.program.oracle is not None:
                numbers = "mpq" if self.program.is_internal else self.options.numbers
                definition = definition_of(self.program, numbers)
                oracle.test = OracleTest(self.statement, definition, True, self.call_oracle)
            self._claims = claims
        return self._claims

    def _solve_further(self, run: Run) -> None:
        """Go on with a first solve that a limit has ended."""
        result = solve_program(self.program, replace(self.options, start=self.result), run)
        self.result = replace(result, source=self.result.source)

    def _outcome(self) -> Outcome | None:
        match None if self.result.reason else self.result.certificate:
            case Optimal(point=x, multipliers=y):
                return Optimum(x, y)
            case Infeasible(multipliers=y):
                return Infeasibility(y)
            case Unbounded(point=x, ray=ray):
                return UnboundedRay(x, ray)
            case Feasible(point=x):
                return FeasiblePoint(x)
        return None

    def call_oracle(self, oracle: Callable[[Vector], Any], x: Vector) -> Any:
        """One call of an oracle, under the limits of the question in hand."""
        run = self.root._run
        return oracle(x) if run is None else run.call_oracle(oracle, x)

    @property
    def optimum(self) -> Optimum[Multipliers]:
        """The optimal point and multipliers. Without them, an error that the user can act on."""
        match outcome := self.claims.outcome:
            case Optimum():
                return outcome
            case FeasiblePoint():
                raise NoOptimum("the problem has no objective, so there is no optimum to ask about")
        raise NoOptimum(
            f"the problem is {self.result.status}, so there is no optimum to ask about; "
            "result.certificate is the proof"
        )

    @property
    def resolver(self) -> Resolver:
        """Solves variants of the LP, each from the last."""
        if self._resolver is None:
            self._resolver = Resolver(self.program, self.options, self.result)
        return self._resolver

    def side(self, key: Any) -> KnownSide:
        """The known row that the user's key stands for, by the rule of `NameLookup.side`."""
        return self.names.side(key, self._point_for_sides())

    def moves(self, sides: Any) -> dict[int, mpq]:
        """The change in each known row's b, from the user's `{constraint: change}`."""
        return self.names.moves(sides, self._point_for_sides())

    def _point_for_sides(self) -> Vector | None:
        """The optimal point, if there is one, which decides between a constraint's two sides."""
        if self.statement.kind is not None:
            raise InputError(
                "the sides of a built-in problem cannot be moved, since its other rows are "
                "defined only for these; ask about its costs or its optimal points"
            )
        return outcome.x if isinstance(outcome := self.claims.outcome, Optimum) else None

    def ask(self, question: str, work: Callable[[Run], _T]) -> _T:
        """Do the work of one question, such as "the ranges", under the limits and with progress.

        Every public answer passes through here. A question inside another shares its run.
        """
        root = self.root
        if root._run is not None:
            return work(root._run)

        def begin(run: Run) -> _T:
            root._run = run
            self.progress(question)
            return work(run)

        try:
            answer = in_new_run(root.options, begin)
        except Refusal as refusal:
            raise Unanswered(f"{question}: {refused(str(refusal))}", Reason.INTERNAL) from None
        except LimitReached as limit:
            message = f"no answer on {question}: {limit}; the certificate keeps what was proven"
            raise Unanswered(message, limit.reason) from None
        except InputError:
            raise
        except BaseException:  # Ctrl-C or an oracle's error may have left it half updated
            self._resolver = None
            raise
        finally:
            root._run = None
        if self.statement.relaxation:
            warn_caller(ABOUT_RELAXATION)
        return answer

    def progress(self, text: str) -> None:
        """Show how far a question has come, as in "range 3 of 95"."""
        if (run := self.root._run) is not None:
            run.emit(QuestionAdvanced(text))

    def keep(self, finding: _Finding) -> _Finding:
        """Have a finding checked, and add it to the certificate. Call it inside `ask`."""
        finding.check(self.claims)
        self.findings.append(finding)
        return finding

    def follow(
        self,
        step: AnalysisFinding,
        claims: Claims,
        program: OracleProgram,
        resolver: Resolver,
        own_rows: Mapping[object, Row],
    ) -> "Session":
        """The session of an LP derived from this one, whose known rows begin with this one's.

        `claims` is from `self.claims.about`, as `step.check` derives it. The certificate holds
        `step`, with the new session's findings in its field `findings`, and in `oracle_rows`
        the `own_rows` that have come from an oracle of its own.
        """
        statement = claims.statement
        calls = 0 if self.root._run is None else self.root._run.calls
        result = Candidate(statement, claims.outcome, self.result.method, calls).checked()
        source: Naming | Statement | None = None if statement.names is None else statement
        if self._naming is not None and self._naming.lp.n == statement.n:
            source = with_further_rows(self._naming, statement)
        result = in_numbers(replace(result, source=source), self.options.numbers)
        naming = self._naming if statement.n == self.statement.n else None
        session = Session(program, self.options, result, naming, self)
        session._claims, session._resolver, session._own_rows = claims, resolver, own_rows
        self._followers.append((step, session))
        return session

    def in_numbers(self, answer: _T) -> _T:
        """Numbers, also inside tuples and dictionaries, in the type that the user asked for."""
        return answer if self.options.numbers == "mpq" else in_fractions(answer)

    def certificate(self) -> Certificate | None:
        """The proof of all that was kept. If the LP was not solved, that of its result."""
        root = self.root
        if root._outcome() is None:
            return root.result.certificate
        claims, known = root.claims, root.statement
        floats = getattr(root.program, "floats", None)  # it has read the oracle's rows too
        stated = root.result.certificate.statement
        statement = replace(
            known,
            rows=(*known.rows, *claims.oracle.rows.values()),
            rounded=stated.rounded or known.rounded or (floats is not None and floats.rounded),
            inherited=stated.inherited,
            suggested=stated.suggested,
        )
        return Analyzed(statement, len(known.rows), claims.outcome, root.all_findings())

    def all_findings(self) -> tuple[AnalysisFinding, ...]:
        """This session's, and one for each session that follows it."""
        steps: list[tuple[Any, Session]] = self._followers
        followed = [
            replace(step, findings=later.all_findings(), oracle_rows=(*later._own_rows.values(),))
            for step, later in steps
        ]
        return (*self.findings, *followed)
