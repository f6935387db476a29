"""Find the truth about an LP, and grade an answer against it."""

from dataclasses import dataclass, replace

from gmpy2 import mpq

from farkas.certificates.proofs import Statement
from farkas.checking.certifying.faults import active_bound, dual_fault, size, violations
from farkas.checking.certifying.rays import bound_of, duals_nearby, ray_as_written, ray_nearby
from farkas.checking.certifying.review import Grade, Review
from farkas.checking.certifying.truth import best_within, box_around, form_of, radius, true_solution
from farkas.formats.answers.solution_parts import Claim, ForeignAnswer
from farkas.lp.result import Candidate
from farkas.model.numbers import ZERO, Vector, approximately, dense, dot, quoted
from farkas.model.outcomes import (
    FeasiblePoint,
    Infeasibility,
    LimitReached,
    Optimum,
    Outcome,
    Status,
    UnboundedRay,
)
from farkas.model.program import LinearProgram
from farkas.model.run import Run
from farkas.results import checked_result
from farkas.simplex.form import BasisStatus
from farkas.simplex.vertex import Vertex, on_columns

_STATUSES = {Optimum: "optimal", Infeasibility: "infeasible", UnboundedRay: "unbounded"}


@dataclass(frozen=True)
class Ruling:
    """A grade with its reason, and the truth about the LP."""

    grade: Grade
    message: str
    solution: Outcome | None
    integer_x: Vector | None = None


