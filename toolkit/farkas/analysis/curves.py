"""The optimum as a piecewise linear function of one parameter in the costs or the sides."""

import math
from bisect import bisect_right
from collections.abc import Iterable, Mapping
from typing import Any

from gmpy2 import mpq

from farkas.analysis import plot
from farkas.analysis.moving_costs import CostSearch
from farkas.analysis.moving_sides import SideSearch
from farkas.analysis.session import Session
from farkas.certificates.curves import LINEAR, OPEN, WALL, CurveFinding, Trace
from farkas.lp.number_types import in_fractions
from farkas.model.errors import InputError
from farkas.model.names import name_text
from farkas.model.numbers import as_sequence, brief, exact, is_float, quoted
from farkas.model.outcomes import Infeasibility, LimitReached, UnboundedRay
from farkas.model.public_types import MaybeNone, Number, Rational
from farkas.model.run import Run


class Curve(list[tuple[Rational, Rational]]):
    """The list of (t, optimum) at both ends and at each breakpoint. A notebook plots it.

    An infinite end has no pair. A line with no end and no breakpoint has the pair of one t.

    Attributes
    ----------
    left : str or None
        What lies before the first pair: "infeasible", "unbounded", "linear" if the curve goes on
        for ever, or None if the interval ends there. An empty curve has the problem's state here.
    right : str or None
        The same after the last pair.
    slopes : tuple
        The slope before each pair, and after the last. An outer one is None unless "linear".
    """

    def __init__(
        self,
        points: Iterable[tuple[Rational, Rational]],
        left: str | None,
        right: str | None,
        slopes: tuple[Rational | MaybeNone, ...],
        title: str,
        note: str = "",
    ) -> None:
        super().__init__(points)
        self.left, self.right, self.slopes = left, right, slopes
        self._title, self._note = title, note

    def __call__(self, t: Number) -> Rational | MaybeNone:
        """The optimum at t; None if there is none. A t outside the interval is an InputError."""
        at = exact(t)
        if not self:
            return None
        points = self._exact_points()
        k = bisect_right(points, at, key=lambda point: point[0])
        near, value = points[max(k - 1, 0)]
        if at != near:
            if self.slopes[k] is None:
                if (self.right if k else self.left) is None:
                    raise InputError(f"t = {brief(at)} is outside the interval of the curve")
                return None
            value += exact(self.slopes[k]) * (at - near)
        return value if isinstance(self[0][0], mpq) else in_fractions(value)

    def svg(self) -> str:
        """The plot, as the text of an SVG file.

        Returns
        -------
        str
            A picture that needs no other file.

        Examples
        --------
        >>> import farkas
        >>> program = farkas.OracleProgram([1], None, bounds=(0, 2))
        >>> farkas.analyze(program).curve(costs=[1], between=(-2, 2)).svg()[:4]
        '<svg'
        """
        left, right = (None if s is None else exact(s) for s in (self.slopes[0], self.slopes[-1]))
        return plot.svg(self._exact_points(), (self.left, self.right), (left, right), self._title)

    def _repr_svg_(self) -> str:
        return self.svg()

    def _exact_points(self) -> list[tuple[mpq, mpq]]:
        return [(exact(t), exact(value)) for t, value in self]

    def __repr__(self) -> str:
        pairs = ", ".join(f"({brief(t)}, {brief(value)})" for t, value in self)
        notes = [] if self else [f"{self.left} on the whole interval"]
        for word, k, relation in ((self.left, 0, "<"), (self.right, -1, ">")) if self else ():
            if word is not None:
                state = f"slope {brief(self.slopes[k])}" if word == LINEAR else word
                notes.append(f"{state} for t {relation} {brief(self[k][0])}")
        notes += [self._note] if self._note else []
        return f"[{pairs}]" + (f"  # {'; '.join(notes)}" if notes else "")


def curve(session: Session, costs: Any, sides: Any, between: Any) -> Curve:
    """The optimum as t times `costs` or `sides` is added to the data, for t in `between`."""
    if (costs is None) == (sides is None):
        raise InputError(
            "a curve takes either costs or sides; with both, the optimum is not piecewise linear"
        )
    of_costs = costs is not None
    rates = session.names.expression(costs, "costs") if of_costs else session.moves(sides)
    lower, upper = _interval(session, between)

    def work(run: Run) -> CurveFinding:
        # Other costs may bound an unbounded LP, and other sides make an infeasible one feasible.
        curable = UnboundedRay if of_costs else Infeasibility
        if session.statement.objective is None or not isinstance(session.claims.outcome, curable):
            _ = session.optimum  # raises the error that says why there is none
        key = "curve", of_costs, frozenset(rates.items()), lower, upper
        if key not in session.memo:
            search = (CostSearch if of_costs else SideSearch)(session, run, rates)
            try:
                found = search.curve(lower, upper)
            except (LimitReached, KeyboardInterrupt):
                if (part := search.so_far()) is not None:
                    ends = part.knots[0].t, part.knots[-1].t
                    session.keep(CurveFinding(of_costs, rates, *ends, part))
                raise
            trace, walls = (found, ()) if isinstance(found, Trace) else (None, found)
            finding = CurveFinding(of_costs, rates, lower, upper, trace, walls)
            session.memo[key] = session.keep(finding)
        return session.memo[key]

    finding = session.ask("the curve", work)
    note = "of the linear relaxation" * session.statement.relaxation
    title = _title(session, costs if of_costs else sides, of_costs, note)
    if (trace := finding.trace) is None:
        return Curve([], finding.beyond, finding.beyond, (None,), title, note)
    words = {OPEN: None, WALL: finding.beyond, LINEAR: LINEAR}
    points = session.in_numbers(tuple([(knot.t, knot.value) for knot in trace.knots]))
    slopes = session.in_numbers(trace.slopes)
    return Curve(points, words[trace.left.kind], words[trace.right.kind], slopes, title, note)


def _interval(session: Session, between: Any) -> tuple[mpq | None, mpq | None]:
    """Its exact ends, with None for an infinite one."""
    ends = (None, None) if between is None else as_sequence(between, "between")
    if len(ends) != 2:
        raise InputError(f"between must be a pair (lower, upper), not {quoted(between)}")
    lower, upper = (
        None
        if end is None or (is_float(end) and end == infinite)
        else session.names.number(end, "between")
        for end, infinite in zip(ends, (-math.inf, math.inf), strict=True)
    )
    if lower is not None and upper is not None and lower > upper:
        raise InputError(f"between is empty: {brief(lower)} is greater than {brief(upper)}")
    return lower, upper


def _title(session: Session, direction: Any, of_costs: bool, note: str) -> str:
    what = "cost" if of_costs else "side"
    moving = f"the {what}s move"
    if isinstance(direction, Mapping) and len(direction) == 1:
        [key] = direction
        names = session.names
        name = names.columns[names.variable(key)] if of_costs else session.side(key).name
        moving = f"the {what} of {name_text(name)} moves"
    optimum = "Maximum" if session.statement.maximize else "Minimum"
    return " ".join(filter(None, [optimum, note, "as", moving, "with t"]))
