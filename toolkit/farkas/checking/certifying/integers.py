"""Grade an answer to an integer model by what its relaxation proves. There is no branching."""

import math
from dataclasses import replace

from gmpy2 import mpq

from farkas.checking.certifying.faults import size, violations
from farkas.checking.certifying.judging import Judge, Ruling
from farkas.checking.certifying.review import Grade
from farkas.checking.certifying.truth import best_within, box_around, radius
from farkas.checking.thresholds import MAX_INTEGRALITY_ERROR
from farkas.formats.answers.solution_parts import Claim
from farkas.model.numbers import ZERO, Vector, approximately, brief, dot, quoted
from farkas.model.outcomes import Infeasibility, Optimum, UnboundedRay


class IntegerJudge(Judge):
    """Grades one answer to a model with integer variables."""

    _subject = "the relaxation"

    def _against(self, truth: Optimum | Infeasibility | UnboundedRay) -> Ruling:
        """A status that the relaxation has and the integer model need not have stays open.

        With rational data, an unbounded relaxation leaves the model unbounded or infeasible
        (Meyer, 1974), so no point is optimal.
        """
        claim = self._answer.claim
        unbounded = claim == Claim.UNBOUNDED and isinstance(truth, UnboundedRay)
        no_optimum = claim == Claim.NO_OPTIMUM and isinstance(truth, Optimum)
        needs_integer_point = unbounded or no_optimum or claim == Claim.INFEASIBLE
        if (
            isinstance(truth, Infeasibility)
            or self._answer.ray is not None
            or not needs_integer_point
        ):
            return super()._against(truth)
        says = f"the answer says {claim}"
        if self._fraction(truth.x, ZERO):
            message = f"{says}, and the relaxation does not tell if an integer point exists"
            return Ruling(Grade.UNDECIDED, message, truth)
        if unbounded:
            return super()._against(truth)
        fact = "an integer optimum" if isinstance(truth, Optimum) else "an integer point"
        return Ruling(Grade.WRONG, f"{says}, but the relaxation has {fact}", truth)

    def _of_point(self, x: Vector, truth: Optimum) -> Ruling:
        if fault := self._violation(x, self._tolerance):
            return Ruling(Grade.WRONG, fault, truth)
        if fraction := self._fraction(x, self._tolerance):
            return self._of_fractional(x, truth, fraction)
        if (point := self._integer_nearby(x, dot(self._form.c, truth.x))) is None:
            if fraction := self._fraction(x, ZERO):
                return self._of_fractional(x, truth, fraction)
            message = f"no feasible integer point lies {self._within} of the answer"
            return Ruling(Grade.WRONG, message, truth)
        if self._fraction(point, ZERO):
            message = "the rounded point is infeasible, but other integers lie "
            return Ruling(Grade.UNDECIDED, f"{message}{self._within} of the answer", truth)
        allowed = radius(size(self._form.c, x) + abs(self._lp.constant), self._tolerance)
        if fault := self._misstated(self._statement.value_at(x), "the point's", allowed):
            return Ruling(Grade.WRONG, fault, truth)
        return self._of_integer(point, point == x, truth)

    def _of_integer(self, point: Vector, as_written: bool, truth: Optimum) -> Ruling:
        """The point is feasible and integer. Dual values prove nothing of such a point."""
        value, bound = (self._statement.value_at(each) for each in (point, truth.x))
        which = "the answer" if as_written else f"a point {self._within} of the answer"
        message = f"{which} is feasible and integer, with the value {brief(value)}"
        if dot(self._form.c, point) == dot(self._form.c, truth.x):
            exact = as_written and self._answer.value in (None, value)
            message += "; it is optimal, as the relaxation gives no better"
            grade = Grade.EXACT if exact else Grade.ROUNDED
            return Ruling(grade, message, Optimum(point, truth.weights), point)
        rest = "its optimality is not proven"
        if not self._fraction(truth.x, ZERO):
            rest = "an integer point attains that, so this one is not optimal"
        message += f"; the relaxation gives {brief(bound)}, and {rest}"
        return Ruling(Grade.FEASIBLE, message, truth, point)

    def _of_fractional(self, x: Vector, truth: Optimum, fraction: str) -> Ruling:
        ruling = super()._of_point(x, truth)
        if ruling.grade == Grade.WRONG:
            return replace(ruling, message=f"{fraction}; for the relaxation, {ruling.message}")
        optimal = "nearly optimal" if ruling.grade == Grade.NEAR else "optimal"
        within = "" if ruling.grade == Grade.EXACT else f", {self._within}"
        message = f"{optimal} for the relaxation only{within}: {fraction}"
        return Ruling(Grade.FRACTIONAL, message, ruling.solution)

    def _fraction(self, x: Vector, tolerance: mpq) -> str | None:
        """The first integer variable that is further from an integer than the tolerance."""
        for j in sorted(self._lp.integers):
            if (off := abs(x[j] - round(x[j]))) > min(
                radius(x[j], tolerance), MAX_INTEGRALITY_ERROR
            ):
                name = quoted(self._lp.columns[j].name)
                return f"{name} is not an integer, by {approximately(off, 6)}"
        return None

    def _integer_nearby(self, x: Vector, optimum: mpq) -> Vector | None:
        """A feasible point within the tolerance, or None if no such point is integer.

        It is integer, unless rounding fails and the tolerance spans several integers. An x that
        is right as written is moved only if that makes it optimal.
        """
        box, integers = box_around(x, self._tolerance), self._lp.integers
        rounded = {j: (mpq(round(x[j])),) * 2 for j in integers}
        wide = {j: (mpq(math.ceil(box[j][0])), mpq(math.floor(box[j][1]))) for j in integers}
        point = best_within(self._form, box | rounded, self._run)
        optimal = point is not None and dot(self._form.c, point) == optimum
        if not self._fraction(x, ZERO) and not violations(self._lp, x):
            return point if optimal and dot(self._form.c, x) < optimum else x
        if point is None and wide != rounded:
            return best_within(self._form, box | wide, self._run)
        return point
