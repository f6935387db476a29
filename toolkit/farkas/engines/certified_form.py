"""Certified concave quadratic forms for users (DVZ §§6.1-6.3), in rationals."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np
from gmpy2 import mpfr, mpq

from farkas.engines.ball import BallPool, facing
from farkas.engines.ball_certificates import ApproxFarkasCertificate, DualCertificate, weighted_sum
from farkas.engines.ellipsoid import run_kernel
from farkas.engines.forms import QuadraticForm
from farkas.floating.arithmetic import Arithmetic
from farkas.kernels.ellipsoid import DEEPEST
from farkas.kernels.jit import Array
from farkas.model.arguments import positive_number, sized_vector
from farkas.model.errors import InputError
from farkas.model.isolation import isolated
from farkas.model.numbers import ONE, ZERO, Sparse, Vector, dense, dot, quoted, sparse
from farkas.model.outcomes import Multipliers
from farkas.model.row import Row
from farkas.rational.sparse import combination, norm_above, plus, scaled


@dataclass(frozen=True)
class Term:
    """weight·(upper - a·x)(a·x - lower), for the inequality `row`, a·x ≤ b.

    `upper` is b, unless the row misses the ball by far. `certificate` proves a·x ≥ lower.
    """

    row: Row
    weight: mpq
    lower: mpq
    upper: mpq
    certificate: DualCertificate


class CertifiedForm:
    """A concave quadratic q that is provably nonnegative on a ball cut by rows (Definition 6.6).

    q(x) = ball_weight·(r² - ‖x‖²) + Σ terms + (d - c·x), where `linear` proves c·x ≤ d. That much
    is exact. `centre` p and `shape` Q are rounded: q(x) ≈ 1 - (x - p)ᵀQ⁻¹(x - p).

    Parameters
    ----------
    n : int
        The number of variables.
    radius : number
        The radius r of the ball around the origin.

    Examples
    --------
    >>> form = CertifiedForm(2, radius=3)
    >>> form.cut(Row([1, 0], 0))
    True
    >>> [round(float(entry), 9) for entry in form.centre]
    [-1.0, 0.0]
    >>> form.certify(Row([1, 0], "1.5")).holds()
    True
    """

    def __init__(self, n: int, radius: Any = 1) -> None:
        self._pool = BallPool(n, radius)
        self._form = QuadraticForm(self._pool, Arithmetic())
        self._proven: tuple[tuple[Term, ...], DualCertificate] | None = None

    @property
    def centre(self) -> Vector:
        """The centre p of the ellipsoid {x : q(x) ≥ 0}."""
        return tuple([self._pool.radius * mpq(y) for y in self._form.centre.tolist()])

    @property
    def shape(self) -> tuple[Vector, ...]:
        """The positive definite matrix Q of the ellipsoid."""
        axes = np.frompyfunc(mpq, 1, 1)(self._form.axes) * self._pool.radius
        return tuple(map(tuple, axes @ axes.T))

    @property
    def ball_weight(self) -> mpq:
        """γ₀, the weight of r² - ‖x‖²."""
        return mpq(self._form.scalars[0]) / self._pool.radius**2

    @property
    def terms(self) -> tuple[Term, ...]:
        """The quadratic terms. Cuts by the same row share one."""
        return self._prove_terms()[0]

    @property
    def linear(self) -> DualCertificate:
        """The proof of c·x ≤ d. It holds the slack of rows that were relaxed before a cut."""
        return self._prove_terms()[1]

    def __call__(self, x: Any) -> mpq:
        """q(x), exactly."""
        x, row = self._vector(x, "the point"), self.linear.row
        value = self.ball_weight * (self._pool.radius**2 - dot(sparse(x), x))
        for term in self.terms:
            product = dot(term.row.terms, x)
            value += term.weight * (term.upper - product) * (product - term.lower)
        return value + row.b - dot(row.terms, x)

    def width(self, direction: Any) -> mpq:
        """max v·x - min v·x over the ellipsoid, rounded (Lemma 6.3)."""
        return 2 * self._half_width(sparse(self._vector(direction, "the direction")))

    @isolated
    def cut(self, row: Row, deep: bool = True) -> bool:
        """Shrink to the least ellipsoid around the part that satisfies `row` (Corollary 6.19).

        Without `deep`, a row that cuts off the centre is moved to pass through it. Returns False,
        and changes nothing, if the row takes off too little for a smaller ellipsoid to exist.
        """
        pool, centre = self._pool, self.centre
        if not self._row(row).terms:
            raise InputError(f"cannot cut with {row!r}, which has no coefficients")
        sign = facing(row, centre)
        depth = sign * (dot(row.terms, centre) - row.b) / self._half_width(row.terms)
        if depth <= -mpq(DEEPEST) / pool.n:
            return False
        number = pool.number(row, sign)
        if pool.misses_ball(number) and norm_above(sparse(centre)) > 2 * pool.radius:
            # The set is empty, and the pool's weakened row may not cut this far out: restart.
            self._form = QuadraticForm(pool, self._form.arithmetic)
        form, self._proven = self._form, None
        if number not in form.numbers:
            with form.arithmetic.active():
                form.compact()
                form.admit(np.array([number]))
        position = int(np.flatnonzero(form.numbers == number)[0])
        while not self._has_precision_for(position, min(depth, DEEPEST if deep else 0)):
            self._raise_precision()
        with form.arithmetic.active():
            run_kernel(form, deep, form.arithmetic.number(-math.inf), 1, position)
        return True

    @isolated
    def compact(self) -> None:
        """Write the same quadratic with at most (n+1)(n+2)/2 terms (§6.3.2)."""
        self._proven = None
        with self._form.arithmetic.active():
            self._form.compact(now=True)

    def bound(self, direction: Any) -> DualCertificate:
        """A proof of v·x ≤ d, for a d as low as the ellipsoid's maximum (Lemma 6.8)."""
        normal = sparse(self._vector(direction, "the direction"))
        return self._tightest(normal, self._pool.multipliers(self._weights(normal)))

    def certify(self, row: Row) -> DualCertificate | None:
        """A proof of an inequality that the ellipsoid satisfies strictly, or None."""
        if self._row(row).equation:
            raise InputError("an equation cannot be certified; certify each side as an inequality")
        entries = (row.b, *row.terms.values())
        digits = max(q.numerator.bit_length() + q.denominator.bit_length() for q in entries)
        while True:
            multipliers = self._pool.multipliers(self._weights(row.terms))
            if (certificate := DualCertificate(row, self._pool.radius, multipliers)).holds():
                return certificate
            half_width, bits = self._half_width(row.terms), self._form.arithmetic.bits
            excess = dot(row.terms, self.centre) + half_width - row.b
            # A row that touches the ellipsoid may have no certificate (Lemma 6.5), so give up.
            if excess > half_width / 2 ** (bits // 4) or bits > 4 * digits + 128:
                return None
            self._raise_precision()

    def thinness(self, eps: Any, direction: Any = None) -> ApproxFarkasCertificate | None:
        """An ε-approximate Farkas certificate from a thin direction v, or None (Theorem 6.10).

        A width of at most ε‖v‖/3 is enough, for ε < 2r. By default v is the thinnest normal among
        the form's rows (Lemma 6.4).
        """
        eps, form = positive_number(eps, "eps"), self._form
        if direction is not None:
            normal = sparse(self._vector(direction, "the direction"))
        elif len(form.numbers):
            normal = self._pool.rows[form.numbers[np.argmin((form.local**2).sum(axis=1))]]
        else:
            return None
        weights = plus(self._weights(normal), ONE, self._weights(scaled(normal, -ONE)))
        return self._pool.certificate(weights, eps)

    def _vector(self, values: Any, what: str) -> Vector:
        return sized_vector(values, what, self._pool.n)

    def _row(self, row: Any) -> Row:
        if not isinstance(row, Row):
            raise InputError(f"expected a Row, not {quoted(row)}")
        if cause := row.dimension_error(self._pool.n):
            raise InputError(f"{row!r} {cause}")
        return row

    def _local(self, normal: Sparse) -> tuple[Array, mpq]:
        """A nonzero vector in the ellipsoid's coordinates, and the length it was divided by."""
        length = norm_above(normal)
        unit = self._form.arithmetic.array(dense(scaled(normal, 1 / length), self._pool.n))
        return unit @ self._form.axes, length

    @isolated
    def _half_width(self, normal: Sparse) -> mpq:
        """How far normal·x rises on the ellipsoid above its value at the centre."""
        if not normal:
            return ZERO
        with self._form.arithmetic.active():
            local, length = self._local(normal)
            return mpq(self._form.arithmetic.norms(local)) * length * self._pool.radius

    @isolated
    def _weights(self, normal: Sparse) -> Sparse:
        """Lemma 6.8's multipliers for the maximum of normal·x, on pool rows."""
        if not normal or not len(self._form.numbers):
            return {}
        with self._form.arithmetic.active():
            local, length = self._local(normal)
            return self._on_pool_rows(self._form.certify(local), length)

    @isolated
    def _on_pool_rows(self, weights: Array, factor: mpq) -> Sparse:
        """`factor` times weights on unit rows. Rounding them keeps their sums short."""
        pairs = zip(self._form.numbers.tolist(), weights.tolist(), strict=True)
        with self._form.arithmetic.active():
            return {i: mpq(mpfr(y) * factor / self._pool.norms[i]) for i, y in pairs if y > 0}

    def _tightest(
        self, normal: Sparse, multipliers: Multipliers, least: mpq | None = None
    ) -> DualCertificate:
        """What the multipliers prove about normal·x, with a bound of no less than `least`."""
        pool, (total, offset) = self._pool, weighted_sum(multipliers)
        rest = norm_above(plus(total, -ONE, normal), self._form.arithmetic.bits)
        bound = offset + pool.radius * rest
        row = Row.from_terms(normal, bound if least is None else max(bound, least), length=pool.n)
        return DualCertificate(row, pool.radius, multipliers)

    def _prove_terms(self) -> tuple[tuple[Term, ...], DualCertificate]:
        """The terms in rationals, each bound moved out as far as its exact proof needs."""
        if self._proven is None:
            form, pool = self._form, self._pool
            terms = tuple(
                [self._term(position) for position in np.flatnonzero(form.gamma).tolist()]
            )
            weights = self._on_pool_rows(form.linear, 1 / pool.radius)
            bound = mpq(form.scalars[1]) - sum(y * self._upper(i) for i, y in weights.items())
            proof = pool.multipliers(self._on_pool_rows(form.theta, 1 / pool.radius))
            self._proven = terms, self._tightest(combination(weights, pool.rows), proof, bound)
        return self._proven

    def _term(self, position: int) -> Term:
        form, pool = self._form, self._pool
        i = int(form.numbers[position])
        (row, sign), scale, upper = pool.sides[i], pool.radius * pool.norms[i], self._upper(i)
        if row.equation:
            side = scaled(row.terms, mpq(sign))
            row = Row.from_terms(side, sign * row.b, row.label, length=row.length)
        proof = pool.multipliers(self._on_pool_rows(form.mu[position], pool.norms[i]))
        certificate = self._tightest(pool.rows[i], proof, mpq(form.width[position]) * scale - upper)
        return Term(
            row, mpq(form.gamma[position]) / scale**2, -certificate.row.b, upper, certificate
        )

    def _upper(self, i: int) -> mpq:
        """The right-hand side that the pool rounds for row i."""
        return self._pool.radius * max(self._pool.offsets[i], -2 * self._pool.norms[i])

    @isolated
    def _has_precision_for(self, position: int, depth: Any) -> bool:
        """Whether half the digits of q will be right after this cut.

        q is about 1. Its terms may be far larger and cancel, and an error in a row is magnified
        by the ratio of the ellipsoid's extent to its least radius, which is above 1/√trace(R).
        """
        form, arithmetic = self._form, self._form.arithmetic
        with arithmetic.active():
            extent = 1 + arithmetic.norms(form.centre) + arithmetic.norms(form.axes.ravel())
            trace = self._pool.n * form.scalars[0] + form.gamma.sum()
            terms = form.scalars[0] * extent**2 + form.gamma @ (form.slack**2 + form.width**2)
            added = (form.slack[position] / arithmetic.norms(form.local[position])) ** 2
            size = (terms + added + extent * arithmetic.sqrt(trace)) / (1 - float(depth)) ** 2
            return bool(size * arithmetic.sqrt(arithmetic.unit) < 1)

    @isolated
    def _raise_precision(self) -> None:
        higher, self._proven = self._form.arithmetic.higher(), None
        with higher.active():
            self._form.raise_precision(higher, refresh=False)
