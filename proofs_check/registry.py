"""Statements: how one is declared, and how one trial of it runs."""

import importlib
import pkgutil
import random
import threading
import traceback
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from numbers import Integral
from pathlib import Path
from typing import Literal, get_args

import flint

from farkas.model.errors import InputError
from farkas.model.outcomes import LimitReached
from proofs_check import claims
from proofs_check.claims import PRECISION, Claim, as_claim
from proofs_check.outcomes import Outcome, Tally, Verdict
from proofs_check.printing import shown
from proofs_check.trial import NotApplicable, Trial

Check = Callable[[Trial], Claim | bool]
Subject = Literal["mathematics", "implementation", "both"]

_VERDICTS = {True: Verdict.HELD, False: Verdict.VIOLATED, None: Verdict.UNDECIDED}
_ONE_AT_A_TIME = threading.RLock()
"""python-flint's precision is shared by all threads."""


@dataclass(frozen=True)
class Statement:
    """A function that draws an instance, requires the hypotheses and returns the conclusion.

    Attributes
    ----------
    id : str
        Its name, in one word.
    gist : str
        What it says.
    function : callable
        Takes a `Trial`, and returns the conclusion.
    source : str
        Where it is printed.
    mutant : str or None
        In words, how the false variant differs; None if there is none.
    judge : str
        In words, how the conclusion is decided, and for an O(·) bound what stands in for it.
    trials : int
        The default number of trials.
    tests : Subject
        What a violation would speak against: the claim itself, the solvers' code, or either.
    """

    id: str
    gist: str
    function: Check
    source: str = ""
    mutant: str | None = None
    judge: str = "exact"
    trials: int = 200
    tests: Subject = field(default="mathematics", kw_only=True)

    def trial(self, seed: int, number: int, mutated: bool = False) -> Outcome:
        """One trial, which depends on nothing but the seed, the id and its number."""
        return self.run(Trial(random.Random(f"{seed}/{self.id}/{number}"), mutated))

    def replay(self, draws: Sequence[int], mutated: bool = False) -> Outcome:
        """The trial that makes these draws."""
        return self.run(Trial(draws, mutated))

    def check(self, trials: int | None = None, seed: int = 0, mutated: bool = False) -> Tally:
        """Run the trials in this process.

        Parameters
        ----------
        trials : int
            How many; by default the statement's own number.
        seed : int
            The seed of the random choices.
        mutated : bool
            Whether to try the false variant.

        Returns
        -------
        Tally
            Counts such as `violations`.

        Examples
        --------
        >>> from proofs_check import at_most
        >>> squares = Statement("squares", "x² ≥ 0", lambda t: at_most(0, t.rational() ** 2))
        >>> squares.check(20).violations
        0
        """
        numbers = range(self.trials if trials is None else checked_count(trials, "trials"))
        return Tally.of(self.trial(seed, number, mutated) for number in numbers)

    def run(self, trial: Trial) -> Outcome:
        """Whatever the function raises becomes the verdict CRASHED."""
        try:
            with _ONE_AT_A_TIME, flint.ctx.workprec(PRECISION):
                answer = self.function(trial)
            claim = as_claim(answer, "the conclusion")
            verdict, text, tightness = _VERDICTS[claim.truth], claim.text, claim.tightness
        except NotApplicable:
            return Outcome(Verdict.NOT_APPLICABLE, "", None, tuple(trial.draws), {})
        except (Exception, SystemExit, LimitReached) as error:
            verdict, text, tightness = Verdict.CRASHED, self._describe(error), None
        notes = {name: shown(value) for name, value in trial.notes.items()}
        return Outcome(verdict, text, tightness, tuple(trial.draws), notes, dict(trial.reached))

    def _describe(self, error: BaseException) -> str:
        """The error, and the last line of the statement's own file that led to it."""
        frames = traceback.extract_tb(error.__traceback__)[1:]
        own = [frame for frame in frames if frame.filename == frames[0].filename != claims.__file__]
        place = f" ({Path(own[-1].filename).name}, line {own[-1].lineno})" if own else ""
        return f"{type(error).__name__}: {error}{place}"


def statement(
    id: str,
    *,
    gist: str,
    source: str = "",
    mutant: str | None = None,
    judge: str = "exact",
    trials: int = 200,
    tests: Subject = "mathematics",
) -> Callable[[Check], Statement]:
    """Turn a function of a `Trial` into a statement, which is found by its place in a module.

    Parameters
    ----------
    id : str
        Its name, in one word.
    gist : str
        What it says.
    source : str
        Where it is printed.
    mutant : str
        In words, how the false variant differs; None if there is none.
    judge : str
        In words, how the conclusion is decided.
    trials : int
        The default number of trials.
    tests : str
        What a violation would speak against: "mathematics", "implementation" or "both".

    Returns
    -------
    callable
        The decorator, which gives a `Statement`.

    Raises
    ------
    InputError
        If `id` is not one word, `trials` is not positive or `tests` is unknown.

    Examples
    --------
    >>> from proofs_check import at_most
    >>> @statement("squares", gist="A square is nonnegative", trials=20)
    ... def squares(t):
    ...     return at_most(0, t.rational() ** 2)
    >>> squares.check().violations
    0
    """
    if not isinstance(id, str) or not id or not id.isprintable() or " " in id:
        raise InputError(f"a statement's id is one word, not {id!r}")
    if tests not in get_args(Subject):
        raise InputError(f"tests must be one of {', '.join(get_args(Subject))}, not {tests!r}")
    trials = checked_count(trials, "trials")
    return lambda function: Statement(
        id, gist, function, source, mutant, judge, trials, tests=tests
    )


def checked_count(value: int, name: str, least: Literal[0, 1] = 1) -> int:
    """An argument that must be a positive integer, or a nonnegative one."""
    if not isinstance(value, Integral) or value < least:
        kind = "positive" if least else "nonnegative"
        raise InputError(f"{name} must be a {kind} integer, not {value!r}")
    return int(value)


def declared_in(module: object) -> list[Statement]:
    """The statements that a module holds, in order."""
    return [value for value in vars(module).values() if isinstance(value, Statement)]


def built_in(package: str = "proofs_check.statements") -> dict[str, Statement]:
    """The statements of a package's modules by id, in the order of the papers' own numbers."""
    path = importlib.import_module(package).__path__
    names = [each.name for each in pkgutil.walk_packages(path, f"{package}.")]
    found = [each for name in names for each in declared_in(importlib.import_module(name))]
    return {each.id: each for each in sorted(found, key=_place)}


def _place(each: Statement) -> tuple[str, list[str], str]:
    paper, number = each.id.partition("-")[0], each.id.rpartition("-")[2]
    return paper, [part.zfill(3) for part in number.split(".")], each.id
