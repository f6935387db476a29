"""A polyhedral cone behind an oracle, and its faces."""

from collections.abc import Hashable, Iterable, Sequence
from functools import cached_property

from gmpy2 import mpq, mpz

from farkas.conic.coordinates import bound_axes
from farkas.engines.pool import Pool
from farkas.engines.search import Separate
from farkas.model.events import Combination
from farkas.model.numbers import ONE, ZERO, Sparse, Vector, dense, dot, over_common_denominator
from farkas.model.run import tick
from farkas.model.store import RowStore
from farkas.rational.echelon import Echelon
from farkas.rational.sparse import combination, norm_above, plus, primitive, scaled, squared_norm


class PolyhedralCone:
    """K = {x : Mx ≥ 0}, with the rows of M that have been seen so far, numbered."""

    def __init__(self, n: int, separate: Separate | None = None) -> None:
        self.n = n
        self.separate = separate or self.violated
        """Adds rows with m·x < 0 and returns their numbers; none if x is in K.

        Without an oracle, M has just the rows that were added.
        """
        self.rows = RowStore[Sparse](key=lambda row: frozenset(row.items()))
        self.norms: list[mpq] = []
        """Each is the row's norm, rounded up."""

    def add(self, row: Sparse) -> int:
        """The number of a row, which is new unless the same row was seen before."""
        if (number := self.rows.add(row)) == len(self.norms):
            self.norms.append(norm_above(row))
        return number

    def violated(self, x: Vector) -> list[int]:
        """The rows seen so far that have m·x < 0."""
        tick()
        return [i for i, row in enumerate(self.rows) if dot(row, x) < 0]

    def written_out(self, weights: Sparse) -> Combination:
        """Weights as pairs of a row and its coefficient."""
        return tuple((dense(self.rows[i], self.n), y) for i, y in sorted(weights.items()))


class Face:
    """K ∩ ker(M_F), as a cone in its own coordinates (DVZ, Lemma 3.3).

    The paper projects orthogonally. We use the columns without a pivot in an echelon form of
    M_F, which keeps rows sparse and numbers short. The image of a vector v is then the vector
    v + M_Fᵀθ that vanishes in the pivot columns, so its norm is that of a true combination, and
    every bound on δ found in a face is a bound for M itself (as in Lemma 3.4). Columns are
    exchanged until the axes have bounded entries, so an image is O(n) times the projection at most.
    """

    def __init__(self, cone: PolyhedralCone, rows: Iterable[int] = ()) -> None:
        self.cone = cone
        self._echelon = Echelon({i: cone.rows[i] for i in rows})
        self.fixed = tuple(self._echelon.pivots)
        """Independent rows that span F."""
        self.dimension = cone.n - len(self.fixed)
        self.pooled: dict[int, int] = {}
        """The cone's row behind each of the pool's rows that has one."""

    def _kernel(self) -> list[Sparse]:
        """The matrix whose columns are the face's axes, by rows."""
        basis = self._echelon.kernel(self.cone.n)[1]
        pivots = {column for column, _, _ in self._echelon.pivots.values()}
        self._free = [j for j in range(self.cone.n) if j not in pivots]
        """The column that serves as each coordinate."""
        bound_axes(basis, self._free)
        return basis

    @cached_property
    def _basis(self) -> tuple[list[Sparse], mpz]:
        """The kernel's basis as integers over one denominator, so that images need no gcds."""
        basis = self._kernel()
        numerators, scale = over_common_denominator([a for row in basis for a in row.values()])
        entries = iter(numerators)
        return [{k: next(entries) for k in row} for row in basis], scale

    def image(self, vector: Sparse) -> Sparse:
        """A linear function in the face's coordinates, times a factor that all images share."""
        tick()
        basis, _ = self._basis
        numerators, denominator = over_common_denominator(list(vector.values()))
        total: Sparse = {}
        for j, numerator in zip(vector, numerators, strict=True):
            for k, entry in basis[j].items():
                total[k] = total.get(k, 0) + numerator * entry
        return {k: mpq(value, denominator) for k, value in total.items() if value}

    def distance(self, vector: Sparse) -> mpq:
        """The norm of the combination v + M_Fᵀθ that vanishes in the pivot columns, rounded up."""
        return norm_above(self.image(vector)) / self._basis[1]

    def row(self, i: int) -> Sparse:
        """The vector whose norm multiplies a weight on row i, in the test for heavy rows."""
        return self.cone.rows[i]

    def lift(self, y: Vector) -> Vector:
        """A point on the ray with coordinates y. It satisfies M_F x = 0 exactly."""
        tick()
        numerators, _ = over_common_denominator(y)
        return primitive([dot(row, numerators) for row in self._basis[0]])

    def complete(self, weights: Sparse, target: Sparse) -> Sparse:
        """Claim 4.3: add weights of any sign on F, so that the rows sum to `target` exactly."""
        missing = plus(target, -1, combination(weights, self.cone.rows))
        on_fixed, remainder = self._echelon.express(missing)
        assert not remainder, "the weights must give the target's image in the face"
        return plus(weights, 1, on_fixed)

    def lifted(self, weights: Sparse) -> Sparse:
        """Add the weights on F that make the sum vanish in the pivot columns."""
        image, scale = self.image(combination(weights, self.cone.rows)), self._basis[1]
        return self.complete(weights, {self._free[k]: a / scale for k, a in image.items()})

    def oracle(self, strict: Sequence[Sparse] = ()) -> tuple[Pool, Separate]:
        """A pool and an oracle for the points of the face with s·x > 0 for each strict row s.

        The strict rows come first in the pool; more may be added to it later. The oracle checks
        every live pool row that is not the cone's, and only then asks the cone.
        """
        pool, numbers = Pool(self.dimension), dict[int, int]()
        self.pooled = pooled = {}
        for row in strict:
            pool.add(self.image(row))
        seen, by_image = 0, dict[Hashable, int]()

        def pool_new_rows() -> None:
            nonlocal seen
            for i in range(seen, len(self.cone.rows)):
                if image := self.image(self.cone.rows[i]):
                    numbers[i] = by_image.setdefault(_halfspace(image), len(pool))
                    if numbers[i] == len(pool):
                        pooled[pool.add(image)] = i
            seen = len(self.cone.rows)

        def separate(y: Vector) -> list[int]:
            own = (k for k in range(len(pool)) if k not in pooled and pool.live[k])
            if cuts := [k for k in own if dot(pool.rows[k], y) <= 0]:
                return cuts
            cuts = self.cone.separate(self.lift(y))
            pool_new_rows()
            return [numbers[i] for i in cuts]

        pool_new_rows()
        return pool, separate

    def on_cone_rows(self, weights: Sparse) -> tuple[Sparse, Sparse]:
        """Split weights on the pool into those on the cone's rows, renumbered, and the others."""
        own = {self.pooled[k]: y for k, y in weights.items() if k in self.pooled}
        return own, {k: y for k, y in weights.items() if k not in self.pooled}


