"""A point of a convex set, or an approximate Farkas certificate over a ball (DVZ, Theorem 6.11)."""

from dataclasses import dataclass
from typing import Any

from gmpy2 import mpq

from farkas.engines.ball_certificates import ApproxFarkasCertificate
from farkas.engines.pool import Pool
from farkas.engines.protocol import with_unit_mass
from farkas.engines.registry import METHODS, searcher
from farkas.engines.search import ever_finer
from farkas.model.arguments import check_dimension, check_function, positive_number
from farkas.model.errors import InputError, OracleError
from farkas.model.events import Callback
from farkas.model.isolation import isolated
from farkas.model.numbers import ONE, Sparse, Vector, dot, quoted
from farkas.model.options import documents_options
from farkas.model.oracle import SeparationOracle
from farkas.model.outcomes import FeasiblePoint, Multipliers
from farkas.model.public_types import MaybeNone, Rationals
from farkas.model.row import Row
from farkas.model.run import Run
from farkas.model.store import RowStore
from farkas.oracles.polyhedron import Polyhedron
from farkas.rational.sparse import scaled


@dataclass(frozen=True)
class BallAnswer:
    """Either a point that the oracle accepted, or a certificate over its rows.

    Attributes
    ----------
    point : Vector or None
        The accepted point.
    certificate : ApproxFarkasCertificate or None
        The proof that the set is thin.
    """

    point: Rationals | MaybeNone = None
    certificate: ApproxFarkasCertificate | MaybeNone = None


class BallPool(Pool):
    """A user's rows a·x ≤ b as the pool rows -a·y + b/r ≥ 0, where x = r·y."""

    def __init__(self, n: int, radius: Any) -> None:
        super().__init__(check_dimension(n, least=1))
        self.radius = positive_number(radius, "the radius")
        self.sides = RowStore[tuple[Row, int]]()
        """The row behind each pool row, with -1 for the other side of an equation."""

    def number(self, row: Row, sign: int) -> int:
        """The pool row for this side of a row; it is added if it is new."""
        if (number := self.sides.add((row, sign))) == len(self):
            self.add(scaled(row.terms, mpq(-sign)), sign * row.b / self.radius)
        return number

    def misses_ball(self, i: int) -> bool:
        """Whether no point of the ball satisfies this pool row, by more than a rounding error."""
        return bool(self.offsets[i] < -self.norms[i])

    def multipliers(self, weights: Sparse) -> Multipliers:
        """Weights on pool rows as multipliers on the user's."""
        return tuple([(self.sides[i][0], self.sides[i][1] * y) for i, y in weights.items()])

    def certificate(self, weights: Sparse, eps: mpq) -> ApproxFarkasCertificate | None:
        """The certificate with weights in these proportions, if it holds."""
        if not weights:
            return None
        multipliers = self.multipliers(with_unit_mass(self.rows, weights))
        certificate = ApproxFarkasCertificate(eps, self.radius, multipliers)
        return certificate if certificate.holds() else None


def facing(row: Row, x: Vector) -> int:
    """The side of a row that x comes closest to violating."""
    return -1 if row.equation and dot(row.terms, x) < row.b else 1


@documents_options
@isolated
def approx_farkas(
    n: int,
    oracle: SeparationOracle,
    radius: Any,
    eps: Any,
    engine: str = "ellipsoid",
    *,
    callback: Callback | None = None,
) -> BallAnswer:
    """A point of a convex set K, or an exactly checked ε-certificate for K within a ball.

    Parameters
    ----------
    n : int
        The number of variables.
    oracle : callable
        `oracle(x)` returns None to accept x, or a `Row` that is valid for K and that x violates, or
        a list of such rows. K need not be a polyhedron.
    radius : number
        That of the ball around the origin.
    eps : number
        The positive ε.
    engine : str
        The name of an engine that works over a ball.

    Returns
    -------
    BallAnswer
        The `point`, which may lie outside the ball, or the `certificate`.

    Raises
    ------
    InputError
        If radius or eps is not positive, or the engine does not work over a ball.

    Examples
    --------
    >>> rows = [Row([1, 1], 1), Row([-1, -1], -1)]  # a line, which holds no disc
    >>> def oracle(x):
    ...     return [row for row in rows if row.cuts_off(x)] or None
    >>> answer = approx_farkas(2, oracle, 10, "1e-9")
    >>> answer.point is not None or answer.certificate.holds()
    True
    """
    pool, eps = BallPool(n, radius), positive_number(eps, "eps")
    check_function(oracle, "the oracle")
    allowed = [name for name, method in METHODS.items() if method.takes_offsets]
    if not isinstance(engine, str) or engine not in allowed:
        names = ", ".join(map(repr, allowed))
        raise InputError(f"the engine {quoted(engine)} does not work over a ball: use {names}")
    with Run(None, callback) as run:
        search, separate = searcher(engine, run), _Separator(pool, oracle, run)
        try:
            for outcome in ever_finer(search, pool, separate, eps / pool.radius):
                if isinstance(outcome, FeasiblePoint):
                    return BallAnswer(point=tuple([pool.radius * entry for entry in outcome.x]))
                if (certificate := pool.certificate(outcome.weights, eps)) is not None:
                    break
        except _RowMissesBall as missed:
            certificate = pool.certificate({missed.number: ONE}, eps)
            assert certificate is not None  # Σ λb + r‖Σ λa‖ is negative
    return BallAnswer(certificate=certificate)


class _RowMissesBall(Exception):
    """Ends the search from inside the oracle: this pool row alone is a certificate."""

    def __init__(self, number: int) -> None:
        self.number = number


class _Separator:
    """The user's oracle as an engine sees it."""

    def __init__(self, pool: BallPool, oracle: SeparationOracle, run: Run) -> None:
        self.pool, self.body = pool, Polyhedron(pool.n, (), run, oracle)
        self.last: tuple[Vector, list[int]] = (), []

    def __call__(self, y: Vector) -> list[int]:
        # A repeated query gets no new row, which tells the engine to raise its precision.
        if y != self.last[0]:
            x = tuple([self.pool.radius * entry for entry in y])
            self.last = y, [self._number(row, x) for row in self.body.separate(x)]
        return self.last[1]

    def _number(self, row: Row, x: Vector) -> int:
        if not row.terms:
            cause = "no certificate can weigh a row without coefficients"
            raise OracleError(f"the oracle returned {row!r}, but {cause}", x, row)
        number = self.pool.number(row, facing(row, x))
        if self.pool.misses_ball(number):
            raise _RowMissesBall(number)
        return number
