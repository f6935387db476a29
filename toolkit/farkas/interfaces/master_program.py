"""A master LP as `verify` checks a certificate against it: through the definition of its dual."""

from collections.abc import Callable, Hashable, Iterable
from dataclasses import replace
from typing import Any

from gmpy2 import mpq

from farkas.certificates.checker import ORACLE_FACTS, add_up, check
from farkas.certificates.definition import (
    Definition,
    UnknownLabel,
    check_against_definition,
    marked_rounded,
)
from farkas.certificates.proofs import (
    Certificate,
    DualBound,
    Feasible,
    Infeasible,
    Optimal,
    Unbounded,
)
from farkas.certificates.verdict import Verdict
from farkas.certificates.verification import UserProgram
from farkas.interfaces.master import Master, MasterColumn
from farkas.interfaces.pricing import Price, Pricing
from farkas.lp.oracle_program import OracleProgram
from farkas.lp.program_definition import ASSUMED, definition_of, from_label
from farkas.model.arguments import check_function
from farkas.model.errors import InputError
from farkas.model.numbers import ZERO, Floats, Sparse, brief, check_floats, quoted
from farkas.model.outcomes import Multipliers
from farkas.model.row import Row

_IN_TERMS_OF_COLUMNS = {
    ASSUMED["multipliers"]: "column_of gives only columns of the master",
    ASSUMED["point"]: "price finds an improving column whenever there is one",
    ASSUMED["ray"]: "farkas_price finds an improving column whenever there is one",
    ORACLE_FACTS["multipliers"]: "the listed columns belong to the master",
    ORACLE_FACTS["point"]: "no other column improves at the duals",
    ORACLE_FACTS["ray"]: "no other column has the wrong sign on the Farkas multipliers",
}


class MasterProgram(UserProgram):
    """The master of a call of `generate_columns`, for `verify`. The arguments are that call's.

    Parameters
    ----------
    constraints : sequence of pairs
        Each, such as `(">=", 3)`, bounds its entry of Σ weight·entries.
    price : callable
        Is asked about a certificate's duals.
    columns : iterable of MasterColumn
        Columns that belong to the master, whatever their labels.
    maximize : bool
        Whether to maximise.
    column_of : callable
        Rebuilds each other column of a certificate from its label.
    farkas_price : callable
        Is asked about the multipliers that prove the master infeasible.
    floats : str
        How floats are read, as in `generate_columns`.

    Examples
    --------
    >>> import farkas
    >>> master = [(">=", 3)], None, [MasterColumn([2], 5)]
    >>> proof = farkas.generate_columns(*master).certificate
    >>> farkas.verify(proof, MasterProgram(*master)).proved
    "the master's minimum is 15/2"
    """

    def __init__(
        self,
        constraints: Any,
        price: Price | None = None,
        columns: Iterable[MasterColumn] = (),
        *,
        maximize: bool = False,
        column_of: Callable[[Any], MasterColumn] | None = None,
        farkas_price: Price | None = None,
        floats: Floats = "decimal",
    ) -> None:
        self._master = master = Master(constraints, maximize, check_floats(floats))
        if column_of is not None:
            check_function(column_of, "column_of")
        if farkas_price is not None and price is None:
            raise InputError("farkas_price needs price beside it")
        self._column_of, pricing = column_of, Pricing(master)
        self._dual = OracleProgram(
            master.rhs,
            pricing.oracle(price, "price"),
            maximize=not master.maximize,
            known=[*master.sign_rows, *master.rows_of(columns)],
            row_of=None if column_of is None else self._row_of,
            recession=pricing.oracle(farkas_price, "farkas_price"),
        )

    def _row_of(self, label: Hashable) -> Row:
        assert self._column_of is not None
        try:
            return self._master.row_of(from_label(self._column_of, "column_of", label))
        except InputError as error:
            raise UnknownLabel(f"column_of's answer {error}") from None

    def _verdict_on(self, certificate: Certificate, numbers: str) -> Verdict:
        definition = definition_of(self._dual, numbers)
        if not (verdict := check(certificate)):
            return verdict
        try:
            proved, parts = self._about_the_dual(certificate)
        except InputError as error:
            return Verdict(False, reason=str(error))
        if isinstance(parts[0], Unbounded):
            definition = _without_costs(definition)
        trusted: dict[str, None] = {}
        for part in parts:
            if not (verdict := check_against_definition(part, definition)):
                reason = f"in the dual, where a column is a row, {verdict.reason}"
                return Verdict(False, reason=reason)
            trusted |= {_IN_TERMS_OF_COLUMNS.get(fact, fact): None for fact in verdict.trusted}
        rounded = verdict.rounded or self._master.floats.rounded
        verdict = Verdict(True, proved, tuple(trusted))
        return marked_rounded(verdict) if rounded else verdict

    def _about_the_dual(self, proof: Certificate) -> tuple[str, list[Certificate]]:
        """The claim in the master's terms, and claims about the dual that together prove it."""
        maximize, statement, m = self._master.maximize, proof.statement, len(self._master.rhs)
        match proof:
            case Optimal(value=value):
                return f"the master's {'maximum' if maximize else 'minimum'} is {value}", [proof]
            case DualBound(value=value):
                return f"the master has a solution of value {value}", [proof]
            case Feasible(point=duals):
                value = self._dual.statement.value_at(duals) if len(duals) == m else ZERO
                side = "above" if maximize else "below"
                return f"no solution of the master has a value {side} {brief(value)}", [proof]
            case Infeasible():
                return "the master is unbounded if it is feasible", [proof]
            case Unbounded(point=point, ray=ray) if Master.is_restricted(statement):
                rows = self._master.rows_in(statement)
                dual = self._dual.statement
                dual = replace(dual, rows=(*dual.rows, *rows), rounded=statement.rounded)
                wanted = {i: dual.sign * b for i, b in enumerate(self._master.rhs)}
                solution = self._with_slacks(tuple(zip(rows, point, strict=True)), wanted)
                value = dual.sign * sum([y * row.b for row, y in solution], ZERO)
                direction = self._with_slacks(tuple(zip(rows, ray, strict=True)), {})
                parts = [DualBound(dual, value, solution), Infeasible(dual, direction)]
                return "the master is unbounded", parts
            case Unbounded(ray=ray):
                bare = replace(statement, rows=(), complete=False, inherited=(), suggested=())
                return "the master is infeasible", [Unbounded(bare, (ZERO,) * statement.n, ray)]
        raise InputError(f"the claim {quoted(proof.claim)} says nothing about a master")

    def _with_slacks(self, weights: Multipliers, wanted: Sparse) -> Multipliers:
        """With the multipliers of the sign rows that make the sum of the rows `wanted`."""
        statement = replace(self._dual.statement, rows=tuple([row for row, _ in weights]))
        if any(y < 0 for _, y in weights):
            raise InputError("a column has a negative weight")
        total, _ = add_up(statement, weights, {})
        slacks = [
            (row, mpq(wanted.get(i, ZERO) - total.get(i, ZERO)) / a)
            for row in self._master.sign_rows
            for i, a in row.terms.items()
        ]
        return (*weights, *slacks)


def _without_costs(definition: Definition) -> Definition:
    """Costs have no part in infeasibility. Without them, the duals 0 satisfy every column's row."""
    rows = [Row.from_terms(row.terms, ZERO, row.label) for row in definition.statement.rows]
    return replace(
        definition,
        statement=replace(definition.statement, rows=tuple(rows)),
        oracle=lambda _: None,
        assumed={"ray": definition.assumed["ray"]},
    )
