"""Exact scalings of a semidefinite program, by powers of two, into the range of floats.

Variable j gets the exponent s[j], and the constants get s[n]. Each row of a block gets an exponent
d, so that F(x) becomes 2^s[n]·D·F(x)·D with D = diag(2^d). A linear row and the objective count as
blocks of order 1.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import islice

import numpy as np
from gmpy2 import mpq
from scipy.sparse import csr_array
from scipy.sparse.linalg import lsqr

from farkas.model.numbers import Sparse, Vector
from farkas.model.program import Column, Constraint, LinearProgram
from farkas.model.run import tick
from farkas.model.semidefinite import Pencil, SemidefiniteProgram, Symmetric
from farkas.rational.sparse import magnitude
from farkas.rational.thresholds import (
    EQUILIBRATION_PASSES,
    FITTING_STEPS,
    MAX_ROW_SCALED_ORDER,
    MAX_UNITS,
    MODERATE_BITS,
)


def times_power(value: mpq, exponent: int) -> mpq:
    """value·2^exponent"""
    return value * mpq(2) ** exponent if exponent else value


def congruent(matrix: Symmetric, exponents: Sequence[int], shift: int = 0) -> Symmetric:
    """2^shift·D·matrix·D, where D = diag(2^exponents)."""
    tick()
    return {
        (i, j): times_power(a, exponents[i] + exponents[j] + shift) for (i, j), a in matrix.items()
    }


@dataclass(frozen=True)
class SdpScaling:
    """The exponents. Those of `rows` go with `linear.rows`; `columns` ends with the constants'."""

    columns: tuple[int, ...]
    rows: tuple[int, ...]
    blocks: tuple[tuple[int, ...], ...]
    objective: int

    @classmethod
    def identity(cls, program: SemidefiniteProgram) -> "SdpScaling":
        lp, blocks = program.linear, tuple([(0,) * pencil.order for pencil in program.pencils])
        return cls((0,) * (lp.n + 1), (0,) * len(lp.rows), blocks, 0)

    def apply(self, program: SemidefiniteProgram) -> SemidefiniteProgram:
        """The scaled program, whose rows are in the same order."""
        if self == self.identity(program):
            return program
        lp, s, constraints = program.linear, self.columns, []

        def scaled(terms: Sparse, d: int) -> Sparse:
            tick()
            return {j: times_power(a, 2 * d + s[j]) for j, a in terms.items()}

        for i, (row, d) in enumerate(zip(lp.rows, self.rows, strict=True)):
            b = times_power(row.b, 2 * d + s[-1])
            sides = b if row.equation else None, b
            constraints.append(Constraint(f"r{i}", scaled(row.terms, d), *sides))
        pencils = []
        for pencil, D in zip(program.pencils, self.blocks, strict=True):
            terms = {j: congruent(matrix, D, s[j]) for j, matrix in pencil.terms.items()}
            pencils.append(Pencil(pencil.order, congruent(pencil.constant, D, s[-1]), terms))
        columns = tuple([Column(column.name, None) for column in lp.columns])
        objective = None if lp.objective is None else scaled(lp.objective, self.objective)
        linear = LinearProgram(columns, tuple(constraints), objective, lp.maximize)
        return SemidefiniteProgram(linear, tuple(pencils))

    def point(self, x: Vector) -> Vector:
        """The original point or ray, for one of the scaled program."""
        unit = self.columns[-1]
        return tuple([times_power(a, s - unit) for a, s in zip(x, self.columns[:-1], strict=True)])

    def value(self, value: mpq) -> mpq:
        """Likewise a value of the objective, without its constant."""
        return times_power(value, -2 * self.objective - self.columns[-1])


def scalings(program: SemidefiniteProgram) -> Iterator[SdpScaling]:
    """Scalings to try in turn. A program of moderate numbers is only taken as it is.

    No single scaling suits all programs: a far side may decide the optimum or play no part.
    """
    sizes, identity = _Sizes(program), SdpScaling.identity(program)
    if (abs(sizes.bits) <= MODERATE_BITS).all():
        yield identity
        return
    if as_given_first := sizes.has_moderate_maxima():
        yield identity
    tried: list[np.ndarray] = []
    for start in sizes.starts():
        exponents = sizes.equilibrated(start)
        bits = np.maximum(sizes.after(exponents), -4 * MODERATE_BITS)
        if all(abs(bits - other).max() > MODERATE_BITS / 4 for other in tried):
            tried.append(bits)
            yield sizes.scaling(exponents)
    if not as_given_first:
        yield identity


