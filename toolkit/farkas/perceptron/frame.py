"""The matrices B and AB of Table 1, held so that neither overflows nor loses a thin cone.

Both are integers, times a float factor that holds the latest rescalings. Before that factor is
ill conditioned it is rounded and multiplied in, and the floats are read afresh from the exact AB.
Each block of AB is also moved by an exact automorphism of its cone, which leaves the set
{x : ABx ∈ K} as it is and keeps the block's slacks from cancelling.
"""

from collections.abc import Iterator, Sequence

import numpy as np
from gmpy2 import mpq, mpz

from farkas.cones.systems import ticking
from farkas.kernels.jit import Array
from farkas.kernels.perceptron import SECOND_ORDER, SEMIDEFINITE
from farkas.model.numbers import Vector, over_common_denominator
from farkas.model.run import tick
from farkas.perceptron.thresholds import (
    BALANCED,
    BALANCING_PASSES,
    BITS_PER_PASS,
    MAX_CONDITION,
    MIN_EIGENVALUE_RATIO,
)


class RescaledSystem:
    """The system after the rescalings so far. `columns`, `flat`, `curved` are as in the kernels."""

    def __init__(self, rows: Sequence[Vector], blocks: list[tuple[str, int]] | None) -> None:
        self.n = len(rows[0])
        parts = sorted(_parts(rows, blocks), key=lambda part: part[0] != "orthant")
        self._kinds = [(kind, k) for kind, k, _ in parts]
        self._exact = [part for _, _, part in parts]
        self._starts = np.cumsum([0] + [len(part) for part in self._exact[:-1]])
        self.flat = sum(kind == "orthant" for kind, _ in self._kinds)
        codes = {"second-order": SECOND_ORDER, "semidefinite": SEMIDEFINITE}
        placed = zip(self._kinds, self._starts, strict=True)
        curved = [(codes[kind], start, k) for (kind, k), start in placed if kind in codes]
        self.curved = np.array(curved, dtype=np.int64).reshape(-1, 3)
        self._B = _integers(np.eye(self.n), 0)
        bits = max(a.bit_length() for part in self._exact for a in part.flat)
        self._first_passes = max(BALANCING_PASSES, 2 + bits // BITS_PER_PASS)
        self.balanced = self._refresh_floats(self._first_passes)
        """Whether every built-in block could be balanced at the start."""

    @property
    def B(self) -> Array:
        """B in floats, up to a positive factor."""
        return np.asarray(_floats(self._B) @ self._recent)

    def rescale(self, x: Array) -> None:
        """Step 6, for a unit x: multiply by I + xxᵀ."""
        self._recent += np.outer(self._recent @ x, x)
        self.columns += np.outer(x, x @ self.columns)
        self._normalise()
        # No singular value is below 1, so the norm bounds the condition number.
        if np.linalg.norm(self._recent) > MAX_CONDITION:
            self._multiply(self._recent)

    def whiten(self) -> None:
        """Change B so that the columns of AB are about orthonormal, as far as its rank allows."""
        self._multiply(self._recent)
        for _ in range(self._first_passes):
            values, vectors = np.linalg.eigh(self.columns @ self.columns.T)
            if values[0] >= BALANCED * values[-1]:
                return
            self._multiply(vectors / np.sqrt(np.maximum(values / values[-1], MIN_EIGENVALUE_RATIO)))

    def point(self, x: Array) -> list[mpz]:
        """Bx in integers, up to a positive factor."""
        return list(self._B @ _integers(self._recent @ x, 60))

    def _multiply(self, floats: Array) -> None:
        factor = _integers(floats, 52)
        self._B = _product(self._B, factor)
        self._exact = [_product(part, factor) for part in self._exact]
        self._refresh_floats(BALANCING_PASSES)

    def _refresh_floats(self, passes: int) -> bool:
        """Balance the blocks and take their floats; whether the passes were enough."""
        balanced = True
        for i, (kind, k) in enumerate(self._kinds):
            for _ in range(passes):
                tick()
                if kind not in _BALANCERS or (moved := _BALANCERS[kind](self._exact[i], k)) is None:
                    break
                self._exact[i] = moved
            else:
                balanced = False
        self._recent = np.eye(self.n)
        self.columns = np.ascontiguousarray(np.vstack([_floats(p) for p in self._exact]).T)
        self._normalise()
        return balanced

    def _normalise(self) -> None:
        norms = np.sqrt(np.add.reduceat((self.columns**2).sum(axis=0), self._starts))
        sizes = np.diff(self._starts, append=self.columns.shape[1])
        self.columns /= np.repeat(np.where(norms > 0, norms, 1.0), sizes)


def _parts(
    rows: Sequence[Vector], blocks: list[tuple[str, int]] | None
) -> Iterator[tuple[str, int, Array]]:
    """The groups of rows that can be scaled on their own, each in integers."""
    start = 0
    for kind, k in blocks or [("custom", len(rows))]:
        for size in [1] * k if kind == "orthant" else [k * k if kind == "semidefinite" else k]:
            entries, _ = over_common_denominator(
                [a for r in ticking(rows[start : start + size]) for a in r]
            )
            yield kind, k, np.array(entries, dtype=object).reshape(size, -1)
            start += size


def _product(left: Array, right: Array) -> Array:
    """Row by row, since a product of long integers may outlast the time limit."""
    return np.array([row @ right for row in ticking(left)])


def _integers(values: Array, bits: int) -> Array:
    """The floats, scaled so that the largest is 2^bits, and rounded."""
    scaled = np.rint(values / (np.abs(values).max() or 1.0) * 2.0**bits)
    return np.array([mpz(int(v)) for v in scaled.flat], dtype=object).reshape(values.shape)


def _floats(values: Array) -> Array:
    """The integers, scaled so that the largest is about 1."""
    scale = mpz(1) << max(v.bit_length() for v in values.flat)
    return np.array([[float(mpq(v, scale)) for v in row] for row in ticking(values)])


def _balance_semidefinite(part: Array, k: int) -> Array | None:
    """X ← PXP for each column X, with P about (ΣX²)^(-1/4); None if there is no need."""
    matrices = _floats(part).T.reshape(-1, k, k)
    values, vectors = np.linalg.eigh((matrices @ matrices).sum(axis=0))
    if values[0] >= BALANCED * values[-1]:
        return None
    P = _integers(
        vectors * np.maximum(values / values[-1], MIN_EIGENVALUE_RATIO) ** -0.25 @ vectors.T, 24
    )
    return np.array([(P.T @ X.reshape(k, k) @ P).ravel() for X in ticking(part.T)]).T


def _balance_second_order(part: Array, k: int) -> Array | None:
    """The same in the cone's Jordan algebra: the Lorentz boost 2wwᵀ - (wᵀJw)J, w interior."""
    block = _floats(part)
    trace, axis = (block**2).sum(), 2 * block[1:] @ block[0]
    radius = np.linalg.norm(axis)
    if trace - radius >= BALANCED * (trace + radius):
        return None
    ratio = max((trace - radius) / (trace + radius), MIN_EIGENVALUE_RATIO) ** 0.25
    w = _integers(np.append(1 + ratio, (ratio - 1) * axis / radius), 24)
    signs = np.array([1] + [-1] * (k - 1), dtype=object)
    return np.asarray(2 * np.outer(w, w @ part) - signs[:, None] * part * (w @ (signs * w)))


_BALANCERS = {"second-order": _balance_second_order, "semidefinite": _balance_semidefinite}
