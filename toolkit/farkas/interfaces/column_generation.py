"""Column generation: row generation on the dual, with the answer in the master's terms."""

import time
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from typing import Any

from gmpy2 import mpq

from farkas.certificates.checker import check
from farkas.certificates.proofs import (
    Certificate,
    DualBound,
    Feasible,
    Infeasible,
    Optimal,
    Unbounded,
)
from farkas.certificates.rounded_data import marked_rounded
from farkas.interfaces.master import Master, MasterColumn, Weighted
from farkas.interfaces.pricing import Price, Pricing
from farkas.lp import calls
from farkas.lp.number_types import as_fraction
from farkas.lp.result import Result
from farkas.model.display import Abridged
from farkas.model.errors import InputError
from farkas.model.events import Callback
from farkas.model.numbers import ZERO, Floats, Vector, as_sequence, brief, check_floats
from farkas.model.outcomes import Multipliers, Reason, Status, refused
from farkas.model.row import Row

_ABOUT_THE_DUAL = {
    "oracle": "price",
    "float_oracle": "float_price",
    "recession": "farkas_price",
    "known": "columns",
    "start": "columns=earlier.generated",
    "bounds": "constraints",
    "facet_complexity": "whole columns",
}
"""Options of `maximize` that would change the master, each with what to give instead."""

_UNDECIDED = {
    Reason.RAY_UNDECIDED: "the master looks infeasible; to prove it, pass farkas_price=",
    Reason.INEXACT_ORACLE: "float_price finds no more columns, but only price can prove that",
}


@dataclass(frozen=True)
class MasterResult(Abridged):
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
    value: mpq | None = None
    columns: Weighted | None = None
    attained: mpq | None = None
    duals: Vector | None = None
    bound: mpq | None = None
    ray: Weighted | None = None
    certificate: Certificate | None = field(default=None, repr=False)
    columns_certificate: Certificate | None = field(default=None, repr=False)
    generated: tuple[MasterColumn, ...] = field(default=(), repr=False)
    pricing_calls: int = 0
    reason: Reason | None = field(default=None, kw_only=True)


