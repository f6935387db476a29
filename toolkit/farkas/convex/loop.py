"""The oracle loop of every point rule (DHHW, Algorithm 2), and its run on a user's oracle."""

from collections.abc import Callable, Iterator
from contextlib import ExitStack
from typing import Any

import numpy as np

from farkas.certificates.checker import check
from farkas.certificates.proofs import Certificate, Interval
from farkas.certificates.verdict import Verdict
from farkas.convex import thresholds
from farkas.convex.adapter import OracleAdapter
from farkas.convex.answers import Bracket, ConvexResult
from farkas.convex.kelley import KelleyRule
from farkas.convex.nearest import Nearest
from farkas.convex.proving import prove_empty, prove_interval, refute_equations
from farkas.convex.relaxation import Relaxation, Weights
from farkas.convex.rules import MakeRule, rule_named
from farkas.convex.task import Task
from farkas.floating.arithmetic import Arithmetic
from farkas.floating.stack import Doubles
from farkas.model.errors import InputError, OracleError
from farkas.model.events import ConvexRound
from farkas.model.isolation import isolated
from farkas.model.numbers import approximately
from farkas.model.outcomes import LimitReached, Reason, Status
from farkas.model.run import Run, tick
from farkas.results import checked_result


def rounds(
    relaxation: Relaxation,
    make_rule: MakeRule,
    separate: Callable[[Doubles], None],
    stall_rounds: int,
    progress: float = 1.0,
) -> Iterator[Doubles | None]:
    """Query the rule's points for ever; the caller stops when the bounds are good enough.

    `separate` adds the oracle's answer to the model. After each update of the bounds this yields
    the query, or None if there was no new one. It raises LimitReached if `stall_rounds` rounds do
    not bring upper − lower below `progress` times its earlier value.
    """
    model = relaxation.model
    relaxation.update()
    yield None
    rule = (make_rule if model.n else KelleyRule)(model)
    relaxation.update()  # the rule may have asked for a tighter bound
    yield None
    last, repeats, idle, mark = None, 0, 0, np.inf
    while True:
        y, width = np.array(rule.next(), dtype=float), model.upper - model.lower
        tick()
        last, repeats = y, repeats + 1 if last is not None and np.array_equal(y, last) else 0
        idle, mark = (0, width) if width < progress * mark else (idle + 1, mark)
        if repeats > thresholds.REPEATS or idle > stall_rounds or not np.isfinite(y).all():
            raise LimitReached(
                Reason.ITERATIONS,
                "the method stalled; the gap may be too small for floats, or the set may have "
                "no interior, in which case its equations belong in `known`",
            )
        if not repeats:
            separate(y)
            relaxation.update()
        yield None if repeats else y


@isolated
def solve(
    task: Task, method: Any, run: Run, checker: Callable[[Certificate], Verdict] = check
) -> ConvexResult:
    """Run a method, given by its name or as a rule's class. `checker` judges the certificate."""
    rule = rule_named(method)
    name = method if isinstance(method, str) else getattr(method, "__name__", "custom")
    with run, ExitStack() as one_thread:
        one_thread.enter_context(Arithmetic().active())
        loop = _ProvenRun(OracleAdapter(task, run, one_thread), name, checker)
        try:
            return loop.close_gap(rule)
        except LimitReached as limit:
            return loop.result(loop.interval(), limit)


