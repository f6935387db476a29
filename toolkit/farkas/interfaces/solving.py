"""`solve`: the entry point for every kind of LP."""

from collections.abc import Iterable
from dataclasses import replace
from typing import Any

from farkas.certificates.proofs import Certificate
from farkas.lp.methods import EngineChoice
from farkas.lp.number_types import NumberType
from farkas.lp.oracle_program import OracleProgram
from farkas.lp.result import Result
from farkas.lp.solving import solve_program
from farkas.model.errors import InputError
from farkas.model.events import Callback
from farkas.model.files import FilePath
from farkas.model.numbers import Floats, check_floats, quoted
from farkas.model.options import Options, documents_options
from farkas.model.program import LinearProgram, as_read
from farkas.model.public_types import LibraryModel
from farkas.model.row import Row
from farkas.model.semidefinite import SemidefiniteProgram
from farkas.problems.base import Problem
from farkas.problems.convex_base import ConvexProblem
from farkas.problems.solving import solve_problem


@documents_options
def solve(
    lp: LinearProgram | OracleProgram | Problem | LibraryModel,
    *,
    method: str = "auto",
    engine: EngineChoice = None,
    time_limit: float | None = None,
    callback: Callback | None = None,
    floats: Floats = "decimal",
    max_calls: int | None = None,
    start: Result | Certificate | FilePath | Iterable[Row] | None = None,
    numbers: NumberType = "mpq",
    progress: bool | None = None,
    gap: Any = None,
) -> Result:
    """Solve a listed LP, an `OracleProgram`, a library's model or a built-in problem.

    Where the variables have names, the result has `values`, `multipliers` and `reduced_costs`.

    Parameters
    ----------
    lp : LinearProgram, OracleProgram, model or problem
        What to solve. A model is one of highspy, PuLP, Pyomo, CVXPY, COBRApy or optlang; if it
        has integer variables, its relaxation is solved.
    floats : str
        Only for a library's model.
        "decimal" reads the float 0.1 as 1/10, and "binary" as the double's own value. "rounded"
        also reads 0.1 + 0.2 as 3/10, and the answer then says that the data was rounded.
    start : Result, Certificate, path or iterable of Row
        An earlier run, or rows, to go on from. An `OracleProgram` takes its rows to be valid. No
        other problem is changed by it: what it holds is only tried.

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
    limits = time_limit, callback, max_calls
    return solve_with(lp, Options(method, engine, *limits, gap, start, numbers, progress, floats))


def solve_with(lp: Any, options: Options, caller: str = "solve") -> Result:
    """`solve`, with its options in one record. An error names the `caller`."""
    reading = check_floats(options.floats)
    if reading.mode != "decimal" and isinstance(lp, LinearProgram | OracleProgram | Problem):
        raise InputError(
            "floats is for a library's model; this problem holds exact numbers already. "
            "Build it from Fractions, or pass floats to its constructor if that is "
            "OracleProgram or HeldKarp"
        )
    if isinstance(lp, LinearProgram | OracleProgram):
        return solve_program(lp, options)
    if isinstance(lp, Problem):
        return solve_problem(lp, options)
    if isinstance(lp, SemidefiniteProgram):
        raise InputError("a semidefinite optimum is seldom rational: use farkas.approximate")
    if isinstance(lp, ConvexProblem):
        raise InputError(f"{caller} has no exact method for {lp}: use farkas.approximate")
    from farkas.formats.models.libraries.reading import MODELS, translated

    if (model := translated(lp, reading)) is None:
        wanted = f"a LinearProgram, as from farkas.read, an OracleProgram, or {MODELS}"
        raise InputError(f"{caller} takes {wanted}, not {quoted(lp)}")
    return replace(solve_program(as_read(model.lp, reading), options), source=model.naming)
