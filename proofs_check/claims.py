"""Conclusions and their judges. Rationals and SymPy expressions are compared exactly; a comparison
of balls is true, false or undecided; a float is refused, since it may already be wrong."""

import numbers
import sys
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any

from flint import arb, fmpq, fmpz
from gmpy2 import mpfr, mpq

from proofs_check.printing import shown

PRECISION = 256
"""Bits of a ball's midpoint during a trial."""


@dataclass(frozen=True)
class Claim:
    """A conclusion about one instance.

    Attributes
    ----------
    truth : bool or None
        Whether it holds; None if it is undecided.
    text : str
        The conclusion in words.
    tightness : float or None
        For an inequality: 1 where the sides meet, less where there is room, more where it fails.
    """

    truth: bool | None
    text: str
    tightness: float | None = None
    _sides: tuple[Any, Any] | None = field(default=None, repr=False, compare=False)

    def __bool__(self) -> bool:
        raise TypeError("a claim may be undecided: join claims with all_of, not with `and`")


def ball(number: Any) -> Any:
    """A rational as a python-flint `arb`, which has sqrt, log, exp and so on with proven errors.

    Parameters
    ----------
    number : rational or arb
        The number.

    Returns
    -------
    flint.arb
        An interval that holds it.

    Examples
    --------
    >>> less(ball(2).sqrt(), 2).truth
    True
    """
    if isinstance(number, arb):
        return number
    q = _rational(number)
    return arb(fmpq(int(q.numerator), int(q.denominator)))


def holds(condition: Any, text: str = "the condition") -> Claim:
    """A condition that was decided exactly.

    Parameters
    ----------
    condition : bool
        Its truth.
    text : str
        What the claim is called in a report.

    Returns
    -------
    Claim
        The condition as a claim.

    Raises
    ------
    TypeError
        If it is neither True nor False.

    Examples
    --------
    >>> holds(7 % 2 == 1, "7 is odd").truth
    True
    """
    if condition not in (True, False):
        raise TypeError(f"a condition is True or False, not {shown(condition)}")
    return Claim(bool(condition), text)


def at_most(left: Any, right: Any, text: str = "") -> Claim:
    """left ≤ right.

    Parameters
    ----------
    left : number
        The left side.
    right : number
        The right side.
    text : str
        What the claim is called in a report.

    Returns
    -------
    Claim
        The comparison; undecided if balls overlap.

    Examples
    --------
    >>> at_most(2, 2).truth
    True
    """
    sign = _sign(left, right)
    truth = None if sign is None else sign <= 0
    return Claim(truth, _sentence(text, left, "≤", right), _tightness(left, right), (left, right))


def less(left: Any, right: Any, text: str = "") -> Claim:
    """left < right.

    Parameters
    ----------
    left : number
        The left side.
    right : number
        The right side.
    text : str
        What the claim is called in a report.

    Returns
    -------
    Claim
        The comparison; undecided if balls overlap.

    Examples
    --------
    >>> less(2, 2).truth
    False
    """
    sign = _sign(left, right)
    truth = None if sign is None else sign < 0
    return Claim(truth, _sentence(text, left, "<", right), _tightness(left, right), (left, right))


def equal(left: Any, right: Any, text: str = "") -> Claim:
    """left = right, entry by entry for vectors and matrices. Balls can only refute it.

    Parameters
    ----------
    left : number, vector or matrix
        The left side.
    right : number, vector or matrix
        The right side.
    text : str
        What the claim is called in a report.

    Returns
    -------
    Claim
        The comparison.

    Examples
    --------
    >>> equal([1, 2], [1, 2]).truth
    True
    """
    return Claim(_same(left, right), _sentence(text, left, "=", right))


def as_claim(answer: Any, text: str = "the condition") -> Claim:
    """A claim as it is, and True or False as one."""
    return answer if isinstance(answer, Claim) else holds(answer, text)


def all_of(*claims: Claim | bool | Iterable[Claim | bool]) -> Claim:
    """The conjunction. It speaks of the first part that fails, or else of the tightest.

    Parameters
    ----------
    *claims : Claim, bool or iterable
        The parts.

    Returns
    -------
    Claim
        False if a part is false, else undecided if a part is.

    Raises
    ------
    ValueError
        If there is no part.

    Examples
    --------
    >>> all_of(less(1, 2), less(2, 2)).truth
    False
    """
    groups = (each if isinstance(each, Iterable) else [each] for each in claims)
    parts = [as_claim(part) for group in groups for part in group]
    if not parts:
        raise ValueError("all_of got no claim: require that there is something to check")
    measured = [part for part in parts if part.tightness is not None]
    tightest = max(measured, key=lambda part: part.tightness or 0.0, default=parts[0])
    for truth in False, None:
        for part in parts:
            if part.truth is truth:
                return Claim(truth, part.text, tightest.tightness)
    return Claim(tightest.truth, tightest.text, tightest.tightness)


