"""Euclid's algorithm, stopped part of the way, for continued fractions and reconstruction."""

from typing import NamedTuple

from gmpy2 import mpz

from farkas.model.run import tick
from farkas.rational.thresholds import EUCLID_GUARD_BITS, PLAIN_EUCLID_BITS


class EuclidState(NamedTuple):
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

    def advanced(self) -> "EuclidState":
        """One more quotient."""
        quotient, rest = divmod(self.larger, self.smaller)
        p, q = quotient * self.p + self.p_before, quotient * self.q + self.q_before
        return EuclidState(self.smaller, rest, p, q, self.p, self.q, -self.sign)


def reduce_to(a: mpz, b: mpz, bits: int) -> EuclidState:
    """The last state of a ≥ b ≥ 0 at which the smaller remainder has more than `bits` bits.

    Quotients come in batches from the leading parts, recursively, so the time is subquadratic.
    """
    state = EuclidState(mpz(a), mpz(b))
    while state.smaller.bit_length() > bits:
        size = state.larger.bit_length()
        if (drop := min(size - bits, size // 4)) > PLAIN_EUCLID_BITS:
            tick()
            shift = size - 2 * drop
            batch = reduce_to(
                state.larger >> shift, state.smaller >> shift, drop + EUCLID_GUARD_BITS
            )
            after = _followed_by(state, batch)
            # Positive quotients that leave ordered, positive remainders are the true ones.
            if batch.q and after.larger > after.smaller >= mpz(1) << bits:
                state = after
                continue
        else:
            return _by_single_quotients(state, bits)
        if (after := state.advanced()).smaller.bit_length() <= bits:
            break
        state = after
    return state


def _by_single_quotients(state: EuclidState, bits: int) -> EuclidState:
    """`reduce_to` from this state. Most quotients are found here, so the loop builds no state."""
    larger, smaller, p, q, p_before, q_before, sign = state
    while True:
        quotient, rest = divmod(larger, smaller)
        if rest.bit_length() <= bits:
            return EuclidState(larger, smaller, p, q, p_before, q_before, sign)
        larger, smaller, sign = smaller, rest, -sign
        p, p_before = quotient * p + p_before, p
        q, q_before = quotient * q + q_before, q


def _followed_by(state: EuclidState, batch: EuclidState) -> EuclidState:
    return EuclidState(
        batch.sign * (batch.q_before * state.larger - batch.p_before * state.smaller),
        batch.sign * (batch.p * state.smaller - batch.q * state.larger),
        state.p * batch.p + state.p_before * batch.q,
        state.q * batch.p + state.q_before * batch.q,
        state.p * batch.p_before + state.p_before * batch.q_before,
        state.q * batch.p_before + state.q_before * batch.q_before,
        state.sign * batch.sign,
    )


def fraction_modulo(residue: mpz, modulus: mpz, margin: int) -> tuple[mpz, mpz] | None:
    """(n, d) with n ≡ d·residue, d > 0 and both `margin` bits below √modulus, if there is one."""
    bits = modulus.bit_length() // 2 - margin
    if (residue := residue % modulus).bit_length() <= bits:
        return residue, mpz(1)
    state = reduce_to(modulus, residue, max(bits, 0)).advanced()
    return (state.sign * state.smaller, state.p) if state.p.bit_length() <= bits else None
