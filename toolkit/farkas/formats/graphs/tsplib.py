"""Symmetric travelling salesman problems in the format of Reinelt's "TSPLIB 95"."""

import re
from collections.abc import Callable, Collection
from dataclasses import dataclass, field
from typing import NamedTuple

from farkas.formats.graphs.distances import METRICS, Distances
from farkas.formats.text.places import TextError, check_declared, number_at
from farkas.model.graph import Triangle
from farkas.model.limits import current
from farkas.model.numbers import ZERO, Vector, brief, quoted


class Cities(NamedTuple):
    """The distances, and the edges (u, v) with u < v that every tour must use."""

    triangle: Triangle
    fixed: tuple[tuple[int, int], ...]


@dataclass
class _Entry:
    """A keyword's line and value, and the words of the lines below it, by line number."""

    line: int
    value: str
    data: dict[int, list[str]] = field(default_factory=dict)


_KEYWORD = re.compile(r"([A-Za-z][A-Za-z_]*)\s*(:?)\s*(.*)")
_FIELDS = {"TYPE", "DIMENSION", "EDGE_WEIGHT_TYPE", "EDGE_WEIGHT_FORMAT"}
_REMARKS = {"NAME", "COMMENT", "CAPACITY", "NODE_COORD_TYPE", "DISPLAY_DATA_TYPE"}
_SECTIONS = {
    "NODE_COORD_SECTION",
    "EDGE_WEIGHT_SECTION",
    "FIXED_EDGES_SECTION",
    "DISPLAY_DATA_SECTION",
    "TOUR_SECTION",
}
_ROWS: dict[str, Callable[[int, int], range]] = {
    "FULL_MATRIX": lambda i, n: range(n),
    "UPPER_ROW": lambda i, n: range(i + 1, n),
    "LOWER_ROW": lambda i, n: range(i),
    "UPPER_DIAG_ROW": lambda i, n: range(i, n),
    "LOWER_DIAG_ROW": lambda i, n: range(i + 1),
}
_LAYOUTS = _ROWS | {  # by symmetry, the columns of one triangle are the rows of the other
    f"{side}{diagonal}_COL": _ROWS[f"{other}{diagonal}_ROW"]
    for side, other in (("UPPER", "LOWER"), ("LOWER", "UPPER"))
    for diagonal in ("", "_DIAG")
}


def read_tsplib(text: str) -> Cities:
    """The instance in a file's text. Raises `TextError`."""
    entries = _entries(text)
    if "TYPE" in entries:
        _choice(entries, "TYPE", ["TSP"])
    dimension = _required(entries, "DIMENSION")
    check_declared(int(number_at(dimension.value, dimension.line)), "DIMENSION", dimension.line)
    n = _whole(dimension.value, dimension.line, "DIMENSION", current().size)
    metric = _choice(entries, "EDGE_WEIGHT_TYPE", ["EXPLICIT", *METRICS])
    triangle: Triangle
    if metric == "EXPLICIT":
        layout = _choice(entries, "EDGE_WEIGHT_FORMAT", _LAYOUTS)
        triangle = _matrix(_required(entries, "EDGE_WEIGHT_SECTION"), layout, n)
    elif weights := entries.get("EDGE_WEIGHT_SECTION"):
        raise TextError(f"weights are listed, but their type is {metric}", weights.line)
    else:
        triangle = Distances(metric, _places(_required(entries, "NODE_COORD_SECTION"), metric, n))
    fixed = entries.get("FIXED_EDGES_SECTION")
    return Cities(triangle, _edges(fixed, n) if fixed else ())


