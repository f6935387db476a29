"""DHHW's loop on a set for which no radius is known, and dual weights from its cuts.

The loop restarts in a larger ball whenever the lower bound depends on the ball. It keeps all cuts.
"""

from collections.abc import Callable, Iterator, Sequence

import numpy as np

from farkas.convex.frame import FLAT
from farkas.convex.loop import rounds
from farkas.convex.model import Minimisation
from farkas.convex.relaxation import Relaxation
from farkas.convex.rules import MakeRule
from farkas.engines.analytic_centre import Centre
from farkas.floating.stack import Doubles
from farkas.model.outcomes import LimitReached, Reason
from farkas.model.run import Run
from farkas.sdp import thresholds
from farkas.sdp.spectrahedron import EigenCut

SmartOracle = Callable[[Doubles], tuple[Doubles, Sequence[EigenCut]]]
"""For a query: a point of the set, and cuts. With no cut, the query is that point or cut off by
a known row."""


class GrowingBall:
    """Minimises c·y from a point of the set. `model` has the bounds and the best point."""

    def __init__(
        self, c: Doubles, start: Doubles, known: Sequence[EigenCut], radius: float, run: Run
    ) -> None:
        self.c, self._run, self._known = c, run, known
        self.cuts: list[EigenCut] = []
        """The cut for each row of the model."""
        self._largest = thresholds.MOST_GROWTH * radius
        self._start(start, radius, [])

    def rounds(
        self,
        oracle: SmartOracle,
        make_rule: MakeRule,
        gap: Callable[[float], float],
        negligible: float,
    ) -> Iterator[None]:
        """Yield after each round, until upper − lower ≤ gap(upper) or the loop stalls.

        The ball's term in the lower bound must also be at most `negligible` times that gap.
        """

        def set_gap() -> None:
            model, wanted = self.model, gap(self.model.upper)
            model.gap = max(min(wanted, (model.upper - model.lower) / 2), negligible * wanted / 4)

        def separate(y: Doubles) -> None:
            self._separate(oracle, y)
            set_gap()

        while True:
            set_gap()
            model, stall_rounds = self.model, thresholds.STALL_ROUNDS + self.model.n**2
            try:
                for _ in rounds(
                    self._relaxation, make_rule, separate, stall_rounds, thresholds.PROGRESS
                ):
                    yield
                    width, wanted = model.upper - model.lower, gap(model.upper)
                    if (term := self.ball_term()) <= negligible * wanted and width <= wanted:
                        return
                    if term > 2 * width:  # then the best point is nearer the edge than the centre
                        break
            except LimitReached as limit:
                if limit.reason is not Reason.ITERATIONS:
                    raise
                return
            if model.radius >= self._largest:
                return
            self._start(self.best, thresholds.GROWTH * model.radius, self.cuts[model.known :])

    def ball_term(self) -> float:
        """The ball's term in the lower bound: the radius times what the cuts leave of c."""
        rows = self._relaxation.bounding.rows if self._relaxation.bounding else {}
        left = self.c + np.array(list(rows.values())) @ self.model.A[list(rows)]
        return self.model.radius * float(np.linalg.norm(left))

    def weights(
        self, cuts_at: Callable[[Doubles], Sequence[EigenCut]], gap: float
    ) -> list[tuple[EigenCut, float]]:
        """Weights with which the cuts add up to −c, and give a bound about `gap` below the lower.

        They are the multipliers of an analytic centre, so all are positive. The cuts at the best
        point count as much as all others, which keeps the weighted sum of v·vᵀ inside its cone.
        While the centre is near the edge of the ball, the cuts at the centre are added.
        """
        model, first, length = self.model, len(self.cuts), float(np.linalg.norm(self.c))
        self._add(cuts_at(self.best))
        spanning = max(len(self.cuts) - first, 1)
        centre = Centre(model.n, thresholds.GROWTH * model.radius)
        centre.add(self.c[None] / length, np.array([max(gap, model.upper - model.lower) / length]))
        weights = np.zeros(0)
        for _ in range(thresholds.RECENTRINGS * (1 + model.n // spanning)):
            A, b = model.A[len(weights) :], model.b[len(weights) :]
            centre.add(A, b - A @ self.best)
            centre.importance[1 + first : 1 + first + spanning] = 1 + first / spanning
            centre.importance[0] = 4 * len(model.b)
            if not centre.move(thresholds.CENTRED, np.inf, thresholds.CENTRING_STEPS):
                break
            duals = centre.importance / centre.slacks()[1:]
            weights = duals[1:] * (length / duals[0])
            if np.linalg.norm(centre.y) < thresholds.NEAR_EDGE * thresholds.GROWTH * model.radius:
                # The least relative change that removes what the ball and Newton's method left.
                change = np.linalg.lstsq(model.A.T * weights, -self.c - weights @ model.A)[0]
                if change.min(initial=0) > -0.5:
                    weights *= 1 + change
                    break
            self._add(cuts_at(self.best + centre.y))
        if not len(weights) and self._relaxation.bounding:
            weights = np.array([self._relaxation.bounding.rows.get(i, 0.0) for i in range(first)])
        pairs = zip(self.cuts, weights, strict=False)
        return [(cut, weight / np.linalg.norm(cut.a)) for cut, weight in pairs]

    def _start(self, best: Doubles, radius: float, cuts: Sequence[EigenCut]) -> None:
        upper, self.best, self.cuts = float(self.c @ best), best, []
        self.model = Minimisation(
            len(best), radius, 0.0, self.c, upper=upper, best=best, run=self._run
        )
        self._add(self._known)
        self.model.known = len(self.cuts)
        self._add(cuts)
        self._relaxation = Relaxation(self.model, thresholds.BOUND_ACCURACY)

    def _separate(self, oracle: SmartOracle, y: Doubles) -> None:
        model = self.model
        self._run.check_calls()
        self._run.calls += 1
        point, cuts = oracle(y)
        if (value := float(self.c @ point)) < model.upper:
            self.best = model.best = point
            model.upper = value
        model.accepted = value <= float(self.c @ y) and not any(cut.a @ y > cut.b for cut in cuts)
        self._add(cuts)

    def _add(self, cuts: Sequence[EigenCut]) -> None:
        for cut in cuts:
            if (length := float(np.linalg.norm(cut.a))) > FLAT:
                self.model.add_row(cut.a / length, cut.b / length)
                self.cuts.append(cut)
