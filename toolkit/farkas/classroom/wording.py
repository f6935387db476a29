"""Numbers, rows and names, short enough for a slide."""

import math
import re
from collections.abc import Sequence
from typing import Any

from gmpy2 import log10, mpfr, mpq

from farkas.checking.explaining.notation import label_name
from farkas.model.numbers import ZERO, Sparse, approximately
from farkas.model.row import Row
from farkas.model.wording import printable


def shortened(text: str, most: int) -> str:
    """A user's text, printable and cut to a length."""
    text = printable(text)
    return text if len(text) <= most else text[: most - 1] + "…"


def number(value: Any, most: int = 16, digits: int = 5) -> str:
    """A fraction or a decimal that is exact, if one fits in `most` characters; else ≈ and digits.

    >>> [number(q) for q in (mpq(-7, 3), mpq(1, 10**40), mpq(1, 3) + mpq(1, 10**40))]
    ['−7/3', '10⁻⁴⁰', '≈0.33333']
    >>> number(-(10**6), most=7), number(-(10**6) - 1, most=7)
    ('−10⁶', '≈−10⁶')
    """
    q = mpq(value)
    decimal = approximately(q, most)
    exact = [str(q)] if not isinstance(value, float) else []
    exact += [decimal] if mpq(decimal) == q else []
    rounded = approximately(q, digits)
    rounded = rounded if mpq(rounded) == q else f"≈{rounded}"
    text = next((each for each in exact if len(each) <= most), rounded)
    mantissa, _, exponent = text.partition("e")
    if exponent:
        text = re.sub(r"^([≈-]*)1·", r"\1", f"{mantissa}·{power_of_ten(int(exponent))}")
    return text.replace("-", "−")


def power_of_ten(exponent: int) -> str:
    """10⁻¹², and the like."""
    return "10" + str(exponent).translate(str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹"))


def exponent_of_ten(value: mpq) -> int:
    """⌊log₁₀ value⌋, for a positive value of any size."""
    return math.floor(float(log10(mpfr(value))))


def bounds_text(lower: Any, upper: Any, digits: int) -> str:
    """`1 to 2`, with `none` for a bound that is missing or infinite."""
    missing = None, math.inf, -math.inf
    return " to ".join("none" if v in missing else number(v, 6, digits) for v in (lower, upper))


def point(x: Sequence[Any], most: int = 12, digits: int = 5) -> str:
    """A vector of such numbers."""
    return f"({', '.join(number(entry, most, digits) for entry in x)})"


def linear(terms: Sparse, names: Sequence[str], most: int = 12) -> str:
    """terms·x, as one would write it.

    >>> linear({0: mpq(-1), 1: mpq(2, 3)}, "xy")
    '−x + 2/3 y'
    """
    text = ""
    for j, a in sorted(terms.items()):
        sign = (" − " if a < ZERO else " + ") if text else ("−" if a < ZERO else "")
        text += sign + ("" if abs(a) == 1 else f"{number(abs(a), most)} ") + shortened(names[j], 16)
    return re.sub("^−≈", "≈−", text) or "0"


def inequality(row: Row, names: Sequence[str], most: int = 12) -> str:
    """A row in the variables' names."""
    return f"{linear(row.terms, names, most)} {'=' if row.equation else '≤'} {number(row.b, most)}"


def row_name(row: Row) -> str:
    """A row's label as it was typed."""
    return "a row" if row.label is None else shortened(label_name(row.label).text, 24)
