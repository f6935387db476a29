"""The exact primal and dual solutions of a basis."""

from collections.abc import Sequence
from functools import cached_property
from itertools import count

from gmpy2 import mpq, mpz

from farkas.model.numbers import ZERO, Sparse, dense, dot, over_common_denominator
from farkas.model.run import tick
from farkas.rational.square_systems import Scaled, SquareSystem
from farkas.simplex.form import BasisStatus, BoundedForm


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
        basic = [j for j in range(form.n) if basis[j] == BasisStatus.BASIC]
        tight = [v for v in range(form.n, len(basis)) if basis[v] != BasisStatus.BASIC]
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

    def solution(self, nonbasic: Sparse) -> Scaled:
        """The values of all variables, given those of the nonbasic ones."""
        form = self.form
        x = dense(nonbasic, form.n)
        right = {v: nonbasic.get(v, ZERO) - dot(row, x) for v, row in self._tight.items()}
        basic, scale = self._system.solve(right)
        numerators, denominator = over_common_denominator(list(basic.values()))
        scale *= denominator
        values = {v: value * scale for v, value in nonbasic.items()}
        values.update(zip(basic, map(mpq, numerators), strict=True))
        x = dense(values, form.n)
        for v, row in enumerate(form.rows, form.n):
            if v not in self._tight:
                tick()
                if activity := dot(row, x):
                    values[v] = activity
        return Scaled(values, scale)

    def prices(self, cost: Sparse) -> Scaled:
        """How a cost on the variables changes with each nonbasic one: reduced costs and duals."""
        form = self.form
        on_columns = {j: value for j, value in cost.items() if j < form.n}
        for v, value in cost.items():
            if v >= form.n:
                for j, a in form.rows[v - form.n].items():
                    on_columns[j] = on_columns.get(j, ZERO) + value * a
        duals, scale = self._system.solve_transposed(on_columns)
        numerators, denominator = over_common_denominator(list(duals.values()))
        scale *= denominator
        nonbasic = [status != BasisStatus.BASIC for status in self.basis]
        prices = {j: value * scale for j, value in on_columns.items() if nonbasic[j]}
        for v, y in zip(duals, map(mpq, numerators), strict=True):
            tick()
            prices[v] = y
            for j, a in self._tight[v].items():
                if nonbasic[j]:
                    prices[j] = prices.get(j, ZERO) - a * y
        return Scaled({v: price for v, price in prices.items() if price}, scale)

    @cached_property
    def primal(self) -> Scaled:
        bounds = {BasisStatus.LOWER: self.form.lower, BasisStatus.UPPER: self.form.upper}
        at = {v: bounds[p][v] for v, p in enumerate(self.basis) if p in bounds}  # type: ignore[index]
        return self.solution({v: value for v, value in at.items() if value})

    @cached_property
    def dual(self) -> Scaled:
        return self.prices(self.form.c)

    @cached_property
    def violations(self) -> Sparse:
        """For each variable outside its bounds, (that bound - its value)·`primal.scale`."""
        (values, scale), form, found = self.primal, self.form, {}
        for v, status in enumerate(self.basis):
            if status == BasisStatus.BASIC:
                value, lower, upper = values.get(v, ZERO), form.lower[v], form.upper[v]
                if lower is not None and value < lower * scale:
                    found[v] = lower * scale - value
                elif upper is not None and value > upper * scale:
                    found[v] = upper * scale - value
        return found

    @property
    def optimal(self) -> bool:
        return not self.violations and not self.improving(self.dual)

    def improving(self, prices: Scaled) -> Sparse:
        """The prices of the nonbasic variables whose bounds allow an improving move."""
        lower, upper, basis = self.form.lower, self.form.upper, self.basis
        return {
            v: price
            for v, price in prices.values.items()
            if basis[v] != (BasisStatus.UPPER if price > 0 else BasisStatus.LOWER)
            and (lower[v] is None or lower[v] != upper[v])
        }


def on_columns(vector: Scaled, n: int) -> tuple[mpq, ...]:
    """The first n entries, in lowest terms."""
    columns = {j: value for j, value in vector.values.items() if j < n}
    return dense(Scaled(columns, mpz(vector.scale)).divided(), n)
