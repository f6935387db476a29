"""What SciPy says about an LP, beside what is proven."""

from dataclasses import dataclass
from typing import Any

import scipy.optimize
from gmpy2 import mpq

from farkas.certificates.proofs import Certificate
from farkas.checking.certifying.call import certify
from farkas.checking.certifying.review import Grade
from farkas.classroom.lessons.plane import excess
from farkas.classroom.thresholds import CERTIFY_SECONDS
from farkas.classroom.wording import number
from farkas.interfaces.solving import solve
from farkas.model.errors import InputError
from farkas.model.numbers import Vector, dense, dot
from farkas.model.program import LinearProgram
from farkas.model.row import Row

_CLAIMS = {0: "optimal", 2: "infeasible", 3: "unbounded"}
"""SciPy's other statuses say that it gave up."""


@dataclass(frozen=True)
class GradedAnswer:
    """SciPy's answer, its grade, and the truth. Without an answer, claim and grade are None."""

    lp: LinearProgram
    code: int
    claim: str | None
    x: Vector | None
    """The exact values of SciPy's doubles."""
    grade: Grade | None
    proof: Certificate
    lossless: bool
    """Whether doubles hold all the numbers that SciPy was given."""

    def value(self, x: Vector) -> mpq:
        """The objective at x, with its constant."""
        return dot(self.lp.objective or {}, x) + self.lp.constant


def compare(lp: LinearProgram) -> GradedAnswer:
    """Call SciPy with its default options, and judge its status and its point."""
    given = [*(lp.objective or {}).values()]
    given += [q for row in lp.rows for q in (*row.terms.values(), row.b)]
    lossless = all(mpq(_double(q)) == q for q in given)
    answer = scipy.optimize.linprog(**_arguments(lp))
    # SciPy gives the status of an infeasible LP also to one that HiGHS refuses to read.
    claim = None if "Model error" in answer.message else _CLAIMS.get(answer.status)
    x = tuple(map(mpq, answer.x.tolist())) if claim == "optimal" else None
    if claim is None:
        grade, proof = None, solve(lp, time_limit=CERTIFY_SECONDS).certificate
    else:
        review = certify(lp, {"status": answer.status, "x": x}, time_limit=CERTIFY_SECONDS)
        grade, proof = review.grade, review.certificate
    if proof is None or grade == Grade.UNDECIDED or (proof.claim == "feasible" and lp.objective):
        raise InputError(f"it was not solved exactly within {CERTIFY_SECONDS} seconds")
    return GradedAnswer(lp, answer.status, claim, x, grade, proof, lossless)


def distance(row: Row, x: Vector) -> mpq:
    """From x to the row's boundary, in the maximum norm, which is rational."""
    return abs(excess(row, x)) / sum(map(abs, row.terms.values()))


def _arguments(lp: LinearProgram) -> dict[str, Any]:
    sign = -1 if lp.maximize else 1
    ends = [(column.lower, column.upper) for column in lp.columns]
    arguments: dict[str, Any] = {
        "c": [sign * _double(c) for c in dense(lp.objective or {}, lp.n)],
        "bounds": [[None if end is None else _double(end) for end in pair] for pair in ends],
    }
    constraints = [side.row for side in lp.sides if side.position >= lp.n]
    for kind, equation in ("ub", False), ("eq", True):
        if rows := [row for row in constraints if row.equation == equation]:
            arguments[f"A_{kind}"] = [[*map(_double, dense(row.terms, lp.n))] for row in rows]
            arguments[f"b_{kind}"] = [_double(row.b) for row in rows]
    return arguments


def _double(value: mpq) -> float:
    try:
        return int(value.numerator) / int(value.denominator)
    except OverflowError:
        raise InputError(f"SciPy takes doubles, and {number(value)} is too large for one") from None
