"""Marking an answer whose data was rounded, where that is known only after the run."""

from dataclasses import replace
from typing import Any, TypeVar

from farkas.certificates.proofs import Certificate
from farkas.certificates.verdict import FOR_ROUNDED

T = TypeVar("T")


def marked_rounded(answer: T, rounded: bool) -> T:
    """If `rounded`, a copy of the answer (a dataclass) whose message and certificates say so."""
    if not rounded:
        return answer
    result: Any = answer
    changes: dict[str, Any] = {
        name: replace(value, statement=replace(value.statement, rounded=True))
        for name, value in vars(result).items()
        if isinstance(value, Certificate)
    }
    if FOR_ROUNDED not in result.message:
        changes["message"] = result.message + FOR_ROUNDED
    marked: T = replace(result, **changes)
    return marked
