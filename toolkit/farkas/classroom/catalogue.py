"""The lessons by name."""

import difflib
import importlib
from collections.abc import Callable, Iterable
from dataclasses import replace
from typing import Any

import gmpy2

from farkas.classroom.showing import Lesson
from farkas.formats.models.reading import read_linear
from farkas.model.errors import InputError
from farkas.model.files import FilePath
from farkas.model.isolation import isolated
from farkas.model.numbers import quoted
from farkas.model.program import LinearProgram

LESSONS = {
    "ellipsoid": "The ellipsoid method: cuts, centres and volume",
    "exact-lp": "From an approximate certificate to an exact proof",
    "float-vs-exact": "Floating point against a certificate",
    "continued-fractions": "Continued fractions, and rounding a cut",
    "perceptron": "The perceptron on a thin cone",
    "rescaled-perceptron": "The re-scaled perceptron widens the cone",
    "frank-wolfe": "Frank-Wolfe beside the cut loop",
    "farkas-lemma": "Farkas' lemma: a point, or a contradiction",
    "cutting-planes": "Cutting planes: play the oracle",
}
"""Each lesson's title."""
LIVE = "farkas-lemma", "cutting-planes"
"""The lessons whose pages compute as the class drags and clicks."""
TAKE_AN_LP = "ellipsoid", "exact-lp", "float-vs-exact", "frank-wolfe", *LIVE


@isolated
def lesson(name: str, lp: LinearProgram | FilePath | None = None) -> Lesson:
    """Run a lesson's solver, on its own instance or on your LP in two variables.

    >>> lesson("continued-fractions").title
    'Continued fractions, and rounding a cut'
    """
    if not isinstance(name, str) or name not in LESSONS:
        near = difflib.get_close_matches(str(name).lower(), LESSONS, 1)
        hint = f"did you mean {near[0]}?" if near else f"the lessons are {', '.join(LESSONS)}"
        raise InputError(f"there is no lesson {quoted(name)}; {hint}")
    if lp is not None and name not in TAKE_AN_LP:
        raise InputError(f"the lesson {name} takes no LP; these do: {', '.join(TAKE_AN_LP)}")
    try:
        importlib.import_module("matplotlib")
    except ImportError:
        raise InputError(
            "lessons need matplotlib, from the classroom extra: in the clone of farkas, "
            "run pip install '.[classroom]'"
        ) from None
    module_name = name.replace("-", "_")
    module = importlib.import_module(f"farkas.classroom.lessons.{module_name}")
    with gmpy2.context():
        steps = module.steps() if lp is None else _steps_on(module.steps, lp)
        if name not in LIVE:
            from farkas.classroom.lessons import exercises

            *earlier, last = steps
            questions = tuple(getattr(exercises, module_name)())
            return Lesson(LESSONS[name], (*earlier, replace(last, exercises=questions)))
        stills, scenes = zip(*((step.still, step.scene) for step in steps), strict=True)
        return Lesson(LESSONS[name], stills, _scenes=scenes)


def _steps_on(steps: Callable[..., Iterable[Any]], source: LinearProgram | FilePath) -> list[Any]:
    given = isinstance(source, LinearProgram)
    lp = source if isinstance(source, LinearProgram) else read_linear(source)
    try:
        if lp.n != 2:
            raise InputError(f"a picture takes exactly 2 variables, and it has {lp.n}")
        return list(steps(lp))
    except InputError as error:
        raise InputError(f"{'the LP' if given else source} cannot be drawn: {error}") from None
