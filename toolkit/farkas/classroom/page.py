"""A lesson as one HTML page that loads nothing."""

import base64
import io
import re
from collections.abc import Sequence
from html import escape
from importlib.resources import files
from typing import Any

from farkas.classroom.drawing import Box, draw_chart, draw_pictures
from farkas.classroom.layout import CHART, PICTURE, blank, lesson_style
from farkas.classroom.scene import Exercise, Picture, Step
from farkas.model.isolation import isolated

_POLICY = "default-src 'none'; img-src data:; style-src 'unsafe-inline'; script-src 'unsafe-inline'"


@isolated
def page(title: str, steps: Sequence[Step]) -> str:
    """The page's text. Without scripts it shows the first step."""
    with lesson_style():
        slides = [*map(_step, steps), *map(_exercise, steps[-1].exercises)]
    sections = "\n".join(
        f"<section{' hidden' * (k > 0)}>{slide}</section>" for k, slide in enumerate(slides)
    )
    body = f"""<body><h1>{escape(title)}</h1>
<main aria-live="polite">{sections}</main>
<nav aria-label="Steps">
<button id="back" aria-label="Previous step">←</button>
<button id="play">Play</button>
<button id="forward" aria-label="Next step">→</button>
<input id="slider" type="range" min="1" max="{len(slides)}" value="1" aria-label="Step">
<output id="count">1 of {len(slides)}</output>
</nav>"""
    return html_document(title, body, "page.css", ["page.js", "exercise.js"])


def html_document(title: str, body: str, style: str, scripts: Sequence[str]) -> str:
    """A page with these files of the package inlined. `body` starts with its opening tag."""
    here = files("farkas.classroom")
    script = "\n".join(here.joinpath(name).read_text("utf-8") for name in scripts)
    return f"""<!doctype html>
<html lang="en"><head><meta charset="utf-8"><title>{escape(title)}</title>
<meta http-equiv="Content-Security-Policy" content="{_POLICY}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<link rel="icon" href="data:,">
<style>{here.joinpath(style).read_text("utf-8")}</style></head>
{body}
<script>"use strict";
{script}</script></body></html>
"""


def _step(step: Step) -> str:
    chart = ""
    if step.chart:
        draw_chart(figure := blank(CHART), Box(0, 0, *CHART[2:]), step.chart)
        chart = _image(figure, "chart", step.chart.alt)
    rows = "".join(
        f"<dt>{escape(name)}</dt><dd>{_terms(value)}</dd>" for name, value in step.numbers
    )
    return (
        f'{_pictures(step.pictures)}<aside><div class="words"><p>{escape(step.sentence)}</p>'
        f"<dl>{rows}</dl></div>{chart}</aside>"
    )


def _exercise(exercise: Exercise) -> str:
    return (
        f'{_pictures([exercise.picture])}<aside><div class="words">'
        f"<p><b>Exercise.</b> {escape(exercise.question)}</p><label>Your answer"
        f'<input data-answer="{exercise.answer}" autocomplete="off"></label>'
        '<output class="verdict"></output><details><summary>Show the answer</summary>'
        f"{escape(exercise.solution)}</details></div></aside>"
    )


def _pictures(pictures: Sequence[Picture]) -> str:
    draw_pictures(figure := blank(PICTURE), Box(0, 0, *PICTURE[2:]), pictures)
    return _image(figure, "picture", " ".join(picture.alt for picture in pictures))


def _image(figure: Any, kind: str, alt: str) -> str:
    figure.savefig(svg := io.BytesIO(), format="svg", metadata={"Date": None})
    data = base64.b64encode(svg.getvalue()).decode()
    return f'<img class="{kind}" alt="{escape(alt)}" src="data:image/svg+xml;base64,{data}">'


def _terms(formula: str) -> str:
    """A line breaks between terms before it breaks inside one."""
    return " ".join(f"<span>{escape(term)}</span>" for term in re.split(" (?=[+−≤≥=] )", formula))
