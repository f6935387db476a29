"""The certificate of an analysis: one LP, its answer, and findings about variants of it.

A finding states a question, its answer, and points, rays and multipliers. Its `check` derives the
variants from the question, and has `Claims` test those vectors by the rules of `checker.py`.
"""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import ClassVar, TypeAlias

from gmpy2 import mpq

from farkas.certificates.checker import check_exact, check_point, check_shape, check_sum, row_name
from farkas.certificates.proofs import Certificate, DualBound, Feasible, Infeasible, Statement
from farkas.certificates.variants import variant
from farkas.certificates.verdict import Refusal, mismatch
from farkas.model.display import Abridged
from farkas.model.numbers import ZERO, Sparse, Vector, brief, dot, quoted
from farkas.model.outcomes import (
    FeasiblePoint,
    Infeasibility,
    Multipliers,
    Optimum,
    Outcome,
    UnboundedRay,
)
from farkas.model.row import Row

_NO_OPTIMUM = "a finding is about the optimum, but the problem has none"


@dataclass(frozen=True)
class AnalysisFinding(Abridged):
    """The base of findings: frozen dataclasses, stored by their fields' annotations.

    A field may hold `mpq`, `int`, `bool`, `str`, `Row`, `Vector`, `Sparse`, `Multipliers`, an
    outcome, a finding or another dataclass, or a tuple, a `dict[int, …]` or a union of these.
    It refers to rows and variables by position, so that their names are the statement's.
    """

    kind: ClassVar[str] = "unknown"
    """Its name in a file."""

    def check(self, claims: "Claims") -> None:
        """Raise `Refusal` unless the answer is proven."""
        raise Refusal(f"{type(self).__name__} makes no claim that this checker knows")

    def describe(self, statement: Statement) -> str:
        """What a finding that passed `check` proves, as a clause; several go on separate lines."""
        raise NotImplementedError

    def trusted(self) -> tuple[str, ...]:
        """What it takes on trust, beyond the LP's own oracle."""
        return ()


@dataclass(frozen=True)
class Analyzed(Certificate):
    """The outcome is the LP's answer, and each finding holds."""

    claim: ClassVar[str] = "analysis"
    known: int
    """The statement's first rows are the known ones. Any others came from an oracle."""
    outcome: Outcome = field(repr=False)
    findings: tuple[AnalysisFinding, ...] = field(repr=False)


@dataclass
class OracleSide:
    """What an oracle adds to the known rows. A listed LP has the default."""

    rows: dict[object, Row] = field(default_factory=dict)
    """The oracle's rows that multipliers may use, by content."""
    admits: bool = False
    """True while solving, when the rows that the oracle has just returned join `rows`."""
    test: Callable[[str, Vector], None] | None = None
    """`test("point" or "ray", vector)` raises `Refusal` if the oracle rejects the vector."""


Listener: TypeAlias = Callable[[Certificate, bool], None]
"""Hears each claim that has passed, and whether its point is in fact a ray."""


