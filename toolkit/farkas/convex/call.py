"""The two public calls."""

from collections.abc import Callable, Iterable
from typing import Any

from farkas.convex.answers import ConvexResult
from farkas.convex.loop import solve
from farkas.convex.task import checked_task
from farkas.model.events import Callback
from farkas.model.options import Options
from farkas.model.row import Row
from farkas.model.signatures import options_of


def _optimize(
    goal: tuple[Any, bool],
    oracle: Callable[[Any], Any],
    radius: Any,
    known: Iterable[Row] = (),
    gap: Any = 1e-3,
    method: str = "auto",
    max_calls: int | None = None,
    *,
    n: int | None = None,
    bound: Any = None,
    tolerance: Any = 0,
    time_limit: float | None = None,
    callback: Callback | None = None,
) -> ConvexResult:
    """`goal` is the objective, and whether to maximise it.

    Parameters
    ----------
    oracle : callable
        `oracle(x)` gets a float array that satisfies `known` up to rounding. It returns None if x
        is in the set, else a violated `Row` or a list of them; a smart oracle returns an `Answer`.
    radius : number
        The set lies in ‖x‖ ≤ radius.
    known : iterable of Row
        Rows given up front. The set needs an interior within the known equations.
    gap : number
        The run ends at upper − lower ≤ gap.
    method : str
        How the next query is chosen: "auto", "frank-wolfe", "frank-wolfe-simple", "cut-loop",
        "ellipsoid" or "analytic-center".
    n : int
        The number of variables. For a function without it, the known rows or trial calls must show
        it.
    bound : number
        A value that some point of the set is known to attain.
    tolerance : number
        The oracle may accept points up to this distance from the set. The primal bound is then
        weakened by tolerance·‖objective‖, and `x` is None. A function gets no primal bound.
    """
    run = Options(time_limit=time_limit, callback=callback, max_calls=max_calls).new_run()
    task = checked_task(run, goal[0], oracle, goal[1], radius, known, gap, bound, n, tolerance)
    return solve(task, method, run)


@options_of(_optimize, Options)
def minimize(objective: Any, *options: Any, **named: Any) -> ConvexResult:
    """Prove bounds, at most `gap` apart, on a minimum over a convex set within ‖x‖ ≤ radius.

    Parameters
    ----------
    objective : sequence or callable
        A vector, or a convex `f(x) -> (value, subgradient)`.

    Returns
    -------
    ConvexResult
        `lower` ≤ optimum ≤ `upper`, with a `certificate`.

    Raises
    ------
    InputError
        If an argument cannot be used, or a point of the set is seen outside the radius.
    OracleError
        If a row does not cut off its query, or cuts off an accepted point.

    Examples
    --------
    >>> def disc(x):
    ...     return None if x @ x <= 1 else Row(x, (x @ x) ** 0.5)
    >>> result = minimize([3, 4], disc, radius=2)
    >>> result.lower <= -5 <= result.upper
    True
    """
    return _optimize((objective, False), *options, **named)


@options_of(_optimize, Options)
def maximize(objective: Any, *options: Any, **named: Any) -> ConvexResult:
    """Prove bounds, at most `gap` apart, on a maximum over a convex set within ‖x‖ ≤ radius.

    Parameters
    ----------
    objective : sequence or callable
        A vector, or a concave `f(x) -> (value, supergradient)`.

    Returns
    -------
    ConvexResult
        `lower` ≤ optimum ≤ `upper`, with a `certificate`.

    Raises
    ------
    InputError
        If an argument cannot be used, or a point of the set is seen outside the radius.
    OracleError
        If a row does not cut off its query, or cuts off an accepted point.

    Examples
    --------
    >>> result = maximize([1], lambda x: None if x[0] <= 1 else Row([1], 1), 2, [Row([-1], 0)])
    >>> result.lower <= 1 <= result.upper
    True
    """
    return _optimize((objective, True), *options, **named)
