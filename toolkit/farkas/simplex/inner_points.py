"""Short queries next to the optimum of a relaxation whose vertices are long.

Every inequality is tightened so that a cube, whose radius is the margin, fits around the optimal
vertex. Rounding within that cube keeps all rows satisfied, so a row that cuts off the query is new.
The margin is as wide, and so the query as short, as the gap to the best point allows.
"""

from typing import TYPE_CHECKING, NamedTuple

from gmpy2 import mpq

from farkas.model.goal import Goal
from farkas.model.numbers import ONE, ZERO, Sparse, Vector, dot
from farkas.model.outcomes import Infeasibility, Optimum
from farkas.model.row import Row
from farkas.model.run import Run
from farkas.rational.sparse import magnitude
from farkas.simplex import thresholds
from farkas.simplex.finisher import BasicOutcome, finish, outcome_at, suits_boosting
from farkas.simplex.form import BasisStatus, BoundedForm, FloatStatus, Proposal
from farkas.simplex.vertex import Vertex

if TYPE_CHECKING:
    from farkas.simplex.warm_boosting import WarmBoosting


def is_long(vertex: Vector) -> bool:
    longest = max([max(abs(v.numerator), v.denominator) for v in vertex], default=0)
    return bool(longest >> thresholds.LONG_NUMBER_BITS)


def wants_inner_point(goal: Goal, vertex: Vector) -> bool:
    """Whether the run has a gap to stop at, and the vertex is too long to be a query."""
    return goal.gap is not None and goal.c is not None and is_long(vertex)


class InnerPoint(NamedTuple):
    x: Vector
    bound: mpq
    """An estimate of the relaxation's optimum, from above."""
    loss: mpq
    """What the margin costs in the objective."""


