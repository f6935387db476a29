"""A polyhedral oracle and a recession oracle from one that gives only normals (DVZ §7.1).

An answer a at x̄ says that h(a) = max{a·x : x in P} is below a·x̄. For integer a, h(a) has a
denominator of at most Δ, so a·x̄ rounds down to a valid right-hand side. One rounding gains little.
So the solver gets no row until a search between x̄ and a point of P has found h(a) itself.
"""

from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from itertools import count
from typing import Any, TypeAlias

from gmpy2 import isqrt, mpq

from farkas.model.errors import InputError, OracleError
from farkas.model.events import OracleAnswered
from farkas.model.limits import check_limit
from farkas.model.numbers import (
    ONE,
    Floats,
    Sparse,
    Vector,
    brief_vector,
    dense,
    dot,
    exact_vector,
    over_common_denominator,
    quoted,
    sparse,
)
from farkas.model.oracle import FloatOracle
from farkas.model.row import Row
from farkas.model.run import Run
from farkas.oracles.long_normals import read_bare_normal, short_normals
from farkas.oracles.polyhedron import Polyhedron, violated
from farkas.oracles.thresholds import SAFETY_FACTOR
from farkas.rational.continued_fractions import reconstruct, simplest_between, strictly_below
from farkas.rational.encoding import coefficient_bound, determinant_bound, encoding_length
from farkas.rational.sparse import magnitude, primitive

StrongOracle: TypeAlias = Callable[[Vector], Any]
"""None if x lies in P, else a vector a with a·x > a·y for every y in P."""


