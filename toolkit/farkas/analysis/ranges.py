"""The ranges of variables and expressions over the optimal face, or near it.

Most ends need no solve of their own. An end is settled once some point seen so far attains a
bound that is known: from a row, from multipliers that make rows tight, or from a row together
with the ends of its other variables.
"""

from collections import Counter, deque
from collections.abc import Callable, Hashable, Iterable, Mapping
from dataclasses import dataclass
from functools import partial
from typing import Any, TypeAlias

from gmpy2 import mpq

from farkas.analysis.session import Session
from farkas.analysis.support import maximize_on, slack_rounds
from farkas.certificates.faces import (
    FaceRanges,
    OptimalFace,
    RangeEnd,
    TightRows,
    as_equation,
    level_row,
)
from farkas.model.errors import InputError
from farkas.model.isolation import NO_COLLECTION, isolated
from farkas.model.numbers import ONE, ZERO, Sparse, Vector, brief, dot, quoted, sparse
from farkas.model.outcomes import Multipliers, Optimum, UnboundedRay
from farkas.model.row import Row
from farkas.model.run import Run, tick

Ends: TypeAlias = tuple[mpq | None, mpq | None]
_Affine: TypeAlias = tuple[Sparse, mpq]
"""Coefficients and a constant term."""
_Direction: TypeAlias = tuple[int, int]
"""(j, sign) stands for the maximum of sign·x[j]."""
SHORT_ROW = 8
"""A row is examined again after one change for every SHORT_ROW of its variables, so that a change
costs the same in a long row as in a short one."""


@dataclass
class _Witness:
    """A point or a ray, which is checked and stored when an end first cites it."""

    vector: Sparse
    is_ray: bool = False
    position: int | None = None


def ranges(session: Session, names: Any, fraction: Any) -> dict[Hashable, Ends]:
    """The least and the greatest value of each variable, or of each named expression."""
    asked = _expressions(session, names)
    fraction = session.names.number(fraction, "fraction")
    value = session.statement.value_at(session.optimum.x)
    if -level_row(session.claims, fraction).b > session.claims.best:
        allowed = "at most" if session.statement.sign * value > 0 else "at least"
        raise InputError(
            f"no point is as good as {brief(fraction)} times the optimum {brief(value)}; "
            f"here fraction must be {allowed} 1"
        )
    work = partial(_ranges, session, asked, fraction)
    if session.statement.complete:
        work = partial(_uncollected, work)
    return session.ask("the ranges", work)


@isolated
def _uncollected(work: Callable[[Run], dict[Hashable, Ends]], run: Run) -> dict[Hashable, Ends]:
    """Garbage collection would pass over the growing proof again and again, and free nothing."""
    with NO_COLLECTION:
        return work(run)


def _expressions(session: Session, names: Any) -> dict[Hashable, _Affine]:
    lookup = session.names
    if not isinstance(names, Mapping):
        columns = range(session.statement.n) if names is None else lookup.variables(names)
        return {lookup.columns[j]: ({j: ONE}, ZERO) for j in columns}
    for name, terms in names.items():
        if not isinstance(terms, Iterable) or isinstance(terms, str):
            raise InputError(
                f"ranges takes a list of variables, or expressions by name as in "
                f"{{'total': {{'x': 1, 'y': 1}}}}; {quoted(name)} is given as {quoted(terms)}"
            )
    return {
        name: lookup.affine(terms, f"the expression {quoted(name)}")
        for name, terms in names.items()
    }


def _ranges(
    session: Session, asked: dict[Hashable, _Affine], fraction: mpq, run: Run
) -> dict[Hashable, Ends]:
    if (key := (FaceRanges, fraction)) not in session.memo:
        session.memo[key] = _Search(session, fraction)
    search: _Search = session.memo[key]
    try:
        search.want(run, [j for terms, _ in asked.values() if len(terms) == 1 for j in terms])
        answer = {}
        for count, (name, (terms, constant)) in enumerate(asked.items(), 1):
            search.status = f"range {count} of {len(asked)}"
            greatest = search.maximum(run, terms)
            negated = search.maximum(run, {j: -a for j, a in terms.items()})
            answer[name] = (
                None if negated is None else constant - negated,
                None if greatest is None else constant + greatest,
            )
    except BaseException:  # Ctrl-C may have left it half updated
        del session.memo[key]
        raise
    finally:
        search.store()
    return answer