class _Sizes:
    """log₂ of each nonzero number, and the three exponents that are added to it.

    A vector of exponents lists the columns, the objective, the linear rows and the blocks' rows.
    """

    def __init__(self, program: SemidefiniteProgram) -> None:
        lp = program.linear
        self._n = n = lp.n
        self._objective, self._blocks = n + 1, []
        lines = [lp.objective or {}, *[row.terms | {n: row.b} for row in lp.rows]]
        table = [
            (i, i, j, magnitude(a))
            for i, terms in enumerate(lines, self._objective)
            for j, a in terms.items()
            if a
        ]
        self._rows_end = self._count = self._objective + len(lines)
        for pencil in program.pencils:
            by_rows = pencil.order <= MAX_ROW_SCALED_ORDER
            self._blocks.append(at := [self._count + i * by_rows for i in range(pencil.order)])
            self._count += pencil.order
            for j, matrix in (pencil.terms | {n: pencil.constant}).items():
                tick()
                table += [(at[i], at[k], j, magnitude(a)) for (i, k), a in matrix.items() if a]
        entries = np.array(table, dtype=np.int64).reshape(-1, 4).T
        self._left, self._right, self._column, self.bits = entries
        self._is_cost, self._is_constant = self._left == self._objective, self._column == n

    def after(self, exponents: np.ndarray) -> np.ndarray:
        """log₂ of the scaled numbers."""
        return self.bits + exponents[self._left] + exponents[self._right] + exponents[self._column]

    def has_moderate_maxima(self) -> bool:
        """Whether the largest number of each row and column is moderate."""
        maxima = self._maxima(self.bits, self._left, self._right, self._column)
        return bool((abs(maxima) <= MODERATE_BITS).all())

    def starts(self) -> Iterator[np.ndarray]:
        """Exponents that fix the sizes of the variables, the likeliest first."""
        coefficients = ~self._is_cost & ~self._is_constant
        yield self._fitted(~self._is_cost)
        yield (unscaled := np.zeros(self._count))
        yield self._fitted(np.ones_like(coefficients))
        for start in (self._fitted(coefficients), unscaled):
            for unit in islice(self._units(start, coefficients), MAX_UNITS):
                yield start - unit * (np.arange(self._count) == self._n)

    def equilibrated(self, start: np.ndarray) -> np.ndarray:
        """Whole exponents with which the largest number of each row and column is about 1."""
        exponents, kept = start.copy(), ~self._is_cost
        for _ in range(EQUILIBRATION_PASSES):
            tick()
            exponents -= self._maxima(self.after(exponents), self._left, self._right) / 2
        exponents = np.rint(exponents)
        exponents -= self._maxima(self.after(exponents)[kept], self._column[kept])
        costs = self.after(exponents)[self._is_cost]
        exponents[self._objective] -= costs.max() // 2 if len(costs) else 0
        return exponents

    def scaling(self, exponents: np.ndarray) -> SdpScaling:
        whole = list(map(int, exponents))
        blocks = tuple([tuple([whole[i] for i in block]) for block in self._blocks])
        columns, rows = whole[: self._objective], whole[self._objective + 1 : self._rows_end]
        return SdpScaling(tuple(columns), tuple(rows), blocks, whole[self._objective])

    def _fitted(self, chosen: np.ndarray) -> np.ndarray:
        """Least squares on the logarithms of the chosen numbers, as Curtis and Reid scale."""
        tick()
        if not (count := int(chosen.sum())):
            return np.zeros(self._count)
        places = np.concatenate([each[chosen] for each in (self._left, self._right, self._column)])
        entries = np.ones(3 * count), (np.tile(np.arange(count), 3), places)
        matrix = csr_array(entries, shape=(count, self._count))
        return lsqr(matrix, -1.0 * self.bits[chosen], iter_lim=FITTING_STEPS)[0]

    def _units(self, exponents: np.ndarray, coefficients: np.ndarray) -> Iterator[float]:
        """Distinct values of log₂(a constant / the coefficients in its row), smallest first."""
        bits, left, right = self.after(exponents), self._left, self._right
        steepest = self._maxima(bits[coefficients], left[coefficients], right[coefficients])
        last = -np.inf
        for unit in np.unique((bits - (steepest[left] + steepest[right]) / 2)[self._is_constant]):
            if unit > last + MODERATE_BITS / 2:
                yield (last := unit)

    def _maxima(self, bits: np.ndarray, *groups: np.ndarray) -> np.ndarray:
        """For each exponent, the largest of the bits that `groups` assigns to it, or else 0."""
        maxima = np.full(self._count, -np.inf)
        for group in groups:
            np.maximum.at(maxima, group, bits)
        return np.where(np.isfinite(maxima), maxima, 0)
