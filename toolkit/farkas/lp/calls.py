"""`maximize`, `minimize` and `feasible`: shorthand for solving an `OracleProgram`."""

from collections.abc import Callable, Hashable, Iterable, Mapping
from typing import Any

from farkas.certificates.proofs import Certificate
from farkas.lp.methods import EngineChoice
from farkas.lp.number_types import NumberType
from farkas.lp.oracle_program import OracleProgram, infer_dimension
from farkas.lp.result import Result
from farkas.lp.solving import solve_program
from farkas.lp.start import read_start
from farkas.model.arguments import check_dimension
from farkas.model.errors import InputError
from farkas.model.events import Callback
from farkas.model.files import FilePath
from farkas.model.numbers import Floats
from farkas.model.options import Options
from farkas.model.oracle import FloatOracle
from farkas.model.public_types import Coefficients
from farkas.model.row import Row
from farkas.model.signatures import options_of


def _optimize(
    aim: dict[str, Any],
    oracle: Callable[..., Any] | None = None,
    recession: Callable[..., Any] | None = None,
    known: Iterable[Row] = (),
    method: str = "auto",
    engine: EngineChoice = None,
    time_limit: float | None = None,
    callback: Callback | None = None,
    *,
    floats: Floats = "decimal",
    float_oracle: FloatOracle | None = None,
    facet_complexity: int | None = None,
    bounds: Any = None,
    names: Iterable[Hashable] | None = None,
    max_calls: int | None = None,
    start: Result | Certificate | FilePath | Iterable[Row] | None = None,
    numbers: NumberType = "mpq",
    progress: bool | None = None,
    row_of: Callable[[Any], Row] | None = None,
    gap: Any = None,
) -> Result:
    """`aim` holds the arguments of `OracleProgram` that say what to optimise."""
    if aim["c"] is None and "n" not in aim:
        raise InputError("the objective must be a sequence or a mapping, not None")
    earlier = read_start(start)
    if isinstance(aim["c"], Mapping) and names is None:
        known = tuple(known) if isinstance(known, Iterable) else known
        aim["n"] = infer_dimension(known, bounds, earlier.dimension())
    program = OracleProgram(
        **aim,
        oracle=oracle,
        known=known,
        bounds=bounds,
        names=names,
        float_oracle=float_oracle,
        recession=recession,
        facet_complexity=facet_complexity,
        floats=floats,
        row_of=row_of,
    )
    limits = time_limit, callback, max_calls
    options = Options(method, engine, *limits, gap, earlier, numbers, progress)
    return solve_program(program, options)


@options_of(_optimize, Options, OracleProgram)
def maximize(c: Coefficients, *options: Any, **named: Any) -> Result:
    """Maximise c·x over the points that satisfy the `known` rows and that `oracle` accepts.

    Parameters
    ----------
    c : sequence or mapping
        The objective. A mapping goes from indices or `names` to coefficients.

    Returns
    -------
    Result
        The `status`, the exact `value` and `x`, and a checked `certificate`.

    Raises
    ------
    InputError
        If an argument cannot be used.
    OracleError
        If an oracle breaks its contract, as by a row that does not cut off its query.

    Examples
    --------
    >>> def diamond(x):  # |x₀| + |x₁| ≤ 1
    ...     if abs(x[0]) + abs(x[1]) > 1:
    ...         return Row([1 if value > 0 else -1 for value in x], 1)
    >>> print(maximize(["1/3", "1/7"], diamond).value)
    1/3
    """
    return _optimize({"c": c, "maximize": True}, *options, **named)


@options_of(_optimize, Options, OracleProgram)
def minimize(c: Coefficients, *options: Any, **named: Any) -> Result:
    """Minimise c·x over the points that satisfy the `known` rows and that `oracle` accepts.

    Parameters
    ----------
    c : sequence or mapping
        The objective. A mapping goes from indices or `names` to coefficients.

    Returns
    -------
    Result
        As from `maximize`. The multipliers of an optimum have Σ y·a = -c and Σ y·b = -value.

    Raises
    ------
    InputError
        If an argument cannot be used.
    OracleError
        If an oracle breaks its contract.

    Examples
    --------
    >>> print(minimize([1, 1], known=[Row([-3, -2], -1)], bounds=(0, None)).value)
    1/3
    """
    return _optimize({"c": c}, *options, **named)


@options_of(_optimize, Options, OracleProgram)
def feasible(n: int, *options: Any, **named: Any) -> Result:
    """A point in n variables that satisfies all rows, or a Farkas certificate that none does.

    Parameters
    ----------
    n : int
        The number of variables.

    Returns
    -------
    Result
        The status `feasible` with `x`, or `infeasible`, with a checked `certificate`; or `limit`.

    Raises
    ------
    InputError
        If an argument cannot be used.
    OracleError
        If an oracle breaks its contract.

    Examples
    --------
    >>> print(feasible(1, known=[Row([1], 1), Row([-1], -2)]).status)  # 2 ≤ x ≤ 1
    infeasible
    """
    return _optimize({"c": None, "n": check_dimension(n)}, *options, **named)
