"""Systems with strict inequalities: a point, or a Motzkin certificate that there is none."""

from collections.abc import Iterable
from dataclasses import replace
from typing import Any

from farkas.certificates.checker import check
from farkas.certificates.proofs import (
    Certificate,
    Infeasible,
    Motzkin,
    Optimal,
    Statement,
    StrictlyFeasible,
)
from farkas.interfaces.solving import solve
from farkas.lp.methods import EngineChoice
from farkas.lp.result import Result, result_at_limit
from farkas.model.arguments import check_dimension
from farkas.model.errors import InputError
from farkas.model.events import Callback
from farkas.model.numbers import ONE, Floats, check_floats
from farkas.model.outcomes import Status, refused
from farkas.model.program import Column, Constraint, LinearProgram
from farkas.model.row import Row, checked_rows


def strictly_feasible(
    n: int,
    strict: Iterable[Row],
    weak: Iterable[Row] = (),
    *,
    method: str = "auto",
    engine: EngineChoice = None,
    time_limit: float | None = None,
    callback: Callback | None = None,
    floats: Floats = "decimal",
) -> Result:
    """A point with a·x < b for the `strict` rows that satisfies the `weak` ones, or a refutation.

    Parameters
    ----------
    n : int
        The number of variables.
    strict : iterable of Row
        The rows read as a·x < b.
    weak : iterable of Row
        The rows read as they are; equations belong here.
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

    Returns
    -------
    Result
        The status `feasible` with `x`, or `infeasible`, with a checked `certificate`; or `limit`.

    Raises
    ------
    InputError
        If a strict row is an equation, or a row does not fit n variables.

    Examples
    --------
    >>> print(strictly_feasible(1, [Row([1], 1), Row([-1], 0)]).x[0])  # 0 < x < 1
    1/2
    >>> print(strictly_feasible(1, [Row([1], 0)], [Row([-1], 0)]).status)  # 0 ≤ x < 0
    infeasible
    """
    floats = check_floats(floats)
    n = check_dimension(n)
    strict = checked_rows(strict, "strict", n, floats)
    weak = checked_rows(weak, "weak", n, floats)
    for index, row in enumerate(strict):
        if row.equation:
            raise InputError(f"strict[{index}] is an equation, which belongs among the weak rows")
    floats.warn()
    statement = Statement(n, (*strict, *weak), True, rounded=floats.rounded)
    return decide(
        statement, strict, method=method, engine=engine, time_limit=time_limit, callback=callback
    )


def decide(statement: Statement, strict: tuple[Row, ...], **options: Any) -> Result:
    """Decide the statement's rows, of which `strict` are strict; `options` go to `solve`."""
    widest = solve(_margin_program(statement, strict), **options)
    certificate: Certificate
    if widest.x is not None and widest.x[-1] > 0:  # enough, even if the run met a limit
        status, x = Status.FEASIBLE, widest.x[:-1]
        certificate = StrictlyFeasible(statement, strict, x)
    elif isinstance(widest.certificate, Optimal | Infeasible):
        # The bound t ≤ 1 has no weight. At an optimum t ≤ 0 it is slack, and t's column says that
        # the strict rows' weights add up to 1; in a Farkas certificate, that all of these are 0.
        pairs = widest.certificate.multipliers
        multipliers = tuple([(statement.rows[int(str(row.label))], y) for row, y in pairs])
        status, x = Status.INFEASIBLE, None
        certificate = Motzkin(statement, strict, multipliers)
    else:  # what follows a semicolon is about the margin, not about the user's system
        return replace(widest, x=None, certificate=None, message=widest.message.partition(";")[0])
    if not (verdict := check(certificate)):
        return result_at_limit(refused(verdict.reason), 0, widest.method)
    return Result(status, None, x, certificate, 0, verdict.proved or "", widest.method)


def _margin_program(statement: Statement, strict: tuple[Row, ...]) -> LinearProgram:
    """max t ≤ 1 with a·x + t ≤ b for each strict row. A constraint is named by its position."""
    t, is_strict = statement.n, set(strict)
    columns = [Column(statement.column_name(j), None, None) for j in range(statement.n)]
    constraints = [
        Constraint(
            str(i),
            {**row.terms, t: ONE} if row in is_strict else row.terms,
            row.b if row.equation else None,
            row.b,
        )
        for i, row in enumerate(statement.rows)
    ]
    return LinearProgram(
        (*columns, Column("margin", None, ONE)), tuple(constraints), {t: ONE}, maximize=True
    )
