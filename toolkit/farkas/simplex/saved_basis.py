"""A basis that is kept with a result, so that a similar LP can start from it."""

from collections.abc import Sequence
from dataclasses import dataclass

from farkas.model.numbers import Sparse
from farkas.simplex.form import BasisStatus, BoundedForm


@dataclass(frozen=True)
class SavedBasis:
    """The statuses of the columns, and those of the rows with their coefficients."""

    columns: bytes
    statuses: bytes
    rows: tuple[Sparse, ...]

    @classmethod
    def of(cls, form: BoundedForm, basis: Sequence[int]) -> "SavedBasis":
        return cls(bytes(basis[: form.n]), bytes(basis[form.n :]), tuple(form.rows))

    def fitted(self, form: BoundedForm) -> list[int]:
        """The basis for this form, in which new rows are basic and new columns are not.

        If a tight row is gone, too many variables are basic. The solvers repair that.
        """
        columns = self.columns[: form.n].ljust(form.n, bytes([BasisStatus.LOWER]))
        pairs = enumerate(zip(self.rows, form.rows, strict=False))
        same = next((i for i, (old, new) in pairs if old != new), None)
        same = min(len(self.rows), len(form.rows)) if same is None else same
        moved: dict[frozenset[object], list[int]] = {}
        for row, status in zip(self.rows[same:], self.statuses[same:], strict=True):
            moved.setdefault(frozenset(row.items()), []).append(status)
        rest = [
            (moved.get(frozenset(row.items())) or [BasisStatus.BASIC]).pop(0)
            for row in form.rows[same:]
        ]
        return form.valid_statuses([*columns, *self.statuses[:same], *rest])
