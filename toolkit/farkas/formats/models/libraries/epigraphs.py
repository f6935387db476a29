"""Piecewise linear functions as extra columns and rows of an LP.

A maximum of affine forms becomes a column t with a row t ≥ form for each. That is exact where
lowering t to the maximum keeps every row true and the objective as good, which `require_convex`
checks on the coefficients themselves. This is the composition rule of disciplined convex
programming (DCP).
"""

import math
from collections.abc import Callable, Sequence

from gmpy2 import mpq

from farkas.formats.models.libraries.forms import AffineForm, total
from farkas.model.errors import InputError
from farkas.model.numbers import ONE, ZERO, Vector
from farkas.model.program import Column, Constraint

_Evaluation = Callable[[Sequence[mpq]], mpq]


class Epigraphs:
    """The columns that follow a model's own, and the rows that bound them from below."""

    def __init__(self, own: Sequence[Column] = ()) -> None:
        self.columns: list[Column] = []
        self.rows: list[Constraint] = []
        self.first = len(own)
        self._evaluations: list[_Evaluation] = []
        self._atoms: dict[int, str] = {}
        """For each column that stands for a convex function, the atom that it came from."""
        self._signed = {
            1: {j for j, each in enumerate(own) if each.lower is not None and each.lower >= 0},
            -1: {j for j, each in enumerate(own) if each.upper is not None and each.upper <= 0},
        }
        """The columns whose values are known to be nonnegative (1), and nonpositive (-1)."""

    def maximum(self, atom: str, pieces: Sequence[AffineForm]) -> AffineForm:
        """The largest of the pieces."""
        if any(each.infinity > 0 for each in pieces):
            return AffineForm({}, infinity=1)
        if not (pieces := [each for each in pieces if not each.infinity]):
            return AffineForm({}, infinity=-1)
        if len(pieces) == 1 or not any(each.terms for each in pieces):
            return max(pieces, key=lambda each: each.constant)
        nonnegative = any(self._has_sign(each, 1) for each in pieces)
        nonpositive = all(self._has_sign(each, -1) for each in pieces)
        return self._above(atom, pieces, nonnegative, nonpositive)

    def minimum(self, atom: str, pieces: Sequence[AffineForm]) -> AffineForm:
        """The least of the pieces."""
        return -self.maximum(atom, [-each for each in pieces])

    def absolute(self, atom: str, form: AffineForm) -> AffineForm:
        """|form|. A form that is not affine in the model's variables needs a known sign."""
        if form.infinity or not form.terms:
            return self.maximum(atom, [form, -form])
        if any(j in self._atoms for j in form.terms):
            nonnegative, nonpositive = self._has_sign(form, 1), self._has_sign(form, -1)
            if nonnegative and nonpositive:
                return AffineForm({})
            if nonnegative or nonpositive:
                return form if nonnegative else -form
        return self._above(atom, [form, -form], nonnegative=True, nonpositive=False)

    def sum_largest(self, atom: str, forms: Sequence[AffineForm], k: mpq) -> AffineForm:
        """The least k·q + Σ max(form − q, 0) over q, which the ⌈k⌉-th largest form attains."""
        forms = [each.finite() for each in forms]
        if k <= 0:
            raise InputError(f"{atom} needs a positive number of terms")
        if k >= len(forms):
            return total(forms)

        def threshold(x: Sequence[mpq]) -> mpq:
            return sorted(each.at(x) for each in forms)[-math.ceil(k)]

        if not any(each.terms for each in forms):
            q = AffineForm({}, threshold(()))
        else:
            q = AffineForm({self._add_column(atom, threshold): ONE})
        excess = [self.maximum(atom, [each + -q, AffineForm({})]) for each in forms]
        if not (result := total([AffineForm({}, k) * q, *excess])).terms:
            return result
        nonnegative, nonpositive = (all(self._has_sign(f, s) for f in forms) for s in (1, -1))
        return self._above(atom, [result], nonnegative, nonpositive)

    def require_convex(self, form: AffineForm) -> None:
        """Refuse a form that a column could lower by rising above the function it stands for."""
        for j, a in form.terms.items():
            if a < 0 and j in self._atoms:
                raise InputError(
                    f"this use of {self._atoms[j]} is not convex by the rules of DCP, "
                    "so it has no exact linear form"
                )

    def completed(self, x: Sequence[mpq | None]) -> Vector:
        """The point, with each of these columns that it lacks at the value of its function."""
        point = [*x, *[None] * (self.first + len(self.columns) - len(x))]
        for j, evaluate in enumerate(self._evaluations, self.first):
            if point[j] is None:
                point[j] = evaluate(point)
        return tuple(point)

    def _above(
        self, atom: str, pieces: Sequence[AffineForm], nonnegative: bool, nonpositive: bool
    ) -> AffineForm:
        for each in pieces:
            self.require_convex(each)
        j = self._add_column(atom, lambda x: max(each.at(x) for each in pieces))
        self._atoms[j] = atom
        if nonnegative:
            self._signed[1].add(j)
        if nonpositive:
            self._signed[-1].add(j)
        name, minus_t = self.columns[-1].name, AffineForm({j: -ONE})
        for k, each in enumerate(pieces):
            self.rows.append((each + minus_t).between(f"{name}.{k}", None, ZERO))
        return -minus_t

    def _add_column(self, atom: str, evaluate: _Evaluation) -> int:
        self.columns.append(Column(f"{atom}.{len(self.columns)}", None, None))
        self._evaluations.append(evaluate)
        return self.first + len(self.columns) - 1

    def _has_sign(self, form: AffineForm, sign: int) -> bool:
        """Whether sign·form ≥ 0 follows from the signs of its terms."""
        return sign * form.constant >= 0 and all(
            j in self._signed[sign if a > 0 else -sign] for j, a in form.terms.items()
        )
