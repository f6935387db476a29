"""The lecture's ellipsoid method as a way to solve an LP."""

from farkas.engines.lecture.optimising import Reduction
from farkas.lp.methods import Method
from farkas.lp.result import Result
from farkas.lp.solving import solve_program
from farkas.model.errors import InputError
from farkas.model.events import Callback
from farkas.model.goal import Goal
from farkas.model.numbers import quoted
from farkas.model.options import Options, documents_options
from farkas.model.outcomes import Outcome
from farkas.model.program import LinearProgram
from farkas.model.run import Run
from farkas.oracles.polyhedron import Polyhedron


class _Lecture(Method):
    def __init__(self) -> None:
        self.name, self.basis = "lecture-ellipsoid", None

    def solve(self, polyhedron: Polyhedron, goal: Goal, run: Run, basis: object = None) -> Outcome:
        return Reduction(polyhedron.n, polyhedron.known, goal, run).solve()


@documents_options
def lecture_ellipsoid(
    lp: LinearProgram, *, time_limit: float | None = None, callback: Callback | None = None
) -> Result:
    """Solve a small LP exactly by the basic ellipsoid method of Räcke's lecture.

    An LP too large to finish gets the status `limit` at once, with the estimate as its message.

    Parameters
    ----------
    lp : LinearProgram
        The LP.

    Returns
    -------
    Result
        As from `farkas.solve`.

    Raises
    ------
    InputError
        If `lp` is no `LinearProgram`.

    Examples
    --------
    >>> from farkas import Column, Constraint
    >>> rows = [Constraint("a", {0: 2, 1: 1}, upper=4), Constraint("b", {0: 1, 1: 2}, upper=3)]
    >>> lp = LinearProgram([Column("x"), Column("y")], rows, {0: 1, 1: 1}, maximize=True)
    >>> print(lecture_ellipsoid(lp).value)
    7/3
    """
    if not isinstance(lp, LinearProgram):
        raise InputError(f"lecture_ellipsoid takes a LinearProgram, not {quoted(lp)}")
    return solve_program(lp, Options(_Lecture(), None, time_limit, callback))
