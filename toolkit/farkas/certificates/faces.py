"""Findings about the optimal face, or the points near it: ranges, tight rows, uniqueness, and the
next objective of a sequence."""

from collections import ChainMap
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import ClassVar

from gmpy2 import mpq

from farkas.certificates.analysis import AnalysisFinding, Claims, OracleSide
from farkas.certificates.checker import check_exact, check_shape, check_sum, row_name
from farkas.certificates.proofs import Statement
from farkas.certificates.rank import pivot_columns
from farkas.certificates.verdict import Refusal, mismatch
from farkas.model.display import Abridged
from farkas.model.numbers import (
    ONE,
    ZERO,
    Sparse,
    Vector,
    brief,
    dense,
    dot,
    over_common_denominator,
)
from farkas.model.outcomes import Infeasibility, Multipliers, Optimum, Outcome, UnboundedRay
from farkas.model.row import Row, without_length
from farkas.model.wording import counted, printable

LEVEL_LABEL = ("optimum", "objective")
_STEPS_ORACLE = "a later step's own oracle gave the rows stated for it, and accepts its points"


def level_row(claims: Claims, fraction: mpq = ONE) -> Row:
    """The row that says: the objective, with its constant, is as good as fraction·optimum."""
    constant = claims.statement.sign * claims.statement.constant
    return level_at(claims.statement, fraction * (claims.best + constant) - constant)


def level_at(statement: Statement, level: mpq) -> Row:
    """The row sign·objective·x ≥ level."""
    terms = {j: -statement.sign * c for j, c in (statement.objective or {}).items() if c}
    return Row.from_terms(terms, -level, LEVEL_LABEL)


def as_equation(row: Row) -> Row:
    """a·x = b, with the row's label."""
    return Row.from_terms(row.terms, row.b, row.label, True)


def sparse_dot(terms: Sparse, x: Sparse) -> mpq:
    """The product of two sparse vectors."""
    return sum([a * x[j] for j, a in terms.items() if j in x], ZERO)


@dataclass(frozen=True)
class RangeEnd(Abridged):
    """The maximum of costs·x. A point attains it, and the multipliers add up to costs·x ≤ value.

    If the value is None, costs·x grows along a ray instead.
    """

    costs: Sparse
    value: mpq | None
    witness: int
    """The position of the point, or of the ray, in the finding's list."""
    multipliers: Multipliers


@dataclass(frozen=True)
class TightRows(Abridged):
    """The multipliers add up to 0 ≤ 0, so every point meets each row that they use."""

    multipliers: Multipliers


