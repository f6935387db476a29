"""A program without the unused rows of its blocks and scaled, and the way back for its proofs."""

from collections.abc import Sequence

from farkas.certificates.semidefinite import DualMatrix, Squares
from farkas.model.numbers import Vector
from farkas.model.outcomes import Multipliers
from farkas.model.run import tick
from farkas.model.semidefinite import Pencil, SemidefiniteProgram, Symmetric
from farkas.rational.sdp_scaling import SdpScaling, congruent, times_power
from farkas.sdp.region import ExactPoint, FloatProgram
from farkas.sdp.squares import exact_squares


class Compacted:
    """`program` lacks the rows, columns and blocks of `original` in which all matrices are 0."""

    def __init__(self, original: SemidefiniteProgram) -> None:
        self.original = original
        self.kept = {k: rows for k, each in enumerate(original.pencils) if (rows := _used(each))}
        """For each block that stays, the rows that do."""
        pencils = [_restricted(original.pencils[k], rows) for k, rows in self.kept.items()]
        self.program = SemidefiniteProgram(original.linear, tuple(pencils))

    def squares(self, factors: Sequence[Squares]) -> tuple[Squares, ...]:
        """Factors for the original blocks."""
        lifted = [Squares()] * len(self.original.pencils)
        for (k, used), (weights, rows) in zip(self.kept.items(), factors, strict=True):
            placed, order = dict(zip(used, rows, strict=True)), self.original.pencils[k].order
            lifted[k] = Squares(weights, tuple([placed.get(i, ()) for i in range(order)]))
        return tuple(lifted)

    def matrices(self, matrices: Sequence[Symmetric]) -> list[Symmetric]:
        """Matrices for the original blocks."""
        lifted: list[Symmetric] = [{} for _ in self.original.pencils]
        for (k, used), matrix in zip(self.kept.items(), matrices, strict=True):
            lifted[k] = {(used[i], used[j]): a for (i, j), a in matrix.items()}
        return lifted


class ReducedSdp:
    """`program` is the compacted one, scaled. Its exact points become proofs about the original.

    An exact point is lost, as None, if it needs an exact factor that is too long.
    """

    def __init__(self, compacted: Compacted, scaling: SdpScaling) -> None:
        self._compacted, self.scaling = compacted, scaling
        self.program = scaling.apply(compacted.program)

    def primal(
        self, region: FloatProgram, exact_point: ExactPoint
    ) -> tuple[Vector, tuple[Squares, ...]] | None:
        """The point or ray, with a factor for each block."""
        exponents = [[-d for d in block] for block in self.scaling.blocks]
        squares = self._squares(region, exact_point, exponents, -self.scaling.columns[-1])
        return None if squares is None else (self.scaling.point(exact_point.point), squares)

    def dual(
        self, region: FloatProgram, exact_point: ExactPoint
    ) -> tuple[Multipliers, tuple[DualMatrix, ...]] | None:
        """The multipliers of the rows and of the blocks."""
        blocks, shift = self.scaling.blocks, -2 * self.scaling.objective
        if (squares := self._squares(region, exact_point, blocks, shift)) is None:
            return None
        rows = self._compacted.original.linear.rows
        weighted = zip(rows, exact_point.point, self.scaling.rows, strict=False)
        multipliers = tuple([(row, times_power(y, 2 * d + shift)) for row, y, d in weighted if y])
        pairs = zip(region.pencils, blocks, strict=True)
        matrices = [congruent(pencil.at(exact_point.point), D, shift) for pencil, D in pairs]
        return multipliers, tuple(map(DualMatrix, self._compacted.matrices(matrices), squares))

    def _squares(
        self,
        region: FloatProgram,
        exact_point: ExactPoint,
        blocks: Sequence[Sequence[int]],
        shift: int,
    ) -> tuple[Squares, ...] | None:
        """Factors of 2^shift·D·M·D, for each matrix M of the exact point."""
        lifted = []
        for pencil, squares, D in zip(region.pencils, exact_point.squares, blocks, strict=True):
            weights, rows = squares
            if (least := min(D)) != max(D):  # a diagonally dominant rest would not stay so
                if (factor := exact_squares(pencil.at(exact_point.point), pencil.order)) is None:
                    return None
                pairs = zip(factor.rows, D, strict=True)
                weights = factor.weights
                rows = tuple([tuple([a << (d - least) for a in row]) for row, d in pairs])
            weights = tuple([times_power(weight, 2 * least + shift) for weight in weights])
            lifted.append(Squares(weights, rows))
        return self._compacted.squares(lifted)


def _used(pencil: Pencil) -> list[int]:
    matrices = (pencil.constant, *pencil.terms.values())
    return sorted({i for matrix in matrices for place, a in matrix.items() if a for i in place})


def _restricted(pencil: Pencil, used: list[int]) -> Pencil:
    if len(used) == pencil.order:
        return pencil
    number = {i: k for k, i in enumerate(used)}

    def renumbered(matrix: Symmetric) -> Symmetric:
        tick()
        return {(number[i], number[j]): a for (i, j), a in matrix.items() if a}

    terms = {j: renumbered(matrix) for j, matrix in pencil.terms.items()}
    return Pencil(len(used), renumbered(pencil.constant), terms)
