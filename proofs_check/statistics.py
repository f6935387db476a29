"""Judges of claims about many runs: probabilities and growth rates."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from gmpy2 import comb, mpq

from proofs_check.claims import Claim, at_most, ball
from proofs_check.printing import shown

LEVEL = mpq(1, 10**9)
"""The chance that one test rejects a true bound; so small that a million trials are safe."""


def frequency(successes: int, runs: int, *, at_least: Any, text: str = "successes") -> Claim:
    """Independent runs succeed with probability `at_least`, by an exact one-sided binomial test.

    It is refuted if so few successes would then have a probability below `LEVEL`, and undecided
    if the runs are too few for any count to refute it.

    Parameters
    ----------
    successes : int
        How many runs succeeded.
    runs : int
        How many there were.
    at_least : rational
        The probability claimed.
    text : str
        What the claim is called in a report.

    Returns
    -------
    Claim
        The test's outcome.

    Raises
    ------
    ValueError
        If `at_least` is no rational from 0 to 1, or `successes` is out of range.

    Examples
    --------
    >>> [frequency(k, 100, at_least=mpq(1, 2)).truth for k in (20, 21)]
    [False, True]
    """
    if isinstance(at_least, float) or not (0 <= (p := mpq(at_least)) <= 1):
        raise ValueError(f"at_least must be a rational from 0 to 1, not {at_least}")
    if not 0 <= (successes := int(successes)) <= runs:
        raise ValueError(f"{runs} runs cannot have {successes} successes")
    tail = sum(comb(runs, k) * p**k * (1 - p) ** (runs - k) for k in range(successes + 1))
    truth = bool(tail >= LEVEL) if (1 - p) ** runs < LEVEL else None
    ratio = at_most(p * runs, successes).tightness or 0.0
    return Claim(
        truth,
        f"{text}: {successes} of {runs}, against a probability of at least {p} "
        f"(p-value {float(tail):.3g}, level {float(LEVEL):g})",
        ratio if truth is False else min(ratio, 1.0),  # chance may leave the share below p
    )


def growth(sizes: Sequence[Any], costs: Sequence[Any], *, exponent: Any, text: str = "") -> Claim:
    """The least-squares slope of log cost against log size is at most `exponent`.

    With three sizes or more, the claim's text also gives a 95% interval for the slope.

    Parameters
    ----------
    sizes : sequence
        The instances' sizes.
    costs : sequence
        The cost at each size.
    exponent : rational
        The largest slope allowed.
    text : str
        What the claim is called in a report.

    Returns
    -------
    Claim
        The comparison of the slope with `exponent`.

    Examples
    --------
    >>> [growth([2, 4, 8], [12, 48, 192], exponent=e).truth for e in (mpq(3, 2), mpq(5, 2))]
    [False, True]
    """
    slope, margin = _fit(sizes, costs)
    claim = at_most(slope, exponent, f"{text} fitted exponent".strip())
    return _with_evidence(claim, slope, margin, costs)


def growth_below(
    sizes: Sequence[Any], costs: Sequence[Any], *, exponent: Any, text: str = ""
) -> Claim:
    """The whole 95% interval of the slope is at most `exponent`, so a poor fit fails too."""
    slope, margin = _fit(sizes, costs)
    if margin is None:
        raise ValueError(f"an interval needs three sizes or more, not {len(sizes)}")
    claim = at_most(slope + margin, exponent, f"{text} exponent's upper end".strip())
    return _with_evidence(claim, slope, margin, costs)


def _fit(sizes: Sequence[Any], costs: Sequence[Any]) -> tuple[Any, Any]:
    """The slope, and half the width of its 95% interval by Student's t; None for two sizes."""
    from scipy.special import stdtrit

    logs = [[ball(value).log() for value in values] for values in (sizes, costs)]
    xs, ys = ([v - sum(values) / len(values) for v in values] for values in logs)
    spread, freedom = sum(x * x for x in xs), len(xs) - 2
    slope = sum(x * y for x, y in zip(xs, ys, strict=True)) / spread
    if freedom < 1:
        return slope, None
    misses = [y - slope * x for x, y in zip(xs, ys, strict=True)]
    variance: Any = sum(miss * miss for miss in misses) / freedom / spread
    return slope, ball(mpq(float(stdtrit(freedom, 0.975)))) * variance.abs_upper().sqrt()


def _with_evidence(claim: Claim, slope: Any, margin: Any, costs: Sequence[Any]) -> Claim:
    text = claim.text
    if margin is not None:
        text += f", 95% interval [{float(slope - margin):.2f}, {float(slope + margin):.2f}]"
    return replace(claim, text=f"{text}, from the costs {', '.join(map(shown, costs))}")
