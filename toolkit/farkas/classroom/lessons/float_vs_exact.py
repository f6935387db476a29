"""SciPy solves an LP in doubles; we zoom in on its answer, and a certificate settles the matter."""

from collections.abc import Iterator

import scipy
from gmpy2 import mpq

from farkas.certificates.proofs import Infeasible, Optimal
from farkas.checking.certifying.review import Grade
from farkas.classroom.lessons.float_answer import GradedAnswer, compare, distance
from farkas.classroom.lessons.float_lens import FEW_ROWS, Lens, frame_along
from farkas.classroom.lessons.float_proof import points, proof_steps
from farkas.classroom.lessons.plane import corners, excess, names, view_of
from farkas.classroom.scene import Line, Shape, Step, View
from farkas.classroom.wording import inequality, linear, number, point, power_of_ten, row_name
from farkas.model.numbers import Vector, dot
from farkas.model.program import Column, Constraint, LinearProgram
from farkas.model.row import Row

WEDGE = LinearProgram(
    (Column("x", 0, 4), Column("y")),
    (
        Constraint("A", {0: 1, 1: -1}, upper=0),
        Constraint("B", {0: -(10**9), 1: 10**9 + 1}, upper=2),
    ),
    {0: 1, 1: 1},
    maximize=True,
)
"""A and B are almost parallel, so points far past their crossing are feasible within tolerance."""


def steps(lp: LinearProgram | None = None) -> Iterator[Step]:
    """The LP, SciPy's answer, its fault if it has one, and the proof."""
    lp = lp or WEDGE
    view = view_of(lp)
    case = compare(lp)
    marked = [x for x in (case.x, getattr(case.proof, "point", None)) if x]
    whole = lens = Lens(lp, View.around([view.low, view.high, *marked], "1/16"))
    yield _problem(case, whole)
    yield _answer(case, whole)
    if x := case.x:
        if broken := [row for row in lp.rows if row.terms and row.cuts_off(x)]:
            row = max(broken, key=lambda row: distance(row, x))
            close = Lens(lp, View.centred(x, [4 * distance(row, x)] * 2), tagged=True)
            yield from _zoom(case, x, row, whole, close)
            if stretched := _stretched(case, x, row):
                yield _across(case, x, row, lens := stretched)
            elif isinstance(case.proof, Infeasible):
                lens = close
        elif not any(row.cuts_off(x) for row in lp.rows):
            yield _no_fault(case, x, whole)
    yield from proof_steps(case, lens, whole)


def _problem(case: GradedAnswer, lens: Lens) -> Step:
    lp, variables = case.lp, names(case.lp)
    aim, task, numbers = "maximise" if lp.maximize else "minimise", "Find a point of", []
    if lp.objective is not None:
        objective = linear(lp.objective, variables)
        task, numbers = f"{aim.capitalize()} {objective} over", [(aim, objective)]
        numbers += [("plus", number(lp.constant))] if lp.constant else []
    numbers += [(row_name(row), inequality(row, variables)) for row in lp.rows[:FEW_ROWS]]
    if (more := len(lp.rows) - FEW_ROWS) > 0:
        numbers.append(("further rows", str(more)))
    sentence = f"{task} the set that these rows leave. "
    if lp is WEDGE:
        sentence += "A and B are almost the same line, so it is a very thin wedge. "
    if case.lossless:
        sentence += "Doubles hold every number here exactly, so SciPy gets this very LP."
    else:
        sentence += "Doubles cannot hold all these numbers, so SciPy gets a rounded copy."
    left = (
        ", which leave no point" if isinstance(case.proof, Infeasible) else " and its feasible set"
    )
    return Step(sentence, numbers, [lens.picture([], f"The LP's rows{left}.")])


def _answer(case: GradedAnswer, lens: Lens) -> Step:
    numbers = [("SciPy", scipy.__version__), ("status", f"{case.code}, {case.claim or 'gave up'}")]
    shapes, alt = points(case, exact=False), "The whole LP. SciPy gave no point to draw."
    if x := case.x:
        value, alt = number(case.value(x), digits=12), "A dot marks SciPy's point."
        numbers += [(name, number(v, digits=12)) for name, v in zip(names(case.lp), x, strict=True)]
        numbers.append(("value", value))
        outcome = f"reports success, with the value {value}. Is its point really feasible?"
        if c := case.lp.objective:
            shapes.insert(0, Line(Row.from_terms(c, dot(c, x)), role="aim", label="same value"))
    elif case.claim:
        outcome = f"says that the LP is {case.claim}, and offers no proof. Can we believe it?"
    else:
        outcome = "gives up, with no point and no definite status."
    sentence = f"We call scipy.optimize.linprog with its default options. It {outcome}"
    return Step(sentence, numbers, [lens.picture(shapes, alt)])


