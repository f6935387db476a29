"""A lower bound on the rank of sparse rows, by elimination modulo a number."""

import heapq
import math
from collections import defaultdict
from collections.abc import Iterable

from farkas.model.numbers import Sparse, over_common_denominator
from farkas.model.run import tick


def pivot_columns(vectors: Iterable[Sparse], modulus: int) -> set[int]:
    """Columns in which as many of the rows form a nonsingular matrix.

    Every pivot is a unit, so the determinant is nonzero whether or not the modulus is prime.
    The shortest row goes first, which keeps the rows sparse.
    """
    rows = dict(enumerate([_residues(vector, modulus) for vector in vectors]))
    users: defaultdict[int, set[int]] = defaultdict(set)
    for i, row in rows.items():
        for j in row:
            users[j].add(i)
    queue, pivots = sorted([(len(row), i) for i, row in rows.items()]), set()
    while queue:
        length, i = heapq.heappop(queue)
        if i not in rows or len(rows[i]) != length:
            continue
        tick()
        row = rows.pop(i)
        for j in row:
            users[j].remove(i)
        if not (units := [j for j, a in row.items() if math.gcd(a, modulus) == 1]):
            continue
        pivots.add(pivot := min(units, key=lambda j: len(users[j])))
        inverse = pow(row[pivot], -1, modulus)
        for k in list(users[pivot]):
            other = rows[k]
            factor = other[pivot] * inverse % modulus
            for j, a in row.items():
                if value := (other.get(j, 0) - factor * a) % modulus:
                    other[j] = value
                    users[j].add(k)
                elif other.pop(j, 0):
                    users[j].remove(k)
            heapq.heappush(queue, (len(other), k))
    return pivots


def _residues(vector: Sparse, modulus: int) -> dict[int, int]:
    numerators, _ = over_common_denominator(list(vector.values()))
    pairs = zip(vector, numerators, strict=True)
    return {j: residue for j, a in pairs if (residue := int(a % modulus))}
