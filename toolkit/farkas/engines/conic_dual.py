"""Approx-Conic-Dual for a user's cone."""

from typing import Any

from gmpy2 import mpq

from farkas.engines.pool import Pool
from farkas.engines.protocol import ConicAnswer, ConicOracle, Engine, reaches, with_unit_mass
from farkas.engines.registry import searcher
from farkas.engines.search import Searcher, ever_finer
from farkas.model.arguments import check_dimension, check_function, positive_number
from farkas.model.events import Callback
from farkas.model.isolation import isolated
from farkas.model.numbers import ONE, Vector, sparse
from farkas.model.options import documents_options
from farkas.model.outcomes import FeasiblePoint
from farkas.model.run import Run
from farkas.model.store import RowStore
from farkas.oracles.normals import read_normal


@documents_options
@isolated
def approx_conic_dual(
    n: int,
    oracle: ConicOracle,
    eps: Any,
    engine: str | Engine | None = None,
    *,
    callback: Callback | None = None,
) -> ConicAnswer:
    """A point of a cone in n dimensions, or an exactly checked ε-certificate that it is thin.

    Parameters
    ----------
    n : int
        The number of variables.
    oracle : callable
        `oracle(x)` returns None to accept x, or a nonzero m with m·x ≤ 0 that is valid for the
        cone.
    eps : number
        The positive ε.
    engine : str or Engine
        The cutting-plane engine, by name or as your own function.

    Returns
    -------
    ConicAnswer
        The `point`, or the `multipliers`.

    Raises
    ------
    InputError
        If n or eps is not positive, or the engine is unknown.

    Examples
    --------
    >>> rows = [(1, 0), (0, 1), (-1, -1)]  # no x has m·x > 0 for all three
    >>> def oracle(x):
    ...     return next(m for m in rows if m[0] * x[0] + m[1] * x[1] <= 0)
    >>> len(approx_conic_dual(2, oracle, "1e-30").multipliers)
    3
    """
    n, eps = check_dimension(n, least=1), positive_number(eps, "eps")
    check_function(oracle, "the oracle")
    with Run(None, callback) as run:
        return conic_dual(n, oracle, eps, searcher(engine, run))


def conic_dual(n: int, oracle: ConicOracle, eps: mpq, search: Searcher) -> ConicAnswer:
    """The same, within a run that has begun."""
    pool, normals = Pool(n), RowStore[Vector]()

    def separate(x: Vector) -> list[int]:
        query = _nonzero(x)
        if (answer := search.run.call_oracle(oracle, query)) is None:
            return []
        number = normals.add(read_normal(answer, query, strict=False))
        return [number if number < len(pool) else pool.add(sparse(normals[number]))]

    for outcome in ever_finer(search, pool, separate, eps):
        if isinstance(outcome, FeasiblePoint):
            return ConicAnswer(point=_nonzero(outcome.x))
        if reaches(pool.rows, weights := with_unit_mass(pool.rows, outcome.weights), eps):
            return ConicAnswer(multipliers=tuple([(normals[i], y) for i, y in weights.items()]))
    raise AssertionError("the answers never end")


def _nonzero(x: Vector) -> Vector:
    """Every closed cone holds 0, so another point is asked about; any cut passes through 0."""
    return x if any(x) else (ONE, *x[1:])
