"""The state of an analysis: how a question runs under the limits, and how its proof is kept."""

import copy
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any, TypeVar

from gmpy2 import mpq

from farkas.analysis.names import KnownSide, Names
from farkas.certificates.analysis import AnalysisFinding, Analyzed, Claims, OracleSide
from farkas.certificates.definition import Definition, check_accepted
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
from farkas.lp.number_types import in_fractions
from farkas.lp.oracle_program import OracleProgram
from farkas.lp.program_definition import definition_of
from farkas.lp.resolving import Resolver
from farkas.lp.result import Candidate, Result, in_numbers
from farkas.lp.solving import in_new_run
from farkas.model.errors import FarkasError, InputError
from farkas.model.events import PhaseStarted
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
from farkas.model.run import Run
from farkas.model.wording import warn_caller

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
        self.names = Names(self.statement, naming, options.floats)
        self.findings: list[AnalysisFinding] = []
        self.memo: dict[Any, Any] = {}
        """For what the questions remember between calls."""
        self.root: Session = self if parent is None else parent.root
        self._followers: list[tuple[AnalysisFinding, Session]] = []
        self._resolver: Resolver | None = None
        self._claims: Claims | None = None
        self._run: Run | None = None

    @property
    def claims(self) -> Claims:
        """The checker for this LP. It has the LP's `outcome`, and `costs` to maximise."""
        if self._claims is None:
            if (outcome := self._outcome()) is None:
                message = f"the problem was not solved: {self.result.message}"
                raise Unanswered(message, self.result.reason)
            oracle = OracleSide(admits=not self.statement.complete)
            claims = Claims(self.statement, outcome, oracle)
            if isinstance(self.program, OracleProgram) and self.program.oracle is not None:
                numbers = "mpq" if self.program.is_internal else self.options.numbers
                oracle.test = partial(self._ask_oracle, definition_of(self.program, numbers))
            self._claims = claims
        return self._claims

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

    def _ask_oracle(self, definition: Definition, part: str, x: Vector, moved: bool) -> None:
        if (oracle := definition.oracle if part == "point" else definition.recession) is not None:
            run = self.root._run
            check_accepted(part, x, oracle(x) if run is None else run.call_oracle(oracle, x))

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
            self._resolver = Resolver(self.program, replace(self.options, start=None), self.result)
        return self._resolver

    def side(self, key: Any) -> KnownSide:
        """The known row that the user's key stands for, by the rule of `Names.side`."""
        return self.names.side(key, self._optimal_point())

    def moves(self, sides: Any) -> dict[int, mpq]:
        """The change in each known row's b, from the user's `{constraint: change}`."""
        return self.names.moves(sides, self._optimal_point())

    def _optimal_point(self) -> Vector | None:
        proof = self.result.certificate
        return proof.point if isinstance(proof, Optimal) else None

    def ask(self, question: str, work: Callable[[Run], _T]) -> _T:
        """Do the work of one question, such as "the ranges", under the limits and with progress.

        Every public answer passes through here. A question inside another shares its run.
        """
        root = self.root
        if root._run is not None:
            return work(root._run)

        def begin(run: Run) -> _T:
            root._run = run
            return work(run)

        try:
            answer = in_new_run(root.options, begin)
        except Refusal as refusal:
            raise Unanswered(f"{question}: {refused(str(refusal))}", Reason.INTERNAL) from None
        except LimitReached as limit:
            kept = "the certificate keeps what was proven before"
            raise Unanswered(f"{question} was not settled: {limit}; {kept}", limit.reason) from None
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
            run.emit(PhaseStarted(text))

    def keep(self, finding: _Finding) -> _Finding:
        """Have a finding checked, and add it to the certificate. Call it inside `ask`."""
        finding.check(self.claims)
        self.findings.append(finding)
        return finding

    def follow(self, step: AnalysisFinding, claims: Claims) -> "Session":
        """The session of an LP derived from this one, whose known rows begin with this one's.

        `claims` is from `self.claims.about`, as `step.check` derives it. The certificate holds
        `step`, with the new session's findings in its field `findings`.
        """
        statement = claims.statement
        if isinstance(self.program, LinearProgram):
            program = OracleProgram.from_statement(statement, None)
        else:
            program = copy.copy(self.program)
            program.statement = statement
        calls = 0 if self.root._run is None else self.root._run.calls
        result = Candidate(statement, claims.outcome, self.result.method, calls).checked()
        source = None if statement.names is None else statement
        result = in_numbers(replace(result, source=source), self.options.numbers)
        session = Session(program, self.options, result, self._naming, self)
        session._claims = claims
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
        stated = root.result.certificate.statement
        statement = replace(
            known,
            rows=(*known.rows, *claims.oracle.rows.values()),
            rounded=stated.rounded or known.rounded,
        )
        return Analyzed(statement, len(known.rows), claims.outcome, root._all_findings())

    def _all_findings(self) -> tuple[AnalysisFinding, ...]:
        steps: list[tuple[Any, Session]] = self._followers
        followed = [replace(step, findings=later._all_findings()) for step, later in steps]
        return (*self.findings, *followed)
