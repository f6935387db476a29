"""Ways of looking at an LP whose fault is too small to see."""

from collections.abc import Sequence
from dataclasses import dataclass

from farkas.classroom.lessons.frame import Frame
from farkas.classroom.lessons.plane import names
from farkas.classroom.scene import Line, Picture, Region, Shape, View
from farkas.classroom.wording import row_name, shortened
from farkas.model.numbers import dense
from farkas.model.program import LinearProgram
from farkas.model.row import Row

FEW_ROWS = 8
"""More lines than this would hide the feasible set, so they are left out."""


@dataclass(frozen=True)
class Lens:
    """A view of the LP. With a row a·x ≤ b as `level`, height is a·x − b in place of a variable."""

    lp: LinearProgram
    view: View
    level: Row | None = None
    tagged: bool = False
    """Whether the constraints stand far enough apart to bear their names."""

    def picture(self, shapes: Sequence[Shape], alt: str) -> Picture:
        """The rows and the feasible set, under these shapes."""
        lines = []
        for row, position, _ in self.lp.sides if len(self.lp.sides) <= FEW_ROWS else ():
            tag = row_name(row) if self.tagged and position >= self.lp.n else ""
            lines.append(Line(row, role="past", label="rows", tag=tag))
        shapes = [*lines, Region(self.lp.rows, role="set", label="feasible set"), *shapes]
        axes = names(self.lp)
        if self.level is not None:
            frame = frame_along(self.level)
            shapes, (kept,) = list(map(frame.shape, shapes)), frame.first.terms
            axes = axes[kept], f"excess of {shortened(row_name(self.level), 6)}"
        return Picture(shapes, self.view, alt, axes)


def frame_along(row: Row) -> Frame:
    """The variable that changes most along the row's boundary, and the excess over the row."""
    a, b = dense(row.terms, 2)
    return Frame(Row({int(abs(a) > abs(b)): 1}, 0), row)
