"""Test mathematical statements on random instances, with exact verdicts.

>>> @statement("am-gm", gist="A product is at most the square of the mean", mutant="strictly")
... def means(t):
...     a, b = t.rational(), t.rational()
...     return t.either(at_most, mutant=less)(a * b, ((a + b) / 2) ** 2)
>>> means.check().violations, means.check(mutated=True).violations > 0
(0, True)
"""

from proofs_check.claims import Claim, all_of, at_most, ball, equal, holds, less
from proofs_check.enumeration import exhaust
from proofs_check.fitting import fit_constant
from proofs_check.registry import Statement, statement
from proofs_check.statistics import frequency, growth
from proofs_check.testing import assert_holds
from proofs_check.trial import Trial

__all__ = [
    "Claim",
    "Statement",
    "Trial",
    "all_of",
    "assert_holds",
    "at_most",
    "ball",
    "equal",
    "exhaust",
    "fit_constant",
    "frequency",
    "growth",
    "holds",
    "less",
    "statement",
]
