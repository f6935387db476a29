"""The default engine: min-norm while it makes progress, with polynomial engines behind it.

All work on one pool, so no row is asked for twice. Each but the last has an allowance of queries
that is within the last one's proven bound, O(n² log(n/ε)), which is therefore the relay's too.
"""

import math
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

from gmpy2 import mpq

from farkas.engines.ellipsoid import Ellipsoid
from farkas.engines.min_norm import MinNorm
from farkas.engines.pool import Pool
from farkas.engines.search import KernelSearch, Separate, Thin, drive, started
from farkas.engines.volumetric import Volumetric
from farkas.model.numbers import Vector
from farkas.model.outcomes import FeasiblePoint
from farkas.model.run import Run
from farkas.rational.sparse import magnitude

PATIENCE = 8
"""Min-norm has this many queries a dimension in which to halve its norm.

That is a few times what a cutting-plane method needs for one more bit of ε.
"""


class _Spent(Exception):
    """An engine has used up its queries."""


@dataclass(frozen=True)
class Relay:
    """Min-norm is the fastest, the volumetric engine asks least, the ellipsoid has the proof."""

    run: Run
    finishes_exactly: bool = True

    def __call__(self, pool: Pool, separate: Separate, eps: mpq, aim: mpq) -> FeasiblePoint | Thin:
        if not pool.stalled:
            wolfe = started(MinNorm, pool)
            with suppress(_Spent):
                rationed = _rationed(separate, PATIENCE * pool.n, wolfe.norm)
                return drive(wolfe, rationed, eps, aim, self.run)
            pool.stalled = True
        with suppress(_Spent):
            rationed = _rationed(separate, PATIENCE * pool.n**2 * (1 + magnitude(pool.n / eps)))
            return KernelSearch(Volumetric, self.run)(pool, rationed, eps, eps)
        return KernelSearch(Ellipsoid, self.run)(pool, separate, eps, eps)


def _rationed(separate: Separate, queries: int, norm: Callable[[], Any] = lambda: 1) -> Separate:
    """An oracle that answers so many queries, and as many again each time `norm` has halved."""
    mark, left = math.inf, 0

    def ask(x: Vector) -> list[int]:
        nonlocal mark, left
        if 2 * (now := mpq(norm())) < mark:
            mark, left = now, queries
        if left <= 0:
            raise _Spent
        left -= 1
        return separate(x)

    return ask
