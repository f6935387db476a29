"""The engines by name, and the relay that is the default."""

from farkas.engines.custom import CustomSearch
from farkas.engines.ellipsoid import CentralEllipsoid, Ellipsoid
from farkas.engines.lsw import HybridBarrier
from farkas.engines.min_norm import MinNorm
from farkas.engines.protocol import Engine
from farkas.engines.rescaling import Rescaling
from farkas.engines.search import EngineState, KernelSearch, Searcher, Stage
from farkas.engines.thresholds import QUERIES_PER_BIT
from farkas.engines.vaidya import Vaidya
from farkas.engines.volumetric import Volumetric
from farkas.model.errors import InputError
from farkas.model.numbers import quoted
from farkas.model.run import Run
from farkas.rational.sparse import magnitude

METHODS: dict[str, type[EngineState]] = {
    method.name: method
    for method in (MinNorm, Volumetric, HybridBarrier, Rescaling, Ellipsoid, CentralEllipsoid)
}

VOLUMETRIC = (
    # The fewest queries in practice, but its constants are not those of Vaidya's proof.
    Stage(Volumetric, lambda n, eps: QUERIES_PER_BIT * n * (1 + magnitude(n / eps))),
    # Proven to need O(n log(n/ε)) queries. Every earlier stage's budget is within that bound too.
    Stage(Vaidya),
)

RELAY = (
    # The fastest on most cones, but it can need 1/ε queries on a thin one.
    Stage(MinNorm, lambda n, eps: QUERIES_PER_BIT * n, retry=False),
    *VOLUMETRIC,
)


def searcher(engine: str | Engine | None, run: Run) -> Searcher:
    """The engine that an `engine=` argument means; None is the relay."""
    if engine is None:
        return KernelSearch(RELAY, run)
    if isinstance(engine, str) and engine in METHODS:
        stages = VOLUMETRIC if engine == Volumetric.name else [Stage(METHODS[engine])]
        return KernelSearch(stages, run)
    if callable(engine):
        return CustomSearch(engine, run)
    names = ", ".join(map(repr, METHODS))
    raise InputError(f"unknown engine {quoted(engine)}: use {names} or a function (n, oracle, eps)")