def _no_fault(case: GradedAnswer, x: Vector, lens: Lens) -> Step:
    return Step(
        "We put SciPy's point into every row, in exact arithmetic, and it satisfies them all. "
        "So it is feasible, and no zoom would show a violated row.",
        [("SciPy's point", point(x)), ("rows violated", f"0 of {len(case.lp.rows)}")],
        [lens.picture(points(case, exact=False), "SciPy's point lies in the feasible set.")],
    )


def _zoom(case: GradedAnswer, x: Vector, row: Row, whole: Lens, close: Lens) -> Iterator[Step]:
    """At most two views in which the fault is still hidden, and then the one that shows it."""
    name, over = row_name(row), abs(excess(row, x))
    half = max(whole.view.half)
    factor = half / (4 * distance(row, x))
    digits = int(factor).bit_length() * 3 // 10
    stride = max(3, digits // 3)
    shapes, facts = _fault(case, row), [(name, inequality(row, names(case.lp)))]
    for power in range(stride, digits - 1, stride)[:2]:
        zoom = power_of_ten(power)
        sentence = f"Zoom in on SciPy's point, {zoom} times. It seems to lie right on {name}."
        sentence += "" if row.equation else " That row forbids the hatched side."
        if power > stride:
            sentence = f"At {zoom} times there is still nothing to see. No plot would raise doubt."
        lens = Lens(case.lp, View.centred(x, [half / 10**power] * 2))
        picture = lens.picture(shapes, f"Magnified {zoom} times, the point seems to be on {name}.")
        yield Step(sentence, [*facts, ("zoom", zoom)], [picture])
    yield Step(
        f"{'Closer still, the' if digits - 1 > stride else 'The'} fault shows: the point violates "
        f"{name} by {number(over)}, so it is not feasible. "
        "A solver in floats must forgive small violations, for rounding causes them too.",
        [*facts, ("zoom", number(factor, 4, 2)), ("violated by", number(over))],
        [close.picture(shapes, f"SciPy's point lies clearly on the wrong side of {name}.")],
    )


def _fault(case: GradedAnswer, row: Row) -> list[Shape]:
    line = Line(row, not row.equation, role="cut", label=f"row {row_name(row)}")
    return [line, *points(case, exact=False)]


def _stretched(case: GradedAnswer, x: Vector, row: Row) -> Lens | None:
    """A view along the row, if SciPy's point is wrong and the optimum is by that row too."""
    if case.grade != Grade.WRONG or not isinstance(case.proof, Optimal):
        return None
    near = 10 * abs(excess(row, x))
    if abs(excess(row, case.proof.point)) > near:
        return None
    shown = [x, case.proof.point, *(v for v in corners(case.lp) if abs(excess(row, v)) <= near)]
    view = View.around([frame_along(row).point(v) for v in shown], mpq(1, 4), stretched=True)
    return Lens(case.lp, view, row, tagged=True)


def _across(case: GradedAnswer, x: Vector, row: Row, lens: Lens) -> Step:
    name = row_name(row)
    sentence = f"Zoom out along {name}, but not across it: height is now the excess over {name}. "
    if case.lp is WEDGE and x[0] > max(corners(WEDGE))[0]:
        sentence += "The wedge ends where A and B cross. SciPy's point is far beyond its tip."
    else:
        sentence += "A point can be close to satisfying each row, and yet not close to an optimum."
    height = f"{linear(row.terms, names(case.lp))}" + (f" − ({number(row.b)})" if row.b else "")
    alt = f"Stretched across {name}, which is level: the feasible set, and SciPy's point outside."
    numbers = [("height", height), ("at SciPy's point", number(excess(row, x)))]
    return Step(sentence, numbers, [lens.picture(_fault(case, row), alt)])
