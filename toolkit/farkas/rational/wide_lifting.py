"""p-adic lifting with a prime of many words, for systems whose factors stay sparse.

One step gains as much as fifty steps of a kernel, so the interpreter's overhead hardly counts, and
nothing has to be loaded or converted.
"""

import heapq
from collections.abc import Iterable, Iterator, Sequence
from operator import mul

import gmpy2
from gmpy2 import mpz

from farkas.model.numbers import Sparse
from farkas.model.run import tick
from farkas.rational.echelon import TooMuchWork
from farkas.rational.reconstruction import PadicSystem
from farkas.rational.sparse import transpose

_PRIME = mpz(2) ** 1279 - 1
"""At this length a product costs about as much as the call that asks for it."""


class WideSystem(PadicSystem[list[mpz]]):
    """A = L·D·U modulo the prime, with unit triangles. `budget` bounds the elimination's products.

    A matrix may be singular modulo a prime by accident; each `attempt` uses another.
    """

    def __init__(self, rows: Sequence[Sparse], budget: int, attempt: int = 0) -> None:
        super().__init__(rows, gmpy2.next_prime(_PRIME >> (767 + attempt)) if attempt else _PRIME)
        self.pivots = []
        self._inverses: list[mpz] = []
        self._lower: list[Sparse] = [{} for _ in rows]
        """For each row, the multiples of earlier rows that were taken from it."""
        self._upper: list[Sparse] = [{} for _ in rows]
        """For each column, the rest of the row that has its pivot there, over that pivot."""
        self._eliminate(budget)
        self.entries = sum(map(len, self._lower + self._upper)) + len(rows)

    def _eliminate(self, budget: int) -> None:
        """Short rows first, in their emptiest column. An entry is reduced only when it is used."""
        p, active = self._p, {i: dict(row) for i, row in enumerate(self._rows)}
        holders = [set(column) for column in transpose(self._rows, len(self._rows))]
        queue = sorted((len(row), i) for i, row in active.items())
        while queue:
            length, i = heapq.heappop(queue)
            if i not in active or len(active[i]) != length:
                continue
            for j in active[i]:
                holders[j].remove(i)
            if not (row := {j: r for j, a in active.pop(i).items() if (r := a % p)}):
                continue
            column = min(row, key=lambda j: len(holders[j]))
            if (budget := budget - len(row) * len(holders[column])) < 0:
                raise TooMuchWork
            inverse = gmpy2.invert(row.pop(column), p)
            self.pivots.append((i, column))
            self._inverses.append(inverse)
            self._upper[column] = {j: a * inverse % p for j, a in row.items()}
            for other in holders[column]:
                tick()
                target = active[other]
                if multiple := target.pop(column) * inverse % p:
                    self._lower[other][i] = multiple
                    for j, a in row.items():
                        if j in target:
                            target[j] -= multiple * a
                        else:
                            target[j] = -multiple * a
                            holders[j].add(other)
                heapq.heappush(queue, (len(target), other))

    def _expansion(self, right: Sequence[mpz], transposed: bool) -> Iterator[list[mpz]]:
        p, rows, lower, upper, pivots = self._p, self._rows, self._lower, self._upper, self.pivots
        if transposed:
            rows, lower, upper = [transpose(m, len(m)) for m in (rows, upper, lower)]
            pivots = [(j, i) for i, j in pivots]
        forward = [(i, [*lower[i].items()]) for i, _ in pivots if lower[i]]
        steps = zip(pivots, self._inverses, strict=True)
        backward = [(i, j, inverse, [*upper[j].items()]) for (i, j), inverse in steps][::-1]
        residual = list(right)
        while True:
            tick()
            z, x = list(residual), [mpz(0)] * len(residual)
            for i, line in forward:
                total = z[i]
                for k, a in line:
                    total -= a * z[k]
                z[i] = total % p
            for i, j, inverse, line in backward:
                total = z[i] * inverse
                for k, a in line:
                    total -= a * x[k]
                x[j] = total % p
            yield x
            for i, row in enumerate(rows):
                total = residual[i]
                for k, a in row.items():
                    total -= a * x[k]
                residual[i] = total // p

    def _combined(self, block: list[mpz], weights: list[int]) -> tuple[mpz, int]:
        return sum(map(mul, block, weights)), 1

    def _residues(self, blocks: list[list[mpz]], count: int) -> Iterable[mpz]:
        digits, base = blocks[:count], self._p
        while len(digits) > 1:
            tick()
            pairs = zip(digits[::2], digits[1::2], strict=False)
            joined = [[a + b * base for a, b in zip(*pair, strict=True)] for pair in pairs]
            digits, base = joined + digits[2 * len(joined) :], base * base
        return digits[0]
