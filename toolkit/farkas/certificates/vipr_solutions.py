"""Testing the solutions of a VIPR file, at a cost that follows their nonzero entries."""

from collections import defaultdict

from gmpy2 import mpq

from farkas.certificates.allowance import (
    BITS_PER_STEP,
    RATIONAL_STEPS,
    Allowance,
    bits_of,
    common_multiple,
)
from farkas.certificates.verdict import Refusal, mismatch
from farkas.certificates.vipr_rules import SYMBOLS, IntegerProgram
from farkas.model.numbers import ZERO, Sparse, brief, quoted

_OBJECTIVE = -1
"""Its place among the constraints' indices."""


class SolutionTest:
    """The model by columns."""

    def __init__(self, model: IntegerProgram, allowance: Allowance) -> None:
        self._model, self._allowance = model, allowance
        self._columns: defaultdict[int, list[tuple[int, mpq]]] = defaultdict(list)
        self._steps: defaultdict[int, int] = defaultdict(int)
        """What it costs to use each column."""
        rows = [(i, each.terms, each.b) for i, each in enumerate(model.constraints)]
        for i, terms, b in [(_OBJECTIVE, model.objective, ZERO), *rows]:
            steps = RATIONAL_STEPS + bits_of(b) // BITS_PER_STEP
            for j, a in terms.items():
                self._columns[j].append((i, a))
                self._steps[j] += steps + bits_of(a) // BITS_PER_STEP
        self._violated_by_zero = [
            i for i, each in enumerate(model.constraints) if not each.admits(ZERO)
        ]

    def value_of(self, x: Sparse) -> mpq:
        """The objective at a point. Raises `Refusal` unless the point is feasible."""
        model = self._model
        for j, value in x.items():
            if j in model.integers and value.denominator != 1:
                raise Refusal(f"the integer variable {quoted(model.names[j])} is {brief(value)}")
        denominator = common_multiple({value.denominator for value in x.values()})
        sums: Sparse = {}
        for j, value in x.items():
            length = (denominator.bit_length() + bits_of(value)) // BITS_PER_STEP
            self._allowance.spend(self._steps[j] + (1 + len(self._columns[j])) * length)
            numerator = value.numerator * (denominator // value.denominator)
            for i, a in self._columns[j]:
                sums[i] = sums.get(i, ZERO) + a * numerator
        objective = sums.pop(_OBJECTIVE, ZERO) / denominator
        # A constraint that x does not touch has the value 0. The first that forbids it will do.
        if (i := next((i for i in self._violated_by_zero if i not in sums), -1)) >= 0:
            sums[i] = ZERO
        for i in sorted(sums):
            each = model.constraints[i]
            if not each.admits(value := sums[i] / denominator):
                what = f"it violates {quoted(each.name)}"
                raise mismatch(what, SYMBOLS[each.sense], each.b, value)
        return objective
