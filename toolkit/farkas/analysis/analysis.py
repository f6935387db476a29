"""`analyze`, and the questions that its answer takes."""

from collections.abc import Iterable
from dataclasses import replace
from typing import Any

from farkas.analysis.curves import Curve, curve
from farkas.analysis.lexicographic import then
from farkas.analysis.ranges import ranges
from farkas.analysis.sensitivity import Pair, cost_range, shadow_price, side_range
from farkas.analysis.session import Session
from farkas.analysis.support import always_tight, other_optimum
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
from farkas.model.public_types import LibraryModel, MaybeNone, Number, Rational, Rationals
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
        >>> program = farkas.OracleProgram([3], None, maximize=True, known=rows)
        >>> farkas.analyze(program).shadow_price("oven")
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
        >>> program = farkas.OracleProgram([3], None, maximize=True, known=rows)
        >>> farkas.analyze(program).side_range("oven")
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
        >>> program = farkas.OracleProgram([3], None, maximize=True, bounds=(0, 4))
        >>> farkas.analyze(program).curve(sides={("upper", 0): 1}, between=(-9, 1))
        [(-4, 0), (1, 15)]  # infeasible for t < -4
        """
        return curve(self._session, costs, sides, between)

    # The optimal face

    def ranges(
        self, names: Any = None, fraction: Number = 1
    ) -> dict[Any, tuple[Rational | MaybeNone, Rational | MaybeNone]]:
        """How far variables, or linear expressions, can move at the optimum or near it.

        Parameters
        ----------
        names : list or mapping
            The variables; by default all. Or expressions, as `{name: {variable: coefficient}}`.
        fraction : number
            The points count whose objective is as good as this times the optimum, as in COBRApy.
            To relax a positive minimum or a negative maximum, it must be above 1.

        Returns
        -------
        dict
            `{name: (least, greatest)}`, with None for an infinite end.

        Examples
        --------
        >>> import farkas
        >>> cap = farkas.Row([1, 1], 4)
        >>> a = farkas.analyze(farkas.OracleProgram([-1, -1], known=[cap], bounds=(0, 3)))
        >>> print(*a.ranges()[0], *a.ranges({"sum": [1, 1]}, fraction=0.5)["sum"])
        1 3 2 4
        """
        return self._session.in_numbers(ranges(self._session, names, fraction))

    @property
    def unique(self) -> bool:
        """Whether there is only one optimal point. If not, `other_optimum` is a second."""
        return other_optimum(self._session) is None

    @property
    def other_optimum(self) -> Rationals | MaybeNone:
        """An optimal point that differs from `result.x`; None if the optimum is unique."""
        return self._session.in_numbers(other_optimum(self._session))

    @property
    def always_tight(self) -> tuple[Any, ...]:
        """The rows and bounds that every optimal point meets, equations included.

        With an oracle it covers the known rows, and those of the oracle's rows that the
        certificate lists by then. These go by their labels. It says nothing of the other rows.
        """
        return always_tight(self._session)

    def then(self, objective: Any, maximize: bool | None = None) -> "Analysis":
        """The analysis of a next objective on the optimal face. Both share one `certificate`.

        Parameters
        ----------
        objective : mapping, sequence, OracleProgram or LinearProgram
            The coefficients. A program also adds its rows and its oracle. Its variables begin
            with this problem's, and any further ones are new.
        maximize : bool
            Whether to maximise. By default coefficients are minimised, and a program decides.

        Returns
        -------
        Analysis
            Its `result` is the next objective's answer.

        Examples
        --------
        >>> import farkas
        >>> cap = farkas.Row([1, 1], 4)
        >>> a = farkas.analyze(farkas.OracleProgram([-1, -1], known=[cap], bounds=(0, 3)))
        >>> print(*a.then([1, 0], maximize=True).result.x)
        3 1
        """
        return Analysis(then(self._session, objective, maximize))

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