class OptimalFace:
    """The points within a fraction of the optimum, and the rows that are proven to hold on them.

    A step costs about the size of its multipliers, and a point that of its nonzero columns.
    """

    def __init__(self, claims: Claims, fraction: mpq) -> None:
        check_exact([fraction], "the fraction")
        self.claims, self.level = claims, level_row(claims, fraction)
        if -self.level.b > claims.best:
            raise Refusal(f"no point is as good as {brief(fraction)} times the optimum")
        self.rows = (*claims.statement.rows, self.level)
        self.points: list[Sparse] = []
        self.rays: list[Sparse] = []
        self._objects = set(map(id, self.rows))
        self._proven = {row.content() for row in self.rows}
        self._against_origin = [i for i, row in enumerate(self.rows) if _fails(row, ZERO, ONE)]

    @cached_property
    def columns(self) -> list[list[tuple[int, mpq]]]:
        """For each variable, the position and the coefficient of each row that has it."""
        columns: list[list[tuple[int, mpq]]] = [[] for _ in range(self.claims.statement.n)]
        for i, row in enumerate(self.rows):
            for j, a in row.terms.items():
                columns[j].append((i, a))
        return columns

    def add_witness(self, x: Sparse, is_ray: bool) -> int:
        """x is a point of the face, or a direction that never leaves it. Returns its position."""
        claims, what = self.claims, "a ray" if is_ray else "a point"
        self._check_vector(x, what)
        if claims.listener is not None or not claims.statement.complete:
            claims.point(dense(x, claims.statement.n), is_ray=is_ray, rows=[self.level])
        else:
            self._check_rows(x, is_ray, what)
        (kept := self.rays if is_ray else self.points).append(x)
        return len(kept) - 1

    def _check_rows(self, x: Sparse, is_ray: bool, what: str) -> None:
        numerators, denominator = over_common_denominator(list(x.values()))
        totals = dict.fromkeys(self._against_origin, ZERO)
        for j, value in zip(x, map(mpq, numerators), strict=True):
            for i, a in self.columns[j]:
                totals[i] = totals[i] + a * value if i in totals else a * value
        scale = ZERO if is_ray else mpq(denominator)
        for i, total in totals.items():
            if _fails(row := self.rows[i], total, scale):
                relation, side = "=" if row.equation else "<=", ZERO if is_ray else row.b
                raise mismatch(
                    f"{what} violates {row_name(row)}", relation, side, total / denominator
                )

    def add_step(self, step: RangeEnd | TightRows) -> None:
        """Check a step. Later multipliers may use the rows that it proves."""
        if isinstance(step, TightRows):
            if (bound := self._bound(step.multipliers, {})) != 0:
                raise mismatch("the sum of the tight rows' sides", "=", ZERO, bound)
            self._proven.update([as_equation(row).content() for row, y in step.multipliers if y])
            return
        self._check_vector(step.costs, "an expression")
        witnesses = self.rays if step.value is None else self.points
        if not 0 <= step.witness < len(witnesses):
            raise Refusal("an end of a range cites a point or a ray that is not listed")
        attained = sparse_dot(step.costs, witnesses[step.witness])
        if step.value is None:
            if attained <= 0:
                raise mismatch("an expression along its ray", ">", ZERO, attained)
            return
        check_exact([step.value], "an end of a range")
        if attained != step.value:
            raise mismatch("an expression at its point", "=", step.value, attained)
        if (bound := self._bound(step.multipliers, step.costs)) != step.value:
            raise mismatch("the bound on an expression", "=", step.value, bound)
        self._proven.add(Row.from_terms(step.costs, step.value).content())

    def _bound(self, multipliers: Multipliers, costs: Sparse) -> mpq:
        rows = tuple([row for row, _ in multipliers])
        for row in rows:
            if id(row) not in self._objects:
                check_exact([row.b, *row.terms.values()], "a row")
                if row.content() not in self._proven:
                    _check_belongs(self.claims, row)
                    self._proven.add(row.content())
        statement = self.claims.statement
        bound = check_sum(replace(statement, rows=rows), multipliers, costs)
        self.claims.report_sum(replace(statement, rows=self.rows), multipliers, costs, bound)
        return bound

    def _check_vector(self, x: Sparse, what: str) -> None:
        check_exact(list(x.values()), what)
        if x and not 0 <= min(x) <= max(x) < self.claims.statement.n:
            raise Refusal(f"{what} uses an index outside the {self.claims.statement.n} variables")


def _fails(row: Row, total: mpq, scale: mpq) -> bool:
    return bool(total != row.b * scale if row.equation else total > row.b * scale)


def _check_belongs(claims: Claims, row: Row) -> None:
    """The row is a known one or the oracle's."""
    claims.bound(((row, ONE),), row.terms)


@dataclass(frozen=True)
class FaceRanges(AnalysisFinding):
    """Ends of ranges, over the points that are as good as fraction·optimum."""

    kind: ClassVar[str] = "ranges"
    fraction: mpq
    points: tuple[Sparse, ...] = field(repr=False)
    rays: tuple[Sparse, ...] = field(repr=False)
    steps: tuple[RangeEnd | TightRows, ...] = field(repr=False)

    def check(self, claims: Claims) -> None:
        """Each point and ray once, and then the steps in order."""
        face = OptimalFace(claims, self.fraction)
        for vectors, is_ray in (self.points, False), (self.rays, True):
            for x in vectors:
                face.add_witness(x, is_ray)
        for step in self.steps:
            face.add_step(step)

    def describe(self, statement: Statement) -> str:
        """A line for each expression."""
        ends: dict[tuple[tuple[int, mpq], ...], list[str]] = {}
        for step in self.steps:
            if isinstance(step, RangeEnd):
                terms = sorted([(j, a) for j, a in step.costs.items() if a])
                sign = -1 if terms and terms[0][1] < 0 else 1
                text = _END_WORDS[sign, step.value is None].format(brief(sign * (step.value or 0)))
                texts = ends.setdefault(tuple([(j, sign * a) for j, a in terms]), [])
                texts.insert(len(texts) if sign > 0 else 0, text)
        where = "on the optimal face"
        if self.fraction != 1:
            where = f"where the objective is as good as {brief(self.fraction)} times the optimum"
        return "\n".join(
            f"{where}, {_expression(statement, terms)} has {' and '.join(texts)}"
            for terms, texts in ends.items()
        )


