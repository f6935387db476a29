"""The three conic problems of DVZ's Theorem 1.7, for a user's cone K = {x : Mx ≥ 0}.

`cone` is either the rows of M, or a function that returns None for a point of K and else a row m
of M with m·x < 0. `method` is "conic", or "paper" for the algorithm as printed.
"""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, Literal

from gmpy2 import mpq

from farkas.conic import feasibility, ratio, valid
from farkas.conic.cone import PolyhedralCone
from farkas.conic.descent import Descent
from farkas.conic.levels import Ratio
from farkas.conic.policy import Policy, policy_of
from farkas.engines.protocol import Engine
from farkas.model.arguments import check_dimension, sized_vector, weighted_vectors
from farkas.model.display import Abridged
from farkas.model.errors import InputError
from farkas.model.events import Callback, Combination
from farkas.model.isolation import isolated
from farkas.model.numbers import Sparse, Vector, as_sequence, dot, exact_vector, sparse
from farkas.model.outcomes import (
    FeasiblePoint,
    Infeasibility,
    LimitReached,
    Optimum,
    Reason,
    UnboundedRay,
    refused,
)
from farkas.model.run import Run
from farkas.oracles.normals import read_normal
from farkas.rational.sparse import add_multiple, combination, plus, scaled


@dataclass(frozen=True)
class ConicResult(Abridged):
    """The exactly checked answer to a conic problem. A field that does not apply is None.

    Attributes
    ----------
    status : str
        The answer in a word, as each function lists them, or "limit".
    point : Vector or None
        A point of the cone.
    multipliers : Combination or None
        Pairs (m, y) of a row of M and a positive weight.
    value : mpq or None
        The least ratio.
    ray : Vector or None
        A direction along which the ratio falls without end.
    reason : Reason or None
        Why the status is "limit".
    """

    status: Literal["feasible", "infeasible", "valid", "violated", "optimal", "unbounded", "limit"]
    point: Vector | None = None
    multipliers: Combination | None = None
    value: mpq | None = None
    ray: Vector | None = None
    reason: Reason | None = field(default=None, kw_only=True)


def strong_feasibility(
    m1: Any,
    cone: Any,
    *,
    method: str = "conic",
    engine: str | Engine | None = None,
    time_limit: float | None = None,
    callback: Callback | None = None,
) -> ConicResult:
    """DVZ §3: is there a point of the cone with m1·x > 0? The row m1 counts as a row of M.

    Parameters
    ----------
    m1 : sequence
        The row that must be positive.
    cone : matrix or callable
        The rows of M, for the cone Mx ≥ 0; or a function that returns None for a point of the cone,
        and else a row m of M with m·x < 0.
    method : str
        "conic", or "paper" for the algorithm as printed.
    engine : str or Engine
        The conic method's cutting-plane engine, by name or as your own function.
    time_limit : float
        Seconds, after which the status is `limit`.
    callback : callable
        Called with each event of the run; see `farkas.events`.

    Returns
    -------
    ConicResult
        "feasible" with the point, "infeasible" with multipliers that have Σ y·m = -m1, or "limit".

    Examples
    --------
    >>> strong_feasibility([0, 1], [[1, -1], [-1, 0]]).status
    'infeasible'
    """
    row, matrix = _read(m1, "m1", cone, run := Run(time_limit, callback))

    def solve(descent: Descent) -> ConicResult:
        match feasibility.strong_feasibility(descent, matrix.add(row)):
            case FeasiblePoint(x):
                return ConicResult("feasible", _proven_point(x, row))
            case Infeasibility(y):
                return ConicResult("infeasible", None, _proven_sum(matrix, y, scaled(row, -1)))

    return _run(solve, matrix, policy_of(method), engine, run)


def validity(
    c: Any,
    cone: Any,
    *,
    method: str = "conic",
    engine: str | Engine | None = None,
    time_limit: float | None = None,
    callback: Callback | None = None,
) -> ConicResult:
    """DVZ §4: does c·x ≥ 0 hold on the cone?

    Parameters
    ----------
    c : sequence
        The inequality's coefficients.
    cone : matrix or callable
        The rows of M, for the cone Mx ≥ 0; or a function that returns None for a point of the cone,
        and else a row m of M with m·x < 0.
    method : str
        "conic", or "paper" for the algorithm as printed.
    engine : str or Engine
        The conic method's cutting-plane engine, by name or as your own function.
    time_limit : float
        Seconds, after which the status is `limit`.
    callback : callable
        Called with each event of the run; see `farkas.events`.

    Returns
    -------
    ConicResult
        "valid" with multipliers that have Σ y·m = c, "violated" with a point where c·x < 0, or
        "limit".

    Examples
    --------
    >>> [str(y) for _, y in validity([3, 1], [[1, 0], [1, 1]]).multipliers]
    ['2', '1']
    """
    cost, matrix = _read(c, "c", cone, run := Run(time_limit, callback))

    def solve(descent: Descent) -> ConicResult:
        match valid.validity(descent, cost):
            case FeasiblePoint(x):
                return ConicResult("violated", _proven_point(x, scaled(cost, -1)))
            case Infeasibility(y):
                return ConicResult("valid", None, _proven_sum(matrix, y, cost))

    return _run(solve, matrix, policy_of(method), engine, run)


