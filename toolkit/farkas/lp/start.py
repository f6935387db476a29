"""What an earlier run hands to a new one. Its rows are trusted only without a `row_of`."""

import os
from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Any

from farkas.certificates.proofs import Certificate
from farkas.certificates.verdict import Refusal
from farkas.lp.oracle_program import OracleProgram
from farkas.lp.result import Result
from farkas.model.arguments import sized_vector
from farkas.model.errors import InputError
from farkas.model.numbers import Vector, check_floats, quoted
from farkas.model.outcomes import LimitReached, Multipliers
from farkas.model.row import Row, checked_rows
from farkas.model.run import Run, tick
from farkas.oracles.labelled_rows import LabelledRows
from farkas.simplex.saved_basis import SavedBasis


@dataclass(frozen=True)
class Start:
    """Rows, and the parts of an earlier proof, which may still hold."""

    rows: tuple[Row, ...] = ()
    point: Vector | None = None
    ray: Vector | None = None
    multipliers: Multipliers | None = None
    n: int | None = None
    names: tuple[Any, ...] | None = None
    has_known: bool = False
    """Whether the earlier known rows are among the rows, as they are in a certificate."""
    basis: SavedBasis | None = None

    def dimension(self) -> int | None:
        """The number of variables, if anything here states it."""
        lengths = [getattr(row, "length", None) for row in self.rows]
        return next((n for n in (self.n, *lengths) if n is not None), None)

    def fitted(self, program: OracleProgram, run: Run) -> "Start":
        """This start without the program's known rows, and with multipliers only on valid rows."""
        return (self._untrusted(program) if program.is_internal else self)._fitted(program, run)

    def _untrusted(self, program: OracleProgram) -> "Start":
        """A start that cannot change the problem: its rows are rebuilt from labels, or dropped."""
        statement, rows = program.statement, []
        for row in self.rows:
            if not isinstance(row, Row):
                raise InputError(f"start must hold Rows, not {quoted(row)}")
            if program.row_of is not None:
                with suppress(ValueError, Refusal):
                    rows.append(program.row_of(row.label))
        if not statement.complete and (self.n, self.names) != (statement.n, statement.names):
            return Start(tuple(rows))  # a built-in problem takes in variables as it goes
        return replace(self, rows=tuple(rows), has_known=False)

    def _fitted(self, program: OracleProgram, run: Run) -> "Start":
        statement = program.statement
        n = statement.n
        if self.n not in (None, n):
            raise InputError(f"start has dimension {self.n}, but there are {n} variables")
        for old, new in zip(self.names or (), statement.names or (), strict=False):
            if old != new:
                raise InputError(f"start has the variable {quoted(old)} in place of {quoted(new)}")
        by_label = program.row_of is not None and not program.is_internal
        # Rows that row_of replaces are not the problem's data, so their floats go unrecorded.
        floats = program.floats.mode if by_label else program.floats
        given = checked_rows(self.rows, "start", n, check_floats(floats), program.positions)
        if not given and self.n is None:
            return Start()
        if self.has_known:
            given = _not_replaced(given, statement.rows, program)
        own = {row.content(): row for row in statement.rows}
        if by_label:
            labelled = LabelledRows(program.indexed_row_of, n, program.floats, run)
            given = tuple(_rebuilt([row for row in given if row.content() not in own], labelled))
        rows = [row for row in dict.fromkeys(given) if own.setdefault(row.content(), row) is row]
        known = set(statement.rows)
        multipliers = None
        if self.multipliers is not None and all(r.content() in own for r, _ in self.multipliers):
            multipliers = tuple([(own[row.content()], y) for row, y in self.multipliers])
        point, ray = [v and sized_vector(v, "a vector of start", n) for v in (self.point, self.ray)]
        new = tuple([row for row in rows if row not in known])
        return Start(new, point, ray, multipliers, n, basis=self.basis)


def read_start(given: Any) -> Start:
    """A user's `start`: None, a result, a certificate, the path of one, or rows."""
    if isinstance(given, str | os.PathLike):
        from farkas.formats.proofs.loading import read_certificate

        given = read_certificate(given)
    match given:
        case None:
            return Start()
        case Start():
            return given
        case Certificate(statement):
            point, ray, y = [getattr(given, name, None) for name in ("point", "ray", "multipliers")]
            return Start(statement.rows, point, ray, y, statement.n, statement.names, True)
        case Result():
            proof = read_start(given.bound_certificate or given.certificate)
            n = proof.n if given.n is None else given.n
            proof = replace(proof, basis=given._basis)
            return replace(proof, rows=given.rows, point=given.x, n=n, has_known=False)
        case Iterable():
            return Start(tuple(given))
    raise InputError(
        f"start must be a Result, a Certificate, its path or a list of Rows, not {quoted(given)}"
    )


def _rebuilt(rows: list[Row], labelled: LabelledRows) -> Iterator[Row]:
    """The rows that the labels stand for, as many as the time limit allows."""
    with suppress(LimitReached):  # the search meets the same limit, and reports it
        for row in rows:
            if (defined := labelled.rebuilt(row)) is not None:
                yield defined
            tick()


def _not_replaced(
    old: tuple[Row, ...], known: tuple[Row, ...], program: OracleProgram
) -> tuple[Row, ...]:
    """A certificate's rows, except those that the new known rows and bounds replace."""
    contents = {row.content() for row in old}
    changed = [row for row in known if row.content() not in contents]
    labels = {row.label for row in changed} - {None}
    normals = {frozenset(row.terms.items()) for row in changed}

    def is_replaced(row: Row) -> bool:
        match row.label:
            case ("lower" | "upper" | "fixed", name) if program.has_bounds and len(row.terms) == 1:
                if isinstance(name, str) or name in program.positions:
                    return True
        return row.label in labels or frozenset(row.terms.items()) in normals

    return tuple([row for row in old if not is_replaced(row)])
