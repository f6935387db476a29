"""`analyze`, and the questions that its answer takes."""

from collections.abc import Iterable
from typing import Any

from farkas.analysis.session import Session
from farkas.certificates.proofs import Certificate
from farkas.formats.models.libraries.translation import Naming
from farkas.interfaces.solving import solve
from farkas.lp.methods import EngineChoice
from farkas.lp.number_types import NumberType
from farkas.lp.oracle_program import OracleProgram
from farkas.lp.result import Result
from farkas.model.events import Callback
from farkas.model.files import FilePath
from farkas.model.numbers import Floats
from farkas.model.options import Options, documents_options
from farkas.model.program import LinearProgram
from farkas.model.public_types import LibraryModel, MaybeNone
from farkas.model.row import Row
from farkas.problems.base import Problem


class Analysis:
    """A solved LP that answers further questions, each with a proof. `analyze` makes one."""

    def __init__(self, session: Session) -> None:
        self._session = session

    @property
    def result(self) -> Result:
        """The problem's own answer, as from `solve`."""
        return self._session.result

    @property
    def certificate(self) -> Certificate | MaybeNone:
        """The proof of `result` and of every answer so far."""
        return self._session.certificate()

    # Slopes, their ranges, and curves

    # The optimal face

    def __repr__(self) -> str:
        return f"<Analysis: {self.result.message}>"


@documents_options
def analyze(
    problem: LinearProgram | OracleProgram | Problem | LibraryModel,
    *,
    method: str = "auto",
    engine: EngineChoice = None,
    time_limit: float | None = None,
    callback: Callback | None = None,
    floats: Floats = "decimal",
    max_calls: int | None = None,
    start: Result | Certificate | FilePath | Iterable[Row] | None = None,
    numbers: NumberType = "mpq",
    progress: bool | None = None,
    gap: Any = None,
) -> Analysis:
    """Solve an LP, and keep it for questions about its optimum."""
    options = Options(
        method, engine, time_limit, callback, max_calls, None, None, numbers, progress, floats
    )
    result = solve(
        problem,
        method=method,
        engine=engine,
        time_limit=time_limit,
        callback=callback,
        floats=floats,
        max_calls=max_calls,
        start=start,
        numbers=numbers,
        progress=progress,
        gap=gap,
    )
    if isinstance(problem, OracleProgram):
        return Analysis(Session(problem, options, result))
    naming = Naming.of(problem) if isinstance(problem, LinearProgram) else result.source
    return Analysis(Session(naming.lp, options, result, naming))