_END_WORDS = {
    (-1, False): "the minimum {}",
    (-1, True): "no lower bound",
    (1, False): "the maximum {}",
    (1, True): "no upper bound",
}


def _expression(statement: Statement, terms: Iterable[tuple[int, mpq]]) -> str:
    parts = [
        f"{'-' if a < 0 else '+'} {'' if abs(a) == 1 else f'{brief(abs(a))} '}"
        f"{printable(statement.column_name(j))}"
        for j, a in terms
    ]
    return " ".join(parts).removeprefix("+ ") or "0"


@dataclass(frozen=True)
class AlwaysTight(AnalysisFinding):
    """A strictly complementary pair: each inequality has a positive multiplier or a positive slack.

    So every optimal point meets exactly those rows that this point meets.
    """

    kind: ClassVar[str] = "always-tight"
    point: Vector = field(repr=False)
    multipliers: Multipliers = field(repr=False)
    oracle_rows: tuple[Row, ...] = field(repr=False)
    """The rows that are covered besides the known ones."""

    def tight(self, rows: Iterable[Row]) -> list[Row]:
        """Those of the rows that the point meets."""
        return [row for row in rows if dot(row.terms, self.point) == row.b]

    def check(self, claims: Claims) -> None:
        """The pair is optimal, and no inequality lacks both a multiplier and a slack."""
        _check_optimal(claims, self.point, self.multipliers)
        for row in self.oracle_rows:
            _check_belongs(claims, row)
        used = {row.content() for row, y in self.multipliers if y}
        for row in self.tight([*claims.statement.rows, *self.oracle_rows]):
            if not row.equation and row.content() not in used:
                raise Refusal(f"{row_name(row)} has neither a multiplier nor a slack")

    def describe(self, statement: Statement) -> str:
        """The tight rows, and which rows the answer covers."""
        covered = counted(len(statement.rows), "row" if statement.complete else "known row")
        if self.oracle_rows:
            covered += f" and {len(self.oracle_rows)} of the oracle's"
        tight = ", ".join(map(row_name, self.tight([*statement.rows, *self.oracle_rows])))
        return f"of the {covered}, every optimal point meets exactly these: {tight or 'none'}"


def _check_optimal(claims: Claims, point: Vector, multipliers: Multipliers) -> None:
    claims.optimum  # noqa: B018 (it refuses a problem without one)
    claims.holds(Optimum(point, multipliers))


def equations_of(claims: Claims, multipliers: Multipliers) -> list[Sparse]:
    """The left sides of the rows that every optimal point meets, if the multipliers are optimal."""
    equations = [row.terms for row in claims.statement.rows if row.equation]
    return equations + [row.terms for row, y in multipliers if y]


@dataclass(frozen=True)
class UniqueOptimum(AnalysisFinding):
    """The equations and the rows that optimal multipliers use have rank n."""

    kind: ClassVar[str] = "unique"
    multipliers: Multipliers = field(repr=False)
    equations: tuple[Row, ...] = field(repr=False)
    """The oracle's equations, which count whatever their multipliers are."""
    modulus: int
    """The rank is taken modulo this number, which can only lower it."""

    def check(self, claims: Claims) -> None:
        """The multipliers are optimal, and their rows leave no variable free."""
        _check_optimal(claims, claims.optimum.x, self.multipliers)
        for row in self.equations:
            _check_belongs(claims, row)
        if self.modulus < 2:
            raise Refusal("the modulus of a rank must be at least 2")
        rows = equations_of(claims, self.multipliers)
        rows += [row.terms for row in self.equations if row.equation]
        if (rank := len(pivot_columns(rows, self.modulus))) != (n := claims.statement.n):
            raise mismatch("the rank of the tight rows", "=", mpq(n), mpq(rank))

    def describe(self, statement: Statement) -> str:
        """That there is one optimal point."""
        return "the optimal point is unique"


