"""Column generation: row generation on the dual, with the answer in the master's terms."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from typing import Any

from gmpy2 import mpq

from farkas.certificates.proofs import Certificate
from farkas.certificates.verdict import FOR_ROUNDED
from farkas.interfaces.master import Master, MasterColumn, Weighted
from farkas.interfaces.pricing import Price, Pricing
from farkas.lp.number_types import in_fractions
from farkas.lp.oracle_program import OracleProgram
from farkas.lp.result import Candidate
from farkas.lp.solving import in_new_run, propose
from farkas.model.errors import InputError
from farkas.model.events import Callback
from farkas.model.numbers import ZERO, Floats, Vector, brief, check_floats
from farkas.model.options import Options, documents_options
from farkas.model.outcomes import (
    FeasiblePoint,
    Infeasibility,
    LimitReached,
    Multipliers,
    Optimum,
    Reason,
    Status,
    UnboundedRay,
)
from farkas.model.public_types import MaybeNone, Rational, Rationals
from farkas.model.row import Row
from farkas.model.run import Run
from farkas.results import SolverResult, checked_result

_OPTIONS = ("engine", "max_calls", "gap", "numbers", "progress")
_ABOUT_THE_DUAL = {
    "oracle": "price",
    "float_oracle": "float_price",
    "recession": "farkas_price",
    "row_of": "column_of",
    "known": "columns",
    "start": "columns=earlier.generated",
    "bounds": "constraints",
    "facet_complexity": "whole columns",
}
"""Options of `maximize` that would change the master, each with what to give instead."""

_LIMITS = {
    Reason.RAY_UNDECIDED: "the master looks infeasible; to prove it, pass farkas_price=",
    Reason.INEXACT_ORACLE: "float_price finds no more columns, but only price can prove that",
    Reason.CALLS: "the limit of {calls} pricing calls was reached",
}
"""The dual's limits in the master's terms."""


@dataclass(frozen=True)
class MasterResult(SolverResult):
    """What `generate_columns` proved about the master. A field that does not apply is None.

    Attributes
    ----------
    status : Status
        As in a `Result`, but about the master.
    message : str
        What was proven, or why the run stopped.
    value : mpq or None
        The optimum.
    columns : Weighted or None
        A solution, as pairs of a column and its positive weight; at a limit, the best known.
    attained : mpq or None
        The objective at `columns`.
    duals : Vector or None
        Shadow prices at which no column improves; for an infeasible master, Farkas multipliers.
    bound : mpq or None
        The duals show that no solution is better than this.
    ray : Weighted or None
        Weights that can be added to any solution without end, and improve it.
    certificate : Certificate or None
        The proof of the status; at a limit, of `duals`.
    columns_certificate : Certificate or None
        At a limit, the proof of `columns`, or else of `ray`.
    generated : tuple[MasterColumn, ...]
        The first columns and those that the run kept, from which another run can go on.
    pricing_calls : int
        Calls of the user's functions.
    reason : Reason or None
        Why the status is `limit`.
    """

    status: Status
    message: str
    value: Rational | MaybeNone = None
    columns: Weighted | MaybeNone = None
    attained: Rational | MaybeNone = None
    duals: Rationals | MaybeNone = None
    bound: Rational | MaybeNone = None
    ray: Weighted | MaybeNone = None
    certificate: Certificate | MaybeNone = field(default=None, repr=False)
    columns_certificate: Certificate | MaybeNone = field(default=None, repr=False)
    generated: tuple[MasterColumn, ...] = field(default=(), repr=False)
    pricing_calls: int = 0
    reason: Reason | None = field(default=None, kw_only=True)


@documents_options
def generate_columns(
    constraints: Any,
    price: Price | None = None,
    columns: Any = (),
    *,
    maximize: bool = False,
    column_of: Callable[[Any], MasterColumn] | None = None,
    float_price: Price | None = None,
    farkas_price: Price | None = None,
    method: str = "auto",
    time_limit: float | None = None,
    callback: Callback | None = None,
    floats: Floats = "decimal",
    **options: Any,
) -> MasterResult:
    """Minimise or maximise Σ weight·cost over nonnegative weights on all columns.

    Parameters
    ----------
    constraints : sequence of pairs
        Each, such as `(">=", 3)`, bounds its entry of Σ weight·entries.
    price : callable
        `price(y)` returns None, or one `MasterColumn` or more whose reduced cost, cost −
        entries·y, is negative (positive for a maximum).
    columns : iterable of MasterColumn
        First columns. They need not give a solution.
    maximize : bool
        Whether to maximise.
    column_of : callable
        `column_of(label)` returns the exact `MasterColumn` that a label stands for, and raises
        `ValueError` if it stands for none. It defines the master, which pricing only searches.
    float_price : callable
        Pricing on a NumPy array, for cheap early rounds. Its columns must be true ones, but need
        not improve.
    farkas_price : callable
        `price` with every cost taken as 0. Only a master without an optimum needs it.
    **options : Any
        `engine`, `max_calls`, `gap`, `numbers`, `progress` and the duals' `names`, as for
        `maximize`.

    Returns
    -------
    MasterResult
        The `status` and `value`, the weighted `columns`, the `duals` and the proof.

    Raises
    ------
    InputError
        If an argument cannot be used.

    Examples
    --------
    >>> def price(y):  # cover three items by pairs
    ...     i, j = sorted(range(3), key=lambda k: -y[k])[:2]
    ...     if y[i] + y[j] > 1:
    ...         return MasterColumn({i: 1, j: 1}, 1)
    >>> print(generate_columns([(">=", 1)] * 3, price).value)
    3/2
    """
    names = options.pop("names", None)
    for name in options:
        if name in _ABOUT_THE_DUAL:
            raise InputError(f"column generation takes no {name}; give {_ABOUT_THE_DUAL[name]}")
        if name not in _OPTIONS:
            raise TypeError(f"generate_columns() got an unexpected keyword argument {name!r}")
    if farkas_price is not None and price is None:
        raise InputError("farkas_price needs price beside it")
    options = {"progress": None, "time_limit": time_limit, "callback": callback} | options
    master = Master(constraints, maximize, check_floats(floats))
    prices = price, float_price, farkas_price
    generation = _Generation(master, Pricing(master, column_of), columns, prices, names)
    chosen = Options(method, vertex=True, **options)
    result = in_new_run(chosen, lambda run: generation.solve(chosen, run))
    if chosen.numbers == "mpq":
        return result
    return MasterResult(**{name: _in_fractions(value) for name, value in vars(result).items()})


class _Generation:
    """One run: the dual, and if that is infeasible, the dual without costs."""

    def __init__(
        self,
        master: Master,
        pricing: Pricing,
        columns: Any,
        prices: tuple[Price | None, ...],
        names: Any,
    ) -> None:
        self.master, self.pricing = master, pricing
        self.names = tuple(names) if isinstance(names, Iterator) else names
        self.oracle, self.float_oracle, self.recession = map(
            self.pricing.oracle, prices, ("price", "float_price", "farkas_price")
        )
        self.rows = dict.fromkeys(master.rows_of(columns))
        """The columns so far, in order."""

    def solve(self, options: Options, run: Run) -> MasterResult:
        self.options, self.run = options, run
        dual = self._dual(list(self.rows), self.oracle, self.recession, self.float_oracle)
        self.rows |= dict.fromkeys(dual.rows)
        match dual.outcome:
            case Optimum(duals, multipliers):
                value, columns = dual.statement.value_at(duals), self.master.weighted(multipliers)
                message = f"the master's {self._optimum()} is {brief(value)}"
                values = dict.fromkeys(("value", "attained", "bound"), value)
                return self._result(
                    dual.certificate(),
                    Status.OPTIMAL,
                    message,
                    columns=columns,
                    duals=duals,
                    **values,
                )
            case UnboundedRay(_, ray):
                return self._infeasible(dual, ray)
            case Infeasibility(multipliers):
                return self._unbounded_if_feasible(dual, self.master.without_slacks(multipliers))
        return self._at_limit(dual)

    def _dual(self, rows: list[Row], oracle: Any, recession: Any, float_oracle: Any) -> Candidate:
        program = OracleProgram(
            self.master.rhs,
            oracle,
            maximize=not self.master.maximize,
            known=[*self.master.sign_rows, *rows],
            names=self.names,
            float_oracle=float_oracle,
            recession=recession,
            floats=self.master.floats,
        )
        with self.pricing.in_terms_of_columns(), self._columns_on_interrupt(oracle is self.oracle):
            return propose(program, self.options, self.run)

    @contextmanager
    def _columns_on_interrupt(self, with_costs: bool) -> Iterator[None]:
        """Attach columns to a KeyboardInterrupt, in place of the dual's rows and their note."""
        try:
            yield
        except KeyboardInterrupt as interrupt:
            kept = vars(interrupt)
            found = kept.pop("rows", ())
            rows = self.rows | dict.fromkeys(found if with_costs else ())
            kept["columns"] = tuple(map(self.master.column_of, rows))
            kept["__notes__"] = ["At a prompt, resume with columns=sys.last_value.columns"]
            raise

    def _result(
        self, proof: Certificate | None, end: Status | Reason, message: str, **proven: Any
    ) -> MasterResult:
        """The checked result. `end` is the master's status, or the reason for a limit."""
        with self._columns_on_interrupt(True):
            return checked_result(
                MasterResult,
                proof,
                LimitReached(end, message) if isinstance(end, Reason) else None,
                proven=proven,
                status=end,
                message=message + FOR_ROUNDED * self.master.floats.rounded,
                generated=tuple(map(self.master.column_of, self.rows)),
                pricing_calls=self.run.calls,
            )

    def _optimum(self) -> str:
        return "maximum" if self.master.maximize else "minimum"

    def _infeasible(self, dual: Candidate, ray: Vector) -> MasterResult:
        message = "the master is infeasible"
        return self._result(dual.certificate(), Status.INFEASIBLE, message, duals=ray)

    def _at_limit(self, dual: Candidate) -> MasterResult:
        """A bound on the dual is a solution of the master, and a point of the dual is a bound."""
        reason, message = _limit_of(dual)
        better, worse = ("least", "most") if self.master.maximize else ("most", "least")
        proven: dict[str, Any] = {}
        if dual.bound is not None:
            columns = self.master.weighted(dual.bound.multipliers)
            value = _objective(columns)
            proof = dual.bound.without_unused_rows()
            proven |= {"columns": columns, "attained": value, "columns_certificate": proof}
            message += (
                f"; a solution shows that the {self._optimum()} is at {better} {brief(value)}"
            )
        if isinstance(dual.outcome, FeasiblePoint):
            value = dual.statement.value_at(dual.outcome.x)
            proven |= {"duals": dual.outcome.x, "bound": value}
            message += f"; duals show that any solution has the value at {worse} {brief(value)}"
        return self._result(dual.certificate(), reason, message, **proven)

    def _unbounded_if_feasible(self, dual: Candidate, ray: Multipliers) -> MasterResult:
        """The dual's Farkas multipliers are an improving ray, of a master that may be empty."""
        self.rows |= dict.fromkeys([row for row, _ in ray])
        self.options = replace(self.options, gap=None)  # the next LP only decides feasibility
        search, point = self._find_solution()
        direction = self.master.weighted(ray)
        if point is not None:
            proof, columns = self.master.unbounded(point, ray), self.master.weighted(point)
            proven = {"columns": columns, "attained": _objective(columns), "ray": direction}
            return self._result(proof, Status.UNBOUNDED, "the master is unbounded", **proven)
        if not isinstance(search.outcome, UnboundedRay):
            reason, message = _limit_of(search)
        elif self.recession or not (self.oracle or self.float_oracle):
            return self._infeasible(search, search.outcome.ray)
        else:
            reason = Reason.RAY_UNDECIDED
            message = "the columns so far give no solution; pass farkas_price=, or columns that do"
        message = f"the master is unbounded if it is feasible, which is undecided: {message}"
        result = self._result(dual.certificate(), reason, message, ray=direction)
        return replace(result, certificate=None, columns_certificate=result.certificate)

    def _find_solution(self) -> tuple[Candidate, Multipliers | None]:
        """Solve the master without costs."""
        originals: dict[Row, Row] = {}

        def without_costs(rows: list[Row]) -> list[Row]:
            copies = [Row.from_terms(row.terms, ZERO, row.label, False, row.length) for row in rows]
            originals.update(zip(copies, rows, strict=True))
            return copies

        price = self.recession
        oracle = None if price is None else lambda *query: without_costs(price(*query))
        search = self._dual(without_costs(list(self.rows)), oracle, oracle, None)
        self.rows |= dict.fromkeys(originals.values())
        if not isinstance(search.outcome, Optimum):
            return search, None
        weights = self.master.without_slacks(search.outcome.weights)
        return search, tuple([(originals[row], y) for row, y in weights])


def _in_fractions(value: Any) -> Any:
    if isinstance(value, MasterColumn):
        return MasterColumn(in_fractions(value.entries), in_fractions(value.cost), value.label)
    return tuple(map(_in_fractions, value)) if isinstance(value, tuple) else in_fractions(value)


def _objective(columns: Weighted) -> mpq:
    return sum([column.cost * weight for column, weight in columns], ZERO)


def _limit_of(dual: Candidate) -> tuple[Reason, str]:
    assert dual.limit is not None
    reason = dual.limit.reason
    return reason, _LIMITS[reason].format(calls=dual.calls) if reason in _LIMITS else str(
        dual.limit
    )
