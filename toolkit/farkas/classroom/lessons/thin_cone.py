"""The cone that both perceptron lessons solve, a run on it, and the exact check of an answer."""

from dataclasses import dataclass, field
from typing import Any

import numpy as np

from farkas.checking.verifying import verify
from farkas.classroom.scene import Dots, Line, Picture, Region, Step, View
from farkas.classroom.wording import linear, number, point
from farkas.cones import Orthant
from farkas.model.errors import FarkasError
from farkas.model.events import Event, ImprovementStarted, PerceptronUpdated, PhaseStarted, Rescaled
from farkas.model.numbers import Vector
from farkas.model.row import Row
from farkas.perceptron import solve, width
from farkas.perceptron.solving import PerceptronResult

A = np.array([[1, 2], [-2, 3], [7, -10]])
"""The last two rows are the edges. Their unit normals add up to a solution, so the first row
is there to move x off that line and make the method zigzag."""
NAMES = "x₁", "x₂"


@dataclass
class Phase:
    """A phase's points from its start on, the unit normal of each update, and what came of it."""

    points: list[Any]
    sigma: float | None = None
    """σ in an improvement phase, and None in a perceptron phase."""
    cuts: list[Any] = field(default_factory=list)
    next_B: Any = None
    """B after the rescaling that followed, if one did."""


@dataclass(frozen=True)
class Recording:
    phases: list[Phase]
    result: PerceptronResult
    answer: Vector


def run(method: str, seed: int = 0) -> Recording:
    """Solve Ax > 0, and sort the events into phases."""
    phases: list[Phase] = []

    def record(event: Event) -> None:
        match event:
            case PhaseStarted("perceptron"):
                phases.append(Phase([np.zeros(2)]))
            case ImprovementStarted(x, sigma):
                phases.append(Phase([x], sigma))
            case PerceptronUpdated(x=x, cut=cut):
                phases[-1].points.append(x)
                phases[-1].cuts.append(cut)
            case Rescaled(count=count, B=B):
                # The event leaves a factor open, and each I + xxᵀ doubles the determinant.
                phases[-1].next_B = B * np.sqrt(2**count / np.linalg.det(B))

    result = solve(A, Orthant(len(A)), method, seed, callback=record, each_update=True)
    if not (result.x and result.certificate and verify(result.certificate)):
        raise FarkasError(f"the perceptron gave no proven answer: {result.message}")
    return Recording(phases, result, result.x)


def width_and_centre(matrix: Any) -> tuple[float, Any]:
    """τ, and the unit vector z in the middle of the cone."""
    found = width(matrix, Orthant(len(matrix)))
    centre = np.array(found.centre, dtype=float)
    return float(found.lower), centre / np.linalg.norm(centre)


def region(matrix: Any, label: str = "the cone") -> Region:
    """{x : matrix·x ≥ 0}."""
    return Region([Row(-a, 0) for a in matrix], role="set", label=label)


def violated(normal: Any) -> Line:
    return Line(Row(-normal, 0), shaded=True, role="cut", label="violated row")


def left_side(i: int) -> str:
    """Row i of Ax, written out."""
    return linear(Row(A[i], 0).terms, NAMES)


def written_rows() -> list[tuple[str, str]]:
    return [(f"row {i + 1}", f"{left_side(i)} > 0") for i in range(len(A))]


def rough(value: Any) -> str:
    """A float to three digits. Rounding noise shows as ≈0."""
    return "≈0" if value and not round(value, 12) else number(float(value), 5, 3)


def rough_point(x: Any) -> str:
    return point([float(entry) for entry in x], 5, 4)


def proof(answer: Vector) -> tuple[str, str]:
    """The exact check in one line."""
    return "exactly", f"A{point(answer)} = {point(A @ np.array(answer))}"


def exact_check(found: Any, answer: Vector) -> Step:
    """From the point that the floats `found` to the proven one."""
    values = [(left_side(i), f"= {number(v)} > 0") for i, v in enumerate(A @ np.array(answer))]
    shapes = [region(A), Dots([answer], role="good", label="proven answer", tag=point(answer))]
    return Step(
        "Floats prove nothing. Only the direction of x matters, so it is scaled and rounded to "
        f"{point(answer)}. In exact arithmetic every row is positive there: that is the proof.",
        [("in floats", rough_point(found)), ("rounded", point(answer)), *values],
        [
            Picture(
                shapes,
                View.around([(0, 0), answer], "1/4"),
                f"The thin cone from its tip on, with the answer {point(answer)} inside it.",
                NAMES,
            )
        ],
    )
