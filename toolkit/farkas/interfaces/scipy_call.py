"""SciPy's call: its method names, options, callback and status codes."""

import math
import numbers
import sys
import warnings
from collections.abc import Callable, Mapping
from typing import Any

from farkas.formats.models.arrays import NONNEGATIVE, as_array, read_vector
from farkas.formats.models.scipy_problem import read_program
from farkas.interfaces.scipy_fields import LinprogResult, describe
from farkas.lp.result import Result
from farkas.lp.solving import solve_program
from farkas.model import events
from farkas.model.errors import FarkasWarning, InputError
from farkas.model.isolation import isolated
from farkas.model.numbers import Floats, Vector, check_floats, quoted
from farkas.model.options import Options, documents_options
from farkas.model.outcomes import Reason, Status
from farkas.model.program import LinearProgram, as_read
from farkas.model.public_types import Coefficients, Number
from farkas.model.run import Run

_SCIPY_METHODS = ("highs", "highs-ds", "highs-ipm", "interior-point", "revised simplex")
_METHODS = {name: name for name in ("auto", "simplex", "conic", "paper")} | dict.fromkeys(
    _SCIPY_METHODS, "auto"
)
_OPTIONS = {"time_limit", "maxiter", "disp", "engine"}
_IGNORED_OPTIONS = {
    *("presolve", "tol", "autoscale", "rr", "rr_method", "bland", "maxupdate", "mast", "pivot"),
    *("dual_feasibility_tolerance", "primal_feasibility_tolerance", "ipm_optimality_tolerance"),
    *("simplex_dual_edge_weight_strategy", "mip_rel_gap", "mip_max_nodes", "alpha0", "beta"),
    *("sparse", "lstsq", "sym_pos", "cholesky", "pc", "ip", "permc_spec"),
}
"""They tune SciPy's floating-point solvers, and cannot change a proven answer."""

_CODES = {
    Status.OPTIMAL: 0,
    Reason.TIME: 1,
    Reason.ITERATIONS: 1,
    Status.INFEASIBLE: 2,
    Status.UNBOUNDED: 3,
}
_OTHER_FAILURE = 4


@documents_options
def linprog(
    c: Coefficients | Number,
    A_ub: Any = None,
    b_ub: Any = None,
    A_eq: Any = None,
    b_eq: Any = None,
    bounds: Any = NONNEGATIVE,
    method: str = "highs",
    callback: Callable[[LinprogResult], object] | None = None,
    options: Mapping[str, Any] | None = None,
    x0: Any = None,
    integrality: Any = None,
    *,
    floats: Floats = "decimal",
) -> LinprogResult:
    """Minimise c·x with A_ub·x ≤ b_ub, A_eq·x = b_eq and `bounds`, like SciPy's `linprog`.

    Parameters
    ----------
    c : array_like
        The objective. Numbers may be of any type, such as `Fraction` or "1/3".
    A_ub : array_like or sparse matrix
        The left sides of the inequalities.
    b_ub : array_like
        Their right sides.
    A_eq : array_like or sparse matrix
        The left sides of the equations.
    b_eq : array_like
        Their right sides.
    bounds : pair, sequence of pairs or Bounds
        One (lower, upper), or one for each variable, with None for no bound. By default x ≥ 0.
    method : str
        "auto", "simplex", "conic" or "paper". SciPy's other names mean "auto".
    callback : callable
        Gets a result for each feasible point that the method reports, and for the optimum.
    options : mapping
        `time_limit`, `maxiter`, `disp` and `engine`. SciPy's other options have no effect.
    x0 : array_like
        Checked, and not used.
    integrality : array_like
        Must be 0 for every variable.

    Returns
    -------
    LinprogResult
        SciPy's fields, with `mpq` in place of floats, and a `certificate`. `status` is 0 (optimal),
        1 (time or iteration limit), 2 (infeasible), 3 (unbounded) or 4 (no proof for another
        reason).

    Raises
    ------
    InputError
        If an argument cannot be used, or a variable is to be an integer.

    Examples
    --------
    >>> result = linprog([-1, -1], A_ub=[[2, 1], [1, 2]], b_ub=[4, 3])
    >>> print(result.fun, *result.x, *result.ineqlin.marginals)
    -7/3 5/3 2/3 -1/3 -1/3
    """
    floats = check_floats(floats)
    if not isinstance(method, str) or method.lower() not in _METHODS:
        raise InputError(f"unknown method {quoted(method)}: use {', '.join(map(repr, _METHODS))}")
    if callback is not None and not callable(callback):
        raise InputError(f"callback must be a function, not {quoted(callback)}")
    if integrality is not None and any(as_array(integrality, "integrality").flat):
        raise InputError(
            "integrality must be 0 for every variable: farkas solves no integer programs. "
            "Leave it out to solve the relaxation"
        )
    options = _checked_options(options)
    lp = as_read(read_program(c, A_ub, b_ub, A_eq, b_eq, bounds, floats), floats)
    if x0 is not None and len(read_vector(x0, "x0", "decimal")) != lp.n:
        raise InputError(f"x0 must have an entry for each of the {lp.n} variables")
    maxiter = _checked_maxiter(options.get("maxiter"))

    def show(x: Vector, complete: bool = False) -> None:
        if callback is not None:
            state = {"success": complete, "complete": complete, "status": 0, "message": ""}
            callback(describe(lp, x, None, None, nit=run.iterations, phase=2, **state))

    def listen(event: events.Event) -> None:
        if isinstance(event, events.PointFound):
            show(event.x)

    run = Run(options.get("time_limit"), callback and listen, max_iterations=maxiter)
    result = _solve(lp, Options(_METHODS[method.lower()], options.get("engine"), vertex=True), run)
    code = _CODES.get(result.reason or result.status, _OTHER_FAILURE)
    # As in SciPy, an unbounded LP has no x. Its certificate has the point and the ray.
    x = None if result.status is Status.UNBOUNDED else result.x
    if code == 0 and x is not None:
        show(x, complete=True)
    if options.get("disp"):
        print(result.message)
    outcome = {"status": code, "success": code == 0, "message": result.message}
    outcome |= {"bound": result.bound, "bound_certificate": result.bound_certificate}
    counts = {"nit": run.iterations, "crossover_nit": 0}
    return describe(
        lp, x, result.certificate, result.reason, method=result.method, **outcome, **counts
    )


@isolated
def _solve(lp: LinearProgram, options: Options, run: Run) -> Result:
    with run:
        return solve_program(lp, options, run)


def _checked_options(options: Any) -> Mapping[str, Any]:
    if options is None:
        return {}
    if not isinstance(options, Mapping):
        raise InputError(f"options must be a dictionary, not {quoted(options)}")
    if unknown := [name for name in options if name not in _OPTIONS | _IGNORED_OPTIONS]:
        message = f"unknown options are ignored: {', '.join(map(quoted, unknown))}"
        warnings.warn(message, FarkasWarning, stacklevel=3)
    return options


def _checked_maxiter(maxiter: float | None) -> float:
    if maxiter is None:
        return math.inf
    if not (isinstance(maxiter, numbers.Real) and maxiter >= 0):
        raise InputError(f"maxiter must be a number of iterations, not {quoted(maxiter)}")
    return math.inf if maxiter > sys.maxsize else int(maxiter)
