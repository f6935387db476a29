"""CPLEX LP files: the tokens, their lines, and which words open a section."""

import re
import sys
from array import array
from bisect import bisect_right
from collections.abc import Iterator
from typing import NamedTuple

from farkas.formats.models.draft import not_linear
from farkas.formats.models.lp_names import COMPOUND, SUBSCRIPT
from farkas.model.errors import InputError
from farkas.model.numbers import quoted

SIGNS = frozenset("+-")
RELATIONS = {"<": "<", "<=": "<", "=<": "<", ">": ">", ">=": ">", "=>": ">", "=": "=", "==": "="}
MIRRORED = {"<": ">", ">": "<", "=": "="}
END = ""
"""The token after the last."""

_OPERATORS = r"\s+\-*^<>=:\[\]\u2010-\u2015·×²≠"
_NOT_FIRST = ".,;/)"
"""Legal or not, at the start of a name these are a decimal comma or another typo."""
_NAME = rf"[^{_OPERATORS}0-9{_NOT_FIRST}](?:[^{_OPERATORS}(]++|{SUBSCRIPT}|\()*+"
NUMBER = r"[0-9]++/[0-9]++|(?:[0-9]++\.?+[0-9]*+|\.[0-9]++)(?:[eE][+-]?[0-9]++)?"
# A label keeps its colon. First on its line it may be any word, such as 1a or north-east.
_LABEL = rf"^(?:[^\s:<>=(\[]++|{SUBSCRIPT}|[(\[])++\s*+:"
_UNLABELLED = rf"{_NAME}(?:\s*+:)?|{NUMBER}|<?->|[<>=]=|=[<>]|\S"
_TOKEN = re.compile(rf"{_LABEL}|{_UNLABELLED}")
_COMPOUND = re.compile(COMPOUND)
_NAME_START = re.compile(rf"[^{_OPERATORS}0-9{_NOT_FIRST}]")
TYPESET = str.maketrans({"\N{MINUS SIGN}": "-", "≤": "<=", "≥": ">="})

_SPELLINGS = {
    "constraints": "subject to, subject to:, such that, such that:, subjectto, st, s.t., st., s.t",
    "lazy": "lazy constraints",
    "cuts": "user cuts",
    "bounds": "bounds, bound",
    "general": "general, generals, gen, integer, integers, int",
    "binary": "binary, binaries, bin",
    "end": "end",
    "semi-continuous variables": "semi - continuous, semi - integer, semicontinuous, semis, semi",
    "SOS constraints": "sos, sos1, sos2",
    "general constraints": "general constraints, general constraint, gencons, genconstrs",
    "piecewise-linear functions": "pwl, pwlobj",
    "scenarios": "scenario",
}
_SECTIONS = {
    tuple(phrase.split()): section
    for section, phrases in _SPELLINGS.items()
    for phrase in phrases.split(", ")
}
FIRST_WORDS = {phrase[0] for phrase in _SECTIONS}


class Keyword(NamedTuple):
    """Tokens that spell the header of a section."""

    section: str
    length: int


def is_number(token: str) -> bool:
    """Whether the token is a number, which has no sign."""
    return token[:1] in "0123456789." and token not in (END, ".") and token[-1] != ":"


def is_name(token: str) -> bool:
    """Whether the token can name a variable."""
    return _NAME_START.match(token) is not None and token[-1] != ":"


def is_label(token: str) -> bool:
    """Whether the token is a row's name with its colon."""
    return len(token) > 1 and token[-1] == ":"


def _words(code: str, names: frozenset[str]) -> Iterator[str]:
    at = 0
    while token := _TOKEN.search(code, at):
        compound = None if is_label(token[0]) else _COMPOUND.match(code, token.start())
        word = compound if compound and compound[0] in names else token
        at = word.end()
        yield word[0]


class Tokens:
    """A file as one list of words, with a cursor `at`."""

    def __init__(self, text: str, names: frozenset[str]) -> None:
        """The text has no comments. Each of `names` is one word, whatever operators it holds."""
        self.words: list[str] = []
        self.at = 0
        self._starts = array("q")  # for each line, the position of its first word
        self._indents = array("q")
        for line in (text if text.isascii() else text.translate(TYPESET)).split("\n"):
            code = line.lstrip()
            self._starts.append(len(self.words))
            self._indents.append(len(line) - len(code))
            self.words += map(sys.intern, _words(code, names) if names else _TOKEN.findall(code))
        self.count = len(self.words)
        self.words += [END] * 4  # so that looking ahead needs no test

    def peek(self, ahead: int = 0) -> str:
        """The word at the cursor, or some way after it."""
        return self.words[self.at + ahead]

    def line(self, ahead: int = 0) -> int:
        """The line of a word; beyond the last word, the line of that."""
        return bisect_right(self._starts, min(self.at + ahead, self.count - 1))

    def opens_line(self, ahead: int = 0) -> bool:
        """Whether a word is the first of its line, or the file is over."""
        position = self.at + ahead
        return position >= self.count or self._starts[self.line(ahead) - 1] == position

    def indent(self) -> int:
        """The indentation of the cursor's line."""
        return self._indents[self.line() - 1]

    def keyword(self, ahead: int = 0) -> Keyword | None:
        """The longest header spelled here on one line. It may still be a variable's name."""
        if self.peek(ahead).lower() in FIRST_WORDS:
            for length in 3, 2, 1:
                phrase = tuple(self.peek(ahead + k).lower() for k in range(length))
                if phrase in _SECTIONS and self.line(ahead) == self.line(ahead + length - 1):
                    return Keyword(_SECTIONS[phrase], length)
        return None

    def unexpected(self, expected: str) -> InputError:
        """The error for the word at the cursor, with its cause if the word suggests one."""
        word = self.peek()
        if word == END:
            return InputError("the file ends without End; it may have been cut short")
        if word in ("[", "^", "²") or (
            word == "*" and is_name(self.peek(-1)) and is_name(self.peek(1))
        ):
            return not_linear("quadratic terms")
        if word in ("->", "<->"):
            return not_linear("indicator constraints")
        hint = "; statements end so in lp_solve's format, not in CPLEX LP" if word == ";" else ""
        if word[0] in "0123456789." and is_number(self.peek(-1)):
            hint = "; a name cannot begin with a digit or a period"
        return InputError(f"expected {expected}, not {quoted(word)}{hint}")
