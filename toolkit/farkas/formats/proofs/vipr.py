"""Reading VIPR 1.0 and 1.1 as a stream. The reader checks only the syntax."""

import re
from collections.abc import Callable, Iterable, Iterator
from functools import partial
from itertools import chain, islice
from operator import length_hint
from typing import TypeVar

from gmpy2 import mpq

from farkas.certificates.vipr_checker import (
    Assumed,
    Combined,
    Cutoff,
    Incomplete,
    Range,
    Step,
    Unsplit,
    Weak,
)
from farkas.certificates.vipr_rules import AT_LEAST, AT_MOST, EQUAL, IntegerProgram, Relation
from farkas.certificates.vipr_stream import EXCERPT, RELAXATION, ROUNDED
from farkas.certificates.vipr_sums import Ratio, ratio
from farkas.formats.text.places import TextError, check_declared, number_at
from farkas.formats.thresholds import VIPR_CACHED_LENGTH, VIPR_CACHED_WORDS
from farkas.model.limits import current
from farkas.model.memo import Memo
from farkas.model.numbers import Sparse, has_large_exponent, quoted

T = TypeVar("T")

SENSES = {"l": AT_MOST, "e": EQUAL, "g": AT_LEAST}
ADMISSIONS = (EXCERPT, RELAXATION, ROUNDED)

_INDEX_DIGITS = 18
_FRACTION = re.compile(r"(-?[0-9]++)(?:/([1-9][0-9]*+))?")


def opens_vipr(line: str) -> bool:
    """Whether this, the first line that is not blank, is that of a VIPR file."""
    return line.lstrip().startswith("%") or line.lower().split(None, 1)[:1] == ["ver"]


def admits_rounding(lines: Iterator[str]) -> tuple[bool, Iterator[str]]:
    """Whether the comments that open a file include `ROUNDED`, and all its lines."""
    first = list(islice(lines, len(ADMISSIONS)))
    return ROUNDED in map(str.strip, first), chain(first, lines)


def _cached(parse: Callable[[str], T]) -> Callable[[str], T]:
    return Memo(parse, VIPR_CACHED_WORDS, _is_small).__getitem__


def _is_small(word: str) -> bool:
    """Whether a number costs little to keep, and counts towards no limit."""
    return len(word) <= VIPR_CACHED_LENGTH and ("/" in word or not has_large_exponent(word))


