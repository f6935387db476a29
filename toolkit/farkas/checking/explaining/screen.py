"""An explanation for a terminal, and for a notebook."""

import html
import textwrap
from collections.abc import Iterable, Iterator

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
    number,
)

WIDTH = 96
WIDEST_HEAD = 28
"""A longer name gets a line to itself."""

_ON_REQUEST = "To see every step, pass full=True to explain, or --full to the command."
_BREAKS = {"+", "-", "=", "<=", ">=", "<", ">"}


def as_text(blocks: Iterable[Block], full: bool = False) -> str:
    """Plain text, wrapped to `WIDTH`. The steps of a long proof are there only if `full`."""
    parts = []
    for block in map(_plain, blocks):
        if isinstance(block, Details):
            parts.append(as_text(["The proof in full:", *block.steps]) if full else _ON_REQUEST)
        elif isinstance(block, list):
            parts.append("\n".join(_listed(block)))
        else:
            parts.append(textwrap.fill(block.text if isinstance(block, Heading) else block, WIDTH))
    return "\n\n".join(parts)


def as_html(blocks: Iterable[Block], full: bool = False) -> str:
    """A fragment of a page. Names stand in `code`, where MathJax does not look for `$`."""
    parts = []
    for block in map(_plain, blocks):
        if isinstance(block, Details):
            start = f"<details{' open' * full}><summary>The proof in full</summary>"
            parts.append(f"{start}{as_html(block.steps)}</details>")
        elif isinstance(block, Heading):
            parts.append(f"<p><strong>{html.escape(block.text)}</strong></p>")
        elif isinstance(block, str):
            parts.append(f"<p>{html.escape(block)}</p>")
        else:
            parts.append(_table(block))
    return "\n".join(['<div class="tex2jax_ignore mathjax_ignore">', *parts, "</div>"])


def _plain(block: Block) -> Heading | str | list[ProofLine] | Details:
    """The block without what only LaTeX can set."""
    if isinstance(block, Sentence):
        return str(block)
    return block.lines() if isinstance(block, MatrixTable) else block


def _word(token: Token) -> str:
    if isinstance(token, Power):
        return f"{token.base.text}^{token.exponent}"
    if isinstance(token, Name):
        return token.text
    return str(token) if isinstance(token, str | Sentence) else number(token)


def _listed(lines: list[ProofLine]) -> Iterator[str]:
    heads = [_head(line.head) for line in lines]
    indent = max([len(head) for head in heads if len(head) <= WIDEST_HEAD], default=4) + 1
    for head, line in zip(heads, lines, strict=True):
        if len(head) >= indent:
            yield head
        text = (head if len(head) < indent else "").ljust(indent)
        for term in _terms(line.body):
            if len(text) > indent + 2 and len(text) + len(term) >= WIDTH:
                yield text
                text = " " * (indent + 2)
            text += f" {term}"
        yield text


def _head(formula: Formula) -> str:
    return f"{'    ' if formula[0] == 'times' else '  '}{' '.join(map(_word, formula))}:"


def _terms(formula: Formula) -> list[str]:
    """The pieces between which a line may break: a sign stays with its term."""
    terms: list[str] = []
    for token in formula:
        if not terms or token in _BREAKS:
            terms.append(_word(token))
        else:
            terms[-1] += f" {_word(token)}"
    return terms


def _table(lines: list[ProofLine]) -> str:
    rows = [
        f'<tr><td style="text-align:right">{_marked_up(head)}</td>'
        f'<td style="text-align:left">{_marked_up(body)}</td></tr>'
        for head, body in lines
    ]
    return "\n".join(["<table>", *rows, "</table>"])


def _marked_up(formula: Formula) -> str:
    signs = {"<=": "&le;", ">=": "&ge;", "-": "&minus;"}
    words = []
    for token in formula:
        word = html.escape(_word(token))
        is_name = isinstance(token, Name | Power)
        words.append(f"<code>{word}</code>" if is_name else signs.get(word, word))
    return " ".join(words)
