"""Rounding only the rows of an engine's certificate (DVZ, Remark 7.8 and the end of §7.2).

An engine cuts with an oracle's bare normal as it is, through the query. When the engine ends, the
cuts in its certificate are rounded and the others are dropped. A rounded row is moved until it
touches P, so the old weights no longer fit, and the engine runs again. No unrounded cut ever
reaches the cone, a certificate that the conic method sees, or a proof.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from gmpy2 import mpq

from farkas.conic.cone import Face, OrthogonalFace
from farkas.conic.policy import Policy
from farkas.engines.pool import Pool
from farkas.engines.search import Searcher, Separate, Thin
from farkas.lp.thresholds import RUNS_ON_UNROUNDED_CUTS
from farkas.model.numbers import Sparse, Vector, dot, sparse
from farkas.model.outcomes import FeasiblePoint
from farkas.model.run import Run
from farkas.oracles.bare_normals import WellDescribed


class _UnroundedCuts:
    """The unrounded cuts in one face's pool. The cone's columns must be unscaled."""

    def __init__(
        self, polyhedron: WellDescribed, face: Face, rounding: Separate, pool: Pool
    ) -> None:
        self._polyhedron, self._face, self._rounding, self._pool = polyhedron, face, rounding, pool
        self.queries: dict[int, Vector] = {}
        """The query behind each live unrounded cut, by its number in the pool."""
        self.allowed = True

    def separate(self, y: Vector) -> list[int]:
        """The face's oracle, which rounds nothing where an unrounded cut will do."""
        pool, z = self._pool, self._face.lift(y)
        own = (k for k in range(len(pool)) if pool.live[k] and k not in self._face.pooled)
        if (
            self.allowed
            and z[-1] > 0
            and all(dot(pool.rows[k], y) > 0 for k in own)
            and not self._face.cone.violated(z)
        ):
            x = tuple([value / z[-1] for value in z[:-1]])
            if (a := self._polyhedron.normal_at(x)) is not None:
                cut = sparse((*[-value for value in a], dot(sparse(a), x)))
                if image := self._face.image(cut):
                    self.queries[number := pool.add(image)] = y
                    return [number]
        return self._rounding(y)

    def round(self, numbers: Sequence[int]) -> None:
        """Replace these cuts by rounded rows, and drop the others. A row may serve for several."""
        pool, queries, self.queries = self._pool, self.queries, {}
        pool.live[list(queries)] = False
        live = pool.live.copy()
        pool.live[:] = False  # else the face's oracle would answer with a row that it has
        for y in [queries[k] for k in numbers]:
            if not self._face.cone.violated(self._face.lift(y)):
                self._rounding(y)
        pool.live[: len(live)] = live


@dataclass(frozen=True)
class _PostponingSearch:
    """Runs an engine until its certificate has only rounded rows."""

    search: Searcher
    cuts: dict[Pool, _UnroundedCuts]

    @property
    def run(self) -> Run:
        return self.search.run

    @property
    def finishes_exactly(self) -> bool:
        return self.search.finishes_exactly

    def __call__(self, pool: Pool, separate: Separate, eps: mpq, aim: mpq) -> FeasiblePoint | Thin:
        cuts = self.cuts[pool]
        cuts.allowed = True
        for _ in range(RUNS_ON_UNROUNDED_CUTS):
            outcome = self.search(pool, separate, eps, aim)
            weights = outcome.weights if isinstance(outcome, Thin) else {}
            used = sorted(weights.keys() & cuts.queries.keys(), reverse=True)  # the latest first
            cuts.round(used)
            if not used:
                return outcome
        cuts.allowed = False
        return self.search(pool, separate, eps, aim)


def postponing(
    polyhedron: WellDescribed, policy: Policy, search: Searcher
) -> tuple[Policy, Searcher]:
    """The printed policy and its engine, changed so that roundings wait for a certificate."""
    cuts: dict[Pool, _UnroundedCuts] = {}

    class PostponingFace(OrthogonalFace):
        def oracle(self, strict: Sequence[Sparse] = ()) -> tuple[Pool, Separate]:
            pool, rounding = super().oracle(strict)
            cuts[pool] = _UnroundedCuts(polyhedron, self, rounding, pool)
            return pool, cuts[pool].separate

    return replace(policy, face=PostponingFace), _PostponingSearch(search, cuts)