class _ProvenRun:
    """Runs the loop until its float bounds can be proven, and builds the result."""

    def __init__(
        self, adapter: OracleAdapter, method: str, checker: Callable[[Certificate], Verdict]
    ) -> None:
        self.adapter, self.task, self.model = adapter, adapter.task, adapter.model
        self.method, self.run, self.checker = method, adapter.run, checker
        self.relaxation = Relaxation(self.model)
        self.history = [self._bounds()] * self.run.calls
        self._called = False
        """Whether the last query went to the oracle."""

    def close_gap(self, make_rule: MakeRule) -> ConvexResult:
        """Run until the exact bounds are within the gap, or the rows miss the ball."""
        model, target = self.model, self.model.gap
        for guess in refute_equations(self.adapter):
            if check(guess):
                return self.result(guess)
        stall_rounds = 2000 + 100 * model.n**2  # the ellipsoid method takes some n² for each digit
        loop = rounds(self.relaxation, make_rule, self._separate, stall_rounds)
        while True:
            if (y := next(loop)) is not None:
                self._report(y)
            if self.relaxation.refuting is not None:
                return self._no_point(self.relaxation.refuting)
            if (width := model.upper - model.lower) <= target:
                if self._within_gap(proof := self.interval()):
                    self._test_radius()
                    return self.result(proof)
                if self.adapter.too_lenient:
                    self._test_radius()
                    raise LimitReached(
                        Reason.INEXACT_ORACLE,
                        "an accepted point is within the gap of the dual bound, but the oracle's "
                        "tolerance is too large to prove that a point of the set is",
                    )
                if width <= 0:
                    raise LimitReached(
                        Reason.INEXACT_ORACLE, "floats are too coarse to prove a gap this small"
                    )
                target = 0.9 * width
            if not self._calls_left():
                self.relaxation.tighten()
                self.run.check_calls()

    def _separate(self, y: Doubles) -> None:
        self._called = not self.adapter.cut_without_oracle(y)
        if self._called:
            self._call(y)

    def _call(self, y: Doubles) -> None:
        self.adapter.separate(y)
        self.history.append(self._bounds())

    def _report(self, y: Doubles) -> None:
        """Put the round's updated bounds in the history, and emit its event."""
        model = self.model
        if self._called:
            self.history[-1] = self._bounds()
        if self.run.listener:
            source = None if model.last_cut is None else self.adapter.sources[model.last_cut]
            x, cut = self.adapter.frame.point(y), source[0] if source else None
            calls = self.run.calls
            event = ConvexRound(calls, x, self._called, model.accepted, cut, *self._bounds())
            self.adapter.outside(self.run.emit, event)

    def _bounds(self) -> Bracket:
        lower, upper = float(self.model.lower), float(self.adapter.primal_bound())
        return Bracket(-upper, -lower) if self.task.maximize else Bracket(lower, upper)

    def _calls_left(self) -> bool:
        return self.run.calls < self.run.max_calls

    def _probe(self, y: Doubles) -> bool:
        """Query a point outside the ball. If the oracle accepts it, `separate` raises."""
        if not self._calls_left() or self.adapter.violated_known_row(y) is not None:
            return False
        self._call(y)
        return True

    def _test_radius(self) -> None:
        """If the best point is at the ball's edge and no row is in the way, look beyond it."""
        model = self.model
        if (
            model.best is None
            or min(map(np.linalg.norm, (model.best, model.relaxed))) < 0.9 * model.radius
        ):
            return
        beyond = thresholds.BEYOND * model.radius + self.adapter.tolerance
        y = model.best * (beyond / np.linalg.norm(model.best))
        given = np.array([source is not None for source in self.adapter.sources], dtype=bool)
        if (model.A @ y <= model.b + self.adapter.rounding(y))[given].all():
            self._probe(y)

    def _no_point(self, weights: Weights) -> ConvexResult:
        """The rows miss the ball. Look for the set outside it before calling it empty."""
        proof = prove_empty(self.adapter, weights)
        if self.adapter.best is not None or not check(proof):
            raise LimitReached(
                Reason.INEXACT_ORACLE,
                "the rows leave no room in floats, but that could not be proven",
            )
        model, nearest, seen = self.model, Nearest(self.model.n), 0
        for _ in range(thresholds.PROBES):
            for i in range(seen, len(model.b)):
                if self.adapter.sources[i] is not None:  # aim inside, for the set may be curved
                    nearest.add(model.A[i], model.b[i] / model.radius - (thresholds.BEYOND - 1))
            seen = len(model.b)
            if (y := nearest.solve()) is None or not self._probe(y * model.radius):
                break
        return self.result(proof)

    def interval(self) -> Interval:
        """The bounds so far, exactly."""
        proof = prove_interval(self.adapter, self.relaxation.bounding)
        start = proof.primal if proof.point is None else None
        if (
            start is not None
            and proof.dual is not None
            and self.task.sign * (proof.dual - start) > 0
        ):
            if self.adapter.best is not None and start != self.task.bound:
                fault = "the oracle accepted a point that is farther from the set than `tolerance`"
                raise OracleError(fault, self.adapter.best[0])
            raise InputError(
                "no point within the radius attains the starting bound: "
                f"none is better than {approximately(proof.dual)}"
            )
        return proof

    def _within_gap(self, proof: Interval) -> bool:
        lower, upper = proof.lower, proof.upper
        return lower is not None and upper is not None and upper - lower <= self.task.gap

    def result(self, proof: Certificate, limit: LimitReached | None = None) -> ConvexResult:
        """Bounds within the gap are optimal, even if a limit stopped the run."""
        best = self.adapter.best
        proven = dict.fromkeys(("lower", "upper", "x"))
        if isinstance(proof, Interval):
            proven = {"lower": proof.lower, "upper": proof.upper, "x": proof.point}
            limit = None if self._within_gap(proof) else limit
            status, message = Status.OPTIMAL, str(limit or "the bounds are within the gap")
        else:
            status = Status.INFEASIBLE
            message = f"{check(proof).proved}: it is empty, unless the radius is too small"
        return checked_result(
            ConvexResult,
            proof,
            limit,
            proven=proven,
            checker=self.checker,
            status=status,
            message=message,
            oracle_calls=self.run.calls,
            method=self.method,
            history=tuple(self.history),
            maximize=self.task.maximize,
            accepted=None if best is None else tuple(best[0].tolist()),
        )
