"""Users' names in LaTeX: as mathematics where they have its form, and otherwise as text.

Every command comes from the tables here. Of a name, only letters and digits are copied unescaped.
"""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterable
from typing import Any

from gmpy2 import mpq

from farkas.checking.explaining.notation import Name, in_order, is_long, spelled
from farkas.model.numbers import approximately
from farkas.model.wording import printable

_RUN_LENGTH = 24
"""Text may break after this many characters. A subscript cannot break, so it is no longer."""
_ACCENTS = {"\u0300": "`", "\u0301": "'", "\u0302": "^", "\u0308": '"', "\u0327": "c"}
_GREEK_WORDS = (
    "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi pi rho sigma tau "
    "upsilon phi chi psi omega Gamma Delta Theta Lambda Xi Pi Sigma Upsilon Phi Psi Omega"
)
_GREEK = {
    spelling: f"\\{word}"
    for word, letter in zip(_GREEK_WORDS.split(), "αβγδεζηθικλμνξπρστυφχψωΓΔΘΛΞΠΣΥΦΨΩ", strict=True)
    for spelling in (word, letter, word.replace("ambda", "amda"))  # SymPy writes `lamda`
}
_LETTERS = r"[^\W\d_]+"
_INDEXED = re.compile(rf"({_LETTERS})(?:([0-9]+)|_(\w+)|\[([\w, -]+)\]|\(([\w, -]+)\))")
_INTEGER = re.compile(r"-?[0-9]{1,24}")


def variables_in_math(names: Iterable[Name]) -> dict[Name, str]:
    """Each variable in math mode. Two that would look alike, as `x1` and `x_1` do, stay text."""
    alike = defaultdict(list)
    for name in names:
        alike[_variable(name)].append(name)
    return {
        name: math if len(group) == 1 else typewritten(name.text)
        for math, group in alike.items()
        for name in group
    }


def label_in_math(name: Name) -> str:
    """A row's label in math mode."""
    match name.key:
        case [str(head), first, *rest] if not _symbol(head):
            return f"{_math(head)}({_listed([first, *rest])})"
    return _math(name.key)


def number_in_math(value: mpq) -> str:
    """A fraction, or a rounded decimal if that is too long to read."""
    if is_long(value):
        return decimal_in_math(approximately(value))
    if value.denominator == 1:
        return str(value)
    return rf"{'-' * (value < 0)}\frac{{{abs(value.numerator)}}}{{{value.denominator}}}"


def decimal_in_math(text: str) -> str:
    """A rounded number, given as `1.5e+30`."""
    digits, _, power = text.partition("e")
    return rf"{{\sim}}{{{digits}}}" + (rf"\cdot 10^{{{int(power)}}}" if power else "")


def typewritten(text: str) -> str:
    """Any text, character for character."""
    pieces = [text[i : i + _RUN_LENGTH] for i in range(0, len(text) or 1, _RUN_LENGTH)]
    return "\\allowbreak\n".join([rf"\texttt{{{''.join(map(_character, p))}}}" for p in pieces])


def _variable(name: Name) -> str:
    match name.key:
        case str(text):
            if _is_word(text) and not _symbol(text):
                return rf"\mathit{{{text}}}"
            return _symbol(text) or _indexed(text) or typewritten(name.text)
        case [str(head), _, *_] if _symbol(head) or _is_word(head):
            return _math(name.key)
        case list(indices):
            return _subscripted("x", indices)
    return _subscripted("x", [name.key])  # alone, a number or a set would not read as a variable


def _math(key: Any) -> str:
    """A label or a part of one, as `labels.encode` gives it."""
    match key:
        case str():
            if re.fullmatch(r"[A-Za-z]+( [A-Za-z0-9]+)*", key) and len(key) <= _RUN_LENGTH:
                return _symbol(key) or rf"\textrm{{{key}}}"
            return _symbol(key) or _indexed(key) or typewritten(printable(key))
        case bool() | None:
            return _math(str(key))
        case int():
            return str(key)
        case [str(head), first, *rest] if _symbol(head) or _is_word(head):
            return _subscripted(_math(head), [first, *rest])
        case list():
            return f"({_listed(key)})"
        case {"set": members}:
            return rf"\{{{_listed(in_order(members))}\}}" if members else r"\emptyset"
        case {"integer": text} | {"rational": text}:
            return number_in_math(mpq(text))
    return typewritten(printable(spelled(key)))


def _indexed(text: str) -> str | None:
    """`x12`, `x_12`, `x[1,2]` or `flow(a,b)` with subscripts. A phrase, `net_cost`, has none."""
    if len(text) > 2 * _RUN_LENGTH or not (match := _INDEXED.fullmatch(text)):
        return None
    head, tail = match[1], match[match.lastindex or 0]
    indices = [index.strip() for index in tail.split("_" if match[3] else ",")]
    is_phrase = match[3] and not all(index.isdigit() or _symbol(index) for index in indices)
    if not all(indices) or not (_symbol(head) or (_is_word(head) and not is_phrase)):
        return None
    return _subscripted(_math(head), indices)


def _subscripted(head: str, indices: list[Any]) -> str:
    if len(spelled(indices)) > _RUN_LENGTH:
        return f"{head}({_listed(indices)})"
    return f"{head}_{{{_listed(indices, ',')}}}"


def _listed(keys: list[Any], comma: str = ",\\allowbreak\n") -> str:
    return comma.join(
        [key if isinstance(key, str) and _INTEGER.fullmatch(key) else _math(key) for key in keys]
    )


def _symbol(text: str) -> str | None:
    """A Latin letter, or a Greek one by name or as itself."""
    return text if len(text) == 1 and _is_word(text) else _GREEK.get(text)


def _is_word(text: str) -> bool:
    return text.isascii() and text.isalpha() and len(text) <= _RUN_LENGTH


def _character(c: str) -> str:
    """One character in the typewriter font, which has all of ASCII at its own code."""
    if c.isascii():
        return c if c.isalnum() or c in ".,-()[]" else "~" if c == " " else rf"\symbol{{{ord(c)}}}"
    if c in _GREEK:
        return f"${_GREEK[c]}$"
    parts = unicodedata.normalize("NFD", c)
    base, mark = parts[0], parts[1:]
    if base.isascii() and base.isalpha() and mark in _ACCENTS:
        return rf"\{_ACCENTS[mark]}{{{base}}}"
    return "".join(map(_character, f"<U+{ord(c):04X}>"))
