"""Calling the user's oracle and objective, checking their answers and adding them to the model."""

from collections.abc import Callable
from contextlib import ExitStack
from typing import Any

import numpy as np
from gmpy2 import mpq

from farkas.convex import thresholds
from farkas.convex.frame import FAR, FLAT, AffineHull, norm, unit_row
from farkas.convex.model import Minimisation
from farkas.convex.task import Task, float_vector
from farkas.floating.arithmetic import Arithmetic
from farkas.floating.stack import Doubles, Stack
from farkas.model.errors import InputError, OracleError
from farkas.model.numbers import quoted
from farkas.model.oracle import Answer
from farkas.model.row import Row
from farkas.model.run import Run

_LENIENT = "; if it accepts points near the set, `tolerance` must cover their distance from it"


class OracleAdapter:
    """Holds the float model, and the user's own rows and values, from which the proof is made."""

    def __init__(self, task: Task, run: Run, one_thread: ExitStack) -> None:
        self.task, self.run, self._one_thread = task, run, one_thread
        self.frame = frame = AffineHull(task.n, [row for row in task.known if row.equation])
        self.radius, self.tolerance = float(task.radius), float(task.tolerance)
        room = max(
            self.radius**2 - float(frame.origin @ frame.origin),
            thresholds.ROUNDING * self.radius**2,
        )
        self.model = model = Minimisation(frame.n, float(np.sqrt(room)), float(task.gap), run=run)
        self.sources: list[tuple[Row, mpq] | None] = []
        """For each row of the model, the user's row and its factor; None if the ball gave it."""
        self.tangents: list[tuple[Doubles, float, Doubles]] = []
        """The objective's answers as given: x, value, subgradient."""
        self._sizes = Stack(2)
        """For each of those, the largest entries of x and of the subgradient."""
        self.best: tuple[Doubles, float] | None = None
        if not callable(task.objective):
            self.c = np.array(task.objective, dtype=float)
            model.c = task.sign * frame.along(self.c)
            model.constant = task.sign * float(self.c @ frame.origin + float(task.constant))
        self.loss = 0.0
        """By how much an accepted point's value may be better than the optimum."""
        if task.tolerance:
            self.loss = np.inf if model.c is None else self.tolerance * norm(self.c)
        self.too_lenient = self.loss > (1 - thresholds.ACCURACY) * model.gap
        """Whether the loss uses up the gap. The run then ends on the accepted point's value."""
        if not self.too_lenient:
            model.gap -= self.loss
        if task.bound is not None:
            model.upper = task.sign * float(task.bound)
        for row in task.known:
            if not row.equation:
                self._add_row(row, *unit_row(row, task.n))
        model.known = len(model.b)

    def outside(self, function: Callable[..., Any], *arguments: Any) -> Any:
        """Call the user's code, with the threads that the user set."""
        self._one_thread.close()
        try:
            return function(*arguments)
        finally:
            self._one_thread.enter_context(Arithmetic().active())

    def rounding(self, x: Doubles) -> float:
        """How far rounding may have moved x."""
        return thresholds.ROUNDING * (norm(x) + 1e-3 * self.radius)

    def primal_bound(self) -> float:
        """`model.upper`, weakened by the loss if an accepted point gives it."""
        task = self.task
        start = np.inf if task.bound is None else task.sign * float(task.bound)
        return min(start, self.model.upper + self.loss)

    def violated_known_row(self, y: Doubles) -> int | None:
        """The known row that y violates most, if by more than rounding."""
        model = self.model
        excess = model.A[: model.known] @ y - model.b[: model.known]
        broken = excess.max(initial=0) > self.rounding(self.frame.point(y))
        return int(excess.argmax()) if broken else None

    def cut_without_oracle(self, y: Doubles) -> bool:
        """Cut y off with a known row or the ball, if one of them does."""
        model, length = self.model, norm(y)
        cut = self.violated_known_row(y)
        if cut is None and length > model.radius * (1 + thresholds.ROUNDING):
            cut = len(model.b)
            model.add_row(y / length, model.radius)
            self.sources.append(None)
        if cut is not None:
            model.accepted, model.last_cut = False, cut
        return cut is not None

    def separate(self, y: Doubles) -> None:
        """One call of the oracle."""
        model, x = self.model, self.frame.point(y)
        given = self.outside(self.run.call_oracle, self.task.oracle, x.copy())
        answer = given if isinstance(given, Answer) else Answer(given)
        first, rows = len(model.b), self._rows(answer.row, x)
        depth = max([self._add_cut(row, x) for row in rows], default=-np.inf)
        feasible = answer.feasible
        if feasible is None:
            feasible = depth < -self.rounding(x) if answer is given else not rows
        if not feasible and depth < -self._user_error(x):
            fault = "the oracle refused a point, but gave no row that the point violates"
            raise OracleError(fault, x, rows[0] if rows else None)
        if feasible and depth > self._allowed_violation(x):
            fault = "the oracle accepted a point that its own row cuts off"
            raise OracleError(fault + _LENIENT, x, rows[0])
        model.accepted, model.last_cut = bool(feasible), None
        if not feasible and len(model.b) > first:
            model.last_cut = first + int((model.A[first:] @ y - model.b[first:]).argmax())
        if answer.point is not None:
            if (point := float_vector(answer.point, self.task.n)) is None:
                wanted = f"{self.task.n} finite numbers"
                raise OracleError(f"the oracle's point {quoted(answer.point)} is not {wanted}", x)
            if not (feasible and np.array_equal(point, x)):
                self._add_point(point)
        if feasible:
            self._add_point(x)

    def _user_error(self, x: Doubles) -> float:
        return thresholds.USER_ERROR / thresholds.ROUNDING * self.rounding(x)

    def _allowed_violation(self, x: Doubles) -> float:
        """How far an accepted point may lie beyond a valid row."""
        return self._user_error(x) + self.tolerance

    def _rows(self, given: Any, x: Doubles) -> list[Row]:
        if given is None:
            return []
        rows = list(given) if np.iterable(given) and not isinstance(given, str) else [given]
        for row in rows:
            if not isinstance(row, Row):
                wanted = "None, a Row, a list of Rows or an Answer"
                raise OracleError(f"the oracle must return {wanted}, not {quoted(given)}", x)
            if cause := row.dimension_error(self.task.n):
                raise OracleError(f"the oracle's row {cause}", x, row)
        return rows

    def _add_cut(self, row: Row, x: Doubles) -> float:
        """Enter a row, or the side of an equation that x is beyond. Returns the violation."""
        a, b, factor = unit_row(row, self.task.n)
        if row.equation and a @ x < b:
            a, b, factor = -a, -b, -factor
        if self.best is not None:
            best = self.best[0]
            if a @ best - b > self._allowed_violation(best):
                fault = "the oracle's row cuts off a point that it accepted"
                raise OracleError(fault + _LENIENT, best, row)
        self._add_row(row, a, b, factor)
        return float(a @ x - b)

    def _add_row(self, row: Row, a: Doubles, b: float, factor: mpq) -> None:
        normal, side = self.frame.along(a), b - float(a @ self.frame.origin)
        if (length := float(np.linalg.norm(normal))) <= FLAT:
            if side >= -self.rounding(self.frame.origin):
                return
            normal, length = 0 * normal, -side / self.model.radius  # the run ends on this row
        self.model.add_row(normal / length, side / length)
        self.sources.append((row, factor / mpq(length)))

    def _add_point(self, x: Doubles) -> None:
        model, frame, sign = self.model, self.frame, self.task.sign
        if (length := norm(x)) > self.radius * (1 + thresholds.USER_ERROR) + self.tolerance:
            raise InputError(
                f"the radius {self.radius:.9g} is too small: "
                f"the set has a point of length {length:.9g}"
            )
        y = frame.along(x)
        excess = np.append(model.A @ y - model.b, abs(frame.E @ x - frame.e))
        if excess.max(initial=0) > self._allowed_violation(x):
            source = self.sources[i] if (i := int(excess.argmax())) < len(model.b) else None
            fault = "a point that the oracle calls feasible violates a known or an earlier row"
            raise OracleError(fault + _LENIENT, x, source[0] if source else None)
        if callable(objective := self.task.objective):
            value = self._evaluate(objective, x, y)
        else:
            value = float(self.c @ x) + float(self.task.constant)
        if self.best is None or sign * value < sign * self.best[1]:
            self.best, model.best, model.upper = (x, value), y, min(model.upper, sign * value)

    def _evaluate(self, objective: Callable[[Doubles], Any], x: Doubles, y: Doubles) -> float:
        given, n, sign = (
            self.outside(self.run.call_user_code, objective, x.copy()),
            self.task.n,
            self.task.sign,
        )
        pair = given if isinstance(given, tuple | list) and len(given) == 2 else (None, None)
        values, gradient = float_vector([pair[0]], 1), float_vector(pair[1], n)
        if values is None or gradient is None:
            wanted = f"a finite value and a subgradient of {n} finite numbers"
            raise InputError(f"the objective must return {wanted}, not {quoted(given)}")
        if max(abs(values[0]), abs(gradient).max()) > float(FAR):
            raise InputError(
                "the objective's value or subgradient is beyond 1e150, "
                "and this method works in floats; rescale it"
            )
        value, slope = float(values[0]), sign * self.frame.along(gradient)
        sizes = np.array([abs(x).max(), abs(gradient).max()])
        self._check_convexity(y, sign * value, slope, sizes)
        self._sizes.push(sizes)
        self.model.add_tangent(y, sign * value, slope)
        self.tangents.append((x, value, gradient))
        return value

    def _check_convexity(self, y: Doubles, value: float, slope: Doubles, sizes: Doubles) -> None:
        """No tangent may pass above the value at another's point."""
        model = self.model
        steps, rises = y - model.points, value - model.values
        old, new = np.einsum("ij,ij->i", model.gradients, steps), steps @ slope
        excess = np.maximum(old - rises, rises - new)
        noise = thresholds.USER_ERROR * (abs(old) + abs(new) + model.gap)
        noise += 1e3 * thresholds.ROUNDING * (abs(model.values) + abs(value))
        noise += thresholds.ROUNDING * (self._sizes.view + sizes).prod(axis=1)  # g·x may cancel
        if (excess > noise).any():
            shape = "concavity" if self.task.maximize else "convexity"
            raise InputError(
                f"a subgradient contradicts {shape}: the tangent at one point is on the wrong "
                f"side of the objective's value at another, by {excess[excess > noise].max():.3g}"
            )
