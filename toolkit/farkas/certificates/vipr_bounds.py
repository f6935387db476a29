"""Choosing the bounds that complete VIPR's `weak` steps. The checker judges each choice."""

from collections.abc import Mapping

from gmpy2 import mpq

from farkas.certificates.verdict import Refusal
from farkas.certificates.vipr_checker import Checker
from farkas.certificates.vipr_rules import AT_LEAST, AT_MOST, Relation, bound_in, bound_name


class VariableBounds:
    """The tightest bounds on each variable that rest on no assumption and are never discarded."""

    def __init__(self, checker: Checker) -> None:
        self._checker = checker
        self._best: dict[tuple[int, int], tuple[mpq, int]] = {}
        """For a variable and a sense, the bound and its index."""
        for index, relation in enumerate(checker.model.constraints):
            self.note(index, relation)

    def note(self, index: int, relation: Relation) -> None:
        """Take in a constraint that the checker keeps to the end."""
        if len(relation.terms) != 1 or index in self._checker.assumptions:
            return
        (j,) = relation.terms
        for sense in (AT_LEAST, AT_MOST):
            value = bound_in(relation, j, sense)
            if value is not None and self._improves(j, sense, value):
                self._best[j, sense] = value, index

    def choose(self, offered: Mapping[tuple[int, int], int], j: int, sense: int) -> int:
        """The index of the bound that a step offers, unless a global one is as tight."""
        if (index := offered.get((j, sense))) is not None:
            value = bound_in(self._checker.fact(index), j, sense)
            if value is None or self._improves(j, sense, value):
                return index
        if (best := self._best.get((j, sense))) is None:
            wanted = bound_name(self._checker.model, j, sense)
            raise Refusal(f"weak: there is no {wanted} to complete it with")
        return best[1]

    def _improves(self, j: int, sense: int, value: mpq) -> bool:
        best = self._best.get((j, sense))
        return best is None or sense * (value - best[0]) > 0
