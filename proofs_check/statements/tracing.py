"""Running an engine one iteration at a time, and comparing its doubles with exact values."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

from gmpy2 import mpq

from farkas.engines.ball import BallPool
from farkas.engines.pool import Pool
from farkas.engines.search import run_engine
from farkas.floating.arithmetic import Arithmetic
from farkas.model.run import Run
from proofs_check.claims import Claim, holds
from proofs_check.reference.algebra import Entries, Matrix, Rows, Vector, added, scaled, vector
from proofs_check.statements.dvz_ball_instances import Body

ALLOWANCE = mpq(1, 2**22)
"""The relative error allowed to one step in doubles, on a set that is not very thin."""
TRACED = "single steps against their formulas, up to a relative 2^-22"


def matrix(rows: Any) -> Matrix:
    return [vector(row) for row in rows]


def near(actual: Any, wanted: Entries, text: str, scale: Any = None) -> Claim:
    """No entry is off by more than the allowance times `scale`, by default the largest entry."""
    if len(actual) != len(wanted):
        return holds(False, f"{text}: {len(actual)} entries for {len(wanted)}")
    scale = max(map(abs, wanted), default=0) if scale is None else scale
    error = max(map(abs, added(vector(actual), wanted, -1)), default=0)
    return holds(error <= ALLOWANCE * scale, text)


def near_matrices(actual: Rows, wanted: Rows, text: str) -> Claim:
    return near([v for row in actual for v in row], [v for row in wanted for v in row], text)


def unit_rows(pool: Pool) -> tuple[Matrix, Vector]:
    """The pool's rows m·x + u ≥ 0 at length 1, from its exact data."""
    rows = [[row.get(j, 0) for j in range(pool.n)] for row in pool.rows]
    return (
        [vector(map(float, scaled(1 / k, m))) for m, k in zip(rows, pool.norms, strict=True)],
        vector(float(u / k) for u, k in zip(pool.offsets, pool.norms, strict=True)),
    )


@dataclass(frozen=True)
class _Stepwise(Arithmetic):
    def budget(self, operations: int) -> int:
        return 1


class _Enough(Exception):
    """The trace has its length, or a step has failed."""


def trace(
    method: Any, K: Body, eps: mpq, steps: int, watch: Callable[[Any, Callable[[], Any]], Claim]
) -> list[Claim]:
    """Run an engine on K in the unit ball. `watch(state, step)` must call `step()` and judge it."""
    pool, claims = BallPool(K.n, 1), []

    class Watched(method):
        def iterate(self, aim: Any) -> Any:
            iterate, answers = super().iterate, []

            def step() -> Any:
                answers.append(iterate(aim))
                return answers[-1]

            claims.append(watch(self, step))
            if len(claims) == steps or claims[-1].truth is False:
                raise _Enough
            return answers[-1]

        def raise_precision(self, arithmetic: Arithmetic) -> None:
            claims.append(holds(False, "doubles are enough for this ε"))
            raise _Enough

    def separate(x: Vector) -> list[int]:
        return [] if (row := K(x)) is None else [pool.number(row, 1)]

    with suppress(_Enough):
        run_engine(Watched(pool, _Stepwise()), separate, eps, eps, Run())
    return claims
