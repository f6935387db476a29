"""Where a step's panels stand, on the page and on a slide alike."""

from contextlib import ExitStack
from typing import Any

import gmpy2
import matplotlib.style
from matplotlib.figure import Figure

from farkas.classroom.drawing import SETTINGS, Box
from farkas.model.isolation import Change, undo_later

SLIDE = Box(0, 0, 1280, 720)
PICTURE = Box(10, 4, 770, 660)
WORDS = Box(790, 4, 480, 660)
"""The sentence, then the numbers, and at the bottom the chart if there is one."""
CHART = WORDS._replace(height=240)


def lesson_style() -> ExitStack:
    """A context that overrides the user's matplotlibrc, which could pass names to LaTeX."""
    stack = ExitStack()
    stack.enter_context(gmpy2.context())
    stack.enter_context(Change(_set_style))
    return stack


def _set_style() -> None:
    before = dict(dict.items(matplotlib.rcParams))
    del before["backend"]
    undo_later(lambda: dict.update(matplotlib.rcParams, before))  # they are valid already
    matplotlib.style.use(["default", SETTINGS])


def blank(box: Box) -> Any:
    """An empty figure of the box's size."""
    return Figure((box.width / 72, box.height / 72), dpi=72)
