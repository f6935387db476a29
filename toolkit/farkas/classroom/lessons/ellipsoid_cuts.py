"""The slides of single cuts, in a view that follows the ellipse as it shrinks."""

from collections.abc import Iterator, Sequence

from gmpy2 import const_pi, exp, log10, mpfr, mpq, sqrt

from farkas.classroom.lessons.ellipsoid_runs import FeasibilityRun, area, determinant
from farkas.classroom.lessons.frame import Frame
from farkas.classroom.lessons.plane import excess
from farkas.classroom.scene import (
    Arrow,
    Dots,
    Ellipse,
    Line,
    Picture,
    Point,
    Region,
    Shape,
    Step,
    View,
)
from farkas.classroom.thresholds import MAX_ELLIPSE_ASPECT
from farkas.classroom.wording import inequality, number, point, power_of_ten, row_name
from farkas.engines.lecture import perturbed
from farkas.model.events import EllipsoidCut
from farkas.model.numbers import ZERO, Vector, dot, sparse
from farkas.model.row import Row

Matrix = Sequence[Point]


class Camera:
    """Keeps its view for as long as the ellipses fit in it and fill enough of it."""

    def __init__(self, run: FeasibilityRun, names: tuple[str, str]) -> None:
        self.relaxed, self.names = perturbed(run.rows, run.bounds), names
        self.view: View | None = None

    def cut(self, cut: EllipsoidCut, title: str) -> Picture:
        old = Ellipse(cut.centre, cut.Q, role="past", label="old ellipse")
        new = Ellipse(cut.next_centre, cut.next_Q, label="new ellipse")
        through = Row.from_terms(cut.row.terms, dot(cut.row.terms, cut.centre))
        shapes = [
            Line(cut.row, role="set", label="violated row"),
            Line(through, shaded=True, role="cut", label="cut"),
            Region(self.relaxed, role="set", label="points sought"),
            old,
            new,
            Arrow(old.centre, new.centre, label="centre moves"),
        ]
        alt = "A line halves the old ellipse; the new one encloses the half that is kept."
        return self._picture(shapes, old, alt, title)

    def inside(self, centre: Vector, Q: Matrix) -> Picture:
        last = Ellipse(centre, Q, label="last ellipse")
        shapes = [
            Region(self.relaxed, role="set", label="points sought"),
            last,
            Dots([last.centre], role="good", label="its centre"),
        ]
        alt = "The centre of the last ellipse lies among the points sought."
        return self._picture(shapes, last, alt, "Inside")

    def _picture(self, shapes: Sequence[Shape], main: Ellipse, alt: str, title: str) -> Picture:
        """A view of all the ellipses. If the main one is a needle, it is stretched to a disc."""
        if needle := is_needle(main.Q):
            shapes = list(map(_disc_frame(main.centre, main.Q).shape, shapes))
        ends = [
            [each.centre[j] + sign * _root(each.Q[j][j]) for j in (0, 1)]
            for each in shapes
            if isinstance(each, Ellipse)
            for sign in (1, -1)
        ]
        fresh, old = View.around(ends, mpq(1, 16)), self.view
        if needle:
            self.view = None
            return Picture(shapes, fresh, alt, ("", ""), f"{title}: a needle, stretched to a disc")
        if old and (zoom := max(old.half) / max(fresh.half)) >= mpq(3, 2):
            title += f", zoom ×{_factor(zoom)}"
        elif old and all(end in old for end in ends):
            fresh = old
        else:
            title += ", view moved" if old else ", view on the ellipse"
        self.view = fresh
        return Picture(shapes, fresh, alt, self.names, title)


def cut_steps(
    run: FeasibilityRun, cuts: Sequence[EllipsoidCut], camera: Camera, teach: bool
) -> Iterator[Step]:
    """A slide for each of these cuts. If `teach`, the first three explain the method."""
    done, said = 0, set[str]()
    for cut in cuts:
        k = cut.step + 1
        skipped = f"Skipping to cut {k}. " if k > done + 1 else ""
        if teach and k <= 3:
            sentence = _method(cut)
        else:
            remark = next(each for each in _remarks(run, cut, camera) if each not in said)
            said.add(remark)
            sentence = f"{skipped}{_outcome(cut, camera.relaxed)} {remark}"
        given = run.rows[camera.relaxed.index(cut.row)]
        numbers = [
            ("old centre", point(cut.centre, 7, 4)),
            ("row", inequality(given, camera.names, 7)),
            ("violation", number(excess(cut.row, cut.centre), 7, 4)),
            ("new centre", point(cut.next_centre, 7, 4)),
            ("new area", number(area(cut.next_Q), 1, 5)),
        ]
        yield Step(
            sentence, numbers, [camera.cut(cut, f"Cut {k} of {len(run.areas)}")], run.chart(k)
        )
        done = k


