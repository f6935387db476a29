"""A live lesson as one HTML page that loads nothing."""

import json
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from html import escape
from typing import Any

from gmpy2 import mpq

from farkas.classroom.page import html_document
from farkas.classroom.scene import Step, View
from farkas.classroom.wording import number
from farkas.model.numbers import dense
from farkas.model.row import Row

_SCRIPTS = "exact", "board", "controls", "farkas_lemma", "cutting_planes", "start"


@dataclass(frozen=True)
class LiveStep:
    """A step as a still slide, and as the data for the page's script."""

    still: Step
    scene: Mapping[str, Any]
    """`kind` names the script's function, and `prompt` says what the class is to do."""


def live_page(title: str, scenes: Sequence[Mapping[str, Any]]) -> str:
    """The page's text."""
    body = f"""<body data-scenes="{escape(json.dumps(list(scenes), default=_plain))}">
<header><h1>{escape(title)}</h1><nav aria-label="Steps">
<button id="back" aria-label="Previous step">←</button><output id="count"></output>
<button id="forward" aria-label="Next step">→</button></nav></header>
<p id="prompt" aria-live="polite">This lesson needs JavaScript. Its slides, in a .pdf, do not.</p>
<div id="stage"></div><div id="panel"></div>"""
    return html_document(title, body, "live/live.css", [f"live/{name}.js" for name in _SCRIPTS])


def solutions(steps: Sequence[Step], scenes: Sequence[Mapping[str, Any]]) -> list[Step]:
    """Each exercise's slide once more, with its answer."""
    return [
        replace(step, numbers=[*step.numbers, ("answer", ", ".join(map(number, scene["answer"])))])
        for step, scene in zip(steps, scenes, strict=False)
        if scene["kind"] == "exercise"
    ]


def _plain(value: Row | View | mpq) -> Any:
    """A value for JSON. Rationals become text, so that they are never rounded."""
    if isinstance(value, Row):
        return [*dense(value.terms, 2), value.b]
    if isinstance(value, View):
        return [[mpq(v) for v in end] for end in (value.low, value.high)]
    return f"{value.numerator}/{value.denominator}"
