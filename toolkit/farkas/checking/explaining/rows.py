"""Rows as lines of a proof: multiplied and added up, or evaluated at a point."""

from collections.abc import Iterator

from gmpy2 import mpq

from farkas.certificates.proofs import Certificate
from farkas.checking.explaining.notation import (
    Block,
    Formula,
    ProofLine,
    label_name,
    linear,
    variable,
)
from farkas.model.numbers import ONE, ZERO, Sparse, Vector, dot, exact, over_common_denominator
from farkas.model.outcomes import Multipliers
from farkas.model.row import Row, orientation
from farkas.rational.sparse import add_multiple, scaled


class RowLines:
    """The rows of a certificate as lines of its proof."""

    def __init__(self, certificate: Certificate) -> None:
        self._statement = certificate.statement
        self._strict = {row.content() for row in getattr(certificate, "strict", ())}
        self._positions = {id(row): i for i, row in enumerate(self._statement.rows)}

    def added_up(self, multipliers: Multipliers, sign: int) -> Iterator[Block]:
        """Each row, its multiple, and their sum, which reads ≤ if `sign` is 1 and ≥ if it is -1."""
        lines: list[ProofLine] = []
        total: Sparse = {}
        bound, strict = ZERO, False
        for row, y in multipliers:
            if y:
                side, factor = orientation(row), sign * exact(y)
                relation = self._relation(row, sign)
                given = self._times(row, side * ONE, self._relation(row, side))
                lines.append(ProofLine(self._name(row), given))
                lines.append(
                    ProofLine(("times", side * factor), self._times(row, factor, relation))
                )
                add_multiple(total, factor, row.terms)
                bound += factor * row.b
                strict |= relation in ("<", ">")
        turned = any(line.head[1] < 0 for line in lines[1::2])  # type: ignore[operator]
        hint = " (a negative factor turns an inequality round)" if turned else ""
        yield f"Multiply these rows and add them up{hint}:" if lines else "No row is needed:"
        summed = (*linear(self._statement, total), _inequality(sign, strict), bound)
        yield [*lines, ProofLine(("sum",), summed)]

    def with_factor(self, row: Row, factor: mpq, most_terms: int) -> ProofLine:
        """The row and its factor on one line, with `...` for the terms past `most_terms`."""
        side = orientation(row)
        shown = {j: side * row.terms[j] for j in sorted(row.terms)[:most_terms]}
        more = ("+", "...") if len(shown) < len(row.terms) else ()
        right = self._relation(row, side), side * row.b
        left = linear(self._statement, shown)
        return ProofLine((*self._name(row), "times", side * factor), (*left, *more, *right))

    def at_point(self, point: Vector) -> Iterator[Block]:
        """The point, and the value of each row there."""
        yield from self._entries("point", point)
        yield from self._values("It satisfies every listed row", point, is_ray=False)

    def along_ray(self, ray: Vector) -> Iterator[Block]:
        """The ray, and the slope of each row along it."""
        yield from self._entries("direction", ray)
        yield from self._values("Along it no listed row gets tighter", ray, is_ray=True)

    def _entries(self, what: str, x: Vector) -> Iterator[Block]:
        lines = [
            ProofLine((variable(self._statement, j),), (exact(v),)) for j, v in enumerate(x) if v
        ]
        if lines:
            yield f"Take this {what}{' (other variables are 0)' if len(lines) < len(x) else ''}:"
            yield lines
        else:
            yield f"Take the {what} at which every variable is 0."

    def _values(self, finding: str, x: Vector, is_ray: bool) -> Iterator[Block]:
        numerators, denominator = over_common_denominator(x)
        lines = []
        for row in self._statement.rows:
            if not row.b and not any(x[j] for j in row.terms):
                continue
            side = orientation(row)
            left = linear(self._statement, scaled(row.terms, side * ONE))
            value = side * dot(row.terms, numerators) / denominator
            relation = self._relation(row, side)
            right = ZERO if is_ray else side * row.b
            test = () if row.equation else (relation, right)
            lines.append(ProofLine(self._name(row), (*left, "=", value, *test)))
        if len(lines) < len(self._statement.rows):
            finding += " (rows with 0 in every term are left out)"
        yield finding + (":" if lines else ".")
        if lines:
            yield lines

    def _times(self, row: Row, factor: mpq, relation: str) -> Formula:
        return (*linear(self._statement, scaled(row.terms, factor)), relation, factor * row.b)

    def _relation(self, row: Row, side: int) -> str:
        if row.equation:
            return "="
        return _inequality(side, bool(self._strict) and row.content() in self._strict)

    def _name(self, row: Row) -> Formula:
        if row.label is not None:
            return (label_name(row.label),)
        position = self._positions.get(id(row))
        return ("unlabelled",) if position is None else (f"row {position}",)


def _inequality(side: int, strict: bool) -> str:
    return ("<" if side > 0 else ">") + ("" if strict else "=")
