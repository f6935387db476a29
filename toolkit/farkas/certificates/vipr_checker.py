"""The checker of VIPR proofs. It is fed one solution and one derivation at a time.

Invariant: a derived constraint holds at every feasible point that satisfies its assumptions and
is strictly better than all the solutions. So a derived bound is a bound on the optimum only if
no solution passes it, and a derived absurdity shows infeasibility only if there is no solution.
"""

from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import compress
from operator import itemgetter
from typing import NamedTuple, TypeAlias

from gmpy2 import mpq

from farkas.certificates import vipr_rules as rules
from farkas.certificates.allowance import BITS_PER_STEP, RATIONAL_STEPS, Allowance, bits_of
from farkas.certificates.verdict import Refusal, mismatch
from farkas.certificates.vipr_assumptions import NOTHING, Assumptions, members, union, without
from farkas.certificates.vipr_rules import (
    AT_LEAST,
    AT_MOST,
    EQUAL,
    SYMBOLS,
    IntegerProgram,
    Relation,
)
from farkas.certificates.vipr_solutions import SolutionTest
from farkas.certificates.vipr_sums import Adder, Ratio
from farkas.model.numbers import ONE, ZERO, Sparse, quoted


class Range(NamedTuple):
    """The claim lower ≤ optimum ≤ upper. None is an infinite end."""

    lower: mpq | None
    upper: mpq | None


@dataclass(frozen=True)
class Assumed:
    """`asm`"""


class Combined(NamedTuple):
    """`lin`, or with rounding `rnd`"""

    indices: Sequence[int]
    multipliers: Sequence[Ratio]
    rounding: bool = False


class Completed(NamedTuple):
    """`lin weak`: a combination, plus the multiples of bounds that give the claimed terms."""

    partial: Combined
    bound: Callable[[int, int], int]
    """For a variable and a sense, proposes the index of a bound. It is not trusted."""


@dataclass(frozen=True)
class Unsplit:
    """`uns`: for each of two branches, the index of its conclusion and of its assumption."""

    branches: tuple[tuple[int, int], tuple[int, int]]


@dataclass(frozen=True)
class Cutoff:
    """`sol`"""


class Weak(NamedTuple):
    """`lin weak`: a combination that lacks some multiples of bounds on variables."""

    partial: Combined
    bounds: dict[tuple[int, int], int]
    """For a variable and a sense, the index of a bound that the step offers."""


class Incomplete(NamedTuple):
    """`lin incomplete`: some combination of these constraints and those of the model."""

    indices: Sequence[int]


Reason: TypeAlias = Assumed | Combined | Completed | Unsplit | Cutoff
Step: TypeAlias = Reason | Weak | Incomplete


_NUMERATOR = itemgetter(0)
_CACHED_DERIVATIONS = 2048
"""How many constraints are kept in integers too, beyond the number of those in the model."""


