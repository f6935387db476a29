"""A user's engine, presented to the solvers like a built-in one."""

from dataclasses import dataclass
from typing import Any

from gmpy2 import mpq

from farkas.engines.pool import Pool
from farkas.engines.protocol import Engine, reaches, with_unit_mass
from farkas.engines.search import Separate, Thin
from farkas.model.arguments import sized_vector, weighted_vectors
from farkas.model.errors import InputError
from farkas.model.numbers import ZERO, Sparse, Vector, brief, dense
from farkas.model.outcomes import FeasiblePoint
from farkas.model.run import Run, tick


@dataclass(frozen=True)
class CustomSearch:
    engine: Engine
    run: Run
    finishes_exactly: bool = False

    def __call__(self, pool: Pool, separate: Separate, eps: mpq, aim: mpq) -> FeasiblePoint | Thin:
        returned: dict[Vector, int] = {}
        accepted: set[Vector] = set()

        def read(values: Any, what: str) -> Vector:
            return sized_vector(values, f"the engine's {what}", pool.n, "binary")

        def oracle(query: Any) -> Vector | None:
            tick()
            x = read(query, "query")
            if not (cuts := separate(x)):
                accepted.add(x)
                return None
            row = dense(pool.rows[cuts[0]], pool.n)
            returned[row] = cuts[0]
            return row

        answer = self.engine(pool.n, oracle, eps)
        if (point := getattr(answer, "point", None)) is not None:
            if (x := read(point, "point")) not in accepted and oracle(x) is not None:
                raise InputError("the engine returned a point that the oracle does not accept")
            return FeasiblePoint(x)
        if (multipliers := getattr(answer, "multipliers", None)) is None:
            raise InputError("the engine's answer has neither a point nor multipliers")
        weights: Sparse = {}
        for m, y in weighted_vectors(multipliers, "the engine's multipliers", pool.n, "binary"):
            i = returned.get(m)
            if i is None or y < 0:
                raise InputError("an engine may only weigh the oracle's rows, and by weights ≥ 0")
            if y:
                weights[i] = weights.get(i, ZERO) + y
        weights = with_unit_mass(pool.rows, weights)
        if not weights or not reaches(pool.rows, weights, eps):
            raise InputError(f"the engine's multipliers do not reach eps = {brief(eps)}")
        return Thin(weights)
