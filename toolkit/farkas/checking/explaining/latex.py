"""An explanation as a LaTeX document, in ASCII and without packages.

Each formula is a paragraph of its own, so that TeX can break it across lines and pages.
"""

import re
import unicodedata
from collections.abc import Iterable

from gmpy2 import mpq

from farkas.checking.explaining.notation import Block, Formula, Heading, Name, is_long
from farkas.model.numbers import approximately

_SIGNS = {"<=": r"\le", ">=": r"\ge"} | {sign: sign for sign in "+-=<>t"}
_ACCENTS = {"\u0300": "`", "\u0301": "'", "\u0302": "^", "\u0308": '"', "\u0327": "c"}
_RUN_LENGTH = 24
"""A name may break after this many characters."""


def as_latex(blocks: Iterable[Block]) -> str:
    """The whole document."""
    parts = [r"\documentclass{article}", r"\begin{document}", r"\raggedright"]
    for block in blocks:
        if isinstance(block, Heading):
            parts.append(rf"\textbf{{{_prose(block.text)}}}\par")
        elif isinstance(block, str):
            parts.append(rf"\medskip {_prose(block)}\par")
        else:
            for head, body in block:
                start = r"\hspace*{3em}" if head[0] == "times" else r"\smallskip\hspace*{1em}"
                label = " ".join([f"${_token(token)}$" for token in head])
                parts.append(rf"{start}\hangindent=5em {label}:\quad")
                parts.append(rf"${_formula(body)}$\par")
    return "\n".join([*parts, r"\end{document}"])


def _formula(formula: Formula) -> str:
    """A source line for each term: TeX limits the length of a line."""
    return "".join([("\n" if t in ("+", "-") else " ") + _token(t) for t in formula]).strip()


def _token(token: Name | mpq | str) -> str:
    if isinstance(token, Name):
        pieces = [token.text[i : i + _RUN_LENGTH] for i in range(0, len(token.text), _RUN_LENGTH)]
        boxes = [rf"\texttt{{{''.join(map(_character, piece))}}}" for piece in pieces]
        return r"\," + "\\allowbreak\n".join(boxes)
    if isinstance(token, str):
        return _SIGNS.get(token) or rf"\mbox{{{_prose(token)}}}"
    if is_long(token):
        digits, _, power = approximately(token).partition("e")
        return rf"{{\sim}}{{{digits}}}" + (rf"\cdot 10^{{{int(power)}}}" if power else "")
    if token.denominator == 1:
        return str(token)
    return rf"{'-' * (token < 0)}\frac{{{abs(token.numerator)}}}{{{token.denominator}}}"


def _prose(text: str) -> str:
    def escaped(match: re.Match[str]) -> str:
        known = {"<=": r"$\le$", ">=": r"$\ge$", "~": r"$\sim$"}
        return known.get(match[0]) or rf"\texttt{{{_character(match[0])}}}"

    return re.sub(r"[<>]=|[^A-Za-z0-9 .,:;()/'+-]", escaped, text)


def _character(c: str) -> str:
    """One character in the typewriter font, which has all of ASCII at its own code."""
    if c.isascii():
        return c if c.isalnum() or c in ".,-()[]" else "~" if c == " " else rf"\symbol{{{ord(c)}}}"
    parts = unicodedata.normalize("NFD", c)
    base, mark = parts[0], parts[1:]
    if base.isascii() and base.isalpha() and mark in _ACCENTS:
        return rf"\{_ACCENTS[mark]}{{{base}}}"
    return "".join(map(_character, f"<U+{ord(c):04X}>"))
