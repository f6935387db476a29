"""A semidefinite program from matrices."""

from collections.abc import Iterator, Mapping
from numbers import Integral
from typing import Any

from farkas.model.errors import InputError
from farkas.model.limits import check_limit
from farkas.model.numbers import (
    ZERO,
    Floats,
    Sparse,
    as_sequence,
    brief,
    check_floats,
    exact,
    exact_vector,
    quoted,
    sparse,
    table_rows,
)
from farkas.model.options import documents_options
from farkas.model.program import Column, Constraint, LinearProgram, as_read
from farkas.model.semidefinite import Pencil, SemidefiniteProgram, Symmetric


@documents_options
def program(
    objective: Any,
    inequalities: Any,
    *,
    equations: Any = (),
    maximize: bool = False,
    floats: Floats = "decimal",
) -> SemidefiniteProgram:
    """Optimise objective·x where C + Σ x[j]·A[j] is semidefinite for each (C, A[0], A[1], …).

    Parameters
    ----------
    objective : sequence, mapping or None
        The coefficients. None asks for a feasible point.
    inequalities : sequence
        Each is (C, A[0], A[1], …) or (C, {j: A[j]}). A matrix is dense, SciPy-sparse, or {(i, j):
        entry}, where one triangle is enough.
    equations : sequence
        Pairs (a, b), for a·x = b, with a dense or {j: a[j]}.
    maximize : bool
        Whether to maximise.

    Returns
    -------
    SemidefiniteProgram
        The program, for `solve`.

    Raises
    ------
    InputError
        If an entry is no number, or the sizes do not agree.

    Examples
    --------
    >>> program([1, 1], [({(0, 1): 1}, {(0, 0): 1}, {(1, 1): 1})]).pencils[0].order
    2
    """
    floats = check_floats(floats)
    widths = _Widths()
    objective = None if objective is None else _vector(objective, "objective", floats, widths)
    pencils = [
        _pencil(each, f"inequalities[{k}]", floats, widths)
        for k, each in enumerate(as_sequence(inequalities, "inequalities"))
    ]
    constraints = []
    for k, each in enumerate(as_sequence(equations, "equations")):
        if len(pair := as_sequence(each, what := f"equations[{k}]")) != 2:
            raise InputError(f"{what} must be a pair (a, b), not {quoted(each)}")
        b = _number(pair[1], what, floats)
        constraints.append(Constraint(what, _vector(pair[0], what, floats, widths), b, b))
    columns = tuple([Column(f"x{j}", None) for j in range(widths.agreed("variables"))])
    linear = LinearProgram(columns, tuple(constraints), objective, maximize)
    return SemidefiniteProgram(as_read(linear, floats), tuple(pencils))


class _Widths:
    """A size that sequences state, and that the keys of mappings bound from below."""

    def __init__(self) -> None:
        self.stated: dict[int, str] = {}
        self._least, self._user = 0, ""

    def index(self, key: Any, what: str) -> int:
        if not isinstance(key, Integral) or int(key) < 0:
            raise InputError(f"{what} has the index {quoted(key)}, which is no integer from 0 up")
        if int(key) >= self._least:
            self._least, self._user = int(key) + 1, what
        return int(key)

    def agreed(self, unit: str) -> int:
        (size, source), *others = self.stated.items() or [(self._least, self._user)]
        if others:
            raise InputError(f"{source} has {size} {unit}, but {others[0][1]} has {others[0][0]}")
        if size < self._least:
            index = f"{self._user} uses the index {self._least - 1}"
            raise InputError(f"{source} has {size} {unit}, but {index}")
        check_limit("size", size, f"the number of {unit} in {source}")
        return size


def _number(value: Any, what: str, floats: Floats) -> Any:
    try:
        return exact(value, floats)
    except InputError as error:
        raise InputError(f"{what}: {error}") from None


def _vector(values: Any, what: str, floats: Floats, widths: _Widths) -> Sparse:
    if isinstance(values, Mapping):
        return {widths.index(j, what): _number(a, what, floats) for j, a in values.items()}
    vector = exact_vector(values, what, floats)
    widths.stated.setdefault(len(vector), what)
    return sparse(vector)


def _pencil(inequality: Any, what: str, floats: Floats, widths: _Widths) -> Pencil:
    if not (parts := as_sequence(inequality, what)):
        raise InputError(f"{what} must start with its constant matrix")
    orders, first = _Widths(), parts[1] if len(parts) == 2 else None
    by_variable = isinstance(first, Mapping) and not hasattr(first, "tocoo")
    if by_variable and not any(isinstance(key, tuple) for key in parts[1]):
        given = [(widths.index(j, what), f"{what}[1][{j}]", A) for j, A in parts[1].items()]
    else:
        widths.stated.setdefault(len(parts) - 1, what)
        given = [(j, f"{what}[{j + 1}]", A) for j, A in enumerate(parts[1:])]
    constant = _symmetric(parts[0], f"{what}[0]", floats, orders)
    terms = {j: _symmetric(A, name, floats, orders) for j, name, A in given}
    if not (order := orders.agreed("rows")):
        raise InputError(f"{what} has no entries")
    return Pencil(order, constant, {j: A for j, A in terms.items() if A})


def _symmetric(matrix: Any, what: str, floats: Floats, orders: _Widths) -> Symmetric:
    entries = {
        (i, j): _number(a, f"{what}[{i}, {j}]", floats)
        for i, j, a in _entries(matrix, what, orders)
    }
    halved = isinstance(matrix, Mapping) and not hasattr(matrix, "tocoo")
    for (i, j), a in entries.items():
        if (mirror := entries.get((j, i), a if halved else ZERO)) != a:
            values = f"({i}, {j}) is {brief(a)} and ({j}, {i}) is {brief(mirror)}"
            raise InputError(f"{what} is not symmetric: {values}")
    return {(min(place), max(place)): a for place, a in entries.items() if a}


def _entries(matrix: Any, what: str, orders: _Widths) -> Iterator[tuple[int, int, Any]]:
    if hasattr(matrix, "tocoo"):
        listed = matrix.tocoo(copy=True)
        listed.sum_duplicates()
        if len(listed.shape) != 2 or listed.shape[0] != listed.shape[1]:
            raise InputError(f"{what} must be square, and has the shape {listed.shape}")
        orders.stated.setdefault(listed.shape[0], what)
        yield from zip(listed.row.tolist(), listed.col.tolist(), listed.data, strict=True)
    elif isinstance(matrix, Mapping):
        for key, a in matrix.items():
            if not isinstance(key, tuple) or len(key) != 2:
                raise InputError(f"{what} has the key {quoted(key)}, which is no pair (i, j)")
            yield orders.index(key[0], what), orders.index(key[1], what), a
    else:
        rows = table_rows(matrix, what)
        orders.stated.setdefault(len(rows), what)
        for i, row in enumerate(rows):
            if len(values := as_sequence(row, f"{what}[{i}]")) != len(rows):
                raise InputError(f"{what} must be square: row {i} has {len(values)} entries")
            yield from ((i, j, a) for j, a in enumerate(values))