class WellDescribed(Polyhedron):
    """A polyhedron of facet complexity at most φ.

    Every method but `probe` needs an anchor: a point of the polyhedron, set by `anchor_at`.
    """

    def __init__(
        self,
        n: int,
        known: Sequence[Row],
        run: Run,
        oracle: StrongOracle,
        phi: int,
        floats: Floats = "decimal",
        float_oracle: FloatOracle | None = None,
        row_of: Callable[[Hashable], Row] | None = None,
    ) -> None:
        super().__init__(n, known, run, oracle, None, floats, float_oracle, row_of)
        check_limit("size", phi, f"facet_complexity={quoted(phi)}")
        self._strong, self._phi = oracle, phi
        whole = [[*dense(row.terms, n), row.b] for row in known]
        self._length = max([phi, *map(encoding_length, whole)])
        self._largest = coefficient_bound(n, self._length)
        self._delta = determinant_bound(n, self._largest)
        self.epsilon = mpq(1, 4 ** (self._delta * SAFETY_FACTOR).bit_length())
        """Below the gap between two fractions of denominator Δ. A power of 2 has quick gcds."""
        self._anchor: Vector = ()
        self._touching: set[Row] = set()
        self._inside: dict[Vector, None] = {}
        self._unread: dict[Vector, Any] = {}
        """An answer that `normal_at` could not use, kept so that `ask` need not call again."""

    def probe(self, x: Vector, is_guess: bool) -> list[Row]:
        """Valid rows that x violates; none if x lies in P.

        A row through x will do if it is new or x is a guess.
        """
        return self._cuts(x, self._delta * SAFETY_FACTOR, is_guess)[0]

    def anchor_at(self, x: Vector) -> None:
        """Start all searches from this point of P."""
        self._record_inside(x)
        self._anchor = x

    def ask(self, x: Vector, near: list[Row] | None = None) -> list[Row]:
        """Rows that cut off x, which satisfies the known rows. Rounded ones touch P."""
        if x in self._inside:
            return []
        rows, rounded = self._cuts(x, self._delta)
        if not rows:
            self._record_inside(x)
        elif rounded:
            rows = self._supporting(x, rows)
        for row in rows:
            if row not in self.found:
                self._require_satisfied(self._inside, [row])
        return [self.found[self.found.add(row)] for row in rows]

    def normal_at(self, x: Vector) -> Vector | None:
        """The oracle's normal at x, unrounded. After any other answer None: `ask` then reads it."""
        if x in self._inside or self.labelled is not None:
            return None
        if not _holds_rows(answer := self._answer(x)):
            a = read_bare_normal(answer, x, self.n, self._floats)
            row = Row.from_terms(sparse(a), dot(sparse(a), x), length=self.n)
            if dot(row.terms, self._anchor) < row.b:  # else `ask` reports the contradiction
                self.run.emit(OracleAnswered(x, (row,), recession=False))
                return a
        self._unread = {x: answer}
        return None

    def stop_ray(self, start: Vector, d: Vector) -> list[Row]:
        """Rows with a·d > 0. One query decides.

        For integer d, an integer row that stops d has a·d ≥ 1, and its slack at the anchor z is
        at most (1 + ‖z‖₁) times its largest entry.
        """
        d = primitive(d)
        if rows := [row for row in self.known if row.cuts_off(d, 0)]:
            return rows
        far = SAFETY_FACTOR * self._largest * (2 + int(sum(map(abs, self._anchor))))
        return self.ask(self._along(d, far))

    def _along(self, d: Sequence[mpq], t: mpq) -> Vector:
        return tuple([z + t * step for z, step in zip(self._anchor, d, strict=True)])

    def _supporting(self, x: Vector, rows: list[Row]) -> list[Row]:
        """The row through the point where the segment from the anchor to x leaves P.

        The segment is inside at `low` and outside at `high`, where `rows` cut it. Guesses at the
        simplest right-hand side alternate with bisection, or with doubling steps if `high` is far.
        Only a guess that lies inside is tried ε farther, since such queries are long.
        """
        d = [value - z for value, z in zip(x, self._anchor, strict=True)]
        low, high = mpq(0), ONE
        for turn in count():
            [row], inside = rows, self._along(d, low)
            self._require_satisfied([self._anchor, inside], rows)
            base, slope = dot(row.terms, self._anchor), dot(row.terms, d)
            level = base + low * slope
            if level == row.b and (high - low) * slope <= self.epsilon:
                break
            if turn % 2:
                third = min((row.b - level) / 3, 1 + 4 * (level - base))
                targets = [simplest_between(level + third, level + 2 * third)]
            else:
                targets = [guess := simplest_between(level, row.b), guess + self.epsilon]
            for target in targets:
                if low < (t := (target - base) / slope) < high:
                    cuts, rounded = self._cuts(self._along(d, t), self._delta)
                    if not cuts:
                        low = t
                    elif rounded:
                        high, rows = t, cuts
                    else:
                        return cuts
        self._record_inside(inside)
        return rows

    def _cuts(self, x: Vector, delta: int, guess: bool = False) -> tuple[list[Row], bool]:
        """Valid rows that x violates, and whether they come from rounding."""
        answer = self._answer(x)
        if whole := _holds_rows(answer):
            rows = self._read_rows(answer, x, "oracle")
            rows = violated(rows, x, *over_common_denominator(x), "oracle")
        elif self.labelled is not None:
            cause = f"must return labelled Rows for row_of to rebuild, not {quoted(answer)}"
            raise OracleError(f"the oracle {cause}", x, answer)
        elif (row := self._without_noise(answer, x, delta, guess)) is not None:
            rows = [row]
        else:
            normal = short_normals(lambda _: answer, self.n, self._length, self._floats)(x)
            assert normal is not None
            rows = [self._rounded(sparse(normal), dot(sparse(normal), x), delta)]
        self.run.emit(OracleAnswered(x, tuple(rows), recession=False))
        return rows, not whole

    def _without_noise(self, answer: Any, x: Vector, delta: int, guess: bool) -> Row | None:
        """A row that cuts off x with a short normal next to the answer's, if one can be proven.

        It may pass through x instead. Without an anchor that will do, once or at a guess, and its
        short right-hand side is preferred. With an anchor, a second query, a little towards it,
        may lower the right-hand side.
        """
        if (near := self._nearby(answer, x)) is None:
            return None
        a, level, error = near
        row = self._rounded(a, level, delta)
        if not self._anchor:
            weak = row
            if row.terms and (short := reconstruct(level, isqrt(delta))) is not None:
                weak = Row.from_terms(a, max(short, row.b), length=self.n)
            if guess or (weak not in self._touching and dot(a, x) >= weak.b):
                self._touching.add(weak)
                return weak
            return row if row.cuts_off(x) else None
        if row.cuts_off(x):
            return row
        d = [value - z for value, z in zip(x, self._anchor, strict=True)]
        if (step := 16 * max(error, self.epsilon)) >= (slope := dot(a, d)):
            return None
        inward = self._along(d, 1 - mpq(2) ** (magnitude(step / slope) - 1))
        if _holds_rows(answer := self._answer(inward)) or not (
            near := self._nearby(answer, inward)
        ):
            return None
        row = self._rounded(*near[:2], delta)
        return row if row.cuts_off(x) else None

    def _nearby(self, answer: Any, x: Vector) -> tuple[Sparse, mpq, mpq] | None:
        """A short integer a, a level above h(a), and the part of it that allows for the noise.

        On the generators of P, a differs from the scaled answer by at most the error. If that is
        below 1, the integer a·r is not positive for any ray r.
        """
        try:
            given = exact_vector(answer, "the answer", self._floats)
        except InputError:
            return None  # `short_normals` says what is wrong
        if len(given) != self.n or not (top := max(map(abs, given), default=0)):
            return None
        if max(map(abs, a := primitive(given))) <= self._largest:
            return sparse(a), dot(sparse(a), x), mpq(0)
        gap = mpq(1, 2 * self.n * self._delta * self._largest)
        a = primitive([simplest_between(v / top - gap, v / top + gap) for v in given])
        size = max(map(abs, a))
        given = tuple([value * size / top for value in given])
        error = self._delta * sum(abs(p - q) for p, q in zip(a, given, strict=True))
        if error >= 1 or size > self._delta:
            return None
        return sparse(a), dot(sparse(given), x) + error, error

    def _rounded(self, a: Sparse, level: mpq, delta: int) -> Row:
        """For integer a with h(a) < level. Unless P is empty, |h(a)| ≤ ‖a‖₁·Δ."""
        reach = delta * sum(map(abs, a.values()), mpq(0))
        if level <= -reach:
            return Row.from_terms({}, -ONE, length=self.n)
        return Row.from_terms(a, min(strictly_below(level, delta), reach), length=self.n)

    def _answer(self, x: Vector) -> Any:
        """One call of the user's oracle."""
        if self._unread and x in self._unread:
            return self._unread.pop(x)
        answer = self.run.call_oracle(self._strong, x)
        return list(answer) if isinstance(answer, Iterator) else answer

    def _record_inside(self, x: Vector) -> None:
        self._require_satisfied([x], self.found)
        self._inside[x] = None

    def _require_satisfied(self, points: Iterable[Vector], rows: Iterable[Row]) -> None:
        for x in points:
            for row in rows:
                if row.cuts_off(x):
                    raise OracleError(
                        f"facet_complexity={self._phi} is too small, or the oracle gave a wrong "
                        f"answer: together they imply {row!r}, but the oracle accepts the point "
                        f"{brief_vector(x)}, which violates that row",
                        x,
                        row,
                    )


def _holds_rows(answer: Any) -> bool:
    """Whether this is an ordinary oracle's answer, which needs no rounding."""
    if isinstance(answer, list | tuple):
        return not answer or isinstance(answer[0], Row)
    return answer is None or isinstance(answer, Row)