class Judge:
    """Grades one answer to one LP."""

    _subject = "the LP"

    def __init__(self, lp: LinearProgram, answer: ForeignAnswer, tolerance: mpq, run: Run) -> None:
        self._lp, self._answer, self._tolerance = lp, answer, tolerance
        self._form, self._statement, self._run = form_of(lp), Statement.of(lp), run
        self._within = f"within {approximately(tolerance, 6)}"

    def review(self) -> Review:
        """The grade, beside the LP's true solution, which the checker has accepted."""
        try:
            ruling, limit = self._ruling(), None
        except LimitReached as reached:
            ruling, limit = Ruling(Grade.UNDECIDED, str(reached), None), reached
        solution, answer, point = ruling.solution, self._answer, ruling.integer_x
        if self._lp.objective is None and isinstance(solution, Optimum):
            solution = FeasiblePoint(solution.x)
        certificate = Candidate(self._statement, solution, "simplex").certificate()
        proven = {
            "value": getattr(certificate, "value", None),
            "x": getattr(certificate, "point", None),
            "integer_x": point,
            "integer_value": None if point is None else self._statement.value_at(point),
        }
        review = checked_result(
            Review,
            certificate,
            limit,
            proven=proven,
            message=ruling.message,
            grade=ruling.grade,
            claimed=answer.claim.value,
            tolerance=self._tolerance,
            violations=() if answer.x is None else violations(self._lp, answer.x),
            relaxation=self._statement.relaxation,
        )
        if review.status == Status.LIMIT:
            return replace(review, grade=Grade.UNDECIDED)
        if review and answer.ambiguous_ranges:
            remark = "with each tight ranged row at its better end, which the basis leaves open"
            return replace(review, message=f"{review.message}, {remark}")
        return review

    def _ruling(self) -> Ruling:
        lp, form, answer = self._lp, self._form, self._answer
        if answer.ray is not None and (proof := ray_as_written(lp, form, answer.ray)):
            message = "the ray proves infeasibility as written"
            return Ruling(Grade.EXACT, message, Infeasibility(proof))
        flaw = self._solve_basis() if answer.x is None and answer.basis is not None else None
        truth = true_solution(lp, form, answer.basis, self._run)
        if answer.claim == Claim.NOTHING and isinstance(truth, Optimum):
            self._answer = replace(self._answer, claim=Claim.OPTIMAL)
        return Ruling(Grade.WRONG, flaw, truth) if flaw else self._against(truth)

    def _against(self, truth: Optimum | Infeasibility | UnboundedRay) -> Ruling:
        lp, answer = self._lp, self._answer
        status = _STATUSES[type(truth)]
        fact = self._subject + (" has an optimum" if status == "optimal" else f" is {status}")
        if answer.claim == Claim.NOTHING:
            kind = "dual values claim" if answer.basis is None else "a basis claims"
            self._answer = ForeignAnswer(Claim.NOTHING)  # so no violations of its point are listed
            return Ruling(Grade.UNCLAIMED, f"{fact}; {kind} no status", truth)
        if status not in answer.claim.split():
            return Ruling(Grade.WRONG, f"the answer says {answer.claim}, but {fact}", truth)
        if isinstance(truth, Optimum) and answer.x is not None:
            return self._of_point(answer.x, truth)
        if isinstance(truth, Optimum) and answer.y is not None:
            return self._of_duals(answer.y, truth)
        if answer.ray is None:
            return Ruling(Grade.EXACT, f"{fact}, as the answer says", truth)
        if proof := ray_nearby(lp, answer.ray, self._tolerance, self._run):
            message = f"an exact Farkas ray lies {self._within} of the answer"
            return Ruling(Grade.ROUNDED, message, Infeasibility(proof))
        message = f"{fact}, but no Farkas ray lies {self._within} of the answer"
        return Ruling(Grade.WRONG, message, truth)

    def _solve_basis(self) -> str | None:
        """Give the answer the exact x and y of its basis, or say why that is no basis."""
        n, m, basis = self._lp.n, len(self._lp.constraints), self._answer.basis or ()
        basic = [status == BasisStatus.BASIC for status in basis]
        if sum(basic) != m:
            return f"the basis has {sum(basic)} basic variables, but the LP has {m} rows"
        vertex = Vertex(self._form, basis)
        if basic != [status == BasisStatus.BASIC for status in vertex.basis]:
            return "the basis is singular"
        y = dense(vertex.dual.divided(), n + m)[n:]
        x = self._at_better_ends(vertex, y) if self._answer.ambiguous_ranges else None
        self._answer = replace(self._answer, x=x or on_columns(vertex.primal, n), y=y)
        return None

    def _at_better_ends(self, vertex: Vertex, y: Vector) -> Vector | None:
        """A feasible point of the basis, with each open row at the bound that its dual selects."""
        form, n, box = self._form, self._lp.n, {}
        for v, status in enumerate(vertex.basis):
            if v - n in self._answer.ambiguous_ranges:
                at = active_bound(form, v, y[v - n]) if y[v - n] else None
            elif status == BasisStatus.BASIC:
                at = None
            else:
                at = (form.upper[v] if status == BasisStatus.UPPER else form.lower[v]) or ZERO
            if at is not None:
                box[v] = at, at
        return best_within(form, box, self._run)

    def _of_duals(self, y: Vector, truth: Optimum) -> Ruling:
        """The answer has no point. Optimal dual values fit every optimal point, so ours serves."""
        lp, form, tolerance = self._lp, self._form, self._tolerance
        what = f"dual values of {self._subject}"
        if not dual_fault(lp, form, y, truth.x, ZERO):
            return Ruling(Grade.EXACT, f"these are optimal {what} as written", truth)
        proof, optimum = duals_nearby(lp, form.c, y, tolerance, self._run), dot(form.c, truth.x)
        if proof is None or (gap := bound_of(proof) - optimum) > tolerance * abs(optimum):
            fault = dual_fault(lp, form, y, truth.x, tolerance)
            message = fault or f"no optimal {what} lie {self._within} of the answer"
            return Ruling(Grade.WRONG, message, truth)
        if gap:
            message = f"feasible {what} {self._within} of the answer miss the optimum by only "
            return Ruling(Grade.NEAR, message + approximately(gap, 6), truth)
        message = f"optimal {what} lie {self._within} of the answer"
        return Ruling(Grade.ROUNDED, message, Optimum(truth.x, proof))

    def _of_point(self, x: Vector, truth: Optimum) -> Ruling:
        """The LP has an optimum, and the answer says that x is one."""
        form, tolerance = self._form, self._tolerance
        if fault := self._point_fault(x, truth, tolerance):
            return Ruling(Grade.WRONG, fault, truth)
        if not self._point_fault(x, truth, ZERO):
            nearby: Vector | None = x
        elif all(abs(a - b) <= radius(a, tolerance) for a, b in zip(x, truth.x, strict=True)):
            nearby = truth.x
        else:
            nearby = best_within(form, box_around(x, tolerance), self._run)
        if nearby is None:
            message = f"no feasible point lies {self._within} of the answer"
            return Ruling(Grade.WRONG, message, truth)
        optimum = dot(form.c, truth.x)
        if (gap := optimum - dot(form.c, nearby)) > tolerance * abs(optimum):
            return Ruling(Grade.WRONG, self._shortfall(x, truth), truth)
        if not gap:  # optimal multipliers fit every optimal point
            truth = Optimum(nearby, truth.weights)
        if fault := self._other_fault(nearby, truth, tolerance):
            return Ruling(Grade.WRONG, fault, truth)
        if gap:
            message = f"a feasible point {self._within} of the answer misses the optimum by only "
            return Ruling(Grade.NEAR, message + approximately(gap, 6), truth)
        if nearby == x and not self._other_fault(x, truth, ZERO):
            return Ruling(Grade.EXACT, "the answer is optimal as written", truth)
        return Ruling(Grade.ROUNDED, f"an exact optimum lies {self._within} of the answer", truth)

    def _point_fault(self, x: Vector, truth: Optimum, tolerance: mpq) -> str | None:
        c = self._form.c
        if fault := self._violation(x, tolerance):
            return fault
        if abs(dot(c, truth.x) - dot(c, x)) > radius(size(c, x), tolerance):
            return self._shortfall(x, truth)
        return None

    def _violation(self, x: Vector, tolerance: mpq) -> str | None:
        if broken := violations(self._lp, x, tolerance):
            worst, amount = broken[0], approximately(broken[0].amount, 6)
            return f"the point violates {worst.kind} {quoted(worst.name)} by {amount}"
        return None

    def _misstated(self, value: mpq, what: str, allowed: mpq) -> str | None:
        """A fault in the stated objective. Solvers disagree on the constant in an MPS file."""
        stated, constant = self._answer.value, self._lp.constant
        if stated is None or abs(stated - value) <= allowed:
            return None
        fault = (
            f"the point passes, but the stated objective {approximately(stated)} "
            f"is {approximately(abs(stated - value), 6)} from {what}"
        )
        for times, change in (1, "left out"), (2, "negated"):
            if abs(stated + times * constant - value) <= allowed:
                return f"{fault}, as if the objective's constant were {change}"
        return fault

    def _shortfall(self, x: Vector, truth: Optimum) -> str:
        value, optimum = (self._statement.value_at(each) for each in (x, truth.x))
        return (
            f"the point is not optimal: its objective is {approximately(value)}, "
            f"which is {approximately(abs(optimum - value), 6)} from the optimum"
        )

    def _other_fault(self, x: Vector, truth: Optimum, tolerance: mpq) -> str | None:
        """A fault in the stated objective value or in the dual values; x is feasible."""
        y, optimum = self._answer.y, self._statement.value_at(truth.x)
        if fault := self._misstated(optimum, "the optimum", radius(optimum, tolerance)):
            return fault
        if y is not None and (fault := dual_fault(self._lp, self._form, y, x, tolerance)):
            return f"the point passes, but {fault}"
        return None
