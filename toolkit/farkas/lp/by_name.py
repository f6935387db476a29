"""The point and the multipliers of an answer, under the user's names."""

from collections.abc import Hashable, Mapping
from typing import Any

from gmpy2 import mpq

from farkas.certificates.proofs import Infeasible, Optimal, Statement
from farkas.lp.number_types import in_fractions
from farkas.model.numbers import ZERO
from farkas.model.program import LinearProgram
from farkas.model.public_types import MaybeNone
from farkas.model.row import Row


class ByName:
    """A base for answers that have `x`, `certificate` and the `source` of their names."""

    __slots__ = ("_tables",)
    """A cache. It is a slot, so that copies and `vars` leave it out."""

    @property
    def values(self) -> Mapping[Any, Any] | MaybeNone:
        """`x` by variable."""
        return self._table("values")

    @property
    def multipliers(self) -> Mapping[Any, Any] | MaybeNone:
        """By constraint: the optimum's slope in its side, or its weight in a Farkas proof."""
        return self._table("multipliers")

    @property
    def reduced_costs(self) -> Mapping[Any, Any] | MaybeNone:
        """By variable: the same for its bounds."""
        return self._table("reduced_costs")

    def _table(self, name: str) -> Mapping[Any, Any] | None:
        if not hasattr(self, "_tables"):
            object.__setattr__(self, "_tables", _tables(self))
        return self._tables.get(name)  # type: ignore[attr-defined]

    def __getstate__(self) -> dict[str, Any]:
        return vars(self)


def _tables(answer: Any) -> dict[str, Mapping[Any, Any]]:
    if (source := answer.source) is None:
        return {}
    from farkas.formats.models.libraries.names import NamedNumbers
    from farkas.formats.models.libraries.translation import Naming

    def convert(numbers: Any) -> Any:
        return numbers if getattr(answer, "numbers", "mpq") == "mpq" else in_fractions(numbers)

    x, proof = answer.x, answer.certificate
    tables: dict[str, Mapping[Any, Any]] = {}
    if isinstance(source, Statement):
        if x is not None:
            tables["values"] = dict(zip(source.names or (), x, strict=True))
        if isinstance(proof, Optimal | Infeasible):
            tables["reduced_costs"], tables["multipliers"] = convert(_slopes_by_label(proof))
        return tables
    naming = Naming.of(source) if isinstance(source, LinearProgram) else source
    if x is not None:
        tables["values"] = NamedNumbers(naming.columns, x)
    if isinstance(proof, Optimal | Infeasible):
        slopes, n = convert(slopes_by_position(naming.lp, proof)), naming.lp.n
        tables["reduced_costs"] = NamedNumbers(naming.columns, slopes[:n])
        tables["multipliers"] = NamedNumbers(naming.rows, slopes[n:])
    return tables


def slopes_by_position(lp: LinearProgram, proof: Optimal | Infeasible) -> tuple[mpq, ...]:
    """The slope in each column's bound, and then in each constraint's side."""
    sides = {id(side.row): side for side in lp.sides}
    if any(id(row) not in sides for row, _ in proof.multipliers):  # a proof with copies of rows
        equal = {side.row: side for side in lp.sides}
        sides = {id(row): equal[row] for row, _ in proof.multipliers}
    slopes = [ZERO] * (lp.n + len(lp.constraints))
    for row, slope in _slopes(proof):
        side = sides[id(row)]
        slopes[side.position] += side.sign * slope
    return tuple(slopes)


def _slopes_by_label(
    proof: Optimal | Infeasible,
) -> tuple[dict[Hashable, mpq], dict[Hashable, mpq]]:
    """The slopes in the bounds by variable, and in the other rows by label.

    Rows with the same label are summed, and rows without one are left out.
    """
    by_name = dict.fromkeys(proof.statement.names or (), ZERO)
    by_label: dict[Hashable, mpq] = {}
    for row, slope in [*[(row, ZERO) for row in proof.statement.rows], *_slopes(proof)]:
        match row.label:
            case ("lower" | "upper" | "fixed", name) if name in by_name and len(row.terms) == 1:
                by_name[name] += slope * sum(row.terms.values())  # a lower bound's row is negated
            case label if label is not None:
                by_label[label] = by_label.get(label, ZERO) + slope
    return by_name, by_label


def _slopes(proof: Optimal | Infeasible) -> list[tuple[Row, mpq]]:
    """The optimum's slope in each row's b. A minimum's multipliers bound the negated objective."""
    sense = proof.statement.sign if isinstance(proof, Optimal) else 1
    return [(row, sense * y) for row, y in proof.multipliers]
