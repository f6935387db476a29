"""`maximize`, `minimize` and `feasible`: one list of options, and the checks on them."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from typing import Any

from farkas.certificates.proofs import Certificate
from farkas.certificates.rounded_data import marked_rounded
from farkas.lp.methods import EngineChoice, Method
from farkas.lp.number_types import NumberType, as_fraction, check_number_type, taking
from farkas.lp.posing import pose
from farkas.lp.progress import progress_line
from farkas.lp.result import Result
from farkas.lp.solving import solve_lp
from farkas.lp.start import read_start
from farkas.model.arguments import check_dimension, check_function, positive_integer
from farkas.model.errors import InputError
from farkas.model.events import Callback
from farkas.model.files import FilePath
from farkas.model.isolation import isolated
from farkas.model.limits import check_limit
from farkas.model.numbers import Floats, check_floats, quoted
from farkas.model.oracle import FloatOracle
from farkas.model.row import Row
from farkas.model.run import Run
from farkas.model.signatures import options_of
from farkas.model.wording import counted
from farkas.oracles.bare_normals import WellDescribed
from farkas.oracles.polyhedron import Polyhedron


@isolated
def _optimize(
    aim: tuple[Any, bool | None],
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
    names: Iterable[str] | None = None,
    max_calls: int | None = None,
    start: Result | Certificate | FilePath | Iterable[Row] | None = None,
    numbers: NumberType = "mpq",
    progress: bool | None = None,
) -> Result:
    """`aim` is the costs, and whether to maximise them; None if any point will do.

    Parameters
    ----------
    oracle : callable
        `oracle(x)` gets a tuple of `mpq` that satisfies the known rows. It returns None if x is
        feasible, else a violated `Row` or a list of them, out of finitely many. Without an oracle
        the known rows are the whole problem.
    recession : callable
        `recession(d)` returns None if a·d ≤ 0 for every row, else a row with a·d > 0. Only a proof
        of unboundedness needs it.
    known : iterable of Row
        Rows given up front, such as equations.
    method : str
        "auto", "simplex", "conic", or "paper" for the conic method with the paper's constants.
    engine : str or Engine
        The conic method's cutting-plane engine, by name or as your own function.
    time_limit : float
        Seconds, after which the status is `limit`.
    callback : callable
        Called with each event of the run; see `farkas.events`.
    floats : str
        "decimal" reads the float 0.1 as 1/10, and "binary" as the double's own value. "rounded"
        also reads 0.1 + 0.2 as 3/10, and the answer then says that the data was rounded.
    float_oracle : callable
        A cheap oracle on a NumPy array, for early rounds. Its rows must be valid; only `oracle` can
        accept a point.
    facet_complexity : int
        A bound φ on the encoding length of the rows that describe the polyhedron. With it,
        `oracle(x)` may return just a vector a with a·x > a·y for all its points y, and `recession`
        is not called.
    bounds : pair or sequence of pairs
        One (lower, upper), or one for each variable, with None for no bound. By default the
        variables are free.
    names : iterable of str
        A different name for each variable, which the certificate keeps.
    max_calls : int
        The most oracle calls, after which the status is `limit`.
    start : Result, Certificate, path or iterable of Row
        An earlier run, or rows, to go on from. Its rows are taken to be valid.
    numbers : str
        "mpq"; or "fraction", with which the oracle gets `Fraction`; or "integer", with which it is
        called as `oracle(p, q)` for the point p/q. The last two give results as `Fraction`.
    progress : bool
        Whether to show a line of progress. None shows it on a terminal or in a notebook, after a
        second.
    """
    floats = check_floats(floats)
    check_number_type(numbers)
    functions = {"oracle": oracle, "recession": recession, "float_oracle": float_oracle}
    for name, function in functions.items():
        if function is not None:
            check_function(function, name)
    if recession is not None and oracle is None:
        raise InputError("recession needs an exact oracle beside it, to have the last word")
    phi = facet_complexity
    phi = None if phi is None else positive_integer(phi, "facet_complexity")
    earlier = read_start(start)
    stated = pose(*aim, known, bounds, names, earlier, floats)
    earlier = earlier.fitted(stated, bounds is not None, floats)
    floats.warn()
    complete = oracle is None and float_oracle is None
    n, rows = stated.n, stated.rows + (earlier.rows if complete else ())
    stated = replace(stated, rows=rows, complete=complete, inherited=earlier.rows)
    oracle, recession = taking(numbers, oracle), taking(numbers, recession)
    with Run(time_limit, callback, max_calls) as run, progress_line(run, progress):
        if oracle is None or phi is None:
            polyhedron = Polyhedron(n, rows, run, oracle, recession, floats, float_oracle)
        else:
            polyhedron = WellDescribed(n, rows, run, oracle, phi, floats, float_oracle)
            stated = replace(stated, facet_complexity=phi)
        with _keeping_rows(polyhedron):
            result = solve_lp(stated, polyhedron, Method(method, engine), run, earlier)
    floats.warn()
    result = marked_rounded(result, floats.rounded)
    return result if numbers == "mpq" else _in_fractions(result)


@contextmanager
def _keeping_rows(polyhedron: Polyhedron) -> Iterator[None]:
    """Ctrl-C goes on its way, and takes the rows found so far along."""
    try:
        yield
    except KeyboardInterrupt as interrupt:
        rows = vars(interrupt)["rows"] = tuple(polyhedron.found)
        if rows:
            interrupt.add_note(
                f"farkas kept {counted(len(rows), 'row')} in this exception's attribute `rows`. "
                "At a prompt, resume with start=sys.last_value.rows"
            )
        raise


def _in_fractions(result: Result) -> Result:
    x = None if result.x is None else tuple(map(as_fraction, result.x))
    value, bound = [None if q is None else as_fraction(q) for q in (result.value, result.bound)]
    return replace(result, x=x, value=value, bound=bound)


@options_of(_optimize)
def maximize(c: Any, *options: Any, **named: Any) -> Result:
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
    return _optimize((c, True), *options, **named)


@options_of(_optimize)
def minimize(c: Any, *options: Any, **named: Any) -> Result:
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
    return _optimize((c, False), *options, **named)


@options_of(_optimize)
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
    n = check_dimension(n)
    check_limit("size", n, f"the dimension {quoted(n)}")
    return _optimize(([0] * n, None), *options, **named)
