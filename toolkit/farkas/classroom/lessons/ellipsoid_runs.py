"""The feasibility runs of the lecture's method, gathered from its events."""

from collections import deque
from collections.abc import Sequence
from dataclasses import dataclass, field

from gmpy2 import const_pi, exp, mpfr, mpq, sqrt

from farkas.classroom.scene import Chart, Point, Series
from farkas.classroom.thresholds import ELLIPSOID_SECONDS
from farkas.engines.lecture import Bounds, bounds_of
from farkas.lp.lecture import lecture_ellipsoid
from farkas.lp.result import Result
from farkas.model.errors import InputError
from farkas.model.events import EllipsoidCut, EllipsoidRunEnded, Event, PhaseStarted, PointFound
from farkas.model.numbers import Vector
from farkas.model.outcomes import Status
from farkas.model.program import LinearProgram
from farkas.model.row import Row

LAST_CUTS = 10


@dataclass(eq=False)
class FeasibilityRun:
    """One run of the ellipsoid method. To save memory, only some of its cuts are kept."""

    phase: str = ""
    rows: tuple[Row, ...] = ()
    centre: Vector | None = None
    """The last centre, if it satisfies the relaxed rows."""
    found: PointFound | None = None
    """What that centre was rounded to."""
    areas: list[mpfr] = field(default_factory=list)
    """After each cut."""
    early: list[EllipsoidCut] = field(default_factory=list)
    """Cuts 1, 2, 3, 4, 8, 16, …"""
    last: deque[EllipsoidCut] = field(default_factory=lambda: deque(maxlen=LAST_CUTS))

    @property
    def bounds(self) -> Bounds:
        return bounds_of(2, self.rows)

    @property
    def least_area(self) -> mpfr:
        """πr², the area of a disc that the relaxed rows contain if the rows are feasible."""
        return const_pi() * self.bounds.r**2

    def add(self, cut: EllipsoidCut) -> None:
        self.areas.append(area(cut.next_Q))
        self.last.append(cut)
        if cut.step < 4 or (cut.step + 1).bit_count() == 1:
            self.early.append(cut)

    def chart(self, now: int) -> Chart:
        """The area against the lecture's bound, and against πr² if no point was found."""
        bounds = self.bounds
        first = const_pi() * bounds.R**2
        limits = [first * exp(mpfr(-k) / 6) for k in range(len(self.areas) + 1)]
        series = [Series("area", [first, *self.areas]), Series("bound", limits, "aim", bound=True)]
        if self.centre is None:
            series.append(Series("πr²", [self.least_area] * len(limits), "cut", True))
        alt = "The area falls by the same factor at every cut, and never exceeds its bound."
        return Chart(series, now, alt, ("cuts", "area"), log=True)


def determinant(Q: Sequence[Point]) -> mpq:
    return Q[0][0] * Q[1][1] - Q[0][1] ** 2


def area(Q: Sequence[Point]) -> mpfr:
    return const_pi() * sqrt(mpfr(determinant(Q)))


def solved(lp: LinearProgram) -> tuple[Result, list[FeasibilityRun]]:
    """The result, and the runs that decide it; not those that only build its certificate."""
    runs = [FeasibilityRun()]

    def record(event: Event) -> None:
        run = runs[-1]
        match event:
            case PhaseStarted(name):
                run.phase = name
            case EllipsoidCut() if run.phase != "multipliers":
                run.add(event)
            case EllipsoidRunEnded(rows, centre) if run.phase != "multipliers":
                run.rows, run.centre = rows, centre
                runs.append(FeasibilityRun(run.phase))
            case PointFound():
                runs[-2].found = event

    result = lecture_ellipsoid(lp, time_limit=ELLIPSOID_SECONDS, callback=record)
    if result.status is Status.LIMIT:
        raise InputError(
            f"the lecture's method does not solve it within {ELLIPSOID_SECONDS} s; "
            "it needs few rows and short numbers"
        )
    return result, runs[:2] if result.status is Status.UNBOUNDED else runs[:-1]
