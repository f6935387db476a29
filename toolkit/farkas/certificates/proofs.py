"""The certificates of linear programming, and the problem that each is about."""

from dataclasses import dataclass, field, replace
from typing import Any, ClassVar, Self, TypeAlias

from gmpy2 import mpq

from farkas.model.display import Abridged, proof_page
from farkas.model.files import FilePath
from farkas.model.names import name_text
from farkas.model.numbers import ZERO, Sparse, Vector, dot, over_common_denominator
from farkas.model.outcomes import Multipliers
from farkas.model.program import LinearProgram
from farkas.model.public_types import MaybeNone, Rational, Rationals
from farkas.model.row import Row

Blocks: TypeAlias = tuple[tuple[str, int], ...]


@dataclass(frozen=True)
class Statement(Abridged):
    """The problem as a certificate states it: optimise objective·x + constant over the rows."""

    n: int
    rows: tuple[Row, ...] = field(repr=False)
    complete: bool
    """False if an oracle knows more rows. Else these are all, or all that a bound uses."""
    objective: Sparse | None = field(default=None, repr=False)
    maximize: bool = True
    constant: mpq = ZERO
    names: tuple[Any, ...] | MaybeNone = field(default=None, repr=False)
    kind: str | None = None
    """The built-in problem that this is about, such as `held-karp`, if any."""
    facet_complexity: int | None = None
    """The φ on which the oracle's rows and rays rest, if they were derived from bare normals."""
    inherited: tuple[Row, ...] = field(default=(), repr=False)
    """Those of the rows that the run was started with, on the user's word."""
    relaxation: bool = False
    """True if the model had integer variables, which this statement treats as continuous."""
    rounded: bool = field(default=False, repr=False)
    """True if floats in the data were replaced by nearby short decimals."""
    suggested: tuple[Row, ...] = field(default=(), repr=False)
    """Those of the rows that came from a float oracle with no exact oracle beside it."""

    @classmethod
    def of(cls, lp: LinearProgram) -> Self:
        """The statement of an explicit LP."""
        names = tuple([column.name for column in lp.columns])
        aim = lp.objective, lp.maximize, lp.constant
        return cls(
            lp.n, lp.rows, True, *aim, names, relaxation=bool(lp.integers), rounded=lp.rounded
        )

    @property
    def sign(self) -> int:
        """Multipliers bound sign·objective from above, so this is -1 for a minimum."""
        return 1 if self.maximize else -1

    def value_at(self, x: Vector) -> mpq:
        """The objective at x, with its constant."""
        numerators, denominator = over_common_denominator(x)
        return dot(self.objective or {}, numerators) / denominator + self.constant

    def column_name(self, j: int) -> str:
        """The name of a variable, for messages."""
        return f"x[{j}]" if self.names is None else name_text(self.names[j])


class ClaimFields:
    """For type checkers: the fields of all claims. A certificate has only those of its own."""

    value: Rational
    bound: Rational
    radius: Rational
    lower: Rational | MaybeNone
    upper: Rational | MaybeNone
    point: Rationals | MaybeNone
    ray: Rationals
    multipliers: tuple[tuple[Row, Rational], ...]
    strict: tuple[Row, ...]
    blocks: Blocks
    tangents: tuple["Tangent", ...]
    pencils: tuple[Any, ...]
    squares: tuple[Any, ...]
    duals: tuple[Any, ...]
    summands: Any
    polynomial: Any
    functional: Any
    factor: Any
    shifted: bool
    bound_certificate: "Certificate"
    known: int
    outcome: Any
    findings: tuple[Any, ...]


@dataclass(frozen=True)
class Certificate(Abridged, ClaimFields):
    """A claim about a statement, with its proof. `farkas.verify` checks it.

    Attributes
    ----------
    claim : str
        The kind of claim, such as "optimal". Each kind has further fields.
    statement : Statement
        The problem that the claim is about.
    """

    claim: ClassVar[str]
    statement: Statement

    def save(self, path: FilePath) -> None:
        """`farkas.save(certificate, path)`, which writes JSON unless the name says otherwise.

        Parameters
        ----------
        path : str or path
            The file.

        Examples
        --------
        >>> import farkas, tempfile
        >>> with tempfile.TemporaryDirectory() as folder:
        ...     farkas.feasible(1).certificate.save(f"{folder}/proof.json")
        """
        import farkas

        farkas.save(self, path)

    def _repr_html_(self) -> str | None:
        return self._page(self)

    def _page(self, owner: object) -> str | None:
        """The proof for a notebook, below the fields of the answer that holds it."""
        import farkas

        return proof_page(owner, self, farkas.explain)


@dataclass(frozen=True)
class Feasible(Certificate):
    """The point satisfies every row."""

    claim: ClassVar[str] = "feasible"
    point: Vector


