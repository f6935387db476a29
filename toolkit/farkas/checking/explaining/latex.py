"""An explanation as a LaTeX document, in ASCII and without packages.

Each formula is a paragraph of its own, so that TeX can break it across lines and pages.
"""

import re
from collections.abc import Iterable, Iterator, Sequence

from gmpy2 import mpq

from farkas.checking.explaining.latex_names import (
    decimal_in_math,
    label_in_math,
    number_in_math,
    typewritten,
    variables_in_math,
)
from farkas.checking.explaining.notation import (
    Block,
    Details,
    Formula,
    Heading,
    MatrixTable,
    Name,
    Power,
    ProofLine,
    Sentence,
    Token,
    is_long,
    lines_of,
    number,
)

_SIGNS = {"<=": r"\le", ">=": r"\ge", "...": r"\cdots", "|": r",\;\allowbreak"}
_SIGNS |= {sign: sign for sign in [*"+-=<>t(", ")^2"]}
_WIDEST_MATRIX = 56
"""The digits that fit across a page. A wider matrix is set row by row, so that it can break."""
_NUMBER = re.compile(
    r"(?<![\w.])(~?)(-?(?:inf\b|[0-9]+(?:/[0-9]+|(?:\.[0-9]+)?(?:e[+-]?[0-9]+)?)))"
)


def as_latex(blocks: Sequence[Block]) -> str:
    """The whole document."""
    tokens = {token for head, body in lines_of(blocks) for token in head + body}
    names = {token.base if isinstance(token, Power) else token for token in tokens}
    page = _Page({name for name in names if isinstance(name, Name) and name.is_variable})
    start = [r"\documentclass{article}", r"\begin{document}", r"\raggedright\lineskiplimit=2pt"]
    return "\n".join([*start, r"\lineskip=2pt", *page.blocks(blocks), r"\end{document}"])


class _Page:
    """The source lines of a document with these variables."""

    def __init__(self, variables: Iterable[Name]) -> None:
        self._variables = variables_in_math(variables)

    def blocks(self, blocks: Iterable[Block]) -> Iterator[str]:
        for block in blocks:
            match block:
                case Heading(text):
                    yield rf"{{\bfseries\boldmath {_claim(text)}\par}}"
                case Details(steps):
                    yield r"\bigskip\textbf{The proof in full.}\par\nopagebreak"
                    yield from self.blocks(steps)
                case MatrixTable() if _fits(block):
                    yield from _matrix(block)
                case MatrixTable():
                    yield from map(self._line, block.lines())
                case list():
                    yield from map(self._line, block)
                case Sentence(text):
                    yield rf"\medskip {_sentence(text)}{_end(text)}"
                case str():
                    yield rf"\medskip {_prose(block)}{_end(block)}"

    def _line(self, line: ProofLine) -> str:
        is_multiple = line.head[0] == "times"
        start = r"\nopagebreak\hspace*{3em}" if is_multiple else r"\smallskip\hspace*{1em}"
        label = " ".join(map(self._in_text, line.head))
        if isinstance(line.body[0], str) and line.body[0] not in _SIGNS:
            body = " ".join(map(self._in_text, line.body))
        else:
            body = f"${self._formula(line.body)}$"
        return f"{start}\\hangindent=5em {label}:\\quad\n{body}\\par"

    def _in_text(self, token: Token) -> str:
        if isinstance(token, Sentence):
            return _sentence(token.text)
        return _prose(token) if isinstance(token, str) else f"${self._token(token)}$"

    def _formula(self, formula: Formula) -> str:
        """A source line for each term and each factor: TeX limits the length of a line."""
        parts = []
        for before, token in zip((None, *formula), formula, strict=False):
            if isinstance(token, Name | Power) and isinstance(before, Name | Power):
                parts.append("\\,\\penalty900\n")
            elif isinstance(token, Name | Power) and isinstance(before, mpq):
                parts.append(r"\,")
            else:
                parts.append("\n" if token in ("+", "-") else " ")
            parts.append(self._token(token))
        return "".join(parts).strip()

    def _token(self, token: Token) -> str:
        match token:
            case Power(base, exponent):
                return f"{self._token(base)}^{{{exponent}}}"
            case Name():
                return self._variables[token] if token.is_variable else label_in_math(token)
            case str() | Sentence():
                return _SIGNS.get(str(token)) or rf"\mbox{{ {self._in_text(token)} }}"
        return number_in_math(token)


def _end(text: str) -> str:
    """A paragraph's end. One that introduces a list stays on its page."""
    return r"\par\nopagebreak" if text.endswith(":") else r"\par"


def _fits(table: MatrixTable) -> bool:
    def width(value: mpq) -> int:
        shown = [number(value)] if is_long(value) else str(abs(value)).split("/")
        return max(map(len, shown)) + 3

    columns = zip(*table.entries, strict=True)
    return sum([max(map(width, column)) for column in columns]) <= _WIDEST_MATRIX


def _matrix(table: MatrixTable) -> Iterator[str]:
    yield rf"\[\left(\begin{{array}}{{{'c' * len(table.entries)}}}"
    yield " \\\\[3pt]\n".join([" & ".join(map(number_in_math, row)) for row in table.entries])
    yield r"\end{array}\right)\]\par"
    for weight, v in table.squares:
        entries = ",\\allowbreak\n".join(map(number_in_math, v))
        yield rf"\hspace*{{1em}}\hangindent=5em $w = {number_in_math(weight)}$,\quad"
        yield rf"$v = ({entries})^\top$\par"


def _claim(text: str) -> str:
    """Prose whose numbers are set in math mode."""

    def in_math(rounded: str, value: str) -> str:
        if "inf" in value:
            return value.replace("inf", r"\infty")
        return decimal_in_math(value) if rounded else value.replace("/", r"/\allowbreak ")

    parts = _NUMBER.split(text)
    numbers = [f"${in_math(*pair)}$" for pair in zip(parts[1::3], parts[2::3], strict=True)]
    return "".join([_prose(w) + n for w, n in zip(parts[::3], [*numbers, ""], strict=True)])


def _sentence(text: str) -> str:
    parts = text.split("$")
    parts[::2] = map(_prose, parts[::2])
    for k in range(1, len(parts), 2):
        formula = parts[k].replace(">=", r"\ge").replace("'", r"^\top")
        parts[k] = re.sub(r"(?<=[A-Z]) ([0-9]+)", r"_{\1}", formula)  # `Y 1` has a subscript
    return "$".join(parts)


def _prose(text: str) -> str:
    def escaped(match: re.Match[str]) -> str:
        known = {"<=": r"$\le$", ">=": r"$\ge$", "~": r"$\sim$", "≈": r"$\approx$"}
        return known.get(match[0]) or typewritten(match[0])

    return re.sub(r"[<>]=|\w{40,}|[^A-Za-z0-9 .,:;()\[\]/'+-]", escaped, text)
