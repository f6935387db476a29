"""The proof that the model in a VIPR file is a given one, up to the scale of its objective."""

import re
from collections.abc import Hashable, Iterable, Sequence, Set
from dataclasses import replace
from typing import NamedTuple, TypeAlias

from gmpy2 import mpq

from farkas.certificates.allowance import BITS_PER_STEP, bits_of
from farkas.certificates.verdict import Refusal, mismatch
from farkas.certificates.vipr_checker import Range
from farkas.certificates.vipr_rules import (
    AT_LEAST,
    AT_MOST,
    EQUAL,
    IntegerProgram,
    Relation,
    check_same_terms,
)
from farkas.model.numbers import ONE, ZERO, quoted
from farkas.model.program import LinearProgram

SCIP_PREFIX = "t_"
"""What SCIP puts before the name of each variable of the problem that it works on."""

_Inequalities: TypeAlias = dict[Hashable, tuple[mpq, Hashable]]
"""For each normal a, the least b of the inequalities a·x ≤ b, and the label of that row."""


class ObjectiveMap(NamedTuple):
    """The problem's objective is factor·(the file's) + shift; factor < 0 swaps max and min."""

    factor: mpq = ONE
    shift: mpq = ZERO
    relaxation: bool = False
    """True if the file drops the problem's integrality."""

    def translated(self, claim: Range) -> Range:
        """A range of the file's objective as one of the problem's."""
        ends = [None if end is None else self.factor * end + self.shift for end in claim]
        return Range(*(ends if self.factor > 0 else reversed(ends)))


def as_word(name: str) -> str:
    r"""A name as one word of ASCII that opens no comment. Different names stay different.

    >>> print(as_word("5% fat"))
    5\u0025\u0020fat
    """

    def escape(match: re.Match[str]) -> str:
        code = ord(match[0])
        return f"\\u{code:04x}" if code < 0x10000 else f"\\U{code:08x}"

    return re.sub(r"[^!-~]|[%\\]", escape, name) or "\\"


def steps_to_compare(model: IntegerProgram) -> int:
    """What long numbers add to `check_same_problem`, which divides each row by a coefficient."""
    rows = [model.objective, *[each.terms for each in model.constraints]]
    return sum([len(row) * max(map(bits_of, row.values())) // BITS_PER_STEP for row in rows if row])


def check_same_problem(
    model: IntegerProgram, problem: LinearProgram, with_objective: bool, may_omit_rows: bool = False
) -> ObjectiveMap:
    """Both have the same points under a pairing of their variables, and the same best ones.

    A file with no integer variable may instead be the problem's relaxation. With
    `may_omit_rows` it may have more points, so only a bound on all of them carries over.
    """
    model, constant = _without_constant(model, problem.n)
    if len(model.names) != problem.n:
        raise Refusal(f"it has {len(model.names)} variables, not {problem.n}")
    pairing = _pairing(model.names, [column.name for column in problem.columns])
    if model.integers and (odd := {pairing[j] for j in problem.integers} ^ set(model.integers)):
        here, there = "an integer", "continuous"
        if min(odd) not in model.integers:
            here, there = there, here
        name = quoted(model.names[min(odd)])
        raise Refusal(f"its variable {name} is {here}, and the problem's is {there}")
    scaling = (
        _same_objective(model, constant, problem, pairing) if with_objective else ObjectiveMap()
    )
    stated = _inequalities([(each.name, each) for each in model.constraints], model.integers)
    rows = []
    for row in problem.rows:
        terms = {pairing[j]: a for j, a in row.terms.items()}
        rows.append((row.label, Relation("", terms, EQUAL if row.equation else AT_MOST, row.b)))
    wanted = _inequalities(rows, model.integers)
    for normal, (b, label) in wanted.items():
        if not may_omit_rows and (normal not in stated or stated[normal][0] > b):
            raise Refusal(f"it lacks or alters the problem's row {quoted(label)}")
    for normal, (b, label) in stated.items():
        if normal not in wanted or wanted[normal][0] > b:
            raise Refusal(f"its constraint {quoted(label)} is not a row of the problem")
    return scaling._replace(relaxation=bool(problem.integers and not model.integers))


def _same_objective(
    model: IntegerProgram, constant: mpq, problem: LinearProgram, pairing: Sequence[int]
) -> ObjectiveMap:
    """SCIP minimises, drops the constant, and may scale the costs to coprime integers."""
    costs = {pairing[j]: c for j, c in (problem.objective or {}).items()}
    sign = ONE if model.maximize == problem.maximize else -ONE
    factor = next((costs[j] / c for j, c in model.objective.items() if j in costs), sign)
    scaled = {j: c / factor for j, c in costs.items()}
    check_same_terms(model, model.objective, scaled, "the objective")
    if factor * sign < 0:
        raise Refusal("the sense of the objective differs")
    if constant and factor * constant != problem.constant:
        raise mismatch("the constant", "=", factor * constant, problem.constant)
    return ObjectiveMap(factor, problem.constant - factor * constant)


def _without_constant(model: IntegerProgram, n: int) -> tuple[IntegerProgram, mpq]:
    """One more variable, whose only constraint sets it to 1, is the objective's constant."""
    uses = [(each.terms, each.sense, each.b) for each in model.constraints if n in each.terms]
    if len(model.names) != n + 1 or uses != [({n: ONE}, EQUAL, ONE)]:
        return model, ZERO
    rest = replace(
        model,
        names=model.names[:n],
        integers={j for j in model.integers if j != n},
        objective={j: c for j, c in model.objective.items() if j != n},
        constraints=[each for each in model.constraints if n not in each.terms],
    )
    return rest, model.objective.get(n, ZERO)


def _pairing(words: Sequence[str], names: Sequence[str]) -> Sequence[int]:
    """Where each column stands in the file: by name if all match, else by position.

    Any one-to-one pairing is sound, because the rows and the objective are compared under it.
    """
    positions = {word: j for j, word in enumerate(words)}
    for spell in (as_word, str, SCIP_PREFIX.__add__):
        pairing = [positions[word] for word in map(spell, names) if word in positions]
        if len(set(pairing)) == len(names):
            return pairing
    return range(len(names))


def _inequalities(rows: Iterable[tuple[Hashable, Relation]], integers: Set[int]) -> _Inequalities:
    """The rows as inequalities whose first coefficient is ±1, leaving out 0 ≤ b if that is true.

    So a row with one variable is a bound, and on an integer variable it is rounded.
    """
    tightest: _Inequalities = {}
    for label, (_, terms, sense, side) in rows:
        scale = 1 / abs(terms[min(terms)]) if terms else ONE
        for factor, skipped in ((scale, AT_LEAST), (-scale, AT_MOST)):
            b = factor * side
            if sense == skipped or (not terms and b >= 0):
                continue
            if len(terms) == 1 and min(terms) in integers:
                b = mpq(b.numerator // b.denominator)
            normal = frozenset([(j, factor * a) for j, a in terms.items()])
            if normal not in tightest or b < tightest[normal][0]:
                tightest[normal] = b, label
    return tightest