def generate_columns(
    constraints: Any,
    price: Price | None = None,
    columns: Any = (),
    *,
    maximize: bool = False,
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
    float_price : callable
        Pricing on a NumPy array, for cheap early rounds. Its columns must be true ones, but need
        not improve.
    farkas_price : callable
        `price` with every cost taken as 0. Only a master without an optimum needs it.
    method : str
        "auto", "simplex", "conic", or "paper" for the conic method with the paper's constants.
    time_limit : float
        Seconds, after which the status is `limit`.
    callback : callable
        Called with each event of the run; see `farkas.events`.
    floats : str
        "decimal" reads the float 0.1 as 1/10, and "binary" as the double's own value. "rounded"
        also reads 0.1 + 0.2 as 3/10, and the answer then says that the data was rounded.
    **options : Any
        These go to `farkas.maximize` or `minimize`, which solves the dual.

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
    floats = check_floats(floats)
    for name in _ABOUT_THE_DUAL:
        if name in options:
            raise InputError(f"column generation takes no {name}; give {_ABOUT_THE_DUAL[name]}")
    if farkas_price is not None and price is None:
        raise InputError("farkas_price needs price beside it")
    options |= {"method": method, "time_limit": time_limit, "callback": callback}
    master = Master(constraints, maximize, floats)
    result = _Generation(master, columns, price, float_price, farkas_price, options).solve()
    floats.warn()
    result = marked_rounded(result, floats.rounded)
    return result if options.get("numbers", "mpq") == "mpq" else _in_fractions(result)


class _Generation:
    """One run: the dual, and if that is infeasible, the dual without costs."""

    def __init__(
        self,
        master: Master,
        columns: Any,
        price: Price | None,
        float_price: Price | None,
        farkas_price: Price | None,
        options: dict[str, Any],
    ) -> None:
        self.master, self.options, self.pricing = master, options, Pricing(master)
        self.oracle = self.pricing.oracle(price, "price")
        self.float_oracle = self.pricing.oracle(float_price, "float_price")
        self.recession = self.pricing.oracle(farkas_price, "farkas_price")
        self.started, self.calls = time.monotonic(), 0
        self.rows: dict[Row, None] = {}
        """The columns so far, in order."""
        for j, column in enumerate(as_sequence(columns, "columns")):
            try:
                self.rows[master.row_of(column)] = None
            except InputError as error:
                raise InputError(f"columns[{j}] {error}") from None

    def solve(self) -> MasterResult:
        dual = self._dual(list(self.rows), self.oracle, self.recession, self.float_oracle)
        self.rows |= dict.fromkeys(dual.rows)
        match dual.certificate:
            case Optimal() as proof:
                result = self._optimal(proof)
            case Unbounded() as proof:
                result = _infeasible(proof)
            case Infeasible() as proof:
                result = self._unbounded_if_feasible(proof)
            case _:
                result = self._at_limit(dual)
        generated = tuple(map(self.master.column_of, self.rows))
        return replace(result, generated=generated, pricing_calls=self.calls)

    def _dual(self, rows: list[Row], oracle: Any, recession: Any, float_oracle: Any) -> Result:
        solver = calls.minimize if self.master.maximize else calls.maximize
        known = [*self.master.sign_rows, *rows]
        with self.pricing.in_terms_of_columns(), self._keeping_columns(oracle is self.oracle):
            result = solver(
                self.master.rhs, oracle, recession, known, float_oracle=float_oracle, **self.options
            )
        self.calls += result.oracle_calls
        return result

    @contextmanager
    def _keeping_columns(self, with_costs: bool) -> Iterator[None]:
        """Ctrl-C takes columns along, in place of the dual's rows and the note about them."""
        try:
            yield
        except KeyboardInterrupt as interrupt:
            kept = vars(interrupt)
            found = kept.pop("rows", ())
            rows = self.rows | dict.fromkeys(found if with_costs else ())
            kept["columns"] = tuple(map(self.master.column_of, rows))
            kept["__notes__"] = ["At a prompt, resume with columns=sys.last_value.columns"]
            raise

    def _optimal(self, proof: Optimal) -> MasterResult:
        value, columns = proof.value, self.master.weighted(proof.multipliers)
        message = f"the master's {self._optimum()} is {brief(value)}"
        return MasterResult(
            Status.OPTIMAL, message, value, columns, value, proof.point, value, certificate=proof
        )

    def _optimum(self) -> str:
        return "maximum" if self.master.maximize else "minimum"

    def _at_limit(self, dual: Result) -> MasterResult:
        """A bound on the dual is a solution of the master, and a point of the dual is a bound."""
        result = MasterResult(Status.LIMIT, _cause(dual), reason=dual.reason)
        better, worse = ("least", "most") if self.master.maximize else ("most", "least")
        if isinstance(proof := dual.bound_certificate, DualBound):
            columns = self.master.weighted(proof.multipliers)
            attained = _objective(columns)
            message = (
                f"a solution shows that the {self._optimum()} is at {better} {brief(attained)}"
            )
            result = replace(result, columns=columns, attained=attained, columns_certificate=proof)
            result = replace(result, message=f"{result.message}; {message}")
        if isinstance(point := dual.certificate, Feasible):
            bound = point.statement.value_at(point.point)
            message = f"duals show that any solution has the value at {worse} {brief(bound)}"
            result = replace(result, duals=point.point, bound=bound, certificate=point)
            result = replace(result, message=f"{result.message}; {message}")
        return result

    def _unbounded_if_feasible(self, proof: Infeasible) -> MasterResult:
        """The dual's Farkas multipliers are an improving ray, of a master that may be empty."""
        ray = self.master.without_slacks(proof.multipliers)
        self.rows |= dict.fromkeys([row for row, _ in ray])
        search, point = self._find_solution()
        if point is not None:
            return self._unbounded(point, ray)
        message, reason = _cause(search), search.reason
        if isinstance(search.certificate, Unbounded):
            if self.recession or not (self.oracle or self.float_oracle):
                return _infeasible(search.certificate)
            reason = Reason.RAY_UNDECIDED
            message = "the columns so far give no solution; pass farkas_price=, or columns that do"
        message = f"the master is unbounded if it is feasible, which is undecided: {message}"
        weights = self.master.weighted(ray)
        return MasterResult(
            Status.LIMIT, message, ray=weights, columns_certificate=proof, reason=reason
        )

    def _find_solution(self) -> tuple[Result, Multipliers | None]:
        """Solve the master without costs, within what is left of the limits."""
        if (seconds := self.options["time_limit"]) is not None:
            self.options["time_limit"] = max(seconds - (time.monotonic() - self.started), 0)
        if self.options.get("max_calls") is not None:
            self.options["max_calls"] -= self.calls
        originals: dict[Row, Row] = {}

        def free(rows: list[Row]) -> list[Row]:
            copies = [Row.from_terms(row.terms, ZERO, row.label, False, row.length) for row in rows]
            originals.update(zip(copies, rows, strict=True))
            return copies

        ask = self.recession
        oracle = None if ask is None else lambda *query: free(ask(*query))
        search = self._dual(free(list(self.rows)), oracle, oracle, None)
        self.rows |= dict.fromkeys(originals.values())
        if not isinstance(search.certificate, Optimal):
            return search, None
        weights = self.master.without_slacks(search.certificate.multipliers)
        return search, tuple([(originals[row], y) for row, y in weights])

    def _unbounded(self, point: Multipliers, ray: Multipliers) -> MasterResult:
        if not (verdict := check(proof := self.master.unbounded(point, ray))):
            return MasterResult(Status.LIMIT, str(refused(verdict.reason)), reason=Reason.INTERNAL)
        columns = self.master.weighted(point)
        return MasterResult(
            Status.UNBOUNDED,
            "the master is unbounded",
            columns=columns,
            attained=_objective(columns),
            ray=self.master.weighted(ray),
            certificate=proof,
        )


def _infeasible(proof: Unbounded) -> MasterResult:
    message = "the master is infeasible"
    return MasterResult(Status.INFEASIBLE, message, duals=proof.ray, certificate=proof)


def _in_fractions(result: MasterResult) -> MasterResult:
    def convert(value: Any) -> Any:
        match value:
            case mpq():
                return as_fraction(value)
            case tuple():
                return tuple(map(convert, value))
            case dict():
                return {i: convert(a) for i, a in value.items()}
            case MasterColumn(entries, cost, label):
                return MasterColumn(convert(entries), convert(cost), label)
        return value

    return MasterResult(**{name: convert(value) for name, value in vars(result).items()})


def _objective(columns: Weighted) -> mpq:
    return sum([column.cost * weight for column, weight in columns], ZERO)


def _cause(dual: Result) -> str:
    """What follows a semicolon in the dual's message is about the dual's optimum."""
    if dual.reason in _UNDECIDED:
        return _UNDECIDED[dual.reason]
    return dual.message.partition(";")[0].replace("oracle", "pricing")
