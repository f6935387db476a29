"""Shadow prices, and the ranges of sides and costs: the pieces of a curve next to t = 0."""

from typing import Any, TypeAlias

from gmpy2 import mpq

from farkas.analysis.moving_costs import CostSearch
from farkas.analysis.moving_sides import SideSearch
from farkas.analysis.pieces import joined
from farkas.analysis.session import Session
from farkas.certificates.curves import WAYS, CostFinding, SideFinding
from farkas.model.numbers import ONE, quoted
from farkas.model.public_types import MaybeNone, Rational
from farkas.model.run import Run

Pair: TypeAlias = tuple[Rational | MaybeNone, Rational | MaybeNone]


def shadow_price(session: Session, key: Any) -> Pair:
    """The optimum's slopes to the left and to the right in a side."""
    # The same solves give the range. But an endless range needs a ray, which an oracle may not
    # be able to confirm, so with an oracle the side moves by at most 1.
    finding = _side(session, key, "the shadow price", with_range=session.statement.complete)
    return session.in_numbers(finding.slopes)


def side_range(session: Session, key: Any) -> Pair:
    """The sides down to and up to which those slopes hold."""
    finding = _side(session, key, "the range of the side", with_range=True)
    return session.in_numbers(finding.ends(session.statement))


def _side(session: Session, key: Any, question: str, with_range: bool) -> SideFinding:
    side = session.side(key)

    def work(run: Run) -> SideFinding:
        known: SideFinding | None = session.memo.get(("side", side.index))
        if known is not None and (known.has_range or not with_range):
            return known
        search = SideSearch(session, run, {side.index: mpq(side.sign)})
        start, tangent = search.at_zero()
        left, right = (
            search.branch(start, tangent, way, None if with_range else mpq(way), one_piece=True)
            for way in WAYS
        )
        finding = SideFinding(side.index, side.sign, joined(start, tangent, left, right))
        session.memo["side", side.index] = session.keep(finding)
        return finding

    return session.ask(f"{question} of {quoted(side.name)}", work)


def cost_range(session: Session, key: Any) -> Pair:
    """The costs of a variable for which the optimal point stays optimal."""
    j = session.names.variable(key)

    def work(run: Run) -> CostFinding:
        if ("cost", j) not in session.memo:
            search = CostSearch(session, run, {j: ONE})
            start = search.at_zero()
            left, right = (search.branch(start.tangent, way) for way in WAYS)
            trace = joined(start.knot, start.tangent, left, right)
            session.memo["cost", j] = session.keep(CostFinding(j, trace))
        return session.memo["cost", j]

    finding = session.ask(f"the range of the cost of {quoted(session.names.columns[j])}", work)
    return session.in_numbers(finding.ends(session.statement))
