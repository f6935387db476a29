"""A proof of the same claim from fewer rows, by reweighted ℓ₁ minimisation.

The multipliers that prove a claim form a polyhedron. Each round minimises Σ w·|y| over it, and the
next takes w = 1/(|y| + ε), which drives small multipliers to zero (Candès, Wakin and Boyd,
"Enhancing sparsity by reweighted ℓ₁ minimization", Section 2.2). A row is measured in units of its
largest coefficient, so its scale does not matter.
"""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import TypeAlias

from gmpy2 import mpq

from farkas.certificates.proofs import (
    Certificate,
    DualBound,
    Infeasible,
    Motzkin,
    Optimal,
    Statement,
)
from farkas.checking.explaining.conflict import irreducible
from farkas.checking.given import checked_again, valid_certificate
from farkas.checking.thresholds import EPSILON_SHARES, MOST_REWEIGHTINGS, WEIGHT_UNIT
from farkas.lp.result import Result, with_rows_of
from farkas.lp.solving import in_new_run, solve_program
from farkas.model.errors import InputError
from farkas.model.files import FilePath
from farkas.model.numbers import ONE, ZERO, Sparse, dot, exact, over_common_denominator
from farkas.model.options import Options
from farkas.model.outcomes import LimitReached, Multipliers, Status
from farkas.model.program import Column, Constraint, LinearProgram
from farkas.model.row import Row
from farkas.model.run import Run

_Sum: TypeAlias = Optimal | DualBound | Infeasible | Motzkin
"""The claims that are proven by a sum of rows."""


def sparsify(
    certificate_or_result: Certificate | Result | FilePath, *, time_limit: float | None = None
) -> Certificate:
    """Look for a proof of the same optimum, bound or conflict that uses fewer rows.

    The search is a heuristic (reweighted ℓ₁), so a still shorter proof may exist.

    Parameters
    ----------
    certificate_or_result : Certificate, result or path
        A certificate offers the rows that it lists. A result offers all that its run kept; if it
        stopped at a limit, the proof of its bound is taken.
    time_limit : float
        Seconds for the search, after which the shortest proof so far is returned.

    Returns
    -------
    Certificate
        A checked proof of the same claim, with no more multipliers than the given one.

    Raises
    ------
    InputError
        If the certificate is invalid, or its proof is no sum of rows.

    Examples
    --------
    >>> from farkas import feasible
    >>> rows = [Row([1, -1], 0), Row([0, 1], 0), Row([1, 0], 0, label="cap"), Row([-1, 0], -1)]
    >>> [row.label for row, _ in sparsify(feasible(2, known=rows)).multipliers]
    ['cap', None]
    """
    given, options = certificate_or_result, Options(time_limit=time_limit, vertex=True)
    has_sum = isinstance(getattr(given, "certificate", given), _Sum)
    bound = None if has_sum else getattr(given, "bound_certificate", None)
    proof, _ = valid_certificate(bound or given, "shorten")
    if not isinstance(proof, _Sum):
        raise InputError(
            "only the proof of an LP's optimum, bound or infeasibility can be made sparser, "
            f"and this certificate's claim is {proof.claim!r}"
        )
    if proof.statement.kind == "held-karp":  # its multipliers also price edges that it omits
        return proof
    rows = proof.statement.rows
    if (whole := _whole_statement(given, proof)) is not None:
        rows = (*rows, *whole.rows, *_equally_trusted(getattr(given, "rows", ()), proof, whole))
    found = [tuple([(row, exact(y)) for row, y in proof.multipliers if y])]

    def search(run: Run) -> None:
        for multipliers in _reweighted(proof, _usable(proof, rows), options, run):
            found.append(multipliers)  # one by one, since a limit may end the search

    with suppress(LimitReached):
        in_new_run(options, search)
    if isinstance(proof, Infeasible | Motzkin):
        found = [irreducible(replace(proof, multipliers=y)).multipliers for y in found]
    shorter = _with_multipliers(proof, min(found, key=len), whole)
    checked_again(shorter)
    return shorter


def _whole_statement(given: object, proof: _Sum) -> Statement | None:
    """The statement of the run that made the proof, before it was cut down to the proof's rows."""
    whole = given._statement if isinstance(given, Result) else None
    if whole is None or whole.kind is not None or isinstance(proof, Motzkin):
        return None
    stated = proof.statement
    same = replace(whole, rows=stated.rows, inherited=stated.inherited, suggested=stated.suggested)
    return whole if same == stated else None


