"""Floats that rounding errors have moved off a short decimal, as 0.1 + 0.2 is off 0.3."""

import math
import sys
from collections import Counter

from farkas.model.wording import warn_caller

MOST_DIGITS = 10
"""Significant digits of a short decimal. A double shows 15 to 17."""
MOST_ULPS = 8
"""The error of a few operations, or of a mild cancellation such as 1 - 0.95."""
_DOUBLES_A_DECADE = 2**52 * math.log2(10)
_FALSE_ALARMS = 1e-4
"""For each length of decimal, the chance that random doubles cause a warning is at most this."""


def short_decimal(value: float) -> str | None:
    """The short decimal within `MOST_ULPS` of a double, unless the double is that decimal already.

    Integers that a double holds exactly, and subnormal numbers, are never moved.

    >>> short_decimal(90 * 1.4 / 1000), short_decimal(0.126), short_decimal(1 / 3)
    ('0.126', None, None)
    """
    if abs(value) < sys.float_info.min or (abs(value) <= 2**53 and value.is_integer()):
        return None
    text = f"{value:.{MOST_DIGITS}g}"
    return text if 0 < abs(float(text) - value) <= MOST_ULPS * math.ulp(value) else None


class FloatReading:
    """One call's `floats=` option, with a record of the floats near short decimals that it met."""

    __slots__ = ("_long", "_near", "_warned", "mode", "rounded")

    def __init__(self, mode: str) -> None:
        self.mode = mode
        self.rounded = False
        """Whether any float was replaced by a short decimal."""
        self._long = 0
        """How many floats had more digits than a short decimal."""
        self._near: list[tuple[str, str]] = []
        """Those that were near a short decimal and were kept, each with that decimal."""
        self._warned = False

    def decimal(self, value: float, times: int = 1) -> str:
        """The decimal that a double stands for, which the data holds so many `times`."""
        text = float.__repr__(value)
        if len(text) > MOST_DIGITS + 2:
            self._long += times
            # Digits 11 to 14 of a float near a short decimal are all 0 or all 9.
            if ("0000" in text or "9999" in text) and (short := short_decimal(float(value))):
                if self.mode == "rounded":
                    self.rounded = True
                    return short
                self._near += [(text, short)] * times
        return text

    def decimals(self, values: list[float]) -> list[str]:
        """`decimal` for many doubles, with a call only for those that may be near a short one."""
        texts = list(map(float.__repr__, values))
        self._long += len([text for text in texts if len(text) > MOST_DIGITS + 2])
        for k in [k for k, text in enumerate(texts) if "0000" in text or "9999" in text]:
            self._long -= len(texts[k]) > MOST_DIGITS + 2  # `decimal` counts it again
            texts[k] = self.decimal(values[k])
        return texts

    def include(self, other: "FloatReading") -> None:
        """Add the record of a row, which was read before the call got it."""
        self.rounded |= other.rounded
        if self.mode == "decimal":
            self._long += other._long
            self._near += other._near

    @property
    def has_near_decimals(self) -> bool:
        """Whether "rounded" would have read some float differently."""
        return bool(self._near)

    def warn(self, has_option: bool = True) -> None:
        """Warn, at most once, if more floats were near short decimals than chance explains.

        `has_option` says whether the call takes `floats=`, so that the message can suggest it.
        """
        if self._warned or not self._near:
            return
        digits = {pair: _digits(pair[1]) for pair in dict.fromkeys(self._near)}
        counts = Counter(map(digits.__getitem__, self._near))
        if all(count * _FALSE_ALARMS < self._long * _chance(k) for k, count in counts.items()):
            return
        self._warned = True
        text, short = min(digits, key=digits.__getitem__)
        others = f" (one of {len(digits)} such floats)" if len(digits) > 1 else ""
        advice = 'pass floats="rounded" to take the short decimals' if has_option else "round it"
        warn_caller(
            f"the float {text} is read with all its digits, but looks like {short} with a rounding "
            f"error{others}; {advice}, or compute the data with Fraction"
        )


def _digits(decimal: str) -> int:
    return len(decimal.partition("e")[0].replace(".", "").strip("-0"))


def _chance(digits: int) -> float:
    """The share of doubles that lie near a decimal with `digits` digits."""
    return 2 * MOST_ULPS * 9 * 10.0 ** (digits - 1) / _DOUBLES_A_DECADE
