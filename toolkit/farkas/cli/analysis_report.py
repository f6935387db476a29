"""The sensitivity report of an LP, as tables for people and as members of a JSON object."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any

from gmpy2 import mpq

from farkas.cli.report import WIDEST
from farkas.model.numbers import approximately
from farkas.model.wording import printable

Pair = tuple[mpq | None, mpq | None]

_LONGEST_FRACTION, _DIGITS = 12, 7
"""A table has many numbers a line, so a longer fraction becomes a decimal of that many digits."""
_OPEN = "?"
_NOTES = {
    "*": "degenerate: the optimum's slope as the side or bound falls | as it rises",
    "none": "a move that way leaves no feasible point",
    "~": "rounded; --json gives every number exactly",
    _OPEN: "not proven before the analysis stopped",
}


@dataclass
class VariableLine:
    """What is known of one variable. A pair is None until it is proven."""

    name: str
    value: mpq
    cost: mpq
    reduced_cost: Pair | None = None
    cost_range: Pair | None = None
    optimal_range: Pair | None = None


@dataclass
class SideLine:
    """What is known of one side of a constraint. A pair is None until it is proven."""

    name: str
    activity: mpq
    relation: str
    side: mpq
    slack: mpq
    shadow_price: Pair | None = None
    side_range: Pair | None = None


@dataclass
class Sensitivity:
    """The answers so far. They are filled in one by one, so that an early stop keeps them."""

    variables: list[VariableLine] = field(default_factory=list)
    constraints: list[SideLine] = field(default_factory=list)
    unique: bool | None = None
    with_ranges: bool = False

    def members(self) -> dict[str, Any]:
        """The report for programs."""
        return {
            "unique": self.unique,
            "variables": [vars(line) for line in self.variables],
            "constraints": [vars(line) for line in self.constraints],
        }

    def lines(self) -> Iterator[str]:
        """The report for people, with a note on each mark that it uses."""
        words = {True: "yes", False: "no, there are other optimal points", None: _OPEN}
        yield f"unique: {words[self.unique]}"
        tables = [self._variable_cells(), self._constraint_cells()]
        for table in tables:
            if len(table) > 1:
                yield from ["", *_aligned(table)]
        numbers = " ".join(cell for table in tables for line in table[1:] for cell in line[1:])
        if notes := [f"{mark:<4}  {note}" for mark, note in _NOTES.items() if mark in numbers]:
            yield from ["", *notes]

    def _variable_cells(self) -> list[list[str]]:
        table = [["variable", "value", "cost", "reduced cost", "cost range", "optimal range"]]
        table += [
            [
                line.name,
                _number(line.value),
                _number(line.cost),
                _slopes(line.reduced_cost),
                _interval(line.cost_range),
                _interval(line.optimal_range),
            ]
            for line in self.variables
        ]
        return table if self.with_ranges else [cells[:-1] for cells in table]

    def _constraint_cells(self) -> list[list[str]]:
        return [["constraint", "activity", "side", "slack", "shadow price", "side range"]] + [
            [
                line.name,
                _number(line.activity),
                f"{line.relation} {_number(line.side)}",
                _number(line.slack),
                _slopes(line.shadow_price),
                _interval(line.side_range),
            ]
            for line in self.constraints
        ]


def _aligned(table: Sequence[Sequence[str]]) -> Iterator[str]:
    """Names stand to the left and numbers to the right. A very long name is not aligned."""
    names = [printable(cells[0]) for cells in table]
    width = max(len(name) for name in names if len(name) <= WIDEST)
    widths = [max(map(len, column)) for column in zip(*table, strict=True)][1:]
    for name, cells in zip(names, table, strict=True):
        yield "  ".join([name.ljust(width), *map(str.rjust, cells[1:], widths)])


def _number(value: mpq) -> str:
    text = str(value)
    return text if len(text) <= _LONGEST_FRACTION else f"~{approximately(value, _DIGITS)}"


def _slopes(pair: Pair | None) -> str:
    if pair is None:
        return _OPEN
    left, right = ("none" if slope is None else _number(slope) for slope in pair)
    return left if pair[0] == pair[1] and pair[0] is not None else f"* {left} | {right}"


def _interval(pair: Pair | None) -> str:
    if pair is None:
        return _OPEN
    lower, upper = pair
    start = "(-inf" if lower is None else f"[{_number(lower)}"
    return f"{start}, inf)" if upper is None else f"{start}, {_number(upper)}]"
