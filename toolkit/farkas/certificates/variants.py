"""The LPs that differ from a given one in their costs, their sides or a few further rows."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from types import MappingProxyType

from gmpy2 import mpq

from farkas.certificates.proofs import Statement
from farkas.model.numbers import ZERO, Sparse
from farkas.model.row import Row, without_length

NO_SHIFTS: Mapping[int, mpq] = MappingProxyType({})
PARAMETER_NAME = ("parameter", "t")


def variant(
    statement: Statement,
    costs: Sparse | None,
    shifts: Mapping[int, mpq] = NO_SHIFTS,
    parameter: Mapping[int, mpq] | None = None,
    rows: Sequence[Row] = (),
) -> Statement:
    """Maximise costs·x over the statement's rows and then `rows`; None asks for any point.

    Row i has the side b + shifts[i]. With `parameter` there is one more free variable t, of index
    n, and row i reads a·x ≤ b + shifts[i] + parameter[i]·t.
    """
    n, known, names = statement.n, statement.rows, statement.names
    if shifts or parameter:
        changed = list(known)
        for i in {*shifts, *(parameter or ())}:
            rate = (parameter or NO_SHIFTS).get(i, ZERO)
            changed[i] = moved(known[i], shifts.get(i, ZERO), rate, n)
        known = tuple(changed)
    if parameter is not None:
        known = tuple(map(without_length, known))
        n, names = n + 1, names and (*names, PARAMETER_NAME)
    return replace(
        statement,
        n=n,
        rows=(*known, *rows) if rows else known,
        objective=costs,
        maximize=True,
        constant=ZERO,
        names=names or None,
    )


def moved(row: Row, shift: mpq, rate: mpq, t: int) -> Row:
    """The row a·x ≤ b + shift + rate·x[t], with the same label."""
    if not (shift or rate):
        return row
    terms = {**row.terms, t: -mpq(rate)} if rate else row.terms
    return Row.from_terms(terms, row.b + shift, row.label, row.equation)
