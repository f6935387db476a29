"""An LP whose rows come from an oracle. Importing this module loads no solver."""

from collections.abc import Callable, Hashable, Iterable, Mapping, Sized
from typing import Any, Self

from farkas.certificates.proofs import Certificate, Statement
from farkas.certificates.verdict import Verdict
from farkas.certificates.verification import UserProgram
from farkas.lp.named_points import indexed_answer, named_point
from farkas.lp.program_definition import check_against_program
from farkas.model.arguments import check_dimension, check_function, positive_integer
from farkas.model.errors import InputError
from farkas.model.limits import check_limit
from farkas.model.names import Positions, name_text
from farkas.model.numbers import (
    Floats,
    Sparse,
    as_sequence,
    check_floats,
    exact,
    exact_vector,
    quoted,
    sparse,
)
from farkas.model.oracle import FloatOracle
from farkas.model.program import Column, LinearProgram
from farkas.model.public_types import Coefficients
from farkas.model.row import Row, checked_rows
from farkas.model.wording import counted


class OracleProgram(UserProgram):
    """Optimise c·x over the points that satisfy the `known` rows and that `oracle` accepts.

    Parameters
    ----------
    c : sequence, mapping or None
        The objective. A mapping goes from indices or `names` to coefficients. None asks only for
        a feasible point.
    oracle : callable
        `oracle(x)` gets a tuple of `mpq` that satisfies the known rows. It returns None if x is
        feasible, else a violated `Row` or a list of them, out of finitely many. Without an oracle
        the known rows are the whole problem.
    maximize : bool
        Whether to maximise.
    known : iterable of Row
        Rows given up front, such as equations.
    bounds : pair, sequence of pairs or mapping
        One (lower, upper), or one for each variable, with None for no bound. A mapping goes from
        indices or `names` to pairs. By default the variables are free.
    names : iterable of hashable
        A different name for each variable: any hashable values but integers. Rows may be keyed
        by them, and queries indexed by them. The certificate keeps them, and the result then has
        `values`, `multipliers` and `reduced_costs`.
    row_of : callable
        `row_of(label)` returns the exact `Row` that a label stands for, and raises `ValueError` if
        it stands for none. It defines the polyhedron, which the oracles only search.
    float_oracle : callable
        A cheap oracle on a NumPy array, for early rounds. Only `oracle` can accept a point. Its
        rows with floats other than small whole numbers only steer the queries, unless `row_of`
        rebuilds them; its other rows must be valid.
    recession : callable
        `recession(d)` returns None if a·d ≤ 0 for every row, else a row with a·d > 0. Only a proof
        of unboundedness needs it.
    facet_complexity : int
        A bound φ on the encoding length of the rows that describe the polyhedron. With it,
        `oracle(x)` may return just a vector a with a·x > a·y for all its points y, and `recession`
        is not called.
    floats : str
        "decimal" reads the float 0.1 as 1/10, and "binary" as the double's own value. "rounded"
        also reads 0.1 + 0.2 as 3/10, and the answer then says that the data was rounded.
    n : int
        The number of variables, if no other argument shows it.

    Attributes
    ----------
    statement : Statement
        The objective, the known rows and the bounds, in exact numbers.

    Examples
    --------
    >>> import farkas
    >>> cap = lambda x: Row([3, 3], 1) if 3 * sum(x) > 1 else None
    >>> program = OracleProgram({"b": 1}, cap, maximize=True, bounds=(0, 1), names=["a", "b"])
    >>> print(farkas.solve(program).values["b"])
    1/3
    """

    hint: Callable[[], Any] | None = None
    positions = Positions()
    """Of the user's `names`; empty without them."""
    is_internal = False
    """True from `from_statement`. The oracle then takes `mpq`, and `start` is not trusted."""

    def __init__(
        self,
        c: Coefficients | None,
        oracle: Callable[..., Any] | None = None,
        *,
        maximize: bool = False,
        known: Iterable[Row] = (),
        bounds: Any = None,
        names: Iterable[Hashable] | None = None,
        row_of: Callable[[Any], Row] | None = None,
        float_oracle: FloatOracle | None = None,
        recession: Callable[..., Any] | None = None,
        facet_complexity: int | None = None,
        floats: Floats = "decimal",
        n: int | None = None,
    ) -> None:
        self.floats = floats = check_floats(floats)
        self.oracle, self.recession, self.float_oracle = oracle, recession, float_oracle
        self.row_of, self.has_bounds = row_of, bounds is not None
        for name in ("oracle", "recession", "float_oracle", "row_of"):
            if (function := getattr(self, name)) is not None:
                check_function(function, name)
        if recession is not None and oracle is None:
            raise InputError("recession needs an exact oracle beside it, to have the last word")
        if maximize not in (True, False):
            raise InputError(f"maximize must be True or False, not {quoted(maximize)}")
        if facet_complexity is not None:
            facet_complexity = positive_integer(facet_complexity, "facet_complexity")
        if names is not None:
            self.positions = Positions.of(names)
            names = tuple(self.positions)
        known = tuple(known) if isinstance(known, Iterable) else known
        objective, n = _objective(
            c, n, None if names is None else self.positions, known, bounds, floats
        )
        if names is not None and len(names) != n:
            raise InputError(f"there are {len(names)} names for {n} variables")
        rows = checked_rows(known, "known", n, floats, self.positions)
        if bounds is not None:
            if isinstance(bounds, Mapping):
                bounds = _listed_bounds(bounds, self.positions, n)
            rows += _bound_rows(bounds, names or tuple([f"x[{j}]" for j in range(n)]), floats)
        floats.warn()
        self.statement = Statement(
            n,
            rows,
            complete=oracle is None and float_oracle is None,
            objective=objective,
            maximize=bool(maximize) or objective is None,
            names=names,
            facet_complexity=None if oracle is None else facet_complexity,
            rounded=floats.rounded,
        )

    @classmethod
    def from_statement(
        cls,
        statement: Statement,
        oracle: Callable[..., Any] | None,
        *,
        float_oracle: FloatOracle | None = None,
        hint: Callable[[], Any] | None = None,
        row_of: Callable[[Hashable], Row] | None = None,
    ) -> Self:
        """For farkas's own use: a program from data that is exact and checked already.

        `row_of` builds the oracle's row with a given label, or raises `ValueError` or `Refusal`.
        With it a run can go on from the rows of `start`.
        """
        program = cls.__new__(cls)
        program.oracle, program.float_oracle, program.recession = oracle, float_oracle, None
        program.floats, program.has_bounds = check_floats("decimal"), False
        program.statement, program.is_internal = statement, True
        program.hint, program.row_of = hint, row_of
        return program

    def indexed(self, row: Row) -> Row:
        """A user's row with indices in place of names, read under the program's `floats`."""
        return row.by_index(self.positions).read_as(self.floats)

    def query(self, x: Any) -> Any:
        """A tuple or an array as a user's function gets it: also indexable by `names`, if any."""
        return named_point(x, self.positions) if self.positions else x

    def on_indices(self, function: Callable[..., Any] | None, name: str) -> Any:
        """An oracle that may use `names`, as one that uses positions. Errors call it `name`."""
        if function is None or not self.positions:
            return function

        def call(x: Any, *denominator: int) -> Any:
            answer = function(self.query(x), *denominator)
            return indexed_answer(answer, self.positions, name, x)

        return call

    @property
    def indexed_row_of(self) -> Any:
        """`row_of`, with indices in place of names in its rows."""
        if (row_of := self.row_of) is None or not self.positions:
            return row_of
        return lambda label: indexed_answer(row_of(label), self.positions, "function row_of", None)

    def _verdict_on(self, certificate: Certificate, numbers: str) -> Verdict:
        return check_against_program(certificate, self, numbers)

    def __repr__(self) -> str:
        n, rows = self.statement.n, len(self.statement.rows)
        return f"<OracleProgram: {counted(n, 'variable')}, {counted(rows, 'known row')}>"