def minimum_ratio(
    c: Any,
    d: Any,
    cone: Any,
    *,
    d_multipliers: Any = None,
    method: str = "conic",
    engine: str | Engine | None = None,
    time_limit: float | None = None,
    callback: Callback | None = None,
) -> ConicResult:
    """DVZ §5: the least c·x/d·x over the points of the cone with d·x > 0.

    Parameters
    ----------
    c : sequence
        The numerator.
    d : sequence
        The denominator. d·x ≥ 0 must be valid on the cone.
    cone : matrix or callable
        The rows of M, for the cone Mx ≥ 0; or a function that returns None for a point of the cone,
        and else a row m of M with m·x < 0.
    d_multipliers : sequence
        Pairs (m, y) with Σ y·m = d, which prove that; each m counts as a row of M. Without them the
        proof is found first.
    method : str
        "conic", or "paper" for the algorithm as printed.
    engine : str or Engine
        The conic method's cutting-plane engine, by name or as your own function.
    time_limit : float
        Seconds, after which the status is `limit`.
    callback : callable
        Called with each event of the run; see `farkas.events`.

    Returns
    -------
    ConicResult
        "optimal" with the point, the value and Σ y·m = c - value·d; "infeasible" with Σ y·m = -d;
        "unbounded" with a point and a ray that has d·ray = 0 > c·ray; or "limit".

    Examples
    --------
    >>> print(minimum_ratio([1, 0], [0, 1], [[3, -2], [0, 1]]).value)
    2/3
    """
    cost, matrix = _read(c, "c", cone, run := Run(time_limit, callback))
    denominator = sparse(sized_vector(d, "d", matrix.n))

    def solve(descent: Descent) -> ConicResult:
        proof = _proof_of(denominator, d_multipliers, descent)
        minus_d = scaled(denominator, -1)
        start = valid.validity(descent.fresh(), minus_d)
        if isinstance(start, Infeasibility):
            return ConicResult("infeasible", None, _proven_sum(matrix, start.weights, minus_d))
        problem = Ratio(cost, denominator, proof, start.x, lambda _: None)
        match ratio.minimum_ratio(descent, problem):
            case Optimum(x, y):
                multipliers = _proven_sum(matrix, y, plus(cost, problem.gamma, denominator))
                return ConicResult(
                    "optimal", _proven_point(x, denominator), multipliers, -problem.gamma
                )
            case UnboundedRay(x, ray):
                require(dot(denominator, ray) == 0)
                ray = _proven_point(ray, scaled(cost, -1))
                return ConicResult("unbounded", _proven_point(x, denominator), ray=ray)

    return _run(solve, matrix, policy_of(method), engine, run)


@isolated
def _run(
    solve: Callable[[Descent], ConicResult],
    cone: PolyhedralCone,
    policy: Policy,
    engine: str | Engine | None,
    run: Run,
) -> ConicResult:
    with run:
        try:
            return solve(Descent(policy.face(cone), policy.searcher(engine, run), policy))
        except LimitReached as limit:
            return ConicResult("limit", reason=limit.reason)


def _read(first: Any, what: str, given: Any, run: Run) -> tuple[Sparse, PolyhedralCone]:
    """The problem's first vector, which sets the dimension, and its cone."""
    vector = exact_vector(first, what)

    def separate(x: Vector) -> list[int]:
        cuts = cone.violated(x)
        if cuts or not callable(given) or (answer := run.ask(given, x)) is None:
            return cuts
        return [cone.add(sparse(read_normal(answer, x, strict=True)))]

    cone = PolyhedralCone(check_dimension(len(vector), least=1), separate)
    if not callable(given):
        for i, row in enumerate(as_sequence(given, "the cone")):
            cone.add(sparse(sized_vector(row, f"row {i} of the cone", cone.n)))
    return sparse(vector), cone


def _proof_of(d: Sparse, pairs: Any, descent: Descent) -> Sparse:
    cone = descent.top.cone
    if pairs is None:
        outcome = valid.validity(descent.fresh(), d)
        if isinstance(outcome, FeasiblePoint):
            raise InputError("d·x is negative somewhere on the cone")
        return outcome.weights
    proof: Sparse = {}
    for m, y in weighted_vectors(pairs, "d_multipliers", cone.n):
        add_multiple(proof, y, {cone.add(sparse(m)): 1})
    if any(y < 0 for y in proof.values()) or combination(proof, cone.rows) != d:
        raise InputError("d_multipliers must be nonnegative and sum to d")
    return proof


def _proven_point(x: Vector, positive: Sparse) -> Vector:
    require(dot(positive, x) > 0)
    return x


def _proven_sum(cone: PolyhedralCone, weights: Sparse, total: Sparse) -> Combination:
    require(all(y > 0 for y in weights.values()) and combination(weights, cone.rows) == total)
    return cone.written_out(weights)


def require(holds: bool) -> None:
    if not holds:
        raise refused("its point or its sum of rows is not the one wanted")
