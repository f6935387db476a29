"""Exact arithmetic on a library's expression trees, which the library would do in floats."""

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import Any, TypeVar

from gmpy2 import mpq

from farkas.model.errors import InputError
from farkas.model.limits import current, past_limit
from farkas.model.numbers import ONE, ZERO, Floats, Sparse, exact
from farkas.model.program import Constraint

_Value = TypeVar("_Value")
_UNREACHABLE = "no number is at least +inf or at most -inf"


@dataclass(frozen=True, slots=True)
class AffineForm:
    """terms·x + constant. An operation whose result is no such form is refused."""

    terms: Sparse
    constant: mpq = ZERO
    infinity: int = 0
    """1 or -1 if +∞ or -∞ is added, as in a constraint with an infinite side."""

    def __bool__(self) -> bool:
        return bool(self.terms or self.constant or self.infinity)

    def __add__(self, other: "AffineForm") -> "AffineForm":
        return total((self, other))

    def __neg__(self) -> "AffineForm":
        return self._times(-ONE)

    def __mul__(self, other: "AffineForm") -> "AffineForm":
        if not (self.terms or self.infinity):
            return other._times(self.constant)
        if not self.terms and other.terms:
            raise InputError("a variable has an infinite coefficient")
        if other.infinity and not other.terms:
            return other * self if self.terms else self._times(mpq(other.infinity))
        return self._times(other.number("a product of variables"))

    def __truediv__(self, other: "AffineForm") -> "AffineForm":
        if not (divisor := other.number("a division by a variable")):
            raise InputError("it divides by zero")
        return self._times(1 / divisor)

    def __pow__(self, other: "AffineForm") -> "AffineForm":
        if (power := other.number("a variable in an exponent")) == 1:
            return self
        base = self.number("a power of a variable") if power else ONE
        if power.denominator != 1:
            raise unsupported("a fractional power", [self])
        size = max(abs(base.numerator), base.denominator)
        if size > 1 and abs(power) * size.num_digits() > current().digits:
            raise past_limit("digits", "the length of a power")
        result = AffineForm({}, base ** abs(power.numerator))
        return result if power >= 0 else AffineForm({}, ONE) / result

    def _times(self, factor: mpq) -> "AffineForm":
        if self.infinity and not factor:
            raise InputError("zero times infinity has no value")
        terms = {j: factor * a for j, a in self.terms.items()} if factor else {}
        infinity = self.infinity if factor > 0 else -self.infinity
        return AffineForm(terms, factor * self.constant, infinity)

    def finite(self) -> "AffineForm":
        """The form, where infinity has no meaning."""
        if self.infinity:
            raise InputError("an infinite number can only be a bound or the side of an inequality")
        return self

    def number(self, use: str) -> mpq:
        """The value, where the `use` of it would not be linear in a variable."""
        if self.terms:
            raise InputError(f"{use} is not linear")
        return self.finite().constant

    def extended(self, use: str) -> mpq | float:
        """As `number`, but it may be infinite."""
        return self.infinity * math.inf if self.infinity and not self.terms else self.number(use)

    def at(self, x: Sequence[mpq]) -> mpq:
        """The value of a finite form at a point."""
        return sum([a * x[j] for j, a in self.terms.items()], self.constant)

    def between(self, name: str, lower: mpq | None, upper: mpq | None) -> Constraint:
        """The constraint lower ≤ form ≤ upper. If infinity makes it true, the row has no sides."""
        if not self.infinity:
            sides = [None if side is None else side - self.constant for side in (lower, upper)]
            return Constraint(name, self.terms, *sides)
        if (upper if self.infinity > 0 else lower) is not None:
            raise InputError(_UNREACHABLE)
        return Constraint(name, self.terms)


def constant_form(value: Any, floats: Floats) -> AffineForm:
    """A number, which may be infinite."""
    if value in (math.inf, -math.inf):
        return AffineForm({}, infinity=1 if value > 0 else -1)
    return AffineForm({}, exact(value, floats))


def total(forms: Iterable[AffineForm]) -> AffineForm:
    """A sum, in time linear in its terms."""
    terms: Sparse = {}
    constant, infinity = ZERO, 0
    for form in forms:
        if form.infinity:
            if infinity == -form.infinity:
                raise InputError("infinity minus infinity has no value")
            infinity = form.infinity
        constant += form.constant
        for j, a in form.terms.items():
            terms[j] = terms[j] + a if j in terms else a
    return AffineForm({j: a for j, a in terms.items() if a}, constant, infinity)


def unsupported(operation: str, arguments: Iterable[AffineForm]) -> InputError:
    """The refusal of an operation that has no exact linear meaning here."""
    if any(each.terms for each in arguments):
        return InputError(f"{operation} of a variable is not linear")
    return InputError(f"{operation} cannot be evaluated exactly; give its value as a number")


def bound(value: Any, sign: int, floats: Floats) -> mpq | None:
    """A lower (`sign` -1) or upper (+1) bound; None or the infinity on that side is no bound."""
    if value == -sign * math.inf:
        raise InputError(_UNREACHABLE)
    return None if value is None or value == sign * math.inf else exact(value, floats)


def tightest(bounds: Iterable[mpq | None], sign: int) -> mpq | None:
    """The one that implies the others, with `sign` as for `bound`."""
    return (min if sign > 0 else max)((each for each in bounds if each is not None), default=None)


def fold(
    root: Any,
    children: Callable[[Any], Sequence[Any]],
    combine: Callable[[Any, list[_Value]], _Value],
) -> _Value:
    """Evaluate a tree of any depth from its leaves up, and a shared subtree only once."""
    done: dict[int, tuple[Any, _Value]] = {}  # holding a node keeps its id from being used again
    stack: list[tuple[Any, Sequence[Any] | None]] = [(root, None)]
    while stack:
        node, below = stack.pop()
        if id(node) in done:
            continue
        if below is None and (below := children(node)):
            stack.append((node, below))
            stack += [(child, None) for child in reversed(below)]
        else:
            done[id(node)] = node, combine(node, [done[id(child)][1] for child in below])
    return done[id(root)][1]
