"""The options of a solve. Every solver takes those that make sense for it, under these names."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, TypeVar

from gmpy2 import mpq

from farkas.model.arguments import positive_number
from farkas.model.errors import InputError
from farkas.model.events import Callback
from farkas.model.run import Run
from farkas.model.signatures import describe_parameters

_Function = TypeVar("_Function", bound=Callable[..., Any])


@dataclass(frozen=True)
class Options:
    """How to solve, as opposed to what. The code that uses an option checks its value.

    Parameters
    ----------
    method : str
        "auto", "simplex", "conic", or "paper" for the conic method with the paper's constants.
    engine : str or Engine
        The conic method's cutting-plane engine, by name or as your own function.
    time_limit : float
        Seconds, after which the status is `limit`.
    callback : callable
        Called with each event of the run; see `farkas.events`.
    max_calls : int
        The most oracle calls, after which the status is `limit`.
    gap : number
        Stop once the proven bounds are at most gap·max(1, |value|) apart.
    start : Result, Certificate, path or iterable of Row
        An earlier run, or rows, to go on from. Its rows are taken to be valid.
    numbers : str
        "mpq"; or "fraction", with which the oracle gets `Fraction`; or "integer", with which it is
        called as `oracle(p, q)` for the point p/q. The last two give results as `Fraction`.
    progress : bool
        Whether to show a line of progress. None shows it on a terminal or in a notebook, after a
        second.
    floats : str
        "decimal" reads the float 0.1 as 1/10, and "binary" as the double's own value. "rounded"
        also reads 0.1 + 0.2 as 3/10, and the answer then says that the data was rounded.
    vertex : bool
        Whether the caller needs a basic solution, so that the LP must not be folded.
    """

    method: Any = "auto"
    engine: Any = None
    time_limit: float | None = None
    callback: Callback | None = None
    max_calls: int | None = None
    gap: Any = None
    start: Any = None
    numbers: str = "mpq"
    progress: bool | None = False
    floats: Any = "decimal"
    vertex: bool = False

    def exact_gap(self) -> mpq | None:
        """`gap` as a positive rational, if it is given."""
        if isinstance(self.gap, bool):
            raise InputError(f"gap must be a positive number, not {self.gap}")
        return None if self.gap is None else positive_number(self.gap, "gap")

    def new_run(self) -> Run:
        """A run under these limits. Its clock starts now."""
        return Run(self.time_limit, self.callback, self.max_calls)


def documents_options(function: _Function) -> _Function:
    """Add to a docstring's Parameters the description of each option that it leaves out."""
    describe_parameters(function, Options)
    return function
