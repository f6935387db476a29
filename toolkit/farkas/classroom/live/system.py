"""A few lettered inequalities in the plane, farkas's answers about them, and exercises."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from string import ascii_uppercase
from typing import Any

from gmpy2 import mpq

from farkas.certificates.proofs import Certificate, Infeasible, Optimal
from farkas.classroom.lessons.plane import excess, view_of
from farkas.classroom.live.document import LiveStep
from farkas.classroom.scene import Line, Picture, Region, Shape, Step, View
from farkas.classroom.wording import inequality, linear, row_name, shortened
from farkas.interfaces.solving import solve
from farkas.model.errors import InputError
from farkas.model.numbers import ONE, ZERO, Sparse
from farkas.model.program import Column, Constraint, LinearProgram
from farkas.model.row import Row
from farkas.rational.sparse import scaled, squared_norm


def _program(rows: Sequence[Row], c: Sparse | None = None) -> LinearProgram:
    constraints = [Constraint(str(i), row.terms, upper=row.b) for i, row in enumerate(rows)]
    return LinearProgram((Column("x", None), Column("y", None)), tuple(constraints), c, True)


def proof_of(rows: Sequence[Row], c: Sparse | None = None) -> Certificate:
    """The checked answer to: maximise c·x over the rows. Its rows are named by position."""
    result = solve(_program(rows, c))
    if result.certificate is None:
        raise InputError(f"farkas proved nothing about it: {result.message}")
    return result.certificate


def weights_of(proof: Infeasible | Optimal, count: int) -> list[mpq]:
    """A multiplier for each row. Those of a contradiction add the rows up to 0 ≤ −1."""
    weights = [ZERO] * count
    total = sum(y * row.b for row, y in proof.multipliers)
    for row, y in proof.multipliers:
        weights[int(str(row.label))] += y / -total if isinstance(proof, Infeasible) else y
    return weights


@dataclass(frozen=True)
class Lettered:
    """Rows a·x ≤ b called A, B, C, …, and an objective c to maximise, which may be empty."""

    rows: tuple[Row, ...]
    names: tuple[str, ...]
    c: Sparse
    aim: str
    """The objective in words."""
    view: View

    @classmethod
    def of(cls, lp: LinearProgram, view: View, most: int) -> "Lettered":
        """An equation becomes two rows, and a minimum becomes a maximum."""
        rows = []
        for row in lp.rows:
            rows.append(Row.from_terms(row.terms, row.b, row.label))
            rows += (
                [Row.from_terms(scaled(row.terms, -ONE), -row.b, row.label)] if row.equation else []
            )
        if len(rows) > most:
            raise InputError(
                f"it has {len(rows)} inequalities, and this lesson has room for {most}"
            )
        names = tuple(shortened(column.name, 12) for column in lp.columns)
        c = scaled(lp.objective or {}, ONE if lp.maximize else -ONE)
        changes = ["negated"] * (not lp.maximize) + ["without its constant"] * bool(lp.constant)
        note = f" (your objective, {' and '.join(changes)})" if changes else ""
        return cls(tuple(rows), names, c, linear(c, names) + note, view)

    def with_sides(self, sides: dict[int, mpq]) -> "Lettered":
        """Some right-hand sides replaced. The view shows the feasible set, or else the conflict."""
        rows = [
            Row.from_terms(row.terms, sides.get(i, row.b), row.label)
            for i, row in enumerate(self.rows)
        ]
        shown = rows
        if isinstance(proof := proof_of(rows), Infeasible):
            shown = [row for row, y in zip(rows, weights_of(proof, len(rows)), strict=True) if y]
        return replace(self, rows=tuple(rows), view=view_of(_program(shown)))

    def listed(self) -> list[tuple[str, str]]:
        """The rows, for a slide."""
        return [(letter(i), inequality(row, self.names, 7)) for i, row in enumerate(self.rows)]

    def picture(self, *shapes: Shape, title: str = "") -> Picture:
        """The rows and the set that they leave, under the shapes."""
        ground: list[Shape] = [Region(self.rows, role="set", label="all rows hold")]
        middle = self.view.middle
        for i, row in enumerate(self.rows):
            if row.terms:
                reach = -excess(row, middle) / squared_norm(row.terms)
                foot = [v + reach * row.terms.get(j, ZERO) for j, v in enumerate(middle)]
                hatched, spot = len(self.rows) <= 4, foot if foot in self.view else None
                ground.append(Line(row, hatched, spot, role="past", tag=letter(i)))
        alt = f"The half-planes of the rows A to {letter(len(self.rows) - 1)}."
        return Picture([*ground, *shapes], self.view, alt, (self.names[0], self.names[1]), title)

    def scene(self, kind: str, prompt: str, **more: Any) -> dict[str, Any]:
        """What a script needs to draw the rows."""
        labels = [row_name(row) for row in self.rows]
        labels = ["" if label == letter(i) else label for i, label in enumerate(labels)]
        data = {"rows": self.rows, "labels": labels, "names": self.names, "view": self.view}
        return {"kind": kind, "prompt": prompt, **data, **more}

    def exercise(
        self, question: str, answer: Sequence[mpq], shown: Sequence[int], target: Row | None = None
    ) -> LiveStep:
        """The answer is one number, or weights that add the `shown` rows up to the target."""
        numbers = [self.listed()[i] for i in shown]
        scene = self.scene("exercise", question, answer=answer, shown=list(shown), target=target)
        return LiveStep(Step(question, numbers, [self.picture()]), scene)


def letter(index: int) -> str:
    """A row's name on the slides."""
    return ascii_uppercase[index]
