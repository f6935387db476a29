"""A polyhedron as the solvers see it: known rows, and oracles that are counted and checked."""

from collections import deque
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from typing import Any

from gmpy2 import mpq, mpz

from farkas.model.errors import Inconsistency, OracleError
from farkas.model.events import OracleAnswered
from farkas.model.numbers import (
    Floats,
    Vector,
    brief_vector,
    dot,
    exact_vector,
    over_common_denominator,
    quoted,
)
from farkas.model.oracle import FloatOracle, RecessionOracle, SeparationOracle
from farkas.model.outcomes import LimitReached, Reason
from farkas.model.row import Row, is_approximate
from farkas.model.run import Run, tick
from farkas.model.store import RowStore
from farkas.oracles import thresholds
from farkas.oracles.labelled_rows import LabelledRows
from farkas.rational.sparse import magnitude

_ADVICE = (
    "; the difference is of the size of a rounding error, so the oracle probably computes in "
    "floats. Let it compute with the query's rationals as they are, or pass it as float_oracle="
)


class Polyhedron:
    """The points that satisfy the known rows and that the oracle accepts.

    The oracle is only asked about points that satisfy the known rows.
    """

    def __init__(
        self,
        n: int,
        known: Sequence[Row],
        run: Run,
        oracle: SeparationOracle | None = None,
        recession: RecessionOracle | None = None,
        floats: Floats = "decimal",
        float_oracle: FloatOracle | None = None,
        row_of: Callable[[Hashable], Row] | None = None,
    ) -> None:
        self.float_oracle = float_oracle
        self.n, self.known, self.run, self.oracle = n, known, run, oracle
        self._recession, self._floats = recession, floats
        self.found = RowStore[Row]()
        """The exact rows that the oracles have returned. No steering row is ever among them."""
        self.labelled = None if row_of is None else LabelledRows(row_of, n, floats, run)
        self.has_steered = False
        """Whether the float oracle has returned a row that no proof may use."""
        self._accepted: deque[tuple[Vector, Sequence[mpz], mpz]] = deque(
            maxlen=thresholds.ACCEPTED_POINTS_KEPT
        )

    def separate(self, x: Vector) -> list[Row]:
        """Rows that x violates; none if x lies in the polyhedron."""
        return _violated_by(self.known, *over_common_denominator(x)) or self.ask(x)

    def suggest(self, x: Any) -> tuple[list[Row], list[Row]]:
        """The float oracle's rows for an array: the exact ones, and those that may only steer.

        Rounding may mean that they are not violated.
        """
        assert self.float_oracle is not None
        exact, steering = [], []
        for row in self._rows_in(self.run.call_oracle(self.float_oracle, x), x, "float oracle"):
            if self.labelled is None and not is_approximate(row):
                exact.append(row.read_as(self._floats))
            elif self.labelled is not None and (rebuilt := self.labelled.rebuilt(row)):
                exact.append(rebuilt)
            else:
                steering.append(row)
        self.has_steered |= bool(steering)
        return self.remember(exact), steering

    def stop_ray(self, start: Vector, d: Vector) -> list[Row]:
        """Rows with a·d > 0; none if the ray from the feasible point `start` never leaves.

        The rows come from the separation oracle, asked far along the ray. The recession oracle
        only says whether to look, because its rows need not carry true right-hand sides (DVZ,
        footnote 3).
        """
        numerators, _ = over_common_denominator(d)
        if (rows := _violated_by(self.known, numerators, 0)) or self.oracle is None:
            return rows
        distance = mpq(2) ** (_log_size(start) - _log_size(d))
        blocking = None
        if self._recession is not None:
            if not (answer := self.ask_recession(d)):
                return []
            blocking = answer[0]
            reach = abs((blocking.b - dot(blocking.terms, start)) / dot(blocking.terms, d))
            distance = max(distance, mpq(2) ** _log_size([reach]))
        for power in thresholds.RAY_EXPONENTS:
            far = tuple([s + distance * 2**power * step for s, step in zip(start, d, strict=True)])
            try:
                if rows := self.separate(far):
                    return rows
            except OverflowError:  # an oracle that rounds its query cannot follow any further
                if power < thresholds.OVERFLOW_EXPONENT:
                    raise
                break
        if blocking is not None:
            raise OracleError(
                f"the recession oracle stops the direction {brief_vector(d)} by {blocking!r}, "
                "but the separation oracle accepts points far beyond that row",
                d,
                blocking,
                kind=Inconsistency.SEPARATION_MISSES_RECESSION_ROW,
            )
        raise LimitReached(
            Reason.RAY_UNDECIDED,
            f"the problem looks unbounded: the oracle accepts points very far along the improving "
            f"direction {brief_vector(d)}. To prove it, pass recession=, a function that returns "
            "None if no row stops a direction d, else a row with a·d > 0",
        )

    def ask_recession(self, d: Vector) -> list[Row]:
        """The recession oracle's own answer."""
        assert self._recession is not None
        name = "recession oracle"
        rows = self._read_rows(self.run.call_oracle(self._recession, d), d, name, is_ray=True)
        rows = violated(rows, d, over_common_denominator(d)[0], 0, name)
        self.run.emit(OracleAnswered(d, tuple(rows), recession=True))
        return rows

    def ask(self, x: Vector, near: list[Row] | None = None) -> list[Row]:
        """The oracle's answer at a point that satisfies the known rows.

        An accepted x is tested on the rows found so far, or only on `near` if that is given.
        """
        if self.oracle is None or any(x == earlier for earlier, *_ in self._accepted):
            return []
        rows = self._read_rows(self.run.call_oracle(self.oracle, x), x, "oracle")
        whole, scale = (x, 1) if len(rows) == 1 else over_common_denominator(x)
        rows = violated(rows, x, whole, scale, "oracle")
        self.run.emit(OracleAnswered(x, tuple(rows), recession=False))
        if not rows:
            for row in _violated_by(self.found if near is None else near, whole, scale):
                raise _inconsistent("accepted a point that its own earlier row cuts off", x, row)
            self._accepted.append((x, whole, scale))
        return self.remember(rows)

    def remember(self, rows: list[Row]) -> list[Row]:
        """Store rows, which the latest accepted points must satisfy. Returns the stored copies."""
        for row in rows:
            if self._accepted and row not in self.found:
                for point, numerators, scale in self._accepted:
                    if row.cuts_off(numerators, scale):
                        cause = "returned a row that cuts off a point it accepted earlier"
                        raise _inconsistent(cause, point, row)
        return [self.found[self.found.add(row)] for row in rows]

    def keep_only(self, rows: Iterable[Row]) -> None:
        """Forget the other rows found, so that a long run does not slow down."""
        self.found = RowStore(row for row in rows if row in self.found)

    def _read_rows(self, answer: Any, query: Any, name: str, is_ray: bool = False) -> list[Row]:
        """An exact oracle's rows, compared with `row_of`.

        A row that stops a ray enters no proof, so it needs no label and no true right side.
        """
        rows = [row.read_as(self._floats) for row in self._rows_in(answer, query, name)]
        if self.labelled is not None:
            for row in rows:
                if not (is_ray and row.label is None):
                    self.labelled.compare(row, query, name, with_side=not is_ray)
        return rows

    def _rows_in(self, answer: Any, query: Any, name: str) -> list[Row]:
        """The rows of a user's answer, which must have the right length."""
        several = isinstance(answer, Iterable) and not isinstance(answer, str | Mapping)
        several = several and getattr(answer, "ndim", 1) > 0  # NumPy's 0-d arrays refuse to iterate
        rows = []
        for given in () if answer is None else (answer if several else [answer]):
            if not isinstance(given, Row):
                cause = f"must return None, a Row or a list of Rows, not {quoted(answer)}"
                cause += " (a bare normal vector needs facet_complexity=)" * several
                raise OracleError(f"the {name} {cause}; query {_shown(query)}", query, answer)
            if fault := given.dimension_error(self.n):
                raise _oracle_error(f"returned a row that {fault}", query, given, name)
            rows.append(given)
        return rows


