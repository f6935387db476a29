"""Dual feasibility of an LP through conic validity (DVZ, Theorem 1.3(ii))."""

from dataclasses import dataclass, field
from typing import Any

from farkas.certificates.proofs import Certificate
from farkas.conic.problems import validity
from farkas.engines.protocol import Engine
from farkas.model.arguments import check_function
from farkas.model.events import Callback
from farkas.model.numbers import Vector, dense, dot, exact_vector
from farkas.model.options import documents_options
from farkas.model.oracle import RecessionOracle
from farkas.model.outcomes import Multipliers, Reason, Status
from farkas.model.public_types import MaybeNone, Rationals
from farkas.model.row import Row
from farkas.model.run import Run
from farkas.oracles.polyhedron import Polyhedron
from farkas.rational.sparse import scaled
from farkas.results import SolverResult

_ANSWERS = {
    "valid": (Status.FEASIBLE, "c is a nonnegative combination of the rows' normals"),
    "violated": (Status.INFEASIBLE, "c·x rises along a ray that no row stops"),
}


@dataclass(frozen=True)
class DualFeasibility(SolverResult):
    """Either multipliers with Σ y·a = c, or a ray with c·ray > 0 that no row stops.

    Attributes
    ----------
    multipliers : Multipliers or None
        Pairs of a row and its weight y.
    ray : Vector or None
        The direction.
    status : Status
        `feasible` with multipliers, `infeasible` with a ray, or `limit`.
    reason : Reason or None
        Why the status is `limit`.
    message : str
        What was proven, or why the run stopped.
    certificate : Certificate or None
        The proof that the minimum of -c·x over the recession cone is 0, or is unbounded.
    """

    multipliers: Multipliers | MaybeNone
    ray: Rationals | MaybeNone
    status: Status | str = field(default="", kw_only=True, repr=False, compare=False)
    reason: Reason | None = field(default=None, kw_only=True)
    message: str = field(default="", kw_only=True, repr=False, compare=False)
    certificate: Certificate | MaybeNone = field(
        default=None, kw_only=True, repr=False, compare=False
    )


@documents_options
def dual_feasibility(
    c: Any,
    recession: RecessionOracle,
    *,
    method: str = "conic",
    engine: str | Engine | None = None,
    callback: Callback | None = None,
) -> DualFeasibility:
    """Is c a nonnegative combination of the rows' normals? Only the recession oracle is needed.

    Parameters
    ----------
    c : sequence
        The vector to be combined.
    recession : callable
        `recession(d)` returns None if a·d ≤ 0 for every row, else a row with a·d > 0.
    method : str
        "conic", or "paper" for the algorithm as printed.

    Returns
    -------
    DualFeasibility
        The `multipliers`, or a `ray`.

    Examples
    --------
    >>> def recession(d):
    ...     return Row([1, 0], 5) if d[0] > 0 else None
    >>> dual_feasibility([2, 0], recession).multipliers
    ((Row({0: 1}, 5), mpq(2,1)),)
    """
    costs = exact_vector(c, "the objective")
    check_function(recession, "recession")
    polyhedron = Polyhedron(len(costs), (), Run(None, callback), recession=recession)
    origins: dict[Vector, tuple[Row, int]] = {}

    def cone(d: Vector) -> Vector | None:
        for row in polyhedron.ask_recession(d)[:1]:
            sign = 1 if dot(row.terms, d) > 0 else -1
            m = dense(scaled(row.terms, -sign), len(costs))
            origins[m] = row, sign
            return m
        return None

    result = validity(
        [-value for value in costs], cone, method=method, engine=engine, callback=callback
    )
    pairs = None
    if result.multipliers is not None:
        pairs = tuple((origins[m][0], origins[m][1] * y) for m, y in result.multipliers)
    status, message = _ANSWERS.get(result.status, (Status.LIMIT, result.message))
    return DualFeasibility(
        pairs,
        result.point,
        status=status,
        reason=result.reason,
        message=message,
        certificate=result.certificate,
    )
