"""Feasibility of integer inequalities, with a proof either way."""

from collections.abc import Sequence

from farkas.engines.lecture.bounds import bounds_of, perturbed
from farkas.engines.lecture.ellipsoid import ellipsoid_method
from farkas.engines.lecture.rounding import round_to_face
from farkas.model.events import EllipsoidRunEnded
from farkas.model.numbers import Sparse
from farkas.model.outcomes import FeasiblePoint, Infeasibility, refused
from farkas.model.row import Row
from farkas.model.run import Run
from farkas.rational.echelon import Echelon

CONTRADICTION = "two runs of the ellipsoid method contradict each other"


def decide(n: int, rows: Sequence[Row], run: Run) -> FeasiblePoint | Infeasibility[frozenset[int]]:
    """A point of P, or rows that have none in common."""
    bounds = bounds_of(n, rows)
    outcome = ellipsoid_method(perturbed(rows, bounds), bounds, run)
    x = outcome.x if isinstance(outcome, FeasiblePoint) else None
    run.emit(EllipsoidRunEnded(tuple(rows), x))
    return outcome if x is None else FeasiblePoint(round_to_face(rows, x))


def farkas_weights(n: int, rows: Sequence[Row], conflict: frozenset[int], run: Run) -> Sparse:
    """y > 0 with Σ y·a = 0 and Σ y·b < 0, from the positions of rows with no common point.

    A row is dropped if the ellipsoid method finds the others infeasible too. The rows that remain
    have one linear dependency, and by Farkas' lemma it is y. Unlike a run on the Farkas system,
    this stays in n dimensions.
    """
    for i in sorted(conflict):
        if i in conflict:
            others = sorted(conflict - {i})
            if isinstance(outcome := decide(n, [rows[k] for k in others], run), Infeasibility):
                conflict = frozenset(others[k] for k in outcome.weights)
    echelon = Echelon({i: rows[i].terms for i in conflict})
    if not echelon.dependent:
        raise refused(CONTRADICTION)
    return echelon.dependency(echelon.dependent[0])