def violated(
    rows: list[Row], query: Vector, numerators: Sequence[mpz], scale: mpz, name: str
) -> list[Row]:
    """Those of an answer's rows that the query violates, of which there must be one."""
    if not (cutting := [row for row in rows if row.cuts_off(numerators, scale)]) and rows:
        raise _oracle_error("returned a row that the query satisfies", query, rows[0], name)
    return cutting


def _shown(query: Any) -> str:
    return brief_vector(exact_vector(query, "the query"))


def _violated_by(rows: Iterable[Row], numerators: Sequence[mpz], scale: mpz) -> list[Row]:
    tick()
    return [row for row in rows if row.cuts_off(numerators, scale)]


def _oracle_error(cause: str, x: Vector, row: Row, name: str = "oracle") -> OracleError:
    message = f"the {name} {cause}: point {_shown(x)}, {row!r}"
    if name == "oracle" and not row.dimension_error(len(x)):
        terms = [a * x[j] for j, a in row.terms.items()]
        size = abs(row.b) + sum(map(abs, row.terms.values())) * max(map(abs, x), default=0)
        if row.terms and abs(sum(terms) - row.b) <= thresholds.ROUNDING_ERROR * size:
            message += _ADVICE
    return OracleError(message, x, row)


def _inconsistent(cause: str, x: Vector, row: Row) -> OracleError:
    error = _oracle_error(cause, x, row)
    error.kind = Inconsistency.ACCEPTED_POINT_VIOLATES_ROW
    return error


def _log_size(x: Sequence[mpq]) -> int:
    return max([magnitude(value) for value in x if value], default=0)