def _method(cut: EllipsoidCut) -> str:
    name, ratio = row_name(cut.row), area(cut.next_Q) / area(cut.Q)
    return (
        f"The centre violates “{name}”. Slide that row to the centre: nothing in the hatched half "
        "can satisfy it. The smallest ellipse around the other half takes over.",
        f"Now “{name}” fails. Why not keep just the half? An ellipse stays a centre and a matrix, "
        "however many cuts are made. The centre moves a third of the way to the rim.",
        f"Cut with “{name}”. Whatever the row, the area is multiplied by {number(ratio, 1, 3)}. "
        f"The lecture promises at most exp(−1/(2n+2)), here {number(exp(mpfr(-1) / 6), 1, 3)}: "
        "the bound in the chart.",
    )[cut.step]


def _outcome(cut: EllipsoidCut, relaxed: Sequence[Row]) -> str:
    """What the cut does for the centre."""
    name = f"“{row_name(cut.row)}”"
    failing = [row for row in relaxed if row.cuts_off(cut.next_centre)]
    if not failing:
        return f"The cut with {name} leaves a centre that no row objects to."
    if cut.row in failing:
        return f"The centre moves towards {name}, but not far enough to satisfy it."
    other = f"“{row_name(failing[0])}”"
    other = "its other side" if other == name else other
    if failing[0].cuts_off(cut.centre):
        return f"The cut mends {name}, while {other} still fails."
    return f"The cut mends {name}, but the centre overshoots and breaks {other}."


def _remarks(run: FeasibilityRun, cut: EllipsoidCut, camera: Camera) -> Iterator[str]:
    """What is true of this cut and worth saying once, the most particular first."""
    a = cut.row.terms
    if area(cut.next_Q) < run.least_area:
        yield "The area is now below πr²: a disc of radius r no longer fits."
    if is_needle(cut.Q):
        yield "The ellipse is too thin to draw; stretching the plane changes no ratio of areas."
    if excess(cut.row, cut.centre) ** 2 > dot(a, [dot(a, line) for line in cut.Q]):
        yield "That row lies beyond the whole ellipse, but the method looks only at the area."
    if run.centre is None:
        yield "Some row fails at every centre, and the area keeps falling."
        yield "There is nothing here to find, but the method can only know that by the area."
    else:
        yield from _on_the_way(cut, camera.relaxed)
    share = area(cut.next_Q) / (const_pi() * run.bounds.R**2)
    yield f"After {cut.step + 1} cuts the area is {number(share, 1, 2)} of the first disc's."


def _on_the_way(cut: EllipsoidCut, relaxed: Sequence[Row]) -> Iterator[str]:
    """Remarks for a run that will find a point."""
    before, after = (sum(row.cuts_off(x) for row in relaxed) for x in (cut.centre, cut.next_centre))
    if not after:
        yield "The method never aimed at this point: it only ran out of room to miss."
    if before > 1:
        yield "Several rows failed at the old centre; any one of them will do for a cut."
    if after > before:
        yield "More rows fail than before. Progress is measured by area alone."
    if cut.next_Q[0][0] + cut.next_Q[1][1] > cut.Q[0][0] + cut.Q[1][1]:
        yield "The ellipse has grown longer, yet its area fell."
    yield "The new ellipse bulges out of the old one: that is the price of staying an ellipse."
    yield "The cut goes through the centre, not along the row, so it gives away the strip between."
    yield "No point sought is ever lost: the hatched half holds none."
    yield "The ellipse is squeezed to 2/3 across the cut, and grows by about 15% along it."
    yield "Earlier cuts are forgotten; the ellipse is the method's only memory."
    yield "One violated row is all the method asks for, so an oracle could stand in for the list."
    yield "The area halves in under three cuts, so even a huge first disc costs few of them."
    yield "The ellipse must keep a disc of radius r, so the centre cannot miss for ever."
    yield "Each update takes a square root, so the ellipse is rounded, and widened slightly for it."
    yield "The ellipse is kept in long floats, but each centre is tested in exact arithmetic."


def _disc_frame(centre: Point, Q: Matrix) -> Frame:
    """The coordinates in which an ellipse is the unit disc, from Q's Cholesky factor."""
    s, t = _root(Q[0][0]), _root(determinant(Q) / Q[0][0])
    normals = sparse([1 / s, ZERO]), sparse([-Q[0][1] / Q[0][0] / t, 1 / t])
    return Frame(*[Row.from_terms(a, dot(a, centre)) for a in normals])


def is_needle(Q: Matrix) -> bool:
    """Whether the ellipse is too thin to be drawn as it is."""
    return bool((Q[0][0] + Q[1][1]) ** 2 >= MAX_ELLIPSE_ASPECT**2 * determinant(Q))


def _factor(zoom: mpq) -> str:
    return f"{float(zoom):.2g}" if zoom < 99 else power_of_ten(round(float(log10(mpfr(zoom)))))


def _root(value: mpq) -> mpq:
    return mpq(sqrt(mpfr(value)))
