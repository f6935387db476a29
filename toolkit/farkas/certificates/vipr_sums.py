"""Linear combinations of VIPR's constraints, summed in integers over one denominator."""

from collections import Counter
from collections.abc import Callable, Sequence
from operator import itemgetter, mul
from typing import NamedTuple, TypeAlias

from gmpy2 import mpq, mpz

from farkas.certificates.allowance import BITS_PER_STEP, Allowance, common_multiple
from farkas.certificates.verdict import Refusal, mismatch
from farkas.certificates.vipr_rules import EQUAL, SYMBOLS, Relation
from farkas.model.memo import Memo
from farkas.model.numbers import ZERO, quoted

Ratio: TypeAlias = tuple[int, int]
"""A numerator and a positive denominator."""

_SHORT = 1024
"""Up to this many bits Python's integers are the faster ones, and beyond it gmpy2's."""
_MANY = 12
"""From this many parts on, it pays to compare a sum with the last one."""
_DENOMINATOR, _STEPS = itemgetter(1), itemgetter(5)


class Adder:
    """Sums multiples of constraints, which `fact` gives by index. It keeps `size` in integers."""

    def __init__(self, fact: Callable[[int], Relation], size: int, allowance: Allowance) -> None:
        self._fact, self._allowance = fact, allowance
        self._rows: Memo[int, _Cleared] = Memo(lambda index: _cleared(fact(index), allowance), size)
        self._parts: set[tuple[int, Ratio]] = set()
        self._sum = Relation("", {}, EQUAL, ZERO)
        """The last long sum, which was that of `_parts`."""

    def forget(self, index: int) -> None:
        """Drop all that was kept of a discarded constraint."""
        self._rows.pop(index, None)
        self._parts = set()

    def sum_of(self, indices: Sequence[int], factors: Sequence[Ratio]) -> Relation:
        """The linear combination. Its inequalities must point one way once multiplied."""
        if len(indices) == 1 and factors[0][0]:
            if factors[0] != (1, 1):
                length = sum([part.bit_length() for part in factors[0]]) // BITS_PER_STEP
                self._allowance.spend(self._rows[indices[0]].steps * (1 + length))
            return _multiple(self._fact(indices[0]), factors[0])
        if len(set(indices)) < len(indices):
            raise Refusal(f"it lists index {Counter(indices).most_common(1)[0][0]} twice")
        if len(indices) < _MANY:
            return self._from_scratch(indices, factors)
        parts = set(zip(indices, factors, strict=True))
        self._sum = self._from_last_sum(parts) or self._from_scratch(indices, factors)
        self._parts = parts
        return self._sum

    def _from_scratch(self, indices: Sequence[int], factors: Sequence[Ratio]) -> Relation:
        return _combination(list(map(self._rows.__getitem__, indices)), factors, self._allowance)

    def _from_last_sum(self, parts: set[tuple[int, Ratio]]) -> Relation | None:
        """The sum from the last one, if few parts differ, as when a row bounds each variable.

        The last sum and the parts taken out of it count as equations, so the new parts alone set
        the sense. If that is the last sum's sense, the parts that stay agree with it.
        """
        if len(parts) != len(self._parts) or 4 * len(new := parts - self._parts) > len(parts):
            return None
        rows, factors = [_cleared(self._sum._replace(sense=EQUAL), self._allowance)], [(1, 1)]
        for index, (p, q) in self._parts - parts:
            rows.append(self._rows[index]._replace(sense=EQUAL))
            factors.append((-p, q))
        for index, factor in new:
            rows.append(self._rows[index])
            factors.append(factor)
        total = _combination(rows, factors, self._allowance)
        return total if total.sense == self._sum.sense else None


class _Cleared(NamedTuple):
    """A relation times a common denominator of its numbers."""

    name: str
    denominator: int
    terms: Sequence[tuple[int, int]]
    sense: int
    b: int
    steps: int
    """What it costs to add a short multiple of it."""


def ratio(value: mpq) -> Ratio:
    """A rational as two integers."""
    return _fastest(value.numerator), _fastest(value.denominator)


def _cleared(relation: Relation, allowance: Allowance) -> _Cleared:
    """The relation in integers."""
    name, terms, sense, b = relation
    d = common_multiple({b.denominator, *[a.denominator for a in terms.values()]})
    allowance.spend(len(terms) * (d.bit_length() // BITS_PER_STEP))
    whole = int if d.bit_length() <= _SHORT else mpz
    pairs = [(j, whole(a * d)) for j, a in terms.items()]
    side = whole(b * d)
    bits = side.bit_length() + sum([a.bit_length() for _, a in pairs])
    return _Cleared(name, whole(d), pairs, sense, side, 1 + len(pairs) + bits // BITS_PER_STEP)


def _multiple(relation: Relation, factor: Ratio) -> Relation:
    """A relation times a nonzero factor."""
    if factor == (1, 1):
        return relation
    (name, terms, sense, b), y = relation, mpq(*factor)
    scaled = {j: a * y for j, a in terms.items()}
    return Relation(name, scaled, sense if factor[0] > 0 else -sense, b * y)


def _combination(
    rows: Sequence[_Cleared], factors: Sequence[Ratio], allowance: Allowance
) -> Relation:
    """The sum of relations times factors. All inequalities must then point one way."""
    denominators = set(map(mul, map(_DENOMINATOR, rows), map(_DENOMINATOR, factors)))
    common = _fastest(common_multiple(denominators))
    largest = max(max(factors)[0], -min(factors)[0]) if factors else 0
    length = (common.bit_length() + largest.bit_length()) // BITS_PER_STEP
    allowance.spend(sum(map(_STEPS, rows)) * (1 + length))
    total: dict[int, int] = {}
    so_far, sense, b = total.get, EQUAL, 0
    for (name, d, terms, own, side, _), (p, q) in zip(rows, factors, strict=True):
        if not p:
            continue
        if own and (direction := own if p > 0 else -own) != sense:
            if sense:
                what = f"the multiplier of {quoted(name)} turns it against those before it"
                raise mismatch(what, SYMBOLS[sense * own], ZERO, mpq(p, q))
            sense = direction
        weight = common // (d * q) * p
        b += side * weight
        for j, a in terms:
            total[j] = so_far(j, 0) + a * weight
    unit = mpq(1, common)
    return Relation("", {j: unit * a for j, a in total.items() if a}, sense, unit * b)


def _fastest(value: mpz) -> int:
    whole: int = int(value) if value.bit_length() <= _SHORT else value
    return whole
