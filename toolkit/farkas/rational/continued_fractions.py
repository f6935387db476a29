"""Best rational approximations by continued fractions (DVZ, Theorem 7.6 and Lemma 7.7)."""

from collections.abc import Iterator
from typing import Any

from gmpy2 import mpq, mpz

from farkas.model.arguments import positive_integer
from farkas.model.numbers import exact
from farkas.rational.encoding import encoding_length
from farkas.rational.euclid import EuclidState, reduce_to


def convergents(alpha: Any) -> Iterator[mpq]:
    """The convergents, from ⌊α⌋ to α itself. They lie below and above α in turn.

    Parameters
    ----------
    alpha : number
        The number α, read exactly.

    Yields
    ------
    mpq
        The next convergent.

    Examples
    --------
    >>> print(*convergents("355/113"))
    3 22/7 355/113
    """
    alpha = exact(alpha)
    state = EuclidState(alpha.numerator, alpha.denominator)
    while state.smaller:
        state = state.advanced()
        yield mpq(state.p, state.q)


def best_below(alpha: Any, max_denominator: int) -> mpq:
    """The largest fraction that is at most α and has a denominator within the bound.

    Parameters
    ----------
    alpha : number
        The number α, read exactly.
    max_denominator : int
        The largest denominator allowed.

    Returns
    -------
    mpq
        The fraction.

    Examples
    --------
    >>> print(best_below("9/10", 6), best_below("-9/10", 6))
    5/6 -1
    """
    return min(_neighbours(alpha, max_denominator))


def best_above(alpha: Any, max_denominator: int) -> mpq:
    """The smallest fraction that is at least α and has a denominator within the bound.

    Parameters
    ----------
    alpha : number
        The number α, read exactly.
    max_denominator : int
        The largest denominator allowed.

    Returns
    -------
    mpq
        The fraction.

    Examples
    --------
    >>> print(best_above("7/10", 6))
    3/4
    """
    return max(_neighbours(alpha, max_denominator))


def strictly_below(alpha: mpq, max_denominator: int) -> mpq:
    """Like `best_below`, but never α itself."""
    return best_below(alpha - mpq(1, alpha.denominator * max_denominator), max_denominator)


def reconstruct(alpha: Any, max_denominator: int) -> mpq | None:
    """Legendre: the one fraction with denominator up to N closer to α than 1/(2N²), if any.

    Parameters
    ----------
    alpha : number
        The number α, read exactly.
    max_denominator : int
        The largest denominator allowed.

    Returns
    -------
    mpq or None
        The fraction.

    Examples
    --------
    >>> print(reconstruct("0.3333", 10))
    1/3
    """
    alpha = exact(alpha)
    convergent, _ = _neighbours(alpha, max_denominator)
    return convergent if 2 * mpz(max_denominator) ** 2 * abs(alpha - convergent) < 1 else None


def _neighbours(alpha: Any, max_denominator: int) -> tuple[mpq, mpq]:
    """The last convergent within the bound, and the last semiconvergent on α's other side."""
    alpha, most = exact(alpha), positive_integer(max_denominator, "max_denominator")
    if (b := alpha.denominator) <= most:
        return alpha, alpha
    whole, rest = divmod(alpha.numerator, b)
    # The expansion is that of α - whole + 1. As q·larger ≤ b, this state has q ≤ most.
    state = reduce_to(b + rest, b, b.bit_length() - most.bit_length() + 1)
    while (after := state.advanced()).q <= most:
        state = after
    j = (most - state.q_before) // state.q
    between = mpq(state.p_before + j * state.p, state.q_before + j * state.q)
    return mpq(state.p, state.q) + whole - 1, between + whole - 1


def best_below_by_length(alpha: Any, max_length: int) -> mpq | None:
    """The largest fraction that is at most α and has an encoding length within the bound, if any.

    Parameters
    ----------
    alpha : number
        The number α, read exactly.
    max_length : int
        The largest encoding length allowed, in bits.

    Returns
    -------
    mpq or None
        The fraction.

    Examples
    --------
    >>> print(best_below_by_length("9/10", 6))
    3/4
    """
    alpha, most = exact(alpha), positive_integer(max_length, "max_length")
    if encoding_length(alpha) <= most:
        return alpha
    if most < encoding_length(0):
        return None
    below, above = _short_neighbours(abs(alpha), most)
    if alpha > 0:
        return below
    return None if above is None else -above


def best_above_by_length(alpha: Any, max_length: int) -> mpq | None:
    """The smallest fraction that is at least α and has a length within the bound, if any.

    Parameters
    ----------
    alpha : number
        The number α, read exactly.
    max_length : int
        The largest encoding length allowed, in bits.

    Returns
    -------
    mpq or None
        The fraction.

    Examples
    --------
    >>> print(best_above_by_length("7/10", 6))
    3/4
    """
    mirrored = best_below_by_length(-exact(alpha), max_length)
    return None if mirrored is None else -mirrored


def _short_neighbours(alpha: mpq, most: int) -> tuple[mpq, mpq | None]:
    """The nearest short fractions below and above an α > 0 that is itself too long.

    Along the semiconvergents both p and q grow, and so does the length. Every fraction between
    two neighbours is at least as long as their mediant, which is the next semiconvergent.
    """
    state = EuclidState(alpha.numerator, alpha.denominator)
    while encoding_length(mpq((after := state.advanced()).p, after.q)) <= most:
        state = after
    fits, too_long = 0, state.larger // state.smaller
    while too_long - fits > 1:
        j = (fits + too_long) // 2
        if encoding_length(mpq(state.p_before + j * state.p, state.q_before + j * state.q)) <= most:
            fits = j
        else:
            too_long = j
    between = mpq(state.p_before + fits * state.p, state.q_before + fits * state.q or 1)
    if not state.q:  # the convergent is 1/0
        return between, None
    if not state.q_before + fits * state.q:  # the semiconvergent is 1/0
        return mpq(state.p, state.q), None
    below, above = sorted([between, mpq(state.p, state.q)])
    return below, above


def simplest_between(low: mpq, high: mpq) -> mpq:
    """The fraction in [low, high] with the least denominator, and the least absolute value."""
    if low <= 0:
        return mpq(0) if high >= 0 else -simplest_between(-high, -low)
    p, q, p_before, q_before = 1, 0, 0, 1
    while (last := -(-low.numerator // low.denominator)) > high:
        whole = last - 1
        p, q, p_before, q_before = whole * p + p_before, whole * q + q_before, p, q
        low, high = 1 / (high - whole), 1 / (low - whole)
    return mpq(last * p + p_before, last * q + q_before)
