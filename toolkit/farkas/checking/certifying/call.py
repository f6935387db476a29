"""The public function `certify`."""

import os
from dataclasses import replace
from typing import Any

from gmpy2 import mpq

from farkas.certificates.verdict import FOR_ROUNDED
from farkas.checking.certifying.inputs import (
    held_answer,
    point_of,
    program_of,
    scipy_answer,
    weights_of,
)
from farkas.checking.certifying.integers import IntegerJudge
from farkas.checking.certifying.judging import Judge
from farkas.checking.certifying.review import Grade, Review
from farkas.checking.thresholds import DEFAULT_TOLERANCE
from farkas.formats.answers.basis import read_basis
from farkas.formats.answers.solution import read_solution
from farkas.formats.answers.solution_parts import Claim, ForeignAnswer, Names
from farkas.formats.models.libraries.reading import translated
from farkas.formats.text.opening import open_text
from farkas.model.errors import InputError
from farkas.model.events import Callback
from farkas.model.files import FilePath
from farkas.model.isolation import isolated
from farkas.model.numbers import ZERO, Floats, check_floats, exact, quoted
from farkas.model.options import Options, documents_options
from farkas.model.program import LinearProgram, as_read
from farkas.model.public_types import LibraryModel


@documents_options
@isolated
def certify(
    problem: LinearProgram | LibraryModel | FilePath | dict[str, Any],
    solution: Any = None,
    *,
    basis: FilePath | None = None,
    x: Any = None,
    y: Any = None,
    ray: Any = None,
    tolerance: Any = None,
    time_limit: float | None = None,
    callback: Callback | None = None,
    floats: Floats = "decimal",
) -> Review:
    """Turn another solver's answer into an exact certificate, or say how it is wrong.

    Give one of `solution`, `basis`, `x` and `ray`, or none for the answer that a model holds. The
    certificate is exact and true whatever the grade. For a model with integer variables it is about
    the relaxation, and the review says so.

    Parameters
    ----------
    problem : LinearProgram, path, dict or model
        The LP. A dictionary holds `linprog`'s arguments; a model is one of highspy, PuLP, Pyomo,
        CVXPY, COBRApy or optlang.
    solution : path, OptimizeResult or status
        A solver's solution file, a SciPy result, or what a PuLP model's `solve` returned.
    basis : path
        A basis file.
    x : sequence or mapping
        A point. A mapping goes by the columns' names.
    y : sequence or mapping
        The dual values that go with `x`.
    ray : sequence or mapping
        A Farkas ray, which claims that the LP is infeasible.
    tolerance : number
        How far from an exact answer a right one may be. It chooses the grade, and has no part in
        the certificate.
    time_limit : float
        Seconds, after which the grade is `undecided`.

    Returns
    -------
    Review
        The `grade`, and the proven truth about the LP. It is truthy if the answer passed.

    Raises
    ------
    InputError
        If the problem or the answer cannot be read, or there is not exactly one answer.

    Examples
    --------
    >>> review = certify({"c": [-1], "A_ub": [[3]], "b_ub": [1]}, x=[0.33333333])
    >>> print(bool(review), review.grade, review.value)
    True rounded -1/3
    """
    reading = check_floats(floats)
    model = translated(problem, reading)
    answers = sum(each is not None for each in (solution, basis, x, ray))
    if answers > 1 or not (answers or model):
        raise InputError("give exactly one of solution, basis, x and ray")
    if y is not None and x is None:
        raise InputError("y goes with x; give a proof of infeasibility as ray")
    lp = as_read(model.lp if model else program_of(problem, reading), reading)
    floats = "binary" if reading.mode == "binary" else "decimal"  # the answer is never rounded
    columns, rows = Names.of(lp)
    held, epigraphs = None, model.epigraphs if model else None
    if model and ((status := model.status_in(solution)) or not answers):
        held = model.held()._replace(status=status) if status else model.held()
        answer = held_answer(held, model, floats)
    elif basis is not None or isinstance(solution, str | os.PathLike):
        with open_text(solution if basis is None else basis) as text:
            answer = (read_solution if basis is None else read_basis)(text, lp)
    elif solution is not None:
        answer = scipy_answer(solution, lp, floats)
    elif ray is not None:
        answer = ForeignAnswer(
            Claim.INFEASIBLE, ray=weights_of(ray, "ray", rows, epigraphs, floats)
        )
    else:
        answer = ForeignAnswer(
            x=point_of(x, columns, epigraphs, floats), y=weights_of(y, "y", rows, epigraphs, floats)
        )
    printed = ZERO if answer.digits is None else mpq(10, 10**answer.digits)
    allowed = max(DEFAULT_TOLERANCE, printed) if tolerance is None else checked_tolerance(tolerance)
    with Options(time_limit=time_limit, callback=callback).new_run() as run:
        review = (IntegerJudge if lp.integers else Judge)(lp, answer, allowed, run).review()
    message = review.message + FOR_ROUNDED * lp.rounded
    review = replace(review, message=message, source=model.naming if model else lp)
    if held and answer.claim == Claim.NOTHING:
        review = _without_claim(review, held.status)
    if tolerance is None and review.tolerance > DEFAULT_TOLERANCE and review.grade != Grade.EXACT:
        remark = f"the file prints only {answer.digits} digits"
        return replace(review, message=f"{review.message} ({remark})")
    return review


def _without_claim(review: Review, status: str | None) -> Review:
    """The review of a model's point, whose status is inconclusive or (None) was not given."""
    review = replace(review, claimed=Claim.NOTHING.value)
    if review.grade != Grade.UNCLAIMED:
        remark = f" (the solver's status is {quoted(status)})" if status else ""
        return replace(review, message=review.message + remark)
    fact = f"the {'relaxation' if review.relaxation else 'LP'} is {review.status}"
    if status:
        return replace(review, message=f"{fact}; the status {quoted(status)} claims nothing")
    # The solver may have called this point optimal, so it must not pass.
    remedy = "the model holds no status to compare: give what its solve returns as the solution"
    return replace(review, grade=Grade.UNDECIDED, message=f"{fact}, and {remedy}")


def checked_tolerance(given: Any) -> mpq:
    """A user's tolerance as a number."""
    try:
        tolerance = exact(given)
    except InputError as error:
        raise InputError(f"the tolerance: {error}") from None
    if not 0 <= tolerance < 1:
        raise InputError(f"the tolerance must be at least 0 and below 1, not {quoted(given)}")
    return tolerance
