"""A bound on a checker's work that is linear in the length of the proof."""

from collections.abc import Callable, Iterable
from typing import TypeVar

from gmpy2 import lcm, mpq, mpz

from farkas.model.limits import current, past_limit
from farkas.model.numbers import ZERO

STEPS_PER_CHARACTER = 100
"""What each character of a proof adds to the limit `work`."""
BITS_PER_STEP = 512
"""A step is one product and sum of short integers. Each BITS_PER_STEP bits add a step."""
RATIONAL_STEPS = 10
"""The steps of an operation on rationals that also keeps its result in a collection."""
_GROUP_SIZE = 64
_Number = TypeVar("_Number")


class Allowance:
    """The steps that a check may still take. Work is counted before it is done."""

    def __init__(self) -> None:
        self.earned = current().work
        self.spent = 0

    def earn(self, characters: int) -> None:
        """Allow for a further part of the proof."""
        self.earned += STEPS_PER_CHARACTER * characters

    def spend(self, steps: int) -> None:
        """Raise `LimitError` if the allowance does not cover the steps."""
        self.spent += steps
        if self.spent > self.earned:
            raise past_limit("work", "the work that this proof takes, in excess of its length,")


def bits_of(value: mpq) -> int:
    """The bits of its numerator and denominator together."""
    return int(value.numerator.bit_length() + value.denominator.bit_length())


def common_multiple(values: Iterable[int]) -> mpz:
    """The least common multiple."""
    return _as_tree(lambda parts: lcm(*parts), list(values))


def rational_sum(values: list[mpq]) -> mpq:
    """The sum, in near linear time even if the denominators all differ."""
    return _as_tree(lambda parts: sum(parts, ZERO), values)


def _as_tree(combine: Callable[[list[_Number]], _Number], parts: list[_Number]) -> _Number:
    """Combine in groups, level by level. One by one, a growing result takes quadratic time."""
    while len(parts) > _GROUP_SIZE:
        parts = [combine(parts[i : i + _GROUP_SIZE]) for i in range(0, len(parts), _GROUP_SIZE)]
    return combine(parts)
