"""The exact primal and dual solutions of a basis."""

from collections.abc import Sequence
from functools import cached_property
from itertools import count

from gmpy2 import mpq, mpz

from farkas.model.numbers import ZERO, Sparse, dense, over_common_denominator
from farkas.rational.products import products, weighted_sum
from farkas.rational.square_systems import Scaled, SquareSystem
from farkas.simplex.form import BasisStatus, BoundedForm

_LOWER, _BASIC, _UPPER = map(int, (BasisStatus.LOWER, BasisStatus.BASIC, BasisStatus.UPPER))
"""Plain integers, for loops over all variables: looking up an enum's member is slow."""


class Vertex:
    """A basis, repaired if it is singular, with its primal and dual solutions.

    Only the basic columns and the nonbasic rows enter the linear system.
    """

    def __init__(self, form: BoundedForm, basis: Sequence[int], nonsingular: bool = False) -> None:
        """If the caller knows that the basis is `nonsingular`, it is never altered."""
        self.form = form
        self.basis = form.valid_statuses(basis)
        for attempt in count():
            self._system = self._factorise(attempt)
            if not self._system.spare_rows:
                break
            if not nonsingular:
                self._relax(self._system.spare_rows, self._system.spare_columns)

    def _factorise(self, attempt: int) -> SquareSystem:
        form, basis = self.form, self.basis
        basic = [j for j in range(form.n) if basis[j] == _BASIC]
        tight = [v for v in range(form.n, len(basis)) if basis[v] != _BASIC]
        size = min(len(basic), len(tight))
        self._relax(tight[size:], basic[size:])
        inside = set(basic[:size])
        self._tight = {v: form.rows[v - form.n] for v in tight[:size]}
        rows = {v: {j: a for j, a in row.items() if j in inside} for v, row in self._tight.items()}
        return SquareSystem(rows, basic[:size], attempt)

    def _relax(self, rows: list[int], columns: list[int]) -> None:
        for v in rows:
            self.basis[v] = BasisStatus.BASIC
        for j in columns:
            self.basis[j] = self.form.nonbasic_status(j)

    def neighbour(self, entering: int, leaving: int, status: int) -> "Vertex":
        """The vertex after a pivot, in which `leaving` gets this status."""
        basis = list(self.basis)
        basis[entering] = BasisStatus.BASIC
        basis[leaving] = status
        return Vertex(self.form, basis, nonsingular=True)

    def again(self, basis: Sequence[int]) -> "Vertex":
        """The vertex of a basis, after the form's costs or bounds have changed or it has grown.

        The factorisation is kept if it is of the same rows and columns.
        """
        kept = [*self.basis, *[_BASIC] * (len(basis) - len(self.basis))]
        if any((old == _BASIC) != (new == _BASIC) for old, new in zip(kept, basis, strict=True)):
            return Vertex(self.form, basis)
        other = Vertex.__new__(Vertex)
        other.form, other.basis = self.form, self.form.valid_statuses(basis)
        other._system, other._tight = self._system, self._tight
        return other

    def solution(self, nonbasic: Sparse) -> Scaled:
        """The values of all variables, given those of the nonbasic ones."""
        form = self.form
        right = {v: value for v, value in nonbasic.items() if v >= form.n}
        if len(right) < len(nonbasic):
            for v, taken in products(list(self._tight.items()), nonbasic).items():
                right[v] = right.get(v, ZERO) - taken
        basic, scale = _in_integers(self._system.solve(right))
        values = {v: value * scale for v, value in nonbasic.items()} | basic
        loose = [(v, row) for v, row in enumerate(form.rows, form.n) if v not in self._tight]
        return Scaled(values | products(loose, values, scale), scale)

    def prices(self, cost: Sparse) -> Scaled:
        """How a cost on the variables changes with each nonbasic one: reduced costs and duals."""
        form = self.form
        on_columns = {j: value for j, value in cost.items() if j < form.n}
        for v, value in cost.items():
            if v >= form.n:
                for j, a in form.rows[v - form.n].items():
                    on_columns[j] = on_columns.get(j, ZERO) + value * a
        duals, scale = _in_integers(self._system.solve_transposed(on_columns))
        nonbasic = [status != _BASIC for status in self.basis]
        prices = {j: value * scale for j, value in on_columns.items() if nonbasic[j]}
        terms = [(y, self._tight[v]) for v, y in duals.items()]
        for j, taken in weighted_sum(terms, nonbasic, scale).items():
            prices[j] = prices.get(j, ZERO) - taken
        prices |= duals
        return Scaled({v: price for v, price in prices.items() if price}, scale)

    @cached_property
    def primal(self) -> Scaled:
        bounds = enumerate(zip(self.basis, self.form.lower, self.form.upper, strict=False))
        return self.solution(
            {
                v: value
                for v, (status, lower, upper) in bounds
                if (value := lower if status == _LOWER else status == _UPPER and upper)
            }
        )

    @cached_property
    def dual(self) -> Scaled:
        return self.prices(self.form.c)

    @cached_property
    def violations(self) -> Sparse:
        """For each variable outside its bounds, (that bound - its value)·`primal.scale`."""
        (values, scale), form, found = self.primal, self.form, {}
        for v, status in enumerate(self.basis):
            if status == _BASIC:
                value, lower, upper = values.get(v, ZERO), form.lower[v], form.upper[v]
                if lower is not None and value < (lower and lower * scale):
                    found[v] = lower * scale - value
                elif upper is not None and value > (upper and upper * scale):
                    found[v] = upper * scale - value
        return found

    @cached_property
    def dual_violations(self) -> Sparse:
        """The entries of `dual` along which the objective could still improve."""
        return self.improving(self.dual)

    @property
    def optimal(self) -> bool:
        return not self.violations and not self.dual_violations

    def improving(self, prices: Scaled) -> Sparse:
        """The prices of the nonbasic variables whose bounds allow an improving move."""
        lower, upper, basis = self.form.lower, self.form.upper, self.basis
        return {
            v: price
            for v, price in prices.values.items()
            if basis[v] != (_UPPER if price > ZERO else _LOWER)
            and (lower[v] is None or lower[v] != upper[v])
        }


def _in_integers(vector: Scaled) -> Scaled:
    """The same vector, with whole values."""
    values, scale = vector
    if all(value.denominator == 1 for value in values.values()):
        return vector
    numerators, common = over_common_denominator(list(values.values()))
    return Scaled(dict(zip(values, map(mpq, numerators), strict=True)), scale * common)


def on_columns(vector: Scaled, n: int) -> tuple[mpq, ...]:
    """The first n entries, in lowest terms."""
    columns = {j: value for j, value in vector.values.items() if j < n}
    return dense(Scaled(columns, mpz(vector.scale)).divided(), n)
