"""From a proof of infeasibility to an irreducible set of conflicting rows.

Extend each row by one entry, so that the weighted sum is (0, negative), and write that sum with
independent rows (Carathéodory). Without the extra entry these rows have just one dependency, and
it uses them all. So the left-hand sides of a proper subset are independent and can take any
values: no such subset conflicts, whatever signs its equations are given.
"""

from dataclasses import replace
from typing import TypeGuard

from gmpy2 import mpq

from farkas.certificates.proofs import Certificate, Infeasible, Motzkin
from farkas.model.numbers import ONE, ZERO, Sparse, dot, over_common_denominator
from farkas.rational.caratheodory import basic_solution
from farkas.rational.echelon import Echelon
from farkas.rational.sparse import add_multiple, scaled

_EXTRA = -1
"""The index of the extra entry, which no variable has."""


def is_reducible(certificate: Certificate) -> TypeGuard[Infeasible | Motzkin]:
    """Whether `irreducible` applies. A Held-Karp proof also prices edges that it does not list."""
    refutes = isinstance(certificate, Infeasible | Motzkin)
    return refutes and certificate.statement.kind != "held-karp"


def irreducible(certificate: Infeasible | Motzkin) -> Infeasible | Motzkin:
    """The same valid claim, with coprime integer multipliers on an irreducible set of rows."""
    used = [(row, y) for row, y in certificate.multipliers if y]
    signs = [1 if y > 0 else -1 for _, y in used]
    weights = {i: abs(y) * ONE for i, (_, y) in enumerate(used)}
    rows = {
        i: scaled(_extended(row.terms, row.b), signs[i] * ONE) for i, (row, _) in enumerate(used)
    }
    if not dot(weights, [row.get(_EXTRA, ZERO) for row in rows.values()]):  # 0 < 0
        step, remainder = Echelon(rows).express({_EXTRA: -ONE})
        if remainder:  # every dependency has Σ y·b = 0, so what must be kept is a strict row
            strict = {row.content() for row in getattr(certificate, "strict", ())}
            for i, (row, _) in enumerate(used):
                rows[i][_EXTRA] = -ONE if row.content() in strict else ZERO
                rows[i] = {j: a for j, a in rows[i].items() if a}
        else:  # the rows conflict even if none is strict
            length = min([ONE, *(weights[i] / -d for i, d in step.items() if d < 0)])
            add_multiple(weights, length, step)
    basic = sorted((i, y) for i, y in basic_solution(rows, weights).items() if y)
    # With one entry equal to 1, the numerators over the least denominator are coprime.
    integers, _ = over_common_denominator([y / basic[0][1] for _, y in basic])
    pairs = [(used[i][0], signs[i] * y * ONE) for (i, _), y in zip(basic, integers, strict=True)]
    return replace(certificate, multipliers=tuple(pairs))


def _extended(terms: Sparse, entry: mpq) -> Sparse:
    return {**terms, _EXTRA: entry} if entry else terms
