"""The rows that every optimal point meets (DVZ §1.4: maximum support), and uniqueness."""

from collections.abc import Hashable, Iterable, Iterator
from functools import partial

import gmpy2
from gmpy2 import mpq

from farkas.analysis.session import Session
from farkas.certificates.faces import (
    LEVEL_LABEL,
    AlwaysTight,
    OtherOptimum,
    UniqueOptimum,
    equations_of,
    level_row,
)
from farkas.certificates.rank import pivot_columns
from farkas.model.numbers import ONE, ZERO, Sparse, Vector, dot
from farkas.model.outcomes import Multipliers, Optimum, UnboundedRay, refused
from farkas.model.row import Row
from farkas.model.run import Run

FIRST_MODULUS = 2**61 - 1
"""A prime so large that it seldom lowers a rank. If it does, the next prime is tried."""


def maximize_on(
    session: Session, run: Run, level: Row, costs: Sparse
) -> Optimum[Multipliers] | UnboundedRay:
    """Maximise over the points that satisfy the level row, of which there is at least one."""
    outcome = session.resolver.solve(run, costs, rows=[level])
    if isinstance(outcome, Optimum | UnboundedRay):
        return outcome
    raise refused("no point of the optimal face was found")


def farthest(outcome: Optimum[Multipliers] | UnboundedRay) -> Vector:
    """The optimal point, or one that lies some way along the ray."""
    if isinstance(outcome, Optimum):
        return outcome.x
    return tuple([x + d for x, d in zip(outcome.x, outcome.ray, strict=True)])


def slack_rounds(
    session: Session, run: Run, level: Row, rows: Iterable[Row]
) -> Iterator[Optimum[Multipliers] | UnboundedRay | Multipliers]:
    """Maximise the rows' total slack, and drop those that get some, until none does.

    Yields each outcome that shows a slack. If rows are left, yields last multipliers that add up
    to 0 ≤ 0 and are positive on each of them.
    """
    rows = list(rows)
    while rows:
        session.progress(f"{len(rows)} rows may always be tight")
        costs: Sparse = {}
        for row in rows:
            for j, a in row.terms.items():
                costs[j] = costs.get(j, ZERO) - a
        outcome = maximize_on(session, run, level, {j: c for j, c in costs.items() if c})
        x = farthest(outcome)
        if len(tight := [row for row in rows if dot(row.terms, x) == row.b]) == len(rows):
            if isinstance(outcome, UnboundedRay):
                raise refused("a ray does not improve the objective")
            yield (*outcome.weights, *[(row, ONE) for row in rows])
            return
        yield outcome
        rows = tight


class _Dual:
    """Optimal multipliers whose support grows."""

    def __init__(self, session: Session) -> None:
        self.level = level_row(session.claims)
        self._weights: dict[Hashable, tuple[Row, mpq]] = {}
        self._scale = ONE
        """The weights add up to this multiple of the objective."""
        self._include(session.optimum.weights)

    def add(self, proof: Multipliers) -> None:
        """Take in multipliers, also on the level row, that add up to 0 ≤ 0."""
        self._scale += sum([y for row, y in proof if row == self.level], ZERO)
        self._include([(row, y) for row, y in proof if row != self.level])

    def _include(self, multipliers: Iterable[tuple[Row, mpq]]) -> None:
        for row, y in multipliers:
            first, total = self._weights.get(content := row.content(), (row, ZERO))
            self._weights[content] = first, total + y

    def undecided(self, rows: Iterable[Row], x: Vector) -> list[Row]:
        """The inequalities that have no slack at x and no multiplier."""
        used = {row.content() for row, _ in self.multipliers()}
        tight = [row for row in rows if not row.equation and dot(row.terms, x) == row.b]
        return [row for row in tight if row.content() not in used]

    def multipliers(self) -> Multipliers:
        """They add up to the objective."""
        return tuple([(row, y / self._scale) for row, y in self._weights.values() if y])


def always_tight(session: Session) -> tuple[Hashable, ...]:
    """The names of the known rows that every optimal point meets, then the oracle's labels."""
    finding = session.ask("which rows are always tight", partial(_complementary_pair, session))
    rows, sides = session.statement.rows, session.names.sides
    tight = set(map(id, finding.tight(rows)))
    known = [
        side.name
        for side, row in zip(sides, rows, strict=True)
        if id(row) in tight and row.label != LEVEL_LABEL
    ]
    found = [row if row.label is None else row.label for row in finding.tight(finding.oracle_rows)]
    return tuple(dict.fromkeys([*known, *found]))


def _complementary_pair(session: Session, run: Run) -> AlwaysTight:
    """The mean of optimal points is slack wherever one is, and likewise for multipliers."""
    if AlwaysTight in session.memo:
        return session.memo[AlwaysTight]
    claims, dual, points = session.claims, _Dual(session), [session.optimum.x]
    candidates = [*session.statement.rows, *claims.oracle.rows.values()]
    for found in slack_rounds(session, run, dual.level, dual.undecided(candidates, points[0])):
        if isinstance(found, tuple):
            dual.add(found)
        else:
            points.append(farthest(found))
    mean = tuple([sum(entries, ZERO) / len(points) for entries in zip(*points, strict=True)])
    multipliers = dual.multipliers()
    claims.bound(multipliers, claims.costs)  # lists the oracle's new rows
    finding = AlwaysTight(mean, multipliers, tuple(claims.oracle.rows.values()))
    return session.memo.setdefault(AlwaysTight, session.keep(finding))


def other_optimum(session: Session) -> Vector | None:
    """An optimal point other than the result's, or None if there is none."""

    def work(run: Run) -> UniqueOptimum | OtherOptimum:
        if UniqueOptimum not in session.memo:
            session.memo[UniqueOptimum] = session.keep(_decide_uniqueness(session, run))
        return session.memo[UniqueOptimum]

    finding = session.ask("whether the optimum is unique", work)
    return finding.point if isinstance(finding, OtherOptimum) else None


def _decide_uniqueness(session: Session, run: Run) -> UniqueOptimum | OtherOptimum:
    """First ask for slack in the known rows. Then move a variable that the tight rows leave free:
    if it cannot move, the two proofs of that hold a further independent row."""
    claims, x, dual = session.claims, session.optimum.x, _Dual(session)
    for found in slack_rounds(session, run, dual.level, dual.undecided(session.statement.rows, x)):
        if not isinstance(found, tuple):
            return OtherOptimum(farthest(found))
        dual.add(found)
    modulus, rank = FIRST_MODULUS, -1
    equations = dict.fromkeys([row for row, _ in dual.multipliers() if row.equation])
    while True:
        multipliers = dual.multipliers()
        rows = equations_of(claims, multipliers) + [row.terms for row in equations]
        if len(pivots := pivot_columns(rows, modulus)) == len(x):
            known = set(map(id, session.statement.rows))
            others = tuple([row for row in equations if id(row) not in known])
            return UniqueOptimum(multipliers, others, modulus)
        if len(pivots) <= rank:
            modulus = int(gmpy2.next_prime(modulus))
        rank, free = len(pivots), min(set(range(len(x))) - pivots)
        both: Multipliers = ()
        for sign in ONE, -ONE:
            outcome = maximize_on(session, run, dual.level, {free: sign})
            if isinstance(outcome, UnboundedRay):
                return OtherOptimum(farthest(UnboundedRay(x, outcome.ray)))
            if outcome.x != x:
                return OtherOptimum(outcome.x)
            both += outcome.weights
        dual.add(both)
        equations |= dict.fromkeys([row for row, _ in both if row.equation])