class Checker:
    """Checks a claim about a model: a range, or with None that it is infeasible.

    Each method raises `Refusal` if its part of the proof does not hold.
    """

    def __init__(self, model: IntegerProgram, claim: Range | None, allowance: Allowance) -> None:
        self.model, self.claim, self.allowance = model, claim, allowance
        # A constraint may stand for the whole objective by one word.
        allowance.spend(RATIONAL_STEPS * sum([len(each.terms) for each in model.constraints]))
        self.facts = dict(enumerate(model.constraints))
        """The constraints that may still be cited, by index."""
        self.assumptions: dict[int, Assumptions] = {}
        """What each of them rests on, unless that is nothing."""
        self.count = len(self.facts)
        self._adder = Adder(self.fact, self.count + _CACHED_DERIVATIONS, allowance)
        self.best: mpq | None = None
        self._better = AT_LEAST if model.maximize else AT_MOST
        self._least_gain = ZERO if rules.why_fractional(model, model.objective) else ONE
        self._expiring: defaultdict[int, list[int]] = defaultdict(list)
        self._last: tuple[Relation, Assumptions] = Relation("", {}, EQUAL, ZERO), NOTHING

    @cached_property
    def _solutions(self) -> SolutionTest:
        return SolutionTest(self.model, self.allowance)

    def add_solution(self, x: Sparse) -> None:
        """Check that a point is feasible. All solutions come before the first derivation."""
        value = self._solutions.value_of(x)
        if self.claim is None:
            raise Refusal("it is feasible, but the claim is that no point is")
        self.allowance.spend(bits_of(self.best or ZERO) // BITS_PER_STEP)
        if self.best is None or (value - self.best) * self._better > 0:
            self.best = value

    def derive(self, claimed: Relation, reason: Reason, last_use: int | None) -> None:
        """Check a derivation, and forget the constraints that were needed only up to here."""
        self.allowance.spend(len(claimed.terms))
        assumptions = self._assumptions(claimed, reason)
        self._last = claimed, assumptions
        self.facts[self.count] = claimed
        if assumptions:
            self.assumptions[self.count] = assumptions
        if last_use is not None:
            self._expiring[max(last_use, self.count)].append(self.count)
        for index in self._expiring.pop(self.count, ()):
            del self.facts[index]
            self.assumptions.pop(index, None)
            self._adder.forget(index)
        self.count += 1

    def conclude(self) -> None:
        """Check that the solutions and the last derivation add up to the claim."""
        if self.claim is None:
            self._check_last(Relation("", {}, AT_LEAST, ONE), "is no absurdity")
            return
        primal, dual = self.claim if self.model.maximize else reversed(self.claim)
        for end, sense in ((primal, self._better), (dual, -self._better)):
            if end is None or self.best is None:
                continue
            if not Relation("", {}, sense, end).admits(self.best):
                raise mismatch("the value of the best solution", SYMBOLS[sense], end, self.best)
        if primal is not None and self.best is None:
            raise Refusal("it takes a solution to prove this range, and there is none")
        if dual is not None:
            bound = Relation("", self.model.objective, -self._better, dual)
            self._check_last(bound, "does not give the bound")

    def fact(self, index: int) -> Relation:
        """The constraint with this index."""
        if (fact := self.facts.get(index)) is not None:
            self.allowance.spend(len(fact.terms) + bits_of(fact.b) // BITS_PER_STEP)
            return fact
        if index == self.count:
            raise Refusal("it refers to itself")
        why = "was discarded" if 0 <= index < self.count else "does not come before it"
        raise Refusal(f"it refers to index {index}, which {why}")

    def _check_last(self, wanted: Relation, fault: str) -> None:
        relation, assumptions = self._last
        what = f"the last constraint {quoted(relation.name)}" if relation.name else "an empty proof"
        if assumptions:
            first = min(members(assumptions))
            raise Refusal(f"{what} still rests on the assumption with index {first}")
        rules.check_implies(self.model, relation, wanted, f"{what} {fault}")

    def _assumptions(self, claimed: Relation, reason: Reason) -> Assumptions:
        """What `claimed` rests on, if the reason yields it."""
        match reason:
            case Combined():
                indices, multipliers, rounding = reason
                derived = self._adder.sum_of(indices, multipliers)
                if rounding:
                    derived = rules.rounded(self.model, derived, claimed.sense)
                rules.check_implies(self.model, derived, claimed, "rnd" if rounding else "lin")
                return self._resting_on(compress(indices, map(_NUMERATOR, multipliers)))
            case Completed((indices, multipliers, _), bound):
                derived, bounds = self._completed(
                    self._adder.sum_of(indices, multipliers), claimed, bound
                )
                rules.check_implies(self.model, derived, claimed, "weak")
                return self._resting_on([*compress(indices, map(_NUMERATOR, multipliers)), *bounds])
            case Assumed():
                return frozenset([self.count])
            case Unsplit(branches):
                ends, sides = zip(*branches, strict=True)
                rules.check_split(self.model, *map(self.fact, sides))
                for branch in map(self.fact, ends):
                    rules.check_implies(self.model, branch, claimed, f"uns {quoted(branch.name)}")
                one, other = [without(self._resting_on([end]), side) for end, side in branches]
                return union(one, other, self.allowance)
            case Cutoff():
                if self.best is None:
                    raise Refusal("sol: there is no solution to take a cutoff from")
                self.allowance.spend(bits_of(self.best) // BITS_PER_STEP)
                # A better point gains at least 1 if the objective takes only integer values.
                bound = self.best + self._better * self._least_gain
                cutoff = Relation("", self.model.objective, self._better, bound)
                rules.check_implies(self.model, cutoff, claimed, "sol")
                return NOTHING

    def _completed(
        self, partial: Relation, claimed: Relation, bound: Callable[[int, int], int]
    ) -> tuple[Relation, list[int]]:
        """The sum with the terms of `claimed`, and the indices of the bounds that went into it."""
        if partial.absurd or claimed.sense == EQUAL or partial.sense == -claimed.sense:
            return partial, []
        b, used = partial.b, []
        self.allowance.spend(RATIONAL_STEPS * (len(partial.terms) + len(claimed.terms)))
        for j in {**partial.terms, **claimed.terms}:
            if missing := claimed.terms.get(j, ZERO) - partial.terms.get(j, ZERO):
                sense = claimed.sense if missing > ZERO else -claimed.sense
                used.append(bound(j, sense))
                if (value := rules.bound_in(fact := self.fact(used[-1]), j, sense)) is None:
                    wanted = rules.bound_name(self.model, j, sense)
                    raise Refusal(f"weak: {quoted(fact.name)} is no {wanted}")
                b += missing * value
        self.allowance.spend(len(used) * (bits_of(b) // BITS_PER_STEP))
        return Relation("", claimed.terms, claimed.sense, b), used

    def _resting_on(self, indices: Iterable[int]) -> Assumptions:
        """The union of their assumptions."""
        total: Assumptions = NOTHING
        for each in filter(None, map(self.assumptions.get, indices)):
            total = union(total, each, self.allowance)
        return total
