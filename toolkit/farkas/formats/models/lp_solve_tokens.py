"""lp_solve's LP files: the tokens of each statement."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from farkas.formats.models.draft import Draft
from farkas.formats.models.lp_names import COMPOUND, SUBSCRIPT, compound_words, lone_words
from farkas.formats.models.lp_tokens import NUMBER, SIGNS, TYPESET
from farkas.formats.text.opening import last_line
from farkas.formats.text.places import TextError

_LETTER = r"[\w\[\]{}/.&#$%~'@^]"
"""Any character of a name but the first."""
_ANGLED = rf"<{_LETTER}++>"
_NAME = rf"[^\W\d](?:{SUBSCRIPT}|{_LETTER})*+(?:{_ANGLED})?"
_COMMENT = re.compile(r"/\*(?s:.*?)(?P<closing>\*/|\Z)|//.*")
_COMMENT_OR_NAME = re.compile(
    rf"{_COMMENT.pattern}|(?<!{_LETTER})(?:{NUMBER})?+(?P<name>[^\W\d]{_LETTER}*?)"
    rf"//(?:(?P<inner>(?!/){_LETTER}++)|.*)"
)
"""Also finds a name that `//` touches, where lp_solve sees no comment."""
INFINITY_WORD = re.compile(r"inf(?:init[ey])?", re.IGNORECASE)
_TOKEN = re.compile(
    rf"(?P<name>(?i:semi-continuous)(?!{_LETTER})|{_NAME})|(?P<number>{NUMBER})"
    r"|(?P<symbol>[<>]=?|=[<>]?|\S)"
)
_COMPOUND = re.compile(COMPOUND)
_LABEL = re.compile(rf"\s*+((?:{SUBSCRIPT}|[^\s:<>=])++(?:{_ANGLED})?)\s*+:")
_WRITTEN = re.compile(
    rf"/\* Objective function \*/\nm(?:in|ax):(?:\s++[+-](?:(?:{NUMBER}) )?[^\s;]++)*+\s*;"
)
"""How lp_solve itself lays out an objective, with a space before each sign and none after."""


class Token(NamedTuple):
    """A name, a number, a symbol or infinity, as `kind` says."""

    kind: str
    text: str
    line: int


def split_statements(text: str, draft: Draft) -> Iterator[tuple[str | None, list[Token]]]:
    """Each statement's label, if it has one, and its tokens with the closing semicolon."""
    code = _without_comments(text, draft).translate(TYPESET)
    names = _compound_names(code, draft) if _WRITTEN.search(text) else set()
    *closed, rest = code.split(";")
    line = 1
    for statement in closed:
        label = _LABEL.match(statement)
        words: list[Token] = []
        at, counted = label.end() if label else 0, 0
        while match := _TOKEN.search(statement, at):
            start, kind, word = match.start(), str(match.lastgroup), match[0]
            if names and (compound := _COMPOUND.match(statement, start)) and compound[0] in names:
                word = compound[0]
            if kind == "name" and INFINITY_WORD.fullmatch(word):
                touched = statement[start - 1 : start] in SIGNS
                if touched and words and not (len(words) > 1 and words[-2].text in SIGNS):
                    kind = "infinity"
            line += statement.count("\n", counted, start)
            words.append(Token(kind, word, line))
            at, counted = start + len(word), start
        line += statement.count("\n", counted)
        yield label[1] if label else None, [*words, Token("symbol", ";", line)]
    if rest.strip() or not closed:
        raise TextError("the file ends without ';'; it may have been cut short", last_line(code))


def _without_comments(text: str, draft: Draft) -> str:
    if not re.search(rf"//(?<={_LETTER}//)", text):
        return _COMMENT.sub(_blanked, text)
    line, counted = 1, 0

    def replacement(found: re.Match[str]) -> str:
        nonlocal line, counted
        if not found["name"]:
            return _blanked(found)
        line, counted = line + text.count("\n", counted, found.start()), found.start()
        if found["inner"]:
            name = text[found.start("name") : found.end()]
            draft.warn(line, "{} is read as a name; put a space before a comment", name)
            return found[0]
        template = "// after {} opens a comment; lp_solve would take it as part of the name"
        draft.warn(line, template, found["name"])
        return text[found.start() : found.end("name")]

    return _COMMENT_OR_NAME.sub(replacement, text)


def _blanked(comment: re.Match[str]) -> str:
    if comment["closing"] == "":
        line = comment.string.count("\n", 0, comment.start()) + 1
        raise TextError("this comment is never closed with */", line)
    return " " + "\n" * comment[0].count("\n")


def _compound_names(code: str, draft: Draft) -> set[str]:
    """lp_solve writes a name such as `x-1` as it is, though it then reads a difference."""
    alone, names = lone_words(code), set()
    for word, line, parts in compound_words(code):
        if alone.isdisjoint(parts) and "," not in re.sub(SUBSCRIPT, "", word):
            names.add(word)
            draft.warn(line, "{} is read as one name; put spaces around an operator", word)
        else:
            draft.warn(line, "{} is read as several terms, not as one name", word)
    return names
