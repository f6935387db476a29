"""CPLEX LP files: sums, constraints and bounds."""

import re
import unicodedata
from collections.abc import Callable

from gmpy2 import mpq

from farkas.formats.models.draft import INFINITY, INFINITY_WORDS, Draft, finite_sides, nonzero
from farkas.formats.models.lp_names import is_typo
from farkas.formats.models.lp_tokens import (
    MIRRORED,
    RELATIONS,
    SIGNS,
    Tokens,
    is_label,
    is_name,
    is_number,
)
from farkas.model.errors import InputError
from farkas.model.numbers import ONE, ZERO, Sparse, quoted

_DIVIDED = re.compile(r"/[0-9.]+$")
_GROUPED = re.compile(r"[_'`´‘’ʼ][0-9]{3}")
"""What is left of 1_000x or 1'000x once the 1 is read."""


class Statements:
    """Each method reads one piece of syntax at the cursor, and leaves the cursor after it."""

    def __init__(self, tokens: Tokens, draft: Draft) -> None:
        self.tokens = tokens
        self.draft = draft
        self._punctuated: dict[str, int] = {}
        """The first line of each name in a sum that may turn out to be a typo."""
        self._capped: tuple[str, int] | None = None
        """The variable whose first bound was an upper one, and the position after that bound."""

    def sum(self, at_header: Callable[[], bool] | None = None) -> tuple[Sparse, mpq]:
        """The terms and the constant of a sum, which may be empty.

        No relation closes the objective, so there `at_header` tells a section from a variable.
        """
        tokens, words, columns = self.tokens, self.tokens.words, self.draft.columns
        terms: Sparse = {}
        constant = ZERO
        while True:
            start = tokens.at
            negative = self._signs()
            numbered = is_number(words[tokens.at])
            value = self._coefficient() if numbered else ONE
            word, only_signs = words[tokens.at], tokens.at > start and not numbered
            if negative:
                value = -value
            if (word in columns or is_name(word)) and (
                only_signs or not at_header or not at_header()
            ):
                if word not in columns and not word.isidentifier():
                    self._punctuated[word] = tokens.line()
                j = self.variable()
                terms[j] = terms[j] + value if j in terms else value
            elif only_signs:
                raise tokens.unexpected("a number or a variable")
            elif numbered:
                constant += value
            if words[tokens.at] not in SIGNS:
                return terms, constant

    def variable(self) -> int:
        """The index of a variable, which is added if it is new."""
        tokens, draft = self.tokens, self.draft
        name = tokens.words[tokens.at]
        if name not in draft.columns:
            if not is_name(name):
                raise tokens.unexpected("a variable")
            if name[0] == "(" and ")" not in name:
                raise InputError(f"brackets do not group terms; multiply out {quoted(name)}")
            if "/" in name and _DIVIDED.search(name):
                draft.warn(tokens.line(), "{} is read as a name, not as a division", name)
            if unicodedata.category(name[0])[0] == "N":  # such as ½ or a full-width digit
                draft.warn(tokens.line(), "{} is read as a name, with no coefficient", name)
            if _GROUPED.match(name) and is_number(tokens.peek(-1)):
                draft.warn(tokens.line(), "{} is read as a name, not as a number's digits", name)
        tokens.at += 1
        return draft.column(name)

    def warn_of_typos(self) -> None:
        """Once all columns are known, warn of those that look like typing errors."""
        for name, line in self._punctuated.items():
            if is_typo(name, self.draft.columns):
                template = "{} is read as a variable of its own, with the punctuation in its name"
                self.draft.warn(line, template, name)

    def warn_if_new(self) -> None:
        """A bound on a variable that no sum has used was probably meant for another."""
        if (name := self.tokens.peek()) not in self.draft.columns:
            template = "{} is in no row or objective above, so its bound is on a new variable"
            self.draft.warn(self.tokens.line(), template, name)

    def constraint(self, name: str) -> tuple[Sparse, mpq | None, mpq | None]:
        """`sum ≤ limit`, `limit ≤ sum` or `limit ≤ sum ≤ limit`, with any relation."""
        tokens, line = self.tokens, self.tokens.line()
        limits = [self._leading_limit()] if self._limit_leads() else []
        terms, constant = self.sum()
        if not limits or tokens.peek() in RELATIONS:
            limits.append((self._relation("+, - or a relation"), self._limit()))
        lower, upper = self._sides(limits)
        for _, value in limits:
            self.draft.warn_if_huge(line, name, value)
        tokens.at -= 1  # a fault here belongs to this statement's line, not the next one's
        sides = finite_sides(name, lower, upper)
        tokens.at += 1
        lower, upper = (None if side is None else side - constant for side in sides)
        return nonzero(terms), lower, upper

    def bound(self) -> None:
        """`x free`, `x ≤ limit`, `limit ≤ x` or `limit ≤ x ≤ limit`, with any relation."""
        tokens = self.tokens
        leads = not is_name(tokens.peek()) or self._limit_leads()
        limits = [self._leading_limit()] if leads else []
        name = tokens.peek()
        follows_cap = self._capped == (name, tokens.at)
        is_first = name not in self.draft.bound_lines
        self.warn_if_new()
        self.variable()
        if follows_cap and tokens.peek() == "Free":  # how Cbc writes (-inf, u]
            template = "{} keeps its upper bound after Free, as Cbc means it; others drop it"
            self.draft.warn(tokens.line(), template, name)
            limits = [(">", -INFINITY)]
            tokens.at += 1
        elif not limits and tokens.peek().lower() == "free":
            limits = [(">", -INFINITY), ("<", INFINITY)]
            tokens.at += 1
        elif not limits or tokens.peek() in RELATIONS:
            limits.append((self._relation("a relation or 'free'"), self._limit()))
        sides = self._sides(limits)
        tokens.at -= 1
        self.draft.bound(tokens.line(), name, *sides)
        tokens.at += 1
        self._capped = (name, tokens.at) if is_first and sides[0] is None else None

    def _sides(self, limits: list[tuple[str, mpq]]) -> tuple[mpq | None, mpq | None]:
        lower = [value for relation, value in limits if relation != "<"]
        upper = [value for relation, value in limits if relation != ">"]
        if len(lower) > 1 or len(upper) > 1:
            self.tokens.at -= 1
            raise InputError("the two relations of a range must both be <= or both be >=")
        return lower[0] if lower else None, upper[0] if upper else None

    def _limit_leads(self) -> bool:
        """Whether a limit and a relation come first, and more follows than a second limit.

        In `0 <= 5` and `inf <= 5` the left side is the sum: a constant, or a variable's name.
        """
        tokens = self.tokens
        first = self._after_limit(0)
        if first is None or tokens.peek(first) not in RELATIONS:
            return False
        second = self._after_limit(first + 1)
        if second is None or tokens.peek(second) in RELATIONS:
            return True
        return not (tokens.opens_line(second) or is_label(tokens.peek(second)))

    def _after_limit(self, ahead: int) -> int | None:
        while (word := self.tokens.peek(ahead)) in SIGNS:
            ahead += 1
        return ahead + 1 if is_number(word) or word.lower() in INFINITY_WORDS else None

    def _leading_limit(self) -> tuple[str, mpq]:
        value = self._limit()
        return MIRRORED[self._relation("a relation")], value

    def _limit(self) -> mpq:
        tokens = self.tokens
        negative = self._signs()
        if is_number(word := tokens.peek()):
            value = self.draft.numbers[word]
        elif word.lower() in INFINITY_WORDS:
            value = INFINITY
        else:
            raise tokens.unexpected("a number")
        tokens.at += 1
        return -value if negative else value

    def _coefficient(self) -> mpq:
        tokens = self.tokens
        value = self.draft.numbers[tokens.words[tokens.at]]
        tokens.at += 2 if tokens.words[tokens.at + 1] == "*" and is_name(tokens.peek(2)) else 1
        return value

    def _relation(self, expected: str) -> str:
        tokens = self.tokens
        if (word := tokens.peek()) not in RELATIONS:
            raise tokens.unexpected(expected)
        tokens.at += 1
        return RELATIONS[word]

    def _signs(self) -> bool:
        """Pass any number of signs; True if they come to a minus."""
        tokens, negative = self.tokens, False
        while (word := tokens.words[tokens.at]) in SIGNS:
            negative ^= word == "-"
            tokens.at += 1
        return negative
