"""A vertex that keeps its whole exact tableau, which makes the pivots of a tiny LP cheap."""

from gmpy2 import mpz

from farkas.model.numbers import ONE, ZERO, Sparse
from farkas.rational.square_systems import Scaled
from farkas.simplex.form import BasisStatus, BoundedForm
from farkas.simplex.vertex import Vertex

_UNSCALED = mpz(1)


class TableauVertex(Vertex):
    """`tableau[v]` gives the basic variable v as a combination of the nonbasic ones."""

    def __init__(self, form: BoundedForm, basis: list[int], tableau: dict[int, Sparse]) -> None:
        self.form, self.basis, self._tableau = form, basis, tableau

    @classmethod
    def of_slack_basis(cls, form: BoundedForm) -> "TableauVertex":
        return cls(form, form.slack_basis(), dict(enumerate(form.rows, form.n)))

    def neighbour(self, entering: int, leaving: int, status: int) -> "TableauVertex":
        basis, tableau = list(self.basis), self._tableau
        basis[entering] = BasisStatus.BASIC
        basis[leaving] = status
        if entering != leaving:
            inverse = ONE / tableau[leaving][entering]
            solved = {v: -a * inverse for v, a in tableau[leaving].items() if v != entering}
            solved[leaving] = inverse
            tableau = {
                v: _substituted(row, entering, solved) for v, row in tableau.items() if v != leaving
            }
            tableau[entering] = solved
        return TableauVertex(self.form, basis, tableau)

    def solution(self, nonbasic: Sparse) -> Scaled:
        values = dict(nonbasic)
        for v, row in self._tableau.items():
            value = ZERO
            for j, x in nonbasic.items():
                if j in row:
                    value += row[j] * x
            if value:
                values[v] = value
        return Scaled(values, _UNSCALED)

    def prices(self, cost: Sparse) -> Scaled:
        for v, row in self._tableau.items():
            cost = _substituted(cost, v, row)
        return Scaled(cost, _UNSCALED)


def _substituted(row: Sparse, variable: int, expression: Sparse) -> Sparse:
    """The row with `expression` in place of the variable. Neither argument is changed."""
    if variable not in row:
        return row
    row = dict(row)
    factor = row.pop(variable)
    for v, a in expression.items():
        if v not in row:
            row[v] = factor * a
        elif total := row[v] + factor * a:
            row[v] = total
        else:
            del row[v]
    return row
