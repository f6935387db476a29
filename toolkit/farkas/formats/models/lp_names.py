"""LP files: words that may be one name or several terms, and typos that are legal names."""

import re
from collections.abc import Container
from typing import NamedTuple

from farkas.formats.models.draft import Draft
from farkas.formats.thresholds import WRITER_SEARCH_LENGTH

SUBSCRIPT = r"\[[^\s\[\]]*+\]|\([^\s()<>=]*+\)"
COMPOUND = rf"[^\W\d](?:{SUBSCRIPT}|[^\s<>=:;+*^-])*+(?:[-+*^]++(?:{SUBSCRIPT}|[^\s<>=:;+*^-])++)++"
"""A word such as `x-1` or `north-east`: one name if the writer puts spaces around operators."""

_COMPOUND_WORD = re.compile(rf"(?<!\S)[+-]?({COMPOUND})(?![^\s;])(?!\s*:)")
_INNER_OPERATOR = re.compile(r"[-+*^](?<=\S.)\S")
"""Most generated files have no match, and then skip the slower search for compound words."""
_HEADERS = {"semi-continuous", "semi-integer", "multi-objectives"}
_SPACING_WRITER = re.compile(
    r"^\\ (?:LP format - for model browsing|SCIP STATISTICS)"  # Gurobi, SCIP
    r"|^  obj: -?[0-9]\.[0-9]{15,16}e[+-][0-9]+ ",  # SoPlex
    re.MULTILINE,
)
_DECLARATIONS = re.compile(r"(?im)^[ \t]*(?:bounds?|generals?|integers?|binary|binaries)[ \t]*$")


class Compound(NamedTuple):
    """A word with an operator inside, the line of its first use, and the names it would join."""

    word: str
    line: int
    parts: list[str]


def compound_words(code: str) -> list[Compound]:
    """The words with an operator inside, in text without comments."""
    if not _INNER_OPERATOR.search(code):
        return []
    found: dict[str, Compound] = {}
    line, counted = 1, 0
    for match in _COMPOUND_WORD.finditer(code):
        if (word := match[1]) not in found and word.lower() not in _HEADERS:
            line, counted = line + code.count("\n", counted, match.start()), match.start()
            parts = re.findall(rf"[^\W\d](?:{SUBSCRIPT}|[^-+*^])*+", word)
            found[word] = Compound(word, line, parts)
    return list(found.values())


def lone_words(code: str) -> set[str]:
    """The words that stand by themselves somewhere, but for a sign or a coefficient before."""
    return {word.lstrip("+-.0123456789") for word in re.findall(r"[^\s<>=:;]+", code)}


def whole_names(text: str, code: str, draft: Draft) -> frozenset[str]:
    """The compound words of a CPLEX LP file that are names. `code` is `text` without comments.

    They are names if the file is from a program that puts spaces around operators, or declares
    one of them as a variable. A warning is given if the other reading is plausible.
    """
    if not (compound := compound_words(code)):
        return frozenset()
    alone, names = lone_words(code), set()
    written = _SPACING_WRITER.search(text, 0, WRITER_SEARCH_LENGTH) is not None
    header = _DECLARATIONS.search(code)
    listed = {each.word for each in compound_words(code[header.end() :])} if header else set()
    declared = any(word in listed and parts[0] not in alone for word, _, parts in compound)
    compact = re.search(r"[^\s<>=][<>=]|[^\seE]\+|(?<!\S)[0-9.]+(?![eE][-+0-9])[^\W\d]", code)
    for word, line, parts in compound:
        is_sum = len(parts) > 1 and alone.issuperset(parts) and not (written and word in listed)
        if (written or declared) and not is_sum:
            names.add(word)
            if not written or parts[0] in alone:
                draft.warn(line, "{} is read as one name; put spaces around an operator", word)
        elif written or not (compact or alone.intersection(parts)):
            draft.warn(line, "{} is read as several terms; Gurobi takes it as one name", word)
    return frozenset(names)


def is_typo(name: str, columns: Container[str]) -> bool:
    """Whether a legal name is more likely another's with punctuation: `y;`, `x,y`, `a(x+y)`."""
    if name[-1] in ";,":
        return True
    if (bare := name.strip("(){}.?!\"'")) != name and bare in columns and name != bare + "'":
        return True
    if product := re.fullmatch(r"\w*\((.+[-+].+)\)", name):
        return any(part.lstrip(".0123456789") in columns for part in re.split("[-+]", product[1]))
    parts = re.split("[,;]", name)
    return len(parts) > 1 and not re.search(r"[(\[]", name) and any(p in columns for p in parts)