class Reader:
    """Call `model`, `claim`, `solutions` and `derivations` in this order.

    A declared count only bounds a loop, so memory follows what the file holds.
    """

    def __init__(self, lines: Iterable[str]) -> None:
        self.line = 0
        """The line of the last word read."""
        self.start = 0
        """The line on which the last claim, solution or constraint began."""
        self.admitted: set[str] = set()
        """Which of the `ADMISSIONS` have been met."""
        self._rest: Iterator[str] = iter(())
        """The words that the current line still holds."""
        self._words = chain.from_iterable(self._split(lines))
        self._longest = min(VIPR_CACHED_LENGTH, current().digits)
        self._number = _cached(self._parse_number)
        self._ratio = _cached(self._parse_ratio)
        self._index = _cached(partial(self._natural, what="a constraint's index"))
        self._column = _cached(self._parse_column)
        self._n = 0
        self._objective: Sparse = {}

    def model(self) -> IntegerProgram:
        """The sections from VER to CON."""
        self._keyword("VER")
        self._choice({"1.0": None, "1.1": None}, "version 1.0 or 1.1")
        self._n = self._section("VAR")
        check_declared(self._n, "the number of variables", self.line)
        names = [self._word(f"{self._n} variable names") for _ in range(self._n)]
        integers: set[int] = set()
        for _ in range(self._section("INT")):
            self._add_new(integers, self._column(self._word("a variable's index")))
        self._keyword("OBJ")
        maximize = self._choice({"min": False, "max": True}, "min or max")
        self._objective = self._terms(self._word("the number of terms"))
        return IntegerProgram(names, integers, maximize, self._objective, list(self._constraints()))

    def claim(self) -> Range | None:
        """The RTP section; None stands for `infeas`."""
        self._keyword("RTP")
        self.start = self.line
        if self._choice({"infeas": True, "range": False}, "infeas or range"):
            return None
        return Range(self._end("-inf"), self._end("inf", "+inf"))

    def solutions(self) -> Iterator[tuple[str, Sparse]]:
        """The SOL section: each name with its point."""
        for _ in range(count := self._section("SOL")):
            name = self._word(f"{count} solutions")
            self.start = self.line
            yield name, self._terms(self._word("the number of values"))

    def derivations(self) -> Iterator[tuple[Relation, Step, int | None]]:
        """The DER section: each constraint, its reason, and the last index that may use it."""
        count = self._section("DER")
        word = next(self._words, None)
        for done in range(count):
            if word is None:
                raise self._error(f"the file ends after {done} of its {count} derivations")
            relation, reason = self._relation(word), self._reason()
            word = self._word("the index of the last use")
            yield relation, reason, None if word == "-1" else self._natural(word, "an index or -1")
            line, word = self.line, next(self._words, None)
            if word == "global" and line == self.line:  # SCIP's note on a bound
                word = next(self._words, None)
            if word and word[0] == "%":  # a comment after the step
                list(self._rest)
                word = next(self._words, None)
        if word is not None:
            raise self._error(f"DER declares {count} derivations, but {quoted(word)} follows them")

    def _constraints(self) -> Iterator[Relation]:
        # SCIP puts its bounds last, not first, so their count tells nothing about the order.
        count, bounds = self._section("CON"), self._count("the number of bounds")
        if bounds > count:
            raise self._error(f"CON declares {bounds} bounds among {count} constraints")
        for _ in range(count):
            yield self._relation(self._word(f"{count} constraints"))

    def _relation(self, name: str) -> Relation:
        self.start = self.line
        word = next(self._words, "")
        if (sense := SENSES.get(word.lower())) is None:
            raise self._unexpected(f"E, L or G after the constraint name {quoted(name)}", word)
        b = self._number(self._word("a right-hand side"))
        word = self._word("the number of terms")
        terms = self._objective if word.lower() == "obj" else self._terms(word)
        return Relation(name, terms, sense, b)

    def _reason(self) -> Step:
        self._keyword("{")
        reason: Step
        match (word := self._word("a reason")).lower():
            case "lin":
                match (word := self._word("the number of multipliers")).lower():
                    case "weak":
                        reason = self._weak()
                    case "incomplete":
                        return self._incomplete()
                    case _:
                        reason = self._combined(word)
            case "rnd":
                reason = self._combined(self._word("the number of multipliers"), rounding=True)
            case "asm":
                reason = Assumed()
            case "sol":
                reason = Cutoff()
            case "uns":
                a, b, c, d = [self._count("a constraint's index") for _ in range(4)]
                reason = Unsplit(((a, b), (c, d)))
            case _:
                raise self._unexpected("asm, lin, rnd, uns or sol", word)
        self._keyword("}")
        return reason

    def _weak(self) -> Weak:
        self._keyword("{")
        bounds = {}
        for _ in range(self._count("the number of bounds")):
            sense = self._choice({"l": AT_LEAST, "u": AT_MOST}, "L or U")
            j = self._column(self._word("a variable's index"))
            bounds[j, sense] = self._count("a constraint's index")
            self._number(self._word("a bound"))  # only the constraint's own value counts
        self._keyword("}")
        return Weak(self._combined(self._word("the number of multipliers")), bounds)

    def _incomplete(self) -> Incomplete:
        indices = []
        while (word := self._word("}")) != "}":
            indices.append(self._natural(word, "a constraint's index or }"))
        return Incomplete(indices)

    def _combined(self, count: str, rounding: bool = False) -> Combined:
        size = self._natural(count, "the number of multipliers")
        indices, multipliers = self._pairs(size, self._index, self._ratio)
        return Combined(indices, multipliers, rounding)

    def _terms(self, count: str) -> Sparse:
        size = self._natural(count, "the number of terms")
        indices, values = self._pairs(size, self._column, self._number)
        if size == 1 and values[0]:
            return {indices[0]: values[0]}
        terms = dict(zip(indices, values, strict=True))
        if len(terms) < size:
            seen: set[int] = set()
            for j in indices:
                self._add_new(seen, j)
        return terms if all(values) else {j: a for j, a in terms.items() if a}

    def _pairs(
        self, count: int, index: Callable[[str], int], value: Callable[[str], T]
    ) -> tuple[list[int], list[T]]:
        """Indices, each with a number. A list that stands on one line is converted in bulk."""
        if 2 * count <= length_hint(rest := self._rest):
            if count == 1:
                return [index(next(rest))], [value(next(rest))]
            words = list(islice(rest, 2 * count))
            return list(map(index, words[::2])), list(map(value, words[1::2]))
        indices, values = [], []
        for _ in range(count):
            indices.append(index(self._word("an index")))
            values.append(value(self._word("a number")))
        return indices, values

    def _add_new(self, seen: set[int], j: int) -> None:
        if j in seen:
            raise self._error(f"the variable with index {j} is listed twice")
        seen.add(j)

    def _parse_column(self, word: str) -> int:
        if (j := self._natural(word, "a variable's index")) >= self._n:
            raise self._error(f"{j} is not the index of one of the {self._n} variables")
        return j

    def _parse_number(self, word: str) -> mpq:
        if len(word) <= self._longest and _FRACTION.fullmatch(word):
            return mpq(word)
        return number_at(word, self.line)

    def _parse_ratio(self, word: str) -> Ratio:
        if len(word) <= self._longest and (match := _FRACTION.fullmatch(word)):
            return int(match[1]), int(match[2] or 1)
        return ratio(number_at(word, self.line))

    def _end(self, *infinite: str) -> mpq | None:
        word = self._word("an end of the range")
        return None if word.lower() in infinite else self._number(word)

    def _section(self, keyword: str) -> int:
        self._keyword(keyword)
        return self._count(f"a count after {keyword}")

    def _count(self, what: str) -> int:
        return self._natural(self._word(what), what)

    def _natural(self, word: str, what: str) -> int:
        if word.isdigit() and word.isascii() and len(word) <= _INDEX_DIGITS:
            return int(word)
        raise self._unexpected(what, word)

    def _keyword(self, keyword: str) -> None:
        if (word := self._word(keyword)).upper() != keyword:
            raise self._unexpected(keyword, word)

    def _choice(self, options: dict[str, T], what: str) -> T:
        if (word := self._word(what)).lower() not in options:
            raise self._unexpected(what, word)
        return options[word.lower()]

    def _word(self, what: str) -> str:
        if (word := next(self._words, None)) is None:
            raise self._unexpected(what, "")
        return word

    def _split(self, lines: Iterable[str]) -> Iterator[Iterator[str]]:
        for number, line in enumerate(lines, 1):
            words = line.replace("\N{MINUS SIGN}", "-").split()
            if words and not words[0].startswith("%"):
                self.line, self._rest = number, iter(words)
                yield self._rest
            elif line.strip() in ADMISSIONS:
                self.admitted.add(line.strip())

    def _unexpected(self, what: str, word: str) -> TextError:
        found = f"found {quoted(word)}" if word else "but the file ends"
        return self._error(f"expected {what}, {found}")

    def _error(self, message: str) -> TextError:
        return TextError(message, self.line)