@dataclass(frozen=True)
class OtherOptimum(AnalysisFinding):
    """An optimal point that is not the LP's own."""

    kind: ClassVar[str] = "other-optimum"
    point: Vector

    def check(self, claims: Claims) -> None:
        """The point is optimal, and differs."""
        claims.point(self.point, rows=[level_row(claims)])
        if tuple(self.point) == tuple(claims.optimum.x):
            raise Refusal("the second optimal point is the first")

    def describe(self, statement: Statement) -> str:
        """That there are several optimal points."""
        return "the optimal point is not unique"


@dataclass(frozen=True)
class NextObjective(AnalysisFinding):
    """An LP on the optimal face, with its outcome and its own findings.

    It may have further variables and rows. Those are part of the question, as its objective is.
    """

    kind: ClassVar[str] = "then"
    level: mpq
    """The maximum of the previous objective, as in `Claims.best`."""
    objective: Sparse
    maximize: bool
    constant: mpq
    names: tuple[str, ...]
    """Of the further variables."""
    rows: tuple[Row, ...] = field(repr=False)
    complete: bool
    """False if the step has an oracle of its own."""
    oracle_rows: tuple[Row, ...] = field(repr=False)
    """The rows from that oracle which the proofs use."""
    outcome: Outcome = field(repr=False)
    findings: tuple[AnalysisFinding, ...] = field(repr=False)

    def check(self, claims: Claims) -> None:
        """The outcome and the findings are true of the derived LP."""
        check_exact([self.level], "the previous optimum")
        if self.level != claims.best:
            raise mismatch("the previous optimum", "=", self.level, claims.best)
        statement = next_statement(claims.statement, self)
        check_shape(replace(statement, rows=(*statement.rows, *self.oracle_rows)))
        if self.complete and self.oracle_rows:
            raise Refusal("a step has rows from an oracle, but says that it has none")
        own: dict[object, Row] = {row.content(): row for row in self.oracle_rows}
        n, earlier = claims.statement.n, claims.oracle
        oracle = OracleSide(ChainMap(own, earlier.rows))  # type: ignore[arg-type]
        if (test := earlier.test) is not None:
            oracle.test = lambda part, x: test(part, x[:n])
        later = claims.about(statement, self.outcome, oracle)
        for finding in self.findings:
            finding.check(later)

    def trusted(self) -> tuple[str, ...]:
        """No verdict asks the step's own oracle."""
        own = () if self.complete else (_STEPS_ORACLE,)
        return (*own, *[fact for finding in self.findings for fact in finding.trusted()])

    def describe(self, statement: Statement) -> str:
        """The step's answer, and then its findings, indented."""
        later = next_statement(statement, self)
        aim = _expression(later, sorted(self.objective.items()))
        if self.constant:
            aim += f" {'-' if self.constant < 0 else '+'} {brief(abs(self.constant))}"
        match self.outcome:
            case Optimum(x):
                word = "maximum" if self.maximize else "minimum"
                answer = f"the {word} of {aim} is {brief(later.value_at(x))}"
            case UnboundedRay():
                answer = f"{aim} is unbounded {'above' if self.maximize else 'below'}"
            case Infeasibility():
                answer = "there is no point"
            case _:
                answer = "there is a point"
        given = ""
        if added := len(self.rows) + len(self.oracle_rows):
            given = f", with the {counted(added, 'further row')} that this step states"
        if not self.complete:
            given += " (its own oracle was not asked)"
        lines = [line for each in self.findings for line in each.describe(later).splitlines()]
        return "\n  ".join([f"then, on the optimal face{given}, {answer}", *lines])


def next_statement(statement: Statement, step: NextObjective) -> Statement:
    """The step's objective, over the statement's rows, the level row and the step's rows."""
    rows, names = statement.rows, statement.names
    if step.names:
        rows = tuple([row if row.length is None else without_length(row) for row in rows])
        names = names and (*names, *step.names)
    return replace(
        statement,
        n=statement.n + len(step.names),
        rows=(*rows, level_at(statement, step.level), *step.rows),
        complete=statement.complete and step.complete,
        objective=step.objective,
        maximize=step.maximize,
        constant=step.constant,
        names=names or None,
    )
