"""Euclid's algorithm, stopped part of the way, for continued fractions and reconstruction."""

from typing import NamedTuple

from gmpy2 import mpz

from farkas.model.run import tick
from farkas.rational.thresholds import EUCLID_GUARD_BITS, PLAIN_EUCLID_BITS


class Stage(NamedTuple):
    """Two successive remainders of (a, b), and the two latest convergents of a/b.

    a = p·larger + p_before·smaller and b = q·larger + q_before·smaller.
    """

    larger: mpz
    smaller: mpz
    p: mpz = mpz(1)
    q: mpz = mpz(0)
    p_before: mpz = mpz(0)
    q_before: mpz = mpz(1)
    sign: int = 1
    """p·q_before - p_before·q"""

    def advanced(self) -> "Stage":
        """One more quotient."""
        quotient, rest = divmod(self.larger, self.smaller)
        p, q = quotient * self.p + self.p_before, quotient * self.q + self.q_before
        return Stage(self.smaller, rest, p, q, self.p, self.q, -self.sign)


def reduce_to(a: mpz, b: mpz, bits: int) -> Stage:
    """The last stage of a ≥ b ≥ 0 at which the smaller remainder has more than `bits` bits.

    Quotients come in batches from the leading parts, recursively, so the time is subquadratic.
    """
    stage = Stage(mpz(a), mpz(b))
    while stage.smaller.bit_length() > bits:
        size = stage.larger.bit_length()
        if (drop := min(size - bits, size // 4)) > PLAIN_EUCLID_BITS:
            tick()
            shift = size - 2 * drop
            batch = reduce_to(
                stage.larger >> shift, stage.smaller >> shift, drop + EUCLID_GUARD_BITS
            )
            after = _followed_by(stage, batch)
            # Positive quotients that leave ordered, positive remainders are the true ones.
            if batch.q and after.larger > after.smaller >= mpz(1) << bits:
                stage = after
                continue
        if (after := stage.advanced()).smaller.bit_length() <= bits:
            break
        stage = after
    return stage


def _followed_by(stage: Stage, batch: Stage) -> Stage:
    return Stage(
        batch.sign * (batch.q_before * stage.larger - batch.p_before * stage.smaller),
        batch.sign * (batch.p * stage.smaller - batch.q * stage.larger),
        stage.p * batch.p + stage.p_before * batch.q,
        stage.q * batch.p + stage.q_before * batch.q,
        stage.p * batch.p_before + stage.p_before * batch.q_before,
        stage.q * batch.p_before + stage.q_before * batch.q_before,
        stage.sign * batch.sign,
    )


def fraction_modulo(residue: mpz, modulus: mpz, margin: int) -> tuple[mpz, mpz] | None:
    """(n, d) with n ≡ d·residue, d > 0 and both `margin` bits below √modulus, if there is one."""
    bits = modulus.bit_length() // 2 - margin
    if (residue := residue % modulus).bit_length() <= bits:
        return residue, mpz(1)
    stage = reduce_to(modulus, residue, max(bits, 0)).advanced()
    return (stage.sign * stage.smaller, stage.p) if stage.p.bit_length() <= bits else None
