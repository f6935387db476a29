"""The one loop and the one stopping rule of every method (DHHW, Algorithm 2)."""

from collections.abc import Callable
from contextlib import ExitStack
from typing import Any

import numpy as np

from farkas.certificates.checker import check
from farkas.certificates.proofs import Certificate, Interval
from farkas.certificates.verdict import Verdict
from farkas.convex.answers import Bracket, ConvexResult
from farkas.convex.asking import Inquiry
from farkas.convex.cut_loop import CutLoop
from farkas.convex.model import Minimisation
from farkas.convex.nearest import Nearest
from farkas.convex.proving import prove_empty, prove_interval, refute_equations
from farkas.convex.relaxation import Relaxation, Weights
from farkas.convex.rules import Rule, rule_named
from farkas.convex.task import Task
from farkas.floating.arithmetic import Arithmetic
from farkas.floating.stack import Doubles
from farkas.model.errors import InputError
from farkas.model.events import ConvexRound
from farkas.model.isolation import isolated
from farkas.model.numbers import approximately
from farkas.model.outcomes import LimitReached, Reason, Status
from farkas.model.run import Run, tick
from farkas.results import checked_result

REPEATS = 50
"""A rule that proposes the same point so many times in a row has stalled."""
PROBES = 20
"""The most calls spent on telling an empty set from a radius that is too small."""
BEYOND = 1 + 1e-3
"""Where the radius is put to the test, as a multiple of it."""


@isolated
def solve(
    task: Task, method: Any, run: Run, checker: Callable[[Certificate], Verdict] = check
) -> ConvexResult:
    """Run a method, given by its name or as a rule's class. `checker` judges the certificate."""
    rule = rule_named(method)
    name = method if isinstance(method, str) else getattr(method, "__name__", "custom")
    with run, ExitStack() as one_thread:
        one_thread.enter_context(Arithmetic().active())
        loop = _Loop(Inquiry(task, run, one_thread), name, checker)
        try:
            return loop.close_gap(rule)
        except LimitReached as limit:
            return loop.result(loop.interval(), limit)


class _Loop:
    def __init__(
        self, inquiry: Inquiry, method: str, checker: Callable[[Certificate], Verdict]
    ) -> None:
        self.inquiry, self.task, self.model = inquiry, inquiry.task, inquiry.model
        self.method, self.run, self.checker = method, inquiry.run, checker
        self.relaxation = Relaxation(self.model)
        self.history = [self._bounds()] * self.run.calls
        self._last: Doubles | None = None
        self._width, self._idle, self._repeats = np.inf, 0, 0

    def close_gap(self, make_rule: Callable[[Minimisation], Rule]) -> ConvexResult:
        """Ask about the rule's points until the bounds, proven exactly, are within the gap."""
        model, target, rule = self.model, self.model.gap, None
        for guess in refute_equations(self.inquiry):
            if check(guess):
                return self.result(guess)
        self.relaxation.update()
        while self.relaxation.refuting is None:
            if (width := model.upper - model.lower) <= target:
                if self._within_gap(proof := self.interval()):
                    self._test_radius()
                    return self.result(proof)
                if width <= 0:
                    raise LimitReached(
                        Reason.INEXACT_ORACLE, "floats are too coarse to prove a gap this small"
                    )
                target = 0.9 * width
            if rule is None:
                rule = (make_rule if model.n else CutLoop)(model)
                self.relaxation.update()  # the rule may have asked for a tighter bound
                continue
            self._check_calls()
            self._round(np.array(rule.next(), dtype=float))
        return self._no_point(self.relaxation.refuting)

    def _round(self, y: Doubles) -> None:
        model = self.model
        tick()
        if self._is_repeat(y):
            return
        if asked := not self.inquiry.cut_for_free(y):
            self.inquiry.ask(y)
        try:
            self.relaxation.update()
        finally:
            if asked:
                self.history.append(self._bounds())
        if self.run.listener:
            source = None if model.last_cut is None else self.inquiry.sources[model.last_cut]
            x, cut = self.inquiry.frame.point(y), source[0] if source else None
            event = ConvexRound(self.run.calls, x, asked, model.accepted, cut, *self._bounds())
            self.inquiry.outside(self.run.emit, event)

    def _is_repeat(self, y: Doubles) -> bool:
        """Whether y was the last query too. Ends a run that gets nowhere."""
        model, width = self.model, self.model.upper - self.model.lower
        repeat = self._last is not None and np.array_equal(y, self._last)
        self._last, self._repeats = y, self._repeats + 1 if repeat else 0
        self._idle = 0 if width < self._width else self._idle + 1
        self._width = width
        # The ellipsoid method may need some n² rounds for each digit.
        patience = 2000 + 100 * model.n**2
        if self._repeats > REPEATS or self._idle > patience or not np.isfinite(y).all():
            raise LimitReached(
                Reason.ITERATIONS,
                "the method stalled; the gap may be too small for floats, or the set may have "
                "no interior, in which case its equations belong in `known`",
            )
        return repeat

    def _bounds(self) -> Bracket:
        lower, upper = float(self.model.lower), float(self.model.upper)
        return Bracket(-upper, -lower) if self.task.maximize else Bracket(lower, upper)

    def _calls_left(self) -> bool:
        return self.run.calls < self.run.max_calls

    def _check_calls(self) -> None:
        if not self._calls_left():
            self.relaxation.tighten()
            self.run.check_calls()

    def _probe(self, y: Doubles) -> bool:
        """Ask about a point outside the ball. If the oracle accepts it, `ask` raises."""
        if not self._calls_left() or self.inquiry.broken_known_row(y) is not None:
            return False
        self.inquiry.ask(y)
        self.history.append(self._bounds())
        return True

    def _test_radius(self) -> None:
        """If the best point is at the ball's edge and no row is in the way, look beyond it."""
        model = self.model
        if (
            model.best is None
            or min(map(np.linalg.norm, (model.best, model.relaxed))) < 0.9 * model.radius
        ):
            return
        y = model.best * (BEYOND * model.radius / np.linalg.norm(model.best))
        given = np.array([source is not None for source in self.inquiry.sources], dtype=bool)
        if (model.A @ y <= model.b + self.inquiry.rounding(y))[given].all():
            self._probe(y)

    def _no_point(self, weights: Weights) -> ConvexResult:
        """The rows miss the ball. Look for the set outside it before calling it empty."""
        proof = prove_empty(self.inquiry, weights)
        if self.inquiry.best is not None or not check(proof):
            raise LimitReached(
                Reason.INEXACT_ORACLE,
                "the rows leave no room in floats, but that could not be proven",
            )
        model, nearest, seen = self.model, Nearest(self.model.n), 0
        for _ in range(PROBES):
            for i in range(seen, len(model.b)):
                if self.inquiry.sources[i] is not None:  # aim inside, for the set may be curved
                    nearest.add(model.A[i], model.b[i] / model.radius - (BEYOND - 1))
            seen = len(model.b)
            if (y := nearest.solve()) is None or not self._probe(y * model.radius):
                break
        return self.result(proof)

    def interval(self) -> Interval:
        """The bounds so far, exactly."""
        proof = prove_interval(self.inquiry, self.relaxation.bounding)
        start = proof.primal if proof.point is None else None
        if (
            start is not None
            and proof.dual is not None
            and self.task.sign * (proof.dual - start) > 0
        ):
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
        )
