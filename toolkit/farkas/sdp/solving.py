"""The public call."""

from typing import Any

from farkas.model.arguments import positive_number
from farkas.model.errors import InputError
from farkas.model.events import Callback
from farkas.model.isolation import isolated
from farkas.model.numbers import quoted
from farkas.model.options import Options, documents_options
from farkas.model.semidefinite import SemidefiniteProgram
from farkas.sdp.proving import search
from farkas.sdp.result import SdpResult


@documents_options
@isolated
def solve(
    program: SemidefiniteProgram,
    *,
    gap: Any = 1e-6,
    method: str = "auto",
    time_limit: float | None = None,
    callback: Callback | None = None,
) -> SdpResult:
    """Prove an interval around the optimum, of width at most `gap·max(1, |optimum|)`.

    Parameters
    ----------
    program : SemidefiniteProgram
        From `program` or `farkas.read`.
    gap : number
        The relative width to reach.
    method : str
        What proposes the answer. "auto" is CVXOPT's interior-point method if that is installed.

    Returns
    -------
    SdpResult
        The bounds, or a proof that one side is infeasible, with a `certificate`.

    Raises
    ------
    InputError
        If an argument cannot be used.

    Examples
    --------
    >>> from farkas import sdp
    >>> root = sdp.program([1], [([[2, 0], [0, 1]], [[0, 1], [1, 0]])], maximize=True)
    >>> result = solve(root, gap=1e-3)
    >>> str(result.status), result.lower**2 <= 2 <= result.upper**2
    ('optimal', True)
    """
    if not isinstance(program, SemidefiniteProgram):
        raise InputError(f"program must be a semidefinite program, not {quoted(program)}")
    gap = positive_number(gap, "gap")
    with Options(time_limit=time_limit, callback=callback).new_run() as run:
        return search(program, None, run, gap, method).result()
