"""A user's matrix as sparse rows, and its kernel in basic form, split into independent blocks."""

import numbers
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from farkas.model.errors import InputError
from farkas.model.limits import check_limit
from farkas.model.numbers import ZERO, Sparse, as_sequence, exact_vector, quoted, sparse
from farkas.rational.echelon import Echelon, TooMuchWork
from farkas.rational.sparse import transpose


@dataclass(frozen=True)
class Block:
    """Columns of which every two share a circuit. In the kernel, xᵢ = basic[i]·x."""

    free: list[int]
    basic: dict[int, Sparse]

    def completed(self, x: Sparse) -> Sparse:
        """The kernel's vector with these values in the free columns."""
        g = dict(x)
        for i, row in self.basic.items():
            if value := sum([row[j] * v for j, v in x.items() if j in row], ZERO):
                g[i] = value
        return g


def read_matrix(matrix: Any) -> tuple[list[Sparse], int]:
    """Rows and width of a SciPy matrix, or of rows given as sequences or {column: value}."""
    widths = set()
    if hasattr(matrix, "tolil"):
        lists = matrix.tolil()
        widths.add(lists.shape[1])
        matrix = [dict(zip(*row, strict=True)) for row in zip(lists.rows, lists.data, strict=True)]
    elif hasattr(matrix, "tolist") and len(getattr(matrix, "shape", ())) == 2:
        widths.add(matrix.shape[1])
        matrix = matrix.__array__() if hasattr(matrix, "dtype") else matrix.tolist()
    rows, reach = [], 0
    for i, row in enumerate(as_sequence(matrix, "the matrix")):
        if isinstance(row, Mapping):
            for j in row:
                if not isinstance(j, numbers.Integral) or int(j) < 0:
                    raise InputError(f"row {i}: {quoted(j)} is not the number of a column")
                reach = max(reach, int(j) + 1)
            values = exact_vector(list(row.values()), f"row {i}")
            rows.append({int(j): v for j, v in zip(row, values, strict=True) if v})
        else:
            values = exact_vector(row, f"row {i}")
            if widths and len(values) not in widths:
                raise InputError(f"row {i} has {len(values)} entries, not {min(widths)}")
            widths.add(len(values))
            rows.append(sparse(values))
    n = min(widths, default=reach)
    if reach > n:
        raise InputError(f"a row names column {reach - 1}, but the matrix has {n} columns")
    return rows, n


def columns_of(rows: Sequence[Sparse], n: int) -> list[Sparse]:
    """The transpose of a user's matrix, if its width is within the limit on size."""
    check_limit("size", n, f"a matrix with {quoted(n)} columns")
    return transpose(rows, n)


def blocks(rows: Sequence[Sparse], n: int, budget: int | None = None) -> list[Block]:
    """The connected components of the columns' matroid, without the columns in no circuit."""
    echelon = Echelon(dict(enumerate(columns_of(rows, n))), stable=False, budget=budget)
    fundamental, work = {}, 0
    for j in sorted(echelon.dependent):
        fundamental[j] = echelon.dependency(j)
        del fundamental[j][j]
        words = [1 + v.denominator.bit_length() // 64 for v in fundamental[j].values()]
        work += 4 * sum(words) + len(echelon.pivots) // 16
        if budget is not None and work > budget:
            raise TooMuchWork
    basic: dict[int, Sparse] = {}
    for j, circuit in fundamental.items():
        for i, value in circuit.items():
            basic.setdefault(i, {})[j] = value
    parts, placed = [], set()
    for start in fundamental:
        if start in placed:
            continue
        block = Block([start], {})
        placed.add(start)
        for j in block.free:  # grows while it is read
            for i in fundamental[j].keys() & basic.keys():
                block.basic[i] = basic.pop(i)
                block.free.extend(sorted(block.basic[i].keys() - placed))
                placed.update(block.basic[i])
        parts.append(block)
    return parts
