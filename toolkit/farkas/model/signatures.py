"""Parameters that several public functions share, declared and described once."""

import functools
import inspect
import re
from collections.abc import Callable
from typing import Any, Concatenate, ParamSpec, TypeVar

P = ParamSpec("P")
T = TypeVar("T")
First = TypeVar("First")
_PARAMETERS = "Parameters\n----------\n"


def options_of(
    source: Callable[Concatenate[Any, P], T], *described_by: object
) -> Callable[[Callable[Concatenate[First, ...], T]], Callable[Concatenate[First, P], T]]:
    """After its own first argument a function takes those of `source`, as `help` then shows.

    Their descriptions come from the docstrings of `described_by` and of `source`.
    """

    def decorate(
        function: Callable[Concatenate[First, ...], T],
    ) -> Callable[Concatenate[First, P], T]:
        own, shared = inspect.signature(function), inspect.signature(source)
        first, *_ = own.parameters.values()
        signature = own.replace(parameters=[first, *list(shared.parameters.values())[1:]])

        @functools.wraps(function)
        def checked(*given: Any, **named: Any) -> T:
            try:
                signature.bind(*given, **named)
            except TypeError as error:
                raise TypeError(f"{function.__name__}() {error}") from None
            return function(*given, **named)

        checked.__signature__ = signature  # type: ignore[attr-defined]
        describe_parameters(checked, *described_by, source)
        return checked

    return decorate


def describe_parameters(function: Callable[..., Any], *sources: object) -> None:
    """Complete a docstring's Parameters from the docstrings of `sources`. Its own entries win."""
    if function.__doc__ is None:  # as under python -OO
        return
    before, heading, rest = inspect.cleandoc(function.__doc__).partition(_PARAMETERS)
    own, _, after = rest.partition("\n\n")
    text = "\n".join([*[inspect.getdoc(source) or "" for source in sources], own])
    entries = {entry[1]: entry[0] for entry in re.finditer(r"(?m)^\**(\w+) : .*(\n    .*)+", text)}
    listed = [entries[name] for name in inspect.signature(function).parameters if name in entries]
    function.__doc__ = before + heading + "\n".join(listed) + "\n\n" + after
