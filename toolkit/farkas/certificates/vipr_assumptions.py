"""Immutable sets of assumptions that share their parts, so that a long chain of them is cheap.

A small set is a frozenset. A larger one is a trie: a tuple of sets, by one digit of the index.
"""

from collections.abc import Iterator
from typing import TypeAlias

from farkas.certificates.allowance import RATIONAL_STEPS, Allowance

Assumptions: TypeAlias = "frozenset[int] | tuple[Assumptions, ...]"
"""Falsy exactly if it is empty."""

NOTHING: frozenset[int] = frozenset()
_LARGEST_LEAF, _BRANCHES = 64, 16


def union(one: Assumptions, other: Assumptions, allowance: Allowance, unit: int = 1) -> Assumptions:
    """Both together. `unit` is the value of the digit by which this level of the trie branches."""
    if one is other or not other:
        return one
    if not one:
        return other
    allowance.spend(RATIONAL_STEPS + len(one) + len(other))
    if isinstance(one, frozenset) and isinstance(other, frozenset):
        if other <= one:
            return one
        both = other if one <= other else one | other
        return both if len(both) <= _LARGEST_LEAF else _branches(both, unit)
    pairs = zip(_branches(one, unit), _branches(other, unit), strict=True)
    return tuple([union(a, b, allowance, unit * _BRANCHES) for a, b in pairs])


def without(assumptions: Assumptions, index: int, unit: int = 1) -> Assumptions:
    """All but one."""
    if isinstance(assumptions, frozenset):
        return assumptions - {index} if index in assumptions else assumptions
    parts, digit = list(assumptions), index // unit % _BRANCHES
    parts[digit] = without(parts[digit], index, unit * _BRANCHES)
    return tuple(parts) if any(parts) else NOTHING


def members(assumptions: Assumptions) -> Iterator[int]:
    """The indices, in no order."""
    if isinstance(assumptions, frozenset):
        yield from assumptions
    else:
        for part in assumptions:
            yield from members(part)


def _branches(assumptions: Assumptions, unit: int) -> tuple[Assumptions, ...]:
    if isinstance(assumptions, tuple):
        return assumptions
    groups: dict[int, list[int]] = {}
    for index in assumptions:
        groups.setdefault(index // unit % _BRANCHES, []).append(index)
    return tuple([frozenset(groups[d]) if d in groups else NOTHING for d in range(_BRANCHES)])