def _objective(
    c: Any, n: Any, names: Positions | None, known: Any, bounds: Any, floats: Floats
) -> tuple[Sparse | None, int]:
    """The costs by index, and the number of variables."""
    if n is not None:
        n = check_dimension(n)
        check_limit("size", n, f"the dimension {quoted(n)}")
    if c is not None and not isinstance(c, Mapping):
        vector = exact_vector(c, "the objective", floats)
        if n not in (None, len(vector)):
            raise InputError(f"the objective has {len(vector)} entries, but n is {n}")
        return sparse(vector), len(vector)
    indexed = (names or Positions()).by_index(c or {}, "the objective")
    costs = None if c is None else _costs(indexed, floats)
    if n is None:
        n = infer_dimension(known, bounds) if names is None else len(names)
    if n is None:
        given = "None" if c is None else "a mapping"
        raise InputError(
            f"an objective given as {given} does not say how many variables there are: "
            "give names, a pair of bounds for each variable, or known rows that use them all"
        )
    if (last := max(indexed, default=-1)) >= n:
        raise InputError(f"the objective uses index {last}, but there are only {n} variables")
    return costs, n


def _costs(costs: Mapping[int, Any], floats: Floats) -> Sparse:
    try:
        return Row({j: exact(cost, floats) for j, cost in costs.items()}, 0).terms
    except InputError as error:
        raise InputError(f"the objective: {error}") from None


