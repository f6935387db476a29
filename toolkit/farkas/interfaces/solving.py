"""`solve`: whatever states a whole LP goes to the code that knows its kind."""

from dataclasses import replace
from typing import Any

from farkas.certificates.rounded_data import marked_rounded
from farkas.lp.methods import EngineChoice, Method
from farkas.lp.result import Result
from farkas.lp.solving import solve_explicit
from farkas.model.errors import InputError
from farkas.model.events import Callback
from farkas.model.numbers import Floats, check_floats, quoted
from farkas.model.program import LinearProgram, as_read
from farkas.model.run import Run
from farkas.model.options import Options
from farkas.model.semidefinite import SemidefiniteProgram
from farkas.problems.base import Problem
from farkas.problems.convex_base import ConvexProblem
from farkas.problems.solving import solve_problem


def solve(
    lp: LinearProgram | Problem | Any,
    *,
    method: str = "auto",
    engine: EngineChoice = None,
    time_limit: float | None = None,
    callback: Callback | None = None,
    floats: Floats = "decimal",
) -> Result:
    """Solve an explicit LP, a model of highspy, PuLP, Pyomo or CVXPY, or a built-in problem.

    For the first two, the result has `values`, `multipliers` and `reduced_costs` by name.

    Parameters
    ----------
    lp : LinearProgram, model or problem
        What to solve. Of a model with integer variables, the relaxation is solved.
    method : str
        "auto", "simplex", "conic", or "paper" for the conic method with the paper's constants.
    engine : str or Engine
        The conic method's cutting-plane engine, by name or as your own function.
    time_limit : float
        Seconds, after which the status is `limit`.
    callback : callable
        Called with each event of the run; see `farkas.events`.
    floats : str
        Only for a library's model.
        "decimal" reads the float 0.1 as 1/10, and "binary" as the double's own value. "rounded"
        also reads 0.1 + 0.2 as 3/10, and the answer then says that the data was rounded.

    Returns
    -------
    Result
        The `status`, the exact `value` and `x`, and a checked `certificate`.

    Raises
    ------
    InputError
        If `lp` is none of these, or an option cannot be used.

    Examples
    --------
    >>> from farkas import Column, Constraint
    >>> cap = Constraint("cap", {0: 3}, upper=1)
    >>> result = solve(LinearProgram([Column("x")], [cap], {0: 1}, maximize=True))
    >>> print(result.status, result.values["x"])
    optimal 1/3
    """
    reading = check_floats(floats)
    if reading.mode != "decimal" and isinstance(lp, LinearProgram | Problem):
        raise InputError(
            "floats is for a library's model; this problem holds exact numbers already. "
            "Build it from Fractions, or pass floats to its constructor if that is HeldKarp"
        )
    if isinstance(lp, Problem):
        return solve_problem(lp, Options(method, engine, time_limit, callback))
    if isinstance(lp, SemidefiniteProgram):
        raise InputError("a semidefinite optimum is seldom rational: use farkas.approximate")
    if isinstance(lp, ConvexProblem):
        raise InputError(f"solve has no exact method for {lp}: use farkas.approximate")
    source: Any = lp
    if not isinstance(lp, LinearProgram):
        from farkas.formats.models.libraries.reading import MODELS, translated

        if (model := translated(lp, reading)) is None:
            wanted = f"a LinearProgram, as from farkas.read, or {MODELS}"
            raise InputError(f"solve takes {wanted}, not {quoted(lp)}")
        lp, source = as_read(model.lp, reading), model.naming
    result = solve_explicit(lp, Method(method, engine), Run(time_limit, callback))
    return marked_rounded(replace(result, source=source), lp.rounded)