@dataclass(frozen=True)
class Infeasible(Certificate):
    """Farkas' lemma: Σ y·a = 0 and Σ y·b < 0, so the rows add up to a contradiction."""

    claim: ClassVar[str] = "infeasible"
    multipliers: Multipliers


@dataclass(frozen=True)
class Optimal(Certificate):
    """The point is feasible and attains the value, and the multipliers bound every other point.

    For a maximum, Σ y·a = objective and Σ y·b = value - constant. For a minimum both right-hand
    sides are negated.
    """

    claim: ClassVar[str] = "optimal"
    value: mpq
    point: Vector
    multipliers: Multipliers

    @property
    def bound_certificate(self) -> "DualBound":  # type: ignore[override]
        """The proof of the bound alone: no point, and only the rows that it uses."""
        return DualBound(self.statement, self.value, self.multipliers).without_unused_rows()


@dataclass(frozen=True)
class DualBound(Certificate):
    """No feasible point is better than the value, by multipliers as for `Optimal`.

    It does not say that there is a feasible point.
    """

    claim: ClassVar[str] = "bound"
    value: mpq
    multipliers: Multipliers

    @property
    def bound_certificate(self) -> "DualBound":  # type: ignore[override]
        """This proof with only the rows that it uses, as for `Optimal`."""
        return self.without_unused_rows()

    def without_unused_rows(self) -> "DualBound":
        """The same proof, whose statement keeps only the rows with a nonzero multiplier."""
        statement = self.statement
        multipliers = tuple([(row, y) for row, y in self.multipliers if y])
        objects = set(map(id, statement.rows))
        used = {id(row) for row, _ in multipliers}
        copies = {row.content() for row, _ in multipliers if id(row) not in objects}
        rows = [r for r in statement.rows if id(r) in used or (copies and r.content() in copies)]
        kept = set(rows if statement.inherited or statement.suggested else ())
        statement = replace(
            statement,
            rows=tuple(rows),
            inherited=tuple([row for row in statement.inherited if row in kept]),
            suggested=tuple([row for row in statement.suggested if row in kept]),
        )
        return DualBound(statement, self.value, multipliers)


@dataclass(frozen=True)
class Unbounded(Certificate):
    """The point is feasible, no row stops the ray, and the objective improves along it."""

    claim: ClassVar[str] = "unbounded"
    point: Vector
    ray: Vector


@dataclass(frozen=True)
class StrictlyFeasible(Certificate):
    """The point satisfies every row, and has a·x < b for those of them that are in `strict`."""

    claim: ClassVar[str] = "strictly-feasible"
    strict: tuple[Row, ...]
    point: Vector


@dataclass(frozen=True)
class Motzkin(Certificate):
    """Motzkin's transposition theorem: no point satisfies the rows, those in `strict` strictly.

    Σ y·a = 0, and either Σ y·b < 0, or Σ y·b = 0 and a strict row has y > 0.
    """

    claim: ClassVar[str] = "motzkin"
    strict: tuple[Row, ...]
    multipliers: Multipliers


@dataclass(frozen=True)
class Interior(Certificate):
    """The slacks b − a·x at the point, row by row, are interior to a product of cones.

    A block is ("orthant", m), ("second-order", k) or ("semidefinite", k), which takes k² rows.
    """

    claim: ClassVar[str] = "interior"
    blocks: Blocks
    point: Vector


@dataclass(frozen=True)
class Tangent(Abridged):
    """An objective's value and subgradient at a point, with its weight in a proof."""

    weight: mpq
    point: Vector
    value: mpq
    gradient: Vector

    def at(self, x: Vector) -> mpq:
        """The tangent's height at x."""
        triples = zip(self.gradient, x, self.point, strict=True)
        return sum([g * (to - start) for g, to, start in triples], self.value)


@dataclass(frozen=True)
class Interval(Certificate):
    """The optimum over a convex set within ‖x‖ ≤ radius lies between the bounds; None is no bound.

    For a minimum, let g·x + h be the objective, or the weighted sum of its tangents if the
    statement has none. Then lower ≤ h − Σ y·b − radius·‖g + Σ y·a‖, and the point attains upper.
    For a maximum the objective and the bounds are negated.
    """

    claim: ClassVar[str] = "interval"
    lower: mpq | None
    upper: mpq | None
    radius: mpq
    point: Vector | None
    multipliers: Multipliers
    tangents: tuple[Tangent, ...]

    @property
    def primal(self) -> mpq | None:
        """The bound that comes from a point."""
        return self.lower if self.statement.maximize else self.upper

    @property
    def dual(self) -> mpq | None:
        """The bound that comes from the multipliers."""
        return self.upper if self.statement.maximize else self.lower


@dataclass(frozen=True)
class EmptyBall(Certificate):
    """No x with ‖x‖ ≤ radius satisfies the rows, because Σ y·b < −radius·‖Σ y·a‖."""

    claim: ClassVar[str] = "empty-ball"
    radius: mpq
    multipliers: Multipliers
