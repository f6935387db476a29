"""The point rules by name. A rule's module is imported when the rule is chosen."""

from collections.abc import Callable
from pkgutil import resolve_name
from typing import Protocol, TypeAlias

from farkas.convex.model import Minimisation
from farkas.floating.stack import Doubles
from farkas.model.errors import InputError


class Rule(Protocol):
    """Built from the model; the loop brings the model up to date between calls of `next`."""

    def next(self) -> Doubles:
        """The next query."""


MakeRule: TypeAlias = Callable[[Minimisation], Rule]

RULES = {
    "auto": "auto:Auto",
    "frank-wolfe": "frank_wolfe:FrankWolfe",
    "frank-wolfe-simple": "frank_wolfe:SimpleFrankWolfe",
    "cut-loop": "kelley:KelleyRule",
    "ellipsoid": "ellipsoid:EllipsoidRule",
    "analytic-center": "analytic_center:AnalyticCenter",
}
"""For each name: the module and the class."""


def rule_named(method: str | MakeRule) -> MakeRule:
    """What builds the rule from a model. A class stands for itself."""
    if callable(method):
        return method
    if not isinstance(method, str) or method not in RULES:
        raise InputError(f"unknown method {method!r}: choose from {', '.join(RULES)}")
    return resolve_name(f"farkas.convex.{RULES[method]}")