class Claims:
    """Checks claims about one LP and its variants. Each method raises `Refusal` for a false one.

    A variant always maximises `costs`, and has no constant. `shifts`, `parameter` and `rows` are
    as in `variants.variant`.
    """

    def __init__(
        self,
        statement: Statement,
        outcome: Outcome,
        oracle: OracleSide,
        listener: Listener | None = None,
    ) -> None:
        """`statement` has the known rows only, and passed `check_shape`. `outcome` is checked."""
        self.statement, self.outcome, self.oracle = statement, outcome, oracle
        self.listener = listener
        self.costs = {j: statement.sign * c for j, c in (statement.objective or {}).items()}
        """The LP's own objective, as one to maximise."""
        self._known = set(map(id, statement.rows))
        self._inside: dict[tuple[int, bool], Vector] = {}
        """The points and rays that passed the LP's own rows. Holding one keeps its id."""
        if statement.objective is None and isinstance(outcome, Optimum):
            raise Refusal("the claim is about an objective, but the problem has none")
        self._best = self.holds(outcome)

    @property
    def optimum(self) -> Optimum[Multipliers]:
        """The LP's own optimal point and multipliers."""
        if not isinstance(self.outcome, Optimum):
            raise Refusal(_NO_OPTIMUM)
        return self.outcome

    @property
    def best(self) -> mpq:
        """The maximum of `costs`. The LP's optimum is `sign * best + constant`."""
        if self._best is None:
            raise Refusal(_NO_OPTIMUM)
        return self._best

    def about(
        self, statement: Statement, outcome: Outcome, oracle: OracleSide | None = None
    ) -> "Claims":
        """The same for an LP that a finding derives from this one; by default with this oracle."""
        check_shape(statement)
        return Claims(statement, outcome, oracle or self.oracle, self.listener)

    def holds(self, outcome: Outcome) -> mpq | None:
        """The outcome is true of the LP. Returns the maximum of `costs` if it is an `Optimum`."""
        changed = self._variant(self.costs)
        match outcome:
            case FeasiblePoint(x):
                self._check_vector(changed, x, False)
            case Infeasibility(weights):
                if (bound := self._check_sum(changed, weights, {})) >= 0:
                    raise mismatch("the sum of the right-hand sides", "<", ZERO, bound)
            case Optimum(x, weights):
                value = self._check_vector(changed, x, False)
                if (bound := self._check_sum(changed, weights, self.costs)) != value:
                    raise mismatch("the bound from the multipliers", "=", value, bound)
                return value
            case UnboundedRay(x, ray):
                self._check_vector(changed, x, False)
                if (slope := self._check_vector(changed, ray, True)) <= 0:
                    raise mismatch("the objective along the ray", ">", ZERO, slope)
            case _:
                raise Refusal(f"{quoted(outcome)} is no outcome of an LP")
        return None

    def point(
        self,
        x: Vector,
        *,
        is_ray: bool = False,
        shifts: Mapping[int, mpq] | None = None,
        parameter: Mapping[int, mpq] | None = None,
        rows: Sequence[Row] = (),
    ) -> None:
        """x is a point of the variant; or, with `is_ray`, a direction that no row of it stops."""
        self._check_vector(self._variant(None, shifts, parameter, rows), x, is_ray)

    def bound(
        self, multipliers: Multipliers, costs: Sparse, *, parameter: Mapping[int, mpq] | None = None
    ) -> mpq:
        """The multipliers add rows of the variant up to costs·x ≤ b. Returns b."""
        return self._check_sum(self._variant(costs, parameter=parameter), multipliers, costs)

    def check_moves(self, moves: Mapping[int, mpq]) -> None:
        """Each move is exact, and is that of a known row's side."""
        check_exact(list(moves.values()), "a move of the sides")
        if not all(0 <= i < len(self.statement.rows) for i in moves):
            raise Refusal("a finding moves the side of a row that is not a known row")

    def _variant(
        self,
        costs: Sparse | None,
        shifts: Mapping[int, mpq] | None = None,
        parameter: Mapping[int, mpq] | None = None,
        rows: Sequence[Row] = (),
    ) -> Statement:
        for moves in shifts or {}, parameter or {}:
            self.check_moves(moves)
        changed = variant(self.statement, costs, shifts or {}, parameter, rows)
        check_shape(replace(changed, rows=tuple(rows)))
        return changed

    def _check_vector(self, changed: Statement, x: Vector, is_ray: bool) -> mpq:
        """Returns costs·x. A vector meets the LP's own rows once, however many findings use it."""
        base, oracle = self.statement, self.oracle
        count = len(base.rows)
        unmoved = changed.n == base.n and changed.rows[:count] == base.rows
        if unmoved and (id(x), is_ray) in self._inside:
            further = changed.rows[count:]
            if not any(row.cuts_off(x, int(not is_ray)) for row in further):
                return dot(changed.objective or {}, x)
        value = check_point(self._with_oracle(changed), x, is_ray)
        if oracle.test is not None and not base.complete:
            oracle.test("ray" if is_ray else "point", tuple(map(mpq, x)))
        if self.listener is not None:
            self.listener(Feasible(self._with_oracle(changed), x), is_ray)
        if unmoved:
            self._inside[id(x), is_ray] = x
        return value

    def _check_sum(self, changed: Statement, multipliers: Multipliers, wanted: Sparse) -> mpq:
        used = tuple([row for row, _ in multipliers])
        objects = set(map(id, changed.rows))
        if copies := [row for row in used if id(row) not in objects]:
            self._check_copies(copies, changed)
        bound = check_sum(replace(changed, rows=used), multipliers, wanted)
        self.report_sum(changed, multipliers, wanted, bound)
        return bound

    def report_sum(
        self, changed: Statement, multipliers: Multipliers, left: Sparse, b: mpq
    ) -> None:
        """Tell the listener that the multipliers add rows of `changed` up to left·x ≤ b."""
        if self.listener is not None:
            whole = variant(self._with_oracle(changed), left)
            absurd = b < 0 and not left
            claim = Infeasible(whole, multipliers) if absurd else DualBound(whole, b, multipliers)
            self.listener(claim, False)

    def _with_oracle(self, changed: Statement) -> Statement:
        others = self.oracle.rows.values()
        return replace(changed, rows=(*changed.rows, *others)) if others else changed

    def _check_copies(self, copies: Iterable[Row], changed: Statement) -> None:
        """Each row equals one of the variant's or of the oracle's."""
        oracle, everything = self.oracle, None
        new = {row.content() for row in changed.rows if id(row) not in self._known}
        for row in copies:
            check_exact([row.b, *row.terms.values()], "a row")
            if (content := row.content()) in new or content in oracle.rows:
                continue
            everything = everything or {each.content() for each in changed.rows}
            if content in everything:
                continue
            if not oracle.admits or row.dimension_error(self.statement.n):
                raise Refusal(f"{row_name(row)} is not a row of the problem")
            oracle.rows[content] = row


def in_words(claims: Claims) -> str:
    """What the LP's own outcome proves."""
    statement = claims.statement
    match claims.outcome:
        case Optimum():
            value = brief(statement.sign * claims.best + statement.constant)
            return f"the {'maximum' if statement.maximize else 'minimum'} is {value}"
        case UnboundedRay():
            return f"the objective is unbounded {'above' if statement.maximize else 'below'}"
        case Infeasibility():
            return "the problem is infeasible"
    return "the problem is feasible"
