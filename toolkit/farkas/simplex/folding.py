"""Solving a listed LP exactly through its quotient by an equitable partition.

Grohe, Kersting, Mladenov and Selman, *Dimension reduction via colour refinement*. The quotient has
a variable for each class of columns and a row for each class of rows. Its point or ray is copied to
the members of each class, and its dual values are shared equally among them. The lifted point is
seldom a vertex.
"""

from collections import defaultdict
from collections.abc import Hashable, Iterable
from itertools import chain, count

import numpy as np
from gmpy2 import mpq
from numpy.typing import NDArray

from farkas.model.events import PhaseStarted
from farkas.model.goal import Goal
from farkas.model.numbers import ZERO, Sparse, Vector
from farkas.model.outcomes import Infeasibility, Optimum, UnboundedRay
from farkas.model.run import Run, tick
from farkas.rational.square_systems import Scaled
from farkas.simplex.finisher import BasicOutcome, finish
from farkas.simplex.form import BoundedForm, RowForm
from farkas.simplex.proposer import Proposer
from farkas.simplex.strategy import Passed, PassReason
from farkas.simplex.symmetry import Partition, equitable_partition, is_equitable


def solve_folded(form: RowForm, run: Run, goal: Goal | None = None) -> BasicOutcome | Passed:
    """The outcome of the whole form, as `finish` gives it, if the form folds.

    The form must have no `contradiction`. The goal is offered the lifted float duals.
    """
    if isinstance(fold := folded(form), Passed):
        return fold
    run.emit(PhaseStarted("folding"))
    proposer = Proposer(fold.quotient, run)
    if goal is not None:
        goal.offer_duals(lambda: form.multipliers(fold.shared(proposer.duals())))
    return fold.lifted(finish(fold.quotient, proposer.propose(), run))


def folded(form: BoundedForm) -> "Fold | Passed":
    """The form's fold, unless it is hardly smaller or a hash collision has spoilt it."""
    n, lower, upper = form.n, _codes(form.lower), _codes(form.upper)
    bounds = lower * len(upper) + upper
    costs = _codes(map(form.c.get, range(n)))
    coloured_matrix = (
        np.cumsum([0, *map(len, form.rows)]),
        np.fromiter(chain.from_iterable(form.rows), np.intp),
        _codes(chain.from_iterable(map(dict.values, form.rows))),
        bounds[n:],
        np.unique(bounds[:n], return_inverse=True)[1] * n + costs,
    )
    if (partition := equitable_partition(*coloured_matrix)) is None:
        return Passed(PassReason.NO_SYMMETRY)
    if not is_equitable(partition, *coloured_matrix):
        return Passed(PassReason.HASH_COLLISION)
    return Fold(form, partition)


class Fold:
    """A form's quotient, and the way back. The partition must be equitable."""

    def __init__(self, form: BoundedForm, partition: Partition) -> None:
        self._class_of_column: list[int] = partition.columns.tolist()
        n = max(self._class_of_column, default=-1) + 1
        classes = [*self._class_of_column, *(partition.rows + n).tolist()]
        self._members: list[list[int]] = [[] for _ in range(max(classes, default=-1) + 1)]
        """For each variable of the quotient, the form's variables that it stands for."""
        for v, k in enumerate(classes):
            self._members[k].append(v)
        first = [members[0] for members in self._members]
        self.quotient = BoundedForm(
            n,
            self._summed(form.c),
            [form.lower[v] for v in first],
            [form.upper[v] for v in first],
            [self._summed(form.rows[v - form.n]) for v in first[n:]],
        )

    def _summed(self, row: Sparse) -> Sparse:
        tick()
        sums: Sparse = {}
        for j, a in row.items():
            k = self._class_of_column[j]
            sums[k] = sums[k] + a if k in sums else a
        return {k: a for k, a in sums.items() if a != ZERO}

    def lifted(self, outcome: BasicOutcome) -> BasicOutcome:
        """The form's outcome, from the quotient's."""
        match outcome:
            case Infeasibility(duals):
                return Infeasibility(Scaled(self.shared(duals.values), duals.scale))
            case Optimum(x, duals):
                return Optimum(self._copied(x), Scaled(self.shared(duals.values), duals.scale))
            case UnboundedRay(x, ray):
                return UnboundedRay(self._copied(x), self._copied(ray))

    def shared(self, duals: Sparse) -> Sparse:
        """The quotient's dual values, each divided equally among the members of its class."""
        lifted: Sparse = {}
        for k, y in duals.items():
            lifted.update(dict.fromkeys(self._members[k], mpq(y) / len(self._members[k])))
        return lifted

    def _copied(self, x: Vector) -> Vector:
        return tuple([x[k] for k in self._class_of_column])


def _codes(values: Iterable[Hashable]) -> NDArray[np.int64]:
    """Small integers that are equal exactly where the values are. Floats would merge some."""
    codes = defaultdict[Hashable, int](count().__next__)
    return np.fromiter(map(codes.__getitem__, values), np.int64)
