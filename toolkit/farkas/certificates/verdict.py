"""What a checker answers."""

from dataclasses import dataclass, field

from gmpy2 import mpq

from farkas.model.numbers import brief

FOR_RELAXATION = ", for the linear relaxation: integrality was dropped"
"""How a claim ends if it is about a relaxation."""
FOR_ROUNDED = ", for rounded data: floats were taken as nearby short decimals"
"""How a claim ends if `floats="rounded"` changed a number."""
ROUNDED_NOTE = "The data was rounded: floats were taken as nearby short decimals."
"""The same as a sentence. VIPR files are recognised by it, so its words must not change."""


@dataclass(frozen=True)
class Verdict:
    """Truthy when the certificate is valid.

    Attributes
    ----------
    valid : bool
        Whether the checker accepted the proof.
    proved : str or None
        The claim, in words, if it holds.
    trusted : tuple[str, ...]
        What the proof takes on trust; empty if nothing.
    reason : str or None
        Why the certificate was refused.
    relaxation : bool
        True if the claim is about the linear relaxation of a model with integer variables.
    rounded : bool
        True if the claim is about data in which floats were replaced by nearby short decimals.
    solved : bool
        True if the check needed an LP to be solved. The solver's answer was checked too.
    """

    valid: bool
    proved: str | None = None
    trusted: tuple[str, ...] = ()
    reason: str | None = None
    relaxation: bool = field(default=False, kw_only=True, repr=False)
    rounded: bool = field(default=False, kw_only=True, repr=False)
    solved: bool = field(default=False, kw_only=True, repr=False)

    def __bool__(self) -> bool:
        return self.valid

    def __str__(self) -> str:
        if not self.valid:
            return f"invalid: {self.reason}"
        trusted = "; ".join(self.trusted) or "nothing"
        note = "\na solver completed the proof, and its part was checked too" if self.solved else ""
        return f"valid: {self.proved}\ntaken on trust: {trusted}{note}"


class Refusal(Exception):
    """A rule of a checker does not hold."""


def mismatch(what: str, relation: str, claimed: mpq, derived: mpq) -> Refusal:
    """A refusal that shows the claim, what the certificate's own numbers give, and the gap."""
    return Refusal(
        f"{what}: claimed {relation} {brief(claimed)}, derived {brief(derived)}, "
        f"difference {brief(derived - claimed)}"
    )
