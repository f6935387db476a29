"""The pricing LP of LPBoost with decision stumps (DHHW §3.3)."""

from collections.abc import Hashable, Iterable, Sequence
from itertools import accumulate
from typing import Any

from gmpy2 import mpq

from farkas.certificates.intervals import root_above
from farkas.certificates.problems.base import LabelledProgram
from farkas.model.errors import InputError
from farkas.model.numbers import ONE, ZERO, Vector, as_sequence, exact_vector, quoted, table_rows
from farkas.model.row import Row
from farkas.model.wording import counted

_MOST_WEIGHT = 5
"""D·n: no sample weighs more than five times the average."""


class StumpProgram(LabelledProgram):
    """Maximise γ over weights 0 ≤ λ ≤ D on the n samples, with Σλ = 1 and a row for each stump.

    The row of the stump h is Σ yᵢ·h(xᵢ)·λᵢ ≤ -γ. The optimum is minus the best soft margin of a
    vote of stumps.
    """

    kind = "lpboost"
    radius: mpq

    def __init__(self, samples: Iterable[Any], labels: Iterable[Any], *, column: int = 0) -> None:
        self._origin = f"[labels in column {column}]" if column else ""
        self._features = _features(samples)
        self._signs = _signs(as_sequence(labels, "the labels"), len(self._features[0]))
        n = len(self._signs)
        self._cap = mpq(_MOST_WEIGHT, n)
        self.names = (f"gamma{self._origin}", *[f"lambda[{i}]" for i in range(1, n + 1)])
        self.objective = (ONE, *[ZERO] * n)
        self.known = [Row.from_terms(dict.fromkeys(range(1, n + 1), ONE), ONE, "sum", True)]
        for j, name in enumerate(self.names):
            self.known.append(Row.from_terms({j: -ONE}, ZERO if j else ONE, ("lower", name)))
            self.known.append(Row.from_terms({j: ONE}, self._cap if j else ONE, ("upper", name)))
        self.radius = root_above(n * self._cap**2 + 1)
        self._orders = [sorted(range(n), key=values.__getitem__) for values in self._features]
        self._ends = [
            [k == n - 1 or values[order[k]] < values[order[k + 1]] for k in range(n)]
            for values, order in zip(self._features, self._orders, strict=True)
        ]
        """For each feature and place in its order, whether a threshold fits after that place."""

    def __str__(self) -> str:
        features = counted(len(self._features), "feature", "features")
        origin = self._origin and f", {self._origin[1:-1]}"
        return f"LPBoost with stumps on {len(self._signs)} samples of {features}{origin}"

    def row_of(self, label: Hashable) -> Row:
        """Every feature, threshold and sign give a stump."""
        match label:
            case ("stump", int(j), threshold, int(sign)) if isinstance(threshold, int | mpq):
                if 0 <= j < len(self._features) and sign in (1, -1):
                    return self._stump_row(j, mpq(threshold), sign)
        raise ValueError(label)

    def violated_row(self, x: Vector) -> Row | None:
        """Try all stumps."""
        edge, stump = self._best_stump(x[1:])
        return self._stump_row(*stump) if x[0] + edge > 0 else None

    def _stump_row(self, j: int, threshold: mpq, sign: int) -> Row:
        terms = {0: ONE}
        for i, (value, y) in enumerate(zip(self._features[j], self._signs, strict=True), 1):
            terms[i] = ONE if (value <= threshold) == (y == sign) else -ONE
        return Row.from_terms(terms, ZERO, ("stump", j, threshold, sign))

    def _stump(self, j: int, place: int, edge: Any) -> tuple[int, mpq, int]:
        return j, self._features[j][self._orders[j][place]], 1 if edge >= 0 else -1

    def _best_stump(self, weights: Sequence[mpq]) -> tuple[mpq, tuple[int, mpq, int]]:
        """The greatest edge Σ yᵢ·h(xᵢ)·λᵢ and its stump, by prefix sums along each feature."""
        signed = [y * weight for y, weight in zip(self._signs, weights, strict=True)]
        total = sum(signed, ZERO)
        edges = (
            (2 * below - total, j, place)
            for j, order in enumerate(self._orders)
            for place, below in enumerate(accumulate(signed[i] for i in order))
            if self._ends[j][place]
        )
        edge, j, place = max(edges, key=lambda found: abs(found[0]))
        return abs(edge), self._stump(j, place, edge)


def _features(samples: Iterable[Any]) -> list[Vector]:
    rows = [
        exact_vector(row, f"samples[{i}]") for i, row in enumerate(table_rows(samples, "samples"))
    ]
    if not rows or not rows[0]:
        raise InputError("LPBoost needs samples with at least one feature")
    for i, row in enumerate(rows):
        if len(row) != len(rows[0]):
            raise InputError(f"samples[{i}] has {len(row)} features, samples[0] {len(rows[0])}")
    return list(zip(*rows, strict=True))


def _signs(labels: Sequence[Any], n: int) -> list[int]:
    if len(labels) != n:
        raise InputError(f"there are {n} samples but {len(labels)} labels")
    try:
        classes = list(dict.fromkeys(labels))
    except TypeError:
        raise InputError("each label must be a number or a text") from None
    if len(classes) != 2 or any(each != each for each in classes):  # NaN is no class
        found = ", ".join(quoted(str(each)) for each in classes[:4]) + ", …" * (len(classes) > 4)
        raise InputError(f"LPBoost needs exactly two classes, but the labels are {found}")
    return [1 if label == classes[0] else -1 for label in labels]
