"""The three conic problems of DVZ's Theorem 1.7, for a user's cone K = {x : Mx ≥ 0}.

Each answer is certified as a claim about a linear program whose rows are -m·x ≤ 0.
"""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, Literal

from farkas.certificates.proofs import (
    Certificate,
    DualBound,
    Infeasible,
    Motzkin,
    Optimal,
    Statement,
    StrictlyFeasible,
    Unbounded,
)
from farkas.conic import feasibility, ratio, valid
from farkas.conic.cone import PolyhedralCone
from farkas.conic.descent import Descent
from farkas.conic.levels import Ratio
from farkas.conic.policy import policy_of
from farkas.engines.protocol import Engine
from farkas.model.arguments import check_dimension, sized_vector, weighted_vectors
from farkas.model.errors import InputError
from farkas.model.events import Callback, Combination
from farkas.model.isolation import isolated
from farkas.model.numbers import (
    ONE,
    ZERO,
    Sparse,
    Vector,
    as_sequence,
    brief,
    dot,
    exact_vector,
    sparse,
)
from farkas.model.options import Options, documents_options
from farkas.model.outcomes import (
    FeasiblePoint,
    Infeasibility,
    LimitReached,
    Multipliers,
    Optimum,
    Reason,
    Status,
    UnboundedRay,
)
from farkas.model.public_types import MaybeNone, Rational, Rationals
from farkas.model.row import Row
from farkas.oracles.normals import read_normal
from farkas.rational.sparse import add_multiple, combination, plus, scaled
from farkas.results import SolverResult, checked_result


@dataclass(frozen=True)
class ConicResult(SolverResult):
    """The exactly checked answer to a conic problem. A field that does not apply is None.

    Attributes
    ----------
    status : Status or str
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
    message : str
        What was proven, or why the run stopped.
    certificate : Certificate or None
        The proof, as a claim about a linear program over the cone.
    """

    status: Status | Literal["valid", "violated"]
    point: Rationals | MaybeNone = None
    multipliers: Combination | MaybeNone = None
    value: Rational | MaybeNone = None
    ray: Rationals | MaybeNone = None
    reason: Reason | None = field(default=None, kw_only=True)
    message: str = field(default="", kw_only=True, repr=False, compare=False)
    certificate: Certificate | MaybeNone = field(
        default=None, kw_only=True, repr=False, compare=False
    )


@documents_options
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

    Returns
    -------
    ConicResult
        "feasible" with the point, "infeasible" with multipliers that have Σ y·m = -m1, or "limit".

    Examples
    --------
    >>> print(strong_feasibility([0, 1], [[1, -1], [-1, 0]]).status)
    infeasible
    """
    problem = _Problem(m1, "m1", cone, Options(method, engine, time_limit, callback))
    return problem.solve(_strong_feasibility)


@documents_options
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
    return _Problem(c, "c", cone, Options(method, engine, time_limit, callback)).solve(_validity)


@documents_options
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
    problem = _Problem(c, "c", cone, Options(method, engine, time_limit, callback))
    denominator = sparse(sized_vector(d, "d", problem.cone.n))
    return problem.solve(_minimum_ratio, denominator, d_multipliers)


class _Problem:
    """A user's vector `c`, which sets the dimension, with their cone and options."""

    def __init__(self, c: Any, name: str, cone: Any, options: Options) -> None:
        self._options, self._run = options, options.new_run()
        vector = exact_vector(c, name)
        self._oracle = cone if callable(cone) else None
        self.c = sparse(vector)
        self.cone = PolyhedralCone(check_dimension(len(vector), least=1), self._separate)
        for i, row in enumerate(() if callable(cone) else as_sequence(cone, "the cone")):
            self.cone.add(sparse(sized_vector(row, f"row {i} of the cone", self.cone.n)))

    def _separate(self, x: Vector) -> list[int]:
        cuts = self.cone.violated(x)
        if (
            cuts
            or self._oracle is None
            or (answer := self._run.call_oracle(self._oracle, x)) is None
        ):
            return cuts
        return [self.cone.add(sparse(read_normal(answer, x, strict=True)))]

    @isolated
    def solve(self, solver: Callable[..., ConicResult], *arguments: Any) -> ConicResult:
        """Call `solver(self, descent, *arguments)` under the limits."""
        policy = policy_of(self._options.method)
        with self._run:
            try:
                search = policy.searcher(self._options.engine, self._run)
                return solver(self, Descent(policy.face(self.cone), search, policy), *arguments)
            except LimitReached as limit:
                return checked_result(ConicResult, None, limit, proven={})

    def statement(self, objective: Sparse | None, *extra: Row) -> Statement:
        """Minimise the objective over the rows of M seen so far, in order, and the extra rows."""
        rows = (*[Row.from_terms(scaled(m, -ONE), ZERO) for m in self.cone.rows], *extra)
        return Statement(self.cone.n, rows, self._oracle is None, objective, maximize=False)

    def result(
        self,
        status: str,
        message: str,
        proof: Certificate,
        weights: Sparse | None = None,
        **proven: Any,
    ) -> ConicResult:
        proven["multipliers"] = None if weights is None else self.cone.written_out(weights)
        return checked_result(ConicResult, proof, proven=proven, status=status, message=message)


