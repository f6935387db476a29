"""A first point of a polyhedron whose oracle gives only normals, or rows that leave none.

A cut through a vertex removes almost nothing, so the queries are analytic centres of the rows known
so far. They find a polyhedron that has an interior. Around a flat or empty one the right-hand sides
only converge, so their limits are guessed as simple fractions, and an exact LP finds the largest
ball that is left. Every row comes from an answer of the oracle, so a wrong guess only costs a call.
"""

from collections.abc import Hashable, Iterator, Sequence

from gmpy2 import mpq

from farkas.engines.local_axes import LocalAxes, moved
from farkas.lp.methods import Method
from farkas.lp.relaxation import solve_auxiliary
from farkas.model.numbers import ONE, ZERO, Sparse, Vector, dense, dot
from farkas.model.outcomes import FeasiblePoint, Infeasibility, Optimum
from farkas.model.row import Row
from farkas.oracles.bare_normals import WellDescribed
from farkas.oracles.thresholds import CENTRES_PER_AXES, ROWS_PER_VARIABLE, SIMPLE_FRACTION
from farkas.rational.continued_fractions import simplest_between
from farkas.rational.sparse import magnitude, primitive, scaled


def first_point(polyhedron: WellDescribed, method: Method) -> FeasiblePoint | Infeasibility:
    """A point, or a proof that there is none. `method` solves the explicit LPs on the way."""
    region = _Region(polyhedron.n, polyhedron.known, method)
    while region.recentre():
        # A right-hand side within ε/2 above a guess is rounded down to that guess.
        for x, is_guess in region.queries(polyhedron.epsilon / 2):
            if not any(row.cuts_off(x) for row in polyhedron.known):
                if not (rows := polyhedron.probe(x, is_guess)):
                    return FeasiblePoint(x)
                region.add(rows)
    proof = solve_auxiliary(polyhedron.n, region.rows(), None, method)
    assert isinstance(proof, Infeasibility)
    return proof


