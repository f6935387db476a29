"""Ax = b, x ≥ 0 by conic validity, with work that depends on κ and not on b (DVZ, Theorem 8.4)."""

from dataclasses import dataclass, field
from typing import Any

from farkas.certificates.proofs import Certificate, Feasible, Infeasible, Statement
from farkas.conic import valid
from farkas.conic.cone import Face, PolyhedralCone
from farkas.conic.descent import Descent
from farkas.engines.protocol import Engine
from farkas.engines.registry import searcher
from farkas.engines.search import Searcher
from farkas.model.errors import InputError
from farkas.model.events import Callback
from farkas.model.isolation import isolated
from farkas.model.numbers import ONE, ZERO, Sparse, dense, dot, exact_vector, sparse
from farkas.model.options import Options, documents_options
from farkas.model.outcomes import FeasiblePoint, Infeasibility, LimitReached, Reason, Status
from farkas.model.public_types import MaybeNone, Rationals
from farkas.model.row import Row
from farkas.rational.echelon import Echelon
from farkas.rational.sparse import combination, primitive, scaled
from farkas.rational.tableau import columns_of, read_matrix
from farkas.results import SolverResult, checked_result


@dataclass(frozen=True)
class NonnegativeSolution(SolverResult):
    """An exactly checked x with Ax = b and x ≥ 0, or else y with Aᵀy ≥ 0 and b·y < 0.

    Attributes
    ----------
    status : Status
        `feasible`, `infeasible` or `limit`.
    x : Vector or None
        The solution.
    y : Vector or None
        The Farkas vector.
    reason : Reason or None
        Why the status is `limit`.
    message : str
        What was proven, or why the run stopped.
    certificate : Certificate or None
        The proof about the system Ax = b, x ≥ 0.
    """

    status: Status
    x: Rationals | MaybeNone = None
    y: Rationals | MaybeNone = None
    reason: Reason | None = field(default=None, kw_only=True)
    message: str = field(default="", kw_only=True, repr=False, compare=False)
    certificate: Certificate | MaybeNone = field(
        default=None, kw_only=True, repr=False, compare=False
    )


@documents_options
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
    >>> print(nonnegative_solution([[1, 1], [1, -1]], [1, 3]).status)
    infeasible
    """
    (rows, n), right = read_matrix(matrix), exact_vector(b, "b")
    if len(right) != len(rows):
        raise InputError(f"b has {len(right)} entries, but the matrix has {len(rows)} rows")
    columns = columns_of(rows, n)
    with Options(time_limit=time_limit, callback=callback).new_run() as run:
        try:
            outcome = _solve(columns, sparse(right), len(rows), searcher(engine, run))
        except LimitReached as limit:
            return checked_result(NonnegativeSolution, None, limit, proven={})
    equations = [
        Row.from_terms(a, side, equation=True) for a, side in zip(rows, right, strict=True)
    ]
    bounds = [Row.from_terms({j: -ONE}, ZERO) for j in range(n)]
    statement = Statement(n, (*equations, *bounds), complete=True)
    if isinstance(outcome, Infeasibility):  # no y has b·y < 0, and the weights that show it are x
        x = dense(outcome.weights, n)
        return checked_result(NonnegativeSolution, Feasible(statement, x), proven={"x": x})
    y = primitive(outcome.x)
    weights = zip(statement.rows, (*y, *[dot(column, y) for column in columns]), strict=True)
    proof = Infeasible(statement, tuple([(row, weight) for row, weight in weights if weight]))
    return checked_result(NonnegativeSolution, proof, proven={"y": y})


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
    position = {j: k for k, j in enumerate(echelon.pivots)}

    def in_basic_form(vector: Sparse) -> Sparse:
        return {position[j]: value for j, value in echelon.express(vector)[0].items()}

    cone = PolyhedralCone(len(position))
    owner = {cone.add(in_basic_form(column)): j for j, column in enumerate(columns) if column}
    match valid.validity(Descent(Face(cone), search), in_basic_form(b)):
        case Infeasibility(multipliers):
            return Infeasibility({owner[i]: value for i, value in multipliers.items()})
        case FeasiblePoint(z):
            return FeasiblePoint(dense(echelon.solve({j: z[k] for j, k in position.items()}), m))
