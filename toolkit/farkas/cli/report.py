"""The answer for people, in the file's own names."""

from collections.abc import Hashable, Iterator
from decimal import Decimal
from functools import partial

from gmpy2 import mpq

from farkas.certificates.proofs import Feasible, Infeasible, Optimal, Statement, Unbounded
from farkas.cli.terminal import abridged
from farkas.lp.result import Result
from farkas.model.numbers import ZERO, Vector, approximately
from farkas.model.outcomes import Multipliers, Status
from farkas.model.program import LinearProgram, Side
from farkas.model.row import Row
from farkas.model.wording import counted, printable
from farkas.problems.base import Problem

MOST_LINES = 40
"""The most lines of one table. The certificate holds the whole answer."""
WIDEST = 32
"""A longer fraction in a table is shown as a decimal, and a longer name is not aligned."""
MOST_MEMBERS = 5
"""The most vertices shown of a set."""

Table = list[tuple[str, mpq]]


def heading(file: str, problem: LinearProgram | Problem, result: Result) -> Iterator[str]:
    """The first lines of a report: the problem's size, the status and the optimum."""
    yield f"{file}: {_summary(problem)}"
    if isinstance(problem, LinearProgram) and problem.integers:
        count = counted(len(problem.integers), "variable")
        yield f"relaxation: integrality was dropped for {count}"
    yield f"status: {result.status}"
    if isinstance(proof := result.certificate, Optimal):
        yield f"{'maximum' if proof.statement.maximize else 'minimum'}: {_in_full(proof.value)}"
    if result.status == Status.LIMIT:
        yield f"reason: {result.message}"


def report(
    file: str, problem: LinearProgram | Problem, result: Result, seconds: float
) -> Iterator[str]:
    """The lines of the report on one file."""
    yield from heading(file, problem, result)
    yield f"method: {result.method}, {seconds:.2f} s"
    rows = (
        partial(_weighted_rows, problem) if isinstance(problem, LinearProgram) else _labelled_rows
    )
    match result.certificate:
        case Optimal(statement, point=point, multipliers=multipliers):
            yield from _table("solution (other variables are 0)", _entries(statement, point))
            prices = rows(multipliers, statement.sign)
            yield from _table("multipliers (these rows add up to the objective)", prices)
        case Infeasible(multipliers=multipliers):
            bound = sum([row.b * y for row, y in multipliers], ZERO)
            title = f"conflict (these rows add up to 0 <= {_short(bound)})"
            yield from _table(title, rows(multipliers, 1))
        case Unbounded(statement, point=point, ray=ray):
            yield from _table("feasible point (other variables are 0)", _entries(statement, point))
            yield from _table("ray (the objective improves without end)", _entries(statement, ray))
        case Feasible(statement, point=point):
            yield from _table("feasible point (other variables are 0)", _entries(statement, point))


def _summary(problem: LinearProgram | Problem) -> str:
    if isinstance(problem, Problem):
        return str(problem)
    return f"{counted(problem.n, 'variable')}, {counted(len(problem.constraints), 'constraint')}"


def _entries(statement: Statement, vector: Vector) -> Table:
    return [(statement.column_name(j), x) for j, x in enumerate(vector) if x]


def _labelled_rows(multipliers: Multipliers, sign: int) -> Table:
    """Multipliers of a built-in problem: vertex sets, then the other rows, then bounds."""
    table = []
    for row, y in sorted(multipliers, key=lambda pair: _rank(pair[0])):
        # A row with no positive entry reads better the other way round.
        side = -1 if row.b <= 0 and max(row.terms.values(), default=row.b) < 0 else 1
        if y:
            table.append((f"{_label(row.label)} {_relation(row, side)}", sign * side * y))
    return table


def _rank(row: Row) -> tuple[bool, bool]:
    return not isinstance(row.label, frozenset), len(row.terms) == 1


def _label(label: Hashable) -> str:
    if not isinstance(label, frozenset):
        return " ".join(map(str, label)) if isinstance(label, tuple) else str(label)
    names = sorted(map(str, label), key=lambda name: (len(name), name))
    if len(names) > MOST_MEMBERS:
        names[MOST_MEMBERS - 2 :] = [f"... {len(names)} in all"]
    return f"set {{{', '.join(names)}}}"


def _relation(row: Row, side: int) -> str:
    return f"{'=' if row.equation else '<=' if side > 0 else '>='} {_short(side * row.b)}"


def _weighted_rows(lp: LinearProgram, multipliers: Multipliers, sign: int) -> Table:
    """Multipliers of the rows as the file writes them: constraints in order, then bounds."""
    # The checker lets a label differ, so look a row up by its content as a fallback.
    sides = {side.row.content(): side for side in lp.sides} | {side.row: side for side in lp.sides}
    used = [(sides.get(row) or sides[row.content()], y) for row, y in multipliers if y]
    used.sort(key=lambda pair: (pair[0].position < lp.n, pair[0].position))
    return [(_describe(lp, side), sign * side.sign * y) for side, y in used]


def _describe(lp: LinearProgram, side: Side) -> str:
    bound = _relation(side.row, side.sign)
    if side.position < lp.n:
        return f"bound {lp.columns[side.position].name} {bound}"
    return f"{lp.constraints[side.position - lp.n].name} {bound}"


def _table(title: str, entries: Table) -> Iterator[str]:
    yield ""
    yield f"{title}:"
    shown = [(printable(name), _short(value), value) for name, value in entries[:MOST_LINES]]
    names = max([len(name) for name, _, _ in shown if len(name) <= WIDEST], default=0)
    numbers = max([len(text) for _, text, _ in shown], default=0)
    for name, text, value in shown:
        decimal = "" if text.startswith("~") or value.denominator == 1 else _decimal(value)
        yield f"  {name:<{names}}  {text:>{numbers}}  {decimal}".rstrip()
    if not entries:
        yield "  none"
    if len(entries) > len(shown):
        yield f"  ... and {len(entries) - len(shown)} more; --certificate saves them all"


def _in_full(value: mpq) -> str:
    text = str(value)
    is_plain = value.denominator == 1 and len(text) <= WIDEST
    return text if is_plain else f"{abridged(text)} ({_decimal(value)})"


def _short(value: mpq) -> str:
    text = str(value)
    return text if len(text) <= WIDEST else f"~{approximately(value)}"


def _decimal(value: mpq) -> str:
    """Marked with `~` unless it is the value itself."""
    text = approximately(value)
    return text if mpq(Decimal(text)) == value else f"~{text}"