class _Region:
    """The known rows and the best row for each normal, with a centre in their affine hull."""

    def __init__(self, n: int, known: Sequence[Row], method: Method) -> None:
        self._n, self._known, self._method = n, known, method
        self._best: dict[Hashable, Row] = {}
        self._tight: dict[Row, None] = {}
        """Rows that hold with equality all over the region."""
        self._hull = [dense({j: ONE}, n) for j in range(n)]
        """A basis of the directions that keep them so."""
        self._centre: Vector = (ZERO,) * n
        self._axes: LocalAxes
        self._kept = ROWS_PER_VARIABLE * (n + 1)
        for row in known:
            if row.equation:
                self._make_tight(row)

    def rows(self) -> list[Row]:
        return list(dict.fromkeys([*self._known, *self._tight, *self._best.values()]))

    def add(self, rows: list[Row]) -> None:
        for row in rows:
            normal = frozenset(row.terms.items())
            if row.equation:
                self._make_tight(row)
            elif normal not in self._best or row.b < self._best[normal].b:
                self._best[normal] = row
                self._axes.put(normal, row)

    def _make_tight(self, row: Row) -> None:
        self._tight[row] = None
        self._hull = [primitive(d) for d in _split(self._hull, row.terms)[1]]

    def _varies(self, row: Row) -> bool:
        return any(dot(row.terms, d) for d in self._hull)

    def _slack(self, row: Row) -> mpq:
        return row.b - dot(row.terms, self._centre)

    def recentre(self) -> bool:
        """Bring the centre into the relative interior; False if the region is empty."""
        while any(map(self._slack, self._tight)) or any(
            (slack := self._slack(row)) < 0 or (not slack and self._varies(row))
            for row in self.rows()
        ):
            if not self._enter_largest_ball():
                return False
        return True

    def _enter_largest_ball(self) -> bool:
        """Move to its centre. If its radius is 0, the rows that bound it are implicit equations.

        The LP is posed around the old centre, in units near its distance to the nearest row that
        it satisfies. A power of two stands in for each row's norm.
        """
        n, rows = self._n, self.rows()
        sizes = [mpq(2) ** max(map(magnitude, row.terms.values()), default=0) for row in rows]
        slacks = [self._slack(row) / size for row, size in zip(rows, sizes, strict=True)]
        unit = mpq(2) ** magnitude(min([slack for slack in slacks if slack > 0], default=ONE))
        ball_rows = [Row.from_terms({n: ONE}, ONE)]
        for row, size, slack in zip(rows, sizes, slacks, strict=True):
            terms = scaled(row.terms, 1 / size) | ({n: ONE} if self._varies(row) else {})
            ball_rows.append(Row.from_terms(terms, slack / unit, row, row in self._tight))
        ball = solve_auxiliary(n + 1, ball_rows, {n: ONE}, self._method)
        if not isinstance(ball, Optimum) or ball.x[n] < 0:
            return False
        self._centre = moved(self._centre, unit, ball.x[:n])
        for row, _ in () if ball.x[n] else ball.weights:
            if isinstance(row.label, Row):
                self._make_tight(row.label)
        return True

    def queries(self, epsilon: mpq) -> Iterator[tuple[Vector, bool]]:
        """Points to ask about, and whether each is a guess. Their answers go to `add`."""
        self._axes = LocalAxes(self._centre, self._hull, dict(enumerate(self._known)) | self._best)
        if len(self._best) > 2 * self._kept:
            for key in self._axes.nearest_first()[self._kept :]:
                self._best.pop(key, None)
            self._kept += 1  # so no rows are forgotten and found again for ever
        levels, simple = self._simple_levels(), list(self._simple_points(epsilon))
        yield self._centre, False
        for x in simple:
            yield x, True
        for x in self._points_at_levels(levels, epsilon):
            yield x, True
        for turn in range(CENTRES_PER_AXES + 1):
            centre = self._axes.centre()
            if centre is None or any(row.cuts_off(centre) for row in self._tight):
                return
            self._centre = centre
            if turn < CENTRES_PER_AXES:
                yield centre, False

    def _simple_levels(self) -> dict[Hashable, mpq]:
        """The limits to which the rows' right-hand sides seem to converge.

        If n + 1 rows enclose the analytic centre, none can fall by over n + 1 times its slack.
        """
        levels = {}
        for key in self._axes.nearest_first():
            if row := self._best.get(key):
                level = _simple_fraction(row.b - (self._n + 1) * self._slack(row), row.b)
                if level is not None:
                    levels[key] = level
        return levels

    def _points_at_levels(self, levels: dict[Hashable, mpq], epsilon: mpq) -> Iterator[Vector]:
        """Points ε beyond the unproven levels and on the others, while answers prove more."""
        before = -1
        while levels:
            proven = [key for key, level in levels.items() if self._best[key].b <= level]
            if len(proven) == before:
                return
            before = len(proven)
            beyond = [(key, level + epsilon) for key, level in levels.items() if key not in proven]
            on = [(key, self._best[key].b) for key in proven]
            yield self._onto([(self._best[key].terms, level) for key, level in beyond + on])

    def _simple_points(self, epsilon: mpq) -> Iterator[Vector]:
        """A point to which the region seems to shrink, and one at distance ε from it."""
        equations, distance = [], ZERO
        for j, value in enumerate(self._centre):
            reach = (self._n + 1) * max([abs(axis[j]) for axis in self._axes.axes], default=0)
            if (simple := _simple_fraction(value - reach, value + reach)) is not None:
                equations.append(({j: ONE}, simple))
                distance = max(distance, reach)
        if (x := self._onto(equations)) != self._centre:
            yield x
            yield moved(x, epsilon / mpq(2) ** magnitude(distance), moved(self._centre, -ONE, x))

    def _onto(self, equations: list[tuple[Sparse, mpq]]) -> Vector:
        """A point near the centre with a·x = b, for each equation that the earlier ones allow."""
        x, free = self._centre, self._axes.axes
        for a, b in equations:
            across, free = _split(free, a)
            if across:
                x = moved(x, (b - dot(a, x)) / dot(a, across), across)
        return x


def _split(basis: list[Vector], a: Sparse) -> tuple[Vector | None, list[Vector]]:
    """The vector along which a·x changes most, and a basis of the directions that keep a·x."""
    across = max(basis, key=lambda d: abs(dot(a, d)), default=None)
    if across is None or not (slope := dot(a, across)):
        return None, basis
    return across, [moved(d, -dot(a, d) / slope, across) for d in basis if d is not across]


def _simple_fraction(low: mpq, high: mpq) -> mpq | None:
    """A fraction that is too simple to lie in the interval by chance."""
    simplest = simplest_between(low, high)
    return simplest if simplest.denominator**2 * (high - low) < SIMPLE_FRACTION else None
