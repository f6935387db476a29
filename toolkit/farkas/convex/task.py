"""A convex problem as the user gave it, checked."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Any

import numpy as np
from gmpy2 import mpq

from farkas.convex.dimension import find_dimension
from farkas.convex.frame import FAR
from farkas.floating.stack import Doubles
from farkas.model.arguments import check_count, check_function
from farkas.model.errors import InputError
from farkas.model.numbers import ZERO, Vector, exact, exact_vector, is_float, quoted
from farkas.model.row import Row, checked_rows
from farkas.model.run import Run


@dataclass(frozen=True)
class Task:
    """Optimise over the oracle's set, which satisfies `known` and lies in ‖x‖ ≤ radius."""

    n: int
    objective: Vector | Callable[[Doubles], Any]
    oracle: Callable[[Doubles], Any]
    maximize: bool
    radius: mpq
    known: tuple[Row, ...]
    gap: mpq
    bound: mpq | None = None
    constant: mpq = ZERO
    """Added to a linear objective."""
    polish: Callable[[Doubles], Vector | None] | None = None
    """For a built-in problem: an exactly feasible point close to the best one, or None."""
    kind: str | None = None
    names: tuple[str, ...] | None = None
    """The kind of a built-in problem and the names of its variables, for the statement."""
    tolerance: mpq = ZERO
    """The oracle may accept points up to this distance from the set."""

    @property
    def sign(self) -> int:
        """The loop minimises sign·objective."""
        return -1 if self.maximize else 1


def checked_task(
    run: Run,
    objective: Any,
    oracle: Any,
    maximize: bool,
    radius: Any,
    known: Any = (),
    gap: Any = 1e-3,
    bound: Any = None,
    n: Any = None,
    tolerance: Any = 0,
) -> Task:
    """The task, or an InputError that names the argument at fault."""
    check_function(oracle, "oracle")
    check_count(n, "n", 1)
    known = tuple(known) if isinstance(known, Iterable) else known
    if not callable(objective):
        objective = exact_vector(objective, "the objective")
        if not objective or n not in (None, len(objective)):
            raise InputError(f"the objective has {len(objective)} entries, not {n or '1 or more'}")
        n = len(objective)
        _number(max(map(abs, objective)), "the objective")
    reach = _positive(radius, "radius")
    if is_float(radius):  # it may be a square root that was rounded down
        reach *= 1 + mpq(1, 2**50)
    start = None if bound is None else _number(bound, "bound")
    gap = _positive(gap, "gap")
    if (distance := _number(tolerance, "tolerance")) < 0:
        raise InputError(f"tolerance must be 0 or more, not {quoted(tolerance)}")
    if n is None:
        given = [row for row in known if isinstance(row, Row)] if isinstance(known, tuple) else []
        n = find_dimension(objective, oracle, given, float(reach), run)
    rows = checked_rows(known, "known", int(n), "decimal")
    return Task(int(n), objective, oracle, maximize, reach, rows, gap, start, tolerance=distance)


def float_vector(values: Any, n: int) -> Doubles | None:
    """A copy of n finite numbers, or None if `values` is anything else."""
    try:
        if np.iscomplexobj(values):
            return None
        vector = np.array(values, dtype=float)
    except (TypeError, ValueError, OverflowError):
        return None
    return vector if vector.shape == (n,) and np.isfinite(vector).all() else None


def _number(value: Any, name: str) -> mpq:
    try:
        number = exact(value)
    except InputError as error:
        raise InputError(f"{name}: {error}") from None
    if abs(number) > FAR:
        raise InputError(f"{name} is beyond 1e150, and this method works in floats; rescale it")
    return number


def _positive(value: Any, name: str) -> mpq:
    if (number := _number(value, name)) * FAR < 1:
        raise InputError(f"{name} must be positive (1e-150 or more), not {quoted(value)}")
    return number