def _equally_trusted(rows: Sequence[Row], proof: _Sum, whole: Statement) -> list[Row]:
    """A run's rows, without those that would add a new kind of assumption to the proof."""
    stated, known = proof.statement, set(whole.rows)
    barred = set(() if stated.inherited else whole.inherited)
    barred.update(() if stated.suggested else whole.suggested)
    # `verify` cannot rebuild a row that has no label.
    unlabelled = any(row.label is None and row not in known for row, _ in proof.multipliers)
    return [row for row in rows if row not in barred and (unlabelled or row.label is not None)]


def _with_multipliers(proof: _Sum, y: Multipliers, whole: Statement | None) -> Certificate:
    """The same claim. From a run's statement it takes the rows that it needs, with their origin."""
    shorter = replace(proof, multipliers=y)
    if whole is not None:
        shorter = replace(shorter, statement=with_rows_of(whole, y))
    return shorter.without_unused_rows() if isinstance(shorter, DualBound) else shorter


def _usable(proof: _Sum, rows: Sequence[Row]) -> list[Row]:
    """The distinct rows, those in use first. An optimum's proof can use only tight rows."""
    distinct: dict[object, Row] = {}
    for row in (*[row for row, y in proof.multipliers if y], *rows):
        distinct.setdefault(row.content(), row)
    if not isinstance(proof, Optimal):
        return list(distinct.values())
    x, denominator = over_common_denominator(proof.point)
    return [row for row in distinct.values() if dot(row.terms, x) == row.b * denominator]


def _reweighted(proof: _Sum, rows: list[Row], options: Options, run: Run) -> Iterator[Multipliers]:
    """The multipliers of each round. For each ε the rounds go on until the rows in use repeat."""
    if not rows:
        return
    # An equation's multiplier is the difference of two nonnegative columns.
    units = [ONE / (max(map(abs, row.terms.values()), default=abs(row.b)) or ONE) for row in rows]
    columns = [*enumerate(units), *[(i, -units[i]) for i, row in enumerate(rows) if row.equation]]
    lp = LinearProgram(
        tuple([Column(f"y{k}") for k in range(len(columns))]),
        _conditions(proof, [(rows[i], unit) for i, unit in columns]),
    )

    def minimise(weights: Sequence[mpq]) -> Sparse | None:
        costs = {k: weights[i] for k, (i, _) in enumerate(columns)}
        result = solve_program(replace(lp, objective=costs, maximize=False), options, run)
        if result.status != Status.OPTIMAL:
            return None
        return {i: y * unit for (i, unit), y in zip(columns, result.x, strict=True) if y}

    def paired(y: Sparse) -> Multipliers:
        return tuple([(rows[i], y[i]) for i in sorted(y)])

    if (y := minimise([ONE] * len(rows))) is None:
        return
    yield paired(y)
    for share in EPSILON_SHARES:
        seen = set[frozenset[int]]()
        while y and frozenset(y) not in seen and len(seen) < MOST_REWEIGHTINGS:
            seen.add(frozenset(y))
            sizes = {i: abs(value) / units[i] for i, value in y.items()}
            epsilon = share * sorted(sizes.values())[len(sizes) // 2]
            weights = [epsilon / (sizes.get(i, ZERO) + epsilon) for i in range(len(rows))]
            if not (better := minimise([ONE + w * WEIGHT_UNIT // 1 for w in weights])):
                return
            yield paired(y := better)


def _conditions(proof: _Sum, columns: Sequence[tuple[Row, mpq]]) -> tuple[Constraint, ...]:
    """When nonnegative weights on the rows, each times its factor, prove the claim."""
    statement = proof.statement
    wanted: Sparse = {}
    if isinstance(proof, Optimal | DualBound):
        wanted = {j: statement.sign * c for j, c in (statement.objective or {}).items()}
    by_variable: dict[int, Sparse] = {j: {} for j in wanted}
    for k, (row, factor) in enumerate(columns):
        for j, a in row.terms.items():
            by_variable.setdefault(j, {})[k] = factor * a
    conditions = [
        Constraint(f"x{j}", terms, wanted.get(j, ZERO), wanted.get(j, ZERO))
        for j, terms in by_variable.items()
    ]
    sides = {k: factor * row.b for k, (row, factor) in enumerate(columns) if row.b}
    if isinstance(proof, Optimal | DualBound):
        side = statement.sign * (exact(proof.value) - statement.constant)
        return (*conditions, Constraint("side", sides, side, side))
    # A contradiction: Σ y·b ≤ 0, and -Σ y·b and the weights of strict rows add up to 1.
    strict = {row.content() for row in getattr(proof, "strict", ())}
    margins = {
        k: margin
        for k, (row, factor) in enumerate(columns)
        if (margin := factor * (int(bool(strict) and row.content() in strict) - row.b))
    }
    return (
        *conditions,
        Constraint("side", sides, None, ZERO),
        Constraint("margin", margins, ONE, ONE),
    )
