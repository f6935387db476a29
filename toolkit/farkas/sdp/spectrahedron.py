"""The set of a semidefinite program, seen through an eigenvector oracle (DHHW §3.3)."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
from scipy.linalg import solve_triangular

from farkas.convex.frame import FAR, AffineHull, unit_row
from farkas.floating.pacing import need_time_to_factor
from farkas.floating.stack import Doubles
from farkas.model.numbers import ONE, ZERO
from farkas.model.semidefinite import SemidefiniteProgram
from farkas.sdp import thresholds
from farkas.sdp.floats import FloatPencil


class EigenCut(NamedTuple):
    """The row a·y ≤ b, which says vᵀ·F(y)·v ≥ 0 of a pencil F, or is a linear row."""

    a: Doubles
    b: float
    source: int
    """The position of the pencil, or of the row among the inequalities; −1 for any other row."""
    v: Doubles | None


class Spectrahedron:
    """In coordinates y of the equations' hull. Every pencil and row is scaled to size 1."""

    def __init__(self, program: SemidefiniteProgram) -> None:
        rows, n = program.linear.rows, program.linear.n
        self.frame = frame = AffineHull(n, [row for row in rows if row.equation])
        self.pencils: list[FloatPencil] = []
        self.spans: list[float] = []
        """For each pencil, how large a variable must be for its term to match the constant."""
        for pencil in program.pencils:
            steepest = max(
                (abs(a) for M in pencil.terms.values() for a in M.values()), default=ZERO
            )
            scale = max([steepest, *map(abs, pencil.constant.values())]) or ONE
            self.pencils.append(FloatPencil(pencil, n, scale))
            self.spans.append(float(min(scale / steepest, FAR)) if steepest else 0.0)
        units = [unit_row(row, n) for row in rows if not row.equation]
        self.factors = [factor for _, _, factor in units]
        self.normals = np.array([a for a, _, _ in units]).reshape(len(units), n)
        self.A = frame.along(self.normals)
        self.b = np.array([b for _, b, _ in units]) - self.normals @ frame.origin

    def rows(self) -> list[EigenCut]:
        """The linear inequalities."""
        return [EigenCut(a, self.b[i], i, None) for i, a in enumerate(self.A)]

    def least_shift(self, y: Doubles, t: float) -> tuple[float, list[EigenCut]]:
        """The least t for which F(y) + tI is semidefinite, and the cuts that (y, t) violates."""
        x = self.frame.point(y)
        spectra = [np.linalg.eigh(matrix) for matrix in self._matrices(x)]
        least = min([(self.b - self.A @ y).min(initial=np.inf), *(w[0] for w, _ in spectra)])
        return -least, self._cuts(spectra, -t)

    def whitening(self, anchor: Doubles) -> list[Doubles]:
        """For each pencil a W with Wᵀ·F(anchor)·W = I. The anchor is an interior point."""
        factors = map(np.linalg.cholesky, self._matrices(self.frame.point(anchor)))
        return [solve_triangular(L, np.identity(len(L)), lower=True).T for L in factors]

    def reach(
        self, anchor: Doubles, whitening: Sequence[Doubles], y: Doubles
    ) -> tuple[float, list[EigenCut]]:
        """The feasible fraction of the segment from the anchor to y, and cuts that y violates."""
        spectra = []
        for W, matrix in zip(whitening, self._matrices(self.frame.point(y)), strict=True):
            values, vectors = np.linalg.eigh(W.T @ matrix @ W)
            spectra.append((values, W @ vectors))
        ratios = (self.b - self.A @ y) / (self.b - self.A @ anchor)
        least = min([ratios.min(initial=0), *(values[0] for values, _ in spectra)])
        return 1 / (1 - least), self._cuts(spectra, 0.0)

    def all_cuts(self, y: Doubles) -> list[EigenCut]:
        """A cut for each eigenvector of each pencil at y."""
        bases = [np.linalg.eigh(matrix)[1] for matrix in self._matrices(self.frame.point(y))]
        return [cut for k, basis in enumerate(bases) for cut in self._along(k, basis)]

    def multipliers(
        self, weights: Sequence[tuple[EigenCut, float]]
    ) -> tuple[Doubles, list[Doubles]]:
        """The weight of each linear row, and Σ weight·v·vᵀ for each pencil."""
        on_rows, roots = np.zeros(len(self.b)), [[np.zeros(p.order)] for p in self.pencils]
        for cut, weight in weights:
            if cut.v is not None:
                roots[cut.source].append(np.sqrt(weight) * cut.v)
            elif cut.source >= 0:
                on_rows[cut.source] += weight
        return on_rows, [V.T @ V for V in map(np.array, roots)]

    def _matrices(self, x: Doubles) -> Iterator[Doubles]:
        for pencil in self.pencils:
            need_time_to_factor([pencil.order])
            yield pencil.at(x)

    def _cuts(self, spectra: Sequence[tuple[Doubles, Doubles]], below: float) -> list[EigenCut]:
        cuts = []
        for k, (values, vectors) in enumerate(spectra):
            if count := min(int((values <= below).sum()), thresholds.CUTS_PER_PENCIL):
                cuts += self._along(k, vectors[:, :count])[::-1]
        return cuts

    def _along(self, k: int, vectors: Doubles) -> list[EigenCut]:
        """The rows that pencil k has for these columns."""
        vectors = vectors / np.linalg.norm(vectors, axis=0)
        forms = self.pencils[k].forms(vectors)
        normals, sides = -self.frame.along(forms[:, :-1]), forms @ np.append(self.frame.origin, 1)
        return [EigenCut(a, b, k, v) for a, b, v in zip(normals, sides, vectors.T, strict=True)]
