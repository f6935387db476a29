"""lp_solve's LP files: an objective, then rows, bounds and declarations, each up to a semicolon."""

import re

from gmpy2 import mpq

from farkas.formats.models.draft import (
    INFINITY,
    Draft,
    Reading,
    StatedRow,
    finite_sides,
    nonzero,
    not_linear,
)
from farkas.formats.models.lp_solve_sides import LOST_RANGE, StatedRelation, Sum, relation_of
from farkas.formats.models.lp_solve_tokens import INFINITY_WORD, Token, split_statements
from farkas.formats.models.lp_tokens import RELATIONS, SIGNS
from farkas.formats.text.places import TextError, at_line
from farkas.model.errors import InputError
from farkas.model.numbers import ONE, ZERO, quoted

_SENSE = re.compile(r"(min|max)(?:imi[sz]e|imum)?", re.IGNORECASE)
_INTEGER, _BINARY = {"int", "integer"}, {"bin", "binary"}
_DECLARATIONS = _INTEGER | _BINARY | {"free"}
_SEMI_CONTINUOUS = {"sec", "sin", "semi", "semis", "semi-continuous"}
_SOS = re.compile(r"sos[0-9]*|sets", re.IGNORECASE)
_NUMBERED_INFINITY = re.compile(rf"{INFINITY_WORD.pattern}[0-9]", re.IGNORECASE)


def parse(text: str, name: str) -> Reading:
    """Read a program in lp_solve's LP format."""
    parser = _Parser()
    with at_line(lambda: parser.line):
        return parser.read(text, name)


