"""Exact solutions of a square sparse system and of its transpose."""

import sys
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple, Protocol

from gmpy2 import mpq, mpz

from farkas.model.numbers import ZERO, Sparse, dense, over_common_denominator, sparse
from farkas.model.run import tick
from farkas.rational import thresholds
from farkas.rational.echelon import Echelon, TooMuchWork
from farkas.rational.lowest_terms import in_lowest_terms
from farkas.rational.wide_lifting import WideSystem


class Scaled(NamedTuple):
    """The vector values/scale. With one common denominator, sums need no long gcds."""

    values: Sparse
    scale: mpz

    def divided(self) -> Sparse:
        if self.scale == 1:
            return dict(self.values)
        if self.scale.bit_length() <= thresholds.LONG_VECTOR_BITS:
            tick()
            scale = mpq(self.scale)
            return {j: value / scale for j, value in self.values.items()}
        distinct = list(dict.fromkeys(self.values.values()))
        numerators, common = over_common_denominator(distinct)
        reduced = in_lowest_terms(numerators, self.scale * common)
        quotients = dict(zip(distinct, reduced, strict=True))
        return {j: quotients[value] for j, value in self.values.items()}


class _Core(Protocol):
    pivots: list[tuple[int, int]]

    def solve(self, right: Sequence[mpz], transposed: bool) -> tuple[list[mpz], mpz]: ...


class SquareSystem:
    """Numbered rows over as many numbered columns.

    Rows and columns with one entry are peeled off, which is most of an LP's basis. The core that
    remains is eliminated in rationals if that is quick, and else solved by p-adic lifting.
    """

    def __init__(
        self, rows: Mapping[int, Sparse], columns: Sequence[int], attempt: int = 0
    ) -> None:
        self._rows = rows
        self._columns: dict[int, Sparse] = {j: {} for j in columns}
        for i, row in rows.items():
            for j, a in row.items():
                self._columns[j][i] = a
        live_rows, live_columns = dict.fromkeys(rows), dict.fromkeys(columns)
        self._first = _peel(rows, self._columns, live_rows, live_columns)
        self._last = _peel(self._columns, rows, live_columns, live_rows)
        self._core_rows, self._core_columns = list(live_rows), list(live_columns)
        position = {j: k for k, j in enumerate(live_columns)}
        integral, self._factors = [], []
        for i in live_rows:
            inside = {position[j]: a for j, a in rows[i].items() if j in position}
            numerators, factor = over_common_denominator(list(inside.values()))
            integral.append(dict(zip(inside, numerators, strict=True)))
            self._factors.append(factor)
        self._core = _factorised(integral, attempt)
        for i, j in self._core.pivots:
            del live_rows[self._core_rows[i]], live_columns[self._core_columns[j]]
        self.spare_rows, self.spare_columns = list(live_rows), list(live_columns)
        """Without these the matrix is nonsingular. Solving needs them to be empty."""

    def solve(self, right: Sparse) -> Scaled:
        """x with rowᵢ·x = right[i]."""
        x: Sparse = {}
        _substitute(self._first, self._rows, right, 1, x)
        pairs = zip(self._core_rows, self._factors, strict=True)
        rest = [factor * _remaining(self._rows[i], right.get(i, ZERO), x) for i, factor in pairs]
        core, scale = self._solve_core(rest, transposed=False)
        x = {j: value * scale for j, value in x.items()}
        x.update(
            (j, mpq(value)) for j, value in zip(self._core_columns, core, strict=True) if value
        )
        _substitute([(i, j) for j, i in reversed(self._last)], self._rows, right, scale, x)
        return Scaled(x, scale)

    def solve_transposed(self, right: Sparse) -> Scaled:
        """y with Σ yᵢ·rowᵢ = right."""
        y: Sparse = {}
        _substitute(self._last, self._columns, right, 1, y)
        rest = [_remaining(self._columns[j], right.get(j, ZERO), y) for j in self._core_columns]
        core, scale = self._solve_core(rest, transposed=True)
        y = {i: value * scale for i, value in y.items()}
        found = zip(self._core_rows, core, self._factors, strict=True)
        y.update((i, mpq(value * factor)) for i, value, factor in found if value)
        _substitute([(j, i) for i, j in reversed(self._first)], self._columns, right, scale, y)
        return Scaled(y, scale)

    def _solve_core(self, right: list[mpq], transposed: bool) -> tuple[list[mpz], mpz]:
        numerators, denominator = over_common_denominator(right)
        if not any(numerators):
            return numerators, denominator
        solution, scale = self._core.solve(numerators, transposed)
        return solution, scale * denominator


