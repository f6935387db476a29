"""A lesson as slides of 1280 × 720: the page's panels, with its words drawn in."""

import io
import textwrap
from collections.abc import Sequence
from typing import Any

from matplotlib.backends.backend_pdf import PdfPages
from PIL import Image

from farkas.classroom.drawing import draw_chart, draw_pictures
from farkas.classroom.layout import CHART, PICTURE, SLIDE, WORDS, blank, lesson_style
from farkas.classroom.scene import Step
from farkas.model.isolation import isolated

_LETTER, _LINE = 0.56, 1.3
"""The mean width of a letter, and the height of a line, in font sizes."""
_READABLE = 22
"""Down to this size, smaller type is better than a broken formula."""
_MILLISECONDS_A_STEP = 2500


@isolated
def slide(title: str, step: Step) -> Any:
    """One step as a matplotlib figure."""
    with lesson_style():
        figure = blank(SLIDE)
        _write(figure, PICTURE.left, SLIDE.height - 12, [title], 28, weight="bold")
        draw_pictures(figure, PICTURE, step.pictures)
        if step.chart:
            draw_chart(figure, CHART, step.chart)
        _write_words(figure, step)
    return figure


def _write_words(figure: Any, step: Step) -> None:
    """The sentence and the numbers, in the largest type that fits."""
    height = WORDS.height - (CHART.height if step.chart else 0)
    indent = min(max((len(name) for name, _ in step.numbers), default=0), 16)
    for size in range(25, 7, -1):
        letters = int(WORDS.width / (_LETTER * size))
        lines = textwrap.wrap(step.sentence, letters)
        room = max(8, int((letters - indent - 1) / 1.08))  # digits are wider than letters
        rows = [(textwrap.wrap(k, indent or 1), textwrap.wrap(v, room)) for k, v in step.numbers]
        if size > _READABLE and any(len(value) > 1 for _, value in rows):
            continue
        if (len(lines) + 1 + sum(max(map(len, row)) for row in rows)) * _LINE * size <= height:
            break
    y = WORDS.bottom + WORDS.height
    _write(figure, WORDS.left, y, lines, size)
    y -= (len(lines) + 0.6) * _LINE * size
    for name, value in rows:
        _write(figure, WORDS.left, y, name, size, color="#444444")
        _write(figure, WORDS.left + (indent + 1) * _LETTER * size, y, value, size)
        y -= max(len(name), len(value)) * _LINE * size


def _write(figure: Any, x: float, top: float, lines: Sequence[str], size: int, **look: Any) -> None:
    for k, line in enumerate(lines):
        baseline = top - size - k * _LINE * size
        figure.text(x / SLIDE.width, baseline / SLIDE.height, line, fontsize=size, **look)


@isolated
def png(title: str, steps: Sequence[Step], dpi: int = 108) -> bytes:
    """The last of the steps, by default at 1920 × 1080."""
    with lesson_style():
        slide(title, steps[-1]).savefig(output := io.BytesIO(), format="png", dpi=dpi)
    return output.getvalue()


@isolated
def pdf(title: str, steps: Sequence[Step]) -> bytes:
    """A page for each step, then for each exercise, and then for each solution."""
    exercises = steps[-1].exercises
    questions = [Step(f"Exercise. {each.question}", [], [each.picture]) for each in exercises]
    solutions = [Step(f"Answer: {each.solution}", [], [each.picture]) for each in exercises]
    output = io.BytesIO()
    with lesson_style(), PdfPages(output, metadata={"Title": title, "CreationDate": None}) as pages:
        for step in *steps, *questions, *solutions:
            pages.savefig(slide(title, step))
    return output.getvalue()


def gif(title: str, steps: Sequence[Step]) -> bytes:
    """A frame for each step, in a loop."""
    first, *rest = (Image.open(io.BytesIO(png(title, [step], dpi=72))) for step in steps)
    loop: dict[str, Any] = {"duration": _MILLISECONDS_A_STEP, "loop": 0}
    first.save(output := io.BytesIO(), "GIF", save_all=True, append_images=rest, **loop)
    return output.getvalue()
