"""Solving an LP again after a small change, with exact work in proportion to what moves.

HiGHS goes on from its last basis. Its solution shows which variables have moved and which duals
are nonzero, and only those are solved for in rationals. The pair is accepted if it is feasible and
complementary, exactly. Otherwise the basis is factorised, as in any exact finish.
"""

from contextlib import suppress

from farkas.model.numbers import Sparse
from farkas.model.outcomes import Infeasibility, Optimum, Outcome, UnboundedRay
from farkas.model.run import Run
from farkas.rational.echelon import TooMuchWork
from farkas.simplex import thresholds
from farkas.simplex.editable_form import EditableForm
from farkas.simplex.finisher import BasicOutcome, finish, has_long_numbers, outcome_at
from farkas.simplex.form import FloatStatus, Proposal
from farkas.simplex.highs import HighsRefusal
from farkas.simplex.saved_basis import SavedBasis
from farkas.simplex.vertex import Vertex
from farkas.simplex.warm_proposer import WarmProposer
from farkas.simplex.warm_vertex import ExactDuals, ExactVertex


class WarmSolver:
    """Keeps HiGHS's model, the exact point and the last factorisation while its form is edited.

    After an exception its state is unknown, and only `saved_basis` may be used.
    """

    def __init__(self, form: EditableForm, run: Run, start: SavedBasis | None = None) -> None:
        self.form, self._start = form, start
        self._proposer, self._point = WarmProposer(form, run), ExactVertex(form)
        self._duals = ExactDuals(form)
        self._vertex: Vertex | None = None
        self._has_long_numbers = has_long_numbers(form)
        self._pause = self._last_pause = 0
        """How many solves go straight to the factorisation, after elimination took too long."""

    def saved_basis(self) -> SavedBasis | None:
        """The basis of the last solve."""
        basis = self._proposer.basis()
        return self._start if basis is None else SavedBasis.of(self.form, basis)

    def solve(self, run: Run, costs: Sparse) -> Outcome:
        """Maximise costs·x over the form as it now stands. May raise `HighsRefusal`."""
        form, proposer = self.form, self._proposer
        if (conflict := form.conflict) is not None:
            return Infeasibility(conflict)
        form.c, changed, form.changed = dict(costs), sorted(form.changed), set()
        self._point.unchecked.update(changed)
        start, self._start = self._start.fitted(form) if self._start else None, None
        status = proposer.solve(run, changed, start)
        if status == FloatStatus.OPTIMAL and (optimum := self._by_substitution()):
            return optimum
        match outcome := self._by_factorisation(Proposal(status, proposer.basis()), run):
            case Infeasibility(duals):
                return Infeasibility(form.multipliers(duals.divided()))
            case Optimum(x, duals):
                return Optimum(x, form.multipliers(duals.divided()))
        assert isinstance(outcome, UnboundedRay)
        return outcome

    def _by_substitution(self) -> Outcome | None:
        point, vertex = self._point, None
        self._pause -= 1
        if self._pause < 0 and not self._has_long_numbers:
            with suppress(HighsRefusal):
                vertex = self._proposer.vertex()
        if vertex is None:
            return None
        try:
            is_feasible = any(point.move_to(vertex, noise) for noise in thresholds.WARM_NOISE)
            if is_feasible and (duals := self._duals.proving(point, vertex)) is not None:
                self._last_pause = 0
                return Optimum(point.x, self.form.multipliers(duals))
        except TooMuchWork:
            self._pause, self._last_pause = self._last_pause, 2 * self._last_pause + 1
        return None

    def _by_factorisation(self, proposal: Proposal, run: Run) -> BasicOutcome:
        basis, last = proposal.basis, self._vertex
        if proposal.status == FloatStatus.OPTIMAL and basis and not self._has_long_numbers:
            self._vertex = last.again(basis) if last else Vertex(self.form, basis)
            if self._vertex.optimal:
                return outcome_at(self._vertex)
        return finish(self.form, proposal, run)