def _entries(text: str) -> dict[str, _Entry]:
    entries: dict[str, _Entry] = {}
    section = None
    for line, content in enumerate(map(str.strip, text.split("\n")), 1):
        match = _KEYWORD.fullmatch(content)
        keyword = match[1].upper() if match else ""
        if keyword == "EOF":
            break
        if match and keyword in _FIELDS | _SECTIONS:
            if keyword in entries:
                raise TextError(f"{keyword} already stands in line {entries[keyword].line}", line)
            entries[keyword] = entry = _Entry(line, match[3])
            section = entry if keyword in _SECTIONS else None
            content = match[3] if section else ""
        elif keyword in _REMARKS:
            continue
        elif match and (match[2] or "_" in keyword):
            raise TextError(f"{quoted(match[1])} is no keyword of a complete, symmetric TSP", line)
        if content:
            if section is None:
                raise TextError(f"expected a TSPLIB keyword, found {quoted(content)}", line)
            section.data[line] = content.split()
    return entries


def _required(entries: dict[str, _Entry], keyword: str) -> _Entry:
    if keyword not in entries:
        raise TextError(f"{keyword} is missing")
    return entries[keyword]


def _choice(entries: dict[str, _Entry], keyword: str, choices: Collection[str]) -> str:
    """The first word of a value; some files add a remark."""
    entry = _required(entries, keyword)
    word = "".join(entry.value.upper().split()[:1])
    if word not in choices:
        cause = f"{keyword} is {quoted(entry.value)}; farkas reads {', '.join(choices)}"
        raise TextError(cause, entry.line)
    return word


def _whole(word: str, line: int, what: str, most: int) -> int:
    value = number_at(word, line)
    if value.denominator != 1 or not 1 <= value <= most:
        raise TextError(f"{what} must be an integer from 1 to {most}, not {quoted(word)}", line)
    return int(value)


def _words(section: _Entry) -> list[tuple[str, int]]:
    return [(word, line) for line, words in section.data.items() for word in words]


def _places(section: _Entry, metric: str, n: int) -> list[Vector]:
    places: dict[int, Vector] = {}
    wanted = METRICS[metric].coordinates
    for line, (first, *words) in section.data.items():
        if len(words) != wanted:
            cause = f"{metric} needs a city and {wanted} coordinates, but found {len(words)}"
            raise TextError(cause, line)
        if (city := _whole(first, line, "a city's number", n)) in places:
            raise TextError(f"city {city} is listed twice", line)
        places[city] = tuple([number_at(word, line) for word in words])
        if metric == "GEO" and max(map(abs, places[city])) > 360:
            raise TextError("GEO coordinates are degrees and minutes, from -360 to 360", line)
    if len(places) < n:
        missing = next(city for city in range(1, n + 1) if city not in places)
        raise TextError(f"DIMENSION is {n}, but city {missing} has no coordinates", section.line)
    return [places[city] for city in range(1, n + 1)]


def _matrix(section: _Entry, layout: str, n: int) -> Triangle:
    words, columns = _words(section), _LAYOUTS[layout]
    wanted = n * (len(columns(0, n)) + len(columns(n - 1, n))) // 2  # an arithmetic series
    if len(words) != wanted:
        cause = f"{layout} of {n} cities has {wanted} weights, but there are {len(words)}"
        raise TextError(cause, words[min(wanted, len(words) - 1)][1] if words else section.line)
    triangle = [[ZERO] * v for v in range(n)]
    positions = ((i, j) for i in range(n) for j in columns(i, n))
    for (i, j), (word, line) in zip(positions, words, strict=True):
        weight = number_at(word, line)
        if layout == "FULL_MATRIX" and j < i and weight != triangle[i][j]:
            there, back = brief(weight), brief(triangle[i][j])
            cause = f"from city {i + 1} to {j + 1} is {there}, but back is {back}"
            raise TextError(f"the matrix is not symmetric: {cause}", line)
        if i != j:
            triangle[max(i, j)][min(i, j)] = weight
    return triangle


def _edges(section: _Entry, n: int) -> tuple[tuple[int, int], ...]:
    words = _words(section)
    if words and number_at(*words[-1]) == -1:
        words.pop()
    ends = [_whole(word, line, "a city's number", n) - 1 for word, line in words]
    if len(ends) % 2:
        raise TextError("the last fixed edge has only one end", words[-1][1])
    pairs = zip(ends[::2], ends[1::2], strict=True)
    return tuple(sorted({(min(pair), max(pair)) for pair in pairs}))
