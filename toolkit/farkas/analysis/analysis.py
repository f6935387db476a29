"""`analyze`, and the questions that its answer takes."""

from collections.abc import Iterable
from dataclasses import replace
from typing import Any

from farkas.analysis.curves import Curve, curve
from farkas.analysis.sensitivity import Pair, cost_range, shadow_price, side_range
from farkas.analysis.session import Session
from farkas.certificates.proofs import Certificate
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
from farkas.model.wording import counted, printable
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

    @property
    def time_limit(self) -> float | None:
        """Seconds for each further question, or None. It may be changed."""
        return self._session.root.options.time_limit

    @time_limit.setter
    def time_limit(self, seconds: float | None) -> None:
        root = self._session.root
        (options := replace(root.options, time_limit=seconds)).new_run()  # which checks the value
        root.options = options

    # Slopes, their ranges, and curves

    def shadow_price(self, name: Any) -> Pair:
        """The optimum's slopes in a side: the LP's own, which differ at a breakpoint.

        Parameters
        ----------
        name : hashable
            A constraint, or a bound such as `("upper", "cake")`.

        Returns
        -------
        tuple
            (left, right), with None where a move that way leaves no feasible point.

        Examples
        --------
        >>> import farkas
        >>> rows = [farkas.Row([1], 4, label="oven"), farkas.Row([1], 4, label="flour")]
        >>> farkas.analyze(farkas.OracleProgram([3], None, known=rows)).shadow_price("oven")
        (mpq(3,1), mpq(0,1))
        """
        return shadow_price(self._session, name)

    def side_range(self, name: Any) -> Pair:
        """The sides down to and up to which the two slopes of `shadow_price` hold.

        Parameters
        ----------
        name : hashable
            A constraint or a bound.

        Returns
        -------
        tuple
            (lower, upper), with None for no end. Where no move is feasible, the side itself.

        Examples
        --------
        >>> import farkas
        >>> rows = [farkas.Row([1], 4, label="oven"), farkas.Row([1], 6, label="flour")]
        >>> farkas.analyze(farkas.OracleProgram([3], None, known=rows)).side_range("oven")
        (None, mpq(6,1))
        """
        return side_range(self._session, name)

    def cost_range(self, name: Any) -> Pair:
        """The costs of a variable for which `result.x` stays optimal.

        Parameters
        ----------
        name : hashable
            A variable, or its position.

        Returns
        -------
        tuple
            (lower, upper), with None for no end.

        Examples
        --------
        >>> import farkas
        >>> farkas.analyze(farkas.OracleProgram([3], None, bounds=(0, 4))).cost_range(0)
        (mpq(0,1), None)
        """
        return cost_range(self._session, name)

    def curve(self, *, costs: Any = None, sides: Any = None, between: Any = None) -> Curve:
        """The optimum as a function of t, as t times `costs` or `sides` is added to the data.

        Parameters
        ----------
        costs : mapping or sequence
            The rate of each cost that moves, by variable.
        sides : mapping
            Or the rate of each side that moves, by constraint or bound.
        between : tuple
            The least and the greatest t; None is no end. By default, every t.

        Returns
        -------
        Curve
            The list of (t, optimum) at both ends and each breakpoint. It ends early where the
            problem turns infeasible or unbounded, and then says so.

        Examples
        --------
        >>> import farkas
        >>> analysis = farkas.analyze(farkas.OracleProgram([3], None, bounds=(0, 4)))
        >>> analysis.curve(sides={("upper", 0): 1}, between=(-9, 1))
        [(-4, 0), (1, 15)]  # infeasible for t < -4
        """
        return curve(self._session, costs, sides, between)

    # The optimal face

    def __repr__(self) -> str:
        session = self._session
        size = counted(session.statement.n, "variable")
        proven = counted(len(session.root.all_findings()), "finding")
        return f"<Analysis of {size}: {printable(self.result.message)}; {proven} so far>"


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
    """Solve an LP, and keep it for questions about its optimum. Every answer is proven.

    Parameters
    ----------
    problem : LinearProgram, OracleProgram, model or problem
        Whatever `solve` takes. If it has integer variables, its relaxation is analysed, and each
        answer comes with a `FarkasWarning` that says so.
    time_limit : float
        Seconds for the first solve, and again for each question. A question that runs out raises
        `FarkasError`, and the certificate keeps what was proven before.
    max_calls : int
        The most oracle calls, likewise.
    floats : str
        How the floats of a library's model are read, as in `solve`.
    start : Result, Certificate, path or iterable of Row
        For the first solve, as in `solve`.
    gap : number
        For the first solve. If it stops there, no optimum is proven and no question is answered.

    Returns
    -------
    Analysis
        The `result`, the questions, and one `certificate` for all answers.

    Raises
    ------
    InputError
        If `solve` does not take the problem, or an option cannot be used.

    Examples
    --------
    >>> from farkas import Column, Constraint
    >>> cap = Constraint("cap", {0: 3}, upper=1)
    >>> analysis = analyze(LinearProgram([Column("x")], [cap], {0: 1}, maximize=True))
    >>> print(analysis.result.value, analysis.certificate.claim)
    1/3 analysis
    """
    limits = time_limit, callback, max_calls
    options = Options(method, engine, *limits, gap, start, numbers, progress, floats, vertex=True)
    return Analysis(Session.of(problem, options))
