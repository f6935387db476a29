"""The two variants of the conic method: the practical one, and the one that DVZ print."""

from dataclasses import dataclass

from farkas.conic.cone import Face, OrthogonalFace
from farkas.engines.protocol import Engine
from farkas.engines.registry import searcher
from farkas.engines.search import Searcher
from farkas.model.errors import InputError
from farkas.model.numbers import quoted
from farkas.model.run import Run


@dataclass(frozen=True)
class Policy:
    """The steps are the same under either policy, and so are the answers."""

    face: type[Face]
    """The coordinates and the norm of a face."""
    engine: str | None
    """The engine that runs if none is named."""
    guesses: bool
    """Whether to try a coarser ε first, cut below the best point, and fix only the safest rows."""
    warm_starts: bool
    """Whether circuits, δ̂ and the best point are reused where the paper restarts."""
    presolves: bool
    """Whether an LP's columns are scaled and its bounds held."""

    def searcher(self, engine: str | Engine | None, run: Run) -> Searcher:
        return searcher(self.engine if engine is None else engine, run)


PRACTICAL = Policy(Face, None, guesses=True, warm_starts=True, presolves=True)
PRINTED = Policy(OrthogonalFace, "volumetric", guesses=False, warm_starts=False, presolves=False)


def policy_of(method: str) -> Policy:
    """The policy that a `method=` argument means."""
    if not isinstance(method, str) or method not in ("conic", "paper"):
        raise InputError(f"unknown method {quoted(method)}: use 'conic', 'paper'")
    return PRINTED if method == "paper" else PRACTICAL
