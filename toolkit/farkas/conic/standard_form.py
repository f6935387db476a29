"""Ax = b, x ≥ 0 by conic validity, with work that depends on κ and not on b (DVZ, Theorem 8.4)."""

from dataclasses import dataclass, field
from typing import Any, Literal

from farkas.conic import valid
from farkas.conic.cone import Face, PolyhedralCone
from farkas.conic.descent import Descent
from farkas.conic.problems import require
from farkas.engines.protocol import Engine
from farkas.engines.registry import searcher
from farkas.engines.search import Searcher
from farkas.model.errors import InputError
from farkas.model.events import Callback
from farkas.model.isolation import isolated
from farkas.model.numbers import Sparse, Vector, dense, dot, exact_vector, sparse
from farkas.model.outcomes import FeasiblePoint, Infeasibility, LimitReached, Reason
from farkas.model.run import Run
from farkas.rational.echelon import Echelon
from farkas.rational.sparse import combination, primitive, scaled
from farkas.rational.tableau import columns_of, read_matrix


@dataclass(frozen=True)
class NonnegativeSolution:
    """An exactly checked x with Ax = b and x ≥ 0, or else y with Aᵀy ≥ 0 and b·y < 0.

    Attributes
    ----------
    status : str
        "feasible", "infeasible" or "limit".
    x : Vector or None
        The solution.
    y : Vector or None
        The refutation.
    reason : Reason or None
        Why the status is `limit`.
    """

    status: Literal["feasible", "infeasible", "limit"]
    x: Vector | None = None
    y: Vector | None = None
    reason: Reason | None = field(default=None, kw_only=True)


@isolated
def nonnegative_solution(
    matrix: Any,
    b: Any,
    *,
    engine: str | Engine | None = None,
    time_limit: float | None = None,
    callback: Callback | None = None,
) -> NonnegativeSolution:
    """Solve Ax = b, x ≥ 0, or prove that it has no solution. A may have any rank.

    Parameters
    ----------
    matrix : matrix
        The matrix A, by rows.
    b : sequence
        The right side.
    engine : str or Engine
        The conic method's cutting-plane engine, by name or as your own function.
    time_limit : float
        Seconds, after which the status is `limit`.
    callback : callable
        Called with each event of the run; see `farkas.events`.

    Returns
    -------
    NonnegativeSolution
        `x`, or a `y` that refutes it.

    Raises
    ------
    InputError
        If b does not have an entry for each row.

    Examples
    --------
    >>> nonnegative_solution([[1, 1], [1, -1]], [1, 3]).status
    'infeasible'
    """
    (rows, n), right = read_matrix(matrix), exact_vector(b, "b")
    if len(right) != len(rows):
        raise InputError(f"b has {len(right)} entries, but the matrix has {len(rows)} rows")
    columns, target = columns_of(rows, n), sparse(right)
    with Run(time_limit, callback) as run:
        try:
            return _checked(
                _solve(columns, target, len(rows), searcher(engine, run)), columns, target
            )
        except LimitReached as limit:
            return NonnegativeSolution("limit", reason=limit.reason)


def _checked(
    outcome: FeasiblePoint | Infeasibility[Sparse], columns: list[Sparse], target: Sparse
) -> NonnegativeSolution:
    match outcome:
        case Infeasibility(x):
            require(all(v >= 0 for v in x.values()) and combination(x, columns) == target)
            return NonnegativeSolution("feasible", x=dense(x, len(columns)))
        case FeasiblePoint(y):
            require(all(dot(column, y) >= 0 for column in columns) and dot(target, y) < 0)
            return NonnegativeSolution("infeasible", y=primitive(y))


def _solve(
    columns: list[Sparse], b: Sparse, m: int, search: Searcher
) -> FeasiblePoint | Infeasibility[Sparse]:
    """Is b·y ≥ 0 valid on {y : Aᵀy ≥ 0}? Asked in basic form, where Corollary 8.3 bounds δ."""
    echelon = Echelon(dict(enumerate(columns)))
    weights, remainder = echelon.express(b)
    if remainder:
        # b is outside the span: some y is orthogonal to every column and not to b.
        nullity, kernel = echelon.kernel(m)
        against = dense(scaled(combination(remainder, kernel), -1), nullity)
        return FeasiblePoint(tuple([dot(row, against) for row in kernel]))
    if not weights:
        return Infeasibility({})
    place = {j: k for k, j in enumerate(echelon.pivots)}

    def in_basic_form(vector: Sparse) -> Sparse:
        return {place[j]: value for j, value in echelon.express(vector)[0].items()}

    cone = PolyhedralCone(len(place))
    owner = {cone.add(in_basic_form(column)): j for j, column in enumerate(columns) if column}
    match valid.validity(Descent(Face(cone), search), in_basic_form(b)):
        case Infeasibility(multipliers):
            return Infeasibility({owner[i]: value for i, value in multipliers.items()})
        case FeasiblePoint(z):
            return FeasiblePoint(dense(echelon.solve({j: z[k] for j, k in place.items()}), m))