class OrthogonalFace(Face):
    """The paper's K^F: norms are those of the orthogonal projections onto ker(M_F).

    The engine's axes are orthogonal too, and of length 1 to about fifteen digits.
    """

    @cached_property
    def _axes(self) -> list[Sparse]:
        """Gram-Schmidt on the echelon form's axes."""
        rows, axes = super()._kernel(), list[Sparse]()
        for k in range(self.dimension):
            axis = {j: row[k] for j, row in enumerate(rows) if k in row}
            axes.append(plus(axis, -1, _onto(axes, axis)))
        return axes

    def _kernel(self) -> list[Sparse]:
        units = [scaled(axis, ONE / norm_above(axis)) for axis in self._axes]
        return [{k: u[j] for k, u in enumerate(units) if j in u} for j in range(self.cone.n)]

    def distance(self, vector: Sparse) -> mpq:
        return norm_above(_onto(self._axes, vector))

    def row(self, i: int) -> Sparse:
        return _onto(self._axes, self.cone.rows[i])

    def lifted(self, weights: Sparse) -> Sparse:
        """Add the weights on F that make the sum orthogonal to F."""
        return self.complete(weights, _onto(self._axes, combination(weights, self.cone.rows)))


def _onto(axes: Sequence[Sparse], vector: Sparse) -> Sparse:
    """The projection onto the span of orthogonal axes."""
    total: Sparse = {}
    for axis in axes:
        tick()
        if product := sum([a * axis[j] for j, a in vector.items() if j in axis], ZERO):
            total = plus(total, product / squared_norm(axis), axis)
    return total


def _halfspace(image: Sparse) -> Hashable:
    """Rows with the same key are the same half-space of a face, so the pool needs only one.

    Once a variable is at one of its bounds, the other is equivalent to t ≥ 0.
    """
    return frozenset(image.items() if len(image) > 1 else [(k, a > 0) for k, a in image.items()])
