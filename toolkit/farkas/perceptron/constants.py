"""What a run without an answer implies about the width τ, by BFV's lemmas."""

from collections.abc import Sequence

from gmpy2 import exp, mpfr

from farkas.model.numbers import Vector
from farkas.perceptron.thresholds import ROUNDS_PER_COLUMN, SLOW_ROUNDS_PER_COLUMN


def rounds_for_data(name: str, rows: Sequence[Vector]) -> int:
    """Rounds that in practice suffice for the least width that entries of this length allow."""
    bits = max(max(abs(a.numerator), a.denominator).bit_length() for row in rows for a in row)
    return len(rows[0]) * (
        (ROUNDS_PER_COLUMN if name == "fast" else SLOW_ROUNDS_PER_COLUMN) + 2 * bits
    )


def chance_of_streak(streak: int, rounds: int) -> mpfr:
    """If τ > 0, a bound on the probability that `streak` of so many rounds fail in a row.

    Lemma 5.1 holds for any σ: an improvement phase succeeds with probability at least 1/8,
    whatever came before. The streak may start at any round that leaves room for it.
    """
    return (rounds - streak + 1) * mpfr(0.875) ** streak


def by_lemma(updates: int) -> str:
    """The contrapositive of Lemma 3.1, for so many updates before the first rescaling."""
    return f"{updates} updates without an answer imply τ ≤ 1/√{updates} (BFV, Lemma 3.1)"


def by_streak(streak: int, rounds: int) -> str:
    """The contrapositive of Lemma 5.1. The figure is rounded to the safe side."""
    return (
        f"if τ > 0, then {streak} improvement phases fail in a row with probability at most "
        f"{chance_of_streak(streak, rounds) * 1.01:.3g} (Lemma 5.1)"
    )


def by_theorem(n: int, rounds: int) -> str:
    """The contrapositive of Theorem 5.1. The figures are rounded to the safe side."""
    tau = exp(mpfr(-rounds) / (139 * n)) / (32 * n) * 1.01
    delta = exp(mpfr(-rounds) / 4096) * 1.01
    if delta >= 1:
        return f"{rounds} rounds are too few for Theorem 5.1 to bound the probability of failure"
    return (
        f"if τ ≥ {tau:.3g}, then {rounds} rounds fail with probability at most {delta:.3g} "
        "(Theorem 5.1)"
    )