class _Search:
    """The ends that are proven for one fraction, and what is known towards the others."""

    def __init__(self, session: Session, fraction: mpq) -> None:
        self._session, self._fraction = session, fraction
        self._face = OptimalFace(session.claims, fraction)
        self.status = ""
        self._steps: list[RangeEnd | TightRows] = []
        self._place: int | None = None
        """Of its finding in the session's list."""
        self._ends: dict[Hashable, RangeEnd] = {}
        """By direction, or by the terms of an expression."""
        self._open: set[_Direction] = set()
        first = _Witness(sparse(x := session.optimum.x))
        self._seen = {(j, s): (s * value, first) for j, value in enumerate(x) for s in (1, -1)}
        """The greatest value at any point so far."""
        self._below_zero = {key for key, (value, _) in self._seen.items() if value < 0}
        """Where that is negative, so that a point's zero entry improves it."""
        self._bounds: dict[_Direction, tuple[mpq, Row, mpq]] = {}
        """The least proven bound, with a row in that variable alone and its multiplier."""
        self._equations: dict[Hashable, Row] = {}
        """For each inequality that is proven tight, by its content."""
        self._rows = list(self._face.rows)
        self._positions = {row.content(): i for i, row in enumerate(self._rows)}
        self._changes: Counter[int] = Counter()
        self._queue: deque[int] = deque()
        for row in self._rows:
            self._note_bound(row)
        self._is_optimal_face = -self._face.level.b == session.claims.best
        if self._is_optimal_face:
            self._add_tight((*session.optimum.weights, (self._face.level, ONE)))

    def store(self) -> None:
        """Put the steps, each of which has been checked, into the certificate."""
        if not any(isinstance(step, RangeEnd) for step in self._steps):
            return
        face, findings = self._face, self._session.findings
        finding = FaceRanges(self._fraction, (*face.points,), (*face.rays,), (*self._steps,))
        if self._place is None:
            findings.append(finding)
            self._place = len(findings) - 1
        findings[self._place] = finding

    def want(self, run: Run, variables: list[int]) -> None:
        """Turn to these variables, and settle the ends that need no solve."""
        new = [(j, s) for j in variables for s in (1, -1) if (j, s) not in self._ends]
        self._open = set(new)
        for direction in new:
            self._settle_at_bound(direction)
        self._queue.extend({i: None for j, _ in new for i, _ in self._face.columns[j]})
        self._propagate()
        if self._is_optimal_face:
            self._solve_together(run)

    def _solve_together(self, run: Run) -> None:
        """Test at once the variables that have never left a bound.

        On the optimal face most cannot. Near it most can, and each round would free only a few.
        """
        stuck = [
            bound[1]
            for j, s in sorted(self._open)
            if (bound := self._bounds.get((j, -s))) and bound[0] == -self._seen[j, s][0]
        ]
        for found in slack_rounds(self._session, run, self._face.level, stuck):
            if isinstance(found, tuple):
                self._add_tight(found)
            else:
                self._see(found)
            self._propagate()

    def maximum(self, run: Run, terms: Sparse) -> mpq | None:
        """The maximum of an expression; None if it is unbounded."""
        key: Hashable = frozenset(terms.items())
        scale = ONE
        if len(terms) == 1:
            ((j, a),) = terms.items()
            key, scale, terms = (j, 1 if a > 0 else -1), abs(a), {j: a / abs(a)}
            for i, _ in self._face.columns[j] if key not in self._ends else ():
                if self._changes.pop(i, 0) and len(self._rows[i].terms) <= SHORT_ROW**2:
                    self._queue.append(i)
            self._propagate()
        if key not in self._ends:
            self._session.progress(self.status)
            self._solve(run, key, terms)
            self._propagate()
        value = self._ends[key].value
        return None if value is None else scale * value

    def _solve(self, run: Run, key: Hashable, costs: Sparse) -> None:
        outcome = maximize_on(self._session, run, self._face.level, costs)
        witness = self._see(outcome)
        if key in self._ends:
            return
        if isinstance(outcome, UnboundedRay):
            self._prove(key, costs, None, witness, ())
            return
        value, weights = dot(costs, outcome.x), outcome.weights
        if len(costs) != 1:
            self._prove(key, costs, value, witness, weights)
            return
        ((j, s),) = [(j, int(a)) for j, a in costs.items()]
        best, earlier = self._seen[j, s]
        self._prove(key, costs, value, earlier if best == value else witness, weights)
        if self._seen[j, -s][0] != -value:
            return
        if (bound := self._bounds.get((j, -s))) and bound[0] == -value:
            self._add_tight((*weights, bound[1:]))
        elif (j, -s) in self._open and (reverse := self._negated(weights)) is not None:
            self._prove((j, -s), {j: -costs[j]}, -value, self._seen[j, -s][1], reverse)

    def _negated(self, weights: Multipliers) -> Multipliers | None:
        """The proof of the opposite end, if these multipliers use only equations."""
        negated = []
        for row, y in weights:
            if (equation := row if row.equation else self._equations.get(row.content())) is None:
                return None
            negated.append((equation, -y))
        return tuple(negated)

    def _see(self, outcome: Optimum[Multipliers] | UnboundedRay) -> _Witness:
        """Settle the ends that a point or a ray attains. Returns the ray if there is one."""
        point = self._see_point(outcome.x)
        if isinstance(outcome, Optimum):
            return point
        ray = _Witness(sparse(outcome.ray), is_ray=True)
        for j, value in ray.vector.items():
            if (direction := (j, 1 if value > 0 else -1)) in self._open:
                self._prove(direction, {j: mpq(direction[1])}, None, ray, ())
        return ray

    def _see_point(self, x: Vector) -> _Witness:
        point, seen = _Witness(sparse(x)), self._seen
        values = [((j, 1), v) if v > 0 else ((j, -1), -v) for j, v in point.vector.items()]
        values += [((j, s), s * x[j]) for j, s in self._below_zero if s * x[j] <= 0]
        for direction, value in values:
            if value > seen[direction][0]:
                seen[direction] = value, point
                if value >= 0:
                    self._below_zero.discard(direction)
                if direction in self._open:
                    self._settle_at_bound(direction)
                    self._touch(direction[0])
        return point

    def _settle_at_bound(self, direction: _Direction) -> None:
        if direction in self._open and (bound := self._bounds.get(direction)):
            value, point = self._seen[direction]
            if bound[0] == value:
                self._prove(
                    direction, {direction[0]: mpq(direction[1])}, value, point, (bound[1:],)
                )

    def _prove(
        self, key: Any, costs: Sparse, value: mpq | None, witness: _Witness, weights: Multipliers
    ) -> None:
        if witness.position is None:
            witness.position = self._face.add_witness(witness.vector, witness.is_ray)
        end = RangeEnd(costs, value, witness.position, weights)
        self._face.add_step(end)
        self._steps.append(end)
        self._ends[key] = end
        self._open.discard(key)
        if value is not None:
            self._note_bound(Row.from_terms(costs, value))

    def _add_tight(self, multipliers: Multipliers) -> None:
        """Treat as equations the rows of multipliers that add up to 0 ≤ 0."""
        rows = {row.content(): row for row, y in multipliers if y and not row.equation}
        if rows.keys() <= self._equations.keys():
            return
        self._face.add_step(step := TightRows(multipliers))
        self._steps.append(step)
        for content, row in rows.items():
            equation = self._equations.setdefault(content, as_equation(row))
            self._note_bound(equation)
            if (i := self._positions.get(content)) is not None:
                self._rows[i] = equation
                self._queue.append(i)

    def _note_bound(self, row: Row) -> None:
        if len(row.terms) != 1:
            return
        ((j, a),) = row.terms.items()
        for s in (1, -1) if row.equation else (1 if a > 0 else -1,):
            y, known = s / a, self._bounds.get((j, s))
            if known is None or y * row.b < known[0]:
                self._bounds[j, s] = y * row.b, row, y
                self._settle_at_bound((j, s))
                self._touch(j)

    def _touch(self, j: int) -> None:
        for i, _ in self._face.columns[j] if self._open else ():
            if (length := len(self._rows[i].terms)) > 1:
                self._changes[i] += 1
                if self._changes[i] * SHORT_ROW >= length:
                    del self._changes[i]
                    self._queue.append(i)

    def _propagate(self) -> None:
        while self._queue:
            tick()
            batch = dict.fromkeys(self._queue)
            self._queue.clear()
            for i in batch:
                row = self._rows[i]
                if any((j, 1) in self._open or (j, -1) in self._open for j in row.terms):
                    for side in (1, -1) if row.equation else (1,):
                        self._bound_by(row, side)

    def _bound_by(self, row: Row, side: int) -> None:
        """Settle each end that side·row implies when the other variables are at their bounds."""
        rising = {j: side if a > 0 else -side for j, a in row.terms.items()}
        floors = {j: self._bounds.get((j, -s)) for j, s in rising.items()}
        if len(unbounded := [j for j, floor in floors.items() if floor is None]) > 1:
            return
        shares = {j: abs(row.terms[j]) * floor[0] for j, floor in floors.items() if floor}
        room = side * row.b + sum(shares.values(), ZERO)
        for j in unbounded or rising:
            if (direction := (j, rising[j])) not in self._open:
                continue
            (value, point), size = self._seen[direction], abs(row.terms[j])
            if value * size == room - shares.get(j, ZERO):
                weights = [
                    (floor[1], floor[2] * abs(row.terms[k]) / size)
                    for k, floor in floors.items()
                    if floor and k != j
                ]
                costs = {j: mpq(rising[j])}
                self._prove(direction, costs, value, point, ((row, side / size), *weights))
