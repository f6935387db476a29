"""Systems with strict inequalities: a point, or a Motzkin certificate that there is none."""

from collections.abc import Iterable

from farkas.certificates.proofs import Certificate, Motzkin, Statement, StrictlyFeasible
from farkas.lp.methods import EngineChoice
from farkas.lp.oracle_program import OracleProgram
from farkas.lp.result import Result
from farkas.lp.solving import in_new_run, propose
from farkas.model.arguments import check_dimension
from farkas.model.errors import InputError
from farkas.model.events import Callback
from farkas.model.numbers import ONE, Floats, check_floats
from farkas.model.options import Options, documents_options
from farkas.model.outcomes import Infeasibility, Optimum, Status
from farkas.model.row import Row, checked_rows
from farkas.results import checked_result


@documents_options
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
    return decide(statement, strict, Options(method, engine, time_limit, callback))


def decide(statement: Statement, strict: tuple[Row, ...], options: Options) -> Result:
    """Decide the statement's rows, of which `strict` are strict, by maximising their margin."""
    widest = in_new_run(options, lambda run: propose(_margin(statement, strict), options, run))
    outcome, limit, x = widest.outcome, widest.limit, None
    certificate: Certificate | None = None
    if outcome is not None and not isinstance(outcome, Infeasibility) and outcome.x[-1] > 0:
        x, limit = outcome.x[:-1], None  # any positive margin will do, even at a limit
        certificate = StrictlyFeasible(statement, strict, x)
    elif isinstance(outcome, Optimum | Infeasibility):
        # The bound t ≤ 1 has no weight. At an optimum t ≤ 0 it is slack, and t's column says that
        # the strict rows' weights add up to 1; in a Farkas certificate, that all of these are 0.
        weights = [(row.label, y) for row, y in outcome.weights if isinstance(row.label, int)]
        multipliers = tuple([(statement.rows[i], y) for i, y in weights])
        certificate = Motzkin(statement, strict, multipliers)
    return checked_result(
        Result,
        certificate,
        limit,
        proven={"x": x, "value": None},
        status=Status.INFEASIBLE if x is None else Status.FEASIBLE,
        oracle_calls=0,
        method=widest.method,
    )


def _margin(statement: Statement, strict: tuple[Row, ...]) -> OracleProgram:
    """max t ≤ 1 with a·x + t ≤ b for each strict row. A row is labelled by its position."""
    t, is_strict = statement.n, set(strict)
    rows = [Row.from_terms({t: ONE}, ONE)]
    for i, row in enumerate(statement.rows):
        terms = {**row.terms, t: ONE} if row in is_strict else row.terms
        rows.append(Row.from_terms(terms, row.b, i, row.equation))
    return OracleProgram.from_statement(Statement(t + 1, tuple(rows), True, {t: ONE}), None)