def _strong_feasibility(problem: _Problem, descent: Descent) -> ConicResult:
    """Certified as the system Mx ≥ 0 in which m1's row is strict."""
    first = problem.cone.add(problem.c)
    outcome = feasibility.strong_feasibility(descent, first)
    statement = problem.statement(None)
    strict = (statement.rows[first],)
    match outcome:
        case FeasiblePoint(x):
            point = StrictlyFeasible(statement, strict, x)
            return problem.result("feasible", "a point of the cone has m1·x > 0", point, point=x)
        case Infeasibility(y):
            proof = Motzkin(statement, strict, _on_rows(statement, plus(y, ONE, {first: ONE})))
            return problem.result("infeasible", "no point of the cone has m1·x > 0", proof, y)


def _validity(problem: _Problem, descent: Descent) -> ConicResult:
    """Certified as min c·x over the cone, which is 0 or unbounded."""
    outcome = valid.validity(descent, problem.c)
    statement = problem.statement(problem.c)
    match outcome:
        case FeasiblePoint(x):
            ray = Unbounded(statement, (ZERO,) * len(x), x)
            return problem.result("violated", "a point of the cone has c·x < 0", ray, point=x)
        case Infeasibility(y):
            bound = DualBound(statement, ZERO, _on_rows(statement, y)).without_unused_rows()
            return problem.result("valid", "c·x ≥ 0 holds on the cone", bound, y)


def _minimum_ratio(problem: _Problem, descent: Descent, d: Sparse, pairs: Any) -> ConicResult:
    """Certified as Charnes and Cooper's LP: min c·x over the cone's points with d·x = 1."""
    d_proof = _proof_of(d, pairs, descent)
    outcome: FeasiblePoint | Infeasibility[Sparse] | Optimum[Sparse] | UnboundedRay
    outcome = valid.validity(descent.fresh(), scaled(d, -1))
    if isinstance(outcome, FeasiblePoint):
        outcome = ratio.minimum_ratio(descent, Ratio(problem.c, d, d_proof, outcome.x))
    statement = problem.statement(problem.c, Row.from_terms(d, ONE, "denominator", equation=True))
    last = len(statement.rows) - 1
    if isinstance(outcome, Infeasibility):
        y = outcome.weights
        proof = Infeasible(statement, _on_rows(statement, y | {last: -ONE}))
        return problem.result("infeasible", "no point of the cone has d·x > 0", proof, y)
    x = outcome.x
    scale = abs(dot(d, x)) or ONE  # so that the checker refuses a point without d·x > 0
    normalised = tuple([entry / scale for entry in x])
    if isinstance(outcome, UnboundedRay):
        ray = Unbounded(statement, normalised, outcome.ray)
        return problem.result(
            "unbounded", "the ratio is unbounded below", ray, point=x, ray=ray.ray
        )
    y, value = outcome.weights, dot(problem.c, x) / scale
    best = Optimal(statement, value, normalised, _on_rows(statement, y | {last: -value}))
    message = f"the least ratio is {brief(value)}"
    return problem.result("optimal", message, best, y, point=x, value=value)


def _on_rows(statement: Statement, weights: Sparse) -> Multipliers:
    return tuple([(statement.rows[i], y) for i, y in sorted(weights.items()) if y])


def _proof_of(d: Sparse, pairs: Any, descent: Descent) -> Sparse:
    """Nonnegative weights that sum to d: the user's, or else those of a validity problem."""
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
