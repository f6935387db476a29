"""Checking a certificate against a master LP, by restating its claim as claims about the dual."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

from gmpy2 import mpq

from farkas.certificates.checker import ORACLE_FACTS, add_up, check
from farkas.certificates.definition import (
    ASSUMED,
    Definition,
    check_against_definition,
    marked_rounded,
)
from farkas.certificates.proofs import (
    Certificate,
    DualBound,
    Feasible,
    Infeasible,
    Optimal,
    Statement,
    Unbounded,
)
from farkas.certificates.verdict import Refusal, Verdict
from farkas.model.errors import InputError
from farkas.model.numbers import ZERO, Sparse, brief, quoted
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


@dataclass(frozen=True)
class MasterDefinition:
    """A master LP, given by its dual, in which each column is a row."""

    dual: Definition
    sign_rows: Sequence[Row]
    """The dual's rows that fix the signs of its variables."""
    is_restricted: Callable[[Statement], bool]
    """Whether a statement is the master over some columns, and not the dual."""
    rows_in: Callable[[Statement], Sequence[Row]]
    """The dual's row for each column of such a statement."""

    def check(self, certificate: Certificate) -> Verdict:
        """The verdict, in the master's terms."""
        if not (verdict := check(certificate)):
            return verdict
        try:
            proved, parts = self._about_the_dual(certificate)
        except (InputError, Refusal) as error:
            return Verdict(False, reason=str(error))
        definition = _without_costs(self.dual) if isinstance(parts[0], Unbounded) else self.dual
        trusted: dict[str, None] = {}
        for part in parts:
            if not (verdict := check_against_definition(part, definition)):
                reason = f"in the dual, where a column is a row, {verdict.reason}"
                return Verdict(False, reason=reason)
            trusted |= {_IN_TERMS_OF_COLUMNS.get(fact, fact): None for fact in verdict.trusted}
        whole = Verdict(True, proved, tuple(trusted))
        return marked_rounded(whole) if verdict.rounded else whole

    def _about_the_dual(self, proof: Certificate) -> tuple[str, list[Certificate]]:
        """The claim in the master's terms, and claims about the dual that together prove it."""
        dual, statement = self.dual.statement, proof.statement
        maximize = not dual.maximize
        match proof:
            case Optimal(value=value):
                return f"the master's {'maximum' if maximize else 'minimum'} is {value}", [proof]
            case DualBound(value=value):
                return f"the master has a solution of value {value}", [proof]
            case Feasible(point=duals):
                value = dual.value_at(duals) if len(duals) == dual.n else ZERO
                side = "above" if maximize else "below"
                return f"no solution of the master has a value {side} {brief(value)}", [proof]
            case Infeasible():
                return "the master is unbounded if it is feasible", [proof]
            case Unbounded(point=point, ray=ray) if self.is_restricted(statement):
                rows = self.rows_in(statement)
                dual = replace(dual, rows=(*dual.rows, *rows), rounded=statement.rounded)
                wanted = {i: dual.sign * b for i, b in (dual.objective or {}).items()}
                solution = self._with_slacks(tuple(zip(rows, point, strict=True)), wanted)
                value = dual.sign * sum([y * row.b for row, y in solution], ZERO)
                direction = self._with_slacks(tuple(zip(rows, ray, strict=True)), {})
                parts = [DualBound(dual, value, solution), Infeasible(dual, direction)]
                return "the master is unbounded", parts
            case Unbounded(ray=ray):
                bare = replace(statement, rows=(), complete=False, inherited=(), suggested=())
                return "the master is infeasible", [Unbounded(bare, (ZERO,) * statement.n, ray)]
        raise Refusal(f"the claim {quoted(proof.claim)} says nothing about a master")

    def _with_slacks(self, weights: Multipliers, wanted: Sparse) -> Multipliers:
        """With the multipliers of the sign rows that make the sum of the rows `wanted`."""
        statement = replace(self.dual.statement, rows=tuple([row for row, _ in weights]))
        if any(y < 0 for _, y in weights):
            raise Refusal("a column has a negative weight")
        total, _ = add_up(statement, weights, {})
        slacks = [
            (row, mpq(wanted.get(i, ZERO) - total.get(i, ZERO)) / a)
            for row in self.sign_rows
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
