"""Bounding the optimum of a built-in convex problem, or of a semidefinite program."""

import os
from dataclasses import replace
from functools import partial
from typing import Any

from gmpy2 import mpq

from farkas import sdp
from farkas.certificates.intervals import length_squared, root_above
from farkas.certificates.problems.base import check_against_built_in
from farkas.convex.answers import ConvexResult
from farkas.convex.frame import FAR
from farkas.convex.loop import solve
from farkas.convex.task import checked_task
from farkas.formats.models.reading import names_sdpa, read_if_sdpa
from farkas.formats.problem_files import CONVEX_KINDS
from farkas.formats.text.places import shown_path
from farkas.model.errors import InputError
from farkas.model.events import Callback
from farkas.model.files import FilePath
from farkas.model.numbers import quoted
from farkas.model.options import documents_options
from farkas.model.run import Run
from farkas.model.semidefinite import SemidefiniteProgram
from farkas.problems import read_convex
from farkas.problems.convex_base import ConvexProblem
from farkas.problems.convex_matching import ConvexMatching
from farkas.problems.matching import Matching

_UNIT_GAP = mpq(1, 1000)
"""The gap of DHHW's experiments, whose objectives have length 1."""


@documents_options
def approximate(
    problem: ConvexProblem | Matching | SemidefiniteProgram | FilePath,
    kind: str | None = None,
    *,
    label: int | str | None = None,
    gap: Any = None,
    method: str = "auto",
    smart: bool = False,
    max_calls: int | None = None,
    time_limit: float | None = None,
    callback: Callback | None = None,
) -> ConvexResult | sdp.SdpResult:
    """Prove bounds on the maximum of a `MaxCut`, `Matching` or `LPBoost`, with nothing on trust.

    A `SemidefiniteProgram`, or an SDPA file with no `kind`, goes to `farkas.sdp.solve`.

    Parameters
    ----------
    problem : MaxCut, Matching, LPBoost, SemidefiniteProgram or path
        The problem, or its file.
    kind : str
        What a file holds: "maxcut", "matching" or "lpboost".
    label : int or str
        For an `lpboost` file, the labels' heading or their column's number from 1; by default the
        last.
    gap : number
        The run stops at upper - lower ≤ gap, by default 0.001 times the length of the objective.
        For a semidefinite program it is relative to `max(1, |value|)`.
    method : str
        As for `farkas.convex.maximize`, or `farkas.sdp.solve`.
    smart : bool
        Whether to use the problem's smart oracle in place of the plain one.

    Returns
    -------
    ConvexResult or SdpResult
        `lower` ≤ optimum ≤ `upper`, with a checked `certificate`.

    Raises
    ------
    InputError
        If the problem cannot be read, or an option does not apply to it.

    Examples
    --------
    >>> found = approximate(Matching([(1, 2), (2, 3), (1, 3)]))
    >>> found.lower <= 1 <= found.upper
    True
    """
    convex = problem_to_approximate(problem, kind, label)
    if isinstance(convex, SemidefiniteProgram):
        if smart or max_calls is not None:
            raise InputError("smart and max_calls do not apply to a semidefinite program")
        given = {} if gap is None else {"gap": gap}
        return sdp.solve(convex, method=method, time_limit=time_limit, callback=callback, **given)
    oracle = convex.smart_oracle if smart else convex.oracle
    gap = _default_gap(convex) if gap is None else gap
    run = Run(time_limit, callback, max_calls)
    task = checked_task(run, convex.objective, oracle, True, convex.radius, convex.known, gap)
    task = replace(
        task,
        constant=convex.constant,
        polish=convex.feasible_near,
        kind=convex.kind,
        names=convex.names,
    )
    return solve(task, method, run, partial(check_against_built_in, problem=convex, named=False))


def problem_to_approximate(
    problem: Any, kind: str | None, label: int | str | None
) -> ConvexProblem | SemidefiniteProgram:
    """The problem itself, or the one that a path holds."""
    if isinstance(problem, str | os.PathLike):
        if names_sdpa(problem) or (kind is None and label is None):
            problem = read_if_sdpa(problem) or problem
        if not isinstance(problem, SemidefiniteProgram):
            if kind is None:
                advice = f"give its kind (--as): {', '.join(CONVEX_KINDS)}"
                raise InputError(f"{shown_path(problem)} is no SDPA file, so {advice}")
            return read_convex(problem, kind, label=label)
    if isinstance(problem, SemidefiniteProgram):
        if kind is not None or label is not None:
            raise InputError("a semidefinite program takes no kind (--as) and no label")
        return problem
    convex = ConvexMatching(problem.graph) if isinstance(problem, Matching) else problem
    if not isinstance(convex, ConvexProblem):
        wanted = "a MaxCut, a Matching, an LPBoost, a SemidefiniteProgram or a path"
        raise InputError(f"problem must be {wanted}, not {quoted(problem)}")
    if kind not in (None, convex.kind) or label is not None:
        raise InputError("kind and label say how to read a file, and this problem is none")
    return convex


def _default_gap(problem: ConvexProblem) -> mpq:
    if not (largest := max(map(abs, problem.objective))):
        return _UNIT_GAP
    gap = _UNIT_GAP * largest * root_above(length_squared(problem.objective) / largest**2)
    if gap * FAR < 1:
        cause = "the objective's length is below 1e-147, and this method works in floats"
        raise InputError(f"the weights are too small: {cause}; rescale them")
    return gap