class _Parser:
    """One pass over the statements of a file."""

    def __init__(self) -> None:
        self.draft = Draft()
        self.line = 1
        self.rest: list[Token] = []
        """The unread words of the statement, last first."""
        self.rows: list[StatedRow] = []
        self.positions: dict[str, int] = {}
        self.past_infinity: set[str] = set()
        """The rows whose first limit is beyond 1e30."""

    def read(self, text: str, name: str) -> Reading:
        draft = self.draft
        statements = split_statements(text, draft)
        maximize, goal = self._objective(*next(statements))
        for label, words in statements:
            self.rest, self.line = words[::-1], words[0].line
            if label is not None or not self._declaration():
                self._relation(label)
        draft.warn_of_negative_uppers()
        rows = draft.named_rows(self.rows, "R")
        return draft.finish(rows, nonzero(goal.terms), maximize, goal.constant, name)

    def _objective(self, label: str | None, words: list[Token]) -> tuple[bool, Sum]:
        self.rest, self.line = words[::-1], words[0].line
        sense = _SENSE.fullmatch(label or "")
        if not sense and (label or _SENSE.fullmatch(words[0].text)):
            raise InputError(f"expected max: or min:, not {quoted(label or words[0].text)}")
        if not sense and len(words) > 1:
            self.draft.warn(self.line, "without max: or min: the objective is maximized")
        goal = self._sum()
        if self.rest[-1].text != ";":
            raise self._unexpected("';' to end the objective, which comes first")
        if type(goal.constant) is float:
            raise InputError("the objective's constant must be finite")
        return not sense or sense[1].lower() == "max", goal

    def _declaration(self) -> bool:
        """Read a list such as `int x, y;`, if the statement is one."""
        first, kind = self.rest[-1], self.rest[-1].text.lower()
        if len(self.rest) < 2 or not (self.rest[-2].kind == "name" or len(self.rest) == 2):
            return False
        if kind in _SEMI_CONTINUOUS or _SOS.fullmatch(kind):
            if len(self.rest) > 2:
                what = "SOS constraints" if _SOS.fullmatch(kind) else "semi-continuous variables"
                raise not_linear(what)
        elif kind not in _DECLARATIONS:
            return False
        self.rest.pop()
        while (word := self.rest[-1]).text != ";":
            if word.kind == "name":
                self._declare(kind, word.text, word.line)
            elif word.text != ",":
                raise self._unexpected(f"a variable or ';' after {first.text}")
            self.rest.pop()
        return True

    def _declare(self, kind: str, name: str, line: int) -> None:
        draft = self.draft
        if name not in draft.columns:
            draft.warn(line, "{} is in no statement above, so its declaration is ignored", name)
        elif kind == "free":
            draft.bound(line, name, -INFINITY, INFINITY)
        else:
            if kind in _BINARY:
                if name in draft.integers and draft.upper.get(name) != 1:
                    template = "{} is binary; lp_solve would keep only its first declaration"
                    draft.warn(line, template, name)
                draft.bound(line, name, ZERO, ONE)
            draft.integers.setdefault(name, line)

    def _relation(self, label: str | None) -> None:
        """A row, a bound, or the second side of a row above."""
        line, widens = self.line, self.rest[-1].text in RELATIONS
        sums = [self._sum()]
        relations: list[str] = []
        while len(relations) < 2 and self.rest[-1].text in RELATIONS:
            relations.append(RELATIONS[self.rest.pop().text])
            if self.rest[-1].text == ";" or self.rest[-1].text in RELATIONS:
                raise self._unexpected("a number or a variable")
            sums.append(self._sum())
        if not relations or self.rest[-1].text != ";":
            raise self._unexpected("';'" if relations else "a relation")
        self.line = line
        relation = relation_of(sums, relations, line)
        body = relation.body
        if label is None and not widens and len(body.mentions) == 1:
            self._bound(body.mentions[0], relation)
            return
        name = label or f"R{len(self.rows) + 1}"
        lower, upper = relation.sides(name, self.draft)
        if widens and (label is None or body.mentions or len(relations) > 1):
            raise InputError("a relation needs a left side, except as in 'row: <= 5;'")
        if label and not (widens or body.mentions or _admits_zero(lower, upper)):
            template = "row {} has no variable and cannot hold; lp_solve would pass over it"
            self.draft.warn(line, template, label)
        if widens:
            self._second_side(name, lower, upper)
        elif label is None and not body.mentions:
            raise InputError("this relation has no variable")
        else:
            if label or f"R{len(self.rows) + 1}" not in self.positions:
                self.positions[label or name] = len(self.rows)
            if relation.opens_past_infinity():
                self.past_infinity.add(name)
            sides = finite_sides(name, lower, upper)
            self.rows.append(StatedRow(label, line, nonzero(body.terms), *sides))

    def _second_side(self, name: str, lower: mpq | None, upper: mpq | None) -> None:
        if name not in self.positions:
            raise InputError(f"there is no row {quoted(name)} above to take this side")
        row = self.rows[self.positions[name]]
        if None not in (lower, row.lower) or None not in (upper, row.upper):
            raise InputError(f"row {quoted(name)} has this side already")
        if name in self.past_infinity:
            self.draft.warn(self.line, LOST_RANGE, name)
        lower, upper = finite_sides(name, lower, upper)
        self.rows[self.positions[name]] = row._replace(
            lower=row.lower if lower is None else lower, upper=row.upper if upper is None else upper
        )

    def _bound(self, name: str, relation: StatedRelation) -> None:
        draft = self.draft
        factor = relation.body.terms[draft.columns[name]]
        lower, upper = relation.sides(name, draft, factor)
        if not factor:
            if not _admits_zero(lower, upper):
                raise InputError(f"this bound of {quoted(name)} has the factor 0, and cannot hold")
            return
        finite_sides(name, lower, upper)
        draft.bound_lines[name] = self.line
        for stated, value, tighter in (draft.lower, lower, max), (draft.upper, upper, min):
            if value is not None:
                if (before := stated.get(name, value)) != value:
                    template = "a bound of {} is given twice; the tighter one counts"
                    draft.warn(self.line, template, name)
                stated[name] = tighter(before, value)

    def _sum(self) -> Sum:
        """Terms up to a relation or the semicolon. A sign may be left out, and then is a plus."""
        total, rest, count = Sum(), self.rest, 0
        while rest[-1].text != ";" and rest[-1].text not in RELATIONS:
            sign, signed = ONE, rest[-1].text in SIGNS
            while rest[-1].text in SIGNS:
                sign = -sign if rest.pop().text == "-" else sign
            word = rest[-1]
            self.line = word.line
            if word.kind == "symbol":
                raise self._unexpected("a number or a variable")
            if count and not signed:
                self.draft.warn(word.line, "{} has no sign before it, and is added", word.text)
            alone = not count and (rest[-2].text == ";" or rest[-2].text in RELATIONS)
            if word.kind == "infinity":
                if not alone:
                    raise InputError("infinity must stand alone on its side")
                rest.pop()
                return Sum(constant=INFINITY if sign > 0 else -INFINITY)
            if alone and signed and _NUMBERED_INFINITY.fullmatch(word.text):
                template = "{} is read as a variable; lp_solve may take it for infinity"
                self.draft.warn(word.line, template, word.text)
            self._term(total, sign)
            count += 1
        return total

    def _term(self, total: Sum, value: mpq) -> None:
        rest, draft = self.rest, self.draft
        if rest[-1].kind == "number":
            value *= draft.numbers[rest.pop().text]
            if rest[-1].text == "*" and rest[-2].kind == "name":
                rest.pop()
            if rest[-1].kind != "name":
                total.constant += value
                return
        _, name, line = rest.pop()
        if rest[-1].text == "*" and rest[-2].kind == "name":
            raise not_linear("quadratic terms")
        if INFINITY_WORD.fullmatch(name):
            template = "{} is read as a variable; infinity needs a sign, just one, with no space"
            draft.warn(line, template, name)
        if name not in draft.columns:
            if re.search(r"\[[^\]]*[-+]", name):
                draft.warn(line, "{} is read as one name; lp_solve splits it at the sign", name)
            if re.search(r"[/^][0-9.]+$|^_[0-9]{3}", name):
                draft.warn(line, "{} is read as a name, not as arithmetic", name)
        j = draft.column(name)
        total.terms[j] = total.terms.get(j, ZERO) + value
        total.mentions.append(name)

    def _unexpected(self, expected: str) -> TextError:
        word = self.rest[-1]
        hint = "; is a ';' missing before this label?" if word.text == ":" else ""
        return TextError(f"expected {expected}, not {quoted(word.text)}{hint}", word.line)


def _admits_zero(lower: mpq | None, upper: mpq | None) -> bool:
    return bool((lower or ZERO) <= 0 <= (upper or ZERO))