def _peel(
    lines: Mapping[int, Sparse],
    crossing: Mapping[int, Sparse],
    live: dict[int, None],
    live_crossing: dict[int, None],
) -> list[tuple[int, int]]:
    """Remove lines with one live entry, and that entry's crossing line, while there are any."""
    is_live = live_crossing.__contains__
    counts = {i: sum(map(is_live, lines[i])) for i in live}
    waiting, peeled = [i for i, count in counts.items() if count == 1], []
    for i in waiting:
        if counts[i] == 1:
            j = next(filter(is_live, lines[i]))
            del live[i], live_crossing[j]
            peeled.append((i, j))
            for other in crossing[j]:
                if other in counts:
                    counts[other] -= 1
                    if counts[other] == 1:
                        waiting.append(other)
    return peeled


def _remaining(line: Sparse, right: mpq, x: Sparse) -> mpq:
    for j, a in line.items():
        if j in x:
            right -= a * x[j]
    return right


def _substitute(
    order: list[tuple[int, int]], lines: Mapping[int, Sparse], right: Sparse, scale: mpz, x: Sparse
) -> None:
    for i, j in order:
        tick()
        if rest := _remaining(lines[i], right[i] * scale if i in right else ZERO, x):
            x[j] = rest / lines[i][j]


def _factorised(rows: list[Sparse], attempt: int) -> _Core:
    n = len(rows)
    tiny = n <= thresholds.ALWAYS_ELIMINATED
    if tiny or sum(map(len, rows)) < thresholds.DENSE_SHARE * n * n:
        try:
            return _Eliminated(rows, None if tiny else thresholds.ELIMINATION_WORK)
        except TooMuchWork:
            if (lifted := _in_loaded_kernels(rows, attempt) or _wide(rows, attempt)) is not None:
                return lifted
    if n <= thresholds.FLINT_ORDER and (core := _Dense(rows)).pivots:
        return core
    from farkas.rational.lifting import LiftedSystem

    return LiftedSystem(rows, attempt)


def _in_loaded_kernels(rows: list[Sparse], attempt: int) -> _Core | None:
    """The kernels are the quickest once they are loaded.

    A singular matrix is left to the others, so that no answer depends on what ran before.
    """
    lifting = sys.modules.get("farkas.rational.lifting")
    if len(rows) < thresholds.LOADED_KERNEL_ORDER or not hasattr(lifting, "LiftedSystem"):
        return None
    system: _Core = lifting.LiftedSystem(rows, attempt)  # type: ignore[union-attr]
    return system if len(system.pivots) == len(rows) else None


def _wide(rows: list[Sparse], attempt: int) -> WideSystem | None:
    """Lifting without kernels, if the factors are sparse enough for the length of the answer."""
    bits = sum([max(map(abs, row.values())).bit_length() for row in rows if row])
    if bits * sum(map(len, rows)) > thresholds.LONG_PRIME_LIFTING_WORK:
        return None
    try:
        system = WideSystem(rows, thresholds.LONG_PRIME_PRODUCTS, attempt)
    except TooMuchWork:
        return None
    return system if bits * system.entries <= thresholds.LONG_PRIME_LIFTING_WORK else None


class _Eliminated:
    def __init__(self, rows: list[Sparse], budget: int | None) -> None:
        exact = {i: {j: mpq(a) for j, a in row.items()} for i, row in enumerate(rows)}
        self._echelon = Echelon(exact, stable=False, budget=budget)
        self.pivots = [(i, column) for i, (column, _, _) in self._echelon.pivots.items()]

    def solve(self, right: Sequence[mpz], transposed: bool) -> tuple[list[mpz], mpz]:
        given = sparse(map(mpq, right))
        solution = self._echelon.express(given)[0] if transposed else self._echelon.solve(given)
        return over_common_denominator(dense(solution, len(right)))


class _Dense:
    """FLINT's dense solver. It has no pivots unless the matrix is proven nonsingular."""

    def __init__(self, rows: list[Sparse]) -> None:
        import flint

        n, self._flint = len(rows), flint
        entries = [0] * (n * n)
        for start, row in zip(range(0, n * n, n or 1), rows, strict=True):
            for j, a in row.items():
                entries[start + j] = int(a)
        self._matrix: Any = flint.fmpz_mat(n, n, entries)
        regular = flint.nmod_mat(self._matrix, 2**31 - 1).rank() == n
        self.pivots = [(i, i) for i in range(n) if regular]

    def solve(self, right: Sequence[mpz], transposed: bool) -> tuple[list[mpz], mpz]:
        matrix = self._matrix.transpose() if transposed else self._matrix
        column = self._flint.fmpz_mat(len(right), 1, list(map(int, right)))
        numerators, denominator = matrix.solve(column).numer_denom()
        return [mpz(int(value)) for value in numerators.entries()], mpz(int(denominator))