class InnerPoints:
    """For a form that gains rows, and is known to be bounded."""

    def __init__(self, form: BoundedForm, goal: Goal) -> None:
        self._goal, self._run = goal, goal.run
        self._margin = self._widest = ONE
        """Powers of two. No cube with a radius above the second fits in the relaxation."""
        self._boosting: WarmBoosting | None = None
        self._start_with(form)

    def _start_with(self, form: BoundedForm) -> None:
        self._form, self._norms = form, [ONE] * form.n
        """For each variable, a power of two that bounds its change within the unit cube."""
        self._implied: Sparse = {}
        """The variables that the rows hold at one of their bounds, with that bound."""
        self._slack: set[int] = set()
        """The `id` of each row's terms on which the last inner vertex did not rest."""

    def move_to(self, form: BoundedForm) -> None:
        """Go on, from the same basis and precision, with a form that has lost some slack rows."""
        if (old := self._boosting) is not None:
            statuses = dict(zip(map(id, self._form.rows), old.basis[form.n :], strict=False))
            rows = [statuses.get(id(row), BasisStatus.BASIC) for row in form.rows]
            self._boost_from(old.basis[: form.n] + rows)
        self._start_with(form)

    def rests_on(self, row: Row) -> bool:
        """Whether the last inner vertex may need this row."""
        return id(row.terms) not in self._slack

    def solve_exactly(self) -> BasicOutcome | None:
        """The form's own optimum, from the basis and precision of the last inner vertex, if any."""
        if (boosting := self._boosting) is None:
            return None
        vertex = Vertex(self._form, boosting.basis_for(self._form))
        return outcome_at(vertex) if vertex.optimal else self._finish(self._form, boosting)

    def next(self, bound: mpq) -> InnerPoint | None:
        """A short point that would close most of the gap. `bound` is the last known optimum.

        None if the relaxation is empty, or the best point seems to be optimal.
        """
        form, hysteresis = self._form, thresholds.MARGIN_HYSTERESIS
        for row in form.rows[len(self._norms) - form.n :]:
            self._norms.append(2 * _power_below(sum(map(abs, row.values()), ZERO)))
        if (allowed := self._allowed_loss(bound)) <= 0:
            return None
        while True:
            tightened = self._tightened()
            match self._solve(tightened):
                case Infeasibility(duals) if self._make_room(duals):
                    continue
                case Optimum(x, duals):
                    margin, rate = self._margin, self._rate(duals, tightened)
                    bound = min(bound, dot(form.c, x) + margin * rate)
                    if rate and not allowed / hysteresis**2 <= margin * rate <= allowed:
                        self._margin = min(self._widest, _power_below(allowed / rate / hysteresis))
                    if margin * rate <= allowed:
                        if self._seems_attained(bound, margin * rate):
                            return None
                        point = _rounded(x, margin / 2, tightened, self._run)
                        return None if point is None else InnerPoint(point, bound, margin * rate)
                case _:
                    return None

    def _seems_attained(self, bound: mpq, error: mpq) -> bool:
        """Whether only an exact solve can tell the estimated bound from the best point's value."""
        goal = self._goal
        return goal.gap is None and goal.best is not None and bound - goal.value <= error

    def _allowed_loss(self, bound: mpq) -> mpq:
        """How far below the bound the inner vertex may lie. Not positive if no gap is left."""
        goal = self._goal
        gap = max(ONE, abs(bound)) if goal.best is None else bound - goal.value
        if goal.gap is not None:
            return max(gap / thresholds.INNER_POINT_GAIN, goal.allowed_gap(bound, bound) / 2)
        return gap / thresholds.INNER_POINT_GAIN_WITHOUT_GAP

    def _tightened(self) -> BoundedForm:
        """The form with each inequality moved inward. The margin shrinks to fit narrow ranges."""
        form = self._form
        lower, upper = list(form.lower), list(form.upper)
        for v, value in self._implied.items():
            lower[v] = upper[v] = value
        for low, high, norm in zip(lower, upper, self._norms, strict=True):
            if low is not None and high is not None and 0 < high - low < 4 * self._widest * norm:
                self._widest = _power_below((high - low) / norm / 4)
        self._margin = min(self._margin, self._widest)
        for v, (low, high) in enumerate(zip(lower, upper, strict=True)):
            if low != high:
                padding = self._margin * self._norms[v]
                lower[v] = None if low is None else low + padding
                upper[v] = None if high is None else high - padding
        return BoundedForm(form.n, form.c, lower, upper, form.rows)

    def _rate(self, duals: Sparse, tightened: BoundedForm) -> mpq:
        """By how much a unit of margin changes the weighted sum of the sides."""
        moved = [v for v in duals if tightened.lower[v] != tightened.upper[v]]
        return sum([abs(duals[v]) * self._norms[v] for v in moved], ZERO)

    def _make_room(self, conflict: Sparse) -> bool:
        """Resolve a conflict of the tightened form. False if the form itself is infeasible.

        Rows that leave no room at all become equations. Otherwise the margin shrinks.
        """
        form = self._form
        sides = {v: (form.upper if y > 0 else form.lower)[v] for v, y in conflict.items()}
        sides |= {v: value for v, value in self._implied.items() if v in sides}
        if (room := sum([y * sides[v] for v, y in conflict.items()], ZERO)) > 0:
            fitting = room / self._rate(conflict, self._tightened())
            self._widest = _power_below(fitting / thresholds.MARGIN_HYSTERESIS**2)
        elif room == 0:
            self._implied |= sides
        return bool(room >= 0)

    def _solve(self, tightened: BoundedForm) -> Optimum[Sparse] | Infeasibility[Sparse] | None:
        """By boosting where that suits and finds an optimum, and otherwise exactly."""
        if not suits_boosting(tightened):
            self._boosting = None
        elif self._boosting is None:
            proposal = _proposal(self._form, self._run)
            usable = proposal.basis if proposal.status == FloatStatus.OPTIMAL else None
            self._boost_from(usable or tightened.slack_basis())
        errors = [self._margin * norm / 8 for norm in self._norms]
        boosting, n = self._boosting, tightened.n
        if boosting is None or (best := boosting.solve(tightened, errors)) is None:
            match self._finish(tightened, boosting):
                case Optimum(x, duals):
                    best = Optimum(x, duals.divided())
                case Infeasibility(duals):
                    return Infeasibility(duals.divided())
                case _:
                    return None
        needed = set(best.weights)
        if self._boosting is not None:
            needed |= {v for v, s in enumerate(self._boosting.basis) if s != BasisStatus.BASIC}
        self._slack = {id(row) for v, row in enumerate(tightened.rows, n) if v not in needed}
        return best

    def _finish(self, form: BoundedForm, boosting: "WarmBoosting | None") -> BasicOutcome:
        if boosting is None:
            return finish(form, _proposal(form, self._run), self._run)
        from farkas.simplex.boosting import boost

        last = boost(form, boosting.basis_for(form), self._run, boosting.bits)
        if isinstance(last, Vertex):
            self._boost_from(list(last.basis))
        return outcome_at(last)

    def _boost_from(self, basis: list[int]) -> None:
        from farkas.simplex.warm_boosting import WarmBoosting  # FLINT takes a while to load

        bits = thresholds.FIRST_BITS if self._boosting is None else self._boosting.bits
        self._boosting = WarmBoosting(basis, self._run, bits)


def _rounded(x: Vector, step: mpq, form: BoundedForm, run: Run) -> Vector | None:
    """A point within 1.5 steps of x whose entries are on the grid, or follow from the equations."""
    point = [(2 * value + step) // (2 * step) * step for value in x]
    n = form.n
    fixed = {v: b for v, b in enumerate(form.lower) if b is not None and b == form.upper[v]}
    point = [fixed.get(j, value) for j, value in enumerate(point)]
    if not (equations := [v for v in fixed if v >= n]):
        return tuple(point)
    # The correction, in steps, is a vertex of the unit cube's intersection with the equations.
    rows = [form.rows[v - n] for v in equations]
    sides = [(fixed[v] - dot(form.rows[v - n], point)) / step for v in equations]
    reach = [ZERO if j in fixed else ONE for j in range(n)]
    cell = BoundedForm(n, {}, [*[-r for r in reach], *sides], [*reach, *sides], rows)
    if not isinstance(correction := finish(cell, _proposal(cell, run), run), Optimum):
        return None
    return tuple([value + step * d for value, d in zip(point, correction.x, strict=True)])


def _proposal(form: BoundedForm, run: Run) -> Proposal:
    from farkas.simplex.proposer import Proposer  # NumPy and HiGHS take a while to load

    return Proposer(form, run).propose()


def _power_below(value: mpq) -> mpq:
    """The largest power of two that is at most this positive value."""
    power = mpq(2) ** (magnitude(value) + 1)
    while power > value:
        power /= 2
    return power