def ratio_of(claim: Claim) -> mpq:
    """The least C ≥ 0 with left ≤ C·right, for an inequality. For balls it is a lower bound."""
    if claim._sides is None:
        raise TypeError("to fit a constant, the conclusion must be one at_most(left, right)")
    left, right = claim._sides
    if _sign(0, right) != -1:
        if _sign(0, right) == 0 and _sign(left, 0) in (-1, 0):
            return mpq(0)
        raise ValueError(f"to fit a constant, the right side must be positive: {claim.text}")
    if isinstance(left, arb) or isinstance(right, arb):
        mantissa, exponent = (ball(left) / ball(right)).lower().man_exp()
        return max(int(mantissa) * mpq(2) ** int(exponent), mpq(0))
    return max(_rational(left) / _rational(right), mpq(0))


def _sentence(text: str, left: Any, relation: str, right: Any) -> str:
    return f"{text}{': ' if text else ''}{shown(left)} {relation} {shown(right)}"


def _rational(number: Any) -> mpq:
    if isinstance(number, numbers.Rational | fmpq | fmpz):
        return mpq(int(number.numerator), int(number.denominator))
    if isinstance(number, float | mpfr):
        raise TypeError(f"{number} is a float: compute with rationals or with ball(...)")
    raise TypeError(f"{shown(number)} is neither a rational nor a ball")


def _symbolic(*values: Any) -> bool:
    sympy = sys.modules.get("sympy")
    return sympy is not None and any(isinstance(value, sympy.Basic) for value in values)


def _difference(left: Any, right: Any) -> Any:
    import sympy

    def expression(value: Any) -> Any:
        if not _symbolic(value):
            q = _rational(value)
            return sympy.Rational(int(q.numerator), int(q.denominator))
        if value.has(sympy.Float):
            raise TypeError(f"{value} holds a float: use sympy.Rational")
        return value

    difference = sympy.cancel(sympy.expand(expression(left) - expression(right)))
    return difference if difference.is_Rational else sympy.simplify(difference)


def _sign(left: Any, right: Any) -> int | None:
    """The sign of left − right, if it can be proven."""
    if isinstance(left, arb) or isinstance(right, arb):
        gap = ball(left) - ball(right)
        return 1 if gap > 0 else -1 if gap < 0 else 0 if gap.is_zero() else None
    if _symbolic(left, right):
        gap = _difference(left, right)
        return 1 if gap.is_positive else -1 if gap.is_negative else 0 if gap.is_zero else None
    gap = _rational(left) - _rational(right)
    return int(gap > 0) - int(gap < 0)


def _same(left: Any, right: Any) -> bool | None:
    left, right = (v.tolist() if hasattr(v, "tolist") else v for v in (left, right))
    if isinstance(left, list | tuple) and isinstance(right, list | tuple):
        entries = {_same(a, b) for a, b in zip(left, right, strict=False)}
        if len(left) != len(right) or False in entries:
            return False
        return None if None in entries else True
    if _symbolic(left, right) and (gap := _difference(left, right)).free_symbols:
        return _vanishes(gap)
    sign = _sign(left, right)
    return None if sign is None else sign == 0


def _vanishes(gap: Any) -> bool | None:
    """A rational function is judged by its coefficients, since one may be 0 in disguise."""
    if not gap.is_rational_function():
        return None
    numerator = gap.as_numer_denom()[0].as_poly(*gap.free_symbols)
    if numerator is None:
        return None
    return _same(numerator.coeffs(), [0] * len(numerator.coeffs()))


def _tightness(left: Any, right: Any) -> float | None:
    """1 − (right − left)/max(|left|, |right|), from 0 to 2: the ratio, for positive sides."""
    try:
        a, b = (ball(mpq(float(v)) if _symbolic(v) else v).mid() for v in (left, right))
    except (TypeError, ValueError, OverflowError):
        return None
    if not (a.is_finite() and b.is_finite()):
        return None
    if a.is_zero() and b.is_zero():
        return 1.0
    return min(max(float(1 - (b - a) / max(abs(a), abs(b))), 0.0), 2.0)