def infer_dimension(known: Any, bounds: Any, of_start: int | None = None) -> int | None:
    """The number of variables, from the first argument that shows it."""
    if (pairs := _pairs_in(bounds)) > 1:
        return pairs
    rows = [row for row in known if isinstance(row, Row)] if isinstance(known, tuple) else []
    for n in (*[row.length for row in rows], of_start):
        if n is not None:
            return n
    used = {j for row in rows for j in row.terms if isinstance(j, int)}
    if used and len(used) == max(used) + 1:
        return len(used)
    return pairs or None


def _pairs_in(bounds: Any) -> int:
    """The length of a list of pairs, or of SciPy's `Bounds`; 0 for a bare pair."""
    if hasattr(bounds, "lb"):
        return len(bounds.lb)
    if (
        isinstance(bounds, Mapping)
        or not isinstance(bounds, Sized)
        or not getattr(bounds, "ndim", 1)
    ):
        return 0
    first = next(iter(bounds), None) if isinstance(bounds, Iterable) else None
    return len(bounds) if isinstance(first, Sized) and not isinstance(first, str) else 0


def _listed_bounds(bounds: Mapping[Any, Any], positions: Positions, n: int) -> list[Any]:
    """A pair for each variable. One that the mapping leaves out is free."""
    pairs: list[Any] = [(None, None)] * n
    for key, (j, pair) in zip(bounds, positions.by_index(bounds, "bounds").items(), strict=True):
        if not 0 <= j < n:
            raise InputError(f"bounds uses index {quoted(j)}, but there are {n} variables")
        pairs[j] = as_sequence(pair, what := f"bounds[{quoted(key)}]")
        if len(pairs[j]) != 2:
            raise InputError(f"{what} must be a pair (lower, upper), not {quoted(pair)}")
    return pairs


def _bound_rows(bounds: Any, names: tuple[Hashable, ...], floats: Floats) -> tuple[Row, ...]:
    from farkas.formats.models.arrays import read_bounds  # imported late: it loads NumPy

    pairs = read_bounds(bounds, len(names), floats)
    columns = [Column(name_text(name), *pair) for name, pair in zip(names, pairs, strict=True)]
    return tuple(
        row
        if isinstance(names[j], str)
        else Row.from_terms(row.terms, row.b, (row.label[0], names[j]), row.equation)
        for row, j, _ in LinearProgram(tuple(columns)).sides
    )
