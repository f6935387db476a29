"""The primal simplex method in rationals: slow, and certain to end from any basis."""

from collections.abc import Sequence
from itertools import count
from typing import TypeAlias

from gmpy2 import mpq

from farkas.model.events import Pivoted
from farkas.model.numbers import ONE, ZERO, Sparse
from farkas.model.outcomes import Infeasibility, UnboundedRay
from farkas.model.run import Run
from farkas.rational.sparse import primitive
from farkas.rational.square_systems import Scaled
from farkas.simplex import thresholds
from farkas.simplex.form import BasisStatus
from farkas.simplex.vertex import Vertex, on_columns

LastPivot: TypeAlias = Vertex | Infeasibility[Scaled] | UnboundedRay
"""Where pivoting stopped. Only a vertex can be short of an answer."""


def pivot(
    vertex: Vertex,
    run: Run,
    most: int | None = None,
    first: int | None = None,
    scales: Sequence[mpq] = (),
) -> LastPivot:
    """Pivot until the vertex is optimal or none is, at most `most` times, beginning with `first`.

    While bounds are violated, the objective is to lessen the sum of the violations. No step makes
    a new one, so that objective changes finitely often, and Bland's rule rules out cycles.
    Each violation is measured in its variable's scale, if `scales` are given.
    """
    stalled = 0
    for done in count():
        signs = {v: ONE if way > 0 else -ONE for v, way in vertex.violations.items()}
        signs = {v: sign / scales[v] for v, sign in signs.items()} if scales else signs
        prices = vertex.prices(signs) if signs else vertex.dual
        if not (improving := vertex.improving(prices)):
            return Infeasibility(_contradiction(prices, signs)) if signs else vertex
        if done == most:
            break
        _, steepest = max((abs(price), v) for v, price in improving.items())
        entering = min(improving) if stalled >= thresholds.DEGENERATE_PIVOTS else steepest
        entering = first if first is not None and not done and first in improving else entering
        edge = vertex.solution({entering: ONE if improving[entering] > 0 else -ONE})
        if (block := _ratio_test(vertex, edge.values)) is None:
            n = vertex.form.n
            return UnboundedRay(on_columns(vertex.primal, n), primitive(on_columns(edge, n)))
        step, leaving, status = block
        vertex, stalled = vertex.neighbour(entering, leaving, status), 0 if step else stalled + 1
        run.emit(Pivoted(degenerate=not step))
        run.spend(1)
    return vertex


def _contradiction(prices: Scaled, signs: Sparse) -> Scaled:
    """Σ sign·v = Σ price·v for all x; the bounds push the left side up and hold the right down."""
    return Scaled(
        prices.values | {v: -sign * prices.scale for v, sign in signs.items()}, prices.scale
    )


def _ratio_test(vertex: Vertex, edge: Sparse) -> tuple[mpq, int, int] | None:
    """The first bound met along the edge: the step up to a factor, the variable, and which bound.

    A variable outside its bounds stops on reaching the one that it violates.
    """
    form, (values, scale), blocks = vertex.form, vertex.primal, []
    for v, rate in edge.items():
        way = vertex.violations.get(v, ZERO)
        if way and (way > 0) != (rate > 0):
            continue
        status = BasisStatus.UPPER if (rate > 0) != bool(way) else BasisStatus.LOWER
        if (bound := (form.upper if status == BasisStatus.UPPER else form.lower)[v]) is not None:
            blocks.append(((bound * scale - values.get(v, ZERO)) / rate, v, int(status)))
    return min(blocks, default=None)
