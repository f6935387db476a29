"""lp_solve's LP files: the limits that a relation puts on its terms, and which are infinite."""

from dataclasses import dataclass, field
from typing import NamedTuple

from gmpy2 import mpq

from farkas.formats.models.draft import INFINITE_BOUND, INFINITY, Draft
from farkas.formats.models.lp_tokens import MIRRORED
from farkas.model.errors import InputError
from farkas.model.numbers import ONE, ZERO, Sparse

_LEAST_INFINITE, _MOST_INFINITE = mpq(1e30) - 2**46, mpq(1e30) + 2**46
"""lp_solve computes in doubles, and the numbers between these round to its infinity, 1e30."""

_UNSET_LOWER = -10 * _LEAST_INFINITE
"""lp_solve's marker for a lower bound that is not stated. It loses a bound at or below this."""

LOST_RANGE = "the range on {} is read as written; lp_solve loses it after a limit beyond 1e30"


@dataclass
class Sum:
    """One side of a relation."""

    terms: Sparse = field(default_factory=dict)
    constant: mpq = ZERO
    mentions: list[str] = field(default_factory=list)
    """Each use of a variable: `x + x >= 1` is a row, where `2 x >= 1` is a bound."""


class StatedRelation(NamedTuple):
    """A sum, and the pairs of `<`, `>` or `=` and a constant that limit it, as written."""

    body: Sum
    limits: list[tuple[str, mpq]]
    line: int

    def sides(
        self, name: str, draft: Draft, factor: mpq | None = None
    ) -> tuple[mpq | None, mpq | None]:
        """The two limits of the terms, or of a bound's variable whose coefficient is `factor`.

        A limit that is not stated is None.
        """
        if len(self.limits) == 2:
            self._warn_of_range(name, draft, is_row=factor is None)
        lower = upper = None
        for relation, written in self.limits:
            limit = self._limit(written, factor or ONE, name, draft)
            if factor and factor < 0:
                relation = MIRRORED[relation]
            lower, upper = lower if relation == "<" else limit, upper if relation == ">" else limit
            if factor and relation == ">" and self._moved(written, factor) <= _UNSET_LOWER:
                template = "{} has no lower bound; lp_solve would lose one of -1e31 or less"
                draft.warn(self.line, template, name)
        return lower, upper

    def _warn_of_range(self, name: str, draft: Draft, is_row: bool) -> None:
        """Warn of the two kinds of range that lp_solve does not read as they are written."""
        _, last = self.limits[1]
        if self.body.constant and -_LEAST_INFINITE < last < 0:
            template = "the range on {} is read as written; lp_solve misplaces its constant's sign"
            draft.warn(self.line, template, name)
        if is_row and self.opens_past_infinity():
            draft.warn(self.line, LOST_RANGE, name)

    def opens_past_infinity(self) -> bool:
        """Whether the first limit is beyond 1e30, so that lp_solve loses a row's second one."""
        return bool(abs(self._moved(self.limits[0][1], ONE)) > _MOST_INFINITE)

    def _moved(self, written: mpq, factor: mpq) -> mpq:
        """The limit once the constant is subtracted and the factor divided out; inf is 1e30."""
        if type(written) is float:
            written = INFINITE_BOUND if written > 0 else -INFINITE_BOUND
        return (written - self.body.constant) / factor

    def _limit(self, written: mpq, factor: mpq, name: str, draft: Draft) -> mpq:
        """lp_solve compares the moved limit with 1e30, not the written one."""
        moved = self._moved(written, factor)
        infinite = abs(moved) >= _LEAST_INFINITE
        if type(written) is float:
            if not infinite:
                template = "the limit on {} stays infinite; lp_solve would compute with 1e30"
                draft.warn(self.line, template, name)
            return written if factor > 0 else -written
        if infinite != (abs(written) >= _LEAST_INFINITE):
            result = "infinite" if infinite else "finite"
            template = f"the limit on {{}} is {result}: it is simplified, then compared with 1e30"
            draft.warn(self.line, template, name)
        elif not infinite:
            draft.warn_if_huge(self.line, name, max(abs(written), abs(moved)))
        return (INFINITY if moved > 0 else -INFINITY) if infinite else moved


def relation_of(sums: list[Sum], relations: list[str], line: int) -> StatedRelation:
    """Two or three sums with the relations between them, with all variables on the left."""
    if len(sums) == 3:
        first, body, last = sums
        if first.mentions or last.mentions:
            raise InputError("only the middle of a range may hold variables; is a ';' missing?")
        if relations[0] != relations[1] or "=" in relations:
            raise InputError("the two relations of a range must both be <= or both be >=")
        limits = [(MIRRORED[relations[0]], first.constant), (relations[1], last.constant)]
    else:
        (body, other), relation = sums, relations[0]
        if other.mentions and not body.mentions:
            body, other, relation = other, body, MIRRORED[relation]
        for j, value in other.terms.items():
            body.terms[j] = body.terms.get(j, ZERO) - value
        body.mentions += other.mentions
        limits = [(relation, other.constant)]
    if type(body.constant) is float:
        raise InputError("infinity can only be the limit of a sum of variables")
    return StatedRelation(body, limits, line)
